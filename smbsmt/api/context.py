"""Hypotheses that are given once, for many goals."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from smbsmt.answers.result import Result
from smbsmt.api.statements import Claim, Given, as_list, refuse_unknowns
from smbsmt.language.text import parse_together
from smbsmt.search.prover import DEFAULT_TIMEOUT, Engine, check_options, decide
from smbsmt.terms.node import free_variables
from smbsmt.terms.statement import Fact, Statement, Theory
from smbsmt.terms.syntax import FALSE, Formula, Var, as_formula, forall, implies


class _Layer(NamedTuple):
    """Scoped assumptions, and the variables that they bring."""

    formulas: tuple[Formula, ...] = ()
    variables: tuple[Var, ...] = ()
    notes: tuple[str, ...] = ()


# Each thread and each asynchronous task has its own scoped assumptions.
_layers: ContextVar[dict[Context, _Layer]] = ContextVar("smbsmt_layers")


class Context:
    """Holds hypotheses, and answers goals against them without reading or compiling them again.

    The variables of the hypotheses are fixed: a name means the same thing in every goal.
    """

    def __init__(self, given: Given = (), *, theory: Theory = "smb") -> None:
        self._base = Statement(FALSE, theory=theory)
        self.assume(given)

    def __repr__(self) -> str:
        return f"<Context with {len(self.hypotheses)} hypotheses>"

    @property
    def hypotheses(self) -> tuple[Formula, ...]:
        return self._base.hypotheses + self._layer().formulas

    def _layer(self) -> _Layer:
        return _layers.get({}).get(self, _Layer())

    def _read(self, given: Given) -> _Layer:
        items = as_list(given)
        symbols = [item for item in items if isinstance(item, Var)]
        claims = [item for item in items if not isinstance(item, Var)]
        notes: list[str] = []
        formulas = parse_together(
            claims, self._base.theory, [*symbols, *self._layer().variables], known=self._base.by_name, notes=notes
        )
        return _Layer(tuple(formulas), tuple(free_variables(*symbols, *formulas)), tuple(notes))

    def assume(self, given: Given) -> None:
        """Adds hypotheses for good. This goes over all of them again, so add many at a time."""
        base, new = self._base, self._read(given)
        facts = [Fact(f"given{count}", formula) for count, formula in enumerate(base.hypotheses + new.formulas, 1)]
        made = Statement(FALSE, symbols=base.symbols + new.variables, facts=facts, theory=base.theory)
        refuse_unknowns(made)
        self._base = made.noting(base.notes + new.notes)

    @contextmanager
    def assuming(self, *given: Claim | Var) -> Iterator[Context]:
        """Adds hypotheses until the `with` block ends, at a cost that does not depend on the others."""
        outer, new = self._layer(), self._read([claim for item in given for claim in as_list(item)])
        layer = _Layer(outer.formulas + new.formulas, outer.variables + new.variables, outer.notes + new.notes)
        token = _layers.set(_layers.get({}) | {self: layer})
        try:
            yield self
        finally:
            _layers.reset(token)

    def prove(
        self, goal: Claim, *, name: str = "goal", timeout: float = DEFAULT_TIMEOUT, engine: Engine = "auto"
    ) -> Result:
        check_options(timeout, engine)
        layer, own = self._layer(), self._read([goal if isinstance(goal, str) else as_formula(goal)])
        formula = implies(layer.formulas, *own.formulas)
        # An index that nothing mentions still inhabits its code.
        unmentioned = [one for one in layer.variables if one not in formula.free and one not in self._base.variable_set]
        statement = self._base.about(forall(list(dict.fromkeys(unmentioned)), formula), name)
        refuse_unknowns(statement)
        return decide(statement.noting(self._base.notes + layer.notes + own.notes), timeout, engine)
