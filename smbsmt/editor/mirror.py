"""A scratch view of a user's project, in which one file can have another text.

Agda reads only from disk, and refuses a module that it finds twice. So the folders from the project's top down to
the file are made anew, and all else in them is a link. The module keeps its name, and the project its options.
"""

from __future__ import annotations

import os
import re
import shutil
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from smbsmt.editor.edits import AGDA_SUFFIX, AgdaFile
from smbsmt.language.agda.project import Project, field_pattern, library_files, paths_in, without_comments

_INCLUDE_OPTION = re.compile(r"(-i|--include-path=|--include=|--library-file=)(.+)", re.S)
_TAKES_PATH = {"-i": "-i", "--include-path": "-i", "--include": "-i", "--library-file": "--library-file="}


class Mirror:
    """`real` is the user's file. `module`, `root` and `top` are those of its `Project`."""

    def __init__(self, file: AgdaFile, scratch: Path) -> None:
        project = Project(file.path, file.text)
        self.real, self.module, self.root, self.top = project.file, project.module, project.root, project.top
        self.scratch = scratch.resolve()
        self.path = self.inside(self.real)
        self._written: set[Path] = set()
        self._folders = [folder for folder in self.real.parents if folder.is_relative_to(self.top)]
        self.path.parent.mkdir(parents=True, exist_ok=True)
        for folder in self._folders:
            self._link_entries(folder)
        for library in library_files(self.top):
            self.inside(library).write_text(
                field_pattern("include").sub(self._includes, without_comments(library)), "utf-8"
            )

    def inside(self, real: Path) -> Path:
        return self.scratch / real.relative_to(self.top)

    def _link_entries(self, folder: Path) -> None:
        builds = [build / folder.relative_to(self.top) for build in self.top.glob("_build/*/agda")]
        sources = [
            entry
            for entry in folder.iterdir()
            if AGDA_SUFFIX.search(entry.name) or (os.path.isdir(entry) and entry.name != "_build")
        ]
        for entry in [*sources, *[cache for place in (folder, *builds) for cache in place.glob("*.agdai")]]:
            if entry not in self._folders:
                self.inside(entry).parent.mkdir(parents=True, exist_ok=True)
                _link(entry, self.inside(entry))

    def _searched(self, folder: Path) -> Path:
        """Where Agda is to look in place of a real folder."""
        real = folder.resolve()
        return self.inside(real) if real in self._folders else real

    def _includes(self, field: re.Match[str]) -> str:
        paths = [re.sub(r"([ \\])", r"\\\1", str(self._searched(self.top / name))) for name in paths_in(field[1])]
        return f"include: {' '.join(paths)}\n"

    def options(self, given: Sequence[str]) -> list[str]:
        """The user's options, with paths that hold in the scratch folder."""
        options, pending = [], ""
        for option in given:
            if option in _TAKES_PATH and not pending:
                pending = _TAKES_PATH[option]
                continue
            path = _INCLUDE_OPTION.fullmatch(pending + option)
            options.append(f"{path[1]}{self._searched(Path(path[2].strip()))}" if path else option)
            pending = ""
        return [*options, f"--include-path={self.inside(self.root)}"]

    def put(self, text: str, module: str | None = None) -> Path:
        """Gives a text to the user's file, or to another module, and has Agda forget the last one."""
        path = self.path if module is None else self.inside(self.root) / f"{module}.agda"
        for old in (path, *self._caches(path)):
            old.unlink(missing_ok=True)  # it may be a link to the user's own
        path.write_bytes(text.encode("utf-8"))
        self._written.add(path)
        return path

    def _caches(self, source: Path) -> Iterator[Path]:
        cache = source.with_name(AGDA_SUFFIX.sub(".agdai", source.name))
        yield cache
        yield from [build / cache.relative_to(self.scratch) for build in self.scratch.glob("_build/*/agda")]

    def hand_over_caches(self) -> None:
        """Moves the new interface files of the user's other modules to where their own run would have left them."""
        ours = {cache for source in self._written for cache in self._caches(source)}
        for folder, _, names in os.walk(self.scratch):
            for cache in [Path(folder, name) for name in names if name.endswith(".agdai")]:
                real = self.top / cache.relative_to(self.scratch)
                if cache not in ours and not cache.is_symlink() and not real.exists():
                    with suppress(OSError):
                        real.parent.mkdir(parents=True, exist_ok=True)
                        shutil.move(cache, real)

    def outside(self, message: str) -> str:
        """A message of Agda's, with the real paths in it."""
        return message.replace(str(self.scratch), str(self.top))


def _link(real: Path, link: Path) -> None:
    try:
        link.symlink_to(real, real.is_dir())
    except OSError:  # on Windows, links are a privilege
        if real.is_dir():
            shutil.copytree(real, link, ignore=shutil.ignore_patterns(".*"))
        else:
            shutil.copyfile(real, link)
