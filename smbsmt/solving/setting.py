"""The hypotheses that sizes are compared under, and the way to the prover."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from smbsmt.answers.result import Result
from smbsmt.base.deadline import Deadline
from smbsmt.errors import InputError
from smbsmt.search.prover import decide
from smbsmt.search.saturation import saturate
from smbsmt.solving.forms import Form, atoms_in, covers, covers_part, spread
from smbsmt.terms import syntax as s
from smbsmt.terms.fragments import conjuncts, is_flat, offsets
from smbsmt.terms.statement import Statement, sequent


class GiveUp(Exception):
    """Ends a search with `unknown`. Its text is the reason."""


def refuse_brouwer(statement: Statement) -> None:
    if statement.theory != "smb":
        message = "plain Brouwer trees have no max to write a size with: expected `theory smb`"
        raise InputError(message, statement.location)


def inequalities(comparison: s.Comparison) -> list[tuple[Form, Form]]:
    """The comparison as one or two pairs `lower ≤ upper`."""
    left, right = offsets(s.suc(comparison.left, int(type(comparison) is s.Lt))), offsets(comparison.right)
    return [(left, right), (right, left)] if type(comparison) is s.Equiv else [(left, right)]


class Setting:
    """All of a statement but its goal. `variables` are those that sizes may mention."""

    def __init__(self, source: Statement, variables: Sequence[s.Var]) -> None:
        self.source = source
        self.variables = variables
        self.scope = frozenset(variables)
        # A size that nothing mentions makes no difference, but an index inhabits its code.
        postulated = set(source.symbols)
        self._symbols = [variable for variable in variables if variable.sort is not s.SIZE or variable in postulated]
        self._answers: dict[tuple[frozenset[tuple[s.Term, int]], ...], bool] = {}
        self.atoms = atoms_in(source.hypotheses, self.scope)
        parts = [part for hypothesis in source.hypotheses for part in conjuncts(hypothesis)]
        self._others = [part for part in parts if not isinstance(part, s.Comparison)]
        self.facts = [pair for part in parts if isinstance(part, s.Comparison) for pair in inequalities(part)]
        self.is_flat = not source.unread_facts and all(
            isinstance(part, s.Comparison) and is_flat(*part.children) for part in parts
        )

    @cached_property
    def _bounded(self) -> frozenset[s.Var]:
        places = [atom for lower, _ in self.facts for atom in lower]
        places += [atom for _, upper in self.facts for atom in upper if type(atom) is not s.Var]
        sorts = [variable.sort for variable in self.variables]
        return frozenset().union(*[node.free for node in (*places, *self._others, *sorts)])

    def is_unbounded(self, atom: s.Term) -> bool:
        """Whether it is a variable that can be raised without end while the hypotheses go on holding."""
        return type(atom) is s.Var and not self.source.unread_facts and atom not in self._bounded

    @cached_property
    def holds_at_zero(self) -> bool:
        """Whether the hypotheses are flat, and hold when every size is `Z`."""
        return self.is_flat and all(max(lower.values()) <= max(upper.values()) for lower, upper in self.facts)

    @cached_property
    def allows_any_gap(self) -> bool:
        """Whether the hypotheses are flat, and go on holding when all sizes from some height up are raised together."""
        return self.is_flat and all(max(upper.values()) <= min(lower.values()) for lower, upper in self.facts)

    def statement(self, goal: s.Formula, name: str | None = None) -> Statement:
        source = self.source
        return Statement(
            s.implies(source.hypotheses[len(source.facts) :], goal),
            name or source.name,
            symbols=self._symbols,
            facts=source.facts,
            location=source.location,
            unread_facts=source.unread_facts,
        )

    @cached_property
    def _assumptions(self) -> Statement:
        """Every hypothesis as a postulate, so that saturation compiles them once for all questions."""
        return sequent(self._symbols, self.source.hypotheses, s.FALSE)

    def decide(self, goal: s.Formula, deadline: Deadline, name: str | None = None) -> Result:
        deadline.check()
        return decide(self.statement(goal, name), deadline.remaining())

    def proves(self, goal: s.Formula, deadline: Deadline) -> bool:
        """By saturation alone, to steer a search. A no is final only when everything is flat."""
        deadline.check()
        statement = self._assumptions.about(goal)
        outcome = saturate(statement, deadline)
        return (outcome if outcome.final else saturate(statement, deadline, 1)).steps is not None

    def is_contradictory(self, deadline: Deadline) -> bool:
        """All sizes are then equivalent."""
        return bool(self.source.hypotheses) and self.is_below({s.ZERO: 1}, {}, deadline)

    def is_below(self, lower: Form, upper: Form, deadline: Deadline) -> bool:
        """`proves` for an inequality, remembered."""
        if covers(upper, lower):
            return True
        lower = {atom: offset for atom, offset in lower.items() if not covers_part(upper, atom, offset)}
        shared = min([*lower.values(), *(upper.values() or [0])])
        sides = [{atom: offset - shared for atom, offset in side.items()} for side in (lower, upper)]
        key = tuple([frozenset(side.items()) for side in sides])
        if key not in self._answers:
            self._answers[key] = self.proves(s.Le(*map(spread, sides)), deadline)
        return self._answers[key]

    def room(self, atom: s.Term, upper: Form, most: int, deadline: Deadline) -> int:
        """The largest offset, up to `most`, at which the atom is below `upper`; -1 if there is none."""
        fits, step = upper.get(atom, -1), 1
        while fits < most:
            offset = min(fits + step, (fits + most + 1) // 2)
            if self.is_below({atom: offset}, upper, deadline):
                fits, step = offset, step * 2
            else:
                most = offset - 1
        return fits

    @cached_property
    def total_offset(self) -> int:
        """No flat proof gains more than this from consistent hypotheses."""
        return sum(max(lower.values()) for lower, _ in self.facts)
