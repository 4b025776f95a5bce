"""All the edits that rewrite one block of functions, and the imports that they need."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import takewhile

from smbsmt.base.walks import reachable
from smbsmt.editor.edits import Edit
from smbsmt.editor.reflection.listing import Listing, Passage, Written, pragma_words
from smbsmt.editor.rewriting.calls import Calls
from smbsmt.editor.rewriting.combinators import GuardedCopies
from smbsmt.editor.rewriting.equations import Equation, equations
from smbsmt.editor.rewriting.lemmas import LemmaGroup, lemmas_for
from smbsmt.editor.rewriting.naming import BUILT_IN, FOR_HOLES, RECURSION, SIZES, FileNames, words_of
from smbsmt.editor.rewriting.phrases import block, flowing, lay_out, lines
from smbsmt.editor.rewriting.plan import Plan
from smbsmt.editor.rewriting.sizes import size_definitions
from smbsmt.editor.rewriting.worker import Workers

_COMMENTS_ABOVE = re.compile(r"(?:^[ \t]*--.*\n)*[ \t]*\Z", re.M)
_EVERY_SET = "Set (λ A → A)"


def extent(functions: Sequence[Written]) -> tuple[Passage, Passage]:
    """The first and the last of the declarations that make up a block."""

    def whole(passage: Passage) -> Passage:
        around = takewhile(lambda one: one is not passage.scope, passage.ancestors)
        return [passage, *[one for one in around if one.kind == "mutual"]][-1]

    passages = [whole(passage) for one in functions if not one.parent for passage in one.passages]
    return min(passages, key=lambda one: one.start), max(passages, key=lambda one: one.end)


def before(listing: Listing, passage: Passage, text: str) -> Edit:
    """Ahead of a declaration, and of the pragmas and comments that go with it."""
    assert passage.parent is not None
    earlier = passage.parent.members[: passage.parent.members.index(passage)]
    start = [passage, *takewhile(lambda one: one.kind == "pragma", reversed(earlier))][-1].start
    indent, above = passage.tokens[0].column - 1, listing.file.text[max(0, start - 4000) : start]
    comments = _COMMENTS_ABOVE.search(above)
    if comments and above[comments.start() - 1 : comments.start()] == "\n" and comments[0].startswith(" " * indent):
        start -= len(comments[0]) - indent
    return Edit(start, start, f"{lay_out(text, indent)}\n\n{' ' * indent}")


def without_pragmas(listing: Listing, functions: Sequence[Written]) -> Iterator[Edit]:
    for pragma in functions[0].pragmas:
        if pragma_words(pragma)[0] == "TERMINATING":
            space = re.compile(r"[ \t]*(\r?\n[ \t]*)?").match(listing.file.text, pragma.end)
            assert space is not None
            yield Edit(pragma.start, space.end(), "")


class Rewrite:
    """`edits` end their lines with LF, and have a mark for each hole. `defined` has the private names that they add."""

    def __init__(self, plan: Plan) -> None:
        self.plan, listing = plan, plan.source.found.listing
        self.edits = list(without_pragmas(listing, plan.block))
        self.defined: set[str] = set()
        if not plan.members:
            return
        groups = lemmas_for(plan)
        self.lemmas = [lemma for group in groups for lemma in group]
        proofs = [
            LemmaGroup(plan, group, [lemma for earlier in groups[:count] for lemma in earlier]).lines()
            for count, group in enumerate(groups)
            if plan.source.written.get(group[0].helper) not in plan.block
        ]
        self.workers = Workers(plan, Calls(plan), groups)
        self.edits += self.workers.edits()
        self.copies = GuardedCopies(plan, self.workers.calls, plan.names.file.fresh("ext", "ext"))
        proofs += self.copies.definitions()
        definitions = [*size_definitions(plan), *filter(None, proofs)]
        paragraphs = [lines(*map(flowing, one)) for one in self._needed(definitions)]
        first = extent(plan.block)[0]
        if paragraphs:
            is_private = any(one.kind == "private" for one in first.ancestors)
            text = "\n\n".join(paragraphs)
            self.edits.insert(0, before(listing, first, text if is_private else block("private", [text])))

    def _needed(self, definitions: Sequence[list[str]]) -> list[list[str]]:
        """A lemma that no proof came to use is left out."""
        names = [{line.partition(" ")[0] for line in one} for one in definitions]
        words = [*[words_of(" ".join(one)) for one in definitions], words_of(" ".join([x.text for x in self.edits]))]
        uses = {at: [other for other, own in enumerate(names) if own & one] for at, one in enumerate(words)}
        kept = sorted(reachable(uses, [len(definitions)]))[:-1] if self.plan.proofs else range(len(definitions))
        self.defined = {name for at in kept for name in names[at]}
        return [definitions[at] for at in kept]

    @cached_property
    def equations(self) -> list[Equation]:
        return list(equations(self.workers, self.copies)) if self.plan.members else []

    @cached_property
    def theorems(self) -> list[Edit]:
        """The edit that adds the equations."""
        if not self.equations:
            return []
        sameness = [lines(*one) for one in self.copies.sameness()]
        sameness = [block("private", ["\n\n".join(sameness)])] if sameness else []
        at_one_level = not (sameness or self.copies.has_congruence or self.plan.source.has_large_limits)
        assumed = self.plan.names.library("FunExt" if at_one_level else "Extensionality")
        body = "\n\n".join([*sameness, *[one.text for one in self.equations]])
        # Only what is abstract or opaque itself can see how such a function unfolds.
        around = {one.kind for one in extent(self.plan.block)[0].ancestors}
        hidden = " ".join([member.written.token.text for member in self.plan.members.values()])
        if "opaque" in around or "abstract" in around:
            body = block("opaque", [f"unfolding {hidden}", body]) if "opaque" in around else block("abstract", [body])
        text = lines(
            "-- The clauses as they were written. `ext` is function extensionality.".replace(
                "ext`", f"{self.copies.ext}`"
            ),
            block(f"module _ ({self.copies.ext} : {assumed}) where", [body]),
        )
        edit = self.workers.below(extent(self.plan.block)[1], text)
        return [edit._replace(text=f"\n{edit.text}")]


def imports(names: FileNames, rewrites: Sequence[Rewrite], edits: Iterable[Edit], *, all_laws: bool) -> list[Edit]:
    """Before the first of the rewrites. Holes need `all_laws` in scope."""
    listing = names.found.listing
    used = words_of(" ".join([edit.text for edit in edits]))
    used |= {str(names.library(law)) for law in FOR_HOLES if all_laws}
    firsts = [extent(one.plan.block)[0] for one in rewrites if one.plan.members]
    if not firsts:
        return []
    first = min(firsts, key=lambda one: one.start)
    first = next(one for one in (first, *first.ancestors) if one.parent is listing.top)
    text = " ".join([edit.text for edit in edits])
    found = [
        f"import {module}"
        for module in sorted({x for one in rewrites for x in one.plan.names.modules if f"{x}." in text})
    ]
    found += [
        f"open import {one} {flowing(names.imported(one, used))}" for one in BUILT_IN if names.imported(one, used)
    ]
    found += _openings(names, used, _universe(listing, first), rewrites[0].plan.source.has_large_limits)
    return [before(listing, first, lines(*found))] if found else []


def _openings(names: FileNames, used: set[str], universe: str, at_all_levels: bool) -> list[str]:
    """What is not about sizes would leave the level of the sizes open, so it never comes at all levels."""
    general = {str(names.library(one)).strip("_") for one in ("cong", "trans", "_⊛_", "Extensionality")}
    fixed, found = used & general if at_all_levels else used, []
    for source, module in ((SIZES, SIZES), (RECURSION, f"{SIZES}.{RECURSION}")):
        if some := names.imported(source, fixed):
            found.append(f"open {module} {universe} {flowing(some)}")
        if some := names.imported(source, used - fixed):
            name = names.fresh(module, f"{source}-at")
            found += [f"private module {name} {{ℓ}} = {module} (Set ℓ) (λ A → A)", f"open {name} {flowing(some)}"]
    if len(found) == 1 and found[0].startswith(f"open {SIZES} "):
        return [found[0].replace("open", "open import", 1)]
    return [f"import {SIZES}", *found] if found else []


def _universe(listing: Listing, place: Passage) -> str:
    """The arguments that the file gives the library already, or those for limits over any set."""
    for passage in [one for top in listing.top.members if top.start < place.start for one in top.walk()]:
        words = [token.text for token in passage.tokens]
        if passage.kind in ("open", "module") and SIZES in words and passage.scope is listing.top:
            rest = passage.tokens[words.index(SIZES) + 1 :]
            given = list(takewhile(lambda one: one.text not in ("using", "hiding", "renaming", "public", "as"), rest))
            if given and not passage.members:
                return " ".join(listing.file.text[given[0].start : given[-1].end].split())
    return _EVERY_SET
