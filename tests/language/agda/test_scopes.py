"""Names that real Agda resolves in another way than it seems. Each case is a file of its own, with one lemma `x`."""

from textwrap import dedent

import pytest

from smbsmt import check_file, write_library
from smbsmt.language.agda.document import AgdaDocument
from smbsmt.language.agda.project import Project
from smbsmt.language.agda.words import texts, words_in
from smbsmt.language.source import Source
from tests.agda_tools import agda_project, check_with_agda, needs_agda
from tests.language.agda.test_imports import write

OPENING = "open import SMB Set (λ A → A)\n"
LIBRARY = """
    data Empty : Set where
    record Unit : Set where
    data Type : Set where
    module Variables where
      variable e : Forms.⊥
      data Needs (e : Forms.⊥) : Set where
    module Primed′ where
      k = Z
    j′ = ↑ Z
"""
# The verdict, what comes before `x`, its type, and what comes after. A last line that ends in `where` holds `x`.
CASES = {
    "LateNotation": ("skipped", "Or : Set₁ → Set₁ → Set₁\nOr A B = A", "(Z < Z) ⊎ (Z ≤ Z)", "syntax Or A B = A ⊎ B"),
    "LongNotation": (
        "skipped",
        """
        module M where
          infix 4 Mine _∨_
          _∨_ = max
          Mine : SMBTree → SMBTree → SMBTree → Set₁
          Mine a b c = a ≤ b
          syntax Mine a b c = a ≤ b ∨ c
        open M using (Mine; _∨_)""",
        "↑ Z ≤ Z ∨ ↑ Z",
    ),
    "ClauseInNotation": ("skipped", "f : SMBTree → SMBTree\nsyntax f a = ⟦ a ⟧\n⟦ Z ⟧ = ↑ Z\nf a = Z", "f Z ≤ Z"),
    "ClauseOfAnother": (
        "skipped",
        "pattern uno = ↑ Z\n_uno : Unit → Unit\n_uno u = u\nf : SMBTree → SMBTree\n(f uno) = ↑ Z\nf a = Z",
        "f (↑ Z) ≤ Z",
    ),
    "OpenInRecord": (
        "skipped",
        "record ¬_ (A : Set₁) : Set₁ where\n  open Library renaming (Unit to ⊥)\n  field no : A → ⊥",
        "¬ (Z ≤ Z)",
    ),
    "HiddenParameter": (
        "skipped",
        "record ¬_ {⊥ : Set} (A : Set₁) : Set₁ where\n  field no : A → ⊥",
        "¬ (Z ≤ Z)",
    ),
    "OperatorInWhere": (
        "skipped",
        """
        _↔_ : Set₁ → Set₁ → Set₁
        A ↔ B = (A → B) × (B → A)
          where
          _×_ : Set₁ → Set₁ → Set₁
          X × Y = X""",
        "(Z < Z) ↔ (Z ≤ Z)",
    ),
    "FixityOfAlias": (
        "refuted",
        "open Forms\nmodule M where\n  Or : Set₁ → Set₁ → Set₁\n  Or = _⊎_\nopen M renaming (Or to _∣_)",
        "(Z < Z) × (Z ≤ Z) ∣ (Z ≤ Z)",
    ),
    "HexadecimalLevel": (
        "proved",
        """
        open Forms using (_×_)
        infixr 0x1 _⊎_
        data _⊎_ (A B : Set₁) : Set₁ where
          l : A → A ⊎ B
          r : B → A ⊎ B""",
        "(Z < Z) × (Z ≤ Z) ⊎ (Z ≤ Z)",
    ),
    "PrimedModules": ("skipped", "module M′ where\n  k = ↑ Z\nmodule M' where\n  k = Z\nopen M′", "k ≤ Z"),
    "PrimedElsewhere": ("skipped", "module Primed' where\n  k = ↑ Z", "Primed'.k ≤ Z"),
    "PrimedAndRenamed": (
        "skipped",
        """
        module M where
          postulate k′ k' : SMBTree
        open M using () renaming (k′ to a)
        open M using () renaming (k' to b)""",
        "a ≤ b",
    ),
    "OnePrime": ("refuted", "", "j′ ≤ Z"),
    "LetAfterOpen": ("skipped", "module _ (let open Library; max = λ (a b : SMBTree) → Z) where", "Z < max (↑ Z) Z"),
    "OpenInHeader": ("proved", "module _ (open Primed′) where", "k ≤ Z"),
    "ArgumentCalledAs": (
        "skipped",
        "import SMB\nas = Unit\nmodule A = SMB as (λ _ → Empty)\nmodule B = SMB as (λ _ → Unit)",
        "∀ c → B.Z B.< B.Lim c (λ _ → B.↑ B.Z) → A.Z A.< A.Lim c (λ _ → A.↑ A.Z)",
    ),
    "RenamedToSort": ("unknown", "open Library using () renaming (Type to Type₁)\nmodule _ (e : Type₁) where", "Z < Z"),
    "ImportedVariable": ("unknown", "open Variables\nmodule _ (g : Needs e → SMBTree) where", "Z < Z"),
    "TypeAfterOpen": (
        "unknown",
        "module _ (let open Library; Bool = Empty) (e : Bool) where\n  import SMB Set (λ A → A) as S\n  module _ where",
        "S.Z S.< S.Z",
    ),
    "ModuleIsNoName": (
        "refuted",
        "module C where\n  module X where\n    k = Z\nmodule X where\n  k = ↑ Z\nopen C using (X)",
        "X.k ≤ Z",
    ),
    "EqualityOfOneType": (
        "skipped",
        "data _≡_ : {A : Set} → A → A → Set₁ where\n  refl : (u : Unit) → u ≡ u",
        "∀ {A : Set} (k : A) → Z ≤ Z → k ≡ k",
    ),
    "OtherPrime": (
        "skipped",
        "module _ (A′ : Set₁) where\n  ¬_ : Set₁ → Set₁\n  ¬ A' = A′ → Forms.⊥\n  module _ where",
        "¬ (Z < Z)",
    ),
    "OtherUnderscores": ("skipped", "_A_ = Z ≤ Z\n¬_ : Set₁ → Set₁\n¬ A = _A_ → Forms.⊥", "¬ (Z < Z)"),
    "NumberedName": ("skipped", "#0 = Z ≤ Z\n¬_ : Set₁ → Set₁\n¬ A = #0 → Forms.⊥", "¬ (Z < Z)"),
    "ArgumentInNotation": (
        "skipped",
        """
        import SMB
        f : SMBTree → Set
        syntax f a = ⟪ a ⟫
        f _ = Unit
        module A = SMB ⟪ Z ⟫ (λ _ → Empty)
        module B = SMB ⟪ Z ⟫ (λ _ → Unit)""",
        "∀ c → B.Z B.< B.Lim c (λ _ → B.↑ B.Z) → A.Z A.< A.Lim c (λ _ → A.↑ A.Z)",
    ),
    "FixityOfNotation": (
        "skipped",
        "open Forms using (_⊎_) renaming (Σ-syntax to infix 0 S)\nmodule _ (a : SMBTree) where",
        "Σ[ a ∈ SMBTree ] (a < Z) ⊎ (a ≤ Z)",
    ),
    "LaterInMutual": ("skipped", "mutual\n  R : SMBTree → Set₁\n  R a = a ≤ a → ⊥\n  ⊥ : Set\n  ⊥ = Unit", "R Z"),
    "LaterOperator": (
        "skipped",
        """
        infix 4 _∨_ _≤_∨_
        _∨_ = max
        mutual
          R : SMBTree → SMBTree → Set₁
          R a b = a ≤ b ∨ a
          _≤_∨_ : SMBTree → SMBTree → SMBTree → Set₁
          a ≤ b ∨ c = a ≤ b""",
        "R (↑ Z) Z",
    ),
    "LaterOpen": (
        "skipped",
        """
        mutual
          R : SMBTree → Set₁
          R a = a ≤ a → ⊥
          open Library using () renaming (Unit to ⊥)""",
        "R Z",
    ),
    "BetweenSignatureAndClause": ("skipped", "¬_ : Set₁ → Set₁\n⊥ = Unit\n¬ A = A → ⊥", "¬ (Z ≤ Z)"),
    "NotationInCopy": (
        "skipped",
        """
        open Forms hiding (Σ-syntax; _×_)
        E : (A : Set₁) → (A → Set₁) → Set₁
        E A B = A
        syntax E A (λ x → B) = Σ[ x ∈ A ] B
        _×_ : Set₁ → Set₁ → Set₁
        A × B = Σ[ x ∈ A ] B""",
        "(Z ≤ Z) × (Z < Z)",
    ),
    "StringOfTwoLines": (
        "proved",
        'import Agda.Builtin.String\ns = "a\n{- "\nt = "\\^\\"\nu = "{-"\npostulate e : Z < Z -- -}',
        "Z < Z",
    ),
    "QuoteInPragma": ("proved", 'k = Z\n{-# COMPILE GHC k = a" #-}\npostulate e : Z < Z -- " #-}', "Z < Z"),
    "Macro": ("unknown", "open import Agda.Builtin.Reflection using (declarePostulate)", "Z < Z"),
}


