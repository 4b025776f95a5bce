"""Whether unread evidence could make a goal true: by what it says of the goal's terms, or by being absurd."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from smbsmt.editor.holes.algebra import canonical, matching, substituted, variables_in, visible
from smbsmt.editor.holes.facts import Knowledge
from smbsmt.editor.holes.gathering import Evidence
from smbsmt.editor.holes.sizes import is_application, is_concrete, is_empty, parameters_of, short_name
from smbsmt.editor.reflection.core import Core, CoreVariable, inside, signature

_EQUALITIES = ("_≡_", "_≅_", "PathP", "Id")
_DEEPEST_VALUE = 3  # constructors, in a value that shows a type to be inhabited


def _is_type(of_type: Core) -> bool:
    """Whether its values are types, families of types, or levels."""
    result = signature(of_type)[1]
    return result.kind == "sort" or short_name(result.head) == "Level"


def _is_equation(claim: Core) -> bool:
    return short_name(claim.head) in _EQUALITIES and len(visible(claim)) >= 2


def _values_in(claim: Core) -> list[Core]:
    """The arguments of a type that are no types, and those of the types among them."""
    types = [claim, *inside([part for part, declared in parameters_of(claim) if _is_type(declared)])]
    families = [one for one in types if is_application(one) and _is_type(one.head.type)]
    return [canonical(part) for one in families for part, declared in parameters_of(one) if not _is_type(declared)]


def _claims(evidence: Evidence) -> list[Core]:
    """What it asserts, or else what it denies."""
    types = [one.type for one in evidence.route.binders] if is_empty(evidence.type) else [evidence.type]
    return [signature(one)[1] for one in types]


class Bearing:
    def __init__(self, known: Knowledge) -> None:
        self.known, self.sizes = known, known.sizes
        atoms = [canonical(term) for term, _ in known.translation.occurrences]
        self.symbols = self._symbols(atoms)
        self.measured = {one.type.head for one in variables_in(*atoms)}
        self.mentions: dict[CoreVariable, list[Evidence]] = defaultdict(list)
        for evidence in known.others:
            for variable in variables_in(*[value for claim in _claims(evidence) for value in _values_in(claim)]):
                self.mentions[variable].append(evidence)

    def suspects(self) -> Iterator[Evidence]:
        for evidence in self.known.others:
            is_related = any(self._is_related(evidence, claim) for claim in _claims(evidence))
            # What the file postulates is taken to be consistent.
            if is_related or (evidence.is_local and not self._is_consistent(evidence)):
                yield evidence

    def _symbols(self, terms: Sequence[Core]) -> set[Any]:
        free = set(variables_in(*terms))
        heads = [part for part in inside(terms) if part.kind == "def" or (part.kind == "var" and part.head in free)]
        return {part.head for part in heads if not self.sizes.role(part) and not _is_type(part.head.type)}

    def _is_plain_data(self, claim: Core) -> bool:
        """Whatever its arguments: a size, a type of indices, or the type of something that is measured."""
        decodes = any(part.head is claim.head for part in inside(self.known.translation.size_type.parts))
        return self.sizes.is_size(claim) or (not _is_equation(claim) and (decodes or claim.head in self.measured))

    def _is_related(self, evidence: Evidence, claim: Core) -> bool:
        sizes, known = self.sizes, self.known
        if sizes.is_comparison(claim) or claim.kind in ("hole", "unknown", "match"):
            return True
        if not is_application(claim) or sizes.is_size(claim) or sizes.is_evidence(claim):
            return False
        if self._speaks_of_order(claim) or (_is_equation(claim) and any(map(sizes.is_size, inside([claim])))):
            return True
        if self._is_plain_data(claim) and not is_empty(evidence.type):
            return False
        constructors = claim.head.constructors if claim.kind == "def" else ()
        held = [*claim.parts, *[one.type for made in constructors for one in signature(made.type)[0]]]
        if any(not is_concrete(part) and known.is_index_type(part) for part in inside(held)):
            return True
        is_conditional = any(
            sizes.compares(one.type) or known.is_index_type(one.type) for one in evidence.route.binders
        )
        values = _values_in(claim)
        return bool(values) and (is_conditional or not self.symbols.isdisjoint(self._symbols(values)))

    def _speaks_of_order(self, of_type: Core) -> bool:
        """Itself, or through the constructors of the types in it."""
        sizes, pending, seen = self.sizes, [of_type], set()
        while pending:
            for part in inside([pending.pop()]):
                if sizes.is_comparison(part):
                    return True
                if part.kind == "def" and part.head not in seen and not (sizes.role(part) or sizes.is_evidence(part)):
                    # Agda cannot normalise the type of every constructor, so a comparison may go by another name.
                    is_synonym = part.head.kind in ("function", "unread") and _is_type(part.head.type)
                    if is_synonym and any(sizes.is_size(declared) for _, declared in parameters_of(part)):
                        return True
                    seen.add(part.head)
                    pending += [constructor.type for constructor in part.head.constructors]
        return False

    def _is_consistent(self, evidence: Evidence) -> bool:
        """Whether it plainly can hold, along with all else."""
        if not is_empty(evidence.type):
            return self._can_hold(evidence, evidence.type, _DEEPEST_VALUE)
        for claim in filter(_is_equation, _claims(evidence)):
            left, right = map(canonical, visible(claim)[-2:])
            if self._is_free(evidence, left, right) or self._is_free(evidence, right, left):
                return True
        return False

    def _can_hold(self, evidence: Evidence, of_type: Core, depth: int) -> bool:
        claim = signature(of_type)[1]
        if claim.kind == "sort" or self.sizes.is_evidence(claim):
            return True
        if not is_application(claim) or claim.head in evidence.route.binders:
            return False
        if claim.kind == "var" or claim.head.kind == "postulate" or self._is_plain_data(claim):
            return True
        if _is_equation(claim):
            left, right = map(canonical, visible(claim)[-2:])
            return left == right or self._is_free(evidence, left, right) or self._is_free(evidence, right, left)
        return depth > 0 and any(
            self._can_build(evidence, claim, one.type, depth - 1) for one in claim.head.constructors
        )

    def _can_build(self, evidence: Evidence, claim: Core, constructor: Core, depth: int) -> bool:
        """An index that is free can be whatever the constructor makes."""
        variables, result = signature(constructor)
        own, wanted = visible(canonical(result)), visible(canonical(claim))
        pairs = [
            (made, part)
            for at, (made, part) in enumerate(zip(own[::-1], wanted[::-1], strict=False))
            if not self._is_free(evidence, part, Core("def", None, (*wanted[::-1][:at], *wanted[::-1][at + 1 :])))
        ]
        pattern, term = [Core("def", None, tuple([pair[side] for pair in pairs])) for side in (0, 1)]
        values = matching(pattern, term, variables)
        needed = [one.type for one in variables if one not in variables_in(result)]
        return values is not None and all(self._can_hold(evidence, substituted(one, values), depth) for one in needed)

    def _is_free(self, evidence: Evidence, term: Core, other: Core) -> bool:
        """Whether it can be given any value: it comes from a variable that no other evidence constrains.

        Families in one record, as are the laws of an isomorphism, are taken to agree.
        """
        head, route = term, evidence.route
        while head.kind == "def" and self.sizes.siblings(head.head) and visible(head):
            head = visible(head)[0]
        if head.kind != "var" or head.head in route.binders or head.head in self.symbols or _is_type(head.head.type):
            return False
        rivals = [one.route for one in self.mentions[head.head] if one is not evidence]
        is_alone = all(one.root == route.root and one.binders and route.binders for one in rivals)
        bound = {one for one in variables_in(other) if one in route.binders}
        return is_alone and head.head not in variables_in(other) and bound <= set(variables_in(term))
