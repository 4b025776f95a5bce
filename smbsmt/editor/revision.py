"""The answers about the holes or functions of one Agda file, with the edits that they propose."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, TypeVar

from smbsmt.answers.answer import Answer, exit_status
from smbsmt.answers.report import Report
from smbsmt.editor.edits import AgdaFile, Edit
from smbsmt.errors import Location
from smbsmt.export.library import FILE_NAME, is_current, write_library


class EditAnswer(Answer):
    """A row about one place in the file. Its `edits` are into the text as it was read."""

    def __init__(self, name: str, location: Location, verdict: str, reason: str | None = None) -> None:
        super().__init__(name, verdict, reason)
        self.location = location
        self.edits: Sequence[Edit] = ()

    @property
    def counts_as(self) -> str:
        """The verdict that the exit status goes by."""
        return self.verdict

    def fields(self) -> dict[str, Any]:
        place = {"file": self.location.file, "line": self.location.line, "column": self.location.column}
        return place | {"edits": [edit._asdict() for edit in self.edits]} | super().fields()


AnyEditAnswer = TypeVar("AnyEditAnswer", bound=EditAnswer, covariant=True)


class Revision(Report[AnyEditAnswer]):
    """A report that can change its file. Agda has checked the text that all the `edits` give together.

    `library` is the folder that has to get `SMB.agda` with them, if one has.
    """

    def __init__(
        self, file: AgdaFile, answers: Iterable[AnyEditAnswer], notes: Iterable[str] = (), library: Path | None = None
    ) -> None:
        needs = [f"the edits need {library / FILE_NAME}, which is written with them"] if library else []
        super().__init__(answers, notes=[*notes, *needs])
        self.file, self.library = file, library
        self.edits = list(dict.fromkeys([edit for answer in self.answers for edit in answer.edits]))
        self.status = exit_status([answer.counts_as for answer in self.answers])

    def __bool__(self) -> bool:
        return not self.status

    @property
    def text(self) -> str:
        """That of the file after the edits."""
        return self.file.edited(self.edits).text

    def diff(self) -> str:
        return self.file.diff(self.edits)

    def write(self) -> None:
        """Applies the edits in one step. It refuses if the file has changed since it was read."""
        added = write_library(self.library) if self.library and not is_current(self.library) else None
        try:
            self.file.write(self.edits)
        except BaseException:
            if added:
                added.unlink()
            raise
