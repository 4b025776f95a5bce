"""Concrete sizes that satisfy the hypotheses. A solution works at every one, so each rules out candidates."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

from smbsmt.base.deadline import Deadline
from smbsmt.base.text import listing, plain
from smbsmt.checkers.evaluator import Counterexample, check_counterexample
from smbsmt.checkers.evaluator.ordinals import Size, add, ordinal
from smbsmt.checkers.evaluator.semantics import Evaluator
from smbsmt.checkers.evaluator.values import Family
from smbsmt.checkers.evaluator.wording import named_values
from smbsmt.errors import InternalError, UndecidedError
from smbsmt.terms import syntax as s
from smbsmt.terms.fragments import result_sort
from smbsmt.terms.node import free_variables

_OMEGA = ordinal(0, 1)
_MOST_GAPS = 12


class Sample:
    """`sizes` has the value of each atom, and of `Z`, in a counterexample that the evaluator has checked."""

    def __init__(self, counterexample: Counterexample, atoms: Sequence[s.Term], deadline: Deadline) -> None:
        self.counterexample = counterexample
        statement = counterexample.statement
        # The statement has every variable but the sizes that it does not mention, which may be anything.
        model = {variable: 0 for atom in atoms for variable in atom.free} | counterexample.model
        self._evaluator = Evaluator(model, [*statement.hypotheses, statement.goal, *atoms], deadline.check)
        self.sizes: dict[s.Term, Size] = {atom: self._evaluator.value(atom, {}) for atom in (s.ZERO, *atoms)}

    def describe(self, mentioned: Iterable[s.Formula]) -> str:
        """The values of the variables that the hypotheses or the given formulas mention."""
        variables = free_variables(*self.counterexample.statement.hypotheses, *mentioned)
        self._evaluator.interrupt = lambda: None
        values = named_values(self._evaluator, [one for one in variables if one in self._evaluator.model])
        return listing([f"{plain(name)} = {value}" for name, value in values.items()])


def widened(counterexample: Counterexample, deadline: Deadline) -> Counterexample:
    """Opens the gaps between finite sizes to ω, where that leaves it a counterexample.

    `a = 4` shows that `a ≤ 3` is false, and `a = ω` that no numeral will do.
    """
    heights = {0}
    for variable, value in counterexample.model.items():
        if _is_size_valued(variable):
            heights.update([size for size in _sizes_in(value) if type(size) is int])
    levels = sorted(heights)
    widest = sorted(range(1, len(levels)), key=lambda place: levels[place - 1] - levels[place])[:_MOST_GAPS]
    for place in sorted(widest, reverse=True):
        model = {
            variable: _raised(value, levels[place]) if _is_size_valued(variable) else value
            for variable, value in counterexample.model.items()
        }
        with suppress(InternalError, UndecidedError):  # the evaluator's ways of saying no
            counterexample = check_counterexample(counterexample.statement, model, deadline.check)
    return counterexample


def _is_size_valued(variable: s.Var) -> bool:
    return result_sort(variable) is s.SIZE


def _sizes_in(value: Any) -> list[Any]:
    return [*value.table.values(), *[rule.base for rule in value.rules]] if isinstance(value, Family) else [value]


def _raised(value: Any, height: int) -> Any:
    if isinstance(value, Family):
        table = {key: _raised(size, height) for key, size in value.table.items()}
        return Family(table, [rule._replace(base=_raised(rule.base, height)) for rule in value.rules])
    return add(_OMEGA, value - height if type(value) is int else value) if value >= height else value
