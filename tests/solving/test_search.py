"""`solve` against exhaustive search."""

from collections import Counter
from random import Random

import pytest

from smbsmt import solve
from smbsmt.solving import branching
from tests.solving.exhaustive import KNOWN, UNKNOWN, column, is_below, points, random_problem, solutions, truth


def compare(hypotheses, constraints):
    """Returns the kind of answer."""
    answer = solve(constraints, given=[*KNOWN, *hypotheses])
    columns = points(KNOWN, hypotheses)
    context = f"{hypotheses} → {constraints}\n{answer}"
    assert answer.verdict != "unknown" and answer.minimal, context
    if not answer:
        assert set(answer.conflict) <= set(constraints), context
        assert next(solutions(answer.conflict, columns), None) is None, context
        for place in range(len(answer.conflict) if len(answer.conflict) > 1 else 0):
            rest = answer.conflict[:place] + answer.conflict[place + 1 :]
            checked(solve(rest, given=[*KNOWN, *hypotheses]), rest, columns)
        return "unsolvable", answer.engine
    own = checked(answer, constraints, columns)
    others = [other for other in solutions(constraints, columns) if not is_below(own, other)]
    assert not any(is_below(other, own) for other in others), context
    if answer.least:
        assert not others, context
    elif not others:
        assert any(not is_below(own, other) for other in solutions(constraints, columns, 6)), context
    return "least" if answer.least else "several", answer.engine


def checked(answer, constraints, columns):
    assert answer and answer.certified
    own = {one: column(answer[one], columns) for one in UNKNOWN if one.name in answer.solution}
    assert all(all(truth(constraint, columns | own)) for constraint in constraints)
    return own


@pytest.mark.parametrize(("branches", "engine"), [(branching.MOST_BRANCHES, "saturation"), (0, "z3")])
def test_agrees_with_exhaustive_search_on_solvability_and_leastness(branches, engine, monkeypatch):
    monkeypatch.setattr(branching, "MOST_BRANCHES", branches)
    random = Random(branches)
    kinds = Counter(compare(*random_problem(random)) for _ in range(70))
    assert {("least", engine), ("several", engine), ("unsolvable", engine)} <= set(kinds)
