"""The value of a term and the truth of a formula, in classical ordinals."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

from smbsmt.checkers.evaluator.naturals import Linear, Number, Parameter, scan, slope_in
from smbsmt.checkers.evaluator.ordinals import Ordinal, Size, add, digits_of, ordinal
from smbsmt.checkers.evaluator.values import NATURALS, UNIVERSE, Family, IndexSet, Rule
from smbsmt.errors import UndecidedError
from smbsmt.terms import syntax as s
from smbsmt.terms.node import unhandled

Bound = dict[s.Var, Any]  # the values of the bound variables in scope
_Choices = tuple[list[int | None], Callable[[Iterator[Any]], Any]]

_OMEGA = ordinal(0, 1)
_MAX_LISTED = 1_000  # a larger index set is scanned like ℕ
_MAX_CHOICES = 64  # numbers that make up one quantified function
_MAX_REMEMBERED = 100_000
_MAX_BOUND = 1_000  # variables in scope, and …
_MAX_SCANS = 200  # … scans in progress, for which the stack has room
_LARGE_TERM = 2_000  # nodes


class Evaluator:
    """Evaluates parts of `roots`. Each value of `model` must first pass `has_sort`."""

    def __init__(
        self, model: Mapping[s.Var, Any], roots: Sequence[Any], interrupt: Callable[[], object] | None = None
    ) -> None:
        self.model = model
        self.roots = roots
        self.interrupt = interrupt or (lambda: None)
        self._depth = 0  # of the scans in progress
        self._limits: dict[tuple[Any, ...], Size] = {}

    def value(self, term: Any, bound: Bound) -> Any:
        kind = type(term)
        if kind is s.Var:
            return bound[term] if bound and term in bound else self.model[term]
        if kind is s.Suc:
            return self.value(term.children[0], bound) + term.label
        if kind is s.Constant:
            return NATURALS if term is s.NAT_CODE else 0
        if kind is s.Limit:
            return self._remembered_limit(term, bound)
        if term.size > _LARGE_TERM:
            self.interrupt()
        parts = [self.value(child, bound) for child in term.children]
        if kind is s.Max or term.label in ("limMax", "indMax", "indMax∞"):
            return max(parts)
        if kind is s.Apply:
            return parts[0].at(tuple(parts[1:]))
        if kind is s.Plus:
            return parts[0] + parts[1]
        if kind is s.If0:
            return parts[1] if parts[0] == 0 else parts[2]
        if term.label == "nindMax":
            return 0 if parts[1] == 0 else parts[0]
        raise UndecidedError(f"{term} has no value")

    def _remembered_limit(self, limit: s.Limit, bound: Bound) -> Size:
        used = {variable: value for variable, value in bound.items() if variable in limit.free}
        key = (id(limit), *used.items())
        try:
            known = self._limits.get(key)
        except TypeError:  # it depends on a scan in progress
            return self._limit(limit, bound)
        if known is None:
            known = self._limit(limit, bound)
            # A bound function may hold linear forms, which its hash does not show.
            if len(self._limits) < _MAX_REMEMBERED and not any(isinstance(v, Family) for v in used.values()):
                self._limits[key] = known
        return known

    def _limit(self, limit: s.Limit, bound: Bound) -> Size:
        variable, body = limit.children
        count = self.value(limit.code, bound).size
        if count != 0 and variable not in body.free:
            count = 1
        self.interrupt()
        if count is not None and count <= _MAX_LISTED:
            return max([self.value(body, {**bound, variable: index}) for index in range(count)], default=0)
        tops: list[Size] = []

        def visit(index: Number, parameter: Parameter) -> None:
            # No operation multiplies ω by a natural, so only the lowest digit can vary within a part.
            lowest, *higher = digits_of(self.value(body, {**bound, variable: index}))
            first, slope = slope_in(lowest, parameter)
            if slope <= 0:
                tops.append(ordinal(first, *higher))
            elif parameter.last is not None:
                tops.append(ordinal(first + parameter.last * slope, *higher))
            else:
                tops.append(add(ordinal(first, *higher), _OMEGA))

        self._scan(None if count is None else count - 1, visit)
        return max(tops)

    def _scan(self, last: int | None, visit: Callable[[Number, Parameter], Any]) -> Any:
        def patient_visit(index: Number, parameter: Parameter) -> Any:
            self.interrupt()
            return visit(index, parameter)

        if self._depth >= _MAX_SCANS:
            raise UndecidedError(f"more than {_MAX_SCANS} naturals are bound at once")
        self._depth += 1
        try:
            return scan(self._depth, last, patient_visit)
        finally:
            self._depth -= 1

    def holds(self, formula: Any, bound: Bound) -> bool:
        kind, parts = type(formula), formula.children
        if kind is s.Le:
            return self.value(parts[0], bound) <= self.value(parts[1], bound)  # type: ignore[no-any-return]
        if kind is s.Lt:
            return self.value(parts[0], bound) < self.value(parts[1], bound)  # type: ignore[no-any-return]
        if kind is s.Equiv or kind is s.Same:
            return self.value(parts[0], bound) == self.value(parts[1], bound)  # type: ignore[no-any-return]
        if kind is s.Inhabited:
            return self.value(parts[0], bound).size != 0  # type: ignore[no-any-return]
        if kind is s.Accessible or kind is s.Falsum:
            return kind is s.Accessible
        if kind is s.Not:
            return not self.holds(parts[0], bound)
        if kind is s.And:
            return self.first_with([(part, False) for part in parts], bound) is None
        if kind is s.Or:
            return self.first_with([(part, True) for part in parts], bound) is not None
        if kind is s.Implies:
            ways = [*[(premise, False) for premise in parts[:-1]], (parts[-1], True)]
            return self.first_with(ways, bound) is not None
        if not isinstance(formula, s.Quantifier):
            raise unhandled(formula)
        sought = kind is s.Exists
        return (self.witness(parts[:-1], parts[-1], sought, bound) is not None) == sought

    def first_with(self, wanted: Sequence[tuple[s.Formula, bool]], bound: Bound) -> s.Formula | None:
        """The first formula known to have the truth beside it. That settles it even if others are open."""
        undecided = None
        for formula, truth in wanted:
            try:
                if self.holds(formula, bound) == truth:
                    return formula
            except UndecidedError as error:
                undecided = error
        if undecided:
            raise undecided
        return None

    def witness(self, variables: Sequence[s.Var], body: s.Formula, truth: bool, bound: Bound) -> Any:
        """A value of the first variable for which the others can give `body` this truth, or None."""

        def works(value: Any) -> bool:
            inner = {**bound, variables[0]: value}
            if len(variables) == 1:
                return self.holds(body, inner) == truth
            return self.witness(variables[1:], body, truth, inner) is not None

        if len(bound) + len(variables) > _MAX_BOUND:
            raise UndecidedError(f"more than {_MAX_BOUND:,} variables are bound at once")
        sort = variables[0].sort
        if type(sort) is s.Pi:
            # Most sets of functions cannot be searched, but one member can be checked. The model may name it.
            constants = [Family({}, [Rule((None,) * len(sort.parameters), base)]) for base in (0, NATURALS)]
            for family in (self.model.get(variables[0]), *constants):
                if self.has_sort(family, sort, bound) and works(family):
                    return family
        return self.find(sort, bound, works)

    def find(self, sort: s.Sort, bound: Bound, works: Callable[[Any], bool]) -> Any:
        """A value of the sort that works, or None if there is none."""
        lasts, build = self._choices(sort, bound)
        undecided: list[UndecidedError] = []

        def is_known_to_work(chosen: list[Number]) -> bool:
            try:
                return works(build(iter(chosen)))
            except UndecidedError as error:
                undecided[:] = [error]
                return False

        numbers = self._find_numbers(lasts, [], is_known_to_work)
        if numbers is None and undecided:
            raise undecided[0]
        return None if numbers is None else build(iter(numbers))

    def _find_numbers(
        self, lasts: list[int | None], chosen: list[Number], works: Callable[[list[Number]], bool]
    ) -> list[Number] | None:
        self.interrupt()
        if len(chosen) == len(lasts):
            return chosen if works(chosen) else None
        last = lasts[len(chosen)]
        if last is not None and last < _MAX_LISTED:
            for number in range(last + 1):
                if (found := self._find_numbers(lasts, [*chosen, number], works)) is not None:
                    return found
            return None

        def visit(number: Number, parameter: Parameter) -> list[Number] | None:
            found = self._find_numbers(lasts, [*chosen, number], works)
            return None if found is None else [slope_in(part, parameter)[0] for part in found]

        return self._scan(last, visit)  # type: ignore[no-any-return]

    def _choices(self, sort: Any, bound: Bound) -> _Choices:
        """A sort as lists of naturals: the bound on each, if it has one, and how to build a value of them."""
        if sort is s.SIZE:
            width = self._width
            return [None] * width, lambda numbers: ordinal(*[next(numbers) for _ in range(width)][::-1])
        if sort is s.CODE:
            if len(self.universe) > _MAX_LISTED:
                raise UndecidedError(f"there are more than {_MAX_LISTED:,} codes to quantify over")
            return [len(self.universe) - 1], lambda numbers: self.universe[next(numbers)]
        if type(sort) is s.El:
            count = self.value(sort.code, bound).size
            return [None if count is None else count - 1], next
        domain = self.domain(sort, bound, _MAX_CHOICES)
        if domain is None:
            raise UndecidedError(f"there are too many functions of type {sort} to decide this for each")
        cells = {key: self._choices(sort.result, inner) for key, inner in domain.items()}
        lasts = [last for own, _ in cells.values() for last in own]
        return lasts, lambda numbers: Family({key: build(numbers) for key, (_, build) in cells.items()})

    def domain(self, sort: s.Pi, bound: Bound, most: int) -> dict[tuple[Any, ...], Bound] | None:
        """Each list of arguments, with the scope that it makes; None if there are more than `most`."""
        rows: dict[tuple[Any, ...], Bound] = {(): bound}
        for parameter in sort.parameters:
            shorter, rows = rows, {}
            for key, inner in shorter.items():
                if parameter.sort is s.SIZE:
                    return None
                [last], build = self._choices(parameter.sort, inner)
                if last is None or len(rows) + last >= most:
                    return None
                for number in range(last + 1):
                    argument = build(iter([number]))
                    rows[(*key, argument)] = {**inner, parameter: argument}
        return rows

    def has_sort(self, value: Any, sort: Any, bound: Bound) -> bool:
        if sort is s.SIZE:
            if type(value) is Ordinal:
                top = value.digits[-1]
                is_normal = len(value.digits) > 1 and (type(top) is Linear or top != 0)
                return is_normal and all([_is_natural(digit) for digit in value.digits])
            return _is_natural(value)
        if sort is s.CODE:
            return type(value) is IndexSet and (value.size is None or _is_natural(value.size))
        if type(sort) is s.El:
            count = self.value(sort.code, bound).size
            return _is_natural(value) and (count is None or value < count)
        return (
            isinstance(value, Family)
            and all([suits(rule, sort) for rule in value.rules])
            and (self._is_plainly_total(value, sort) or self.stray_arguments(value, sort, bound) is None)
        )

    def _is_plainly_total(self, family: Family, sort: s.Pi) -> bool:
        """Whether a size is given everywhere. This spares a visit to each of exponentially many arguments."""
        results = [*family.table.values(), *[rule.base for rule in family.rules]]
        return (
            sort.result is s.SIZE
            and any([all(part is None for part in rule.pattern) for rule in family.rules])
            and all([self.has_sort(result, s.SIZE, {}) for result in results])
        )

    def stray_arguments(self, family: Family, sort: s.Pi, bound: Bound) -> tuple[Any, ...] | None:
        """Arguments at which the family has no value of the result's sort."""
        return self.find_arguments(
            sort, bound, lambda arguments, inner: not self.has_sort(family.at(arguments), sort.result, inner)
        )

    def find_arguments(
        self,
        sort: s.Pi,
        bound: Bound,
        works: Callable[[tuple[Any, ...], Bound], bool],
        chosen: tuple[Any, ...] = (),
    ) -> tuple[Any, ...] | None:
        if len(sort.parameters) > _MAX_BOUND:
            raise UndecidedError(f"a function has more than {_MAX_BOUND:,} arguments")
        if len(chosen) == len(sort.parameters):
            return chosen if works(chosen, bound) else None
        parameter = sort.parameters[len(chosen)]

        def extend(argument: Any) -> tuple[Any, ...] | None:
            return self.find_arguments(sort, {**bound, parameter: argument}, works, (*chosen, argument))

        argument = self.find(parameter.sort, bound, lambda argument: extend(argument) is not None)
        return None if argument is None else extend(argument)

    def _constants(self) -> Iterator[Any]:
        for variable, value in self.model.items():
            if isinstance(value, Family):
                yield from value.constants()
            else:
                yield from value if variable == UNIVERSE else (value,)

    @cached_property
    def universe(self) -> list[IndexSet]:
        """What ℂ is in this model: the codes that it mentions, and ℕ."""
        codes = {NATURALS, *[value for value in self._constants() if self.has_sort(value, s.CODE, {})]}
        return sorted(codes, key=lambda code: (code.size is None, code.size or 0, code.copy))

    @cached_property
    def _width(self) -> int:
        """How many digits a quantified size needs.

        Above the model's own sizes, terms can only add and compare. A block of like quantifiers then sees
        only finite distances, and each block around it one more level of limits (Ehrenfeucht's game on
        ordinals). So one more digit for each further block gives the truth over all ordinals.
        """
        own = max([len(value.digits) for value in self._constants() if type(value) is Ordinal], default=2)
        return own + max([1, *[_size_blocks(root) for root in self.roots]]) - 1


