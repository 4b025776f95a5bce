"""A proof retold with the lemmas that a library has, by deriving the others where they are used."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from smbsmt.errors import MissingLemmaError
from smbsmt.proofs.lemmas import Bound, Inference, in_order, sides
from smbsmt.proofs.paths import halves
from smbsmt.terms import syntax as s
from smbsmt.terms.syntax import suc

LAWS = {
    "≤-refl": "a ≤ a",
    "≤-trans": "a ≤ b → b ≤ c → a ≤ c",
    "≤-Z": "Z ≤ a",
    "≤↑": "a ≤ ↑ a",
    "≤-sucMono": "a ≤ b → ↑ a ≤ ↑ b",
    "invertSuc": "↑ a ≤ ↑ b → a ≤ b",
    "¬<Z": "a < Z → ⊥",
    "↑dist": "↑ (max a b) ≤ max (↑ a) (↑ b)",
    "absorption": "a < max a b → a < b",
    "max-≤L": "a ≤ max a b",
    "max-≤R": "b ≤ max a b",
    "max-LUB": "a ≤ t → b ≤ t → max a b ≤ t",
    "max-strictLUB": "a < t → b < t → max a b < t",
    "max-mono": "a ≤ s → b ≤ t → max a b ≤ max s t",
    "max-strictMono": "a < s → b < t → max a b < max s t",
    "≤-extLim": "(∀ k → f k ≤ g k) → Lim c f ≤ Lim c g",
    "≤-limUpperBound": "∀ k → f k ≤ Lim c f",
    "≤-limLeast": "(∀ k → f k ≤ t) → Lim c f ≤ t",
}
_MOST_REPEATS = 200


def within(root: Inference, has: Callable[[str, Inference], bool]) -> Inference:
    """Each lemma about `↑` is then used once at a time. Raises `MissingLemmaError` for one that cannot be derived."""
    deriver, done = _Deriver(has), dict[Inference, Inference]()
    for one in in_order(root):
        done[one] = deriver.step(
            one.law, one.claim, [done[premise] for premise in one.premises], one.times, one.data, one.binds
        )
    return done[root]


def _lowered(term: s.Term, times: int = 1) -> s.Term:
    base, offset = s.split(term)
    return suc(base, offset - times)


class _Deriver:
    def __init__(self, has: Callable[[str, Inference], bool]) -> None:
        self.has = has

    def le(self, law: str, left: s.Term, right: s.Term, *premises: Inference, times: int = 1) -> Inference:
        return self.step(law, s.Le(left, right), premises, times)

    def then(self, *links: Inference) -> Inference:
        return self.le("≤-trans", sides(links[0].claim)[0], sides(links[-1].claim)[1], *links)

    def step(
        self,
        law: str,
        claim: s.Formula,
        premises: Sequence[Inference],
        times: int,
        data: Sequence[object] = (),
        binds: Sequence[Bound] = (),
    ) -> Inference:
        if law == "≤-trans":
            premises = [link for one in premises for link in (one.premises if one.law == law else [one])]
        inference = Inference(law, claim, premises, data, times=times, binds=binds)
        name = "max-strictLUB" if law == "max-LUB" and times else law
        if name not in LAWS:
            return inference
        if times <= 1 and self.has(name, inference):
            return inference
        if times > _MOST_REPEATS:
            raise MissingLemmaError(f"its proof uses {law} {times:,} times in a row: state that as a lemma")
        derived = self.derive(name, inference) if name != "¬<Z" else None
        if derived is None:
            raise MissingLemmaError(
                f"its proof needs {name} : {LAWS[name]}, which is not in scope and does not follow from the "
                "lemmas that are: import it, or prove it and name it in the [vocabulary] of smbsmt.toml"
            )
        return derived

    def derive(self, name: str, inference: Inference) -> Inference | None:
        (left, right), premises, times = sides(inference.claim), inference.premises, inference.times
        if name in ("≤-sucMono", "invertSuc") and times > 1:
            fewer = 1 if name == "≤-sucMono" else -1
            inner = self.le(name, _lowered(left, fewer), _lowered(right, fewer), *premises, times=times - 1)
            return self.le(name, left, right, inner)
        if name == "≤↑" and times > 1:
            return self.then(*[self.le(name, suc(left, done), suc(left, done + 1)) for done in range(times)])
        if name == "≤-extLim" and isinstance(right, s.Limit):
            (index,) = inference.binds[0]
            assert isinstance(index, s.Var)
            member = self.step("≤-limUpperBound", s.Le(right.at(index), right), (), 1, (right, index))
            return self.step("≤-limLeast", inference.claim, [self.then(*premises, member)], 1, (), inference.binds)
        if name == "max-mono":
            return self.le("max-LUB", left, right, *map(self.then, premises, self.parts_of(right)), times=0)
        if name in ("max-strictMono", "max-strictLUB"):
            whole = s.split(left)[0]
            raised = s.join([suc(half) for half in halves(whole)])
            spread = self.le("↑dist", suc(whole), raised)
            if name == "max-strictMono":
                return self.then(spread, self.le("max-mono", raised, right, *premises))
            start = suc(raised, times - 1)
            first = self.le("≤-sucMono", left, start, spread, times=times - 1) if times > 1 else spread
            return self.then(first, self.le("max-LUB", start, right, *premises, times=times - 1))
        if name == "absorption" and s.split(left)[0] is s.ZERO:
            whole = sides(premises[0].claim)[1]
            parts = self.le("≤-Z", s.ZERO, right), self.le("≤-refl", right, right)
            return self.then(premises[0], self.le("max-LUB", whole, right, *parts, times=0))
        if name == "↑dist" and self.has("max-strictMono", inference):
            return self.le("max-strictMono", left, right, *[self.le("≤-refl", half, half) for half in halves(right)])
        if name == "↑dist" and self.has("max-strictLUB", inference):
            return self.le("max-LUB", left, right, *self.parts_of(right))
        return None

    def parts_of(self, maximum: s.Term) -> list[Inference]:
        return [self.le(law, half, maximum) for law, half in zip(("max-≤L", "max-≤R"), halves(maximum), strict=True)]