def source(name):
    _, before, claim, *after = CASES[name]
    indent = "  " * (before.endswith("where") + before.endswith("  module _ where"))
    lines = [f"{OPENING}open import Library", dedent(before), f"{indent}x : {claim}", f"{indent}x = ?", *after]
    return "\n".join(["{-# OPTIONS --allow-unsolved-metas #-}", f"module {name} where", *lines, ""])


FILES = {"Library.agda": f"module Library where\n{OPENING}{dedent(LIBRARY)}"} | {
    f"{name}.agda": source(name) for name in CASES
}


@pytest.mark.parametrize("name", CASES)
def test_the_lemma_gets_its_verdict(tmp_path, name):
    write(tmp_path, FILES)
    write_library(tmp_path)
    verdict = CASES[name][0]
    rows = check_file(tmp_path / f"{name}.agda", timeout=0.2 if verdict == "unknown" else 10)
    assert [row.verdict for row in rows if row.name == "x"] == [verdict]


@needs_agda
def test_agda_accepts_each_file(tmp_path):
    path = agda_project(tmp_path, FILES | {"All.agda": "".join(f"import {name}\n" for name in CASES)})
    said = check_with_agda(path, "--no-libraries", "-i", ".", "-v0")
    assert said.returncode == 0, said.stdout


