"""Matching clauses against expressions that may hold variables. The first clause that matches is the one used."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from smbsmt.programs import expr as e
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.program import FunctionClause

Evaluate = Callable[[Expr], Expr]
Selection = tuple[FunctionClause, dict[Symbol, Expr]] | Expr | None


def opened(expr: Expr) -> tuple[object, Sequence[Expr]] | None:
    """The constructor and the fields, if the expression shows them."""
    if expr.kind == "suc":
        return "suc", [e.suc(expr.parts[0], expr.head - 1)]
    if expr.kind == "zero":
        return "zero", []
    return (expr.head, expr.parts) if expr.calls("constructor") else None


def unify(
    patterns: Sequence[Expr], arguments: Sequence[Expr], evaluate: Evaluate | None = None
) -> tuple[dict[Symbol, Expr], list[tuple[Expr, Expr]]] | None:
    """The values of the variables, and each part of an argument that must yet equal a part of a pattern.

    None if they never match. `evaluate` brings an argument as near to a constructor as it can.
    """
    values: dict[Symbol, Expr] = {}
    undecided = []
    pairs = list(zip(patterns, arguments[: len(patterns)], strict=True))[::-1]
    while pairs:
        pattern, argument = pairs.pop()
        if pattern.calls("local"):
            values[pattern.head] = argument
            continue
        wanted = opened(pattern)
        value = evaluate(argument) if evaluate and wanted else argument
        if pattern.kind == value.kind == "suc":
            shared = min(pattern.head, value.head)
            pairs.append((e.suc(pattern.parts[0], pattern.head - shared), e.suc(value.parts[0], value.head - shared)))
        elif wanted is None or (found := opened(value)) is None:
            undecided.append((argument, pattern))
        elif wanted[0] != found[0]:
            return None
        elif len(wanted[1]) == len(found[1]):
            pairs += list(zip(wanted[1], found[1], strict=True))[::-1]
        else:
            undecided.append((argument, pattern))
    return values, undecided


def match(
    patterns: Sequence[Expr], arguments: Sequence[Expr], evaluate: Evaluate | None = None
) -> dict[Symbol, Expr] | Expr | None:
    """The values of the variables; None if they never match; or the part of an argument on which that depends."""
    outcome = unify(patterns, arguments, evaluate)
    return outcome and next((argument for argument, pattern in outcome[1] if pattern.kind != "dot"), outcome[0])


def select(clauses: Sequence[FunctionClause], arguments: Sequence[Expr], evaluate: Evaluate | None = None) -> Selection:
    """The clause that these arguments reach, with the values of its variables; otherwise as `match`."""
    for clause in clauses:
        outcome = match(clause.patterns, arguments, evaluate) if len(clause.patterns) <= len(arguments) else e.UNKNOWN
        if outcome is not None:
            return outcome if isinstance(outcome, Expr) else (clause, outcome)
    return None


def value_of(pattern: Expr) -> Expr:
    """The argument that a pattern stands for."""
    return pattern.parts[0] if pattern.kind == "dot" else e.rebuilt(pattern, value_of)


def instance(pattern: Expr, expr: Expr, variables: Sequence[Symbol]) -> dict[Symbol, Expr] | None:
    """Values of the variables that make `pattern` into `expr`, as it is written."""
    values: dict[Symbol, Expr] = {}
    pairs = [(pattern, expr)]
    while pairs:
        pattern, expr = pairs.pop()
        if pattern.head in variables and not pattern.parts:
            if e.key(values.setdefault(pattern.head, expr)) != e.key(expr):
                return None
        elif (pattern.kind, pattern.head, len(pattern.parts)) == (expr.kind, expr.head, len(expr.parts)):
            pairs += zip(pattern.parts, expr.parts, strict=True)
        else:
            return None
    return values if len(values) == len(variables) else None
