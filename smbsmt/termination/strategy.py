"""Looks for a reason why the calls of a group end: a measure from each stock in turn, and then size change."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from smbsmt.base.deadline import Deadline, OutOfTime
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.program import Measure
from smbsmt.search.saturation import saturate
from smbsmt.termination.abstraction import Abstraction
from smbsmt.termination.bounds import Bounds
from smbsmt.termination.estimates import Estimate
from smbsmt.termination.measures import MeasureSearch, RecursiveCall
from smbsmt.termination.size_change import Arc, always_falls, arcs_of
from smbsmt.termination.stocks import Stocks
from smbsmt.terms.syntax import Formula


class Finding(NamedTuple):
    """Measures, or the arcs of each call, or neither: then `stuck` has the calls that nothing settled."""

    measures: Mapping[Symbol, Measure] = {}
    arcs: Mapping[RecursiveCall, Sequence[Arc]] = {}
    stuck: Sequence[RecursiveCall] = ()


def find(
    calls: Sequence[RecursiveCall], stocks: Stocks, bounds: Bounds, given: Mapping[Symbol, Measure], deadline: Deadline
) -> Finding:
    """Raises `OutOfTime` if it could not try everything."""
    known = bounds.knowledge
    program = known.program
    # What a program says of sizes itself may take more than an estimate can do.
    has_hints = any([stocks.own, given, known.axioms, program.shared_facts, program.ensures])
    prover = _Prover(bounds, deadline) if has_hints else None
    stuck: Sequence[RecursiveCall] = ()
    early = deadline.share(1 if given else 0.8)
    with suppress(OutOfTime):
        for stock in stocks:
            for call in calls:
                call.prover = None if stock.top else prover
                if stock.infers != bounds.infers:
                    call.answers = {query: True for query, answer in call.answers.items() if answer}
            bounds.infers = stock.infers
            search = MeasureSearch(calls, stock.sizes, stock.top, given, early.check)
            if found := search.run():
                return Finding({one: Measure(stocks.parameters[one], parts) for one, parts in found.items()})
            stuck = min(stuck or calls, search.stuck, key=len)
    for sizes in () if given else stocks.for_size_change():
        arcs = {}
        for call in calls:
            deadline.check()
            arcs[call] = arcs_of(call, sizes)
        if always_falls([(call.caller, call.callee, own) for call, own in arcs.items()], deadline.check):
            return Finding(arcs=arcs)
    early.check()
    return Finding(stuck=stuck)


class _Prover:
    """The first round of saturation, with what was stated and nothing that was inferred."""

    def __init__(self, bounds: Bounds, deadline: Deadline) -> None:
        self.knowledge, self.deadline = bounds.knowledge, deadline
        self.abstractions: dict[Estimate, Abstraction] = {}
        self.answers: dict[Formula, bool] = {}

    def __call__(self, case: Estimate, claim: Expr) -> bool:
        if case not in self.abstractions:
            self.abstractions[case] = Abstraction(self.knowledge, case.branch, self.deadline)
        abstraction = self.abstractions[case]
        statement = abstraction.statement(abstraction.term(claim), [*abstraction.assumptions, *abstraction.floors])
        if statement.formula not in self.answers:
            self.answers[statement.formula] = saturate(statement, self.deadline).steps is not None
        return self.answers[statement.formula]
