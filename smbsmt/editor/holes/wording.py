"""Agda's terms, and ours, as text for one hole."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple

from smbsmt.editor.holes.algebra import Values, canonical, matching, substituted, use, variables_in, visible
from smbsmt.editor.holes.naming import Need, spelling
from smbsmt.editor.holes.sizes import NATURALS, Sizes, parameters_of
from smbsmt.editor.holes.survey import MODULE
from smbsmt.editor.reflection.core import UNKNOWN, Core, CoreVariable, Reflected
from smbsmt.export.layout import Fragment, Group
from smbsmt.export.lexicon import passed
from smbsmt.export.proof import APPLIED, ATOMIC, OPEN, ProofTerm, argument, call, flat, mixfix
from smbsmt.terms.node import fresh_name

# For a question to Agda; for people; for a proof that leaves to Agda what has no name; for one that gives it a name.
Purpose = Literal["question", "display", "terse", "proof"]
_LONGEST_UNARY = 10
_BLANK: ProofTerm = ("_", ATOMIC)


class Route(NamedTuple):
    """The way to a piece of evidence: from `root`, each step applies it to a variable or a term, or takes a field.

    `binders` are the variables that are bound in the root, and then those of the steps.
    """

    root: Core
    binders: tuple[CoreVariable, ...] = ()
    steps: tuple[CoreVariable | Reflected | Core, ...] = ()

    def then(self, step: CoreVariable | Reflected) -> Route:
        binders = (*self.binders, step) if isinstance(step, CoreVariable) else self.binders
        return Route(self.root, binders, (*self.steps, step))

    def at(self, values: Values, bound: Sequence[CoreVariable]) -> Route:
        """With terms for some of its variables. The terms may mention those that are `bound`."""
        steps = [
            values[step]._replace(hiding=step.hiding) if isinstance(step, CoreVariable) and step in values else step
            for step in self.steps
        ]
        rest = [one for one in self.binders if one not in values]
        return Route(substituted(self.root, values), (*bound, *rest), tuple(steps))


class Abbreviation(NamedTuple):
    """A name that `let` or `where` gives to a canonical term, with blanks for its parameters."""

    name: CoreVariable
    blanks: Sequence[CoreVariable]
    term: Core


class Wording:
    """It notes what the text needs: `mentioned` variables, and changes to imports. `given` spells bound variables."""

    def __init__(self, sizes: Sizes, abbreviations: Sequence[Abbreviation], purpose: Purpose) -> None:
        self.sizes = sizes
        self.site = sizes.site
        self.abbreviations = abbreviations
        self.purpose = purpose
        self.given: dict[CoreVariable, ProofTerm] = {}
        self.mentioned: set[CoreVariable] = set()
        self.needs: set[Need] = set()

    def variable(self, variable: CoreVariable, *, needed: bool = False) -> ProofTerm:
        site = self.site
        is_nameless = variable in site.variables and variable not in site.names and variable not in self.given
        if is_nameless and self.purpose == "question":
            return f"{MODULE}.nameless {site.variables.index(variable)}", APPLIED
        if is_nameless and not needed and self.purpose == "terse":
            return _BLANK
        self.mentioned.add(variable)
        name = site.hidden.get(variable, variable.name)
        return self.given.get(variable) or (name, ATOMIC if " " not in name or name[0] == "(" else APPLIED)

    def name(self, name: Reflected, arguments: Sequence[ProofTerm], *, needed: bool = False) -> ProofTerm:
        text, applied, need = spelling(self.site, name)
        if need and self.purpose == "display":
            text = name.short
        elif need and self.purpose == "question":
            text = text if isinstance(need, str) else f"{need.opening.alias}.{text}"
        elif need and self.purpose == "terse" and not needed:
            return _BLANK
        elif need:
            self.needs.add(need)
        return mixfix(text, arguments[applied:])

    def term(self, term: Core) -> ProofTerm:
        """It is canonical. Hidden arguments and evidence are left to Agda."""
        for short, blanks, body in self.abbreviations:
            if body[:2] == term[:2] and (values := matching(body, term, blanks)) is not None:
                given = [values.get(one, UNKNOWN) for one in blanks if one.hiding == "visible"]
                return call(short.name, *[argument(self.term(value)) for value in given])
        if term.kind == "lam":
            named = [one.name for one in variables_in(term) if one not in self.given]
            taken = {*self.site.locals, *self.site.hidden.values(), *named}
            taken |= {flat(self.given[one]) for one in variables_in(term) if one in self.given}
            self.given[term.head] = (name := fresh_name(term.head.name, taken)), ATOMIC
            return Group([f"λ {name} →", self.term(term.parts[0])[0]]), OPEN
        if term.kind == "lit":
            return self._literal(term.head)
        if term.kind == "sort" and self.purpose == "display":
            return term.head, ATOMIC
        if term.kind not in ("var", "def", "con"):
            return _BLANK
        parts = [_BLANK if self.sizes.is_evidence(of) else self.term(part) for part, of in parameters_of(term)]
        if term.kind != "var":
            return self.name(term.head, parts)
        head = self.variable(term.head)
        if head is not _BLANK and self.purpose in ("proof", "question") and len(parts) < len(term.parts):
            every = [self.term(part) if part.hiding != "visible" else parts.pop(0) for part in term.parts]
            return call(argument(head, APPLIED), *map(passed, every, [part.hiding for part in term.parts]))
        if head is _BLANK or not parts:
            return head
        return mixfix(flat(head, APPLIED), parts)

    def _literal(self, value: Any) -> ProofTerm:
        naturals = next((one for one in self.site.near.asked if one.name == NATURALS), None)
        if isinstance(value, int) and value <= _LONGEST_UNARY and naturals and self.purpose == "proof":
            # Numerals may be overloaded, with no instance for ℕ.
            return self.name(naturals.constructors[bool(value)], [self._literal(value - 1)] if value else [])
        if isinstance(value, int):
            return str(value), ATOMIC
        quote = {"string": '"', "char": "'"}.get(value[0]) if isinstance(value, tuple) else None
        return (f"{quote}{value[1]}{quote}", ATOMIC) if quote and value[1].isalnum() else _BLANK

    def evidence(self, route: Route, arguments: Mapping[CoreVariable, ProofTerm]) -> ProofTerm:
        """A hidden argument that is not given is left out."""
        outer, self.given = self.given, self.given | {one: arguments.get(one, _BLANK) for one in route.binders}
        root = route.root
        is_variable = root.kind == "var" and not visible(root)
        purpose, self.purpose = self.purpose, "proof" if self.purpose == "terse" else self.purpose
        term = self.variable(root.head, needed=True) if is_variable else self.term(canonical(root))
        self.purpose = purpose
        skipped: list[Fragment] = []
        for step in route.steps:
            if isinstance(step, Reflected):
                term, skipped = self.name(step, [term], needed=True), []
                continue
            given = self.term(step) if isinstance(step, Core) else self.given[step]
            if step.hiding != "visible" and given == _BLANK:
                skipped.append(passed(_BLANK, step.hiding))
                continue
            head = term[0].parts if term[1] == APPLIED and isinstance(term[0], Group) else [argument(term, APPLIED)]
            term, skipped = call(*head, *skipped * (step.hiding != "visible"), passed(given, step.hiding)), []
        self.given = outer
        return term


def abbreviation(name: CoreVariable, value: Core) -> Abbreviation | None:
    blanks = []
    while value.kind == "lam":
        blanks.append(value.head)
        value = value.parts[0]
    is_trivial = not visible(value) or any(value[:2] == use(blank)[:2] for blank in blanks)
    return None if is_trivial else Abbreviation(name, blanks, canonical(value))
