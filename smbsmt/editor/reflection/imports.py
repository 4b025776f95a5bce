"""The source of each elaborated definition, for what reflection does not show: pragmas, options and coinduction."""

from __future__ import annotations

import os
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from smbsmt.base.walks import post_order, reachable
from smbsmt.editor.driver import Session, Workspace, error_of, quoted
from smbsmt.editor.edits import AgdaFile
from smbsmt.editor.reflection.core import Reflected, names_in
from smbsmt.editor.reflection.listing import Listing, Written
from smbsmt.editor.reflection.switches import ModuleText, read_module
from smbsmt.editor.reflection.tokens import tokens_of
from smbsmt.language.agda.literate import SUFFIXES

_ABSENT = "SmbsmtAbsent"
_ALWAYS_SHOWN = ("Agda.Primitive", "Agda.Builtin.Nat")
_WORTH_LISTING = re.compile(r"TERMINATING|NON_COVERING|NO_\w+_CHECK|coinductive")

_Possible = Mapping[Reflected, Sequence[Written]]  # for each definition, the declarations of its name


class Origin(NamedTuple):
    """`switches` are those that its module was checked with, or None if its source was not found.

    `upstream` adds those of all that the module imports. `is_built_in` says that the module comes with Agda.
    Another file has a `listing` only if a word in it matters. `written` has each declaration there that it may be.
    """

    switches: frozenset[str] | None
    listing: Listing | None
    written: Sequence[Written] = ()
    module: str | None = None
    upstream: frozenset[str] = frozenset()
    is_built_in: bool = False


class Imports:
    """Made before the file is loaded, and asked while it is.

    `texts` has the file's module and all that it imports, however indirectly: a definition need not name the module
    that let it pass, which may have given it only an inlined function, a macro or a pragma.
    """

    def __init__(self, place: Workspace, session: Session) -> None:
        self._place, self._session = place, session
        self._modules: dict[str, Origin | None] = {}
        # Agda tells its search path only when a module is not on it.
        said = error_of(session.load(f"import {_ABSENT}", "SmbsmtProbe").responses) or ""
        self._folders = [Path(found) for found in re.findall(rf"^\s*(.+)[/\\]{_ABSENT}\.agda$", said, re.M)]
        self.texts: dict[str, ModuleText | None] = {}
        self._imported: dict[str, Sequence[str]] = {}
        self._files = {place.module: (place.mirror.real, place.file)}
        for name in (place.module, *_ALWAYS_SHOWN):
            self._follow(name)
        self.switches = (self.texts[place.module] or ModuleText()).switches

    def doubts(self) -> Iterator[str]:
        """Why no verdict on this file can be relied on."""
        for name, text in self.texts.items():
            who = "its file" if name == self._place.module else f"the imported module {name}"
            if text is None:
                yield f"the source of {who} could not be read"
            elif text.unknown and not self._is_built_in(name):
                yield f"{who} uses {text.unknown[0]}, with which a program may loop though sizes fall"
        if "BUILTIN NATURAL" in self.switches and "BUILTIN FROMNAT" in self._upstream(self._place.module):
            yield "its file binds its own naturals and overloads their numerals, which reflection cannot then show"

    def _follow(self, module: str) -> None:
        pending = [module]
        while pending:
            if (name := pending.pop()) not in self.texts:
                found = self._file(name)
                text = self.texts[name] = found and read_module(found[0], found[1].text, self._place.agda.options)
                self._imported[name] = text.imports if text else ()
                pending += self._imported[name]

    def _file(self, name: str) -> tuple[Path, AgdaFile] | None:
        paths = (folder / (name.replace(".", "/") + end) for folder in self._folders for end in SUFFIXES)
        if name not in self._files and (path := next(filter(os.path.isfile, paths), None)):
            self._files[name] = path, AgdaFile.read(path)
        return self._files.get(name)

    def _is_built_in(self, name: str) -> bool:
        primitive = self._file("Agda.Primitive")
        return primitive is not None and self._files[name][0].is_relative_to(primitive[0].parent)

    def _upstream(self, module: str) -> frozenset[str]:
        names = [name for name in reachable(self._imported, [module]) if self.texts[name]]
        texts = [self.texts[name] for name in names if name == module or not self._is_built_in(name)]
        return frozenset[str]().union(*[text.switches for text in texts if text])

    def origins(
        self, definitions: Sequence[Reflected], listing: Listing, known: Mapping[Written, Reflected]
    ) -> dict[Reflected, Origin]:
        """`known` pairs some functions of the file itself already."""
        self._modules[self._place.module] = self._unlisted(self._place.module)._replace(listing=listing)
        named = {name: self._origin(name.split(".")) for name in dict.fromkeys([one.name for one in definitions])}
        possible = {one: named[one.name].written for one in sorted(definitions, key=lambda one: one.number)}
        pairs = _paired(possible, known)
        sure = {one: [written] for written, one in pairs.items()}
        return {
            one: named[one.name]._replace(written=sure.get(one) or [each for each in written if each not in pairs])
            for one, written in possible.items()
        }

    def _origin(self, parts: list[str]) -> Origin:
        """A name does not show where its file's module ends, so all the files that it may be from count."""
        found = []
        for count in range(len(parts) - 1, 0, -1):
            if origin := self._module(".".join(parts[:count])):
                listed = origin.listing.written if origin.listing else []
                written = [one for one in listed if one.qualified == parts[count:]]
                found.append(origin._replace(written=written, module=".".join(parts[:count])))
        if not found:
            return Origin(None, None)
        likeliest = max(found, key=lambda origin: (bool(origin.written), bool(origin.listing)))
        return likeliest._replace(
            written=likeliest.written if sum([bool(origin.written) for origin in found]) == 1 else (),
            switches=frozenset[str]().union(*[origin.switches or () for origin in found]),
            upstream=frozenset[str]().union(*[origin.upstream for origin in found]),
        )

    def _module(self, name: str) -> Origin | None:
        if name not in self._modules:
            self._modules[name] = self._read(name)
        return self._modules[name]

    def _unlisted(self, name: str) -> Origin:
        switches = (self.texts[name] or ModuleText()).switches
        return Origin(switches, None, upstream=self._upstream(name), is_built_in=self._is_built_in(name))

    def _read(self, name: str) -> Origin | None:
        if not self.texts.get(name):
            return None
        (path, file), origin = self._files[name], self._unlisted(name)
        if not _WORTH_LISTING.search(file.text):
            return origin
        (responses,) = self._session.ask(f"Cmd_load_highlighting_info {quoted(str(path))}", highlighting=True)
        tokens = tokens_of(file, responses, (), str(path.parent.resolve() / path.name), self._place.agda)
        if not any(token.aspects for token in tokens):
            return None  # Agda has not loaded this file
        return origin._replace(listing=Listing(file, tokens))


