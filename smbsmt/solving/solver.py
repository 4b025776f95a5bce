"""Solves one statement: searches, simplifies what is found, and has the prover certify it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from time import perf_counter

# These would be loaded on first use, and that is no part of the time to decide.
import smbsmt.search.countermodel.guess
import smbsmt.terms.printer  # noqa: F401
from smbsmt.answers.result import Result
from smbsmt.base.capacity import deep
from smbsmt.base.deadline import Deadline, OutOfTime
from smbsmt.base.text import listing
from smbsmt.errors import TooLargeError
from smbsmt.solving.answers import Solution
from smbsmt.solving.conflicts import minimise
from smbsmt.solving.forms import Values, spread, trimmed
from smbsmt.solving.problem import Problem
from smbsmt.solving.search import STOPS, Conflict, OffsetSearch, Usage, why_open
from smbsmt.solving.setting import GiveUp
from smbsmt.solving.simplifier import Simplifier
from smbsmt.terms import syntax as s
from smbsmt.terms.node import substitute
from smbsmt.terms.printer import abridged
from smbsmt.terms.statement import Statement

_SIMPLIFYING_BUDGET = 600  # shared by all the unknowns
_PARTS_PER_PROOF = 1_000  # the prover slows down when very many maxima share their parts


class _Standing:
    """How a solution compares with the others. It is the least unless there is a `reason` to doubt it."""

    def __init__(self) -> None:
        self.minimal = True
        self.rival: Values | None = None
        self.reason: str | None = None


@deep
def solve_statement(statement: Statement, timeout: float) -> Solution:
    start, deadline, usage = perf_counter(), Deadline(timeout), Usage()
    try:
        answer = _solve(Problem(statement), deadline, usage)
    except (*STOPS, TooLargeError) as stop:
        late = f"no solution or conflict within {timeout:g} s; try a longer timeout, or fewer unknowns"
        reason = deadline.with_z3_reasons(late) if type(stop) is OutOfTime else str(stop)
        answer = Solution(statement, "unknown", reason=reason)
    answer.engine = usage.engine
    answer.seconds = perf_counter() - start - usage.loading_seconds
    return answer


def _solve(problem: Problem, deadline: Deadline, usage: Usage) -> Solution:
    if problem.setting.is_contradictory(deadline):
        return _certified(problem, dict.fromkeys(problem.unknowns, s.ZERO), deadline, _Standing())
    found: list[tuple[OffsetSearch, Values]] = []
    stops: list[Exception] = []
    # The small groups go first, since a conflict in any one is the answer.
    for group in sorted(problem.groups(), key=len):
        search = OffsetSearch(problem, group, deadline, usage)
        try:
            outcome = search.run()
        except STOPS as stop:
            deadline.check()
            stops.append(stop)
            continue
        if isinstance(outcome, Conflict):
            return _unsolvable(problem, minimise(problem, outcome, deadline.share(0.8), usage))
        found.append((search, outcome))
    if stops:
        raise stops[0]
    values: Values = {unknown: {s.ZERO: 0} for unknown in problem.unknowns}
    standing, comparing = _Standing(), deadline.share(0.6)
    for search, solution in found:
        values |= solution if solution is search.floor else _lowered(search, solution, comparing, standing)
    simplifier = Simplifier(problem.setting, problem.atoms, deadline.share(0.4), _SIMPLIFYING_BUDGET)
    terms = {unknown: simplifier.smallest(values[unknown]) for unknown in problem.unknowns}
    if standing.rival is not None:
        standing.reason = _why_not_least(problem, values, standing.rival, simplifier)
    try:
        return _certified(problem, terms, deadline, standing)
    except GiveUp:
        # A function symbol may tell equivalent sizes apart, and a proof may be found for only one of them.
        plain = {unknown: spread(trimmed(values[unknown])) for unknown in problem.unknowns}
        if plain == terms:
            raise
        return _certified(problem, plain, deadline, standing)


def _unsolvable(problem: Problem, conflict: Conflict) -> Solution:
    constraints = [problem.constraints[position] for position in conflict.constraints]
    statement = problem.setting.source
    return Solution(statement, "unsolvable", conflict=constraints, minimal=conflict.minimal, reason=conflict.reason())


def _lowered(search: OffsetSearch, solution: Values, deadline: Deadline, standing: _Standing) -> Values:
    """A minimal solution of one group, below the given one. `standing` learns what could not be shown of it."""
    search.deadline, minimal = deadline, False
    try:
        while (smaller := search.rival(solution, below=True)) is not None:
            solution = smaller
        # With limits, a solution may be below this one without that being easily shown.
        minimal = search.problem.is_flat and search.setting.is_flat
        rival = search.rival(solution, below=False)
        standing.rival = standing.rival or rival
        minimal = minimal or rival is None
    except STOPS as stop:
        standing.reason = f"not shown to be {'least' if minimal else 'minimal'}: {str(stop) or 'the time ran out'}"
    standing.minimal &= minimal
    return solution


def _why_not_least(problem: Problem, solution: Values, rival: Values, simplifier: Simplifier) -> str:
    changed = [unknown for unknown in rival if trimmed(rival[unknown]) != trimmed(solution[unknown])]
    other = listing([f"{unknown} = {abridged(simplifier.smallest(rival[unknown]))}" for unknown in changed])
    if problem.unread:
        return f"not shown to be least: {other} may be a solution too"
    return f"not least: another solution has {other}"


def _certified(problem: Problem, terms: Mapping[s.Var, s.Term], deadline: Deadline, standing: _Standing) -> Solution:
    statement = problem.setting.source
    goals = list(_substituted(problem, terms))
    results: list[Result] = []
    for count, goal in enumerate(goals, 1):
        name = statement.name if len(goals) == 1 else f"{statement.name}-part{count}"
        results.append(problem.setting.decide(goal, deadline, name))
        if not results[-1].certified:
            deadline.check()
            raise GiveUp(_why_uncertified(problem, terms, results[-1]))
    solution = {unknown.name: term for unknown, term in terms.items()}
    return Solution(
        statement,
        "solved",
        solution=solution,
        results=results,
        least=standing.reason is None,
        minimal=standing.minimal,
        reason=standing.reason,
    )


def _substituted(problem: Problem, terms: Mapping[s.Var, s.Term]) -> Iterator[s.Formula]:
    """The constraints with the terms put in, as one conjunction unless they are very many."""
    hypotheses = sum([hypothesis.size for hypothesis in problem.setting.source.hypotheses])
    goals = [substitute(goal, {one: terms[one] for one in goal.free if one in terms}) for goal in problem.constraints]
    group: list[s.Formula] = []
    size = 0
    for goal in dict.fromkeys(goals):
        if size > _PARTS_PER_PROOF + hypotheses:
            yield s.both(group)
            group, size = [], 0
        group.append(goal)
        size += goal.size
    yield s.both(group)


def _why_uncertified(problem: Problem, terms: Mapping[s.Var, s.Term], result: Result) -> str:
    if result.counterexample is None:
        return why_open(result)
    tried = listing([f"{unknown} = {abridged(term)}" for unknown, term in terms.items()])
    unread = listing([abridged(problem.constraints[position]) for position in sorted(problem.unread)], "; ")
    return (
        f"{tried} fails, and the search cannot use {unread}; "
        "try comparisons joined by ×, with the unknowns under ↑ and max alone"
    )
