"""Finds measures for a recursive group. It is search: what it finds is then proved like a measure that was given.

A measure is built one component at a time. Each function gets the maximum of some of its arguments' sizes, such
that no call makes it grow and some call makes it fall. Those calls are settled. If the rest no longer connect the
group, a rank settles those between its parts, and each part goes on by itself.

Maxima that no call makes grow are closed under union, so there is a greatest choice. It is reached by starting
from all sizes and dropping each that some call makes too large, with no search over subsets.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from smbsmt.base.walks import groups
from smbsmt.programs import expr as e
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.program import Measure
from smbsmt.termination.abstraction import Abstraction
from smbsmt.terms import syntax as s

Choice = dict[Symbol, tuple[Expr, ...]]  # for each function, the sizes whose maximum is taken
_MOST_SHOWN = 4  # sizes of one function, all of whose maxima are listed when the search fails


class Call:
    """A call within the group. `holds` decides quickly, and may miss."""

    def __init__(
        self,
        caller: Symbol,
        patterns: Sequence[Expr],
        call: Expr,
        abstraction: Abstraction,
        holds: Callable[[Abstraction, s.Formula], bool],
    ) -> None:
        self.caller, self.callee = caller, call.head
        self.patterns, self.call = patterns, call
        self.abstraction = abstraction
        self.holds = holds
        self.terms: dict[tuple[Expr, bool], s.Term] = {}
        self.answers: dict[tuple[Expr, tuple[Expr, ...], bool], bool] = {}


class Blocked(NamedTuple):
    """A candidate for one function, with the calls that may make it grow and those that may keep it level."""

    function: Symbol
    candidate: Expr
    growing: list[Expr]
    level: list[Expr]


class MeasureSearch:
    """`sizes` are those of each function's `parameters`, the preferred ones first."""

    def __init__(
        self,
        calls: Sequence[Call],
        parameters: Mapping[Symbol, tuple[Symbol, ...]],
        sizes: Choice,
        given: Mapping[Symbol, Measure],
        check_time: Callable[[], None],
    ) -> None:
        self.calls = calls
        self.parameters = parameters
        self.sizes = sizes
        self.given = given
        self.check_time = check_time
        self.components: dict[Symbol, list[Expr]] = {function: [] for function in sizes}
        self.stuck: list[Call] = []

    def run(self) -> dict[Symbol, Measure] | None:
        calls = self.follow_given(list(self.calls))
        pending = [] if calls is None else [(list(self.sizes), calls)]
        while pending:
            functions, calls = pending.pop()
            parts = groups({one: [call.callee for call in calls if call.caller is one] for one in functions})
            if len(parts) > 1:
                pending += self.rank(parts, calls)
            elif calls:
                start = self.greatest({one: self.sizes[one] for one in functions}, calls, ())
                left = self.extend(self.tightened(start or {}, calls, ()), calls)
                if len(left) < len(calls):
                    pending.append((functions, left))
                else:
                    self.stuck += calls
        if self.stuck:
            return None
        return {one: Measure(self.parameters[one], tuple(parts)) for one, parts in self.components.items()}

    def follow_given(self, calls: list[Call]) -> list[Call] | None:
        """Fits the other functions to the measures that some have. Returns the calls that this leaves level."""
        for level in range(max([len(measure.components) for measure in self.given.values()], default=0)):
            fixed = {one: measure.components[level : level + 1] for one, measure in self.given.items()}
            ranks = [part.head for parts in fixed.values() for part in parts if part.kind == "suc" and not part.free]
            near = sorted({1, *[rank + step for rank in ranks for step in (-1, 0, 1)]} - {0})
            start = {one: (*sizes, *[e.suc(e.Z, rank) for rank in near]) for one, sizes in self.sizes.items()}
            choice = self.greatest(start | fixed, calls, (), fixed)
            if choice is None:
                self.stuck = calls
                return None
            calls = self.extend(self.tightened(choice, calls, fixed), calls)
        return calls

    def rank(self, parts: Sequence[list[Symbol]], calls: Sequence[Call]) -> list[tuple[list[Symbol], list[Call]]]:
        ranks: dict[Symbol, int] = {}
        for part in parts:
            below = [ranks[call.callee] + 1 for call in calls if call.caller in part and call.callee not in part]
            ranks |= dict.fromkeys(part, max(below, default=0))
        for function, rank in ranks.items() if any(ranks.values()) else ():
            self.components[function].append(e.suc(e.Z, rank))
        return [(part, [call for call in calls if call.caller in part and call.callee in part]) for part in parts]

    def tightened(self, choice: Choice, calls: Sequence[Call], fixed: Collection[Symbol]) -> Choice:
        """Makes as many calls fall as it can, then drops the sizes that are not needed for that."""
        falling = {call for call in calls if self.fits(call, choice, strictly=True)}
        for call in calls:
            if call not in falling and (better := self.greatest(choice, calls, {*falling, call}, fixed, [call])):
                choice = better
                falling.add(call)
        for function in [one for one in choice if one not in fixed]:
            own = [call for call in calls if call.caller is function]
            for size in reversed(choice[function]):
                fewer = choice | {function: tuple([other for other in choice[function] if other is not size])}
                if size in choice[function]:
                    choice = self.greatest(fewer, calls, falling, fixed, own) or choice
        return choice

    def extend(self, choice: Choice, calls: Sequence[Call]) -> list[Call]:
        for function, sizes in choice.items():
            self.components[function].append(e.join(sizes))
        return [call for call in calls if not self.fits(call, choice, strictly=True)]

    def greatest(
        self,
        start: Choice,
        calls: Sequence[Call],
        falling: Collection[Call],
        fixed: Collection[Symbol] = (),
        doubtful: Sequence[Call] | None = None,
    ) -> Choice | None:
        """The greatest choice within `start` that no call makes grow and that `falling` make fall, if any."""
        choice = dict(start)
        queue = deque(calls if doubtful is None else doubtful)
        while queue:
            self.check_time()
            call = queue.popleft()
            strictly, bound = call in falling, choice[call.caller]
            kept = tuple([size for size in choice[call.callee] if self.below(call, size, bound, strictly)])
            if not kept and strictly and not self.below(call, e.Z, bound, strictly):
                return None
            if len(kept) < len(choice[call.callee]):
                if call.callee in fixed:
                    return None
                choice[call.callee] = kept
                queue += [other for other in calls if other.caller is call.callee]
        return choice

    def fits(self, call: Call, choice: Choice, *, strictly: bool) -> bool:
        return all(self.below(call, size, choice[call.caller], strictly) for size in choice[call.callee] or [e.Z])

    def below(self, call: Call, size: Expr, bound: tuple[Expr, ...], strictly: bool) -> bool:
        """Whether a size of the callee's arguments is within the maximum of sizes of the caller's."""
        if (size, bound, strictly) not in call.answers:
            if not strictly and call.answers.get((size, bound, True)):
                return True
            left, right = self.term(call, size, True), s.join([self.term(call, one, False) for one in bound])
            goal = s.Lt(left, right) if strictly else s.Le(left, right)
            call.answers[size, bound, strictly] = call.holds(call.abstraction, goal)
        return call.answers[size, bound, strictly]

    def term(self, call: Call, size: Expr, of_callee: bool) -> s.Term:
        if (size, of_callee) not in call.terms:
            function, arguments = (call.callee, call.call.parts) if of_callee else (call.caller, call.patterns)
            (value,) = Measure(self.parameters[function], (size,)).of(arguments)
            call.terms[size, of_callee] = call.abstraction.term(value)
        return call.terms[size, of_callee]

    def blocked(self) -> list[Blocked]:
        """After a search that failed: why each candidate does not settle the calls that were left."""
        found = []
        for function, sizes in self.sizes.items():
            own = [call for call in self.stuck if call.caller is function]
            counts = range(1, len(sizes) + 1) if len(sizes) <= _MOST_SHOWN else (1, len(sizes))
            candidates = [places for count in counts for places in combinations(range(len(sizes)), count)]
            for places in (candidates or [()]) if own else ():
                self.check_time()
                row = Blocked(function, e.join([sizes[place] for place in places]), [], [])
                for call in own:
                    # The callee is measured by its arguments in the same places, or else by all that it has.
                    theirs = self.sizes[call.callee]
                    choice = {call.callee: tuple([theirs[place] for place in places if place < len(theirs)]) or theirs}
                    choice[function] = tuple([sizes[place] for place in places])
                    if not self.fits(call, choice, strictly=True):
                        (row.level if self.fits(call, choice, strictly=False) else row.growing).append(call.call)
                if row.growing or row.level:
                    found.append(row)
        return found
