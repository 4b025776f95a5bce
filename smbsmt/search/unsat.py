"""What Z3's `unsat` shows. Z3 is classical, so that depends on the shape of what it was given.

docs/verdicts.md has the argument for each kind of query whose `unsat` is reported as `proved`.
"""

from __future__ import annotations

from collections.abc import Iterable
from enum import Flag, auto

from smbsmt.base.capacity import deep
from smbsmt.checkers.kernel import implication
from smbsmt.terms import syntax as s


class Shape(Flag):
    HORN = 0
    SPLITS = auto()  # concludes in ⊎, under a quantifier or a condition
    INFINITARY = auto()  # has a premise with ∀, as the limiting rule does
    HYPOTHETICAL = auto()  # has a premise with → or ¬
    ANY = SPLITS | INFINITARY | HYPOTHETICAL


@deep
def shape(assumption: s.Formula) -> Shape:
    return _assumed(assumption, outermost=True)


def is_geometric(hypotheses: Iterable[s.Formula], goal: s.Formula) -> bool:
    """Whether the sequent denies no `∀`, `→` or `¬`."""
    denial = goal.children[0] if type(goal) is s.Not else s.Not(goal)
    return all(shape(formula) in Shape.SPLITS for formula in (*hypotheses, denial))


def _assumed(formula: s.Formula, *, outermost: bool) -> Shape:
    found = Shape.HORN
    if isinstance(formula, s.Implies | s.Not):
        *premises, conclusion = implication(formula)
        for premise in premises:
            found |= _demanded(premise)
        return found | _assumed(conclusion, outermost=False)
    if isinstance(formula, s.Forall):
        return _typing(formula) | _assumed(formula.body, outermost=False)
    if isinstance(formula, s.Exists):
        return _assumed(formula.body, outermost=outermost)
    if isinstance(formula, s.And | s.Or):
        found = Shape.SPLITS if type(formula) is s.Or and not outermost else found
        for part in formula.children:
            found |= _assumed(part, outermost=outermost)
    return found


def _demanded(formula: s.Formula) -> Shape:
    if isinstance(formula, s.Implies | s.Not):
        return Shape.ANY
    if isinstance(formula, s.Forall):
        # Which functions into an index set exist depends on what is empty, so there is no generic one.
        return (Shape.ANY if _typing(formula) else Shape.INFINITARY) | _demanded(formula.body)
    if isinstance(formula, s.Exists):
        return _typing(formula) | _demanded(formula.body)
    found = Shape.HORN
    for part in formula.children if isinstance(formula, s.And | s.Or) else ():
        found |= _demanded(part)
    return found


def _typing(quantifier: s.Quantifier) -> Shape:
    """That a function returns indices of the right code is a premise with ∀."""
    sorts = [variable.sort for variable in quantifier.variables]
    returns_index = any(isinstance(sort, s.Pi) and type(sort.result) is s.El for sort in sorts)
    return Shape.INFINITARY if returns_index else Shape.HORN
