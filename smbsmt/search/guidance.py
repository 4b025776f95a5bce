"""Reads the instances that Z3 took out of its proof, so that saturation can follow them to a certificate."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import z3

from smbsmt.base.deadline import Deadline
from smbsmt.search.laws.attempts import proof_from_laws
from smbsmt.search.saturation.advice import Advice, Maker, Sketch
from smbsmt.search.z3_runner import within_limits
from smbsmt.terms import syntax as s
from smbsmt.terms.node import substitute
from smbsmt.terms.statement import Statement

_DEEPEST = 100
_BUILT_IN: dict[str, Maker] = {
    "Z": lambda: s.ZERO,
    "zero": lambda: s.NAT_ZERO,
    "Nat": lambda: s.NAT_CODE,
    "suc": s.suc,
    "next": s.suc,
    "max": lambda first, second: s.join([first, second]),
    "plus": s.plus,
    "sum": s.plus,
    "if0": s.if0,
}


def advice_from_z3(statement: Statement, deadline: Deadline, query: str | None) -> Advice | None:
    """None if Z3 finds no proof. `query` names the one that is known to succeed."""
    found = proof_from_laws(statement, deadline, query)
    if found is None:
        return None
    proof, meanings = found
    makers = dict(_BUILT_IN)
    for name, (term, parameters) in meanings.items():
        if term.free.difference(parameters) <= statement.variable_set:
            makers[name.strip("|")] = partial(_build, term, parameters)
    sketches: dict[int, Sketch] = {}
    with within_limits(deadline):
        return [tuple([_sketch(value, makers, sketches) for value in values]) for values in _instances(proof, deadline)]


def _build(term: s.Term, parameters: list[s.Var], *arguments: s.Term) -> s.Term:
    if isinstance(term, s.Var):
        return term(*arguments) if arguments else term
    _code, *values = arguments
    return substitute(term, {old: s.expect(new, old.sort) for old, new in zip(parameters, values, strict=True)})


def _instances(proof: Any, deadline: Deadline) -> Iterator[list[Any]]:
    """The values that each step gave to variables of the statement, whose symbols start with `$`."""
    seen, stack = set(), [proof]
    while stack:
        deadline.check()
        step = stack.pop()
        if z3.is_quantifier(step):
            continue
        if step.decl().kind() == z3.Z3_OP_PR_QUANT_INST:
            quantifier = step.arg(0)  # the step proves `¬ quantifier ∨ instance`
            while not z3.is_quantifier(quantifier):
                quantifier = quantifier.arg(0)
            values = zip(map(quantifier.var_name, range(quantifier.num_vars())), step.decl().params(), strict=False)
            if own := [value for name, value in values if name.startswith("$") and value.sort().name() != "Stage"]:
                yield own
        # The last argument is what the step proves.
        for premise in map(step.arg, range(step.num_args() - 1)):
            if premise.get_id() not in seen:
                seen.add(premise.get_id())
                stack.append(premise)


def _sketch(value: Any, makers: Mapping[str, Maker], done: dict[int, Sketch], room: int = _DEEPEST) -> Sketch:
    if not room or not z3.is_app(value):
        return Sketch(None)
    if value.get_id() not in done:
        name, children = value.decl().name(), value.children()
        parts = [child for child in children if child.sort().name() in ("Size", "Index", "Code")]
        make = makers.get(name)
        if name == "shift":
            offset = z3.simplify(children[1])
            make = partial(s.suc, offset=max(offset.as_long(), 0) if z3.is_int_value(offset) else 0)
        arguments = tuple([_sketch(part, makers, done, room - 1) for part in parts])
        done[value.get_id()] = Sketch(make, arguments, 1 + max([one.depth for one in arguments], default=0))
    return done[value.get_id()]
