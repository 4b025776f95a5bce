"""What `solve` and `simplify` return. Each is a row of output."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Literal

from smbsmt.display.fields import common_fields, note_fields
from smbsmt.display.text import indented, listing, note_lines, plain
from smbsmt.proofs.explanation import abridged
from smbsmt.report import Report, as_card
from smbsmt.result import Result
from smbsmt.terms.statement import Statement
from smbsmt.terms.syntax import Formula, Term, Var


class Solution:
    """The answer of `solve`. It is truthy only when the verdict is `solved`. Index it by an unknown or its name.

    `results` prove the constraints with the solution put in. `reason` says why there is no solution, why the
    verdict is `unknown`, or why `least` is false. `minimal` says that no smaller solution exists, or that no
    constraint of `conflict` can be left out. Like `least`, it is true only when that has been shown.
    """

    def __init__(
        self,
        statement: Statement,
        verdict: Literal["solved", "unsolvable", "unknown"],
        *,
        solution: Mapping[str, Term] | None = None,
        results: Sequence[Result] = (),
        conflict: Sequence[Formula] = (),
        least: bool = False,
        minimal: bool = False,
        reason: str | None = None,
    ) -> None:
        self.statement = statement
        self.name = statement.name
        self.verdict = verdict
        self.solution = dict(solution or {})
        self.results = tuple(results)
        self.conflict = tuple(conflict)
        self.least = least
        self.minimal = minimal
        self.reason = reason
        self.certified = bool(results) and all(result.certified for result in results)
        self.engine = "saturation"
        self.seconds = 0.0

    def __bool__(self) -> bool:
        return self.verdict == "solved"

    def __getitem__(self, unknown: Var | str) -> Term:
        return self.solution[unknown.name if isinstance(unknown, Var) else unknown]

    @property
    def contradictory(self) -> bool:
        """Whether it is a solution only because the hypotheses contradict each other."""
        return any(result.contradictory for result in self.results)

    def to_agda(self, *, module: str = "Sizes", target: Any = "smb-trees") -> str:
        """An Agda module that proves the constraints with the solution put in."""
        return Report([self]).to_agda(module=module, target=target)

    def to_dict(self) -> dict[str, Any]:
        """The fields that `--json` prints."""
        fields = common_fields(self.name, self.verdict, self.certified, self.engine, self.seconds)
        if self:
            fields["solution"] = {name: str(term) for name, term in self.solution.items()}
            fields |= {"least": self.least, "minimal": self.minimal, "contradictory": self.contradictory}
        elif self.verdict == "unsolvable":
            fields |= {"conflict": [str(constraint) for constraint in self.conflict], "minimal": self.minimal}
        return fields | ({"reason": self.reason} if self.reason else {}) | note_fields(self.statement.notes)

    def __repr__(self) -> str:
        title, lines = str(self.verdict), [self.reason] if self.reason else []
        if self:
            title += " (certified, least)" if self.least else " (certified)"
            lines[:0] = [f"{Var(name)} = {term}" for name, term in self.solution.items()]
            lines += ["only because the hypotheses are contradictory"] * self.contradictory
        elif self.conflict:
            label = "conflict" if self.minimal else "conflict (not shown to be minimal)"
            lines.insert(0, f"{label}: {listing([abridged(constraint) for constraint in self.conflict], '; ')}")
        lines += note_lines(self.statement.notes)
        return "\n".join([f"{plain(self.name)}: {title}", *map(indented, lines)])

    _repr_html_ = as_card


class Simplification:
    """The answer of `simplify`. It prints as `term`, and `result` is the certified proof of `original ≈ term`.

    `smallest` is true when it has been shown that no equivalent size has fewer symbols.
    """

    def __init__(self, original: Term, term: Term, result: Result, smallest: bool, seconds: float) -> None:
        self.original = original
        self.term = term
        self.result = result
        self.smallest = smallest
        self.seconds = seconds
        self.name = result.name
        self.verdict = result.verdict
        self.certified = result.certified
        self.results = (result,)

    def __bool__(self) -> bool:
        return bool(self.result)

    def to_dict(self) -> dict[str, Any]:
        """The fields that `--json` prints."""
        own = {"original": str(self.original), "term": str(self.term), "smallest": self.smallest}
        return self.result.to_dict() | {"seconds": round(self.seconds, 6)} | own

    def __repr__(self) -> str:
        return str(self.term)

    _repr_html_ = as_card
