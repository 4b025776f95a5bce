"""The terms that are tried for a `Σ`: those that occur, and the least size that could do."""

from __future__ import annotations

from collections.abc import Iterator

from smbsmt.checkers.kernel import as_fact, halves, implication
from smbsmt.search.saturation.candidates import inhabitants, terms_of
from smbsmt.search.saturation.scope import Scope
from smbsmt.terms import syntax as s
from smbsmt.terms.node import substitute


def witnesses(scope: Scope, goal: s.Exists) -> Iterator[s.Term]:
    variable, search = goal.variables[0], scope.search
    found = inhabitants(scope, variable.sort)
    if variable.sort is s.SIZE:
        found = [*found, least(variable, goal.body, True), s.join(found)]
    elif variable.sort == s.NAT:
        offsets = range(2, min(search.total_offset, search.effort.choices))
        found = [*found, *[s.suc(term, offset) for offset in offsets for term in terms_of(scope, s.NAT, 0)]]
    for term in dict.fromkeys(found):
        search.spend(1)
        yield term


def least(variable: s.Var, formula: s.Formula, wanted: bool) -> s.Term:
    """The maximum of the lower bounds on a size, if the formula is to have the `wanted` truth value."""
    return s.join(list(dict.fromkeys(_lower_bounds(variable, formula, wanted))))


def _lower_bounds(variable: s.Var, formula: s.Formula, wanted: bool) -> list[s.Term]:
    if variable not in formula.free:
        return []
    fact = as_fact(formula)
    if type(fact) is tuple:
        lower, gap, upper = fact if wanted else (fact[2], 1 - fact[1], fact[0])
        return [s.suc(lower, max(gap, 0))] if upper == variable and variable not in lower.free else []
    if isinstance(formula, s.Quantifier):
        bounds = _lower_bounds(variable, formula.body, wanted)
        for bound in reversed(formula.variables):
            if type(bound.sort) is s.El:
                bounds = [s.Limit(bound, size) if bound in size.free else size for size in bounds]
            elif bound.sort is s.SIZE and (type(formula) is s.Exists) == wanted:
                bounds = [substitute(size, {bound: least(bound, formula.body, wanted)}) for size in bounds]
            bounds = [size for size in bounds if size.free.isdisjoint((bound, variable))]
        return bounds
    parts: list[tuple[s.Formula, bool]] = []
    if isinstance(formula, s.Implies | s.Not):
        *premises, conclusion = implication(formula)
        is_refuted = conclusion is s.FALSE or not wanted
        parts = [*[(premise, not wanted) for premise in premises if is_refuted], (conclusion, wanted)]
    elif isinstance(formula, s.And | s.Equiv | s.Or):
        parts = [(part, wanted) for part in (formula.children if type(formula) is s.Or else halves(formula))]
    return [size for part, truth in parts for size in _lower_bounds(variable, part, truth)]
