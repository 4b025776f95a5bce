"""A quick guess at whether one size is below another, for the searches. Whatever they find is then proved.

It knows maxima, successors, limits, unfolding, bounds on results, and splitting into cases. A size is flattened to a
`Form`: the maximum of some parts, each with an offset.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import NamedTuple, Protocol

from smbsmt.programs import expr as e
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.patterns import opened, select
from smbsmt.programs.reduction import Reduction
from smbsmt.programs.sizes import Size, Sizes
from smbsmt.termination.branches import Branch

_MOST_SPLITS = 3  # of variables, one inside another


class Bound(NamedTuple):
    """`size result + shift` is at most the maximum of `floor` and the `parts`: each a size, a position, an offset."""

    function: Symbol
    size: Size
    shift: int
    floor: int
    parts: tuple[tuple[Size, int, int], ...]


class Guide(Protocol):
    sizes: Sizes
    check_time: Callable[[], None]

    def reduction(self) -> Reduction: ...

    def bounds_on(self, call: Expr, size: Size, enclosed: bool) -> Iterable[tuple[Bound, Expr]]:
        """Each bound that may be assumed, with the call as the bound's function takes it."""


class StuckSize:
    """A size that does not unfold. `family` is the same for all the results of one function variable.

    It is `enclosed` if it stands in a limit or a guard, where an inlined function cannot be taken clause by clause.
    """

    def __init__(self, expr: Expr, behind: tuple[Size, Expr] | None, enclosed: bool) -> None:
        self.key = e.key(expr)
        self.size = behind[0] if behind else None
        self.value = behind[1] if behind else expr
        self.enclosed = enclosed
        self.family = (self.size, self.value.head, len(self.value.parts)) if self.value.calls("local") else None


Form = list[tuple[int, "StuckSize | Form | None"]]  # None is Z, and a form inside a form is its limit


class Ceiling:
    """What a size is compared with. For each atom it has the offset, and how much of that is outside any limit."""

    def __init__(self, forms: Iterable[tuple[Form, int]]) -> None:
        self.floor = 0
        self.offsets: dict[object, list[tuple[int, int]]] = {}
        for form, offset in forms:
            self._add(form, offset, None)

    def _add(self, form: Form, base: int, outside: int | None) -> None:
        for offset, part in form:
            total = base + offset
            outer = total if outside is None else outside
            self.floor = max(self.floor, outer)
            if isinstance(part, list):
                self._add(part, total, outer)
            elif part is not None and (outside is None or part.value.parts):
                self.offsets.setdefault(part.key if outside is None else part.family, []).append((total, outer))


