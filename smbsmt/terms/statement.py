"""A formula to decide, with what its file assumes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple

from smbsmt.errors import InputError, Location, SortError
from smbsmt.terms.node import Node, free_variables, subterms
from smbsmt.terms.script import Script
from smbsmt.terms.syntax import (
    BROUWER_OPS,
    BrouwerOp,
    Forall,
    Formula,
    Implies,
    Max,
    Var,
    as_formula,
    forall,
    implies,
    rename_apart,
)

Theory = Literal["smb", "brouwer"]
THEORIES: tuple[Theory, ...] = ("smb", "brouwer")


class Fact(NamedTuple):
    """A postulated formula."""

    name: str
    formula: Formula


class Statement:
    """For all `variables`, the `hypotheses` imply the `goal`.

    `formula` is the statement as it was written. The variables are the postulated `symbols`, the free
    variables and those of the leading quantifiers. They have distinct names, and each comes after those
    that its sort mentions. One that nothing mentions still counts: `k : El c` inhabits `c`. The
    hypotheses are the postulated `facts`, then the leading premises.

    `unread_facts` names postulates that hold but are not among the facts. A model of the rest may
    break them, so such a statement is never refuted.
    """

    def __init__(
        self,
        formula: Formula,
        name: str = "goal",
        *,
        symbols: Sequence[Var] = (),
        facts: Sequence[Fact] = (),
        theory: Theory = "smb",
        location: Location | None = None,
        unread_facts: Sequence[str] = (),
        script: Script | None = None,
    ) -> None:
        self.formula = as_formula(formula)
        check_theory([formula, *[fact.formula for fact in facts]], theory)
        self.name = name
        self.facts = tuple(facts)
        self.symbols = tuple(free_variables(*symbols, *[fact.formula for fact in facts]))
        self.theory = theory
        self.location = location
        self.unread_facts = tuple(unread_facts)

        variables = list(dict.fromkeys([*self.symbols, *free_variables(formula)]))
        self.implicit_variables = tuple(variables[len(self.symbols) :])
        taken = distinct_names(variables)
        hypotheses = [fact.formula for fact in facts]
        while isinstance(formula, Forall | Implies):
            if isinstance(formula, Forall):
                bound, formula = rename_apart(formula, taken)
                variables += bound
            else:
                hypotheses += formula.children[:-1]
                formula = formula.children[-1]
        self.variables = tuple(variables)
        self.variable_set = frozenset(variables)
        self.hypotheses: tuple[Formula, ...] = tuple(hypotheses)
        self.goal: Formula = formula
        self.script = script
        if script is not None:
            script.check(self)
            check_theory([*script.hints, *([] if script.measure is None else [script.measure])], theory)

    def with_script(self, script: Script | None) -> Statement:
        return Statement(
            self.formula,
            self.name,
            symbols=self.symbols,
            facts=self.facts,
            theory=self.theory,
            location=self.location,
            unread_facts=self.unread_facts,
            script=script,
        )

    def closed(self) -> Formula:
        """The whole statement as one formula with no free variable."""
        own = forall(self.implicit_variables, self.formula, [True] * len(self.implicit_variables))
        return forall(self.symbols, implies([fact.formula for fact in self.facts], own))

    def __repr__(self) -> str:
        return f"{self.name} : {self.formula}"


def distinct_names(variables: Sequence[Var]) -> set[str]:
    """The names of the variables, no two of which may share one."""
    by_name: dict[str, Var] = {}
    for variable in variables:
        other = by_name.setdefault(variable.name, variable)
        if other is not variable and other != variable:
            raise SortError(f"{variable} is used with two types, {other.sort} and {variable.sort}")
    return set(by_name)


def foreign_operation(name: str, theory: Theory) -> str | None:
    """Why the theory has no operation of this name, if it has none."""
    if theory == "smb" and name in BROUWER_OPS:
        return f"{name} is an operation on plain Brouwer trees: expected max, or `theory brouwer`"
    if theory == "brouwer" and name in ("max", "max'"):
        return f"plain Brouwer trees have no {name}: expected limMax or indMax, or `theory smb`"
    return None


def check_theory(roots: Sequence[Node], theory: Theory) -> None:
    if theory not in THEORIES:
        raise InputError(f"the theory is 'smb' or 'brouwer', not {theory!r}")
    foreign = BrouwerOp if theory == "smb" else Max
    for node in subterms(*roots):
        if type(node) is foreign:
            raise SortError(foreign_operation(node.label or "max", theory) or "")
