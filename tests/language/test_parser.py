import random

import pytest

from smbsmt import InputError, ParseError, SmbError, SortError, TooLargeError, check, parse, prove
from smbsmt.language.text import parse_statement
from tests.case_files import FOLDER

SPELLINGS = [
    ("↑ (↑ a)", "↑ ↑ a", "suc (suc a)", "a + 2", "a+1+1", "suc(suc(a))", "↑↑a"),
    ("max a (max b t)", "a ∨ b ∨ t", "a ⊔ b ⊔ˢ t", "max(a, b, t)", "a∨(b∨t)"),
    ("max (↑ a) (b + 3)", "↑ a ∨ b + 3"),
    ("Lim c f", "Lim c (λ x → f x)", "Lim c λ y → f y", "Lim c (\\x -> f(x))", "Lim(c, f)"),
    ("Lim c (λ x → max (f x) a) ≤ b", "Lim c λ x → f x ∨ a ≤ b"),
    ("max (Lim c f) (Lim c f)", "Lim c f ∨ ⋁ f", "Lim _ f ∨ Lim c f"),
    ("ω", "omega", "ℕLim (λ n → fromℕ n)", "NLim fromN", "ℕLim λ n → Z + n"),
    ("max' a b", "ℕLim (λ n → if0 n a b)", "max′ a b"),
    ("a ≤ b", "a<=b", "b ≥ a", "b>=a", "a ≤ b -- a comment", "a {- {- nested -} -} ≤ b"),
    ("a < b → a ≈ b", "b>a->a~=b", "(h : a < b) → a ≈ b"),
    ("(¬ (a ≤ b) × ⊥) ⊎ ⊥", "not a <= b and ⊥ or ⊥"),
    ("∀ (k : El c) → f k ≤ Lim c f", "forall k -> f k <= Lim c f", "(k : El c) → f k ≤ ⋁ f", "∀ {k} → f k ≤ Lim c f"),
    ("Σ[ k ∈ El c ] Lim c f ≤ f k", "exists k -> Lim c f <= f k", "∃[ k ] Lim c f ≤ f k"),
    ("(Σ[ k ∈ El c ] f k ≤ a) → ⊥", "Σ[ k ∈ El c ] f k ≤ a → ⊥"),
    ("∀ (t : SMBTree) (d : ℂ) (n : ℕ) → t ≤ t", "forall (t : Size) (d : Code) (n : Nat) -> t <= t"),
]


@pytest.mark.parametrize("spellings", SPELLINGS, ids=lambda spellings: spellings[0])
def test_every_spelling_means_the_same(spellings):
    assert len({parse(text) for text in spellings}) == 1


def types_of(text):
    return {variable.name: str(variable.sort) for variable in parse_statement(text).variables}


def test_types_are_inferred():
    assert types_of("f (p k) ≤ Lim c f ∨ Lim d (λ x → f (p x)) + n") == {
        "c": "ℂ",
        "d": "ℂ",
        "f": "El c → SMBTree",
        "p": "El d → El c",
        "k": "El d",
        "n": "ℕ",
    }
    assert types_of("Lim c (λ x → Lim (e x) (λ y → g x y)) ≤ t")["g"] == "(x : El c) → El (e x) → SMBTree"
    assert types_of("∀ {c} → Lim c f ≤ t")["f"] == "El c → SMBTree"


def test_an_index_of_no_stated_code_is_from_the_code_that_is_only_said_to_be_inhabited():
    assert types_of("El c → (∀ k → f k < t) → Z < t")["f"] == "El c → SMBTree"
    assert types_of("El c → (∀ k → f k < t) → Lim c g < t")["f"] == "El c1 → SMBTree"
    assert prove("El c → ¬ (∀ k → f (p k) < f k)", by="well-founded induction on f k")