def _size_blocks(formula: Any) -> int:
    """How deeply quantifiers over sizes, or over functions that give sizes, are nested."""
    if not isinstance(formula, s.Quantifier | s.Chain | s.Not):
        return 0
    sorts = [variable.sort for variable in formula.children[:-1]] if formula.binds else []
    own = any([(sort.result if type(sort) is s.Pi else sort) is s.SIZE for sort in sorts])
    return own + max([_size_blocks(child) for child in formula.children])


def _is_natural(value: Any) -> bool:
    return (type(value) is int or type(value) is Linear) and value >= 0


def suits(rule: Rule, sort: s.Pi) -> bool:
    """Whether the rule does arithmetic only where it has a meaning."""
    sorts = [parameter.sort for parameter in sort.parameters]
    sizes = {position for position, own in enumerate(sorts) if own is s.SIZE}
    indices = {position for position, own in enumerate(sorts) if type(own) is s.El}
    counted = {position for position, slope in enumerate(rule.slopes) if slope} | set(rule.least)
    return (
        len(rule.pattern) == len(sorts)
        and all([type(slope) is int and slope >= 0 for slope in rule.slopes])
        and counted <= indices
        and set(rule.above) <= (sizes if sort.result is s.SIZE else set())
        and (type(rule.base) in (int, Ordinal) or not (counted or rule.above))
    )


class Lambda(Family):
    """A function that is written as a term. `sizes` gives the term's other variables their values."""

    def __init__(self, text: str, parameters: Sequence[s.Var], body: s.Term, sizes: Mapping[s.Var, Size]) -> None:
        super().__init__({})
        self.text = text
        self.parameters = tuple(parameters)
        self.body = body
        self.sizes = dict(sizes)

    def at(self, arguments: tuple[Any, ...]) -> Any:
        if len(arguments) != len(self.parameters):
            return None
        evaluator = Evaluator(self.sizes, [self.body])
        # Its own scans lie inside those that the arguments come from.
        forms = [digit for value in arguments for digit in digits_of(value) if type(digit) is Linear]
        evaluator._depth = max([form.parameter.depth for form in forms], default=0)
        return evaluator.value(self.body, dict(zip(self.parameters, arguments, strict=True)))

    def constants(self) -> Iterator[Any]:
        return iter(self.sizes.values())

    def __repr__(self) -> str:
        return self.text
