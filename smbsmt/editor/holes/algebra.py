"""Substitution, comparison and matching of Agda's elaborated terms."""

from __future__ import annotations

from collections.abc import Container, Mapping, Sequence
from dataclasses import replace
from functools import cache

from smbsmt.editor.reflection.core import UNKNOWN, Core, CoreVariable, inside

Values = Mapping[CoreVariable | int, Core]  # a number stands for a meta


def use(variable: CoreVariable) -> Core:
    return Core("var", variable, (), variable.hiding)


def visible(term: Core) -> list[Core]:
    return [part for part in term.parts if part.hiding == "visible"]


def variables_in(*terms: Core) -> list[CoreVariable]:
    """The free ones, by first occurrence."""
    parts = list(inside(terms))
    bound = {part.head for part in parts if part.kind in ("lam", "pi")}
    return list(dict.fromkeys([part.head for part in parts if part.kind == "var" and part.head not in bound]))


def metas_in(*terms: Core) -> set[int]:
    return {part.head for part in inside(terms) if part.kind == "hole"}


def substituted(term: Core, values: Values) -> Core:
    """With β-reduction, and no other."""
    if term.kind in ("lam", "pi"):
        variable = replace(term.head, type=substituted(term.head.type, values))
        return term._replace(head=variable, parts=(substituted(term.parts[0], {**values, term.head: use(variable)}),))
    parts = tuple([substituted(part, values) for part in term.parts])
    if term.kind in ("var", "hole") and term.head in values:
        return applied(values[term.head], parts)._replace(hiding=term.hiding, relevant=term.relevant)
    return Core(term.kind, term.head, parts, term.hiding, term.relevant)


def applied(function: Core, arguments: Sequence[Core]) -> Core:
    if not arguments or function.kind == "hole":
        return function
    if function.kind == "lam":
        return applied(substituted(function.parts[0], {function.head: arguments[0]}), arguments[1:])
    return function._replace(parts=(*function.parts, *arguments))


def abstracted(variables: Sequence[CoreVariable], body: Core) -> Core:
    for variable in reversed(variables):
        body = Core("lam", variable, (body,))
    return body


def instantiated(of_type: Core, arguments: Sequence[Core]) -> Core:
    """The type of a function after these arguments, among which hidden ones may be left out."""
    values: dict[CoreVariable | int, Core] = {}
    for argument in arguments:
        while of_type.kind == "pi" and of_type.head.hiding != "visible" and argument.hiding == "visible":
            values[of_type.head], of_type = UNKNOWN, of_type.parts[0]
        if of_type.kind != "pi":
            return UNKNOWN
        values[of_type.head], of_type = argument, of_type.parts[0]
    return substituted(of_type, values)


@cache
def _binder(depth: int) -> CoreVariable:
    return CoreVariable(f"x{depth or ''}")


def canonical(term: Core, depth: int = 0, renamed: Mapping[CoreVariable, CoreVariable] = {}) -> Core:
    """A form in which `==` disregards bound names, η, irrelevant arguments, and most hidden ones of a definition."""
    if term.kind == "pi":
        domain, family = term.head.type, Core("lam", term.head, term.parts)
        return Core("arrow", None, (canonical(domain, depth, renamed), canonical(family, depth, renamed)))
    if term.kind == "lam":
        variable = _binder(depth)
        body = canonical(term.parts[0], depth + 1, {**renamed, term.head: variable})
        if body.kind in ("var", "def", "con") and body.parts[-1:] == (use(variable),):
            shorter = body._replace(parts=body.parts[:-1])
            if variable not in variables_in(shorter):
                return canonical(shorter, depth)
        return Core("lam", variable, (body,))
    last = max([at for at, part in enumerate(term.parts) if part.hiding == "visible" and term.kind != "var"], default=0)
    parts = [
        canonical(part if part.relevant else UNKNOWN, depth, renamed)._replace(hiding=part.hiding)
        for at, part in enumerate(term.parts)
        if part.hiding == "visible" or (at >= last and part.kind != "unknown")
    ]
    return Core(term.kind, renamed.get(term.head, term.head) if term.kind == "var" else term.head, tuple(parts))


def matching(pattern: Core, term: Core, blanks: Container[CoreVariable]) -> dict[CoreVariable | int, Core] | None:
    """Values for the blanks that make the pattern the term. Both are canonical."""
    values: dict[CoreVariable | int, Core] = {}
    pending = [(pattern, term, frozenset[CoreVariable]())]
    while pending:
        own, other, local = pending.pop()
        if own.kind == "var" and own.head in blanks and not own.parts:
            value = canonical(other)
            if not local.isdisjoint(variables_in(other)) or values.setdefault(own.head, value) != value:
                return None
        elif own[:2] != other[:2] or len(own.parts) != len(other.parts):
            return None
        else:
            inner = local | {own.head} if own.kind == "lam" else local
            pending += [(mine, theirs, inner) for mine, theirs in zip(own.parts, other.parts, strict=True)]
    return values
