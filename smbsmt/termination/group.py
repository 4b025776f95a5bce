"""Checks one group of mutually recursive functions, given what is known of everything that it rests on.

The argument is one well-founded induction on the measure, for the whole group: each call ends, and its result is as
its `ensures` says. A clause's calls are taken from the inside out, and the `ensures` of one is assumed only after
it has been shown to decrease, which is when the induction hypothesis applies to it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from time import perf_counter

from smbsmt.base.deadline import Deadline, OutOfTime
from smbsmt.errors import InputError
from smbsmt.programs import expr as e
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.patterns import uncovered
from smbsmt.programs.program import FunctionClause, Measure, Program, Site
from smbsmt.search.prover import Engine
from smbsmt.search.saturation import saturate
from smbsmt.termination.abstraction import Abstraction, Knowledge
from smbsmt.termination.answer import Blocker, Obligation, Termination
from smbsmt.termination.discharge import Discharge
from smbsmt.termination.goals import Goal
from smbsmt.termination.measures import Call, Choice, MeasureSearch
from smbsmt.termination.sizes import sizes_of
from smbsmt.termination.witness import WitnessSearch
from smbsmt.terms import syntax as s
from smbsmt.terms.node import fresh_name

SizeFunctions = dict[Symbol, list[Symbol]]  # for each data type


def inner_sites(clause: FunctionClause, group: Sequence[Symbol] | set[Symbol]) -> list[Site]:
    return [site for site in clause.sites if site.call.head in group]


def count_goals(program: Program, functions: Sequence[Symbol]) -> int:
    members = set(functions)
    return sum(
        len(inner_sites(clause, members)) + len(program.ensures.get(function, []))
        for function in functions
        for clause in program.clauses.get(function, [])
    )


class GroupCheck:
    """Fills in the `rows` of the functions, all but their verdicts.

    It takes `timeout` seconds at most for each goal, and once more to find a measure.
    """

    def __init__(self, knowledge: Knowledge, rows: dict[Symbol, Termination], timeout: float, engine: Engine) -> None:
        self.knowledge = knowledge
        self.program = knowledge.program
        self.rows = rows
        self.members = set(rows)
        self.timeout = timeout
        self.engine = engine
        self.given = {one: self.program.measures[one] for one in rows if one in self.program.measures}
        self.witnesses = WitnessSearch(self.program)
        self.found: dict[Symbol, Measure] = {}
        self.answers: dict[s.Formula, bool] = {}

    def run(self, size_functions: Sequence[SizeFunctions]) -> None:
        """Each entry of `size_functions` is a stock from which a measure may be made. They are tried in turn."""
        start = perf_counter()
        recursive = any(True for _ in self.sites())
        if recursive and len(self.given) < len(self.rows):
            self.find_measures(size_functions)
        searching = (perf_counter() - start) / len(self.rows)
        for function, row in self.rows.items():
            start = perf_counter()
            row.recursive = recursive
            try:
                self.check_clauses(function)
                self.check_coverage(function)
            except InputError as error:
                row.reason = f"its obligations cannot be stated: {error.message}"
            except OutOfTime:
                row.reason = f"an obligation could not be stated within {self.timeout:g} s; try a longer timeout"
            # A given measure may have been lengthened to fit the rest. What is refuted is the one that was given.
            measures = self.given | self.found if row.failed_obligation is None else self.found | self.given
            if measure := measures.get(function):
                row.parameters = tuple([parameter.name for parameter in measure.parameters])
                row.measure = " , ".join(["0" if part is e.Z else str(part) for part in measure.components])
                row.inferred = function not in self.given
            row.seconds = searching + perf_counter() - start

    def sites(self) -> Iterator[tuple[Symbol, FunctionClause, Site]]:
        for function in self.rows:
            for clause in self.program.clauses[function]:
                yield from [(function, clause, site) for site in inner_sites(clause, self.members)]

    def check_clauses(self, function: Symbol) -> None:
        row, clauses = self.rows[function], self.program.clauses[function]
        decreasing: set[int] = set()
        knowledge = self.knowledge._replace(decreasing=decreasing)
        count = 0

        def settle(kind: str, at: int, call: Expr, goal: Goal) -> bool:
            nonlocal count
            count += 1
            location = self.program.locate(at)
            name = f"{function.name}-{count}-{kind}"
            parts = Discharge(knowledge, self.witnesses, name, location, self.timeout, self.engine).run(goal)
            for result, witness, patterns in parts:
                case = e.abridged(e.call(function, *patterns)) if patterns else None
                row.obligations.append(Obligation(kind, location, e.abridged(call), result, witness, case))
            return all(part.result for part in parts)

        for position, clause in enumerate(clauses):
            goal = Goal(clause.variables, clause.patterns, clauses[:position])
            measured = True
            for call, scope in inner_sites(clause, self.members):
                # A call between two given measures is judged by them alone, whatever was found for the rest.
                measures = self.given if function in self.given and call.head in self.given else self.found
                measured = measured and bool(measures)
                if measures:
                    callee, caller = measures[call.head].of(call.parts), measures[function].of(clause.patterns)
                    own = goal._replace(variables=(*clause.variables, *scope), callee=callee, caller=caller)
                    if settle("decreases", call.at, call, own):
                        decreasing.add(call.at)
            # With no measure there is no induction, and the row already says so.
            for ensures in self.program.ensures.get(function, []) if measured else ():
                claim = ensures.of(clause.patterns, clause.body)
                settle("ensures", clause.at, e.call(function, *clause.patterns), goal._replace(claim=claim))

    def check_coverage(self, function: Symbol) -> None:
        """A missing clause cannot make a function loop, so long as nothing trusts a result that is not there."""
        missing, row = uncovered(self.program, function), self.rows[function]
        if missing is None:
            return
        row.missing = e.abridged(missing)
        passed = e.declared_in(*[part for _, _, site in self.sites() for part in site.call.parts])
        if function in self.program.ensures or not self.members.isdisjoint(passed) or len(self.members) > 1:
            row.reason = row.reason or f"no clause matches {row.missing}, and the proof would rest on a result there"
        else:
            row.notes.append(f"no clause matches {row.missing}")

    def find_measures(self, size_functions: Sequence[SizeFunctions]) -> None:
        deadline = Deadline(self.timeout)
        try:
            reason = self.search(size_functions, deadline)
        except OutOfTime:
            reason = f"no measure was found within {self.timeout:g} s; give one, or try a longer timeout"
        except InputError as error:
            reason = f"no measure was found: {error.message}"
        for row in self.rows.values():
            row.reason = reason

    def search(self, size_functions: Sequence[SizeFunctions], deadline: Deadline) -> str | None:
        """Returns why there is no measure, if there is none."""

        def holds(abstraction: Abstraction, goal: s.Formula) -> bool:
            statement = abstraction.statement(goal, [*abstraction.assumptions, *abstraction.floors])
            if statement.formula not in self.answers:
                self.answers[statement.formula] = saturate(statement, deadline).steps is not None
            return self.answers[statement.formula]

        # A measure is only any use if every call decreases, so the search may suppose that the inner ones do.
        hopeful = self.knowledge._replace(decreasing={site.call.at for _, _, site in self.sites()})
        parameters = {function: self.parameters(function) for function in self.rows}
        failed = []
        for stock in size_functions:
            calls = []
            for function, clause, (call, scope) in self.sites():
                abstraction = Abstraction(hopeful, (*clause.variables, *scope), deadline)
                calls.append(Call(function, clause.patterns, call, abstraction, holds))
            search = MeasureSearch(calls, parameters, _sizes(parameters, stock), self.given, deadline.check)
            if found := search.run():
                self.found = found
                return None
            failed.append(search)
        for function, candidate, growing, level in failed[0].blocked():
            self.rows[function].parameters = tuple([parameter.name for parameter in parameters[function]])
            self.rows[function].blocked[str(candidate)] = [
                Blocker(self.program.locate(call.at), e.abridged(call), call in growing)
                for call in sorted([*growing, *level], key=lambda call: call.at)
            ]
        stuck = ", ".join(dict.fromkeys([call.caller.name for call in failed[0].stuck]))
        fitting = " that fits those given" if self.given else ""
        among = f" for the calls in {stuck}" if len(self.rows) > 1 else ""
        return f"no measure{fitting} was found{among}: not a size, a maximum, or a tuple of these with ranks"

    def parameters(self, function: Symbol) -> tuple[Symbol, ...]:
        """Named as in the signature, or else as in the last clause that has a variable there."""
        if function in self.given:
            return self.given[function].parameters
        variables = e.telescope(function.type)[0]
        taken = {symbol.name for symbol in self.program.offsets}
        for place, variable in enumerate(variables):
            patterns = [clause.patterns[place] for clause in reversed(self.program.clauses[function])]
            names = [variable.name, *[pattern.head.name for pattern in patterns if pattern.calls("local")]]
            variable.name = fresh_name(next((name for name in names if name[0] != "_"), f"x{place + 1}"), taken)
            taken.add(variable.name)
        return tuple(variables)


def _sizes(parameters: dict[Symbol, tuple[Symbol, ...]], stock: SizeFunctions) -> Choice:
    """Those of the first size function come first, so that a measure keeps to it when it can."""
    choice = {}
    for function, variables in parameters.items():
        each = [sizes_of(e.call(variable), lambda data: stock.get(data, [])) for variable in variables]
        ranked = [(rank, place) for place, sizes in enumerate(each) for rank in range(len(sizes))]
        choice[function] = tuple([each[place][rank] for rank, place in sorted(ranked)])
    return choice
