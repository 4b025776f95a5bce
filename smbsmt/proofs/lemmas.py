"""A checked derivation, retold as applications of the paper's lemmas with every offset written out.

The explanation and the Agda proof are both printed from this.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from smbsmt.base.capacity import MAX_DEPTH, with_room
from smbsmt.base.walks import post_order
from smbsmt.checkers import kernel
from smbsmt.proofs.certificate import Certificate
from smbsmt.proofs.paths import Move, Paths, halves
from smbsmt.terms import syntax as s
from smbsmt.terms.node import Node
from smbsmt.terms.syntax import split, suc

Bound = tuple[Node, ...]
Side = tuple[s.Term, int]  # a size, as `split` gives it

_LONGEST_PADDING = 3  # uses of ≤↑ in a row, before they are counted as one
_DEEPEST_GROUP = 10
RULES_AS_LAWS = {
    "below-zero": "¬<Z",
    "induction": "induction on ℕ",
    "accessible": "sizeWF",
    "descent": "induction on Acc",
}


class Inference:
    """`claim` follows from the premises by `law`: a lemma, or one of the kernel's rules of logic.

    A lemma about `↑` stands for `times` uses of it. `binds` has, for each premise, the variables and
    assumptions that are in scope there alone. A claim with ≤ may be given as its two sides: most are never shown,
    and building them would take longer than finding the proof.
    """

    __slots__ = ("_claim", "_sides", "binds", "data", "law", "premises", "times")

    def __init__(
        self,
        law: str,
        claim: s.Formula | tuple[Side, Side],
        premises: Sequence[Inference] = (),
        data: Sequence[Any] = (),
        *,
        times: int = 1,
        binds: Sequence[Bound] = (),
    ) -> None:
        self.law = law
        self._claim = None if isinstance(claim, tuple) else claim
        self._sides = claim if isinstance(claim, tuple) else None
        self.premises = premises
        self.data = data
        self.times = times
        self.binds = binds

    @property
    def claim(self) -> s.Formula:
        if self._claim is None:
            self._claim = s.Le(*[suc(*side) for side in self.split_sides])
        return self._claim

    @claim.setter
    def claim(self, same: s.Formula) -> None:
        self._claim = same

    @property
    def mentioned(self) -> tuple[Node, ...]:
        """Nodes that have the free variables of the claim."""
        return (self._sides[0][0], self._sides[1][0]) if self._sides else (self.claim,)

    @property
    def split_sides(self) -> tuple[Side, Side]:
        self._sides = self._sides or _split_sides(self.claim)
        return self._sides


def in_order(root: Inference) -> Iterator[Inference]:
    """Each inference once, after its premises."""
    return post_order([root], lambda inference: inference.premises, set())


def sides(claim: s.Formula) -> tuple[s.Term, s.Term]:
    """Of `s ≤ t`, or of `s < t` as `↑ s ≤ t`."""
    left, right = claim.children
    return suc(left) if type(claim) is s.Lt else left, right


def _split_sides(claim: s.Formula) -> tuple[Side, Side]:
    left, right = claim.children
    return _raised(left, type(claim) is s.Lt), split(right)


def _raised(size: s.Term, offset: int) -> Side:
    base, already = split(size)
    return base, already + offset


def room_for(certificate: Certificate) -> int:
    """The frames that a pass over it needs. A proof can be as deep as it is long."""
    return 20 * (len(certificate.steps) + MAX_DEPTH)


def retell(certificate: Certificate, *, binary: bool = False) -> Inference:
    """With `binary`, a wide maximum is taken apart two at a time, as Agda needs."""

    def tell() -> Inference:
        facts = certificate.facts
        return _Teller(certificate, facts, binary).prove(len(facts) - 1, certificate.statement.goal)

    return with_room(room_for(certificate), tell)


def _chain(links: list[Inference]) -> Inference:
    if len(links) == 1:
        return links[0]
    return Inference("≤-trans", (links[0].split_sides[0], links[-1].split_sides[1]), links)


def _shifted(inference: Inference, times: int) -> Inference:
    if not times:
        return inference
    (lower, below), (upper, above) = inference.split_sides
    claim = (lower, below + times), (upper, above + times)
    return Inference("≤-sucMono" if times > 0 else "invertSuc", claim, [inference], times=abs(times))


def _grouped(links: list[tuple[int, Inference]], done: int = 0, depth: int = 0) -> Inference:
    """A chain of lemmas that each need a shift. Neighbours share as much of theirs as they can."""
    if len(links) == 1:
        return _shifted(links[0][1], links[0][0] - done)
    parts: list[Inference] = []
    for shifted, run in groupby(links, key=lambda link: link[0] > done and depth < _DEEPEST_GROUP):
        if shifted:
            group = list(run)
            common = min([shift for shift, _ in group])
            parts.append(_shifted(_grouped(group, common, depth + 1), common - done))
        else:
            parts += [_shifted(lemma, shift - done) for shift, lemma in run]
    return _chain(parts)


class _Teller:
    def __init__(self, certificate: Certificate, facts: Sequence[kernel.Fact], binary: bool) -> None:
        self.hypotheses = certificate.statement.hypotheses
        self.steps = certificate.steps
        self.facts: Sequence[Any] = facts
        self.binary = binary
        self.paths = Paths(self.steps, facts)
        self.told: dict[Any, Inference] = {}
        self.tails: dict[s.Term, list[s.Term]] = {}

    def prove(self, position: int, wanted: s.Formula) -> Inference:
        """The step, as a proof of exactly `wanted`."""
        if type(wanted) is not s.Le and type(wanted) is not s.Lt:
            return self.logic(position)
        inference = self.between(self.paths.of(position), *_split_sides(wanted))
        if inference.law in ("≤-trans", "max-LUB", "max-strictMono", "absorption"):
            inference.claim = wanted  # the same claim, with < where the user wrote it
        return inference

    def between(self, path: Sequence[Move], start: Side, end: Side) -> Inference:
        (base, offset), allowed = start, end[1]
        # A later move may spend more than an earlier one leaves. Then all is raised, and lowered at the end.
        raised = spent = 0
        for move in reversed(path):
            spent += move.gap
            if allowed + spent < -raised:
                raised = -(allowed + spent)
        offset, allowed = offset + raised, allowed + raised
        links: list[tuple[int, Inference]] = []
        for move in path:
            lemma = self.lemma(move, offset)
            (_, below), (_, above) = lemma.split_sides
            if offset < below - above:
                links += self.padding(base, offset, below - above)
                offset = below - above
            links.append((offset - below, lemma))
            base, offset = move.upper, above + offset - below
        if offset < allowed:
            links += self.padding(base, offset, allowed)
        if not links:
            return Inference("≤-refl", (start, end))
        return _shifted(_grouped(links), -raised)

    def padding(self, base: s.Term, offset: int, target: int) -> list[tuple[int, Inference]]:
        stride = 1 if target - offset <= _LONGEST_PADDING else target - offset
        return [
            (0, Inference("≤↑", ((base, start), (base, start + stride)), times=stride))
            for start in range(offset, target, stride)
        ]

    def lemma(self, move: Move, offset: int) -> Inference:
        """The move at offsets that suit its lemma. `offset` is what its left side has."""
        kind, lower, gap, upper, paths, data = move
        if kind == "fact":
            return self.logic(data)
        if kind in ("lub", "if0", "mono"):
            gap = min(gap, offset)
        claim = start, end = ((lower, gap), (upper, 0)) if gap >= 0 else ((lower, 0), (upper, -gap))
        if kind in ("zero", "left", "right"):
            return Inference({"zero": "≤-Z", "left": "max-≤L", "right": "max-≤R"}[kind], claim)
        if kind == "member":
            return self.member(upper, data)
        if kind == "cocone":
            return Inference("≤-limUpperBound", claim, (), self.steps[data][2])
        if kind == "shared":
            if ("shared", data) not in self.told:
                self.told["shared", data] = self.between(paths[0], start, end)
            return self.told["shared", data]
        if kind == "absorb":
            first, rest = halves(data)
            return Inference("absorption", s.Lt(first, rest), [self.between(paths[0], _raised(first, 1), split(data))])
        if kind in ("limiting", "extLim"):
            assert isinstance(lower, s.Limit)
            bound = split(upper.at(data)) if kind == "extLim" and isinstance(upper, s.Limit) else end
            law = "≤-extLim" if kind == "extLim" else "≤-limLeast"
            return Inference(law, claim, [self.between(paths[0], split(lower.at(data)), bound)], binds=[(data,)])
        if kind == "mono" and gap <= 1:
            premises = [
                self.between(path, _raised(part, gap), split(bound))
                for path, part, bound in zip(paths, *data, strict=True)
            ]
            return Inference("max-strictMono" if gap else "max-mono", claim, premises)
        if kind == "mono":
            into = [Move(side, *split(half), upper) for side, half in zip(("left", "right"), data[1], strict=True)]
            paths, data = tuple([[*path, last] for path, last in zip(paths, into, strict=True)]), data[0]
        return self.least_bound(lower, max(gap, 0), end, data, paths)

    def least_bound(
        self, whole: s.Term, times: int, end: Side, parts: Sequence[s.Term], paths: Sequence[list[Move]]
    ) -> Inference:
        """`times` is the offset that is carried through the maximum, by ↑dist."""
        premises = [self.between(path, _raised(part, times), end) for part, path in zip(parts, paths, strict=True)]
        if self.binary:
            for position in range(len(premises) - 2, 0, -1):
                claim = _raised(self.tail(whole, position), times), end
                premises[position:] = [Inference("max-LUB", claim, premises[position:], times=times)]
        law = "if0-cases" if type(whole) is s.If0 else "max-LUB"
        return Inference(law, ((whole, times), end), premises, times=times)

    def tail(self, maximum: s.Term, position: int) -> s.Term:
        if maximum not in self.tails:
            self.tails[maximum] = [s.join(maximum.children[start:]) for start in range(len(maximum.children))]
        return self.tails[maximum][position]

    def member(self, maximum: s.Term, position: int) -> Inference:
        """A part of a wide maximum. In binary form, all parts share the proofs that each tail is below it."""
        part, last = maximum.children[position], position == len(maximum.children) - 1
        if not self.binary:
            return Inference("max-≤R" if last else "max-≤L", s.Le(part, maximum))
        links: list[Inference] = []
        for start in range(1, position + 1):
            if (maximum, start) not in self.told:
                step = Inference("max-≤R", s.Le(self.tail(maximum, start), self.tail(maximum, start - 1)))
                self.told[maximum, start] = _chain([step, *links])
            links = [self.told[maximum, start]]
        first = [] if last else [Inference("max-≤L", s.Le(part, self.tail(maximum, position)))]
        return _chain([*first, *links])

    def logic(self, position: int) -> Inference:
        if position not in self.told:
            self.told[position] = self._logic(position)
        return self.told[position]

    def _logic(self, position: int) -> Inference:
        rule, premises, data = self.steps[position]
        if rule == "hypothesis":
            return Inference(rule, self.hypotheses[data[0]], (), data)
        given = [self.facts[premise] for premise in premises]
        claim, wanted, binds = self.shape(rule, given, data, self.facts[position])
        proofs = [self.prove(premise, formula) for premise, formula in zip(premises, wanted, strict=True)]
        return Inference(RULES_AS_LAWS.get(rule, rule), claim, proofs, data, binds=binds)

    def shape(
        self, rule: str, given: list[Any], data: tuple[Any, ...], fact: Any
    ) -> tuple[s.Formula, Sequence[s.Formula], Sequence[Bound]]:
        """Of a rule of logic: its claim as written, what it wants of each premise, and what it binds there."""
        match rule:
            case "below-zero":
                return fact, [s.Lt(given[0][0], s.ZERO)], ()
            case "absurd":
                return data[0], [s.FALSE], ()
            case "suppose":
                *assumed, conclusion = kernel.implication(fact)
                return fact, [conclusion], [tuple(assumed)]
            case "apply":
                *needed, conclusion = kernel.implication(given[0])
                return conclusion, [given[0], *needed], ()
            case "generalise":
                return fact, [fact.at(data[1:])], [data[1:]]
            case "instantiate":
                return given[0].at(data), given, ()
            case "pair":
                return fact, kernel.halves(fact), ()
            case "project":
                return kernel.halves(given[0])[data[0]], given, ()
            case "inject":
                return fact, [fact.children[data[1]]], ()
            case "cases":
                cases = given[0].children
                return data[0], [given[0], *[data[0] for _ in cases]], [(), *[(case,) for case in cases]]
            case "witness":
                return fact, [fact.at(data[1:])], ()
            case "obtain":
                known = kernel.chosen(given[0], data[1])
                return data[0], [given[0], data[0]], [(), (data[1],) if known is None else (data[1], known)]
            case "rewrite":
                before, after = given[0].children
                return data[0].at([after]), [given[0], data[0].at([before])], ()
            case "induction":
                motive, natural, value = data
                ends = [motive.at([s.NAT_ZERO]), motive.at([suc(natural)])]
                return motive.at([value]), ends, [(), (natural, motive.at([natural]))]
            case "descent":
                motive, size = data
                bound = size, kernel.below(motive, size)
                return motive.at(given[0].children), [given[0], motive.at([size])], [(), bound]
        return data[0] if rule == "assume" else fact, (), ()
