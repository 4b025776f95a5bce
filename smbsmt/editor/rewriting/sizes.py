"""Size functions as Agda definitions, and the types at which a polymorphic function is measured by them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from smbsmt.base.walks import groups
from smbsmt.editor.rewriting.cases import Values
from smbsmt.editor.rewriting.phrases import apply, hidden, word
from smbsmt.editor.rewriting.plan import Plan
from smbsmt.editor.rewriting.printing import for_all, parameters_of
from smbsmt.programs import expr as e
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.program import Program
from smbsmt.programs.reduction import normal_type


def size_definitions(plan: Plan) -> list[list[str]]:
    """The lines of those that the draft has named, in groups that call each other."""
    program = plan.source.program
    calls: dict[Symbol, list[Symbol]] = {}
    clauses: dict[Symbol, list[str]] = {}
    while pending := [size for size in plan.sizes if size not in clauses]:
        for size in pending:
            calls[size] = e.declared_in(*[clause.body for clause in program.clauses[size]])
            clauses[size] = _clauses(plan, size)
    return [
        [*[_signature(plan, size) for size in group], *[line for size in group for line in clauses[size]]]
        for group in groups(calls)
    ]


def _signature(plan: Plan, size: Symbol) -> str:
    printer, of_type = plan.printer(), general(plan.source.program, size.type.head.type)
    printer.avoid(of_type)
    text = printer.term(of_type, explicit=True)
    binders = [hidden(name) for variable, name in printer.names.items() if variable in of_type.free]
    result = plan.names.library("SMBTree")
    if plan.source.has_large_limits and not any(map(plan.source.has_limit, [size, *plan.source.reached_from(size)])):
        result = apply(result, [hidden(plan.names.library("lzero"))])
    return f"{plan.sizes[size]} : {for_all(binders, text)} → {result}"


def _clauses(plan: Plan, size: Symbol) -> list[str]:
    sides = []
    for clause in plan.source.program.clauses[size]:
        printer = plan.printer()
        printer.avoid(clause.body, *clause.patterns)
        printer.names = {one: word("_") for one in clause.variables if not _occurs(one, clause.body)}
        used = [one for one in clause.variables if one not in printer.names]
        left = apply(word(plan.sizes[size]), printer.patterns(size, clause.patterns, used))
        sides.append((str(left), printer.term(clause.body)))
    width = max([len(left) for left, _ in sides], default=0)
    return [f"{left:{width}} = {right}" for left, right in sides] or [f"{plan.sizes[size]} ()"]


def _occurs(variable: Symbol, term: Expr) -> bool:
    """Other than in the type of a bound variable, which is not written."""
    return term.head is variable or any(_occurs(variable, part) for part in term.parts)


def general(program: Program, of_type: Expr) -> Expr:
    """The type of a size's argument, with a new variable for each parameter and index that it leaves open."""
    if of_type.kind == "Π":
        domain = Symbol("_", e.call(Symbol("I", e.SET)))
        return Expr("Π", domain, [general(program, of_type.parts[0])])
    parameters, values = parameters_of(program, of_type.head), Values()
    for parameter, given in zip(parameters, of_type.parts, strict=False):
        if given.kind != "_":
            _fix(program, parameter, given, values)
    return e.call(of_type.head, *[values.get(one) or e.call(one) for one in parameters])


def _fix(program: Program, variable: Symbol, of_type: Expr, values: Values) -> None:
    """Agda works out the level of a type that is given."""
    indices, sort = e.telescope(normal_type(program, variable.type))
    values |= dict.fromkeys(sort.free, e.UNKNOWN)
    values[variable] = value = general(program, of_type)
    if not sort.parts and value.kind == "call":  # it has to be small
        levels = [one for one in value.free if getattr(one.type.head, "name", "") == "Level"]
        values[variable] = e.substitute(value, dict.fromkeys(levels, Expr("lzero")))
    for index in reversed(indices):
        values[variable] = Expr("λ", index.retyped(e.UNKNOWN), [values[variable]])


def instance_for(program: Program, measured: Iterable[tuple[Expr, Expr]], variables: Sequence[Symbol]) -> Values:
    """Values of the type `variables` at which each declared type is one that its size takes."""
    values, pending = Values(), list(measured)
    while pending:
        declared, wanted = pending.pop()
        declared = normal_type(program, declared)
        if declared.kind == "λ" or declared.kind == wanted.kind == "Π":
            pending.append((declared.parts[0], wanted if declared.kind == "λ" else wanted.parts[0]))
        elif declared.head in variables and declared.head not in values and wanted.kind != "_":
            _fix(program, declared.head, wanted, values)
        elif declared.kind == "call" and declared.head is wanted.head:
            pending += zip(declared.parts, wanted.parts, strict=False)
    return {variable: value for variable, value in values.items() if variable in variables}


def measured_in(program: Program, term: Expr) -> list[tuple[Expr, Expr]]:
    """For each size of a value in the term: the type of the value, and the one that the size takes."""
    found = []
    for part in e.subexpressions(term):
        if part.calls("size") and (value := part.parts[0]).kind == "call":
            of_type = value.head.type
            for argument in value.parts:
                of_type = normal_type(program, of_type)
                of_type = e.instantiate(of_type, argument) if of_type.kind == "Π" else e.UNKNOWN
            found.append((of_type, part.head.type.head.type))
    return found
