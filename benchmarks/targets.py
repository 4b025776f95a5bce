"""Measurements of smbsmt alone, or of whole processes. Each large one runs in a process of its own."""

from __future__ import annotations

import random
import resource
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from statistics import median
from time import perf_counter
from typing import Any, NamedTuple, TypeVar

from benchmarks import families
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


def cost(text: str) -> Cost:
    """The quickest of five runs: on a shared machine, noise only ever adds time."""
    return min([in_fresh_process(_cost, text) for _ in range(5)], key=lambda one: one.seconds)


def process_seconds(commands: list[list[str]], repeats: int = 21) -> list[float]:
    """Median times of `python ARGUMENTS`, taken in turns."""
    times: list[list[float]] = [[] for _ in commands]
    for _ in range(repeats):
        for own, arguments in zip(times, commands, strict=True):
            start = perf_counter()
            subprocess.run([sys.executable, *arguments], stdout=subprocess.DEVNULL, check=False)
            own.append(perf_counter() - start)
    return [median(own) for own in times]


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
    together = [context.prove(goal).verdict for goal in goals]
    middle = perf_counter()
    apart = [prove(goal, given=context.hypotheses).verdict for goal in goals]
    if together != apart:
        raise AssertionError("a context and separate calls disagree")
    return middle - begun, perf_counter() - middle, together.count("proved")


def memory_over_calls(count: int = 100_000) -> tuple[float, float]:
    """Peak megabytes after a tenth of the calls, and after all. One call in 100 goes to Z3."""
    peaks = []
    for number in range(1, count + 1):
        text = f"a{number} < b → " + ("b < a1", f"a{number} ∨ Lim c f ≤ b ∨ Lim c f")[number % 2]
        prove(text, engine="auto" if number % 100 > 0 else "z3")
        if number in (count // 10, count):
            peaks.append(_megabytes())
    return peaks[0], peaks[1]
