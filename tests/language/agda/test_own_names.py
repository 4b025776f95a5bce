"""Signatures over a size library of the user's own, and over codes that have levels."""

import json
from textwrap import dedent

import pytest

from smbsmt import check, check_file, parse, prove
from smbsmt.language.agda.document import AgdaDocument
from smbsmt.language.source import Source
from smbsmt.language.vocabulary import read_vocabulary
from tests.cli.running import run

TABLE = """
[vocabulary]
SMBTree = "Size"
Z = "nought"
"↑" = "next"
max = "_⊔ₛ_"
Lim = "sup"
El = "Elem"
"_≤_" = "_≤ₛ_"
"_<_" = "_<ₛ_"
"""
OWN = "open import Own"
CODES = f"{OWN}\npostulate\n  ℂ : ℕ → Set\n  Elem : ∀ {{ℓ}} → ℂ ℓ → Set"
PLAIN_CODES = f"{OWN}\npostulate\n  ℂ : Set\n  Elem : ℂ → Set"


def read(opening, text, table=TABLE):
    return AgdaDocument(Source(f"{opening}\n{dedent(text)}", "M.agda"), None, read_vocabulary(Source(table)))


def outcome(document):
    """The statement x, or why it was skipped."""
    (found,) = [getattr(one, "reason", one) for one in [*document.statements, *document.skipped] if one.name == "x"]
    return found


@pytest.mark.parametrize(
    ("opening", "text", "meant"),
    [
        (OWN, "x : (a b : Size) → a ⊔ₛ nought <ₛ next b", "∀ a b → max a Z < ↑ b"),
        ("open import Size", "x : (a : Size) → a ≤ₛ a", "∀ a → a ≤ a"),
        ("import Own as O", "x : ∀ a → a O.≤ₛ O.next a", "∀ a → a ≤ ↑ a"),
        (OWN + " renaming (next to S; _≤ₛ_ to _≤_)", "x : ∀ a → a ≤ S a", "∀ a → a ≤ ↑ a"),
        (OWN + "\nopen import Other using (y)", "x : ∀ a → a ≤ₛ a", "∀ a → a ≤ a"),
        (OWN + " hiding (next)", "next : Size → Size\nnext a = a\nx : ∀ a → a <ₛ next a", "∀ a → a < a"),
        (OWN, "module N where\n  next : Size → Size\n  next a = a\nx : ∀ a → a <ₛ N.next a", "∀ a → a < a"),
        (OWN, "module _ (nought : Size) where\n  x : ∀ a → nought ≤ₛ a", "∀ a → nought ≤ a"),
        (OWN, "one = next nought\nx : nought <ₛ one", "Z < 1"),
        (OWN, "x : ∀ next → next ≤ₛ nought", "∀ a → a ≤ Z"),
        (OWN, "y = p where\n  next : Size → Size\n  next a = a\n  x : ∀ a → a <ₛ next a", "∀ a → a < a"),
        ("", "data Size : Set where\n  nought : Size\n  next : Size → Size\nx : next nought <ₛ nought", "1 < Z"),
        (OWN, "x : ∀ {ℓ} {c : ℂ ℓ} (f : Elem c → Size) k → f k ≤ₛ sup c f", "∀ c f k → f k ≤ Lim c f"),
        (OWN, "x : ∀ {ℓ} (c : ℂ (suc ℓ)) f (k : Elem {suc ℓ} c) → f k ≤ₛ sup {suc ℓ} c f", "∀ c f k → f k ≤ Lim c f"),
        (OWN, "variable ℓ : ℕ; c : ℂ ℓ\nx : ∀ f k → f k ≤ₛ sup c f", "∀ f k → f k ≤ Lim c f"),
        (OWN, "x : ∀ {I : Set} (f : I → Size) i → f i ≤ₛ sup I f", "∀ c f k → f k ≤ Lim c f"),
        (OWN, "x : ∀ {I f} (i : I) → f i ≤ₛ sup I f", "∀ c f k → f k ≤ Lim c f"),
        (OWN, "x : ∀ {I : Set} (f : I → Size) i → f i ≤ₛ sup f", "∀ c f k → f k ≤ Lim c f"),
        (OWN, "x : ∀ f → f 0 ≤ₛ sup ℕ f", "∀ f → f 0 ≤ ℕLim f"),
        (OWN, "x : ∀ {{_ : Mode}} {m : Mode} a → a ≤ₛ a", "∀ a → a ≤ a"),
    ],
)
def test_is_read_as(opening, text, meant):
    assert outcome(read(opening, text)).formula == parse(meant)


def test_a_name_with_a_prime_matches_only_its_own_spelling():
    table = TABLE.replace('"next"', '"next′"')
    assert outcome(read(OWN, "x : ∀ a → a <ₛ next′ a", table)).formula == parse("∀ a → a < ↑ a")
    assert "spelt in two ways" in outcome(read(OWN, "x : ∀ a → a <ₛ next' a", table))


