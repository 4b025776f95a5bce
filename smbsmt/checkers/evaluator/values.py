"""What a model gives its variables.

A size is an `int` or an `Ordinal`, a code is a `IndexSet`, an index or a natural is an `int`, and a function
is a `Family`. Inside a scan over the naturals, a `Linear` form stands where an `int` would.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from smbsmt.checkers.evaluator.ordinals import Ordinal, add
from smbsmt.errors import InputError
from smbsmt.terms.syntax import CODE, El, Var

# A model may list further codes under this key, as a tuple. No statement has such a variable, since its
# type mentions another of the same name.
UNIVERSE = Var("ℂ", El(Var("ℂ", CODE)))


class IndexSet(NamedTuple):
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


NATURALS = IndexSet(None)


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
        valid = all(isinstance(part, Ordinal | IndexSet) or (type(part) is int and part >= 0) for part in own)
        value = self.at(own) if valid else None
        if value is None:
            raise InputError(f"{self} has no value at {', '.join(map(str, arguments))}")
        return exported(value)

    def __repr__(self) -> str:
        rules = [*[Rule(key, value) for key, value in self.table.items()], *self.rules]
        rows = [_show_rule(rule, len(rules) == 1) for rule in rules]
        if len(rules) == 1 and all(part is None for part in rules[0].pattern):
            return rows[0]
        return "{" + ", ".join(rows) + "}"


def _show_rule(rule: Rule, alone: bool) -> str:
    count = len(rule.pattern)
    letters = "n" if count == 1 else "ijk" if count <= 3 else [f"n{position}" for position in range(count)]
    names = [str(letters[position] if part is None else part) for position, part in enumerate(rule.pattern)]
    if not (alone or any(rule.slopes) or rule.above or rule.least):
        names = ["_" if part is None else str(part) for part in rule.pattern]
    for position, letter in zip(rule.above, "tuvw", strict=False):
        names[position] = letter
    sizes = " ∨ ".join([names[position] for position in rule.above])
    parts = [f"({sizes})" if len(rule.above) > 1 else sizes] if sizes else []
    growth = [
        name if slope == 1 else f"{slope}·{name}" for name, slope in zip(names, rule.slopes, strict=False) if slope
    ]
    if rule.least:
        growth.append(f"min({', '.join([names[position] for position in rule.least])})")
    if isinstance(rule.base, int) and (parts or growth):
        text = " + ".join([*parts, *growth])
        text += f" + {rule.base}" if rule.base > 0 else f" − {-rule.base}" if rule.base else ""
    else:
        text = " + ".join([*parts, str(rule.base), *growth])
    return f"{names[0] if count == 1 else '(' + ', '.join(names) + ')'} ↦ {text}"


def _matches(pattern: tuple[Any, ...], arguments: tuple[Any, ...]) -> bool:
    return len(pattern) == len(arguments) and all(
        wanted is None or wanted == argument for wanted, argument in zip(pattern, arguments, strict=True)
    )


Value: TypeAlias = int | Ordinal | IndexSet | Family | tuple[IndexSet, ...]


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
