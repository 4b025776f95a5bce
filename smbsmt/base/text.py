"""Pieces of text for people."""

from __future__ import annotations

from collections.abc import Sequence

MOST_LISTED = 12


def plain(name: str) -> str:
    """A name with no character that a terminal would act on."""
    return name if name.isprintable() else "".join([c if c.isprintable() else ascii(c)[1:-1] for c in name])


def listing(items: Sequence[str], separator: str = ", ") -> str:
    more = len(items) - MOST_LISTED
    return separator.join([*items[:MOST_LISTED], f"and {more:,} more"] if more > 1 else items)


def indented(text: str, spaces: int = 2) -> str:
    return "\n".join([" " * spaces + line for line in text.split("\n")])


def note_lines(notes: Sequence[str]) -> list[str]:
    more = len(notes) - MOST_LISTED
    return [f"note: {plain(note)}" for note in notes[:MOST_LISTED]] + [f"and {more:,} more notes"] * (more > 0)
