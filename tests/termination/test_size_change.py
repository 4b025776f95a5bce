"""The pruned search against the definition: every path that equals its own square has a size that falls."""

from random import Random

from smbsmt.termination.size_change import Arc, always_falls


def composed(first, second):
    arcs = {Arc(a.before, b.after, a.falls or b.falls) for a in first for b in second if a.after == b.before}
    return frozenset(arc for arc in arcs if arc.falls or arc._replace(falls=True) not in arcs)


def by_definition(calls):
    paths = set()
    more = {(start, end, frozenset(arcs)) for start, end, arcs in calls}
    while more:
        paths |= more
        more = {(a, d, composed(x, y)) for a, b, x in more for c, d, y in calls if b == c} - paths
    loops = [arcs for start, end, arcs in paths if start == end and composed(arcs, arcs) == arcs]
    return all(any(arc.falls and arc.before == arc.after for arc in arcs) for arcs in loops)


def test_pruning_changes_no_answer():
    random, answers = Random(0), []
    for _ in range(500):
        calls = [
            (
                random.choice("ffg"),
                random.choice("ffg"),
                [Arc(a, b, random.random() < 0.4) for a in range(3) for b in range(3) if random.random() < 0.35],
            )
            for _ in range(random.randint(1, 3))
        ]
        answers.append(always_falls(calls, lambda: None))
        assert answers[-1] == by_definition(calls), calls
    assert 100 < sum(answers) < 400
