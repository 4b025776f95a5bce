"""Copies of functions with some arguments put in, so that `map f` becomes a function that calls `f`."""

from __future__ import annotations

from collections.abc import Callable, Collection, Container, Sequence
from typing import NamedTuple

from smbsmt.base.walks import reachable
from smbsmt.programs import expr as e
from smbsmt.programs.coverage import shapes
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.patterns import opened
from smbsmt.programs.program import FunctionClause, Program
from smbsmt.programs.reduction import Reduction, is_type, normal_type, signature

_MOST_NESTED = 4  # copies of one function, each made for a call in the one before
_MOST_COPIES = 40  # for one call
_MOST_BUILT = 100  # records in one clause; fields that are defined by each other would unfold for ever


class Copy(NamedTuple):
    """`original` with the `fixed` arguments, by position. It takes the `captured` variables, then the others."""

    original: Symbol
    captured: tuple[Symbol, ...]
    fixed: dict[int, Expr]


def _if0() -> tuple[Symbol, list[FunctionClause]]:
    """The builtin, as a function."""
    count, *branches = Symbol("n", e.NAT), Symbol("s", e.SIZE), Symbol("t", e.SIZE)
    of_type = Expr("Π", count, [Expr("Π", branches[0], [Expr("Π", branches[1], [e.SIZE])])])
    values = [e.call(branch) for branch in branches]
    return Symbol("if0", of_type, "function"), [
        FunctionClause((*branches,), (e.ZERO, *values), values[0], -1),
        FunctionClause((count, *branches), (e.suc(e.call(count)), *values), values[1], -1),
    ]


