"""The arithmetic core: for each size `x`, the least `value` known with `x ≤ T + value`. `T` is the target.

This is Bezem and Coquand's loop checking, with two changes. Every vertex starts at a number `high` that is
too large to matter and not at infinity, so a loop that absorption can bound just keeps descending, and what
stays near `high` at the end is a counterexample. And descent is not followed a unit at a time: the clauses
that gave the current values form a strategy, and `_jump` moves to where that strategy ends.

Two invariants hold throughout. No vertex is below what its chosen clause gives; the difference along one
edge is that edge's *slack*. And every cycle of chosen clauses has some slack, because a choice changes only
when the value strictly falls.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from heapq import heapify, heappop, heappush

from smbsmt.base.deadline import Deadline
from smbsmt.search.saturation.derivation import Proof
from smbsmt.terms.syntax import Term

# The head is at most the largest `value + weight` in the body. The proof, if any, bounds the head by the
# maximum, and otherwise the head is that maximum. With no maximum, the proof bounds it by the one vertex.
Clause = tuple[Sequence[tuple["Vertex", int]], Proof | None, Term | None]

_VISITS_BETWEEN_CLOCKS = 4096


class Vertex:
    __slots__ = ("choice", "clauses", "low", "queued", "rank", "term", "users", "value")

    def __init__(self, term: Term, low: bool) -> None:
        self.term = term
        self.low = low  # a low vertex is bounded through its parts, a high one only through what is above it
        self.clauses: list[Clause] = []
        self.users: list[Vertex] = []
        self.value = 0
        self.choice: Clause | None = None  # None while the value is the one that it started with
        self.rank = -1  # its place in the order being solved; -1 outside it
        self.queued = False

    def edges(self) -> Iterator[tuple[Vertex, int]]:
        """The vertices in the chosen clause, each with its slack."""
        for other, weight in self.choice[0] if self.choice else ():
            yield other, self.value - other.value - weight


def rank(roots: Iterable[Vertex], last: Vertex) -> list[Vertex]:
    """Orders what the roots reach, each after what it depends on as far as cycles allow.

    `last` is `Z`, which depends on everything and would scramble the order.
    """
    order: list[Vertex] = []
    last.rank = 0
    for root in roots:
        stack = [root]
        while stack:
            vertex = stack[-1]
            if vertex.rank == -1:
                vertex.rank = -2
                stack += [other for clause in vertex.clauses for other, _ in clause[0] if other.rank == -1]
            elif stack.pop().rank == -2:
                vertex.rank = len(order)
                order.append(vertex)
    last.rank = len(order)
    order.append(last)
    return order


def descend(order: list[Vertex], goal: Vertex, needed: int, deadline: Deadline) -> list[Vertex]:
    """Lowers the values until the goal is at most `needed`, or nothing changes. `Z` is last in the order.

    Returns the vertices that would descend for ever, if there are any: the hypotheses are then contradictory.
    """
    zero = order[-1]
    sweep = _start_over(order)
    visits = updates = 0
    while sweep and goal.value > needed:
        later: list[int] = []
        lowest = zero
        while sweep:
            position = heappop(sweep)
            vertex = order[position]
            vertex.queued = False
            visits += 1
            if not visits % _VISITS_BETWEEN_CLOCKS:
                deadline.check()
            best = vertex.value
            if vertex is zero and lowest.value < best:
                best, zero.choice = lowest.value, _above_zero(lowest)
            for clause in vertex.clauses:
                reached = None
                for other, weight in clause[0]:
                    value = other.value + weight
                    if value >= best:
                        break
                    if reached is None or value > reached:
                        reached = value
                else:
                    assert reached is not None
                    best, vertex.choice = reached, clause
            if best == vertex.value:
                continue
            vertex.value = best
            if vertex is goal and best <= needed:
                return []
            updates += 1
            if best < lowest.value:
                lowest = vertex
                if not zero.queued:
                    zero.queued = True
                    heappush(sweep, zero.rank)
            for user in vertex.users:
                if not user.queued and user.rank >= 0:
                    user.queued = True
                    heappush(sweep if user.rank > position else later, user.rank)
        sweep = later
        # A jump costs about as much as one update of each vertex, so it is not made more often than that.
        if sweep and updates >= len(order):
            if endless := jump(order):
                return endless
            sweep, updates = _start_over(order), 0
    return []


def _start_over(order: list[Vertex]) -> list[int]:
    """Queues every vertex. `Z ≤ x` holds of every `x`, but only the lowest matters, so it is no stored clause."""
    zero = lowest = order[-1]
    for vertex in order:
        vertex.queued = True
        if vertex.value < lowest.value:
            lowest = vertex
    if lowest is not zero:
        zero.value, zero.choice = lowest.value, _above_zero(lowest)
    return list(range(len(order)))


def _above_zero(vertex: Vertex) -> Clause:
    return [(vertex, 0)], ("zero", (), (vertex.term,)), None


def jump(vertices: Sequence[Vertex]) -> list[Vertex]:
    """Gives each vertex the value at which the chosen clauses stop lowering it, or returns those with none.

    A vertex falls by the least total slack on a path to one with no choice, which is Dijkstra's problem.
    """
    before: dict[Vertex, list[tuple[Vertex, int]]] = {vertex: [] for vertex in vertices}
    for vertex in vertices:
        for other, slack in vertex.edges():
            before[other].append((vertex, slack))
    falls = shortest_paths([vertex for vertex in vertices if vertex.choice is None], before)
    if len(falls) < len(vertices):
        return [vertex for vertex in vertices if vertex not in falls]
    for vertex, fall in falls.items():
        vertex.value -= fall
    return []


def shortest_paths(starts: list[Vertex], edges: dict[Vertex, list[tuple[Vertex, int]]]) -> dict[Vertex, int]:
    distances: dict[Vertex, int] = {}
    heap = [(0, count, start) for count, start in enumerate(starts)]
    count = len(heap)
    heapify(heap)
    while heap:
        distance, _, vertex = heappop(heap)
        if vertex not in distances:
            distances[vertex] = distance
            for other, length in edges[vertex]:
                if other not in distances:
                    count += 1
                    heappush(heap, (distance + length, count, other))
    return distances


def strategy_from(root: Vertex) -> dict[Vertex, list[tuple[Vertex, int]]]:
    """The vertices that chosen clauses lead to from `root`, each with its edges."""
    found: dict[Vertex, list[tuple[Vertex, int]]] = {}
    stack = [root]
    while stack:
        vertex = stack.pop()
        if vertex not in found:
            found[vertex] = list(vertex.edges())
            stack += [other for other, _ in found[vertex]]
    return found
