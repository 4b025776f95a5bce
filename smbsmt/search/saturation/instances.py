"""Instantiation on demand: the facts that bound an atom, from cocone, quantified hypotheses and equations."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

from smbsmt.checkers.kernel import as_fact
from smbsmt.errors import InputError
from smbsmt.search.saturation.candidates import Values, complete, head, match
from smbsmt.search.saturation.derivation import Proof
from smbsmt.search.saturation.rules import Leaf
from smbsmt.search.saturation.scope import Scope, Search
from smbsmt.terms import syntax as s
from smbsmt.terms.node import substitute


def bound_atom(scope: Scope, atom: s.Term) -> None:
    """Adds the instances that have `atom` on their smaller side."""
    search = scope.search
    if scope.matched.get(atom) == search.pattern_version:
        return
    scope.matched[atom] = search.pattern_version
    if atom.depth > search.deepest:
        search.held_back = True
        return
    for outer in scope.chain():
        for leaf in (*outer.leaves.get(head(atom), ()), *outer.leaves.get(None, ())):
            if leaf.rule and not search.fits(atom, search.reach):
                search.fell_short = True
                continue
            for values in _matches(leaf, atom, search):
                _instantiate(scope, leaf, values, frozenset())
    for hole, context, equation, other in rewritings(scope, atom):
        if not search.fits(atom, search.reach or 1):
            search.fell_short = True
            break
        motive = s.Exists(hole, s.Le(atom, context))
        rewritten, offset = s.split(other)
        if (atom, other) not in scope.opened:
            scope.opened.add((atom, other))
            scope.add_edge(atom, (-offset, rewritten, True, ("rewrite", (equation, ("refl", (), (atom,))), (motive,))))


def _matches(leaf: Leaf, atom: s.Term, search: Search) -> Iterator[Values]:
    holes = frozenset(leaf.holes)
    for pattern, values in _readings(leaf, search):
        if match(pattern, atom, holes, values):
            yield values
            # At a later natural `t + n` is the same atom, with an offset.
            if pattern is leaf.pattern and type(pattern) is s.Plus and (count := pattern.children[1]) in holes:
                search.fell_short = True
                yield values | {count: s.suc(atom.children[1], search.reach)}


def _readings(leaf: Leaf, search: Search) -> Iterator[tuple[s.Term, Values]]:
    """The pattern, and what it computes to at the naturals that can matter."""
    pattern = leaf.pattern
    yield pattern, {}
    if type(pattern) is s.If0 or type(pattern) is s.Plus:
        count = pattern.children[type(pattern) is s.Plus]
        large = 1 if type(pattern) is s.If0 else search.total_offset
        for number in (s.NAT_ZERO, s.suc(s.NAT_ZERO, large)) if count in leaf.holes else ():
            pending: list[s.Term] = [substitute(pattern, {count: number})]
            for part in pending:
                if type(part) is s.Suc or type(part) is s.Max:
                    pending += part.children
                else:
                    yield part, {count: number}


def blanket(scope: Scope) -> list[s.Term]:
    """Instantiates every pattern. Returns the atoms, which are all that `Z` can be bounded through."""
    key = "blanket", scope.search.pattern_version
    if key not in scope.cache:
        scope.cache[key] = [
            atom
            for outer in scope.chain()
            for leaves in outer.leaves.values()
            for leaf in leaves
            for atom in _instantiate(scope, leaf, {}, leaf.pattern.free)
        ]
    atoms: list[s.Term] = scope.cache[key]
    return atoms


def _instantiate(scope: Scope, leaf: Leaf, values: Values, varied: frozenset[s.Var]) -> list[s.Term]:
    """Any index serves for a limit. A hypothesis can give a different bound for each value that it shows."""
    search, atoms = scope.search, []
    if leaf.rule:
        varied |= leaf.rule.conclusion.children[1].free
    fillings = list(islice(complete(scope, leaf.holes, values, varied), search.effort.choices + 1))
    search.held_back |= bool(varied.intersection(leaf.holes).difference(values))
    for filled in fillings[: search.effort.choices]:
        # A hole that is hidden by another of the same name can make an instance ill-sorted.
        with suppress(InputError):
            atoms += _enter(scope, leaf, filled)
    return atoms


def _enter(scope: Scope, leaf: Leaf, values: Values) -> list[s.Term]:
    """Adds the edges from the top of a pattern to its leaf, each in the outermost scope that can hold it."""
    search, rule = scope.search, leaf.rule
    so_far: Values = {hole: values[hole] for hole in rule.holes} if rule else {}
    home = scope.home(*so_far.values(), within=leaf.scope)
    if rule and _is_new(home, (id(rule), *so_far.values())):
        fact = as_fact(substitute(rule.conclusion, so_far))
        assert isinstance(fact, tuple)
        home.add_edge(search.shared(fact[0]), (fact[1], search.shared(fact[2]), True, rule.fire(values)))
        home.open_maximum(fact[0])
    for pattern in leaf.limits:
        search.spend(1)
        index = values[pattern.variable]
        assert isinstance(index, s.Term)
        home = scope.home(index, within=home)
        if _is_new(home, (id(pattern), *so_far.values(), index)):
            limit = search.shared(substitute(pattern, so_far))
            assert isinstance(limit, s.Limit)
            place = scope.home(limit, index)
            if _is_new(place, (limit, index)):
                member, offset = s.split(limit.at(index))
                place.add_edge(search.shared(member), (offset, limit, False, ("cocone", (), (limit, index))))
                place.open_maximum(member)
        so_far[pattern.variable] = index
    search.spend(1)
    atom = s.split(substitute(leaf.pattern, values))[0]
    return [] if type(atom) is s.Max else [atom]


def _is_new(scope: Scope, key: Any) -> bool:
    new = key not in scope.opened
    scope.opened.add(key)
    return new


def rewritings(scope: Scope, term: s.Term) -> Iterator[tuple[s.Var, s.Term, Proof, s.Term]]:
    """Uses of an equation in a term: a hole, the term around it, a proof of `old ≡ new`, and the result."""
    equations = [equation for outer in scope.chain() for equation in outer.equations]
    if not equations:
        return
    scope.search.held_back = True
    for old, hole, context in _positions(scope, term):
        for equation in equations:
            for backwards in (False, True):
                values: Values = {}
                if not match(equation.conclusion.children[backwards], old, frozenset(equation.holes), values):
                    continue
                fillings = complete(scope, equation.holes, values, equation.conclusion.free)
                for filled in islice(fillings, scope.search.effort.choices):
                    new, proof = (
                        substitute(equation.conclusion.children[not backwards], filled),
                        equation.fire(filled),
                    )
                    if backwards:
                        proof = (
                            "rewrite",
                            (proof, ("same", (), (new,))),
                            (s.Exists(hole, s.Same(hole, new)),),
                        )
                    scope.search.spend(1)
                    yield hole, context, proof, substitute(context, {hole: new})


def _positions(scope: Scope, term: s.Term) -> list[tuple[s.Term, s.Var, s.Term]]:
    """Each index inside a term that nothing else depends on, with a hole in its place."""
    found: list[tuple[s.Term, s.Var, s.Term]] = []
    if type(term.sort) is s.El:
        hole = scope.fresh("z", term.sort)
        found.append((term, hole, hole))
    for position, child in enumerate(() if term.is_variable or term.binds else term.children):
        for old, hole, inner in _positions(scope, child):
            with suppress(InputError):
                context = term.make(term.label, (*term.children[:position], inner, *term.children[position + 1 :]))
                if context.sort == term.sort:
                    found.append((old, hole, context))
    return found
