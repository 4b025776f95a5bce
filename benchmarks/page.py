"""The measured sections of docs/performance.md."""

from __future__ import annotations

import os
import platform
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import smbsmt

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs" / "performance.md"


class Row(NamedTuple):
    work: str
    target: str
    measured: str
    met: bool


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(["| " + " | ".join(row) + " |" for row in (header, ["---"] * len(header), *rows)])


def targets_table(rows: Iterable[Row]) -> str:
    return table(["Work", "Target", "Measured", "Met"], [[*row[:3], "yes" if row.met else "**no**"] for row in rows])


def seconds(value: float) -> str:
    return f"{value * 1000:.2g} ms" if value < 0.01 else f"{value * 1000:.0f} ms" if value < 1 else f"{value:.1f} s"


def _machine() -> str:
    info = Path("/proc/cpuinfo")
    found = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return (
        f"smbsmt {smbsmt.__version__} on Python {platform.python_version()}, {platform.system()}, "
        f"{os.cpu_count()} cores of {found[1] if found else platform.machine()}."
    )


def write_section(name: str, text: str, page: Path = PAGE) -> None:
    """Replaces what stands between the section's two marks."""
    start, end = f"<!-- {name} -->", f"<!-- /{name} -->"
    before, rest = page.read_text(encoding="utf-8").split(start)
    page.write_text(f"{before}{start}\n{text}\n\n{_machine()}\n{end}{rest.split(end)[1]}", encoding="utf-8")