class Copier:
    """Makes copies of `whole` functions, and adds them to the program."""

    def __init__(self, program: Program, whole: Container[Symbol]) -> None:
        self.program = program
        self.whole = whole
        self.copies: dict[Symbol, Copy] = {}
        self.changes = {False: 0, True: 0}  # how often `exposing` has moved a λ, and a guarded argument
        self._made: dict[tuple[object, ...], Symbol] = {}
        self._open: list[Symbol] = []
        self._growing: set[Symbol] = set()  # functions that pass on a new λ each time, so that copies have no end
        self._recursive: dict[Symbol, bool] = {}
        self._room = _MOST_COPIES
        self._at = -1  # the call in the user's file that the open copies are for
        self._if0, program.clauses[self._if0] = _if0()

    def exposing(self, expr: Expr, members: Collection[Symbol], *, guards: bool) -> Expr:
        """The same value, with no λ that calls a member handed to a function whose clauses are known.

        With `guards`, an argument that only some clauses use, such as a branch of `if`, moves into those clauses.
        """

        records = [one for one in members if guards and self.program.lazy and self._builds_record(one)]
        fuel = iter(range(_MOST_BUILT, 0, -1))

        def built(call: Expr) -> Expr:
            """A field of an instance may call another, or itself, through the instance."""
            records.remove(call.head)
            self.changes[True] += 1
            found = changed(Reduction(self.program, [call.head]).step(call) or call)
            records.append(call.head)
            return found

        def calls(expr: Expr) -> list[tuple[Expr, tuple[Symbol, ...]]]:
            return e.calls_in(expr, {*members, *self.copies})

        def unfolded(call: Expr) -> Expr | None:
            """It must drop no call that Agda evaluates: for a pattern of any clause, or for builtin arithmetic."""

            def is_ready(pattern: Expr, argument: Expr) -> bool:
                if pattern.calls("local") or not calls(argument):
                    return True
                value = reduction.head_normal(argument)
                wanted, found = opened(pattern), opened(value)
                if found and calls(value) and self._is_strict(found[0]):
                    return False
                return bool(found and wanted and (found[0] != wanted[0] or all(map(is_ready, wanted[1], found[1]))))

            def may_step(call: Expr) -> bool:
                clauses = self.program.clauses[call.head]
                ready = all([all(map(is_ready, clause.patterns, call.parts)) for clause in clauses])
                return not calls(call) or (ready and self._is_plain(call.head))

            reduction = Reduction(self.program, self.whole)
            reduction.may_step = may_step
            return reduction.step(call) if self._is_plain(call.head) else None

        def changed(expr: Expr) -> Expr:
            if expr.kind == "call" and expr.head in records and next(fuel, 0):
                return built(expr)
            call = Expr("call", self._if0, expr.parts) if guards and expr.kind == "if0" else expr
            if call.kind != "call" or not self._can_copy(call.head) or not calls(call):
                return e.rebuilt(expr, changed)
            lazy = [at for at, part in enumerate(call.parts) if guards and calls(part) and self._is_lazy(call.head, at)]
            waiting = [at for at, part in enumerate(call.parts) if part.kind == "λ" or at in lazy]
            parts = [part if at in waiting else changed(part) for at, part in enumerate(call.parts)]
            call = Expr("call", call.head, parts, call.at)
            # The λ may be inside a record, as in an instance.
            holders = [at for at, part in enumerate(parts) if any([scope for _, scope in calls(part)])]
            places = sorted({*lazy, *[at for at in holders if not self._takes_numeral(call.head, at)]})
            is_eager = guards and self.program.lazy  # unfolding may show that a call is thrown away
            reduct = unfolded(call) if places or holders or is_eager else None
            if made := reduct or self._call(call, places, changed, bool(lazy), guards):
                self.changes[bool(lazy) or not holders] += 1
                return changed(made) if reduct else e.rebuilt(made, changed)
            return Expr(
                expr.kind, expr.head, [changed(one) if at in waiting else one for at, one in enumerate(parts)], expr.at
            )

        return changed(expr)

    def specialised(self, call: Expr) -> Expr | None:
        """The same value as a call of a copy, if it has a λ to put in, or a constructor that is only handed on."""

        def changed(expr: Expr) -> Expr:
            return e.rebuilt(self.specialised(expr) or expr, changed)

        function = call.head
        if call.kind != "call" or not self._can_copy(function) or function in self._growing:
            return None
        normal = Reduction(self.program, self.whole).head_normal
        places = [
            place
            for place, part in enumerate(call.parts)
            if part.kind == "λ" or (self._is_handed_on(function, place) and normal(part).calls("constructor"))
        ]
        found = self._call(call, places, changed)
        return None if function in self._growing else found

    def restored(self, expr: Expr) -> Expr:
        """As it would be written with no copy."""
        expr = e.rebuilt(expr, self.restored)
        if expr.kind != "call" or expr.head not in self.copies:
            return expr
        original, captured, fixed = self.copies[expr.head]
        values, parts = dict(zip(captured, expr.parts, strict=False)), list(expr.parts[len(captured) :])
        for place, value in fixed.items():
            parts.insert(place, e.substitute(value, values))
        return self.restored(Expr("call", original, parts, expr.at))

    def _is_plain(self, function: Symbol) -> bool:
        return not self._is_recursive(function) or self._builds_record(function)

    def _builds_record(self, function: Symbol) -> bool:
        clauses = self.program.clauses[function]
        is_record = len(clauses) == 1 and [clauses[0].body.head] in self.program.constructors.values()
        is_direct = is_record and all([one.calls("local") for one in clauses[0].patterns])
        return is_direct and not e.calls_in(clauses[0].body, [function])

    def _is_handed_on(self, function: Symbol, place: int) -> bool:
        clauses = self.program.clauses[function]
        calls = [
            (one.patterns[place], call)
            for one in clauses
            if one.patterns[place:]
            for call, _ in e.calls_in(one.body, [function])
        ]
        return bool(calls) and all([e.key(call.parts[place]) == e.key(pattern) for pattern, call in calls])

    def _can_copy(self, function: Symbol) -> bool:
        return function is self._if0 or (function in self.whole and bool(self.program.clauses.get(function)))

    def _is_recursive(self, function: Symbol) -> bool:
        if function not in self._recursive:
            self._recursive[function] = function in reachable(self.program.needs, self.program.needs.get(function, []))
        return self._recursive[function]

    def _is_lazy(self, function: Symbol, place: int) -> bool:
        """Whether a function with no recursion may leave an argument unused."""
        if not self._can_copy(function) or self._is_recursive(function) or not self._is_named(function, place):
            return False
        clauses = self.program.clauses[function]
        if not self.program.lazy and all([one.patterns[place].head not in one.body.free for one in clauses]):
            return False
        for clause in clauses:
            variable = clause.patterns[place].head
            users = [call for call in e.subexpressions(clause.body) if call.calls("function")]
            handed = [(call.head, at) for call in users for at, part in enumerate(call.parts) if variable in part.free]
            if variable not in clause.body.free or any([self._is_lazy(*pair) for pair in handed]):
                return True
        return False

    def _takes_numeral(self, function: Symbol, place: int) -> bool:
        """A numeral holds no λ, and builtin arithmetic evaluates it even where the clauses do not."""
        parameters = signature(self.program, function, guess=False)[0]
        return place < len(parameters) and self._is_numeral(parameters[place].type)

    def _is_numeral(self, of_type: Expr) -> bool:
        of_type = normal_type(self.program, of_type)
        if of_type.head not in self.program.constructors:
            return False
        fields = [field for own, _ in shapes(self.program, of_type) for field in own]
        return all([normal_type(self.program, field.type).head is of_type.head for field in fields])

    def _is_strict(self, constructor: object) -> bool:
        """Agda keeps naturals and integers as numbers, so matching `suc x` evaluates `x`. Their shape tells them."""
        owners = [data for data, own in self.program.constructors.items() if constructor in own]
        cases = [fields for data in owners for fields, _ in shapes(self.program, e.call(data))]
        return len(cases) != 1 and all([self._is_numeral(field.type) for fields in cases for field in fields])

    def _is_named(self, function: Symbol, place: int) -> bool:
        clauses = self.program.clauses[function]
        return all([place < len(one.patterns) and one.patterns[place].calls("local") for one in clauses])

    def _call(
        self, call: Expr, places: list[int], change: Callable[[Expr], Expr], inlined: bool = False, tag: object = None
    ) -> Expr | None:
        """`change` is made to the clauses of a new copy, and `tag` tells such changes apart."""
        function = call.head
        self._at = call.at if call.at >= 0 or not self._open else self._at
        places = [place for place in places if self._is_named(function, place)]
        if not places:
            return None
        parameters, result = signature(self.program, function)
        # Types go in too, since they say which sizes the other arguments have.
        for place, parameter in enumerate(parameters[: len(call.parts)]):
            if is_type(self.program, parameter) and self._is_named(function, place):
                places.append(place)
        fixed = {place: call.parts[place] for place in sorted(places)}
        captured = _captured(list(fixed.values()))
        key = (function, tag, *fixed, *e.key(Expr("_", None, list(fixed.values())), captured))
        if key not in self._made:
            self._room = self._room - 1 if self._open else _MOST_COPIES
            if self._open.count(function) >= _MOST_NESTED or self._room < 0:
                self._growing.add(function)
                return None
            values = {parameters[place]: value for place, value in fixed.items()}
            rest = e.renamed(parameters, values)
            of_type = e.substitute(result, values)
            if normal_type(self.program, of_type).kind == "Π":  # the copy takes no more arguments than the original
                of_type = e.UNKNOWN
            for variable in reversed([*captured, *rest]):
                of_type = Expr("Π", variable, [of_type])
            copy = self._made[key] = Symbol(f"{function.name.replace('_', '')}′", of_type, "function")
            self.copies[copy] = Copy(function, tuple(captured), fixed)
            if inlined or function in self.program.inlined:
                self.program.inlined.add(copy)
            self._open.append(function)
            clauses = [self._clause(one, self.copies[copy], self._at) for one in self.program.clauses[function]]
            self.program.clauses[copy] = [one._replace(body=change(one.body)) for one in clauses]
            self._open.pop()
        others = [part for place, part in enumerate(call.parts) if place not in fixed]
        return Expr("call", self._made[key], [*map(e.call, captured), *others], call.at)

    def _clause(self, clause: FunctionClause, copy: Copy, at: int) -> FunctionClause:
        values: dict[Symbol, Expr] = {}
        captured = e.renamed(copy.captured, values)
        values = {clause.patterns[place].head: e.substitute(value, values) for place, value in copy.fixed.items()}
        variables = e.renamed(clause.variables, values)
        others = [e.substitute(one, values) for place, one in enumerate(clause.patterns) if place not in copy.fixed]
        patterns = (*map(e.call, captured), *others)
        return FunctionClause((*captured, *variables), patterns, e.substitute(clause.body, values), max(at, clause.at))


def _captured(values: Sequence[Expr]) -> list[Symbol]:
    """The free variables, each after those in its type."""
    free = frozenset[Symbol]().union(*[value.free for value in values])

    def among(*roots: Expr) -> list[Symbol]:
        return [part.head for part in e.subexpressions(*roots) if part.kind == "call" and part.head in free]

    return reachable({variable: among(variable.type) for variable in free}, among(*values))
