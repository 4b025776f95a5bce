"""Finds what is known at a hole, and makes one statement of it for each part of the goal."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from smbsmt.editor.holes import algebra
from smbsmt.editor.holes.algebra import applied, canonical, instantiated, matching, substituted, use, variables_in
from smbsmt.editor.holes.sizes import Sizes, is_empty, parameters_of, short_name
from smbsmt.editor.holes.survey import Typed, Unread
from smbsmt.editor.holes.translation import InScope, Translation
from smbsmt.editor.holes.wording import Abbreviation, Route, Wording, abbreviation, flat
from smbsmt.editor.reflection.core import UNKNOWN, Core, CoreVariable, Reflected, signature
from smbsmt.errors import SortError
from smbsmt.export.lexicon import SHAPES, names_of
from smbsmt.terms import syntax as s
from smbsmt.terms.statement import Statement, sequent

_DEEPEST_RECORD = 4
_MOST_SUBJECTS = 40
_MOST_PASSES = 12


class Evidence(NamedTuple):
    """Something at hand that is neither a function nor a record. `type` may mention the route's binders."""

    route: Route
    type: Core
    is_local: bool = True  # as a postulate is not


class Knowledge:
    """`binders` are those of the goal's own type. A goal that is a `record` has a claim for each field.

    `facts` were read, and are the hypotheses of the `statements`, in order. `others` were not. `gaps` names what Agda
    would not show.
    """

    def __init__(self, sizes: Sizes, hints: Sequence[str]) -> None:
        self.sizes = sizes
        self.site = site = sizes.site
        self.abbreviations: list[Abbreviation] = []
        self.translation = Translation(sizes, self._normalised)
        self.gaps: list[str] = []
        self._evidence: list[Evidence] = []
        self._covered: list[tuple[Sequence[CoreVariable], Core]] = []  # terms whose types are gathered, with blanks
        self._subjects = 0
        own, self.conclusion = signature(site.goal)
        self.binders = [*site.variables[len(site.variables) - site.introduced :], *own]
        self.record, claims = self._claims(self.conclusion)
        self._translate(claims, [])  # a goal that cannot be read needs no facts
        vocabulary = sizes.vocabulary
        self._lemmas = {name for law in SHAPES for one in names_of(law) for name in (one, vocabulary.theirs(one))}
        self._gather_declared(hints)
        # The prover takes the first that will do, and those with a name come first.
        for variable in sorted(
            [*site.variables, *own], key=lambda one: one in site.variables and one not in site.names
        ):
            if variable.name not in self._lemmas:
                self._gather(Route(use(variable)), Typed(use(variable), variable.type))
        for _ in range(_MOST_PASSES):
            self._translate(claims, self._evidence)
            if not self._gather_siblings() and not self.translation.is_stale:
                return
        raise Unread("its terms are nested too deeply")

    def wording(self, purpose: str) -> Wording:
        return Wording(self.sizes, self.abbreviations, purpose)  # type: ignore[arg-type]

    def _claims(self, conclusion: Core) -> tuple[Reflected | None, list[Core]]:
        if not self._is_record(conclusion) or short_name(conclusion.head) in ("Σ", "_×_"):
            return None, [conclusion]
        whole = CoreVariable("goal")
        claims = [self._field_type(field, conclusion, use(whole)) for field in conclusion.head.fields]
        if not claims or whole in variables_in(*claims):
            raise Unread("it asks for a value")
        return conclusion.head, [self._normalised(claim) if self.sizes.may_reduce(claim) else claim for claim in claims]

    def _is_record(self, of_type: Core) -> bool:
        is_special = self.sizes.role(of_type) or is_empty(of_type)
        return of_type.kind == "def" and of_type.head.kind == "record" and not is_special

    @staticmethod
    def _field_type(field: Reflected, record: Core, value: Core) -> Core:
        return instantiated(field.type, [*[part._replace(hiding="hidden") for part in record.parts], value])

    def _normalised(self, of_type: Core) -> Core:
        """An argument that is bound in it is passed back by a λ."""
        known = {*self.site.variables}
        bound = [variable for variable in variables_in(of_type) if variable not in known]
        return self._ask(Route(of_type, tuple(bound)), of_type, whole=True).value

    def _ask(self, route: Route, value: Core, hidden: int = 0, *, whole: bool = False) -> Typed:
        """Has Agda normalise the route's end. Where a `_` was written, the answer gets what `value` has there."""
        wording = self.wording("question")
        outer = [one for one in variables_in(route.root) if one in self.binders and one not in self.site.variables]
        binders = list(dict.fromkeys([*outer, *route.binders]))
        names = wording.named(binders)
        kept = [f"{{smbsmt-{count}}}" for count in range(hidden)]  # or Agda would supply them
        text = flat(wording.evidence(route._replace(binders=tuple(binders)), names))
        head = [*map(flat, names.values()), *kept]
        text = " ".join([f"({text})", *kept])
        answer = self.site.value(f"λ {' '.join(head)} → {text}" if head else text)
        arguments = [use(one)._replace(hiding="visible") for one in binders]
        found = Typed(applied(answer.value, arguments), instantiated(answer.type, arguments))
        values = dict(_solutions(found.value, value))
        found = Typed(substituted(found.value, values), substituted(found.type, values))
        if not algebra.metas_in(found[not whole]) <= algebra.metas_in(
            value, *[one.type for one in self.site.variables]
        ):
            raise Unread("a part of its type is not known")
        return found

    def _gather_declared(self, hints: Sequence[str]) -> None:
        """What `let`, `where` and `postulate` declare, and what the hole itself offers."""
        site, setting = self.site, self.site.setting
        postulates = [word.text for word in setting.page.postulates if word.at < setting.start]
        found: list[tuple[CoreVariable, Typed, bool]] = []
        for name in dict.fromkeys([*site.lets, *setting.local_names, *hints, *postulates]):
            if name in self._lemmas or name in site.names.values() or name in setting.functions:
                continue
            try:
                answer = self._declared(name)
            except Unread as error:
                answer = str(error)
            if isinstance(answer, str):
                self.gaps += [name] * (name not in hints and "Not in scope" not in answer)
                continue
            variable = CoreVariable(name if " " not in name else f"({name})")
            found.append((variable, answer, name not in postulates))
            if short := abbreviation(variable, answer.value):
                self._covered.append((short.blanks, short.term))
                self.abbreviations += [short] * (name in site.locals)
        for variable, answer, is_local in found:
            self._gather(Route(use(variable)), answer, is_local=is_local)

    def _declared(self, name: str) -> Typed | str:
        site = self.site
        if " " in name:
            return site.value(name)
        if name not in site.lets:
            found = site.named(name, unfolded=False)
            is_proof = isinstance(found, str) or self.sizes.is_evidence(found.type)
            return found if is_proof else site.named(name)
        hidden = 0
        if site.lets[name].removeprefix("∀ ").startswith("{") and isinstance(
            found := site.named(name, unfolded=False), Typed
        ):
            hidden = _leading_hidden(found.type)
        kept = "".join([f" {{smbsmt{count}}}" for count in range(hidden)])
        return site.value(f"λ{kept} → {name}{kept}" if kept else name)

    def _gather(self, route: Route, known: Typed, depth: int = 0, *, is_local: bool = True) -> None:
        value, of_type = known
        while of_type.kind == "pi":
            variable = replace(of_type.head)
            route, value = route.then(variable), applied(value, [use(variable)])
            of_type = substituted(of_type.parts[0], {of_type.head: use(variable)})
        if not self._is_record(of_type) or depth == _DEEPEST_RECORD:
            self._evidence.append(Evidence(route, of_type, is_local))
            return
        self._covered.append((route.binders, canonical(value)))
        for field in of_type.head.fields:
            part = Core("def", field, (value._replace(hiding="visible"),))
            if self._is_covered(part):
                continue
            found = Typed(part, self._field_type(field, of_type, part.parts[0]))
            try:
                if found.type is UNKNOWN or self.sizes.may_reduce(found.type, part.parts[0]) or value.kind == "con":
                    found = self._ask(route.then(field), part, _leading_hidden(found.type))
            except Unread:
                self.gaps.append(field.short)
                continue
            self._gather(route.then(field), found, depth + 1, is_local=is_local)

    def _gather_siblings(self) -> bool:
        """For `tree (sub p)` in a size, the other fields of `sub p`. Says whether it found any."""
        before = len(self._evidence)
        for term, bound in list(self.translation.occurrences):
            for field, subject in self._projections(term):
                binders = tuple([one for one in bound if one in variables_in(subject)])
                others = [
                    Core("def", other, (subject,)) for other in self._record_of(field).fields if other is not field
                ]
                if self._is_covered(subject) or all(map(self._is_covered, others)):
                    continue
                route = Route(subject, binders)
                self._covered.append((binders, canonical(subject)))
                self._subjects += 1
                try:
                    if self._subjects > _MOST_SUBJECTS:
                        raise Unread("there are too many")
                    self._gather(route, Typed(subject, self._ask(route, subject).type))
                except Unread:
                    self.gaps.append(flat(self.wording("display").term(canonical(subject))))
        return len(self._evidence) > before

    def _is_covered(self, term: Core) -> bool:
        plain = canonical(term)
        return any(matching(family, plain, blanks) is not None for blanks, family in self._covered)

    def _projections(self, term: Core) -> Iterator[tuple[Reflected, Core]]:
        arguments = [part for part, of_type in parameters_of(term) if not self.sizes.is_evidence(of_type)]
        if term.kind == "def" and arguments and self._record_of(term.head).fields:
            yield term.head, arguments[0]
        for part in arguments if term.kind != "lam" else ():
            yield from self._projections(part)

    def _record_of(self, field: Reflected) -> Reflected:
        first = next((one.type for one in signature(field.type)[0] if one.hiding == "visible"), UNKNOWN)
        return first.head if self._is_record(first) and field in first.head.fields else Reflected("", 0)

    def _translate(self, claims: Sequence[Core], evidence: Sequence[Evidence]) -> None:
        translation = self.translation
        translation.restart()
        self.goals = [translation.formula(claim, {}) for claim in claims]
        self.facts: list[tuple[Route, s.Formula]] = []
        self.others: list[Evidence] = []
        waiting = [one for one in evidence if not (self.sizes.compares(one.type) and self._read(one))]
        # Only now is it known which types have indices in them.
        for one in waiting:
            if not (self._speaks_of_indices(one) and self._read(one)):
                self.others.append(one)
        for code, of_type in list(translation.codes.items()):
            constants = constant_constructors(of_type)
            if constants and type(code) is s.Var:
                self.facts.append((Route(Core("con", constants[0])), s.Inhabited(code)))

    def _speaks_of_indices(self, evidence: Evidence) -> bool:
        """Whether it says that an index type in use is inhabited or empty, or is itself absurd."""
        binders = evidence.route.binders
        codes = [canonical(one) for code, one in self.translation.codes.items() if code is not s.NAT_CODE]

        def is_index_type(of_type: Core) -> bool:
            is_arbitrary = of_type.kind == "var" and of_type.head in binders
            return not is_arbitrary and any(matching(canonical(of_type), code, binders) is not None for code in codes)

        if not is_empty(evidence.type):
            return is_index_type(evidence.type)
        types = [one.type for one in binders]
        is_about_sizes = any(map(self.sizes.compares, types))
        return is_about_sizes or all(is_index_type(one) or one in self.translation.codes.values() for one in types)

    def _read(self, evidence: Evidence) -> bool:
        route = evidence.route
        if not all(one.relevant for one in variables_in(route.root)):
            return False
        with suppress(Unread, SortError):
            self.facts.append((route, self._family(route.binders, evidence, {})))
            return True
        return False

    def _family(self, binders: Sequence[CoreVariable], evidence: Evidence, bound: InScope) -> s.Formula:
        translation, of_type = self.translation, evidence.type
        if not binders:
            is_claim = self.sizes.compares(of_type) or is_empty(of_type)
            return translation.formula(of_type, bound) if is_claim else s.Inhabited(translation.code(of_type, bound))
        variable, *rest = binders
        later = Core("def", None, (evidence.route.root, of_type, *[one.type for one in rest]))
        if translation.is_premise(variable, later):
            return s.implies([translation.formula(variable.type, bound)], self._family(rest, evidence, bound))
        inner = translation.bind(variable, bound, ranged=False)
        return s.forall([inner[variable]], self._family(rest, evidence, inner))

    def statements(self, name: str, more: Sequence[s.Formula] = ()) -> list[Statement]:
        hypotheses = [*[formula for _, formula in self.facts], *more]
        return [sequent([], hypotheses, goal, name) for goal in self.goals]


def constant_constructors(of_type: Core) -> list[Reflected]:
    """Those with no visible argument that make a value of this very type."""
    found = []
    for constructor in of_type.head.constructors if of_type.kind == "def" else ():
        variables, result = signature(constructor.type)
        fits = matching(canonical(result), canonical(of_type), variables) is not None
        is_open = any(one not in variables_in(result) for one in variables)
        if fits and not is_open and all(one.hiding == "hidden" for one in variables):
            found.append(constructor)
    return found


def _leading_hidden(of_type: Core) -> int:
    variables = signature(of_type)[0]
    return next((at for at, one in enumerate(variables) if one.hiding != "hidden"), len(variables))


def _solutions(answer: Core, original: Core) -> Iterator[tuple[CoreVariable | int, Core]]:
    if answer.kind == "hole":
        yield answer.head, original
    elif answer[:2] == original[:2]:
        for pair in zip(reversed(answer.parts), reversed(original.parts), strict=False):
            yield from _solutions(*pair)
