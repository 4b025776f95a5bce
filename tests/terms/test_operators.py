"""Every kind of term goes through every pass, and a kind that a pass does not know is never taken for another."""

import pickle

import pytest

from smbsmt import InternalError, UndecidedError, evaluate, parse, prove, sizes, z3_queries
from smbsmt.base.deadline import Deadline
from smbsmt.search.countermodel import find_model, model_query
from smbsmt.search.countermodel.guess import guess_model
from smbsmt.search.induction import script_queries
from smbsmt.search.laws import queries
from smbsmt.terms import syntax as s
from smbsmt.terms.node import Node, subterms
from smbsmt.terms.operators import OPERATORS
from smbsmt.terms.statement import Statement

# Each size with its value at a = 1, b = 3, n = 2, k = 0, c = {0, 1} and f = [4, 6]. No two operators agree there.
SIZES = {
    "Z": 0,
    "↑ a": 2,
    "f k": 4,
    "Lim c f": 6,
    "max a b": 3,
    "max' a b": 3,
    "fromℕ n": 2,
    "b + n": 5,
    "fromℕ (n + n)": 4,
    "if0 n b a": 1,
    "ℕLim (λ m → if0 m b a)": 3,
    "limMax a b": 3,
    "indMax a b": 3,
    "nindMax b n": 3,
    "indMax∞ b": 3,
}
FORMULAS = {
    "a ≤ b": True,
    "b < a": False,
    "a ≈ b": False,
    "k ≡ k": True,
    "El c": True,
    "Acc a": True,
    "⊥": False,
    "¬ (b ≤ a)": True,
    "a ≤ b → b ≤ a": False,
    "a ≤ b ↔ b ≤ a": False,
    "n < 1 + n": True,
    "a ≤ b × b ≤ a": False,
    "b ≤ a ⊎ a ≤ b": True,
    "∀ (j : El c) → f j ≤ 4": False,
    "Σ[ j ∈ El c ] (f j ≤ 4)": True,
    "fromℕ 0 < ω": True,
}
CLAIMS = {f"{size} ≈ {value}": True for size, value in SIZES.items()} | FORMULAS
CODE = s.Var("c", s.CODE)
VALUES = {s.Var("a"): 1, s.Var("b"): 3, s.Var("n", s.NAT): 2, CODE: 2, s.Var("k", s.El(CODE)): 0}
VALUES[s.Var("f", s.arrow([s.El(CODE)], s.SIZE))] = [4, 6]


def theory_of(text):
    return "brouwer" if any(word in s.BROUWER_OPS for word in text.split()) else "smb"


def read(text):
    return parse(text, VALUES, theory=theory_of(text))


def concrete_kinds(kind):
    below = [other for other in kind.__subclasses__() if other.__module__ == s.__name__]
    return {leaf for other in below for leaf in concrete_kinds(other)} or {kind}


def test_the_samples_have_every_kind_of_node_and_every_operator_with_sorts():
    assert {type(node) for node in subterms(*map(read, CLAIMS))} == concrete_kinds(Node)
    with_sorts = {name for name, operator in OPERATORS.items() if operator.sorts}
    assert with_sorts == set(s.BUILDERS) <= set(" ".join(CLAIMS).split())


@pytest.mark.parametrize("text", CLAIMS)
def test_each_kind_goes_through_every_pass(text):
    formula, theory = read(text), theory_of(text)
    assert parse(str(formula), VALUES, theory=theory) == pickle.loads(pickle.dumps(formula)) == formula
    assert formula._repr_latex_().startswith("$")
    assert evaluate(formula, VALUES) is CLAIMS[text]
    same = s.implies([formula], formula)
    assert all("(check-sat" in query for query in z3_queries(same, theory=theory).values())
    assert prove(same, theory=theory, engine="z3", timeout=60).verdict in ("proved", "classical")
    if theory == "smb" and "Acc" not in text:
        assert "goal :" in prove(same, timeout=60).to_agda()


@pytest.mark.parametrize("size", SIZES)
def test_the_search_for_models_gives_each_size_the_evaluators_meaning(size):
    """A model that it got wrong would fail the evaluator's check, and raise."""
    pinned = f"a ≈ 1 → b ≈ 3 → fromℕ n ≈ 2 → Lim c f ≈ 6 → f k ≈ 4 → ¬ ({size} ≈ {SIZES[size]})"
    statement = parse(pinned, VALUES, theory=theory_of(size))
    assert prove(statement, theory=theory_of(size), engine="z3", timeout=60).verdict == "refuted"


class Minimum(s.Term):
    __slots__ = ()

    def __init__(self, *parts):
        object.__setattr__(self, "sort", s.SIZE)
        self._fill(parts)


class Apart(s.Formula):
    __slots__ = ()

    def __init__(self, *parts):
        self._fill(parts)


A, B = sizes("a b")
PASSES = {
    "printer": lambda formula: str(formula),
    "table": pickle.dumps,
    "evaluator": lambda formula: evaluate(formula, a=1, b=2),
    "laws": lambda formula: dict(queries(Statement(formula))),
    "brouwer": lambda formula: dict(script_queries(Statement(formula, theory="brouwer"), Deadline(60))),
    "model query": lambda formula: model_query(Statement(formula)),
    "model search": lambda formula: find_model(Statement(formula), Deadline(60), 0),
}


@pytest.mark.parametrize("name", PASSES)
@pytest.mark.parametrize("formula", [s.Le(Minimum(A, B), A), Apart(A, B)], ids=["size", "formula"])
def test_a_pass_raises_at_a_kind_that_it_does_not_know(name, formula):
    with pytest.raises((InternalError, UndecidedError, KeyError)):
        PASSES[name](formula)


def test_nothing_is_guessed_about_a_size_of_an_unknown_kind():
    assert guess_model(Statement(s.Le(Minimum(A, B), A)), Deadline(60)) is None
