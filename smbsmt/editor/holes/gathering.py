"""Collects the evidence that is at hand at a hole, taking functions and records apart."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from smbsmt.editor.holes import algebra
from smbsmt.editor.holes.algebra import Values, applied, canonical, instantiated, matching, substituted, use
from smbsmt.editor.holes.sizes import Sizes, field_type
from smbsmt.editor.holes.survey import Typed, Unread, is_unbound
from smbsmt.editor.holes.translation import Occurrence
from smbsmt.editor.holes.wording import Abbreviation, Route, Wording, abbreviation
from smbsmt.editor.reflection.core import UNKNOWN, Core, CoreVariable, signature
from smbsmt.export.lexicon import SHAPES, names_of
from smbsmt.export.proof import ATOMIC, flat

_DEEPEST_RECORD = 4
_MOST_ADDED = 60  # subjects of projections, and instances of families
_APPLICATION = re.compile(r"\S+|(?!λ)\w\S*( +(\w\S*|\([^()]*\)))+")  # with no operator in it


class Evidence(NamedTuple):
    """Something at hand that is neither a function nor a record. `type` may mention the route's binders."""

    route: Route
    type: Core
    is_local: bool = True  # as a postulate is not


class Gatherer:
    """`premises` are the binders of the goal's type that the context lacks. `gaps` names what Agda would not show."""

    def __init__(self, sizes: Sizes, premises: Sequence[CoreVariable]) -> None:
        self.sizes = sizes
        self.site = sizes.site
        self.premises = premises
        self.evidence: list[Evidence] = []
        self.abbreviations: list[Abbreviation] = []
        self.gaps: list[str] = []
        self._covered: list[tuple[Sequence[CoreVariable], Core]] = []  # terms that are gathered, with their blanks
        self._added: set[object] = set()

    def normalised(self, of_type: Core) -> Core:
        known = {*self.site.variables, *self.premises}
        bound = tuple([variable for variable in algebra.variables_in(of_type) if variable not in known])
        return self._ask(Route(of_type, bound), of_type).value

    def _ask(self, route: Route, value: Core, *, hidden: int = 0, rest: Sequence[CoreVariable] = ()) -> Typed:
        """Has Agda normalise the route's end, which is `value`. The `rest` of its binders stay bound in the answer.

        So do as many `hidden` arguments after them, which Agda would otherwise supply.
        """
        terms = [route.root, *[step for step in route.steps if isinstance(step, Core)]]
        binders = (*[one for one in self.premises if one in algebra.variables_in(*terms)], *route.binders)
        names = [f"smbsmt{position}" for position in range(len(binders))]
        kept = [f"{{smbsmt-{position}}}" for position in range(hidden)]
        given = {binder: (name, ATOMIC) for binder, name in zip(binders, names, strict=True)}
        term = Wording(self.sizes, self.abbreviations, "question").evidence(route._replace(binders=binders), given)
        text = " ".join([f"({flat(term)})", *kept])
        answer = self.site.value(f"λ {' '.join([*names, *kept])} → {text}" if names or kept else text)
        arguments = [use(one)._replace(hiding="visible") for one in binders if one not in rest]
        found = Typed(applied(answer.value, arguments), instantiated(answer.type, arguments))
        # Where the question had `_`, the answer has a new meta.
        solved = dict(_solutions(found.value, value))
        found = Typed(substituted(found.value, solved), substituted(found.type, solved))
        is_type = found.type.kind == "sort"
        if not algebra.metas_in(found.value if is_type else found.type) <= algebra.metas_in(value, *terms):
            raise Unread("a part of its type is not known")
        return found

    def from_scope(self, hints: Sequence[str]) -> None:
        """The variables, what `let`, `where` and `postulate` declare, and the expressions that are offered."""
        site, setting = self.site, self.site.setting
        ours = [name for law in SHAPES for name in names_of(law)]
        laws = {*ours, *map(self.sizes.vocabulary.theirs, ours)}
        postulates = []
        for word, modules in setting.page.postulates:
            if word.at < setting.start and word.text not in laws:
                closed = [module.name.text for module in modules if module.end <= setting.start]
                is_qualified = closed and is_unbound(self._declared(word.text))
                postulates.append(".".join([*closed, word.text]) if is_qualified else word.text)
        declared: list[tuple[CoreVariable, Typed]] = []
        for name in dict.fromkeys([*site.lets, *setting.local_names, *hints, *postulates]):
            if name in site.names.values() or name in setting.functions or (name in laws and name not in site.locals):
                continue
            answer = self._declared(name)
            if isinstance(answer, str):
                self.gaps += [name] * (name not in hints and not is_unbound(answer))
                continue
            variable = CoreVariable(name if _APPLICATION.fullmatch(name) else f"({name})")
            declared.append((variable, answer))
            if short := abbreviation(variable, answer.value):
                self._covered.append((short.blanks, short.term))
                self.abbreviations += [short] * (name in site.locals)
        # The prover takes the first that will do, so those with a name come first.
        for variable in sorted([*site.variables, *self.premises], key=lambda one: one in site.hidden):
            if variable.name not in laws or not self._is_law(variable.type):
                self._gather(Route(use(variable)), Typed(use(variable), variable.type))
        for variable, answer in declared:
            self._gather(Route(use(variable)), answer, is_local=variable.name not in postulates)

    def _is_law(self, of_type: Core) -> bool:
        """As a parameter may be, and as a hypothesis that happens to have the name of one is not."""
        variables = signature(of_type)[0]
        return bool(variables) and all(atom.head in variables for atom in self.sizes.atoms(of_type))

    def _declared(self, name: str) -> Typed | str:
        site = self.site
        if " " not in name and name not in site.lets:
            found = site.named(name, unfolded=False)
            return found if isinstance(found, str) or self.sizes.is_evidence(found.type) else site.named(name)
        hides = site.lets.get(name, "").removeprefix("∀ ").startswith("{")
        found = site.named(name, unfolded=False) if hides else ""
        count = _leading_hidden(found.type) if isinstance(found, Typed) else 0
        kept = "".join([f" {{smbsmt{position}}}" for position in range(count)])
        try:
            return site.value(f"λ{kept} → {name}{kept}" if kept else name)
        except Unread as error:
            return str(error)

    def _gather(self, route: Route, known: Typed, depth: int = 0, *, is_local: bool = True) -> None:
        value, of_type = known
        while of_type.kind == "pi":
            variable = replace(of_type.head)
            route, value = route.then(variable), applied(value, [use(variable)])
            of_type = substituted(of_type.parts[0], {of_type.head: use(variable)})
        if not self.sizes.is_record(of_type) or depth == _DEEPEST_RECORD:
            self.evidence.append(Evidence(route, of_type, is_local))
            return
        if value.head not in route.binders:
            self._covered.append((route.binders, canonical(value)))
        subject = value._replace(hiding="visible")
        # Inside a record's own module its fields are local names, and no longer functions.
        for field in [one for one in of_type.head.fields if self.sizes.siblings(one)]:
            found = Typed(Core("def", field, (subject,)), field_type(field, of_type, subject))
            if self._is_covered(found.value):
                continue
            try:
                if found.type is UNKNOWN or value.kind == "con" or self.sizes.may_reduce(found.type, subject):
                    found = self._ask(route.then(field), found.value, hidden=_leading_hidden(found.type))
            except Unread:
                self.gaps.append(field.short)
                continue
            self._gather(route.then(field), found, depth + 1, is_local=is_local)

    def _is_covered(self, term: Core) -> bool:
        plain = canonical(term)
        return any(matching(family, plain, blanks) is not None for blanks, family in self._covered)

    def _is_new(self, key: object) -> bool:
        before = len(self._added)
        if before == _MOST_ADDED:
            self.gaps.append("some of its many terms")
        else:
            self._added.add(key)
        return len(self._added) > before

    def _parts(self, occurrences: Sequence[Occurrence]) -> Iterator[Occurrence]:
        """The terms and their arguments, apart from evidence and from what is under a λ."""
        pending = list(occurrences)
        while pending:
            yield (one := pending.pop(0))
            parts = self.sizes.data_arguments(one.term)
            pending += [Occurrence(part, one.bound) for part in parts if part.parts and part.kind != "lam"]

    def from_siblings(self, occurrences: Sequence[Occurrence]) -> None:
        """For `tree (sub p)` in a size, the other fields of `sub p`."""
        for term, bound in self._parts(occurrences):
            fields = self.sizes.siblings(term.head) if term.kind == "def" else ()
            for subject in algebra.visible(term)[: bool(fields)]:
                others = [Core("def", other, (subject,)) for other in fields if other is not term.head]
                if self._is_covered(subject) or all(map(self._is_covered, others)):
                    continue
                route = Route(subject, tuple([one for one in bound if one in algebra.variables_in(subject)]))
                self._covered.append((route.binders, canonical(subject)))
                try:
                    if self._is_new(canonical(subject)):
                        self._gather(route, Typed(subject, self._ask(route, subject).type))
                except Unread:
                    self.gaps.append(flat(Wording(self.sizes, self.abbreviations, "display").term(canonical(subject))))

    def from_instances(self, occurrences: Sequence[Occurrence], unread: Sequence[Evidence]) -> None:
        """Of families, for the terms that they match, where the prover cannot make them.

        It can put `A ⇒ B` for `X` in `size (f X) ≤ size X`, but only Agda can then unfold `size`. And it has no use
        for a family that is `unread`, such as one about all types.
        """
        families = [one for one in self.evidence if one.route.binders and self.sizes.compares(one.type)]
        terms = dict.fromkeys(
            [(canonical(term), bound) for term, bound in self._parts(occurrences if families else ())]
        )
        for family in families:
            route, is_read = family.route, not any(family is one for one in unread)
            for trigger in self._triggers(family):
                for term, bound in terms:
                    values = matching(trigger, term, route.binders)
                    if not values or not set(route.binders).isdisjoint(bound):
                        continue
                    computes = any(value.kind in ("con", "lit") for value in values.values())
                    computes = computes and self.sizes.may_reduce(substituted(family.type, values), term)
                    outer = [one for one in bound if one in algebra.variables_in(*values.values())]
                    key = (route.root, route.steps, canonical(algebra.abstracted(outer, term)))
                    if (computes or not is_read) and self._is_new(key):
                        with suppress(Unread):
                            self._add_instance(family, values, outer, term if computes else None)

    def _triggers(self, family: Evidence) -> list[Core]:
        """The largest calls that are measured in it, or else the measures themselves."""
        binders = family.route.binders
        atoms = [part for part in self.sizes.atoms(family.type) if part.parts]
        calls = [
            call for atom in atoms for call in self.sizes.data_arguments(atom) if call.kind != "lam" and call.parts
        ]
        for choice in (calls, atoms):
            plain = [term for term in map(canonical, choice) if term.head not in binders]
            counts = {term: len(set(algebra.variables_in(term)).intersection(binders)) for term in plain}
            if most := max(counts.values(), default=0):
                return [term for term, count in counts.items() if count == most]
        return []

    def _add_instance(self, family: Evidence, values: Values, outer: Sequence[CoreVariable], term: Core | None) -> None:
        """With the `term` that it was matched with, Agda is asked for its normal form."""
        binders = family.route.binders
        implied = set(algebra.variables_in(*[one.type for one in binders if one in values]))
        inferred = [one for one in binders if one not in values and not self.sizes.compares(one.type)]
        values = {**values, **{one: UNKNOWN for one in inferred if one in implied or one.hiding != "visible"}}
        route = family.route.at(values, outer)
        rest = route.binders[len(outer) :]
        if term is None:
            of_type = family.type
            for one in reversed(rest):
                of_type = Core("pi", one, (of_type,))
            of_type = substituted(of_type, values)
        else:
            of_type = self._ask(route, term, rest=rest).type
        variables, conclusion = signature(of_type)
        renamed = dict(zip(rest, variables, strict=False))
        for old, new in renamed.items():
            new.hiding = old.hiding
        steps = tuple([renamed.get(step, step) if isinstance(step, CoreVariable) else step for step in route.steps])
        if len(variables) == len(rest):
            self.evidence.append(Evidence(Route(route.root, (*outer, *variables), steps), conclusion))


def _leading_hidden(of_type: Core) -> int:
    variables = signature(of_type)[0]
    return next((at for at, one in enumerate(variables) if one.hiding != "hidden"), len(variables))


def _solutions(answer: Core, original: Core) -> Iterator[tuple[CoreVariable | int, Core]]:
    if answer.kind == "hole":
        yield answer.head, original
    elif answer[:2] == original[:2]:
        for pair in zip(reversed(answer.parts), reversed(original.parts), strict=False):
            yield from _solutions(*pair)
