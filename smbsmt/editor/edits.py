"""A user's file exactly as it was saved, changes to it, and writing them without losing anything."""

from __future__ import annotations

import os
import re
import shutil
import tempfile
from bisect import bisect_right
from collections.abc import Iterable
from contextlib import suppress
from difflib import SequenceMatcher
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from smbsmt.errors import InputError, InternalError, Location

AGDA_SUFFIX = re.compile(r"\.(agda|lagda(\.(tex|md|rst|org|typ|tree))?)$")
_LINE_END = re.compile("\r\n|[\n\r\f\x85\u2028\u2029]")  # what Agda takes for one
_BYTE_ORDER_MARK = "\ufeff"


class Edit(NamedTuple):
    """Offsets count code points from the start of the file: one for a byte-order mark, and two for CRLF."""

    start: int
    end: int
    text: str


def apply_edits(text: str, edits: Iterable[Edit]) -> str:
    """All offsets are into `text`. Insertions at one place keep their order."""
    pieces, copied = [], 0
    for start, end, new in sorted(edits, key=lambda edit: edit[:2]):
        if not copied <= start <= end <= len(text):
            raise InternalError(f"the edit at {start}-{end} overlaps another, or lies outside the file")
        pieces += [text[copied:start], new]
        copied = end
    return "".join([*pieces, text[copied:]])


def moved(offset: int, edits: Iterable[Edit]) -> int:
    """Where the character at `offset` stands after the edits. That of a replacement is its first."""
    return offset + sum([len(text) - (end - start) for start, end, text in edits if end <= offset])


def unmoved(offset: int, edits: Iterable[Edit]) -> int:
    """Where an offset into the edited text was before. One inside a replacement goes to its start."""
    for start, end, text in sorted(edits, key=lambda edit: edit[:2]):
        if offset <= start:
            break
        if offset < start + len(text):
            return start
        offset -= len(text) - (end - start)
    return offset


class AgdaFile:
    """A text for the file at `path`, with its byte-order mark and line ends as they are."""

    def __init__(self, path: str | os.PathLike[str], text: str) -> None:
        self.path = Path(path)
        self.text = text

    @classmethod
    def read(cls, path: str | os.PathLike[str]) -> AgdaFile:
        name = os.fspath(path)
        if not AGDA_SUFFIX.search(name):
            raise InputError(f"{name} is no Agda file: expected a name that ends in .agda, .lagda or .lagda.md")
        try:
            return cls(path, Path(path).read_bytes().decode("utf-8"))
        except OSError as error:
            raise InputError(f"cannot read {name}: {error.strerror}") from None
        except UnicodeDecodeError as error:
            line = error.object.count(b"\n", 0, error.start) + 1
            raise InputError(f"{name}:{line}: this is not UTF-8, which Agda needs; save the file as UTF-8") from None

    def edited(self, edits: Iterable[Edit]) -> AgdaFile:
        return AgdaFile(self.path, apply_edits(self.text, edits))

    @cached_property
    def _line_starts(self) -> list[int]:
        return [int(self.text.startswith(_BYTE_ORDER_MARK)), *[end.end() for end in _LINE_END.finditer(self.text)]]

    def offset(self, line: int, column: int) -> int:
        """Of a position as Agda gives it."""
        return min(self._line_starts[min(line, len(self._line_starts)) - 1] + column - 1, len(self.text))

    def locate(self, offset: int) -> Location:
        line = max(1, bisect_right(self._line_starts, offset))
        start = self._line_starts[line - 1]
        end = _LINE_END.search(self.text, start)
        return Location(str(self.path), line, max(1, offset - start + 1), self.text[start : end and end.start()])

    def edit(self, start: int, end: int, text: str) -> Edit:
        """An edit whose lines, which `text` ends with LF, end as the line at `start` does."""
        nearest = re.compile("\r\n|\n|\r").search(self.text, start) or re.search("\r\n|\n|\r", self.text)
        return Edit(start, end, text.replace("\n", nearest[0]) if nearest else text)

    def diff(self, edits: Iterable[Edit]) -> str:
        """A unified diff, which `patch -p0` applies."""
        before, after = [re.findall("[^\n]*\n|[^\n]+", text) for text in (self.text, self.edited(edits).text)]
        lines = [f"--- {self.path}\n", f"+++ {self.path}\n"] * (before != after)
        # `unified_diff` takes a frequent line for junk, and shows blank lines between two changes as changed.
        for hunk in SequenceMatcher(None, before, after, autojunk=False).get_grouped_opcodes():
            (_, old, _, new, _), (_, _, old_end, _, new_end) = hunk[0], hunk[-1]
            lines.append(f"@@ -{old + (old_end > old)},{old_end - old} +{new + (new_end > new)},{new_end - new} @@\n")
            for kind, start, end, first, last in hunk:
                lines += [(" " if kind == "equal" else "-") + line for line in before[start:end]]
                lines += [f"+{line}" for line in after[first:last] if kind != "equal"]
        return "".join([line if line.endswith("\n") else f"{line}\n\\ No newline at end of file\n" for line in lines])

    def write(self, edits: Iterable[Edit]) -> None:
        """Replaces the file in one step, unless it no longer holds this text. A symbolic link stays one."""
        text = self.edited(edits).text
        if text == self.text:
            return
        target = self.path.resolve()
        try:
            if target.exists() and not os.access(target, os.W_OK):
                raise InputError(f"cannot write {self.path}: it is read-only")
            with tempfile.TemporaryDirectory(prefix=".smbsmt-", dir=target.parent) as folder:
                draft = Path(folder, target.name)
                _write_like(target, draft, text)
                if target.read_bytes() != self.text.encode("utf-8"):
                    raise InputError(f"{self.path} changed while Agda ran, so nothing was written; run this again")
                os.replace(draft, target)
        except OSError as error:
            raise InputError(f"cannot write {self.path}: {error.strerror}") from None


def _write_like(model: Path, path: Path, text: str) -> None:
    with path.open("wb") as file:
        file.write(text.encode("utf-8"))
        file.flush()
        os.fsync(file.fileno())
    status = model.stat()
    with suppress(OSError, AttributeError):  # only root may give a file away, and Windows has no owners to give
        os.chown(path, status.st_uid, status.st_gid)
    shutil.copymode(model, path)
