"""What a model gives its variables.

A size is an `int` or an `Ordinal`, a code is a `Code`, an index or a natural is an `int`, and a function
is a `Family`. Inside a sweep over the naturals, a `Linear` form stands where an `int` would.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import Any, NamedTuple, TypeAlias

from smbsmt.checkers.evaluator.naturals import Linear, Number
from smbsmt.errors import InputError
from smbsmt.terms.syntax import CODE, El, Var

MAX_EXPONENT = 100  # of ω, in a size that a user gives

# A model may list further codes under this key, as a tuple. No statement has such a variable, since its
# type mentions another of the same name.
UNIVERSE = Var("ℂ", El(Var("ℂ", CODE)))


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


class Code(NamedTuple):
    """The index set {0, …, size − 1}, or ℕ if `size` is None. `copy` tells apart codes of one set."""

    size: int | None
    copy: int = 0

    def __repr__(self) -> str:
        if not self.size:
            text = "ℕ" if self.size is None else "∅"
        elif self.size > 5:
            text = f"{{0, …, {self.size - 1}}}"
        else:
            text = "{" + ", ".join(map(str, range(self.size))) + "}"
        return text + "′" * self.copy


NATURALS = Code(None)


class Rule(NamedTuple):
    """A function's value wherever the arguments match `pattern`, in which None matches anything.

    The value is the largest of the size arguments at the positions `above`, plus `base`, plus each index
    argument times its entry in `slopes`, plus the least of the index arguments at the positions `least`.
    """

    pattern: tuple[Any, ...]
    base: Any
    slopes: tuple[int, ...] = ()
    above: tuple[int, ...] = ()
    least: tuple[int, ...] = ()

    def at(self, arguments: Sequence[Any]) -> Any:
        value = self.base
        if self.above:
            value = add(max([arguments[position] for position in self.above]), value)
        for argument, slope in zip(arguments, self.slopes, strict=False):
            if slope:
                value = value + argument * slope
        return value + min([arguments[position] for position in self.least]) if self.least else value


class Family:
    """A function: the entry of `table` for the arguments, or else the first of `rules` that they match."""

    def __init__(self, table: Mapping[tuple[Any, ...], Any], rules: Sequence[Rule] = ()) -> None:
        self.table = dict(table)
        self.rules = tuple(rules)

    def at(self, arguments: tuple[Any, ...]) -> Any:
        """The value, or None if there is none."""
        try:
            value = self.table.get(arguments)
        except TypeError:  # a linear form has no hash, and must be compared with each entry
            value = next((value for key, value in self.table.items() if _matches(key, arguments)), None)
        if value is None:
            for rule in self.rules:
                if _matches(rule.pattern, arguments):
                    return rule.at(arguments)
        return value

    def constants(self) -> Iterator[Any]:
        """Every size, code and index that the definition mentions."""
        for key, value in (*self.table.items(), *[rule[:2] for rule in self.rules]):
            yield from (part for part in (*key, value) if part is not None)

    def __call__(self, *arguments: Any) -> Any:
        own = tuple([imported(argument) for argument in arguments])
        valid = all(isinstance(part, Ordinal | Code) or (type(part) is int and part >= 0) for part in own)
        value = self.at(own) if valid else None
        if value is None:
            raise InputError(f"{self} has no value at {', '.join(map(str, arguments))}")
        return exported(value)

    def __repr__(self) -> str:
        from smbsmt.checkers.evaluator.display import show_family

        return show_family(self)


def _matches(pattern: tuple[Any, ...], arguments: tuple[Any, ...]) -> bool:
    return len(pattern) == len(arguments) and all(
        wanted is None or wanted == argument for wanted, argument in zip(pattern, arguments, strict=True)
    )


Value: TypeAlias = int | Ordinal | Code | Family | tuple[Code, ...]


def exported(value: Any) -> Any:
    """The value as users get it, with a transfinite size as a SymPy ordinal."""
    if isinstance(value, Ordinal):
        from smbsmt.checkers.evaluator.transfinite import to_sympy

        return to_sympy(value)
    return value


def imported(value: Any) -> Any:
    """The inverse of `exported`, which takes any SymPy ordinal and any kind of integer."""
    if any(kind.__module__.startswith("sympy.") for kind in type(value).__mro__):
        from smbsmt.checkers.evaluator.transfinite import from_sympy

        return from_sympy(value)
    return value.__index__() if hasattr(value, "__index__") and not isinstance(value, bool) else value
