"""A program, once its names are resolved and its types checked."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from copy import copy
from typing import Any, NamedTuple

from smbsmt.errors import InputError, Location
from smbsmt.programs.expr import Expr, Symbol, substitute
from smbsmt.terms.statement import Fact
from smbsmt.terms.syntax import Var


class FunctionClause(NamedTuple):
    """`unused` has the calls that were written and are not in the body, such as an argument that a λ drops."""

    variables: tuple[Symbol, ...]
    patterns: tuple[Expr, ...]
    body: Expr
    at: int
    unused: tuple[Expr, ...] = ()

    @property
    def written(self) -> Expr:
        """One expression that has every call."""
        return Expr("_", None, [*self.unused, self.body]) if self.unused else self.body


class Measure(NamedTuple):
    """Sizes that are compared lexicographically. Those that a shorter tuple lacks are `Z`."""

    parameters: tuple[Symbol, ...]
    components: tuple[Expr, ...]

    def of(self, arguments: Sequence[Expr]) -> list[Expr]:
        values = dict(zip(self.parameters, arguments[: len(self.parameters)], strict=True))
        return [substitute(component, values) for component in self.components]


class Ensures(NamedTuple):
    """A claim about the parameters of a function, and its `result` for them.

    `shadows` are the parameters that have the name of a constant. Less may be meant than is read, so it is not refuted.
    """

    parameters: tuple[Symbol, ...]
    result: Symbol
    claim: Expr
    text: str
    shadows: tuple[str, ...] = ()

    def of(self, arguments: Sequence[Expr], result: Expr) -> Expr:
        return substitute(self.claim, dict(zip((*self.parameters, self.result), (*arguments, result), strict=True)))


class Axiom(NamedTuple):
    """A postulated claim. It is used wherever an instance of a trigger occurs; each trigger has every variable."""

    variables: tuple[Symbol, ...]
    claim: Expr
    triggers: tuple[Expr, ...]


class Program:
    """`faults` says why a name cannot be relied on. `needs` has the declared names that each one mentions."""

    def __init__(self, locate: Callable[[int], Location], reread: Callable[[], Program] | None = None) -> None:
        self.locate = locate
        self.reread = reread  # for another process, since symbols are told apart by identity
        self.errors: list[InputError] = []
        self.offsets: dict[Symbol, int] = {}
        self.constructors: dict[Symbol, list[Symbol]] = {}
        self.parameters: dict[Symbol, int] = {}  # how many a data type has; its constructors are not applied to them
        self.clauses: dict[Symbol, list[FunctionClause]] = {}
        self.absurd: dict[Symbol, list[FunctionClause]] = {}  # further clauses, which no arguments reach
        self.measures: dict[Symbol, Measure] = {}
        self.ensures: dict[Symbol, list[Ensures]] = {}
        self.axioms: dict[Symbol, Axiom] = {}
        self.needs: dict[Symbol, list[Symbol]] = {}
        self.faults: dict[Symbol, str] = {}
        self.total: set[Symbol] = set()  # functions that the front end knows to terminate
        self.assumed: dict[Symbol, str] = {}  # functions that the user says do, each with how it was said
        self.inlined: set[Symbol] = set()  # functions that are only a part of a clause, as `with` makes them
        self.exhaustive = False  # whether the front end knows that no clause is missing
        self.derived: dict[object, Any] = {}  # the sizes that have been derived, which `Sizes` keeps here
        self.lazy = False  # whether a call counts for nothing when its result is always thrown away
        self.rows: list[Symbol] = []  # the functions that get a verdict
        # The postulates that are not about data, which the statements of the file share.
        self.shared: dict[Symbol, Var] = {}
        self.shared_variables: list[Var] = []
        self.shared_facts: list[Fact] = []
        self.unread_facts: list[str] = []

    def copy(self) -> Program:
        """One whose tables can be changed with no effect on this one."""
        other = copy(self)
        vars(other).update(
            {name: copy(table) for name, table in vars(self).items() if isinstance(table, dict | list | set)}
        )
        return other

    def reject(self, symbol: Symbol, error: InputError) -> None:
        """Reports an error in a declaration of `symbol`, which then has no row."""
        if error.location is None:
            error = type(error)(error.message, self.locate(self.offsets[symbol]))
        assert error.location is not None
        if all(error.args != earlier.args for earlier in self.errors):
            self.errors.append(error)
        self.faults.setdefault(symbol, f"has an error on line {error.location.line}")
        if symbol in self.rows:
            self.rows.remove(symbol)
