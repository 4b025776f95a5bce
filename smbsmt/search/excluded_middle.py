"""The commonest reasons that a true statement has no constructive proof: it asks whether a code is empty, or which
member of a limit is above a size.
"""

from __future__ import annotations

from smbsmt.terms import syntax as s
from smbsmt.terms.node import free_variables, fresh_name, subterms
from smbsmt.terms.statement import Statement, sequent


def with_excluded_middle(statement: Statement) -> Statement | None:
    """The statement with further hypotheses, after its own, that answer those questions for each of its limits."""
    limits = [node for node in subterms(statement.goal, *statement.hypotheses) if isinstance(node, s.Limit)]
    answers = [s.Inhabited(limit.code) | ~s.Inhabited(limit.code) for limit in limits if limit.code is not s.NAT_CODE]
    for limit in limits:
        if limit.variable in limit.body.free:
            taken = {one.name for one in limit.body.free | limit.free}
            size, index = s.Var(fresh_name("x", taken)), s.Var(fresh_name("above", taken), limit.variable.sort)
            answers.append(s.forall([size], s.implies([size < limit], s.Exists(index, size < limit.at(index)))))
    closed: dict[s.Formula, None] = {}
    for answer in dict.fromkeys(answers):
        bound = [variable for variable in free_variables(answer) if variable not in statement.variable_set]
        if not any(isinstance(variable.sort, s.Pi) for variable in bound):
            closed[s.forall(bound, answer)] = None
    hypotheses = (*statement.hypotheses, *closed)
    return sequent(statement.variables, hypotheses, statement.goal, statement.name) if closed else None
