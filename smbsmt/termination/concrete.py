"""Runs a program on small trees, to show that a counterexample about sizes has real arguments behind it.

Data is a tuple of a constructor and its fields, and a function takes one argument at a time. Sizes and indices are
integers. A code is the number of its indices, or None for ℕ. Every answer is exact, or else `Inconclusive`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from random import Random
from typing import Any

from smbsmt.programs import expr as e
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.program import Program
from smbsmt.termination.shared import gives_index

Values = dict[Symbol, Any]
_LARGEST_CODE = 3


class Inconclusive(Exception):
    """This run shows nothing: it is too long, or it meets something that has no value."""


class _Large:
    """Any natural from `_LARGEST_CODE` up. If a run never looks at it, the run is the same for them all."""


def _number(value: Any) -> int:
    if type(value) is not int:
        raise Inconclusive
    return value


class Table:
    """A function of indices, which keeps its last value from there on. Of anything else it is constant."""

    def __init__(self, entries: Sequence[Any]) -> None:
        self.entries = entries

    def __call__(self, index: Any) -> Any:
        return self.entries[min(index, len(self.entries) - 1) if type(index) is int else -1]


class World:
    """A meaning for the postulates, chosen at random as a run needs it."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.random = Random(0)
        self.fields = {one: _fields(one) for constructors in program.constructors.values() for one in constructors}
        self.children = {
            constructor: [field for field in fields if e.result_of(field.type).kind == "call"]
            for constructor, fields in self.fields.items()
        }
        self.renew(1, 1)

    def renew(self, indices: int, height: int) -> None:
        """Every postulated code now has so many `indices`. A run may be as long as trees of this `height` need."""
        self.indices = indices
        self.meanings: dict[Symbol, int | tuple[Any]] = {}  # the argument that each returns, or its one value
        self.steps = self.depth = 0
        self.most_steps, self.deepest = 500 * (height + 1), 40 + 10 * height

    def spend(self) -> None:
        self.steps += 1
        if self.steps > self.most_steps or self.depth > self.deepest:
            raise Inconclusive

    def pick(self, of_type: Expr, values: Values, height: int) -> Any:
        """A random value of the type. Data is about `height` levels high at most."""
        self.spend()
        if of_type.kind == "Π":
            domain, body = of_type.head.type, of_type.parts[0]
            if domain.kind != "El":
                return Table([self.pick(body, values, height)])
            count = self.value(domain.parts[0], values)
            indices = [0, 1, _Large()][self.random.choice([0, 0, 2]) :] if count is None else range(count)
            return Table([self.pick(body, values | {of_type.head: index}, height) for index in indices] or [None])
        if of_type.kind == "El":
            count = self.value(of_type.parts[0], values)
            if count == 0:
                raise Inconclusive
            return self.random.randrange(height + 1 if count is None else count)
        if of_type.kind != "call":
            return self.indices if of_type.kind == "ℂ" else self.random.randrange(height + 1)
        if of_type.head in self.program.constructors:
            return self.pick_data(of_type.head, height)
        return self.meanings.setdefault(of_type.head, (of_type.head,))  # a postulated type now has an element

    def pick_data(self, data: Symbol, height: int) -> Any:
        constructors = self.program.constructors[data]
        preferred = [one for one in constructors if bool(self.children[one]) == (height > 0)]
        if height > 0 and self.random.random() * (height + 2) < 0.7:
            preferred = constructors
        if not constructors or height < -len(self.program.constructors):
            raise Inconclusive
        constructor = self.random.choice(preferred or constructors)
        fields, values = self.fields[constructor], dict[Symbol, Any]()
        tallest = self.random.choice(self.children[constructor]) if self.children[constructor] else None
        self.depth += 1
        for field in fields:
            own = height - 1 if field is tallest else min(height - 1, self.random.randrange(2))
            values[field] = self.pick(field.type, values, own if tallest is field else max(own, 0))
        self.depth -= 1
        return (constructor, *values.values())

    def has_type(self, value: Any, of_type: Expr, values: Values) -> bool:
        """Whether each index and each table in a value fits its code, which may depend on other values."""
        if of_type.kind == "Π" and of_type.head.type.kind == "El":
            count = self.value(of_type.head.type.parts[0], values)
            indices = [0, 1, _Large()] if count is None else range(count)
            return all([self.has_type(value(one), of_type.parts[0], values | {of_type.head: one}) for one in indices])
        if of_type.kind == "Π" or value is None:
            return value is not None and self.has_type(value(None), of_type.parts[0], values)
        if of_type.kind == "El":
            count = self.value(of_type.parts[0], values)
            return count is None or value < count
        if of_type.kind == "ℂ":
            return bool(value == self.indices)
        fields = dict(zip(self.fields.get(value[0], []), value[1:], strict=True)) if type(value) is tuple else {}
        return all([self.has_type(own, field.type, fields) for field, own in fields.items()])

    def value(self, expr: Expr, values: Values) -> Any:
        self.spend()
        kind = expr.kind
        if kind == "λ":
            return lambda argument: self.value(expr.parts[0], values | {expr.head: argument})
        if kind == "domain":
            raise Inconclusive
        self.depth += 1
        if kind == "Lim":
            count = self.value(expr.head.type.parts[0], values)
            indices = [*range(_LARGEST_CODE), _Large()] if count is None else range(count)
            found = max([_number(self.value(expr.parts[0], values | {expr.head: one})) for one in indices], default=0)
        else:
            parts = [self.value(part, values) for part in expr.parts]
            found = self.call(expr.head, parts, values) if kind == "call" else _operate(expr, parts)
        self.depth -= 1
        return found

    def call(self, symbol: Symbol, arguments: list[Any], values: Values) -> Any:
        if symbol in self.program.faults:
            raise Inconclusive
        if symbol.role == "constructor":
            return (symbol, *arguments)
        if symbol.role == "postulate":
            return self.postulate(symbol, arguments)
        if symbol.role == "local":
            if symbol not in values:
                raise Inconclusive
            found = values[symbol]
            for argument in arguments:
                found = found(argument)
            return found
        for clause in self.program.clauses.get(symbol, []):
            if (bound := matched(clause.patterns, arguments)) is not None:
                return self.value(clause.body, bound)
        raise Inconclusive

    def postulate(self, symbol: Symbol, arguments: list[Any]) -> Any:
        if symbol not in self.meanings:
            parameters, result = e.telescope(symbol.type)
            alike = [place for place, one in enumerate(parameters) if e.key(one.type) == e.key(result)]
            if result.kind == "El":
                self.meanings[symbol] = (0,)
            elif alike and result.kind != "ℂ" and self.random.random() < 0.5:
                self.meanings[symbol] = self.random.choice(alike)
            else:
                self.meanings[symbol] = (self.pick(result, {}, self.random.randrange(4)),)
        meaning = self.meanings[symbol]
        return arguments[meaning] if isinstance(meaning, int) else meaning[0]


