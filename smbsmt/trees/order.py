"""The order of section 2.1 on running trees: `True`, `False`, or `None` for "could not tell".

A sample of a lazy family is used only as a witness: a member above the left side proves `≤` by cocone, and
a member of the left side that is not below the right refutes it. Finding neither shows nothing.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from smbsmt.errors import SortError, UndecidedError

EFFORT = 1_000  # members of one lazy family that a comparison may read
_DEEPEST = 40  # lazy families opened inside one another
_STEPS_PER_MEMBER = 20


class Ordered:
    """What the order reads of a tree. `omegas` is set on a summand that is known to be ω·omegas."""

    summands: dict[Any, int]
    omegas: int | None = None

    def __add__(self, count: int) -> Ordered:
        raise NotImplementedError

    def members(self, count: int) -> Iterator[Ordered]:
        return iter(())

    def __le__(self, other: Ordered) -> bool:
        answer = le(self, other)
        if answer is None:
            raise UndecidedError(f"could not tell whether {self} ≤ {other}: it depends on all of a lazy family")
        return answer

    def __lt__(self, other: Ordered) -> bool:
        return self + 1 <= other


def _checked(value: object) -> Ordered:
    if not isinstance(value, Ordered):
        raise SortError(f"expected a Brouwer tree, found {value!r}")
    return value


def le(lower: Ordered, upper: Ordered, effort: int = EFFORT) -> bool | None:
    if type(effort) is not int or effort < 0:
        raise SortError(f"an effort is a whole number from 0 up, not {effort!r}")
    _checked(lower), _checked(upper)
    # Narrow searches come first, so that one endless family does not hide a witness in another.
    for width in dict.fromkeys([min(effort, wanted) for wanted in (0, 3, 10, 50, effort)]):
        answer = _Search(width, effort * _STEPS_PER_MEMBER).le(lower, upper, 0)
        if answer is not None:
            return answer
        if _Search(width, effort * _STEPS_PER_MEMBER).le(upper + 1, lower, 0):  # no tree is below itself
            return False
    return None


def lt(lower: Ordered, upper: Ordered, effort: int = EFFORT) -> bool | None:
    return le(_checked(lower) + 1, upper, effort)


class _Search:
    def __init__(self, width: int, steps: int) -> None:
        self.width = width
        self.steps = steps

    def le(self, lower: Ordered, upper: Ordered, depth: int) -> bool | None:
        """≤-limiting over the summands on the left, and ≤-cocone over those on the right."""
        answer: bool | None = True
        for left, above in lower.summands.items():
            found: bool | None = False
            for right, room in upper.summands.items():
                common = min(above, room)  # ≤-sucMono
                one = self.summand_le(left, above - common, right, room - common, depth)
                found = found if one is False else one
                if found:
                    break
            if found is False:
                return False
            answer = answer and found
        return answer

    def summand_le(self, left: Ordered, above: int, right: Ordered, room: int, depth: int) -> bool | None:
        """`left + above ≤ right + room`, where at least one of the offsets is 0."""
        if left is right or (left.omegas == 0 and not above):  # reflexivity, and ≤-Z
            return not above
        if left.omegas is not None and right.omegas is not None:
            return (left.omegas, above) <= (right.omegas, room)
        for member in self.sample(right, depth):  # ≤-cocone
            if self.le(left + above, member + room, depth + 1):
                return True
        for member in self.sample(left, depth):  # what ≤-limiting would need
            if self.le(member + above, right + room, depth + 1) is False:
                return False
        return None

    def sample(self, summand: Ordered, depth: int) -> Iterator[Ordered]:
        if depth < _DEEPEST:
            for member in summand.members(self.width):
                if self.steps <= 0:
                    return
                self.steps -= 1
                yield member
