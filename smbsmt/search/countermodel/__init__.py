"""Searches for concrete counterexamples. It is untrusted: the evaluator checks whatever it returns."""

from __future__ import annotations

from collections.abc import Mapping

from smbsmt.base.deadline import Deadline
from smbsmt.checkers.evaluator.values import Value
from smbsmt.search.countermodel.shapes import LEVELS
from smbsmt.terms.statement import Statement
from smbsmt.terms.syntax import Var

EFFORTS = len(LEVELS)


def find_model(statement: Statement, deadline: Deadline, effort: int) -> Mapping[Var, Value] | None:
    """A small counterexample among the models of one level, `0 ≤ effort < EFFORTS`. May raise `OutOfTime`.

    Finding none shows nothing. Only the last level may use up the time.
    """
    from smbsmt.search.countermodel.solve import solve_level  # `guess` must load without Z3

    return solve_level(statement, deadline, LEVELS[effort])


def model_query(statement: Statement) -> str:
    """An SMT-LIB query that is `sat` if there is a counterexample with small sets, ℕ and simple families."""
    from smbsmt.search.countermodel.encoding import standalone_query

    return standalone_query(statement)