class Estimate:
    """The sizes in one branch. `used` has the bounds, and the sizes of guards, on which the answers so far rest."""

    def __init__(self, branch: Branch, guide: Guide, splits: int = _MOST_SPLITS) -> None:
        self.branch = branch
        self.guide = guide
        self.splits = splits
        self.reduction = guide.reduction()
        self.used: list[Bound | Size] = []
        self.unbounded: set[Symbol] = set()  # functions whose results stood in the way
        self._forms: dict[object, Form] = {}
        self._failed: set[tuple[StuckSize, int, int]] = set()

    def cover(
        self, test: Callable[[Estimate], bool], gently: bool = False
    ) -> list[tuple[Branch, list[Bound | Size]]] | None:
        """Cases that make up the branch and each pass the test, if there are any, with what each one used.

        Done `gently`, it splits only where the clauses themselves do, as a proof written in Agda can.
        """
        if self._is_absurd:
            return []
        outer = self.used, self._failed  # inferring a bound may ask about this branch in the middle of a question
        self.used, self._failed = [], set()
        passes, used = test(self), self.used
        self.used, self._failed = outer
        if passes:
            return [(self.branch, used)]
        if gently and not self._splits_as_written:
            return None
        found = []
        for case in self._cases or ():
            if (leaves := case.cover(test, gently)) is None:
                return None
            found += leaves
        return None if self._cases is None else found

    @cached_property
    def _is_absurd(self) -> bool:
        return self.reduction.head_normal(self.branch.focus).kind == "absurd"

    @cached_property
    def _splits_as_written(self) -> bool:
        branch, reduction = self.branch, self.reduction
        return branch.inlined(reduction) is not None or not (branch.guards or branch.cases(reduction) is None)

    @cached_property
    def _cases(self) -> list[Estimate] | None:
        branch, reduction = self.branch, self.reduction
        if (cases := branch.inlined(reduction)) is not None:
            return [Estimate(case, self.guide, self.splits) for case in cases]
        roots = [*[value for value, _ in branch.guards], branch.focus]
        calls = [part for part in e.subexpressions(*roots, under_binders=False) if part.calls("function")]
        cases = branch.cases(reduction, [reduction.blocker(call) for call in calls]) if self.splits else None
        return None if cases is None else [Estimate(case, self.guide, self.splits - 1) for case in cases]

    def form_of(self, size: Size, value: Expr, enclosed: bool = False) -> Form:
        if (key := (size, value, enclosed)) not in self._forms:
            self._forms[key] = self.form(size.of(value), enclosed)
        return self._forms[key]

    def form_at(self, size: Expr, parameters: Sequence[Symbol], arguments: Sequence[Expr]) -> Form:
        if (key := (size, id(arguments))) not in self._forms:
            self._forms[key] = self.form(e.substitute(size, dict(zip(parameters, arguments, strict=False))))
        return self._forms[key]

    def form(self, size: Expr, enclosed: bool = False) -> Form:
        self.guide.check_time()
        if size.kind == "+" and size.parts[1].kind in ("suc", "zero"):
            base, count = size.parts
            size = base if count.kind == "zero" else e.suc(Expr("+", None, [base, count.parts[0]]), count.head)
        if size.kind == "Z":
            return [(0, None)]
        if size.kind == "suc":
            return [(offset + size.head, part) for offset, part in self.form(size.parts[0], enclosed)]
        if size.kind == "max":
            return [pair for part in size.parts for pair in self.form(part, enclosed)]
        if size.kind == "Lim":
            return [(0, self.form(size.parts[0], True))]
        if size.calls("size") and isinstance(
            chosen := select(self.reduction.program.clauses[size.head], size.parts), tuple
        ):
            return self.form(e.substitute(chosen[0].body, chosen[1]), enclosed)
        return [(0, StuckSize(size, self.guide.sizes.behind(size), enclosed))]

    def fits(self, form: Form, gap: int, ceiling: Ceiling) -> bool:
        """Whether `form + gap ≤ ceiling`."""
        self._failed.clear()
        return self._fits(form, gap, ceiling, 0)

    def _fits(self, form: Form, gap: int, ceiling: Ceiling, outside: int) -> bool:
        """A limit has no room above its members, so `outside` of the gap must come from successors outside limits."""
        mark = len(self.used)
        for offset, part in form:
            if part is None:
                fits = max(gap + offset, outside) <= ceiling.floor
            elif isinstance(part, list):
                least = max(outside, gap + offset)
                fits = least <= ceiling.floor and self._fits(part, gap + offset, ceiling, least)
            else:
                fits = self._atom_fits(part, gap + offset, ceiling, outside)
            if not fits:
                del self.used[mark:]
                return False
        return True

    def _atom_fits(self, atom: StuckSize, gap: int, ceiling: Ceiling, outside: int) -> bool:
        for key in (atom.key, atom.family):
            if key and any([total >= gap and outer >= outside for total, outer in ceiling.offsets.get(key, ())]):
                return True
        if atom.size is None or (atom, gap, outside) in self._failed:
            return False
        self.guide.check_time()
        self._failed.add((atom, gap, outside))
        for reason, form, room in self._above(atom, atom.size):
            if self._fits(form, gap - room, ceiling, outside):
                self.used += [] if reason is None else [reason]
                self._failed.discard((atom, gap, outside))
                return True
        if atom.value.calls("function") or atom.value.calls("postulate"):
            self.unbounded.add(atom.value.head)
        return False

    def _above(self, atom: StuckSize, size: Size) -> Iterable[tuple[Bound | Size | None, Form, int]]:
        """Each form that the atom is known to be below, with the reason, and by how much."""
        value, enclosed = atom.value, atom.enclosed
        if (reduct := self.reduction.step(value)) is not None:
            yield None, self.form_of(size, reduct, enclosed), 0
        for bound, call in self.guide.bounds_on(value, size, enclosed) if value.calls("function") else ():
            form: Form = [(bound.floor, None)]
            for inner, position, offset in bound.parts:
                form += [(own + offset, part) for own, part in self.form_of(inner, call.parts[position], enclosed)]
            yield bound, form, bound.shift
        if (function := self.guide.sizes.function_behind(size, value)) is not None:
            yield None, self.form_of(size, function, enclosed), 0
        for whole, pattern in self.branch.guards if atom.family else ():
            for outer in self._around(pattern, value, size) if value.head in pattern.free else ():
                offsets = Ceiling([(self.form_of(outer, pattern), 0)]).offsets
                for room, _ in offsets.get(atom.family if value.parts else atom.key, ()):
                    yield outer, self.form_of(outer, whole, True), room

    def _around(self, pattern: Expr, value: Expr, size: Size) -> list[Size]:
        """The sizes of a pattern that are at least this size of one of its variables."""
        if pattern.head is value.head:
            for _ in value.parts:
                size = Size("limit", None, None, size)
            return [size]
        found = []
        for position, part in enumerate(pattern.parts) if opened(pattern) else ():
            for inner in self._around(part, value, size):
                found += [inner] if pattern.kind == "suc" else self.guide.sizes.around(pattern.head, position, inner)
        return found
