"""A place in a clause, with all that is known there of how it was reached."""

from __future__ import annotations

from collections.abc import Container, Iterator, Mapping, Sequence
from typing import NamedTuple

from smbsmt.programs import expr as e
from smbsmt.programs.coverage import shapes
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.patterns import match, opened, unify, value_of
from smbsmt.programs.program import FunctionClause
from smbsmt.programs.reduction import Reduction, normal_type

Pair = tuple[Expr, Expr]


class Branch(NamedTuple):
    """For all `variables`, the function has these `arguments`, and `focus` is a call, a result or a claim about them.

    The first of each of the `guards` equals the second, a pattern, as after a `with`. `passed` has the clauses that
    came earlier and did not match: for each, its patterns and the arguments.
    """

    variables: tuple[Symbol, ...]
    arguments: tuple[Expr, ...]
    focus: Expr
    passed: tuple[tuple[Sequence[Expr], Sequence[Expr]], ...] = ()
    guards: tuple[Pair, ...] = ()

    @classmethod
    def of(cls, clauses: Sequence[FunctionClause], position: int) -> Branch:
        """The body of a clause."""
        clause = clauses[position]
        arguments = tuple([value_of(pattern) for pattern in clause.patterns])
        return cls(
            clause.variables, arguments, clause.body, tuple([(one.patterns, arguments) for one in clauses[:position]])
        )

    def sites(self, members: Container[Symbol], reduction: Reduction) -> Iterator[Branch]:
        """Each call of a member in the focus, after those whose results it needs. Inlined functions are entered."""
        yield from self._replace(focus=_packed(self.focus, members))._unpacked(members, reduction)

    def _unpacked(self, members: Container[Symbol], reduction: Reduction) -> Iterator[Branch]:
        program = reduction.program
        for call in self.focus.parts:
            scope = []
            while call.kind == "λ":
                scope.append(call.head)
                call = call.parts[0]
            site = self._replace(variables=(*self.variables, *scope), focus=call)
            if call.head not in program.inlined:
                yield site
                continue
            # The calls in its arguments have been met already, so only those that its clauses add are taken.
            own = [one._replace(body=_packed(one.written, members)) for one in program.clauses[call.head]]
            for inside in (
                site._entering(Expr("call", call.head, call.parts[: len(own[0].patterns)]), own, reduction, True)
                if own
                else ()
            ):
                yield from inside._unpacked(members, reduction)

    def inlined(self, reduction: Reduction) -> list[Branch] | None:
        """A branch for each clause of an inlined function whose result the focus waits for, if there is one."""
        clauses = reduction.program.clauses
        for part in e.subexpressions(self.focus, under_binders=False):
            if part.kind == "call" and part.head in reduction.program.inlined and part.head in reduction.transparent:
                return self._entering(part, clauses[part.head], reduction)
        return None

    def cases(self, reduction: Reduction, blockers: Sequence[Expr] = ()) -> list[Branch] | None:
        """A branch for each constructor of one variable, less those that cannot be reached.

        The variable is one that decides whether this clause is reached, or else one of the `blockers`.
        """
        outcomes = [match(patterns, arguments) for patterns, arguments in self.passed]
        deciding = [one for one in outcomes if isinstance(one, Expr)]
        for blocker in [*sorted(deciding, key=lambda one: one.head not in self.focus.free), *blockers]:
            if blocker.head in self.variables and not blocker.parts:
                variable = blocker.head
                of_type = normal_type(reduction.program, variable.type)
                if of_type.head in reduction.program.constructors or e.is_natural(of_type):
                    found = []
                    for fields, shape in shapes(reduction.program, of_type):
                        for count, field in enumerate(fields, 1):
                            field.name = f"{variable.name}{count}"
                        found.append(self._where(variable, shape, fields)._solved(reduction))
                    return [case for case in found if case is not None]
        return None

    def _entering(
        self, call: Expr, clauses: Sequence[FunctionClause], reduction: Reduction, whole: bool = False
    ) -> list[Branch]:
        """With the body of each clause in the place of the call, or of the `whole` focus."""
        found = []
        for position, clause in enumerate(clauses):
            outcome = unify(clause.patterns, call.parts, reduction.head_normal)
            if outcome is None or clause.body.kind == "absurd":
                continue
            values, undecided = outcome
            variables = e.renamed(clause.variables, values)
            body = e.apply(e.substitute(clause.body, values), call.parts[len(clause.patterns) :])
            guards = [(argument, e.substitute(value_of(pattern), values)) for argument, pattern in undecided]
            passed = [(one.patterns, call.parts) for one in clauses[:position]]
            focus = body if whole else _replaced(self.focus, call, body)
            known = (*self.passed, *passed), (*self.guards, *guards)
            found.append(Branch((*self.variables, *variables), self.arguments, focus, *known)._solved(reduction))
        return [branch for branch in found if branch is not None]

    def _solved(self, reduction: Reduction) -> Branch | None:
        """With what the guards say of variables put in. None if the branch cannot be reached."""
        for place, (value, pattern) in enumerate(self.guards):
            before, after = self.guards[:place], self.guards[place + 1 :]
            normal = reduction.head_normal(value)
            found, wanted = opened(normal), opened(pattern)
            if found and wanted and found[0] != wanted[0]:
                return None
            if found and wanted and len(found[1]) == len(wanted[1]):
                return self._replace(guards=(*before, *zip(found[1], wanted[1], strict=True), *after))._solved(
                    reduction
                )
            # The arguments stay patterns: a measure of them must not come to rest on a call.
            is_inner = all([pattern.head not in argument.free for argument in self.arguments])
            for variable, term in [(pattern, value)] * is_inner + [(normal, pattern)] * _is_pattern(pattern):
                if variable.head in self.variables and not variable.parts and variable.head not in term.free:
                    return self._replace(guards=(*before, *after))._where(variable.head, term)._solved(reduction)
        taken = [match(patterns, arguments, reduction.head_normal) for patterns, arguments in self.passed]
        return None if any([isinstance(outcome, dict) for outcome in taken]) else self

    def _where(self, variable: Symbol, value: Expr, fields: Sequence[Symbol] = ()) -> Branch:
        values = {variable: value}
        variables: list[Symbol] = []
        later = [other for other in self.variables if other in value.free and variable not in other.type.free]
        for other in self.variables:
            if other is variable:
                variables += [*later, *fields]
            else:
                variables += [other] if other.type.free.isdisjoint(values) else e.renamed([other], values)
        values[variable] = e.substitute(value, {old: new for old, new in values.items() if old is not variable})
        passed = tuple([(patterns, _all(arguments, values)) for patterns, arguments in self.passed])
        guards = tuple([(e.substitute(left, values), e.substitute(right, values)) for left, right in self.guards])
        focus = e.substitute(self.focus, values)
        return Branch(tuple(dict.fromkeys(variables)), _all(self.arguments, values), focus, passed, guards)


def _all(parts: Sequence[Expr], values: Mapping[Symbol, Expr]) -> tuple[Expr, ...]:
    return tuple([e.substitute(part, values) for part in parts])


def _is_pattern(expr: Expr) -> bool:
    parts = list(e.subexpressions(expr))
    return all([opened(part) or part.kind == "literal" or (part.calls("local") and not part.parts) for part in parts])


def _packed(expr: Expr, members: Container[Symbol]) -> Expr:
    """The calls as the parts of one expression, each under a λ for every variable that is bound around it."""
    return Expr("_", None, [e.function(scope, call) for call, scope in e.calls_in(expr, members)])


def _replaced(expr: Expr, old: Expr, new: Expr) -> Expr:
    if expr is old or expr.size <= old.size:
        return new if expr is old else expr
    return e.rebuilt(expr, lambda part: _replaced(part, old, new))
