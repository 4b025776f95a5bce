"""Tells which calls a clause is sure to make. Arguments are lazy, and only a call that is made can refute a measure."""

from __future__ import annotations

from collections.abc import Iterator
from enum import IntEnum

from smbsmt.programs import expr as e
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.patterns import opened
from smbsmt.programs.program import Program
from smbsmt.termination.knowledge import Knowledge

_STRICT = ("suc", "max", "+", "El")


class _Demand(IntEnum):
    """How much of a value is sure to be evaluated."""

    NOTHING = 0
    HEAD = 1  # its first constructor
    DATA = 2  # all but what is under a λ
    ALL = 3


def perhaps_not_made(knowledge: Knowledge) -> set[int]:
    """The places of calls that a run of their branch may never evaluate, or not on every argument of their λ."""
    program, group = knowledge.program, knowledge.group
    clauses = [clause for one in group if one not in program.inlined for clause in program.clauses[one]]
    given = {variable for clause in clauses for variable in clause.variables}
    failed: set[object] = set()

    def of_part(expr: Expr, place: int, demand: _Demand) -> _Demand:
        if demand and expr.kind == "call" and expr.head in given:  # it may be any function, so one that needs it
            return _Demand.DATA
        if demand < _Demand.DATA:
            return _Demand.NOTHING
        if expr.kind in _STRICT or expr.calls("constructor") or expr.calls("postulate"):
            return demand
        if expr.kind == "call" and knowledge.ends(expr.head):
            for wanted in (_Demand.DATA, _Demand.HEAD):
                if _is_needed(program, expr.head, place, wanted is _Demand.HEAD, set(), failed):
                    return wanted
        if expr.kind == "if0" and place == 0:
            return _Demand.HEAD
        return demand if expr.kind in e.BINDERS and demand is _Demand.ALL else _Demand.NOTHING

    def unsure(expr: Expr, demand: _Demand) -> Iterator[int]:
        if expr.kind == "Lim":
            yield from unsure(expr.head.type, _Demand.NOTHING)
        elif expr.kind == "call" and expr.head in group:
            if expr.head in program.inlined:
                for clause in program.clauses[expr.head]:
                    yield from unsure(clause.body, demand)
            elif not demand:
                yield expr.at
        for place, part in enumerate(expr.parts):
            if e.calls_in(part, group):
                yield from unsure(part, of_part(expr, place, demand))

    roots = [(one.body, _Demand.ALL) for one in clauses]
    roots += [(call, _Demand.NOTHING) for one in clauses for call in one.unused]
    return {at for root in roots for at in unsure(*root)}


def _is_needed(
    program: Program, function: Symbol, place: int, shallow: bool, seen: set[object], failed: set[object]
) -> bool:
    """Whether every clause needs all of an argument, or if `shallow` its head. Those that were `seen` are taken to.

    One that `failed` even so is not tried again, which would take exponential time in a large group.
    """

    def needs(expr: Expr, variable: Symbol) -> bool:
        if expr.calls("local") or variable not in expr.free:
            return expr.head is variable
        own = [at for at, part in enumerate(expr.parts) if needs(part, variable)]
        if expr.kind == "if0":
            return {1, 2} <= set(own) or (shallow and expr.parts[0].head is variable)
        if expr.kind == "call" and expr.head in program.clauses:
            return any(
                _is_needed(program, expr.head, at, shallow and not expr.parts[at].parts, seen, failed) for at in own
            )
        return bool(own) and (expr.kind in _STRICT or expr.calls("constructor") or expr.calls("postulate"))

    # Whichever clause is taken, matching starts at the first constructor of the first.
    first = [at for clause in program.clauses[function][:1] for at, one in enumerate(clause.patterns) if opened(one)]
    if (function, place, shallow) in seen or (shallow and first[:1] == [place]):
        return True
    if (function, place, shallow) in failed:
        return False
    before = set(seen)
    seen.add((function, place, shallow))
    for clause in program.clauses[function]:
        pattern = clause.patterns[place]
        variables = [part.head for part in e.subexpressions(pattern) if part.calls("local")]
        if not (shallow and opened(pattern)) and not all(needs(clause.body, one) for one in variables):
            seen &= before
            failed.add((function, place, shallow))
            return False
    return True
