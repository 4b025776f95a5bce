import operator
import random

import pytest

from smbsmt.checkers.evaluator.naturals import scan, slope_in
from smbsmt.errors import UndecidedError


def some(depth, last, test):
    return scan(depth, last, lambda number, _: test(number) or None) is not None


@pytest.mark.parametrize("seed", range(150))
def test_nested_scans_agree_with_listing_every_point(seed):
    rng = random.Random(seed)
    lasts = [rng.randrange(12) for _ in range(3)]
    relations = [operator.le, operator.lt, operator.eq, operator.ne, operator.gt]
    atoms = [(rng.choice(relations), [rng.randint(-3, 3) for _ in lasts], rng.randint(-12, 12)) for _ in range(3)]

    def claim(*point):
        first, second, third = [
            relation(sum(x * slope for x, slope in zip(point, slopes, strict=True)), constant)
            for relation, slopes, constant in atoms
        ]
        return first and (second or third)

    def alternate(exists):
        return exists(1, lasts[0], lambda x: not exists(2, lasts[1], lambda y: not exists(
            3, lasts[2], lambda z: claim(x, y, z))))  # fmt: skip

    assert alternate(some) == alternate(lambda _, last, test: any(map(test, range(last + 1))))


def test_a_far_point_costs_no_step_for_each_unit():
    visits = []

    def visit(number, parameter):
        visits.append(number)
        return slope_in(number, parameter)[0] if number * 3 >= 10**30 else None

    assert scan(1, None, visit) == 10**30 // 3 + 1
    assert len(visits) == 3


def test_remainders_are_exact():
    def each_is_near_a_multiple(distance):
        return not some(1, None, lambda x: not some(2, None, lambda y: y * 3 <= x <= y * 3 + distance))

    assert each_is_near_a_multiple(2)
    assert not each_is_near_a_multiple(1)


def test_a_huge_modulus_is_refused():
    with pytest.raises(UndecidedError, match="remainder"):
        some(1, None, lambda x: not some(2, None, lambda y: y * 10**9 == x))
