"""What is left out of a file's statements never vouches for a verdict."""

from textwrap import dedent

import pytest

from smbsmt import check

DATA = """
data T : Set where
  leaf : T
data Empty : Set where
data Stream : Set where
  more : Stream → Stream
data Box : Set where
  box : (t : T) → ℕ → Box
size : T → SMBTree
size leaf = a
postulate
  a : SMBTree
  c : ℂ
  A : Set
  code : T → ℂ
"""

BIG = "big : (El _ → SMBTree) → SMBTree\nbig f = ↑ (⋁ f)\n"


def verdict(text):
    report = check(dedent(text), timeout=0.3)
    return report["goal"].verdict if "goal" in report else "no row"


@pytest.mark.parametrize(
    ("postulate", "expected"),
    [
        ("∀ t → size t ≤ Z", "unknown"),
        ("T → ⊥", "unknown"),
        ("∀ (leaf : SMBTree) → a ≤ leaf", "proved"),
        ("El c → Empty", "unknown"),
        ("Z < a → Stream", "unknown"),
        ("T → El c", "unknown"),
        ("(code : T → ℂ) → El (code leaf)", "unknown"),
        ("T → → T", "unknown"),
        ("T → SMBTree", "refuted"),
        ("El c → T", "refuted"),
        ("A → Box", "refuted"),
        ("T → A", "refuted"),
        ("(t : T) → El (code t)", "refuted"),
    ],
)
def test_a_postulate_about_data_counts_unless_it_has_a_model(postulate, expected):
    assert verdict(f"{DATA}  p : {postulate}\ngoal : a ≤ Z") == expected


@pytest.mark.parametrize(
    "text",
    [
        "private\n  postulate\n    small : a ≤ Z",
        "private postulate small : a ≤ Z",
        "module _ (small : a ≤ Z) where",
        "open import Facts",
        "postulate:\n  small : a ≤ Z",
        "postulate: small : a ≤ Z",
        "Postulate\n  same : a ≤ a\n  small : a ≤ Z",
        "variable\n  b : SMBTree\n  postulate small : a ≤ Z",
        "other : a ≤ a\n  postulate small : a ≤ Z",
        "other : a ≤ a\nother = same\n  postulate small : a ≤ Z",
    ],
)
def test_text_that_may_hide_an_assumption_rules_out_a_refutation(text):
    report = check(f"postulate a : SMBTree\n{text}\ngoal : a ≤ Z\nsafe : a ≤ a", timeout=0.3)
    assert (report["goal"].verdict, report["safe"].verdict) == ("unknown", "proved")
    assert "the text from line" in report["goal"].reason


@pytest.mark.parametrize(
    "text",
    [
        "private\n  f : SMBTree → SMBTree\n  f x = ↑ x\ngoal : a < f a",
        "f : SMBTree → SMBTree\nabstract f x = ↑ x\ngoal : a < f a",
        "f : SMBTree → SMBTree\nprivate f Z = Z\nf x = ↑ x\ngoal : a < f a",
        "f : SMBTree → SMBTree\n(f Z) = Z\nf x = ↑ x\ngoal : a < f a",
        "f : ℕ → SMBTree\nf zero = Z\ngoal : f n ≤ Z",
    ],
)
def test_a_definition_that_is_not_whole_is_not_used(text):
    assert verdict(text) == "no row"


@pytest.mark.parametrize(
    "text",
    [
        "f : SMBTree → SMBTree",
        "f : SMBTree → SMBTree\nfo x = ↑ x",
        "f : SMBTree → SMBtree",
        "Ord : Set\nOrd = SMBTree\nf : Ord → Ord\nf x = ↑ x",
        "other : a ≤ a\n  f : SMBTree → SMBTree\n  f x = ↑ x",
        "two : SMBTree\ntwo = 2\n  f : SMBTree → SMBTree\n  f x = ↑ x",
        "other : a ≤ a\n  postulate f : SMBTree → SMBTree",
        "variable\n  f : SMBTree → SMBTree\n  f x = ↑ x",
        "variable {f} : ℕ → SMBTree",
        "variable {f g : ℕ → SMBTree}",
        "variable f : ℕ → SMBTree\nvariable f : SMBTree → SMBTree",
        "variable f : ℕ → SMBTree\npostulate f : SMBTree → SMBTree",
        "postulate f, g : SMBTree → SMBTree",
        "postulate (f g : SMBTree → SMBTree)",
        "postulate f SMBTree → SMBTree",
        "postulate\n  b : SMBTree\n    f : SMBTree → SMBTree",
    ],
)
def test_a_name_that_was_meant_to_be_declared_is_no_free_variable(text):
    assert verdict(f"{text}\ngoal : a < f a") == "no row"
    # For every f, this postulate would be contradictory.
    assert verdict(f"{text}\npostulate grows : a < f a\ngoal : ⊥") == "unknown"


