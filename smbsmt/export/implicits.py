"""Works out where Agda can infer the middle term of `p ≤⨟ q`, so that it is written only where it cannot."""

from __future__ import annotations

from collections.abc import Container

from smbsmt.proofs.lemmas import Inference
from smbsmt.terms import syntax as s

Known = tuple[bool, bool]  # of the left and the right side of a comparison

_EITHER_GIVES_OTHER = frozenset({"≤-refl", "≤↑"})
_RIGHT_GIVES_LEFT = frozenset({"max-≤L", "max-≤R", "≤-limUpperBound"})
_SIDEWISE = frozenset({"≤-sucMono", "invertSuc", "max-mono", "max-strictMono"})
_SELF_CONTAINED = frozenset({"hypothesis", "assume", "instantiate", "apply", "project", "if0-cases", "induction on ℕ"})


class Implicits:
    """It errs towards writing the term: a lemma that is not listed here is taken to determine nothing."""

    def __init__(self, named: Container[Inference]) -> None:
        self.named = named
        self.memo: dict[tuple[Inference, Known], Known] = {}

    def determined(self, inference: Inference, known: Known) -> Known:
        """Which sides Agda knows after checking the proof, given those that it knew before."""
        if known == (True, True) or inference in self.named or inference.law in _SELF_CONTAINED:
            return True, True
        if (inference, known) not in self.memo:
            self.memo[inference, known] = self._determined(inference, known)
        return self.memo[inference, known]

    def _determined(self, inference: Inference, known: Known) -> Known:
        law, (left, right) = inference.law, known
        if law == "≤-limUpperBound" and inference.data[0].code is s.NAT_CODE:
            return True, True  # its family is always written
        if law in _EITHER_GIVES_OTHER:
            return left or right, left or right
        if law in _RIGHT_GIVES_LEFT or law == "≤-Z":
            return left or right or law == "≤-Z", right
        if law == "≤-trans":
            points = self.points(inference, known)
            return points[0], points[-1]
        if law in _SIDEWISE or law == "max-LUB":
            parts = [self.determined(premise, known) for premise in inference.premises]
            rights = [part[1] for part in parts]
            return all([part[0] for part in parts]), any(rights) if law == "max-LUB" else all(rights)
        return known

    def points(self, chain: Inference, known: Known, written: Container[int] = ()) -> list[bool]:
        """Which of the terms along a chain are known."""
        links = chain.premises
        points = [known[0], *[position in written for position in range(1, len(links))], known[1]]
        for position in (*range(len(links)), *reversed(range(len(links)))):
            if not (points[position] and points[position + 1]):
                points[position : position + 2] = self.determined(
                    links[position], (points[position], points[position + 1])
                )
        return points

    def to_write(self, chain: Inference) -> set[int]:
        """The positions of the middle terms that have to be written."""
        written: set[int] = set()
        while False in (points := self.points(chain, (True, True), written)):
            # The last of a run: most lemmas give their left side from their right.
            position = points.index(False)
            while not points[position + 1]:
                position += 1
            written.add(position)
        return written
