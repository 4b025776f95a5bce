"""Recognises the fragments of the language for which an engine is complete."""

from __future__ import annotations

from collections.abc import Sequence

from smbsmt.terms import syntax as s
from smbsmt.terms.node import Node, subterms


def result_sort(variable: s.Var) -> s.Sort:
    return variable.sort.result if isinstance(variable.sort, s.Pi) else variable.sort


def gives_code(variable: s.Var) -> bool:
    return result_sort(variable) is s.CODE


def is_default(variable: s.Var) -> bool:
    """Whether its type is `(c : ℂ) → El c`, which says that no index set is empty."""
    sort = variable.sort
    return isinstance(sort, s.Pi) and isinstance(sort.result, s.El) and sort.parameters == (sort.result.code,)


def conjuncts(formula: s.Formula) -> list[s.Formula]:
    found, pending = [], [formula]
    while pending:
        formula = pending.pop()
        if type(formula) is s.And:
            pending += reversed(formula.children)
        else:
            found.append(formula)
    return found


def offsets(size: s.Term) -> dict[s.Term, int]:
    """The size as a maximum of atoms, each at its largest offset."""
    found: dict[s.Term, int] = {}
    stack = [(size, 0)]
    while stack:
        term, offset = stack.pop()
        if type(term) is s.Suc:
            stack.append((term.children[0], offset + term.label))
        elif type(term) is s.Max:
            stack += [(part, offset) for part in reversed(term.children)]
        elif found.get(term, -1) < offset:
            found[term] = offset
    return found


def is_flat(*sizes: s.Term) -> bool:
    """Whether the sizes are made of variables, `Z`, `↑` and `max` alone."""
    pending = list(sizes)
    while pending:
        size = pending.pop()
        kind = type(size)
        if kind is s.Max or kind is s.Suc:
            pending += size.children
        elif kind is not s.Var and size is not s.ZERO:
            return False
    return True


def is_flat_horn(variables: Sequence[s.Var], hypotheses: Sequence[s.Formula], goal: s.Formula) -> bool:
    """Whether a sequent says that some flat comparisons imply others, or are contradictory."""
    goal = goal.children[0] if type(goal) is s.Not else goal
    return all(variable.sort is s.SIZE for variable in variables) and all(
        atom is s.FALSE or (isinstance(atom, s.Comparison) and is_flat(*atom.children))
        for formula in (*hypotheses, goal)
        for atom in conjuncts(formula)
    )


def uses_code_of_naturals(*roots: Node) -> bool:
    """Whether they have a limit over ℕ, or its code as a value. Naturals alone need no code."""
    nodes = [node for node in subterms(*roots) if type(node) not in (s.El, s.Inhabited)]
    limits = [node.code for node in nodes if isinstance(node, s.Limit)]
    return any(one is s.NAT_CODE for one in (*roots, *limits, *[child for node in nodes for child in node.children]))


def ranges_over_codes(*roots: Node) -> bool:
    """Whether they quantify over codes, or are the sort of a function that gives an index for each code."""
    for node in subterms(*roots):
        binds = type(node) in (s.Forall, s.Exists) or (isinstance(node, s.Pi) and type(node.result) is s.El)
        if binds and any([isinstance(child, s.Var) and gives_code(child) for child in node.children]):
            return True
    return False