def skipped(text):
    return [one.name for one in AgdaDocument(Source(OPENING + dedent(text), "M.agda")).skipped]


def test_a_structure_may_have_its_own_bottom():
    claim = "x : Z ≤ Z → ⊥"
    assert skipped(f"open BoundedJoinSemilattice B using (⊥)\n{claim}") == ["x"]
    assert skipped(f"module X = BooleanAlgebra\nopen X B using (⊥)\n{claim}") == ["x"]
    assert skipped(f"open import Data.Empty\nopen Setoid S using (refl)\n{claim}") == []


def test_a_parameter_hides_a_record_with_known_fields():
    text = """
        P : Poset _ _ _
        P ._≤_ a b = a ≤ b
        module _ {} where
          open Poset P using () renaming (_≤_ to _⊑_)
          x : ∀ a → a ⊑ a → Z ≤ Z
    """
    assert (skipped(text.format("")), skipped(text.format("(P : Poset _ _ _)"))) == ([], ["x"])


@pytest.mark.parametrize(
    ("before", "opening", "read"),
    [
        ("P : X\n  P ._≤_ a b = a ≤ b", "", True),
        ("P : X\n  P ._≤_ z b = z ≤ max b z\n  P ._≤_ a b = a ≤ b", "", False),
        ("private P : X\n  P ._≤_ a b = a ≤ b", "\nP = other", False),
        ("P : X\n  P ._≤_ a b = a ≤ b", " using (module P)\nP = other", False),
        ("module P where\n    module fields where\n      open import SMB Set (λ A → A) public", "\nP = other", False),
    ],
)
def test_a_field_is_known_by_the_one_clause_of_that_very_record(before, opening, read):
    use = "open Poset P using () renaming (_≤_ to _⊑_)\nx : Z ⊑ Z → Z ≤ Z"
    assert skipped(f"module D where\n  {before}\nopen D{opening}\n{use}") == ([] if read else ["x"])


