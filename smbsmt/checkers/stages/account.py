"""The check that stands between a model from search and the claim that no proof exists, and that claim in words."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from smbsmt.checkers.evaluator import check_counterexample
from smbsmt.checkers.evaluator.semantics import Evaluator
from smbsmt.checkers.evaluator.values import UNIVERSE, Value
from smbsmt.checkers.stages.frames import Frame
from smbsmt.checkers.stages.heights import Heights
from smbsmt.checkers.stages.predecessors import FAR, Trees, arguments_key
from smbsmt.errors import InternalError, UndecidedError
from smbsmt.terms import syntax as s
from smbsmt.terms.printer import abridged
from smbsmt.terms.statement import Statement

_Truth = Callable[[s.Formula, int], bool | None]  # of a closed formula at a stage, if that is known
_PREDECESSORS = "a proof must say now which parts of the right side bound the left, and later parts come too late"


class StageModel(NamedTuple):
    """Why a statement has no proof from the laws. `values` has the text of each variable's value at each stage."""

    setting: str
    values: dict[str, dict[str, str]]
    failure: str

    def changes(self) -> dict[str, dict[str, str]]:
        """`values`, with only what differs from the first stage at the later ones."""
        (first, now), *rest = self.values.items()
        later = {stage: {name: text for name, text in own.items() if text != now[name]} for stage, own in rest}
        return {stage: own for stage, own in {first: now, **later}.items() if own}


def check_heights(heights: Heights, model: Mapping[s.Var, Value], interrupt: Callable[[], object]) -> StageModel:
    """Raises as `check_counterexample` does."""
    checked, statement = check_counterexample(heights.flattened, model, interrupt), heights.statement

    def truth(formula: s.Formula, stage: int) -> bool | None:
        claim = heights.holds(formula, stage)
        try:
            return Evaluator(checked.model, [claim], interrupt).holds(claim, {})
        except UndecidedError:
            return None

    def shown(stage: int) -> dict[str, str]:
        names = {one.name: heights.at(one, stage).name for one in statement.variables} | {UNIVERSE.name: UNIVERSE.name}
        return {name: checked.shown[copy] for name, copy in names.items() if copy in checked.shown}

    return _account(statement, heights.frame, shown, _failure(statement.goal, heights.frame, truth))


def check_trees(statement: Statement, trees: Trees) -> StageModel:
    if not trees.falsifies(statement):
        raise InternalError(f"the model with stages found for {statement.name} fails its check")

    def truth(formula: s.Formula, stage: int) -> bool | None:
        return next((holds for holds in (True, False) if trees.is_known(formula, holds, stage, {})), None)

    def shown(stage: int) -> dict[str, str]:
        return {variable.name: _tree_text(trees, variable, stage) for variable in statement.variables}

    failure = _failure(statement.goal, trees.frame, truth)
    failure += f": {_PREDECESSORS}" * isinstance(statement.goal, s.Comparison)
    return _account(statement, trees.frame, shown, failure)


def _account(statement: Statement, frame: Frame, shown: Callable[[int], dict[str, str]], failure: str) -> StageModel:
    setting = f"take {frame.doubt}; the laws still hold if sizes and index sets grow as more is proved"
    holding = "the hypotheses hold now, but " * bool(statement.hypotheses)
    values = {name: shown(stage) for stage, name in enumerate(frame.names)}
    return StageModel(setting, values, holding + failure)


def _failure(formula: s.Formula, frame: Frame, truth: _Truth) -> str:
    """Of a formula that fails at stage 0."""
    if isinstance(formula, s.Or):
        return "a proof must pick a side now: " + "; ".join([_failure(one, frame, truth) for one in formula.children])
    for part in formula.children if isinstance(formula, s.And) else ():
        if truth(part, 0) is False:
            return _failure(part, frame, truth)
    later = {frame.names[stage]: truth(formula, stage) for stage in frame.stages[1:]}
    if holding := [name for name, holds in later.items() if holds]:
        claim = f"{abridged(formula)} holds {' and '.join(holding)}, and not before"
        return f"a proof must name a witness now: {claim}" if isinstance(formula, s.Exists) else claim
    failing = [name for name, holds in later.items() if holds is False]
    return f"{abridged(formula)} fails {failing[-1] if failing else 'now'}"


def _tree_text(trees: Trees, variable: s.Var, stage: int) -> str:
    def text(value: Any, sort: s.Sort) -> str:
        if sort is not s.CODE:
            return str(value[stage] if sort is s.SIZE else value)
        return "{" + ", ".join(map(str, indices)) + "}" if (indices := trees.indices(value, stage)) else "∅"

    sort, value = variable.sort, trees.values[variable]
    if not isinstance(sort, s.Pi):
        return text(value, sort)
    rows = {}
    for bound in trees.assignments(sort.parameters, stage, {}):
        key = ", ".join([_argument_text(one.sort, bound[one]) for one in sort.parameters])
        result = value[arguments_key(variable, [bound[one] for one in sort.parameters])]
        rows[f"({key})" if sort.parameters[1:] else key] = text(result, sort.result)
    return "{" + ", ".join([f"{key} ↦ {result}" for key, result in rows.items()]) + "}"


def _argument_text(sort: s.Sort, value: Any) -> str:
    return str(value) if type(sort) is s.El and (sort, value) != (s.NAT, FAR) else "_"
