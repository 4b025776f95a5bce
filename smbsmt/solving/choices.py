"""Asks Z3 for offsets that satisfy the clauses at every sample so far.

An unknown is a maximum over all atoms, each at an integer offset, with -1 for one that is absent. The offsets have
no upper bound, so `unsat` speaks of all terms. At a sample a size is a pair: which multiple of ω it follows, and
by how much.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import cycle

import z3

from smbsmt.base.deadline import Deadline
from smbsmt.checkers.evaluator.ordinals import digits_of
from smbsmt.search import z3_runner
from smbsmt.search.smtlib import call, conjunction
from smbsmt.solving.forms import Form, Values
from smbsmt.solving.problem import Problem, Requirement
from smbsmt.solving.samples import Sample
from smbsmt.solving.setting import GiveUp
from smbsmt.terms import syntax as s

_Pair = tuple[str, str]

# What to try for an offset, between its least and its current value. It is mostly right already or not needed at
# all, and halving keeps the other cases from costing a step per unit.
_PROBES: tuple[Callable[[int, int], int], ...] = (
    lambda least, now: now - 1,
    lambda least, now: least,
    lambda least, now: (least + now - 1) // 2,
)


def _any(parts: Iterable[str]) -> str:
    return call("or", "false", *parts)


def _number(value: int) -> str:
    return str(value) if value >= 0 else f"(- {-value})"


def _at_most(lower: _Pair, upper: _Pair) -> str:
    return f"(and (<= {lower[0]} {upper[0]}) (or (< {lower[0]} {upper[0]}) (<= {lower[1]} {upper[1]})))"


def _shifted(pair: _Pair, offset: int | str) -> _Pair:
    return pair[0], f"(+ {pair[1]} {offset})"


class Choices:
    """Every solution is above `floor`, so it loses nothing to give each candidate the parts of `floor`."""

    def __init__(self, problem: Problem, clauses: Sequence[Requirement], floor: Values, deadline: Deadline) -> None:
        self.clauses = clauses
        self.floor = floor
        self.atoms = [*problem.atoms, s.ZERO]
        self._lines: list[str] = []
        self._names = 0
        self._constraints = {position: self._new("Bool") for position in sorted({one.constraint for one in clauses})}
        self._offsets = {unknown: {atom: self._new("Int") for atom in self.atoms} for unknown in floor}
        self._floors = {
            name: floor[unknown].get(atom, -1) for unknown, row in self._offsets.items() for atom, name in row.items()
        }
        self._lines += [f"(assert (<= {_number(least)} {name}))" for name, least in self._floors.items()]
        with z3_runner.within_limits(deadline):
            self._solver = z3_runner.new_solver()
            self._terms = [z3.Int(name, self._solver.ctx) for name in self._floors]
        # Values of the atoms that Z3 may choose, to show that a candidate is not above a given solution.
        self._witness = {atom: "0" if atom is s.ZERO else self._new("Int") for atom in self.atoms}
        self._lines += [f"(assert (<= 0 {name}))" for name in self._witness.values()]
        for lower, upper in problem.setting.facts:
            self.add_fact(lower, upper)

    def _new(self, sort: str) -> str:
        self._names += 1
        self._lines.append(f"(declare-const v{self._names} {sort})")
        return f"v{self._names}"

    def _condition(self, formula: str) -> str:
        """A name to assume the formula by."""
        name = self._new("Bool")
        self._lines.append(f"(assert (=> {name} {formula}))")
        return name

    def add_fact(self, lower: Form, upper: Form) -> None:
        """An inequality between atoms that follows from the hypotheses."""
        for atom, offset in lower.items():
            self._lines.append(f"(assert {self._witness_reaches(f'(+ {self._witness[atom]} {offset})', upper)})")

    def _witness_reaches(self, height: str, form: Form) -> str:
        return _any([f"(<= {height} (+ {self._witness[atom]} {offset}))" for atom, offset in form.items()])

    def add_sample(self, sample: Sample) -> None:
        digits = {atom: digits_of(size) for atom, size in sample.sizes.items()}
        limits = sorted({own[1:] for own in digits.values()}, key=lambda limit: (len(limit), limit[::-1]))
        pairs = {atom: (str(limits.index(own[1:])), str(own[0])) for atom, own in digits.items()}
        for unknown, row in self._offsets.items():
            value = pairs[unknown] = self._new("Int"), self._new("Int")
            parts = [(f"(<= 0 {name})", _shifted(pairs[atom], name)) for atom, name in row.items()]
            self._lines += [f"(assert (=> {present} {_at_most(part, value)}))" for present, part in parts]
            attained = [f"(and {present} {_at_most(value, part)})" for present, part in parts]
            self._lines.append(f"(assert {_any(attained)})")
        for clause in self.clauses:
            uppers = [_shifted(pairs[atom], offset) for atom, offset in clause.upper.items()]
            for atom, offset in clause.lower.items():
                holds = _any([_at_most(_shifted(pairs[atom], offset), upper) for upper in uppers])
                self._lines.append(f"(assert (=> {self._constraints[clause.constraint]} {holds}))")

    def not_above(self, solution: Values) -> str:
        """The condition that some unknown is smaller than in `solution`, for some values that the facts allow."""
        height, cases = self._new("Int"), []
        for unknown, row in self._offsets.items():
            short = [f"(or (< {name} 0) (< (+ {self._witness[atom]} {name}) {height}))" for atom, name in row.items()]
            cases.append(conjunction([self._witness_reaches(height, solution[unknown]), *short]))
        return self._condition(_any(cases))

    def at_most(self, rooms: Values) -> str:
        """The condition that no offset passes its room."""
        rows = [(name, rooms[unknown][atom]) for unknown, row in self._offsets.items() for atom, name in row.items()]
        return self._condition(conjunction([f"(<= {name} {_number(room)})" for name, room in rows]))

    def lowest(self, conditions: Sequence[str], deadline: Deadline) -> Values | None:
        """A candidate none of whose offsets can be lowered."""
        current = self._find(conditions, deadline)
        if current is None:
            return None
        least = dict(self._floors)
        for probe in cycle(_PROBES):
            marks = {name: probe(least[name], now) for name, now in current.items() if least[name] < now}
            if not marks:
                break
            within = [f"(<= {name} {_number(now)})" for name, now in current.items()]
            lowered = _any([f"(<= {name} {_number(mark)})" for name, mark in marks.items()])
            found = self._find([*conditions, self._condition(conjunction([*within, lowered]))], deadline)
            if found is None:
                least |= {name: mark + 1 for name, mark in marks.items()}
            else:
                current = found
        return {
            unknown: {atom: current[name] for atom, name in row.items() if current[name] >= 0}
            for unknown, row in self._offsets.items()
        }

    def _find(self, conditions: Sequence[str], deadline: Deadline) -> dict[str, int] | None:
        text, self._lines = "\n".join(self._lines), []
        with z3_runner.within_limits(deadline):
            assumed = [z3.Bool(name, self._solver.ctx) for name in (*self._constraints.values(), *conditions)]
            answer = z3_runner.check(self._solver, deadline, assumed, text=text)
            if answer == "unknown":
                raise GiveUp(deadline.with_z3_reasons("Z3 could not choose among the candidates; try fewer unknowns"))
            if answer == "unsat":
                return None
            model = self._solver.model()
            values = [model.eval(term, model_completion=True).as_long() for term in self._terms]
        return dict(zip(self._floors, values, strict=True))

    def core(self, deadline: Deadline) -> list[int]:
        """The constraints that the last `unsat` needed."""
        with z3_runner.within_limits(deadline):
            names = {literal.decl().name() for literal in self._solver.unsat_core()}
        return [position for position, name in self._constraints.items() if name in names]
