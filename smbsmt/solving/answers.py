"""What `solve` and `simplify` return. Each is a row of output."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Literal

from smbsmt.answers.answer import Answer
from smbsmt.answers.result import Result
from smbsmt.base.text import listing, note_lines
from smbsmt.display.cards import CONTRADICTORY, View, bold_code, equations, note_rows
from smbsmt.display.markup import code, faint, line, table
from smbsmt.terms.printer import abridged
from smbsmt.terms.statement import Statement
from smbsmt.terms.syntax import Formula, Term, Var


class Solution(Answer):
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
        super().__init__(statement.name, verdict, reason, "saturation")
        self.statement = statement
        self.notes = statement.notes
        self.solution = dict(solution or {})
        self.results = tuple(results)
        self.conflict = tuple(conflict)
        self.least = least
        self.minimal = minimal
        self.certified = bool(results) and all(result.certified for result in results)

    def __getitem__(self, unknown: Var | str) -> Term:
        return self.solution[unknown.name if isinstance(unknown, Var) else unknown]

    @property
    def contradictory(self) -> bool:
        """Whether it is a solution only because the hypotheses contradict each other."""
        return any(result.contradictory for result in self.results)

    def fields(self) -> dict[str, Any]:
        fields: dict[str, Any] = {}
        if self:
            fields["solution"] = {name: str(term) for name, term in self.solution.items()}
            fields |= {"least": self.least, "minimal": self.minimal, "contradictory": self.contradictory}
        elif self.verdict == "unsolvable":
            fields |= {"conflict": [str(constraint) for constraint in self.conflict], "minimal": self.minimal}
        return fields | super().fields()

    def headline(self) -> str:
        return f"solved (certified{', least' * self.least})" if self else self.verdict

    def lines(self) -> list[str]:
        lines = super().lines()
        if self:
            lines[:0] = [f"{Var(name)} = {term}" for name, term in self.solution.items()]
            lines += ["only because the hypotheses are contradictory"] * self.contradictory
        elif self.conflict:
            label = "conflict" if self.minimal else "conflict (not shown to be minimal)"
            lines.insert(0, f"{label}: {listing([abridged(constraint) for constraint in self.conflict], '; ')}")
        return lines + note_lines(self.notes)

    def view(self) -> View:
        gist = [line(code(abridged(self.statement.formula))), *note_rows(self.notes)]
        if self:
            gist.append(equations({name: abridged(term) for name, term in self.solution.items()}))
            gist += [CONTRADICTORY] * self.contradictory
        elif self.conflict:
            label = "in conflict" if self.minimal else "in conflict (perhaps not all needed)"
            gist.append(table([[faint(label), code(listing(list(map(abridged, self.conflict)), ";  "))]]))
        return View(", ".join(["certified"] * self.certified + ["least"] * self.least), gist + super().view().gist)


class Simplification(Answer):
    """The answer of `simplify`. It prints as `term`, and `result` is the certified proof of `original ≈ term`.

    `smallest` is true when it has been shown that no equivalent size has fewer symbols.
    """

    def __init__(self, original: Term, term: Term, result: Result, smallest: bool, seconds: float) -> None:
        super().__init__(result.name, result.verdict, result.reason, result.engine, seconds)
        self.original = original
        self.term = term
        self.result = result
        self.notes = result.notes
        self.smallest = smallest
        self.certified = result.certified
        self.results = (result,)

    def fields(self) -> dict[str, Any]:
        return self.result.fields() | {
            "original": str(self.original),
            "term": str(self.term),
            "smallest": self.smallest,
        }

    def view(self) -> View:
        shown = line(code(abridged(self.original), "  ≈  "), bold_code(abridged(self.term)))
        return View(
            ", ".join(["certified"] * self.certified + ["smallest"] * self.smallest), [shown, *note_rows(self.notes)]
        )

    def __repr__(self) -> str:
        return str(self.term)
