"""Measurements of smbsmt alone, or of whole processes. Each large one runs in a process of its own."""

from __future__ import annotations

import random
import resource
import sys
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from itertools import pairwise
from multiprocessing import get_context
from pathlib import Path
from time import perf_counter
from typing import Any, NamedTuple, TypeVar

from benchmarks import families
from benchmarks.page import Row, seconds
from benchmarks.timing import SMBSMT, Command, in_turns
from smbsmt import Context, prove
from smbsmt.language.text import parse_statement
from smbsmt.search.prover import ENGINES

Value = TypeVar("Value")


class Cost(NamedTuple):
    verdict: str
    seconds: float  # with parsing
    deciding: float
    megabytes: float  # of the whole process, at its peak


def in_fresh_process(function: Callable[..., Value], *arguments: Any) -> Value:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def _megabytes() -> float:
    """From /proc where there is one: `ru_maxrss` keeps the peak of the process that this one came from."""
    try:
        with open("/proc/self/status", encoding="ascii") as status:
            return next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) / 1000
    except OSError:
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def _cost(text: str) -> Cost:
    prove("a < a")  # loads the evaluator
    start = perf_counter()
    result = prove(text, timeout=600)
    verdict = "certified" if result.certified else result.verdict
    return Cost(verdict, perf_counter() - start, result.seconds, _megabytes())


