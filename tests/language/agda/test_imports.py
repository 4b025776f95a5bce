"""Names that come from other files: those that are found are read, and the rest are trusted only so far."""

import json
import re
import shutil
from pathlib import Path

import pytest

from smbsmt import check_file, write_library
from smbsmt.language.agda.document import AgdaDocument
from smbsmt.language.agda.project import Project
from smbsmt.language.source import Source
from tests.agda_tools import agda_project, check_with_agda, needs_agda
from tests.cli.running import run
from tests.language.agda.test_own_names import outcome, read

PROJECT = Path(__file__).with_name("project")
MAINS = ["Main.agda", "Overloaded.agda", "Vocabulary.agda", "Namesakes.agda", "Codes.agda"]


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def verdicts(path):
    return {row.name: row.verdict for row in check_file(path, timeout=2)}


@pytest.mark.parametrize("name", MAINS)
def test_each_lemma_gets_the_verdict_in_its_name(tmp_path, name):
    shutil.copytree(PROJECT, tmp_path, dirs_exist_ok=True)
    write_library(tmp_path)
    if name != "Vocabulary.agda":
        (tmp_path / "smbsmt.toml").unlink()
    text = (tmp_path / name).read_text(encoding="utf-8")
    rows = {row: verdict for row, verdict in verdicts(tmp_path / name).items() if "-" in row}
    assert rows == dict(re.findall(r"(\S+-(proved|refuted|unknown|skipped)) :", text))


@needs_agda
@pytest.mark.parametrize("name", MAINS)
def test_agda_finds_nothing_wrong_but_the_holes(tmp_path, name):
    agda_project(tmp_path, {str(path.relative_to(PROJECT)): path.read_bytes() for path in PROJECT.rglob("*.agda")})
    said = check_with_agda(tmp_path / name, "--no-libraries", "-i", ".", "-v0").stdout
    assert all(re.search(r"Unsolved interaction|:\d+,\d+-\d+$", line) for line in said.strip().splitlines()), said


@pytest.mark.parametrize(
    ("name", "old", "new", "verdict"),
    [
        ("Sizes", "module SMB", "module Sizes", "proved"),
        ("SMB", "s < t = ↑ s ≤ t", "s < t = s ≤ t", "skipped"),
        ("SMB", "  right : p ◁ b → p ◁ max a b\n", "", "skipped"),
        ("SMB", "  a b p q r s t : SMBTree\n", "  a b q r s t : SMBTree\np = Z\nvariable\n", "skipped"),
        ("SMB", "≤-Z : Z ≤ t", "-- a remark\n≤-Z  :  Z ≤ t", "proved"),
    ],
)
def test_the_bundled_library_is_known_by_its_definitions(tmp_path, name, old, new, verdict):
    text = write_library(tmp_path).read_text(encoding="utf-8")
    assert old in text
    main = f"open import {name} Set (λ A → A)\nx : ∀ a b → b < ↑ (max a b)\n"
    assert verdicts(write(tmp_path, {f"{name}.agda": text.replace(old, new), "M.agda": main})) == {"x": verdict}


def test_what_is_added_to_the_bundled_library_means_what_it_says(tmp_path):
    text = write_library(tmp_path).read_text(encoding="utf-8") + "_∨_ : SMBTree → SMBTree → SMBTree\na ∨ b = b\n"
    main = "open import SMB Set (λ A → A)\nx : ∀ a b → a ≤ (a ∨ b)\n"
    assert verdicts(write(tmp_path, {"SMB.agda": text, "M.agda": main})) == {"x": "refuted"}


_OWN_IFF = "open import Data.Product\ninfix 0 _⇔_\n_⇔_ : Set → Set → Set\nA ⇔ B = (A → B) × (B → A)\n"


