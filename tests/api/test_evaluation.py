import pytest
import sympy
from sympy.sets.ordinals import OmegaPower, Ordinal, omega, ord0

from smbsmt.api.evaluation import NATURALS, evaluate
from smbsmt.errors import InputError, UndecidedError
from smbsmt.terms import syntax as s


def test_values_by_keyword_name_or_variable():
    a, b = s.Var("a"), s.Var("size B")
    assert evaluate((a | b) + 1, {b: 4}, a=2) == 5
    assert evaluate(a < b, {"size B": 2, "a": 2}) is False
    assert evaluate("subject ∨ values", subject=1, values=2) == 2


def test_a_variable_as_key_gives_its_type():
    h = s.Var("h", s.arrow([s.SIZE], s.SIZE))
    assert evaluate("h a", {h: "λ t → ℕLim (λ n → t + n)", "a": "ω + 1"}) == omega * 2


def test_transfinite_values_are_sympy_ordinals():
    value = evaluate("↑ a", a=omega * 2)
    assert isinstance(value, Ordinal)
    assert value == omega * 2 + 1 > omega
    assert (str(value), sympy.latex(value)) == ("ω·2 + 1", r"\omega \cdot 2 + 1")
    assert hash(value) == hash(evaluate("a", a="omega*2+1"))
    assert evaluate("a ∨ b", a=ord0, b=sympy.Integer(3)) == 3
    assert evaluate("a", a="1 + ω + ω^2 + ω") == omega**2 + omega


@pytest.mark.parametrize("twin", [omega, omega + 1, omega * 2, omega**2, omega**3 * 2 + omega + 5])
def test_an_ordinal_hashes_as_its_sympy_twin(twin):
    value = evaluate("a", a=twin)
    assert {twin: "found"}[value] == {value: "found"}[twin]


def test_a_repeated_exponent_adds_up():
    assert evaluate("a", a=Ordinal(OmegaPower(1, 1), OmegaPower(1, 2))) == omega * 3
    assert evaluate("a", a=Ordinal(OmegaPower(0, 2), OmegaPower(0, 3))) == 5
    two = Ordinal(OmegaPower(0, 1), OmegaPower(0, 1))
    assert evaluate("a", a=Ordinal(OmegaPower(two, 1), OmegaPower(1, 1))) == omega**2 + omega


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ({"f": [1, 5, 2]}, 5),
        ({"c": 0, "f": []}, 0),
        ({"c": range(2), "f": {0: "ω", 1: 3}}, omega),
        ({"c": 4, "f": lambda index: index * index}, 9),
        ({"c": 4, "f": "\\n -> n + 1"}, 4),
        ({"c": NATURALS, "f": "n ↦ ω·2 + n"}, omega * 3),
        ({"c": "ℕ", "f": "λ _ → 7"}, 7),
    ],
)
def test_ways_to_give_a_family(values, expected):
    assert evaluate("Lim c f", values) == expected


@pytest.mark.parametrize("g", [[[], [4, 6]], {(1, 0): 4, (1, 1): 6}, {1: [4, 6]}, lambda x, y: 4 + 2 * y])
def test_dependent_families(g):
    x = s.Var("x", s.El(s.Var("c", s.CODE)))
    e = s.Var("e", s.Pi([x], s.CODE))
    family = s.Var("g", s.Pi([x, s.Var("y", s.El(e(x)))], s.SIZE))
    assert evaluate("Lim c λ x → Lim (e x) (g x)", {e: [0, 2], family: g}) == 6


@pytest.mark.parametrize(
    ("text", "values", "message"),
    [
        ("a ∨ b", {"a": 1}, "b needs a value: it is a size"),
        ("⋁ f", {"f": "λ n → n"}, "c needs a value: it is a code, in f"),
        ("↑ a", {"a": -1}, "expected an integer from 0 up"),
        ("↑ a", {"a": True}, "found True"),
        ("↑ a", {"a": "__import__('os')"}, "a is a size"),
        ("↑ a", {"a": "9" * 5000}, "a is a size"),
        ("↑ a", {"a": omega**omega}, "no power of ω above"),
        ("↑ a", {"a": "ω^1000000000"}, "no power of ω above"),
        ("↑ a", {"a": sympy.Symbol("x")}, "expected an ordinal"),
        ("fromℕ n", {"n": "ω"}, "n is a natural"),
        ("Lim c f", {"c": range(1, 3), "f": []}, "c is a code"),
        ("Lim c f", {"c": 3, "f": [1, 2]}, "f has no value at 2"),
        ("Lim c f", {"c": 1, "f": [1, 2]}, "outside its domain"),
        ("Lim c f", {"c": 1, "f": 3}, "expected a list"),
        ("Lim c f", {"c": 1, "f": [[1]]}, "f at 0 is a size"),
        ("Lim c (λ x → f x ∨ f k)", {"f": [1, 2], "k": 2}, "k is an index in {0, 1}"),
        ("Lim c (λ x → f x ∨ f (p x))", {"f": [1, 2], "p": "λ n → n + 1"}, "p at 1 is 2"),
        ("ℕLim f", {"f": "λ i j → i"}, "takes 1 argument"),
        ("ℕLim f", {"f": "λ n → a"}, "mentions a"),
        ("ℕLim f", {"f": "λ n → Z ≤ Z"}, "gives a size"),
        ("∀ (c : ℂ) → El c", {}, "which codes there are"),
        (3, {}, "expected a term"),
        ("Z", [1], "expected a dict"),
    ],
)
def test_bad_input_names_its_cause(text, values, message):
    with pytest.raises(InputError) as raised:
        evaluate(text, values)
    assert message in str(raised.value)


def test_a_python_function_on_the_naturals_is_not_sampled():
    with pytest.raises(UndecidedError, match="give it as text"):
        evaluate("ℕLim f", f=lambda n: n)
