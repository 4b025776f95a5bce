"""What is known at one point of a proof: variables, facts, and the patterns that can give more."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any, NamedTuple

from smbsmt.base.deadline import Deadline
from smbsmt.search.saturation.advice import Advice, read
from smbsmt.search.saturation.derivation import Proof
from smbsmt.terms import syntax as s
from smbsmt.terms.node import Node, fresh_name, subterms

ATOMS = (s.Apply, s.Plus, s.If0)  # the sizes that are opaque to the solver, but for variables and limits
_LONGEST_CHAIN = 200  # instances of `f n < f (suc n)` in a row


class Effort(NamedTuple):
    """How far one attempt may go. Every bound is a count, so that runs repeat exactly."""

    nesting: int  # how many limits from hypotheses, and premises of hypotheses, may be open at once
    term_depth: int  # of the terms that are tried for a quantifier
    growth: int  # how much deeper than the statement's own terms an instance may be
    choices: int  # instances of one pattern for one term
    work: int  # vertices compiled
    trials: int  # instances of rules whose premises are tried
    blanket: bool = False  # whether to instantiate what nothing asks for, to find contradictions


class OutOfWork(Exception):
    pass


def _largest_offset(*atoms: Node) -> int:
    return max([node.label for node in subterms(*atoms) if type(node) is s.Suc], default=0)


class Search:
    """What the scopes of one attempt share."""

    def __init__(self, effort: Effort, deadline: Deadline) -> None:
        self.effort = effort
        self.deadline = deadline
        self.work = 0
        self.version = 0  # goes up whenever any scope learns a fact
        self.pattern_version = 0  # and this, whenever one learns a pattern or a variable
        self.statement_parts: list[Node] = []
        self.advice: Advice = ()
        self.reserved: frozenset[str] = frozenset()  # names that are taken, beside those of the scopes
        self.trials = {False: effort.trials, True: effort.trials}  # those that are left: outside limits, and under them
        self.reach = 0  # how much larger than the statement's own the offsets of an instance may be
        self.fell_short = False  # whether that kept one out
        self.held_back = False  # whether a bound of the effort cut anything off
        self.terms: dict[s.Term, s.Term] = {}

    @cached_property
    def deepest(self) -> int:
        """How deep an atom or an index may be and still be instantiated for."""
        own = [node.depth for node in subterms(*self.statement_parts) if isinstance(node, (s.Var, *ATOMS))]
        return max(own, default=0) + self.effort.growth

    @cached_property
    def total_offset(self) -> int:
        """A number that no one offset of the statement, nor any sum of them, reaches."""
        parts = list(subterms(*self.statement_parts))
        return 1 + sum([node.label if type(node) is s.Suc else type(node) is s.Lt for node in parts])

    @cached_property
    def inner_offset(self) -> int:
        """The largest offset inside an atom."""
        return _largest_offset(*[node for node in subterms(*self.statement_parts) if isinstance(node, ATOMS)])

    def fits(self, atom: s.Term, further: int) -> bool:
        """Whether to instantiate for an atom. `f n < f (suc n)` has instances without end, so offsets count too."""
        allowed = further and self.inner_offset + min(further, _LONGEST_CHAIN)
        is_near = not isinstance(atom, ATOMS) or _largest_offset(atom) <= allowed
        self.held_back |= not is_near or atom.depth > self.deepest
        return is_near and atom.depth <= self.deepest

    def reach_further(self) -> bool:
        """Raises `reach`, if that could help. It starts low, because the solver takes the longest chain it has."""
        if not self.fell_short or self.reach >= self.total_offset:
            return False
        self.reach = min(3 * self.reach or 1, self.total_offset) if self.reach < _LONGEST_CHAIN else self.total_offset
        self.fell_short = False
        self.version += 1
        self.pattern_version += 1
        return True

    def spend(self, amount: int) -> None:
        self.work += amount
        self.deadline.check()
        if self.work > self.effort.work:
            raise OutOfWork

    def shared(self, term: s.Term) -> s.Term:
        """One object for equal terms, since comparing two large limits costs their size."""
        return self.terms.setdefault(term, term)


# `term + gap ≤ upper`, by the proof. An upper bound from a hypothesis is low: it has to be bounded in turn.
Edge = tuple[int, s.Term, bool, Proof]
# `limit ≤ maximum` by the proof, with the maximum's parts as terms, whether each is low, and offsets.
Learned = tuple[list[tuple[s.Term, bool, int]], Proof, s.Term | None]


class Scope:
    def __init__(self, search: Search, parent: Scope | None = None, variables: Iterable[s.Var] = ()) -> None:
        self.search = search
        self.parent = parent
        self.outer: tuple[Scope, ...] = (*parent.outer, parent) if parent else ()
        self.variables: list[s.Var] = []
        self.inner_names: set[str] = set()  # a witness that is named here later must not take one of these
        self.declare(variables)
        self.under_limit = False
        self.edges: dict[s.Term, list[Edge]] = {}
        self.opened: set[Any] = set()  # maxima, instances and patterns that are already entered
        self.learned: dict[s.Term, list[Learned]] = {}
        self.leaves: dict[Any, list[Any]] = {}  # each `Leaf` and `Rule` of rules.py, which builds on this file
        self.equations: list[Any] = []
        self.rules: list[Any] = []  # those that fire forwards
        self.disjunctions: list[tuple[s.Formula, Proof]] = []
        self.obtained: list[tuple[s.Var, Proof, Proof | None]] = []
        self.absurd: Proof | None = None
        self.mentioned: list[Node] = []  # formulas whose subterms may be tried for a quantifier
        self.roots: dict[tuple[s.Term, bool], None] = {}  # sizes that scopes further in want values for
        self.matched: dict[s.Term, int] = {}
        # The atoms that triggers are matched against, by head, each with whether it is as plain as the statement's.
        self.present: dict[Any, dict[s.Term, bool]] = {}
        self.pooled = 0, 0  # how many of `mentioned` and of `matched` are in `present`
        self.premises: dict[tuple[s.Formula, int], Proof | None] = {}  # those that were tried, by the fuel
        self.solved: dict[s.Term, dict[s.Term, int]] = {}  # values against the bounds of those that failed
        self.cache: dict[Any, Any] = {}  # of candidate terms
        self.inner: dict[Any, Any] = {}  # scopes under limits and in cases
        self.graph: Any = None  # the `Graph` that was last compiled from it

    def chain(self) -> Iterator[Scope]:
        """Outermost first."""
        yield from self.outer
        yield self

    def declare(self, variables: Iterable[s.Var]) -> None:
        self.variables += variables
        for scope in self.outer:
            scope.inner_names.update([variable.name for variable in self.variables])

    def take_trials(self, count: int) -> bool:
        """False if there were none left. Limits have their own, or a hopeless one would starve the scope around it."""
        place = any(scope.under_limit for scope in self.chain())
        self.search.trials[place] -= count
        return self.search.trials[place] + count > 0

    def fresh(self, name: str, sort: s.Sort) -> s.Var:
        return s.Var(fresh_name(name, self.names()), sort)

    def names(self) -> set[str]:
        return {variable.name for scope in self.chain() for variable in scope.variables} | self.search.reserved

    def advised(self) -> list[tuple[s.Term, ...]]:
        """The instances of the search's advice, with the variables that are in scope here."""
        if not self.search.advice:
            return []
        local = [one for scope in self.chain() for one in scope.variables if one.name not in self.search.reserved]
        if ("advised", len(local)) not in self.cache:
            self.cache["advised", len(local)] = read(self.search.advice, local)
        instances: list[tuple[s.Term, ...]] = self.cache["advised", len(local)]
        return instances

    def home(self, *nodes: Node, within: Scope | None = None) -> Scope:
        """The outermost scope, no further out than `within`, that has all the variables of the nodes."""
        scope = self
        while scope.parent and scope is not within and scope.is_free_of(*nodes):
            scope = scope.parent
        return scope

    def is_free_of(self, *nodes: Node) -> bool:
        return all(node.free.isdisjoint(self.variables) for node in nodes)

    def add_edge(self, lower: s.Term, edge: Edge) -> None:
        self.search.version += 1
        edges = self.edges.get(lower)
        if edges is None:
            self.edges[lower] = [edge]
        else:
            edges.append(edge)

    def open_maximum(self, size: s.Term) -> list[s.Term]:
        """Records that each part of a size is below it. Returns the parts that are no maximum."""
        if type(size) is not s.Max:
            return [size]
        atoms: list[s.Term] = []
        pending: list[s.Term] = [size]
        for maximum in pending:
            entered = maximum in self.opened
            self.opened.add(maximum)
            for position, part in enumerate(maximum.children):
                base, offset = s.split(part)
                if not entered:
                    self.add_edge(base, (offset, maximum, False, ("part", (), (maximum, position))))
                (pending if type(base) is s.Max else atoms).append(base)
        return atoms
