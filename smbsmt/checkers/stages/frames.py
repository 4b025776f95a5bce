"""Stages of knowledge. What holds at one stage holds at every later one."""

from __future__ import annotations

from typing import NamedTuple


class Frame(NamedTuple):
    """Stages are numbered from 0, and form a tree: the kernel's rule of choice needs that.

    `later[w]` lists `w` and every stage after it. `names[w]` is what has been proved by then.
    """

    later: tuple[tuple[int, ...], ...]
    names: tuple[str, ...]

    @property
    def stages(self) -> tuple[int, ...]:
        return self.later[0]


STEP = Frame(((0, 1), (1,)), ("", "P"))
FORK = Frame(((0, 1, 2), (1,), (2,)), ("", "P", "¬ P"))
TWO_STEPS = Frame(((0, 1, 2), (1, 2), (2,)), ("", "P", "Q"))
FRAMES = (STEP, FORK, TWO_STEPS)
