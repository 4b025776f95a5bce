"""One time limit, shared by every attempt on a statement."""

from __future__ import annotations

from time import monotonic


class OutOfTime(Exception):
    """Unwinds a search. It never reaches a user, who gets `unknown`."""


class Deadline:
    __slots__ = ("_end",)

    def __init__(self, seconds: float) -> None:
        self._end = monotonic() + seconds

    def remaining(self) -> float:
        return max(0.0, self._end - monotonic())

    def check(self) -> None:
        if monotonic() >= self._end:
            raise OutOfTime

    def share(self, fraction: float) -> Deadline:
        """An earlier deadline, which leaves the rest of the time for later attempts."""
        return Deadline(self.remaining() * fraction)
