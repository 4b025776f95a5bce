"""Cuts a conflict down until no constraint can be left out."""

from __future__ import annotations

from smbsmt.base.deadline import Deadline
from smbsmt.solving.problem import Problem
from smbsmt.solving.search import STOPS, Conflict, OffsetSearch, Usage
from smbsmt.terms import syntax as s


def minimise(problem: Problem, conflict: Conflict, deadline: Deadline, usage: Usage) -> Conflict:
    """Leaves out each constraint in turn, and goes on from any smaller conflict that this finds."""
    needed: set[int] = set()
    shown = True
    while rest := [position for position in conflict.constraints if position not in needed]:
        left_out = rest[len(rest) // 2]
        others = [position for position in conflict.constraints if position != left_out]
        try:
            outcome = OffsetSearch(problem, others, deadline.share(0.5), usage).run()
        except STOPS:
            if not deadline.remaining():
                return conflict
            outcome, shown = {}, False
        if isinstance(outcome, Conflict):
            conflict = outcome
        else:
            needed |= _needed_with(problem, conflict.constraints, left_out)
            shown = shown and problem.unread.isdisjoint(others)
    return conflict._replace(minimal=shown)


def _needed_with(problem: Problem, positions: list[int], first: int) -> set[int]:
    """Given a solution of all but `first`, the constraints that are needed for the same reason.

    If changing one unknown mends a constraint, and only one other mentions it, that solves all but the other. So
    a long chain costs a few searches, and not one for each link.
    """
    users: dict[s.Term, list[int]] = {}
    for position in positions:
        for unknown in problem.unknowns_in(position):
            users.setdefault(unknown, []).append(position)
    found, pending = {first}, [first]
    for position in pending:
        for side in _menders(problem.constraints[position]):
            if len(users.get(side, ())) == 2:
                pending += [other for other in users[side] if other not in found]
                found.update(users[side])
    return found


def _menders(constraint: s.Formula) -> list[s.Term]:
    """The sides that can be set to the other side, or above it, to make the constraint hold."""
    if not isinstance(constraint, s.Comparison):
        return []
    left, right = constraint.children
    pairs = [(left, right), (right, left)] if type(constraint) is s.Equiv else [(s.split(right)[0], left)]
    return [side for side, other in pairs if side not in other.free]
