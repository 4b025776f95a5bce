"""Trees in a world with stages, where each index exists from some stage on.

A tree is known by its predecessors at each stage: none for `Z`, `t` for `↑ t`, those of both parts for `max`, and for
`Lim` those of the members that exist by then. `s ≤ t` holds at a stage if, then and later, each predecessor of `s` is
below the join of those of `t`. For plain Brouwer trees it must be below one of them.

The model has all trees, infinite ones too, and only finite ones are computed. So some formulas stay open.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple, TypeAlias

from smbsmt.checkers.stages.frames import Frame
from smbsmt.errors import UndecidedError
from smbsmt.terms import syntax as s
from smbsmt.terms.node import subterms, unhandled
from smbsmt.terms.statement import Statement, Theory, assumes_default

_Tree: TypeAlias = "tuple[frozenset[_Tree], ...]"
Bound = Mapping[s.Var, Any]

FAR = 2  # a function has one value at all indices from this on
_TALLEST = 30


class GrowingSet(NamedTuple):
    """Index `i` exists from stage `births[i]`. For ℕ these are the indices that functions tell apart."""

    births: tuple[int, ...]
    is_naturals: bool = False


NATURALS = GrowingSet((0,) * (FAR + 1), True)


def arguments_key(function: s.Var, arguments: Sequence[Any]) -> tuple[int, ...]:
    """Where a function keeps its value for these arguments. It ignores sizes and codes."""
    pairs = zip(function.sort.children, arguments, strict=False)
    return tuple([min(argument, FAR) for parameter, argument in pairs if type(parameter.sort) is s.El])


class Trees:
    """In `values` a size is its height at each stage, a code an `GrowingSet`, and an index an `int`. A function is a
    mapping from each `arguments_key` to one of those.
    """

    def __init__(self, frame: Frame, theory: Theory, values: Bound, interrupt: Callable[[], object] = bool) -> None:
        self.frame = frame
        self.theory = theory
        self.values = values
        self.interrupt = interrupt
        self.zero: _Tree = (frozenset(),) * len(frame.stages)
        self._done: dict[tuple[Any, ...], Any] = {}

    def falsifies(self, statement: Statement) -> bool:
        """Whether the values have their types and the hypotheses hold, and yet the goal fails at stage 0."""
        try:
            return (
                not statement.unread_facts
                and all(self._has_sort(variable) for variable in statement.variables)
                and all(self.is_known(hypothesis, True, 0, {}) for hypothesis in statement.hypotheses)
                and self.is_known(statement.goal, False, 0, {})
                and (not assumes_default(statement) or all(0 in code.births for code in self._codes(statement)))
            )
        except UndecidedError:
            return False

    def _codes(self, statement: Statement) -> Iterator[GrowingSet]:
        for variable in statement.variables:
            own = self.values[variable]
            values = own.values() if type(variable.sort) is s.Pi else [own]
            yield from (value for value in values if type(value) is GrowingSet)

    def _has_sort(self, variable: s.Var) -> bool:
        """Only an index can be ill-typed: it must exist as soon as the arguments that give it do."""
        sort = variable.sort
        parameters, result = (sort.parameters, sort.result) if isinstance(sort, s.Pi) else ((), sort)
        if type(result) is not s.El:
            return True
        if any(parameter.sort is s.CODE for parameter in parameters):
            return False  # there is no list of all codes to check it on
        term = s.Apply(variable, parameters) if parameters else variable
        return all(
            self.value(term, bound) in self.indices(self.value(result.code, bound), stage)
            for stage in self.frame.stages
            for bound in self.assignments(parameters, stage, {})
        )

    def indices(self, code: GrowingSet, stage: int) -> list[int]:
        return [index for index, birth in enumerate(code.births) if stage in self.frame.later[birth]]

    def assignments(self, variables: Sequence[s.Var], stage: int, bound: Bound) -> Iterator[Bound]:
        """Every index that exists, a few naturals and sizes, one code, and no function."""
        if not variables:
            self.interrupt()
            yield bound
            return
        sort, values = variables[0].sort, list[Any]()
        if type(sort) is s.El:
            values = self.indices(self.value(sort.code, bound), stage)
        elif sort is s.SIZE:
            from_each = [(self._successor(self.zero, count), born) for count in (1, 2) for born in self.frame.stages]
            values = [self.zero, *[self._join([member]) for member in from_each]]
        elif sort is s.CODE:
            values = [NATURALS]
        for value in values:
            yield from self.assignments(variables[1:], stage, {**bound, variables[0]: value})

    def _is_listed(self, binder: s.Limit | s.Quantifier) -> bool:
        """Whether `assignments` has every case. Of a natural it does, unless that is counted or compared."""
        variables = binder.children[:-1]
        nodes = subterms(binder) if any(variable.sort == s.NAT for variable in variables) else ()
        counted = [part for node in nodes if isinstance(node, s.Plus | s.Same | s.BrouwerOp) for part in node.children]
        return all(type(variable.sort) is s.El for variable in variables) and not any(
            part.sort == s.NAT and s.split(part)[0] in variables for part in counted
        )

    def _successor(self, tree: _Tree, count: int) -> _Tree:
        if count > _TALLEST:
            raise UndecidedError(f"a tree is more than {_TALLEST} high")
        for _ in range(count):
            tree = (frozenset([tree]),) * len(tree)
        return tree

    def _join(self, members: Iterable[tuple[_Tree, int]]) -> _Tree:
        """Each member comes with the stage from which it counts."""
        joined = list(self.zero)
        for member, birth in members:
            for stage in self.frame.later[birth]:
                joined[stage] |= member[stage]
        return tuple(joined)

    def _of_heights(self, heights: tuple[int, ...]) -> _Tree:
        return self._join([(self._successor(self.zero, height), stage) for stage, height in enumerate(heights)])

    def _inductive_max(self, first: _Tree, second: _Tree) -> _Tree:
        """`indMax`, up to `≈`, when every code is inhabited."""
        if (first, second) not in self._done:
            self.interrupt()
            self._done[first, second] = tuple(
                [
                    own.union(others, [self._inductive_max(*pair) for pair in product(own, others)])
                    for own, others in zip(first, second, strict=True)
                ]
            )
        return self._done[first, second]  # type: ignore[no-any-return]

    def value(self, term: Any, bound: Bound) -> Any:
        kind = type(term)
        if kind is s.Constant:
            return self.zero if term is s.ZERO else NATURALS if term is s.NAT_CODE else 0
        if kind is s.Var and term in bound:
            return bound[term]
        if kind is s.Var or kind is s.Apply:
            given = self.values[term if kind is s.Var else term.function]
            if kind is s.Apply:
                given = given[arguments_key(term.function, [self.value(one, bound) for one in term.arguments])]
            return self._of_heights(given) if term.sort is s.SIZE else given
        if kind is s.Limit and self._is_listed(term):
            self.interrupt()
            births = enumerate(self.value(term.code, bound).births)
            return self._join([(self.value(term.body, {**bound, term.variable: at}), born) for at, born in births])
        parts = [] if kind is s.Limit else [self.value(child, bound) for child in term.children]
        if kind is s.Suc or kind is s.Plus:
            count = term.label if kind is s.Suc else parts[1]
            return self._successor(parts[0], count) if term.sort is s.SIZE else parts[0] + count
        if kind is s.If0:
            return parts[2] if parts[0] else parts[1]
        if kind is s.Max or term.label == "limMax":
            return self._join([(part, 0) for part in parts])
        if term.label == "indMax":
            return self._inductive_max(*parts)
        raise UndecidedError(f"{term} may be infinite")

    def _at_most(self, lower: _Tree, upper: _Tree, stage: int) -> bool:
        key = lower, upper, stage
        if key not in self._done:
            self.interrupt()
            self._done[key] = True
            for later in self.frame.later[stage]:
                bounds = list(upper[later])
                if bounds and self.theory == "smb":
                    bounds = [self._join([(part, 0) for part in bounds])]
                if not all([any([self._at_most(part, one, later) for one in bounds]) for part in lower[later]]):
                    self._done[key] = False
                    break
        return self._done[key]  # type: ignore[no-any-return]

    def _atom(self, formula: s.Formula, stage: int, bound: Bound) -> bool:
        kind = type(formula)
        if kind is s.Accessible or kind is s.Falsum:
            return kind is s.Accessible
        parts = [self.value(part, bound) for part in formula.children]
        if kind is s.Inhabited:
            return bool(self.indices(parts[0], stage))
        if kind is s.Same:
            return bool(parts[0] == parts[1])
        if not isinstance(formula, s.Comparison):
            raise unhandled(formula)
        forwards = self._at_most(self._successor(parts[0], kind is s.Lt), parts[1], stage)
        return forwards and (kind is not s.Equiv or self._at_most(parts[1], parts[0], stage))

    def is_known(self, formula: s.Formula, holds: bool, stage: int, bound: Bound) -> bool:
        """Whether the formula is known to hold at this stage, or else known to fail. It may be neither.

        `→`, `¬` and `∀` look at this stage and the later ones, and everything else at this one.
        """
        parts, stages = formula.children, self.frame.later[stage]
        every, some = (all, any) if holds else (any, all)
        if isinstance(formula, s.And | s.Or):
            known = (self.is_known(part, holds, stage, bound) for part in parts)
            return every(known) if type(formula) is s.And else some(known)
        if isinstance(formula, s.Implies | s.Not):
            *premises, conclusion = (*parts, s.FALSE) if type(formula) is s.Not else parts
            ways = [*[(premise, not holds) for premise in premises], (conclusion, holds)]
            return every(some(self.is_known(*way, later, bound) for way in ways) for later in stages)
        if isinstance(formula, s.Quantifier):
            universal = type(formula) is s.Forall
            known = (
                self.is_known(formula.body, holds, later, inner)
                for later in (stages if universal else [stage])
                for inner in self.assignments(formula.variables, later, bound)
            )
            return self._is_listed(formula) and all(known) if universal == holds else any(known)
        try:
            return self._atom(formula, stage, bound) == holds
        except UndecidedError:
            return False
