"""A formula to decide, with what its file assumes and the user's plan for its proof."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Literal, NamedTuple

from smbsmt.errors import InputError, Location, SortError
from smbsmt.terms.fragments import is_flat_horn
from smbsmt.terms.node import Node, free_among, free_variables, subterms
from smbsmt.terms.operators import OPERATORS
from smbsmt.terms.syntax import (
    FALSE,
    NAT,
    SIZE,
    BrouwerOp,
    El,
    Forall,
    Formula,
    Implies,
    Max,
    Term,
    Var,
    as_formula,
    describe,
    expect,
    forall,
    implies,
    rename_apart,
)

Theory = Literal["smb", "brouwer"]
THEORIES: tuple[Theory, ...] = ("smb", "brouwer")
MAX_INDUCTION_VARIABLES = 5  # each tree triples the number of cases


class Fact(NamedTuple):
    """A postulated formula."""

    name: str
    formula: Formula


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


class Statement:
    """For all `variables`, the `hypotheses` imply the `goal`.

    `formula` is the statement as it was written. The variables are the postulated `symbols`, the free
    variables and those of the leading quantifiers. They have distinct names, and each comes after those
    that its sort mentions. One that nothing mentions still counts: `k : El c` inhabits `c`. The
    hypotheses are the postulated `facts`, then the leading premises.

    `unread_facts` names postulates that hold but are not among the facts. A model of the rest may
    break them, so such a statement is never refuted.

    With `lacks_code_of_naturals`, its file has no code for ℕ, and a proof that needs one does not count.

    `notes` say how names in its text were read, and `fact_notes` do so for each fact that has any.
    """

    lacks_code_of_naturals = False
    notes: tuple[str, ...] = ()
    fact_notes: Mapping[Formula, Sequence[str]] = {}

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
        check_theory([fact.formula for fact in facts], theory)
        self.theory = theory
        self.unread_facts = tuple(unread_facts)
        self.base: Statement | None = None
        self.facts = tuple(facts)
        self.symbols = self.variables = tuple(free_variables(*symbols, *[fact.formula for fact in facts]))
        self.hypotheses: tuple[Formula, ...] = tuple([fact.formula for fact in facts])
        self.by_name = add_by_name({}, self.symbols)
        self._open(formula, name, location, script)

    def _open(self, formula: Formula, name: str, location: Location | None, script: Script | None) -> None:
        """Adds the formula's own variables and premises to the postulated ones."""
        self.formula = formula = as_formula(formula)
        nodes = list(subterms(formula))
        _refuse_foreign(nodes, self.theory)
        self.name = name
        self.location = location
        free = free_among(nodes, formula)
        self.implicit_variables = tuple([variable for variable in free if variable.name not in self.by_name])
        add_by_name(self.by_name, free)
        variables, premises = list(self.implicit_variables), list[Formula]()
        taken: set[str] | None = None
        while isinstance(formula, Forall | Implies):
            if isinstance(formula, Forall):
                taken = set(self.by_name) if taken is None else taken
                bound, formula = rename_apart(formula, taken)
                variables += bound
                add_by_name(self.by_name, bound)
            else:
                premises += formula.children[:-1]
                formula = formula.children[-1]
        self.variables += tuple(variables)
        self.hypotheses += tuple(premises)
        self.goal: Formula = formula
        shared = self.base.variable_set if self.base else frozenset()
        self.variable_set: frozenset[Var] = (
            shared.union(self.variables[len(shared) :]) if self.variables[len(shared) :] else shared
        )
        self.script = script
        if script is not None:
            script.check(self)
            check_theory([*script.hints, *([] if script.measure is None else [script.measure])], self.theory)

    def about(self, formula: Formula, name: str = "goal", location: Location | None = None) -> Statement:
        """Another statement under the same postulates, made without going over them again.

        This one must be a bare `⊥`. It becomes the other's `base`, under which engines keep what they compile.
        """
        if self.formula is not FALSE or self.base is not None:
            raise InputError("only a statement of postulates alone can be the base of others")
        other = Statement.__new__(Statement)
        other.theory, other.unread_facts, other.base = self.theory, self.unread_facts, self
        other.facts, other.symbols, other.variables = self.facts, self.symbols, self.variables
        other.hypotheses, other.by_name = self.hypotheses, self.by_name.copy()
        other._open(formula, name, location, None)
        return other

    def with_script(self, script: Script | None) -> Statement:
        other = Statement(
            self.formula,
            self.name,
            symbols=self.symbols,
            facts=self.facts,
            theory=self.theory,
            location=self.location,
            unread_facts=self.unread_facts,
            script=script,
        )
        other.lacks_code_of_naturals = self.lacks_code_of_naturals
        return other.noting(self.notes, self.fact_notes)

    def noting(self, notes: Iterable[str], fact_notes: Mapping[Formula, Sequence[str]] | None = None) -> Statement:
        self.notes, self.fact_notes = tuple(dict.fromkeys(notes)), fact_notes or {}
        return self

    @cached_property
    def is_flat_horn(self) -> bool:
        """Whether it says that some limit-free comparisons imply others, or are contradictory."""
        if self.base is None:
            return is_flat_horn(self.variables, self.hypotheses, self.goal)
        own = self.variables[len(self.base.variables) :], self.hypotheses[len(self.base.hypotheses) :]
        return self.base.is_flat_horn and is_flat_horn(*own, self.goal)

    def closed(self) -> Formula:
        """The whole statement as one formula with no free variable."""
        own = forall(self.implicit_variables, self.formula, [True] * len(self.implicit_variables))
        return forall(self.symbols, implies([fact.formula for fact in self.facts], own))

    def __repr__(self) -> str:
        return f"{self.name} : {self.formula}"


def sequent(variables: Sequence[Var], hypotheses: Sequence[Formula], goal: Formula, name: str = "goal") -> Statement:
    """A statement from parts that are already open. The hypotheses keep their positions."""
    return Statement(goal, name, symbols=variables, facts=[Fact("", hypothesis) for hypothesis in hypotheses])


def add_by_name(by_name: dict[str, Var], variables: Sequence[Var]) -> dict[str, Var]:
    """Enters the variables, no two of which may share a name."""
    for variable in variables:
        other = by_name.setdefault(variable.name, variable)
        if other is not variable and other != variable:
            raise SortError(f"{variable} is used with two types, {other.sort} and {variable.sort}")
    return by_name


def foreign_operation(name: str, theory: Theory) -> str | None:
    """Why the theory has no operation of this name, if it has none."""
    if name not in OPERATORS or OPERATORS[name].theory in (None, theory):
        return None
    if theory == "smb":
        return f"{name} is an operation on plain Brouwer trees: expected max, or `theory brouwer`"
    return f"plain Brouwer trees have no {name}: expected limMax or indMax, or `theory smb`"


def check_theory(roots: Sequence[Node], theory: Theory) -> None:
    if theory not in THEORIES:
        raise InputError(f"the theory is 'smb' or 'brouwer', not {theory!r}")
    _refuse_foreign(subterms(*roots), theory)


def _refuse_foreign(nodes: Iterable[Node], theory: Theory) -> None:
    foreign = BrouwerOp if theory == "smb" else Max
    for node in nodes:
        if type(node) is foreign:
            raise SortError(foreign_operation(node.label or "max", theory) or "")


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
