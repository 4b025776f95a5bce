"""Each case is a way to misread a signature."""

from textwrap import dedent

import pytest

from smbsmt import parse, prove
from smbsmt.language.agda.document import AgdaDocument
from smbsmt.language.source import Source

HEADER = "module M {ℓ} (ℂ : Set ℓ) (El : ℂ → Set ℓ) (Cℕ : ℂ) (CℕIso : Iso (El Cℕ) ℕ) where\n"
SMB = "open import SMBTree ℂ El Cℕ CℕIso"
BROUWER = "open import Brouwer ℂ El Cℕ CℕIso"
TREES = """
    data Ord : Set where
      Z : Ord
      ↑ : Ord → Ord
      Lim : (c : ℂ) → (f : El c → Ord) → Ord
    data _≤_ : Ord → Ord → Set where
      z : ∀ {t} → Z ≤ t
      s : ∀ {t u} → t ≤ u → ↑ t ≤ ↑ u
      cocone : ∀ {t c} (f : El c → Ord) k → t ≤ f k → t ≤ Lim c f
      limiting : ∀ {t c} (f : El c → Ord) → (∀ k → f k ≤ t) → Lim c f ≤ t
    x : ∀ t → t ≤ t
"""


def read(text, opening=SMB, theory=None):
    return AgdaDocument(Source(f"{HEADER}{opening}\n{dedent(text)}", "M.agda"), theory)


def x_of(document):
    assert not [skip.reason for skip in document.skipped if skip.name == "x"]
    (statement,) = [statement for statement in document.statements if statement.name == "x"]
    return statement


@pytest.mark.parametrize(
    ("opening", "text", "meant"),
    [
        (SMB, "x : ∀ {ℓ′} {ℓ₂ : Level} a → a ≤ a", "∀ a → a ≤ a"),
        (SMB, "x : ∀ a<b or → a<b ≤ or", "∀ a b → a ≤ b"),
        (SMB, "x : ∀ Z max → Z ≤ ↑ max", "∀ a b → a ≤ ↑ b"),
        (SMB, "x : ∀ {c} (f : El c → SMBTree) k → f(k) ≤ Lim c \\j → f j", "∀ c f k → f k ≤ Lim c f"),
        (SMB, "x : ∀ {a b} ⦃ p : a < b ⦄ {{q : b ≥ a}} → _≤_ a b", "∀ a b → a < b → a ≤ b → a ≤ b"),
        (SMB, "x : ∀ {c} (f : El c → SMBTree) → Σ (El c) λ k → Z ≤ f k", "∀ c f → Σ[ k ∈ El c ] Z ≤ f k"),
        (SMB, "x : ∀ f (k : El Cℕ) → f (Iso.fun CℕIso k) ≤ ℕLim f", "∀ f k → f k ≤ ℕLim f"),
        ("postulate SMBTree : Set", "Z : SMBTree\nZ = {! !}\nx : Z ≤ Z", "Z ≤ Z"),
        (SMB, "x : WellFounded _<_", "∀ t → Acc t"),
        (SMB, "y x : ∀ a → ¬ a < Z × a ≤ a ⊎ ⊥", "∀ a → (¬ (a < Z) × a ≤ a) ⊎ ⊥"),
        (SMB, "_⊔_ = max\nSize = SMBTree\nx : (a b : Size) → a ≤ a ⊔ b ⊔ a", "∀ a b → a ≤ max a (max b a)"),
        (
            SMB + " hiding (max)",
            "max : SMBTree → SMBTree → SMBTree\nmax a b = a\nx : ∀ a b → b ≤ max a b",
            "∀ a b → b ≤ a",
        ),
        (SMB, "_⊏_ : SMBTree → SMBTree → Set _\na ⊏ b = ↑ a < b\nx : ∀ a b → a ⊏ b", "∀ a b → ↑ a < b"),
        (SMB + " renaming (_<_ to _≤_; _≤_ to _⊑_; ↑ to S)", "x : ∀ a → a ≤ S a → a ⊑ a", "∀ a → a < ↑ a → a ≤ a"),
        ("import SMBTree ℂ El Cℕ CℕIso as S", "x : ∀ a → S.Z S.≤ S.↑ a", "∀ a → Z ≤ ↑ a"),
        ("import SMBTree\nmodule S = SMBTree ℂ El Cℕ CℕIso\nopen S", "x : ∀ a → Z S.≤ a", "∀ a → Z ≤ a"),
        (SMB + "\nopen import Data.Nat", "x : ∀ a → a ≤ ↑ a", "∀ a → a ≤ ↑ a"),
        (SMB + "\nopen import Data.Nat", "x : ∀ f n → f (suc n + 2) ≤ ℕLim f", "∀ f n → f (n + 3) ≤ ℕLim f"),
        (SMB, "module N where\n  two : SMBTree\n  two = ↑ (↑ Z)\nx : Z < N.two", "Z < 2"),
        (SMB, "module N where\n  private\n    Z = ↑ SMBTree.Z\nopen N\nx : ∀ a → Z ≤ a", "∀ a → Z ≤ a"),
        (SMB, "variable a : SMBTree\nx : a ≤ Z → ∀ a → a ≤ Z", "a ≤ Z → ∀ b → b ≤ Z"),
        (SMB, "y : Q\ny = λ where\n    p → q\n  where\n    x : Z ≤ Z", "Z ≤ Z"),
        (SMB, "x : ∀ a′ → a′ ≤ Z\ny : ∀ a' → a' ≤ Z", "∀ a → a ≤ Z"),
        ("open BoundedJoinSemilattice TreeSemiLat", "x : ∀ a → a ∨ a ≈ a", "∀ a → max a a ≈ a"),
        ("", "L : Poset\n_≤_ L a b = a SMBTree.< b\nopen Poset L\nx : ∀ a → a ≤ a", "∀ a → a < a"),
    ],
)
def test_is_read_as(opening, text, meant):
    assert x_of(read(text, opening)).formula == parse(meant)


