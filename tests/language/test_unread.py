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


def verdict(text):
    report = check(dedent(text), timeout=0.3)
    return report["goal"].verdict if "goal" in report else "no row"


@pytest.mark.parametrize(
    ("postulate", "expected"),
    [
        ("∀ t → size t ≤ Z", "unknown"),
        ("T → ⊥", "unknown"),
        ("∀ (leaf : SMBTree) → a ≤ leaf", "unknown"),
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


def test_a_stray_formula_spoils_nothing():
    assert verdict("a ≤ b\ngoal : b ≤ a") == "refuted"
