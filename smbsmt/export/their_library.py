"""Finds the library that a vocabulary names, and reads how its lemmas take their arguments, with no help from Agda."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from smbsmt.errors import InputError
from smbsmt.export.lexicon import INDEX, MIDDLE, KnownLemma, Parameter
from smbsmt.language.agda.outline import Item, outline, parameters, verbatim
from smbsmt.language.agda.words import BRACKETS, Word, groups, split_at, texts
from smbsmt.language.source import Source
from smbsmt.language.vocabulary import Vocabulary

_MOST_FILES = 2_000


class TheirLibrary(NamedTuple):
    """`types` has that of each name that it declares. `before` and `telescope` are copied from its header."""

    module: str
    types: dict[str, Sequence[Word]]
    before: str = ""
    telescope: str = ""
    arguments: Sequence[str] = ()


def find_library(vocabulary: Vocabulary) -> TheirLibrary | None:
    """The Agda file, in the vocabulary's folder or below, that declares its type of sizes and most of its names."""
    names = {name.rpartition(".")[2] for name in vocabulary.names.values()}
    size = vocabulary.theirs("SMBTree").rpartition(".")[2]
    found = []
    for path in islice(_agda_files(Path(vocabulary.file).parent), _MOST_FILES):
        with suppress(InputError):
            text = Source.read(path).written
            if size in text and size in (library := read_library(text, str(path))).types:
                found.append(library)
    return max(found, key=lambda library: len(names & library.types.keys()), default=None)


def _agda_files(top: Path) -> Iterator[Path]:
    for folder, inner, names in os.walk(top):
        inner[:] = sorted([name for name in inner if not name.startswith((".", "_"))])
        yield from [Path(folder, name) for name in sorted(names) if re.search(r"\.l?agda(\.\w+)?$", name)]


def read_library(text: str, file: str) -> TheirLibrary:
    items = outline(verbatim(text, file))
    header = items[-1] if items and items[-1].kind == "module" else Item("module", Word("", 0), [], items)
    members = [
        one
        for item in header.body
        if not item.private
        for one in (item, *item.body)
        if one is item or one.kind == "constructor"
    ]
    kinds = ("signature", "postulate", "constructor", "data", "record")
    types: dict[str, Sequence[Word]] = {one.name.text: one.words for one in members if one.kind in kinds}
    imports = [text[item.name.at : item.end] for item in items if item.kind in ("open", "import") and header.words]
    own = [one for one in parameters(header.words) if one.kind == "parameter"]
    explicit = [
        word.text for group in groups(header.words) if group[0].text == "(" for word in split_at(group[1:], ":")[0]
    ]
    return TheirLibrary(
        header.name.text if header.name.text not in ("", "_") else Path(file).name.partition(".")[0],
        {one.name.text: one.words for one in own} | types,
        "".join([f"{line}\n" for line in imports]),
        " ".join(text[header.words[0].at : header.words[-1].end].split()) if header.words else "",
        explicit,
    )


def parameters_in(of_type: Sequence[Word], relations: Sequence[str] = ()) -> tuple[list[Parameter], list[str]]:
    """And the words of the result. The `premise` of one whose type has one of the relations is its words."""
    found = []
    while (parts := split_at(of_type, "→", "->"))[1]:
        segment, of_type = parts
        binds = [group for group in groups(segment) if group[0].text not in ("∀", "forall")]
        if segment[0].text not in ("∀", "forall") and not all(split_at(group[1:-1], ":")[1] for group in binds):
            binds = [[Word("(", 0), Word("_", 0), Word(":", 0), *segment, Word(")", 0)]]
        for group in binds:
            hiding = {"{": "hidden", "⦃": "instance"}.get(group[0].text, "visible")
            names, declared = split_at(group[1:-1] or group, ":")
            premise = texts(declared) if not set(relations).isdisjoint(texts(declared)) else ()
            found += [Parameter(name, hiding, name, premise) for name in texts(names) if name not in BRACKETS]
    return found, texts(of_type)


def read_lemma(law: str, name: str, of_type: Sequence[Word], relations: Sequence[str]) -> KnownLemma:
    """Its premises are taken to come in the law's order."""
    own, result = parameters_in(of_type, relations)
    premises = [one for one in own if one.premise]
    roles: list[str | int | None] = [
        sum([bool(other.premise) for other in own[:at]]) if one.premise else None for at, one in enumerate(own)
    ]
    variables = [at for at, one in enumerate(own) if not one.premise]
    if law == "≤-limUpperBound" and variables:
        roles[variables[-1]] = INDEX
    if law == "≤-trans" and len(premises) == 2:
        for middle in (set(premises[0].premise) & set(premises[1].premise)) - {*result, *BRACKETS}:
            declared = next((at for at in variables if own[at].name == middle), None)
            if declared is None:  # it is from a `variable` block
                own, roles = [Parameter(str(middle), "hidden"), *own], [MIDDLE, *roles]
            else:
                roles[declared] = MIDDLE
    return KnownLemma(name, own, roles, proves_anything=any(result == [one.name] for one in own))
