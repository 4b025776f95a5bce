"""The verdict on one function, with its obligations."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from smbsmt.display.fields import common_fields
from smbsmt.display.text import headline, indented, listing, plain
from smbsmt.errors import Location
from smbsmt.report import Report, as_card
from smbsmt.result import Result, Verdict
from smbsmt.termination.witness import Witness

REFUTES_MEASURE = "this refutes the measure, not termination: another measure may decrease"
REFUTES_ENSURES = "this refutes the ensures, not termination"


class Obligation(NamedTuple):
    """That a `call` `"decreases"`, or that a clause keeps what its function `"ensures"`; then `call` is its left side.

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
        does, does_not = ("decreases", "does not decrease") if self.kind == "decreases" else _ENSURES
        if self.witness is not None:
            values = listing([f"{name} = {value}" for name, value in self.witness.values.items()])
            sizes = listing([f"{name} = {value}" for name, value in self.witness.sizes.items()])
            details = [f"when {values}"] * bool(values) + [f"so that {sizes}"] * bool(sizes) + [self.witness.failure]
            details.append(REFUTES_MEASURE if self.kind == "decreases" else REFUTES_ENSURES)
            return "\n".join([f"{self.place}: {subject} {does_not}", *map(indented, details)])
        if self.result.certified:
            return f"{self.place}: {subject} {does}"
        details = [f"needs {self.result.statement.formula}", self.result.reason or ""]
        verdict = f"{self.place}: that {subject} {does} is {headline(self.result)}"
        return "\n".join([verdict, *map(indented, filter(None, details))])


_ENSURES = ("keeps the ensures", "breaks the ensures")


def _witness_fields(witness: Witness | None) -> dict[str, Any]:
    if witness is None:
        return {}
    return {"counterexample": witness.sizes or witness.values, "arguments": witness.values, "failure": witness.failure}


class Blocker(NamedTuple):
    """A call that a candidate measure may not make fall. If it `grows`, the candidate is no use in a tuple either."""

    location: Location
    call: str
    grows: bool

    def to_dict(self) -> dict[str, Any]:
        return {"line": self.location.line, "column": self.location.column, "call": self.call, "grows": self.grows}

    def __repr__(self) -> str:
        place = f"line {self.location.line}, column {self.location.column}"
        return f"may {'grow' if self.grows else 'stay level'} at {place}: {self.call}"


class Termination:
    """A function's row. It is truthy only when the function terminates and its `ensures` hold.

    `measure` is text such as `size s , 1` over `parameters`, and `inferred` says that it was found and not given.
    When none was found, `blocked` has each candidate with the calls that stand in its way.
    """

    def __init__(self, name: str, location: Location) -> None:
        self.name = name
        self.location = location
        self.verdict: Verdict = "unknown"
        self.certified = False
        self.seconds = 0.0
        self.recursive = False
        self.parameters: tuple[str, ...] = ()
        self.measure: str | None = None
        self.inferred = False
        self.ensures: tuple[str, ...] = ()
        self.obligations: list[Obligation] = []
        self.blocked: dict[str, list[Blocker]] = {}
        self.missing: str | None = None  # a call that no clause matches
        self.reason: str | None = None
        self.notes: list[str] = []

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    @property
    def results(self) -> Sequence[Result]:
        return [obligation.result for obligation in self.obligations]

    @property
    def engine(self) -> str:
        return "z3" if any(result.engine == "z3" for result in self.results) else "saturation"

    @property
    def failed_obligation(self) -> Obligation | None:
        """The first obligation that is refuted."""
        return next((obligation for obligation in self.obligations if obligation.witness), None)

    def to_agda(self, *, module: str = "Sizes", target: Any = "smb-trees") -> str:
        """An Agda module with each obligation that is certified."""
        return Report([self]).to_agda(module=module, target=target)

    def to_dict(self) -> dict[str, Any]:
        fields = common_fields(self.name, self.verdict, self.certified, self.engine, self.seconds)
        fields |= {"measure": self.measure, "parameters": list(self.parameters), "inferred": self.inferred}
        fields |= {"ensures": list(self.ensures), "obligations": [one.to_dict() for one in self.obligations]}
        if self.failed_obligation is not None:
            fields |= _witness_fields(self.failed_obligation.witness)
        if self.blocked:
            fields["blocked"] = [
                {"candidate": candidate, "calls": [call.to_dict() for call in calls]}
                for candidate, calls in self.blocked.items()
            ]
        return fields | ({"reason": self.reason} if self.reason else {}) | ({"notes": self.notes} if self.notes else {})

    def __repr__(self) -> str:
        verdict: str = self.verdict
        if self:
            verdict += " (certified)" if self.certified else " (in part by Z3 alone, with no certificate)"
        lines = [self.reason] if self.reason and self.failed_obligation is None else []
        if self.measure is not None:
            found = "   (found)" if self.inferred else ""
            lines.append(f"measure {' '.join([self.name, *self.parameters])} = {self.measure}{found}")
        lines += [f"ensures {claim}" for claim in self.ensures]
        lines += map(repr, self.obligations)
        for candidate, calls in self.blocked.items():
            lines += [f"candidate {candidate}", *[indented(repr(call)) for call in calls]]
        if self and not self.recursive:
            lines.append("it is not recursive")
        shown = [indented(plain(line)) for text in (*lines, *self.notes) for line in text.split("\n")]
        return "\n".join([f"{plain(self.name)}: {verdict}", *shown])

    _repr_html_ = as_card
