"""Terms in the arithmetic encoding.

A size is kept as the maximum of its parts, each present on some condition. A comparison is then a set of
clauses over differences, which Z3 decides far sooner than it does nested `ite` terms.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from smbsmt.search.countermodel.domain import Domain, Point, Triple
from smbsmt.search.countermodel.query_text import Expr, all_of, any_of, equal, implies, less, negate, plus
from smbsmt.terms import syntax as s
from smbsmt.terms.node import unhandled

Assignment = dict[s.Var, Any]  # bound variables, as triples or functions
_Parts = dict[tuple[Triple, int], Expr]  # a size and an offset to it, with the condition; Z is understood
_Part = tuple[Triple, int, Expr]

_MAX_PAIRS = 2_500  # beyond this many, one side of a comparison becomes a single term
_ZERO = Triple()


class Terms:
    def __init__(self, domain: Domain, symbols: Mapping[s.Var, Any]) -> None:
        self.domain = domain
        self.script = domain.script
        self.symbols = symbols
        self._known: dict[tuple[Any, ...], _Parts] = {}

    def value(self, term: Any, scope: Assignment) -> Any:
        if type(term) is s.Var:
            return scope[term] if term in scope else self.symbols[term]
        if type(term) is s.Constant:
            return self.domain.naturals if term is s.NAT_CODE else _ZERO
        if term.sort is s.SIZE:
            return self._join(self._points(self._parts(term, scope)))
        if type(term) is s.Suc:
            return self.domain.add(self.value(term.children[0], scope), Triple(low=term.label))
        if type(term) is s.Plus:
            return self.domain.add(*[self.value(part, scope) for part in term.children])
        return self.domain.first_of(self._cases(term, scope))

    def below(self, left: s.Term, right: s.Term, strictly: bool, scope: Assignment) -> Expr:
        lefts, rights = [self._points(self._parts(side, scope)) for side in (left, right)]
        if len(lefts) * len(rights) > max(_MAX_PAIRS, len(lefts) + len(rights)):
            rights = [(True, self._join(rights))]
        clauses = []
        for present, part in lefts:
            self.script.step(1 + len(rights) // 2)
            ways = [all_of(exists, self.domain.below(part, other, strictly)) for exists, other in rights]
            clauses.append(implies(present, any_of(*ways)) if strictly or part != _ZERO else True)
        return all_of(*clauses)

    def _cases(self, application: s.Apply, scope: Assignment) -> list[Point]:
        self.script.step()
        function, *arguments = [self.value(child, scope) for child in application.children]
        return function.cases(arguments)  # type: ignore[no-any-return]

    def _points(self, parts: _Parts) -> list[Point]:
        """The parts with their offsets added, of which at least one is always present."""
        points = [(test, size._replace(low=plus(size.low, offset))) for (size, offset), test in parts.items()]
        return points if True in parts.values() else [*points, (True, _ZERO)]

    def _join(self, points: list[Point]) -> Triple:
        return self.domain.join([self.domain.choose(test, size, _ZERO) for test, size in points])

    def _gather(self, parts: Iterable[_Part]) -> _Parts:
        conditions: dict[tuple[Triple, int], list[Expr]] = {}
        for size, offset, test in parts:
            if test is not False:
                conditions.setdefault((size, offset), []).append(test)
        self.script.step(1 + len(conditions) // 2)
        return {key: self.script.share(any_of(*tests), "Bool") for key, tests in conditions.items()}

    def _when(self, condition: Expr, term: s.Term, scope: Assignment) -> list[_Part]:
        if condition is False:
            return []
        return [(*key, all_of(condition, test)) for key, test in self._parts(term, scope).items()]

    def _parts(self, term: Any, scope: Assignment) -> _Parts:
        if type(term) is s.Var or term is s.ZERO:
            return {(self.value(term, scope), 0): True}
        scope = {variable: value for variable, value in scope.items() if variable in term.free}
        key = (term, *scope.items())
        known = self._known.get(key)
        if known is None:
            known = self._known[key] = self._gather(self._new_parts(term, scope))
        return known

    def _new_parts(self, term: Any, scope: Assignment) -> list[_Part]:
        kind, children, domain = type(term), term.children, self.domain
        if kind is s.Limit:
            return self._limit(term, scope)
        if kind is s.Apply:
            return [(size, 0, test) for test, size in self._cases(term, scope)]
        if kind is s.Suc or kind is s.Plus:
            parts = self._when(True, children[0], scope)
            if not any(test is True for _, _, test in parts):
                parts.append((_ZERO, 0, True))
            if kind is s.Suc:
                return [(size, offset + term.label, test) for size, offset, test in parts]
            count = self.value(children[1], scope)
            return [(domain.add(size, count), offset, test) for size, offset, test in parts]
        if kind is s.If0:
            is_zero = domain.same(self.value(children[0], scope), _ZERO)
            return self._when(is_zero, children[1], scope) + self._when(negate(is_zero), children[2], scope)
        if term.label == "nindMax":
            return self._when(negate(domain.same(self.value(children[1], scope), _ZERO)), children[0], scope)
        if kind is not s.Max and term.label not in ("limMax", "indMax", "indMax∞"):
            raise unhandled(term)
        return [part for child in children for part in self._when(True, child, scope)]

    def _limit(self, limit: s.Limit, scope: Assignment) -> list[_Part]:
        code = self.value(limit.code, scope)
        if limit.variable not in limit.body.free:
            return self._when(less(0, code.low), limit.body, scope)
        outer = [value.growth for value in scope.values() if isinstance(value, Triple)]
        outer_growth = max([level for level in outer if isinstance(level, int)], default=0)
        growth = outer_growth + 1
        parts = []
        for exists, index in self.domain.indices(code, growth):
            for size, offset, test in self._when(exists, limit.body, {**scope, limit.variable: index}):
                grows = equal(size.growth, growth) if index.growth else False
                parts.append((Triple(plus(size.high, 1)), 0, all_of(test, grows)))
                settled = size if outer_growth else size._replace(growth=0)
                parts.append((settled, offset, all_of(test, negate(grows))))
        return parts
