"""Settles one goal: finds the plainest statement that is enough for it, and has that decided."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from smbsmt.answers.result import Result
from smbsmt.base.deadline import Deadline, OutOfTime
from smbsmt.errors import InputError, Location
from smbsmt.programs.expr import Expr
from smbsmt.search.prover import Engine, decide
from smbsmt.search.saturation import saturate
from smbsmt.termination.abstraction import Abstraction, Knowledge
from smbsmt.termination.goals import Goal
from smbsmt.termination.witness import Witness, WitnessSearch
from smbsmt.terms import syntax as s
from smbsmt.terms.node import subterms
from smbsmt.terms.statement import Statement

_MAX_SPLITS = 6


class Settled(NamedTuple):
    """`case` has the patterns for which `result` is enough, if the goal was split."""

    result: Result
    witness: Witness | None = None
    case: Sequence[Expr] = ()


class _Easy(NamedTuple):
    """A goal that the first round of saturation proves."""

    goal: Goal
    abstraction: Abstraction
    formula: s.Formula
    premises: list[s.Formula]


class Discharge:
    """It takes at most `timeout` seconds."""

    def __init__(
        self,
        knowledge: Knowledge,
        witnesses: WitnessSearch,
        name: str,
        location: Location,
        timeout: float,
        engine: Engine,
    ) -> None:
        self.knowledge = knowledge
        self.witnesses = witnesses
        self.name = name
        self.location = location
        self.timeout = timeout
        self.engine = engine
        self.deadline = Deadline(timeout)

    def run(self, goal: Goal) -> list[Settled]:
        """Raises `InputError` or `OutOfTime` if the goal cannot be stated."""
        abstraction = Abstraction(self.knowledge, goal.variables, self.deadline)
        ways, exact = goal.formulas(abstraction)
        limit, witness = self.deadline.share(0.3), None
        with suppress(OutOfTime, InputError):
            if easy := self.easy(goal, abstraction, ways, limit):
                return [Settled(self.conclude(easy, self.name))]
            # A glance at small trees saves splitting a goal that is false.
            witness = self.witnesses.glance(goal, abstraction.opaque, limit)
            if witness is None and (cases := self.easy_cases(goal, abstraction, limit)):
                return [
                    Settled(self.conclude(case, f"{self.name}-case-{count}"), None, case.goal.patterns)
                    for count, case in enumerate(cases, 1)
                ]
        return [self.hard(goal, abstraction, ways, exact, witness)]

    def easy(self, goal: Goal, abstraction: Abstraction, ways: list[s.Formula], deadline: Deadline) -> _Easy | None:
        """Fewer premises come first: each is work for whoever uses the lemma."""
        assumptions, floors = list(abstraction.assumptions), list(abstraction.floors)
        attempts = [[], *([assumptions] if assumptions else []), *([assumptions + floors] if floors else [])]
        for premises in attempts:
            for formula in ways:
                if saturate(abstraction.statement(formula, premises), deadline).steps is not None:
                    return _Easy(goal, abstraction, formula, premises)
        return None

    def easy_cases(self, goal: Goal, abstraction: Abstraction, limit: Deadline) -> list[_Easy]:
        """Cases that cover the goal, if each is easy; and otherwise none."""
        found, pending = [], [(goal, abstraction)]
        for _ in range(_MAX_SPLITS):
            goal, abstraction = pending.pop(0)
            cases = goal.cases(self.knowledge.program, abstraction.blockers)
            if cases is None:
                break
            for case in cases:
                own = Abstraction(self.knowledge, case.variables, limit)
                if easy := self.easy(case, own, case.formulas(own)[0], limit):
                    found.append(easy)
                else:
                    pending.append((case, own))
            if not pending:
                return found
        return []

    def conclude(self, easy: _Easy, name: str) -> Result:
        statement = easy.abstraction.statement(easy.formula, easy.premises, name, self.location)
        return decide(statement, self.seconds(1), self.engine)

    def seconds(self, share: float) -> float:
        return max(self.deadline.remaining() * share, 1e-6)

    def hard(
        self, goal: Goal, abstraction: Abstraction, ways: list[s.Formula], exact: s.Formula, witness: Witness | None
    ) -> Settled:
        def stated(formula: s.Formula) -> Statement:
            premises = [*abstraction.assumptions, *abstraction.floors]
            return abstraction.statement(formula, premises, self.name, self.location)

        result = decide(stated(exact), self.seconds(0.7), self.engine)
        if result.counterexample is None:
            for formula in ways if len(ways) > 1 else ():
                if plain := decide(stated(formula), self.seconds(1 / len(ways)), self.engine):
                    return Settled(plain if plain.certified or not result.certified else result)
            return Settled(result)
        height = max([value for value in result.counterexample.model.values() if type(value) is int], default=0)
        offsets = [node.label for node in subterms(exact) if type(node) is s.Suc]
        if witness := witness or self.witnesses.find(goal, abstraction.opaque, max([height, *offsets]), self.deadline):
            return Settled(result, witness)
        reason = "this is false of some sizes, but no arguments were found that give such sizes"
        calls = [part.head for size in abstraction.opaque.values() for part in size.parts if part.calls("function")]
        if calls:
            reason += f"; all that is known of a result of {calls[0].name} is an `ensures` that has been proved"
        unconfirmed = Result(result.statement, "unknown", result.engine, reason=reason)
        unconfirmed.seconds = result.seconds
        return Settled(unconfirmed)
