"""Where Agda looks for the modules that a file imports, by the rules of `Agda.Interaction.Library`."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

from smbsmt.language.agda.libraries import is_standard
from smbsmt.language.agda.literate import SUFFIXES


class Project:
    """`root` is the folder from which module names count, and `top` that of the `.agda-lib`, or else `root`."""

    def __init__(self, path: Path, text: str) -> None:
        self.file = path.absolute().parent.resolve() / path.name
        self.module = _module_name(self.file, text)
        self.root = self.file.parents[self.module.count(".")]
        self.top = next((folder for folder in (self.root, *self.root.parents) if library_files(folder)), self.root)

    def find(self, module: str) -> Path | None:
        return next(iter(self.candidates(module)), None)

    def candidates(self, module: str) -> list[Path]:
        """Each file that it may be. None for the standard library, whose names are known without reading it."""
        folders = [folder for folder in self._folders if not (is_standard(module) and _holds_the_standard(folder))]
        return _files_of(module, folders)

    def folder_of(self, module: str) -> Path | None:
        """The first that has it, be that of the standard library or not."""
        return next((folder for folder in self._folders if _files_of(module, [folder])), None)

    @property
    def flags(self) -> list[str]:
        return [field_of(library, "flags") for library in self._libraries]

    @cached_property
    def _folders(self) -> list[Path]:
        includes = [one.parent / name for one in self._libraries for name in paths_in(field_of(one, "include"))]
        return list(dict.fromkeys([self.root, *includes]))

    @cached_property
    def _libraries(self) -> list[Path]:
        libraries = library_files(self.top)
        wanted = [name for library in libraries for name in _names(library, "depend")]
        wanted += (
            [] if libraries else [name for lines in _settings("defaults") for line in lines for name in _listed(line)]
        )
        installed = [
            [Path(os.path.expandvars(os.path.expanduser(one))) for one in lines] for lines in _settings("libraries")
        ]
        while wanted:
            # Each version of Agda reads just one of the files, and may so get another version of a library.
            best = [one for listed in installed for one in _best_versions(wanted[0], listed)]
            del wanted[0]
            for library in [one for one in dict.fromkeys(best) if one not in libraries]:
                libraries.append(library)
                wanted += _names(library, "depend")
        return libraries


def _files_of(module: str, folders: list[Path]) -> list[Path]:
    if re.search(r"[/\\:]", module) or not all(module.split(".")):
        return []
    paths = [folder / (module.replace(".", "/") + suffix) for folder in folders for suffix in SUFFIXES]
    return list({path.resolve(): path for path in paths if os.path.isfile(path)}.values())


def _best_versions(wanted: str, installed: list[Path]) -> list[Path]:
    """A name without a version stands for the library of just that name, or else for the latest."""
    pattern = re.compile(rf"{re.escape(wanted)}(?:-([0-9]{{1,99}}(?:\.[0-9]{{1,99}})*))?")
    versions = {
        library: (not found[1], [int(part) for part in (found[1] or "0").split(".")])
        for library in installed
        for found in map(pattern.fullmatch, _names(library, "name"))
        if found
    }
    return [library for library, version in versions.items() if version == max(versions.values())]


def library_files(folder: Path) -> list[Path]:
    return [path for path in folder.glob("*.agda-lib") if os.path.isfile(path)]


def without_comments(file: Path) -> str:
    """The text of a `.agda-lib` or of Agda's settings, or none if it cannot be read."""
    try:
        return re.sub(r"--([ \t].*)?$", "", file.read_text("utf-8-sig", "replace"), flags=re.M)
    except (OSError, ValueError):
        return ""


def field_pattern(name: str) -> re.Pattern[str]:
    return re.compile(rf"^{name}\s*:(.*(?:\n(?:[ \t].*)?$)*)", re.M)


def paths_in(field: str) -> list[str]:
    return [re.sub(r"\\([ \\])", r"\1", name) for name in re.findall(r"(?:\\[ \\]|\S)+", field)]


def field_of(library: Path, name: str) -> str:
    return " ".join(field_pattern(name).findall(without_comments(library)))


def _names(library: Path, field: str) -> list[str]:
    return _listed(field_of(library, field))


def _listed(text: str) -> list[str]:
    return text.replace(",", " ").split()


def _settings(name: str) -> Iterator[list[str]]:
    """The lines of Agda's file of that name, and then of each for particular versions."""
    home, given = Path(os.path.expanduser("~")), os.environ.get
    usual = [home / ".agda", Path(given("XDG_CONFIG_HOME") or given("APPDATA") or home / ".config") / "agda"]
    for folder in [*filter(os.path.isdir, [Path(given("AGDA_DIR") or usual[0]), *usual])][:1]:
        for file in sorted(folder.glob(f"{name}*")):
            if re.fullmatch(rf"{name}(-[\d.]+)?", file.name):
                yield [line.strip() for line in without_comments(file).split("\n") if line.strip()]


def _holds_the_standard(folder: Path) -> bool:
    """A user's own additions may have the same folders, but not these modules."""
    return any(os.path.isfile(folder / f"{part}.agda") for part in ("Relation/Binary/Core", "Cubical/Core/Primitives"))


def _module_name(path: Path, text: str) -> str:
    """The longest that the path allows and the text declares."""
    parts = [*path.parent.parts[1:], re.sub(r"\.l?agda(\.\w+)?$", "", path.name)]
    names = [".".join(parts[start:]) for start in range(len(parts)) if "." not in "".join(parts[start:-1])]
    return next((name for name in names if re.search(rf"module\s+{re.escape(name)}(?![^\s({{])", text)), parts[-1])
