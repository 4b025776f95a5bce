"""The cases of an induction, each with its induction hypotheses."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from smbsmt.checkers.kernel import implication
from smbsmt.terms import syntax as s
from smbsmt.terms.node import Node, free_variables, fresh_name, substitute, subterms
from smbsmt.terms.statement import Script, Statement

TREE_INDUCTION = "induction on trees"
NAT_INDUCTION = "induction on ℕ"
ACC_INDUCTION = "induction on Acc"


class Case(NamedTuple):
    """A sequent. Its hypotheses start with those of the statement, in their places.

    `known` holds what was not assumed by the user: induction hypotheses, and results of other cases.
    """

    name: str
    variables: tuple[s.Var, ...]
    hypotheses: tuple[s.Formula, ...]
    goal: s.Formula
    known: tuple[s.Formula, ...] = ()
    hints: tuple[s.Term, ...] = ()

    def names(self) -> set[str]:
        """Every name in use, bound or not."""
        roots = (*self.variables, *self.hypotheses, self.goal, *self.known, *self.hints)
        return {node.label for node in subterms(*roots) if node.is_variable}

    def opened(self, reserved: Collection[str] = ()) -> Case:
        """The same case, with the quantifiers and premises of its goal moved to the left."""
        variables, hypotheses, goal = list(self.variables), list(self.hypotheses), self.goal
        while isinstance(goal, s.Forall | s.Implies | s.Not):
            if isinstance(goal, s.Forall):
                bound, goal = s.rename_apart(goal, {*reserved, *[one.name for one in variables]})
                variables += bound
            else:
                *premises, goal = implication(goal)
                hypotheses += premises
        return self._replace(variables=tuple(variables), hypotheses=tuple(hypotheses), goal=goal)


class _Pattern(NamedTuple):
    """One constructor applied to new variables. `child` is its argument, at each value of `branching`."""

    value: s.Term
    variables: tuple[s.Var, ...] = ()
    child: s.Term | None = None
    branching: tuple[s.Var, ...] = ()


def cases(statement: Statement) -> list[Case]:
    """Sequents that together imply the statement, given its `principles`."""
    script = statement.script or Script()
    whole = Case(statement.name, statement.variables, statement.hypotheses, statement.goal, (), script.hints)
    # The measure's own indices must not meet a variable of the same name that the goal binds.
    whole = whole.opened({one.name for one in script.measure.free} if script.measure is not None else ())
    # Postulates, codes and functions keep their values in an induction hypothesis, and so does all that
    # their types mention.
    kept = [one for one in whole.variables if one.sort is s.CODE or type(one.sort) is s.Pi]
    fixed = frozenset[s.Var]().union(*[variable.free for variable in (*statement.symbols, *kept)])
    general = [variable for variable in whole.variables if variable not in fixed]
    if script.measure is not None:
        return list(_well_founded(whole, general, script.measure))
    return list(_structural(whole, general, script.induction)) if script.induction else [whole]


def principles(statement: Statement, well_founded: str) -> list[str]:
    """What `cases` relies on. `well_founded` names the lemma that makes every size accessible."""
    script = statement.script or Script()
    if script.measure is not None:
        given = s.Accessible(script.measure) in statement.hypotheses
        return [ACC_INDUCTION] if given else [ACC_INDUCTION, well_founded]
    return list({TREE_INDUCTION if one.sort is s.SIZE else NAT_INDUCTION: None for one in script.induction})


def _claim(case: Case, varying: Sequence[s.Var], bound: Sequence[s.Var], *conditions: s.Formula) -> s.Formula:
    """The case for all `bound`. A hypothesis about none of `varying` holds throughout, so it is left out."""
    changing = frozenset(varying)
    premises = [premise for premise in case.hypotheses if not premise.free.isdisjoint(changing)]
    return s.forall(bound, s.implies([*conditions, *premises], case.goal))


def _patterns(variable: s.Var, taken: set[str]) -> list[_Pattern]:
    def new(name: str, sort: s.Sort) -> s.Var:
        made = s.Var(fresh_name(name, taken), sort)
        taken.add(made.name)
        return made

    smaller = new(f"{variable.name}'", variable.sort)
    successor = _Pattern(s.suc(smaller), (smaller,), smaller)
    if variable.sort is not s.SIZE:
        return [_Pattern(s.NAT_ZERO), successor]
    code = new("c", s.CODE)
    family, index = new("f", s.arrow([s.El(code)], s.SIZE)), new("k", s.El(code))
    limit = _Pattern(s.Limit(index, family(index)), (code, family), family(index), (index,))
    return [_Pattern(s.ZERO), successor, limit]


def _structural(whole: Case, general: list[s.Var], subjects: Sequence[s.Var]) -> Iterator[Case]:
    """Nested inductions: one subject shrinks, those before it stay, and everything else is arbitrary."""
    taken = whole.names()
    others = tuple([variable for variable in whole.variables if variable not in subjects])
    for patterns in product(*[_patterns(subject, taken) for subject in subjects]):
        values: dict[s.Var, Node] = {one: pattern.value for one, pattern in zip(subjects, patterns, strict=True)}
        known = []
        for position, pattern in enumerate(patterns):
            if pattern.child is None:
                continue
            settled = subjects[: position + 1]
            smaller = {**values, subjects[position]: pattern.child}
            # The second is an instance of the first. It has fewer premises, and Z3 finds it sooner.
            for bound in [variable for variable in general if variable not in settled], []:
                claim = _claim(whole, [*bound, *subjects], bound)
                known.append(s.forall(pattern.branching, substitute(claim, smaller)))
        yield Case(
            ", ".join([f"{subject} = {value}" for subject, value in values.items()]),
            (*others, *[variable for pattern in patterns for variable in pattern.variables]),
            tuple([substitute(hypothesis, values) for hypothesis in whole.hypotheses]),
            substitute(whole.goal, values),
            tuple(dict.fromkeys(known)),
            tuple([substitute(hint, values) for hint in whole.hints]),
        )


def _well_founded(whole: Case, general: list[s.Var], measure: s.Term) -> Iterator[Case]:
    """The statement is proved at every value of the measure's own indices, and then needs one such value."""
    own = frozenset(whole.variables)
    indices = [variable for variable in free_variables(measure) if variable not in own]
    taken = whole.names() | {index.name for index in indices}
    current = s.Var(fresh_name("measure", taken))
    varying = [*general, *indices]
    in_measure = measure.free.intersection(varying)
    measured = [variable for variable in varying if not in_measure.isdisjoint(variable.free)]
    known = [
        substitute(_claim(whole, bound, bound, s.Lt(measure, current)), {current: measure})
        for bound in (varying, measured)
    ]
    step = f"below {measure}"
    yield whole._replace(name=step, variables=(*whole.variables, *indices), known=tuple(dict.fromkeys(known)))
    if indices:
        yield whole._replace(name="start", known=(s.forall(indices, whole.goal),))
