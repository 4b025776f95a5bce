"""The commonest reason that a true statement has no constructive proof: it asks whether a code is empty."""

from __future__ import annotations

from smbsmt.terms import syntax as s
from smbsmt.terms.node import free_variables, subterms
from smbsmt.terms.statement import Statement, sequent


def deciding_emptiness(statement: Statement) -> Statement | None:
    """The statement with further hypotheses, after its own, that each code of a limit is empty or is not."""
    limits = [node for node in subterms(statement.goal, *statement.hypotheses) if isinstance(node, s.Limit)]
    choices: dict[s.Formula, None] = {}
    for code in dict.fromkeys([limit.code for limit in limits if limit.code is not s.NAT_CODE]):
        bound = [variable for variable in free_variables(code) if variable not in statement.variable_set]
        if not any(isinstance(variable.sort, s.Pi) for variable in bound):
            choices[s.forall(bound, s.Inhabited(code) | ~s.Inhabited(code))] = None
    hypotheses = (*statement.hypotheses, *choices)
    return sequent(statement.variables, hypotheses, statement.goal, statement.name) if choices else None
