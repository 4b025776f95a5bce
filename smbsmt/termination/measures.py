"""Finds measures for a recursive group. It is search: what it finds is then proved like a measure that was given.

A measure is built one component at a time. Each function gets the maximum of some of its arguments' sizes, each with
an offset, such that no call makes it grow and some call makes it fall. Those calls are settled. If the rest no longer
connect the group, a rank settles those between its parts, and each part goes on by itself.

Maxima that no call makes grow are closed under union, so there is a greatest choice. It is reached by starting from
all sizes at the highest offset, and lowering or dropping each that some call makes too large.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Collection, Mapping, Sequence

from smbsmt.base.walks import groups
from smbsmt.programs import expr as e
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.program import Measure
from smbsmt.termination.branches import Branch
from smbsmt.termination.estimates import Ceiling, Estimate

Maximum = tuple[tuple[Expr, int], ...]  # of sizes over a function's parameters, each with an offset
Choice = dict[Symbol, Maximum]
Parameters = Mapping[Symbol, tuple[Symbol, ...]]
_NOTHING: Maximum = ((e.Z, 0),)


def written(maximum: Maximum) -> Expr:
    return e.join([e.suc(size, offset) for size, offset in maximum])


class RecursiveCall:
    """A call within the group, which is the focus of `estimate`. `prover` is asked when that says no."""

    def __init__(self, caller: Symbol, estimate: Estimate, at: int, parameters: Parameters) -> None:
        self.caller, self.callee = caller, estimate.branch.focus.head
        self.estimate = estimate
        self.at = at
        self.parameters = parameters
        self.prover: Callable[[Estimate, Expr], bool] | None = None
        self.answers: dict[tuple[Expr, int, Maximum], bool] = {}
        self._ceilings: dict[tuple[Estimate, Maximum], Ceiling] = {}

    def claim(self, branch: Branch, sign: str, size: Expr, bound: Expr) -> Expr:
        """Compares a size of the callee's arguments with one of the caller's."""
        (left,) = Measure(self.parameters[self.callee], (size,)).of(branch.focus.parts)
        (right,) = Measure(self.parameters[self.caller], (bound,)).of(branch.arguments)
        return Expr(sign, None, [left, right])

    def holds(self, case: Estimate, size: Expr, gap: int, bound: Maximum) -> bool:
        if (case, bound) not in self._ceilings:
            own = self.parameters[self.caller], case.branch.arguments
            self._ceilings[case, bound] = Ceiling([(case.form_at(one, *own), offset) for one, offset in bound])
        form = case.form_at(size, self.parameters[self.callee], case.branch.focus.parts)
        return case.fits(form, gap, self._ceilings[case, bound])

    def below(self, size: Expr, gap: int, bound: Maximum) -> bool:
        """Whether `size + gap ≤ bound`."""

        def test(case: Estimate) -> bool:
            if self.holds(case, size, gap, bound):
                return True
            return bool(
                self.prover and self.prover(case, self.claim(case.branch, "≤", e.suc(size, gap), written(bound)))
            )

        if (size, gap, bound) not in self.answers:
            self.answers[size, gap, bound] = self.estimate.cover(test) is not None
        return self.answers[size, gap, bound]

    def fits(self, choice: Choice, *, strictly: bool) -> bool:
        own = choice[self.callee] or _NOTHING
        return all(self.below(size, offset + strictly, choice[self.caller]) for size, offset in own)


class MeasureSearch:
    """`sizes` are those of each function's parameters, the preferred ones first. No offset is above `top`."""

    def __init__(
        self,
        calls: Sequence[RecursiveCall],
        sizes: Mapping[Symbol, Sequence[Expr]],
        top: int,
        given: Mapping[Symbol, Measure],
        check_time: Callable[[], None],
    ) -> None:
        self.calls = calls
        self.start = {one: tuple([(size, top) for size in (*own, *[e.Z] * bool(top))]) for one, own in sizes.items()}
        self.given = given
        self.check_time = check_time
        self.components: dict[Symbol, list[Expr]] = {function: [] for function in sizes}
        self.stuck: list[RecursiveCall] = []

    def run(self) -> dict[Symbol, tuple[Expr, ...]] | None:
        calls = self.follow_given(list(self.calls))
        pending = [] if calls is None else [(list(self.start), calls)]
        while pending:
            functions, calls = pending.pop()
            parts = groups({one: [call.callee for call in calls if call.caller is one] for one in functions})
            if len(parts) > 1:
                pending += self.rank(parts, calls)
            elif calls:
                start = self.greatest({one: self.start[one] for one in functions}, calls, ())
                left = self.extend(self.tightened(start or {}, calls, ()), calls)
                if len(left) < len(calls):
                    pending.append((functions, left))
                else:
                    self.stuck += calls
        for components in self.components.values():
            while len(components) > 1 and components[-1] is e.Z:
                components.pop()
        return None if self.stuck else {one: tuple(parts or [e.Z]) for one, parts in self.components.items()}

    def follow_given(self, calls: list[RecursiveCall]) -> list[RecursiveCall] | None:
        """Fits the other functions to the measures that some have. Returns the calls that this leaves level."""
        for level in range(max([len(measure.components) for measure in self.given.values()], default=0)):
            parts = {one: measure.components[level : level + 1] for one, measure in self.given.items()}
            fixed = {one: tuple([(part, 0) for part in own]) for one, own in parts.items()}
            ranks = [part.head for own in parts.values() for part in own if part.kind == "suc" and not part.free]
            near = sorted({1, *[rank + step for rank in ranks for step in (-1, 0, 1)]} - {0})
            start = {one: (*sizes, *[(e.suc(e.Z, rank), 0) for rank in near]) for one, sizes in self.start.items()}
            choice = self.greatest(start | fixed, calls, (), fixed)
            if choice is None:
                self.stuck = calls
                return None
            calls = self.extend(self.tightened(choice, calls, fixed), calls)
        return calls

    def rank(
        self, parts: Sequence[list[Symbol]], calls: Sequence[RecursiveCall]
    ) -> list[tuple[list[Symbol], list[RecursiveCall]]]:
        ranks: dict[Symbol, int] = {}
        for part in parts:
            below = [ranks[call.callee] + 1 for call in calls if call.caller in part and call.callee not in part]
            ranks |= dict.fromkeys(part, max(below, default=0))
        for function, rank in ranks.items() if any(ranks.values()) else ():
            self.components[function].append(e.suc(e.Z, rank))
        return [(part, [call for call in calls if call.caller in part and call.callee in part]) for part in parts]

    def tightened(self, choice: Choice, calls: Sequence[RecursiveCall], fixed: Collection[Symbol]) -> Choice:
        """Makes as many calls fall as it can, then drops the sizes and offsets that are not needed for that."""
        falling = {call for call in calls if call.fits(choice, strictly=True)}
        for call in calls:
            if call not in falling and (better := self.greatest(choice, calls, {*falling, call}, fixed, [call])):
                choice = better
                falling.add(call)

        def attempt(function: Symbol, size: Expr, offset: int | None) -> Choice | None:
            own = [(one, offset if one is size else old) for one, old in choice[function]]
            lower = choice | {function: tuple([(one, new) for one, new in own if new is not None])}
            return self.greatest(lower, calls, falling, fixed, [call for call in calls if call.caller is function])

        free = [one for one in choice if one not in fixed]
        for function in free:
            for size, _ in reversed(choice[function]):
                if size in dict(choice[function]):
                    choice = attempt(function, size, None) or choice
        if not fixed and (least := min([offset for own in choice.values() for _, offset in own], default=0)):
            lowest = {one: tuple([(size, offset - least) for size, offset in own]) for one, own in choice.items()}
            choice = self.greatest(lowest, calls, falling) or choice
        for function in free:
            for size, _ in choice[function]:
                lower = (attempt(function, size, offset) for offset in range(dict(choice[function]).get(size, 0)))
                choice = next(filter(None, lower), choice)
        return choice

    def extend(self, choice: Choice, calls: Sequence[RecursiveCall]) -> list[RecursiveCall]:
        for function, maximum in choice.items():
            self.components[function].append(written(maximum))
        return [call for call in calls if not call.fits(choice, strictly=True)]

    def greatest(
        self,
        start: Choice,
        calls: Sequence[RecursiveCall],
        falling: Collection[RecursiveCall],
        fixed: Collection[Symbol] = (),
        doubtful: Sequence[RecursiveCall] | None = None,
    ) -> Choice | None:
        """The greatest choice within `start` that no call makes grow and that `falling` make fall, if any."""
        choice = dict(start)
        queue = deque(calls if doubtful is None else doubtful)
        while queue:
            self.check_time()
            call = queue.popleft()
            strictly, bound = call in falling, choice[call.caller]
            kept = []
            for size, offset in choice[call.callee]:
                fitting = (lower for lower in range(offset, -1, -1) if call.below(size, lower + strictly, bound))
                kept += [(size, lower)] if (lower := next(fitting, None)) is not None else []
            if not kept and strictly and not call.below(e.Z, 1, bound):
                return None
            if tuple(kept) != choice[call.callee]:
                if call.callee in fixed:
                    return None
                choice[call.callee] = tuple(kept)
                queue += [other for other in calls if other.caller is call.callee and other not in queue]
        return choice
