"""Pieces of HTML and SVG. Text is escaped unless it is `Markup`, so that a user's name cannot become a tag.

Styles are inline, text takes the page's colour and fills are translucent: there is no theme to know about.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from smbsmt.base.text import plain

GREEN, RED, AMBER, GREY, BLUE, PURPLE = (
    "46,160,67",
    "229,72,77",
    "210,153,34",
    "128,128,128",
    "56,139,253",
    "163,113,247",
)
MONOSPACE = "ui-monospace,Menlo,Consolas,'DejaVu Sans Mono',monospace"
# MathJax 2 and 3 would otherwise typeset whatever stands between two dollar signs.
NO_MATH = "tex2jax_ignore mathjax_ignore"

_COLOURS = dict.fromkeys(["proved", "solved"], GREEN) | dict.fromkeys(["refuted", "unsolvable", "error"], RED)
_COLOURS |= {"classical": AMBER}
_CELL = "text-align:left;vertical-align:baseline;max-width:none;padding:.2em 1.1em .2em 0;border:0"


class Markup(str):
    """Text that is HTML already."""

    __slots__ = ()


def joined(parts: Iterable[object]) -> Markup:
    return Markup("".join([part if isinstance(part, Markup) else _escaped(part) for part in parts]))


def _escaped(value: object) -> str:
    """As `html.escape` does, which is slow to import."""
    return "\n".join(map(plain, str(value).split("\n"))).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def tag(name: str, *children: object, **attributes: object) -> Markup:
    """`text_anchor=` is the attribute `text-anchor`, and `class_=` is `class`."""
    written = [
        f' {key.rstrip("_").replace("_", "-")}="{_escaped(_rounded(value)).replace(chr(34), "&quot;")}"'
        for key, value in attributes.items()
        if value is not None
    ]
    return Markup(f"<{name}{''.join(written)}>{joined(children)}</{name}>")


def _rounded(value: object) -> object:
    return f"{round(value, 2):g}" if isinstance(value, float) else value


def tint(colour: str, opacity: float) -> str:
    return f"rgba({colour},{opacity})"


def colour_of(verdict: str) -> str:
    return _COLOURS.get(verdict, GREY)


def root(*children: object, style: str = "") -> Markup:
    return tag("div", *children, class_=NO_MATH, style=f"line-height:1.5;overflow-x:auto;{style}")


def code(*children: object) -> Markup:
    return tag("span", *children, style=f"font-family:{MONOSPACE};font-size:.94em;white-space:pre-wrap")


def faint(*children: object) -> Markup:
    return tag("span", *children, style="opacity:.72")


def line(*children: object) -> Markup:
    return tag("div", *children, style="margin:.25em 0")


def badge(verdict: str) -> Markup:
    colour = colour_of(verdict)
    look = f"background:{tint(colour, 0.2)};border:1px solid {tint(colour, 0.7)};border-radius:1em"
    return tag("span", verdict, style=f"{look};padding:0 .6em;font-size:.9em;font-weight:600;white-space:nowrap")


def folded(summary: object, *children: object) -> Markup:
    return tag("details", tag("summary", summary, style="cursor:pointer;display:list-item"), *children)


def table(rows: Iterable[Sequence[object]], headings: Sequence[str] = (), *, ruled: bool = False) -> Markup:
    """Every property that a notebook's own style sheet sets on tables is set again here."""
    rule = f";border-top:1px solid {tint(GREY, 0.25)}" if ruled else ""

    def row(name: str, cells: Sequence[object], style: str) -> Markup:
        return tag("tr", *[tag(name, cell, style=style) for cell in cells], style="background:none")

    head = [row("th", list(map(faint, headings)), f"{_CELL};font-weight:normal")] if headings else []
    style = "border-collapse:collapse;border:0;margin:.2em 0;font-size:1em;color:inherit;table-layout:auto"
    return tag("table", tag("tbody", *head, *[row("td", cells, _CELL + rule) for cells in rows]), style=style)
