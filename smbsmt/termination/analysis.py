"""Takes the groups of a program in order, and gives each function a verdict that covers all it rests on.

This is the one place that decides what may be relied on. The default is doubt: a function is *whole* only once it is
known to terminate, to have no clause missing, and to rest on nothing doubtful. Only then are its clauses unfolded or
its results bounded. One that is merely assumed to terminate may be called, and is named in the verdict.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from threading import Lock
from typing import Any

from smbsmt.base.capacity import deep
from smbsmt.base.walks import groups, post_order, reachable
from smbsmt.errors import InputError
from smbsmt.programs import expr as e
from smbsmt.programs.coverage import uncovered
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.program import Axiom, Program
from smbsmt.programs.sizes import Sizes
from smbsmt.search.prover import Engine
from smbsmt.termination.answer import Termination
from smbsmt.termination.copies import Copier
from smbsmt.termination.floors import least_sizes
from smbsmt.termination.group import check_group
from smbsmt.termination.knowledge import Knowledge
from smbsmt.termination.preparation import prepare
from smbsmt.termination.validation import validate, written_about

_ATTEMPTS = 3  # of `check_group`
_CLAIMS = ("classical", "proved")
_GRAVITY = ("refuted", "unknown", *_CLAIMS)


class Analysis:
    """`program` is a validated copy. A group is checked when a row first needs it, and once in each process."""

    @deep
    def __init__(self, program: Program, timeout: float, engine: Engine = "auto") -> None:
        program = self.program = program.copy()
        self._timeout, self._engine = timeout, engine
        prepare(program)
        validate(program)
        self._own_sizes = [one for one in program.offsets if one.role == "size" and e.is_size_of_data(one)]
        self._groups = groups(program.needs)
        self._place = {symbol: place for place, group in enumerate(self._groups) for symbol in group}
        self._axioms = _usable_axioms(program)
        self._functions = {symbol.name: symbol for symbol in program.rows}
        self._rows: dict[Symbol, Termination] = {}
        self._doubts: dict[Symbol, str | None] = {}  # for each name that is checked, what keeps it from being trusted
        self._whole: set[Symbol] = set()
        self._uncertified: set[Symbol] = set()
        self._helpers: dict[Symbol, Termination] = {}  # functions with no row, whose checks no row shows yet
        copier = Copier(program, self._whole)
        self._known = Knowledge(program, Sizes(program), copier, (), self._whole, (), least_sizes(program))
        self._lock = Lock()
        # A search may use any size function, so those are checked first, and with no help from one another.
        self._foundation = self._places(self._own_sizes)

    def __reduce__(self) -> tuple[Any, ...]:
        return _reread, (self.program.reread, self._timeout, self._engine)

    def seconds(self, name: str | Symbol) -> float:
        """The most that `row` should take."""
        program, goals = self.program, 0
        for group in [self._groups[place] for place in self._needed(name)]:
            clauses = [(one, clause) for one in _functions_in(group) for clause in program.clauses.get(one, [])]
            goals += 2 * bool(clauses) + sum([len(e.calls_in(clause.written, group)) for _, clause in clauses])
            goals += sum([len(program.ensures.get(one, [])) for one, _ in clauses])
        return self._timeout * max(1, goals) * _ATTEMPTS

    @deep
    def row(self, name: str | Symbol) -> Termination:
        with self._lock:
            for place in self._needed(name):
                if self._groups[place][0] not in self._doubts:
                    self._check(place)
            return self._rows[self._symbol(name)]

    def _symbol(self, name: str | Symbol) -> Symbol:
        return self._functions[name] if isinstance(name, str) else name

    def _places(self, roots: Sequence[Symbol]) -> list[int]:
        return sorted({self._place[symbol] for symbol in reachable(self.program.needs, roots)})

    def _needed(self, name: str | Symbol) -> list[int]:
        return list(dict.fromkeys([*self._foundation, *self._places([self._symbol(name)])]))

    def _check(self, place: int) -> None:
        program, group = self.program, self._groups[place]
        functions = _functions_in(group)
        below = [other for symbol in group for other in program.needs[symbol] if other not in group]
        is_total = program.total.issuperset(functions)
        is_examined = not is_total or any([one in program.rows for one in functions])
        obstacle = self._obstacle(group, is_examined and bool(functions))
        doubt = obstacle or next(filter(None, [self._doubts[other] for other in below]), None)
        written = {one: program.clauses[one] for one in functions if one in program.clauses}
        missing = {} if obstacle else self._missing(list(written))
        rows: dict[Symbol, Termination] = {}
        if obstacle or not is_examined:
            rows = {
                one: Termination(one.name, program.locate(program.offsets[one]))
                for one in functions
                if one in program.rows
            }
        else:
            knowledge = self._known._replace(group=written, axioms=self._axioms_for(place))
            own = [self._known.sizes.own(size) for size in self._own_sizes if self._is_sound([size], place)]
            rows = check_group(knowledge, own, self._timeout, self._engine)
            for function, row in rows.items():
                if missing:
                    self._note_missing(function, row, missing.get(function) or next(iter(missing.values())), written)
                row.conclude()
        unproved = [] if obstacle else [row for row in rows.values() if not row]
        worst = min(unproved, key=lambda row: _GRAVITY.index(row.verdict), default=None)
        own_doubt = worst is not None and f"{worst.name}, which is {worst.verdict}"
        results = [result for row in rows.values() for result in row.results]
        certified = all(result.certified for result in results) and self._uncertified.isdisjoint(below)
        for function, row in rows.items():
            row.ensures = tuple([ensures.text for ensures in program.ensures.get(function, [])])
            # A row that claims anything may rest on nothing that is less sure than itself.
            is_worse = worst is not None and _GRAVITY.index(worst.verdict) < _GRAVITY.index(row.verdict)
            cause = own_doubt if is_worse else doubt
            if obstacle or (row.verdict in _CLAIMS and cause):
                fault = program.faults.get(function)
                row.verdict, row.reason = "unknown", f"it {fault}" if fault else f"it rests on {cause}"
            row.certified = bool(row) and certified
        self._publish(rows, group)
        if unproved:
            program.clauses |= written
        is_assumed = bool(unproved) and not is_total and any([one in program.assumed for one in functions])
        if own_doubt and not (is_total or is_assumed):
            doubt = own_doubt
        doubt = doubt or next((f"{one.name}, which has no clause for {call}" for one, call in missing.items()), None)
        if not doubt and not is_assumed:
            self._whole.update([one for one in group if one.role in ("function", "size")], () if unproved else rows)
        self._uncertified.update(() if certified or unproved else group)
        self._doubts |= dict.fromkeys(group, doubt)

    def _missing(self, functions: Sequence[Symbol]) -> dict[Symbol, str]:
        """For each of them that has one, a call that no clause matches."""
        found = {}
        for function in () if self.program.exhaustive else functions:
            try:
                if call := uncovered(self.program, function):
                    found[function] = e.abridged(call)
            except InputError:
                found[function] = "one of too many cases to list"
        return found

    def _note_missing(self, function: Symbol, row: Termination, call: str, written: dict[Symbol, Any]) -> None:
        """A missing clause cannot make a function loop, so long as nothing trusts a result that is not there."""
        bodies = [clause.written for clause in written.get(function, [])]
        calls = [one for one in e.subexpressions(*bodies) if one.kind == "call" and not one.calls("constructor")]
        # Whatever is given a λ may hand it a result.
        is_nested = any(
            [
                one.head in written or scope
                for one in calls
                for part in one.parts
                for _, scope in e.calls_in(part, written)
            ]
        )
        if is_nested or len(written) > 1 or function in self.program.ensures or row.bounds:
            row.reason = row.reason or f"no clause matches {call}, and the proof would rest on a result there"
        else:
            row.notes.append(f"no clause matches {call}")

    def _publish(self, rows: dict[Symbol, Termination], group: Sequence[Symbol]) -> None:
        """A row takes in the checks of the `where` functions and copies that it is the first to use."""
        program = self.program
        self._rows |= rows
        has_row = any([one in program.rows for one in rows])
        for one, row in rows.items():
            is_apart = program.offsets.get(one) == -1 or (one in program.assumed and not row)
            if one not in program.rows and (has_row or not is_apart):
                self._helpers[one] = row

        def used(function: Symbol) -> list[Symbol]:
            called = e.declared_in(*[clause.body for clause in program.clauses.get(function, [])])
            return [one for one in called if one in self._helpers or one in program.inlined]

        for function in [one for one in rows if one in program.rows]:
            row = rows[function]
            for helper in [one for one in post_order([function], used, set()) if one in self._helpers]:
                row.take_in(self._helpers.pop(helper))
            needed = [
                one for one in reachable(program.needs, [function]) if one not in group or one.role == "postulate"
            ]
            assumed = [one for one in needed if one in program.assumed and one not in self._whole]
            grounds = {one.name: "a postulate" for one in needed if one.role == "postulate"}
            grounds |= {one.name: program.assumed[one] for one in assumed}
            row.assumes = grounds if row.verdict in _CLAIMS else {}
            row.argument = row.argument if row else None

    def _obstacle(self, group: Sequence[Symbol], is_examined: bool) -> str | None:
        """Why the group's obligations would mean nothing, if they would not."""
        program = self.program
        for symbol in reversed(reachable(program.needs, group) if is_examined else group):
            # A function that is called is opaque, so its faults only withhold the verdict.
            if symbol in program.faults and (symbol in group or symbol.role != "function"):
                return f"{symbol.name}, which {program.faults[symbol]}"
        functions = set(_functions_in(group))
        for symbol in group if is_examined else ():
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
            if other in self.program.faults or (other.role == "function" and not (early and other in self._whole)):
                return False
        return True


def _reread(read: Callable[[], Program], timeout: float, engine: Engine) -> Analysis:
    return Analysis(read(), timeout, engine)


def _functions_in(group: Sequence[Symbol]) -> list[Symbol]:
    return [symbol for symbol in group if symbol.role == "function"]


def _usable_axioms(program: Program) -> list[Axiom]:
    """The postulated claims, and what a postulate such as `default : (A : Ty) → El (code A)` says of its code."""
    axioms = list(program.axioms.values())
    for symbol in program.offsets:
        if symbol.role == "postulate" and symbol not in program.shared and e.result_of(symbol.type).kind == "El":
            variables, result = e.telescope(symbol.type)
            code = result.parts[0]
            if code.kind == "call" and not code.calls("local") and code.free == set(variables):
                axioms.append(Axiom(tuple(variables), Expr("inhabited", None, [code]), (code,)))
    return axioms