@pytest.mark.parametrize(
    ("opening", "text", "reason"),
    [
        (SMB, "x : ∀ t → t ≤ ub", "ub is not bound"),
        (SMB, "x : a ≤ a", "a is not bound"),
        (SMB, "x : ∀ a b → a<b", "one name to Agda"),
        (SMB, "x : ∀ a b → a ≤ a + b", "+ is used in a way"),
        (SMB, "x : ∀ a → a ≤ suc a", "expected"),
        (SMB, "x : ∀ {a b} → a ≡ b → a ≤ b", "≡ compares indices"),
        (SMB, "x : ∀ {P : SMBTree → Set} a → P a → a ≤ Z", "a function takes and returns"),
        (SMB, "x : ∀ {_≤_} a → a ≤ a", "any operator"),
        (SMB, "x : ∀ a → a ≤ {! !}", "hole"),
        (SMB, "x : ∀ f → ⋁ {c = Cℕ} f ≤ Z", "implicit argument"),
        (SMB, "x : ∀ a a′ a' → a′ ≤ a'", "spelt in two ways"),
        (SMB, "x : ∀ f (p : Z ≤ Z) → f p ≤ Z", "the proof p"),
        (SMB, "x : Z ≤ " + "(" * 3000 + "Z" + ")" * 3000, "nested more than"),
        (SMB + "\nopen import Size using (Size)", "x : ∀ (i : Size) → Z ≤ Z", "Size is from Size"),
        (SMB, "ω : SMBTree\nω with p\n... | q = Z\nx : Z < ω", "ω is declared on line"),
        (SMB, "u : SMBTree\nu = Z\n  where Z = ↑ SMBTree.Z\nx : u ≤ Z", "u is declared on line"),
        (SMB, "ω : SMBTree\nω = ?\nx : Z < ω", "ω is declared on line"),
        (SMB, "f : ℕ → SMBTree\nf ℕ.zero = Z\nx : ∀ n → f n ≤ Z", "f is declared on line"),
        (SMB, "postulate a : SMBTree\nmodule _ (let a = Z) where\n  x : a ≤ Z", "a is declared on line"),
        (SMB + " renaming (↑ to ↑_)", "x : ∀ a b → ↑ a ⊔ b ≤ a", "depends on its fixity"),
        (SMB, "_ : P\nx : Z ≤", "ends too soon"),
        (SMB, "pattern ω = Z\nx : Z < ω", "ω is declared on line"),
        (
            SMB,
            "fromℕ : ℕ → SMBTree\nfromℕ zero = ↑ Z\nfromℕ (suc n) = ↑ (fromℕ n)\nx : fromℕ 0 ≤ Z",
            "fromℕ is declared",
        ),
        (SMB, "module N (a : SMBTree) where\n  u : SMBTree\n  u = a\nopen N Z\nx : u ≤ Z", "depends on the parameters"),
        (SMB, "record R : Set where\n  field\n    a : SMBTree\n    x : a ≤ Z", "it is a field"),
        (SMB, "postulate x : ∀ t → t ≤ ub", "not assumed"),
        (SMB, "Small : SMBTree → Set\nSmall t = P t\nx : ∀ t → Small t", "Small is declared"),
        (SMB + " hiding (max)\nopen import Mine", "x : ∀ a b → a ≤ max a b", "max is not the one for trees"),
        (SMB + "\nopen import Mine using (_≈_)", "x : ∀ a → max a a ≈ a", "≈ is from Mine"),
        (SMB + "\nopen import Level", "x : ∀ a → a ≤ a ⊔ a", "⊔ is from Level"),
        (SMB + "\nopen import Data.Nat", "x : ∀ m n → m ≤ n ⊎ n ≤ m", "two open modules"),
        (SMB + " hiding (_≤_)\nopen import Data.Nat", "x : ∀ m n → m ≤ n", "from Data.Nat"),
        (SMB + " hiding (_≤_)\nopen Poset P", "x : ∀ m n → m ≤ n", "from Poset"),
        (SMB + "\nimport Brouwer ℂ El Cℕ CℕIso as B", "x : ∀ a → ↑ a B.≤ a", "mixes SMB-trees"),
        (SMB + "\n" + BROUWER, "x : ∀ a → a ≤ a", "two meanings"),
        ("import SMBTree ℂ El Cℕ CℕIso as S\nopen import Prelude", "x : ∀ m n → m ≤ n", "does not open"),
        ("open import Prelude", "x : ∀ m n → m ≤ max m n", "nothing in the file shows"),
        ("open import Size", "x : ∀ i → i ≤ ↑ i", "↑ is from Size"),
        ("open import Brouwer ℂ (λ c → Maybe (El c)) Cℕ i", "x : ∀ c f → ¬ El c → Lim c f ≤ Z", "other index sets"),
        ("import SMB\nopen SMB ℂ (λ _ → ⊥)", "x : ∀ c a → El c → a ≤ SMB.Lim c λ _ → a", "other index sets"),
        ("", "data Tree : Set where\n  leaf : Tree\nx : (t : Tree) → t ≤ t", "Tree is declared"),
        ("", TREES.replace("↑ t ≤ ↑ u", "t ≤ ↑ u"), "≤ is declared"),
    ],
    ids=lambda text: text[-30:],
)
def test_is_skipped(opening, text, reason):
    document = read(text, opening)
    assert "x" not in [statement.name for statement in document.statements]
    (found,) = [skip.reason for skip in document.skipped if skip.name == "x"]
    assert reason in found


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("module _ (a b : SMBTree) (lt : a < b) where\n  x : a ≤ b", "proved"),
        ("module _ {a b} (lt : a < b) where\n  x : a ≤ b", "proved"),
        ("module _ {a b} (lt : a < b) where\n  x : b ≤ a", "refuted"),
        ("variable a b : SMBTree\nmodule _ (lt : a < b) where\n  x : b ≤ a", "refuted"),
        ("variable a b : SMBTree\nmodule _ (lt : a < b) where\nx : a ≤ b", "refuted"),
        ("variable\n  c : ℂ\n  f : El c → SMBTree\nmodule _ (h : ∀ k → f k ≤ Z) where\n  x : Lim _ f ≤ Z", "proved"),
        ("variable\n  c : ℂ\n  f : El c → SMBTree\nx : El c → Z < ⋁ (λ k → ↑ (f k))", "refuted"),
        ("module _ (default : (c : ℂ) → El c) where\n  x : ∀ c t → t ≤ Lim c (λ _ → t)", "proved"),
        ("x : ∀ c t → t ≤ Lim c (λ _ → t)", "refuted"),
        ("module _ (a : SMBTree) (p : Small a) where\n  x : a ≤ Z", "unknown"),
        ("module _ (A : Set) (y : A) (size : A → SMBTree) where\n  x : ∀ a → a ≤ Z", "refuted"),
        ("postulate\n  ub : SMBTree\n  big : Z < ub\nx : ↑ Z ≤ ub", "proved"),
        ("postulate ub : SMBTree\nx : ↑ Z ≤ ub", "refuted"),
        ("postulate\n  ub : SMBTree\n  big : Big ub\nx : ↑ Z ≤ ub", "unknown"),
        ("postulate ub : SMBTree\nmodule _ (n : ℕ) where\n  postulate big : Z < ub\nx : Z < ub", "unknown"),
        ("record R (a : SMBTree) : Set where\n  field big : Z < a\n  x : ↑ Z ≤ a", "proved"),
        ("y : ∀ a → a < Z → ⊥\ny a p = q where\n  x : ↑ Z ≤ Z", "unknown"),
        ("y : ∀ a → a ≤ a\ny a with p\n... | q = r where\n  x : a ≤ Z", "unknown"),
        ("y : ∀ a → a ≤ a\ny a = q where\n  x : a ≤ Z", "refuted"),
        ("postulate\n  a : SMBTree\n  low : a ≤ Z\ny : ∀ a → a ≤ a\ny a = q where\n  x : a ≤ Z", "refuted"),
        ("y : ∀ a → a ≤ a\ny a@(↑ b) = q where\n  x : Z < a", "unknown"),
        ("open import Data.Nat using (ℕ)\ny : ∀ n → Z ≤ fromℕ n\ny ℕ.zero = q where\n  x : fromℕ ℕ.zero ≤ Z", "proved"),
        ("y : ⦃ p : Z < Z ⦄ → Z ≤ Z\ny = q where\n  x : Z < Z", "unknown"),
        ("y : SMBTree → P\ny ω = q where\n  x : Z < ω", "unknown"),
    ],
)
def test_hypotheses_in_scope(text, verdict):
    assert prove(x_of(read(text)), timeout=0.2 if verdict == "unknown" else 10).verdict == verdict


