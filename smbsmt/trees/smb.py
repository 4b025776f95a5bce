"""SMB-trees (section 4.2): the Brouwer trees on which `indMax` is idempotent."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from smbsmt.errors import SortError
from smbsmt.trees import brouwer, order
from smbsmt.trees.codes import Code, Just, Maybe, is_finite


class SMBTree:
    """Build these with `Z`, `suc`, `Lim` and `max`, which keep the raw tree idempotent."""

    def __init__(self, rawTree: brouwer.Tree) -> None:
        if not brouwer.as_tree(rawTree).inhabited:
            raise SortError("the raw tree of an SMB-tree has no empty limit: build it with smb.Lim")
        self.rawTree = rawTree

    def isIdem(self) -> bool | None:
        return order.le(brouwer.indMax(self.rawTree, self.rawTree), self.rawTree)

    def __add__(self, count: int) -> SMBTree:
        return SMBTree(self.rawTree + count)

    def __or__(self, other: SMBTree) -> SMBTree:
        return max(self, other)

    def __le__(self, other: SMBTree) -> bool:
        return self.rawTree <= _raw(other)

    def __lt__(self, other: SMBTree) -> bool:
        return self.rawTree < _raw(other)

    def __repr__(self) -> str:
        return repr(self.rawTree)


def _raw(tree: object) -> brouwer.Tree:
    if not isinstance(tree, SMBTree):
        raise SortError(f"expected an SMB-tree, found {tree!r}")
    return tree.rawTree


Z = SMBTree(brouwer.Z)


def suc(tree: SMBTree) -> SMBTree:
    return SMBTree(brouwer.Suc(_raw(tree)))


def Lim(code: Code, family: Callable[[Any], SMBTree]) -> SMBTree:
    """The raw limit has one more member, `Z`, so that it is never empty. `indMax∞` makes it idempotent."""
    if not callable(family):
        raise SortError(f"a limit takes a function from indices to SMB-trees, not {family!r}")

    def member(index: Just | None) -> brouwer.Tree:
        return brouwer.Z if index is None else _raw(family(index.value))

    wrapped = Maybe(code)
    raw = brouwer.Lim(wrapped, member) if is_finite(wrapped) else brouwer.lazy_limit(wrapped, member, inhabited=True)
    return SMBTree(brouwer.indMaxInf(raw))


def plus_omega(tree: SMBTree) -> SMBTree:
    """The limit of `tree + n` over ℕ. Its height is known if that of `tree` is."""
    return SMBTree(brouwer.indMaxInf(brouwer.plus_omega(_raw(tree))))


omega = plus_omega(Z)


def max(first: SMBTree, second: SMBTree) -> SMBTree:
    return SMBTree(brouwer.indMax(_raw(first), _raw(second)))


def le(lower: SMBTree, upper: SMBTree, effort: int = order.EFFORT) -> bool | None:
    return order.le(_raw(lower), _raw(upper), effort)


def lt(lower: SMBTree, upper: SMBTree, effort: int = order.EFFORT) -> bool | None:
    return order.lt(_raw(lower), _raw(upper), effort)
