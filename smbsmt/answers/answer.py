"""The base of every row of output. A new kind of row is one subclass, in one file."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from typing import Any

from smbsmt.base.text import indented, plain
from smbsmt.display.cards import View, card
from smbsmt.display.markup import Markup, faint, line

ALL_GOOD, SOMETHING_FALSE, BAD_INPUT, UNSETTLED = range(4)
_STATUSES = {"proved": ALL_GOOD, "solved": ALL_GOOD, "refuted": SOMETHING_FALSE, "unsolvable": SOMETHING_FALSE}


def exit_status(verdicts: Iterable[str], bad_input: bool = False) -> int:
    statuses = {_STATUSES.get(verdict, UNSETTLED) for verdict in verdicts}
    if bad_input:
        return BAD_INPUT
    return SOMETHING_FALSE if SOMETHING_FALSE in statuses else max(statuses, default=ALL_GOOD)


class Exportable:
    """`results` has the `Result` of each statement that was decided for it: proofs to explain, save and export."""

    results: Any = ()

    def captions(self) -> dict[Any, str]:
        """For those results whose names do not say what they are for, the comment above their lemma."""
        return {}

    def _certificates(self) -> list[Any]:
        return [result.certificate for result in self.results if result.certificate]

    def to_agda(
        self, *, module: str = "Sizes", target: str = "smb-trees", vocabulary: str | os.PathLike[str] | None = None
    ) -> str:
        """An Agda module that states and proves all of it that is certified, in a vocabulary if one is given."""
        from smbsmt.export.module import write_module
        from smbsmt.language.vocabulary import find_vocabulary

        captions = {result.certificate: text for result, text in self.captions().items()}
        names = None if vocabulary is None else find_vocabulary(vocabulary, vocabulary)
        return write_module(self._certificates(), module, "own" if names else target, None, captions, names)


class Answer(Exportable):
    """A verdict under a name. It is truthy only when that is `proved` or `solved`.

    As it stands it shows its `reason`. A subclass says more through `headline` and `lines` for text, `fields` for
    JSON, and `view` for a notebook.
    """

    certified = False
    notes: Any = ()  # remarks, such as how a name was read

    def __init__(
        self, name: str, verdict: str, reason: str | None = None, engine: str = "none", seconds: float = 0.0
    ) -> None:
        self.name = name
        self.verdict = verdict
        self.reason = reason
        self.engine = engine
        self.seconds = seconds

    def __bool__(self) -> bool:
        return _STATUSES.get(self.verdict) == ALL_GOOD

    def headline(self) -> str:
        """The verdict, and how far it can be trusted."""
        return self.verdict

    def lines(self) -> list[str]:
        return [self.reason] if self.reason else []

    def fields(self) -> dict[str, Any]:
        """Other programs read these: add fields, and never change one."""
        return {"reason": self.reason} if self.reason else {}

    def view(self) -> View:
        return View("", [line(faint(self.reason))] if self.reason else [])

    @classmethod
    def own_table(cls, rows: Sequence[Any]) -> Markup | None:
        """What to show in place of the usual table, for a report of this kind of row alone."""
        return None

    def to_dict(self) -> dict[str, Any]:
        """The fields that `--json` prints."""
        notes = {"notes": list(self.notes)} if self.notes else {}
        common = {"name": self.name, "verdict": self.verdict, "certified": self.certified, "engine": self.engine}
        return {**common, "seconds": round(self.seconds, 6), **self.fields(), **notes}

    def __repr__(self) -> str:
        shown = [indented(plain(part)) for text in self.lines() for part in text.split("\n")]
        return "\n".join([f"{plain(self.name)}: {self.headline()}", *shown])

    def _repr_html_(self) -> str:
        return card(self.name, self.verdict, self.view())
