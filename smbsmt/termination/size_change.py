"""The size-change principle of Lee, Jones and Ben-Amram, for a recursion that no one measure settles.

An arc of a call says that a size of the callee's arguments is at most, or below, one of the caller's. If along every
endless sequence of calls some size falls again and again, there is no such sequence.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Callable, Container, Mapping, Sequence
from typing import NamedTuple

from smbsmt.base.walks import groups
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.termination.measures import RecursiveCall


class Arc(NamedTuple):
    before: Expr
    after: Expr
    falls: bool


_Step = tuple[Symbol, Symbol, Sequence[Arc]]  # a caller, a callee, and the arcs of the call


def arcs_of(call: RecursiveCall, sizes: Mapping[Symbol, Sequence[Expr]]) -> list[Arc]:
    return [
        Arc(before, after, call.below(after, 1, ((before, 0),)))
        for before in sizes[call.caller]
        for after in sizes[call.callee]
        if call.below(after, 0, ((before, 0),))
    ]


def always_falls(calls: Sequence[_Step], check_time: Callable[[], None]) -> bool:
    """A size that falls for ever stays, in the end, among sizes that lead to one another. No other arc counts."""
    leads_to: dict[tuple[Symbol, Expr], list[tuple[Symbol, Expr]]] = defaultdict(list)
    for start, end, arcs in calls:
        for arc in arcs:
            leads_to[start, arc.before].append((end, arc.after))
    home = {size: number for number, group in enumerate(groups(leads_to)) for size in group}

    def within(wanted: Container[int]) -> list[_Step]:
        return [
            (start, end, [arc for arc in arcs if home[start, arc.before] == home.get((end, arc.after)) in wanted])
            for start, end, arcs in calls
        ]

    # One such group is often enough, and has far fewer paths than all together.
    numbers = sorted(set(home.values()))
    choices = [*[[number] for number in numbers if len(numbers) > 1], numbers]
    return any(_every_path_falls(within(wanted), check_time) for wanted in choices)


def _every_path_falls(calls: Sequence[_Step], check_time: Callable[[], None]) -> bool:
    """By Ramsey's theorem it is enough that each path back to its start, taken often enough, makes a size fall.

    A path with all the arcs of another between the same functions is no worse than that one, and is not followed.
    """
    # An arc that falls is also listed as one that does not rise, so that "no worse" is inclusion.
    steps = [
        (start, end, frozenset([*arcs, *[arc._replace(falls=False) for arc in arcs]])) for start, end, arcs in calls
    ]
    weakest: dict[tuple[Symbol, Symbol], list[frozenset[Arc]]] = defaultdict(list)
    pending = deque(steps)
    while pending:
        check_time()
        start, end, arcs = pending.popleft()
        if any([known <= arcs for known in weakest[start, end]]):
            continue
        if start is end and not _falls_when_repeated(arcs):
            return False
        weakest[start, end] = [*[known for known in weakest[start, end] if not arcs <= known], arcs]
        pending += [(start, callee, _composed(arcs, more)) for caller, callee, more in steps if caller is end]
    return True


def _falls_when_repeated(arcs: frozenset[Arc]) -> bool:
    """A cycle of arcs has no more of them than there are sizes."""
    repeated = arcs
    for _ in {arc.before for arc in arcs}:
        if any([arc.falls and arc.before is arc.after for arc in repeated]):
            return True
        repeated = _composed(repeated, arcs)
    return False


def _composed(first: frozenset[Arc], second: frozenset[Arc]) -> frozenset[Arc]:
    leaving: dict[Expr, list[Arc]] = defaultdict(list)
    for arc in second:
        leaving[arc.before].append(arc)
    ends = {(one.before, other.after, one.falls or other.falls) for one in first for other in leaving[one.after]}
    return frozenset(map(Arc._make, ends))
