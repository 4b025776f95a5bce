"""`python -m benchmarks` runs smbsmt beside its peers, and rewrites the tables of docs/performance.md."""

from __future__ import annotations

import argparse
import compileall
import os
import platform
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from statistics import median

import smbsmt
from benchmarks import families, peers, targets
from smbsmt import Statement
from smbsmt.base.capacity import deep
from smbsmt.language.document import Document
from smbsmt.language.source import Source
from smbsmt.language.text import parse_statement

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs" / "performance.md"
START, END = "<!-- measured -->", "<!-- /measured -->"
SETS = ("laws", "gradual", "flat", "limits", "scale")
INTEGERS = "Z3 on integers"

Runs = dict[tuple[str, str], list[peers.Run]]


def cases(name: str) -> list[tuple[Statement, str]]:
    source = Source.read(ROOT / "tests" / "cases" / f"{name}.smb")
    return list(zip(Document.parse(source).statements, re.findall(r"-- expect: (\S+)", source.text), strict=True))


def table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    return "\n".join(["| " + " | ".join(row) + " |" for row in (header, ["---"] * len(header), *rows)])


def seconds(value: float) -> str:
    return f"{value * 1000:.2g} ms" if value < 0.01 else f"{value * 1000:.0f} ms" if value < 1 else f"{value:.1f} s"


def total(runs: Sequence[peers.Run]) -> float:
    return sum([run.seconds for run in runs])


@deep
def run_sets(provers: dict[str, peers.Prover], timeout: float) -> Runs:
    """The laws have only infinite models, so a general prover cannot refute: it gets the true statements."""
    runs: Runs = {}
    for name in SETS:
        for label, prover in provers.items():
            chosen = [case for case in cases(name) if label not in peers.GENERAL_PROVERS or case[1] == "proved"]
            if label != INTEGERS or name == "flat":
                print(f"{name}: {label}", flush=True)
                runs[name, label] = [prover(statement, timeout) for statement, _ in chosen]
                for (statement, expected), run in zip(chosen, runs[name, label], strict=True):
                    if {expected, run.verdict} == {"proved", "refuted"}:
                        raise AssertionError(f"{label} is wrong about {statement.name}")
    return runs


def sets_table(runs: Runs, labels: Sequence[str]) -> str:
    def cell(own: list[peers.Run] | None) -> str:
        decided = sum([run.verdict in ("proved", "refuted") for run in own or ()])
        return f"{decided} of {len(own)} in {seconds(total(own))}" if own else ""

    return table(
        ["Set", *labels], [[f"`{name}`", *[cell(runs.get((name, label))) for label in labels]] for name in SETS]
    )


