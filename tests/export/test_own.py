"""Exports in a user's vocabulary."""

import re

import pytest

from smbsmt import ExportError, InputError, Report, prove
from tests.agda_tools import agda_project, check_with_agda, needs_agda
from tests.case_files import FOLDER, cases
from tests.cli.running import run

OWN = {path.name: path.read_bytes() for path in (FOLDER / "holes" / "own").iterdir()}
WITH_PARAMETERS = """import Agda.Primitive
module Lib.Sizes {u} (Code : Set u) (⟦_⟧ : Code → Set) where
postulate
  Size : Set
  _⊔_ : Size → Size → Size
  ⋁ : ∀ {c} → (⟦ c ⟧ → Size) → Size
variable x y z : Size
data _⊑_ : Size → Size → Set u where
  then : x ⊑ y → y ⊑ z → x ⊑ z
  left : ∀ x y → x ⊑ (x ⊔ y)
  above : ∀ c (f : ⟦ c ⟧ → Size) {k} → f k ⊑ ⋁ f
"""
ITS_NAMES = """[vocabulary]
SMBTree = "Size"
"ℂ" = "Code"
El = "⟦_⟧"
max = "_⊔_"
Lim = "⋁"
"_≤_" = "_⊑_"
"≤-trans" = "then"
"max-≤L" = "left"
"≤-limUpperBound" = "above"
"""


def assert_accepted(text, folder):
    outcome = check_with_agda(agda_project(folder, {"Sizes.agda": text}, library=False))
    assert outcome.returncode == 0, outcome.stdout


@needs_agda
def test_the_command_writes_the_users_names_over_their_library(tmp_path):
    agda_project(tmp_path, OWN)
    done = run("agda", "Renamed.agda", cwd=tmp_path)
    assert "weaken : ∀ {a b : Sz} → a <ₛ b → a ≤ₛ (b ⊔ₛ nought)\nweaken h1 = through (step _)" in done.out
    assert done.returncode == 0
    assert_accepted(done.out, tmp_path)


@needs_agda
def test_lemmas_that_are_lacking_are_derived_and_a_library_that_is_not_found_is_assumed(tmp_path):
    vocabulary = agda_project(tmp_path, {"smbsmt.toml": OWN["smbsmt.toml"]}, library=False)
    results = [prove(statement) for statement, expected in cases("gradual") if expected == "proved"]
    results += map(prove, ["a + 3 ≤ t → b + 3 ≤ t → max a b + 3 ≤ t + 2", "(∀ k → f k ≈ g k) → Lim c f ≈ Lim c g"])
    text = Report(results).to_agda(vocabulary=vocabulary)
    assert "(⊔-lub : " in text
    assert not re.search(r"max-mono|max-strictLUB|≤-extLim", text)
    assert_accepted(text, tmp_path)


@needs_agda
def test_a_library_may_have_parameters_and_explicit_arguments(tmp_path):
    files = {"Lib/Sizes.agda": WITH_PARAMETERS, "smbsmt.toml": ITS_NAMES}
    text = prove("f k ≤ max (Lim c f) a").to_agda(vocabulary=agda_project(tmp_path, files, library=False))
    assert "open import Lib.Sizes Code ⟦_⟧" in text
    assert_accepted(text, tmp_path)


def test_what_cannot_be_derived_is_named():
    with pytest.raises(ExportError, match="needs absorption"):
        prove("a < max a b → a < b").to_agda(vocabulary=FOLDER / "holes" / "own" / "smbsmt.toml")
    with pytest.raises(InputError, match="needs a vocabulary"):
        prove("a ≤ a").to_agda(target="own")
