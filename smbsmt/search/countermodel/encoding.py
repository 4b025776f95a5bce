"""The arithmetic encoding: every model of the query is a counterexample of one shape.

Terms are exact. A formula is replaced by one that implies it: a claim about all members of an infinite
sort is a real quantifier, and a claim about some member gets a witness that is linear in those quantifiers.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import product
from typing import Any, Literal

from smbsmt.base.capacity import MAX_DEPTH, deep
from smbsmt.base.deadline import Deadline
from smbsmt.checkers.evaluator.values import UNIVERSE, Value
from smbsmt.errors import TooLargeError
from smbsmt.search.countermodel.domain import Domain, Point, Reader, Triple
from smbsmt.search.countermodel.query_text import (
    Expr,
    QueryText,
    TooLong,
    all_of,
    any_of,
    at_most,
    equal,
    implies,
    less,
    negate,
    plus,
    text,
)
from smbsmt.search.countermodel.shapes import LEVELS, QUERY_SHAPE, Shape, Survey
from smbsmt.search.countermodel.templates import Template, read_value
from smbsmt.search.countermodel.terms import Assignment, Terms
from smbsmt.terms import syntax as s
from smbsmt.terms.statement import Statement

_Body = Callable[[Any], Expr]
_MAX_TABLE = 9  # entries of a function that a hypothesis quantifies over


class _Table:
    """A quantified function on finite sets."""

    def __init__(self, entries: dict[tuple[int, ...], Triple]) -> None:
        self.entries = entries

    def cases(self, arguments: Sequence[Triple]) -> list[Point]:
        lows = [argument.low for argument in arguments]
        return [(all_of(*map(equal, key, lows)), value) for key, value in self.entries.items()]


class Encoding:
    """Writes the query into `script`, and reads a model back. Raises `TooLong` past the script's length."""

    @deep
    def __init__(self, statement: Statement, survey: Survey, shape: Shape, script: QueryText) -> None:
        self.statement = statement
        self.script = script
        self.domain = Domain(script, shape, survey)
        self.symbols: dict[s.Var, Any] = {}
        self.terms = Terms(self.domain, self.symbols)
        self._quantified: list[Triple] = []  # the real quantifiers around the formula being written
        self._pass: Literal["samples", "exact"] | None = None
        self._has_quantifier = False
        self._largest = 20 + 2 * survey.offsets
        for variable in statement.variables:
            script.require(self._declare(variable, {}))
        for hypothesis in statement.hypotheses:
            script.require(self._claim(hypothesis, True, {}))
        script.require(self._claim(statement.goal, False, {}))
        if self._has_quantifier:
            # Unbounded, Z3 would answer each instance with a larger number, and never run out.
            script.require(all_of(*[at_most(name, self._largest) for name in script.unknowns]))

    def read(self, read: Reader) -> dict[s.Var, Value]:
        model: dict[s.Var, Value] = {
            variable: value.read(read)
            if isinstance(value, Template)
            else read_value(self.domain, value, variable.sort, read)
            for variable, value in self.symbols.items()
        }
        if self.domain.survey.universe:
            slots = self.domain.slots[: read(self.domain.slots_used)]
            model[UNIVERSE] = tuple([self.domain.read_code(code, read) for code in slots])
        return model

    def _declare(self, variable: s.Var, scope: Assignment) -> Expr:
        """Gives the variable a value in the model. Returns the condition for it to have its sort."""
        sort, meaning = variable.sort, str(variable.name)
        if isinstance(sort, s.Pi):
            if variable not in self.symbols:
                self.symbols[variable] = Template(self.domain, variable, self.statement.variable_set)
            return True if sort.result is s.SIZE else self._total(self.symbols[variable], sort, scope, [])
        if isinstance(sort, s.El):
            index = self.symbols[variable] = Triple(low=self.script.unknown(meaning, "numbers"))
            return self.domain.contains(self.terms.value(sort.code, scope), index)
        self.symbols[variable] = (self.domain.new_size if sort is s.SIZE else self.domain.new_code)(meaning)
        return True

    def _total(self, function: Template | _Table, sort: s.Pi, scope: Assignment, chosen: list[Triple]) -> Expr:
        if len(chosen) == len(sort.parameters):
            value = self.domain.first_of(function.cases(chosen))
            if not isinstance(sort.result, s.El):
                return True
            return self.domain.contains(self.terms.value(sort.result.code, scope), value)
        if len(scope) > MAX_DEPTH:
            raise TooLong
        parameter = sort.parameters[len(chosen)]
        keys = function.keys[len(chosen)] if isinstance(function, Template) else []
        points: list[Point] = [(True, key) for key in keys if isinstance(key.low, str)]
        if isinstance(parameter.sort, s.El):
            points += self.domain.indices(self.terms.value(parameter.sort.code, scope), 1)
        elif parameter.sort is s.SIZE:
            points.append((True, Triple(growth=1)))
        else:
            points = self.domain.codes()
        return all_of(
            *[
                implies(exists, self._total(function, sort, {**scope, parameter: point}, [*chosen, point]))
                for exists, point in points
            ]
        )

    def _claim(self, formula: Any, truth: bool, scope: Assignment) -> Expr:
        """A condition on which the formula has this truth."""
        self.script.step()
        kind, parts = type(formula), formula.children
        if kind is s.Not:
            return self._claim(parts[0], not truth, scope)
        if isinstance(formula, s.Chain):
            flipped = len(parts) - 1 if kind is s.Implies else 0
            claims = [self._claim(part, truth != (at < flipped), scope) for at, part in enumerate(parts)]
            return all_of(*claims) if truth == (kind is s.And) else any_of(*claims)
        if isinstance(formula, s.Quantifier):
            return self._quantifier(formula, 0, truth, scope)
        if kind is s.Le or kind is s.Lt:
            atom = self.terms.below(parts[0], parts[1], kind is s.Lt, scope)
        elif kind is s.Equiv or kind is s.Same:
            atom = self.domain.same(self.terms.value(parts[0], scope), self.terms.value(parts[1], scope))
        elif kind is s.Inhabited:
            atom = less(0, self.terms.value(parts[0], scope).low)
        else:
            atom = {s.Accessible: True, s.Falsum: False}[kind]
        return atom if truth else negate(atom)

    def _quantifier(self, formula: s.Quantifier, position: int, truth: bool, scope: Assignment) -> Expr:
        if position == len(formula.children) - 1:
            return self._claim(formula.body, truth, scope)
        if len(scope) > MAX_DEPTH:
            raise TooLong
        variable = formula.children[position]

        def body(value: Any) -> Expr:
            return self._quantifier(formula, position + 1, truth, {**scope, variable: value})

        return (self._every if truth == (type(formula) is s.Forall) else self._some)(variable, body, scope)

    def _listed(self, sort: s.Sort, scope: Assignment) -> tuple[list[Point], Expr]:
        """The first members of a sort, and the condition on which there are infinitely many more."""
        if isinstance(sort, s.El):
            code = self.terms.value(sort.code, scope)
            return self.domain.first_indices(code), self.domain.is_infinite(code)
        return (self.domain.codes(), False) if sort is s.CODE else ([], True)

    def _some(self, variable: s.Var, body: _Body, scope: Assignment) -> Expr:
        if isinstance(variable.sort, s.Pi):
            # The evaluator cannot search all functions, so the model names this one.
            if variable in self.statement.variable_set:
                return False
            return all_of(self._declare(variable, scope), body(self.symbols[variable]))
        points, infinite = self._listed(variable.sort, scope)
        if infinite is not False:
            high = self._witness([outer.high for outer in self._quantified]) if variable.sort is s.SIZE else 0
            points.append((infinite, Triple(high, 0, self._witness([outer.low for outer in self._quantified]))))
        return any_of(*[all_of(exists, body(point)) for exists, point in points])

    def _witness(self, outer: list[Expr]) -> Expr:
        total = self.script.unknown("a witness", None)
        for name in outer:
            if isinstance(name, str):
                follows = self.script.unknown("whether a witness follows a bound variable", None, 0, 1)
                total = plus(total, self.script.choose(equal(follows, 1), name, 0))
        return self.script.share(total)

    def _every(self, variable: s.Var, body: _Body, scope: Assignment) -> Expr:
        if isinstance(variable.sort, s.Pi):
            return self._every_function(variable.sort, body, scope)
        points, infinite = self._listed(variable.sort, scope)
        if infinite is False:
            return all_of(*[implies(exists, body(point)) for exists, point in points])
        is_size, outer_pass, claims = variable.sort is s.SIZE, self._pass, []
        if outer_pass != "exact":
            # These instances are redundant, but leave Z3 little to do with the quantifier.
            self._pass = "samples"
            far = 50 * self._largest
            samples = [Triple(), Triple(far), Triple(low=far)] if is_size else [Triple(low=far)]
            claims += [implies(exists, body(point)) for exists, point in points]
            claims += [implies(infinite, body(sample)) for sample in samples]
        if outer_pass != "samples":
            self._pass = "exact"
            member = self._bound_member(is_size)
            exists = True if is_size else any_of(infinite, *[all_of(e, equal(member.low, p.low)) for e, p in points])
            claims.append(self._forall([member], lambda: implies(exists, body(member))))
        self._pass = outer_pass
        return all_of(*claims)

    def _bound_member(self, is_size: bool) -> Triple:
        return Triple(self.script.bound_name() if is_size else 0, 0, self.script.bound_name())

    def _forall(self, members: list[Triple], claim: Callable[[], Expr]) -> Expr:
        self._quantified += members
        body = claim()
        del self._quantified[-len(members) :]
        if not isinstance(body, str):
            return body
        self._has_quantifier = True
        names = [name for member in members for name in member if isinstance(name, str)]
        body = implies(all_of(*[at_most(0, name) for name in names]), body)
        return f"(forall ({' '.join([f'({name} Int)' for name in names])}) {text(body)})"

    def _every_function(self, sort: s.Pi, body: _Body, scope: Assignment) -> Expr:
        """Only functions between small finite sets, or from them to sizes, can all be covered."""
        count, arity = self.domain.shape.indices, len(sort.parameters)
        indexed = all(type(parameter.sort) is s.El and parameter.sort != s.NAT for parameter in sort.parameters)
        finite = indexed and not self.domain.shape.infinite and not self.domain.survey.universe
        if not finite or sort.result is s.CODE or count**arity > _MAX_TABLE:
            return False
        keys = list(product(range(count), repeat=arity))
        table = _Table({key: self._bound_member(sort.result is s.SIZE) for key in keys})
        return self._forall(
            list(table.entries.values()), lambda: implies(self._total(table, sort, scope, []), body(table))
        )


def standalone_query(statement: Statement) -> str:
    no_limit = Deadline(float("inf"))
    survey = Survey(statement, no_limit)
    script = QueryText(no_limit, LEVELS[-1].length)
    try:
        Encoding(statement, survey, LEVELS[0].shapes[0] if survey.flat else QUERY_SHAPE, script)
    except TooLong:
        raise TooLargeError("the query for a counterexample would be too long to write") from None
    header = [
        "; sat: the statement is false, and the constants below describe a counterexample.",
        "; unsat: there is none with small index sets, the naturals and linear families.",
        "(set-logic LIA)",
    ]
    return "\n".join([*header, *script.commands, "(check-sat)", ""])
