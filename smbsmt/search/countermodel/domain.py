"""Sizes, indices and codes as triples of SMT integers.

A family over ℕ follows one rule from some point on, and no rule goes down. So a limit over ℕ needs the first
few members and one more, at an index that "grows": it stands for all large naturals. A size that depends on
it grows too, and then the limit is the next multiple of ω. With nested limits the inner index is the larger,
so `growth` records the innermost limit that a value grows with. This is exact, and needs no quantifier.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from typing import NamedTuple

from smbsmt.checkers.evaluator.values import IndexSet
from smbsmt.search.countermodel.query_text import Expr, QueryText, all_of, any_of, at_most, equal, less, plus
from smbsmt.search.countermodel.shapes import Shape, Survey

Reader = Callable[[Expr], int]  # the value of an unknown in Z3's model
_MAX_EXCEPTIONS = 8  # that numerals in the statement may ask for


class Triple(NamedTuple):
    """The size ω·high + low, or the index `low`, or the code in slot `high` that has `low` indices.

    If `growth` is positive, `low` is unbounded and its expression means nothing.
    """

    high: Expr = 0
    growth: Expr = 0
    low: Expr = 0


Point = tuple[Expr, Triple]  # a value, and the condition on which it belongs to its sort


class Domain:
    def __init__(self, script: QueryText, shape: Shape, survey: Survey) -> None:
        self.script = script
        self.shape = shape
        self.survey = survey
        self.exceptions = shape.exceptions
        if shape.rich:
            self.exceptions = max(self.exceptions, min(survey.largest_numeral + 1, _MAX_EXCEPTIONS))
        # From `reach` on, an index is no exception and not 0, even after each index function has taken 1 off.
        self.reach = max(shape.indices, self.exceptions, 1) + (survey.index_depth if shape.rich else 0)
        self.endless = self.reach + 1  # the number of indices that stands for ℕ
        self.naturals = Triple(low=self.endless)
        self.slots = [self.naturals]  # the universe of codes, of which the first `slots_used` exist
        self.slots_used: Expr = 1
        if survey.universe:
            count = shape.indices + 1
            self.slots += [Triple(slot, 0, self._extent(f"the indices of code {slot}")) for slot in range(1, count + 1)]
            self.slots_used = script.unknown("the number of codes", "indices", 1, count + 1)

    def _extent(self, meaning: str) -> Expr:
        most = self.endless if self.shape.infinite else self.shape.indices
        meaning += f", where {self.endless} means all naturals" if self.shape.infinite else ""
        return self.script.unknown(meaning, "indices", int(self.survey.inhabited), most)

    def new_code(self, meaning: str) -> Triple:
        if not self.survey.universe:
            return Triple(low=self._extent(f"the indices of {meaning}"))
        first = 0 if self.shape.infinite else 1
        slot = self.script.unknown(f"which code {meaning} is", "numbers", first)
        self.script.require(less(slot, self.slots_used))
        options = [(equal(slot, code.high), code) for code in self.slots[first:]]
        return Triple(slot, 0, self.first_of(options).low)

    def new_size(self, meaning: str) -> Triple:
        high = self.script.unknown(f"the multiple of omega in {meaning}", "omegas") if self.shape.infinite else 0
        return Triple(high, 0, self.script.unknown(meaning, "numbers"))

    def read_code(self, code: Triple, read: Reader) -> IndexSet:
        slot = read(code.high)
        extent = read(self.slots[slot].low if self.survey.universe else code.low)
        copy = sum(read(earlier.low) == extent for earlier in self.slots[:slot])
        return IndexSet(None if extent == self.endless else extent, copy)

    def is_infinite(self, code: Triple) -> Expr:
        return equal(code.low, self.endless) if self.shape.infinite else code.low == self.endless

    def contains(self, code: Triple, index: Triple) -> Expr:
        inside = all_of(equal(index.growth, 0), less(index.low, code.low))
        not_negative = any_of(less(0, index.growth), at_most(0, index.low))
        return all_of(not_negative, any_of(self.is_infinite(code), inside))

    def first_indices(self, code: Triple) -> list[Point]:
        """All the indices of a finite code, and those of ℕ up to `reach`."""
        count = self.shape.indices if self.is_infinite(code) is False else self.reach
        return [(less(index, code.low), Triple(low=index)) for index in range(count)]

    def indices(self, code: Triple, growth: int) -> list[Point]:
        infinite = self.is_infinite(code)
        return self.first_indices(code) + ([] if infinite is False else [(infinite, Triple(growth=growth))])

    def codes(self) -> list[Point]:
        return [(less(code.high, self.slots_used), code) for code in self.slots]

    def choose(self, test: Expr, then: Triple, otherwise: Triple) -> Triple:
        if then == otherwise or not isinstance(test, str):
            return then if test else otherwise
        test = self.script.share(test, "Bool")
        return Triple(*[self.script.choose(test, *pair) for pair in zip(then, otherwise, strict=True)])

    def first_of(self, options: Sequence[Point]) -> Triple:
        """The first value whose condition holds, or else the last."""
        result = options[-1][1]
        for test, value in reversed(options[:-1]):
            result = self.choose(test, value, result)
        return result

    def below(self, left: Triple, right: Triple, strictly: bool = False) -> Expr:
        result = (less if strictly else at_most)(left.low, right.low)
        for own, other in ((left.growth, right.growth), (left.high, right.high)):
            result = all_of(at_most(own, other), any_of(less(own, other), result))
        return result

    def same(self, left: Triple, right: Triple) -> Expr:
        return all_of(*[equal(*pair) for pair in zip(left, right, strict=True)])

    def join(self, sizes: Sequence[Triple]) -> Triple:
        distinct = [size for size in dict.fromkeys(sizes) if size != Triple()] or [Triple()]
        while len(distinct) > 1:  # in pairs, to keep Z3's terms shallow
            pairs = zip(distinct[::2], distinct[1::2], strict=False)
            odd = distinct[len(distinct) // 2 * 2 :]
            distinct = [self.choose(self.below(one, other), other, one) for one, other in pairs] + odd
        return distinct[0]

    def least(self, indices: Sequence[Triple]) -> Triple:
        return reduce(lambda one, other: self.choose(self.below(one, other), one, other), indices)

    def add(self, size: Triple, count: Triple) -> Triple:
        """The ordinal sum."""
        own, other = size.growth, count.growth
        growth = other if own == 0 else own if other == 0 else self.script.choose(less(own, other), other, own)
        finite = Triple(size.high, growth, self.script.share(plus(size.low, count.low)))
        if count.high == 0:
            return finite
        return self.choose(equal(count.high, 0), finite, count._replace(high=plus(size.high, count.high)))
