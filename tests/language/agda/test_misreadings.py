"""Files that real Agda accepts, and that mean something else than they seem to."""

import re
from pathlib import Path

import pytest

from smbsmt import parse, prove
from smbsmt.language.agda.document import AgdaDocument
from smbsmt.language.source import Source
from tests.agda_tools import agda_project, check_with_agda, needs_agda

FILES = [
    Path(__file__).with_name(f"{name}.agda")
    for name in ("Misreadings", "Guesses", "Varying", "Presumed", "Universes", "Assumed")
]
FACTS = """module Facts where
postulate default : (ℂ : Set) (El : ℂ → Set) (c : ℂ) → El c
module Logic where
  infixr 5 _×_
  postulate _×_ _⊎_ : Set → Set → Set
"""


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_each_lemma_gets_the_verdict_in_its_name(file):
    text = file.read_text(encoding="utf-8")
    document = AgdaDocument(Source(text, file.name))
    found = {skip.name: "skipped" for skip in document.skipped if "-" in skip.name}
    lemmas = [one for one in document.statements if "-" in one.name]
    found |= {one.name: prove(one, timeout=0.2 if "unknown" in one.name else 10).verdict for one in lemmas}
    assert all(one.unread_facts for one in document.statements if "unknown" in one.name)
    assert found == dict(re.findall(r"(\S+-(proved|refuted|unknown|skipped)) :", text))


@needs_agda
@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_agda_finds_nothing_wrong_but_the_holes(tmp_path, file):
    path = agda_project(tmp_path, {"Facts.agda": FACTS, file.name: file.read_bytes()})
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


@pytest.mark.parametrize(
    ("module", "patterns", "claim", "outcome"),
    [
        ("Data.Nat", "n", "Z < fromℕ n", "read"),
        ("Data.Nat", "(2+ n)", "Z < fromℕ (2+ n)", "skipped"),
        ("Data.Nat", "n using m ← n", "fromℕ n ≤ fromℕ m", "skipped"),
        ("Synonyms", "one", "Z < fromℕ one", "unread"),
    ],
)
def test_a_name_in_a_clause_need_not_be_any_value(module, patterns, claim, outcome):
    head = f"open import {module} hiding (_≤_; _<_; fromℕ)\nopen import SMB\nopen Forms\nx : ∀ n → Z ≤ fromℕ n"
    document = AgdaDocument(Source(f"{head}\nx {patterns} = ? where\n  y : {claim}\n", "M.agda"))
    _, *helper = document.statements
    assert outcome == ("skipped" if not helper else "unread" if helper[0].unread_facts else "read")


def test_an_import_that_is_given_the_codes_may_make_all_sizes_finite():
    head = "module M (ℂ : Set) (El : ℂ → Set) where\nopen import SMB ℂ El\nopen Forms\nopen import Facts ℂ El using ()"
    (statement,) = AgdaDocument(Source(f"{head}\nx : ∀ t → ¬ (∀ n → fromℕ n ≤ t)\n", "M.agda")).statements
    assert statement.unread_facts == ("what Facts may assume",)


def test_the_variables_of_a_clause_may_have_the_trees_of_two_instances():
    head = "module M where\nmodule Trees {{i : Index}} where\n  open import SMB ⊤ (Elements i) public\nopen Trees"
    text = f"{head}\nx : P\nx a = ? where\n  y : ∀ c → Lim c (λ _ → a) ≤ a\n"
    (skip,) = AgdaDocument(Source(text, "M.agda")).skipped
    assert "instance" in skip.reason


def test_a_variable_before_an_infix_constructor_is_no_constructor():
    text = "open import SMBTree\nx : SMBTree → Value\nx (Z and b) = ? where\n  y : Z ≤ b\n"
    (helper,) = AgdaDocument(Source(text, "M.agda")).statements
    assert len(helper.variables) == 2


@pytest.mark.parametrize(("mark", "is_refused"), [("\xa0", True), ("\u200b", True), ("\u3000", False)])
def test_a_fence_with_an_odd_space_opens_no_code(mark, is_refused):
    document = AgdaDocument(Source(f"```agda{mark}\nopen import SMB\nx : Z < Z\n", "M.lagda.md"))
    assert (document.statements, bool(document.errors)) == ([], is_refused)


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


@pytest.mark.parametrize("block", ["abstract", "opaque"])
def test_a_row_says_that_a_sealed_definition_was_unfolded(block):
    text = f"""open import SMB
{block}
  next : SMBTree → SMBTree
  next a = ↑ a
twice : SMBTree → SMBTree
twice a = next (next a)
x : ∀ a → a < twice a
"""
    (statement,) = AgdaDocument(Source(text, "M.agda")).statements
    assert statement.notes == ("next was unfolded, which Agda does only in an abstract or opaque block",)


