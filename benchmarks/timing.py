"""Times that can be compared: the sides take turns, so that whatever else the machine does falls on both."""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import median
from time import perf_counter

SMBSMT = [sys.executable, "-m", "smbsmt"]


def in_turns(sides: Sequence[Callable[[], object]], rounds: int) -> list[float]:
    """The median seconds of each side."""
    times: list[list[float]] = [[] for _ in sides]
    for _ in range(rounds):
        for own, side in zip(times, sides, strict=True):
            start = perf_counter()
            side()
            own.append(perf_counter() - start)
    return [median(own) for own in times]


class Command:
    """A side that is a whole process. It must end with one of the `statuses`, or its time would mean nothing."""

    def __init__(self, *words: str | Path, statuses: Sequence[int] = (0,), folder: Path | None = None) -> None:
        self.words, self.statuses, self.folder = words, statuses, folder
        self.output = b""

    def __call__(self) -> None:
        done = subprocess.run(self.words, cwd=self.folder, capture_output=True, check=False)
        if done.returncode not in self.statuses:
            raise RuntimeError(f"{self.words} ended with {done.returncode}: {(done.stdout + done.stderr)[-500:]!r}")
        self.output = done.stdout
