"""Random programs with containers, combinators, `with` and guards. Whatever is proved is then run."""

from collections import Counter
from contextlib import suppress
from itertools import zip_longest
from random import Random

import pytest

from smbsmt.termination.analysis import Analysis
from tests.termination.typed import LIBRARY, Loop, Machine, TooLong, lowered, size_of

TREES, NATS, FAN = ("List", "Tree"), ("List", "Nat"), ("→", "Bool", "Tree")
PAIR, MAYBE = ("Pair", "Nat", TREES), ("Maybe", "Tree")
TYPES = ["Nat", "Nat", "Tree", "Tree", "Tree", TREES, TREES, NATS, PAIR, MAYBE]


def constructors(of_type):
    if of_type[0] in ("List", "Maybe", "Pair"):
        name, first, last = of_type[0], of_type[1], of_type[-1]
        lists, maybes = [("nil",), ("cons", first, of_type)], [("nothing",), ("just", first)]
        return {"List": lists, "Maybe": maybes, "Pair": [("pair", first, last)]}[name]
    return next(list(one[3:]) for one in LIBRARY if one[1] == of_type)


def forms(of_type, other):
    """Calls of the library that give this type: a name with its type arguments, then the types of the others."""
    listed = ("List", other)
    found = [
        (("if", of_type), "Bool", of_type, of_type),
        (("apply", other, of_type), other, ("→", other, of_type)),
        (("maybe", "Tree", of_type), of_type, ("→", "Tree", of_type), MAYBE),
        (("foldr", other, of_type), ("→", other, ("→", of_type, of_type)), of_type, listed),
    ]
    if of_type[0] == "List":
        one = of_type[1]
        found += [(("map", other, one), ("→", other, one), listed)] * 4 + [(("tail", one), of_type)]
        found += [(("append", one), of_type, of_type), (("filter", one), ("→", one, "Bool"), of_type)]
    own = {
        "Nat": [
            (("pred",), "Nat"),
            (("minus",), "Nat", "Nat"),
            (("length", other), listed),
            (("fst", *PAIR[1:]), PAIR),
        ],
        "Bool": [(("isZero",), "Nat"), (("null", other), listed)] * 4,
        "Tree": [(("flip",), "Tree")] * 2,
        TREES: [(("children",), "Tree"), (("snd", *PAIR[1:]), PAIR)],
        NATS: [(("below",), "Nat")],
        MAYBE: [(("head", "Tree"), TREES)] * 3,
    }
    return found + own.get(of_type, [])


class Generator:
    def __init__(self, seed):
        self.random = random = Random(seed)
        types = random.sample(TYPES, 2)
        self.signatures = {
            f"f{number}": (random.choices(types, k=random.choice([1, 2, 2, 3])), random.choice(types))
            for number in range(random.choice([1, 1, 2]))
        }
        self.count, self.declarations = 0, list(LIBRARY)
        for name, (parameters, result) in self.signatures.items():
            self.define("def", name, [], parameters, result, 3)

    def fresh(self, word="v"):
        self.count += 1
        return f"{word}{self.count}"

    def define(self, kind, name, outer, types, result, depth):
        clauses = []
        for last in [False] * self.random.randint(1, 2) + [True]:
            scope = list(outer)
            self.rebuilt = []
            patterns = [self.pattern(one, 0 if last else 2, scope) for one in types]
            calls = kind == "part" or not last or self.random.random() < 0.2
            body = self.term(result, scope, depth if calls else 1, 0.6 * calls)
            clauses.append(((*[variable for variable, _ in outer], *patterns), body))
        parameters = [*outer, *[(self.fresh(), one) for one in types]]
        self.declarations.append((kind, name, parameters, result, *clauses))

    def pattern(self, of_type, depth, scope):
        if not depth or of_type == FAN or self.random.random() < (0.2 if depth == 2 else 0.6):
            scope.append((self.fresh(), of_type))
            return scope[-1][0]
        own = constructors(of_type)
        name, *fields = self.random.choices(own, [len(one) ** 2 for one in own])[0]
        return (name, *[self.pattern(one, depth - 1, scope) for one in fields])

    def term(self, of_type, scope, depth, calling):
        random = self.random
        fitting = [name for name, own in scope if own == of_type]
        if of_type[0] == "→" and not (fitting and random.random() < 0.3):
            variable = self.fresh()
            return ("λ", variable, self.term(of_type[2], [*scope, (variable, of_type[1])], depth, calling * 1.5))
        fitting += [(name, self.term("Bool", scope, 0, 0)) for name, own in scope if own == FAN and of_type == "Tree"]
        callees = [name for name, (_, result) in self.signatures.items() if result == of_type]
        if depth > 0 and callees and random.random() < calling:
            name = random.choice(callees)
            return (name, *[self.term(one, scope, depth - 1, 0.1) for one in self.signatures[name][0]])
        if fitting and (depth <= 0 or of_type[0] == "→" or random.random() > calling + 0.3):
            return random.choice([*fitting, fitting[-1]])
        if depth <= 0 or random.random() < 0.25:
            own = constructors(of_type)
            name, *fields = own[0] if depth <= 0 and of_type != "Bool" else random.choice(own)
            return (name, *[self.term(one, scope, depth - 1, calling) for one in fields])
        if random.random() < 0.2:
            name, scrutinee = self.fresh("with"), random.choice([*TYPES, "Bool"])
            self.define("part", name, scope, [scrutinee], of_type, depth - 1)
            return (name, *[variable for variable, _ in scope], self.term(scrutinee, scope, depth - 1, 0.1))
        listed = [own[1] for _, own in scope if own[0] == "List"]
        head, *types = random.choice(forms(of_type, random.choice(listed or ["Nat", "Tree"])))
        return (
            *head,
            *[self.term(one, scope, depth - 1, calling * (one[0] == "→" or one == of_type)) for one in types],
        )


