"""Every axiom of the SMB encodings is true of ordinals, with the evaluator saying what the symbols mean."""

import operator
import random
from functools import cache

import pytest
import z3

from smbsmt import evaluate, parse, prove, z3_queries
from smbsmt.terms.laws import LAWS

TERMS = {name: parse(text) for name, text in {"max": "max a b", "le": "a ≤ b", "suc": "↑ a"}.items()}
SIZES = [evaluate(text) for text in ("0", "1", "2", "3", "ω", "ω + 1", "ω + 2", "ℕLim (λ n → ω + n)")]
OPERATORS = {
    "and": lambda *parts: all(parts),
    "or": lambda *parts: any(parts),
    "not": operator.not_,
    "=>": lambda a, b: not a or b,
    "xor": operator.ne,
    "=": operator.eq,
    "distinct": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "+": operator.add,
    "-": lambda *parts: parts[0] - parts[1] if parts[1:] else -parts[0],
    "if": lambda a, b, c: b if a else c,
}
GUIDES = "reached later in-use bounds-parts needs-bound is-limit assumed-below assumed-bound may-loop true".split()
STATEMENT = "∀ {c} {f : El c → SMBTree} (m : ℕ) → Lim c f ≤ a + m"


def shift(size, offset):
    return evaluate(parse("a") + max(offset, 0), a=size)


def le(a, offset, b):
    return evaluate(TERMS["le"], a=shift(a, offset), b=shift(b, -offset))


@cache
def under(k, t):
    """Up to the largest offset that is drawn."""
    return max([shift(x, j) for x in SIZES for j in range(5) if le(x, j + k, t)], default=0)


def meanings(rng):
    """A code is the number of its indices, or None for ℕ. `$f` is a family that is constant from 3 on."""
    family = [rng.choice(SIZES) for _ in range(4)]

    def members(code):
        return family if code is None else family[:code]

    def limit(code):
        return evaluate("Lim c f", c=len(members(code)), f=members(code))

    def has(code, index):
        return code is None or index < code

    def order(*parts):
        return le(*parts) if len(parts) == 3 and parts[0] != "stage" else le(parts[1], 0, parts[2])

    return {
        **dict.fromkeys(GUIDES, lambda *_: True),
        **dict.fromkeys(["start", "$stage"], lambda *_: "stage"),
        "Z": lambda: 0,
        "zero": lambda: 0,
        "Nat": lambda: None,
        "$c": lambda: 2,
        "$m": lambda: 1,
        "next": lambda n: n + 1,
        "previous": lambda n: max(n - 1, 0),
        "El": has,
        "in": lambda _, *pair: has(*pair),
        "max": lambda a, b: evaluate(TERMS["max"], a=a, b=b),
        "suc": lambda a: evaluate(TERMS["suc"], a=a),
        "shift": shift,
        "plus": shift,
        "if0": lambda n, a, b: evaluate("if0 n a b", n=n, a=a, b=b),
        "le": order,
        "le-at": order,
        "le-given": lambda code, index, a, b: not has(code, index) or le(a, 0, b),
        "above": lambda _, *parts: not le(*parts),
        **dict.fromkeys(["count", "numbered"], lambda n: n),
        "sum": operator.add,
        "absorbs": lambda limit, a: le(a, 10, limit),  # SIZES has no finite gap as wide as that
        "fixed": lambda _: True,
        "under": lambda _, k, t: under(k, t),
        "$a": lambda: 0,
        "$f": lambda index: family[min(index, 3)],
        "$Lim": limit,
        "$witness": lambda _, code, *rest: members(code).index(limit(code)) if code != 0 else 0,
    }


def value(term, bound, meaning, rng):
    if z3.is_var(term):
        return bound[-1 - z3.get_var_index(term)]
    if z3.is_int_value(term):
        return term.as_long()
    if z3.is_quantifier(term):
        pools = {"Size": SIZES, "Int": range(-3, 4), "Index": range(4), "Code": [0, 1, 3, None], "Stage": ["stage"]}
        drawn = [rng.choice(pools[term.var_sort(position).name()]) for position in range(term.num_vars())]
        return value(term.body(), [*bound, *drawn], meaning, rng)
    name = term.decl().name()
    return (OPERATORS.get(name) or meaning[name])(*[value(part, bound, meaning, rng) for part in term.children()])


def axioms(query):
    text = z3_queries(STATEMENT)[query]
    text = text[text.index("; Codes and") : text.rindex("(assert (!")]  # all but the goal
    return list(z3.parse_smt2_string(text, ctx=z3.Context()))


def holds(axiom, rng, trials):
    return all(value(axiom, [], meanings(rng), rng) for _ in range(trials))


@pytest.mark.parametrize("query", ["laws", "classical", "directed", "counts", "through-joins"])
def test_every_axiom_is_true_in_the_evaluator(query):
    rng = random.Random(query)
    found = axioms(query)
    assert len(found) > 25
    assert [axiom.sexpr() for axiom in found if not holds(axiom, rng, 60)] == []


def test_a_false_axiom_would_be_caught():
    text = """(declare-sort Size 0) (declare-fun le (Size Int Size) Bool)
        (assert (forall ((a Size) (b Size) (k Int)) (=> (le a k b) (le a (+ k 1) b))))"""
    assert not holds(z3.parse_smt2_string(text, ctx=z3.Context())[0], random.Random(0), 200)


@pytest.mark.parametrize("name", LAWS)
def test_each_named_law_is_proved_and_has_no_counterexample(name):
    assert prove(LAWS[name], engine="z3").verdict == "proved"
