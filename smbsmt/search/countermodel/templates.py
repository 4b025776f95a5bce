"""An unknown function as a few exceptional arguments, and an unknown rule for each combination of them."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from typing import Any, NamedTuple

from smbsmt.checkers.evaluator.ordinals import ordinal
from smbsmt.checkers.evaluator.values import NATURALS, Family, Rule
from smbsmt.search.countermodel.domain import Domain, Point, Reader, Triple
from smbsmt.search.countermodel.query_text import Expr, all_of, equal, negate, times
from smbsmt.terms import syntax as s

_Cell = tuple[int, ...]  # for each argument, the number of its key; one past the last key means any other


class _UnknownRule(NamedTuple):
    """`Rule`, with unknowns. A slope is a position in a list. `above` and `least` are 0 or 1."""

    base: Triple
    slopes: dict[int, Expr]
    above: Expr
    least: Expr


def read_value(domain: Domain, value: Triple, sort: s.Sort, read: Reader) -> Any:
    return domain.read_code(value, read) if sort is s.CODE else ordinal(read(value.low), read(value.high))


class Template:
    def __init__(self, domain: Domain, function: s.Var, global_codes: frozenset[s.Var]) -> None:
        assert isinstance(function.sort, s.Pi)
        self.domain = domain
        self.function = function
        self.sorts = [parameter.sort for parameter in function.sort.parameters]
        self.result = function.sort.result
        self.endless = [
            position
            for position, sort in enumerate(self.sorts)
            if type(sort) is s.El
            and (domain.shape.infinite or sort == s.NAT or self._may_be_naturals(sort.code, global_codes))
        ]
        survey = domain.survey
        sweeps = domain.shape.infinite or survey.universe or survey.natural_limit
        # A limit over ℕ, or a type, relies on one rule from `reach` on. Otherwise Z3 places the exceptions.
        self.free_keys = function not in survey.in_sorts and not (sweeps and function in survey.under_limits)
        self.keys = [self._keys(sort) for sort in self.sorts]
        # The slopes to choose from. The steepest outruns every offset in the statement.
        self.slopes = list(dict.fromkeys([0, 1, 2, max(2, survey.offsets)])) if domain.shape.rich else [0, 1]
        self.rules: dict[_Cell, _UnknownRule] = {}

    @staticmethod
    def _may_be_naturals(code: s.Term, global_codes: frozenset[s.Var]) -> bool:
        return type(code) is s.Var and code not in global_codes

    def _keys(self, sort: s.Sort) -> list[Triple]:
        domain = self.domain
        if sort is s.CODE:
            return domain.slots[:-1]
        uses = domain.survey.uses[self.function]
        count = min(uses, 2 * domain.shape.exceptions) if self.free_keys else 0
        meaning = f"an exceptional argument of {self.function}"
        if sort is s.SIZE:
            return [domain.new_size(meaning) for _ in range(count)]
        if sort == s.NAT and self.free_keys and not domain.shape.infinite:
            return [Triple(low=domain.script.unknown(meaning, "numbers")) for _ in range(count)]
        return [Triple(low=index) for index in range(domain.exceptions)]

    def _others(self, cell: _Cell) -> tuple[list[int], list[int]]:
        """The positions of the size arguments and of the unbounded index arguments that are no keys."""
        others = [position for position, key in enumerate(cell) if key == len(self.keys[position])]
        return [at for at in others if self.sorts[at] is s.SIZE], [at for at in others if at in self.endless]

    def _rule(self, cell: _Cell) -> _UnknownRule:
        if cell in self.rules:
            return self.rules[cell]
        domain, unknown, rich = self.domain, self.domain.script.unknown, self.domain.shape.rich
        sizes, counts = self._others(cell)
        meaning = f"{self.function} in case {' '.join(map(str, cell))}"
        if self.result is s.CODE:
            return self.rules.setdefault(cell, _UnknownRule(domain.new_code(meaning), {}, 0, 0))
        slopes = {at: unknown(f"slope {at} of {meaning}", "growth", 0, len(self.slopes) - 1) for at in counts}
        if self.result is not s.SIZE:
            lowest = -1 if rich and counts else 0
            rule = _UnknownRule(Triple(low=unknown(meaning, "numbers", lowest)), slopes, 0, 0)
        else:
            above = unknown(f"whether {meaning} adds to its argument", "growth", 0, int(bool(sizes)))
            least = unknown(f"whether {meaning} adds a minimum", "growth", 0, int(rich and len(counts) > 1))
            rule = _UnknownRule(domain.new_size(meaning), slopes, above, least)
        return self.rules.setdefault(cell, rule)

    def _at(self, cell: _Cell, arguments: Sequence[Triple]) -> Triple:
        domain, rule = self.domain, self._rule(cell)
        sizes, counts = self._others(cell)
        value = rule.base
        if rule.above != 0:
            largest = domain.join([arguments[position] for position in sizes])
            value = domain.choose(equal(rule.above, 1), domain.add(largest, value), value)
        summands = [
            (equal(choice, number), arguments[position]._replace(low=times(slope, arguments[position].low)))
            for position, choice in rule.slopes.items()
            for number, slope in enumerate(self.slopes)
            if slope
        ]
        if rule.least != 0:
            summands.append((equal(rule.least, 1), domain.least([arguments[at] for at in counts])))
        for present, summand in summands:
            value = domain.add(value, domain.choose(present, summand, Triple()))
        return value

    def cases(self, arguments: Sequence[Triple]) -> list[Point]:
        """The values that the function may have, on conditions of which just one holds."""
        matches: list[list[tuple[int, Expr]]] = []
        for sort, keys, argument in zip(self.sorts, self.keys, arguments, strict=True):
            tests = [
                equal(key.high, argument.high) if sort is s.CODE else self.domain.same(key, argument) for key in keys
            ] + [True]
            firsts = [all_of(test, *map(negate, tests[:number])) for number, test in enumerate(tests)]
            matches.append([(number, test) for number, test in enumerate(firsts) if test is not False])
        options: list[Point] = []
        for choice in product(*matches):
            self.domain.script.step()
            cell, conditions = zip(*choice, strict=True)
            options.append((all_of(*conditions), self._at(cell, arguments)))
        return options

    def read(self, read: Reader) -> Family:
        """The function in Z3's model. Cases that the statement never reaches fall to a later rule."""
        fallback = NATURALS if self.result is s.CODE else 0
        kept = [Rule((None,) * len(self.sorts), fallback)]
        for cell in sorted(self.rules, reverse=True):
            rule = self._read_rule(cell, read)
            if rule is None:
                continue
            if all(part is None for part in rule.pattern):
                kept = [rule]
            elif len(self.rules) > 256 or not _is_implied(rule, kept):
                kept.append(rule)
        return Family({}, kept[::-1])

    def _read_rule(self, cell: _Cell, read: Reader) -> Rule | None:
        domain, rule = self.domain, self.rules[cell]
        pattern = []
        for sort, keys, number in zip(self.sorts, self.keys, cell, strict=True):
            if sort is s.CODE and read(domain.slots_used) <= number < len(keys):
                return None
            pattern.append(read_value(domain, keys[number], sort, read) if number < len(keys) else None)
        sizes, counts = self._others(cell)
        return Rule(
            tuple(pattern),
            read_value(domain, rule.base, self.result, read),
            tuple([self.slopes[read(rule.slopes.get(position, 0))] for position in range(len(cell))]),
            tuple(sizes) if read(rule.above) else (),
            tuple(counts) if read(rule.least) else (),
        )


def _is_implied(rule: Rule, later: Sequence[Rule]) -> bool:
    """Whether the rules after it, given last first, say the same where it matches."""
    for other in reversed(later):
        pairs = list(zip(rule.pattern, other.pattern, strict=True))
        if any(own is not None and theirs is not None and own != theirs for own, theirs in pairs):
            continue
        if any(own is None and theirs is not None for own, theirs in pairs):
            return False
        if all(part is not None for part in rule.pattern):
            return bool(other.at(rule.pattern) == rule.base)
        return bool(rule[1:] == other[1:])
    return False
