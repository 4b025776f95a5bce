"""The row of an Agda signature that looks like a size statement, but is outside the language."""

from __future__ import annotations

from typing import Any

from smbsmt.answers.answer import Answer
from smbsmt.terms.statement import Theory


class Skipped(Answer):
    def __init__(self, name: str, reason: str, theory: Theory) -> None:
        super().__init__(name, "skipped", reason)
        self.theory = theory

    def fields(self) -> dict[str, Any]:
        return super().fields() | {"theory": self.theory}