def _paired(possible: _Possible, known: Mapping[Written, Reflected]) -> dict[Written, Reflected]:
    """The pairs that are sure. Functions of two `where` blocks may have one name.

    They are told apart by the function that each belongs to, and within that by their order, if none is missing.
    """
    pairs = dict(known)
    for group in _namesakes(possible.keys() - known.values()):
        written = [one for one in possible[group[0]] if one not in known]
        if len(group) == len(written) == 1:
            pairs[written[0]] = group[0]
    parents = {one.parent for written in possible.values() for one in written if one.parent and one not in pairs}
    for parent in sorted(parents, key=lambda one: one.token.start):
        own = _declared_within(parent, pairs[parent], possible) if parent in pairs else set()
        for group in _namesakes(own - set(pairs.values())):
            written = [one for one in possible[group[0]] if one.parent is parent and one not in pairs]
            if len(group) == len(written):
                pairs |= dict(zip(written, group, strict=True))
    return pairs


def _namesakes(definitions: Iterable[Reflected]) -> list[list[Reflected]]:
    """Those of each name, in the order of their file."""
    found = defaultdict(list)
    for one in sorted(definitions, key=lambda one: one.number):
        found[one.name].append(one)
    return list(found.values())


def _declared_within(written: Written, function: Reflected, possible: _Possible) -> set[Reflected]:
    """What it uses of its own `with` and `where` functions, and of theirs."""

    def is_within(one: Written) -> bool:
        return one.parent is not None and (one.parent is written or is_within(one.parent))

    def used(one: Reflected) -> list[Reflected]:
        names = [*names_in(one.everything, annotations=True), *one.constructors]
        later = [other for other in names if other in possible and other.number > function.number]
        return [other for other in later if other.is_with or any(map(is_within, possible[other]))]

    return set(post_order([function], used, set()))
