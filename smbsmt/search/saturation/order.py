"""Proves one comparison. Limits on the smaller side are opened here, and what is learned of them is kept.

To bound a limit by `T + t`, its member at a fresh index is bounded by the sizes outside that are known to be
at most `T + t`. Those that the proof used make a maximum `U` that does not mention the index, so limiting
gives `Lim ≤ U`: one more clause. A strict bound never passes through a limit, which need not be attained.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from typing import TypeVar

from smbsmt.checkers.kernel import as_fact
from smbsmt.search.saturation.bounds import Vertex, shortest_paths, strategy_from
from smbsmt.search.saturation.derivation import Proof, trans
from smbsmt.search.saturation.extraction import extract, settle
from smbsmt.search.saturation.graph import Graph, Root, compile_scope
from smbsmt.search.saturation.instances import blanket
from smbsmt.search.saturation.rules import offer_limit
from smbsmt.search.saturation.scope import Scope, Search
from smbsmt.terms import syntax as s

Found = TypeVar("Found")
Offsets = dict[s.Term, int]


class Target:
    """A size as an upper bound: how far below it each of its parts is, and why."""

    def __init__(self, size: s.Term) -> None:
        self.seeds: Offsets = {size: 0}
        self._routes: dict[s.Term, tuple[s.Term, int]] = {}
        self._proofs: dict[s.Term, Proof] = {size: ("refl", (), (size,))}
        pending = [size] if type(size) is s.Max else []
        for maximum in pending:
            for position, part in enumerate(maximum.children):
                base, offset = s.split(part)
                value = self.seeds[maximum] - offset
                if value < self.seeds.get(base, 1):
                    self.seeds[base], self._routes[base] = value, (maximum, position)
                    if type(base) is s.Max:
                        pending.append(base)

    def proof(self, term: s.Term) -> Proof:
        unproved = []
        while term not in self._proofs:
            unproved.append(term)
            term = self._routes[term][0]
        proof = self._proofs[term]
        for term in reversed(unproved):
            proof = self._proofs[term] = trans(("part", (), self._routes[term]), proof)
        return proof


class Member:
    """The scope under a limit, with the limit's member at its fresh index."""

    def __init__(self, outer: Scope, limit: s.Limit) -> None:
        self.index = outer.fresh(limit.variable.name, limit.variable.sort)
        self.scope = Scope(outer.search, outer, [self.index])
        self.scope.under_limit = True
        self.size = limit.at(self.index)
        self.scope.mentioned.append(self.size)
        self.base, self.offset = s.split(self.size)
        self.limits = _own_limits(self.base, 0)
        self.explored = False
        self.shared: dict[Root, None] = {}  # what it reaches that makes sense outside too
        self.tried: set[object] = set()


def _own_limits(size: s.Term, needed: int) -> Offsets:
    """The limits that are parts of a size, each with the value at which the size reaches `needed`."""
    found: Offsets = {}
    pending = [(size, needed)]
    for term, room in pending:
        if type(term) is s.Suc:
            pending.append((term.children[0], room - term.label))
        elif type(term) is s.Max or type(term) is s.If0:
            pending += [(part, room) for part in term.children[type(term) is s.If0 :]]
        elif type(term) is s.Limit:
            found[term] = min(room, found.get(term, room))
    return found