def random_value(random, of_type, height):
    if of_type == FAN:
        return ("λ", random_value(random, "Tree", height), random_value(random, "Tree", height))
    own = constructors(of_type)
    name, *fields = random.choice([*own, *own[1:]]) if height > 0 else own[0]
    return (name, *[random_value(random, one, height - (name != "pair")) for one in fields])


def run_many(generator, name, watch=lambda caller, call: None):
    random = Random(0)
    for trial in range(24):
        machine = Machine(generator.declarations, watch)
        arguments = [random_value(random, one, 1 + trial % 4) for one in generator.signatures[name][0]]
        with suppress(TooLong, RecursionError):
            yield arguments, machine.full(machine.run(name, arguments))


def check_proof(generator, name, rows, counts):
    """Every call within a group falls in the measure, and every bound holds of the result."""
    argument = rows[name].argument
    measures = {function.name: measure for function, measure in argument.measures.items()}

    def measured(call):
        values = dict(zip(measures[call[0]].parameters, call[1:], strict=True))
        return [size_of(part, values, argument.clauses) for part in measures[call[0]].components]

    def watch(caller, call):
        if caller and {caller[0], call[0]} <= set(measures):
            after, before = zip(*zip_longest(measured(call), measured(caller), fillvalue=0), strict=True)
            assert after < before, (caller, call)
            counts["calls watched"] += 1

    own = [one for function, bounds in argument.bounds.items() if function.name == name for one in bounds]
    for arguments, result in run_many(generator, name, watch):
        for bound in own:
            values = dict(zip((*bound.parameters, bound.result), (*arguments, result), strict=True))
            left, right = [size_of(side, values, argument.clauses) for side in bound.claim.parts]
            assert left + (bound.claim.kind == "<") <= right, (bound.text, arguments)
    counts["with bounds"] += bool(argument.bounds)
    counts["with copies"] += bool(argument.copies)


def tally(seeds):
    counts = Counter()
    for seed in seeds:
        generator = Generator(seed)
        program, names = lowered(generator.declarations)
        analysis = Analysis(program, 300)
        rows = {name: analysis.row(names[name]) for name in generator.signatures}
        for name, row in rows.items():
            # What the searches find must be borne out by the proofs.
            assert all(result.certified for result in row.results), (seed, row)
            try:
                if row and row.recursive:
                    counts["proved"] += 1
                    check_proof(generator, name, rows, counts)
                else:
                    list(run_many(generator, name))
                    counts["unknown"] += not row
            except Loop:
                assert not row, (seed, row)
                counts["loops"] += 1
    return counts


@pytest.mark.parametrize("seeds", [range(30), pytest.param(range(30, 110), marks=pytest.mark.thorough)], ids=str)
def test_what_is_proved_keeps_to_its_measure_and_its_bounds(seeds):
    counts = tally(seeds)
    assert counts["proved"] >= len(seeds) / 8
    assert counts["loops"] >= len(seeds) / 8
    assert min(counts["with bounds"], counts["with copies"]) >= len(seeds) / 60
    assert counts["calls watched"] >= len(seeds)
