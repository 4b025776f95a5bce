"""Searches for a model with stages in which a statement fails."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import count, product
from random import Random
from typing import Any

from smbsmt.base.deadline import Deadline
from smbsmt.checkers.stages.account import StageModel, check_heights, check_trees
from smbsmt.checkers.stages.frames import FORK, STEP, TWO_STEPS, Frame
from smbsmt.checkers.stages.heights import Heights
from smbsmt.checkers.stages.predecessors import FAR, GrowingSet, Trees
from smbsmt.errors import TooLargeError, UndecidedError
from smbsmt.search.countermodel import find_model
from smbsmt.search.countermodel.guess import guess_model
from smbsmt.terms import syntax as s
from smbsmt.terms.node import subterms
from smbsmt.terms.statement import Statement

_MOST_ARGUMENTS = 4
_LARGEST = 600  # nodes; nobody would follow the account of a larger model
_DEEPEST = 40
_MOST_BOUND_SIZES = 3  # in one hypothesis; with more, checking a model takes seconds
_STEPS_PER_TRY = 40  # on average; it stops a statement whose models are dear to evaluate


def find_stage_model(statement: Statement, deadline: Deadline, effort: int) -> StageModel | None:
    """A checked model, among those of one effort. Finding none shows nothing."""
    parts = (*statement.variables, *statement.hypotheses, statement.goal)
    if sum(part.size for part in parts) > _LARGEST or max(part.depth for part in parts) > _DEEPEST:
        return None
    for search, frame, amount in _EFFORTS[effort]:
        with suppress(UndecidedError, TooLargeError):
            if model := search(statement, frame, amount, deadline):
                return model
    return None


def _in_heights(statement: Statement, frame: Frame, level: int | None, deadline: Deadline) -> StageModel | None:
    """`level` is that of the search for counterexamples, or None for its first guesses."""
    heights = Heights(statement, frame)
    for node in subterms(*heights.flattened.hypotheses):
        if isinstance(node, s.Forall) and sum(one.sort is s.SIZE for one in node.variables) > _MOST_BOUND_SIZES:
            return None
    search = guess_model if level is None else partial(find_model, effort=level)
    model = search(heights.flattened, deadline)
    return None if model is None else check_heights(heights, model, deadline.check)


def _in_trees(statement: Statement, frame: Frame, tries: int, deadline: Deadline) -> StageModel | None:
    trees = guess_trees(statement, frame, tries, deadline)
    return None if trees is None else check_trees(statement, trees)


_EFFORTS: tuple[list[tuple[Callable[..., StageModel | None], Frame, int | None]], ...] = (
    [(_in_heights, STEP, None), (_in_heights, FORK, None), (_in_trees, STEP, 60)],
    [(_in_heights, STEP, 0), (_in_trees, FORK, 100), (_in_heights, STEP, 1)],
    [(_in_heights, FORK, 0), (_in_trees, STEP, 600), (_in_trees, FORK, 400), (_in_heights, TWO_STEPS, 0)],
    [(_in_trees, TWO_STEPS, 400), (_in_heights, FORK, 1), (_in_heights, STEP, 2)],
)


def guess_trees(statement: Statement, frame: Frame, tries: int, deadline: Deadline) -> Trees | None:
    """Tries seeded models, simple ones first."""
    if any(len(variable.sort.children) > _MOST_ARGUMENTS + 1 for variable in statement.variables):
        return None
    rng, steps = Random(0), count()

    def interrupt() -> None:
        deadline.check()
        next(steps)

    for attempt in range(tries):
        if next(steps) > tries * _STEPS_PER_TRY:
            break
        most = 1 + 3 * attempt // tries
        values = {variable: _drawn(variable.sort, frame, most, rng) for variable in statement.variables}
        model = Trees(frame, statement.theory, values, interrupt)
        if model.falsifies(statement):
            return Trees(frame, statement.theory, values)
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
