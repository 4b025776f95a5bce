"""A Brouwer tree from its root down, with a few members of each limit."""

from __future__ import annotations

from itertools import islice
from typing import NamedTuple

from smbsmt.display.markup import BLUE, GREEN, GREY, Markup, tint
from smbsmt.display.svg import BOX_HEIGHT, Drawing, box, box_width, clipped, curve_to, label, path, text_width
from smbsmt.errors import InputError, TooLargeError
from smbsmt.trees import brouwer, smb
from smbsmt.trees.codes import Code, Just, Maybe

_LONGEST_CHAIN = 3  # of successors that are drawn one by one
_MOST_NODES = 2_000
_MOST_DEPTH = 20
_GAP = 12
_CHAIN_DROP, _LIMIT_DROP = 32, 62


class _Node(NamedTuple):
    """One with no colour stands for what is left out. `edge` is the index that leads to it from a limit."""

    text: str
    colour: str | None
    children: list[_Node]
    width: float
    edge: str = ""


def _node(text: str, colour: str | None, *children: _Node) -> _Node:
    return _Node(text, colour, list(children), max(box_width(text) + _GAP, sum([child.width for child in children])))


def _index_text(index: object) -> str:
    return "nothing" if index is None else f"just {_index_text(index.value)}" if isinstance(index, Just) else str(index)


def _code_text(code: Code) -> str:
    if isinstance(code, Maybe):
        return f"Maybe {_code_text(code.code)}"
    if not isinstance(code, tuple | range):
        return str(code)
    return "{" + ", ".join(map(str, code[:9])) + "}" if code else "∅"


class _Outliner:
    def __init__(self, members: int) -> None:
        self.members = members
        self.count = 0

    def outline(self, tree: brouwer.Tree, depth: int) -> _Node:
        self.count += 1
        if self.count > _MOST_NODES:
            raise TooLargeError(
                f"this drawing has more than {_MOST_NODES:,} nodes: ask for fewer members or less depth"
            )
        if isinstance(tree, brouwer.Suc):
            node = self.outline(tree.base, depth)
            for text in ["↑"] * tree.count if tree.count <= _LONGEST_CHAIN else [clipped(f"↑ ×{tree.count}")]:
                node = _node(text, GREEN, node)
            return node
        if not isinstance(tree, brouwer.Lim):
            return _node("Z", GREY)
        indices = list(islice(tree.code, self.members + 1 if depth else 1))
        children = []
        for index, member in zip(indices, tree.members(self.members if depth else 0), strict=False):
            child, text = self.outline(member, depth - 1), clipped(_index_text(index), 12)
            children.append(child._replace(edge=text, width=max(child.width, 2 * text_width(text) + _GAP)))
        elided = [_node("⋯", None)] * (len(indices) > len(children))
        return _node(f"Lim {clipped(_code_text(tree.code), 16)}", BLUE, *children, *elided)


def _place(node: _Node, x: float, y: float, shapes: list[Markup]) -> float:
    """Returns how far down it reaches."""
    shapes.append(label(x, y, node.text) if node.colour is None else box(x, y, node.text, node.colour))
    left, lowest = x - sum([child.width for child in node.children]) / 2, y
    for child in node.children:
        below = y + (_LIMIT_DROP if node.children[0].edge else _CHAIN_DROP)
        middle, start, end = left + child.width / 2, y + BOX_HEIGHT / 2, below - BOX_HEIGHT / 2
        bend = end - 14 if child.edge else end
        steps = f"M{x:.0f} {start:.0f}{curve_to(middle, bend, x, start)}V{end:.0f}"
        shapes.append(path(steps, tint(GREY, 0.8), dashed=child.colour is None))
        if child.edge:
            shapes.append(label(middle + 5, end - 8, child.edge, "start", 0.7))
        lowest = max(lowest, _place(child, middle, below, shapes))
        left += child.width
    return lowest


def tree(subject: object, members: int, depth: int) -> Drawing:
    raw = subject.rawTree if isinstance(subject, smb.SMBTree) else subject
    if not isinstance(raw, brouwer.Tree):
        raise InputError(f"expected a tree, a refuted result or the sweep to draw, found {type(subject).__name__}")
    if type(members) is not int or type(depth) is not int or members < 1 or not 0 <= depth <= _MOST_DEPTH:
        raise InputError(f"expected at least one member, and a depth from 0 to {_MOST_DEPTH}")
    top = _Outliner(members).outline(raw, depth)
    shapes: list[Markup] = []
    lowest = _place(top, top.width / 2, BOX_HEIGHT / 2 + 2, shapes)
    return Drawing(f"a tree of height {raw}", top.width, lowest + BOX_HEIGHT / 2 + 2, shapes)
