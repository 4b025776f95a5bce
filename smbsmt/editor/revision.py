"""The answers about the holes or functions of one Agda file, with the edits that they propose."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, TypeVar

from smbsmt.answers.answer import Answer, exit_status
from smbsmt.answers.report import Report
from smbsmt.editor.edits import AgdaFile, Edit
from smbsmt.errors import Location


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
    """A report that can change its file. Agda has checked the text that all the `edits` give together."""

    def __init__(self, file: AgdaFile, answers: Iterable[AnyEditAnswer], notes: Iterable[str] = ()) -> None:
        super().__init__(answers, notes=notes)
        self.file = file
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
        self.file.write(self.edits)
