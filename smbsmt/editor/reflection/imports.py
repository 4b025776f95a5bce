"""The source of each elaborated definition, for what reflection does not show: pragmas, options and coinduction."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Container, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from smbsmt.base.walks import reachable
from smbsmt.editor.driver import Session, Workspace, error_of, quoted
from smbsmt.editor.edits import AgdaFile
from smbsmt.editor.reflection.core import Reflected, options_in
from smbsmt.editor.reflection.listing import Listing, Written
from smbsmt.editor.reflection.tokens import tokens_of

_ABSENT = "SmbsmtAbsent"
_SUFFIXES = (".agda", ".lagda", *[f".lagda.{kind}" for kind in ("md", "tex", "rst", "org", "typ", "tree")])
_WORTH_LISTING = re.compile(r"TERMINATING|NON_COVERING|INJECTIVE\s|NO_\w+_CHECK|coinductive")
# Those that bear on a verdict. Agda takes any start of an option's name that fits no other.
_OPTIONS = (
    "--allow-incomplete-matches --no-positivity-check --no-termination-check --omega-in-omega --rewriting "
    "--sized-types --type-in-type"
).split()
_FLAGS = re.compile(r"^flags\s*:(.*(?:\n[ \t].*)*)", re.M)


class Origin(NamedTuple):
    """`options` are those that its module was checked with, or None if its source was not found.

    Another file has a `listing` only if a word in it matters. `written` has each declaration there that it may be.
    """

    options: frozenset[str] | None
    listing: Listing | None
    written: Sequence[Written] = ()
    module: str | None = None


class Imports:
    """Made before the file is loaded, and asked while it is."""

    def __init__(self, place: Workspace, session: Session) -> None:
        self._place, self._session = place, session
        self._modules: dict[str, Origin | None] = {}
        self.options = self._options(place.mirror.real, place.file.text)
        # Agda tells its search path only when a module is not on it.
        said = error_of(session.load(f"import {_ABSENT}", "SmbsmtProbe").responses) or ""
        self._folders = [Path(found) for found in re.findall(rf"^\s*(.+)[/\\]{_ABSENT}\.agda$", said, re.M)]

    def origins(
        self, definitions: Sequence[Reflected], listing: Listing, known: Mapping[Written, Reflected]
    ) -> dict[Reflected, Origin]:
        """`known` pairs some functions of the file itself already."""
        self._modules[self._place.module] = Origin(self.options, listing)
        used = set(reachable(listing.uses, known))
        namesakes = defaultdict(list)
        for one in sorted(definitions, key=lambda one: one.number):
            namesakes[one.name].append(one)
        origins: dict[Reflected, Origin] = {}
        for name, group in namesakes.items():
            origin = self._origin(name.split("."))
            pairs = _paired(group, origin.written, known, used)
            origins |= {one: origin._replace(written=written) for one, written in pairs.items()}
        return origins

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
        options = frozenset[str]().union(*[origin.options or () for origin in found])
        return next((origin for origin in found if origin.written), found[0])._replace(options=options)

    def _module(self, name: str) -> Origin | None:
        if name not in self._modules:
            paths = [folder / (name.replace(".", "/") + end) for folder in self._folders for end in _SUFFIXES]
            self._modules[name] = next(filter(None, map(self._read, filter(Path.is_file, paths))), None)
        return self._modules[name]

    def _read(self, path: Path) -> Origin | None:
        file = AgdaFile.read(path)
        if not _WORTH_LISTING.search(file.text):
            return Origin(self._options(path, file.text), None)
        (responses,) = self._session.ask(f"Cmd_load_highlighting_info {quoted(str(path))}", highlighting=True)
        tokens = tokens_of(file, responses, (), str(path), self._place.agda)
        if not any(token.aspects for token in tokens):
            return None  # Agda has not loaded this file
        return Origin(self._options(path, file.text), Listing(file, tokens))

    def _options(self, path: Path, text: str) -> frozenset[str]:
        """From its pragmas, its library and the command line."""
        libraries = next(filter(None, [list(folder.glob("*.agda-lib")) for folder in path.parents]), [])
        flags = [found for one in libraries for found in _FLAGS.findall(one.read_text("utf-8", "replace"))]
        given = [*options_in(text), *" ".join(flags).split(), *self._place.agda.options]
        return frozenset([*given, *[full for full in _OPTIONS for one in given if one[2:] and full.startswith(one)]])


def _paired(
    group: list[Reflected], written: Sequence[Written], known: Mapping[Written, Reflected], used: Container[Written]
) -> dict[Reflected, Sequence[Written]]:
    """Functions of two `where` blocks may have one name. Those that are used come in the order of the file."""
    pairs: dict[Reflected, Sequence[Written]] = {known[one]: [one] for one in written if one in known}
    group, written = [one for one in group if one not in pairs], [one for one in written if one not in known]
    likely = written if len(group) == len(written) else [one for one in written if one in used]
    in_order = not any(other.tokens[0].text == "interleaved" for one in likely for other in one.signature.ancestors)
    if len(group) == len(likely) and (in_order or len(likely) == 1):
        return pairs | {one: [other] for one, other in zip(group, likely, strict=True)}
    return pairs | dict.fromkeys(group, written)
