"""A derivation as numbered steps for people."""

from __future__ import annotations

from itertools import chain
from typing import NamedTuple

from smbsmt.proofs.certificate import Certificate
from smbsmt.proofs.lemmas import RULES_AS_LAWS, Inference, in_order, retell
from smbsmt.terms import syntax as s
from smbsmt.terms.laws import LAWS
from smbsmt.terms.node import Node, subterms
from smbsmt.terms.printer import abridged

# Lemmas that say no more than can be seen from the claim, and steps that only rearrange one premise.
_OBVIOUS = frozenset({"≤-refl", "≤-Z", "≤↑", "max-≤L", "max-≤R", "inhabit", "same"})
_PASSING = frozenset({"≤-sucMono", "invertSuc", "project"})
_LONGEST_RETOLD = 5_000  # steps
_LAWS_OF_RULES = {
    "refl": ["≤-refl"],
    "zero": ["≤-Z"],
    "trans": ["≤-trans"],
    "part": ["max-≤L", "max-≤R"],
    "lub": ["max-LUB"],
    "absorb": ["absorption"],
    "cocone": ["≤-limUpperBound"],
    "limiting": ["≤-limLeast"],
}
_RULES_IN_WORDS = {
    "hypothesis": "hypothesis",
    "assume": "assumption",
    "absurd": "contradiction",
    "suppose": "discharging the assumption",
    "apply": "modus ponens",
    "generalise": "generalising",
    "instantiate": "instance",
    "pair": "both parts",
    "project": "one part",
    "inject": "one side of ⊎",
    "cases": "cases",
    "inhabit": "an index in scope",
    "witness": "witness",
    "obtain": "naming the witness",
    "same": "refl",
    "rewrite": "rewriting with ≡",
    "if0-cases": "cases on if0",
}


class Step(NamedTuple):
    """`claim` holds by `law`, from earlier steps and from the `folded` lemmas, which are too small for a step."""

    number: int
    claim: s.Formula
    law: str
    premises: tuple[int, ...]
    folded: tuple[str, ...]
    bound: tuple[s.Var, ...]

    @property
    def reason(self) -> str:
        text = self.law
        if self.bound:
            text += f" ({', '.join(map(str, self.bound))})"
        if self.premises:
            text += f" from {', '.join(map(str, self.premises))}"
        return f"{text}, with {', '.join(self.folded)}" if self.folded else text


class Explanation(tuple[Step, ...]):
    """The steps. It prints as a table."""

    __slots__ = ()

    def __str__(self) -> str:
        claims = [abridged(step.claim) for step in self]
        width, digits = (
            max([len(claim) for claim in claims if len(claim) <= 60], default=0),
            len(str(len(self))),
        )
        return "\n".join(
            f"{step.number:>{digits}}. {claim:<{width}}   {step.reason}"
            for step, claim in zip(self, claims, strict=True)
        )

    __repr__ = __str__

    def _repr_html_(self) -> str:
        from smbsmt.display.cards import step_table
        from smbsmt.display.markup import root

        return str(root(step_table(self)))


def _strict(claim: s.Formula) -> s.Formula:
    """`↑ a ≤ b` as `a < b`."""
    if type(claim) is not s.Le or type(claim.right) is s.Suc:
        return claim
    base, offset = s.split(claim.left)
    return s.Lt(base, claim.right) if offset == 1 and base is not s.ZERO else claim


def _laws_of(inference: Inference) -> list[str]:
    distributes = inference.law == "max-LUB" and inference.times
    return [_RULES_IN_WORDS.get(inference.law, inference.law), *(["↑dist"] if distributes else [])]


def explain(certificate: Certificate) -> Explanation:
    root = retell(certificate)
    steps: list[Step] = []
    numbers: dict[tuple[object, ...], int] = {}
    cited: dict[Inference, tuple[list[int], list[str]]] = {}
    for inference in in_order(root):
        premises = list(dict.fromkeys([number for premise in inference.premises for number in cited[premise][0]]))
        folded = [law for premise in inference.premises for law in cited[premise][1]]
        law, *also = _laws_of(inference)
        trivial = inference.law in _OBVIOUS | _PASSING or (inference.law == "≤-trans" and not premises)
        if trivial and inference is not root:
            named = [] if inference.law in ("≤-refl", "≤-trans", "project", "inhabit", "same") else [law]
            cited[inference] = premises, list(dict.fromkeys([*folded, *named]))
            continue
        stated = inference.law in ("hypothesis", "assume")
        claim = inference.claim if stated else _strict(inference.claim)
        claim = certificate.statement.goal if inference is root else claim
        key = claim, law, *premises
        if key not in numbers or inference is root:
            bound = [item for items in inference.binds for item in items if isinstance(item, s.Var)]
            numbers[key] = len(steps) + 1
            steps.append(
                Step(
                    len(steps) + 1,
                    claim,
                    law,
                    tuple(premises),
                    tuple(dict.fromkeys([*also, *folded])),
                    tuple(bound),
                )
            )
        cited[inference] = [numbers[key]], []
    return Explanation(steps)


def _laws_of_steps(certificate: Certificate) -> set[str]:
    """Read off the kernel's rules. Those have the laws of ↑ built in, so any offset counts as a use of them all."""
    steps, statement = certificate.steps, certificate.statement
    used = {
        law for rule in {step[0] for step in steps} for law in _LAWS_OF_RULES.get(rule, [RULES_AS_LAWS.get(rule, rule)])
    }
    terms = chain([statement.goal, *statement.hypotheses], (item for step in steps for item in step[2]))
    if any(type(part) in (s.Suc, s.Lt) for term in terms if isinstance(term, Node) for part in subterms(term)):
        used |= {"≤↑", "≤-sucMono", "invertSuc", *["↑dist"] * ("max-LUB" in used)}
    return used


def laws_used(certificate: Certificate) -> tuple[str, ...]:
    """The lemmas that the explanation names: laws first, in their usual order, then derived lemmas.

    To retell a long proof takes as long as to find it, so its laws are those of the certificate's own steps.
    """
    if len(certificate.steps) > _LONGEST_RETOLD:
        used = _laws_of_steps(certificate)
    else:
        inferences = list(in_order(retell(certificate)))
        used = {inference.law for inference in inferences}
        used |= {"↑dist" for inference in inferences if inference.times and inference.law == "max-LUB"}
    used.difference_update(_RULES_IN_WORDS)
    return (*[law for law in LAWS if law in used], *sorted(used.difference(LAWS)))
