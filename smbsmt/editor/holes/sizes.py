"""Which of Agda's names are the operations on sizes, however they were imported."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from smbsmt.editor.holes.algebra import canonical, instantiated, matching, variables_in, visible
from smbsmt.editor.holes.survey import Site, Typed, Unread
from smbsmt.editor.reflection.core import UNKNOWN, Core, CoreVariable, Reflected, inside, signature
from smbsmt.language.vocabulary import Vocabulary

ARITIES = {"SMBTree": 0, "Z": 0, "↑": 1, "max": 2, "Lim": 1, "ℕLim": 1, "_≤_": 2, "_<_": 2}
NATURALS = "Agda.Builtin.Nat.Nat"


def short_name(head: Any) -> str:
    return head.short if isinstance(head, Reflected) else head.name if isinstance(head, CoreVariable) else ""


def is_application(term: Core) -> bool:
    return term.kind in ("def", "con", "var")


def is_naturals(of_type: Core) -> bool:
    return of_type.kind == "def" and of_type.head.name == NATURALS


def is_empty(of_type: Core) -> bool:
    """The standard library wraps its empty type in a record."""
    if of_type.kind != "def":
        return False
    if of_type.head.kind == "record" and of_type.head.short in ("Irrelevant", "Lift"):
        return any(map(is_empty, visible(of_type)))
    return of_type.head.kind == "data" and not of_type.head.constructors


def is_concrete(of_type: Core) -> bool:
    """Whether Agda knows more of its values than that they are values."""
    if of_type.kind == "def":
        return of_type.head.kind not in ("postulate", "function")
    return of_type.kind != "var"


def parameters_of(term: Core) -> list[tuple[Core, Core]]:
    """Each visible argument, with the type that is declared for it."""
    declared = signature(term.head.type)[0] if is_application(term) else []
    types = [one.type for one in declared if one.hiding == "visible"]
    return [(part, types[at] if at < len(types) else UNKNOWN) for at, part in enumerate(visible(term))]


def field_type(field: Reflected, record: Core, value: Core) -> Core:
    return instantiated(field.type, [*[part._replace(hiding="hidden") for part in record.parts], value])


def constant_constructors(of_type: Core) -> list[Reflected]:
    """Those with no argument to give that make a value of this very type."""
    found = []
    for constructor in of_type.head.constructors if of_type.kind == "def" else ():
        variables, result = signature(constructor.type)
        is_determined = all(one.hiding == "hidden" and one in variables_in(result) for one in variables)
        if is_determined and matching(canonical(result), canonical(of_type), variables) is not None:
            found.append(constructor)
    return found


class Sizes:
    def __init__(self, site: Site, vocabulary: Vocabulary) -> None:
        self.site = site
        self.vocabulary = vocabulary
        self._roles: dict[Any, str | None] = site.near.memo.setdefault("roles", {})

    def assign(self, ours: str, found: Typed) -> None:
        """The user's name may be one that an import gave, and Agda shows the original."""
        if self._fits(ours, found.type):
            self._roles[found.value.head] = ours

    def _fits(self, role: str, of_type: Core) -> bool:
        parameters, result = signature(of_type)
        if role == "SMBTree":
            return result.kind == "sort"
        if role in ("_≤_", "_<_"):
            return len(parameters) > 1 and self.is_size(parameters[-1].type) and not self.is_size(result)
        return self.is_size(result)

    def role(self, term: Core) -> str | None:
        """Our name for the operation at the head of the term."""
        if not is_application(term):
            return None
        head = term.head
        if head not in self._roles:
            self._roles[head] = None
            names = [ours for ours in ARITIES if short_name(head) in (ours, self._unqualified(ours))]
            self._roles[head] = next((ours for ours in names if self._is_meant(ours, head)), None)
        return self._roles[head]

    def _unqualified(self, ours: str) -> str:
        return self.vocabulary.theirs(ours).rpartition(".")[2]

    def _is_meant(self, ours: str, head: Reflected | CoreVariable) -> bool:
        """One of our names counts only beside the type of sizes: elsewhere, `max` may be anything."""
        if not self._fits(ours, head.type):
            return False
        if ours == "SMBTree" or (ours in self.vocabulary.names and short_name(head) == self._unqualified(ours)):
            return True
        parameters, result = signature(head.type)
        home = (parameters[-1].type if ours.endswith("_") else result).head
        if isinstance(head, Reflected) and isinstance(home, Reflected):
            return head.name.rpartition(".")[0] in (home.name, home.name.rpartition(".")[0])
        return isinstance(head, CoreVariable) and isinstance(home, CoreVariable)

    def operands(self, term: Core) -> list[Core]:
        """Those after the library's own parameters. That of a limit is its family."""
        parts, count = visible(term), ARITIES[self.role(term) or ""]
        if len(parts) < count:
            raise Unread(f"{short_name(term.head)} lacks an argument")
        return parts[len(parts) - count :]

    def is_size(self, of_type: Core) -> bool:
        return self.role(of_type) == "SMBTree"

    def is_comparison(self, of_type: Core) -> bool:
        return self.role(of_type) in ("_≤_", "_<_")

    def compares(self, of_type: Core) -> bool:
        return any(map(self.is_comparison, inside([of_type])))

    def is_evidence(self, of_type: Core) -> bool:
        """Whether it matters only that there is a value of this type, and not which."""
        result = signature(of_type)[1]
        is_accessibility = short_name(result.head) in ("Acc", self._unqualified("Acc"))
        return self.is_comparison(result) or (is_application(result) and is_accessibility)

    def is_record(self, of_type: Core) -> bool:
        return of_type.kind == "def" and of_type.head.kind == "record" and not (self.role(of_type) or is_empty(of_type))

    def siblings(self, field: Reflected) -> Sequence[Reflected]:
        """All the fields of its record, if it is a projection."""
        first = next((one.type for one in signature(field.type)[0] if one.hiding == "visible"), UNKNOWN)
        return first.head.fields if self.is_record(first) and field in first.head.fields else ()

    def data_arguments(self, term: Core) -> list[Core]:
        return [part for part, of_type in parameters_of(term) if not self.is_evidence(of_type)]

    def atoms(self, term: Core, is_size: bool = False) -> list[Core]:
        """The sizes in a type that are no operations."""
        if self.role(term) and len(visible(term)) >= ARITIES[self.role(term) or ""]:
            return [atom for part in self.operands(term) for atom in self.atoms(part, True)]
        if is_size and term.kind != "lam":
            return [term]
        return [atom for part in term.parts for atom in self.atoms(part, is_size)]

    def size_type(self, comparison: Core) -> Core:
        rest = instantiated(comparison.head.type, comparison.parts[:-1])
        return rest.head.type if rest.kind == "pi" else UNKNOWN

    def index_type(self, limit: Core, size_type: Core) -> Core:
        """A constructor is shown without the parameters of its type, so they are taken from that."""
        given = list(limit.parts[:-1])
        if limit.kind == "con":
            count = min(len(size_type.parts), sum([part.kind == "unknown" for part in given]))
            given[:count] = [part._replace(hiding="hidden") for part in size_type.parts[len(size_type.parts) - count :]]
        rest = instantiated(limit.head.type, given)
        if rest.kind != "pi" or rest.head.type.kind != "pi" or rest.head.type.head.type.kind == "unknown":
            raise Unread("the index type of a limit is not known")
        return rest.head.type.head.type  # type: ignore[no-any-return]

    def may_reduce(self, term: Core, settled: Core = UNKNOWN) -> bool:
        """Whether a substitution may have taken it out of normal form. `settled` is known to be in it."""
        if term[:3] == settled[:3]:
            return False
        computes = term.kind == "def" and term.head.kind in ("function", "unread") and not self.role(term)
        if computes and any(part.kind in ("con", "lit", "lam") for part in term.parts):
            return True
        parts = [term.head.type, *term.parts] if term.kind == "pi" else term.parts
        return any(self.may_reduce(part, settled) for part in parts)
