"""Brouwer trees (section 2) and their maxima (sections 3 and 4.1), under the paper's names.

No program can read all of a lazy family. So each tree records, as it is built, finitely many `summands`
whose join it is: `Z`, or a limit over ℕ that nothing simpler stands for, each under some successors. The
order works on those, and opens a lazy family only to look for a witness.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any

from smbsmt.base.capacity import deep
from smbsmt.errors import SortError, TooLargeError
from smbsmt.trees.codes import NATURALS, Code, as_code, is_finite
from smbsmt.trees.order import Ordered


class Tree(Ordered):
    """`inhabited` says that no limit anywhere inside has an empty code; False is "not known"."""

    summands: dict[Tree, int]
    inhabited = True

    def __add__(self, count: int) -> Tree:
        return self if type(count) is int and count == 0 else Suc(self, count)

    def __repr__(self) -> str:
        parts = [_show(summand, offset) for summand, offset in self.summands.items()]
        return " ∨ ".join([part for part in parts if part != "0"]) or "0"


class Zero(Tree):
    omegas = 0

    def __init__(self) -> None:
        self.summands = {self: 0}


Z = Zero()


class Suc(Tree):
    """`↑ tree`, taken `count` times. `base` is no successor."""

    base: Tree
    count: int

    def __init__(self, tree: Tree, count: int = 1) -> None:
        if type(count) is not int or count < 1:
            raise SortError(f"a number of successors is a whole number from 1 up, not {count!r}")
        self.base, self.count = (tree.base, tree.count + count) if isinstance(tree, Suc) else (tree, count)
        self.summands = {summand: offset + count for summand, offset in as_tree(tree).summands.items()}
        self.inhabited = tree.inhabited

    @property
    def previous(self) -> Tree:
        return self.base + (self.count - 1)


class Lim(Tree):
    """The limit of `family` over `code`. A finite family is read at once, and one over ℕ lazily."""

    # Indices at which the family takes every value that it takes at all, if finitely many do.
    representatives: tuple[Any, ...] | None = None

    def __init__(self, code: Code, family: Callable[[Any], Tree]) -> None:
        self._begin(as_code(code), family)
        if is_finite(self.code):
            self._read(self.code)

    def _begin(self, code: Code, family: Callable[[Any], Tree]) -> None:
        if not callable(family):
            raise SortError(f"a limit takes a function from indices to trees, not {family!r}")
        self.code = code
        self.summands = {self: 0}
        self.inhabited = False
        self._family = family
        self._members: dict[Any, Tree] = {}

    def _read(self, representatives: Iterable[Any]) -> None:
        self.representatives = tuple(representatives)
        members = [self._member(index) for index in self.representatives]
        self.summands = _join(members)
        self.inhabited = bool(members) and all(member.inhabited for member in members)

    def _member(self, index: Any) -> Tree:
        """Members are kept: a lazy limit is known to equal itself only if it is the same object."""
        try:
            known = self._members.get(index)
        except TypeError:  # an index with no hash
            return as_tree(self._family(index))
        return known or self._members.setdefault(index, as_tree(self._family(index)))

    def __call__(self, index: Any) -> Tree:
        if index not in self.code:
            raise SortError(f"{index!r} is not an index of this limit, which ranges over {self.code}")
        return self._member(index)

    def members(self, count: int) -> Iterator[Tree]:
        """The first `count` members."""
        return map(self._member, islice(self.code, count))


def as_tree(value: object) -> Tree:
    if not isinstance(value, Tree):
        raise SortError(f"expected a Brouwer tree, found {value!r}")
    return value


def _show(summand: Tree, offset: int) -> str:
    if summand.omegas == 0:
        return str(offset)
    if summand.omegas is None:
        assert isinstance(summand, Lim)
        base = f"(Lim {summand.code} …)" if offset else f"Lim {summand.code} …"
    else:
        base = "ω" if summand.omegas == 1 else f"ω·{summand.omegas}"
    return f"{base} + {offset}" if offset else base


def _join(trees: Iterable[Tree]) -> dict[Tree, int]:
    """Of the summands of known height only the highest is kept, and of each other one its highest offset."""
    unknown: dict[Tree, int] = {}
    highest: tuple[Tree, int] = Z, 0
    for tree in trees:
        for summand, offset in tree.summands.items():
            if summand.omegas is None:
                unknown[summand] = max(offset, unknown.get(summand, 0))
            elif (summand.omegas, offset) > (highest[0].omegas, highest[1]):
                highest = summand, offset
    return {highest[0]: highest[1], **unknown}


def lazy_limit(code: Code, family: Callable[[Any], Tree], *, inhabited: bool = False) -> Lim:
    """A limit whose family has not been read. The caller vouches for `inhabited`."""
    limit = Lim.__new__(Lim)
    limit._begin(code, family)
    limit.inhabited = inhabited
    return limit


def plus_omega(tree: Tree) -> Lim:
    """`ℕLim (λ n → tree + n)`. Its height is known if that of `tree` is."""
    limit = lazy_limit(NATURALS, lambda count: tree + count, inhabited=as_tree(tree).inhabited)
    heights = [summand.omegas for summand in tree.summands]
    if None not in heights:
        limit.omegas = max([height or 0 for height in heights]) + 1
    return limit


omega = plus_omega(Z)


def limMax(first: Tree, second: Tree) -> Lim:
    limit = lazy_limit(NATURALS, lambda count: second if count else first)
    limit._read((0, 1))
    return limit


@deep
def indMax(first: Tree, second: Tree) -> Tree:
    """Section 3.2. It is no upper bound if a code is empty."""
    try:
        return _indMax(as_tree(first), as_tree(second))
    except RecursionError:
        raise TooLargeError("these trees have empty limits, and are nested too deeply for indMax") from None


def _indMax(first: Tree, second: Tree) -> Tree:
    if isinstance(first, Zero):
        return second
    if isinstance(first, Lim):
        return _under(first, second, lambda index: _indMax(first._member(index), second))
    if isinstance(second, Zero):
        return first
    if isinstance(second, Lim):
        return _under(second, first, lambda index: _indMax(first, second._member(index)))
    assert isinstance(first, Suc) and isinstance(second, Suc)
    common = min(first.count, second.count)
    return Suc(_indMax(first.base + (first.count - common), second.base + (second.count - common)), common)


def _under(outer: Lim, other: Tree, family: Callable[[Any], Tree]) -> Lim:
    """`indMax` of a limit and another tree, pushed under the limit."""
    limit = lazy_limit(outer.code, family, inhabited=outer.inhabited and other.inhabited)
    limit.representatives = outer.representatives
    if limit.inhabited:  # then it is as high as the higher of the two, with no need to look inside
        limit.summands = _join([outer, other])
    elif outer.representatives is not None:
        limit._read(outer.representatives)
    return limit


def nindMax(tree: Tree, count: int) -> Tree:
    if count not in NATURALS:
        raise SortError(f"expected a natural, found {count!r}")
    result: Tree = Z
    for _ in range(count):
        result = indMax(result, tree)
    return result


def indMaxInf(tree: Tree) -> Lim:
    """`indMax∞`. Its member at 1 is `tree`, and no `indMax` is higher than both of its arguments."""
    limit = lazy_limit(NATURALS, lambda count: nindMax(tree, count), inhabited=as_tree(tree).inhabited)
    limit.summands = tree.summands
    return limit
