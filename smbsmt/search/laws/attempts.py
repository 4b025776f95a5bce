"""Which queries are put to Z3, and in what order."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from smbsmt.base.capacity import deep
from smbsmt.base.deadline import Deadline, OutOfTime
from smbsmt.proofs.core import Unsat
from smbsmt.search import smtlib
from smbsmt.search.laws.translate import Dialect, Meanings, Translation
from smbsmt.search.z3_runner import read_encoding
from smbsmt.terms import syntax as s
from smbsmt.terms.node import Node, subterms
from smbsmt.terms.statement import Fact, Statement, sequent


class Attempt(NamedTuple):
    """One query. `work` is Z3's rlimit.

    Instances build on one another up to `depths[0]` at once, and up to `depths[1]` when nothing else is left.
    """

    name: str
    effort: int
    dialect: Dialect
    depths: tuple[int, int]
    work: int
    hints: tuple[str, ...] = ()
    models: bool = False  # whether Z3 may also instantiate from candidate models
    classical: bool = False

    @property
    def options(self) -> smtlib.Options:
        thresholds = {"qi.eager_threshold": float(self.depths[0]), "qi.lazy_threshold": float(self.depths[1])}
        return {"auto_config": False, "mbqi": self.models, **thresholds}


_ALL_HINTS = ("assumed-below", "assumed-bound", "may-loop")
_CONSTRUCTIVE = (
    Attempt("laws", 0, "laws", (10, 10), 30_000),
    Attempt("directed", 0, "directed", (10, 60), 150_000),
    Attempt("counts", 0, "directed", (10, 40), 150_000, ("counts",)),
    Attempt("through-joins", 0, "directed", (15, 45), 200_000, ("joins",)),
    Attempt("through-hypotheses", 1, "directed", (25, 45), 1_000_000, ("assumed-below",)),
    Attempt("loops", 1, "directed", (10, 40), 200_000, ("may-loop",)),
    Attempt("through-bounds", 1, "directed", (10, 30), 200_000, ("assumed-bound",)),
    Attempt("directed-deep", 2, "directed", (20, 200), 2_000_000),
    Attempt("through-hypotheses-deep", 2, "directed", (30, 60), 4_000_000, ("assumed-below",)),
    Attempt("laws-models", 2, "laws", (10, 12), 2_000_000, models=True),
    Attempt("all-hints", 2, "directed", (10, 50), 3_000_000, _ALL_HINTS),
)
_AS_WRITTEN = (_CONSTRUCTIVE[0], Attempt("laws-deep", 1, "laws", (10, 14), 500_000), _CONSTRUCTIVE[-2])
_CLASSICAL = (
    Attempt("classical", 0, "laws", (6, 8), 200_000, classical=True),
    Attempt("classical-deep", 1, "laws", (10, 14), 1_000_000, classical=True),
    # These two are quicker than their constructive twins, and wait so as not to get in before them.
    Attempt("classical-directed", 2, "directed", (10, 60), 300_000, classical=True),
    Attempt("classical-hints", 2, "directed", (25, 45), 1_000_000, _ALL_HINTS[:2], classical=True),
    Attempt("classical-models", 2, "laws", (10, 12), 3_000_000, models=True, classical=True),
)
_INTEGERS = Attempt("integers", 0, "integers", (10, 20), 0)
_LARGEST_AS_WRITTEN = 20_000  # nodes; the plain laws are cubic, and a chain as written is as deep as it is long


def _nodes(statement: Statement, lemmas: Sequence[Fact]) -> Iterator[Node]:
    return subterms(*statement.variables, *statement.hypotheses, statement.goal, *[fact.formula for fact in lemmas])


def _mentions_naturals(statement: Statement, lemmas: Sequence[Fact]) -> bool:
    return any(node is s.NAT_CODE or node is s.NAT_ZERO for node in _nodes(statement, lemmas))


def _may_help(attempt: Attempt, statement: Statement, lemmas: Sequence[Fact]) -> bool:
    if attempt.dialect == "laws":
        return sum([part.size for part in (statement.goal, *statement.hypotheses)]) <= _LARGEST_AS_WRITTEN
    if "joins" in attempt.hints:
        return any(type(node) is s.Limit for node in _nodes(statement, lemmas))
    return "counts" not in attempt.hints or _mentions_naturals(statement, lemmas)


@deep
def _query(statement: Statement, attempt: Attempt, deadline: Deadline, lemmas: Sequence[Fact]) -> tuple[str, Meanings]:
    translation = Translation(statement, attempt.dialect, deadline, lemmas, attempt.hints, attempt.classical)
    files = [f"smb-{attempt.dialect}.smt2"]
    if attempt.dialect != "integers":
        files[:0] = ["indices.smt2", "smb-stages.smt2"]
        if "counts" in attempt.hints or _mentions_naturals(statement, lemmas):
            files.append("smb-naturals.smt2")
        files += ["smb-equality.smt2"] if translation.stages_equality else []
        files += [f"smb-{hint}.smt2" for hint in ("counts", "joins") if hint in attempt.hints]
    if attempt.classical and attempt.dialect == "laws":
        files.append("smb-totality.smt2")
    return "\n".join(
        [*map(read_encoding, files), "; The statement: its hypotheses, and its goal denied.", *translation.lines]
    ), translation.meanings


def _run(statement: Statement, attempt: Attempt, deadline: Deadline, lemmas: Sequence[Fact] = ()) -> Unsat | None:
    if not _may_help(attempt, statement, lemmas):
        return None
    text, _ = _query(statement, attempt, deadline, lemmas)
    core = smtlib.unsat_core(text, attempt.options, deadline, attempt.work)
    return core and core._replace(constructive=not attempt.classical, query=attempt.name)


def _only(statement: Statement, kept: Sequence[int]) -> Statement:
    """The statement with some of its hypotheses."""
    if len(kept) == len(statement.hypotheses):
        return statement
    return sequent(statement.variables, [statement.hypotheses[position] for position in kept], statement.goal)


def _renumbered(core: Unsat | None, kept: Sequence[int]) -> Unsat | None:
    return core and core._replace(hypotheses=tuple([kept[position] for position in core.hypotheses]))


def _prove_flat(statement: Statement, deadline: Deadline) -> Unsat | None:
    """Integer arithmetic decides these. The laws then get only the hypotheses that it needed."""
    core = _run(statement, _INTEGERS, deadline)
    if core is None:
        return None
    needed = _only(statement, core.hypotheses)
    with suppress(OutOfTime):
        for attempt in _CONSTRUCTIVE:
            if attempt.name in ("laws", "directed", "loops") and (found := _run(needed, attempt, deadline)):
                return _renumbered(found, core.hypotheses)
    return core._replace(laws=("completeness over ℕ",))


def prove_from_laws(
    statement: Statement,
    deadline: Deadline,
    *,
    classical: bool = False,
    as_written: bool = False,
    lemmas: Sequence[Fact] = (),
    effort: int | None = None,
) -> Unsat | None:
    """Runs the attempts of one `effort`, or all of them.

    `classical` adds totality. `as_written` keeps to the laws as stated and leaves the statement untouched.
    `lemmas` are assumed, and the core names those that it needs among the laws.
    """
    if not as_written and not lemmas and statement.is_flat_horn:
        return None if effort else _prove_flat(statement, deadline)
    for attempt in _CLASSICAL if classical else _AS_WRITTEN if as_written else _CONSTRUCTIVE:
        if effort in (None, attempt.effort) and (core := _run(statement, attempt, deadline, lemmas)):
            return core
    return None


def proof_from_laws(statement: Statement, deadline: Deadline, query: str | None) -> tuple[Any, Meanings] | None:
    """Z3's proof object, from the named query if that gives one. Keeping one takes more work."""
    named = [attempt for attempt in (*_CONSTRUCTIVE, *_CLASSICAL) if attempt.name == query]
    others = _CONSTRUCTIVE[:2] if named else [attempt for attempt in _CONSTRUCTIVE if attempt.effort < 2]
    for attempt in dict.fromkeys([*named, *others]):
        if _may_help(attempt, statement, ()):
            text, meanings = _query(statement, attempt, deadline, ())
            if (proof := smtlib.proof(text, attempt.options, deadline, 3 * attempt.work)) is not None:
                return proof, meanings
    return None


def queries(statement: Statement) -> Iterator[tuple[str, str]]:
    """Every query of this engine by name, each a script that the `z3` program runs."""
    attempts = (*([_INTEGERS] if statement.is_flat_horn else []), *_CONSTRUCTIVE, *_CLASSICAL)
    return ((attempt.name, _script(statement, attempt, ())) for attempt in attempts)


def query_text(statement: Statement, *, lemmas: Sequence[Fact]) -> str:
    """The statement as written, with the laws as stated."""
    return _script(statement, _AS_WRITTEN[1], lemmas)


def _script(statement: Statement, attempt: Attempt, lemmas: Sequence[Fact]) -> str:
    text, _ = _query(statement, attempt, Deadline(float("inf")), lemmas)
    return smtlib.standalone(text, attempt.options, attempt.work)
