"""Instances of a lemma about all codes or functions, for an engine in which functions are not values."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from smbsmt.base.capacity import deep
from smbsmt.search.cases import Case
from smbsmt.terms import syntax as s
from smbsmt.terms.node import Node, substitute, subterms

_MOST_INSTANCES = 64


@deep
def first_order_instances(lemma: s.Formula, case: Case) -> list[s.Formula]:
    """The lemma at each choice of codes, functions and limit bodies from the case."""
    if not isinstance(lemma, s.Forall) or not any(map(_is_instantiated, lemma.variables)):
        return [lemma]
    in_scope = frozenset(case.variables)
    found = subterms(*case.variables, case.goal, *case.hypotheses, *case.hints)
    terms = dict.fromkeys([node for node in found if isinstance(node, s.Term) and node.free <= in_scope])
    apart = s.rename_apart(lemma, case.names())
    return list(dict.fromkeys(islice(_instances([], *apart, [*terms]), _MOST_INSTANCES)))


def _is_instantiated(variable: s.Var) -> bool:
    return variable.sort is s.CODE or type(variable.sort) is s.Pi


def _instances(kept: list[s.Var], rest: list[s.Var], body: s.Formula, terms: list[s.Term]) -> Iterator[s.Formula]:
    while rest and not _is_instantiated(rest[0]):
        kept, rest = [*kept, rest[0]], rest[1:]
    if not rest:
        yield s.forall(kept, body)
        return
    variable, whole = rest[0], s.forall(rest[1:], body)
    for term in terms:
        if term.sort == variable.sort:
            instance = substitute(whole, {variable: term})
        elif isinstance(term, s.Limit) and _is_new_family(term, variable):
            instance = _with_family(whole, variable, term)
        else:
            continue
        inner = (list(instance.variables), instance.body) if isinstance(instance, s.Forall) else ([], instance)
        yield from _instances(kept, *inner, terms)


def _is_new_family(limit: s.Limit, variable: s.Var) -> bool:
    """`Lim c f` adds nothing to `f`, which is tried as it is."""
    is_plain = isinstance(limit.body, s.Apply) and limit.body.arguments == (limit.variable,)
    return not is_plain and variable.sort == s.arrow([limit.variable.sort], s.SIZE)


def _with_family(formula: s.Formula, family: s.Var, limit: s.Limit) -> s.Formula:
    """Replaces each `family k` with the limit's body at `k`."""

    def rewrite(node: Node) -> Node:
        if family not in node.free:
            return node
        if isinstance(node, s.Apply) and node.function == family:
            return limit.at(rewrite(node.arguments[0]))  # type: ignore[arg-type]
        if node.binds and any(family in one.free or one in limit.free for one in node.children[:-1]):
            raise LookupError
        return node.make(node.label, tuple([rewrite(child) for child in node.children]))  # type: ignore[no-any-return]

    try:
        return s.as_formula(rewrite(formula))
    except LookupError:  # a binder would capture or change its type, and a lemma can always be left out
        return s.Not(s.FALSE)
