"""Times `solve` on problems with lower bounds alone."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from random import Random
from statistics import median

from benchmarks.page import seconds, table
from smbsmt import Formula, Statement, Term, maximum, sizes, solve, unknowns
from smbsmt.terms.syntax import both, implies

_Shape = Callable[[tuple[Term, ...], tuple[Term, ...], Random], list[Formula]]


def _chain(xs: tuple[Term, ...], known: tuple[Term, ...], random: Random) -> list[Formula]:
    return [*[size <= random.choice(xs) for size in known], *[x < y for x, y in pairwise(xs)]]


def _dag(xs: tuple[Term, ...], known: tuple[Term, ...], random: Random) -> list[Formula]:
    """Each unknown is above a known size and two earlier unknowns."""
    bounds = [random.choice(known) + random.randrange(3) <= x for x in xs]
    for place in range(1, len(xs)):
        bounds.append(maximum(*[xs[random.randrange(place)] + random.randrange(3) for _ in range(2)]) <= xs[place])
    return bounds


def _cycles(xs: tuple[Term, ...], known: tuple[Term, ...], random: Random) -> list[Formula]:
    """A ring with chords. The offsets are differences of heights, so no cycle gains."""
    heights = {x: random.randrange(5) for x in xs}
    links = [*pairwise([*xs, xs[0]]), *[(random.choice(xs), random.choice(xs)) for _ in xs]]
    return [*[size <= random.choice(xs) for size in known], *[x + heights[y] <= y + heights[x] for x, y in links]]


SHAPES: dict[str, _Shape] = {"chain": _chain, "dag": _dag, "cycles": _cycles}


def problem(shape: str, count: int, width: int = 5, *, hypotheses: bool = False, seed: int = 0) -> Statement:
    """`count` unknowns over `width` known sizes, with the constraints shuffled. Hypotheses order those in pairs."""
    random = Random(seed)
    known = sizes(" ".join([f"a{number}" for number in range(width)]))
    constraints = SHAPES[shape](unknowns(" ".join([f"x{number}" for number in range(count)])), known, random)
    random.shuffle(constraints)
    premises = [a < b for a, b in zip(known[::2], known[1::2], strict=False)] if hypotheses else []
    return Statement(implies(premises, both(constraints)), f"{shape}{count}")


def measure(count: int = 1000) -> str:
    rows = []
    for shape in SHAPES:
        for width, hypotheses in ((5, False), (5, True), (50, False)):
            answers = [solve(problem(shape, count, width, hypotheses=hypotheses), timeout=60) for _ in range(3)]
            verdict = "least" if answers[0].least else answers[0].verdict
            time = seconds(median([answer.seconds for answer in answers]))
            rows.append([shape, str(width), str(width // 2 * hypotheses), verdict, time])
    return table(["Shape", "Known sizes", "Hypotheses", "Verdict", "Time"], rows)
