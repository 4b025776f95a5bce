"""The comparisons of a derivation as paths of moves, regrouped the way a person would write them.

The kernel proves `max a b ≤ max c d` as a least upper bound of two chains that end in max-≤L and max-≤R.
Here that becomes one move, max-mono; ≤-extLim arises likewise, and an ending that all parts share is factored out.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

from smbsmt.checkers.kernel import Fact, Step
from smbsmt.terms import syntax as s

_WIDEST_BINARY = 8  # a wider maximum is handled whole, since its nested form has quadratic size
_LONGEST_REPEATED = 3  # a path that is used twice and is longer than this gets a name


class Move(NamedTuple):
    """`lower + gap ≤ upper`.

    kind                 paths                     data
    fact, cocone                                   the step
    zero
    left, right                                    (of the binary maximum `upper`)
    member                                         the position in the wide maximum `upper`
    lub, if0             one for each part         the parts
    mono                 one for each half         the halves of `lower`, and those of `upper`
    limiting, extLim     the member's              the fresh index
    absorb               the premise's             the maximum
    shared               what it stands for        the step
    """

    kind: str
    lower: s.Term
    gap: int
    upper: s.Term
    paths: tuple[list[Move], ...] = ()
    data: Any = None


def halves(maximum: s.Term) -> tuple[s.Term, s.Term]:
    return maximum.children[0], s.join(maximum.children[1:])


def gap_of(path: Sequence[Move]) -> int:
    return sum([move.gap for move in path])


def _same_move(first: Move, second: Move) -> bool:
    if first is second:
        return True
    return not first.paths and (first.kind, first.data, first[1:4]) == (second.kind, second.data, second[1:4])


def _joined(kind: str, whole: s.Term, parts: Sequence[s.Term], paths: list[list[Move]], upper: s.Term) -> list[Move]:
    shared = 0
    while all(len(path) > shared for path in paths) and all(
        _same_move(paths[0][-1 - shared], path[-1 - shared]) for path in paths[1:]
    ):
        shared += 1
    ending = paths[0][len(paths[0]) - shared :]
    paths = [path[: len(path) - shared] for path in paths]
    upper = ending[0].lower if ending else upper
    gap = min([gap_of(path) - s.split(part)[1] for part, path in zip(parts, paths, strict=True)])
    if kind == "lub" and gap >= 0 and [path[-1].kind if path else "" for path in paths] == ["left", "right"]:
        inner = tuple([path[:-1] for path in paths])
        if whole == upper and not any(inner):
            return ending
        return [Move("mono", whole, gap, upper, inner, (parts, halves(upper))), *ending]
    return [Move(kind, whole, gap, upper, tuple(paths), parts), *ending]


class Paths:
    def __init__(self, steps: Sequence[Step], facts: Sequence[Fact]) -> None:
        self.steps = steps
        self.facts = facts
        self.uses = Counter([premise for _, premises, _ in steps for premise in premises])
        self.known: dict[int, list[Move]] = {}

    def of(self, position: int) -> list[Move]:
        """The moves of a step that proves a comparison."""
        if position not in self.known:
            path = self._build(position)
            is_long = len(path) > _LONGEST_REPEATED or any(move.paths and move.kind != "shared" for move in path)
            if is_long and self.uses[position] > 1:
                path = [Move("shared", path[0].lower, gap_of(path), path[-1].upper, (path,), position)]
            self.known[position] = path
        return self.known[position]

    def _build(self, position: int) -> list[Move]:
        (rule, premises, data), fact = self.steps[position], self.facts[position]
        assert isinstance(fact, tuple)
        if rule == "refl":
            return []
        if rule == "trans":
            return self._chain(position)
        if rule == "zero":
            return [] if fact[2] is s.ZERO else [Move("zero", *fact)]
        if rule == "part":
            return self._into(*data)
        if rule == "lub":
            return self._lub(data[0], [self.of(premise) for premise in premises], fact[2])
        if rule == "limiting":
            return [self._limiting(fact, self.of(premises[0]), data[1])]
        if rule == "absorb":
            premise = self.facts[premises[0]]
            assert isinstance(premise, tuple)
            return [Move("absorb", *fact, (self.of(premises[0]),), premise[2])]
        return [Move("cocone" if rule == "cocone" else "fact", *fact, (), position)]

    def _chain(self, position: int) -> list[Move]:
        path: list[Move] = []
        pending = list(reversed(self.steps[position][1]))
        while pending:
            position = pending.pop()
            if self.steps[position][0] == "trans" and self.uses[position] == 1:
                pending += reversed(self.steps[position][1])
            else:
                path += self.of(position)
        return path

    def _into(self, maximum: s.Term, position: int) -> list[Move]:
        parts = maximum.children
        if len(parts) > _WIDEST_BINARY:
            return [Move("member", *s.split(parts[position]), maximum, (), position)]
        tails = [maximum, *[s.join(parts[start:]) for start in range(1, min(position + 2, len(parts)))]]
        path = [] if position == len(parts) - 1 else [Move("left", *s.split(parts[position]), tails[position])]
        return path + [Move("right", *s.split(tails[start + 1]), tails[start]) for start in reversed(range(position))]

    def _lub(self, whole: s.Term, paths: list[list[Move]], upper: s.Term) -> list[Move]:
        if type(whole) is s.If0:
            return _joined("if0", whole, whole.children[1:], paths, upper)
        if len(paths) > _WIDEST_BINARY:
            return _joined("lub", whole, whole.children, paths, upper)
        rest = paths[1] if len(paths) == 2 else self._lub(halves(whole)[1], paths[1:], upper)
        return _joined("lub", whole, halves(whole), [paths[0], rest], upper)

    def _limiting(self, fact: tuple[s.Term, int, s.Term], path: list[Move], index: s.Var) -> Move:
        last = path[-1] if path else None
        # The paper has no ≤-extLim for ℕLim.
        pointwise = last and last.kind == "cocone" and self.steps[last.data][2][1] == index and index.sort != s.NAT
        if pointwise and not fact[1]:
            return Move("extLim", *fact, (path[:-1],), index)
        return Move("limiting", *fact, (path,), index)
