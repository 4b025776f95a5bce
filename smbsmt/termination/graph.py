"""Which names are recursive together."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TypeVar

Node = TypeVar("Node")


def reachable(edges: Mapping[Node, Iterable[Node]], roots: Iterable[Node], seen: set[Node] | None = None) -> list[Node]:
    """What the roots reach, themselves included, each after what it leads to. It avoids and adds to `seen`."""
    seen = set() if seen is None else seen
    finished: list[Node] = []
    path: list[Node] = []
    pending = [iter(roots)]
    while pending:
        for node in pending[-1]:
            if node not in seen:
                seen.add(node)
                path.append(node)
                pending.append(iter(edges.get(node, ())))
                break
        else:
            pending.pop()
            if path:
                finished.append(path.pop())
    return finished


def groups(edges: Mapping[Node, Iterable[Node]]) -> list[list[Node]]:
    """The strongly connected components among the keys, each after those that it reaches, and in the keys' order."""
    backwards: dict[Node, list[Node]] = {node: [] for node in edges}
    for node, targets in edges.items():
        for target in targets:
            if target in backwards:
                backwards[target].append(node)
    position = {node: count for count, node in enumerate(edges)}
    seen: set[Node] = set()
    found = [reachable(backwards, [node], seen) for node in reversed(reachable(edges, edges)) if node in position]
    return [sorted(group, key=position.__getitem__) for group in reversed(found) if group]
