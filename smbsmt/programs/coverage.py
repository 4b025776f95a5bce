"""The cases that a value may fall into, and those that a function's clauses leave out."""

from __future__ import annotations

from smbsmt.base.capacity import MAX_UNFOLDING
from smbsmt.errors import TooLargeError
from smbsmt.programs import expr as e
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.patterns import match
from smbsmt.programs.program import Program
from smbsmt.programs.reduction import TypeReduction, normal_type, signature


def shapes(program: Program, of_type: Expr) -> list[tuple[list[Symbol], Expr]]:
    """Each constructor of a data type or of ℕ, applied to new variables."""
    if e.is_natural(of_type):
        count = Symbol("n", e.NAT)
        return [([], e.ZERO), ([count], e.suc(e.call(count)))]
    found = []
    for constructor in program.constructors[of_type.head]:
        rest = constructor.type
        for argument in [*of_type.parts, *[e.UNKNOWN] * rest.depth][: program.parameters.get(of_type.head, 0)]:
            rest = e.instantiate(rest, argument) if rest.kind == "Π" else rest
        fields = TypeReduction(program).signature(rest)[0]
        found.append((fields, e.call(constructor, *map(e.call, fields))))
    return found


def uncovered(program: Program, function: Symbol) -> Expr | None:
    """A call that no clause matches, if there is one."""
    start = e.call(function, *map(e.call, signature(program, function, guess=False)[0]))
    pending = [(start, program.clauses[function])]
    for _ in range(MAX_UNFOLDING // 5):
        if not pending:
            return None
        case, clauses = pending.pop()
        outcomes = [(clause, match(clause.patterns, case.parts)) for clause in clauses]
        if any(isinstance(outcome, dict) for _, outcome in outcomes):
            continue
        blocked = [(clause, outcome) for clause, outcome in outcomes if isinstance(outcome, Expr)]
        if not blocked:
            return e.substitute(case, dict.fromkeys(case.free, e.UNKNOWN))
        if not blocked[0][1].calls("local"):
            return case
        variable, left = blocked[0][1].head, [clause for clause, _ in blocked]
        of_type = normal_type(program, variable.type) if variable.type.kind != "El" else e.NAT
        if of_type is not e.NAT and of_type.head not in program.constructors:
            return case
        pending += [(e.substitute(case, {variable: shape}), left) for _, shape in reversed(shapes(program, of_type))]
    raise TooLargeError(f"the patterns of {function.name} split into too many cases")
