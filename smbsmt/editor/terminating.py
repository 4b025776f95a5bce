"""Chooses the functions of an Agda file that are to be examined, and gives each its row."""

from __future__ import annotations

from collections.abc import Sequence
from difflib import get_close_matches
from itertools import pairwise
from typing import Any

from smbsmt.base.text import listing as listed
from smbsmt.base.text import plain
from smbsmt.display.cards import View
from smbsmt.display.markup import faint, line
from smbsmt.editor.driver import Workspace
from smbsmt.editor.reflection.listing import Listing, Written
from smbsmt.editor.reflection.lowering import Lowering
from smbsmt.editor.reflection.reading import Reflection, reflect, rejected_spans
from smbsmt.editor.reflection.switches import REFLECTIVE
from smbsmt.editor.reflection.trust import Trust
from smbsmt.editor.revision import EditAnswer, Revision
from smbsmt.editor.rewriting.attempts import rewrite_file
from smbsmt.errors import InputError, Location
from smbsmt.termination.analysis import Analysis
from smbsmt.termination.answer import Termination

_LINES_QUOTED = 5
_CLASH = "Duplicate binding for built-in thing"
_OUTCOMES = {True: ", and Agda accepts it rewritten", False: ", but left as it was", None: ""}


class FunctionAnswer(EditAnswer):
    """A function's row. `termination` has the measure and the obligations, unless it was skipped.

    `agda_accepts` says whether Agda accepted a rewritten definition. It is None if none was tried.
    """

    def __init__(self, name: str, location: Location, outcome: Termination | str) -> None:
        super().__init__(name, location, "skipped", outcome if isinstance(outcome, str) else None)
        self.termination = None if isinstance(outcome, str) else outcome
        self.agda_accepts: bool | None = None
        if (row := self.termination) is not None:
            self.verdict, self.certified, self.results = row.verdict, row.certified, row.results
            self.engine, self.seconds = row.engine, row.seconds
            if row and not row.certified:
                self.verdict, self.reason = "unknown", "Z3 proved every obligation, but not all have a certificate"

    @property
    def counts_as(self) -> str:
        return "unknown" if self.agda_accepts is False else self.verdict

    def headline(self) -> str:
        verdict = "proved (certified)" if self else self.verdict
        return f"{verdict}{_OUTCOMES[self.agda_accepts]}   (line {self.location.line})"

    def lines(self) -> list[str]:
        return super().lines() + ([] if self.termination is None else self.termination.lines())

    def fields(self) -> dict[str, Any]:
        analysed = {} if self.termination is None else self.termination.to_dict()
        own = {key: value for key, value in analysed.items() if key not in ("name", "verdict")}
        return own | {"agda_accepts": self.agda_accepts} | super().fields()

    def view(self) -> View:
        if self.termination is None:
            return super().view()
        view = self.termination.view()
        reason = [line(faint(text)) for text in super().lines()]
        return view._replace(remark=view.remark + _OUTCOMES[self.agda_accepts], gist=reason + view.gist)


def terminate_file(
    place: Workspace, names: Sequence[str], everything: bool, timeout: float, *, rewrite: bool, equations: bool
) -> Revision[FunctionAnswer]:
    found = reflect(place, lambda listing: _candidates(listing, names, everything))
    trust = Trust(found)
    lowering = Lowering(found, trust)
    wanted = _with_rows(found, trust, names, everything)
    skipped = {one: reason for one in wanted if (reason := _obstacle(one, found, trust))}
    symbols = {one: lowering.symbols[found.reflected[one]] for one in wanted if one not in skipped}
    lowering.program.rows = list(symbols.values())
    analysis = Analysis(lowering.program, timeout, "auto")
    rows = {
        one: FunctionAnswer(
            one.name, place.file.locate(one.token.start), skipped.get(one) or analysis.row(symbols[one])
        )
        for one in wanted
    }
    for one, row in rows.items():
        if row and row.termination:
            _name_assumptions(row.termination, found.origins[found.reflected[one]].upstream)
    arguments = {one: row.termination.argument for one, row in rows.items() if rewrite and row and row.termination}
    unchecked = [one for one in arguments if one.is_unchecked and not one.exempt]
    proved = {
        one: argument
        for one, argument in arguments.items()
        if one in unchecked or any(argument and argument is arguments[other] for other in unchecked)
    }
    outcome = rewrite_file(place, found, lowering, proved, equations, timeout)
    for one in proved:
        rows[one].agda_accepts = one in outcome.edits
        rows[one].edits, rows[one].reason = outcome.edits.get(one, ()), outcome.reasons.get(one)
    answers = sorted([*rows.values(), *_unlisted(found)] if not names else rows.values(), key=lambda row: row.location)
    nothing = "no function is recursive" if everything else "Agda accepts every function, with no TERMINATING pragma"
    library = place.mirror.root if outcome.needs_library else None
    return Revision(place.file, answers, [] if answers else [f"{place.file.path}: {nothing}"], library)


