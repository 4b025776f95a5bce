"""Sizes that the program does not state: the height of any data, and the least that a size function gives."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from math import inf

from smbsmt.programs import expr as e
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.patterns import shapes
from smbsmt.programs.program import FunctionClause, Program
from smbsmt.terms.node import fresh_name


def sizes_of(value: Expr, size_functions: Callable[[Symbol], list[Symbol]]) -> list[Expr]:
    """The ways to give a value a size. That of a family is the limit of its members'."""
    indices, result = e.telescope(e.type_of(value))
    if any(index.type.kind != "El" for index in indices):
        return []
    for count, index in enumerate(indices, 1):
        index.name = f"k{count}"
    member = e.apply(value, [e.call(index) for index in indices])
    if result.calls("data"):
        found = [e.call(function, member) for function in size_functions(result.head)]
    else:
        found = [member] if result is e.SIZE else [e.from_natural(member)] if e.is_natural(result) else []
    for index in reversed(indices):
        found = [Expr("Lim", index, [size]) for size in found]
    return found


def add_heights(program: Program) -> dict[Symbol, Symbol]:
    """For each data type a size function: a constructor is one above the largest piece of data in its fields."""
    name = fresh_name("height", {symbol.name for symbol in program.offsets})
    heights = {
        data: Symbol(name, Expr("Π", Symbol("_", e.call(data)), [e.SIZE]), "size") for data in program.constructors
    }
    for data, height in heights.items():
        program.clauses[height] = []
        for fields, shape in shapes(program, e.call(data)):
            below = [
                size
                for field in fields
                if e.result_of(field.type).head in heights
                for size in sizes_of(e.call(field), lambda data: [heights[data]])
            ]
            program.clauses[height].append(
                FunctionClause(tuple(fields), (shape,), e.suc(e.join(below)) if below else e.Z, -1)
            )
    return heights


def _least(size: Expr, floors: Mapping[Symbol, float]) -> float:
    parts = [_least(part, floors) for part in size.parts] if size.kind in ("suc", "max", "+", "if0") else []
    if size.kind == "suc":
        return parts[0] + int(size.head)
    if size.kind == "Lim":
        return _least(size.parts[0], floors) if e.is_natural(size.head.type) else 0
    if size.kind == "call":
        return floors.get(size.head, 0)
    return min(parts[1:]) if size.kind == "if0" else max(parts, default=0)


def least_sizes(program: Program) -> dict[Symbol, int]:
    """A lower bound for each size function. Every clause keeps it if its calls do, so it holds by induction."""
    floors = {symbol: inf for symbol in program.clauses if symbol.role == "size" and symbol not in program.faults}
    while True:
        lower = {
            symbol: min([_least(clause.body, floors) for clause in program.clauses[symbol]], default=inf)
            for symbol in floors
        }
        if lower == floors:
            return {symbol: int(floor) for symbol, floor in floors.items() if 0 < floor < inf}
        floors = lower
