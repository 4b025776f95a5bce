"""Steps that turn a sequent into simpler ones, and their proofs into a proof of it.

Each takes `then`, which proves a simpler sequent or gives None.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from smbsmt.checkers.kernel import as_fact, below, chosen, halves, implication
from smbsmt.search.saturation.derivation import Proof, assumed
from smbsmt.terms import syntax as s
from smbsmt.terms.node import Node, free_variables, fresh_name, substitute
from smbsmt.terms.statement import Fact, Statement


class Known(NamedTuple):
    formula: s.Formula
    proof: Proof
    sparing: bool = False  # see `Rule`


class Sequent(NamedTuple):
    """`taken` has every name that is bound around it, also those of variables that an induction put aside."""

    variables: tuple[s.Var, ...]
    facts: tuple[Known, ...]
    goal: s.Formula
    taken: frozenset[str]
    fixed: frozenset[s.Var] = frozenset()  # postulates, which no induction hypothesis generalises
    hints: tuple[s.Term, ...] = ()
    subjects: tuple[s.Term, ...] = ()  # of the inductions that a script has still to do

    def to(self, goal: s.Formula, variables: Sequence[s.Var] = (), assuming: Iterable[s.Formula] = ()) -> Sequent:
        """Another goal, with more variables and assumptions."""
        return self.knowing([Known(formula, assumed(formula)) for formula in assuming])._replace(
            variables=(*self.variables, *variables), goal=goal, taken=self.taken.union([one.name for one in variables])
        )

    def knowing(self, facts: Iterable[Known]) -> Sequent:
        return self._replace(facts=(*self.facts, *facts))

    def fresh(self, name: str, sort: s.Sort) -> s.Var:
        return s.Var(fresh_name(name, self.taken), sort)

    def renamed(self, values: Mapping[s.Var, Node]) -> Sequent:
        """Lets the hints and subjects follow their variables."""
        hints, subjects = [tuple([substitute(term, values) for term in part]) for part in (self.hints, self.subjects)]
        return self._replace(hints=hints, subjects=subjects)

    def as_statement(self) -> Statement:
        return Statement(self.goal, symbols=self.variables, facts=[Fact("", fact.formula) for fact in self.facts])

    @property
    def stated(self) -> list[s.Formula]:
        return [self.goal, *[fact.formula for fact in self.facts if not fact.sparing]]


Then = Callable[[Sequent], Proof | None]


def _all(then: Then, sequents: Iterable[Sequent]) -> tuple[Proof, ...] | None:
    proofs = []
    for sequent in sequents:
        if (proof := then(sequent)) is None:
            return None
        proofs.append(proof)
    return tuple(proofs)


def _conjuncts(fact: Known) -> list[Known]:
    if type(fact.formula) is not s.And:
        return [fact]
    parts = [Known(part, ("project", (fact.proof,), (at,))) for at, part in enumerate(fact.formula.children)]
    return [conjunct for part in parts for conjunct in _conjuncts(part)]


def opened(sequent: Sequent, then: Then) -> Proof | None:
    """Moves the goal's variables and premises to the left, and names the witnesses there."""
    goal = sequent.goal
    if isinstance(goal, s.Forall):
        variables, body = s.rename_apart(goal, set(sequent.taken))
        proof = opened(sequent.to(body, variables).renamed(dict(zip(goal.variables, variables, strict=True))), then)
        return proof and ("generalise", (proof,), (goal, *variables))
    if isinstance(goal, s.Implies | s.Not):
        *premises, conclusion = implication(goal)
        proof = opened(sequent.to(conclusion, (), premises), then)
        return proof and ("suppose", (proof,), (goal,))
    facts = [part for fact in sequent.facts for part in _conjuncts(fact)]
    for position, (formula, source, _) in enumerate(facts):
        if isinstance(formula, s.Exists):
            rest = sequent._replace(facts=(*facts[:position], *facts[position + 1 :]))
            witness = sequent.fresh(formula.variables[0].name, formula.variables[0].sort)
            proof = opened(rest.to(goal, [witness], [s.as_formula(chosen(formula, witness))]), then)
            return proof and ("obtain", (source, proof), (goal, witness))
    return then(sequent._replace(facts=tuple(facts)))


def in_pieces(sequent: Sequent, then: Then) -> Proof | None:
    """Proves each part of a `×`, and of a maximum or a limit on the smaller side. Nothing is lost by that."""

    def piece(inner: Sequent) -> Proof | None:
        return opened(inner, lambda bare: in_pieces(bare, then))

    goal, fact = sequent.goal, as_fact(sequent.goal)
    if isinstance(goal, s.And | s.Equiv):
        proofs = _all(piece, [sequent.to(part) for part in halves(goal)])
        return None if proofs is None else ("pair", proofs, (goal,))
    if type(fact) is tuple:
        lower, gap, upper = fact
        bound = s.suc(upper, max(-gap, 0))
        if type(lower) is s.Max:
            proofs = _all(piece, [sequent.to(s.Le(s.suc(part, max(gap, 0)), bound)) for part in lower.children])
            return None if proofs is None else ("lub", proofs, (lower,))
        if type(lower) is s.Limit and gap <= 0:
            index = sequent.fresh(lower.variable.name, lower.variable.sort)
            proof = piece(sequent.to(s.Le(lower.at(index), bound), [index]))
            return proof and ("limiting", (proof,), (lower, index))
    return then(sequent)


