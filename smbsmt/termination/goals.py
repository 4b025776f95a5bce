"""What has to be shown at one place in a clause: that a call decreases, or that the result is as promised."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import zip_longest
from typing import NamedTuple

from smbsmt.programs import expr as e
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.patterns import match, shapes
from smbsmt.programs.program import FunctionClause, Program
from smbsmt.termination.abstraction import Abstraction
from smbsmt.terms import syntax as s


class Goal(NamedTuple):
    """For all `variables` such that `patterns` match none of the `earlier` clauses.

    With a `claim`, that it holds. Otherwise that the tuple `callee` is lexicographically below `caller`.
    """

    variables: tuple[Symbol, ...]
    patterns: tuple[Expr, ...]
    earlier: Sequence[FunctionClause]
    claim: Expr | None = None
    callee: Sequence[Expr] = ()
    caller: Sequence[Expr] = ()

    @property
    def pairs(self) -> list[tuple[Expr, Expr]]:
        return list(zip_longest(self.callee, self.caller, fillvalue=e.Z))

    def formulas(self, abstraction: Abstraction) -> tuple[list[s.Formula], s.Formula]:
        """Formulas with no ⊎, any of which is enough; and the one that says just what is needed."""
        if self.claim is not None:
            claim = abstraction.term(self.claim)
            return [claim], claim
        pairs = [(abstraction.term(left), abstraction.term(right)) for left, right in self.pairs]
        pairs = [(left, right) for left, right in pairs if left != right] or pairs[:1]
        level = [s.Le(*pair) for pair in pairs]
        ways = [s.both([*level[:count], s.Lt(*pair)]) for count, pair in enumerate(pairs)]
        return ways, s.either(ways)

    def cases(self, program: Program, blockers: Sequence[Expr]) -> list[Goal] | None:
        """The goal for each constructor of one variable, less those that an earlier clause takes.

        The variable is one that decides which clause is reached, of this function or of a size function.
        """
        outcomes = [match(clause.patterns, self.patterns) for clause in self.earlier]
        for blocker in [*outcomes, *blockers]:
            if isinstance(blocker, Expr) and blocker.head in self.variables and not blocker.parts:
                variable = blocker.head
                if variable.type.head in program.constructors or e.is_natural(variable.type):
                    found = [self._case(variable, *shape) for shape in shapes(program, variable.type)]
                    return [case for case in found if case.is_reached]
        return None

    @property
    def is_reached(self) -> bool:
        return not any(isinstance(match(clause.patterns, self.patterns), dict) for clause in self.earlier)

    def _case(self, variable: Symbol, fields: Sequence[Symbol], shape: Expr) -> Goal:
        values = {variable: shape}
        variables: list[Symbol] = []
        for other in self.variables:
            if other is variable:
                for count, field in enumerate(fields, 1):
                    field.name = f"{variable.name}{count}"
                variables += fields
            elif other.type.free.isdisjoint(values):
                variables.append(other)
            else:
                variables.append(Symbol(other.name, e.substitute(other.type, values)))
                values[other] = e.call(variables[-1])
        claim = self.claim and e.substitute(self.claim, values)
        patterns, callee, caller = [_all(parts, values) for parts in (self.patterns, self.callee, self.caller)]
        return Goal(tuple(variables), patterns, self.earlier, claim, callee, caller)


def _all(parts: Sequence[Expr], values: Mapping[Symbol, Expr]) -> tuple[Expr, ...]:
    return tuple([e.substitute(part, values) for part in parts])
