"""An Agda file as statements, skipped signatures, and notes on how it was read."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from smbsmt.base.capacity import deep
from smbsmt.errors import InputError
from smbsmt.language.agda.imports import Importer
from smbsmt.language.agda.libraries import LIBRARY
from smbsmt.language.agda.literate import code_only
from smbsmt.language.agda.meanings import ONLY_IN
from smbsmt.language.agda.outline import outline
from smbsmt.language.agda.unexamined import Unexamined
from smbsmt.language.agda.words import Word, texts, unqualified, words_in
from smbsmt.language.document import Document, Skip
from smbsmt.language.source import Source
from smbsmt.language.vocabulary import Vocabulary
from smbsmt.terms.statement import Theory

_TREE_WORDS = frozenset({*LIBRARY, "Lim", "ℕLim", "↑", "indMax", "limMax"})
_STRAY = "Agda cannot lay this out: expected it to line up with a declaration above it"
_MOST_NAMED = 8
_LAX = re.compile(
    r"--(?:type-in-type|omega-in-omega|no-\w+-check|allow-incomplete-matches|injective-type-constructors)"
    r"|\w*TERMINATING|NO_\w+_CHECK|NON_COVERING|INJECTIVE\b|POLARITY"
)


class AgdaDocument(Document):
    """`theory` is used where the file does not say."""

    def __init__(self, source: Source, theory: Theory | None = None, vocabulary: Vocabulary | None = None) -> None:
        super().__init__(source, [], theory or "smb")
        try:
            self._read_agda(theory, vocabulary)
        except InputError as error:
            self.errors.append(error)

    @deep
    def _read_agda(self, asked: Theory | None, vocabulary: Vocabulary | None) -> None:
        words = texts(words_in(code_only(self.source.text, self.source.name), self.source))
        spelt = {part for text in words for part in (text.partition(".")[0], unqualified(text))}
        spelt -= {text for text, following in pairwise(words) if following == ":" and text not in _TREE_WORDS}
        # A vocabulary is for one theory, whichever of its names the file uses.
        spelt |= {*vocabulary.names} - {"SMBTree"} if vocabulary and spelt & _own_words(vocabulary) else set()
        shown = {ONLY_IN[text] for text in spelt & ONLY_IN.keys()} | {
            LIBRARY[text][0] for text in spelt & LIBRARY.keys()
        }
        plain = next(iter(shown)) if len(shown) == 1 else None
        self.scope.theory = plain or asked or "smb"
        about_trees = bool(asked or spelt & _TREE_WORDS)
        items, refused, rivalled = outline(self.source), dict[str, str](), set[str]()
        while True:  # a name may prove to have another declaration only after it was used
            importer = Importer(self.source, vocabulary, self.scope.theory, about_trees, refused, rivalled)
            reader, _ = importer.read(self.source, items)
            if not importer.own_names.rivals and not importer.mistrusted:
                break
            refused |= importer.own_names.rivals
            rivalled |= importer.mistrusted
        self.statements = reader.statements
        used = Counter([statement.theory for statement in self.statements]) or Counter([self.scope.theory])
        main = used.most_common(1)[0][0]
        has_rows = bool(reader.statements or reader.skipped)
        skipped = [*reader.skipped, *_rows_for(reader.unexamined, has_rows)]
        self.skipped = [Skip(name.text, why, self.source.locate(name.at), main) for name, why in skipped]
        self.errors += [self.source.error(_STRAY, word.at) for word in reader.strays]

        from_file = shown or main != self.scope.theory
        notes = [f"theory {main}, {'from the file' if from_file else 'as asked' if asked else 'by default'}"]
        if others := [statement.name for statement in self.statements if statement.theory != main]:
            notes.append(f"theory {'smb' if main == 'brouwer' else 'brouwer'} for {', '.join(others)}")
        if vocabulary and reader.uses_vocabulary:
            notes.append(f"with the vocabulary of {vocabulary.file}")
        elif reader.skipped and not reader.statements:
            notes.append("if its sizes have names of your own, list them in the [vocabulary] of a smbsmt.toml")
        if not has_rows:
            notes.append("no signature here is a size statement" if words else "it has no Agda code")
        if names := [one.name.text for one in reader.unexamined if one.recursive]:
            notes.append(f"not examined: the recursion of {_some(names)} (see `smbsmt terminate`)")
        if names := [one.name.text for one in reader.unexamined if one.holes]:
            notes.append(f"not examined: the holes of {_some(names)} (see `smbsmt fill`)")
        if reader.taken_as_usual:
            notes.append(f"taken to be the paper's: {' '.join(reader.taken_as_usual)}")
        trusted = {
            "not found, and taken to be the usual library": importer.presumed,
            "not read, and taken to be the standard library or Cubical": importer.standard,
            "not read, and taken to give no name an unusual meaning": importer.unread,
            "not traced to a declaration, and taken to have the usual meaning": importer.untraced,
        }
        notes += [f"{what}: {' '.join(sorted(found))}" for what, found in trusted.items() if found and self.statements]
        if reader.postulated:
            notes.append(f"assumed, as postulates: {', '.join(reader.postulated)}")
        if reader.statements and (lax := dict.fromkeys(_LAX.findall(" ".join(importer.options)))):
            notes.append(f"ignored: {' '.join(lax)}, with which Agda may accept a proof of what is false")
        self.notes = [f"{self.source.name}: {note}" for note in notes]


def _own_words(vocabulary: Vocabulary) -> set[str]:
    return {unqualified(Source(name).text).strip("_") for name in vocabulary.operations}


def _rows_for(functions: Sequence[Unexamined], has_rows: bool) -> Iterator[tuple[Word, str]]:
    """Rows for what would otherwise seem to have passed."""
    for name, recursive, suspect, holes in functions:
        if suspect or (recursive and not has_rows):
            yield name, "it is recursive, and whether it terminates was not examined: use `smbsmt terminate`"
        elif holes and not has_rows:
            yield name, "its holes were not examined: use `smbsmt fill`"


def _some(names: Sequence[str]) -> str:
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + f" and {more:,} more" * (more > 0)
