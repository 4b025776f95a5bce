"""Proofs while they are being found: the kernel's steps, with premises held by reference."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

from smbsmt.checkers.kernel import Step
from smbsmt.terms.node import Node
from smbsmt.terms.syntax import Formula, Var

# A rule, its premises and its data. Proofs share parts and can be very deep: never hash or compare one.
Proof = tuple[str, tuple[Any, ...], tuple[Any, ...]]


class Contradiction(Exception):
    """The scope in hand proves ⊥."""

    def __init__(self, proof: Proof) -> None:
        super().__init__()
        self.proof = proof


def trans(first: Proof, second: Proof) -> Proof:
    if second[0] == "refl":
        return first
    return second if first[0] == "refl" else ("trans", (first, second), ())


def assumed(formula: Formula) -> Proof:
    return "assume", (), (formula,)


def later(formula: Formula, find: Callable[[], Proof]) -> Proof:
    """Stands for the proof of a lemma, which `flatten` has `find` make only if the lemma is used."""
    return "later", (), (formula, cache(find))


def flatten(root: Proof) -> list[Step]:
    """The steps that `root` rests on, each once and after its premises."""
    positions: dict[int, int] = {}
    steps: list[Step] = []
    stack = [root]
    while stack:
        proof = stack[-1]
        rule, premises, data = proof
        if id(proof) not in positions:
            if rule == "later":
                premises = (data[1](),)
            known = [positions.get(id(premise), -1) for premise in premises] if premises else []
            if -1 in known:
                stack += reversed(premises)
                continue
            if rule == "later":
                positions[id(proof)] = known[0]
            else:
                positions[id(proof)] = len(steps)
                steps.append((rule, tuple(known), data))
        stack.pop()
    return steps


def uses(proof: Proof, variable: Var | None, assumption: Proof | None) -> bool:
    """Whether a proof mentions a variable, or rests on the assumption that came with it."""
    seen, stack = {id(proof)}, [proof]
    while stack:
        proof = stack.pop()
        if proof is assumption or any(isinstance(item, Node) and variable in item.free for item in proof[2]):
            return True
        stack += [premise for premise in proof[1] if id(premise) not in seen]
        seen.update([id(premise) for premise in proof[1]])
    return False
