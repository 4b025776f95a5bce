"""Raises the unknowns from `Z`, by steps that every solution must take.

A part `a + n` below `?y + j` is forced into `?y` when n ≥ j. When n < j, or the maximum above has known parts
too, hypotheses may offer another way, so the step is taken only where they cannot. What is left is a longest-path
problem for each atom, and a cycle among the steps that gave the current offsets climbs for ever.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from heapq import heapify, heappop, heappush

from smbsmt.base.deadline import Deadline
from smbsmt.base.walks import post_order
from smbsmt.solving.forms import Form, Values, covers_part
from smbsmt.solving.problem import Problem, Requirement
from smbsmt.terms import syntax as s


class Propagation:
    """With `guess`, a part goes to the first unknown above it whenever no known part covers it. That forces nothing."""

    def __init__(self, problem: Problem, clauses: Sequence[Requirement], guess: bool = False) -> None:
        self.problem = problem
        self.guess = guess
        self.values: Values = {one: {s.ZERO: 0} for clause in clauses for one in (clause.head, *clause.targets) if one}
        self._causes: dict[s.Term, dict[s.Term, Requirement]] = {unknown: {} for unknown in self.values}
        self._news: Values = {unknown: {s.ZERO: 0} for unknown in self.values}  # parts not yet passed on
        self._leaving: dict[s.Term, list[Requirement]] = {unknown: [] for unknown in self.values}
        for clause in clauses:
            if len(clause.targets) == 1 or (guess and clause.targets):
                if clause.head is None:
                    self._pass_on(clause, clause.lower, 0)
                else:
                    self._leaving[clause.head].append(clause)

    def run(self, deadline: Deadline) -> list[Requirement]:
        """Returns a cycle that climbs for ever, or nothing once the values stand still."""
        order = self._order()
        ranks = {unknown: rank for rank, unknown in enumerate(order)}
        sweep, direction, visits = list(range(len(order))), 1, 0
        while sweep:
            later = []
            while sweep:
                deadline.check()
                position = heappop(sweep)
                unknown = order[abs(position)]
                news, self._news[unknown] = self._news[unknown], {}
                visits += 1
                for clause in self._leaving[unknown]:
                    target = clause.targets[0]
                    was_waiting = bool(self._news[target])
                    self._pass_on(clause, news, clause.lower[unknown])
                    if self._news[target] and not was_waiting:
                        if (place := ranks[target] * direction) > position:
                            heappush(sweep, place)
                        else:
                            later.append(-place)
            # Sweeps go up and down in turn, so that a chain of either direction takes only one.
            sweep, direction = later, -direction
            heapify(sweep)
            if sweep and visits >= len(order):
                visits = 0
                if cycle := self._cycle([order[abs(position)] for position in sweep]):
                    return cycle
        return []

    def _pass_on(self, clause: Requirement, parts: Form, lift: int) -> None:
        target = clause.targets[0]
        value, causes, news = self.values[target], self._causes[target], self._news[target]
        shift, is_lower_bound = lift - clause.upper[target], clause.is_lower_bound
        for atom, offset in parts.items():
            needed = offset + shift
            if needed < 0 or not is_lower_bound:
                if covers_part(clause.upper, atom, offset + lift) or not self._is_forced(clause, atom):
                    continue
                needed = max(needed, 0)
            if value.get(atom, -1) < needed:
                value[atom] = news[atom] = needed
                causes[atom] = clause

    def _is_forced(self, clause: Requirement, atom: s.Term) -> bool:
        problem = self.problem
        if self.guess or atom in problem.independent:
            return True
        if atom is s.ZERO:
            return problem.is_flat and problem.setting.holds_at_zero
        # If the atom can be above ?y at all, it can then be far above it.
        return clause.is_lower_bound and problem.is_flat and problem.setting.allows_any_gap

    def _order(self) -> list[s.Term]:
        """Each unknown after those below it, as far as cycles allow."""

        def above(unknown: s.Term) -> list[s.Term]:
            return [clause.targets[0] for clause in reversed(self._leaving[unknown])]

        return list(post_order(reversed(self.values), above, set()))[::-1]

    def causes(self, unknown: s.Term | None, atom: s.Term) -> Iterator[Requirement]:
        """The clauses that brought an atom to its offset in an unknown, last first. Even in a cycle it ends."""
        for _ in range(len(self.values) + 1):
            if unknown is None or (clause := self._causes[unknown].get(atom)) is None:
                return
            yield clause
            unknown = clause.head

    def _cycle(self, waiting: list[s.Term]) -> list[Requirement]:
        """Looks behind the parts that still rise. A cycle gains, unless an offset on it was rounded up to 0."""
        seen: set[tuple[s.Term, s.Term]] = set()
        for unknown in waiting:
            for atom in self._news[unknown]:
                path: list[Requirement] = []
                for clause in self.causes(unknown, atom):
                    target = clause.targets[0]
                    if (target, atom) in seen:
                        heads = [step.targets[0] for step in path]
                        cycle = path[heads.index(target) :][::-1] if target in heads else []
                        if _gain(cycle) > 0:
                            return cycle
                        break
                    seen.add((target, atom))
                    path.append(clause)
        return []


def _gain(cycle: list[Requirement]) -> int:
    return sum(max(clause.lower.values()) - clause.upper[clause.targets[0]] for clause in cycle)