def target_rows(runs: Runs, general: Sequence[str], patience: float) -> Iterator[tuple[str, str, str, bool]]:
    ours, theirs = [median([run.seconds for run in runs["flat", label]]) for label in ("smbsmt", INTEGERS)]
    yield (
        "Median of `flat`",
        "no slower than Z3 on integers",
        f"{seconds(ours)} against {seconds(theirs)}",
        ours <= theirs,
    )

    together = {label: runs["gradual", label] + runs["limits", label] for label in ("smbsmt", *general)}
    best = min(general, key=lambda label: total(together[label]))
    ours, theirs = total(together["smbsmt"]), total(together[best])
    decided = all(run.verdict in ("proved", "refuted") for run in together["smbsmt"])
    measured = f"{seconds(ours)} for all, against {seconds(theirs)} for {best} on the true ones"
    yield (
        "`gradual` and `limits`",
        "all decided, in a tenth of the best peer's time",
        measured,
        decided and 10 * ours <= theirs,
    )

    for true in (True, False):
        word, verdict = ("true", "certified") if true else ("false", "refuted")
        print(f"graph: {word}", flush=True)
        costs = [targets.cost(families.graph(count, true=true)) for count in (1_000, 10_000, 100_000)]
        peer = peers.z3_integers(parse_statement(families.graph(1_000, true=true)), patience)
        late = "over " * (peer.verdict == "unknown")
        measured = f"{seconds(costs[0].deciding)} against {late}{seconds(peer.seconds)}"
        met = costs[0].verdict == verdict and 100 * costs[0].deciding <= peer.seconds
        yield f"`graph` 1,000, {word}", "100 times as fast as Z3 on integers", measured, met
        measured = "; ".join([f"{seconds(one.seconds)}, {one.megabytes:.0f} MB" for one in costs])
        met = costs[-1].megabytes < 1000 and all(
            large.verdict == verdict and large.seconds <= 15 * small.seconds and large.megabytes <= 15 * small.megabytes
            for small, large in pairwise(costs)
        )
        yield (
            f"`graph` 1,000; 10,000; 100,000, {word}, with parsing",
            "15 times for each tenfold; under 1 GB",
            measured,
            met,
        )

    for label, text in (("`wide` 2,000", families.wide(2000)), ("`nested` 16", families.nested(16))):
        cost = targets.cost(text)
        yield (
            f"{label}, with parsing",
            "certified, under 1 s",
            seconds(cost.seconds),
            cost.verdict == "certified" and cost.seconds < 1,
        )

    small, large = [targets.cost(families.loop(100, offset)) for offset in (10, 10**9)]
    measured = f"{seconds(large.deciding)}, against {seconds(small.deciding)} for offsets of 10"
    yield (
        "A loop of 100 with offsets of 10⁹",
        "no step per unit",
        measured,
        large.verdict == "certified" and large.deciding < 1,
    )

    commands = [["-m", "smbsmt", "prove", text] for text in ("a < b → c < d → a ∨ c < b ∨ d", "a < c → a ∨ b < c ∨ b")]
    true_time, false_time, theirs = targets.process_seconds([*commands, ["-c", "import z3"]])
    measured = f"{seconds(true_time)} proved, {seconds(false_time)} refuted, against {seconds(theirs)}"
    yield (
        "`smbsmt prove`, whole process",
        "3 times `python -c 'import z3'`",
        measured,
        max(true_time, false_time) <= 3 * theirs,
    )

    ours, theirs, proved = targets.in_fresh_process(targets.many_goals)
    measured = f"{seconds(ours)} against {seconds(theirs)}"
    yield (
        f"1,000 goals ({proved} true), 1,000 hypotheses",
        "a `Context` takes a fifth of separate calls",
        measured,
        5 * ours <= theirs,
    )

    overrun = targets.in_fresh_process(targets.worst_overrun)
    yield (
        "A limit of 1 s, on hard statements",
        "kept to within 1 s",
        f"{seconds(overrun)} over",
        overrun < 1,
    )

    early, late_peak = targets.in_fresh_process(targets.memory_over_calls)
    measured = f"{early:.0f} MB after 10,000; {late_peak:.0f} MB after 100,000"
    yield "Memory over 100,000 calls", "flat, to within a tenth", measured, late_peak <= 1.1 * early


def processor() -> str:
    info = Path("/proc/cpuinfo")
    found = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return found[1] if found else platform.machine()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--timeout", type=float, default=2, help="seconds for each statement of a set")
    parser.add_argument("--patience", type=float, default=30, help="seconds for Z3 on a graph of 1,000 sizes")
    options = parser.parse_args()
    compileall.compile_dir(Path(smbsmt.__file__).parent, quiet=1)  # as pip does on installing
    versions = peers.versions()
    general = [label for label in peers.GENERAL_PROVERS if label in versions]
    provers: dict[str, peers.Prover] = {"smbsmt": peers.product, "`--engine z3`": peers.product_with_z3}
    provers |= {label: peers.GENERAL_PROVERS[label] for label in general} | {INTEGERS: peers.z3_integers}
    for statement, _ in cases("traps"):  # every module is loaded before anything is timed
        smbsmt.prove(statement)
    runs = run_sets(provers, options.timeout)
    rows = [(*row[:3], "yes" if row[3] else "**no**") for row in target_rows(runs, general, options.patience)]
    tools = ", ".join([f"{name} {number}" for name, number in versions.items()])
    parts = [
        f"smbsmt {smbsmt.__version__} on Python {platform.python_version()}, {platform.system()}, "
        f"{os.cpu_count()} cores of {processor()}. Peers: {tools}.",
        f"Statements decided, and total time, with {options.timeout:g} s for each. A time-out counts in full.",
        sets_table(runs, list(provers)),
        table(["Work", "Target", "Measured", "Met"], rows),
    ]
    before, rest = PAGE.read_text(encoding="utf-8").split(START)
    measured = "\n\n".join(parts)
    PAGE.write_text(f"{before}{START}\n{measured}\n{END}{rest.split(END)[1]}", encoding="utf-8")
    print(measured)


if __name__ == "__main__":
    main()
