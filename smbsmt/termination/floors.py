"""The least that each of the program's own size functions gives."""

from __future__ import annotations

from collections.abc import Mapping
from math import inf

from smbsmt.programs import expr as e
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.program import Program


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
    sizes = [
        one for one in program.offsets if one.role == "size" and one in program.clauses and one not in program.faults
    ]
    floors = dict.fromkeys(sizes, inf)
    while True:
        lower = {
            symbol: min([_least(clause.body, floors) for clause in program.clauses[symbol]], default=inf)
            for symbol in floors
        }
        if lower == floors:
            return {symbol: int(floor) for symbol, floor in floors.items() if 0 < floor < inf}
        floors = lower
