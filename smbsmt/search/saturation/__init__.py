"""The saturation engine: it finds derivations for the kernel, and decides limit-free Horn sequents.

logic.py        connectives, conditional hypotheses and case splits
order.py        one comparison, and the limits in it
graph.py        facts as clauses; instances.py adds those that an atom asks for
bounds.py       the arithmetic; extraction.py and model.py read a proof or a counterexample off it
triggers.py     where conditional hypotheses are tried; witnesses.py and advice.py give further terms
plans.py        inductions and lemmas around all that: see "Plans" in docs/architecture.md
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple
from weakref import WeakKeyDictionary

from smbsmt.base.deadline import Deadline
from smbsmt.checkers.kernel import Step
from smbsmt.search.saturation.derivation import flatten
from smbsmt.search.saturation.logic import Prover
from smbsmt.search.saturation.model import natural_model
from smbsmt.search.saturation.rules import assume_all
from smbsmt.search.saturation.scope import Effort, OutOfWork, Scope, Search
from smbsmt.terms import syntax as s
from smbsmt.terms.statement import Statement

if TYPE_CHECKING:
    from smbsmt.search.saturation.session import Session

EFFORTS = (
    Effort(nesting=1, term_depth=1, growth=1, choices=8, work=60_000, trials=150),
    Effort(nesting=1, term_depth=1, growth=3, choices=12, work=30_000, trials=300, blanket=True),
    Effort(nesting=2, term_depth=2, growth=6, choices=32, work=100_000, trials=5_000, blanket=True),
    Effort(nesting=3, term_depth=3, growth=60, choices=64, work=1_000_000, trials=200_000, blanket=True),
)


class Outcome(NamedTuple):
    """A derivation, a model over ℕ, or neither. `final` says that more effort would find nothing new."""

    steps: list[Step] | None = None
    model: dict[s.Var, int] | None = None
    final: bool = True


_WORK_PER_NODE = 10
_FEWEST_SHARED = 16  # hypotheses that are worth keeping compiled
_sessions: WeakKeyDictionary[Statement, list[Session]] = WeakKeyDictionary()  # idle ones, by their hypotheses


def saturate(statement: Statement, deadline: Deadline, effort: int = 0) -> Outcome:
    """Needs stack room: call it under `capacity.deep`."""
    base = statement.base
    if base is not None and len(base.hypotheses) >= _FEWEST_SHARED and statement.is_flat_horn:
        return _in_session(statement, base, deadline)
    size = statement.formula.size + len(statement.facts)
    search = Search(EFFORTS[effort]._replace(work=EFFORTS[effort].work + _WORK_PER_NODE * size), deadline)
    scope = Scope(search, None, statement.variables)
    assume_all(scope, statement.hypotheses, 0)
    scope.mentioned.append(statement.goal)
    search.statement_parts = scope.mentioned[:]
    return _conclude(Prover(search), scope, statement)


def _in_session(statement: Statement, base: Statement, deadline: Deadline) -> Outcome:
    """A session is put back only after a normal end, and a thread that finds none idle makes its own."""
    from smbsmt.search.saturation.session import Session

    idle = _sessions.setdefault(base, [])
    try:
        session = idle.pop()
    except IndexError:
        session = Session(base.variables, base.hypotheses, EFFORTS[0], deadline)
    with session.assuming(statement.hypotheses, deadline) as scope:
        scope.absurd = scope.absurd or session.scope.absurd
        outcome = _conclude(session, scope, statement)
    idle.append(session)
    return outcome


def _conclude(prover: Prover, scope: Scope, statement: Statement) -> Outcome:
    try:
        proof = prover.conclude(scope, statement.goal, prover.search.effort.nesting)
    except OutOfWork:
        return Outcome(final=False)
    if proof is not None:
        return Outcome(steps=flatten(proof))
    if prover.unreached and statement.is_flat_horn:
        return Outcome(model=natural_model(*prover.unreached, statement.variables))
    return Outcome(final=not prover.search.held_back)
