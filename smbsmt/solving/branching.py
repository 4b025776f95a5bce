"""Tries every way to repair a candidate. A few choices take less time than Z3 takes to start.

Where a clause fails at a sample, any solution above the candidate has, in one of the unknowns on the larger side,
a part that is high enough there. Each such part is a branch, so every solution is above one of the leaves.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import cast

from smbsmt.base.deadline import Deadline
from smbsmt.checkers.evaluator.ordinals import digits_of
from smbsmt.solving.forms import Values, covers, instantiate
from smbsmt.solving.problem import Problem, Requirement
from smbsmt.solving.propagation import Propagation
from smbsmt.solving.samples import Sample

MOST_BRANCHES = 60
_MOST_CLAUSES = 50


def leaves(
    problem: Problem,
    clauses: Sequence[Requirement],
    failure: Callable[[Values], tuple[Requirement, Sample] | None],
    deadline: Deadline,
) -> list[Values] | None:
    """Solutions such that every solution is above one of them, or None if there are too many branches."""
    found: list[Values] = []
    branches: list[list[Requirement]] = [[]]
    seen: list[Values] = []
    for repairs in branches:
        if len(seen) >= MOST_BRANCHES or len(branches) > 10 * MOST_BRANCHES or len(clauses) > _MOST_CLAUSES:
            return None
        propagation = Propagation(problem, [*clauses, *repairs])
        values = propagation.values
        if propagation.run(deadline) or values in seen or any([_is_above(values, leaf) for leaf in found]):
            continue
        seen.append(values)
        if (failed := failure(values)) is None:
            found.append(values)
        else:
            branches += [[*repairs, repair] for repair in _repairs(values, *failed)]
    return found


def _is_above(values: Values, other: Values) -> bool:
    return all(covers(form, other[unknown]) for unknown, form in values.items())


def _repairs(values: Values, clause: Requirement, sample: Sample) -> Iterator[Requirement]:
    lower = instantiate(clause.lower, values)
    height = max([sample.sizes[atom] + offset for atom, offset in lower.items()])
    for target in clause.targets:
        for atom, size in sample.sizes.items():
            short = 0 if size >= height else cast(int, digits_of(height)[0] - digits_of(size)[0])
            offset = max(0, short - clause.upper[target])
            # No offset reaches a height that is ω or more away.
            if size + (offset + clause.upper[target]) >= height:
                yield Requirement(clause.constraint, None, {atom: offset}, {target: 0}, [target])
