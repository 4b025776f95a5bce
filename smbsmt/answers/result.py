"""The answer to one statement."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from smbsmt.answers.answer import Answer
from smbsmt.base.text import MOST_LISTED, listing, note_lines, plain
from smbsmt.checkers.kernel import Fact, Step
from smbsmt.display.cards import CONTRADICTORY, View, note_rows, step_table
from smbsmt.display.markup import Markup, code, faint, joined, line, table
from smbsmt.errors import ExportError
from smbsmt.proofs.core import Unsat
from smbsmt.terms.fragments import is_default
from smbsmt.terms.printer import abridged, in_theory
from smbsmt.terms.statement import Statement, assumes_default
from smbsmt.terms.syntax import FALSE, Formula, Not

if TYPE_CHECKING:
    from smbsmt.checkers.evaluator import Counterexample
    from smbsmt.checkers.stages.account import StageModel
    from smbsmt.proofs.certificate import Certificate
    from smbsmt.proofs.explanation import Explanation

Verdict = Literal["proved", "refuted", "classical", "unknown"]

_LONGEST_CERTIFICATE = 5_000  # steps, past which a card does not retell it
_DEFAULT = "it is assumed that no index set is empty, as in the paper's module on indMax"


class Result(Answer):
    """A verdict with its evidence. It is truthy only when the verdict is `proved`.

    What is derived from the evidence is computed when it is first asked for, and its code loaded then.
    """

    verdict: Verdict
    stage_model: StageModel | None = None  # shows that there is no proof, if it is `classical` or `unknown`

    def __init__(
        self,
        statement: Statement,
        verdict: Verdict,
        engine: str,
        *,
        checked_steps: list[Step] | None = None,
        facts: list[Fact] | None = None,
        core: Unsat | None = None,
        counterexample: Counterexample | None = None,
        reason: str | None = None,
    ) -> None:
        super().__init__(statement.name, verdict, reason, engine)
        self.statement = statement
        self.certified = checked_steps is not None
        self.counterexample = counterexample
        self._steps = checked_steps
        self._facts = facts
        self._core = core

    @property
    def results(self) -> tuple[Result]:
        """As a row of a report, it stands for itself alone."""
        return (self,)

    @cached_property
    def certificate(self) -> Certificate | None:
        from smbsmt.proofs.certificate import Certificate

        return None if self._steps is None else Certificate(self.statement, self._steps, self._facts)

    @cached_property
    def hypotheses(self) -> tuple[Formula, ...]:
        """Those that the proof used."""
        used = self.certificate.hypotheses_used() if self.certificate else self._core.hypotheses if self._core else ()
        return tuple([self.statement.hypotheses[position] for position in used])

    @property
    def notes(self) -> tuple[str, ...]:
        """How names were read where something else may have been meant, here and in the postulates that were used."""
        about = self.statement.fact_notes
        used = () if not about else self.statement.hypotheses if self.counterexample else self.hypotheses
        notes = (*self.statement.notes, *[note for hypothesis in used for note in about.get(hypothesis, ())])
        return (*notes, _DEFAULT) if self._takes_default_unasked() else notes

    def _takes_default_unasked(self) -> bool:
        statement = self.statement
        may_rest_on_it = self._core is not None and statement.theory == "brouwer" and assumes_default(statement)
        return may_rest_on_it and not any(map(is_default, statement.variables))

    @cached_property
    def laws(self) -> tuple[str, ...]:
        """The laws and lemmas that the proof used, under the paper's names."""
        from smbsmt.proofs.explanation import laws_used

        return laws_used(self.certificate) if self.certificate else self._core.laws if self._core else ()

    @cached_property
    def contradictory(self) -> bool:
        """Whether the proof rests on the hypotheses contradicting each other."""
        if self.certificate:
            return self.certificate.rests_on_contradiction()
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

    def _certificates(self) -> list[Certificate]:
        return [self._needed_certificate("export")]

    def headline(self) -> str:
        if self.verdict == "proved":
            return "proved (certified)" if self.certified else "proved (by Z3 alone, with no certificate)"
        if self.verdict == "classical":
            lack = "no proof from the laws exists" if self.stage_model else "no constructive proof was found"
            return f"classical (true of classical ordinals; {lack})"
        return self.verdict

    def _failure(self, counterexample: Counterexample) -> list[str]:
        values = listing([f"{plain(name)} = {text}" for name, text in counterexample.shown.items()])
        hold = "the hypotheses hold, and " if self.statement.hypotheses else ""
        return [f"when {values}", f"{hold}{counterexample.failure}"] if values else [counterexample.failure]

    def lines(self) -> list[str]:
        return self._evidence() + note_lines(self.notes)

    def _evidence(self) -> list[str]:
        if self.counterexample is not None:
            return self._failure(self.counterexample)
        if model := self.stage_model:
            return [*super().lines(), model.setting, *[f"  {a}: {b}" for a, b in _stage_rows(model)], model.failure]
        if self.verdict == "unknown":
            return super().lines()
        used = self.hypotheses
        shown = [abridged(hypothesis) for hypothesis in used[: MOST_LISTED + 1]]
        listed = listing([*shown, *[""] * (len(used) - len(shown))], "; ")
        if self.contradictory:
            return [f"only because the hypotheses are contradictory: {listed}"]
        return [f"from {listed}"] if used else []

    def fields(self) -> dict[str, Any]:
        fields: dict[str, Any]
        if self.counterexample is not None:
            fields = {"counterexample": self.counterexample.shown, "failure": self.counterexample.failure}
        elif self.verdict == "unknown":
            fields = {"reason": self.reason}
        else:
            fields = {"hypotheses": [str(hypothesis) for hypothesis in self.hypotheses]}
            fields |= {"laws": list(self.laws), "contradictory": self.contradictory}
        if self.stage_model:
            fields["stage_model"] = self.stage_model._asdict()
        return fields | {"theory": self.statement.theory}

    def view(self) -> View:
        theory = self.statement.theory
        remark = self.headline().removeprefix(self.verdict).strip(" ()")
        remark += f"{' · ' * bool(remark)}theory brouwer" * (theory == "brouwer")
        gist = [line(code(in_theory(abridged(self.statement.formula), theory))), *note_rows(self.notes)]
        if (counterexample := self.counterexample) is not None:
            from smbsmt.display.counterexample import counterexample_panel

            holds = "The hypotheses hold, and " if self.statement.hypotheses else ""
            gist.append(line(faint(holds, counterexample.failure, ".")))
            return View(remark, gist, lambda: counterexample_panel(counterexample))
        if self.verdict == "unknown":
            gist.append(line(faint(self.reason)))
        if model := self.stage_model:
            return View(remark, gist, lambda: _stage_panel(model))
        if self.verdict == "unknown":
            return View(remark, gist)
        return View(remark, gist + [CONTRADICTORY] * self.contradictory, self.derivation_table)

    def derivation_table(self) -> Markup:
        if self.certificate is None:
            used = {"from": [abridged(hypothesis) for hypothesis in self.hypotheses], "laws": self.laws}
            return table([[faint(label), code(listing(items, ";  "))] for label, items in used.items() if items])
        if len(self.certificate.steps) > _LONGEST_CERTIFICATE:
            return line(faint(f"The certificate has {len(self.certificate.steps):,} steps: see explain()."))
        return step_table(self.explain())


def _stage_rows(model: StageModel) -> list[tuple[str, str]]:
    changes = model.changes().items()
    return [(stage, listing([f"{plain(name)} = {text}" for name, text in own.items()])) for stage, own in changes]


def _stage_panel(model: StageModel) -> Markup:
    values = table([[faint(stage), code(text)] for stage, text in _stage_rows(model)])
    return joined([line(model.setting), values, line(model.failure)])
