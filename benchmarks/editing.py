"""Times the commands that run Agda, against Agda alone."""

from __future__ import annotations

import shutil
import sys
import tempfile
from pathlib import Path
from statistics import median

from benchmarks import holes
from benchmarks.page import ROOT, Row, seconds, targets_table
from benchmarks.timing import Command, in_turns
from smbsmt import write_library
from smbsmt.editor.process import find_agda

_ANALYSE = "import smbsmt, sys; assert len(smbsmt.terminate(sys.argv[1], all=True, rewrite=False))"
_ALLOWED = 3  # seconds
_REPEATED = 3  # of the slowest programs, which are timed again


def _beyond_agda(path: Path, rounds: int) -> float:
    # Agda rejects most of these.
    agda = Command(find_agda().program, path.name, statuses=(0, 1, 42), folder=path.parent)

    def check() -> None:
        agda()
        for interface in path.parent.rglob(f"{path.stem}.agdai"):
            interface.unlink()

    ours, theirs = in_turns([Command(sys.executable, "-c", _ANALYSE, path), check], rounds)
    return ours - theirs


def _terminating() -> Row:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(shutil.copytree(ROOT / "tests" / "cases" / "programs", Path(name) / "programs"))
        programs = sorted(folder.glob("*.agda"))
        Command(find_agda().program, write_library(folder).name, folder=folder)()
        times = {path: _beyond_agda(path, 1) for path in programs}
        times |= {path: _beyond_agda(path, 3) for path in sorted(times, key=times.__getitem__)[-_REPEATED:]}
    slowest = max(times, key=times.__getitem__)
    measured = f"median {seconds(median(times.values()))}; at most {seconds(times[slowest])}, for `{slowest.name}`"
    work = f"`terminate` on each of {len(times)} programs"
    return Row(work, f"under {_ALLOWED} s beyond Agda's own time", measured, times[slowest] < _ALLOWED)


def _filling(kind: str) -> Row:
    timing = holes.time_filling(kind)
    measured, met = f"{seconds(timing.filling)} against {seconds(timing.checking)}", timing.filling <= timing.allowed
    return Row(f"`fill` on {holes.HOLES} holes: {kind}", "at most 4 times Agda's check, plus 1 s", measured, met)


def measure() -> str:
    return targets_table([*map(_filling, holes.PIECES), _terminating()])
