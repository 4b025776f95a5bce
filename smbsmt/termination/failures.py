"""Says why no measure was found: which calls are at fault, and what the likeliest candidates would need of them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.program import Measure
from smbsmt.termination.measures import MeasureSearch, RecursiveCall, written

_MOST_SUSPECTS = 12
_MOST_CANDIDATES = 3  # for a function on its own; one of several gets its best alone
_MOST_CALLS = 4  # for a candidate


class Hindrance(NamedTuple):
    """A call that a candidate for its caller may not make fall, with the claim that was wanted."""

    candidate: Expr
    call: RecursiveCall
    grows: bool
    wanted: Expr


def culprits(
    stuck: Sequence[RecursiveCall],
    sizes: Mapping[Symbol, Sequence[Expr]],
    given: Mapping[Symbol, Measure],
    check_time: Callable[[], None],
) -> list[RecursiveCall]:
    """The calls without any one of which the rest would have a measure; or all, if there is no such call."""
    found = []
    for call in stuck if len(stuck) <= _MOST_SUSPECTS else ():
        others = [other for other in stuck if other is not call]
        found += [call] * bool(MeasureSearch(others, sizes, 0, given, check_time).run())
    return sorted(found or stuck, key=lambda call: call.at)


def hindrances(
    stuck: Sequence[RecursiveCall], blamed: Sequence[RecursiveCall], sizes: Mapping[Symbol, Sequence[Expr]]
) -> list[Hindrance]:
    """Those of the candidates that do best by the calls that are not `blamed`."""
    found = []
    callers = dict.fromkeys([call.caller for call in blamed])
    for function in callers:
        count = len(sizes[function])
        subsets = [*combinations(range(count), 1), *combinations(range(count), 2), *[tuple(range(count))] * (count > 2)]
        calls = sorted([call for call in stuck if call.caller is function], key=lambda call: call not in blamed)
        each = [[one for call in calls if (one := _hindrance(call, places, sizes))] for places in subsets or [()]]
        best = sorted(filter(None, each), key=lambda own: (sum([one.call not in blamed for one in own]), len(own)))
        best = best[: _MOST_CANDIDATES if len(callers) == 1 else 1]
        found += [one for own in each if own in best for one in sorted(own[:_MOST_CALLS], key=lambda one: one.call.at)]
    return found


def _hindrance(call: RecursiveCall, places: Sequence[int], sizes: Mapping[Symbol, Sequence[Expr]]) -> Hindrance | None:
    """Another function is measured by its arguments in the same places, or else by all that it has."""
    theirs = tuple([(size, 0) for size in sizes[call.callee]])
    choice = {call.callee: tuple([theirs[place] for place in places if place < len(theirs)]) or theirs}
    own = choice[call.caller] = tuple([(sizes[call.caller][place], 0) for place in places])
    if call.fits(choice, strictly=True):
        return None
    wanted = call.claim(call.estimate.branch, "<", written(choice[call.callee]), written(own))
    return Hindrance(written(own), call, not call.fits(choice, strictly=False), wanted)
