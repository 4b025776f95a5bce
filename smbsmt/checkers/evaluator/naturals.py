"""Runs a computation on all naturals at once, exactly.

The computation is given a `Linear` form that stands for every point of an arithmetic progression. Forms
add and compare like integers. A comparison answers only if the answer is the same at every point; if not,
it raises `_Cut`, and `scan` runs the computation again on each part. So a run that finishes has taken the
path that it would take at each point. Sweeps nest: the ends of an inner part are forms in the outer
parameters, and comparing those may cut an outer part.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

from smbsmt.errors import UndecidedError

_MAX_STRIDE = 1_000
_Found = TypeVar("_Found")


class Parameter:
    """Ranges from 0 to `last`, or over all naturals. `last` mentions only parameters of lower `depth`."""

    __slots__ = ("depth", "last")

    def __init__(self, depth: int, last: Number | None) -> None:
        self.depth = depth
        self.last = last


class Linear:
    """`rest + slope · parameter`, where the slope is not 0 and `rest` mentions only outer parameters."""

    __slots__ = ("parameter", "rest", "slope")

    def __init__(self, rest: Number, slope: int, parameter: Parameter) -> None:
        self.rest = rest
        self.slope = slope
        self.parameter = parameter

    def __add__(self, other: Number) -> Number:
        if isinstance(other, Linear):
            if other.parameter is self.parameter:
                rest, slope = self.rest + other.rest, self.slope + other.slope
                return Linear(rest, slope, self.parameter) if slope else rest
            if other.parameter.depth > self.parameter.depth:
                return other + self
        return Linear(self.rest + other, self.slope, self.parameter)

    __radd__ = __add__

    def __mul__(self, factor: int) -> Number:
        return Linear(self.rest * factor, self.slope * factor, self.parameter) if factor else 0

    def __sub__(self, other: Number) -> Number:
        return self + other * -1

    def __rsub__(self, other: int) -> Number:
        return self * -1 + other

    def __floordiv__(self, divisor: int) -> Number:
        if self.slope % divisor:
            raise _Stride(self.parameter, divisor)
        return Linear(self.rest // divisor, self.slope // divisor, self.parameter)

    def __ge__(self, other: Any) -> bool:
        return _not_negative(self - other) if isinstance(other, int | Linear) else NotImplemented

    def __le__(self, other: Any) -> bool:
        return _not_negative(other - self) if isinstance(other, int | Linear) else NotImplemented

    def __gt__(self, other: Any) -> bool:
        return not self <= other

    def __lt__(self, other: Any) -> bool:
        return not self >= other

    def __eq__(self, other: Any) -> bool:
        return self <= other and self >= other  # type: ignore[no-any-return]

    def __bool__(self) -> bool:
        return self != 0


Number: TypeAlias = int | Linear


class _Cut(Exception):
    """The answer changes when `parameter` reaches `at`, which is inside its range and not its start."""

    def __init__(self, parameter: Parameter, at: Number) -> None:
        self.parameter = parameter
        self.at = at


class _Stride(Exception):
    """The answer depends on the remainder of `parameter` by `modulus`."""

    def __init__(self, parameter: Parameter, modulus: int) -> None:
        if modulus > _MAX_STRIDE:
            raise UndecidedError(f"this depends on the remainder of a natural by {modulus:,}")
        self.parameter = parameter
        self.modulus = modulus


def _not_negative(form: Number) -> bool:
    if isinstance(form, int):
        return form >= 0
    if form.slope < 0:
        return not _not_negative(-1 - form)
    if _not_negative(form.rest):
        return True
    last = form.parameter.last
    if last is not None and not _not_negative(form.rest + last * form.slope):
        return False
    raise _Cut(form.parameter, (form.slope - 1 - form.rest) // form.slope)


def slope_in(number: Number, parameter: Parameter) -> tuple[Number, int]:
    """`number` where the innermost `parameter` is 0, and how much it gains with each step."""
    if isinstance(number, Linear) and number.parameter is parameter:
        return number.rest, number.slope
    return number, 0


def scan(depth: int, last: int | None, visit: Callable[[Number, Parameter], _Found | None]) -> _Found | None:
    """Visits parts that cover the naturals up to `last`, or all of them, until a visit finds something.

    `depth` exceeds that of every scan in progress. A visit may be abandoned at any comparison.
    """
    parts: list[tuple[Number, int, Number | None]] = [(0, 1, last)]  # start, step, number of steps
    while parts:
        start, step, steps = parts.pop()
        parameter = Parameter(depth, steps)
        single = isinstance(steps, int) and steps == 0
        try:
            found = visit(start if single else Linear(start, step, parameter), parameter)
        except _Cut as cut:
            if cut.parameter is not parameter:
                raise
            parts.append((start + cut.at * step, step, None if steps is None else steps - cut.at))
            parts.append((start, step, cut.at - 1))
        except _Stride as stride:
            if stride.parameter is not parameter:
                raise
            for skip in reversed(range(stride.modulus)):
                if steps is None or steps >= skip:
                    fewer = None if steps is None else (steps - skip) // stride.modulus
                    parts.append((start + skip * step, step * stride.modulus, fewer))
        else:
            if found is not None:
                return found
    return None
