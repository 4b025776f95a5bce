"""Which assumptions a classical prover may combine, and still give a constructive proof.

Two kinds of query are safe. With no `∀` in a premise every assumption is geometric, and Barr's theorem
applies. With no `⊎` in a conclusion every assumption is a Horn clause once each such `∀` is read as a
generic element, so a refutation is a derivation; this needs its range to be inhabited. Mixing the two is not
safe: Z3 could then move a `⊎` out of a `∀`, and by induction that gives totality.
"""

from __future__ import annotations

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
    if isinstance(formula, s.Quantifier):
        return (Shape.INFINITARY if type(formula) is s.Forall else _typing(formula)) | _demanded(formula.body)
    found = Shape.HORN
    for part in formula.children if isinstance(formula, s.And | s.Or) else ():
        found |= _demanded(part)
    return found


def _typing(quantifier: s.Quantifier) -> Shape:
    """That a function returns indices of the right code is a premise with ∀."""
    sorts = [variable.sort for variable in quantifier.variables]
    returns_index = any(isinstance(sort, s.Pi) and type(sort.result) is s.El for sort in sorts)
    return Shape.INFINITARY if returns_index else Shape.HORN
