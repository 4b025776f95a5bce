"""Lemmas that a statement does not state, and that saturation cannot see for itself.

Each is offered with a `later` proof, so only those that get used are proved in full.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations, product

from smbsmt.checkers.kernel import as_fact
from smbsmt.search.saturation.attempts import Attempts
from smbsmt.search.saturation.candidates import match
from smbsmt.search.saturation.derivation import Proof, assumed, later, uses
from smbsmt.search.saturation.scope import ATOMS, OutOfWork
from smbsmt.search.saturation.tactics import Known, Sequent, Then, by_cases, by_induction, generalisable, opened
from smbsmt.search.saturation.witnesses import least
from smbsmt.terms import syntax as s
from smbsmt.terms.node import Node, free_variables, substitute, subterms

_MOST_FAMILIES = _MOST_CONSTANTS = 8
_MOST_COMPARED = 3  # naturals

_a, _b = s.Var("a"), s.Var("b")
_l, _m, _n = [s.Var(name, s.NAT) for name in "lmn"]
_count = partial(s.plus, s.ZERO)

# Each is proved by induction on its naturals, with the help of the basic ones.
_ABOVE = s.forall([_a, _n], _a <= _a + _n)
_SHIFTS = s.forall([_a, _n], s.Equiv(_a + 1 + _n, _a + _n + 1))
_SUMMANDS = s.forall([_m, _n], (_count(_m) <= _count(_m + _n)) & (_count(_n) <= _count(_m + _n)))
_LAWS_OF_PLUS = (
    _ABOVE,
    _SHIFTS,
    s.forall([_a, _b, _n], (_a | _b) + _n <= (_a + _n) | (_b + _n)),
    s.forall([_a, _b, _m, _n], s.implies([_a <= _b, _count(_m) <= _count(_n)], _a + _m <= _b + _n)),
    s.forall([_a, _b, _m, _n], s.implies([_a < _b, _count(_m) <= _count(_n)], _a + _m < _b + _n)),
    s.forall([_a, _b, _m, _n], s.implies([_a <= _b, _count(_m) < _count(_n)], _a + _m < _b + _n)),
)
_LAWS_OF_SUMS = (
    s.forall([_a, _m, _n], s.Equiv(_a + (_m + _n), _a + _m + _n)),
    s.forall([_a, _m, _n], _a + _m + _n <= _a + _n + _m),
    s.forall([_l, _m, _n], s.implies([_count(_m) < _count(_n)], _count(_l + _m) < _count(_l + _n))),
    s.forall([_m, _n, _l], s.implies([_count(_m) < _count(_n)], _count(_m + _l) < _count(_n + _l))),
)
_TRICHOTOMY = s.either([_count(_m) < _count(_n), s.Same(_m, _n), _count(_n) < _count(_m)])


def _lemma(sequent: Sequent, formula: s.Formula, then: Then) -> Known:
    def find() -> Proof:
        if (proof := opened(sequent.to(formula), then)) is None:
            raise OutOfWork
        return proof

    return Known(formula, later(formula, find), sparing=True)


def _law(attempts: Attempts, sequent: Sequent, formula: s.Formula, earlier: Sequence[Known] = ()) -> Known:
    """A closed formula about naturals."""

    def induct(inner: Sequent, depth: int) -> Proof | None:
        naturals = [variable for variable in inner.variables if variable.sort == s.NAT]
        if (proof := attempts.directly(inner)) or not depth or not naturals:
            return proof
        return by_induction(inner, naturals[-1], partial(induct, depth=depth - 1), general=len(naturals) > 1)

    if formula not in attempts.laws:
        bare = Sequent((), tuple(earlier), formula, sequent.taken)
        attempts.laws[formula] = _lemma(bare, formula, partial(induct, depth=2))
    return attempts.laws[formula]


def laws_of_plus(attempts: Attempts, sequent: Sequent) -> list[Known]:
    """Of a sum that is only an argument of a function, it is enough to know that it is above its summands."""
    nodes = list(subterms(*sequent.stated))
    sums = [node for node in nodes if type(node) is s.Plus and node.children[0] is not s.ZERO]
    counted = [node for node in nodes if type(node) is s.Same or (type(node) is s.Plus and node.sort is s.SIZE)]
    is_nested = any(type(s.split(part)[0]) is s.Plus for node in counted for part in node.children)
    laws = [_SUMMANDS] if any(node.sort == s.NAT for node in sums) else []
    if is_nested or any(node.sort is s.SIZE for node in sums):
        laws += _LAWS_OF_PLUS + _LAWS_OF_SUMS * is_nested
    basic = [_law(attempts, sequent, formula) for formula in (_ABOVE, _SHIFTS, _SUMMANDS) if laws]
    return [_law(attempts, sequent, formula, basic) for formula in laws]


def trichotomy(attempts: Attempts, sequent: Sequent, first: s.Term, second: s.Term) -> Known:
    """That one of two naturals is less than the other, or they are equal."""
    law = _law(attempts, sequent, s.forall([_m, _n], _TRICHOTOMY))
    return Known(substitute(_TRICHOTOMY, {_m: first, _n: second}), ("instantiate", (law.proof,), (first, second)))


def _closed(sequent: Sequent) -> list[s.Term]:
    known = frozenset(sequent.variables)
    nodes = subterms(*sequent.stated, *sequent.hints)
    return list(dict.fromkeys([node for node in nodes if isinstance(node, s.Term) and node.free <= known]))


def pairs_of_naturals(sequent: Sequent) -> list[tuple[s.Term, s.Term]]:
    """Those that are no part of another natural come first."""
    naturals = [term for term in _closed(sequent) if term.sort == s.NAT and s.split(term)[0] is not s.NAT_ZERO]
    parents = [node for node in subterms(*sequent.stated) if getattr(node, "sort", None) != s.NAT]
    whole = {child for node in parents for child in node.children}
    found = sorted(naturals, key=lambda term: term not in whole)
    return [pair for pair in combinations(found[:_MOST_COMPARED], 2) if s.split(pair[0])[0] != s.split(pair[1])[0]]


def families(sequent: Sequent) -> list[s.Limit]:
    """The sizes that vary with one index or natural, each as the body of a limit."""
    known, found = frozenset(sequent.variables), list[s.Limit]()
    for node in subterms(*sequent.stated):
        sizes: list[s.Term] = [node.body] if type(node) is s.Limit else [node] if isinstance(node, ATOMS) else []
        if type(node) is s.Apply and len(node.arguments) == 1 and type(limit := node.arguments[0]) is s.Limit:
            sizes.append(node.function(limit.body))
        for size in sizes:
            if size.sort is s.SIZE and len(size.free - known) < 2:
                for index in size.free - known or [one for one in free_variables(size) if one.sort == s.NAT]:
                    if type(index.sort) is s.El and not any(index in one.sort.free for one in size.free):
                        found.append(s.Limit(index, size))
    return list(dict.fromkeys(found))


def _strict_steps(sequent: Sequent) -> Iterator[tuple[s.Term, s.Term, list[s.Var]]]:
    """The sides of each `<` under a hypothesis's quantifier, and the bound variables of the larger."""
    for hypothesis in sequent.stated[1:]:
        for node in subterms(hypothesis):
            fact = as_fact(node) if isinstance(node, s.Formula) else None
            if type(fact) is tuple and fact[1] > 0 and not fact[2].free <= hypothesis.free:
                yield fact[0], fact[2], [one for one in free_variables(fact[2]) if one not in hypothesis.free]


