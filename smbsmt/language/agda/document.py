"""An Agda file as statements, skipped signatures, and notes on how it was read."""

from __future__ import annotations

from collections import Counter
from itertools import pairwise

from smbsmt.base.capacity import deep
from smbsmt.errors import InputError
from smbsmt.language.agda.code import code_of, texts, unqualified, words_in
from smbsmt.language.agda.context import Context
from smbsmt.language.agda.meanings import LIBRARY, ONLY_IN
from smbsmt.language.agda.outline import outline
from smbsmt.language.agda.reader import Reader
from smbsmt.language.document import Document, Skip
from smbsmt.language.source import Source
from smbsmt.terms.statement import Theory

_TREE_WORDS = frozenset({*LIBRARY, "Lim", "ℕLim", "↑", "indMax", "limMax"})


class AgdaDocument(Document):
    """`theory` is used where the file does not say."""

    def __init__(self, source: Source, theory: Theory | None = None) -> None:
        super().__init__(source, [], theory or "smb")
        try:
            self._read_agda(theory)
        except InputError as error:
            self.errors.append(error)

    @deep
    def _read_agda(self, asked: Theory | None) -> None:
        code = code_of(self.source)
        words = texts(words_in(code))
        spelt = {part for text in words for part in (text.partition(".")[0], unqualified(text))}
        spelt -= {text for text, following in pairwise(words) if following == ":" and text not in _TREE_WORDS}
        shown = {ONLY_IN[text] for text in spelt & ONLY_IN.keys()} | {
            LIBRARY[text][0] for text in spelt & LIBRARY.keys()
        }
        plain = next(iter(shown)) if len(shown) == 1 else None
        self.scope.theory = plain or asked or "smb"
        reader = Reader()
        reader.block(outline(code), Context(self.source, self.scope.theory, bool(asked or spelt & _TREE_WORDS)))
        self.statements = reader.statements
        used = Counter([statement.theory for statement in self.statements]) or Counter([self.scope.theory])
        main = used.most_common(1)[0][0]
        self.skipped = [Skip(name.text, why, self.source.locate(name.at), main) for name, why in reader.skipped]

        from_file = shown or main != self.scope.theory
        notes = [f"theory {main}, {'from the file' if from_file else 'as asked' if asked else 'by default'}"]
        if others := [statement.name for statement in self.statements if statement.theory != main]:
            notes.append(f"theory {'smb' if main == 'brouwer' else 'brouwer'} for {', '.join(others)}")
        if reader.taken_as_usual:
            notes.append(f"taken to be the paper's: {' '.join(reader.taken_as_usual)}")
        if reader.postulated:
            notes.append(f"assumed, as postulates: {', '.join(reader.postulated)}")
        self.notes = [f"{self.source.name}: {note}" for note in notes]
