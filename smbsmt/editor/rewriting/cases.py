"""Splits a clause into the cases on which Agda unfolds it: those that it can tell from every earlier clause."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from smbsmt.editor.rewriting.phrases import Unsupported
from smbsmt.programs import expr as e
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.patterns import value_of
from smbsmt.programs.program import FunctionClause, Program
from smbsmt.programs.reduction import Reduction, normal_type, signature

MOST_CASES = 1000

Values = dict[Symbol, Expr]  # what is known of some variables, in terms of the others


class Choice(NamedTuple):
    """A clause is reached on these arguments only if none of the `earlier` ones matches."""

    earlier: Sequence[FunctionClause]
    arguments: Sequence[Expr]


class Wanted(NamedTuple):
    """Matching waits to see whether the `part` is made by this constructor."""

    part: Expr
    constructor: Symbol


def is_variable(term: Expr) -> bool:
    return term.calls("local") and not term.parts


def equated(values: Values, first: Expr, second: Expr) -> Values | None:
    """With what follows if the two are equal, or None if they cannot be. The variables of `first` are kept."""
    first, second = e.substitute(value_of(first), values), e.substitute(value_of(second), values)
    for variable, value in ((second, first), (first, second)):
        if is_variable(variable) and value.kind != "_" and not _mentions(value, variable.head):
            new = {variable.head: value}
            return {one: e.substitute(old, new) for one, old in values.items()} | new
    if not (first.calls("constructor") and second.calls("constructor")):
        return values
    found: Values | None = values if first.head is second.head else None
    for pair in zip(first.parts, second.parts, strict=False):
        found = None if found is None else equated(found, *pair)
    return found


def _mentions(term: Expr, variable: Symbol) -> bool:
    return any(part.head is variable for part in e.subexpressions(term))


def outcome(patterns: Sequence[Expr], arguments: Sequence[Expr]) -> bool | Wanted:
    """Agda matches from the left, and does not look past what it cannot decide."""
    for pattern, argument in zip(patterns, map(value_of, arguments), strict=False):
        if pattern.kind == "literal":
            found: bool | Wanted = argument.kind == "literal" and argument.head == pattern.head
        elif not pattern.calls("constructor"):
            continue
        elif not argument.calls("constructor"):
            found = Wanted(argument, pattern.head)
        else:
            found = pattern.head is argument.head and outcome(pattern.parts, argument.parts)
        if found is not True:
            return found
    return True


def forms(program: Program, wanted: Wanted, values: Values) -> Iterator[tuple[Expr, Values]]:
    """Each constructor that the part can be made by, over new variables, with what that says of the indices."""
    data = next(data for data, constructors in program.constructors.items() if wanted.constructor in constructors)
    of_type = normal_type(program, e.substitute(wanted.part.head.type, values)) if is_variable(wanted.part) else None
    known = of_type.parts if of_type and of_type.head is data else ()
    count = program.parameters.get(data, 0)
    for constructor in program.constructors[data]:
        own = constructor.type
        for parameter in known[:count] or [e.UNKNOWN] * count:
            own = e.instantiate(own, parameter)
        fields, result = Reduction(program, program.total).signature(own)
        found: Values | None = values
        for index, other in zip(known[count:], result.parts[count:], strict=False):
            evaluated = [normal_type(program, one) for one in (index, other)]
            found = None if found is None else equated(found, *evaluated)
        if found is not None:
            yield e.substitute(e.call(constructor, *map(e.call, fields)), found), found


def splits(program: Program, wanted: Wanted, values: Values) -> Iterator[Values]:
    for form, found in forms(program, wanted, values):
        if (refined := equated(found, form, wanted.part)) is not None:
            yield refined


def reaching(program: Program, choices: Sequence[Choice], values: Values) -> list[Values]:
    """The cases in which each choice is made."""
    found, pending = [], [values]
    while pending:
        values = pending.pop()
        outcomes = (
            outcome(clause.patterns, [e.substitute(one, values) for one in arguments])
            for earlier, arguments in choices
            for clause in earlier
        )
        first = next((one for one in outcomes if one is True or (one and is_variable(one.part))), None)
        if first is None:
            found.append(values)
        elif isinstance(first, Wanted):
            pending += list(splits(program, first, values))[::-1]
        if len(found) + len(pending) > MOST_CASES:
            raise Unsupported(f"a clause splits into more than {MOST_CASES:,} cases")
    return found


def clause_cases(program: Program, function: Symbol, index: int) -> list[Values]:
    clauses = program.clauses[function]
    return reaching(program, [Choice(clauses[:index], clauses[index].patterns)], {})


def saturated_clauses(program: Program, function: Symbol) -> list[FunctionClause]:
    """Each with a pattern for every argument."""
    parameters, found = signature(program, function)[0], []
    for clause in program.clauses[function]:
        more = e.renamed(parameters, dict(zip(parameters, map(value_of, clause.patterns), strict=False)))
        values = list(map(e.call, more))
        found.append(clause._replace(patterns=(*clause.patterns, *values), body=e.apply(clause.body, values)))
    return found