def _fields(constructor: Symbol) -> list[Symbol]:
    fields, of_type = [], constructor.type
    while of_type.kind == "Π":
        fields.append(of_type.head)
        of_type = of_type.parts[0]
    return fields


_OPERATIONS: dict[str, Callable[..., Any]] = {
    "max": max,
    "+": lambda size, count: size + count,
    "≤": lambda left, right: left <= right,
    "<": lambda left, right: left < right,
    "≈": lambda left, right: left == right,
}


def _operate(expr: Expr, parts: list[Any]) -> Any:
    if not parts:
        return None if expr.kind == "Cℕ" else 0
    if expr.kind == "if0":
        return parts[1] if parts[0] == 0 else parts[2]
    if expr.kind in ("×", "→"):
        return all(parts) if expr.kind == "×" else parts[-1] or not all(parts[:-1])
    numbers = [_number(part) for part in parts]
    return numbers[0] + expr.head if expr.kind == "suc" else _OPERATIONS[expr.kind](*numbers)


def matched(patterns: Sequence[Expr], arguments: Sequence[Any]) -> Values | None:
    values: Values = {}
    pairs = list(zip(patterns, arguments, strict=True))
    while pairs:
        pattern, value = pairs.pop()
        if pattern.calls("local"):
            values[pattern.head] = value
        elif pattern.kind == "call" and pattern.head is value[0]:
            pairs += zip(pattern.parts, value[1:], strict=True)
        elif pattern.kind == "suc" and _number(value) >= pattern.head:
            pairs.append((pattern.parts[0], value - pattern.head))
        elif pattern.kind != "zero" or _number(value):
            return None
    return values


