"""SMT-LIB text over integers. What is known while writing is a Python `int` or `bool`, and is folded."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any, Literal, TypeAlias

from smbsmt.base.deadline import Deadline

Expr: TypeAlias = int | str
Cost = Literal["indices", "omegas", "growth", "numbers"]
COSTS: tuple[Cost, ...] = ("indices", "omegas", "growth", "numbers")  # what to make small, in order

_BOUND_NAME = re.compile(r"\bq\d+")


class TooLong(Exception):
    """The query would take more steps to write than this level of effort allows."""


def text(expr: Expr) -> str:
    if isinstance(expr, str):
        return expr
    if isinstance(expr, bool):
        return "true" if expr else "false"
    return str(expr) if expr >= 0 else f"(- {-expr})"


def _connect(name: str, parts: Iterable[Expr], decisive: bool) -> Expr:
    kept = dict.fromkeys(parts)
    if decisive in kept:
        return decisive
    open_parts = [part for part in kept if isinstance(part, str)]
    if len(open_parts) < 2:
        return open_parts[0] if open_parts else not decisive
    return f"({name} {' '.join(open_parts)})"


def all_of(*parts: Expr) -> Expr:
    return _connect("and", parts, False)


def any_of(*parts: Expr) -> Expr:
    return _connect("or", parts, True)


def negate(part: Expr) -> Expr:
    return f"(not {part})" if isinstance(part, str) else not part


def implies(premise: Expr, conclusion: Expr) -> Expr:
    return any_of(negate(premise), conclusion)


def _relate(sign: str, left: Expr, right: Expr, orders: tuple[int, ...]) -> Expr:
    if isinstance(left, int) and isinstance(right, int):
        return (left > right) - (left < right) in orders
    return 0 in orders if left == right else f"({sign} {text(left)} {text(right)})"


def less(left: Expr, right: Expr) -> Expr:
    return _relate("<", left, right, (-1,))


def at_most(left: Expr, right: Expr) -> Expr:
    return _relate("<=", left, right, (-1, 0))


def equal(left: Expr, right: Expr) -> Expr:
    return _relate("=", left, right, (0,))


def plus(left: Expr, right: Expr) -> Expr:
    if isinstance(left, int) and isinstance(right, int):
        return left + right
    return right if left == 0 else left if right == 0 else f"(+ {text(left)} {text(right)})"


def times(factor: int, expr: Expr) -> Expr:
    if isinstance(expr, int):
        return factor * expr
    return expr if factor == 1 else f"(* {factor} {expr})"


class QueryText:
    """The commands of one query, and the unknowns that describe a model."""

    def __init__(self, deadline: Deadline, length: int) -> None:
        self.commands: list[str] = []
        self.unknowns: dict[str, Cost] = {}
        self.signed: set[str] = set()  # the unknowns that may be negative
        self._deadline = deadline
        self._steps_left = length
        self._names = 0
        self._defined: dict[str, str] = {}

    def step(self, count: int = 1) -> None:
        self._steps_left -= count
        if self._steps_left < 0:
            raise TooLong
        self._deadline.check()

    def _name(self, letter: str) -> str:
        self.step()
        self._names += 1
        return f"{letter}{self._names}"

    def bound_name(self) -> str:
        return self._name("q")

    def unknown(self, meaning: str, cost: Cost | None, low: int = 0, high: int | None = None) -> Expr:
        """A new integer. One with no `cost` is a witness, which is no part of the model."""
        if low == high:
            return low
        name = self._name("x")
        self.commands.append(f"(declare-const {name} Int) ; {meaning}")
        self.require(all_of(at_most(low, name), True if high is None else at_most(name, high)))
        if low < 0:
            self.signed.add(name)
        if cost:
            self.unknowns[name] = cost
        return name

    def require(self, claim: Expr) -> None:
        if claim is not True:
            self.commands.append(f"(assert {text(claim)})")

    def share(self, expr: Expr, sort: str = "Int") -> Expr:
        """A name for a compound expression, so that using it twice does not double the text."""
        if not isinstance(expr, str) or expr[0] != "(":
            return expr
        if expr not in self._defined:
            name = self._name("t")
            bound = list(dict.fromkeys(_BOUND_NAME.findall(expr)))
            parameters = " ".join([f"({variable} Int)" for variable in bound])
            self.commands.append(f"(define-fun {name} ({parameters}) {sort} {expr})")
            self._defined[expr] = f"({name} {' '.join(bound)})" if bound else name
        return self._defined[expr]

    def choose(self, test: Expr, then: Expr, otherwise: Expr) -> Any:
        if not isinstance(test, str) or then == otherwise:
            return then if test else otherwise
        return self.share(f"(ite {test} {text(then)} {text(otherwise)})")
