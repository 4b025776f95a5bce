"""The unifier of section 1.4, with its termination checked as it runs.

Types are higher-order: the second half of a Σ is a function of a value of the first. To unify two of them,
values of the unified first half must be converted back to each side, and conversion recurses on types too.
Neither argument comes first, so both functions are measured by the larger of the two sizes.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable
from functools import cache

from smbsmt.trees import NATURALS, Recursion, deferred, smb
from smbsmt.trees.codes import Code, Naturals


class Type:
    size = smb.Z

    def values(self) -> Code:
        raise NotImplementedError


class Base(Type):
    def __init__(self, name: str, values: Code) -> None:
        self.name = name
        self._values = values

    def values(self) -> Code:
        return self._values

    def __repr__(self) -> str:
        return self.name


UNKNOWN = Base("?", (None,))  # unifies with anything, and knows nothing of its value
UNIT = Base("⊤", ((),))
BOOL = Base("Bool", (False, True))
NAT = Base("ℕ", NATURALS)


class Sigma(Type):
    def __init__(self, first: Type, second: Callable[[Hashable], Type]) -> None:
        self.first = first
        self.second = cache(second)  # one type for each value, so that infinite sizes can be recognised
        self.size = smb.suc(first.size | smb.Lim(first.values(), lambda value: self.second(value).size))

    def values(self) -> Code:
        return [(left, right) for left in _listed(self.first) for right in _listed(self.second(left))]

    def __repr__(self) -> str:
        if self.first is NAT:
            return f"Σ ℕ [{self.second(0)}, {self.second(1)}, …]"
        return f"Σ ({self.first}) {[self.second(value) for value in self.first.values()]}"


def _listed(of_type: Type) -> list[Hashable]:
    values = of_type.values()
    if isinstance(values, Naturals):
        raise ValueError("this example can only index by ℕ or by a finite type")
    return list(values)


class Mismatch(Exception):
    """Under a binder over ℕ it is raised when the type at that index is asked for."""


mutual = Recursion()


@mutual.decreasing(lambda left, right: left.size | right.size)
def unify(left: Type, right: Type) -> Type:
    if left is UNKNOWN or left is right:
        return right
    if right is UNKNOWN:
        return left
    if not isinstance(left, Sigma) or not isinstance(right, Sigma):
        raise Mismatch(f"{left} is not {right}")

    @deferred
    def second(value: Hashable) -> Type:
        for_left, for_right = convert(left.first, right.first, value)
        return unify(left.second(for_left), right.second(for_right))

    return Sigma(unify(left.first, right.first), second)


@mutual.decreasing(lambda left, right, value: left.size | right.size)
def convert(left: Type, right: Type, value: Hashable) -> tuple[Hashable, Hashable]:
    """A value of `unify(left, right)`, as a value of each of them."""
    if not isinstance(left, Sigma) or not isinstance(right, Sigma):
        return None if left is UNKNOWN else value, None if right is UNKNOWN else value
    assert isinstance(value, tuple)
    firsts = convert(left.first, right.first, value[0])
    seconds = convert(left.second(firsts[0]), right.second(firsts[1]), value[1])
    return (firsts[0], seconds[0]), (firsts[1], seconds[1])


def vector(element: Type, length: Hashable) -> Type:
    assert isinstance(length, int)
    result: Type = UNIT
    for _ in range(length):
        result = pair(element, result)
    return result


def pair(first: Type, second: Type) -> Type:
    return Sigma(first, lambda _: second)


def main() -> None:
    tagged = Sigma(BOOL, lambda tag: NAT if tag else UNKNOWN)
    print(unify(tagged, pair(UNKNOWN, NAT)))

    # No natural bounds the sizes of these two: they hold vectors of every length.
    lists = unify(Sigma(NAT, lambda n: vector(UNKNOWN, n)), Sigma(NAT, lambda n: vector(BOOL, n)))
    assert isinstance(lists, Sigma)
    print(lists, "has size", lists.size)
    print("at 6 its second half has size", lists.second(6).size)


if __name__ == "__main__":
    main()