@pytest.mark.parametrize(
    ("opening", "claim", "verdict"),
    [
        ("open import Function.Equivalence", "(Z < Z) ⇔ (Z < Z) × (Z < Z)", "refuted"),
        ("open import Iff\nopen import Function.Base", "(Z < Z) ⇔ (Z < Z) × (Z < Z)", "proved"),
        ("open import Data.Integer using (suc)", "∀ f n → (∀ k → f k < f (suc k)) → Z < f n", "skipped"),
        (
            "open import Data.Fin using (suc)\nopen import Data.Nat using (ℕ; suc)",
            "∀ (f : ℕ → SMBTree) n → f n < f (suc n)",
            "refuted",
        ),
        ("o = Z\nmodule _ where\n  next : SMBTree → SMBTree\n  next a = ↑ a", "Z < next Z", "proved"),
        ("module A where\n  import Iff\n  private open Iff.Own public\nopen A", "Z < first", "proved"),
        ("module Own where\n  open import Iff\n  open Own public\nopen Own", "Z < first", "proved"),
    ],
)
def test_a_name_is_traced_to_its_module(tmp_path, opening, claim, verdict):
    write_library(tmp_path)
    sizes = "open import SMB Set (λ A → A)\n"
    other = f"{sizes}{_OWN_IFF}module Own where\n  first = ↑ Z\n"
    main = f"{sizes}open import Data.Product\n{opening}\nx : {claim}\n"
    assert verdicts(write(tmp_path, {"Iff.agda": other, "M.agda": main})) == {"x": verdict}


@pytest.mark.parametrize("text", ["{- never closed", "open import Broken", "open import M public", "  a : A\n b : B"])
def test_a_module_that_cannot_be_read_gives_no_names(tmp_path, text):
    path = write(tmp_path, {"Broken.agda": text, "M.agda": "open import Broken\nx : ∀ (a : SMBTree) → a ≤ ↑ a\n"})
    assert verdicts(path) == {"x": "skipped"}


def test_a_comment_does_not_name_the_module(tmp_path):
    write_library(tmp_path / "Sub")
    main = "-- once module Sub.M\nmodule M where\nopen import SMB Set (λ A → A)\nx : Z ≤ Z\n"
    assert verdicts(write(tmp_path, {"SMB.agda": "", "Sub/M.agda": main})) == {"x": "proved"}


def test_a_long_chain_of_imports_ends(tmp_path):
    write_library(tmp_path)
    files = {f"M{n}.agda": f"open import M{n + 1} public\n" for n in range(300)}
    files["M300.agda"] = "open import SMB Set (λ A → A) public\n"
    for start, verdict in [(200, "proved"), (0, "skipped")]:
        assert verdicts(write(tmp_path, files | {"X.agda": f"open import M{start}\nx : Z ≤ Z\n"})) == {"x": verdict}


def test_modules_are_found_where_agda_looks(tmp_path, monkeypatch):
    monkeypatch.setenv("AGDA_DIR", str(tmp_path / "settings"))
    monkeypatch.setenv("LIBS", str(tmp_path))
    files = {
        "settings/libraries": "-- installed\n$LIBS/a/a.agda-lib\n$LIBS/b/b.agda-lib\n$LIBS/c/c.agda-lib\n/no/such\n",
        "settings/defaults": "c\n",
        "a/a.agda-lib": "name: a-1.2\ndepend: b, a\ninclude: src\n",
        "b/b.agda-lib": "name: b\ninclude: .\n",
        "c/c.agda-lib": "name: c\ninclude: .\n",
        "own/own.agda-lib": "depend: a -- c\ninclude: src\n  more\\ code\n",
        "b/Relation/Binary/Core.agda": "",
    }
    modules = ["a/src/A.agda", "b/B.lagda.md", "b/Data/Nat.agda", "c/C.agda", "own/more code/Data/Own.agda"]
    path = write(tmp_path, files | dict.fromkeys([*modules, "own/src/Deep/M.agda"], ""))
    names = ["A", "B", "C", "Data.Nat", "Data.Own", "Deep.M", "..own.src.Deep.M", "a/src/A"]
    project = Project(path, "module Deep.M where")
    assert [name for name in names if project.find(name)] == ["A", "B", "Data.Own", "Deep.M"]
    assert [name for name in names if Project(tmp_path / "Loose.agda", "").find(name)] == ["C"]


@pytest.mark.parametrize(
    ("wanted", "installed", "found"),
    [("a", "a-1.9 a-1.10", [1]), ("a", "a-2 a", [1]), ("a-1", "a-2 a-1", [1]), ("a", "a-1 a-01", [0, 1])],
)
def test_the_version_of_a_library_is_the_one_that_agda_takes(tmp_path, monkeypatch, wanted, installed, found):
    monkeypatch.setenv("AGDA_DIR", str(tmp_path))
    files = {"libraries": f"{tmp_path}/0/a.agda-lib\n{tmp_path}/1/a.agda-lib\n", "own/x.agda-lib": f"depend: {wanted}"}
    for number, name in enumerate(installed.split()):
        files |= {f"{number}/a.agda-lib": f"name: {name}\ninclude: .", f"{number}/A.agda": ""}
    project = Project(write(tmp_path, files | {"own/M.agda": ""}), "")
    assert [int(path.parent.name) for path in project.candidates("A")] == found


