"""A file's own copy of a definition is taken for the original only if it is the same."""

from pathlib import Path

import pytest

from smbsmt.language.agda.document import AgdaDocument
from smbsmt.language.source import Source
from tests.agda_tools import agda_project, check_with_agda, needs_agda

COPIES = Path(__file__).with_name("Copies.agda").read_text(encoding="utf-8")
WRAPPED = """
module Wrapped (ℂ : Set) (El : ℂ → Set) where
import Brouwer ℂ (λ c → Maybe (El c)) as B
open import IndMax ℂ (λ c → Maybe (El c))
open import InfinityMax ℂ (λ c → Maybe (El c))
record SMBTree : Set where
  field rawTree : B.Tree
        idempotent : indMax rawTree rawTree B.≤ rawTree
open SMBTree
record _≤_ (s t : SMBTree) : Set where
  field raw : rawTree s B.≤ rawTree t
Z : SMBTree
Z = MkTree B.Z p
↑ : SMBTree → SMBTree
↑ t = MkTree (B.↑ (rawTree t)) p
Lim : (c : ℂ) → (El c → SMBTree) → SMBTree
Lim c f = MkTree (indMax∞ (B.Lim c (maybe′ (λ k → rawTree (f k)) B.Z))) p
max : SMBTree → SMBTree → SMBTree
max s t = MkTree (indMax (rawTree s) (rawTree t)) p
every : ∀ c a → max Z (↑ a) ≤ Lim c λ _ → a
"""


def skipped(text):
    return [
        skip.name for skip in AgdaDocument(Source(text, "Copies.agda")).skipped if "not examined" not in skip.reason
    ]


def test_the_copies_are_read():
    assert skipped(COPIES) == []
    assert skipped(WRAPPED) == ["idempotent", "raw"]


@needs_agda
def test_the_copies_are_real_agda(tmp_path):
    said = check_with_agda(agda_project(tmp_path, {"Copies.agda": COPIES}, library=False), "--no-libraries", "-v0")
    assert said.stdout.startswith("Unsolved interaction metas")


@pytest.mark.parametrize(
    ("old", "new", "name"),
    [
        ("data ⊥ : Set where", "postulate ⊥ : Set", "negation"),
        ("¬ A = A → ⊥", "¬ A = ℕ → ⊥", "negation"),
        ("inr : B →", "inr : A →", "sum"),
        ("inr : B →", "inr : {a : A} → B →", "sum"),
        ("inr : B →", "inr : {_ : Set → ⊥} → B →", "sum"),
        ("right : B", "right : A", "pair"),
        ("right : B", "right : {B : Set} → B", "pair"),
        ("refl : x ≡ x", "refl : (no : ⊥) → x ≡ x", "same"),
        ("s < t → Acc s) → Acc t", "s < top → Acc s) → Acc top", "accessible"),
        ("↑ : Tree → Tree", "↑ : {{mode : Mode}} (t : Tree) → Tree", "larger"),
        ("Z : SMBTree\n", "MkTree : B.Tree → P → SMBTree\nZ : SMBTree\n", "every"),
        ("Z : SMBTree\n", "rawTree : SMBTree → B.Tree\nZ : SMBTree\n", "every"),
        ("right : B", ".right : B", "pair"),
        ("_×_ (A B : Set) : Set", "_×_ (A B : Set) : Prop", "pair"),
        ("second : B first", "second : ∀ a → B a", "witness"),
        ("refl : x ≡ x", "refl : ∀ y → x ≡ y", "same"),
        ("suc : ℕ → ℕ", "suc : ℕ → ℕ → ℕ", "same"),
        ("(∀ s → s < t → Acc s) → Acc t", "(∀ s → t < s → Acc s) → Acc t", "accessible"),
        ("(∀ s → s < t → Acc s) → Acc t", "∀ s → s < t → Acc s → Acc t", "accessible"),
        ("(El c → Tree) → Tree", "El c → Tree → Tree", "larger"),
        ("least : ∀ {t} →", "least : ∀ {t} {{_ : Mode}} →", "larger"),
        (" (default : (c : ℂ) → El c)", "", "larger"),
        ("(default : (c : ℂ) → El c)", "(default : (c : ℂ) → El c → El c)", "larger"),
        ("↑ : Tree → Tree", "↑ : .(t : Tree) → Tree", "larger"),
        ("zl = t", "zl = Z", "larger"),
        ("indMaxView : ∀ s t → View s t", "indMaxView : Tree → Tree → View Z Z", "larger"),
        ("↑ (indMax s t)", "↑ (indMax s s)", "larger"),
        ("indMax s (f k)", "indMax s s", "larger"),
        ("rawTree B.≤ rawTree\n", "rawTree B.≤ B.↑ rawTree\n", "every"),
        ("rawTree s B.≤ rawTree t", "rawTree t B.≤ rawTree s", "every"),
        ("rawTree s B.≤ rawTree t", "rawTree s B.< rawTree t", "every"),
        ("MkTree B.Z p", "MkTree (B.↑ B.Z) p", "every"),
        ("MkTree B.Z p", "MkTree Other.Z p", "every"),
        ("(B.↑ (rawTree t))", "(B.↑ (B.↑ (rawTree t)))", "every"),
        ("(f k)) B.Z", "(f k)) (B.↑ B.Z)", "every"),
        ("(rawTree s) (rawTree t)", "(rawTree s) (rawTree s)", "every"),
        ("(rawTree t)) p\nevery", "(rawTree t)) p where rawTree = other\nevery", "every"),
    ],
)
def test_a_changed_copy_is_not_read(old, new, name):
    text = WRAPPED if name == "every" else COPIES
    assert text.count(old) == 1
    assert name in skipped(text.replace(old, new))
