"""Evaluates each axiom of the brouwer files, as Z3 reads it, on the running trees."""

import random

import pytest
import z3

from smbsmt.search.z3_runner import read_encoding
from smbsmt.trees import NATURALS, brouwer, le

PLAIN = [
    "brouwer",
    "brouwer-maxima",
    "brouwer-limiting",
    "brouwer-splits",
    "brouwer-undecided",
    "brouwer-totality",
]
WRAPPED = [*PLAIN, "brouwer-default", "smb-construction", "smb-construction-splits"]
INDICES = range(5)  # the families below are constant from 3 on, so these indices show all that they do


def same(first, second, depth=3):
    if not isinstance(first, brouwer.Tree):
        return first == second
    if first is second or not depth:
        return le(first, second) is not False and le(second, first) is not False
    if type(first) is not type(second):
        return False
    if isinstance(first, brouwer.Suc):
        return same(first.previous, second.previous, depth - 1)
    members = zip(first.members(3), second.members(3), strict=False)
    return first.code == second.code and all(same(*pair, depth - 1) for pair in members)


class Model:
    """A code is a number of indices, or None for ℕ. When `wrapped`, the raw trees see one index more."""

    def __init__(self, wrapped):
        self.rng = random.Random(0)
        self.wrapped = wrapped
        self.meaning = {
            "Z": lambda: brouwer.Z,
            "suc": brouwer.Suc,
            "Lim": self.limit,
            "at": lambda family, index: family(index),
            "le": le,
            "El": lambda code, index: code is None or index < code + wrapped,
            "inhabited": lambda code: code is None or code + wrapped > 0,
            "smb.El": lambda code, index: code is None or index < code,
            "smb.inhabited": lambda code: code != 0,
            "cocone-index": self.cocone_index,
            "Nat": lambda: None,
            "next": lambda index: index + 1,
            "previous": lambda index: max(0, index - 1),
            **dict.fromkeys(["plus", "sum"], lambda start, count: start + count),
            "if0": lambda test, zero, otherwise: otherwise if test else zero,
            "pair": lambda a, b: lambda index: b if index else a,
            "each-left": lambda family, tree: lambda index: brouwer.indMax(family(index), tree),
            "each-right": lambda tree, family: lambda index: brouwer.indMax(tree, family(index)),
            "iterates": lambda tree: lambda index: brouwer.nindMax(tree, index),
            "or-zero": lambda family: lambda index: family(index - 1) if index else brouwer.Z,
            "=": same,
            "distinct": lambda a, b: a != b,
            "not": lambda claim: not claim,
            "=>": lambda premise, conclusion: conclusion or not premise,
            "and": lambda *claims: all(claims),
            "or": lambda *claims: any(claims),
            **{name: getattr(brouwer, name) for name in ("limMax", "indMax", "nindMax", "indMaxInf")},
            **dict.fromkeys(["zero", "some", "smb.some"], lambda *_: 0),
            **dict.fromkeys(["Acc", "smb.Acc"], lambda _: True),
        }

    def limit(self, code, family):
        if code is not None:
            return brouwer.Lim(range(code + self.wrapped), family)
        limit = brouwer.lazy_limit(NATURALS, family)
        limit._read(range(4))
        return limit

    def cocone_index(self, tree, code, family):
        return next((k for k in INDICES if self.meaning["El"](code, k) and le(tree, family(k))), 0)

    def sample(self, sort, depth=1):
        if sort == "Index":
            return self.rng.choice(INDICES)
        if sort == "Code":
            return self.rng.choice([0, 1, 2, None])
        if sort == "Family":
            members = [self.sample("Size", depth - 1) for _ in range(4)]
            return lambda index: members[min(index, 3)]
        if depth > 0 and self.rng.random() < 0.4:
            return self.limit(self.sample("Code"), self.sample("Family", depth)) + self.rng.randrange(2)
        return brouwer.Z + self.rng.randrange(3)

    def compiled(self, term, samples=60):
        """A function from the values of the bound variables, innermost last."""
        if z3.is_var(term):
            position = -1 - z3.get_var_index(term)
            return lambda bound: bound[position]
        if not z3.is_quantifier(term):
            function, parts = (
                self.meaning[term.decl().name()],
                [self.compiled(one, 1) for one in term.children()],
            )
            return lambda bound: function(*[part(bound) for part in parts])
        sorts, body = [str(term.var_sort(at)) for at in range(term.num_vars())], self.compiled(term.body(), 1)
        if sorts == ["Index"]:
            return lambda bound: all(body([*bound, index]) for index in INDICES)
        return lambda bound: all(body([*bound, *map(self.sample, sorts)]) for _ in range(samples))


def false_axioms(text, wrapped):
    model = Model(wrapped)
    axioms = z3.parse_smt2_string(read_encoding("indices.smt2") + text, ctx=z3.Context())
    assert len(axioms) == text.count("(assert ")
    return [axiom for axiom in axioms if not model.compiled(axiom)([])]


def encodings(names):
    return "".join([read_encoding(f"{name}.smt2") for name in names])


@pytest.mark.parametrize(("names", "wrapped"), [(PLAIN, False), (WRAPPED, True)])
def test_every_axiom_is_true_of_the_running_trees(names, wrapped):
    assert not false_axioms(encodings(names), wrapped)


def test_a_false_axiom_would_be_noticed():
    spoiled = encodings([*PLAIN, "brouwer-default"]).replace("(suc (indMax a b)))", "(indMax a b))")
    spoiled = spoiled.replace("(and (El c k) (le t (at f k)))", "(le t (at f k))")
    assert len(false_axioms(spoiled, False)) == 3
