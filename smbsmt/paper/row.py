"""The row of one result of the paper."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Literal

from smbsmt.answers.answer import Answer
from smbsmt.display.cards import View, bold_code
from smbsmt.display.markup import Markup, badge, code, faint, joined, line, table, tag

Kind = Literal["lemma", "auxiliary", "axiom", "reduction", "counterexample"]

_NOTES: Mapping[Kind, str] = {
    "lemma": "",
    "auxiliary": "not named in the paper",
    "axiom": "an axiom of the main engine, derived here from the raw trees",
    "reduction": "the property is true classically, so it has no counterexample; Z3 shows that it implies "
    "totality, without the totality axiom or induction",
    "counterexample": "checked on the running trees: with c empty, indMax (↑ Z) (Lim c f) is below ↑ Z",
}


class Row(Answer):
    """`verdict` is about `statement`, which for a negative claim is a reduction or a denial."""

    def __init__(
        self,
        section: str,
        name: str,
        statement: str,
        verdict: str,
        seconds: float,
        rests_on: tuple[str, ...],
        kind: Kind,
    ) -> None:
        super().__init__(name, verdict, None, "trees" if kind == "counterexample" else "z3", seconds)
        self.section, self.statement, self.rests_on, self.kind = section, statement, rests_on, kind
        self.note = _NOTES[kind]

    def fields(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("section", "statement", "rests_on", "kind", "note")}

    def __repr__(self) -> str:
        kind = "" if self.kind == "lemma" else f"[{self.kind}] "
        text = f"{self.section:<4} {self.name:<30} {self.verdict:<8} {self.seconds:5.2f} s  {kind}"
        more = [self.statement, self.note] if self.kind in ("reduction", "counterexample") else []
        return "\n     ".join([text + ", ".join(self.rests_on), *more])

    def _gist(self) -> list[Markup]:
        return [line(code(self.statement)), line(faint("rests on ", ", ".join(self.rests_on) or "nothing"))]

    def view(self) -> View:
        remark = f"§{self.section}" + ", by Z3 alone, with no certificate" * (bool(self) and self.engine == "z3")
        return View(remark, self._gist() + [line(faint(self.note))] * bool(self.note))

    def _cells(self) -> Sequence[object]:
        kind = tag("div", faint(self.kind)) if self.kind != "lemma" else ""
        name = tag("div", bold_code(self.name), kind, style="min-width:11em")
        return [faint(self.section), name, badge(self.verdict), joined(self._gist())]

    @classmethod
    def own_table(cls, rows: Sequence[Row]) -> Markup:
        caveat = line(faint("But for the counterexample, each proof is by Z3 alone, with no certificate."))
        shown = table(map(cls._cells, rows), ruled=True)
        return joined([caveat, tag("div", shown, style="max-height:36em;overflow-y:auto")])