@pytest.mark.parametrize(
    ("opening", "text", "reason"),
    [
        (OWN, "x : ∀ m n → m ≤ n", "is not bound"),
        (OWN, "x : ∀ a → a ≤ₛ max a a", "max is not bound"),
        (OWN + " using (_≤ₛ_)", "x : ∀ a → a ≤ₛ next a", "next is not the one for trees"),
        (OWN, "x : (d : ℂ 1) → ((c : ℂ 0) → Elem c) → ∀ a → a ≤ₛ sup d (λ _ → a)", "all codes or some code"),
        (OWN, "x : ∀ {ℓ ℓ′} (d : ℂ ℓ) f → Σ[ c ∈ ℂ ℓ′ ] Σ[ g ∈ _ ] sup d f ≤ₛ sup c g", "all codes or some code"),
        (OWN, "variable d : ℂ ℓ\nx : ((c : ℂ ℓ) → Elem c) → ∀ a → a ≤ₛ sup d (λ _ → a)", "all codes or some code"),
        (PLAIN_CODES, "postulate default : ∀ c → Elem c\nx : ∀ {I : Set} a → a ≤ₛ sup I (λ _ → a)", "other index sets"),
        (OWN, "x : ∀ {I : Set} a → (∀ c → Elem c) → I → a ≤ₛ a", "all codes or"),
        (OWN, "x : ∀ {c} (k : Elem {{exact}} c) f → f k ≤ₛ sup c f", "implicit argument"),
    ],
)
def test_is_skipped(opening, text, reason):
    assert reason in outcome(read(opening, text))


CONSTANT = "x : ∀ {ℓ} {c : ℂ ℓ} a → a ≤ₛ sup c (λ _ → a)"


@pytest.mark.parametrize(
    ("opening", "text", "verdict"),
    [
        (OWN, "x : ∀ a → next a ≤ₛ a", "refuted"),
        (OWN, "x : ∀ {{_ : Mode}} a → next a ≤ₛ a", "unknown"),
        (OWN, "x : ∀ {I : Set} a → a ≤ₛ sup I (λ _ → a)", "refuted"),
        (OWN, CONSTANT, "unknown"),
        ("data ℂ (ℓ : ℕ) : Set where\n  unit : ℂ ℓ", CONSTANT.replace("{c : ℂ ℓ}", "{c}"), "unknown"),
        (CODES, CONSTANT, "refuted"),
        (CODES, f"postulate default : ∀ {{ℓ}} (c : ℂ ℓ) → Elem c\n{CONSTANT}", "unknown"),
        (CODES, f"postulate default : (c : ℂ 0) → Elem c\n{CONSTANT}", "unknown"),
        (CODES, f"postulate default : ∀ c → Elem {{ℓ = 0}} c\n{CONSTANT}", "unknown"),
        (CODES, f"module _ {{ℓ′}} (default : (c : ℂ ℓ′) → Elem c) where\n  {CONSTANT}", "unknown"),
        ("open import SMB Set (λ A → A)", "x : ∀ {I : Set} a → a ≤ Lim I (λ _ → a)", "refuted"),
        ("open import SMB ⊤ (λ _ → ℕ)", "x : ∀ {c} a → a ≤ Lim c (λ _ → a)", "unknown"),
    ],
)
def test_the_verdict(opening, text, verdict):
    statement = outcome(read(opening, text))
    assert prove(statement, timeout=0.1 if verdict == "unknown" else 10).verdict == verdict
    assert bool(statement.unread_facts) == (verdict == "unknown")


def test_a_vocabulary_may_be_for_plain_brouwer_trees():
    table = '[vocabulary]\n"_≤_" = "_≤o_"\nindMax = "omax"'
    statement = outcome(read(OWN, "x : ∀ a → omax a a ≤o a", table))
    assert (statement.theory, statement.formula) == ("brouwer", parse("∀ a → indMax a a ≤ a", theory="brouwer"))


def test_a_qualified_name_is_only_that_modules():
    table = '[vocabulary]\n"_≤_" = "Own._≤_"\n"↑" = "Own.s"'
    assert outcome(read("open import Lib.Own", "x : ∀ a → a ≤ s a", table)).formula == parse("∀ a → a ≤ ↑ a")
    assert "not bound" in outcome(read("open import Other", "x : ∀ a → a ≤ s a", table))


def test_every_way_in_finds_the_vocabulary(tmp_path):
    folder, given = tmp_path / "project", tmp_path / "names.toml"
    (folder / "src").mkdir(parents=True)
    given.write_text(TABLE, encoding="utf-8")
    agda, smb = folder / "src" / "M.agda", folder / "goals.smb"
    agda.write_text(f"{OWN}\nx : ∀ a b → a <ₛ next (a ⊔ₛ b)\n", encoding="utf-8")
    smb.write_text("x : a ⊔ₛ nought <ₛ next(a ⊔ₛ sup c f)\n", encoding="utf-8")
    assert [answer.verdict for answer in check_file(agda)] == ["skipped"]
    assert "vocabulary" in check_file(agda).notes[-1]
    assert check_file(agda, vocabulary=given)["x"] and check(smb.read_text("utf-8"), vocabulary=given)["x"]
    assert json.loads(run("check", "--json", "--vocabulary", str(given), str(agda)).out)["verdict"] == "proved"
    assert "next a ≤ₛ next (a ⊔ₛ b)" in run("agda", "--vocabulary", str(given), str(agda)).out
    given.rename(folder / "smbsmt.toml")
    assert check_file(agda)["x"] and check_file(smb)["x"]
    (folder / "smbsmt.toml").write_text("[vocabulary]\nmax = 1\n", encoding="utf-8")
    failed = run("check", str(agda))
    assert failed.returncode == 2
    assert "smbsmt.toml:2:1: expected one Agda name" in failed.err