def test_particular_codes_rule_out_a_counterexample_with_limits_only():
    opening = "open import SMBTree ⊤ (λ _ → ℕ) tt i"
    assert x_of(read("x : ∀ c t → t ≤ Lim c (λ _ → t)", opening)).unread_facts
    assert not x_of(read("x : ∀ t → t ≤ Z", opening)).unread_facts


def test_the_universe_may_have_other_names():
    text = (
        "module _ (U : Set) (T : U → Set) where\n  open import SMBTree U T n i\n  x : (u : U) → T u → Z ≤ Lim u λ _ → Z"
    )
    statement = x_of(AgdaDocument(Source(text, "M.agda")))
    assert statement.formula == parse("∀ c → El c → Z ≤ Lim c (λ k → Z)")
    assert not statement.unread_facts


def test_only_claims_get_rows():
    text = """
        Below : SMBTree → Set
        pred : ∀ t → Z < t → SMBTree
        data Split (a : SMBTree) : Set where
          low : a ≤ Z → Split a
        map : ∀ {i : Size} {j : Size< i} → (A → B) → List A → List B
        infixr 4 _≤⨟_
        y = let h : Z ≤ Z
                h = p in h
    """
    document = read(text)
    assert (document.statements, document.skipped, document.errors) == ([], [], [])


