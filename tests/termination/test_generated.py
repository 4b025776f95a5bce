"""Random programs, run by an interpreter that shares no code with the checker."""

import re
from collections import Counter
from functools import cache
from random import Random

from smbsmt import check, evaluate
from tests.termination.programs import PRELUDE

BASE, WRONG = ("base",), ("wrong",)
BOUNDS = {
    "size s": lambda s, t: s,
    "size t": lambda s, t: t,
    "max (size s) (size t)": max,
    "↑ (max (size s) (size t))": lambda s, t: max(s, t) + 1,
}


def show(tree):
    kind, *parts = tree
    if kind == "var":
        return parts[0]
    if kind == "at":
        family, domain, index, source = parts
        return f"({family} (coerce {show(source)} {domain} {index}))"
    if kind == "λ":
        return f"(λ {parts[0]} → {show(parts[1])})"
    return f"({' '.join([kind, *map(show, parts)])})" if parts else kind


class Generator:
    def __init__(self, seed):
        self.random = random = Random(seed)
        self.names = [f"f{number}" for number in range(random.choice([1, 1, 2, 3]))]
        self.count = 0
        self.clauses = {
            name: [self.clause(last) for last in [False] * random.randint(1, 2) + [True]] for name in self.names
        }
        self.ensures = {
            name: random.choice([*BOUNDS, *["max (size s) (size t)"] * 5])
            for name in self.names
            if random.random() < 0.3
        }
        given = random.choice([0, 0, 0.5, 1])
        self.measures = {
            name: " , ".join(random.sample([*BOUNDS, "0", "1"], random.randint(1, 2)))
            for name in self.names
            if random.random() < given
        }

    def fresh(self):
        self.count += 1
        return f"v{self.count}"

    def pattern(self, depth):
        kind = self.random.choice(["var", "var", "pair", "pair", "pair", "sigma", "base"]) if depth else "var"
        if kind == "var":
            self.variables.append(("var", self.fresh()))
            return self.variables[-1]
        if kind == "sigma":
            domain, family = self.pattern(0), self.fresh()
            self.families.append((family, domain[1]))
            return kind, domain, ("var", family)
        return BASE if kind == "base" else (kind, *[self.pattern(self.random.randrange(depth)) for _ in "AB"])

    def clause(self, last):
        self.variables, self.families = [], []
        self.whole = [self.pattern(0 if last else 2) for _ in "st"]
        return self.whole, self.call(1, []) if self.random.random() < (0.15 if last else 0.5) else self.body(
            2 * (not last), []
        )

    def call(self, depth, indices):
        return self.random.choice(self.names), self.body(depth, indices, 0.7), self.body(depth, indices, 0.7)

    def body(self, depth, indices, leaf=0.1):
        random = self.random
        if not depth or random.random() < leaf:
            members = [("at", *family, *index) for family in self.families for index in indices]
            rebuilt = [pattern for pattern in self.whole if random.random() < 0.5 and "sigma" not in show(pattern)]
            return random.choice([*self.variables, *members, *members, *rebuilt, WRONG])
        kind = random.choice(["call", "call", "pair", "sigma"])
        if kind == "call":
            return self.call(depth - 1, indices)
        first, index = self.body(depth - 1, indices), self.fresh()
        if kind == "pair":
            return kind, first, self.body(depth - 1, indices)
        return kind, first, ("λ", index, self.body(depth - 1, [*indices, (index, first)]))

    def text(self):
        lines = [f"{name} : (s t : Ty) → Ty" for name in self.names]
        for name, clauses in self.clauses.items():
            lines += [f"{name} {show(first)} {show(second)} = {show(body)}" for (first, second), body in clauses]
        lines += [f"measure {name} s t = {measure}" for name, measure in self.measures.items()]
        lines += [f"ensures size ({name} s t) ≤ {bound}" for name, bound in self.ensures.items()]
        return PRELUDE + "\n".join(lines)

    def reaches(self, name):
        found = {name}
        for _ in self.names:
            found |= {other for one in found for other in re.findall(r"f\d", str(self.clauses[one]))}
        return found


@cache
def size(tree, base=1):
    if len(tree) == 1:
        return base if tree == BASE else 0
    return 1 + max(size(part, base) for part in (tree[1:] if tree[0] == "pair" else (tree[1], *tree[2])))


@cache
def measured(measure, *sizes):
    """The measure as it was printed, read back by the evaluator."""
    values = dict(zip(["sizes", "sizet", "heights", "heightt"], sizes, strict=True))
    parts = re.sub(r"(size|height) ", r"\1", measure).split(" , ")
    found = [evaluate(part, {name: value for name, value in values.items() if name in part}) for part in parts]
    return [*found, *[0] * (9 - len(found))]


def bind(pattern, tree, values):
    if pattern[0] == "var":
        values[pattern[1]] = tree
        return True
    return pattern[0] == tree[0] and all(bind(*pair, values) for pair in zip(pattern[1:], tree[1:], strict=True))


class Violation(Exception):
    pass


class Loop(Exception):
    pass


