"""Breaks long Agda expressions over indented lines."""

from __future__ import annotations

from collections.abc import Sequence

WIDTH = 100
_DEEPEST_INDENT = 60


class Group:
    """Parts that stand on one line if they fit, and otherwise each on its own. The text clings to the ends."""

    __slots__ = ("closing", "hanging", "length", "opening", "parts")

    def __init__(
        self, parts: Sequence[Fragment], opening: str = "", closing: str = "", *, hanging: bool = True
    ) -> None:
        self.parts = parts
        self.opening = opening
        self.closing = closing
        self.hanging = hanging  # whether later parts are indented past the first
        self.length = len(opening) + len(closing) + sum([len(part) + 1 for part in parts]) - 1

    def __len__(self) -> int:
        return self.length


Fragment = str | Group


def _on_one_line(group: Group) -> str:
    parts = [part if isinstance(part, str) else _on_one_line(part) for part in group.parts]
    return f"{group.opening}{' '.join(parts)}{group.closing}"


def render(code: Fragment, indent: int) -> str:
    """The first line is not indented: it goes on from whatever stands before it."""
    pieces: list[str] = []
    stack: list[tuple[Fragment, int]] = [(code, indent)]
    while stack:
        item, column = stack.pop()
        if isinstance(item, str):
            pieces.append(item)
            continue
        if column + item.length <= WIDTH:
            pieces.append(_on_one_line(item))
            continue
        inner = min(column + (2 if item.hanging else len(item.opening)), max(indent + 2, _DEEPEST_INDENT))
        gap = "\n" + " " * inner
        pieces.append(item.opening)
        stack.append((item.closing, column))
        for position in reversed(range(len(item.parts))):
            stack.append((item.parts[position], inner if position else column + len(item.opening)))
            if position:
                stack.append((gap, inner))
    return "".join(pieces)
