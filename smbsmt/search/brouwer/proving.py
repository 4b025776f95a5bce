"""Discharges one case: takes its goal apart, and puts each part to Z3."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from smbsmt.base.capacity import deep
from smbsmt.base.deadline import Deadline
from smbsmt.search import smtlib
from smbsmt.search.brouwer.query import KNOWN, Setting, law_name, query
from smbsmt.search.cases import Case
from smbsmt.search.unsat import Shape
from smbsmt.terms import syntax as s
from smbsmt.terms.node import fresh_name, subterms

_Effort = tuple[int, int]  # how many instances may build on one another, and Z3's rlimit
_EFFORTS = ((4, 60_000), (6, 200_000), (9, 600_000))
_SAFE_SHAPES = (Shape.INFINITARY, Shape.SPLITS)
_MOST_BOUNDS = 60
_SHORT_CHAIN = 2  # of successors on both sides, which Z3 removes itself


class Proof(NamedTuple):
    """`safe` says that each of the `queries` was of a kind whose `unsat` is constructive."""

    hypotheses: frozenset[int] = frozenset()
    laws: tuple[str, ...] = ()
    safe: bool = True
    queries: tuple[tuple[str, str], ...] = ()


def combined(proofs: Iterable[Proof | None]) -> Proof | None:
    """None as soon as one is."""
    whole = Proof()
    for proof in proofs:
        if proof is None:
            return None
        whole = Proof(
            whole.hypotheses | proof.hypotheses,
            tuple(dict.fromkeys([*whole.laws, *proof.laws])),
            whole.safe and proof.safe,
            whole.queries + proof.queries,
        )
    return whole


@deep
def prove_case(case: Case, setting: Setting, deadline: Deadline, *, quick: bool = False) -> Proof | None:
    """`quick` keeps to the least effort, and to safe queries."""
    proofs = []
    for part, rules in _parts(case, setting):
        proof = _safely(part, setting, deadline, _EFFORTS[:1]) if quick else _prove_part(part, setting, deadline)
        if proof is None:
            return None
        # Past the case's own hypotheses come those that taking the goal apart has added.
        own = frozenset([position for position in proof.hypotheses if position < len(case.hypotheses)])
        proofs += [Proof(laws=rules), proof._replace(hypotheses=own)]
    return combined(proofs)


@deep
def widest_queries(case: Case, setting: Setting) -> list[tuple[str, str]]:
    """For a case that was not proved: each part with every axiom in scope."""
    depth, work = _EFFORTS[-1]
    return [
        (part.name, _script(query(part, setting, Shape.ANY, Deadline(float("inf"))), depth, work))
        for part, _ in _parts(case, setting)
    ]


def _parts(case: Case, setting: Setting) -> Iterator[tuple[Case, tuple[str, ...]]]:
    """Applies the rules that lose nothing, above all those that bring a new variable into scope."""
    pending: list[tuple[Case, tuple[str, ...]]] = [(case, ())]
    while pending:
        case, rules = pending.pop()
        case = case.opened()
        goal = case.goal
        if isinstance(goal, s.And | s.Equiv):
            halves = goal.children
            halves = halves if isinstance(goal, s.And) else (s.Le(*halves), s.Le(*halves[::-1]))
            for number, half in reversed([*enumerate(halves, 1)]):
                pending.append((case._replace(name=f"{case.name}, part {number}", goal=half), rules))
        elif isinstance(goal, s.Accessible):
            smaller = s.Var(fresh_name("y", case.names()))
            below = s.forall([smaller], s.implies([s.Lt(smaller, goal.children[0])], s.Accessible(smaller)))
            yield case._replace(goal=below).opened(), (*rules, "Acc")
        elif isinstance(goal, s.Comparison) and not setting.smb and (step := _one_rule(goal)):
            pending.append((case._replace(goal=step[0]), (*rules, step[1])))
        else:
            yield case, rules


def _one_rule(goal: s.Comparison) -> tuple[s.Formula, str] | None:
    lower, above = s.split(s.suc(goal.left) if type(goal) is s.Lt else goal.left)
    upper, room = s.split(goal.right)
    if not above and isinstance(lower, s.Limit):
        index = s.Var(fresh_name(lower.variable.name, {one.name for one in goal.free}), lower.variable.sort)
        return s.forall([index], s.Le(lower.at(index), goal.right)), "≤-limiting"
    common = min(above, room)
    if common > _SHORT_CHAIN or (common == above > 0 and isinstance(lower, s.Limit)):
        return s.Le(s.suc(lower, above - common), s.suc(upper, room - common)), "Brouwer.≤-sucMono"
    return None


def _safely(case: Case, setting: Setting, deadline: Deadline, efforts: Iterable[_Effort]) -> Proof | None:
    for effort in efforts:
        for allowed in _SAFE_SHAPES:
            if proof := _run(case, setting, allowed, effort, deadline):
                return proof
    return None


def _prove_part(case: Case, setting: Setting, deadline: Deadline) -> Proof | None:
    unsafe = None
    for effort in _EFFORTS:
        if not setting.total and (proof := _safely(case, setting, deadline, [effort])):
            return proof
        if unsafe is None and (unsafe := _run(case, setting, Shape.ANY, effort, deadline)):
            if setting.total:
                return unsafe
            if not setting.smb and (proof := _through_bounds(case, setting, deadline)):
                return proof
    return unsafe


def _through_bounds(case: Case, setting: Setting, deadline: Deadline) -> Proof | None:
    """Safe queries cannot bound a limit whose code may be empty. So find its bounds first, one by one."""
    in_scope = frozenset(case.variables)
    nodes = subterms(case.goal, *case.hypotheses, *case.hints)
    sizes = dict.fromkeys(
        [one for one in nodes if isinstance(one, s.Term) and one.sort is s.SIZE and one.free <= in_scope]
    )
    limits = [size for size in sizes if isinstance(size, s.Limit)]
    candidates = (s.Le(limit, size) for limit in limits[::-1] for size in (*sizes, s.ZERO) if size != limit)
    proofs = []
    for bound in islice(candidates, _MOST_BOUNDS):
        aside = case._replace(name=f"{case.name}, {bound}", goal=bound)
        if bound not in case.known and (proof := prove_case(aside, setting, deadline, quick=True)):
            case = case._replace(known=(*case.known, bound))
            proofs.append(proof)
    return combined([*proofs, _safely(case, setting, deadline, _EFFORTS)]) if proofs else None


def _run(case: Case, setting: Setting, allowed: Shape, effort: _Effort, deadline: Deadline) -> Proof | None:
    depth, work = effort
    text = query(case, setting, allowed, deadline)
    labels = smtlib.core_names(text, _options(depth), deadline, work)
    if labels is None:
        return None
    given = {smtlib.hypothesis_name(position): position for position in range(len(case.hypotheses))}
    laws = [law_name(label, setting) for label in labels if label not in given and not label.startswith(KNOWN)]
    used = frozenset([given[label] for label in labels if label in given])
    return Proof(used, tuple(laws), allowed is not Shape.ANY, ((case.name, _script(text, depth, work)),))


def _options(depth: int) -> smtlib.Options:
    thresholds = {"qi.eager_threshold": float(depth), "qi.lazy_threshold": float(depth)}
    return {"auto_config": False, "mbqi": False, **thresholds}


def _script(text: str, depth: int, work: int) -> str:
    return smtlib.standalone(text, _options(depth), work)
