"""Copies of functions with some arguments put in, so that `map f` becomes a function that calls `f`."""

from __future__ import annotations

from collections.abc import Callable, Collection, Container, Sequence
from typing import NamedTuple

from smbsmt.base.walks import reachable
from smbsmt.programs import expr as e
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.program import FunctionClause, Program
from smbsmt.programs.reduction import Reduction, normal_type, signature

_MOST_NESTED = 4  # copies of one function, each made for a call in the one before
_MOST_COPIES = 40  # for one call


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
        self._room = _MOST_COPIES
        self._if0, program.clauses[self._if0] = _if0()

    def exposing(self, expr: Expr, members: Collection[Symbol], *, guards: bool) -> Expr:
        """The same value, with no λ that calls a member handed to a function whose clauses are known.

        With `guards`, an argument that only some clauses use, such as a branch of `if`, moves into those clauses.
        """

        def changed(expr: Expr) -> Expr:
            call = Expr("call", self._if0, expr.parts) if guards and expr.kind == "if0" else expr
            if call.kind == "call" and self._can_copy(call.head):
                calling = [place for place, part in enumerate(call.parts) if e.calls_in(part, members)]
                places = [place for place in calling if call.parts[place].kind == "λ"]
                is_plain = bool(calling) and not self._is_recursive(call.head)
                lazy = [place for place in calling if guards and is_plain and self._is_lazy(call.head, place)]
                reduct = Reduction(self.program, [call.head]).step(call) if (places or lazy) and is_plain else None
                if made := reduct or self._call(call, sorted({*places, *lazy}), changed, bool(lazy), guards):
                    self.changes[bool(lazy)] += 1
                    return changed(made) if reduct else e.rebuilt(made, changed)
            return e.rebuilt(expr, changed)

        return changed(expr)

    def specialised(self, call: Expr) -> Expr | None:
        """The same value as a call of a copy that takes no λ, if the call has any."""

        def changed(expr: Expr) -> Expr:
            return e.rebuilt(self.specialised(expr) or expr, changed)

        if call.kind != "call" or not self._can_copy(call.head):
            return None
        return self._call(call, [place for place, part in enumerate(call.parts) if part.kind == "λ"], changed)

    def _can_copy(self, function: Symbol) -> bool:
        return function is self._if0 or (function in self.whole and bool(self.program.clauses.get(function)))

    def _is_recursive(self, function: Symbol) -> bool:
        return function in reachable(self.program.needs, self.program.needs.get(function, []))

    def _is_lazy(self, function: Symbol, place: int) -> bool:
        clauses = self.program.clauses[function]
        return self._is_named(function, place) and any(
            [one.patterns[place].head not in one.body.free for one in clauses]
        )

    def _is_named(self, function: Symbol, place: int) -> bool:
        clauses = self.program.clauses[function]
        return all([place < len(one.patterns) and one.patterns[place].calls("local") for one in clauses])

    def _call(
        self, call: Expr, places: list[int], change: Callable[[Expr], Expr], inlined: bool = False, tag: object = None
    ) -> Expr | None:
        """`change` is made to the clauses of a new copy, and `tag` tells such changes apart."""
        function = call.head
        places = [place for place in places if self._is_named(function, place)]
        if not places:
            return None
        parameters, result = signature(self.program, function)
        # Types go in too, since they say which sizes the other arguments have.
        for place, parameter in enumerate(parameters[: len(call.parts)]):
            if e.result_of(normal_type(self.program, parameter.type)).kind == "Set" and self._is_named(function, place):
                places.append(place)
        fixed = {place: call.parts[place] for place in sorted(places)}
        captured = _captured(list(fixed.values()))
        key = (function, tag, *fixed, *e.key(Expr("_", None, list(fixed.values())), captured))
        if key not in self._made:
            self._room = self._room - 1 if self._open else _MOST_COPIES
            if self._open.count(function) >= _MOST_NESTED or self._room < 0:
                return None
            values = {parameters[place]: value for place, value in fixed.items()}
            rest = e.renamed(parameters, values)
            of_type = e.substitute(result, values)
            for variable in reversed([*captured, *rest]):
                of_type = Expr("Π", variable, [of_type])
            copy = self._made[key] = Symbol(f"{function.name.replace('_', '')}′", of_type, "function")
            self.copies[copy] = Copy(function, tuple(captured), fixed)
            if inlined or function in self.program.inlined:
                self.program.inlined.add(copy)
            self._open.append(function)
            clauses = [self._clause(one, self.copies[copy], call.at) for one in self.program.clauses[function]]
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
