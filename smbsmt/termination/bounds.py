"""Infers bounds on results, such as `height (filter p xs) ≤ height xs`, when an estimate asks for one.

Every candidate is supposed to hold. One that some clause does not keep, even so, is dropped, until those that are
left support each other. That is an induction on calls, which is sound where the calls are known to end.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations

from smbsmt.programs import expr as e
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.program import Ensures, Program
from smbsmt.programs.reduction import Reduction, is_type, signature
from smbsmt.programs.sizes import Size, Sizes
from smbsmt.termination.branches import Branch
from smbsmt.termination.copies import Copier
from smbsmt.termination.estimates import Bound, Ceiling, Estimate, Form, StuckSize
from smbsmt.termination.knowledge import Knowledge, parameters_of

_Key = tuple[Symbol, Size]
_MOST_SIZES = 10  # of one function's parameters
_MOST_AT_ONCE = 150  # pairs of a function and a size
_DEEPEST = 5  # containers, one inside another


class Bounds:
    """The guide of the estimates for one group. With `infers` off it offers only what an `ensures` says."""

    def __init__(self, knowledge: Knowledge, check_time: Callable[[], None]) -> None:
        self.knowledge = knowledge
        self.program: Program = knowledge.program
        self.sizes: Sizes = knowledge.sizes
        self.copier: Copier = knowledge.copier
        self.check_time = check_time
        self.infers = False
        self.chosen: dict[Bound | Size, None] = {}  # what the proofs will rest on
        self._choosing = False
        self._found: dict[_Key, _Candidates] = {}
        self._unsettled: list[_Key] = []
        self._given: dict[Symbol, list[Bound]] = {}
        self._clauses: dict[Symbol, list[Estimate]] = {}
        self._copied: dict[Expr, Expr | None] = {}

    def reduction(self) -> Reduction:
        return self.knowledge.reduction()

    def clauses(self, function: Symbol) -> list[Estimate]:
        if function not in self._clauses:
            clauses = self.program.clauses[function]
            self._clauses[function] = [Estimate(Branch.of(clauses, place), self) for place in range(len(clauses))]
        return self._clauses[function]

    def bounds_on(self, call: Expr, size: Size, enclosed: bool) -> Iterator[tuple[Bound, Expr]]:
        function, knowledge = call.head, self.knowledge
        if not knowledge.ends(function) or not self.program.clauses.get(function):
            return
        yield from [(bound, call) for bound in self._stated(function) if bound.size == size]
        if not self.infers or (function in self.program.inlined and not enclosed) or size.depth > _DEEPEST:
            return
        if len(call.parts) == len(self.program.clauses[function][0].patterns):
            yield from [(bound, call) for bound in self._inferred((function, size))]
        if call not in self._copied:
            self._copied[call] = self.copier.specialised(call)
        if copied := self._copied[call]:
            yield from self.bounds_on(copied, size, enclosed)

    def choose(self, estimate: Estimate, test: Callable[[Estimate], bool]) -> list[Branch]:
        """The cases in which to prove a goal. The plainest bounds that they need join `chosen`."""
        self._choosing = True
        for infers, gently in ((False, True), (True, True), (True, False)):
            self.infers = infers
            if (leaves := estimate.cover(test, gently)) is not None:
                break
        self._choosing = False
        self.chosen |= dict.fromkeys([one for _, used in leaves or () for one in used])
        return [estimate.branch] if leaves is None else [case for case, _ in leaves]

    def forget(self) -> None:
        """Drops what a search that was cut short has only supposed."""
        while self._unsettled:
            del self._found[self._unsettled.pop()]

    def _keeps(self, bound: Bound) -> Callable[[Estimate], bool]:
        def test(clause: Estimate) -> bool:
            arguments = clause.branch.arguments
            forms = [(clause.form_of(size, arguments[position]), offset) for size, position, offset in bound.parts]
            ceiling = Ceiling([([(0, None)], bound.floor), *forms])
            return clause.fits(clause.form_of(bound.size, clause.branch.focus), bound.shift, ceiling)

        return test

    def inferred(self) -> list[Bound]:
        """Those of the chosen bounds that no `ensures` states."""
        return [one for one in self.chosen if isinstance(one, Bound) and one not in self._stated(one.function)]

    def as_ensures(self, bound: Bound) -> Ensures:
        parameters = parameters_of(self.program, bound.function)
        result = Symbol("result", signature(self.program, bound.function)[1])
        parts = [e.suc(size.of(e.call(parameters[position])), offset) for size, position, offset in bound.parts]
        ceiling = e.join([e.suc(e.Z, bound.floor)] * bool(bound.floor) + parts)
        measured = e.suc(bound.size.of(e.call(result)), max(0, bound.shift - 1))
        claim = Expr("<" if bound.shift else "≤", None, [measured, ceiling])
        shown = e.substitute(claim, {result: e.call(bound.function, *map(e.call, parameters))})
        return Ensures(parameters, result, claim, str(self.copier.restored(shown)))

    def _stated(self, function: Symbol) -> list[Bound]:
        """The comparisons in the function's `ensures` that have the shape of a bound."""
        if function not in self._given:
            found = self._given[function] = []
            for ensures in self.program.ensures.get(function, []):
                reader = Estimate(Branch(ensures.parameters, (), ensures.claim), self)
                for left, right, gap in comparisons(ensures.claim):
                    measured = _parts(reader.form(left), [ensures.result])
                    parts = _parts(ceiling := reader.form(right), ensures.parameters)
                    if measured and len(reader.form(left)) == 1 and parts is not None:
                        ((size, _, shift),), floor = measured, max([offset for offset, _ in ceiling])
                        found.append(Bound(function, size, shift + gap, floor, parts))
        return self._given[function]

    def _inferred(self, key: _Key) -> list[Bound]:
        if key not in self._found:
            if len(self._unsettled) >= _MOST_AT_ONCE:
                return []
            self._found[key] = _Candidates(self._candidates(*key))
            self._unsettled.append(key)
            if len(self._unsettled) == 1:
                self._settle()
        if self._choosing:
            return sorted(self._found[key].alive, key=lambda bound: bound not in self.chosen)
        return self._found[key].strongest

    def _settle(self) -> None:
        """Checking a clause may add to `_unsettled`. A candidate that a stronger one implies needs no check."""
        choosing, self._choosing = self._choosing, False
        changed = True
        while changed:
            changed = False
            for key in self._unsettled:
                while failed := [bound for bound in self._found[key].strongest if not self._is_kept(bound)]:
                    self._found[key].drop(failed)
                    changed = True
        self._unsettled, self._choosing = [], choosing

    def _is_kept(self, bound: Bound) -> bool:
        self.check_time()
        return all(clause.cover(self._keeps(bound)) is not None for clause in self.clauses(bound.function))

    def _candidates(self, function: Symbol, size: Size) -> list[Bound]:
        """The result is level with, just below or just above one argument's size, or the maximum of like ones."""
        sizes, base = self.sizes, size.chain[-1]
        parameters, result = signature(self.program, function)
        targets = [] if size.kind == "nesting" else [sizes.of_variables(size, result)]
        targets += [{one.data: one} for one in size.chain if one.data and one.kind != "contents"]
        like = [
            (one, place) for place, it in enumerate(parameters) for at in targets for one in sizes.routes(it.type, at)
        ]
        others = [
            (one, place) for place, it in enumerate(parameters) for one in sizes.candidates(it.type, base.weights)
        ]
        if size.kind == "nesting":
            like = [(size, place) for place, it in enumerate(parameters) if not is_type(self.program, it)]
        like = list(dict.fromkeys(like))[:_MOST_SIZES]
        others = sorted([pair for pair in others if pair not in like], key=lambda pair: pair[0].depth)[:_MOST_SIZES]
        subsets = [(), *[(pair,) for pair in (*like, *others)], *combinations(like, 2)]
        subsets += [*(combinations(like, 3) if len(like) < 6 else ()), *[tuple(like)] * (len(like) > 3)]
        found = []
        for change in (0, -1, base.weights.each):
            for least in range(3):
                for subset in subsets:
                    # All is counted from two below the scale of sizes that are one above what they measure.
                    parts = [(one, place, 2 - one.is_above + change) for one, place in subset]
                    shift, offsets = 2 - size.is_above, [offset for _, _, offset in parts]
                    common = min([shift, *offsets]) if parts else shift
                    floor = least + 1 - common if least + 1 > max(offsets, default=-1) else 0
                    if floor >= 0:
                        lowered = tuple([(one, place, offset - common) for one, place, offset in parts])
                        found.append(Bound(function, size, shift - common, floor, lowered))
        return list(dict.fromkeys(found))


