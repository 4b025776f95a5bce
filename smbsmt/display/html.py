"""Answers as cards and reports as tables, in HTML that needs no script or style sheet."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from smbsmt.display.drawings.climb import climb
from smbsmt.display.markup import Markup, badge, code, colour_of, faint, folded, joined, line, root, table, tag, tint
from smbsmt.display.text import headline, in_theory, listing, note_lines, summary
from smbsmt.proofs.explanation import abridged

if TYPE_CHECKING:
    from smbsmt.checkers.evaluator import Counterexample
    from smbsmt.errors import InputError, Location
    from smbsmt.paper.sweep import Row
    from smbsmt.proofs.explanation import Explanation
    from smbsmt.report import Answer, Report
    from smbsmt.result import Result
    from smbsmt.skipped import Skipped
    from smbsmt.solving.answers import Simplification, Solution
    from smbsmt.termination.answer import Obligation, Termination

_UNNAMED = ("goal", "simplify")
_CONTRADICTORY = line(tag("b", "This holds only because the hypotheses are contradictory."))
_MOST_LINES = 40  # of a derivation, or of values
_MOST_ROWS = 300
_MOST_ROWS_WITH_EVIDENCE = 50
_LONGEST_CERTIFICATE = 5_000  # steps


class _View(NamedTuple):
    """`gist` is always shown. `evidence` is open in a card, and folded under the `remark` in a table."""

    remark: str
    gist: list[Markup]
    evidence: Callable[[], Markup] | None = None


def _name(name: str) -> Markup:
    return tag("b", code(name))


def _place(location: Location) -> Markup:
    return tag("span", faint(f"{location.line}:{location.column}"), title="line and column", style="white-space:nowrap")


def _shortened(rows: Sequence[Any], most: int, show: Callable[[Any], Sequence[object]]) -> list[Sequence[object]]:
    """The last row stays, since a derivation ends in its goal."""
    if len(rows) <= most:
        return list(map(show, rows))
    gap = ["", faint(f"… {len(rows) - most:,} more")]
    return [*map(show, rows[: most - 1]), gap, show(rows[-1])]


def _equations(values: Mapping[str, object]) -> Markup:
    rows = _shortened(list(values.items()), _MOST_LINES, lambda item: [code(item[0]), faint("="), code(item[1])])
    return table(rows)


def _steps(explanation: Explanation) -> Markup:
    return table(
        _shortened(
            explanation, _MOST_LINES, lambda step: [faint(step.number), code(abridged(step.claim)), faint(step.reason)]
        )
    )


def _derivation(result: Result) -> Markup:
    if result.certificate is None:
        used = {"from": [abridged(hypothesis) for hypothesis in result.hypotheses], "laws": result.laws}
        return table([[faint(label), code(listing(items, ";  "))] for label, items in used.items() if items])
    if len(result.certificate.steps) > _LONGEST_CERTIFICATE:
        return line(faint(f"The certificate has {len(result.certificate.steps):,} steps: see explain()."))
    return _steps(result.explain())


def _counterexample(counterexample: Counterexample) -> Markup:
    parts = [_equations(counterexample.shown)]
    if comparison := counterexample.comparison:
        left, right = comparison.formula.children
        sign = {"≤": "≰", "<": "≮", "≈": "≉"}[comparison.formula.sign]
        sides = [code(abridged(left)), code(comparison.formula.sign), code(abridged(right))]
        values = [
            _name(str(comparison.left)),
            tag("span", sign, style="font-size:1.15em;line-height:1"),
            _name(str(comparison.right)),
        ]
        look = f"background:{tint(colour_of('refuted'), 0.1)};border-radius:4px;padding:.1em 0 .1em .9em"
        parts.append(tag("div", table([[faint("needs"), *sides], [faint("but"), *values]]), style=look))
    drawing = climb(counterexample)
    style = "display:flex;flex-wrap:wrap;gap:.5em 2em;align-items:center"
    return tag("div", *parts, drawing.svg if drawing else "", style=style)


def _notes(notes: Sequence[str]) -> list[Markup]:
    return [line(faint(note)) for note in note_lines(notes)]


def _result(result: Result) -> _View:
    remark = headline(result).removeprefix(result.verdict).strip(" ()")
    remark += f"{' · ' * bool(remark)}theory brouwer" * (result.statement.theory == "brouwer")
    gist = [line(code(in_theory(abridged(result.statement.formula), result.statement.theory))), *_notes(result.notes)]
    if (counterexample := result.counterexample) is not None:
        holds = "The hypotheses hold, and " if result.statement.hypotheses else ""
        gist.append(line(faint(holds, counterexample.failure, ".")))
        return _View(remark, gist, lambda: _counterexample(counterexample))
    if result.verdict == "unknown":
        return _View(remark, [*gist, line(faint(result.reason))])
    if result.contradictory:
        gist.append(_CONTRADICTORY)
    return _View(remark, gist, lambda: _derivation(result))


def _solution(solution: Solution) -> _View:
    gist = [line(code(abridged(solution.statement.formula))), *_notes(solution.statement.notes)]
    if solution:
        gist.append(_equations({name: abridged(term) for name, term in solution.solution.items()}))
        gist += [_CONTRADICTORY] * solution.contradictory
    elif solution.conflict:
        label = "in conflict" if solution.minimal else "in conflict (perhaps not all needed)"
        gist.append(table([[faint(label), code(listing(list(map(abridged, solution.conflict)), ";  "))]]))
    gist += [line(faint(solution.reason))] if solution.reason else []
    return _View(", ".join(["certified"] * solution.certified + ["least"] * solution.least), gist)


def _simplification(simplification: Simplification) -> _View:
    shown = line(code(abridged(simplification.original), "  ≈  "), _name(abridged(simplification.term)))
    remark = ", ".join(["certified"] * simplification.certified + ["smallest"] * simplification.smallest)
    return _View(remark, [shown, *_notes(simplification.result.notes)])


def _obligation(obligation: Obligation) -> Sequence[object]:
    result, witness = obligation.result, obligation.witness
    subject, demand = ("measure", "decrease") if obligation.kind == "decreases" else ("ensures", "keep the ensures")
    title = joined([code(obligation.call), faint(f" must {demand}", f", if {obligation.case}" * bool(obligation.case))])
    if witness is not None:
        values = listing([f"{name} = {value}" for name, value in (witness.values | witness.sizes).items()], ",  ")
        scope = faint(f"This refutes the {subject}, not termination.")
        parts = [title, line(faint("when "), code(values)), line(tag("b", witness.failure), ". ", scope)]
    else:
        parts = [folded(title, line(code(abridged(result.statement.formula))), _derivation(result))]
        parts += [] if result.certified else [line(faint(result.reason or headline(result)))]
    return [_place(obligation.location), badge(obligation.verdict), joined(parts)]


def _termination(function: Termination) -> _View:
    gist = [line(faint(function.reason))] if function.reason and function.failed_obligation is None else []
    if function.measure is not None:
        measure = f"measure {' '.join([function.name, *function.parameters])} = {function.measure}"
        gist.append(line(code(measure), faint(" (found)" * function.inferred)))
    gist += [line(code(f"ensures {claim}")) for claim in function.ensures]
    gist += [table(_shortened(function.obligations, _MOST_LINES, _obligation))] if function.obligations else []
    if function.blocked:
        rows = [
            [code(measure), joined([tag("div", call) for call in calls])] for measure, calls in function.blocked.items()
        ]
        gist.append(table(rows, ["candidate measure", "blocked by"], ruled=True))
    gist += [line(faint(note)) for note in function.notes]
    remark = "certified" if function.certified else "in part by Z3 alone, with no certificate"
    return _View((remark if function.recursive else f"{remark}, not recursive") if function else "", gist)


def _skipped(skipped: Skipped) -> _View:
    return _View("", [line(faint(skipped.reason))])


def _sweep_row(row: Row) -> _View:

    gist = [line(code(row.statement)), line(faint("rests on ", ", ".join(row.rests_on) or "nothing"))]
    by_z3 = row.verdict == "proved" and row.kind != "counterexample"
    remark = f"§{row.section}" + ", by Z3 alone, with no certificate" * by_z3
    return _View(remark, gist + [line(faint(row.note))] * bool(row.note))


# By name, so that showing one kind of answer does not load the code of the others.
_VIEWS: dict[str, Callable[[Any], _View]] = {
    "Result": _result,
    "Solution": _solution,
    "Simplification": _simplification,
    "Termination": _termination,
    "Skipped": _skipped,
    "Row": _sweep_row,
}


def _view(answer: Answer) -> _View:
    return _VIEWS.get(type(answer).__name__, lambda other: _View("", [line(code(other))]))(answer)


def card(answer: Answer) -> str:
    view, colour = _view(answer), colour_of(answer.verdict)
    title = tag(
        "div",
        badge(answer.verdict),
        " ",
        *[_name(answer.name), " "] * (answer.name not in _UNNAMED),
        faint(view.remark),
    )
    look = f"border-left:4px solid {tint(colour, 0.85)};background:{tint(colour, 0.06)};border-radius:4px"
    return str(root(title, *view.gist, view.evidence() if view.evidence else "", style=f"{look};padding:.6em 1em"))


def explanation_table(explanation: Explanation) -> str:
    return str(root(_steps(explanation)))


def _error_row(error: InputError) -> Sequence[object]:
    place = error.location
    excerpt = [line(code(place.excerpt()))] if place else []
    return [_place(place) if place else "", badge("error"), joined([error.message, *excerpt])]


def _answer_row(answer: Answer, with_evidence: bool) -> Sequence[object]:
    view = _view(answer)
    remark = [line(faint(view.remark))] * bool(view.remark)
    if view.evidence is None or not with_evidence:
        parts = [*view.gist, *remark]
    elif answer.verdict == "refuted":
        parts = [*view.gist, *remark, view.evidence()]
    else:
        parts = [*view.gist, folded(faint(view.remark), view.evidence())]
    return [_name(answer.name), badge(answer.verdict), joined(parts)]


def _sweep_table(rows: Sequence[Row]) -> Markup:
    def cells(row: Row) -> Sequence[object]:
        name = tag(
            "div", _name(row.name), tag("div", faint(row.kind)) if row.kind != "lemma" else "", style="min-width:11em"
        )
        return [faint(row.section), name, badge(row.verdict), joined(_sweep_row(row._replace(note="")).gist)]

    caveat = line(faint("But for the counterexample, each proof is by Z3 alone, with no certificate."))
    return joined([caveat, tag("div", table(map(cells, rows), ruled=True), style="max-height:36em;overflow-y:auto")])


def report_table(report: Report[Any]) -> str:
    answers = report.answers
    if len(answers) == 1 and not report.errors and not report.notes:
        return card(answers[0])
    if answers and not report.errors and all(type(answer).__name__ == "Row" for answer in answers):
        shown = _sweep_table(answers)
    else:
        # In a long report, what went wrong is what is worth the room.
        wanted = sorted(range(len(answers)), key=lambda at: answers[at].verdict in ("proved", "solved"))[:_MOST_ROWS]
        rows = [_answer_row(answers[at], len(answers) <= _MOST_ROWS_WITH_EVIDENCE) for at in sorted(wanted)]
        shown = table([*map(_error_row, report.errors[:_MOST_ROWS]), *rows], ruled=True)
    hidden = max(0, len(answers) - _MOST_ROWS) + max(0, len(report.errors) - _MOST_ROWS)
    total = tag("b", summary([answer.verdict for answer in answers], len(report.errors)))
    notes = [line(faint(note)) for note in report.notes]
    return str(root(*notes, shown, line(total, faint(f" ({hidden:,} rows not shown)" * bool(hidden)))))
