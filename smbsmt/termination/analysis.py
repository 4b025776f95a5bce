"""Takes the groups of a program in order, and gives each function a verdict that covers all it rests on."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from threading import Lock
from typing import Any

from smbsmt.base.capacity import deep
from smbsmt.base.walks import groups, reachable
from smbsmt.programs import expr as e
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.program import Axiom, Program
from smbsmt.search.prover import Engine
from smbsmt.termination.abstraction import Knowledge
from smbsmt.termination.answer import REFUTES_ENSURES, REFUTES_MEASURE, Termination
from smbsmt.termination.group import GroupCheck, SizeFunctions, count_goals
from smbsmt.termination.sizes import add_heights, least_sizes
from smbsmt.termination.validation import validate, written_about


class Analysis:
    """The program is validated at once. A group is checked when a row first needs it, and once in each process."""

    @deep
    def __init__(self, program: Program, timeout: float, engine: Engine) -> None:
        self.program, self._timeout, self._engine = program, timeout, engine
        validate(program)
        self._sizes = [one for one in program.clauses if one.role == "size" and e.is_size_of_data(one)]
        self._heights = add_heights(program)
        self._floors = least_sizes(program)
        self._groups = groups(program.needs)
        self._place = {symbol: place for place, group in enumerate(self._groups) for symbol in group}
        self._axioms = _usable_axioms(program)
        self._functions = {symbol.name: symbol for symbol in program.rows}
        self._rows: dict[Symbol, Termination] = {}
        self._doubts: dict[Symbol, str | None] = {}  # for each name that is checked, what keeps it from being trusted
        self._proved: set[Symbol] = set()
        self._uncertified: set[Symbol] = set()
        self._lock = Lock()
        # A search may use any size function, so those are checked first, and with no help from one another.
        self._foundation = self._places(self._sizes)
        self._goals = [count_goals(program, _functions_in(group)) + 1 for group in self._groups]

    def __reduce__(self) -> tuple[Any, ...]:
        return _reread, (self.program.reread, self._timeout, self._engine)

    def seconds(self, name: str) -> float:
        """The most that `row` takes."""
        return self._timeout * sum([self._goals[place] for place in self._needed(name)])

    @deep
    def row(self, name: str) -> Termination:
        with self._lock:
            for place in self._needed(name):
                if self._groups[place][0] not in self._doubts:
                    self._check(place)
            return self._rows[self._functions[name]]

    def _places(self, roots: Sequence[Symbol]) -> list[int]:
        return sorted({self._place[symbol] for symbol in reachable(self.program.needs, roots)})

    def _needed(self, name: str) -> list[int]:
        return list(dict.fromkeys([*self._foundation, *self._places([self._functions[name]])]))

    def _check(self, place: int) -> None:
        program, group = self.program, self._groups[place]
        rows = {one: Termination(one.name, program.locate(program.offsets[one])) for one in _functions_in(group)}
        for function, row in rows.items():
            row.ensures = tuple([ensures.text for ensures in program.ensures.get(function, [])])
        below = [other for symbol in group for other in program.needs[symbol] if other not in group]
        doubt = next(filter(None, [self._doubts[other] for other in below]), None)
        if obstacle := self._obstacle(group):
            doubt = obstacle
        elif rows:
            knowledge = Knowledge(program, set(group), self._proved, (), self._axioms_for(place), self._floors)
            GroupCheck(knowledge, rows, self._timeout, self._engine).run(self._stocks(place))
        for row in rows.values():
            _own_verdict(row)
            if obstacle:
                row.verdict = "unknown"
        unproved = [row for row in rows.values() if not row and not obstacle]
        if unproved:
            worst = min(unproved, key=lambda row: row.verdict != "refuted")
            doubt = f"{worst.name}, which is {worst.verdict}"
        results = [result for row in rows.values() for result in row.results]
        certified = all(result.certified for result in results) and self._uncertified.isdisjoint(below)
        for function, row in rows.items():
            if doubt and (row or obstacle):
                own = program.faults.get(function)
                row.verdict, row.reason = "unknown", f"it {own}" if own else f"it rests on {doubt}"
            row.certified = bool(row) and certified
            self._note_height(row)
        self._rows |= rows
        # Only what is whole and total may be rested on.
        partial = [f"{row.name}, which has no clause for {row.missing}" for row in rows.values() if row.missing]
        doubt = doubt or next(iter(partial), None)
        self._proved.update(() if doubt else rows)
        self._uncertified.update(() if certified else group)
        self._doubts |= dict.fromkeys(group, doubt)

    def _obstacle(self, group: Sequence[Symbol]) -> str | None:
        """Why the group's obligations would mean nothing, if they would not."""
        program = self.program
        for symbol in reversed(reachable(program.needs, group)):
            # A function that is called is opaque, so its faults only withhold the verdict.
            if symbol in program.faults and (symbol in group or symbol.role != "function"):
                return f"{symbol.name}, which {program.faults[symbol]}"
        functions = set(_functions_in(group))
        for symbol in group if functions else ():
            if symbol.role == "size":
                caller = _functions_in(group)[0].name
                return f"the size function {symbol.name}, which in turn rests on {caller}"
            for other in e.declared_in(*written_about(program, symbol)):
                if other in functions:
                    return f"the measure or ensures of {symbol.name}, which calls {other.name} of the same recursion"
            for part in e.subexpressions(symbol.type):
                is_index = part.kind == "call" and e.result_of(part.head.type).kind == "El"
                if is_index and not functions.isdisjoint(e.declared_in(part)):
                    return f"the type of {symbol.name}, which needs the index {e.abridged(part)} before it is defined"
        return None

    def _axioms_for(self, place: int) -> list[Axiom]:
        return [axiom for axiom in self._axioms if self._is_sound(e.declared_in(axiom.claim), place)]

    def _is_sound(self, symbols: Sequence[Symbol], place: int) -> bool:
        """Whether these rest on no fault, and on no function but those proved before any search needs them."""
        for other in reachable(self.program.needs, symbols):
            early = place not in self._foundation and self._place.get(other) in self._foundation
            if other in self.program.faults or (other.role == "function" and not (early and other in self._proved)):
                return False
        return True

    def _stocks(self, place: int) -> list[SizeFunctions]:
        """The program's own size functions, and then those with the heights as well."""
        own: SizeFunctions = {}
        for size in self._sizes:
            if self._is_sound([size], place):
                own.setdefault(size.type.head.type.head, []).append(size)
        heights = {data: [height] for data, height in self._heights.items()}
        return [heights | own, heights | {data: own[data] + heights.get(data, []) for data in own}][: 1 + bool(own)]

    def _note_height(self, row: Termination) -> None:
        name = next(iter(self._heights.values())).name if self._heights else None
        shown = " ".join([row.measure or "", *row.blocked]).replace("(", " ").split()
        if name in shown and (row.inferred or row.blocked):
            row.notes.append(f"{name} is built in: a constructor is one higher than the data in its fields")


