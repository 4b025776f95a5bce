"""The queries for a statement, as scripts for the `z3` program."""

from __future__ import annotations

from collections.abc import Iterator

from smbsmt.base.deadline import Deadline
from smbsmt.search import laws
from smbsmt.search.countermodel import model_query
from smbsmt.search.induction import script_queries
from smbsmt.terms.statement import Statement


def each_query(statement: Statement, seconds: float) -> Iterator[tuple[str, str]]:
    """Names and scripts, each made when it is asked for. Z3 is run for no more than `seconds` in all."""
    if statement.theory == "smb" and statement.script is None:
        yield from laws.queries(statement)
    else:
        yield from script_queries(statement, Deadline(seconds))
    yield "counterexample", model_query(statement)