def comparisons(claim: Expr) -> list[tuple[Expr, Expr, int]]:
    """Those that a claim makes with no condition: two sizes, and the least gap between them."""
    if claim.kind == "×":
        return [one for part in claim.parts for one in comparisons(part)]
    if claim.kind == "≈":
        return [(claim.parts[0], claim.parts[1], 0), (claim.parts[1], claim.parts[0], 0)]
    return [(claim.parts[0], claim.parts[1], int(claim.kind == "<"))] if claim.kind in ("≤", "<") else []


def _parts(form: Form, variables: Sequence[Symbol]) -> tuple[tuple[Size, int, int], ...] | None:
    """As a `Bound` has them, if the form has nothing but constants and sizes of these variables."""
    found = []
    for offset, part in form:
        if isinstance(part, StuckSize) and part.size and part.value.head in variables and not part.value.parts:
            found.append((part.size, variables.index(part.value.head), offset))
        elif part is not None:
            return None
    return tuple(found)


class _Candidates:
    """Those for one function and size that are still `alive`, the plainest first, and the `strongest` of them."""

    def __init__(self, bounds: list[Bound]) -> None:
        self.alive = bounds
        self._bits: dict[object, int] = {}
        self._ranked = sorted([(self._room(bound), bound) for bound in bounds], key=lambda pair: pair[0].bit_count())
        self.drop(())

    def drop(self, failed: Sequence[Bound]) -> None:
        gone = set(map(id, failed))
        self.alive = [bound for bound in self.alive if id(bound) not in gone]
        self._ranked = [pair for pair in self._ranked if id(pair[1]) not in gone]
        least: dict[int, Bound] = {}
        for room, bound in self._ranked:
            if all([other & ~room for other in least]):
                least[room] = bound
        self.strongest = list(least.values())

    def _room(self, bound: Bound) -> int:
        """A bit for each thing that the result may be as large as. A bound implies those that have all its bits."""
        floor = max([bound.floor, *[offset for _, _, offset in bound.parts]])
        room = 0
        for size, place, offset in (*bound.parts, (None, None, floor)):
            for level in range(-2, offset - bound.shift + 1):
                room |= 1 << self._bits.setdefault((size, place, level), len(self._bits))
        return room