def measures(sequent: Sequent) -> list[s.Term]:
    """What a quantified hypothesis may be making smaller without end."""
    found: dict[s.Formula, s.Term] = {}
    for lower, upper, bound in _strict_steps(sequent):
        is_rising = lower.size < upper.size and match(lower, upper, frozenset(bound), {})
        is_count = upper in [_count(variable) for variable in bound if variable.sort == s.NAT]
        if not (is_rising or is_count or upper in bound) and not any(type(variable.sort) is s.Pi for variable in bound):
            shape = s.forall(bound, s.Accessible(upper))
            assert isinstance(shape, s.Forall)
            found[shape] = s.rename_apart(shape, set(sequent.taken))[1].children[0]
        if any(variable.sort is s.SIZE for variable in bound):
            found.update({s.Accessible(size): size for size in generalisable(sequent) if size.sort is s.SIZE})
        if is_count:
            counts = [_count(natural) for natural in generalisable(sequent) if natural.sort == s.NAT]
            found.update({s.Accessible(count): count for count in counts})
    return list(found.values())


def telling_instances(sequent: Sequent) -> list[Known]:
    """Each hypothesis about all sizes, at the limit that would come closest to breaking it."""
    found = []
    for formula, proof, _ in sequent.facts:
        if type(formula) is s.Forall and [variable.sort for variable in formula.variables] == [s.SIZE]:
            size = least(formula.variables[0], formula.body, False)
            if any(type(node) is s.Limit for node in subterms(size)) and size not in _closed(sequent):
                found.append(Known(formula.at([size]), ("instantiate", (proof,), (size,))))
    return found


