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

_INCLUDE_FIELD = re.compile(r"^include\s*:(.*(?:\n(?:[ \t].*)?$)*)", re.M)
_INCLUDE_OPTION = re.compile(r"(-i|--include-path=|--include=|--library-file=)(.+)", re.S)
_TAKES_PATH = {"-i": "-i", "--include-path": "-i", "--include": "-i", "--library-file": "--library-file="}


class Mirror:
    """`root` is the folder from which module names count, and `top` that of the `.agda-lib`, or else `root`."""

    def __init__(self, file: AgdaFile, scratch: Path) -> None:
        self.real = file.path.absolute().parent.resolve() / file.path.name
        self.module = _module_name(self.real, file.text)
        self.root = self.real.parents[self.module.count(".")]
        above = [self.root, *self.root.parents]
        self.top = next((folder for folder in above if _library_files(folder)), self.root)
        self.scratch = scratch.resolve()
        self.path = self.inside(self.real)
        self._written: set[Path] = set()
        self._folders = [folder for folder in self.real.parents if folder.is_relative_to(self.top)]
        self.path.parent.mkdir(parents=True, exist_ok=True)
        for folder in self._folders:
            self._link_entries(folder)
        for library in _library_files(self.top):
            text = re.sub(r"(^|\s)--(\s.*)?$", "", library.read_text("utf-8-sig", "replace"), flags=re.M)
            self.inside(library).write_text(_INCLUDE_FIELD.sub(self._includes, text), "utf-8")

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
        names = [re.sub(r"\\([ \\])", r"\1", name) for name in re.findall(r"(?:\\[ \\]|\S)+", field[1])]
        paths = [re.sub(r"([ \\])", r"\\\1", str(self._searched(self.top / name))) for name in names]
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


def _module_name(path: Path, text: str) -> str:
    """The longest that the path allows and the text declares."""
    parts = [*path.parent.parts[1:], AGDA_SUFFIX.sub("", path.name)]
    names = [".".join(parts[start:]) for start in range(len(parts)) if "." not in "".join(parts[start:-1])]
    return next((name for name in names if re.search(rf"module\s+{re.escape(name)}(?![^\s({{])", text)), parts[-1])


def _library_files(folder: Path) -> list[Path]:
    return [path for path in folder.glob("*.agda-lib") if path.is_file()]


def _link(real: Path, link: Path) -> None:
    try:
        link.symlink_to(real, real.is_dir())
    except OSError:  # on Windows, links are a privilege
        if real.is_dir():
            shutil.copytree(real, link, ignore=shutil.ignore_patterns(".*"))
        else:
            shutil.copyfile(real, link)
