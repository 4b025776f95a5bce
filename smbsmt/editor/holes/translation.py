"""Agda's types as formulas. A term that is no operation becomes a variable, or a function of what is bound in it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from copy import copy
from dataclasses import replace
from typing import Any, NamedTuple

from smbsmt.editor.holes.algebra import applied, canonical, matching, substituted, use, variables_in, visible
from smbsmt.editor.holes.sizes import Sizes, is_empty, is_naturals, short_name
from smbsmt.editor.holes.survey import Unread
from smbsmt.editor.reflection.core import UNKNOWN, Core, CoreVariable, Reflected, inside
from smbsmt.errors import SortError
from smbsmt.terms import syntax as s

InScope = Mapping[CoreVariable, s.Var]
_SIZE, _CODE = Core("sort", "size"), Core("sort", "code")  # where the type of a term is asked for
_LONGEST_NUMERAL = 1_000


class Template(NamedTuple):
    """A canonical term with `blanks` for what was bound in it. With none it stands for a variable."""

    term: Core
    blanks: tuple[CoreVariable, ...]
    type: Core

    def at(self, values: list[Core]) -> Core:
        return canonical(substituted(self.term, dict(zip(self.blanks, values, strict=True))))


class Occurrence(NamedTuple):
    term: Core
    bound: tuple[CoreVariable, ...]


class Translation:
    """A template found late may cover terms that were met before it. So translate again while `is_stale`.

    `normalised` gives the normal form of a type. `ranged` has the codes of which every index matters.
    """

    def __init__(self, sizes: Sizes, normalised: Callable[[Core], Core]) -> None:
        self.sizes = sizes
        self.normalised = normalised
        self.templates: list[Template] = []
        self.operations: dict[object, Core] = {}  # an example of each, for writing it back
        self.connectives: dict[str, Reflected] = {}
        self.size_type = UNKNOWN
        self.restart()

    def restart(self) -> None:
        self.is_stale = False
        self.meanings: dict[s.Var, Template] = {}
        self.occurrences: list[Occurrence] = []
        self.codes: dict[s.Term, Core] = {}
        self.ranged: set[s.Term] = set()
        self._symbols: dict[tuple[Template, s.Sort], s.Var] = {}
        self._bound = 0

    def saved(self) -> dict[str, Any]:
        """For `restore`, so that a fact which cannot be read leaves no trace."""
        return {name: copy(value) for name, value in vars(self).items() if name not in ("sizes", "normalised")}

    def restore(self, saved: dict[str, Any]) -> None:
        vars(self).update(saved)

    def has_code_for(self, of_type: Core) -> bool:
        plain = canonical(of_type)
        return any(one.type is _CODE and matching(one.term, plain, one.blanks) for one in self.templates)

    def bind(self, variable: CoreVariable, bound: InScope, *, ranged: bool = True) -> dict[CoreVariable, s.Var]:
        sort = self.sort(variable.type, bound)
        self.ranged.update(sort.children if ranged else ())
        self._bound += 1
        # The space keeps it apart from every other, and is dropped when it is written.
        name = variable.name if variable.name.isidentifier() and variable.name != "_" else "k"
        return {**bound, variable: s.Var(f"{name} {self._bound}", sort)}

    def formula(self, of_type: Core, bound: InScope) -> s.Formula:
        try:
            return self._formula(of_type, bound)
        except SortError:
            raise Unread("it uses one term at two types") from None

    def _formula(self, of_type: Core, bound: InScope) -> s.Formula:
        if self.sizes.is_comparison(of_type):
            self.size_type = self.sizes.size_type(of_type)
            self.operations.setdefault("comparison", of_type)
            left, right = [self.size(side, bound) for side in self.sizes.operands(of_type)]
            below = s.suc(left) if self.sizes.role(of_type) == "_<_" else left
            base, offset = s.split(below)
            return s.Lt(s.suc(base, offset - 1), right) if offset else s.Le(below, right)
        if is_empty(of_type):
            return s.FALSE
        if of_type.kind == "pi":
            variable, rest = of_type.head, of_type.parts[0]
            if self.is_premise(variable, rest) and variable.hiding == "visible":
                return s.implies([self._formula(variable.type, bound)], self._formula(rest, bound))
            if variable.hiding == "instance" or self.sizes.compares(variable.type):
                raise Unread("it has a hidden or dependent premise inside another")
            inner = self.bind(variable, bound)
            return s.forall([inner[variable]], self._formula(rest, inner), [variable.hiding == "hidden"])
        return self._connective(of_type, bound)

    def is_premise(self, variable: CoreVariable, *rest: Core) -> bool:
        return self.sizes.compares(variable.type) and variable not in variables_in(*rest)

    def _connective(self, of_type: Core, bound: InScope) -> s.Formula:
        name, parts = short_name(of_type.head), visible(of_type)[-2:]
        if of_type.kind != "def" or len(parts) != 2:
            raise Unread("a part of it is no comparison of sizes")
        if name in ("_⊎_", "_+_", "Either") and len(of_type.head.constructors) == 2:
            self.connectives |= dict(zip(("inj₁", "inj₂"), of_type.head.constructors, strict=True))
            return s.either([self._formula(part, bound) for part in parts])
        if name not in ("Σ", "_×_") or len(of_type.head.fields) != 2:
            raise Unread("a part of it is no comparison of sizes")
        members = [*of_type.head.constructors, *of_type.head.fields]
        self.connectives |= dict(zip(("_,_", "proj₁", "proj₂"), members, strict=True))
        first = CoreVariable(parts[1].head.name if parts[1].kind == "lam" else "k", type=parts[0])
        second = applied(parts[1], [use(first)]) if name == "Σ" else parts[1]
        if self.is_premise(first, second):
            return s.both([self._formula(parts[0], bound), self._formula(second, bound)])
        inner = self.bind(first, bound)
        return s.Exists(inner[first], self._formula(second, inner))

    def size(self, term: Core, bound: InScope) -> s.Term:
        role = self.sizes.role(term)
        if role not in ("Z", "↑", "max", "Lim", "ℕLim"):
            return self._atom(term, _SIZE, bound)
        self.operations.setdefault(role, term)
        operands = self.sizes.operands(term)
        if role in ("Z", "↑", "max"):
            parts = [self.size(operand, bound) for operand in operands]
            return s.suc(*parts[:1]) if role == "↑" else s.join(parts)  # type: ignore[arg-type]
        (family,) = operands
        index_type = self.sizes.index_type(term, self.size_type)
        index_type = self.normalised(index_type) if self.sizes.may_reduce(index_type) else index_type
        index = CoreVariable(family.head.name if family.kind == "lam" else "k", type=index_type)
        inner = self.bind(index, bound)
        self.operations.setdefault(inner[index].sort, term)
        return s.Limit(inner[index], self.size(applied(family, [use(index)]), inner))

    def sort(self, of_type: Core, bound: InScope) -> s.Sort:
        if of_type is _CODE:
            return s.CODE
        return s.SIZE if of_type is _SIZE or self.sizes.is_size(of_type) else s.El(self.code(of_type, bound))

    def code(self, of_type: Core, bound: InScope) -> s.Term:
        """Indices are told apart by their type, whichever code of the user's stands for it."""
        code = s.NAT_CODE if is_naturals(of_type) else self._atom(of_type, _CODE, bound)
        self.codes.setdefault(code, of_type)
        return code

    def value(self, term: Core, of_type: Core, bound: InScope) -> s.Term:
        if self.sizes.is_size(of_type):
            return self.size(term, bound)
        if is_naturals(of_type) and term.kind == "lit" and term.head <= _LONGEST_NUMERAL:
            return s.suc(s.NAT_ZERO, term.head)
        if is_naturals(of_type) and term.kind == "con":
            return s.suc(self.value(term.parts[0], of_type, bound)) if term.parts else s.NAT_ZERO
        return self._atom(term, of_type, bound)

    def _atom(self, term: Core, of_type: Core, bound: InScope) -> s.Term:
        if term.kind == "var" and term.head in bound and of_type is not _CODE:
            if term.parts:
                raise Unread("it speaks of all functions")
            return bound[term.head]
        plain = canonical(term)
        mentioned = [variable for variable in variables_in(plain) if variable in bound]
        self.occurrences.append(Occurrence(term, tuple(bound)))
        for template in self.templates:
            values = matching(template.term, plain, template.blanks) if _alike(template.type, of_type) else None
            if values is not None:
                arguments = [self.value(values[one], substituted(one.type, values), bound) for one in template.blanks]
                return s.Apply(self._symbol(template, {}), arguments)
        if not mentioned:
            return self._symbol(Template(plain, (), of_type), bound)
        if any(part.kind == "var" and part.head in bound and part.parts for part in inside([plain])):
            raise Unread("it speaks of all functions")
        self._learn(Template(plain, tuple([variable for variable in bound if variable in mentioned]), of_type))
        return self._atom(term, of_type, bound)

    def _learn(self, new: Template) -> None:
        """Two templates that can meet in one term become one that covers both."""
        self.is_stale = True
        new = _merged(new, new) or new  # for blanks of its own
        for old in self.templates:
            if _alike(old.type, new.type) and (both := _merged(old, new)):
                self.templates.remove(old)
                return self._learn(both)
        return self.templates.append(new)

    def _symbol(self, template: Template, outer: InScope) -> s.Var:
        inner = dict(outer)
        for position, blank in enumerate(template.blanks):
            inner[blank] = s.Var(f"x {position}", self.sort(blank.type, inner))
        sort = self.sort(template.type, inner)
        sort = s.Pi([inner[blank] for blank in template.blanks], sort) if template.blanks else sort
        if not sort.free.isdisjoint(outer.values()):
            raise Unread("the type of a term in it depends on more than the term does")
        key = (template._replace(type=UNKNOWN), sort)
        if key not in self._symbols:
            self._symbols[key] = s.Var(f"t{len(self._symbols)}", sort)
            self.meanings[self._symbols[key]] = template
        return self._symbols[key]


