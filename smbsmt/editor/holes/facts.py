"""Makes a statement of a hole's goal, with the evidence at hand as its hypotheses."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from smbsmt.editor.holes.algebra import canonical, matching, use, variables_in, visible
from smbsmt.editor.holes.gathering import Evidence, Gatherer
from smbsmt.editor.holes.sizes import Sizes, constant_constructors, field_type, is_concrete, is_empty, short_name
from smbsmt.editor.holes.survey import Unread
from smbsmt.editor.holes.translation import InScope, Translation
from smbsmt.editor.holes.wording import Purpose, Route, Wording
from smbsmt.editor.reflection.core import Core, CoreVariable, Reflected, signature
from smbsmt.errors import SortError
from smbsmt.terms import syntax as s
from smbsmt.terms.statement import Statement, sequent

_MOST_PASSES = 20


class Knowledge:
    """`binders` are those of the goal's own type. A goal that is a `record` has one of the `goals` for each field.

    `facts` were read, and are the hypotheses of the `statements`, in order. `others` were not.
    """

    def __init__(self, sizes: Sizes, hints: Sequence[str]) -> None:
        self.sizes = sizes
        self.site = site = sizes.site
        premises, conclusion = signature(site.goal)
        self.binders = [*site.variables[len(site.variables) - site.introduced :], *premises]
        self.gatherer = gatherer = Gatherer(sizes, premises)
        self.translation = translation = Translation(sizes, gatherer.normalised)
        self.record, claims = self._claims(conclusion)
        gatherer.from_scope(hints)
        for _ in range(_MOST_PASSES):
            self._translate(claims)
            before = len(gatherer.evidence)
            gatherer.from_siblings(translation.occurrences)
            gatherer.from_instances(translation.occurrences, self.others)
            if len(gatherer.evidence) == before and not translation.is_stale:
                return
        raise Unread("its terms are nested too deeply")

    def wording(self, purpose: Purpose) -> Wording:
        return Wording(self.sizes, self.gatherer.abbreviations, purpose)

    def statements(self, name: str, more: Sequence[s.Formula] = ()) -> list[Statement]:
        hypotheses = [*[formula for _, formula in self.facts], *more]
        return [sequent([], hypotheses, goal, name) for goal in self.goals]

    def _claims(self, conclusion: Core) -> tuple[Reflected | None, list[Core]]:
        if not self.sizes.is_record(conclusion) or short_name(conclusion.head) in ("Σ", "_×_"):
            return None, [conclusion]
        whole = CoreVariable("goal")
        claims = [field_type(field, conclusion, use(whole)) for field in conclusion.head.fields]
        if not claims or whole in variables_in(*claims):
            raise Unread("it asks for a value")
        return conclusion.head, [self.gatherer.normalised(one) if self.sizes.may_reduce(one) else one for one in claims]

    def _translate(self, claims: Sequence[Core]) -> None:
        translation = self.translation
        translation.restart()
        self.goals = [translation.formula(claim, {}) for claim in claims]
        self.facts: list[tuple[Route, s.Formula]] = []
        waiting = [one for one in self.gatherer.evidence if not (self.sizes.compares(one.type) and self._read(one))]
        # Only now is it known which types have indices in them, and each fact that is read may add to those.
        self.others = waiting
        while len(self.others) > len(
            rest := [one for one in self.others if not (self._speaks_of_indices(one) and self._read(one))]
        ):
            self.others = rest
        for code, of_type in [pair for pair in translation.codes.items() if type(pair[0]) is s.Var]:
            if is_empty(of_type):
                index = CoreVariable("k", type=of_type)
                self._read(Evidence(Route(use(index), (index,)), of_type))
            for constant in constant_constructors(of_type)[:1]:
                self.facts.append((Route(Core("con", constant)), s.Inhabited(code)))

    def is_index_type(self, of_type: Core, blanks: Sequence[CoreVariable] = ()) -> bool:
        """Whether it is one that the statement uses, for some values of the blanks. That ℕ is inhabited is known."""
        codes = [canonical(one) for code, one in self.translation.codes.items() if code is not s.NAT_CODE]
        is_one = any(matching(canonical(of_type), code, blanks) is not None for code in codes)
        return of_type.head not in blanks and (is_one or self.translation.has_code_for(of_type))

    def _speaks_of_indices(self, evidence: Evidence) -> bool:
        """Whether it gives an index, or denies something other than an equation or the like."""
        binders = evidence.route.binders
        if not is_empty(evidence.type):
            return self.is_index_type(evidence.type, binders)
        types = [one.type for one in binders]
        is_foreign = [is_concrete(one) and bool(visible(one)) and not self.is_index_type(one, binders) for one in types]
        return any(map(self.sizes.compares, types)) or not any(is_foreign)

    def _read(self, evidence: Evidence) -> bool:
        route, translation = evidence.route, self.translation
        if not all(one.relevant for one in variables_in(route.root)):
            return False
        saved = translation.saved()
        with suppress(Unread, SortError):
            self.facts.append((route, self._family(route.binders, evidence, {})))
            return True
        translation.restore(saved)
        return False

    def _family(self, binders: Sequence[CoreVariable], evidence: Evidence, bound: InScope) -> s.Formula:
        translation, of_type = self.translation, evidence.type
        if not binders:
            is_claim = self.sizes.compares(of_type) or is_empty(of_type)
            return translation.formula(of_type, bound) if is_claim else s.Inhabited(translation.code(of_type, bound))
        variable, *rest = binders
        if translation.is_premise(variable, evidence.route.root, of_type, *[one.type for one in rest]):
            return s.implies([translation.formula(variable.type, bound)], self._family(rest, evidence, bound))
        if signature(variable.type)[1].kind == "sort":
            raise Unread("it speaks of all types")
        inner = translation.bind(variable, bound, ranged=False)
        return s.forall([inner[variable]], self._family(rest, evidence, inner))
