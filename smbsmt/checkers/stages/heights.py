"""Sizes that grow: an ordinal at each stage, and none smaller at a later one. Index sets stay as they are.

Each operation works stage by stage, and a comparison holds at a stage if it is true then and later. So whether a
formula holds at a stage is a classical statement about one copy of each size for each stage, and the evaluator
decides that exactly: over ℕ, past ω, and for all sizes.
"""

from __future__ import annotations

from collections.abc import Sequence

from smbsmt.checkers.stages.frames import Frame
from smbsmt.errors import UndecidedError
from smbsmt.terms import syntax as s
from smbsmt.terms.node import AnyNode, fresh_name, substitute, subterms
from smbsmt.terms.statement import Statement, sequent


def _gives_sizes(variable: s.Var) -> bool:
    return (variable.sort.result if type(variable.sort) is s.Pi else variable.sort) is s.SIZE


def _takes_sizes(variable: s.Var) -> bool:
    return type(variable.sort) is s.Pi and any(parameter.sort is s.SIZE for parameter in variable.sort.parameters)


class Heights:
    """A counterexample to `flattened` is a model in which the statement fails at stage 0."""

    def __init__(self, statement: Statement, frame: Frame) -> None:
        if statement.theory != "smb" or statement.unread_facts:
            raise UndecidedError("heights are a model of the laws of SMB-trees, and of nothing else")
        nodes = list(subterms(*statement.variables, *statement.hypotheses, statement.goal))
        variables = [node for node in nodes if type(node) is s.Var]
        # A function of sizes is taken to work stage by stage. Some do, which is enough for a model, but not all.
        bound = [variable for node in nodes if isinstance(node, s.Quantifier) for variable in node.variables]
        if any(map(_takes_sizes, bound)) or any(_takes_sizes(one) and not _gives_sizes(one) for one in variables):
            raise UndecidedError("a function of sizes is quantified, or gives an index or a code")
        self.statement = statement
        self.frame = frame
        self.copies: dict[s.Var, list[s.Var]] = {}
        taken = {variable.name for variable in variables}
        for variable in dict.fromkeys(filter(_gives_sizes, variables)):
            self.copies[variable] = []
            for stage in frame.stages:
                taken.add(name := fresh_name(f"{variable.name}@{stage}", taken))
                self.copies[variable].append(s.Var(name, variable.sort))
        own, growth = self._spread(statement.variables, 0)
        hypotheses = [self.holds(hypothesis, 0) for hypothesis in statement.hypotheses]
        self.flattened = sequent(own, [*growth, *hypotheses], self.holds(statement.goal, 0), statement.name)

    def at(self, node: AnyNode, stage: int) -> AnyNode:
        return substitute(node, {one: self.copies[one][stage] for one in node.free if one in self.copies})

    def _spread(self, variables: Sequence[s.Var], stage: int) -> tuple[list[s.Var], list[s.Formula]]:
        """The variables with a copy for each stage from this one on, and that the copies grow."""
        stages, spread, growth = self.frame.later[stage], [], []
        for variable in variables:
            if variable not in self.copies:
                spread.append(variable)
                continue
            spread += [self.copies[variable][later] for later in stages]
            parameters = variable.sort.parameters if type(variable.sort) is s.Pi else ()
            value = s.Apply(variable, parameters) if parameters else variable
            arguments, grown = self._spread(parameters, stage)
            steps = [(early, late) for early in stages for late in self.frame.later[early][1:]]
            grows = [s.Le(self.at(value, early), self.at(value, late)) for early, late in steps]
            growth += [s.forall(arguments, s.implies(grown, s.both(grows)))] if grows else []
        return spread, growth

    def holds(self, formula: s.Formula, stage: int) -> s.Formula:
        """That the formula holds at this stage."""
        stages, parts = self.frame.later[stage], formula.children
        if isinstance(formula, s.And | s.Or):
            return (s.both if type(formula) is s.And else s.either)([self.holds(part, stage) for part in parts])
        if isinstance(formula, s.Implies | s.Not):
            at_each = [formula.make(None, tuple([self.holds(part, later) for part in parts])) for later in stages]
            return s.both(at_each)
        if isinstance(formula, s.Quantifier):
            # Whatever exists later exists now, so `∀` need not look ahead.
            variables, growth = self._spread(formula.variables, stage)
            body = self.holds(formula.body, stage)
            if type(formula) is s.Forall:
                return s.forall(variables, s.implies(growth, body))
            body = s.both([*growth, body])
            for variable in reversed(variables):
                body = s.Exists(variable, body)
            return body
        return s.both(list(dict.fromkeys([self.at(formula, later) for later in stages])))
