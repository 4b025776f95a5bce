"""The check that stands between a model from search and the verdict `refuted`."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any
from weakref import WeakKeyDictionary

from smbsmt.base.capacity import deep
from smbsmt.checkers.evaluator.semantics import Evaluator
from smbsmt.checkers.evaluator.values import Value, exported
from smbsmt.checkers.evaluator.wording import Comparison, explain, named_values
from smbsmt.errors import InternalError, UndecidedError
from smbsmt.terms.node import subterms
from smbsmt.terms.statement import Statement
from smbsmt.terms.syntax import SIZE, BrouwerOp, Var

_HYPOTHESES_PER_INTERRUPT = 256
_MODELS_KEPT = 8
_checked_models: WeakKeyDictionary[Statement, deque[dict[Var, Value]]] = WeakKeyDictionary()


class Counterexample:
    """Values that make every hypothesis true and the goal false. `check_counterexample` makes these."""

    def __init__(self, statement: Statement, model: dict[Var, Value]) -> None:
        self.statement = statement
        self.model = model

    def _evaluator(self) -> Evaluator:
        return Evaluator(self.model, [*self.statement.hypotheses, self.statement.goal])

    @cached_property
    def _named(self) -> dict[str, Any]:
        return named_values(self._evaluator(), self.statement.variables, is_flat=self.statement.is_flat_horn)

    @cached_property
    def values(self) -> dict[str, Any]:
        """Each variable's value by name, as `evaluate` takes them; under `ℂ`, the codes if they matter."""
        return {name: exported(value) for name, value in self._named.items()}

    @cached_property
    def shown(self) -> dict[str, str]:
        """`values` as text."""
        return {name: str(value) for name, value in self._named.items()}

    @cached_property
    def _explained(self) -> tuple[str, Comparison | None]:
        return explain(self._evaluator(), self.statement.goal)

    @property
    def failure(self) -> str:
        """Why the goal is false, in a sentence."""
        return self._explained[0]

    @property
    def comparison(self) -> Comparison | None:
        """The comparison on which the goal fails, if there is one."""
        return self._explained[1]

    def __repr__(self) -> str:
        values = ", ".join([f"{name} = {text}" for name, text in self.shown.items()])
        return f"{values}: {self.failure}" if values else self.failure


@deep
def check_counterexample(
    statement: Statement, model: Mapping[Var, Value], interrupt: Callable[[], object] | None = None
) -> Counterexample:
    """Raises `InternalError` if the model is no counterexample, and `UndecidedError` if that is not known.

    Besides the variables, the model may give further codes under `UNIVERSE`, and a witness for a bound
    function. `interrupt` is called now and then, and may raise.
    """
    if statement.unread_facts:
        raise UndecidedError(f"the postulate {statement.unread_facts[0]} may not hold of these values")
    own = dict(model)
    formulas = [*statement.hypotheses, statement.goal]
    evaluator = Evaluator(own, formulas, interrupt)
    for variable in statement.variables:
        value = own.get(variable)
        if type(value) is int and value >= 0 and variable.sort is SIZE:
            continue
        if not evaluator.has_sort(value, variable.sort, {}):
            raise _rejected(statement, f"{variable} has no value of type {variable.sort}")
    if statement.theory == "brouwer" and evaluator.universe[0].size == 0:
        for node in subterms(*formulas):
            if type(node) is BrouwerOp and node.label != "limMax":
                raise _rejected(statement, f"{node.label} needs every code to be inhabited")
    for number, hypothesis in enumerate(statement.hypotheses, 1):
        if not number % _HYPOTHESES_PER_INTERRUPT:
            evaluator.interrupt()
        if not evaluator.holds(hypothesis, {}):
            raise _rejected(statement, f"hypothesis {number} is false")
    if evaluator.holds(statement.goal, {}):
        raise _rejected(statement, "the goal is true")
    if statement.base is not None and statement.facts and statement.is_flat_horn:
        _checked_models.setdefault(statement.base, deque(maxlen=_MODELS_KEPT)).appendleft(own)
    return Counterexample(statement, own)


@deep
def recall_counterexample(statement: Statement) -> Counterexample | None:
    """Tries the models that have passed the check for the same limit-free postulates, on the rest alone."""
    if statement.base is None or statement.unread_facts or not statement.is_flat_horn:
        return None
    own = statement.hypotheses[len(statement.base.hypotheses) :]
    unset = dict.fromkeys(statement.variables[len(statement.base.variables) :], 0)
    for model in list(_checked_models.get(statement.base, ())):
        evaluator = Evaluator({**model, **unset} if unset else model, [*own, statement.goal])
        if not evaluator.holds(statement.goal, {}) and all([evaluator.holds(premise, {}) for premise in own]):
            return Counterexample(statement, dict(evaluator.model))
    return None


def _rejected(statement: Statement, reason: str) -> InternalError:
    return InternalError(f"the counterexample found for {statement.name} fails its check: {reason}")
