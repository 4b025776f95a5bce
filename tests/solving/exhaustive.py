"""Small random problems, and their solutions by trying every small term on every small tuple of naturals."""

from functools import cache
from itertools import product

from smbsmt import Z, equiv, maximum, sizes, unknowns
from smbsmt.terms import syntax as s
from smbsmt.terms.fragments import offsets

KNOWN = sizes("a b")
UNKNOWN = unknowns("x y")


def random_size(random, atoms):
    parts = [random.choice([*atoms, *atoms, Z]) + random.choice([0, 0, 0, 1, 1, 2]) for _ in range(2)]
    return maximum(*parts[: random.choice([1, 1, 2])])


def random_comparison(random, left, right):
    relation = random.choice([s.Le, s.Le, s.Le, s.Le, s.Lt, equiv])
    return relation(random_size(random, left), random_size(random, right))


def random_problem(random):
    hypotheses = [random_comparison(random, KNOWN, KNOWN) for _ in range(random.choice([0, 1, 1, 2]))]
    left, right = [*KNOWN, *UNKNOWN], [*KNOWN, *UNKNOWN * 3]
    constraints = [random_comparison(random, left, right) for _ in range(random.randint(1, 3))]
    if random.random() < 0.5:  # chance alone seldom makes a choice
        constraints[0] = random_size(random, left) <= maximum(*[one + random.randrange(2) for one in UNKNOWN])
        if random.random() < 0.4:
            constraints[1:] = [one <= random_size(random, KNOWN) for one in UNKNOWN]
    return hypotheses, constraints


@cache
def parts_of(term):
    return list(offsets(term).items())


def column(term, columns):
    """The term's value at each point."""
    shifted = [[value + offset for value in columns[atom]] for atom, offset in parts_of(term)]
    return tuple(map(max, *shifted) if len(shifted) > 1 else shifted[0])


def truth(comparison, columns):
    left, right = (column(side, columns) for side in comparison.children)
    test = {s.Le: int.__le__, s.Lt: int.__lt__, s.Equiv: int.__eq__}[type(comparison)]
    return map(test, left, right)


def points(variables, hypotheses, values=(*range(9), 20, 21, 22, 23, 24, 25)):
    """A column for each variable, with a row for each tuple that satisfies the hypotheses."""
    rows = list(product(values, repeat=len(variables)))
    for hypothesis in [*hypotheses, None]:
        columns = {Z: [0] * len(rows)} | {one: [row[place] for row in rows] for place, one in enumerate(variables)}
        if hypothesis is not None:
            rows = [row for row, holds in zip(rows, truth(hypothesis, columns), strict=True) if holds]
    return columns


def small_terms(variables, highest):
    for numeral, *heights in product(range(highest + 1), *[range(-1, highest + 1)] * len(variables)):
        yield maximum(*[one + k for one, k in zip(variables, heights, strict=True) if k >= 0], numeral)


def solutions(constraints, columns, highest=3):
    """Each as a column for each unknown."""
    candidates = list(dict.fromkeys(column(term, columns) for term in small_terms(KNOWN, highest)))
    used = [one for one in UNKNOWN if any(one in constraint.free for constraint in constraints)]
    # Most candidates fail at one of a few points.
    few = {atom: values[::37] for atom, values in columns.items()}
    for choice in product(candidates, repeat=len(used)):
        chosen = dict(zip(used, choice, strict=True))
        quick = few | {unknown: values[::37] for unknown, values in chosen.items()}
        if all(all(truth(one, table)) for table in (quick, columns | chosen) for one in constraints):
            yield chosen


def is_below(first, second):
    return all(all(map(int.__le__, first[unknown], second[unknown])) for unknown in first)
