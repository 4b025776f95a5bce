import re

import pytest

from smbsmt import InputError, check, write_library
from smbsmt.export.library import library_text
from tests.agda_tools import agda_project, check_with_agda, needs_agda
from tests.cli.running import rows, run

SAFE = "{-# OPTIONS --safe --without-K #-}"
LEMMAS = """
absorbed : a < max a b → a < b
member : f n ≤ ℕLim f
bound : (∀ n → f n ≤ t) → ℕLim f ≤ t
"""
# Where the library's name or implicit arguments differ from those of the standalone target.
ADAPTED = {"≤-trans": "_≤⨟_", "≤↑": "(λ _ → ≤↑)"}


@needs_agda
def test_the_library_is_a_model_of_the_laws_that_the_standalone_target_assumes(tmp_path):
    text = check(LEMMAS).to_agda(module="Export", target="standalone")
    parameters = re.findall(r"(?:^  |[})] )\((\S+) : (?!ℂ\))", text[: text.index("where")], re.M)
    assert {"ℂ", "↑dist", "absorption", "¬<Z", "≤-limLeast"} < set(parameters)
    model = f"""
open import Agda.Builtin.Equality
open import Agda.Builtin.Nat using (Nat; zero; suc)
module Model (ℂ : Set) (El : ℂ → Set) where
open import SMB ℂ El
open Forms
import Export {" ".join([ADAPTED.get(name, name) for name in parameters])} as E

_ : ∀ a b → a < max a b → a < b
_ = λ _ _ → E.absorbed

module _ {{{{_ : ℕCode}}}} where
  from : Nat → E.ℕ
  from zero = E.zero
  from (suc n) = E.suc (from n)

  sup : (E.ℕ → SMBTree) → SMBTree
  sup f = ℕLim (λ n → f (from n))

  below : (f : E.ℕ → SMBTree) (n : E.ℕ) → Σ[ m ∈ Nat ] f n ≤ f (from m)
  below f E.zero = record {{ fst = zero ; snd = ≤-refl }}
  below f (E.suc n) with below (λ k → f (E.suc k)) n
  ... | record {{ fst = m ; snd = le }} = record {{ fst = suc m ; snd = le }}

  above : (f : E.ℕ → SMBTree) (n : E.ℕ) → f n ≤ sup f
  above f n with below f n
  ... | record {{ fst = m ; snd = le }} = le ≤⨟ ℕ≤-limUpperBound (λ k → f (from k)) m

  _ : ∀ f n → f n ≤ sup f
  _ = λ f n → E.member sup above (λ f h → ℕ≤-limLeast (λ k → f (from k)) (λ k → h (from k))) {{f}} {{n}}
"""
    outcome = check_with_agda(agda_project(tmp_path, {"Export.agda": text, "Model.agda": SAFE + model}))
    assert outcome.returncode == 0, outcome.stdout


@needs_agda
def test_a_file_over_sets_uses_an_export_and_keeps_its_own_names(tmp_path):
    user = """
module User where
open import Agda.Builtin.Equality
open import Agda.Builtin.Nat using (Nat; _+_)
open import SMB Set (λ A → A)
open import Export Set (λ A → A)

data ⊥ : Set where
ℕLim : (Nat → SMBTree) → SMBTree
ℕLim = Lim Nat

instance
  _ : Forms.ℕCode
  _ = Forms.ℕ-code Nat (λ n → n) (λ n → n) (λ _ → refl)

_ : ∀ f → f (1 + 1) ≤ ℕLim f
_ = λ f → member {f = f} {n = 2}

_ : ↑ Z < Z → ⊥
_ = ¬<Z _
"""
    text = check(LEMMAS).to_agda(module="Export", target="bundled")
    outcome = check_with_agda(agda_project(tmp_path, {"Export.agda": text, "User.agda": SAFE + user}))
    assert outcome.returncode == 0, outcome.stdout


def test_the_command_writes_the_library_once(tmp_path):
    assert run("library", cwd=tmp_path).out == "wrote SMB.agda\n"
    assert (tmp_path / "SMB.agda").read_bytes() == library_text().encode()
    assert rows(run("library", "--json", cwd=tmp_path)) == [{"file": "SMB.agda", "written": False}]
    (tmp_path / "SMB.agda").write_text("-- mine", encoding="utf-8")
    done = run("library", tmp_path)
    assert (done.returncode, done.out) == (2, "")
    assert "differs from the library" in done.err
    assert (tmp_path / "SMB.agda").read_text(encoding="utf-8") == "-- mine"


def test_a_copy_with_other_line_ends_is_current_and_stays(tmp_path):
    path = write_library(tmp_path / "new" / "folder")
    saved = library_text().replace("\n", "\r\n").encode("utf-8-sig")
    path.write_bytes(saved)
    assert write_library(path.parent).read_bytes() == saved


@pytest.mark.parametrize(
    "put",
    [
        lambda path: path.write_bytes(b"\xff"),
        lambda path: path.touch(),
        lambda path: path.mkdir(),
        lambda path: path.symlink_to("elsewhere"),
        lambda path: path.with_suffix(".lagda.md").touch(),
    ],
)
def test_nothing_in_its_place_is_overwritten(put, tmp_path):
    put(tmp_path / "SMB.agda")
    before = {path: path.lstat() for path in tmp_path.iterdir()}
    with pytest.raises(InputError, match="left alone"):
        write_library(tmp_path)
    assert {path: path.lstat().st_mtime_ns for path in tmp_path.iterdir()} == {
        path: status.st_mtime_ns for path, status in before.items()
    }


def test_a_folder_that_is_a_file_is_named(tmp_path):
    (tmp_path / "notes").touch()
    with pytest.raises(InputError, match="notes is not a folder"):
        write_library(tmp_path / "notes")
