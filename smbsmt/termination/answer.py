"""The verdict on one function, with its obligations."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from smbsmt.answers.answer import Answer
from smbsmt.answers.result import Result, Verdict
from smbsmt.base.text import indented, listing
from smbsmt.display.cards import View, place, short_table
from smbsmt.display.markup import Markup, badge, code, faint, folded, joined, line, table, tag
from smbsmt.errors import Location
from smbsmt.termination.argument import Argument
from smbsmt.termination.witness import Witness
from smbsmt.terms.printer import abridged

REFUTES_MEASURE = "this refutes the measure, not termination: another measure may decrease"
REFUTES_ENSURES = "this refutes the ensures, not termination"


class Obligation(NamedTuple):
    """That a `call` `"decreases"`, or that a clause keeps what its function `"ensures"` or a `"bound"` that was
    inferred; then `call` is its left side.

    `result` decides the statement about sizes. `witness` has the arguments behind a refutation.
    """

    kind: str
    location: Location
    call: str
    result: Result
    witness: Witness | None = None
    case: str | None = None

    @property
    def verdict(self) -> Verdict:
        return self.result.verdict

    @property
    def place(self) -> str:
        return f"line {self.location.line}, column {self.location.column}"

    def to_dict(self) -> dict[str, Any]:
        result = self.result
        fields = {"name": result.name, "kind": self.kind, "line": self.location.line, "column": self.location.column}
        fields |= {"call": self.call, "statement": str(result.statement.formula)}
        fields |= {"verdict": result.verdict, "certified": result.certified}
        fields |= {"case": self.case} if self.case else {}
        fields |= {"reason": result.reason} if result.reason else {}
        return fields | _witness_fields(self.witness)

    def __repr__(self) -> str:
        subject = self.call + (f", in the case {self.case}," if self.case else "")
        does, does_not = ("decreases", "does not decrease")
        if self.kind != "decreases":
            does, does_not = f"keeps the {self.kind}", f"breaks the {self.kind}"
        if self.witness is not None:
            values = listing([f"{name} = {value}" for name, value in self.witness.values.items()])
            sizes = listing([f"{name} = {value}" for name, value in self.witness.sizes.items()])
            details = [f"when {values}"] * bool(values) + [f"so that {sizes}"] * bool(sizes) + [self.witness.failure]
            details.append(REFUTES_MEASURE if self.kind == "decreases" else REFUTES_ENSURES)
            return "\n".join([f"{self.place}: {subject} {does_not}", *map(indented, details)])
        if self.result.certified:
            return f"{self.place}: {subject} {does}"
        details = [f"needs {self.result.statement.formula}", self.result.reason or ""]
        verdict = f"{self.place}: that {subject} {does} is {self.result.headline()}"
        return "\n".join([verdict, *map(indented, filter(None, details))])

    def cells(self) -> Sequence[object]:
        result, witness = self.result, self.witness
        subject, demand = ("measure", "decrease") if self.kind == "decreases" else (self.kind, f"keep the {self.kind}")
        title = joined([code(self.call), faint(f" must {demand}", f", if {self.case}" * bool(self.case))])
        if witness is not None:
            values = listing([f"{name} = {value}" for name, value in (witness.values | witness.sizes).items()], ",  ")
            scope = faint(f"This refutes the {subject}, not termination.")
            parts = [title, line(faint("when "), code(values)), line(tag("b", witness.failure), ". ", scope)]
        else:
            parts = [folded(title, line(code(abridged(result.statement.formula))), result.derivation_table())]
            parts += [] if result.certified else [line(faint(result.reason or result.headline()))]
        return [place(self.location), badge(self.verdict), joined(parts)]


def _witness_fields(witness: Witness | None) -> dict[str, Any]:
    if witness is None:
        return {}
    return {"counterexample": witness.sizes or witness.values, "arguments": witness.values, "failure": witness.failure}


class Blocker(NamedTuple):
    """A call that a candidate measure may not make fall. If it `grows`, the candidate is no use in a tuple either.

    It `needs` an inequality that was not shown.
    """

    location: Location
    call: str
    grows: bool
    needs: str

    def to_dict(self) -> dict[str, Any]:
        return {"line": self.location.line, "column": self.location.column, "call": self.call, "grows": self.grows}

    @property
    def _risk(self) -> str:
        place = f"line {self.location.line}, column {self.location.column}"
        return f"may {'grow' if self.grows else 'stay level'} at {place}: "

    def __repr__(self) -> str:
        return f"{self._risk}{self.call}\n  it would need {self.needs}"

    def shown(self) -> Markup:
        return joined([line(faint(self._risk), code(self.call)), line(faint("it would need "), code(self.needs))])


class Termination(Answer):
    """A function's row. It is truthy only when the function terminates and its `ensures` hold.

    `measure` is text such as `size s , 1` over `parameters`, and `inferred` says that it was found and not given.
    When none was found, `blocked` has each candidate with the calls that stand in its way. `bounds` are the claims
    about results that were inferred and used, `helpers` the measures of local functions and copies, and `assumes`
    the functions that were taken to terminate, with the grounds. `argument` has the proof as data.
    """

    verdict: Verdict

    def __init__(self, name: str, location: Location) -> None:
        super().__init__(name, "unknown", engine="saturation")
        self.location = location
        self.recursive = False
        self.parameters: tuple[str, ...] = ()
        self.applied = name  # to its parameters; for a copy, as a call of the original
        self.measure: str | None = None
        self.inferred = False
        self.ensures: tuple[str, ...] = ()
        self.obligations: list[Obligation] = []
        self.blocked: dict[str, list[Blocker]] = {}
        self.bounds: tuple[str, ...] = ()
        self.helpers: list[str] = []
        self.assumes: dict[str, str] = {}
        self.argument: Argument | None = None
        self.notes: list[str] = []

    def conclude(self) -> None:
        """Gives it the verdict that it would have if everything that it rests on were proved."""
        verdicts = {obligation.verdict for obligation in self.obligations}
        self.engine = "z3" if any(result.engine == "z3" for result in self.results) else "saturation"
        if self.failed_obligation is not None:
            self.verdict = "refuted"
            self.reason = REFUTES_MEASURE if self.failed_obligation.kind == "decreases" else REFUTES_ENSURES
        elif self.reason or "unknown" in verdicts:
            places = [one.place for one in self.obligations if one.verdict == "unknown"]
            self.reason = self.reason or f"the obligation at {places[0]} is not settled"
        else:
            self.verdict = "classical" if "classical" in verdicts else "proved"

    def take_in(self, helper: Termination) -> None:
        """Shows here the check of a function that has no row of its own."""
        self.obligations += helper.obligations
        self.blocked |= {f"{candidate}, for {helper.applied}": calls for candidate, calls in helper.blocked.items()}
        self.bounds = tuple(dict.fromkeys([*self.bounds, *helper.bounds]))
        self.helpers += [f"measure {helper.applied} = {helper.measure}"] if helper.measure else []
        self.notes = list(dict.fromkeys([*self.notes, *helper.notes]))
        self.seconds += helper.seconds

    def _stated(self) -> list[tuple[str, bool]]:
        """The measures and the claims about results, each with whether it was found."""
        left = " ".join([self.name, *self.parameters])
        own = [] if self.measure is None else [(f"measure {left} = {self.measure}", self.inferred)]
        claims = [(f"ensures {claim}", claim in self.bounds) for claim in (*self.ensures, *self.bounds)]
        return own + [(helper, True) for helper in self.helpers] + claims

    def _remarks(self) -> list[str]:
        names: dict[str, list[str]] = {}
        for name, grounds in self.assumes.items():
            names.setdefault(grounds, []).append(name)
        return [
            *[f"assumed to be total, by {grounds}: {', '.join(own)}" for grounds, own in names.items()],
            *self.notes,
        ]

    @property
    def results(self) -> Sequence[Result]:
        return [obligation.result for obligation in self.obligations]

    def captions(self) -> dict[Any, str]:
        return {one.result: str(one) for one in self.obligations if one.result.certified}

    @property
    def failed_obligation(self) -> Obligation | None:
        """The first obligation that is refuted."""
        return next((obligation for obligation in self.obligations if obligation.witness), None)

    def fields(self) -> dict[str, Any]:
        fields: dict[str, Any] = {
            "measure": self.measure,
            "parameters": list(self.parameters),
            "inferred": self.inferred,
        }
        fields |= {"ensures": list(self.ensures), "obligations": [one.to_dict() for one in self.obligations]}
        more = {"bounds": list(self.bounds), "helpers": self.helpers, "assumes": list(self.assumes)}
        fields |= {name: value for name, value in more.items() if value}
        if self.failed_obligation is not None:
            fields |= _witness_fields(self.failed_obligation.witness)
        if self.blocked:
            fields["blocked"] = [
                {
                    "candidate": candidate,
                    "calls": [call.to_dict() for call in calls],
                    "needs": [call.needs for call in calls],
                }
                for candidate, calls in self.blocked.items()
            ]
        return fields | super().fields()

    def _trust(self) -> str:
        return "certified" if self.certified else "in part by Z3 alone, with no certificate"

    def headline(self) -> str:
        return f"proved ({self._trust()})" if self else self.verdict

    def lines(self) -> list[str]:
        lines = [self.reason] if self.reason and self.failed_obligation is None else []
        lines += [text + "   (found)" * found for text, found in self._stated()]
        lines += [repr(one) for one in self.obligations if one.kind != "bound" or not one.result.certified]
        for candidate, calls in self.blocked.items():
            lines += [f"candidate {candidate}", *[indented(repr(call)) for call in calls]]
        if self and not self.recursive:
            lines.append("it is not recursive")
        return lines + self._remarks()

    def view(self) -> View:
        gist = [line(faint(self.reason))] if self.reason and self.failed_obligation is None else []
        gist += [line(code(text), faint(" (found)" * found)) for text, found in self._stated()]
        gist += [short_table(self.obligations, Obligation.cells)] if self.obligations else []
        if self.blocked:
            rows = [
                [code(measure), joined([call.shown() for call in calls])] for measure, calls in self.blocked.items()
            ]
            gist.append(table(rows, ["candidate measure", "blocked by"], ruled=True))
        gist += [line(faint(note)) for note in self._remarks()]
        return View(self._trust() + ", not recursive" * (not self.recursive) if self else "", gist)
