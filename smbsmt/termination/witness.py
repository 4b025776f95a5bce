"""Looks for arguments on which a goal fails.

An obligation forgets most of what is known about data, so sizes that refute it may belong to no value at all.
A function is refuted only when it has been run on real ones.
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from random import Random
from typing import NamedTuple

from smbsmt.search.deadline import Deadline
from smbsmt.termination import expressions as e
from smbsmt.termination.concrete import Inconclusive, Values, World, code_sizes, matched, show_value
from smbsmt.termination.expressions import Expr
from smbsmt.termination.goals import Goal
from smbsmt.termination.program import Program

_TRIALS = 1_500
_TOTAL_STEPS = 300_000
_MOST_UNFINISHED = 150  # runs that reach their limit: by then the program most likely loops
_TALLEST = 200


class Witness(NamedTuple):
    """The values of a clause's variables, the sizes that they give, and what is then wrong; all as text."""

    values: dict[str, str]
    sizes: dict[str, str]
    failure: str


def find_witness(
    program: Program, goal: Goal, sizes: Mapping[str, Expr], height: int, deadline: Deadline
) -> Witness | None:
    """Low trees come first. The last are about `height` high, as the counterexample about sizes suggests."""
    codes, random, steps, unfinished = code_sizes(program), Random(0), 0, 0
    constrained = {symbol for axiom in program.axioms.values() for symbol in e.declared_in(axiom.claim)}
    mentioned = {variable for fact in program.shared_facts for variable in fact.formula.free}
    constrained |= {symbol for symbol, variable in program.shared.items() if variable in mentioned}
    # A postulated claim is about all values, so no run can check it. Runs must keep clear of what it constrains.
    if any(not _mentions_postulate(axiom.claim) for axiom in program.axioms.values()):
        return None
    for trial in range(_TRIALS if codes else 0):
        if steps > _TOTAL_STEPS or unfinished > _MOST_UNFINISHED or not deadline.remaining():
            break
        tallest = min(trial // 10, 3) if trial < 100 or trial % 2 else min(height + 3, _TALLEST)
        world = World(program, codes[trial % len(codes) if trial > 40 else 0], random, tallest)
        with suppress(Inconclusive):
            values: Values = {}
            for variable in goal.variables:
                values[variable] = world.pick(
                    variable.type, values, random.choice([tallest, random.randint(0, tallest)])
                )
            if (failure := _failure(world, goal, values)) and constrained.isdisjoint(world.meanings):
                return _witness(world, values, sizes, failure)
        steps += world.steps
        unfinished += world.depth > world.deepest
    return None


def _mentions_postulate(claim: Expr) -> bool:
    return any(symbol.role == "postulate" for symbol in e.declared_in(claim))


def _failure(world: World, goal: Goal, values: Values) -> str | None:
    arguments = [world.value(pattern, values) for pattern in goal.patterns]
    if any(matched(clause.patterns, arguments) is not None for clause in goal.earlier):
        return None
    if goal.claim is not None:
        claim = goal.claim
        if world.value(claim, values):
            return None
        while claim.kind in ("×", "→"):
            claim = [part for part in claim.parts if not world.value(part, values)][-1]
        left, right = [world.value(side, values) for side in claim.parts]
        return f"it claims {left} {claim.kind} {right}"
    callee, caller = [[world.value(pair[side], values) for pair in goal.pairs] for side in (0, 1)]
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
