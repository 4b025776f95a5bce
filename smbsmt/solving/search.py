"""Finds a solution of some of the constraints, or shows that they conflict.

Propagation gives a floor below every solution. If the floor is a solution it is the least, and if it breaks an
upper bound there is none. Otherwise there is a choice. A few branches are all tried. Among more, Z3 proposes
offsets, and the prover accepts them or gives a sample that rules them out. The same loop then looks for a solution
that is smaller, and for one that is not larger.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property, partial
from time import perf_counter
from typing import TYPE_CHECKING, NamedTuple

from smbsmt.answers.result import Result
from smbsmt.base.deadline import Deadline, OutOfTime
from smbsmt.base.text import listing
from smbsmt.checkers.evaluator import Counterexample
from smbsmt.errors import UndecidedError
from smbsmt.solving.branching import leaves
from smbsmt.solving.forms import Form, Values, covers, instantiate, spread, trimmed
from smbsmt.solving.problem import Problem, Requirement
from smbsmt.solving.propagation import Propagation
from smbsmt.solving.samples import Sample, widened
from smbsmt.solving.setting import GiveUp
from smbsmt.terms import syntax as s
from smbsmt.terms.printer import abridged

if TYPE_CHECKING:
    from smbsmt.solving.choices import Choices

_SPARE_ROUNDS = 40  # candidates that may fail, beyond one for each atom of each clause
_SAMPLES_PER_ROUND = 8
_SAMPLES_SHOWN = 3
STOPS = (GiveUp, OutOfTime, UndecidedError)


class Conflict(NamedTuple):
    """Constraints with no solution, by position. `minimal` says that any fewer of them are known to have one."""

    constraints: list[int]
    reason: Callable[[], str]
    minimal: bool = False


class Usage:
    """What the searches for one problem report beside their answer."""

    def __init__(self) -> None:
        self.engine = "saturation"
        self.loading_seconds = 0.0


def why_open(result: Result) -> str:
    """Of a claim that is neither certified nor refuted."""
    goal = result.statement.goal
    if result.verdict == "unknown":
        subject = "whether the hypotheses can hold" if goal is s.FALSE else f"whether {abridged(goal)}"
        return f"it is not known {subject}: {result.reason}"
    return f"{abridged(goal)} has no certificate: {result.why_uncertified}"


class OffsetSearch:
    def __init__(self, problem: Problem, positions: Sequence[int], deadline: Deadline, usage: Usage) -> None:
        self.problem = problem
        self.setting = problem.setting
        self.positions = positions
        self.deadline = deadline
        self.usage = usage
        self.clauses = [clause for position in positions for clause in problem.clauses[position]]
        self.propagation = Propagation(problem, self.clauses)
        self.floor = self.propagation.values
        self.rounds = _SPARE_ROUNDS + len(self.clauses) * len(problem.atoms)
        self.leaves: list[Values] | None = None
        self.samples: list[Sample] = []

    @cached_property
    def choices(self) -> Choices:
        start = perf_counter()
        from smbsmt.solving.choices import Choices

        self.usage.engine = "z3"
        self.usage.loading_seconds += perf_counter() - start
        return Choices(self.problem, self.clauses, self.floor, self.deadline)

    def run(self) -> Values | Conflict:
        """A solution of the clauses, which is `floor` itself if that is one."""
        cycle = self.propagation.run(self.deadline)
        if cycle:
            return self._after_cycle(cycle)
        doubts: list[Result] = []
        for clause, counterexample in self._failures(self.floor, [c for c in self.clauses if not c.targets], doubts):
            return self._broken_bound(clause, Sample(counterexample, self.problem.atoms, self.deadline))
        for position in self.positions:
            constraint = self.problem.constraints[position]
            if position in self.problem.unread and constraint.free <= self.setting.scope:
                found = self.setting.decide(constraint, self.deadline.share(0.4)).counterexample
                if found is not None:
                    return Conflict([position], partial("it has no unknown, and is false: {}".format, found))
        if doubts:
            raise GiveUp(why_open(doubts[0]))
        if self._is_solution(self.floor, [clause for clause in self.clauses if clause.targets]):
            return self.floor
        with suppress(GiveUp):
            self.leaves = leaves(self.problem, self.clauses, self._first_failure, self.deadline)
        if self.leaves is not None:
            return self.leaves[0] if self.leaves else self._no_choice(self.positions)
        guess = Propagation(self.problem, self.clauses, guess=True)
        if not guess.run(self.deadline) and self._is_solution(guess.values, self.clauses):
            return guess.values
        return self._choose([]) or self._no_choice(self.choices.core(self.deadline))

    def _decide(self, lower: Form, upper: Form) -> Result:
        return self.setting.decide(s.Le(spread(trimmed(lower)), spread(trimmed(upper))), self.deadline.share(0.4))

    def _failures(
        self, values: Values, clauses: Sequence[Requirement], doubts: list[Result]
    ) -> Iterator[tuple[Requirement, Counterexample]]:
        """The clauses that the values break. Those that the prover leaves open go to `doubts`."""
        for clause in clauses:
            if values is self.floor and clause.is_lower_bound and clause.upper[clause.targets[0]] == 0:
                continue  # propagation passed every part on
            self.deadline.check()
            lower, upper = instantiate(clause.lower, values), instantiate(clause.upper, values)
            if not covers(upper, lower):
                result = self._decide(lower, upper)
                if result.counterexample is not None:
                    yield clause, result.counterexample
                elif not result.certified:
                    doubts.append(result)

    def _is_solution(self, values: Values, clauses: Sequence[Requirement]) -> bool:
        doubts: list[Result] = []
        return not any(self._failures(values, clauses, doubts)) and not doubts

    def _sample(self, counterexample: Counterexample) -> Sample:
        self.samples.append(Sample(widened(counterexample, self.deadline), self.problem.atoms, self.deadline))
        return self.samples[-1]

    def _first_failure(self, values: Values) -> tuple[Requirement, Sample] | None:
        """Of the clauses that fail, one with the fewest unknowns to repair it in."""
        doubts: list[Result] = []
        for clause, found in self._failures(values, sorted(self.clauses, key=lambda one: len(one.targets)), doubts):
            return clause, self._sample(found)
        if doubts:
            raise GiveUp(why_open(doubts[0]))
        return None

    def _choose(self, conditions: Sequence[str]) -> Values | None:
        """A solution that meets the conditions. None means that no term at all does."""
        choices = self.choices
        for _ in range(self.rounds):
            candidate = choices.lowest(conditions, self.deadline)
            if candidate is None:
                return None
            doubts: list[Result] = []
            samples: list[Sample] = []
            for _, counterexample in self._failures(candidate, self.clauses, doubts):
                sample = self._sample(counterexample)
                if all(sample.sizes != other.sizes for other in samples):
                    samples.append(sample)
                    choices.add_sample(sample)
                if len(samples) == _SAMPLES_PER_ROUND:
                    break
            if not samples:
                if doubts:
                    raise GiveUp(why_open(doubts[0]))
                return candidate
        raise GiveUp(f"{self.rounds} candidates failed, and more remain; try bounding the unknowns from above")

    def rival(self, solution: Values, *, below: bool) -> Values | None:
        """A solution that is not above the given one, and if asked is below it. None shows that there is none."""
        if self.leaves is not None:
            others = [leaf for leaf in self.leaves if not below or self._is_below(leaf, solution)]
            return next((other for other in others if not self._is_above(other, solution)), None)
        conditions = [self.choices.not_above(solution)]
        if below:
            rooms = {unknown: self._rooms(form) for unknown, form in solution.items()}
            conditions.append(self.choices.at_most(rooms))
        for _ in range(self.rounds):
            other = self._choose(conditions)
            if other is None or not self._is_above(other, solution):
                return other
            # Z3 sees limits as unrelated atoms, and was wrong about these.
            for unknown, form in solution.items():
                self.choices.add_fact(form, other[unknown])
        raise GiveUp(f"{self.rounds} other solutions are above it, and more remain")

    def _rooms(self, form: Form) -> Form:
        most = max(form.values()) + self.setting.total_offset
        return {atom: self.setting.room(atom, form, most, self.deadline) for atom in self.choices.atoms}

    def _is_below(self, values: Values, other: Values) -> bool:
        """False unless it is easily shown."""
        return all(self.setting.is_below(form, other[unknown], self.deadline) for unknown, form in values.items())

    def _is_above(self, values: Values, other: Values) -> bool:
        """Either answer has checked evidence."""
        for unknown, form in other.items():
            if not covers(values[unknown], form):
                result = self._decide(form, values[unknown])
                if result.counterexample is not None:
                    return False
                if not result.certified:
                    raise GiveUp(why_open(result))
        return True

    def _after_cycle(self, cycle: list[Requirement]) -> Values | Conflict:
        result = self.setting.decide(s.FALSE, self.deadline)
        if result.certified:
            return self.floor
        if result.counterexample is None:
            raise GiveUp(f"a cycle leaves no solution unless the hypotheses are contradictory, and {why_open(result)}")
        first = min(range(len(cycle)), key=lambda place: cycle[place].constraint)
        names = [str(clause.head) for clause in cycle[first:] + cycle[:first]]
        subject = f"the cycle through {listing(names)}" if len(names) > 1 else "it"
        if not all(clause.is_lower_bound for clause in cycle):
            reason = f"{names[0]} is raised without end, by a cycle through {listing(names)}"
            return Conflict(list(self.positions), lambda: reason)
        positions = sorted({clause.constraint for clause in cycle})
        return Conflict(positions, lambda: f"{subject} forces {names[0]} < {names[0]}")

    def _broken_bound(self, clause: Requirement, sample: Sample) -> Conflict:
        """Blames the part that is highest in the sample."""
        lower = instantiate(clause.lower, self.floor)
        atom = max(lower, key=lambda atom: sample.sizes[atom] + lower[atom])
        causes = list(self.propagation.causes(clause.head, atom))
        positions = sorted({step.constraint for step in (clause, *causes)})

        def reason() -> str:
            needed = s.Le(s.suc(atom, lower[atom]), spread(clause.upper))
            text = f"{'they need' if len(positions) > 1 else 'it needs'} {abridged(needed)}"
            if clause.head is not None and causes:
                floor = s.suc(atom, self.floor[clause.head][atom])
                text = f"{clause.head} is at least {abridged(floor)}, so {text}"
            values = sample.describe([needed])
            return f"{text}, which fails when {values}" if values else f"{text}, which is false"

        return Conflict(positions if _is_traced(causes, clause, atom) else list(self.positions), reason)

    def _no_choice(self, core: Iterable[int]) -> Conflict:
        # The core takes the floor for granted, so whatever may have raised that is blamed too.
        raised = {unknown for unknown, form in self.floor.items() if form != {s.ZERO: 0}}
        positions = sorted({*core, *[one.constraint for one in self.clauses if not raised.isdisjoint(one.targets)]})
        return Conflict(positions, partial(self._why_no_choice, positions))

    def _why_no_choice(self, positions: list[int]) -> str:
        mentioned = [self.problem.constraints[position] for position in positions]
        cases = [case for case in dict.fromkeys([sample.describe(mentioned) for sample in self.samples]) if case]
        examples = ", or ".join([f"when {case}" for case in cases[:_SAMPLES_SHOWN]])
        return f"every choice of terms fails{' for some values, such as ' * bool(cases)}{examples}"


def _is_traced(causes: list[Requirement], clause: Requirement, atom: s.Term) -> bool:
    """Whether the causes go back to where the atom came from."""
    return atom is s.ZERO or (causes[-1] if causes else clause).head is None
