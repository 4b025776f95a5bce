"""The row of an Agda signature that looks like a size statement, but is outside the language."""

from __future__ import annotations

from typing import Any, NamedTuple

from smbsmt.display.fields import common_fields
from smbsmt.display.text import indented, plain
from smbsmt.report import as_card
from smbsmt.terms.statement import Theory


class Skipped(NamedTuple):
    name: str
    reason: str
    theory: Theory

    @property
    def verdict(self) -> str:
        return "skipped"

    @property
    def results(self) -> tuple[()]:
        return ()

    def to_dict(self) -> dict[str, Any]:
        fields = common_fields(self.name, self.verdict, False, "none", 0.0)
        return fields | {"reason": self.reason, "theory": self.theory}

    def __repr__(self) -> str:
        return f"{plain(self.name)}: skipped\n{indented(plain(self.reason))}"

    def _repr_html_(self) -> str:
        return as_card(self)
