"""Clauses whose calls are smaller only because of a test, as in `if n == 0 then 1 else f (n - 1)`.

Agda forgets the test inside a branch. So the variables are split until the test computes, and each case keeps just
the branch that it takes.
"""

from __future__ import annotations

from typing import NamedTuple

from smbsmt.editor.reflection.listing import Written
from smbsmt.editor.rewriting.branches import Branch
from smbsmt.editor.rewriting.cases import Values, Wanted, clause_cases, is_variable, splits
from smbsmt.editor.rewriting.phrases import Phrase
from smbsmt.editor.rewriting.plan import Source
from smbsmt.programs import expr as e
from smbsmt.programs.expr import Expr
from smbsmt.programs.patterns import select
from smbsmt.programs.program import Program
from smbsmt.programs.reduction import Reduction, normal_type

_MOST_SPLITS = 4  # for one test


class Decided(NamedTuple):
    """With these `values`, the clause comes to `right`, which is in the `branch`."""

    values: Values
    branch: Branch
    right: Phrase


def decided(source: Source, function: Written, root: Branch) -> list[Decided]:
    """None at all if splitting does not decide its `with`."""
    program, symbol, index = source.program, source.symbols[function], source.position(function, root)
    body, found = program.clauses[symbol][index].body, list[Decided]()
    children = [child for child in root.children if not child.is_absurd]
    if any(one.passage.members for one in root.walk()) or len(root.scrutinees) > 1:
        return []
    if any(child.children or any(pattern.binders for pattern in child.patterns[-1:]) for child in children):
        return []
    for values in clause_cases(program, symbol, index):
        if not children:
            found += _through_ifs(program, root, root.right, body, values)
            continue
        call = body if body.head in program.inlined else Reduction(program, [body.head]).step(body)
        outcomes = call and _outcomes(program, call, values, _MOST_SPLITS)
        if not outcomes:
            return []
        for refined, position, inner in outcomes:
            found += _through_ifs(program, children[position], children[position].right, inner, refined)
    return found


def _through_ifs(program: Program, branch: Branch, right: Phrase | None, body: Expr, values: Values) -> list[Decided]:
    assert right is not None
    head, arguments = right.bare.spine
    is_if = body.kind == "call" and str(head) == body.head.name == "if_then_else_" and len(arguments) == 3
    outcomes = _outcomes(program, body, values, _MOST_SPLITS) if is_if else None
    if not outcomes:
        return [Decided(values, branch, right)]
    found = []
    for refined, position, inner in outcomes:
        is_true = program.clauses[body.head][position].patterns[-3].head.name == "true"
        found += _through_ifs(program, branch, arguments[1 if is_true else 2].bare, inner, refined)
    return found


def _outcomes(program: Program, call: Expr, values: Values, budget: int) -> list[tuple[Values, int, Expr]] | None:
    """The cases in which the call reaches a clause, each with the position and the body of that."""
    reduction, clauses = Reduction(program, program.total), program.clauses.get(call.head, [])
    chosen = select(clauses, e.substitute(call, values).parts, reduction.head_normal)
    if isinstance(chosen, tuple):
        return [(values, clauses.index(chosen[0]), e.substitute(chosen[0].body, chosen[1]))]
    blocker = chosen and reduction.blocker(chosen)
    if not blocker or not budget or not is_variable(blocker):
        return None
    constructors = program.constructors.get(normal_type(program, blocker.head.type).head)
    found: list[tuple[Values, int, Expr]] = []
    for refined in splits(program, Wanted(blocker, constructors[0]), values) if constructors else ():
        if (outcomes := _outcomes(program, call, refined, budget - 1)) is None:
            return None
        found += outcomes
    return found or None
