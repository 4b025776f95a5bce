"""A checked counterexample in words. No verdict depends on this file."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from smbsmt.base.capacity import deep
from smbsmt.checkers.evaluator.semantics import Bound, Evaluator, Lambda
from smbsmt.checkers.evaluator.values import UNIVERSE, Family, IndexSet, Rule, exported
from smbsmt.terms import syntax as s
from smbsmt.terms.node import Node, subterms

_LONGEST_TERM = 70  # characters
_MOST_REASONS = 3
_MOST_ROWS = 256  # of a function that is written out in full


class Comparison(NamedTuple):
    """A false comparison, the values of its sides, and those of the bound variables that make it false."""

    formula: s.Comparison
    left: Any
    right: Any
    where: dict[str, Any]


class Universe(tuple[IndexSet, ...]):
    def __repr__(self) -> str:
        return "{" + ", ".join(map(str, self)) + "}"


def quantifies_over_codes(roots: Sequence[Node]) -> bool:
    """Whether it matters which codes there are."""
    binders = [node for node in subterms(*roots) if node.binds]
    return any(variable.sort is s.CODE for binder in binders for variable in binder.children[:-1])


@deep
def named_values(evaluator: Evaluator, variables: Sequence[s.Var], *, is_flat: bool = False) -> dict[str, Any]:
    named = {variable.name: _trimmed(evaluator, evaluator.model[variable], variable.sort, {}) for variable in variables}
    if not is_flat and quantifies_over_codes([*variables, *evaluator.roots]):
        named.setdefault(UNIVERSE.name, Universe(evaluator.universe))
    return named


def _trimmed(evaluator: Evaluator, value: Any, sort: s.Sort, bound: Bound) -> Any:
    """The same value. A function becomes a table if its domain is small, and loses cases outside it."""
    if not isinstance(sort, s.Pi) or isinstance(value, Lambda):
        return value
    domain = evaluator.domain(sort, bound, _MOST_ROWS)
    if domain is not None:
        return Family({key: value.at(key) for key in domain})

    def is_possible(pattern: tuple[Any, ...]) -> bool:
        probe = Family({}, [Rule(pattern, 0)])
        return evaluator.find_arguments(sort, bound, lambda key, _: probe.at(key) is not None) is not None

    if len(value.table) + len(value.rules) > _MOST_ROWS or len(sort.parameters) > 4:
        return value
    table = {key: result for key, result in value.table.items() if is_possible(key)}
    return Family(table, [rule for rule in value.rules if is_possible(rule.pattern)])


def _brief(node: Node) -> str:
    text = str(node)
    if len(text) <= _LONGEST_TERM:
        return text
    text = text[:_LONGEST_TERM].rsplit(" ", 1)[0]
    return f"{text} …" + ")" * (text.count("(") - text.count(")"))


@deep
def explain(evaluator: Evaluator, goal: s.Formula) -> tuple[str, Comparison | None]:
    """Why the goal is false, and the first false comparison that shows it."""
    explainer = _Explainer(evaluator)
    if goal is s.FALSE:
        return "every hypothesis holds, so there is no contradiction", None
    return explainer.why(goal, False, {}), explainer.comparison


class _Explainer:
    def __init__(self, evaluator: Evaluator) -> None:
        self.evaluator = evaluator
        self.comparison: Comparison | None = None

    def why(self, formula: Any, truth: bool, bound: Bound) -> str:
        """Why the formula has this truth, which it has."""
        kind, parts = type(formula), formula.children
        if isinstance(formula, s.Comparison | s.Same):
            return self._compared(formula, truth, bound)
        if kind is s.Inhabited:
            code = self.evaluator.value(parts[0], bound)
            return f"{_brief(parts[0])} = {code}, which has {'an' if truth else 'no'} index"
        if kind is s.Not:
            return self.why(parts[0], not truth, bound)
        if isinstance(formula, s.Chain):
            return self._connected(formula, truth, bound)
        if isinstance(formula, s.Quantifier):
            return self._quantified(formula, truth, bound)
        return f"{_brief(formula)} {'always' if truth else 'never'} holds"

    def _compared(self, formula: s.Comparison | s.Same, truth: bool, bound: Bound) -> str:
        left, right = [self.evaluator.value(side, bound) for side in formula.children]
        if truth:
            return f"{_brief(formula)} does hold: the left side is {left} and the right side is {right}"
        if self.comparison is None and isinstance(formula, s.Comparison):
            where = {variable.name: exported(value) for variable, value in bound.items()}
            self.comparison = Comparison(formula, exported(left), exported(right), where)
        text = _brief(formula.children[0])
        start = f"the left side is {left}" if text in (str(left), "Z") else f"{text} = {left}"
        if left == right:
            return f"{start}, but the right side is also {right}, and < needs it to be larger"
        return f"{start}, but the right side is {right}"

    def _connected(self, chain: s.Chain, truth: bool, bound: Bound) -> str:
        wanted = [(part, truth) for part in chain.children]
        if type(chain) is s.Implies:
            wanted[:-1] = [(premise, not truth) for premise in chain.children[:-1]]
        if truth != (type(chain) is s.And):
            part = self.evaluator.first_with(wanted, bound)
            return self._part(part, next(own for other, own in wanted if other is part), bound)
        reasons = [self._part(part, own, bound) for part, own in wanted[-_MOST_REASONS:]]
        if len(wanted) > _MOST_REASONS:
            reasons.append(f"likewise the {len(wanted) - _MOST_REASONS:,} before these")
        return ("no alternative holds: " if type(chain) is s.Or else "") + "; ".join(reasons)

    def _part(self, part: Any, truth: bool, bound: Bound) -> str:
        reason = self.why(part, truth, bound)
        named = isinstance(part, s.Comparison | s.Same) and not truth
        return f"{_brief(part)} fails, as {reason}" if named else reason

    def _quantified(self, formula: s.Quantifier, truth: bool, bound: Bound) -> str:
        variables, body = formula.variables, formula.body
        if truth == (type(formula) is s.Exists):
            choices = []
            for position, variable in enumerate(variables):
                value = self.evaluator.witness(variables[position:], body, truth, bound)
                bound = {**bound, variable: _trimmed(self.evaluator, value, variable.sort, bound)}
                choices.append(f"{variable} = {bound[variable]}")
            return f"at {', '.join(choices)}, {self._part(body, truth, bound)}"
        if truth:
            return f"{_brief(formula)} does hold"
        (variable,) = variables
        if type(variable.sort) is not s.El:
            return f"no {variable} of type {_brief(variable.sort)} has {_brief(body)}"
        code = self.evaluator.value(variable.sort.code, bound)
        if code.size == 0:
            return f"there is no {variable} to choose, as {_brief(variable.sort.code)} = {code}"
        example = self.why(body, False, {**bound, variable: 0})
        return f"no {variable} in {code} has {_brief(body)}: at {variable} = 0, for one, {example}"
