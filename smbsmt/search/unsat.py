"""What Z3's `unsat` shows, and for which statements it counts as a constructive proof."""

from __future__ import annotations

from collections.abc import Iterable

from smbsmt.base.capacity import deep
from smbsmt.terms import syntax as s
from smbsmt.terms.fragments import conjuncts
from smbsmt.terms.node import subterms


@deep
def is_constructive(premises: Iterable[s.Formula], goal: s.Formula, *, induction: bool = False) -> bool:
    """Whether a classical proof of the goal from these premises may be reported as `proved`.

    Without limits or induction every law is geometric, and Barr's theorem turns a classical proof of a
    geometric sequent into a constructive one. The limiting law is not geometric: through it Z3 can split on
    whether a code is empty. The narrower shape allowed there is a precaution and not a theorem.
    """
    assumed = list(premises)
    conclusion = _conclusion(goal, assumed)
    if not _is_positive(conclusion) or not all(_is_geometric(premise) for premise in assumed):
        return False
    if not induction and not any(_hides_limit(node) for node in subterms(conclusion, *assumed)):
        return True
    return _is_inequalities(conclusion) and all(_needs_only_indices(premise) for premise in assumed)


def _hides_limit(node: object) -> bool:
    return isinstance(node, s.Limit | s.BrouwerOp | s.Accessible)


def _conclusion(goal: s.Formula, assumed: list[s.Formula]) -> s.Formula:
    """What the goal concludes, with its own premises moved to `assumed`."""
    while isinstance(goal, s.Forall | s.Implies):
        if isinstance(goal, s.Implies):
            assumed += goal.children[:-1]
        goal = goal.children[-1]
    if isinstance(goal, s.Not):
        assumed.append(goal.children[0])
        return s.FALSE
    return goal


def _is_positive(formula: s.Formula) -> bool:
    if isinstance(formula, s.And | s.Or):
        return all([_is_positive(part) for part in formula.children])
    if isinstance(formula, s.Exists):
        return _is_positive(formula.body)
    return not isinstance(formula, s.Forall | s.Implies | s.Not)


def _conditions(premise: s.Formula) -> list[s.Formula] | None:
    """All that a geometric premise is conditional on; None if it is not geometric."""
    found: list[s.Formula] = []
    pending = [premise]
    while pending:
        conclusion = _conclusion(pending.pop(), found)
        if isinstance(conclusion, s.And):
            pending += conclusion.children
        elif not _is_positive(conclusion):
            return None
    return found if all(_is_positive(condition) for condition in found) else None


def _is_geometric(premise: s.Formula) -> bool:
    return _conditions(premise) is not None


def _needs_only_indices(premise: s.Formula) -> bool:
    return all(isinstance(condition, s.Inhabited) for condition in _conditions(premise) or ())


def _is_inequalities(formula: s.Formula) -> bool:
    return all(isinstance(part, s.Comparison | s.Falsum) for part in conjuncts(formula))