class Comparer(ABC):
    def __init__(self, search: Search) -> None:
        self.search = search
        self.unreached: tuple[Graph, int] | None = None  # the last graph that fell short, and the goal's offsets

    @abstractmethod
    def conclude_by(
        self, scope: Scope, goal: s.Formula, fuel: int, attempt: Callable[[Scope], Proof | None]
    ) -> Proof | None: ...

    @abstractmethod
    def in_every_case(
        self,
        scope: Scope,
        fuel: int,
        attempt: Callable[[Scope], Found | None],
        absurd: Callable[[Scope, Proof], Found],
        merge: Callable[[Scope, Proof, list[Found]], Found],
    ) -> Found | None: ...

    def compare(self, scope: Scope, goal: s.Formula, fuel: int, *, offer: bool = True) -> Proof | None:
        fact = as_fact(goal)
        assert isinstance(fact, tuple)
        lower, gap, upper = fact
        if lower is s.ZERO and gap <= 0:
            return "zero", (), (upper,)
        target = Target(upper)
        if target.seeds.get(lower, 1 - gap) <= -gap:
            return target.proof(lower)
        for part in target.seeds if offer else ():
            if type(part) is s.Limit:
                offer_limit(scope, part)
        root = self.reach(scope, lower, -gap, target.seeds, fuel, whole=offer)
        return None if root is None else extract(root, upper, lambda vertex: target.proof(vertex.term))

    def reach(
        self, scope: Scope, size: s.Term, needed: int, seeds: Mapping[s.Term, int], fuel: int, *, whole: bool
    ) -> Vertex | None:
        """The vertex of `size`, once its value is at most `needed`. `whole` brings in every hypothesis."""
        while True:
            graph, roots = self.compile(scope, size, seeds if whole else {}, whole)
            root = roots[0]
            graph.solve(scope, roots, seeds, root, needed)
            if root.value <= needed:
                return root
            self.fell_short(graph, needed, seeds)
            if not graph.limits or not self.open_limits(scope, graph, _own_limits(size, needed), seeds, fuel):
                return None

    def fell_short(self, graph: Graph, needed: int, seeds: Mapping[s.Term, int]) -> None:
        self.unreached = graph, max(abs(needed), -min(seeds.values(), default=0))

    def compile(
        self, scope: Scope, size: s.Term, seeds: Mapping[s.Term, int], whole: bool
    ) -> tuple[Graph, list[Vertex]]:
        roots = [(size, True), *scope.roots, *[(seed, False) for seed in seeds]]
        effort = self.search.effort
        if whole or effort.blanket:
            roots += [(term, False) for outer in scope.chain() for term in outer.edges]
        graph, vertices = compile_scope(scope, roots)
        if any([outer.leaves for outer in scope.chain()]):
            if effort.blanket or (graph.wants_zero and effort.nesting):
                return compile_scope(scope, [*roots, *[(atom, True) for atom in blanket(scope)]])
            self.search.held_back = True
        return graph, vertices

    def open_limits(self, scope: Scope, graph: Graph, own: Offsets, seeds: Mapping[s.Term, int], fuel: int) -> bool:
        """Tries to lower the limits of a solved graph. Says whether it is worth solving again."""
        self.search.spend(1)
        before = self.search.version, len(scope.roots)
        vertices = [vertex for vertex in graph.limits if vertex.rank >= 0]
        wanting = [vertex for vertex in vertices if vertex.value > own.get(vertex.term, vertex.value)]
        others = list(self.assumed_limits(scope, vertices, own, fuel))
        for vertex in (*wanting, *others):
            self.explore(scope, vertex.term)
        if before != (self.search.version, len(scope.roots)):
            return True
        values = dict(seeds)
        for vertex in graph.order:
            values[vertex.term] = min(vertex.value, values.get(vertex.term, vertex.value))
        attempts = [(vertex.term, vertex.value - 1, fuel - 1) for vertex in others]
        # These may lower the seeds that the size's own limits will need, so they come first.
        if not any([self.bound_limit(scope, graph, values, *attempt) for attempt in attempts]):
            all(self.bound_limit(scope, graph, values, vertex.term, own[vertex.term], fuel) for vertex in wanting)
        return before != (self.search.version, len(scope.roots))

    def assumed_limits(self, scope: Scope, vertices: list[Vertex], own: Offsets, fuel: int) -> Iterator[Vertex]:
        """The limits that hypotheses put in the way. Only high effort retries one from further out."""
        for vertex in vertices:
            if vertex.term not in own or _is_assumed(vertex):
                further_out = scope.under_limit and scope.is_free_of(vertex.term)
                if fuel and (self.search.effort.blanket or not further_out):
                    yield vertex
                else:
                    self.search.held_back = True

    def member(self, scope: Scope, limit: s.Term) -> Member:
        if limit not in scope.inner:
            assert isinstance(limit, s.Limit)
            self.search.spend(10)
            scope.inner[limit] = Member(scope, limit)
        member: Member = scope.inner[limit]
        return member

    def explore(self, scope: Scope, limit: s.Term) -> None:
        """Finds the sizes outside a limit that its members lead to, so that they get values first."""
        member = self.member(scope, limit)
        if not member.explored:
            member.explored = True
            for inner in member.limits:
                self.explore(member.scope, inner)
            self.share(scope, member, self.compile(member.scope, member.base, {}, False)[0])

    def share(self, scope: Scope, member: Member, graph: Graph) -> None:
        known = {variable for outer in scope.chain() for variable in outer.variables}
        for low, table in ((True, graph.low), (False, graph.high)):
            for term in table:
                if term.free <= known and not (low and type(term) is s.Max) and term is not s.ZERO:
                    # A limit that the member only has as a part is no concern of the scope outside.
                    root = term, low and term not in member.limits
                    member.shared[root] = scope.roots[root] = None

    def bound_limit(self, scope: Scope, graph: Graph, values: Offsets, limit: s.Term, bound: int, fuel: int) -> bool:
        """Learns a clause that gives the limit a value of at most `bound`, if one can be proved."""
        member = self.member(scope, limit)
        seeds = {term: value - bound for term, value in values.items() if value <= bound}
        shown = [seeds.get(term) for term, _ in member.shared]
        situation = fuel, self.search.pattern_version, seeds.get(s.ZERO), *shown
        if situation in member.tried:
            return False
        member.tried.add(situation)
        offsets = self.in_every_case(
            member.scope,
            fuel,
            lambda inner: self.seeds_used(scope, inner, member, seeds, fuel),
            lambda inner, proof: Offsets(),
            lambda inner, proof, branches: _largest(branches),
        )
        if offsets is None:
            return False
        terms = sorted(offsets, key=lambda term: type(term) is not s.Max)
        # A maximum in last place would be flattened, and lose its place among the parts.
        if not terms or (len(terms) > 1 and type(terms[-1]) is s.Max):
            terms.append(s.ZERO)
        parts = [(term, _is_lower(graph, term), offsets.get(term, 0)) for term in terms]
        goal = s.Le(member.size, s.join([s.suc(term, offset) for term, _, offset in parts]))
        proof = self.conclude_by(member.scope, goal, fuel, lambda inner: self.compare(inner, goal, fuel, offer=False))
        if proof is None:
            return False
        limiting: Proof = ("limiting", (proof,), (limit, member.index))
        learned = parts, limiting, goal.right if len(parts) > 1 else None
        scope.learned.setdefault(limit, []).append(learned)
        self.search.version += 1
        return True

    def seeds_used(self, outer: Scope, inner: Scope, member: Member, seeds: Offsets, fuel: int) -> Offsets | None:
        """The seeds that bound the member, each with the least offset at which it does."""
        root = self.reach(inner, member.base, -member.offset, seeds, fuel, whole=False)
        if inner.graph is not None:
            self.share(outer, member, inner.graph)
        if root is None:
            return None
        settle(root)
        slacks = shortest_paths([root], strategy_from(root))
        # A term can be reached through both of its vertices.
        return _largest(
            [
                {vertex.term: member.offset + root.value - vertex.value - slack}
                for vertex, slack in slacks.items()
                if vertex.choice is None
            ]
        )


def _is_assumed(vertex: Vertex) -> bool:
    """Whether a hypothesis leads to the vertex, or to a maximum that it is a part of."""
    for user in vertex.users:
        for body, proof, _ in user.clauses:
            leads_here = any(other is vertex for other, _ in body)
            if leads_here and (proof is not None or _is_assumed(user)):
                return True
    return False


def _is_lower(graph: Graph, term: s.Term) -> bool:
    """Which of a term's two vertices has the lower value."""
    low, high = graph.low.get(term), graph.high.get(term)
    return low is not None and low.rank >= 0 and (high is None or high.rank < 0 or low.value < high.value)


def _largest(branches: list[Offsets]) -> Offsets:
    merged: Offsets = {}
    for branch in branches:
        for term, offset in branch.items():
            merged[term] = max(offset, merged.get(term, 0))
    return merged
