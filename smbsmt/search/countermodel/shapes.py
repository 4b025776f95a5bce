"""Which models each level of effort tries, and what in a statement decides their layout."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from smbsmt.base.deadline import Deadline
from smbsmt.terms import syntax as s
from smbsmt.terms.node import subterms
from smbsmt.terms.statement import Statement, assumes_default


class Shape(NamedTuple):
    """A class of models. Every shape has sizes of any finite value, and ℕ where the statement names it."""

    indices: int  # in the largest finite set
    exceptions: int  # arguments at which a function may leave its rule
    infinite: bool = False  # whether a code may be ℕ, and a size ω·a + b
    rich: bool = False  # whether rules may use steeper slopes, n − 1 and min(i, j)


class Level(NamedTuple):
    shapes: tuple[Shape, ...]
    work: int  # Z3's resource bound for each shape, or 0 for none
    length: int  # the most steps that writing one query may take


LEVELS = (
    # Sets of one index keep the query small however deeply limits are nested.
    Level((Shape(2, 1), Shape(1, 0)), 60_000, 8_000),
    Level((Shape(1, 0, infinite=True), Shape(2, 1, infinite=True)), 400_000, 30_000),
    Level((Shape(3, 2), Shape(1, 1, infinite=True, rich=True)), 800_000, 60_000),
    Level((Shape(4, 3), Shape(3, 2, infinite=True, rich=True)), 2_000_000, 200_000),
    Level((Shape(6, 5), Shape(4, 4, infinite=True, rich=True), Shape(12, 11)), 0, 5_000_000),
)
# Tried once an infinite counterexample is known, since a finite one is easier to follow.
FINITE_INSTEAD = Level((Shape(4, 3),), 30_000, 6_000)
QUERY_SHAPE = LEVELS[1].shapes[-1]


class Survey:
    """What the encoding needs to know of a statement before it starts."""

    def __init__(self, statement: Statement, deadline: Deadline) -> None:
        self.inhabited = assumes_default(statement)
        self.flat = True  # only sizes, max and successor, so naturals are enough
        self.universe = False  # it matters which codes there are, and not only what sets they stand for
        self.natural_limit = False
        self.offsets = 0  # their sum
        self.largest_numeral = 0  # among those that are naturals
        self.index_depth = 0  # of index functions within each other
        self.in_sorts: set[s.Var] = set()
        applications: set[s.Apply] = set()
        limit_variables: set[s.Var] = set()
        for node in subterms(*statement.variables, *statement.hypotheses, statement.goal):
            deadline.check()
            if type(node) is s.Suc:
                self.offsets += node.label
                if node.sort is not s.SIZE:
                    self.largest_numeral = max(self.largest_numeral, node.label)
            elif type(node) is s.Apply:
                applications.add(node)
            elif type(node) is s.El:
                self.flat = False
                self.in_sorts |= node.free
            elif node is s.CODE:
                self.flat = False
            elif node.binds:
                self.flat = False
                self.universe |= any(variable.sort is s.CODE for variable in node.children[:-1])
                if type(node) is s.Limit:
                    limit_variables.add(node.variable)
                    self.natural_limit |= node.code is s.NAT_CODE
        self.uses = Counter(application.function for application in applications)
        self.under_limits = {
            application.function
            for application in applications
            if any(not limit_variables.isdisjoint(argument.free) for argument in application.arguments)
        }
        for application in applications:
            if type(application.sort) is s.El:
                deadline.check()
                nested = [node for node in subterms(application) if type(node) is s.Apply]
                self.index_depth = max(self.index_depth, len(nested))
