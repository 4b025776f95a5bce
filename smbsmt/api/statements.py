"""The public functions for one statement."""

from __future__ import annotations

from collections.abc import Iterable

from smbsmt.answers.result import Result
from smbsmt.errors import InputError
from smbsmt.language.text import parse_statement, parse_together
from smbsmt.search.prover import DEFAULT_TIMEOUT, Engine, check_options, decide
from smbsmt.terms.node import Node, subterms
from smbsmt.terms.statement import Statement, Theory
from smbsmt.terms.syntax import BrouwerOp, El, Formula, Var, implies

Claim = Formula | El | str
Given = Iterable[Claim | Var] | Claim


def as_list(given: Given | Var) -> list[Claim | Var]:
    if isinstance(given, str | Node) or not isinstance(given, Iterable):
        return [given]
    return list(given)


def make_statement(
    claim: Claim | Statement,
    given: Given = (),
    name: str | None = None,
    theory: Theory | None = None,
    by: str | None = None,
) -> Statement:
    """A variable among `given` is postulated: `k : El c` inhabits `c`, whether or not anything mentions it."""
    items = as_list(given)
    if isinstance(claim, Statement):
        if items or name or theory not in (None, claim.theory):
            raise InputError("a Statement has its own hypotheses, name and theory")
        statement = claim
    else:
        built = [item for item in (claim, *items) if isinstance(item, Node)]
        if theory is None:
            theory = "brouwer" if any(type(node) is BrouwerOp for node in subterms(*built)) else "smb"
        if isinstance(claim, str) and not items:
            statement = parse_statement(claim, theory=theory)
            statement.name = name or statement.name
        else:
            symbols = [item for item in items if isinstance(item, Var)]
            notes: list[str] = []
            *premises, goal = parse_together(
                [*[item for item in items if not isinstance(item, Var)], claim], theory, symbols, notes=notes
            )
            statement = Statement(implies(premises, goal), name or "goal", symbols=symbols, theory=theory).noting(notes)
    if by is None:
        return statement
    from smbsmt.language.library import attach_script

    return attach_script(statement, by)


def refuse_unknowns(statement: Statement) -> None:
    for variable in statement.variables[len(statement.base.variables) if statement.base else 0 :]:
        if variable.name.startswith("?"):
            message = f"{variable} is an unknown to solve for: expected a variable, or the command `solve`"
            raise InputError(message, statement.location)


def prove(
    statement: Claim | Statement,
    given: Given = (),
    *,
    name: str | None = None,
    timeout: float = DEFAULT_TIMEOUT,
    engine: Engine = "auto",
    theory: Theory | None = None,
    by: str | None = None,
) -> Result:
    """Decides a statement, given as text or built in Python, from the hypotheses `given`.

    A false statement gives a result with a counterexample; only bad input raises. `by` is a proof script, such
    as `"well-founded induction on a"`. The theory is `"smb"` unless it is named or a Brouwer operation is built.
    """
    check_options(timeout, engine)
    made = make_statement(statement, given, name, theory, by)
    refuse_unknowns(made)
    return decide(made, timeout, engine)


def z3_queries(
    statement: Claim | Statement,
    given: Given = (),
    *,
    theory: Theory | None = None,
    by: str | None = None,
    timeout: float = DEFAULT_TIMEOUT,
) -> dict[str, str]:
    """The queries for a statement by name, each a script that the `z3` program runs.

    `unsat` is the answer that proves it, or for a `classical` query shows it true classically. For
    `counterexample` the answer that refutes it is `sat`. `timeout` bounds the search for the query that proves
    each case of a Brouwer statement.
    """
    from smbsmt.search.queries import each_query

    check_options(timeout)
    return dict(each_query(make_statement(statement, given, None, theory, by), timeout))
