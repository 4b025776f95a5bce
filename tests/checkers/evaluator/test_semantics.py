import random

import pytest

from smbsmt.api.evaluation import evaluate
from smbsmt.checkers.evaluator import semantics
from smbsmt.checkers.evaluator.semantics import Evaluator
from smbsmt.errors import UndecidedError
from smbsmt.terms import syntax as s
from tests.random_models import Writer, as_model, finite_model, read


@pytest.mark.parametrize("scanned", [False, True], ids=["listed", "scanned"])
def test_agrees_with_brute_force_on_finite_models(scanned, monkeypatch):
    if scanned:  # finite sets then take the path that ℕ takes
        monkeypatch.setattr(semantics, "_MAX_LISTED", 0)
    rng, truths = random.Random(1), []
    for _ in range(200):
        statement = Writer(rng, logic=True).statement()
        formulas = [*statement.hypotheses, statement.goal]
        for _ in range(3):
            values = finite_model(rng, statement)
            model = as_model(values)
            evaluator = Evaluator(model, formulas)
            assert all(evaluator.has_sort(value, variable.sort, {}) for variable, value in model.items())
            for formula in formulas:
                truths.append(read(formula, values))
                assert evaluator.holds(formula, {}) == truths[-1], (formula, values)
                if isinstance(formula, s.Comparison):
                    assert evaluator.value(formula.left, {}) == read(formula.left, values)
    assert 0.3 < sum(truths) / len(truths) < 0.7


@pytest.mark.parametrize(
    ("term", "values", "expected"),
    [
        ("ω", {}, "ω"),
        ("↑ ω", {}, "ω + 1"),
        ("ℕLim (λ n → ↑ (fromℕ n))", {}, "ω"),
        ("ℕLim (λ n → ω + n)", {}, "ω·2"),
        ("ℕLim (λ n → a + n + n)", {"a": "ω^2 + ω + 4"}, "ω^2 + ω·2"),
        ("ℕLim (λ n → if0 n a b)", {"a": 7, "b": 3}, "7"),
        ("ℕLim (λ n → if0 n (↑ ω) (fromℕ n))", {}, "ω + 1"),
        ("ℕLim (λ n → max 1000000000 (fromℕ n))", {}, "ω"),
        ("ℕLim (λ i → ℕLim (λ j → fromℕ i + j))", {}, "ω"),
        ("ℕLim (λ i → ↑ (ℕLim (λ j → max (fromℕ i) (fromℕ j))))", {}, "ω + 1"),
        ("ℕLim (λ i → ℕLim (λ j → ℕLim (λ k → fromℕ k) + j) + i)", {}, "ω·3"),
        ("ℕLim (λ i → ↑ (ℕLim (λ j → if0 j (fromℕ i) 5)))", {}, "ω"),
        (
            "Lim c λ x → Lim c λ y → max (f x) (m x y)",
            {"c": "ℕ", "f": "λ n → ω + 3", "m": "λ x y → x + y"},
            "ω + 3",
        ),
        (
            "Lim c λ x → Lim c λ y → max (f x) (m x y)",
            {"c": "ℕ", "f": "λ n → 3", "m": "λ x y → ω + y"},
            "ω·2",
        ),
        ("Lim c f", {"c": 10**9, "f": "λ n → n + n"}, "1999999998"),
        ("Lim c (λ x → ↑ a)", {"c": 0, "a": 4}, "0"),
        ("limMax a (indMax b (indMax∞ ω))", {"a": 1, "b": 2}, "ω"),
        ("nindMax a 0", {"a": 4}, "0"),
        ("ℕLim (λ n → nindMax a n)", {"a": 4}, "4"),
    ],
)
def test_closed_forms(term, values, expected):
    assert str(evaluate(term, values)) == expected


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("∀ (n : ℕ) → fromℕ n < ω", True),
        ("∀ (n : ℕ) → fromℕ n < 1000000000", False),
        ("∀ (i : ℕ) → Σ[ j ∈ ℕ ] fromℕ i < fromℕ j", True),
        ("Σ[ j ∈ ℕ ] (∀ (i : ℕ) → fromℕ i ≤ fromℕ j)", False),
        ("∀ (i : ℕ) → Σ[ j ∈ ℕ ] fromℕ i ≈ fromℕ j + j", False),
        ("∀ (i : ℕ) → Σ[ j ∈ ℕ ] (fromℕ i ≈ fromℕ j + j ⊎ fromℕ i ≈ fromℕ j + j + 1)", True),
        ("∀ (i j : ℕ) → i + 1 ≡ j + 1 → i ≡ j", True),
        ("∀ (a b : SMBTree) → a ≤ b ⊎ b < a", True),
        ("∀ (a b : SMBTree) → a < max a b → a < b", True),
        ("∀ (a : SMBTree) → a ≤ ℕLim (λ n → ω + n)", False),
        ("∀ (a : SMBTree) → Σ[ b ∈ SMBTree ] ℕLim (λ n → a + n) < b", True),
        ("∀ (a : SMBTree) → a ≤ Z ⊎ (Σ[ b ∈ SMBTree ] a ≈ ↑ b)", False),
        # True below ω², and false at ω² itself.
        (
            "∀ (a : SMBTree) → ω ≤ a → Σ[ b ∈ SMBTree ] "
            "(ℕLim (λ n → b + n) ≤ a × a < ℕLim (λ i → ℕLim (λ j → b + j) + i))",
            False,
        ),
        ("∀ (a : SMBTree) → Acc a", True),
        ("∀ (f : ℕ → SMBTree) → Z < f 0", False),
        ("(∀ (f : ℕ → SMBTree) → f 0 ≤ ℕLim f) ⊎ Z ≤ Z", True),
    ],
)
def test_quantifiers_over_infinite_sorts(formula, expected):
    assert evaluate(formula) is expected


def test_quantifiers_over_functions_on_finite_sets():
    attained = "∀ (f : El c → SMBTree) → Σ[ k ∈ El c ] Lim c f ≤ f k"
    assert [evaluate(attained, c=count) for count in range(3)] == [False, True, True]
    fixed_point = "∀ (p : El c → El c) → Σ[ k ∈ El c ] p k ≡ k"
    assert [evaluate(fixed_point, c=count) for count in range(3)] == [False, True, False]


def test_codes_always_include_the_naturals():
    bounded = "∀ (d : ℂ) → Σ[ k ∈ El d ] (∀ (j : El d) → j ≡ k)"
    assert evaluate(bounded, {"ℂ": [1]}) is False
    assert evaluate("∀ (d : ℂ) → El d", {"ℂ": [1]}) is True
    assert evaluate("∀ (d : ℂ) → El d", {"ℂ": [0]}) is False


def test_all_functions_on_the_naturals_are_not_sampled():
    with pytest.raises(UndecidedError, match="too many functions"):
        evaluate("∀ (f : ℕ → SMBTree) → f 0 ≤ f 1")


def test_the_deepest_terms_and_too_many_binders():
    term = a = s.Var("a")
    for _ in range(450):
        term = s.join([s.suc(term), a])
    assert evaluate(term, a=1) == 451
    many = s.forall([s.Var(f"x{number}") for number in range(5_000)], a <= a)
    with pytest.raises(UndecidedError, match="bound at once"):
        evaluate(many, a=0)