def named_families(attempts: Attempts, sequent: Sequent) -> list[Known]:
    """For a quantifier over functions. Terms have no λ, but choice gives a function equal to any family."""
    binders = [node for node in subterms(*sequent.stated) if isinstance(node, s.Quantifier)]
    if not any(type(variable.sort) is s.Pi for binder in binders for variable in binder.variables):
        return []
    wanted = [
        one for one in families(sequent) if type(one.body) is not s.Apply or one.body.arguments != (one.variable,)
    ]
    if type(sequent.goal) is s.Exists:
        wanted += [s.OMEGA, *[s.Limit(family.variable, s.suc(family.body)) for family in families(sequent)]]
    found, bare = [], sequent._replace(facts=())
    for family in list(dict.fromkeys(wanted))[:_MOST_FAMILIES]:
        index, size = sequent.fresh("k", family.variable.sort), sequent.fresh("family", s.SIZE)
        formula = s.forall([index], s.Exists(size, s.Equiv(size, family.at(index))))
        found.append(_lemma(bare, formula, attempts.directly))
    return found


def climbs(attempts: Attempts, sequent: Sequent) -> list[Known]:
    """That a family gets above each `t + n`, somewhere."""
    found, natural = [], sequent.fresh("n", s.NAT)
    sums = [one for one in families(sequent) if type(one.body) is s.Plus and one.body.children[1] == one.variable]
    others = [family for family in _basic_families(sequent) if type(family.body) is s.Apply]
    for lower, upper in product(sums, others) if any(_strict_steps(sequent)) else ():
        if lower != s.OMEGA or upper.code is not s.NAT_CODE:  # that one is an invariant
            index = sequent.fresh("k", upper.variable.sort)
            formula = s.forall([natural], s.Exists(index, lower.at(natural) <= upper.at(index)))
            induct = lambda inner: by_induction(inner, inner.variables[-1], attempts.directly)  # noqa: E731
            if proof := opened(sequent.to(formula), induct):
                found.append(Known(formula, proof, sparing=True))
    return found


def for_numerals(sequent: Sequent, lemmas: Sequence[Known]) -> list[Known]:
    """Those that put something above every natural, as patterns: a numeral asks for a pattern, but is no trigger."""
    if not any(type(node) is s.Suc and node.children[0] is s.ZERO for node in subterms(*sequent.stated)):
        return []
    bodies = [(lemma, lemma.formula.children[-1]) for lemma in lemmas]
    return [
        lemma._replace(sparing=False)
        for lemma, body in bodies
        if isinstance(body, s.Comparison) and body.left == _count(lemma.formula.children[0])
    ]


def _basic_families(sequent: Sequent) -> list[s.Limit]:
    """Those of the goal and of limits, and those that are no other in disguise, as `f (suc n)` and `h (f n)` are."""
    wanted, found = {*families(sequent._replace(facts=())), *_closed(sequent)}, []
    for family in families(sequent):
        body = family.body.children[1] if family.body.children[:1] == (s.ZERO,) else family.body  # under fromℕ
        if family in wanted or family.variable in (body, *body.children):
            found.append(family)
    return found


