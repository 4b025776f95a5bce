"""A counterexample to our statement is one to the hole only if nothing was lost in translation."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from smbsmt.checkers.evaluator import Counterexample
from smbsmt.checkers.evaluator.semantics import Evaluator
from smbsmt.editor.holes.algebra import canonical, variables_in
from smbsmt.editor.holes.facts import Knowledge
from smbsmt.editor.holes.gathering import Evidence
from smbsmt.editor.holes.sizes import (
    Sizes,
    constant_constructors,
    is_application,
    is_concrete,
    is_empty,
    parameters_of,
    short_name,
)
from smbsmt.editor.holes.survey import Unread
from smbsmt.editor.holes.writing import HolePrinter
from smbsmt.editor.reflection.core import Core, CoreVariable, inside, signature
from smbsmt.export.proof import ATOMIC, flat
from smbsmt.terms import syntax as s
from smbsmt.terms.node import fresh_name, subterms

_EQUALITIES = ("_≡_", "_≅_", "PathP", "Id")


def doubts(known: Knowledge) -> Iterator[str]:
    """Reasons why the goal may hold in Agda though its statement is false."""
    wording, sizes, translation = known.wording("display"), known.sizes, known.translation
    yield from [f"the type of {name} could not be read" for name in known.gatherer.gaps]
    atoms = [canonical(term) for term, _ in translation.occurrences]
    symbols = _symbols(sizes, *atoms)
    measured = {one.type.head for one in variables_in(*atoms)}
    for evidence in known.others:
        if _may_bear(known, evidence, symbols, measured):
            binders = {one: (one.name, ATOMIC) for one in evidence.route.binders}
            shown = flat(wording.evidence(evidence.route, binders))
            yield f"{shown} may bear on it, and its type is outside the language"
    for term, bound in translation.occurrences:
        if _has_open_value(sizes, term):
            yield "it depends on another hole, or on something that Agda has not inferred"
        if term.kind == "con" and sizes.is_size(signature(term.head.type)[1]):
            yield f"{term.head.short} makes a size in a way that is not read"
        if (
            term.kind == "def"
            and term.head.kind == "function"
            and any(sizes.is_size(of) for _, of in parameters_of(term))
        ):
            yield f"{term.head.short} computes on a size, and its clauses are not read"
        concrete = [one for one in bound if is_concrete(one.type)]
        if function := _computes_on(canonical(term), concrete):
            yield f"{short_name(function)} computes on an index, and its clauses are not read"
    terms = [(template.term, symbol.sort is s.CODE) for symbol, template in translation.meanings.items()]
    if len(set(terms)) < len(terms):
        yield "one term is used at two types"


def _is_type(of_type: Core) -> bool:
    """Whether its values are types, families of types, or levels."""
    result = signature(of_type)[1]
    return result.kind == "sort" or short_name(result.head) == "Level"


def _symbols(sizes: Sizes, *terms: Core) -> set[Any]:
    heads = [part for part in inside(terms) if part.kind in ("var", "def") and not sizes.role(part)]
    free = set(variables_in(*terms))
    return {part.head for part in heads if not _is_type(part.head.type) and (part.kind == "def" or part.head in free)}


def _speaks_of_order(sizes: Sizes, of_type: Core) -> bool:
    """Itself, or through the constructors of the types in it."""
    pending, seen = [of_type], set()
    while pending:
        for part in inside([pending.pop()]):
            if sizes.is_comparison(part):
                return True
            if part.kind == "def" and part.head not in seen and not (sizes.role(part) or sizes.is_evidence(part)):
                seen.add(part.head)
                pending += [constructor.type for constructor in part.head.constructors]
    return False


def _may_bear(known: Knowledge, evidence: Evidence, symbols: set[Any], measured: set[Any]) -> bool:
    sizes, binders = known.sizes, evidence.route.binders
    claims = [one.type for one in binders] if is_empty(evidence.type) else [evidence.type]
    for claim in [signature(one)[1] for one in claims]:
        if sizes.is_comparison(claim) or claim.kind in ("hole", "unknown", "match"):
            return True
        if not is_application(claim) or sizes.is_size(claim) or sizes.is_evidence(claim):
            continue
        if _speaks_of_order(sizes, claim):
            return True
        is_equality = short_name(claim.head) in _EQUALITIES
        if is_equality and any(map(sizes.is_size, inside([claim]))):
            return True
        # The family of index types, and the type of what is measured, are data, whatever their arguments.
        decodes = any(part.head is claim.head for part in inside(known.translation.size_type.parts))
        if not is_equality and (decodes or claim.head in measured) and not is_empty(evidence.type):
            continue
        holds = [
            *claim.parts,
            *[one.type for made in getattr(claim.head, "constructors", ()) for one in signature(made.type)[0]],
        ]
        if any(not is_concrete(part) and known.is_index_type(part) for part in inside(holds)):
            return True
        values = [canonical(part) for part in _values_in(claim)]
        is_closed = all(one in binders for one in variables_in(*values))
        is_conditional = any(sizes.compares(one.type) or known.is_index_type(one.type) for one in binders)
        if values and (is_conditional or (is_closed and evidence.is_local) or symbols & _symbols(sizes, *values)):
            return True
    return False


def _values_in(claim: Core) -> Iterator[Core]:
    """The arguments of a type that are no types, and those of the types among them."""
    for part, declared in parameters_of(claim):
        if not _is_type(declared):
            yield part
            continue
        for inner in inside([part]):
            if is_application(inner) and _is_type(inner.head.type):
                yield from [value for value, of_type in parameters_of(inner) if not _is_type(of_type)]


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


def index_limits(known: Knowledge) -> list[s.Formula]:
    """What a counterexample must satisfy for its index sets to stand for the user's data types."""
    translation, limits = known.translation, list[s.Formula]()
    inhabited = {formula.children[0] for _, formula in known.facts if type(formula) is s.Inhabited}
    inhabited |= {symbol.sort.children[0] for symbol in translation.meanings if type(symbol.sort) is s.El}
    for code, of_type in list(translation.codes.items()):
        if code is s.NAT_CODE or not is_concrete(of_type) or is_empty(of_type):
            continue
        shown = flat(known.wording("display").term(canonical(of_type)))
        if type(code) is not s.Var:
            raise Unread(f"the values of {shown} are not read")
        first, second = s.Var("first index", s.El(code)), s.Var("second index", s.El(code))
        constants = constant_constructors(of_type)
        if constants and len(constants) == len(of_type.head.constructors):
            values = [translation.value(Core("con", constant), of_type, {}) for constant in constants]
            limits.append(s.forall([first], s.either([s.Same(first, value) for value in values])))
        elif code not in translation.ranged:
            limits.append(s.Inhabited(code))
        elif code in inhabited:  # any such type maps onto one point
            limits.append(s.forall([first, second], s.Same(first, second)))
        else:
            raise Unread(f"it is not known whether {shown} has a value")
    return limits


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
    for node in dict.fromkeys(subterms(*roots)):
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
