"""The case files, decided by smbsmt and by its peers."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import partial
from statistics import median

import smbsmt
from benchmarks import families, peers
from benchmarks.page import ROOT, Row, seconds, table, targets_table
from benchmarks.plain_laws import as_integers
from benchmarks.timing import in_turns
from smbsmt import Statement
from smbsmt.base.capacity import deep
from smbsmt.language.document import Document
from smbsmt.language.library import paper_lemma
from smbsmt.language.source import Source
from smbsmt.language.text import parse_statement

SETS = ("laws", "gradual", "flat", "limits", "scale")
TIMEOUT = 2  # seconds for each statement, beside the peers
PATIENCE = 30  # seconds for Z3 on a graph of 1,000 sizes


def _read(name: str) -> Document:
    return Document.parse(Source.read(ROOT / "tests" / "cases" / f"{name}.smb"), library=paper_lemma)


def cases(name: str) -> list[tuple[Statement, str]]:
    document = _read(name)
    return list(zip(document.statements, re.findall(r"-- expect: (\S+)", document.source.text), strict=True))


def warm_up() -> None:
    """Every module is loaded before anything is timed."""
    for statement, _ in cases("traps"):
        smbsmt.prove(statement).to_dict()


def _from_text(text: str) -> None:
    smbsmt.prove(text).to_dict()


def flat_rows(rounds: int = 7) -> Iterator[Row]:
    whole, alone = [], []
    texts = [f"{item.name} : {item.span.text}" for item in _read("flat").declarations]
    for text in texts:
        statement = parse_statement(text)
        theirs = [partial(peers.z3_from_text, solver, as_integers(statement)) for solver in peers.INTEGER_SOLVERS]
        ours, *others = in_turns([partial(_from_text, text), *theirs], rounds)
        whole.append((ours, min(others)))
        turns = [(peers.product(statement, TIMEOUT), peers.z3_integers(statement, None)) for _ in range(rounds)]
        if any(own.verdict != other.verdict for own, other in turns):
            raise AssertionError(f"smbsmt and Z3 disagree on {statement.name}")
        alone.append(tuple([median([run.seconds for run in side]) for side in zip(*turns, strict=True)]))
    for work, times, factor in (("from text to `to_dict()`", whole, 1.5), ("once it is parsed", alone, 1)):
        own, other = [median(side) for side in zip(*times, strict=True)]
        target = f"{'no slower than' if factor == 1 else f'{factor} times as fast as'} Z3 on integers"
        measured = f"{seconds(own)} against {seconds(other)}: {other / own:.2f} times"
        yield Row(f"Median of `flat`, {work}", target, measured, factor * own <= other)


def _decisions(statement: Statement, rounds: int = 3) -> tuple[str, float]:
    """The verdict and the median seconds. What is `unknown` once is not tried again."""
    results = [smbsmt.prove(statement)]
    results += [smbsmt.prove(statement) for _ in range(rounds - 1) if results[0].verdict != "unknown"]
    verdict = results[0].verdict
    return "certified" if results[0].certified else verdict, median([result.seconds for result in results])


def alone() -> str:
    rows, decided = [], {}
    kinds = ("certified", "proved", "refuted", "classical", "unknown")
    for name in (*SETS, "libraries"):
        found = [_decisions(statement) for statement, _ in cases(name)]
        times = decided[name] = [time for verdict, time in found if verdict != "unknown"]
        counts = [str(sum([verdict == kind for verdict, _ in found])) for kind in kinds]
        rows.append([f"`{name}`", *counts, seconds(median(times)), seconds(max(times))])
    header = ["Set", "Certified", "Proved by Z3 alone", "Refuted", "Classical", "Unknown", "Median", "Slowest"]
    times = decided["libraries"]
    measured = f"{sum([time < 1 for time in times])} of {len(times)}; the slowest takes {seconds(max(times))}"
    target = Row("Each statement of `libraries` that is decided", "under 1 s", measured, max(times) < 1)
    return f"{table(header, rows)}\n\n{targets_table([*flat_rows(), target])}"


@deep
def _run_set(name: str, provers: dict[str, peers.Prover]) -> dict[str, list[peers.Run]]:
    """The laws have only infinite models, so a general prover cannot refute: it gets the true statements."""
    runs: dict[str, list[peers.Run]] = {label: [] for label in provers}
    for statement, expected in cases(name):
        for label, prover in provers.items():
            if label not in peers.GENERAL_PROVERS or expected == "proved":
                runs[label].append(prover(statement, TIMEOUT))
                if {expected, runs[label][-1].verdict} == {"proved", "refuted"}:
                    raise AssertionError(f"{label} is wrong about {statement.name}")
    return runs


def _decided(runs: Sequence[peers.Run]) -> int:
    return sum([run.verdict in ("proved", "refuted") for run in runs])


def _total(runs: Sequence[peers.Run]) -> float:
    return sum([run.seconds for run in runs])


def _graph_row(true: bool) -> Row:
    statement = parse_statement(families.graph(1_000, true=true))
    before = [peers.product(statement, PATIENCE) for _ in range(2)]
    peer = peers.z3_integers(statement, PATIENCE)
    runs = before + [peers.product(statement, PATIENCE) for _ in range(3)]
    ours = median([run.seconds for run in runs])
    measured = f"{seconds(ours)} against {'over ' * (peer.verdict == 'unknown')}{seconds(peer.seconds)}"
    met = runs[0].verdict == ("proved" if true else "refuted") and 100 * ours <= peer.seconds
    return Row(f"`graph` 1,000, {str(true).lower()}", "100 times as fast as Z3 on integers", measured, met)


def beside_peers() -> str:
    versions = peers.versions()
    general = [label for label in peers.GENERAL_PROVERS if label in versions]
    provers: dict[str, peers.Prover] = {"smbsmt": peers.product, "`--engine z3`": peers.product_with_z3}
    provers |= {label: peers.GENERAL_PROVERS[label] for label in general}
    runs = {name: _run_set(name, provers) for name in SETS}
    rows = [
        [f"`{name}`", *[f"{_decided(own)} of {len(own)} in {seconds(_total(own))}" for own in runs[name].values()]]
        for name in SETS
    ]
    both = {label: runs["gradual"][label] + runs["limits"][label] for label in provers}
    best = min(general, key=lambda label: _total(both[label]))
    ours, theirs = _total(both["smbsmt"]), _total(both[best])
    with_limits = Row(
        "`gradual` and `limits`",
        "all decided, in a tenth of the best peer's time",
        f"{seconds(ours)} for all, against {seconds(theirs)} for {best} on the true ones",
        _decided(both["smbsmt"]) == len(both["smbsmt"]) and 10 * ours <= theirs,
    )
    tools = ", ".join([f"{name} {number}" for name, number in versions.items()])
    targets = targets_table([with_limits, _graph_row(True), _graph_row(False)])
    return f"{table(['Set', *provers], rows)}\n\n{targets}\n\nPeers: {tools}."