@pytest.mark.parametrize(
    ("sort", "hidden", "read"),
    [("Set₁", "", True), ("Set₁", "{t : Type} → ", False), ("⦃ t : Type ⦄ → Set₁", "", False), ("Family", "", False)],
)
def test_a_copy_of_a_type_hides_no_argument(sort, hidden, read):
    text = "data Type : Set where\nFamily = ⦃ t : Type ⦄ → Set₁\n"
    text += f"data _⊎_ (A B : Set₁) : {sort} where\n  l : {hidden}A → A ⊎ B\n  r : B → A ⊎ B\n"
    assert skipped(text + "x : (Z ≤ Z) ⊎ (Z < Z)") == ([] if read else ["x"])


@pytest.mark.parametrize("before", ["opaque", "module _ where\n  open Poset using () renaming (_≈_ to _∨_)"])
def test_a_sealed_or_renamed_field_is_not_read(before):
    use = "open JoinSemilattice P using () renaming (_∨_ to _⊕_)\nx : Z ⊕ Z ≤ Z"
    assert skipped(f"{before}\n  P : JoinSemilattice _ _ _\n  P ._∨_ a b = a\n{use}") == ["x"]


def test_numerals_are_overloaded_beside_a_comment():
    assert skipped("open import Agda.Builtin.FromNat{- -}\nx : 0 ≤ Z") == ["x"]


def test_a_notation_is_hidden_with_its_function():
    assert skipped("module M where\n  Σ[ = Z\nopen Forms hiding (Σ-syntax)\nx : Σ[ t ∈ SMBTree ] (t ≤ Z)") == ["x"]


def test_a_pragma_may_declare_a_name():
    assert skipped("{-# BUILTIN SIZE ⊥ #-}\nx : Z ≤ Z → ⊥") == ["x"]


def test_an_attribute_is_not_the_name_of_a_module():
    assert skipped("module M where\n  k = Z\nopen module @0 N = M using ()\nx : N.k ≤ Z") == []


@pytest.mark.parametrize("text", ["postulate@ω e : Z < Z", "data @ ω ⊥ : Set where", "g : .-- a", "k = Z \u037e ↑ Z"])
def test_no_sign_hides_a_keyword_or_passes_for_one(text):
    document = AgdaDocument(Source(f"{OPENING}{text}\nx : Z < Z", "M.agda"))
    assert (len(document.errors), document.statements) == (1, [])


@pytest.mark.parametrize(
    "added", ["_≤_×_≤_ : Set", "El = El′", "module I {u ℓ} (ℂ : Set u) (El : ℂ → Set ℓ) where\n  k = Z"]
)
def test_a_copy_of_the_library_gives_its_words_no_other_use(tmp_path, added):
    write_library(tmp_path)
    with (tmp_path / "SMB.agda").open("a", encoding="utf-8") as library:
        library.write(f"\n{added}\n")
    assert [row.verdict for row in check_file(write(tmp_path, {"M.agda": f"{OPENING}x : Z ≤ Z"}))] == ["skipped"]