@pytest.mark.parametrize(
    ("opening", "text", "asked", "theory", "note"),
    [
        (BROUWER, "x : Z ≤ Z", "smb", "brouwer", "theory brouwer, from the file"),
        (SMB, "x : Z ≤ Z", "brouwer", "smb", "theory smb, from the file"),
        ("", TREES, None, "brouwer", "theory brouwer, from the file"),
        ("", "x : ∀ a → a ≤ indMax a a", None, "brouwer", "theory brouwer, from the file"),
        ("open import Mine", "x : Z ≤ Z", "brouwer", "brouwer", "theory brouwer, as asked"),
        ("", "x : Z ≤ Z", None, "smb", "theory smb, by default"),
        (SMB, "y z : Z ≤ Z\nx : Brouwer.Tree.Z Brouwer.≤ Brouwer.Z", None, "brouwer", "theory brouwer for x"),
    ],
)
def test_the_theory(opening, text, asked, theory, note):
    document = read(text, opening, asked)
    assert x_of(document).theory == theory
    assert f"M.agda: {note}" in document.notes


def test_a_fact_of_one_theory_is_not_used_in_the_other():
    statement = x_of(read("postulate total : ∀ a b → a ≤ b ⊎ b ≤ a\nx : ∀ a b → a Brouwer.≤ b ⊎ b Brouwer.≤ a"))
    assert (statement.facts, statement.unread_facts) == ((), ("total",))