@pytest.mark.parametrize(
    ("text", "kind", "column", "words"),
    [
        ("a ≤", ParseError, 4, "expected a name"),
        ("a ≤ (b", ParseError, 7, "expected ')'"),
        ("a < b < t", ParseError, 7, "do not chain"),
        ("a = b", ParseError, 3, "≈"),
        ("a - 1 ≤ a", ParseError, 3, "no subtraction"),
        ("a-b ≤ a", ParseError, 1, "no subtraction"),
        ("a ≤ b {- open", ParseError, 7, "never closed"),
        ("a ≤ b ∨ b ≤ a", ParseError, 11, "'or' is ⊎"),
        ("a < b => a ≤ b", ParseError, 7, "->"),
        ("ω + b ≤ b", SortError, 9, "no sum"),
        ("max a ≤ b", SortError, 1, "expected 2 argument"),
        ("a ∨ b", SortError, 1, "expected a formula"),
        ("Lim c f ≤ c", SortError, 11, "expected a size, but c is a code"),
        ("Lim c f ≤ Lim d f", SortError, 17, "El d"),
        ("a ≡ max a b", SortError, 5, "size"),
        ("indMax a b ≤ a", SortError, 1, "theory brouwer"),
        ("∀ {f c} → Lim c f ≤ a", SortError, 4, "not in scope"),
        ("∀ (F : (El c → SMBTree) → SMBTree) → Z ≤ Z", SortError, 9, "not functions"),
    ],
)
def test_an_error_says_where_and_what(text, kind, column, words):
    with pytest.raises(kind) as caught:
        parse_statement(text)
    assert words in caught.value.message
    assert abs(caught.value.location.column - column) <= (4 if "≡" in text else 0)
    assert str(caught.value).splitlines()[-1].index("^") == caught.value.location.column + 1


LENGTH = 3000


@pytest.mark.parametrize(
    "text",
    [
        " → ".join(f"x{n} < x{n + 1}" for n in range(LENGTH)) + f" → x0 + {LENGTH} ≤ x{LENGTH}",
        "x7 ≤ " + " ∨ ".join(f"x{n}" for n in range(LENGTH)),
        "".join(f"max x{n} (" for n in range(LENGTH)) + "Z" + ")" * LENGTH + " ≥ x2999",
        "↑ " * LENGTH + f"a ≤ a + {LENGTH}",
        "↑ (" * LENGTH + "a" + ")" * LENGTH + f" ≤ a + {LENGTH}",
        "(" * LENGTH + "a ≤ a" + ")" * LENGTH,
        " × ".join(["a ≤ ↑ a"] * LENGTH),
        "".join(f"∀ x{n} → " for n in range(LENGTH)) + "x1 ≤ x1",
        "max (" * 900 + "a" + ") b" * 900 + " ≤ max a b",
        "Lim c (λ k → " * 100 + "a" + ")" * 100 + " ≤ a",
    ],
    ids=["→", "∨", "max", "↑", "↑()", "()", "×", "∀", "left", "Lim"],
)
def test_long_chains_simply_work(text):
    result = prove(text, timeout=60)
    assert result.certified
    assert parse(str(result.statement.formula), result.statement.variables) == result.statement.formula
    assert result.to_dict()["verdict"] == "proved"
    assert result.explain()


@pytest.mark.parametrize(
    "text",
    ["(" * 200_000, "¬ " * 5000 + "⊥", "f (" * 5000 + "a" + ")" * 5000 + " ≤ a", "a ≤ " + "9" * 5000],
    ids=["brackets", "negations", "applications", "numeral"],
)
def test_input_past_a_limit_is_refused(text):
    with pytest.raises(TooLargeError):
        parse(text)


def test_definitions_cannot_unfold_without_end():
    lines = ["d0 : SMBTree → SMBTree", "d0 x = max x x"]
    for level in range(1, 40):
        lines += [f"d{level} : SMBTree → SMBTree", f"d{level} x = d{level - 1} (d{level - 1} x)"]
    report = check("\n".join([*lines, "big : d39 a ≤ a", "small : d1 a ≤ a"]))
    assert any(isinstance(error, TooLargeError) for error in report.errors)
    assert [(answer.name, answer.verdict) for answer in report] == [("small", "proved")]


PIECES = "( ) { } : → ∀ λ Σ[ ∈ ] , = ↑ max Lim El ℕ ℂ ≤ < ≡ × ⊎ ¬ + 3 _ ` -- {- -} ? postulate \n \n\t c f k".split(" ")


@pytest.mark.parametrize("seed", range(4))
def test_damaged_text_gives_a_located_error_or_a_statement(seed):
    rng = random.Random(seed)
    texts = [(FOLDER / f"{name}.smb").read_text(encoding="utf-8") for name in ("rich", "logic", "traps")]
    lines = [line for text in texts for line in text.splitlines() if " : " in line]
    outcomes = set()
    for _ in range(700):
        words = rng.choice(lines).replace("(", "( ").split(" ")
        for _ in range(rng.randint(1, 3)):
            position = rng.randrange(len(words))
            words[position : position + rng.randint(0, 2)] = rng.choices(PIECES + words, k=rng.randint(0, 2))
            words = words or ["a"]
        try:
            statement = parse_statement(" ".join(words))
        except SmbError as error:
            assert isinstance(error, InputError)
            assert error.location is not None, " ".join(words)
            outcomes.add("error")
        else:
            assert parse(str(statement.closed())) == statement.closed()
            outcomes.add("statement")
    assert outcomes == {"error", "statement"}