@pytest.mark.parametrize(
    ("files", "module", "note"),
    [
        ({}, "Data.Logic", "not found, and taken to be the usual library: Data.Logic"),
        ({}, "Agda.Builtin.Logic", "not found, and taken to be the usual library: Agda.Builtin.Logic"),
        ({}, "Agda.Builtin.Unit", "not traced to a declaration, and taken to have the usual meaning: ⊥"),
        ({}, "Maps", "not read, and taken to give no name an unusual meaning: Maps"),
        ({"L.agda": "open import Maps public"}, "L", "no name an unusual meaning: Maps"),
        ({"L.agda": "module Other.L where"}, "L using ()", "no name an unusual meaning: L"),
        ({"Relation/Binary/Core.agda": "", "Data/Empty.agda": ""}, "Data.Empty", "the standard library or Cubical: "),
    ],
)
def test_what_is_taken_on_trust_is_named(tmp_path, files, module, note):
    write_library(tmp_path)
    path = write(tmp_path, files | {"M.agda": f"{OPENING}open import {module}\nx : Z ≤ Z → ⊥"})
    assert note in "\n".join(AgdaDocument(Source.read(path)).notes)


def test_additions_to_the_standard_library_are_read(tmp_path):
    files = {"Relation/Binary/Construct/Mine.agda": "", "Data/Empty.agda": "record ⊥ : Set where"}
    path = write(tmp_path, files | {"M.agda": f"{OPENING}open import Data.Empty\nx : Z ≤ Z → ⊥"})
    assert [row.verdict for row in check_file(path)] == ["skipped"]


def test_a_copy_of_the_library_may_import_nothing_else(tmp_path):
    write_library(tmp_path)
    library = tmp_path / "SMB.agda"
    text = library.read_text(encoding="utf-8")
    library.write_text(text.replace("  A × B = Σ A λ _ → B", "  A × B = Σ A λ _ → B\n  open import Other"), "utf-8")
    path = write(tmp_path, {"M.agda": f"{OPENING}x : Z ≤ Z"})
    assert [row.verdict for row in check_file(path)] == ["skipped"]


def test_lax_options_of_the_project_and_of_imports_are_named(tmp_path):
    files = {"p.agda-lib": "include: .\nflags: --type-in-type", "L.agda": "{-# TERMINATING #-}\nf : Set\nf = f"}
    path = write(tmp_path, files | {"M.agda": f"import L\n{OPENING}x : Z ≤ Z"})
    assert "ignored: --type-in-type TERMINATING," in AgdaDocument(Source.read(path)).notes[-1]


def test_a_library_that_is_known_only_by_its_name_is_named(tmp_path):
    path = write(tmp_path, {"M.agda": f"{OPENING}import Data.Nat\nx : Z ≤ Z"})
    assert AgdaDocument(Source.read(path)).notes[-1].endswith("taken to be the usual library: Data.Nat SMB")
    write_library(tmp_path)
    assert AgdaDocument(Source.read(path)).notes[-1].endswith("taken to be the usual library: Data.Nat")


def test_an_invisible_character_ends_no_comment():
    document = AgdaDocument(Source(OPENING + "{- -\u200b}\nx : Z ≤ Z\n{\u200b- -}", "M.agda"))
    assert (len(document.errors), document.statements) == (1, [])


def test_instance_brackets_are_letters_inside_a_name():
    text = "⦃a⦄ ⦃...⦄ ⦃ (b)⦄"
    assert texts(words_in(text, Source(text))) == ["⦃a⦄", "⦃", "...", "⦄", "⦃", "(", "b", ")", "⦄"]


def test_each_version_of_agda_may_have_its_own_version_of_a_library(tmp_path, monkeypatch):
    monkeypatch.setenv("AGDA_DIR", str(tmp_path / "home"))
    for version, settings in enumerate(["libraries-2.6.4.3", "libraries"]):
        files = {f"{version}/K.agda": "", f"{version}/s.agda-lib": f"name: s-{version}\ninclude: ."}
        write(tmp_path, {f"home/{settings}": str(write(tmp_path, files))})
    path = write(tmp_path, {"p/p.agda-lib": "depend: s", "p/M.agda": ""})
    assert len(Project(path, "").candidates("K")) == 2
