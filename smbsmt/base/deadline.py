"""One time limit, shared by every attempt on a statement."""

from __future__ import annotations

from time import monotonic


class OutOfTime(Exception):
    """Unwinds a search. It never reaches a user, who gets `unknown`."""


class Deadline:
    __slots__ = ("_end", "z3_reasons")

    def __init__(self, seconds: float) -> None:
        self._end = monotonic() + seconds
        self.z3_reasons: dict[str, None] = {}  # why Z3 said `unknown`, under this deadline or a share of it

    def remaining(self) -> float:
        return max(0.0, self._end - monotonic())

    def check(self) -> None:
        if monotonic() >= self._end:
            raise OutOfTime

    def share(self, fraction: float) -> Deadline:
        """An earlier deadline, which leaves the rest of the time for later attempts."""
        part = Deadline(self.remaining() * fraction)
        part.z3_reasons = self.z3_reasons
        return part

    def with_z3_reasons(self, reason: str) -> str:
        said = "; ".join([one for one in self.z3_reasons if one])
        return f"{reason} (Z3 said: {said})" if said else reason
