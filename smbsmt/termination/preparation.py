"""Brings a program to the form that the checks expect, whichever front end made it."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from itertools import dropwhile

from smbsmt.base.walks import groups, post_order
from smbsmt.errors import TooLargeError
from smbsmt.programs import expr as e
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.patterns import value_of
from smbsmt.programs.program import FunctionClause, Program
from smbsmt.programs.reduction import Reduction, signature


def prepare(program: Program) -> None:
    """Gives every call and every clause all its arguments. A function that is passed on becomes a call under a λ."""
    # An absurd clause still shows how many arguments a function takes, and which it evaluates.
    program.clauses |= {one: [*program.clauses[one], *more] for one, more in program.absurd.items()}
    skipped = {one: program.parameters.get(data, 0) for data, own in program.constructors.items() for one in own}

    @cache
    def parameters(symbol: Symbol) -> list[Symbol]:
        return signature(program, symbol, guess=False)[0][skipped.get(symbol, 0) :]

    def lacking(symbol: Symbol, given: tuple[Expr, ...]) -> list[Symbol]:
        values = dict(zip(parameters(symbol), given, strict=False))
        return e.numbered(e.renamed(parameters(symbol), values), len(given))

    def expanded(expr: Expr) -> Expr:
        expr = e.rebuilt(expr, expanded)
        if expr.kind != "call" or expr.head.role in ("local", "data") or len(expr.parts) >= len(parameters(expr.head)):
            return expr
        variables = lacking(expr.head, expr.parts)
        return e.function(variables, e.apply(expr, [e.call(one) for one in variables]))

    def completed(function: Symbol, clause: FunctionClause) -> FunctionClause:
        variables = list(clause.variables)

        def pattern(part: Expr) -> Expr:
            if part.kind != "dot":
                return e.rebuilt(part, pattern)
            if known := _known(program, function, part.parts[0]):
                return Expr("dot", None, [known])
            variables.append(Symbol("_", e.UNKNOWN))
            return e.call(variables[-1])

        patterns = tuple([pattern(part) for part in clause.patterns])
        more = lacking(function, tuple([value_of(part) for part in patterns]))
        arguments = [e.call(one) for one in more]
        body = expanded(e.apply(expanded(clause.body), arguments))
        return clause._replace(variables=(*variables, *more), patterns=(*patterns, *arguments), body=body)

    finished = {}
    for function, clauses in program.clauses.items():
        try:
            finished[function] = [completed(function, clause) for clause in clauses]
        except TooLargeError:
            program.faults.setdefault(function, "is too large to examine")
    program.clauses |= finished
    for symbol in program.offsets:
        if symbol.role == "function" and symbol not in program.clauses and symbol not in program.total:
            program.faults.setdefault(symbol, "has no clauses that could be read")
    # A function with a row needs a measure of its own.
    program.inlined = {one for one in program.inlined if program.clauses.get(one) and one not in program.rows}
    settle_inlining(program, program.inlined)


def _known(program: Program, function: Symbol, term: Expr) -> Expr | None:
    """What a dot pattern says, unless that is partly unknown or rests on the function itself."""

    def calls(symbol: Symbol) -> list[Symbol]:
        return e.declared_in(*[clause.body for clause in program.clauses.get(symbol, [])])

    def unfolded(expr: Expr) -> Expr:
        expr = reduction.head_normal(expr)
        return e.rebuilt(expr, unfolded) if expr.calls("constructor") else expr

    def is_whole(expr: Expr) -> bool:
        # What a projection lacks are the parameters of its record, which come first and decide nothing.
        parts = dropwhile(lambda part: part is e.UNKNOWN, expr.parts) if expr.calls("function") else expr.parts
        return expr.kind == "call" and all([is_whole(part) for part in parts])

    if not is_whole(term):
        return None
    used = [one for one in post_order(e.declared_in(term), calls, set()) if one.role == "function"]
    reduction = Reduction(program, program.total)
    return unfolded(term) if function not in used and program.total.issuperset(used) else None


def settle_inlining(program: Program, functions: Iterable[Symbol]) -> None:
    """Those whose inlining would not end get measures instead."""
    inlined = [one for one in functions if one in program.inlined]
    calls = {one: e.declared_in(*[clause.written for clause in program.clauses[one]]) for one in inlined}
    for group in groups(calls):
        if len(group) > 1 or group[0] in calls[group[0]]:
            program.inlined -= set(group)