def _name_assumptions(proved: Termination, switches: frozenset[str]) -> None:
    if "--rewriting" in switches:
        proved.assumes = proved.assumes | {"the rewrite rules of its imports": "--rewriting"}
    if not switches.isdisjoint(REFLECTIVE):  # one can tell the two apart, if only by the names in them
        proved.notes.append("reflection is assumed to give the same in the copy that was read as in the file")


def _named(listing: Listing, names: Sequence[str]) -> list[Written]:
    """A name need not be qualified."""
    named = []
    for name in names:
        exact = [one for one in listing.functions if one.name == name]
        named += (meant := exact or [one for one in listing.functions if one.token.text == name])
        if not meant:
            close = get_close_matches(name, [one.name for one in listing.functions], cutoff=0.5)
            advice = f": did you mean {listed(close)}?" if close else ""
            raise InputError(f"{listing.file.path} defines no function {plain(name)}{advice}")
    return named


def _candidates(listing: Listing, names: Sequence[str], everything: bool) -> list[Written]:
    """Whole mutual blocks. Which of their functions are recursive is known only once they are elaborated."""
    suspects = [one for one in listing.functions if one.is_unchecked or (everything and one in listing.circular)]
    blocks = {one.block[0] for one in _named(listing, names) or suspects}
    return [one for one in listing.functions if one.block[0] in blocks]


def _with_rows(found: Reflection, trust: Trust, names: Sequence[str], everything: bool) -> list[Written]:
    """A function stands or falls with those of its `where`, and with those that are recursive with it."""
    wanted = {one for one in found.chosen if _has_row(one, found, trust, everything)}
    if named := _named(found.listing, names):
        near = {other.outermost for one in named for other in (one, *trust.recursive_with(one))}
        wanted = {*named, *[one for one in wanted if one.outermost in near]}
    wanted |= {one.outermost for one in wanted if one in found.reflected}
    return [one for one in found.chosen if one in wanted]


def _unlisted(found: Reflection) -> list[FunctionAnswer]:
    """Rows for what is rejected or has the pragma, and is no written function: the work of a macro, or a record."""
    listing = found.listing
    rejected = [one.token.start for one in listing.functions if one.rejected]
    starts = [start for start, end in rejected_spans(found.loaded) if not any(start <= at < end for at in rejected)]
    spare = set(listing.pragmas("TERMINATING")) - {pragma for one in listing.functions for pragma in one.pragmas}
    starts += [after.start for pragma, after in pairwise(listing.tokens) if pragma in spare]
    places = map(listing.file.locate, starts)
    return [FunctionAnswer(place.text.strip(), place, "it is not written as clauses") for place in places]


def _has_row(one: Written, found: Reflection, trust: Trust, everything: bool) -> bool:
    """A local function that calls the one around it is a part of that one."""
    marked = one.rejected or (one.asserted and not one.parent)
    if one not in found.reflected:
        return marked or (one in found.listing.circular and not one.parent and (everything or one.is_unchecked))
    group = trust.recursive_with(one)
    if any(other is not one and other.outermost is one.outermost and not other.parent for other in group):
        return False
    return marked or (bool(group) and (everything or any(other.is_unchecked for other in group)))


def _obstacle(one: Written, found: Reflection, trust: Trust) -> str | None:
    if found.failure and _CLASH in found.failure:
        return "its project binds a built-in type itself, so Agda's reflection, which reads functions, cannot be loaded"
    if found.failure:
        return "\n".join(["Agda could not show its definition:", *found.failure.split("\n")[:_LINES_QUOTED]])
    if found.doubt:
        return found.doubt
    if found.listing.pragmas("REWRITE"):
        return "its file has rewrite rules, which can make any definition loop"
    if one not in found.reflected:
        return "nothing that has a name uses it, or it cannot be told from another of its name"
    if found.reflected[one].kind != "function" or not found.reflected[one].clauses:
        return "it has no clauses"
    return trust.obstacle(found.reflected[one])