@pytest.mark.parametrize(
    "text",
    [
        "variable f : SMBTree → SMBTree\nvariable f : SMBTree → SMBTree",
        "f : El c → El c",
        "f : a ≤",
        "other : ∀ {a\n  f : SMBTree} → a ≤ a",
        "other : a ≤ a\nother = f\n  where\n  f : a ≤ a",
        "postulate\n  c : ℂ\n  f∈c : El c\n  some(c) : El c",
    ],
)
def test_a_name_that_nothing_else_claims_stays_free(text):
    assert verdict(f"{text}\ngoal : a < f a") == "refuted"


@pytest.mark.parametrize(
    "text",
    [
        "postulate _⊔_ : SMBTree → SMBTree → SMBTree\ngoal : a ≤ a ⊔ b",
        "postulate suc : SMBTree → SMBTree\ngoal : a < suc a",
        "variable ↑ : SMBTree → SMBTree\ngoal : a < ↑a",
        "_∨_ : SMBTree → SMBTree → SMBTree\nx ∨ y = Z\nf : SMBTree → SMBTree\nf t = t ∨ t\ngoal : a ≤ f a",
    ],
)
def test_a_declared_sign_is_not_read_as_the_built_in_one(text):
    assert (verdict(text), verdict(f"{text.replace('goal', 'other')}\ngoal : a ≤ max a b")) == ("no row", "proved")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("goal : (∀ (k : Index c) → f k ≤ t) → Lim c f ≤ t", "no row"),
        ("goal : (∀ (k : Index c) → f k ≤ Lim c f) → El c", "no row"),
        ("postulate\n  k : Index c\n  small : f k ≤ Z\ngoal : Lim c f ≤ Z", "unknown"),
        ("same : Index c → Index c\nsame k = k\ngoal : f (same k) ≤ f k", "no row"),
        ("postulate k : Index c\ngoal : (h : Index c) → El c", "proved"),
    ],
)
def test_the_name_of_a_proof_is_no_free_variable(text, expected):
    head = "Index : ℂ → Set\nIndex c = El c\npostulate\n  c : ℂ\n  f : El c → SMBTree\n"
    assert verdict(head + text) == expected


def test_a_stray_formula_spoils_nothing():
    assert verdict("a ≤ b\ngoal : b ≤ a") == "refuted"


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("axiom h : a < b", "unknown"),
        ("Postulate\n  h : a < b", "unknown"),
        ("postulate: a < b", "unknown"),
        ("assume a < b", "unknown"),
        ("lemma1 lemma2 : a < b", "refuted"),
    ],
)
def test_an_assumption_under_another_keyword_rules_out_a_refutation(line, expected):
    assert verdict(f"postulate a b : SMBTree\n{line}\ngoal : a ≤ b") == expected


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("Theory brouwer", "no row"),
        ("thoery Brouwer", "no row"),
        ("theory: brouwer", "no row"),
        ("x : Z ≤ f\n  theory brouwer", "no row"),
        ("Theory smb", "proved"),
        ("-- theory brouwer", "proved"),
    ],
)
def test_a_misspelt_choice_of_another_theory_stops_the_file(line, expected):
    assert verdict(f"{line}\ngoal : Z ≤ a") == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("postulate k : El _\ngoal : El c", "refuted"),
        ("postulate k : El _\ngoal : El c1 ⊎ El c", "refuted"),
        ("postulate k : El _\ngoal : ∃[ c ] El c", "proved"),
        ("postulate f : El _ → SMBTree\ngoal : f k ≤ ⋁ f", "proved"),
        ("postulate\n  f : El _ → SMBTree\n  small : ⋁ f ≤ Z\ngoal : ⋁ g ≤ Z", "refuted"),
        (f"{BIG}other : Z < big (λ (k : El c) → Z)\ngoal : f n < big (λ (m : ℕ) → f m)", "proved"),
        (f"{BIG}goal : big f ≤ big g", "refuted"),
    ],
)
def test_a_code_that_a_declared_type_leaves_open_is_no_other_code(text, expected):
    assert verdict(text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("variable a : SMBTree\nvariable a : Size\ngoal : Z < a", "refuted"),
        ("variable f : ℕ → SMBTree\nvariable f : Nat -> Tree\ngoal : f k ≤ ℕLim f", "proved"),
        ("variable a : SMBTree\na : SMBTree\na = 1\ngoal : Z < a", "proved"),
        ("postulate a : SMBTree\nvariable a : SMBTree\npostulate small : a ≤ Z\ngoal : b ≤ Z", "refuted"),
        ("variable a : SMBTree\npostulate a : SMBTree\na : SMBTree\na = 1\ngoal : Z < a", "no row"),
    ],
)
def test_a_variable_may_repeat_a_type_that_the_name_has_already(text, expected):
    assert verdict(text) == expected


@pytest.mark.parametrize("line", ["def b = ↑ a", "let b = ↑ a", "b ≔ ↑ a", "b := ↑ a"])
def test_a_definition_in_another_notation_leaves_no_free_variable(line):
    assert verdict(f"postulate a : SMBTree\n{line}\ngoal : a < b") == "no row"


def test_a_numeral_may_name_a_goal_but_no_definition():
    assert verdict("1 : SMBTree\n1 = 5\ngoal : 1 < 2") == "no row"
    assert verdict("1 : a ≤ a\ngoal : 1 < 2") == "proved"
