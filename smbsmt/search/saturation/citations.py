"""A lemma that has a derivation of its own, as a fact in the proof of another statement."""

from __future__ import annotations

from collections.abc import Sequence

from smbsmt.checkers.kernel import Step
from smbsmt.search.saturation.derivation import Proof, assumed, later
from smbsmt.search.saturation.tactics import Known
from smbsmt.terms import syntax as s
from smbsmt.terms.node import Node, free_variables, fresh_name, substitute
from smbsmt.terms.statement import Statement


def cite(lemma: Statement, steps: Sequence[Step], statement: Statement) -> Known:
    """The lemma for all values of its variables. Postulates that the two share are in force already."""
    shared = frozenset(lemma.symbols).intersection(statement.symbols)
    positions = {fact.formula: position for position, fact in enumerate(statement.facts)}
    mentioned = [item for _, _, data in steps for item in data if isinstance(item, Node)]
    own = [variable for variable in free_variables(*lemma.variables, *mentioned) if variable not in shared]
    values = _apart(own, statement)
    sources: list[Proof] = [
        ("hypothesis", (), (positions[formula],))
        if position < len(lemma.facts) and formula in positions
        else assumed(substitute(formula, values))
        for position, formula in enumerate(lemma.hypotheses)
    ]
    variables = [substitute(variable, values) for variable in lemma.variables if variable not in shared]
    premises = [data[0] for rule, _, data in sources if rule == "assume"]
    body = s.implies(premises, substitute(lemma.goal, values))
    formula = s.forall(variables, body)

    def copied() -> Proof:
        proofs: list[Proof] = []
        for rule, given, data in steps:
            renamed = tuple([substitute(item, values) if isinstance(item, Node) else item for item in data])
            proofs.append(
                sources[data[0]] if rule == "hypothesis" else (rule, tuple([proofs[at] for at in given]), renamed)
            )
        proof: Proof = ("suppose", (proofs[-1],), (body,)) if premises else proofs[-1]
        return ("generalise", (proof,), (formula, *variables)) if variables else proof

    return Known(formula, later(formula, copied))


def _apart(variables: Sequence[s.Var], statement: Statement) -> dict[s.Var, Node]:
    """New names for those that the statement has too: the kernel does not let a step bind one of its variables."""
    taken = {*statement.by_name, *[variable.name for variable in variables]}
    values: dict[s.Var, Node] = {}
    for variable in variables:
        if variable.name in statement.by_name:
            name = fresh_name(variable.name, taken)
            values[variable] = s.Var(name, substitute(variable.sort, values))
            taken.add(name)
    return values