def by_cases(sequent: Sequent, choice: Known, then: Then) -> Proof | None:
    proofs = _all(then, [sequent.to(sequent.goal, (), [case]) for case in choice.formula.children])
    return None if proofs is None else ("cases", (choice.proof, *proofs), (sequent.goal,))


def generalisable(sequent: Sequent) -> list[s.Var]:
    """The sizes and indices that an induction hypothesis may hold for all of. No fixed type mentions them."""
    kept = [one for one in sequent.variables if one.sort is s.CODE or type(one.sort) is s.Pi]
    fixed = sequent.fixed.union(*[variable.free for variable in kept])
    return [variable for variable in sequent.variables if variable not in fixed]


def _set_aside(sequent: Sequent, moving: Sequence[s.Var]) -> tuple[Sequent, list[Known]]:
    """The sequent without some variables, and the facts about them, which the claim takes as premises."""
    about = [fact for fact in sequent.facts if not fact.sparing and not fact.formula.free.isdisjoint(moving)]
    return sequent._replace(
        variables=tuple([variable for variable in sequent.variables if variable not in moving]),
        facts=tuple([fact for fact in sequent.facts if fact.formula.free.isdisjoint(moving)]),
    ), about


def _applied(proof: Proof, values: Sequence[s.Term], premises: Sequence[Proof]) -> Proof:
    proof = ("instantiate", (proof,), tuple(values)) if values else proof
    return ("apply", (proof, *premises), ()) if premises else proof


def by_induction(sequent: Sequent, subject: s.Term, then: Then, *, general: bool = False) -> Proof | None:
    """On a natural variable. With `general` the induction hypothesis holds for all sizes and indices."""
    if type(subject) is not s.Var or any(subject in variable.sort.free for variable in sequent.variables):
        return None
    others = [variable for variable in generalisable(sequent) if variable != subject] if general else []
    rest, about = _set_aside(sequent, [subject, *others])
    motive = s.Exists(subject, s.forall(others, s.implies([fact.formula for fact in about], sequent.goal)))
    smaller = sequent.fresh(subject.name, s.NAT)
    cases = [
        rest.to(motive.at([s.NAT_ZERO])).renamed({subject: s.NAT_ZERO}),
        rest.to(motive.at([s.suc(smaller)]), [smaller], [motive.at([smaller])]).renamed({subject: s.suc(smaller)}),
    ]
    proofs = _all(lambda case: opened(case, then), cases)
    if proofs is None:
        return None
    return _applied(("induction", proofs, (motive, smaller, subject)), others, [fact.proof for fact in about])


def by_descent(sequent: Sequent, measure: s.Term, then: Then, *, general: bool = False) -> Proof | None:
    """Well-founded induction. It proves, of each size, that the sequent holds wherever the measure is below it.

    The measure may have indices of its own. The goal then follows once their codes are inhabited.
    """
    own = [variable for variable in free_variables(measure) if variable not in sequent.variables]
    sequent = sequent._replace(taken=sequent.taken.union([variable.name for variable in own]))
    mine = generalisable(sequent)
    measured = measure.free.intersection(mine)
    varying = [variable for variable in mine if general or not measured.isdisjoint(variable.free)]
    if not varying and not own:
        return None
    rest, about = _set_aside(sequent, varying)
    size = sequent.fresh("bound", s.SIZE)
    premises = [s.Lt(measure, size), *[fact.formula for fact in about]]
    claim = s.forall([*varying, *own], s.implies(premises, sequent.goal))
    assert isinstance(claim, s.Forall)
    motive = s.Exists(size, claim)

    copies, step = s.rename_apart(claim, {*sequent.taken, size.name})
    under, *assumptions, goal = step.children
    smaller = _applied(assumed(below(motive, size)), [under.left], [assumed(under)])
    case = rest.to(goal, copies, assumptions).renamed(dict(zip(claim.variables, copies, strict=True)))
    case = case._replace(taken=case.taken | {size.name}).knowing([Known(motive.at([under.left]), smaller)])
    if (proof := opened(case, then)) is None:
        return None

    proof = ("generalise", (("suppose", (proof,), (step,)),), (claim, *copies))
    proof = ("descent", (("accessible", (), (s.suc(measure),)), proof), (motive, size))
    proof = _applied(proof, claim.variables, [("refl", (), (measure,)), *[fact.proof for fact in about]])
    if not own:
        return proof
    everywhere = s.forall(own, sequent.goal)
    return then(sequent.knowing([Known(everywhere, ("generalise", (proof,), (everywhere, *own)))]))
