"""The counterexample that is left when a limit-free Horn sequent cannot be proved."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import pairwise

from smbsmt.search.saturation.graph import Graph
from smbsmt.terms.syntax import Var


def natural_model(graph: Graph, goal_offset: int, variables: Iterable[Var]) -> dict[Var, int]:
    """The values of a solved graph as small naturals.

    They satisfy every clause. No clause can tell a gap wider than its weight from a still wider one, so
    such gaps are closed up, which brings down the sizes that nothing bounds.
    """
    widest = max(graph.heaviest, goal_offset) + 1
    levels = sorted({0, *[vertex.value for vertex in graph.order]})
    heights = {levels[0]: 0}
    for lower, upper in pairwise(levels):
        heights[upper] = heights[lower] + min(upper - lower, widest)
    floor = heights[graph.zero.value]
    values = {vertex.term: heights[vertex.value] - floor for vertex in graph.order}
    return {variable: values.get(variable, 0) for variable in variables}
