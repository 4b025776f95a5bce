"""`python -m benchmarks [SECTION...]` measures smbsmt, and rewrites those sections of docs/performance.md."""

from __future__ import annotations

import argparse
import compileall
import os
from collections.abc import Callable
from pathlib import Path
from time import perf_counter

import smbsmt
from benchmarks import editing, programs, sets, targets, unknowns
from benchmarks.page import PAGE, ROOT, targets_table, write_section

USUAL: dict[str, Callable[[], str]] = {
    "statements": sets.alone,
    "large": lambda: targets_table(targets.large_input()),
    "commands": lambda: targets_table(targets.commands()),
    "termination": programs.measure,
    "solving": unknowns.measure,
    "agda": editing.measure,
}
SLOW: dict[str, Callable[[], str]] = {
    "peers": sets.beside_peers,
    "endurance": lambda: targets_table(targets.endurance()),
}


def main() -> None:
    sections = USUAL | SLOW
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"any of {', '.join(sections)}")
    parser.add_argument("--all", action="store_true", help=f"also {' and '.join(SLOW)}, which take 20 minutes")
    parser.add_argument("--page", type=Path, default=PAGE, help="a copy of the page to write instead")
    options = parser.parse_args()
    if strange := set(options.sections) - set(sections):
        parser.error(f"there is no section {min(strange)!r}: expected one of {', '.join(sections)}")
    os.environ["PYTHONPATH"] = str(ROOT)  # so that a command in another folder is this smbsmt too
    compileall.compile_dir(Path(smbsmt.__file__).parent, quiet=1)  # as pip does on installing
    sets.warm_up()
    for name in options.sections or (sections if options.all else USUAL):
        start, text = perf_counter(), sections[name]()
        write_section(name, text, options.page)
        print(f"{name}, in {perf_counter() - start:.0f} s\n{text}\n", flush=True)


if __name__ == "__main__":
    main()
