"""Files that real Agda accepts, and that mean something else than they seem to."""

import re
from pathlib import Path

import pytest

from smbsmt import parse, prove
from smbsmt.language.agda.document import AgdaDocument
from smbsmt.language.source import Source
from tests.agda_tools import agda_project, check_with_agda, needs_agda

FILE = Path(__file__).with_name("Misreadings.agda")
FACTS = """module Facts where
postulate default : (ℂ : Set) (El : ℂ → Set) (c : ℂ) → El c
module Logic where
  infixr 5 _×_
  postulate _×_ _⊎_ : Set → Set → Set
"""


def test_each_lemma_gets_the_verdict_in_its_name():
    text = FILE.read_text(encoding="utf-8")
    document = AgdaDocument(Source(text, FILE.name))
    found = {skip.name: "skipped" for skip in document.skipped if "-" in skip.name}
    found |= {one.name: prove(one, timeout=0.2 if "unknown" in one.name else 10).verdict for one in document.statements}
    assert all(one.unread_facts for one in document.statements if "unknown" in one.name)
    assert found == dict(re.findall(r"(\S+-(proved|refuted|unknown|skipped)) :", text))


@needs_agda
def test_agda_finds_nothing_wrong_but_the_holes(tmp_path):
    path = agda_project(tmp_path, {"Facts.agda": FACTS, FILE.name: FILE.read_bytes()})
    said = check_with_agda(path, "--no-libraries", "-i", ".", "-v0").stdout
    assert "Unsolved interaction metas" in said
    assert all(re.search(r"Unsolved interaction|:\d+,\d+-\d+$", line) for line in said.strip().splitlines()), said


@pytest.mark.parametrize(
    ("imports", "written", "meant"),
    [
        ("Function Data.Product", "a ≤ b ⇔ b ≤ a × a < b", "(a ≤ b ↔ b ≤ a) × a < b"),
        ("Prelude Data.Sum Data.Product", "a ≤ b ⊎ b ≤ a × a < b", "a ≤ b ⊎ (b ≤ a × a < b)"),
        ("Function.Bundles", "a ≤ b ↔ b ≤ a", None),
        ("Cubical.Data.Sum Cubical.Data.Sigma", "(a ≤ b) ⊎ (b ≤ a) × (a < b)", None),
    ],
)
def test_connectives_of_libraries(imports, written, meant):
    lines = [f"open import {module}" for module in [*imports.split(), "SMB"]]
    document = AgdaDocument(Source("\n".join([*lines, f"x : ∀ a b → {written}"]), "M.agda"))
    assert [one.formula for one in document.statements] == ([parse(f"∀ a b → {meant}")] if meant else [])
    assert len(document.skipped) == (meant is None)


def test_an_overloaded_numeral_is_not_read():
    text = """open import Agda.Builtin.FromNat
open import SMB
instance
  allZero : Number SMBTree
  allZero = record { Constraint = λ _ → ⊤ ; fromNat = λ _ → Z }
numeral : ∀ a → 1 ≤ a
plain : ∀ a → Z ≤ a
"""
    document = AgdaDocument(Source(text, "M.agda"))
    assert [one.name for one in document.statements] == ["plain"]
    assert [(skip.name, "Number instance" in skip.reason) for skip in document.skipped] == [("numeral", True)]


def test_two_levels_of_one_name_are_not_one_level():
    text = """module M (ℂ : Level → Set) (El : ∀ {ℓ} → ℂ ℓ → Set) where
open import SMB
two : ∀ {ℓ} → ((d : ℂ ℓ) → El d) → ∀ {ℓ} (c : ℂ ℓ) a → a ≤ Lim c (λ _ → a)
one : ∀ {ℓ} → ((d : ℂ ℓ) → El d) → ∀ (c : ℂ ℓ) a → a ≤ Lim c (λ _ → a)
"""
    document = AgdaDocument(Source(text, "M.agda"))
    assert [one.name for one in document.statements] == ["one"]
    assert [skip.name for skip in document.skipped] == ["two"]
