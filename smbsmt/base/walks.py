"""Walks over graphs, which take no room on the stack."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from typing import Any, TypeVar

Vertex = TypeVar("Vertex")


def post_order(
    roots: Iterable[Vertex],
    leads_to: Callable[[Vertex], Iterable[Vertex]],
    seen: set[Any],
    key: Callable[[Vertex], Hashable] | None = None,
) -> Iterator[Vertex]:
    """What the roots reach, themselves included, each after what it leads to. It avoids and adds to `seen`."""
    path: list[Vertex] = []
    pending = [iter(roots)]
    while pending:
        for vertex in pending[-1]:
            if (mark := key(vertex) if key else vertex) not in seen:
                seen.add(mark)
                path.append(vertex)
                pending.append(iter(leads_to(vertex)))
                break
        else:
            pending.pop()
            if path:
                yield path.pop()


def reachable(
    edges: Mapping[Vertex, Iterable[Vertex]], roots: Iterable[Vertex], seen: set[Vertex] | None = None
) -> list[Vertex]:
    return list(post_order(roots, lambda vertex: edges.get(vertex, ()), set() if seen is None else seen))


def groups(edges: Mapping[Vertex, Iterable[Vertex]]) -> list[list[Vertex]]:
    """The strongly connected components among the keys, each after those that it reaches, and in the keys' order."""
    backwards: dict[Vertex, list[Vertex]] = {node: [] for node in edges}
    for node, targets in edges.items():
        for target in targets:
            if target in backwards:
                backwards[target].append(node)
    position = {node: count for count, node in enumerate(edges)}
    seen: set[Vertex] = set()
    found = [reachable(backwards, [node], seen) for node in reversed(reachable(edges, edges)) if node in position]
    return [sorted(group, key=position.__getitem__) for group in reversed(found) if group]