@pytest.mark.parametrize(
    ("pragma", "named"),
    [("OPTIONS --safe --type-in-type", "--type-in-type"), ("TERMINATING", "TERMINATING"), ("OPTIONS --safe", None)],
)
def test_a_note_names_the_checks_that_are_switched_off(pragma, named):
    document = AgdaDocument(Source(f"{{-# {pragma} #-}}\nopen import SMB\nx : Z < Z", "M.agda"))
    assert re.findall(r"ignored: (\S+),", " ".join(document.notes)) == [named] * bool(named)


@pytest.mark.parametrize(
    ("premise", "is_harmless"),
    [
        ("(∀ x → f x ≡ g x)", True),
        ("((x : A) → f x ≡ g x)", True),
        ("(h : ∀ {x} → f x ≡ g x)", True),
        ("(∀ x y → f x ≡ g x)", False),
        ("((x : A) (y : B) → f x ≡ g x)", False),
        ("((x : A) → P x → f x ≡ g x)", False),
        ("∀ x → f x ≡ g x", False),
    ],
)
def test_only_function_extensionality_holds_anyway(premise, is_harmless):
    text = f"open import SMB\npostulate ext : {{f g : A → B}} → {premise} → f ≡ g\nx : Z < Z"
    (statement,) = AgdaDocument(Source(text, "M.agda")).statements
    assert statement.unread_facts == (() if is_harmless else ("ext",))


def test_a_parameter_does_not_show_the_type_of_a_variable_of_a_clause():
    text = "open import SMB\nf : Anything → Value\nf x = ? where\n  module _ (h : Z ≤ x) where\n    same : x ≤ x"
    assert [one.name for one in AgdaDocument(Source(text, "M.agda")).skipped] == ["same"]


def test_two_assumed_types_of_trees_share_no_postulate():
    trees = "  postulate\n    SMBTree : Set\n    _≤_ : SMBTree → SMBTree → Set\n"
    total = "total : ∀ a b → a ≤ b ⊎ b ≤ a\n"
    text = f"module M where\nmodule A where\n{trees}    {total}module B where\n{trees}  {total}"
    (skipped,) = AgdaDocument(Source(text, "M.agda")).skipped
    assert "two types of trees" in skipped.reason


@pytest.mark.parametrize(
    ("of_type", "clause", "is_read"),
    [
        ("(x : SMBTree) → Z ≤ x", "f x", True),
        ("∀ {x} → (∀ {y} → y ≤ x) → Z ≤ x", "f {x} h", True),
        ("∀ x → Z ≤ x", "f x with g x\n... | y", True),
        ("∀ x → Z ≤ x", "f y with g y\n... | x", False),
        ("∀ x → Z ≤ x", "f y with x ← g y", False),
        ("{A : Set} (t u : Term) → SMBTree → Value", "f {A} t (app u v) (↑ x)", True),
        ("∀ t (x : SMBTree) → Value", "f t x", True),
        ("{{Mode}} → SMBTree → Anything → Value", "f y x", False),
        ("{{_ : Mode}} → SMBTree → Anything → Value", "f x y", True),
        ("∀ (open M) → SMBTree → Anything → Anything → Value", "f _ _ x", False),
        ("SMBTree → Anything → Value", "f x y with e\nf y x | p with e\n... | q", False),
        ("SMBTree → Anything → Value", "f x y = ?\nf y x with e | e\n... | p | q", False),
        ("(x : SMBTree) (y : Anything) → Value", "f y x", False),
        ("(SMBTree : Set) → SMBTree → Value", "f _ x", False),
        ("SMBTree × Anything → Value", "f (_ , x)", False),
        ("Anything → SMBTree → Value", "f x@(a , b) _", False),
        ("Anything → SMBTree → SMBTree → Value", "f y@(a , x) _ _", False),
        ("(x : {n : ℕ} → SMBTree) → Z ≤ Z", "f x", False),
        ("Σ[ x ∈ ∀ {n : ℕ} → SMBTree ] Z ≤ Z → Z ≤ Z", "f (x , _)", False),
        ("Has → Z ≤ Z", "f (x , _)", False),
    ],
)
def test_a_variable_of_a_clause_is_read_only_if_it_has_no_hidden_argument(of_type, clause, is_read):
    has = "Has : Set\nHas = Σ ({n : ℕ} → SMBTree) λ _ → Z ≤ Z"
    text = f"open import SMB\n{has}\nf : {of_type}\n{clause} = ? where\n  same : x ≤ x"
    document = AgdaDocument(Source(text, "M.agda"))
    assert ("same" in [one.name for one in document.statements]) == is_read
    assert ("same" in [one.name for one in document.skipped if "hidden arguments" in one.reason]) != is_read
