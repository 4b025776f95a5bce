"""The JSON fields of a result. Other programs read these: add fields, and never change one."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from smbsmt.result import Result


def common_fields(name: str, verdict: str, certified: bool, engine: str, seconds: float) -> dict[str, Any]:
    return {
        "name": name,
        "verdict": verdict,
        "certified": certified,
        "engine": engine,
        "seconds": round(seconds, 6),
    }


def note_fields(notes: Sequence[str]) -> dict[str, Any]:
    return {"notes": list(notes)} if notes else {}


def result_fields(result: Result) -> dict[str, Any]:
    fields = common_fields(result.name, result.verdict, result.certified, result.engine, result.seconds)
    if result.counterexample is not None:
        fields |= {"counterexample": result.counterexample.shown, "failure": result.counterexample.failure}
    elif result.verdict == "unknown":
        fields["reason"] = result.reason
    else:
        fields["hypotheses"] = [str(hypothesis) for hypothesis in result.hypotheses]
        fields |= {"laws": list(result.laws), "contradictory": result.contradictory}
    return fields | {"theory": result.statement.theory} | note_fields(result.notes)
