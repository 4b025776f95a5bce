"""The row of one hole."""

from __future__ import annotations

import re
from typing import Any

from smbsmt.answers.result import Result
from smbsmt.base.text import listing
from smbsmt.display.cards import View
from smbsmt.display.markup import code, faint, line
from smbsmt.editor.driver import Hole
from smbsmt.editor.holes.setting import ALIAS
from smbsmt.editor.revision import EditAnswer
from smbsmt.errors import Location

_NOISE = re.compile(rf"{ALIAS}\d+\.| \(([^\s()]+) = \1\)")  # our own qualifier, and the context of a meta
_ARBITRARY = "every term that is not Z, ↑, max or a limit is taken to be an arbitrary size"


class HoleAnswer(EditAnswer):
    """`goal` is as Agda prints it. A proved hole has a `proof`, and a refuted one a `counterexample` and `failure`."""

    def __init__(self, name: str, location: Location, hole: Hole) -> None:
        super().__init__(name, location, "unknown")
        self.hole = hole
        self.goal = _NOISE.sub("", " ".join(hole.goal.split()))
        self.proof: str | None = None
        self.counterexample: dict[str, str] | None = None
        self.failure: str | None = None
        self.lacks_lemma = False
        self.results: tuple[Result, ...] = ()

    def leave(self, verdict: str, reason: str | None) -> HoleAnswer:
        """The hole stays as it is."""
        self.verdict, self.reason, self.certified, self.proof, self.edits = verdict, reason, False, None, ()
        return self

    @property
    def counts_as(self) -> str:
        return "proved" if self.verdict == "skipped" else self.verdict

    def headline(self) -> str:
        return f"{self.verdict} (line {self.location.line}, column {self.location.column})"

    def lines(self) -> list[str]:
        if self.counterexample is None:
            return [self.goal, *super().lines(), *[f"note: {note}" for note in self.notes]]
        values = listing([f"{term} = {value}" for term, value in self.counterexample.items()])
        return [self.goal, *[f"when {values}"] * bool(values), self.failure or "", f"note: {_ARBITRARY}"]

    def fields(self) -> dict[str, Any]:
        fields = super().fields() | {"goal": self.goal} | ({"proof": self.proof} if self.proof else {})
        if self.counterexample is not None:
            fields |= {"counterexample": self.counterexample, "failure": self.failure, "notes": [_ARBITRARY]}
        return fields

    def view(self) -> View:
        goal, *remarks = self.lines()
        proof = [line(faint("by "), code(self.proof))] if self.proof else []
        return View(f"line {self.location.line}", [line(code(goal)), *proof, *[line(faint(text)) for text in remarks]])
