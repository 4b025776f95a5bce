"""Chooses inductions, case splits and lemmas, for a statement that saturation alone does not prove."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator, Sequence
from functools import partial

from smbsmt.base.deadline import Deadline
from smbsmt.checkers.kernel import Step
from smbsmt.search.saturation import conjectures
from smbsmt.search.saturation.advice import Advice
from smbsmt.search.saturation.attempts import Attempts
from smbsmt.search.saturation.derivation import Proof, flatten
from smbsmt.search.saturation.scope import Effort, OutOfWork
from smbsmt.search.saturation.tactics import (
    Known,
    Sequent,
    Then,
    by_cases,
    by_descent,
    by_induction,
    generalisable,
    in_pieces,
    opened,
)
from smbsmt.terms import syntax as s
from smbsmt.terms.statement import Script, Statement

# The effort of each attempt, and the work of all together.
EFFORTS = (
    (Effort(nesting=1, term_depth=1, growth=1, choices=8, work=2_000, trials=200), 18_000),
    (Effort(nesting=2, term_depth=1, growth=2, choices=12, work=2_000, trials=200, blanket=True), 6_000),
    (Effort(nesting=2, term_depth=1, growth=2, choices=12, work=6_000, trials=600, blanket=True), 100_000),
)
_ADVISED = Effort(nesting=3, term_depth=1, growth=1, choices=32, work=20_000, trials=2_000), 100_000
_DEEPEST_PLAN = 2  # inductions and case splits, one inside another


def prove_by_plan(
    statement: Statement, deadline: Deadline, effort: int, lemmas: Sequence[Known] = ()
) -> list[Step] | None:
    """Follows the statement's script, if it has one, and otherwise looks for a plan. Call it under `capacity.deep`."""
    planner = _Planner(Attempts(*EFFORTS[effort], deadline))

    def plan(bare: Sequent) -> Proof | None:
        if statement.script or lemmas:
            if proof := _scripted(bare, statement, planner.directly, general=False):
                return proof
            if proof := _scripted(
                bare, statement, lambda case: planner.directly(case) or planner.unaided(case), general=True
            ):
                return proof
        return planner.unaided(bare)

    return _derive(statement, lemmas, planner.attempts, plan)


def prove_by_advice(
    statement: Statement,
    deadline: Deadline,
    adviser: Callable[[Statement], Advice | None],
    lemmas: Sequence[Known] = (),
    needed: Container[int] | None = None,
) -> list[Step] | None:
    """Asks the adviser about each piece of each case of the statement. `needed` picks out hypotheses."""
    attempts = Attempts(*_ADVISED, deadline)

    def follow(case: Sequent) -> Proof | None:
        advice = adviser(case.as_statement())
        return attempts.advised(case, advice or ())

    def plan(bare: Sequent) -> Proof | None:
        return _scripted(bare, statement, lambda case: in_pieces(case, follow), general=True)

    return _derive(statement, lemmas, attempts, plan, needed)


def _derive(
    statement: Statement, lemmas: Sequence[Known], attempts: Attempts, plan: Then, needed: Container[int] | None = None
) -> list[Step] | None:
    script = statement.script or Script()
    stated = enumerate(statement.hypotheses)
    facts = [Known(formula, ("hypothesis", (), (at,))) for at, formula in stated if needed is None or at in needed]
    names = frozenset([*statement.by_name, *[one.name for one in (script.measure.free if script.measure else ())]])
    whole = Sequent(statement.variables, (*facts, *lemmas), statement.goal, names, frozenset(statement.symbols))
    try:
        proof = opened(whole._replace(hints=script.hints, subjects=script.induction), plan)
        attempts.work = EFFORTS[-1][1]  # for the lemmas that it used
        return None if proof is None else flatten(proof)
    except OutOfWork:
        return None


def _scripted(whole: Sequent, statement: Statement, then: Then, *, general: bool) -> Proof | None:
    """The inductions that the statement's script names, if any."""

    def nested(case: Sequent) -> Proof | None:
        if not case.subjects:
            return then(case)
        return by_induction(case._replace(subjects=case.subjects[1:]), case.subjects[0], nested, general=general)

    measure = statement.script.measure if statement.script else None
    return nested(whole) if measure is None else by_descent(whole, measure, then, general=general)


class _Planner:
    def __init__(self, attempts: Attempts) -> None:
        self.attempts = attempts
        self.directly = attempts.directly

    def unaided(self, sequent: Sequent) -> Proof | None:
        """A plain induction gives the shortest proof, so it comes before any lemma."""
        proof = self.planned(sequent, 1, plain=True) or in_pieces(sequent, self.simply)
        return proof or self.with_lemmas(sequent, self.by_pieces)

    def simply(self, sequent: Sequent) -> Proof | None:
        return self.directly(sequent) or self.planned(sequent, 1, plain=True)

    def by_pieces(self, sequent: Sequent) -> Proof | None:
        known = set(conjectures.families(sequent))

        def deeply(piece: Sequent) -> Proof | None:
            return next(filter(None, (self.planned(piece, depth + 1) for depth in range(_DEEPEST_PLAN))), None)

        def afresh(piece: Sequent) -> Proof | None:
            if proof := self.directly(piece):
                return proof
            return deeply(piece) if known.issuperset(conjectures.families(piece)) else self.with_lemmas(piece, deeply)

        return in_pieces(sequent, afresh)

    def with_lemmas(self, sequent: Sequent, otherwise: Then) -> Proof | None:
        attempts, had = self.attempts, {fact.formula for fact in sequent.facts}
        for lemmas, then in (
            (conjectures.telling_instances, self.directly),
            (partial(conjectures.named_families, attempts), self.directly),
            (partial(conjectures.laws_of_plus, attempts), self.simply),
            (partial(conjectures.climbs, attempts), self.directly),
        ):
            if found := [lemma for lemma in lemmas(sequent) if lemma.formula not in had]:
                sequent = sequent.knowing(found)
                if proof := then(sequent):
                    return proof
        found = [lemma for lemma in conjectures.Invariants(attempts, sequent).lemmas() if lemma.formula not in had]
        for invariants in conjectures.for_numerals(sequent, found), found:
            if invariants and (proof := self.directly(sequent.knowing(invariants))):
                return proof
        return otherwise(sequent.knowing(found))

    def planned(self, sequent: Sequent, depth: int, *, plain: bool = False) -> Proof | None:
        def then(inner: Sequent) -> Proof | None:
            return self.directly(inner) or (self.planned(inner, depth - 1) if depth > 1 else None)

        return next(filter(None, self.plans(sequent, then, plain)), None)

    def plans(self, sequent: Sequent, then: Then, plain: bool) -> Iterator[Proof | None]:
        shown = frozenset[s.Var]().union(*[formula.free for formula in sequent.stated])
        naturals = [variable for variable in sequent.variables if variable.sort == s.NAT and variable in shown]
        for pair in () if plain else conjectures.pairs_of_naturals(sequent):
            yield by_cases(sequent, conjectures.trichotomy(self.attempts, sequent, *pair), then)
        for natural in reversed(naturals):
            yield by_induction(sequent, natural, then)
        for measure in conjectures.measures(sequent):
            yield by_descent(sequent, measure, then)
        for natural in reversed(naturals) if not plain and len(generalisable(sequent)) > 1 else ():
            yield by_induction(sequent, natural, then, general=True)
