"""Many limit-free goals against the same limit-free hypotheses, which are compiled once."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import islice

from smbsmt.base.capacity import MAX_DIGITS
from smbsmt.base.deadline import Deadline
from smbsmt.search.saturation.bounds import Vertex
from smbsmt.search.saturation.derivation import Proof
from smbsmt.search.saturation.graph import Graph
from smbsmt.search.saturation.logic import Prover
from smbsmt.search.saturation.rules import assume_all
from smbsmt.search.saturation.scope import Effort, Scope, Search
from smbsmt.terms import syntax as s

_NEIGHBOURHOODS = (24, 192)  # vertices around a goal that are tried before all that it reaches
_UNBOUNDED = 10 ** (3 * MAX_DIGITS)
_OUTSIDE = -3  # a rank that keeps a vertex out of the order


class _LastingGraph(Graph):
    """What is added for one goal can be taken away again."""

    def __init__(self, scope: Scope) -> None:
        super().__init__(scope)
        self.added: list[Vertex] | None = None  # the head of each temporary clause

    def add_clause(
        self, vertex: Vertex, body: list[tuple[Vertex, int]], proof: Proof | None, whole: s.Term | None
    ) -> None:
        super().add_clause(vertex, body, proof, whole)
        if self.added is not None:
            self.added.append(vertex)

    @contextmanager
    def temporarily(self) -> Iterator[None]:
        self.added, sizes, heaviest = [], (len(self.low), len(self.high)), self.heaviest
        try:
            yield
        finally:
            self.forget_solution()
            for vertex in reversed(self.added):
                for other, _ in vertex.clauses.pop()[0]:
                    other.users.pop()
            for table, size in zip((self.low, self.high), sizes, strict=True):
                while len(table) > size:
                    table.popitem()
            self.added, self.heaviest = None, heaviest


class Session(Prover):
    """Not safe from two threads at once."""

    def __init__(
        self, variables: Sequence[s.Var], hypotheses: Sequence[s.Formula], effort: Effort, deadline: Deadline
    ) -> None:
        super().__init__(Search(effort, deadline))
        self.scope = Scope(self.search, None, variables)
        self.count = len(hypotheses)
        assume_all(self.scope, hypotheses, 0)
        self.graph = _LastingGraph(self.scope)
        self.everything = [self.graph.vertex(term, False) for term in self.scope.edges]
        self.graph.expand(self.scope)
        self.entered: set[Scope] = {self.scope}

    @contextmanager
    def assuming(self, hypotheses: Sequence[s.Formula], deadline: Deadline) -> Iterator[Scope]:
        """A scope with the hypotheses that come after the shared ones."""
        self.search.deadline, self.unreached = deadline, None
        scope = Scope(self.search, self.scope)
        self.entered = {self.scope}
        with self.graph.temporarily():
            assume_all(scope, hypotheses[self.count :], self.count)
            yield scope

    def reach(
        self, scope: Scope, size: s.Term, needed: int, seeds: Mapping[s.Term, int], fuel: int, *, whole: bool
    ) -> Vertex | None:
        graph = self.graph
        graph.forget_solution()
        extra = [term for outer in scope.chain() if outer is not self.scope for term in outer.edges]
        for outer in scope.chain():
            if outer not in self.entered:
                self.entered.add(outer)
                graph.add_to_compiled(outer.edges)
        roots = [graph.vertex(size, True), *[graph.vertex(seed, False) for seed in seeds]]
        others = [graph.vertex(term, False) for term in extra]
        graph.expand(scope)
        for count in _NEIGHBOURHOODS:
            if self.solve_near(scope, roots, seeds, needed, count):
                return roots[0]
        graph.solve(scope, [*roots, *others, *self.everything], seeds, roots[0], needed)
        self.fell_short(graph, needed, seeds)
        return roots[0] if roots[0].value <= needed else None

    def solve_near(
        self, scope: Scope, roots: list[Vertex], seeds: Mapping[s.Term, int], needed: int, count: int
    ) -> bool:
        """Tries the `count` vertices that are nearest to the goal, taking those beyond them to be unbounded."""
        graph = self.graph
        graph.forget_solution()
        found = {roots[0]: roots[0]}
        nearest = [roots[0]]
        for vertex in islice(nearest, count):
            for body, _, _ in vertex.clauses:
                nearest += [found.setdefault(other, other) for other, _ in body if other not in found]
        inside = {*nearest[:count], *roots, graph.zero}
        if len(nearest) > count and found.keys().isdisjoint(roots[1:]):
            return False
        beyond = [
            other for vertex in inside for clause in vertex.clauses for other, _ in clause[0] if other not in inside
        ]
        for vertex in beyond:
            vertex.rank, vertex.value = _OUTSIDE, _UNBOUNDED
        try:
            graph.solve(scope, roots, seeds, roots[0], needed)
        finally:
            for vertex in beyond:
                vertex.rank = -1
        return roots[0].value <= needed