class TooLong(Exception):
    pass


class Run:
    """Every code has `indices` indices. With `measures`, each call within a group and each ensures is checked."""

    def __init__(self, program, indices, measures=None):
        self.program, self.indices, self.measures = program, indices, measures
        self.groups = {name: program.reaches(name) for name in program.names}
        self.open, self.steps, self.checks = [], 0, 0

    def measure(self, name, s, t):
        return measured(self.measures[name], size(s), size(t), size(s, 0), size(t, 0))

    def call(self, name, s, t):
        if self.measures is not None and self.open and self.open[-1][0] in self.groups[name]:
            self.checks += 1
            if not self.measure(name, s, t) < self.measure(*self.open[-1]):
                raise Violation
        if (name, s, t) in self.open:
            raise Loop
        self.steps += 1
        if self.steps > 200 or len(self.open) > 40 or max(size(s), size(t)) > 14:
            raise TooLong
        self.open.append((name, s, t))
        for (first, second), body in self.program.clauses[name]:
            values = {}
            if bind(first, s, values) and bind(second, t, values):
                result = self.value(body, values)
                break
        self.open.pop()
        bound = self.program.ensures.get(name)
        if self.measures is not None and bound and size(result) > BOUNDS[bound](size(s), size(t)):
            raise Violation
        return result

    def value(self, tree, values):
        kind, *parts = tree
        if kind == "var":
            return values[parts[0]]
        if kind == "at":
            self.value(parts[3], values)
            return values[parts[0]][values[parts[2]]]
        if kind == "λ":
            return tuple(self.value(parts[1], values | {parts[0]: index}) for index in range(self.indices))
        parts = [self.value(part, values) for part in parts]
        return self.call(kind, *parts) if kind in self.program.names else (kind, *parts)


def random_tree(random, height, indices):
    kind = random.choice(["pair", "pair", "pair", "sigma", "sigma", "base", "wrong"] if height else ["base", "wrong"])
    if kind in ("base", "wrong"):
        return (kind,)
    first, *rest = [random_tree(random, random.randrange(height), indices) for _ in range(3)]
    return (kind, first, rest[0] if kind == "pair" else tuple(rest[:indices]))


def outcomes(program, name, measures, count):
    random = Random(0)
    for trial in range(count):
        run = Run(program, [1, 2, 0, 1][trial % 4], measures)
        try:
            run.call(name, *[random_tree(random, 3, run.indices) for _ in "st"])
        except (Violation, Loop, TooLong) as stop:
            yield type(stop)
        else:
            yield "recursed" if run.checks else "ended"


def read_value(words, indices):
    """A value as a refutation prints it, less its round brackets."""
    word = words.pop(0)
    if word != "λ":
        return (word, *[read_value(words, indices) for _ in range(2 * (word in ("pair", "sigma")))])
    opening, entries = words.pop(0), []
    if opening == "_":
        del words[0]
        entries.append(read_value(words, indices))
    while opening in ("{", ";"):
        del words[:2]
        entries.append(read_value(words, indices))
        opening = words.pop(0)
    return tuple([*entries, *(entries[-1:] or [BASE]) * indices][:indices])


def fails(program, row, measures, indices):
    """Whether the arguments that a refutation shows do break a measure or an ensures."""
    values = {
        name: read_value(re.sub("[()]", " ", text.replace("()", "∅")).split(), indices)
        for name, text in row.failed_obligation.witness.values.items()
        if not text.isdigit()
    }
    line = row.failed_obligation.location.text
    patterns = next(
        one for one, _ in program.clauses[row.name] if line.startswith(f"{row.name} {' '.join(map(show, one))} =")
    )
    run = Run(program, indices, measures)
    try:
        run.call(row.name, *[run.value(pattern, values) for pattern in patterns])
    except (Violation, Loop, TooLong) as stop:
        return type(stop) is Violation
    return False


def is_plain(measure):
    return not re.search(r"height\S", measure or "")


def tally(seeds):
    counts = Counter()
    for seed in seeds:
        program = Generator(seed)
        report = check(program.text())
        assert not report.errors, program.text()
        measures = {row.name: row.measure for row in report}
        for row in report:
            counts[row.verdict] += 1
            if row:
                plain = all(is_plain(measures[name]) for name in program.reaches(row.name))
                seen = set(outcomes(program, row.name, measures if plain else None, 60))
                assert not seen & {Violation, Loop}, program.text()
                counts["proved and recursed"] += "recursed" in seen
            elif Loop in outcomes(program, row.name, None, 40):
                counts["loops"] += 1
            elif row.verdict == "refuted" and all(
                measures[n] and is_plain(measures[n]) for n in program.reaches(row.name)
            ):
                assert any(fails(program, row, measures, indices) for indices in range(4)), program.text()
                counts["refuted and confirmed"] += 1
    return counts


def test_proved_programs_keep_to_their_measures_and_refuted_ones_do_not():
    counts = tally(range(130))
    assert counts["proved and recursed"] >= 30
    assert counts["loops"] >= 30
    assert counts["refuted and confirmed"] >= 15
