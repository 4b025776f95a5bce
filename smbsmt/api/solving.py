"""The public functions, and the work behind their commands."""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from time import perf_counter

from smbsmt.api.files import Plan, plan_statements, read_document
from smbsmt.api.statements import Claim, Given, as_list, make_statement
from smbsmt.base.capacity import deep
from smbsmt.base.deadline import Deadline, OutOfTime
from smbsmt.errors import InputError, SortError, TooLargeError
from smbsmt.language.source import Source
from smbsmt.language.text import parse_together
from smbsmt.search.prover import DEFAULT_TIMEOUT, check_options, decide
from smbsmt.solving.answers import Simplification, Solution
from smbsmt.solving.forms import atoms_in, cost, symbols
from smbsmt.solving.problem import check_unknowns, is_unknown
from smbsmt.solving.setting import Setting, refuse_brouwer
from smbsmt.solving.simplifier import Simplifier
from smbsmt.solving.solver import solve_statement
from smbsmt.terms import syntax as s
from smbsmt.terms.build import sizes
from smbsmt.terms.fragments import offsets
from smbsmt.terms.statement import Statement, Theory


def unknowns(names: str) -> tuple[s.Var, ...]:
    """Like `sizes`, for sizes to solve for: `unknowns("x y")` is `?x` and `?y`."""
    return tuple([size if is_unknown(size) else s.Var(f"?{size.name}") for size in sizes(names)])


def solve(
    constraints: Claim | Statement | list[Claim] | tuple[Claim, ...],
    given: Given = (),
    *,
    name: str | None = None,
    timeout: float = DEFAULT_TIMEOUT,
) -> Solution:
    """Finds terms for the unknowns `?x` that satisfy the constraints whenever the hypotheses `given` hold.

    The constraints are one statement, as for `prove`, or a list. Only bad input raises.
    """
    check_options(timeout)
    notes: list[str] = []
    if isinstance(constraints, list | tuple):
        if not constraints:
            raise InputError("expected at least one constraint")
        postulated, premises = _split_given(given)
        formulas = parse_together([*premises, *constraints], "smb", postulated, notes=notes)
        constraints, given = s.both(formulas[len(premises) :]), [*postulated, *formulas[: len(premises)]]
    statement = make_statement(constraints, given, name)
    check_unknowns(statement)
    return solve_statement(statement.noting(notes) if notes else statement, timeout)


def plan_solve(source: Source, timeout: float, theory: Theory | None, vocabulary: str | None = None) -> Plan:
    document = read_document(source, theory, vocabulary)
    return plan_statements(
        document, check_unknowns, partial(solve_statement, timeout=timeout), timeout
    ).in_input_order()


def simplify(term: s.Term | str | int, given: Given = (), *, timeout: float = DEFAULT_TIMEOUT) -> Simplification:
    """A size with the fewest symbols that is equivalent to `term` under the hypotheses `given`, and its proof."""
    check_options(timeout)
    return simplify_side(read_size(term, given), timeout)


def read_size(term: s.Term | str | int, given: Given, theory: Theory | None = None) -> Statement:
    """The size under its hypotheses, as the statement that it is equivalent to itself."""
    postulated, premises = _split_given(given)
    first = term if isinstance(term, str | s.Formula) else s.as_size(term)
    notes: list[str] = []
    size, *hypotheses = parse_together([first, *premises], theory or "smb", postulated, first_is_term=True, notes=notes)
    if isinstance(size, s.Formula):
        raise SortError(f"expected a size to simplify, but {size} is a formula")
    statement = make_statement(s.Equiv(size, size), [*postulated, *hypotheses], "simplify", theory)
    refuse_brouwer(statement)
    return statement.noting(notes)


@deep
def simplify_side(statement: Statement, timeout: float) -> Simplification:
    """Simplifies the size that `read_size` gave. If no simpler form is certified in time, it stays as it is."""
    start, deadline = perf_counter(), Deadline(timeout)
    size = statement.goal.children[0]
    setting = Setting(statement, statement.variables)
    simplifier = Simplifier(setting, atoms_in([size], setting.scope), deadline.share(0.5))
    with suppress(OutOfTime, TooLargeError):
        found = simplifier.smallest(offsets(size))
        if symbols(found) <= symbols(size):
            result = setting.decide(s.Equiv(size, found), deadline.share(0.8))
            if result.certified:
                result.statement.noting(statement.notes)
                smallest = simplifier.complete and symbols(found) == cost(offsets(found))
                return Simplification(size, found, result, smallest, perf_counter() - start)
    return Simplification(size, size, decide(statement, timeout), False, perf_counter() - start)


def _split_given(given: Given) -> tuple[list[s.Var], list[Claim]]:
    items = as_list(given)
    return [item for item in items if isinstance(item, s.Var)], [item for item in items if not isinstance(item, s.Var)]