CONSTANT = "x : ∀ {c a} → a ≤ Lim c (λ _ → a)"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"module _ (c : ℂ) where\n  postulate default : El c\n{CONSTANT}", "default"),
        (f"module A (n : ℕ) where\n  private module B where\n    postulate d : ∀ c → El c\n{CONSTANT}", "d"),
        (f"record R (c : ℂ) : Set where\n  postulate default : El c\n{CONSTANT}", "default"),
        (f"pick : ∀ c → El c\npick c = k where postulate k : El c\n{CONSTANT}", "k"),
        (f"{{-# TERMINATING #-}}\npick : ∀ c → El c\npick c = pick c\n{CONSTANT}", "pick"),
        (f"{CONSTANT}\nx = p where postulate default : ∀ c → El c", "default"),
        (f"{CONSTANT}\npostulate default : ∀ c → El c\nx = p", "default"),
        (f"y : P\n{CONSTANT}\nx = y\npostulate default : ∀ c → El c\ny = p", "default"),
        (f"mutual\n  {CONSTANT}\n  x = p\n  postulate default : ∀ c → El c", "default"),
        (f"postulate same : ∀ c → ℕ ↔ El c\n{CONSTANT}", "same"),
        (f"postulate one : ∀ {{A : Set}} (y z : A) → y ≡ z\n{CONSTANT}", "one"),
        (f"postulate A : Set\npostulate magic : {{A : Set}} → A\n{CONSTANT}", "magic"),
        (f"data Bool : Set where\npostulate absurd : Bool\n{CONSTANT}", "absurd"),
        (f"open import Facts ℂ El\n{CONSTANT}", "what Facts may assume"),
        (f"import Facts as F\nopen F ℂ El\n{CONSTANT}", "what F may assume"),
        (f"{CONSTANT}\nx = p where open import Facts ℂ El", "what Facts may assume"),
        ("postulate a : SMBTree\nopen import Facts a\nx : a ≤ Z", "what Facts may assume"),
        ("postulate\n    a : SMBTree\n  low : a ≤ Z\nx : a ≤ Z", "line 5"),
        (f"{CONSTANT}\nx = p\npostulate default : ∀ c → El c", None),
        (f"module _ (n : ℕ) where\n  postulate\n    t : SMBTree\n    flags : List Bool\n{CONSTANT}", None),
        (f"data T : Set where\n  leaf : T\npostulate t : ℕ → T\n{CONSTANT}", None),
        (f"postulate ext : {{f g : A → B}} → (∀ y → f y ≡ g y) → f ≡ g\n{CONSTANT}", None),
        (f"open import Types\n{CONSTANT}", None),
        ("open import Facts ℂ El\nx : ∀ a → ↑ a ≤ a", None),
    ],
)
def test_what_could_bear_on_a_statement_rules_out_its_refutation(text, cause):
    statement = x_of(read(text))
    assert statement.unread_facts == ((cause,) if cause else ())
    assert prove(statement, timeout=10 if cause is None else 0.05).verdict == ("unknown" if cause else "refuted")


def test_imported_codes_may_all_be_inhabited():
    document = AgdaDocument(Source(f"open import Codes\n{SMB}\n{CONSTANT}\ny : Z < Z", "M.agda"))
    assert [len(one.unread_facts) for one in document.statements] == [1, 0]


LEMMA = "x : Z ≤ Z\nx = {! !}\n"


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("f : ℕ → ℕ\nf n = f n", ["f"]),
        ("f : ℕ → ℕ\nf zero = zero\nf (suc n) = f n", ["f"]),
        ("f : ℕ → ℕ\nf n = {! !}", ["f"]),
        ("f : ℕ → ℕ\nf n = n", []),
        (LEMMA + "f : ℕ → ℕ\nf (suc n) = f (suc n)", ["f"]),
        (LEMMA + "f g : ℕ → ℕ\nf n = g n\ng n = f n", ["f", "g"]),
        (LEMMA + "f : ℕ → ℕ\nf n = m where m = f n", ["f"]),
        (LEMMA + "_·_ : L → L → L\n(y ∷ ys) · zs = (y ∷ ys) · zs", ["_·_"]),
        (LEMMA + "f : T → T → T\nf (node l r) t = f t l", ["f"]),
        (LEMMA + "_·_ : L → L → L\n(y ∷ ys) · zs = y ∷ (ys · zs)", []),
        (LEMMA + "f : T → T\nf (lim c g) = lim c (λ k → f (g k))\nf (node l r) with f l\n... | m = f r", []),
    ],
)
def test_a_definition_that_could_seem_to_have_passed_gets_a_row(text, rows):
    document = read(text)
    assert [skip.name for skip in document.skipped] == rows
    assert all("not examined" in skip.reason for skip in document.skipped)
    assert any("not examined" in note for note in document.notes) == (text != "f : ℕ → ℕ\nf n = n")
