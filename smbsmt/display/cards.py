"""Answers as cards and reports as tables, in HTML that needs no script or style sheet."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from smbsmt.base.text import note_lines
from smbsmt.display.markup import Markup, badge, code, colour_of, faint, folded, joined, line, root, table, tag, tint
from smbsmt.errors import InputError, Location
from smbsmt.terms.printer import abridged

CONTRADICTORY = line(tag("b", "This holds only because the hypotheses are contradictory."))
_UNNAMED = ("goal", "simplify")
_MOST_LINES = 40  # of a derivation, or of values


class View(NamedTuple):
    """`gist` is always shown. `evidence` is open in a card, and folded under the `remark` in a table."""

    remark: str
    gist: list[Markup]
    evidence: Callable[[], Markup] | None = None


def bold_code(text: str) -> Markup:
    return tag("b", code(text))


def place(location: Location) -> Markup:
    return tag("span", faint(f"{location.line}:{location.column}"), title="line and column", style="white-space:nowrap")


def short_table(rows: Sequence[Any], cells: Callable[[Any], Sequence[object]]) -> Markup:
    """The last row stays, since a derivation ends in its goal."""
    if len(rows) <= _MOST_LINES:
        return table(map(cells, rows))
    gap = ["", faint(f"… {len(rows) - _MOST_LINES:,} more")]
    return table([*map(cells, rows[: _MOST_LINES - 1]), gap, cells(rows[-1])])


def equations(values: Mapping[str, object]) -> Markup:
    return short_table(list(values.items()), lambda item: [code(item[0]), faint("="), code(item[1])])


def step_table(explanation: Sequence[Any]) -> Markup:
    return short_table(explanation, lambda step: [faint(step.number), code(abridged(step.claim)), faint(step.reason)])


def card(name: str, verdict: str, view: View) -> str:
    colour = colour_of(verdict)
    title = tag("div", badge(verdict), " ", *[bold_code(name), " "] * (name not in _UNNAMED), faint(view.remark))
    look = f"border-left:4px solid {tint(colour, 0.85)};background:{tint(colour, 0.06)};border-radius:4px"
    return str(root(title, *view.gist, view.evidence() if view.evidence else "", style=f"{look};padding:.6em 1em"))


def error_cells(error: InputError) -> Sequence[object]:
    location = error.location
    excerpt = [line(code(location.excerpt()))] if location else []
    return [place(location) if location else "", badge("error"), joined([error.message, *excerpt])]


def answer_cells(name: str, verdict: str, view: View, with_evidence: bool) -> Sequence[object]:
    remark = [line(faint(view.remark))] * bool(view.remark)
    if view.evidence is None or not with_evidence:
        parts = [*view.gist, *remark]
    elif verdict == "refuted":
        parts = [*view.gist, *remark, view.evidence()]
    else:
        parts = [*view.gist, folded(faint(view.remark), view.evidence())]
    return [bold_code(name), badge(verdict), joined(parts)]


def note_rows(notes: Sequence[str]) -> list[Markup]:
    return [line(faint(note)) for note in note_lines(notes)]
