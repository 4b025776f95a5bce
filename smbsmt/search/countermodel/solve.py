"""Gives the arithmetic encoding to Z3, and makes the model small."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import z3

from smbsmt.checkers.evaluator.values import Value
from smbsmt.search.countermodel.encoding import Encoding
from smbsmt.search.countermodel.script import COSTS, Script, TooLong
from smbsmt.search.countermodel.shapes import Level, Survey
from smbsmt.search.deadline import Deadline, OutOfTime
from smbsmt.search.z3_runner import check, new_solver
from smbsmt.terms.statement import Statement
from smbsmt.terms.syntax import Var

_COMMANDS_PER_CHECK = 500  # Z3's parser cannot be interrupted
_SHRINK_WORK = 40_000  # for each attempt at a smaller model
_SHRINK_ATTEMPTS = 80
_SHRINK_FAILURES = 2  # attempts that may run out of work
_MAX_SHRUNK = 400  # unknowns; nobody reads a larger model


def solve_level(statement: Statement, deadline: Deadline, level: Level) -> Mapping[Var, Value] | None:
    if statement.unread_facts or statement.formula.size > 10 * level.length:
        return None
    survey = Survey(statement)
    shapes = [level.shapes[0]._replace(infinite=False)] if survey.flat else level.shapes
    for number, shape in enumerate(shapes):
        script = Script(deadline, level.length)
        try:
            encoding = Encoding(statement, survey, shape, script)
        except TooLong:
            continue
        solver = new_solver()
        for start in range(0, len(script.commands), _COMMANDS_PER_CHECK):
            deadline.check()
            solver.from_string("\n".join(script.commands[start : start + _COMMANDS_PER_CHECK]) + "\n")
        # Even with no bound, one shape must not starve those after it.
        work = level.work or (0 if number == len(shapes) - 1 else 250 * _SHRINK_WORK)
        if check(solver, deadline, work=work) == "sat":
            numbers = _Shrinker(solver, script).smallest(deadline.share(0.5))
            return encoding.read(lambda expr: expr if isinstance(expr, int) else numbers.get(expr, 0))  # noqa: B023
    return None


class _Shrinker:
    """Lowers the sum of each kind of unknown in turn, by bisection."""

    def __init__(self, solver: Any, script: Script) -> None:
        self.solver = solver
        self.unknowns = script.unknowns
        self.numbers = self._read()
        self.attempts = _SHRINK_ATTEMPTS
        self.failures = 0

    def _read(self) -> dict[str, int]:
        model = self.solver.model()
        declarations = {declaration.name(): declaration for declaration in model.decls()}
        return {name: model[declarations[name]].as_long() for name in self.unknowns if name in declarations}

    def smallest(self, deadline: Deadline) -> dict[str, int]:
        if len(self.unknowns) <= _MAX_SHRUNK:
            with suppress(OutOfTime):  # the best model so far is as good a counterexample
                for cost in COSTS:
                    self._lower([name for name, own in self.unknowns.items() if own == cost], deadline)
        return self.numbers

    def _total(self, names: list[str]) -> int:
        return sum(abs(self.numbers.get(name, 0)) for name in names)

    def _lower(self, names: list[str], deadline: Deadline) -> None:
        if not names or self.failures >= _SHRINK_FAILURES:
            return
        total = z3.Sum([z3.Abs(z3.Int(name, self.solver.ctx)) for name in names])
        impossible, best = -1, self._total(names)
        wanted = best - 1  # most first models are already the least
        while impossible < best - 1 and self.attempts and self.failures < _SHRINK_FAILURES:
            self.attempts -= 1
            answer = check(self.solver, deadline, [total <= wanted], _SHRINK_WORK)
            if answer == "sat":
                self.numbers = self._read()
                best = self._total(names)
            else:
                impossible = wanted
                self.failures += answer == "unknown"
            wanted = (impossible + best) // 2
        self.solver.add(total <= best)
