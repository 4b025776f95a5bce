"""Searches for a model with stages in which a statement fails."""

from __future__ import annotations

from itertools import product
from random import Random
from typing import Any

from smbsmt.base.deadline import Deadline
from smbsmt.checkers.stages.frames import Frame
from smbsmt.checkers.stages.predecessors import FAR, GrowingSet, Trees
from smbsmt.terms import syntax as s
from smbsmt.terms.statement import Statement

_MOST_ARGUMENTS = 4


def guess_trees(statement: Statement, frame: Frame, tries: int, deadline: Deadline) -> Trees | None:
    """Tries seeded models, simple ones first."""
    if any(len(variable.sort.children) > _MOST_ARGUMENTS + 1 for variable in statement.variables):
        return None
    rng = Random(0)
    for attempt in range(tries):
        deadline.check()
        most = 1 + 3 * attempt // tries
        values = {variable: _drawn(variable.sort, frame, most, rng) for variable in statement.variables}
        model = Trees(frame, statement.theory, values, deadline.check)
        if model.falsifies(statement):
            return model
    return None


def _drawn(sort: s.Sort, frame: Frame, most: int, rng: Random) -> Any:
    if isinstance(sort, s.Pi):
        keys = product(range(FAR + 1), repeat=sum(type(parameter.sort) is s.El for parameter in sort.parameters))
        return {key: _drawn(sort.result, frame, most, rng) for key in keys}
    if sort is s.CODE:
        return GrowingSet(tuple(sorted(rng.choices(frame.stages, k=rng.choice([0, *[*range(1, most + 1)] * 3])))))
    if sort is not s.SIZE:
        return rng.choice([0, *range(most)])
    heights = [rng.randint(0, most + 1)] * len(frame.stages)
    for stage in frame.stages[1:]:
        gain = rng.choice([0, rng.randint(0, most)])
        for later in frame.later[stage]:
            heights[later] += gain
    return tuple(heights)
