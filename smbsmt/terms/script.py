"""A user's plan for a proof: what to do induction on, and which lemmas to use."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from smbsmt.errors import InputError
from smbsmt.terms.node import free_variables, subterms
from smbsmt.terms.syntax import NAT, SIZE, BrouwerOp, El, Term, Var, describe, expect

if TYPE_CHECKING:
    from smbsmt.terms.statement import Statement

MAX_INDUCTION_VARIABLES = 5  # each tree triples the number of cases


class Script(NamedTuple):
    """`induction` names trees and naturals, outermost first. `measure` is for well-founded induction.

    `hints` are terms at which Z3 should try its lemmas. `citations` are earlier statements of the same file,
    which whoever runs the script must prove first; `paper_lemmas` are names from the sweep. With `only`, the
    paper's other lemmas about Brouwer trees are out of scope.
    """

    induction: tuple[Var, ...] = ()
    measure: Term | None = None
    hints: tuple[Term, ...] = ()
    citations: tuple[Statement, ...] = ()
    paper_lemmas: tuple[str, ...] = ()
    only: bool = False

    def check(self, statement: Statement) -> None:
        """Raises `InputError` unless this script fits the statement."""
        if self.induction and self.measure is not None:
            raise InputError("a proof has structural or well-founded induction, not both")
        for position, variable in enumerate(self.induction):
            check_induction(variable, self.induction[:position], statement)
        if self.measure is not None:
            check_term(expect(self.measure, SIZE), statement, new_indices=True)
        for hint in self.hints:
            check_term(hint, statement)
        for citation in self.citations:
            check_citation(citation, statement)


def assumes_default(statement: Statement) -> bool:
    """Whether every code is taken to be inhabited, as in the paper's module on `indMax`."""
    nodes = subterms(statement.goal, *statement.hypotheses)
    return any(type(node) is BrouwerOp and node.label != "limMax" for node in nodes)


def check_induction(variable: Var, earlier: tuple[Var, ...], statement: Statement) -> None:
    if variable not in statement.variable_set:
        raise InputError(f"{variable} is not a variable of {statement.name}")
    if variable in statement.symbols:
        raise InputError(f"{variable} is postulated, so it is one fixed value: expected a variable")
    if variable in earlier:
        raise InputError(f"{variable} is named twice")
    if len(earlier) >= MAX_INDUCTION_VARIABLES:
        raise InputError(f"an induction is on at most {MAX_INDUCTION_VARIABLES} variables")
    if variable.sort is SIZE and statement.theory == "smb":
        raise InputError(f"SMB-trees have no structural induction: expected `well-founded induction on {variable}`")
    if variable.sort is not SIZE and variable.sort != NAT:
        raise InputError(f"expected a tree or a natural, but {variable} is {describe(variable.sort)}")
    for other in statement.variables:
        if variable in other.sort.free:
            raise InputError(f"the type of {other} mentions {variable}, so there is no induction on it")


def check_term(term: Term, statement: Statement, *, new_indices: bool = False) -> None:
    taken = {variable.name for variable in statement.variables}
    for variable in free_variables(term):
        is_new_index = new_indices and type(variable.sort) is El and variable.name not in taken
        if variable not in statement.variable_set and not is_new_index:
            raise InputError(f"{variable} is not a variable of {statement.name}")


def check_citation(citation: Statement, statement: Statement) -> None:
    if citation.theory != statement.theory:
        raise InputError(f"{citation.name} belongs to `theory {citation.theory}`")
    if assumes_default(citation) and not assumes_default(statement):
        raise InputError(
            f"{citation.name} mentions indMax, so it assumes that every code is inhabited; "
            f"{statement.name} does not, and cannot use it"
        )
