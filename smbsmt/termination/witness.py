"""Looks for arguments on which a goal fails.

An obligation forgets most of what is known about data, so sizes that refute it may belong to no value at all.
A function is refuted only when it has been run on real ones.
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from smbsmt.base.deadline import Deadline
from smbsmt.base.walks import reachable
from smbsmt.programs import expr as e
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.program import Program
from smbsmt.termination.branches import Branch
from smbsmt.termination.concrete import Inconclusive, Values, World, code_sizes, matched, show_value, smaller
from smbsmt.terms.fragments import gives_code

_TRIALS = 1_500
_MOST_STEPS, _FEWEST_STEPS = 120_000, 4_000
_TALLEST = 200
_MOST_SHRINKS = 300


class Witness(NamedTuple):
    """The values of a clause's variables, the sizes that they give, and what is then wrong; all as text."""

    values: dict[str, str]
    sizes: dict[str, str]
    failure: str


class WitnessSearch:
    """The search for one group. Each goal that yields nothing halves the work that the next may take."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.allowance = _MOST_STEPS

    @cached_property
    def codes(self) -> list[int]:
        """The sizes of codes to try. There are none if no run could be trusted."""
        axioms = self.program.axioms.values()
        return code_sizes(self.program) if all(_mentions_postulate(axiom.claim) for axiom in axioms) else []

    @cached_property
    def constrained(self) -> set[Symbol]:
        """A postulated claim is about all values, so no run can check it. Runs must keep clear of what it mentions."""
        program = self.program
        mentioned = {variable for fact in program.shared_facts for variable in fact.formula.free}
        shared = [symbol for symbol, variable in program.shared.items() if variable in mentioned]
        found = {*reachable(program.needs, program.axioms), *shared}
        # A claim may empty a code or a postulated type, and so any other whose elements a postulate turns into its own.
        types = {one for one in program.offsets if one.role == "postulate" and e.result_of(one.type) is e.CODE}
        types |= {one for one in program.offsets if one.role == "data" and one not in program.constructors}
        return found | types if found & types or any(map(gives_code, mentioned)) else found

    def find(self, goal: Branch, sizes: Mapping[str, Expr], height: int, deadline: Deadline) -> Witness | None:
        """Low trees come first. The last are about `height` high, as the counterexample about sizes suggests."""
        witness = self._search(goal, sizes, height, self.allowance, deadline)
        if witness is None:
            self.allowance = max(self.allowance // 2, _FEWEST_STEPS)
        return witness

    def glance(self, goal: Branch, sizes: Mapping[str, Expr], deadline: Deadline) -> Witness | None:
        return self._search(goal, sizes, 0, _FEWEST_STEPS, deadline)

    def _search(
        self, goal: Branch, sizes: Mapping[str, Expr], height: int, most: int, deadline: Deadline
    ) -> Witness | None:
        world, steps = World(self.program), 0
        for trial in range(_TRIALS if self.codes else 0):
            if steps > most or not deadline.remaining():
                break
            tallest = min(trial // 6, 3) if trial < 40 or trial % 2 else min(height + 3, _TALLEST)
            world.renew(self.codes[trial % len(self.codes) if trial > 18 else 0], tallest)
            with suppress(Inconclusive):
                values: Values = {}
                for variable in _unguarded(goal):
                    own = world.random.choice([tallest, world.random.randint(0, tallest)])
                    values[variable] = world.pick(variable.type, values, own)
                if self._fails(world, goal, values):
                    return self._shrunk(world, goal, values, sizes, deadline)
            # A run that goes too deep most likely loops, as the next would.
            steps += world.steps * (5 if world.depth > world.deepest else 1)
        return None

    def _fails(self, world: World, goal: Branch, values: Values) -> bool:
        return _failure(world, goal, dict(values)) is not None and self.constrained.isdisjoint(world.meanings)

    def _shrunk(
        self, world: World, goal: Branch, values: Values, sizes: Mapping[str, Expr], deadline: Deadline
    ) -> Witness:
        def still_fails(attempt: Values) -> bool:
            world.steps, world.depth, meanings = 0, 0, dict(world.meanings)
            with suppress(Inconclusive):
                typed = all([world.has_type(value, variable.type, attempt) for variable, value in attempt.items()])
                if typed and deadline.remaining() and self._fails(world, goal, attempt):
                    return True
            world.meanings = meanings
            return False

        for _ in range(_MOST_SHRINKS):
            attempts = (values | {one: less} for one, value in values.items() for less in smaller(self.program, value))
            if (better := next(filter(still_fails, islice(attempts, _MOST_SHRINKS)), None)) is None:
                break
            values = better
        world.steps = world.depth = 0
        return _witness(world, values, sizes, _failure(world, goal, values) or "")


def _unguarded(goal: Branch) -> list[Symbol]:
    """The others get their values from the guards."""
    bound = {part.head for _, pattern in goal.guards for part in e.subexpressions(pattern)}
    return [variable for variable in goal.variables if variable not in bound]


def _mentions_postulate(claim: Expr) -> bool:
    return any(symbol.role == "postulate" for symbol in e.declared_in(claim))


def _failure(world: World, goal: Branch, values: Values) -> str | None:
    """What goes wrong, if the branch is taken. The variables of the guards join `values`."""
    for value, pattern in goal.guards:
        bound = matched([pattern], [world.value(value, values)])
        if bound is None or not bound.keys().isdisjoint(values):
            return None
        values |= bound
    for patterns, arguments in goal.passed:
        if matched(patterns, [world.value(argument, values) for argument in arguments]) is not None:
            return None
    claim = goal.focus
    if claim.kind != "falls":
        if world.value(claim, values):
            return None
        while claim.kind in ("×", "→"):
            claim = [part for part in claim.parts if not world.value(part, values)][-1]
        left, right = [world.value(side, values) for side in claim.parts]
        return f"it claims {left} {claim.kind} {right}"
    callee, caller = [[world.value(pair[side], values) for pair in e.pairs_in(claim)] for side in (0, 1)]
    if any(type(size) is not int for size in (*callee, *caller)) or callee < caller:
        return None
    before, after = [str(sizes[0] if len(sizes) == 1 else tuple(sizes)) for sizes in (caller, callee)]
    return f"the measure stays at {before}" if before == after else f"the measure goes from {before} to {after}"


def _witness(world: World, values: Values, sizes: Mapping[str, Expr], failure: str) -> Witness:
    witness = Witness({}, {}, failure)
    for variable, value in values.items():
        name = variable.name
        while name in witness.values:
            name += "'"
        witness.values[name] = show_value(value)
    for name, size in sizes.items():
        world.steps = world.depth = 0
        with suppress(Inconclusive):
            witness.sizes[name] = str(world.value(size, values))
    return witness
