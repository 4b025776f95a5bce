"""Lemmas that are in scope at a hole and were not among its facts. They are told by the words of their types."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from smbsmt.editor.edits import AgdaFile
from smbsmt.editor.holes.algebra import canonical, visible
from smbsmt.editor.holes.facts import Knowledge
from smbsmt.editor.holes.setting import Page, declarations_in
from smbsmt.editor.holes.sizes import is_naturals, parameters_of, short_name
from smbsmt.editor.reflection.core import Core, inside, signature
from smbsmt.errors import InputError
from smbsmt.language.agda.outline import Item
from smbsmt.language.agda.project import Project
from smbsmt.language.agda.words import texts

_SPLITS = re.compile(r"\(| with |\{ \S+ [^=}]")  # a left side that takes an argument apart, so that it can recurse


def unused_lemmas(known: Knowledge) -> Iterator[str]:
    """Those that compare sizes and speak of a function in the goal or a fact."""
    atoms, setting = _atoms(known), known.site.setting
    if any(atom.kind == "def" for atom in inside(atoms)) and any(
        _SPLITS.search(" ".join(texts(head.words)).partition(" = ")[0]) for head in setting.heads
    ):
        yield from [name for name in setting.functions if _may_recurse(known, name)]
    if not (topics := _topics(known, atoms)):
        return
    skipped = {short_name(route.root.head).rpartition(".")[2] for route, _ in known.facts}
    skipped.update(setting.functions)
    relations = {known.sizes.vocabulary.theirs(ours).rpartition(".")[2] for ours in ("_≤_", "_<_")}
    relations |= {new for old, new in setting.page.renamed if old in relations}
    own = [item for item in _signatures(setting.page.items) if item.name.at < setting.start]
    project = Project(setting.page.file.path, setting.page.file.text)
    for item in [*reversed(own), *_imported(setting.page, project, set())]:
        words = {part for text in texts(item.words) for part in text.rpartition(".")[2].split("_")}
        compares = any(_is_among(name, words) for name in relations)
        is_relevant = any(all(_is_among(name, words) for name in topic) for topic in topics)
        if compares and is_relevant and item.name.text not in skipped:
            yield item.name.text


def _is_among(name: str, words: set[str]) -> bool:
    return words.issuperset(filter(None, name.split("_")))


def _may_recurse(known: Knowledge, name: str) -> bool:
    """Whether a call of this function, which holds the hole, could compare its arguments.

    A bound on the call's own result, as in `Σ Ty λ r → size r ≤ t`, says nothing of a goal without that call.
    """
    found, sizes = known.site.named(name, unfolded=False), known.sizes
    if isinstance(found, str):
        return True
    result = list(inside([signature(found.type)[1]]))
    values = {part.head for term in result if sizes.is_record(term) for part in term.parts if part.kind == "lam"}
    if not values:
        return sizes.compares(found.type) or sizes.is_record(result[0])
    comparisons = filter(sizes.is_comparison, result)
    return any(not any(part.kind == "var" and part.head in values for part in inside([one])) for one in comparisons)


def _atoms(known: Knowledge) -> list[Core]:
    """Without those that only the file's postulates have, since these are facts at every hole."""
    evidence = known.gatherer.evidence
    near = [known.site.goal, *[one.type for one in evidence if one.is_local]]
    far = [one.type for one in evidence if not one.is_local]
    foreign = {*inside([*map(canonical, far)])} - {*inside([*map(canonical, near)])}
    return [atom for term, _ in known.translation.occurrences if (atom := canonical(term)) not in foreign]


def _topics(known: Knowledge, atoms: Sequence[Core]) -> set[tuple[str, ...]]:
    """Names that a lemma must have together. A lone measure of plain data, as in `size A`, is no topic."""

    def is_function(term: Core) -> bool:
        if term.kind != "def" or term.head.kind not in ("function", "postulate", "unread", "primitive"):
            return False
        is_type = signature(term.head.type)[1].kind == "sort"
        return not (is_type or known.sizes.role(term) or known.sizes.siblings(term.head))

    constants = {word.text for word, _ in known.site.setting.page.postulates}
    if all(not atom.parts and short_name(atom.head) in constants for atom in atoms):
        return set()  # a lemma about these alone follows from the file's postulates, which are facts
    functions = {part.head.short for atom in atoms for part in inside(visible(atom)) if is_function(part)}
    measures: set[str] = set()
    for atom in filter(is_function, atoms):
        is_measure = atom.head.kind != "postulate" and not all(is_naturals(one) for _, one in parameters_of(atom))
        (measures if is_measure else functions).add(atom.head.short)
    return {*[(name,) for name in functions], *[(one, other) for one in measures for other in measures if one < other]}


def _signatures(items: Sequence[Item]) -> Iterator[Item]:
    for item in items:
        if item.kind in ("signature", "postulate"):
            yield item
        elif item.kind != "clause":
            yield from _signatures(item.body)


def _imported(page: Page, project: Project, seen: set[str]) -> Iterator[Item]:
    """From the modules that it imports, and from those that they import, which they may pass on."""
    for item in declarations_in(page.items):
        words = [item.kind, *texts(item.words)[:2]] if item.kind in ("open", "import") else []
        name = words[words.index("import") + 1] if "import" in words[:-1] else ""
        if not name or name in seen:
            continue
        seen.add(name)
        if path := project.find(name):
            with suppress(OSError, UnicodeError, InputError):
                other = Page(AgdaFile(path, path.read_text("utf-8-sig")))
                yield from [one for one in _signatures(other.items) if not one.private]
                yield from _imported(other, project, seen)
