"""A statement with unknowns, read as clauses: one size below a maximum of atoms and unknowns."""

from __future__ import annotations

from typing import NamedTuple

from smbsmt.errors import InputError, SortError
from smbsmt.solving.forms import Form, atoms_in, covers_part, trimmed
from smbsmt.solving.setting import Setting, inequalities, refuse_brouwer
from smbsmt.terms import syntax as s
from smbsmt.terms.fragments import conjuncts
from smbsmt.terms.node import free_variables
from smbsmt.terms.statement import Statement


class Requirement(NamedTuple):
    """`lower ≤ upper`, which follows from a constraint. `lower` is the unknown `head` at an offset, or has none."""

    constraint: int
    head: s.Term | None
    lower: Form
    upper: Form
    targets: list[s.Term]  # the unknowns in `upper`

    @property
    def is_lower_bound(self) -> bool:
        return len(self.upper) == len(self.targets) == 1


def is_unknown(variable: s.Var) -> bool:
    return variable.name.startswith("?")


def check_unknowns(statement: Statement) -> None:
    """Refuses a statement that is no problem of the kind that can be solved."""
    refuse_brouwer(statement)
    unknowns = [variable for variable in statement.variables if is_unknown(variable)]
    for unknown in unknowns:
        if unknown.sort is not s.SIZE:
            message = f"only sizes can be solved for, and {unknown} is {s.describe(unknown.sort)}"
            raise SortError(message, statement.location)
    for node in (*statement.hypotheses, *[variable for variable in statement.variables if not is_unknown(variable)]):
        if any([is_unknown(variable) for variable in node.free]):
            unknown = next(variable for variable in free_variables(node) if is_unknown(variable))
            place = "the type of" if isinstance(node, s.Var) else "the hypothesis"
            message = f"{unknown} is in {place} {node}: expected unknowns only in the constraints, joined by ×"
            raise InputError(message, statement.location)


class Problem:
    """The clauses say all that a constraint does, unless its position is in `unread`.

    Such a constraint is only checked afterwards. Leaving it out admits more solutions, so what the clauses rule
    out is ruled out, and their least solution is the least one if it passes the check.
    """

    def __init__(self, statement: Statement) -> None:
        self.unknowns = [variable for variable in statement.variables if is_unknown(variable)]
        self._unknowns = frozenset(self.unknowns)
        self.setting = Setting(statement, [variable for variable in statement.variables if not is_unknown(variable)])
        self.constraints = conjuncts(statement.goal)
        self.unread: set[int] = set()
        self.clauses = [self._read(position, constraint) for position, constraint in enumerate(self.constraints)]
        own = [atom for clauses in self.clauses for clause in clauses for atom in clause.lower if atom.binds]
        self.atoms = atoms_in([*statement.hypotheses, statement.goal, *own, *statement.variables], self.setting.scope)
        self.is_flat = all(type(atom) is s.Var for atom in self.atoms)
        tied = frozenset().union(*[atom.free for atom in self.atoms if type(atom) is not s.Var])
        # These can be raised alone, above every other atom.
        self.independent = {atom for atom in self.atoms if self.setting.is_unbounded(atom) and atom not in tied}

    def unknowns_in(self, position: int) -> frozenset[s.Var]:
        return self._unknowns & self.constraints[position].free

    def groups(self) -> list[list[int]]:
        """The positions of the constraints, in groups that share no unknown."""
        users: dict[s.Var, list[int]] = {unknown: [] for unknown in self.unknowns}
        for position in range(len(self.constraints)):
            for unknown in self.unknowns_in(position):
                users[unknown].append(position)
        groups, placed = [], set()
        for first in range(len(self.constraints)):
            group, pending = [], [first]
            for position in pending:
                if position not in placed:
                    placed.add(position)
                    group.append(position)
                    pending += [other for unknown in self.unknowns_in(position) for other in users.pop(unknown, ())]
            groups += [sorted(group)] if group else []
        return groups

    def _read(self, position: int, constraint: s.Formula) -> list[Requirement]:
        if not isinstance(constraint, s.Comparison):
            constraint = self._as_limit(constraint)
        if not isinstance(constraint, s.Comparison):
            self.unread.add(position)
            return []
        clauses = []
        for lower, upper in inequalities(constraint):
            hidden = [atom for atom in (*lower, *upper) if self._hides_an_unknown(atom)]
            if hidden:
                self.unread.add(position)
            if not any([atom in upper for atom in hidden]):
                readable = {atom: offset for atom, offset in lower.items() if atom not in hidden}
                clauses += self._split(position, readable, trimmed(upper))
        return clauses

    def _hides_an_unknown(self, atom: s.Term) -> bool:
        return type(atom) is not s.Var and not self._unknowns.isdisjoint(atom.free)

    def _as_limit(self, constraint: s.Formula) -> s.Formula:
        """`∀ k → f k ≤ ?x` says `Lim c f ≤ ?x`."""
        if not isinstance(constraint, s.Forall) or type(constraint.body) not in (s.Le, s.Lt):
            return constraint
        lower, upper = constraint.body.children
        if self._unknowns.isdisjoint(upper.free) or not upper.free.isdisjoint(constraint.variables):
            return constraint
        lower = s.suc(lower, int(type(constraint.body) is s.Lt))
        for variable in reversed(constraint.variables):
            if type(variable.sort) is not s.El:
                return constraint
            lower = s.Limit(variable, lower)
        return s.Le(lower, upper)

    def _split(self, position: int, lower: Form, upper: Form) -> list[Requirement]:
        targets = [atom for atom in upper if atom in self._unknowns]
        known: Form = {}
        clauses = []
        for atom, offset in lower.items():
            if covers_part(upper, atom, offset):
                continue
            if atom not in self._unknowns:
                known[atom] = offset
            elif atom in upper and len(upper) > 1:
                # By absorption, ?x is no help in being above itself.
                rest = {other: own for other, own in upper.items() if other != atom}
                clauses.append(
                    Requirement(position, atom, {atom: offset}, rest, [one for one in targets if one != atom])
                )
            else:
                clauses.append(Requirement(position, atom, {atom: offset}, upper, targets))
        return [Requirement(position, None, known, upper, targets), *clauses] if known else clauses
