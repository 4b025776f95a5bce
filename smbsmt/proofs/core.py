"""A proof that has no derivation: what Z3's `unsat` rested on."""

from typing import NamedTuple


class Unsat(NamedTuple):
    """An unsat core: positions among the statement's hypotheses, and the names of laws and lemmas."""

    hypotheses: tuple[int, ...]
    laws: tuple[str, ...]
    constructive: bool
    contradictory: bool = False  # the goal played no part
    query: str | None = None  # its name, if there was just one
