"""The order of the searches: cheap before dear, and proof and refutation in turns, so that neither waits long."""

from __future__ import annotations

from typing import Literal, NamedTuple

SearchKind = Literal["recall", "saturate", "plan", "guess", "refute", "split", "prove", "model", "classical"]


class Stage(NamedTuple):
    """`share` is the part of the remaining time that the search may take."""

    search: SearchKind
    effort: int
    share: float


# Once a `model` with stages is found there is no proof to look for, and the statement is classical or false.
SCHEDULE = (
    Stage("recall", 0, 1),
    Stage("saturate", 0, 0.5),
    Stage("guess", 0, 0.5),
    Stage("refute", 0, 0.5),
    Stage("plan", 0, 0.5),
    Stage("saturate", 1, 0.3),
    Stage("model", 0, 0.3),
    Stage("prove", 0, 0.9),
    Stage("plan", 1, 0.5),
    Stage("refute", 1, 0.5),
    Stage("model", 1, 0.3),
    Stage("split", 0, 0.3),
    Stage("saturate", 2, 0.4),
    Stage("prove", 1, 0.9),
    Stage("classical", 0, 0.5),
    Stage("model", 2, 0.5),
    Stage("split", 1, 0.3),
    Stage("plan", 2, 0.5),
    Stage("refute", 2, 0.5),
    Stage("saturate", 3, 0.4),
    Stage("prove", 2, 0.9),
    Stage("classical", 1, 0.5),
    Stage("refute", 3, 0.5),
    Stage("classical", 2, 0.5),
    Stage("model", 3, 0.5),
    Stage("refute", 4, 1),
)
