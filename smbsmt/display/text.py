"""Results as a few lines for people."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from smbsmt.checkers.evaluator import Counterexample
    from smbsmt.result import Result

_MOST_LISTED = 12
_ORDER = ("proved", "solved", "refuted", "unsolvable", "classical", "unknown", "skipped")


def plain(name: str) -> str:
    """A name with no character that a terminal would act on."""
    return name if name.isprintable() else "".join([c if c.isprintable() else ascii(c)[1:-1] for c in name])


def in_theory(text: str, theory: str) -> str:
    """The printer has one name for the type of sizes, which on plain Brouwer trees would mislead."""
    return text.replace(" SMBTree", " Tree") if theory == "brouwer" else text


def listing(items: Sequence[str], separator: str = ", ") -> str:
    more = len(items) - _MOST_LISTED
    return separator.join([*items[:_MOST_LISTED], f"and {more:,} more"] if more > 1 else items)


def indented(text: str, spaces: int = 2) -> str:
    return "\n".join([" " * spaces + line for line in text.split("\n")])


def headline(result: Result) -> str:
    """The verdict, and how far it can be trusted."""
    if result.verdict == "proved":
        return "proved (certified)" if result.certified else "proved (by Z3 alone, with no certificate)"
    if result.verdict == "classical":
        return "classical (true of classical ordinals; no constructive proof was found)"
    return result.verdict


def counterexample_lines(counterexample: Counterexample) -> list[str]:
    values = listing([f"{plain(name)} = {text}" for name, text in counterexample.shown.items()])
    hold = "the hypotheses hold, and " if counterexample.statement.hypotheses else ""
    return [f"when {values}", f"{hold}{counterexample.failure}"] if values else [counterexample.failure]


def detail_lines(result: Result) -> list[str]:
    if result.counterexample is not None:
        return counterexample_lines(result.counterexample)
    if result.verdict == "unknown":
        return [result.reason or ""]
    from smbsmt.proofs.explanation import abridged

    used = result.hypotheses
    shown = [abridged(hypothesis) for hypothesis in used[: _MOST_LISTED + 1]]
    listed = listing([*shown, *[""] * (len(used) - len(shown))], "; ")
    if result.contradictory:
        return [f"only because the hypotheses are contradictory: {listed}"]
    return [f"from {listed}"] if used else []


def note_lines(notes: Sequence[str]) -> list[str]:
    more = len(notes) - _MOST_LISTED
    return [f"note: {plain(note)}" for note in notes[:_MOST_LISTED]] + [f"and {more:,} more notes"] * (more > 0)


def result_text(result: Result) -> str:
    lines = [*detail_lines(result), *note_lines(result.notes)]
    return "\n".join([f"{plain(result.name)}: {headline(result)}", *map(indented, lines)])


def summary(verdicts: Iterable[str], errors: int = 0) -> str:
    counts = Counter(verdicts)
    parts = [f"{counts[verdict]} {verdict}" for verdict in _ORDER if counts[verdict]]
    parts += [f"{errors} error{'s' * (errors > 1)}"] if errors else []
    return ", ".join(parts) or "nothing to decide"
