"""The index sets of limits: any finite collection, `NATURALS`, and `Maybe` of either."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sized
from itertools import count
from typing import Any, NamedTuple, TypeAlias

from smbsmt.errors import SortError


class Naturals:
    def __iter__(self) -> Iterator[int]:
        return count()

    def __contains__(self, index: object) -> bool:
        return type(index) is int and index >= 0

    def __repr__(self) -> str:
        return "ℕ"


class Just(NamedTuple):
    value: Any


class Maybe:
    """`None`, and `Just` each index of the code. It is never empty."""

    def __init__(self, code: Code) -> None:
        self.code = as_code(code)

    def __iter__(self) -> Iterator[Just | None]:
        yield None
        yield from map(Just, self.code)

    def __contains__(self, index: object) -> bool:
        return index is None or (isinstance(index, Just) and index.value in self.code)

    def __repr__(self) -> str:
        return f"Maybe {self.code}"


NATURALS = Naturals()
Code: TypeAlias = Collection[Any] | Naturals | Maybe


def as_code(code: Code) -> Code:
    """A collection is copied, so that a later change to it cannot change a tree."""
    if isinstance(code, Naturals | Maybe | range | tuple):
        return code
    if not isinstance(code, Sized):
        raise SortError(f"a limit ranges over a finite collection or NATURALS, not {code!r}")
    return tuple(code)


def is_finite(code: Code) -> bool:
    while isinstance(code, Maybe):
        code = code.code
    return not isinstance(code, Naturals)
