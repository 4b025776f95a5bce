"""Stages of knowledge. What holds at one stage holds at every later one."""

from __future__ import annotations

from typing import NamedTuple


class Frame(NamedTuple):
    """Stages are numbered from 0, and form a tree: the kernel's rule of choice needs that.

    `later[w]` lists `w` and every stage after it. `names[w]` says what has been proved by then, and
    `doubt` introduces the propositions that the names mention.
    """

    later: tuple[tuple[int, ...], ...]
    names: tuple[str, ...]
    doubt: str

    @property
    def stages(self) -> tuple[int, ...]:
        return self.later[0]


STEP = Frame(((0, 1), (1,)), ("now", "given P"), "a P with ¬ ¬ P and no proof yet, such as A ⊎ ¬ A")
FORK = Frame(((0, 1, 2), (1,), (2,)), ("now", "given P", "given ¬ P"), "a P for which P ⊎ ¬ P has no proof yet")
TWO_STEPS = Frame(
    ((0, 1, 2), (1, 2), (2,)),
    ("now", "given P", "given Q"),
    "P and Q with Q → P and ¬ ¬ Q, and no proof of either yet",
)
FRAMES = (STEP, FORK, TWO_STEPS)
