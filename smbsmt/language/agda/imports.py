"""Reads an Agda file, and each module that it imports for what the names of that one mean."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from pathlib import Path

from smbsmt.errors import InputError
from smbsmt.language.agda.bundled import is_bundled
from smbsmt.language.agda.directives import announce
from smbsmt.language.agda.libraries import comes_with_agda, known_module, may_have
from smbsmt.language.agda.literate import code_only
from smbsmt.language.agda.meanings import Meaning, usual_meanings
from smbsmt.language.agda.outline import Item, outline
from smbsmt.language.agda.own_names import OwnNames
from smbsmt.language.agda.project import Project
from smbsmt.language.agda.reader import AgdaReader
from smbsmt.language.agda.scopes import Imported, WholeFile
from smbsmt.language.agda.surroundings import Surroundings
from smbsmt.language.agda.words import PRAGMA, Spellings, Word, name_parts, spellings_in, texts, unqualified, words_in
from smbsmt.language.environment import Definition
from smbsmt.language.source import Source
from smbsmt.language.vocabulary import Vocabulary
from smbsmt.terms.statement import Theory

MAX_IMPORT_DEPTH = 200

_OVERLOADING = re.compile(r"(?<![^\s(){};.])(FromNat|fromNat|HasFromNat|FROMNAT)(?![^\s(){};.@])")
_BUILTIN = re.compile(r"BUILTIN\s+\S+\s+(\S+)")  # the pragma may be all that declares the name


@lru_cache(maxsize=256)
def _outlined(text: str, name: str) -> tuple[Source, Sequence[Item]]:
    """Files that are checked together import much the same modules."""
    source = Source(text, name)
    return source, outline(source)


def _words(source: Source) -> list[Word]:
    """Without prose and comments."""
    return words_in(code_only(source.text, source.name), source)


class Importer:
    """`theory` is for names that do not say which they belong to. `about_trees`: the first file plainly is.

    `rivalled` has the words that an earlier reading took on trust before it found that they have other meanings.
    """

    def __init__(
        self,
        source: Source,
        vocabulary: Vocabulary | None,
        theory: Theory,
        about_trees: bool,
        refused: Mapping[str, str],
        rivalled: Iterable[str] = (),
    ) -> None:
        self.usual, self.theory, self.about_trees = usual_meanings(vocabulary, theory), theory, about_trees
        self.own_names = OwnNames(refused)
        self._project = (
            Project(Path(source.name), " ".join(texts(_words(source)))) if os.path.isfile(source.name) else None
        )
        self._definitions: dict[str, Definition] = {}
        self._modules: dict[str, Imported | None] = {}
        self._files: list[WholeFile] = []  # those that are being read, outermost first
        self._rivalled = set(rivalled)
        self._trusted: set[str] = set()
        self._polymorphic: set[str] = set()
        self._notations: dict[tuple[str, int], list[str]] = {}
        self._spellings = spellings_in(vocabulary.operations if vocabulary else ())
        self._macros_postulate = False
        self.presumed: set[str] = set()  # the modules that were not found, and are known by their names
        self.standard: set[str] = set()  # the folders of the standard library that modules were taken from
        self.unread: set[str] = set()  # the other modules that were not read
        self.untraced: set[str] = set()  # the words that were given their usual meanings, and have no declaration
        self.options = self._project.flags if self._project else []  # and the pragmas of each file that was read
        self._overloading: set[str] = set()  # the modules in which a numeral may mean anything

    @property
    def mistrusted(self) -> set[str]:
        """Agda may see a declaration further down: from a `mutual` block, or from a clause far below its signature."""
        return self._trusted & self._rivalled

    def read(self, source: Source, items: Sequence[Item], module: str = "") -> tuple[AgdaReader, Surroundings]:
        """With a `module`, this is an import, and its claims are passed over."""
        spellings, code = Spellings(source, self._spellings), _words(source)
        file = WholeFile(
            source.name,
            self.usual,
            self._load,
            self._rivalled,
            self._polymorphic,
            self._notations,
            spellings,
            self.presumed,
        )
        file.overloads_numerals = bool(_OVERLOADING.search(code_only(source.text, source.name)))
        self._macros_postulate |= any(unqualified(word.text) == "declarePostulate" for word in code)
        pragmas = [source.text[word.at : word.end] for word in code if word.text.startswith(PRAGMA)]
        self.options += pragmas
        self._rivalled.update(*map(name_parts, _BUILTIN.findall(" ".join(pragmas))))
        announce(items, file)
        context = Surroundings(source, file, self.theory, self.own_names, self._definitions)
        context.about_trees = self.about_trees
        context.is_bundled = "simulate" in source.text and is_bundled(items)
        context.module = (module or (self._project.module if self._project else Path(source.name).name.split(".")[0]),)
        reader = AgdaReader(wants_claims=not module)
        self._files.append(file)
        try:
            reader.read(items, context)
        finally:
            self._files.pop()
        trusted = file.trusted & {*texts(code), *[unqualified(word.text).strip("_") for word in code]}
        self._trusted |= trusted
        self.untraced |= trusted
        for statement in reader.statements if self._macros_postulate else ():
            statement.unread_facts += ("what a macro may postulate",)
        return reader, context

    def _load(self, module: str) -> Imported | None:
        if module not in self._modules:
            paths = self._project.candidates(module) if self._project else []
            # This stands until it has been read, as in a cycle of imports, and if it cannot be.
            unread = Imported(may_have(module, " ".join(self.usual)), may_assume=True)
            self._modules[module] = unread if paths else None
            if len(paths) == 1 and len(self._files) < MAX_IMPORT_DEPTH:
                self._modules[module] = self._read_module(module, paths[0]) or unread
            if self._modules[module] is unread or (not paths and known_module(module) is None):
                self.unread.add(module)
            elif not paths and not comes_with_agda(module):
                folder = self._project and self._project.folder_of(module)
                (self.standard if folder else self.presumed).add(str(folder or module))
        self._files[-1].overloads_numerals |= module in self._overloading
        return self._modules[module]

    def _read_module(self, module: str, path: Path) -> Imported | None:
        try:
            source, items = _outlined(Source.read(path).written, str(path))
            reader, context = self.read(source, items, module)
        except InputError:
            return None
        file = context.names.file
        self._overloading |= {module} if file.overloads_numerals else set()
        # In a folder that Agda does not search, a file of that name may be another module.
        if reader.strays or any("." in one.name.text != module for one in items if one.kind == "module"):
            return None
        exports = {name: _exported(one, module) for name, one in context.names.exports.items()}
        return Imported(exports, may_assume=bool(reader.binding or file.assuming))


def _exported(meaning: Meaning, module: str) -> Meaning:
    if meaning.kind == "foreign" and (meaning.role or meaning.maybe or meaning.origin != "file"):
        return meaning
    if meaning.kind == "builtin":
        return meaning._replace(origin="library") if meaning.origin == "file" else meaning
    if meaning.is_closed_definition:
        return meaning
    unread = meaning.unread(f"is from {module}, where it cannot be read")
    return unread._replace(
        role=unread.role or "import", inhabited=meaning.inhabited, type=meaning.type if meaning.is_relation else None
    )
