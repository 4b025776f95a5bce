"""The values at which a rule is tried.

A *trigger* is an atom of the rule that mentions some of its holes, as `h x` and `h y` do in
`x ≤ y → h x ≤ h y`. Matching the triggers against the atoms that are present finds the instances that can
matter. Guessing, which tries every term for every hole, is for the holes that no trigger mentions.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

from smbsmt.search.saturation.candidates import Values, complete, head, match
from smbsmt.search.saturation.rules import Rule
from smbsmt.search.saturation.scope import ATOMS, Scope
from smbsmt.terms import syntax as s
from smbsmt.terms.node import substitute, subterms

_TRIGGERED_PER_CHOICE, _GUESSED_PER_CHOICE = 32, 8


def advised(scope: Scope, rule: Rule) -> Iterator[Values]:
    """The advice does not say which rule an instance is of, so it is tried wherever the sorts fit."""
    for terms in scope.advised():
        values = Values()
        for hole in rule.holes:
            if len(values) < len(terms) and terms[len(values)].sort == substitute(hole.sort, values):
                values[hole] = terms[len(values)]
        if len(values) == len(terms):
            yield from islice(complete(scope, rule.holes, values, rule.shown), scope.search.effort.choices)


def triggered(scope: Scope, rule: Rule) -> Iterator[Values]:
    """The instances in which matching fills every hole that shows."""
    wanted = rule.shown.intersection(rule.holes)
    matched = (values for values in _matches(scope, rule) if wanted <= values.keys())
    filled = (whole for values in matched for whole in complete(scope, rule.holes, values, ()))
    return islice(filled, scope.search.effort.choices * _TRIGGERED_PER_CHOICE)


def guessed(scope: Scope, rule: Rule) -> Iterator[Values]:
    """Further instances: first those that matching begins, then any."""
    search, shown = scope.search, rule.shown
    if rule.is_pattern or rule.sparing:
        return
    mentioned = frozenset[s.Var]().union(*[trigger.free for trigger in _triggers(scope, rule)])
    starts = [] if shown.intersection(rule.holes) <= mentioned else list(_matches(scope, rule))
    if starts or search.effort.blanket or not shown.intersection(rule.holes) <= mentioned:
        for group in [values for values in starts if values], [Values()]:
            filled = (whole for values in group for whole in complete(scope, rule.holes, values, shown))
            for values in islice(filled, search.effort.choices * _GUESSED_PER_CHOICE):
                if all(value.depth <= search.deepest for hole, value in values.items() if hole in shown):
                    yield values


def _triggers(scope: Scope, rule: Rule) -> list[s.Term]:
    """Those of the conclusion first, and larger ones before their parts."""
    key = "triggers", id(rule)
    if key not in rule.scope.cache:
        holes, found = frozenset(rule.holes), []
        known = holes.union(*[outer.variables for outer in scope.chain()])
        for part in (rule.conclusion,) if rule.sparing else (rule.conclusion, *rule.premises):
            atoms = [node for node in subterms(part) if isinstance(node, (*ATOMS, s.Limit)) and node.free <= known]
            found += sorted([atom for atom in atoms if atom.free & holes], key=lambda atom: -atom.size)
        found = list(dict.fromkeys(found))
        if rule.sparing:
            found = [atom for atom in found if not any(_feeds(atom, other, holes) for other in found)]
        rule.scope.cache[key] = found
    triggers: list[s.Term] = rule.scope.cache[key]
    return triggers


def _feeds(trigger: s.Term, other: s.Term, holes: frozenset[s.Var]) -> bool:
    """Whether each instance would make a larger atom for the same trigger."""
    return other.size > trigger.size and match(trigger, other, holes, {})


def _matches(scope: Scope, rule: Rule) -> Iterator[Values]:
    """Starts from each trigger in turn, and takes others as long as they fill more holes."""
    holes, triggers = frozenset(rule.holes), _triggers(scope, rule)
    if not triggers:
        yield {}
        return
    _pool(scope)
    tried: list[set[s.Term]] = []
    for first in triggers:
        chosen, filled = [first], first.free & holes
        for trigger in triggers:
            if not trigger.free & holes <= filled:
                chosen.append(trigger)
                filled |= trigger.free & holes
        if set(chosen) not in tried:
            tried.append(set(chosen))
            # A lemma about any two atoms would be tried at every pair along a chain of instances.
            stated_only = rule.sparing and len(chosen) > 1
            yield from _join(scope, chosen, holes, {}, stated_only)


def _join(
    scope: Scope, triggers: Sequence[s.Term], holes: frozenset[s.Var], values: Values, stated_only: bool
) -> Iterator[Values]:
    if not triggers:
        yield values
        return
    for outer in scope.chain():
        kind = head(triggers[0])
        for table in outer.present.values() if kind in holes else [outer.present.get(kind, {})]:
            scope.search.spend(len(table) // 4)
            for atom, is_stated in table.items():
                if (is_stated or not stated_only) and match(triggers[0], atom, holes, more := dict(values)):
                    yield from _join(scope, triggers[1:], holes, more, stated_only)


def _members(scope: Scope) -> Iterator[s.Term]:
    """The members, at this scope's variables, of the limits that bound other sizes."""
    leaves = [leaf for outer in scope.chain() for group in outer.leaves.values() for leaf in group]
    for leaf in leaves:
        if not leaf.rule and len(leaf.limits) == 1:
            for variable in scope.variables:
                if variable.sort == leaf.holes[0].sort and ("member", id(leaf), variable) not in scope.opened:
                    scope.opened.add(("member", id(leaf), variable))
                    yield leaf.limits[0].at(variable)


def _pool(scope: Scope) -> None:
    """Brings `present` up to date with the formulas that were mentioned and the atoms that were compiled."""
    known: set[s.Var] = set()
    for outer in scope.chain():
        known.update(outer.variables)
        mentioned, matched = outer.pooled
        outer.pooled = len(outer.mentioned), len(outer.matched)
        for roots, is_stated in (
            (outer.mentioned[mentioned:], not mentioned),
            (_members(outer), True),
            (islice(outer.matched, matched, None), False),
        ):
            for node in subterms(*roots):
                if not isinstance(node, (*ATOMS, s.Limit)) or not node.free <= known:
                    continue
                tables = [
                    other.present[head(node)] for other in outer.chain() if node in other.present.get(head(node), ())
                ]
                if tables:
                    tables[0][node] |= is_stated
                elif type(node) is s.Limit or scope.search.fits(node, scope.search.effort.growth):
                    is_plain = type(node) is s.Apply and all(one.is_variable for one in node.arguments)
                    outer.present.setdefault(head(node), {})[node] = is_stated or is_plain
