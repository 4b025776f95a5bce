"""What an exported module can be written against. The prelude of each is the file `NAME.agda.txt` beside this one."""

from __future__ import annotations

from typing import NamedTuple

from smbsmt.export import taken


class Target(NamedTuple):
    summary: str  # for `--help`
    has_literals: bool  # whether its ℕ reads numerals
    neighbours: dict[str, str]  # the libraries that it is checked beside, with the modules that they take
    step_arguments: tuple[str, ...] = ("_",)  # of its ≤↑


TARGETS = {
    "smb-trees": Target(
        "import the paper's library (default)",
        has_literals=True,
        neighbours={"smb-trees": taken.SMB_TREES, "the standard library": taken.STANDARD_LIBRARY},
    ),
    "bundled": Target(
        "import SMB.agda", has_literals=True, neighbours={"the bundled library": "SMB"}, step_arguments=()
    ),
    "standalone": Target("take the laws as parameters", has_literals=False, neighbours={}),
    "own": Target("use the names of a vocabulary (default if there is one)", has_literals=True, neighbours={}),
}
