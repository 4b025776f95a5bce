"""Ordinals below ω^ω, as the digits of their Cantor normal form."""

from __future__ import annotations

from itertools import zip_longest
from typing import TypeAlias

from smbsmt.checkers.evaluator.naturals import Linear, Number

MAX_EXPONENT = 100  # of ω, in a size that a user gives


class Ordinal:
    """`digits[0] + ω·digits[1] + ω²·digits[2] + …`, summed from the top. Build it with `ordinal`."""

    __slots__ = ("digits",)

    def __init__(self, digits: tuple[Number, ...]) -> None:
        self.digits = digits

    def __add__(self, count: Number) -> Ordinal:
        return Ordinal((self.digits[0] + count, *self.digits[1:]))

    def _compare(self, other: Size) -> int:
        for own, others in reversed(list(zip_longest(self.digits, digits_of(other), fillvalue=0))):
            if own < others:
                return -1
            if own > others:
                return 1
        return 0

    def __le__(self, other: Size) -> bool:
        return self._compare(other) <= 0

    def __lt__(self, other: Size) -> bool:
        return self._compare(other) < 0

    def __ge__(self, other: Size) -> bool:
        return self._compare(other) >= 0

    def __gt__(self, other: Size) -> bool:
        return self._compare(other) > 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, int | Linear | Ordinal) and self._compare(other) == 0

    def __hash__(self) -> int:
        return hash(self.digits)

    def __repr__(self) -> str:
        parts = []
        for power, digit in reversed(list(enumerate(self.digits))):
            unit = "ω" if power == 1 else f"ω^{power}"
            if digit:
                parts.append(str(digit) if not power else unit if digit == 1 else f"{unit}·{digit}")
        return " + ".join(parts)


Size: TypeAlias = int | Linear | Ordinal


def ordinal(*digits: Number) -> Size:
    """The size with these digits, lowest first: `ordinal(1, 2)` is ω·2 + 1."""
    while len(digits) > 1 and isinstance(digits[-1], int) and digits[-1] == 0:
        digits = digits[:-1]
    return Ordinal(digits) if len(digits) > 1 else digits[0]


def digits_of(size: Size) -> tuple[Number, ...]:
    return size.digits if isinstance(size, Ordinal) else (size,)


def add(first: Size, second: Size) -> Size:
    """The ordinal sum, in which `second` absorbs the digits below its own top one."""
    *lower, top = digits_of(second)
    kept = digits_of(first)[len(lower) :] or (0,)
    return ordinal(*lower, kept[0] + top, *kept[1:])
