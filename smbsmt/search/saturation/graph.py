"""Compiles the facts of a scope, as far as some sizes reach, into vertices and clauses."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from smbsmt.search.saturation import bounds
from smbsmt.search.saturation.bounds import Vertex
from smbsmt.search.saturation.derivation import Proof
from smbsmt.search.saturation.extraction import contradiction
from smbsmt.search.saturation.instances import bound_atom
from smbsmt.search.saturation.scope import Edge, Scope
from smbsmt.terms import syntax as s

Root = tuple[s.Term, bool]


class Graph:
    """A maximum or a limit has two vertices: a low one to be bounded, and a high one to bound others."""

    def __init__(self, scope: Scope) -> None:
        self.version = scope.search.version
        self.low: dict[s.Term, Vertex] = {}
        self.high: dict[s.Term, Vertex] = {}
        self.limits: list[Vertex] = []  # the low ones
        self.heaviest = 0
        self.order: list[Vertex] = []
        self.zero = self.low[s.ZERO] = Vertex(s.ZERO, True)
        self.wants_zero = False  # whether anything is bounded by a numeral
        self._pending = [self.zero]

    def vertex(self, term: s.Term, low: bool) -> Vertex:
        kind = type(term)
        if kind is not s.Max and kind is not s.Limit:
            low = True
            if term is s.ZERO:
                self.wants_zero = True
        table = self.low if low else self.high
        vertex = table.get(term)
        if vertex is None:
            vertex = table[term] = Vertex(term, low)
            self._pending.append(vertex)
            if low and kind is s.Limit:
                self.limits.append(vertex)
        return vertex

    def add_clause(
        self, vertex: Vertex, body: list[tuple[Vertex, int]], proof: Proof | None, whole: s.Term | None
    ) -> None:
        vertex.clauses.append((body, proof, whole))
        for other, weight in body:
            other.users.append(vertex)
            if not -self.heaviest <= weight <= self.heaviest:
                self.heaviest = abs(weight)

    def _parts(self, parts: Iterable[s.Term], gap: int) -> list[tuple[Vertex, int]]:
        return [
            (self.vertex(part.children[0], True), part.label - gap)
            if type(part) is s.Suc
            else (self.vertex(part, True), -gap)
            for part in parts
        ]

    def expand(self, scope: Scope) -> None:
        """Gives its clauses to every vertex that has been asked for, breadth first."""
        scopes = list(scope.chain())
        has_patterns = any([outer.leaves or outer.equations or outer.rules for outer in scopes])
        tables = [outer.edges for outer in scopes if outer.edges or has_patterns]
        for count, vertex in enumerate(self._pending, 1):
            term, kind = vertex.term, type(vertex.term)
            if not count % 4096:
                scope.search.deadline.check()
            if vertex.low and kind is s.Max:
                self.add_clause(vertex, self._parts(term.children, 0), None, term)
                continue
            if kind is s.If0:
                self.add_clause(vertex, self._parts(term.children[1:], 0), None, term)
            if has_patterns and kind is not s.Max and kind is not s.Limit:
                bound_atom(scope, term)
            for table in tables:
                if edges := table.get(term):
                    self._add_edges(vertex, edges)
            if kind is s.Limit:
                for outer in scopes:
                    for parts, proof, whole in outer.learned.get(term, ()):
                        self.add_clause(vertex, [(self.vertex(*part[:2]), part[2]) for part in parts], proof, whole)
        if has_patterns:
            scope.search.spend(len(self._pending))
        self._pending = []

    def _add_edges(self, vertex: Vertex, edges: list[Edge]) -> None:
        for gap, upper, low, proof in edges:
            if low and type(upper) is s.Max:
                self.add_clause(vertex, self._parts(upper.children, gap), proof, upper)
            else:
                self.add_clause(vertex, [(self.vertex(upper, low), -gap)], proof, None)

    def add_to_compiled(self, table: Mapping[s.Term, list[Edge]]) -> None:
        """Gives new edges to the vertices that `expand` has already passed."""
        compiled = [(self.high if type(term) is s.Max else self.low).get(term) for term in table]
        for vertex in filter(None, compiled):
            self._add_edges(vertex, table[vertex.term])

    def forget_solution(self) -> None:
        for vertex in self.order:
            vertex.rank = -1
        self.order = []

    def solve(self, scope: Scope, roots: list[Vertex], seeds: Mapping[s.Term, int], goal: Vertex, needed: int) -> None:
        """Computes the values of what the roots reach. A seed is the value that a term is known to have."""
        zero = self.zero
        self.forget_solution()
        above_zero = [other for clause in zero.clauses for other, _ in clause[0]]
        order = self.order = bounds.rank([*roots, *above_zero], zero)
        high = 4 * (len(order) + 1) * (self.heaviest + 1) + 2 * abs(needed)
        for vertex in order:
            vertex.value, vertex.choice = high, None
        for term, value in seeds.items():
            for seeded in (self.low.get(term), self.high.get(term)):
                if seeded is not None:
                    seeded.value = value
        if endless := bounds.descend(order, goal, needed, scope.search.deadline):
            raise contradiction(endless)


def compile_scope(scope: Scope, roots: Iterable[Root]) -> tuple[Graph, list[Vertex]]:
    """The graph of a scope, grown to cover the roots, and their vertices."""
    wanted = list(roots)
    while True:
        if scope.graph is None or scope.graph.version != scope.search.version:
            scope.graph = Graph(scope)
        graph = scope.graph
        vertices = [graph.vertex(term, low) for term, low in wanted]
        graph.expand(scope)
        # Instances made on the way may belong to vertices that were already passed.
        if graph.version == scope.search.version:
            return graph, vertices
