"""Terms as a flat table, for JSON and pickle. A row is a kind, a label, then the rows of the children."""

from __future__ import annotations

from typing import Any

from smbsmt.base.walks import post_order
from smbsmt.errors import InputError, SmbError
from smbsmt.terms import syntax
from smbsmt.terms.node import Node

# These names are a stored format: add to them, and never change one.
_KINDS: dict[str, type[Node]] = {
    "sort": syntax.BaseSort,
    "El": syntax.El,
    "pi": syntax.Pi,
    "var": syntax.Var,
    "apply": syntax.Apply,
    "constant": syntax.Constant,
    "suc": syntax.Suc,
    "max": syntax.Max,
    "Lim": syntax.Limit,
    "plus": syntax.Plus,
    "if0": syntax.If0,
    "brouwer": syntax.BrouwerOp,
    "le": syntax.Le,
    "lt": syntax.Lt,
    "equiv": syntax.Equiv,
    "same": syntax.Same,
    "inhabited": syntax.Inhabited,
    "acc": syntax.Accessible,
    "false": syntax.Falsum,
    "not": syntax.Not,
    "implies": syntax.Implies,
    "and": syntax.And,
    "or": syntax.Or,
    "forall": syntax.Forall,
    "exists": syntax.Exists,
}
_NAMES = {kind: name for name, kind in _KINDS.items()}


class Table:
    """Collects rows, children before parents."""

    def __init__(self) -> None:
        self.rows: list[list[Any]] = []
        self._by_object: dict[int, tuple[int, Node]] = {}  # the node is held so that its id stays its own
        self._seen: set[int] = set()
        self._by_row: dict[tuple[Any, ...], int] = {}

    def add(self, root: Node) -> int:
        """The row of `root`."""
        if id(root) in self._by_object:
            return self._by_object[id(root)][0]
        for node in post_order([root], lambda node: node.children, self._seen, id):
            row = (_NAMES[type(node)], node.label, *[self._by_object[id(child)][0] for child in node.children])
            position = self._by_row.setdefault(row, len(self.rows))
            if position == len(self.rows):
                self.rows.append(list(row))
            self._by_object[id(node)] = position, node
        return self._by_object[id(root)][0]


def nodes_from_rows(rows: list[Any]) -> list[Node]:
    """Rebuilds every row through the checking constructors."""
    nodes: list[Node] = []
    for row in rows:
        try:
            kind, label, *children = row
            if not all(type(child) is int and child >= 0 for child in children):
                raise ValueError
            nodes.append(_KINDS[kind].make(label, tuple([nodes[child] for child in children])))
        except SmbError as error:
            raise InputError(f"term {len(nodes)} is ill-formed: {error}") from None
        except (TypeError, ValueError, LookupError):
            raise InputError(f"term {len(nodes)} is not a kind, a label and earlier terms") from None
    return nodes


def reduced(node: Node) -> tuple[Any, ...]:
    """What pickle stores."""
    table = Table()
    table.add(node)
    return node_from_rows, (table.rows,)


def node_from_rows(rows: list[Any]) -> Node:
    return nodes_from_rows(rows)[-1]
