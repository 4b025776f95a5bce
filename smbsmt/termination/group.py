"""Checks one group of mutually recursive functions, given what is known of everything that it rests on.

The argument is one well-founded induction on the measure, for the whole group: each call ends, and its result is as
its `ensures` and its inferred bounds say. A clause's calls are taken from the inside out, and what one ensures is
assumed only after it has been shown to decrease, which is when the induction hypothesis applies to it.

Nothing that the searches say is believed: each call and each clause is stated, and decided.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import zip_longest
from time import perf_counter
from typing import NamedTuple

from smbsmt.base.deadline import Deadline, OutOfTime
from smbsmt.base.walks import post_order
from smbsmt.errors import InputError, TooLargeError
from smbsmt.programs import expr as e
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.program import Ensures, Measure
from smbsmt.programs.sizes import Size
from smbsmt.search.prover import Engine
from smbsmt.termination.answer import Blocker, Obligation, Termination
from smbsmt.termination.argument import Argument
from smbsmt.termination.bounds import Bounds, comparisons
from smbsmt.termination.branches import Branch
from smbsmt.termination.demand import perhaps_not_made
from smbsmt.termination.discharge import Discharge
from smbsmt.termination.estimates import Bound, Ceiling, Estimate
from smbsmt.termination.failures import culprits, hindrances
from smbsmt.termination.knowledge import Knowledge, parameters_of
from smbsmt.termination.measures import RecursiveCall
from smbsmt.termination.preparation import settle_inlining
from smbsmt.termination.stocks import Stocks
from smbsmt.termination.strategy import Finding, find
from smbsmt.termination.witness import WitnessSearch

_TRIED = (
    "tried: sizes of the arguments and their parts; maxima, offsets, weights, tuples; bounds on results; size change"
)


class _Duty(NamedTuple):
    """What is to be proved in a clause of `function`, in each of some `cases`. Only a `given` one can be refuted."""

    kind: str
    function: Symbol
    clause: int
    at: int
    whole: Branch
    cases: Sequence[Branch]
    claim: Callable[[Branch], Expr]
    given: bool


def check_group(knowledge: Knowledge, own: Sequence[Size], timeout: float, engine: Engine) -> dict[Symbol, Termination]:
    """A row for each function and each copy, with no verdict yet.

    The clauses are taken as they are written; then with combinators specialised; then with the guards of `if`.
    """
    program, copier = knowledge.program, knowledge.copier
    written = {function: program.clauses[function] for function in knowledge.group}
    start = perf_counter()
    rows = GroupCheck(knowledge, own, timeout, engine).run()
    recursive = any([row.recursive for row in rows.values()])
    for guards in (False, True):
        if all([not row.reason and all(row.results) for row in rows.values()]):
            break
        before = copier.changes[guards]
        with suppress(TooLargeError):
            exposing = partial(copier.exposing, members=written, guards=guards)
            exposed = {one: [each._replace(body=exposing(each.body)) for each in written[one]] for one in written}
            if copier.changes[guards] > before:
                program.clauses |= exposed
                group = dict.fromkeys([*written, *_called(knowledge, list(written), copier.copies)])
                settle_inlining(program, group)
                rows = GroupCheck(knowledge._replace(group=group), own, timeout, engine).run()
    for row in rows.values():
        row.notes += ["the result of a recursive call is never needed"] * (recursive and not row.recursive)
        row.recursive = recursive
        row.seconds = (perf_counter() - start) / len(rows)
    return rows


def _called(knowledge: Knowledge, roots: Sequence[Symbol], among: Container[object]) -> list[Symbol]:
    """Those of some functions that the roots reach through one another."""

    def calls(function: Symbol) -> list[Symbol]:
        bodies = [clause.body for clause in knowledge.program.clauses.get(function, [])]
        return [one for one in e.declared_in(*bodies) if one in among]

    return [one for one in post_order(roots, calls, set()) if one in among]


class GroupCheck:
    """It takes `timeout` seconds at most for each goal, and twice more to search."""

    def __init__(self, knowledge: Knowledge, own: Sequence[Size], timeout: float, engine: Engine) -> None:
        self.knowledge = knowledge
        self.program = program = knowledge.program
        self.own = own
        self.timeout = timeout
        self.engine = engine
        self.deadline = Deadline(timeout)
        self.bounds = Bounds(knowledge, lambda: self.deadline.check())
        members = [one for one in knowledge.group if one not in program.inlined]
        self.home = max([program.offsets.get(one, -1) for one in knowledge.group])
        self.rows = {one: Termination(one.name, program.locate(self.place(one))) for one in members}
        self.parameters = {one: parameters_of(program, one) for one in members}
        self.given = {one: program.measures[one] for one in members if one in program.measures}
        self.calls: dict[tuple[Symbol, int], list[RecursiveCall]] = {}
        self.finding = Finding()
        self.witnesses = WitnessSearch(program)
        self.unsure = perhaps_not_made(knowledge) if self.given else set()
        self.counts: dict[Symbol, int] = {}

    def place(self, function: Symbol, *closer: int) -> int:
        """The first place that is in the user's file."""
        return next(at for at in (*closer, self.program.offsets.get(function, -1), self.home, 0) if at >= 0)

    def run(self) -> dict[Symbol, Termination]:
        reason = None
        try:
            reason = self.search()
            self.deadline = Deadline(self.timeout)
            duties = [duty for function in self.rows for duty in self.duties(function)]
            duties += self.inferred_duties()
            self.settle(duties)
        except InputError as error:
            reason = reason or f"its obligations cannot be stated: {error.message}"
        except OutOfTime:
            reason = reason or f"an obligation could not be stated within {self.timeout:g} s; try a longer timeout"
        for function, row in self.rows.items():
            row.reason, row.recursive = reason, any(self.calls.values())
            self.describe(function, row)
        return self.rows

    def describe(self, function: Symbol, row: Termination) -> None:
        for ensures in self.program.ensures.get(function, []) if not all(row.results) else ():
            row.notes += [f"in the ensures, {name} is read as any argument: rename it" for name in ensures.shadows]
        if self.finding.arcs:
            row.notes.append("no one measure falls, but along any endless run of calls some size would fall for ever")
        # A given measure may have been lengthened to fit the rest. What is refuted is the one that was given.
        found, given = self.finding.measures.get(function), self.given.get(function)
        measure = (given or found) if row.failed_obligation else (found or given)
        if measure:
            row.measure = " , ".join(["0" if part is e.Z else str(part) for part in measure.components])
            row.inferred = given is None
            self.define(row, () if given else measure.components)
        parameters = self.parameters[function]
        if measure or row.blocked:
            used = {part.head for part in e.subexpressions(*measure.components)} if measure else ()
            row.parameters = tuple([one.name for one in parameters if one in used or not one.hidden])
        row.applied = self.text(e.call(function, *map(e.call, parameters)))

    def text(self, expr: Expr, width: int = 120) -> str:
        return e.abridged(self.knowledge.copier.restored(expr), width)

    def search(self) -> str | None:
        """Returns why the calls are not known to end, if they are not."""
        for function in self.rows:
            clauses = self.program.clauses[function]
            for position, clause in enumerate(clauses):
                own = self.calls[function, position] = []
                branch = Branch.of(clauses, position)._replace(focus=clause.written)
                for site in branch.sites(self.knowledge.group, self.knowledge.reduction()):
                    self.deadline.check()
                    at = self.place(function, site.focus.at, clause.at)
                    own.append(RecursiveCall(function, Estimate(site, self.bounds), at, self.parameters))
        calls = [call for own in self.calls.values() for call in own]
        if not calls or len(self.given) == len(self.rows):
            return None
        stocks = Stocks(self.knowledge, self.own, self.parameters, calls)
        try:
            self.finding = find(calls, stocks, self.bounds, self.given, self.deadline)
        except OutOfTime:
            self.bounds.forget()
            return f"no measure was found within {self.timeout:g} s; try a longer timeout"
        except InputError as error:
            self.bounds.forget()
            return f"no measure was found: {error.message}"
        return None if self.finding.measures or self.finding.arcs else self.explain(self.finding.stuck or calls, stocks)

    def explain(self, stuck: Sequence[RecursiveCall], stocks: Stocks) -> str:
        self.deadline = Deadline(self.timeout)
        blamed = culprits(stuck, stocks.finest(), self.given, self.deadline.check)
        for candidate, call, grows, wanted in hindrances(stuck, blamed, stocks.shown()):
            row, text = self.rows[call.caller], self.text(call.estimate.branch.focus)
            needs = "an argument of a type that has a size" if candidate is e.Z else self.text(wanted, 200)
            row.blocked.setdefault(str(candidate), []).append(Blocker(self.program.locate(call.at), text, grows, needs))
            self.define(row, [candidate])
        for call in blamed:
            names = sorted(
                {
                    one.name
                    for one in call.estimate.unbounded
                    if one in self.program.offsets and one not in self.program.inlined
                }
            )
            notes = [f"no bound that helps is known for the result of {name}" for name in names]
            row = self.rows[call.caller]
            row.notes = list(dict.fromkeys([*notes, *row.notes, _TRIED]))
        places = [self.program.locate(at) for at in dict.fromkeys([call.at for call in blamed])]
        listed = "; ".join([f"line {one.line}, column {one.column}" for one in places[:3]]) + "; …" * (len(places) > 3)
        return f"no measure{' that fits those given' * bool(self.given)} was found that falls at {listed}"

    def duties(self, function: Symbol) -> Iterator[_Duty]:
        for position, body in enumerate(self.bounds.clauses(function)):
            measured = True
            for call in self.calls[function, position]:
                # A call between two given measures is judged by them alone, whatever was found for the rest.
                given = function in self.given and call.callee in self.given
                if measures := self.given if given else self.finding.measures:
                    claim = partial(_falls, measures[call.callee], measures[function])
                elif self.finding.arcs.get(call):
                    claim = partial(self.arcs_hold, call)
                else:
                    measured = measured and call in self.finding.arcs
                    continue
                yield self.duty(
                    "decreases", function, position, call.at, call.estimate, claim, given and call.at not in self.unsure
                )
            # With no measure there is no induction, and the row already says so.
            for ensures in self.program.ensures.get(function, []) if measured else ():
                at = self.place(function, self.program.clauses[function][position].at)
                yield self.duty("ensures", function, position, at, body, partial(_keeps, ensures), not ensures.shadows)

    def arcs_hold(self, call: RecursiveCall, branch: Branch) -> Expr:
        claims = [
            call.claim(branch, "<" if arc.falls else "≤", arc.after, arc.before) for arc in self.finding.arcs[call]
        ]
        return Expr("×", None, claims) if len(claims) > 1 else claims[0]

    def inferred_duties(self) -> Iterator[_Duty]:
        """Proving one bound may bring in others."""
        done: list[Bound] = []
        while new := [bound for bound in self.bounds.inferred() if bound not in done]:
            done += new
            for bound in new:
                claim = partial(_keeps, self.bounds.as_ensures(bound))
                for position, body in enumerate(self.bounds.clauses(bound.function)):
                    at = self.place(bound.function, self.program.clauses[bound.function][position].at)
                    yield self.duty("bound", bound.function, position, at, body, claim, False)

    def duty(
        self,
        kind: str,
        function: Symbol,
        clause: int,
        at: int,
        whole: Estimate,
        claim: Callable[[Branch], Expr],
        given: bool,
    ) -> _Duty:
        cases = self.bounds.choose(whole, lambda case: _is_likely(case, claim(case.branch)))
        return _Duty(kind, function, clause, at, whole.branch, cases, claim, given)

    def settle(self, duties: Sequence[_Duty]) -> None:
        bounds: dict[Symbol, list[Ensures]] = {}
        for bound in reversed(self.bounds.inferred()):
            bounds.setdefault(bound.function, []).append(self.bounds.as_ensures(bound))
        guard_sizes = [one for one in self.bounds.chosen if isinstance(one, Size)]
        known = self.knowledge._replace(bounds=bounds, guard_sizes=guard_sizes)
        argument = self.argument(bounds)
        for row in self.rows.values():
            row.argument, row.bounds = argument, tuple({one.text: None for own in bounds.values() for one in own})
            self.define(row, [one.claim for own in bounds.values() for one in own])
        doubtful: set[tuple[Symbol, int]] = set()
        for duty in duties:
            knowledge = known._replace(decreasing=(duty.function, duty.clause) not in doubtful)
            if not self.discharge(duty, knowledge) and duty.kind == "decreases":
                doubtful.add((duty.function, duty.clause))

    def define(self, row: Termination, shown: Sequence[Expr]) -> None:
        derived = [self.program.derived[one] for one in e.declared_in(*shown) if one in self.program.derived]
        row.notes = list(dict.fromkeys([*row.notes, *[size.meaning for size in derived]]))

    def discharge(self, duty: _Duty, knowledge: Knowledge) -> bool:
        function, location = duty.function, self.program.locate(duty.at)
        owner = function if function in self.rows else next(iter(self.rows))
        count = self.counts[owner] = self.counts.get(owner, 0) + 1
        witnesses = self.witnesses if duty.given else None
        goals = [case._replace(focus=duty.claim(case)) for case in duty.cases]
        parts = Discharge(
            knowledge, witnesses, f"{owner.name}-{count}-{duty.kind}", location, self.timeout, self.engine
        ).run(goals)
        subject = duty.whole.focus if duty.kind == "decreases" else e.call(function, *duty.whole.arguments)
        for result, witness, case in parts:
            is_split = len(parts) > 1 or case.arguments is not duty.whole.arguments
            is_split = is_split or (
                witness is not None and any([one in self.program.inlined for one in knowledge.group])
            )
            guards = [f"{self.text(value)} = {e.abridged(pattern)}" for value, pattern in case.guards]
            text = ", ".join([self.text(e.call(function, *case.arguments)), *guards]) if is_split else None
            self.rows[owner].obligations.append(
                Obligation(duty.kind, location, self.text(subject), result, witness, text)
            )
        return all([part.result for part in parts])

    def argument(self, bounds: dict[Symbol, list[Ensures]]) -> Argument:
        known, measures = self.knowledge, {**self.given, **self.finding.measures}
        stated = [part for measure in measures.values() for part in measure.components]
        stated += [ensures.claim for own in bounds.values() for ensures in own]
        derived = self.program.derived
        sizes = _called(known, [one for one in e.declared_in(*stated) if one in derived], derived)
        copies = _called(known, [*known.group, *bounds], known.copier.copies)
        clauses = {one: self.program.clauses[one] for one in (*known.group, *bounds, *sizes, *copies)}
        parts = {one: derived[one] for one in sizes}, {one: known.copier.copies[one] for one in copies}
        return Argument(list(self.rows), measures, bounds, *parts, clauses)


def _falls(callee: Measure, caller: Measure, branch: Branch) -> Expr:
    pairs = list(zip_longest(callee.of(branch.focus.parts), caller.of(branch.arguments), fillvalue=e.Z))
    return Expr("falls", None, [size for pair in pairs for size in pair])


def _keeps(ensures: Ensures, branch: Branch) -> Expr:
    return ensures.of(branch.arguments, branch.focus)


def _is_likely(case: Estimate, claim: Expr) -> bool:
    def fits(left: Expr, right: Expr, gap: int) -> bool:
        return case.fits(case.form(left), gap, Ceiling([(case.form(right), 0)]))

    if claim.kind != "falls":
        return all([fits(*comparison) for comparison in comparisons(claim)])
    for left, right in e.pairs_in(claim):
        if fits(left, right, 1):
            return True
        if not fits(left, right, 0):
            break
    return False
