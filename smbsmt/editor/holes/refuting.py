"""A counterexample to our statement is one to the hole only if nothing was lost in translation."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from math import prod
from typing import Any

from smbsmt.checkers.evaluator import Counterexample
from smbsmt.checkers.evaluator.semantics import Evaluator
from smbsmt.editor.holes.algebra import canonical
from smbsmt.editor.holes.bearing import Bearing
from smbsmt.editor.holes.facts import Knowledge
from smbsmt.editor.holes.sizes import (
    Sizes,
    constant_constructors,
    is_concrete,
    is_empty,
    parameters_of,
    short_name,
)
from smbsmt.editor.holes.survey import Unread
from smbsmt.editor.holes.writing import HolePrinter
from smbsmt.editor.reflection.core import Core, CoreVariable, signature
from smbsmt.export.proof import ATOMIC, flat
from smbsmt.terms import syntax as s
from smbsmt.terms.node import fresh_name, subterms

_MOST_WORLDS = 4


def doubts(known: Knowledge) -> Iterator[str]:
    """Reasons why the goal may hold in Agda though its statement is false."""
    wording, sizes, translation = known.wording("display"), known.sizes, known.translation
    yield from [f"the type of {name} could not be read" for name in known.gatherer.gaps]
    for evidence in Bearing(known).suspects():
        shown = flat(wording.evidence(evidence.route, {one: (one.name, ATOMIC) for one in evidence.route.binders}))
        yield f"{shown} may bear on it, and its type is outside the language"
    for term, bound in translation.occurrences:
        if _has_open_value(sizes, term):
            yield "it depends on another hole, or on something that Agda has not inferred"
        if term.kind == "con" and sizes.is_size(signature(term.head.type)[1]):
            yield f"{term.head.short} makes a size in a way that is not read"
        takes_size = any(sizes.is_size(of_type) for _, of_type in parameters_of(term))
        if takes_size and term.kind == "def" and term.head.kind == "function":
            yield f"{term.head.short} computes on a size, and its clauses are not read"
        concrete = [one for one in bound if is_concrete(one.type)]
        if function := _computes_on(canonical(term), concrete):
            yield f"{short_name(function)} computes on an index, and its clauses are not read"
    terms = [(template.term, symbol.sort is s.CODE) for symbol, template in translation.meanings.items()]
    if len(set(terms)) < len(terms):
        yield "one term is used at two types"


def _has_open_value(sizes: Sizes, term: Core) -> bool:
    parts = sizes.data_arguments(term)
    return term.kind in ("hole", "unknown") or any(_has_open_value(sizes, part) for part in parts)


def _computes_on(term: Core, indices: list[CoreVariable], function: Any = None) -> Any:
    """A defined function that has one of the indices among its arguments, not under a function that is arbitrary."""
    if term.kind == "var":
        return function if term.head in indices else None
    if term.kind == "def":
        function = term.head if term.head.kind in ("function", "unread", "primitive") else None
    if term.kind == "match":
        function = CoreVariable("a pattern-matching λ")
    return next(filter(None, [_computes_on(part, indices, function) for part in term.parts]), None)


def worlds(known: Knowledge) -> list[tuple[s.Formula, ...]]:
    """What a counterexample must satisfy for its index sets to stand for the user's data types.

    A type that may or may not be empty gives two worlds, and each needs a counterexample.
    """
    translation, limits = known.translation, list[list[s.Formula]]()
    inhabited = {formula.children[0] for _, formula in known.facts if type(formula) is s.Inhabited}
    inhabited |= {symbol.sort.children[0] for symbol in translation.meanings if type(symbol.sort) is s.El}
    for code, of_type in list(translation.codes.items()):
        if code is s.NAT_CODE or not is_concrete(of_type) or is_empty(of_type):
            continue
        if type(code) is not s.Var:
            raise Unread(f"the values of {flat(known.wording('display').term(canonical(of_type)))} are not read")
        first, second = s.Var("first index", s.El(code)), s.Var("second index", s.El(code))
        constants = constant_constructors(of_type)
        if constants and len(constants) == len(of_type.head.constructors):
            values = [translation.value(Core("con", constant), of_type, {}) for constant in constants]
            limits.append([s.forall([first], s.either([s.Same(first, value) for value in values]))])
        elif code not in translation.ranged:
            limits.append([s.Inhabited(code)])
        else:  # any type with a value maps onto one point
            point = s.both([s.Inhabited(code), s.forall([first, second], s.Same(first, second))])
            limits.append([point] if code in inhabited else [point, s.forall([first], s.FALSE)])
    if prod(map(len, limits)) > _MOST_WORLDS:
        raise Unread("it is not known which of its index types have a value")
    return list(product(*limits))


def in_users_terms(known: Knowledge, counterexample: Counterexample) -> tuple[dict[str, str], str]:
    """The value of each term, and why the goal is then false."""
    statement = counterexample.statement
    printer = HolePrinter(known, known.wording("display"))
    evaluator = Evaluator(counterexample.model, [*statement.hypotheses, statement.goal])
    roots = [statement.goal, *[formula for _, formula in known.facts]]
    free = statement.variable_set
    applications = [node for node in subterms(*roots) if type(node) is s.Apply]
    families = {node.function for node in applications if not node.free <= free}
    shown: dict[str, str] = {}
    concrete = {code for code, of_type in known.translation.codes.items() if is_concrete(of_type)}
    for node in [one for one in dict.fromkeys(subterms(*roots)) if one not in concrete]:
        if type(node) is s.Var and node in free and (node in families or node.sort in (s.SIZE, s.CODE, s.NAT)):
            value = counterexample.shown[node.name]
        elif type(node) is s.Apply and node.free <= free and node.sort is s.SIZE:
            value = str(evaluator.value(node, {}))
        else:
            continue
        shown[fresh_name(printer.at(node), shown)] = value  # two may differ only in what is written `_`
    comparison = counterexample.comparison
    if comparison is None or comparison.where:
        return shown, "the goal is false"
    left, right = map(printer.at, comparison.formula.children)
    sides = [
        text if text == str(value) else f"{text} = {value}"
        for text, value in ((left, comparison.left), (right, comparison.right))
    ]
    return shown, f"{sides[0]} is not {'below' if type(comparison.formula) is s.Lt else 'at most'} {sides[1]}"
