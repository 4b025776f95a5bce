"""The answer to one statement."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from smbsmt.errors import ExportError
from smbsmt.report import as_card
from smbsmt.terms.statement import Statement
from smbsmt.terms.syntax import FALSE, Formula, Not

if TYPE_CHECKING:
    from smbsmt.agda.module import Target
    from smbsmt.checkers.evaluator import Counterexample
    from smbsmt.checkers.kernel import Step
    from smbsmt.proofs.certificate import Certificate
    from smbsmt.proofs.explanation import Explanation
    from smbsmt.search.unsat import Unsat

Verdict = Literal["proved", "refuted", "classical", "unknown"]


class Result:
    """A verdict with its evidence. It is truthy only when the verdict is `proved`.

    What is derived from the evidence is computed when it is first asked for, and its code loaded then.
    """

    def __init__(
        self,
        statement: Statement,
        verdict: Verdict,
        engine: str,
        *,
        checked_steps: list[Step] | None = None,
        core: Unsat | None = None,
        counterexample: Counterexample | None = None,
        reason: str | None = None,
    ) -> None:
        self.statement = statement
        self.name = statement.name
        self.verdict = verdict
        self.engine = engine
        self.certified = checked_steps is not None
        self.counterexample = counterexample
        self.reason = reason
        self.seconds = 0.0
        self._steps = checked_steps
        self._core = core

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    @property
    def results(self) -> tuple[Result]:
        """As a row of a report, it stands for itself alone."""
        return (self,)

    @cached_property
    def certificate(self) -> Certificate | None:
        from smbsmt.proofs.certificate import Certificate

        return None if self._steps is None else Certificate(self.statement, self._steps)

    @cached_property
    def hypotheses(self) -> tuple[Formula, ...]:
        """Those that the proof used."""
        from smbsmt.proofs.explanation import hypotheses_used

        used = hypotheses_used(self.certificate) if self.certificate else self._core.hypotheses if self._core else ()
        return tuple([self.statement.hypotheses[position] for position in used])

    @property
    def notes(self) -> tuple[str, ...]:
        """How names were read where something else may have been meant, here and in the postulates that were used."""
        about = self.statement.fact_notes
        used = () if not about else self.statement.hypotheses if self.counterexample else self.hypotheses
        return (*self.statement.notes, *[note for hypothesis in used for note in about.get(hypothesis, ())])

    @cached_property
    def laws(self) -> tuple[str, ...]:
        """The laws and lemmas that the proof used, under the paper's names."""
        from smbsmt.proofs.explanation import laws_used

        return laws_used(self.certificate) if self.certificate else self._core.laws if self._core else ()

    @cached_property
    def contradictory(self) -> bool:
        """Whether the proof rests on the hypotheses contradicting each other."""
        from smbsmt.proofs.explanation import rests_on_contradiction

        if self.certificate:
            return rests_on_contradiction(self.certificate)
        says_so = self.statement.goal is FALSE or type(self.statement.goal) is Not
        return bool(self._core and self._core.contradictory and self._core.hypotheses and not says_so)

    @property
    def why_uncertified(self) -> str:
        return "Z3 proved it, but gave no certificate" if self else f"it is {self.verdict}"

    def _needed_certificate(self, purpose: str) -> Certificate:
        if self.certificate is None:
            raise ExportError(f"{self.name} has no proof to {purpose}: {self.why_uncertified}")
        return self.certificate

    def explain(self) -> Explanation:
        """The derivation as numbered steps."""
        from smbsmt.proofs.explanation import explain

        return explain(self._needed_certificate("explain"))

    def to_agda(self, *, module: str = "Sizes", target: Target = "smb-trees") -> str:
        """An Agda module that states and proves this."""
        from smbsmt.agda.module import write_module

        return write_module([self._needed_certificate("export")], module, target)

    def to_dict(self) -> dict[str, Any]:
        """The fields that `--json` prints."""
        from smbsmt.display.fields import result_fields

        return result_fields(self)

    def __repr__(self) -> str:
        from smbsmt.display.text import result_text

        return result_text(self)

    _repr_html_ = as_card