def _reread(read: Callable[[], Program], timeout: float, engine: Engine) -> Analysis:
    return Analysis(read(), timeout, engine)


def _functions_in(group: Sequence[Symbol]) -> list[Symbol]:
    return [symbol for symbol in group if symbol.role == "function"]


def _own_verdict(row: Termination) -> None:
    """The verdict if everything that the function rests on were proved."""
    verdicts = {obligation.verdict for obligation in row.obligations}
    row.engine = "z3" if any(result.engine == "z3" for result in row.results) else "saturation"
    if row.failed_obligation is not None:
        row.verdict = "refuted"
        row.reason = REFUTES_MEASURE if row.failed_obligation.kind == "decreases" else REFUTES_ENSURES
    elif row.reason or "unknown" in verdicts:
        row.verdict = "unknown"
        places = [one.place for one in row.obligations if one.verdict == "unknown"]
        row.reason = row.reason or f"the obligation at {places[0]} is not settled"
    else:
        row.verdict = "classical" if "classical" in verdicts else "proved"


def _usable_axioms(program: Program) -> list[Axiom]:
    """The postulated claims, and what a postulate such as `default : (A : Ty) → El (code A)` says of its code."""
    axioms = list(program.axioms.values())
    for symbol in program.offsets:
        variables, result = e.telescope(symbol.type)
        if symbol.role == "postulate" and symbol not in program.shared and result.kind == "El":
            code = result.parts[0]
            if code.kind == "call" and code.free == set(variables):
                axioms.append(Axiom(tuple(variables), Expr("inhabited", None, [code]), (code,)))
    return axioms