def costs(*texts: str, rounds: int = 3) -> list[Cost]:
    """The median run of each, taken in turns."""
    runs = [[in_fresh_process(_cost, text) for text in texts] for _ in range(rounds)]
    return [sorted(own, key=lambda one: one.seconds)[rounds // 2] for own in zip(*runs, strict=True)]


def large_input() -> Iterator[Row]:
    for true, verdict in ((True, "certified"), (False, "refuted")):
        graphs = costs(*[families.graph(count, true=true) for count in (1_000, 10_000)])
        graphs += costs(families.graph(100_000, true=true), rounds=1)
        met = graphs[-1].megabytes < 1000 and all(
            large.verdict == verdict and large.seconds <= 15 * small.seconds and large.megabytes <= 15 * small.megabytes
            for small, large in pairwise(graphs)
        )
        measured = "; ".join([f"{seconds(one.seconds)}, {one.megabytes:.0f} MB" for one in graphs])
        work = f"`graph` 1,000; 10,000; 100,000, {str(true).lower()}, with parsing"
        yield Row(work, "15 times for each tenfold; under 1 GB", measured, met)
    loops = [families.loop(100, offset) for offset in (10, 10**9)]
    wide, nested, small, large = costs(families.wide(2000), families.nested(16), *loops)
    for label, cost in (("`wide` 2,000", wide), ("`nested` 16", nested)):
        met = cost.verdict == "certified" and cost.seconds < 1
        yield Row(f"{label}, with parsing", "certified, under 1 s", seconds(cost.seconds), met)
    measured = f"{seconds(large.deciding)}, against {seconds(small.deciding)} for offsets of 10"
    met = large.verdict == "certified" and large.deciding < 1
    yield Row("A loop of 100 with offsets of 10⁹", "no step per unit", measured, met)


def commands() -> Iterator[Row]:
    true = Command(*SMBSMT, "prove", "a < b → c < d → a ∨ c < b ∨ d")
    false = Command(*SMBSMT, "prove", "a < c → a ∨ b < c ∨ b", statuses=[1])
    proving, refuting, theirs = in_turns([true, false, Command(sys.executable, "-c", "import z3")], 21)
    measured = f"{seconds(proving)} proved, {seconds(refuting)} refuted, against {seconds(theirs)}"
    yield Row("`smbsmt prove`", "3 times `python -c 'import z3'`", measured, max(proving, refuting) <= 3 * theirs)

    per_step = []
    for count in (1_000, 10_000):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "graph.smb")
            path.write_text(f"graph : {families.graph(count)}", encoding="utf-8")
            sides = [Command(*SMBSMT, *words, path) for words in (["check"], ["check", "--json"], ["agda"])]
            plain, as_json, exporting = in_turns(sides, 5)
        if count == 10_000:
            yield _ratio_row(f"`check --json` on `graph` {count:,}", as_json, plain, 1.3)
        yield _ratio_row(f"`smbsmt agda` on `graph` {count:,}", exporting, plain, 4)
        certificate = prove(families.graph(count), timeout=600).certificate
        assert certificate is not None
        per_step.append(len(sides[2].output) / len(certificate.steps))
    measured = f"{per_step[0]:.0f} and {per_step[1]:.0f} bytes for each step"
    yield Row("The size of those two modules", "linear in the proof", measured, per_step[1] <= 1.25 * per_step[0])


def _ratio_row(work: str, time: float, plain: float, most: float) -> Row:
    measured = f"{seconds(time)} against {seconds(plain)}: {time / plain:.2f} times"
    return Row(work, f"at most {most} times plain `check`", measured, time <= most * plain)


def endurance() -> Iterator[Row]:
    ours, theirs, proved = in_fresh_process(many_goals)
    work, measured = f"1,000 goals ({proved} true), 1,000 hypotheses", f"{seconds(ours)} against {seconds(theirs)}"
    yield Row(work, "a `Context` takes a fifth of separate calls", measured, 5 * ours <= theirs)
    overrun = in_fresh_process(worst_overrun)
    yield Row("A limit of 1 s, on hard statements", "kept to within 1 s", f"{seconds(overrun)} over", overrun < 1)
    early, late = in_fresh_process(memory_over_calls)
    measured = f"{early:.0f} MB after 10,000; {late:.0f} MB after 100,000"
    yield Row("Memory over 100,000 calls", "flat, to within a tenth", measured, late <= 1.1 * early)


def worst_overrun(timeout: float = 1) -> float:
    """By how much `prove` overshoots its limit, at worst, on statements that are too much for it."""
    texts = [families.graph(50_000), families.wide(20_000), families.nested(60), "El c → ¬ (∀ k → f (p k) < f k)"]
    statements = [parse_statement(text) for text in texts]
    return max(
        [prove(one, timeout=timeout, engine=engine).seconds - timeout for one in statements for engine in ENGINES]
    )


def many_goals(count: int = 1000) -> tuple[float, float, int]:
    """Seconds in one context and in separate calls, and how many goals are true. Hypotheses are parsed once."""
    rng, last = random.Random(0), count // 2
    hypotheses = families.graph_hypotheses(last + 1)[0]
    goals = []
    for _ in range(count):
        lower = rng.randrange(last)
        start = rng.randint(lower, last)
        uppers = range(start, min(start + rng.choice([1, 20]), last + 1))
        goals.append(f"x{lower} + {rng.randint(0, 2)} ≤ " + " ∨ ".join([f"x{upper}" for upper in uppers]))
    begun = perf_counter()
    context = Context(hypotheses)
    together, apart, proved = perf_counter() - begun, 0.0, 0
    for goal in goals:
        begun = perf_counter()
        verdict = context.prove(goal).verdict
        middle = perf_counter()
        if prove(goal, given=context.hypotheses).verdict != verdict:
            raise AssertionError("a context and separate calls disagree")
        together, apart = together + middle - begun, apart + perf_counter() - middle
        proved += verdict == "proved"
    return together, apart, proved


def memory_over_calls(count: int = 100_000) -> tuple[float, float]:
    """Peak megabytes after a tenth of the calls, and after all. One call in 100 goes to Z3."""
    peaks = []
    for number in range(1, count + 1):
        text = f"a{number} < b → " + ("b < a1", f"a{number} ∨ Lim c f ≤ b ∨ Lim c f")[number % 2]
        prove(text, engine="auto" if number % 100 > 0 else "z3")
        if number in (count // 10, count):
            peaks.append(_megabytes())
    return peaks[0], peaks[1]