def _alike(first: Core, second: Core) -> bool:
    return (first is _CODE, first is _SIZE) == (second is _CODE, second is _SIZE)


def _merged(first: Template, second: Template) -> Template | None:
    blanks: dict[tuple[Core, Core], CoreVariable] = {}
    renamed: dict[CoreVariable | int, Core] = {}

    def merge(own: Core, other: Core) -> Core | None:
        olds = [
            term.head for term, of in ((own, first), (other, second)) if term.kind == "var" and term.head in of.blanks
        ]
        if olds:
            new = blanks.setdefault((own._replace(hiding=""), other._replace(hiding="")), replace(olds[0]))
            renamed.update({old: use(new) for old in olds if old not in renamed})
            return Core("var", new, (), own.hiding)
        if own[:2] != other[:2] or len(own.parts) != len(other.parts):
            return None
        parts = [merge(*pair) for pair in zip(own.parts, other.parts, strict=True)]
        return None if None in parts else own._replace(parts=tuple(filter(None, parts)))

    term = merge(first.term, second.term)
    if term is None:
        return None
    for blank in blanks.values():
        blank.type = substituted(blank.type, renamed)
    # A blank comes after those that its type mentions.
    order = sorted(blanks.values(), key=lambda blank: len(set(variables_in(blank.type)) & set(blanks.values())))
    of_type = first.type if first.type is _SIZE or first.type is _CODE else substituted(first.type, renamed)
    return Template(term, tuple(order), of_type)