class Invariants:
    """Comparisons that hold at every natural, found by Flanagan and Leino's method, Houdini.

    Take those that hold at 0. Assume them all at `n`, drop those that do not follow at `suc n`, and repeat.
    """

    def __init__(self, attempts: Attempts, sequent: Sequent) -> None:
        self.attempts = attempts
        self.sequent = sequent
        self.natural = sequent.fresh("n", s.NAT)
        self.is_thorough = attempts.effort.blanket
        found = families(sequent) if self.is_thorough else _basic_families(sequent)
        self.sequences = [family for family in found if family.code is s.NAT_CODE][:_MOST_FAMILIES]
        self.needs: dict[s.Formula, list[s.Formula]] = {}  # each invariant, and those that its step assumed

    def lemmas(self) -> list[Known]:
        if not self.sequences:
            return []
        natural, sequent = self.natural, self.sequent
        steps = {
            kind(family.at(natural), family.at(s.suc(natural))): family
            for family in self.sequences
            if type(family.body) is s.Apply and family.variable in family.body.arguments
            for kind in (s.Le, s.Lt)
        }
        candidates = list(dict.fromkeys([*self.candidates(), *steps]))
        candidates = list(self.holding(sequent, candidates, s.NAT_ZERO))
        evident = self.holding(sequent.to(s.FALSE, [natural]), candidates, natural)
        self.keep_inductive([claim for claim in candidates if claim not in evident])
        # Whichever is strict makes the other needless.
        useful = [claim for claim in self.needs if type(claim) is not s.Le or s.Lt(*claim.children) not in self.needs]
        found = [self.lemma(claim) for claim in useful]
        given = sequent.knowing(found)
        return found + [
            self.ordered(given, steps[step], type(step)) for step in steps if step in {*evident, *self.needs}
        ]

    def candidates(self) -> Iterator[s.Formula]:
        natural = self.natural
        varying = list(dict.fromkeys([family.at(natural) for family in (*self.sequences, s.OMEGA)]))
        sizes = [term for term in _closed(self.sequent) if term.sort is s.SIZE and term is not s.ZERO]
        if not self.is_thorough:
            sides = [node for node in subterms(self.sequent.goal) if isinstance(node, s.Comparison)]
            sizes = [size for size in sizes if type(size) is s.Var or any(size in side.children for side in sides)]
        starts = [family.at(s.NAT_ZERO) for family in self.sequences if type(family.body) is s.Apply]
        constants = list(dict.fromkeys([*sizes[:_MOST_CONSTANTS], *starts]))
        for lower, upper in *product(varying, [*varying, *constants]), *product(constants, varying):
            if lower != upper and type(lower) is not s.Limit:
                yield from (lower <= upper, lower < upper)

    def holding(self, sequent: Sequent, claims: Sequence[s.Formula], value: Node) -> dict[s.Formula, Proof]:
        goals = [substitute(claim, {self.natural: value}) for claim in claims]
        proofs = self.attempts.each(sequent, goals)
        return {claim: proofs[goal] for claim, goal in zip(claims, goals, strict=True) if goal in proofs}

    def keep_inductive(self, claims: list[s.Formula]) -> None:
        while claims:
            facts = [Known(claim, assumed(claim)) for claim in claims]
            proofs = self.holding(self.sequent.to(s.FALSE, [self.natural]).knowing(facts), claims, s.suc(self.natural))
            if len(proofs) == len(claims):
                self.needs = {
                    claim: [fact.formula for fact in facts if uses(proofs[claim], None, fact.proof)] for claim in claims
                }
                return
            claims = list(proofs)

    def lemma(self, claim: s.Formula) -> Known:
        """By an induction of its own if that will do, and otherwise together with all that it rests on."""

        def induct(inner: Sequent) -> Proof | None:
            natural, together = inner.variables[-1], [claim]
            if proof := by_induction(inner, natural, self.attempts.directly):
                return proof
            for one in together:
                together += [other for other in self.needs[one] if other not in together]
            whole = inner.to(substitute(s.And([*together, claim][: max(2, len(together))]), {self.natural: natural}))
            proof = by_induction(whole, natural, self.attempts.directly)
            return proof and ("project", (proof,), (0,))

        return _lemma(self.sequent, s.forall([self.natural], claim), induct)

    def ordered(self, given: Sequent, family: s.Limit, kind: type[s.Formula]) -> Known:
        """A sequence that rises at each step does so over any distance."""
        first, last = given.to(s.FALSE, [self.natural]).fresh("m", s.NAT), self.natural
        claim = s.implies([kind(_count(first), _count(last))], kind(family.at(first), family.at(last)))  # type: ignore[call-arg]

        def induct(inner: Sequent) -> Proof | None:
            (first, last), directly = inner.variables[-2:], self.attempts.directly

            def case(within: Sequent) -> Proof | None:
                value = within.hints[0] if kind is s.Le else within.variables[-1]
                if type(within.hints[0]) is not s.Suc and (proof := directly(within)):
                    return proof
                return by_cases(within, trichotomy(self.attempts, given, first, value), directly)

            return by_induction(inner._replace(hints=(last,)), last, case)

        return _lemma(given, s.forall([first, last], claim), induct)
