"""Settles one goal: finds the plainest statement that is enough for it, and has that decided.

A goal is a branch whose focus is a claim.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from smbsmt.answers.result import Result
from smbsmt.base.deadline import Deadline, OutOfTime
from smbsmt.errors import InputError, Location
from smbsmt.programs import expr as e
from smbsmt.search.prover import Engine, decide
from smbsmt.search.saturation import saturate
from smbsmt.termination.abstraction import Abstraction
from smbsmt.termination.branches import Branch
from smbsmt.termination.knowledge import Knowledge
from smbsmt.termination.witness import Witness, WitnessSearch
from smbsmt.terms import syntax as s
from smbsmt.terms.node import subterms
from smbsmt.terms.statement import Statement

_MAX_SPLITS = 6


class Settled(NamedTuple):
    """`result` is enough for the goal in this `case`."""

    result: Result
    witness: Witness | None
    case: Branch


class _Posed:
    """A goal as formulas: `ways` have no ⊎, and any one is enough; `exact` says just what is needed."""

    def __init__(self, goal: Branch, knowledge: Knowledge, deadline: Deadline) -> None:
        self.goal = goal
        self.abstraction = abstraction = Abstraction(knowledge, goal, deadline)
        if goal.focus.kind == "falls":
            pairs = [(abstraction.term(left), abstraction.term(right)) for left, right in e.pairs_in(goal.focus)]
            pairs = [(left, right) for left, right in pairs if left != right] or pairs[:1]
            level = [s.Le(*pair) for pair in pairs]
            self.ways = [s.both([*level[:count], s.Lt(*pair)]) for count, pair in enumerate(pairs)]
        else:
            self.ways = [abstraction.term(goal.focus)]
        self.exact = s.either(self.ways)
        self.easy: tuple[s.Formula, list[s.Formula]] | None = None

    def is_easy(self, deadline: Deadline) -> bool:
        """Whether the first round of saturation proves it. Fewer premises come first: each is work for its user."""
        assumptions, floors = list(self.abstraction.assumptions), list(self.abstraction.floors)
        for premises in [[], *([assumptions] if assumptions else []), *([assumptions + floors] if floors else [])]:
            for formula in self.ways:
                if saturate(self.abstraction.statement(formula, premises), deadline).steps is not None:
                    self.easy = formula, premises
                    return True
        return False


class Discharge:
    """It takes at most `timeout` seconds. With no `witnesses`, nothing is refuted."""

    def __init__(
        self,
        knowledge: Knowledge,
        witnesses: WitnessSearch | None,
        name: str,
        location: Location,
        timeout: float,
        engine: Engine,
    ) -> None:
        self.knowledge = knowledge
        self.witnesses = witnesses
        self.name = name
        self.location = location
        self.engine = engine
        self.deadline = Deadline(timeout)

    def run(self, goals: Sequence[Branch]) -> list[Settled]:
        """The goals are cases of one. Raises `InputError` or `OutOfTime` if one cannot be stated."""
        found = [pair for goal in goals for pair in self.divided(_Posed(goal, self.knowledge, self.deadline))]
        settled = []
        for count, (posed, witness) in enumerate(found, 1):
            name = f"{self.name}-case-{count}" if len(found) > 1 else self.name
            if posed.easy is None:
                settled.append(self.hard(posed, name, witness))
            else:
                statement = posed.abstraction.statement(*posed.easy, name, self.location)
                settled.append(Settled(decide(statement, self.seconds(1), self.engine), None, posed.goal))
        return settled

    def divided(self, posed: _Posed) -> list[tuple[_Posed, Witness | None]]:
        limit, witness = self.deadline.share(0.3), None
        with suppress(OutOfTime, InputError):
            if not posed.is_easy(limit):
                # A glance at small trees saves splitting a goal that is false.
                if self.witnesses:
                    witness = self.witnesses.glance(posed.goal, posed.abstraction.opaque, limit)
                if witness is None and (cases := self.easy_cases(posed, limit)) is not None:
                    return [(case, None) for case in cases]
        return [(posed, witness)]

    def easy_cases(self, posed: _Posed, limit: Deadline) -> list[_Posed] | None:
        """Cases that cover the goal, if each is easy."""
        found: list[_Posed] = []
        pending, reduction = [posed], self.knowledge.reduction()
        for _ in range(_MAX_SPLITS):
            posed = pending.pop(0)
            cases = posed.goal.inlined(reduction)
            cases = posed.goal.cases(reduction, posed.abstraction.blockers) if cases is None else cases
            if cases is None:
                break
            for case in [_Posed(case, self.knowledge, limit) for case in cases]:
                (found if case.is_easy(limit) else pending).append(case)
            if not pending:
                return found
        return None

    def seconds(self, share: float) -> float:
        return max(self.deadline.remaining() * share, 1e-6)

    def hard(self, posed: _Posed, name: str, witness: Witness | None) -> Settled:
        goal, abstraction, ways = posed.goal, posed.abstraction, posed.ways

        def stated(formula: s.Formula) -> Statement:
            return abstraction.statement(formula, [*abstraction.assumptions, *abstraction.floors], name, self.location)

        result = decide(stated(posed.exact), self.seconds(0.7), self.engine)
        if result.counterexample is None:
            for formula in ways if len(ways) > 1 else ():
                if plain := decide(stated(formula), self.seconds(1 / len(ways)), self.engine):
                    return Settled(plain if plain.certified or not result.certified else result, None, goal)
            return Settled(result, None, goal)
        heights = [value for value in result.counterexample.model.values() if type(value) is int]
        heights += [node.label for node in subterms(posed.exact) if type(node) is s.Suc]
        if self.witnesses and not witness:
            witness = self.witnesses.find(goal, abstraction.opaque, max(heights, default=0), self.deadline)
        if witness:
            return Settled(result, witness, goal)
        reason = "this is false of some sizes, but no arguments were found that give such sizes"
        calls = [part.head for size in abstraction.opaque.values() for part in size.parts if part.calls("function")]
        if calls:
            reason += f"; no bound that helps is known for the result of {calls[0].name}, so try an `ensures`"
        unconfirmed = Result(result.statement, "unknown", result.engine, reason=reason)
        unconfirmed.seconds = result.seconds
        return Settled(unconfirmed, None, goal)
