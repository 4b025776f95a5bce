"""How a name or a lemma can be written at a hole: as it is, renamed, qualified, or after a change to an import."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from smbsmt.editor.holes.algebra import canonical, variables_in, visible
from smbsmt.editor.holes.setting import Opening
from smbsmt.editor.holes.sizes import ARITIES, Sizes, is_application, is_empty
from smbsmt.editor.holes.survey import Site, Typed, is_unbound
from smbsmt.editor.reflection.core import Core, CoreVariable, Reflected, signature
from smbsmt.export.lexicon import KnownLemma, Parameter, names_of, recognise


class Extension(NamedTuple):
    """A name that an `open` must let through."""

    opening: Opening
    name: str


Need = Extension | str  # or a module to import


class Spelling(NamedTuple):
    """`applied` counts the visible arguments that a module application has given it already."""

    text: str
    applied: int = 0
    need: Need | None = None


def candidates(site: Site, names: Sequence[str]) -> Iterator[tuple[str, Spelling]]:
    """What to ask Agda for, and what to write if that is the thing. The shortest come first."""
    page = site.setting.page
    plain = list(dict.fromkeys([name.rpartition(".")[2] for name in names]))
    own = list(dict.fromkeys([*plain, *[new for old, new in page.renamed if old in plain]]))
    yield from [(name, Spelling(name)) for name in own if name not in site.setting.functions]
    for opening in [one for one in page.openings if one.naming.start < site.setting.start]:
        for name in plain:
            if (
                name not in page.declarations
                and name not in dict(page.renamed)
                and is_unbound(site.named(name, unfolded=False))
            ):
                yield f"{opening.alias}.{name}", Spelling(name, need=Extension(opening, name))
    dotted = [name for name in names if "." in name]
    routes = [(module, own) for module in page.modules] + [(module, dotted) for module in ("", *page.modules)]
    for module, members in [*routes, (site.near.library, [*own, *dotted])]:
        for name in [f"{module}.{member}".lstrip(".") for member in members if module is not None]:
            yield name, Spelling(name, need=module if module == site.near.library else None)


def learn_operations(sizes: Sizes) -> bool:
    """Finds what the user's names stand for. Says whether some are to stay folded that did not before.

    One may be defined by clauses, or be opaque but unfolded here. Its normal form then shows nothing of sizes.
    """
    site, vocabulary = sizes.site, sizes.vocabulary
    before = len(site.near.folded)
    page = site.setting.page
    wanted = [one for one in ARITIES if one != "ℕLim" and (page.unfoldings or one in vocabulary.names)]
    # A limit over ℕ unfolds into one over a code, which will do unless it has lemmas of its own.
    if page.has_natural_limits or "ℕLim" in vocabulary.names:
        lemmas = [site.named(name, unfolded=False) for name, _ in candidates(site, [vocabulary.theirs("ℕ≤-limLeast")])]
        wanted += ["ℕLim"] * any(isinstance(lemma, Typed) for lemma in lemmas)
    for ours in wanted:
        for name, _ in candidates(site, [vocabulary.theirs(ours)]):
            found = None if name in site.locals else site.named(name, unfolded=False)
            if not isinstance(found, Typed) or not is_application(found.value):
                continue
            if ours == "ℕLim" or (ours in vocabulary.names and ours != "_<_"):
                sizes.assign(ours, found)
            if sizes.role(found.value) == ours:
                unfolds = found.value.kind == "def" and found.value.head.kind == "function"
                site.near.folded.update([name] * (unfolds and ours != "_<_"))
                break
    return len(site.near.folded) > before


def spelling(site: Site, name: Reflected) -> Spelling:
    printed = site.near.spellings.get(name, name.name)
    if "." not in printed and printed not in site.names.values() and printed not in site.lets:
        return Spelling(printed)
    is_member = name.kind == "constructor" or any(name in one.fields for one in site.near.asked)
    within_type = ".".join(name.name.split(".")[-1 - is_member :])
    for asked, spelled in [*candidates(site, [within_type]), (printed, Spelling(printed))]:
        found = site.named(asked, unfolded=name.kind != "constructor")  # `zero` would become a literal
        if isinstance(found, str):
            if name.kind == "constructor" and "Ambiguous" in found:  # the expected type will choose
                return spelled
            continue
        term, bound = found.value, []
        while term.kind == "lam":
            bound.append(term.head)
            term = term.parts[0]
        if term.head is name:
            given = [part for part in visible(term) if set(bound).isdisjoint(variables_in(part))]
            return spelled._replace(applied=len(given))
    return Spelling(name.name, need=name.name.rsplit(".", 1 + is_member)[0])


class Lemmas:
    """Those of the library that `comparison` comes from."""

    def __init__(self, sizes: Sizes, comparison: Core | None) -> None:
        self.sizes = sizes
        self.site = sizes.site
        self.library = comparison and self._library(comparison)
        self._found: dict[tuple[str, bool], tuple[KnownLemma, Need | None] | None] = {}

    def find(self, law: str, over_naturals: bool) -> tuple[KnownLemma, Need | None] | None:
        if (law, over_naturals) not in self._found:
            laws = [f"ℕ{law}" if over_naturals else law]
            names = [*[self.sizes.vocabulary.theirs(one) for one in laws], *names_of(laws[0])]
            names += [self.sizes.vocabulary.theirs(other) for other in names_of(law)[1:]]
            found = (self._lemma(law, *candidate) for candidate in candidates(self.site, names))
            self._found[law, over_naturals] = next(filter(None, found), None)
        return self._found[law, over_naturals]

    def _library(self, comparison: Core) -> Core:
        """The relation with the library's parameters, since a file may apply the library twice."""
        return canonical(comparison._replace(parts=comparison.parts[:-2]))

    def _lemma(self, law: str, asked: str, spelled: Spelling) -> tuple[KnownLemma, Need | None] | None:
        found = self.site.named(asked, unfolded=False)
        if isinstance(found, str):
            return None
        key = (law, spelled.text, id(found), self.library)
        if key not in self.site.near.memo:
            self.site.near.memo[key] = self._recognise(law, spelled.text, found)
        lemma = self.site.near.memo[key]
        return lemma and (lemma, spelled.need)

    def _recognise(self, law: str, name: str, found: Typed) -> KnownLemma | None:
        variables, conclusion = signature(found.type)
        premises = [one for one in variables if self.sizes.is_comparison(signature(one.type)[1])]
        for claim in (conclusion, *[signature(one.type)[1] for one in premises]):
            library = self._library(claim) if self.library and claim.head is self.library.head else self.library
            if library != self.library and set(variables).isdisjoint(variables_in(library or claim)):
                return None
        parameters = [
            Parameter(one.name, one.hiding, one, self._sketch(one.type) if one in premises else ()) for one in variables
        ]
        lemma = recognise(law, name, parameters, self._sketch(conclusion))
        head = found.value.head
        return lemma and lemma._replace(chains=isinstance(head, Reflected) and head.fixity[0] != "infix")

    def _sketch(self, term: Core) -> list[Hashable]:
        role = self.sizes.role(term)
        if term.kind == "pi":
            return ["∀", term.head, *self._sketch(term.parts[0])]
        if role in ("Z", "↑", "max", "Lim", "ℕLim", "_≤_", "_<_"):
            words = {"_≤_": ["≤"], "_<_": ["≤", "↑"], "ℕLim": ["Lim"]}.get(role, [role])
            return [*words, *[word for part in self.sizes.operands(term) for word in self._sketch(canonical(part))]]
        if is_application(term) and isinstance(term.head, CoreVariable):
            return [term.head, *[word for part in visible(term) for word in self._sketch(part)]]
        return ["⊥" if is_empty(term) else "?"]
