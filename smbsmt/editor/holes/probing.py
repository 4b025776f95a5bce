"""Loads a text with our macros in it, and tells size goals from other holes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from smbsmt.editor.driver import Hole, Session
from smbsmt.editor.edits import Edit
from smbsmt.editor.holes.facts import Knowledge
from smbsmt.editor.holes.naming import learn_operations
from smbsmt.editor.holes.setting import Page, Setting, declarations_in
from smbsmt.editor.holes.sizes import Sizes, is_concrete, is_empty
from smbsmt.editor.holes.survey import MODULE, Neighbourhood, Site, Unread, expect_site
from smbsmt.editor.reflection.core import signature
from smbsmt.editor.reflection.reading import BOUND_BY_REFLECTION
from smbsmt.language.agda.words import HOLE, texts
from smbsmt.language.vocabulary import Vocabulary
from smbsmt.terms import syntax as s
from smbsmt.terms.node import subterms

_MANY_HOLES = 20
_ANYTHING = "smbsmt-anything"


class Probe:
    """`loaded` is of the page after the `edits`. `library` is one more module to import."""

    def __init__(self, session: Session, page: Page, vocabulary: Vocabulary, library: str | None = None) -> None:
        self.session, self.vocabulary = session, vocabulary
        self.edits = [page.importing(module) for module in (MODULE, library) if module]
        self.edits += [*[opening.naming for opening in page.openings], *_without_builtins(page)]
        closing = _closing(page)
        self.loaded = session.load(page.file.edited([*self.edits, *closing]).text)
        if closing and (self.loaded.failure or any(hole.goal.startswith("_A_") for hole in self.loaded.holes)):
            self.loaded = session.load(page.file.edited(self.edits).text)
        else:
            self.edits += closing
        self._near: dict[object, Neighbourhood] = defaultdict(lambda: Neighbourhood(library))

    def expect(self, hole: Hole, setting: Setting) -> None:
        if not self.loaded.failure:
            expect_site(self.session, hole.number, self._near[setting.key])

    def know(self, hole: Hole, setting: Setting, facts: Sequence[str] = ()) -> Knowledge | str:
        """Or why it is no size goal. Raises `Unread` for one that cannot be read."""
        if self.loaded.failure:
            said = " ".join(self.loaded.failure.message.split("\n")[1:3])
            raise Unread(f"Agda.Builtin.Reflection cannot be imported into this file: {said}")
        near = self._near[setting.key]
        sizes = Sizes(site := Site(self.session, hole.number, setting, near), self.vocabulary)
        if learn_operations(sizes):
            folded, self._near[setting.key] = near.folded, Neighbourhood(near.library)
            self._near[setting.key].folded = folded
            return self.know(hole, setting, facts)
        variables, conclusion = signature(site.goal)
        if conclusion.kind == "hole":
            return "Agda does not know its type yet"
        members = [] if conclusion.kind != "def" or sizes.is_size(conclusion) else conclusion.head.fields
        types = [one.type for one in ([*site.variables, *variables] if is_empty(conclusion) else members)]
        if not any(map(sizes.compares, [conclusion, *types])):
            return "it is no comparison of sizes"
        try:
            known = Knowledge(sizes, [*facts, *setting.hints])
        except Unread:
            if sizes.is_comparison(conclusion):
                raise
            return "it asks for more than a comparison of sizes"
        return "it asks for a value, as well as a comparison" if _chooses_a_value(known) else known


def _chooses_a_value(known: Knowledge) -> bool:
    """A witness that is no index is a part of the user's program, and not ours to choose."""
    nodes = list(subterms(*known.goals))
    sorts = {node.variables[0].sort for node in nodes if type(node) is s.Exists}
    sorts -= {node.variable.sort for node in nodes if type(node) is s.Limit}
    return any(sort is s.SIZE or is_concrete(known.translation.codes[sort.children[0]]) for sort in sorts)


def _closing(page: Page) -> list[Edit]:
    """Agda goes over every open hole after each declaration. One that is a whole right side can be solved meanwhile."""
    clauses = [item for item in declarations_in(page.items) if item.kind == "clause" and not item.body]
    holes = [item.words[-1] for item in clauses if texts(item.words[-2:]) == ["=", HOLE]]
    if len(holes) < _MANY_HOLES:
        return []
    edits = [page.declaring(f"{_ANYTHING} : {MODULE}.Anything", f"{_ANYTHING} = _")]
    for _, start, end, *_ in holes:
        edits += [Edit(start, start, f"{MODULE}.close {_ANYTHING} "), Edit(end, end, f" {MODULE}.same")]
    return edits


def _without_builtins(page: Page) -> Iterator[Edit]:
    """Reflection binds Agda's own naturals, lists and so on, so the file must not. Its naturals become Agda's."""
    for pragma in [word for word in page.words if word.text == "{-#BUILTIN"]:
        _, builtin, *names = page.file.text[pragma.at + 3 : pragma.end - 3].split()
        if builtin.startswith(BOUND_BY_REFLECTION):
            yield Edit(pragma.at, pragma.end, "")
        for data in declarations_in(page.items) if builtin == "NATURAL" else ():
            if data.kind == "data" and [data.name.text] == names and len(data.body) == 2:
                zero, suc = [one.name.text for one in sorted(data.body, key=lambda one: len(one.words))]
                renamed = f"renaming (Nat to {names[0]}; zero to {zero}; suc to {suc})"
                start = page.between(0, data.name.at)[-1].at
                yield Edit(start, data.end, f"open import Agda.Builtin.Nat public using () {renamed}")
