"""Gives the arithmetic encoding to Z3, and makes the model small."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import z3

from smbsmt.base.deadline import Deadline, OutOfTime
from smbsmt.checkers.evaluator.values import Value
from smbsmt.search.countermodel.encoding import Encoding
from smbsmt.search.countermodel.query_text import COSTS, Cost, QueryText, TooLong
from smbsmt.search.countermodel.shapes import FINITE_INSTEAD, Level, Shape, Survey
from smbsmt.search.z3_runner import check, new_solver, within_limits
from smbsmt.terms.statement import Statement
from smbsmt.terms.syntax import Var

_COMMANDS_PER_CHECK = 500  # Z3's parser cannot be interrupted
_PATIENT_WORK = 10_000_000
_SHRINK_WORK = 60_000  # for each attempt at a smaller model
_SHRINK_ATTEMPTS = 80
_SHRINK_FAILURES = 2  # attempts that may run out of work
_MAX_SHRUNK = 400  # unknowns; nobody reads a larger model


def solve_level(statement: Statement, deadline: Deadline, level: Level) -> Mapping[Var, Value] | None:
    if statement.unread_facts or statement.formula.size > level.length:
        return None
    survey = Survey(statement, deadline)
    shapes = [level.shapes[0]._replace(infinite=False)] if survey.flat else level.shapes
    for shape in shapes:
        # Even with no bound, one shape must not starve those after it.
        work = level.work or (0 if shape is shapes[-1] else _PATIENT_WORK)
        found = _solve(statement, survey, shape, deadline, level._replace(work=work))
        if found is None:
            continue
        if shape.infinite:
            with suppress(OutOfTime):
                [finite] = FINITE_INSTEAD.shapes
                found = _solve(statement, survey, finite, deadline.share(0.25), FINITE_INSTEAD) or found
        return _smallest_model(*found, deadline.share(0.5))
    return None


def _solve(
    statement: Statement, survey: Survey, shape: Shape, deadline: Deadline, level: Level
) -> tuple[Encoding, Any] | None:
    """The encoding and a solver that has a model of it."""
    script = QueryText(deadline, level.length)
    try:
        encoding = Encoding(statement, survey, shape, script)
    except TooLong:
        return None
    with within_limits(deadline):
        solver = new_solver()
        for start in range(0, len(script.commands), _COMMANDS_PER_CHECK):
            deadline.check()
            solver.from_string("\n".join(script.commands[start : start + _COMMANDS_PER_CHECK]) + "\n")
        return (encoding, solver) if check(solver, deadline, work=level.work) == "sat" else None


def _smallest_model(encoding: Encoding, solver: Any, deadline: Deadline) -> Mapping[Var, Value]:
    with within_limits(deadline):
        numbers = _Shrinker(solver, encoding.script).smallest(deadline)
    return encoding.read(lambda expr: expr if isinstance(expr, int) else numbers.get(expr, 0))


class _Shrinker:
    """Lowers the sum of each kind of unknown in turn, by bisection."""

    def __init__(self, solver: Any, script: QueryText) -> None:
        self.solver = solver
        self.unknowns = script.unknowns
        self.signed = script.signed
        integers = z3.IntSort(solver.ctx)
        self.constants = [(name, z3.Function(name, integers)) for name in self.unknowns]
        self.numbers = self._read()
        self.attempts = _SHRINK_ATTEMPTS
        self.failures = 0

    def _read(self) -> dict[str, int]:
        # Printing the model would write out every shared expression, with no time limit. And Z3's Python wrappers
        # cost more than the solving does.
        model, context = self.solver.model(), self.solver.ctx.ref()
        values = {name: z3.Z3_model_get_const_interp(context, model.model, own.ast) for name, own in self.constants}
        return {name: int(z3.Z3_get_numeral_string(context, value)) for name, value in values.items() if value}

    def smallest(self, deadline: Deadline) -> dict[str, int]:
        if len(self.unknowns) <= _MAX_SHRUNK:
            with suppress(OutOfTime), within_limits(deadline):  # the best model so far is as good a counterexample
                for cost in COSTS:
                    self._lower(cost, deadline)
        return self.numbers

    def _total(self, names: list[str]) -> int:
        return sum(abs(self.numbers.get(name, 0)) for name in names)

    def _lower(self, cost: Cost, deadline: Deadline) -> None:
        names = [name for name, own in self.unknowns.items() if own == cost]
        if not names or self.failures >= _SHRINK_FAILURES:
            return
        summands = [f"(abs {name})" if name in self.signed else name for name in names]
        self.solver.from_string(f"(declare-const {cost} Int) (assert (= {cost} (+ 0 {' '.join(summands)})))")
        total = z3.Int(cost, self.solver.ctx)
        impossible, best = -1, self._total(names)
        halve = False  # a model is often the least already, so every other attempt asks only for one less
        while impossible < best - 1 and self.attempts and self.failures < _SHRINK_FAILURES:
            self.attempts -= 1
            wanted, halve = (impossible + best) // 2 if halve else best - 1, not halve
            answer = check(self.solver, deadline, [total <= wanted], _SHRINK_WORK)
            if answer == "sat":
                self.numbers = self._read()
                best = self._total(names)
            else:
                impossible = wanted
                self.failures += answer == "unknown"
        self.solver.add(total <= best)
