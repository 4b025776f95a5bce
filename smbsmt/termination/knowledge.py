"""What may be relied on while one recursive group is checked."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, NamedTuple

from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.program import Axiom, Ensures, Program
from smbsmt.programs.reduction import Reduction, signature
from smbsmt.programs.sizes import Size, Sizes
from smbsmt.termination.copies import Copier
from smbsmt.terms.node import fresh_name


class Knowledge(NamedTuple):
    """`whole` are the functions outside the `group` that are known to be total, and have no clause missing.

    What a function ensures holds if it is whole, and within the group if its calls so far are `decreasing`.
    `bounds` are those that were inferred, which count as ensures. `guard_sizes` are worth taking of a guard.
    """

    program: Program
    sizes: Sizes
    copier: Copier
    group: Collection[Symbol]
    whole: Collection[Symbol]
    axioms: Sequence[Axiom]
    floors: Mapping[Symbol, int]
    decreasing: bool = True
    bounds: Mapping[Symbol, Sequence[Ensures]] = {}
    guard_sizes: Sequence[Size] = ()

    def ends(self, function: Symbol) -> bool:
        return self.decreasing if function in self.group else function in self.whole or function in self.copier.copies

    def ensures(self, call: Expr) -> list[Expr]:
        """The claims that may be assumed of a call."""
        if not self.ends(call.head):
            return []
        copies = self.copier.copies
        is_copied = any([copies[one].original is call.head for one in self.bounds if one in copies])
        found = []
        for one in filter(None, [call, self.copier.specialised(call) if is_copied else None]):
            for ensures in (*self.program.ensures.get(one.head, []), *self.bounds.get(one.head, [])):
                found += [ensures.of(one.parts, call)] if len(one.parts) == len(ensures.parameters) else []
        return found

    def reduction(self, meet: Callable[[Expr], None] | None = None) -> Reduction:
        return Reduction(self.program, _Transparent(self), meet)


class _Transparent:
    def __init__(self, knowledge: Knowledge) -> None:
        self.knowledge = knowledge

    def __contains__(self, function: Any) -> bool:
        known = self.knowledge
        return function in known.program.inlined if function in known.group else known.ends(function)


def parameters_of(program: Program, function: Symbol) -> tuple[Symbol, ...]:
    """Named as in its measure or its signature, or else as in the last clause that has a variable there."""
    if function in program.measures:
        return program.measures[function].parameters
    variables = signature(program, function)[0]
    taken = {symbol.name for symbol in program.offsets}
    for place, variable in enumerate(variables):
        count = sum([not one.hidden for one in variables[: place + 1]])
        patterns = [clause.patterns[place] for clause in reversed(program.clauses[function])]
        names = [variable.name, *[pattern.head.name for pattern in patterns if pattern.calls("local")]]
        variable.name = fresh_name(next((name for name in names if name[0] != "_"), f"x{count}"), taken)
        taken.add(variable.name)
    return tuple(variables)
