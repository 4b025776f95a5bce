"""The size-change principle of Lee, Jones and Ben-Amram, for a recursion that no one measure settles.

An arc of a call says that a size of the callee's arguments is at most, or below, one of the caller's. If along every
endless sequence of calls some size falls again and again, there is no such sequence.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from smbsmt.programs.expr import Expr, Symbol
from smbsmt.termination.measures import RecursiveCall


class Arc(NamedTuple):
    before: Expr
    after: Expr
    falls: bool


_Path = tuple[Symbol, Symbol, frozenset[Arc]]


def arcs_of(call: RecursiveCall, sizes: Mapping[Symbol, Sequence[Expr]]) -> list[Arc]:
    return [
        Arc(before, after, call.below(after, 1, ((before, 0),)))
        for before in sizes[call.caller]
        for after in sizes[call.callee]
        if call.below(after, 0, ((before, 0),))
    ]


def always_falls(calls: Sequence[tuple[Symbol, Symbol, Sequence[Arc]]], check_time: Callable[[], None]) -> bool:
    """By Ramsey's theorem it is enough to look at each path that returns to its start and equals its own square."""
    steps = {(caller, callee, frozenset(arcs)) for caller, callee, arcs in calls}
    seen: set[_Path] = set(steps)
    pending = list(steps)
    while pending:
        check_time()
        start, end, arcs = pending.pop()
        has_descent = any([arc.falls and arc.before is arc.after for arc in arcs])
        if start is end and not has_descent and _composed(arcs, arcs) == arcs:
            return False
        longer = {(start, callee, _composed(arcs, more)) for caller, callee, more in steps if caller is end} - seen
        seen |= longer
        pending += longer
    return True


def _composed(first: frozenset[Arc], second: frozenset[Arc]) -> frozenset[Arc]:
    falls: dict[tuple[Expr, Expr], bool] = {}
    for one in first:
        for other in second:
            if one.after is other.before:
                ends = one.before, other.after
                falls[ends] = falls.get(ends, False) or one.falls or other.falls
    return frozenset([Arc(*ends, strict) for ends, strict in falls.items()])
