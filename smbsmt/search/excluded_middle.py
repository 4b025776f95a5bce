"""The commonest reasons that a true statement has no constructive proof, as hypotheses that can be added to it."""

from __future__ import annotations

from collections.abc import Iterator

from smbsmt.terms import syntax as s
from smbsmt.terms.node import Node, free_variables, fresh_name, subterms
from smbsmt.terms.statement import Statement, sequent


def with_excluded_middle(statement: Statement) -> Statement | None:
    """The statement with further hypotheses after its own, each true of classical ordinals."""
    nodes = list(subterms(statement.goal, *statement.hypotheses))
    added: dict[s.Formula, None] = {}
    for principle in dict.fromkeys(_principles(nodes)):
        bound = [variable for variable in free_variables(principle) if variable not in statement.variable_set]
        if not any(isinstance(variable.sort, s.Pi) for variable in bound):
            added[s.forall(bound, principle)] = None
    hypotheses = (*statement.hypotheses, *added)
    return sequent(statement.variables, hypotheses, statement.goal, statement.name) if added else None


def with_goal_denied(statement: Statement) -> Statement | None:
    """That the opposite comparison is contradictory, which by totality is as good as the goal."""
    goal = statement.goal
    if not isinstance(goal, s.Le | s.Lt):
        return None
    opposite = goal.right < goal.left if type(goal) is s.Le else goal.right <= goal.left
    premises = [*statement.hypotheses[len(statement.facts) :], opposite]
    formula = s.forall(statement.variables[len(statement.symbols) :], s.implies(premises, s.FALSE))
    return Statement(formula, statement.name, symbols=statement.symbols, facts=statement.facts)


def _principles(nodes: list[Node]) -> Iterator[s.Formula]:
    taken = {node.label for node in nodes if node.is_variable}
    size = s.Var(fresh_name("x", taken))
    for node in dict.fromkeys(nodes):
        if isinstance(node, s.Limit) and node.code is not s.NAT_CODE:
            yield s.Inhabited(node.code) | ~s.Inhabited(node.code)
        if isinstance(node, s.Limit) and node.variable in node.body.free:
            # What is below a limit is below a member, and what is below ω is one.
            found = (s.Equiv if node == s.OMEGA else s.Lt)(size, node.body)
            yield s.forall([size], s.implies([size < node], s.Exists(node.variable, found)))
        if isinstance(node, s.Exists) and type(sort := node.variables[0].sort) is s.El:
            # A family has a least member.
            index, other = node.variables[0], s.Var(fresh_name("k", taken), sort)
            for part in dict.fromkeys(subterms(node.body)):
                if isinstance(part, s.Apply) and part.sort is s.SIZE and part.arguments == (index,):
                    least = s.Exists(index, s.forall([other], part <= part.function(other)))
                    yield s.implies([s.Inhabited(sort.code)], least)