@pytest.mark.parametrize(
    ("opening", "text", "reason"),
    [
        ("open import Own\nimport Other", "x : ∀ a → a ≤ₛ Other.next a", "is from Other, which was not found"),
        ("open import Own using (_≤ₛ_)\nopen import Other", "x : ∀ a → a ≤ₛ next a", "which was not found"),
        ("open import Own hiding (next)\nopen import Other", "x : ∀ a → a ≤ₛ next a", "not the one for trees"),
        (
            "open import Own",
            "module N where\n  next : Size → Size\n  next a with a\n  ... | b = b\nx : ∀ a → a <ₛ N.next a",
            "is declared on line",
        ),
        ("open import Own", "x : ∀ c f → ∃[ k ] f k ≤ₛ sup c f", "may be from Own"),
        ("open import SMB Set id\nopen import Mine", "x : Z < ω", "is from Mine, which was not found"),
        ("open import Data.Nat.Binary", "x : ∀ m n → m ≤ n ⊎ n ≤ m", "may be from Data.Nat.Binary"),
    ],
)
def test_a_module_that_is_not_found_must_give_every_name_or_none(opening, text, reason):
    if "ₛ" in text:
        assert reason in outcome(read(opening, text))
    else:
        assert reason in outcome(AgdaDocument(Source(f"{opening}\n{text}", "M.agda")))


def test_a_row_says_what_was_taken_on_trust(tmp_path):
    path = write(tmp_path, {"M.agda": "open import Mine\nx : (a : SMBTree) → a < ↑ a\n"})
    note = "Mine was not found, so these are taken on trust: SMBTree < ↑"
    assert json.loads(run("check", "--json", str(path)).out)["notes"] == [note]
    assert note in run("check", str(path)).out


@pytest.mark.parametrize(
    ("text", "names"),
    [("x : Z < Lim Cℕ λ _ → ↑ Z", "Cℕ"), ("module _ (h : (Z < Z) × (Z ≤ Z)) where\n  x : Z < Z", "×")],
)
def test_a_code_or_an_assumption_that_was_taken_on_trust_is_noted(tmp_path, text, names):
    write_library(tmp_path)
    path = write(tmp_path, {"M.agda": f"open import Mine\nopen import SMB ℂ El\n{text}\n"})
    assert check_file(path)["x"].notes == (f"Mine was not found, so these are taken on trust: {names}",)


_SIZES = "postulate\n  Size : Set\n  _≼_ : Size → Size → Set\n"
_JOIN = "join : Size → Size → Size"
_LARGER = "x : ∀ a b → a ≼ join a b"
_OVER_CODES = f"module Own (ℂ : Set) (El : ℂ → Set) where\n{_SIZES}  sup : (c : ℂ) → (El c → Size) → Size\n"
_WITH_CODES = "module M (ℂ : Set) (El : ℂ → Set) where\nopen import Own {}\nx : (∀ a → a ≼ a) → ∀ a b → a ≼ b"


@pytest.mark.parametrize(
    ("join", "files", "verdicts_of_x"),
    [
        (
            "Own.join",
            {"Own/Core": f"{_SIZES}{_JOIN}\njoin a b = b", "M": f"open import Own.Core\n{_LARGER}"},
            ["refuted"],
        ),
        ("join", {"M": f"{_SIZES}module _ ({_JOIN}) where\n  {_LARGER}\npostulate {_JOIN}"}, ["refuted"]),
        ("join", {"M": f"{_SIZES}postulate {_JOIN}\n{_LARGER}"}, ["proved"]),
        ("join", {"M": "open import Data.Fin.Subset\nx : ∀ a b → a ≼ b"}, []),
        ("join", {"Own": _OVER_CODES, "M": _WITH_CODES.format("ℂ El")}, ["refuted"]),
        ("join", {"Own": _OVER_CODES, "M": _WITH_CODES.format("⊤ (λ _ → ⊤)")}, ["unknown"]),
    ],
)
def test_a_vocabulary_vouches_only_for_what_it_names(tmp_path, join, files, verdicts_of_x):
    table = f'[vocabulary]\nSMBTree = "Size"\n"_≤_" = "_≼_"\nLim = "sup"\nmax = "{join}"\n'
    path = write(tmp_path, {"smbsmt.toml": table} | {f"{name}.agda": text for name, text in files.items()})
    assert [row.verdict for row in check_file(path) if row.name == "x"] == verdicts_of_x
