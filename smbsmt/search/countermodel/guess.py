"""Tries a fixed batch of tiny finite models, all at once and without Z3.

Each model is one bit position, a lane. A number is written in unary, in rows of `_LANES` bits: row `r` has
the lanes in which it exceeds `r`. Then `max` is `|` and a successor is a shift, so one pass over the
statement evaluates every model. A code is its number of indices, 0 to 2, and an index is 0 or 1.
"""

from __future__ import annotations

from _random import Random  # `random` itself takes longer to import than a guess takes
from collections.abc import Callable, Mapping
from itertools import product
from typing import Any

from smbsmt.base.deadline import Deadline
from smbsmt.checkers.evaluator.values import Family, IndexSet, Rule, Value
from smbsmt.terms import syntax as s
from smbsmt.terms.statement import Statement, assumes_default

_LANES = 512
_ALL = (1 << _LANES) - 1
_QUARTERS = [((1 << _LANES // 4) - 1) << part * _LANES // 4 for part in range(4)]
_ROWS = 32  # no term may be larger
_LARGEST_SIZE = 7  # of a variable
_MAX_NODES = 2_000
_MAX_DEPTH = 60
_MAX_STEPS = 1_500
_MAX_ARITY = 5
_SHRINK_ROUNDS = 5

_Cell = tuple[s.Var, tuple[int, ...]]  # a variable, with arguments if it is a function
_Scope = dict[s.Var, int]


class _Unsuited(Exception):
    """The statement is too large, or speaks of something infinite."""


def guess_model(statement: Statement, deadline: Deadline) -> Mapping[s.Var, Value] | None:
    """A counterexample with small numbers and sets of up to two indices, if the batch has one."""
    formulas = [statement.formula, *[fact.formula for fact in statement.facts]]
    if statement.unread_facts or sum(formula.size for formula in formulas) > _MAX_NODES:
        return None
    if max(formula.depth for formula in formulas) > _MAX_DEPTH:
        return None
    dice = _Dice()
    try:
        best = _Batch(statement, dice.fresh).smallest()
        for _ in range(_SHRINK_ROUNDS):
            if best is None or not any(best.values()):
                break
            deadline.check()
            smaller = _Batch(statement, dice.below(best)).smallest()
            if smaller == best:
                break
            best = smaller
    except _Unsuited:
        return None
    return None if best is None else _model(statement, best)


def _ones(rows: int) -> int:
    return (1 << rows * _LANES) - 1


def _in_every_row(lanes: int) -> int:
    for doubling in range(_ROWS.bit_length() - 1):
        lanes |= lanes << (_LANES << doubling)
    return lanes


class _Dice:
    def __init__(self) -> None:
        self._random = Random(0)

    def _coins(self) -> int:
        """Bits that are set with chance 1/4, 1/2, 3/4 and 7/8, by quarter: sparse models and dense ones."""
        first, second, third = [self._random.getrandbits(_LANES) for _ in range(3)]
        return first & (second | ~_QUARTERS[0]) | second & (_QUARTERS[2] | _QUARTERS[3]) | third & _QUARTERS[3]

    def fresh(self, cell: _Cell, most: int) -> int:
        number, lanes = 0, _ALL
        for row in range(most):
            # Sets and indices are spread alike in every quarter.
            lanes &= self._coins() if most > 2 else self._random.getrandbits(_LANES)
            if most == 2:
                lanes |= (number or _ALL) & self._random.getrandbits(_LANES)
            number |= lanes << row * _LANES
        return number

    def below(self, model: dict[_Cell, int]) -> Callable[[_Cell, int], int]:
        """Variants of a model with some numbers lowered by one, or to zero. Lane 0 is the model itself."""

        def variants(cell: _Cell, most: int) -> int:
            if not (value := model.get(cell)):
                return 0
            lowered = ~self._coins() & (_ALL - 1)
            wiped = lowered & self._random.getrandbits(_LANES)
            return (_ones(value) ^ lowered << (value - 1) * _LANES) & ~_in_every_row(wiped)

        return variants


def _only_inhabits(variable: s.Var) -> bool:
    """Whether this is like `default : (c : ℂ) → El c`."""
    sort = variable.sort
    if not isinstance(sort, s.Pi) or not isinstance(sort.result, s.El):
        return False
    return sort.parameters == (sort.result.code,)


class _Batch:
    def __init__(self, statement: Statement, draw: Callable[[_Cell, int], int]) -> None:
        self.statement = statement
        self.draw = draw
        self.cells: dict[_Cell, int] = {}
        self.masks: dict[int, int] = {}
        self.steps = 0
        self.inhabited = assumes_default(statement) or any(map(_only_inhabits, statement.variables))

    def smallest(self) -> dict[_Cell, int] | None:
        """The least counterexample of the batch, with codes taken first."""
        lanes = _ALL
        for variable in self.statement.variables:
            if variable.sort is not s.SIZE and not _only_inhabits(variable):
                lanes &= self._declare(variable)
        lanes &= ~self._truth(self.statement.goal, {})
        for hypothesis in self.statement.hypotheses:
            lanes = lanes and lanes & self._truth(hypothesis, {})
        if not lanes:
            return None
        model = {}
        for cell, number in self.cells.items():
            value = 0
            while not lanes & ~number:
                value, number = value + 1, number >> _LANES
            lanes &= ~number
            model[cell] = value
        return model

    def _declare(self, variable: s.Var) -> int:
        """Draws a code, an index, or a function that gives those. Returns the lanes where it has its sort."""
        sort = variable.sort
        parameters, result = (sort.parameters, sort.result) if isinstance(sort, s.Pi) else ((), sort)
        if len(parameters) > _MAX_ARITY or any(type(parameter.sort) is not s.El for parameter in parameters):
            raise _Unsuited
        if s.NAT in [parameter.sort for parameter in parameters]:
            raise _Unsuited
        sorted_well = _ALL
        for key in () if result is s.SIZE else product((0, 1), repeat=len(parameters)):
            if not isinstance(result, s.El):
                self.cells[variable, key] = self.draw((variable, key), 2) | (_ALL if self.inhabited else 0)
                continue
            scope: _Scope = {}
            needed = _ALL
            for parameter, index in zip(parameters, key, strict=True):
                needed &= self._members(parameter, scope)[index][0]
                scope[parameter] = _ALL * index
            count = self._value(result.code, scope)
            self.cells[variable, key] = self.draw((variable, key), 1) & count >> _LANES
            sorted_well &= count | ~needed
        return sorted_well

    def _members(self, variable: s.Var, scope: _Scope) -> list[tuple[int, int]]:
        """For each index, the lanes in which the variable can have it, and the index in unary."""
        if not isinstance(variable.sort, s.El):
            raise _Unsuited
        count = self._value(variable.sort.code, scope)
        return [(count & _ALL, 0), (count >> _LANES, _ALL)]

    def _mask(self, lanes: int) -> int:
        return self.masks.get(lanes) or self.masks.setdefault(lanes, _in_every_row(lanes))

    def _lookup(self, variable: s.Var, arguments: list[int], key: tuple[int, ...] = ()) -> int:
        for position in range(len(key), len(arguments)):
            if (argument := arguments[position]) and argument != _ALL:
                first, second = [self._lookup(variable, arguments, (*key, index)) for index in (0, 1)]
                return first ^ (first ^ second) & self._mask(argument)
            key += (1 if argument else 0,)
        number = self.cells.get((variable, key))
        if number is None:
            number = self.cells[variable, key] = self.draw((variable, key), _LARGEST_SIZE)
        return number

    def _value(self, term: Any, scope: _Scope) -> int:
        kind, children = type(term), term.children
        if kind is s.Var:
            return scope[term] if scope and term in scope else self._lookup(term, [])
        self.steps += 1
        if self.steps > _MAX_STEPS:
            raise _Unsuited
        number = 0
        if kind is s.Apply and not _only_inhabits(children[0]):
            return self._lookup(children[0], [self._value(argument, scope) for argument in children[1:]])
        if kind is s.Suc and term.sort is s.SIZE:
            number = self._value(children[0], scope)
            if number.bit_length() + term.label * _LANES > _ROWS * _LANES:
                raise _Unsuited
            offset: int = term.label
            return number << offset * _LANES | _ones(offset)
        if kind is s.Limit:
            variable, body = children
            for lanes, index in self._members(variable, scope)[: 1 + (variable in body.free)]:
                number |= self._value(body, {**scope, variable: index}) & self._mask(lanes)
        elif kind is s.Max or term.label in ("limMax", "indMax", "indMax∞"):
            for child in children:
                number |= self._value(child, scope)
        elif term is not s.ZERO and kind is not s.Apply:
            raise _Unsuited
        return number

    def _truth(self, formula: Any, scope: _Scope, skip: int = 0) -> int:
        """The lanes in which the formula holds. `skip` variables of a quantifier are already in scope."""
        kind, parts = type(formula), formula.children
        if isinstance(formula, s.Comparison | s.Same):
            left, right = self._value(parts[0], scope), self._value(parts[1], scope)
            if kind is s.Lt:
                left = left << _LANES | _ALL
            wrong = (left ^ right) & left if kind is s.Le or kind is s.Lt else left ^ right
            lanes = _ALL
            while wrong:
                lanes, wrong = lanes & ~(wrong & _ALL), wrong >> _LANES
            return lanes
        if kind is s.Inhabited:
            return self._value(parts[0], scope) & _ALL
        if kind is s.Accessible or kind is s.Falsum:
            return _ALL if kind is s.Accessible else 0
        self.steps += 1
        if self.steps > _MAX_STEPS or skip > _MAX_ARITY:
            raise _Unsuited
        if isinstance(formula, s.Quantifier):
            if skip == len(parts) - 1:
                return self._truth(parts[-1], scope)
            flip, found = _ALL if kind is s.Forall else 0, 0
            for lanes, index in self._members(parts[skip], scope):
                found |= lanes & (flip ^ self._truth(formula, {**scope, parts[skip]: index}, skip + 1))
            return flip ^ found
        # Each connective is a disjunction with some parts negated, or the negation of one.
        negated = {s.Or: 0, s.Implies: len(parts) - 1, s.And: len(parts), s.Not: 1}[kind]
        found = 0
        for position, part in enumerate(parts):
            found |= self._truth(part, scope) ^ (_ALL if position < negated else 0)
        return found ^ (_ALL if kind is s.And else 0)


def _model(statement: Statement, cells: dict[_Cell, int]) -> dict[s.Var, Value]:
    tables: dict[s.Var, dict[tuple[int, ...], int]] = {variable: {} for variable in statement.variables}
    for (variable, key), number in cells.items():
        tables[variable][key] = number
    model: dict[s.Var, Value] = {}
    for variable, table in tables.items():
        sort = variable.sort
        if not isinstance(sort, s.Pi):
            model[variable] = IndexSet(table[()]) if sort is s.CODE else table.get((), 0)
        elif sort.result is s.CODE:
            model[variable] = Family({key: IndexSet(number) for key, number in table.items()})
        else:
            model[variable] = Family(table, [Rule((None,) * len(sort.parameters), 0)])
    return model
