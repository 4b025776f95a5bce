"""Solves one statement: searches, simplifies what is found, and has the prover certify it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from time import perf_counter

# These would be loaded on first use, and that is no part of the time to decide.
import smbsmt.search.countermodel.guess
import smbsmt.terms.printer  # noqa: F401
from smbsmt.capacity import deep
from smbsmt.display.text import listing
from smbsmt.errors import TooLargeError
from smbsmt.proofs.explanation import abridged
from smbsmt.result import Result
from smbsmt.search.deadline import Deadline, OutOfTime
from smbsmt.solving.answers import Solution
from smbsmt.solving.context import GiveUp
from smbsmt.solving.forms import Values, spread, trimmed
from smbsmt.solving.problem import Problem
from smbsmt.solving.search import STOPS, Conflict, Search, Usage, minimise, why_open
from smbsmt.solving.simplifier import Simplifier
from smbsmt.terms import syntax as s
from smbsmt.terms.node import substitute
from smbsmt.terms.statement import Statement

_SIMPLIFYING_BUDGET = 600  # shared by all the unknowns
_PARTS_PER_PROOF = 1_000  # the prover slows down when very many maxima share their parts


@deep
def solve_statement(statement: Statement, timeout: float) -> Solution:
    start, deadline, usage = perf_counter(), Deadline(timeout), Usage()
    try:
        answer = _solve(Problem(statement), deadline, usage)
    except (*STOPS, TooLargeError) as stop:
        late = f"no solution or conflict within {timeout:g} s; try a longer timeout, or fewer unknowns"
        answer = Solution(statement, "unknown", reason=late if type(stop) is OutOfTime else str(stop))
    answer.engine = usage.engine
    answer.seconds = perf_counter() - start - usage.loading_seconds
    return answer


def _solve(problem: Problem, deadline: Deadline, usage: Usage) -> Solution:
    context, statement = problem.context, problem.context.source
    if context.is_contradictory(deadline):
        zeros = dict.fromkeys(problem.unknowns, s.ZERO)
        return _certified(problem, zeros, deadline, least=True, minimal=True)
    search = Search(problem, range(len(problem.constraints)), deadline, usage)
    outcome = search.run()
    if isinstance(outcome, Conflict):
        conflict = minimise(problem, outcome, deadline.share(0.8), usage)
        constraints = [problem.constraints[position] for position in conflict.constraints]
        return Solution(
            statement, "unsolvable", conflict=constraints, minimal=conflict.minimal, reason=conflict.reason()
        )
    minimal, rival, reason = True, None, None
    if outcome is not search.floor:
        search.deadline = deadline.share(0.6)
        minimal = False
        try:
            while (smaller := search.rival(outcome, below=True)) is not None:
                outcome = smaller
            # With limits, the rooms that define "below" may be too small.
            minimal = problem.is_flat and context.is_flat
            rival = search.rival(outcome, below=False)
        except STOPS as stop:
            reason = f"not shown to be {'least' if minimal else 'minimal'}: {str(stop) or 'the time ran out'}"
    simplifier = Simplifier(context, problem.atoms, deadline.share(0.4), _SIMPLIFYING_BUDGET)
    terms = {unknown: simplifier.smallest(outcome[unknown]) for unknown in problem.unknowns}
    if rival is not None:
        reason = _why_not_least(problem, outcome, rival, simplifier)
    least = reason is None
    try:
        return _certified(problem, terms, deadline, least=least, minimal=minimal or least, reason=reason)
    except GiveUp:
        # A function symbol may tell equivalent sizes apart, and a proof may be found for only one of them.
        plain = {unknown: spread(trimmed(outcome[unknown])) for unknown in problem.unknowns}
        if plain == terms:
            raise
        return _certified(problem, plain, deadline, least=least, minimal=minimal or least, reason=reason)


def _why_not_least(problem: Problem, solution: Values, rival: Values, simplifier: Simplifier) -> str:
    changed = [unknown for unknown in problem.unknowns if trimmed(rival[unknown]) != trimmed(solution[unknown])]
    other = listing([f"{unknown} = {abridged(simplifier.smallest(rival[unknown]))}" for unknown in changed])
    if problem.unread:
        return f"not shown to be least: {other} may be a solution too"
    return f"not least: another solution has {other}"


def _certified(
    problem: Problem,
    terms: Mapping[s.Var, s.Term],
    deadline: Deadline,
    *,
    least: bool,
    minimal: bool,
    reason: str | None = None,
) -> Solution:
    statement = problem.context.source
    goals = list(_substituted(problem, terms))
    results: list[Result] = []
    for count, goal in enumerate(goals, 1):
        name = statement.name if len(goals) == 1 else f"{statement.name}-part{count}"
        results.append(problem.context.decide(goal, deadline, name))
        if not results[-1].certified:
            deadline.check()
            raise GiveUp(_why_uncertified(problem, terms, results[-1]))
    solution = {unknown.name: term for unknown, term in terms.items()}
    return Solution(
        statement, "solved", solution=solution, results=results, least=least, minimal=minimal, reason=reason
    )


def _substituted(problem: Problem, terms: Mapping[s.Var, s.Term]) -> Iterator[s.Formula]:
    """The constraints with the terms put in, as one conjunction unless they are very many."""
    hypotheses = sum([hypothesis.size for hypothesis in problem.context.source.hypotheses])
    group: list[s.Formula] = []
    size = 0
    for constraint in problem.constraints:
        if size > _PARTS_PER_PROOF + hypotheses:
            yield s.both(group)
            group, size = [], 0
        group.append(substitute(constraint, {one: terms[one] for one in constraint.free if one in terms}))
        size += group[-1].size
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
