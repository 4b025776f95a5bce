"""Matching, and the terms that are tried where a match leaves a variable open."""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence
from itertools import islice
from typing import Any

from smbsmt.search.saturation.scope import Scope
from smbsmt.terms import syntax as s
from smbsmt.terms.node import Node, substitute, subterms

Values = dict[s.Var, Node]

_DEEPEST_INHABITANT = 6  # functions applied in a row, just to show that a code is inhabited


def head(atom: s.Term) -> Any:
    """What a pattern and its instances have in common."""
    if type(atom) is s.Apply:
        return atom.children[0]
    return atom if type(atom) is s.Var or atom is s.ZERO else type(atom)


def match(pattern: Node, term: Node, holes: frozenset[s.Var], values: Values) -> bool:
    """Extends `values` so that the pattern becomes the term. A hole's sort is matched too."""
    if holes.isdisjoint(pattern.free):
        return pattern == term
    if isinstance(pattern, s.Var):
        if pattern in values:
            return values[pattern] == term
        values[pattern] = term
        return pattern in holes and isinstance(term, s.Term) and match(pattern.sort, term.sort, holes, values)
    if type(pattern) is not type(term):
        return False
    if len(pattern.children) != len(term.children):
        last = len(pattern.children) - 1
        if type(pattern) is not s.Max or last >= len(term.children):
            return False
        parts = (*term.children[:last], s.join(term.children[last:]))
        return all([match(left, right, holes, values) for left, right in zip(pattern.children, parts, strict=True)])
    if pattern.binds:
        return _match_under(pattern, term, holes, values)
    if type(pattern) is s.Suc and pattern.label < term.label:
        return match(pattern.children[0], s.suc(term.children[0], term.label - pattern.label), holes, values)
    pairs = zip(pattern.children, term.children, strict=True)
    return pattern.label == term.label and all([match(left, right, holes, values) for left, right in pairs])


def _match_under(pattern: Node, term: Node, holes: frozenset[s.Var], values: Values) -> bool:
    bound, renamed = pattern.children[:-1], term.children[:-1]
    inner = {hole: value for hole, value in values.items() if hole not in bound}
    more = holes.union(bound)
    if not all([match(left, right, more, inner) for left, right in zip(pattern.children, term.children, strict=True)]):
        return False
    found = {hole: value for hole, value in inner.items() if hole not in bound and hole not in values}
    values.update(found)
    return all(value.free.isdisjoint(renamed) for value in found.values())


def complete(
    scope: Scope, holes: Sequence[s.Var], values: Values, varied: Container[s.Var], depth: int | None = None
) -> Iterator[Values]:
    """Ways to fill the open holes. Those in `varied` get every candidate, the others the first that works."""
    position = next((position for position, hole in enumerate(holes) if hole not in values), None)
    if position is None:
        yield values
        return
    hole, rest = holes[position], holes[position + 1 :]
    sort = substitute(hole.sort, values)
    for option in inhabitants(scope, sort) if depth is None else terms_of(scope, sort, depth):
        found = False
        for filled in complete(scope, rest, values | {hole: option}, varied, depth):
            found = True
            yield filled
        # If no later sort mentions this hole, another value for it cannot mend a failure.
        if (found and hole not in varied) or (not found and all(hole not in later.free for later in rest)):
            return


def inhabitants(scope: Scope, sort: s.Sort) -> list[s.Term]:
    """Some terms of a sort if there are any, the first of them from as far out as possible."""
    for depth in range(scope.search.effort.term_depth, _DEEPEST_INHABITANT + 1):
        if found := terms_of(scope, sort, depth):
            return found
    return []


def terms_of(scope: Scope, sort: s.Sort, depth: int) -> list[s.Term]:
    """Terms of a sort with at most `depth` functions applied to what occurs, those of outer scopes first."""
    search = scope.search
    key = sort, depth, search.pattern_version
    if key not in scope.cache:
        inherited = terms_of(scope.parent, sort, depth) if scope.parent else []
        own = dict.fromkeys([*inherited, *_occurring(scope).get(sort, ())])
        if depth and type(sort) is not s.Pi:
            room = search.effort.choices
            own.update(dict.fromkeys(terms_of(scope, sort, depth - 1)))
            built = list(islice((term for term in _applications(scope, sort, depth - 1) if term not in own), room))
            own.update(dict.fromkeys(built))
        scope.cache[key] = list(own)
    terms: list[s.Term] = scope.cache[key]
    return terms


def _applications(scope: Scope, sort: s.Sort, depth: int) -> Iterator[s.Term]:
    if sort is s.SIZE or sort == s.NAT:
        yield from [s.suc(term) for term in terms_of(scope, sort, depth)]
    if sort is s.SIZE:
        return  # every size function would multiply the sizes, and matching finds those that matter
    for outer in scope.chain():
        for function in outer.variables:
            if isinstance(function.sort, s.Pi):
                parameters, values = function.sort.parameters, Values()
                if match(function.sort.result, sort, frozenset(parameters), values):
                    for filled in complete(scope, parameters, values, parameters, depth):
                        yield s.Apply(function, [filled[parameter] for parameter in parameters])  # type: ignore[misc]


def _occurring(scope: Scope) -> dict[s.Sort, list[s.Term]]:
    """The variables of this scope, and the closed terms of the formulas that it mentions, by sort."""
    key = "occurring", scope.search.pattern_version
    if key not in scope.cache:
        known = frozenset([variable for outer in scope.chain() for variable in outer.variables])
        found = dict.fromkeys([*scope.variables, *[term for values in scope.advised() for term in values]])
        for node in subterms(*scope.mentioned):
            if isinstance(node, s.Term) and node.free <= known:
                found[node] = None
        found.update(dict.fromkeys([] if scope.parent else [s.NAT_ZERO, s.ZERO]))
        by_sort: dict[s.Sort, list[s.Term]] = {}
        for term in found:
            by_sort.setdefault(term.sort, []).append(term)
        scope.cache[key] = by_sort
    result: dict[s.Sort, list[s.Term]] = scope.cache[key]
    return result