def code_sizes(program: Program) -> list[int]:
    """The sizes of codes for which every postulate can have a meaning. None, if one returns what does not exist."""
    postulates = [e.telescope(symbol.type) for symbol in program.offsets if symbol.role == "postulate"]
    for _, result in postulates:
        if result.calls("data") and not _inhabited(program, result):
            return []
    # An index can come out of an empty code only if one had to go in.
    empty = all(
        result.kind != "El"
        or e.is_natural(result)
        or any(one.type.kind == "El" and one.type.parts[0].calls("postulate") for one in parameters)
        for parameters, result in postulates
    )
    # The program has the types only of the shared postulates that it uses. A claim may inhabit a code, too.
    unused = [variable for symbol, variable in program.shared.items() if symbol.type is e.SET]
    empty = empty and not any(map(gives_index, unused)) and not program.shared_facts and not program.axioms
    returns_data = any(result.calls("data") for _, result in postulates)
    return [1, 2, 0, 1, _LARGEST_CODE] if empty and not returns_data else [1, 2, 1, _LARGEST_CODE]


def _inhabited(program: Program, data: Expr) -> bool:
    world = World(program)
    for _ in range(20):
        world.renew(1, 1)
        with suppress(Inconclusive):
            world.pick(data, {}, 1)
            return True
    return False


def smaller(program: Program, value: Any) -> Iterator[Any]:
    """Simpler values of the same shape, the simplest first."""
    if type(value) is int:
        yield from [less for less in dict.fromkeys([0, value // 2, value - 1]) if 0 <= less < value]
    elif isinstance(value, Table):
        yield from [Table([entry]) for entry in value.entries if len(value.entries) > 1]
        for place, entry in enumerate(value.entries):
            for less in smaller(program, entry):
                yield Table([*value.entries[:place], less, *value.entries[place + 1 :]])
    elif type(value) is tuple and len(value) > 1:
        own = program.constructors[e.result_of(value[0].type).head]
        yield from [(constructor,) for constructor in own if constructor.type.kind != "Π"]
        inside = [one for field in value[1:] for one in (field.entries if isinstance(field, Table) else [field])]
        yield from [one for one in inside if type(one) is tuple and one[0] in own]
        for place in range(1, len(value)):
            for less in smaller(program, value[place]):
                yield (*value[:place], less, *value[place + 1 :])


def show_value(value: Any, *, argument: bool = False) -> str:
    if isinstance(value, Table):
        entries = [show_value(entry) for entry in value.entries if entry is not None]
        if len(set(entries)) == 1:
            text = f"λ _ → {entries[0]}"
        else:
            text = "λ { " + " ; ".join([f"{index} → {entry}" for index, entry in enumerate(entries)]) + " }"
            text = (
                text.replace(f"; {len(entries) - 1} → {entries[-1]} }}", f"; _ → {entries[-1]} }}")
                if entries
                else "λ ()"
            )
    elif isinstance(value, tuple):
        if len(value) == 1:
            return str(value[0].name if value[0].role == "constructor" else f"(some {value[0].name})")
        text = " ".join([value[0].name, *[show_value(field, argument=True) for field in value[1:]]])
    else:
        return str(value)
    return f"({text})" if argument else text
