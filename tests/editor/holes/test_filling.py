"""What is written, and what never is."""

import os
import re

import pytest

from smbsmt import InputError, fill
from smbsmt.editor.edits import Edit, apply_edits
from smbsmt.editor.holes import filling
from smbsmt.export.proof import ATOMIC
from tests.agda_tools import AGDA, agda_project, check_with_agda, needs_agda
from tests.cli.running import rows, run
from tests.editor.holes.test_cases import CASES

pytestmark = needs_agda

LITERATE = """\ufeff# 𝔸 title, with {! no hole !}

```agda
module Main where
open import SMB Set (λ A → A) using (SMBTree; _<_; max)
```

```agda
weaken : ∀ {a b c} {lt : a < b} → a < max c b
weaken = {! 𝔸
  notes !} -- why

false : ∀ a b → a < max a b
false a b = {! stays !}

size : SMBTree
size = ?
```
""".replace("\n", "\r\n")

RENAMED = """module Main where
import SMB
open SMB Set (λ A → A) hiding (max-≤R; both) renaming (_≤_ to _⊑_; max to infixl 6 _∨_; _≤⨟_ to trans; max-LUB to lub)
open import Agda.Builtin.Sigma

short : ∀ {a b c} → a ⊑ b → a ∨ c ⊑ c ∨ b
short h = {! !}

long : ∀ {a b c d} → Σ (a ∨ b ∨ c ∨ d ⊑ ↑ d ∨ ↑ c ∨ ↑ b ∨ ↑ a) λ _ → SMBTree
long = {! !} , let x = Z
                   y = x in y
"""


def test_the_command_changes_nothing_but_the_holes_and_what_they_need(tmp_path):
    path = agda_project(tmp_path, {"Main.lagda.md": LITERATE})
    before = sorted(os.listdir(tmp_path))
    done = run("fill", path.name, "--json", "--agda", AGDA, cwd=tmp_path)
    assert (done.returncode, path.read_bytes(), sorted(os.listdir(tmp_path))) == (1, LITERATE.encode(), before)
    proved, refuted, skipped = rows(done)
    assert [proved[key] for key in ("name", "verdict", "line", "column")] == ["weaken", "proved", 10, 10]
    assert (refuted["counterexample"], refuted["edits"], skipped["verdict"]) == ({"a": "0", "b": "0"}, [], "skipped")
    expected = LITERATE.replace("_<_; max)", "_<_; max; _≤⨟_; max-≤R)").replace(
        "weaken = {! 𝔸\r\n  notes !}", "weaken {lt = lt} = lt ≤⨟ max-≤R"
    )
    assert apply_edits(LITERATE, [Edit(**edit) for edit in proved["edits"]]) == expected

    done = run("fill", path.name, "--line", 11, "--write", "--agda", AGDA, cwd=tmp_path)
    assert (done.returncode, path.read_bytes()) == (0, expected.encode())
    assert "+weaken {lt = lt} = lt ≤⨟ max-≤R -- why" in done.out
    assert "false" not in done.out.partition("---")[0]


def test_proofs_use_the_files_names_and_keep_its_layout(tmp_path):
    path = agda_project(tmp_path, {"Main.agda": RENAMED})
    revision = fill(path, write=True, agda=AGDA)
    assert revision["short"].proof == "lub (trans h max-≤R) max-≤L"
    assert "hiding (both) renaming" in revision.text
    assert "{" not in revision["long"].proof
    assert max(map(len, revision.text.split("\n")[3:])) <= 100
    assert check_with_agda(path).returncode == 0


def test_a_proof_that_agda_rejects_is_not_written_and_the_others_are(tmp_path, monkeypatch):
    def corrupted(known, *rest):
        real = draft(known, *rest)
        wrong = {"domain": "S.≤-refl", "member": "_", "absorbed": "absorbed lt"}.get(known.site.setting.name)
        return real._replace(proof=(f"({wrong})", ATOMIC)) if wrong else real

    draft = filling.draft
    monkeypatch.setattr(filling, "draft", corrupted)
    path = agda_project(tmp_path, {name: (CASES / name).read_bytes() for name in ("Types.agda", "Mixed.agda")})
    revision = fill(path, write=True, agda=AGDA)
    assert [row.verdict for row in revision][:4] == ["unknown", "unknown", "unknown", "proved"]
    for row, cause in zip(revision, ["!=", "unsolved", "Termination"], strict=False):
        assert re.search(f"Agda does not accept the proof: .*{cause}", row.reason)
    assert path.read_text("utf-8").count("{!") == 5
    assert "when size A = 0, size C = 1" in str(revision["oneSided"])


@pytest.mark.thorough
def test_operations_stay_folded_where_they_are_unfolded_and_a_missing_lemma_is_named(tmp_path):
    files = {name: (CASES / "own" / name).read_text("utf-8") for name in ("OwnSizes.agda", "smbsmt.toml")}
    files["OwnSizes.agda"] = files["OwnSizes.agda"].replace("\nabstract", "\nopaque")
    files["Main.agda"] = """open import OwnSizes
opaque
  unfolding _⊔ₛ_ next
  swap : ∀ a b → a ⊔ₛ b <ₛ next b ⊔ₛ next a
  swap a b = ?
invert : ∀ {a b} → next a ≤ₛ next b → a ≤ₛ b
invert = ?
"""
    swap, invert = fill(agda_project(tmp_path, files), agda=AGDA)
    assert swap.proof == "through (⊔-strict same same) (⊔-lub ⊔-right ⊔-left)"
    assert (invert.verdict, "needs invertSuc" in invert.reason) == ("unknown", True)


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [("x : Set\nx = y\n", None, r"(?s)Agda cannot load .*Main.agda:2,5-6.*Not in scope"), ("x = Set\n", 1, "no hole")],
)
def test_bad_input_is_refused(text, line, message, tmp_path):
    with pytest.raises(InputError, match=message):
        fill(agda_project(tmp_path, {"Main.agda": text}, library=False), line=line, agda=AGDA)


def test_many_holes_are_answered_as_few_are(tmp_path):
    """With many, those that are whole right sides are solved while Agda loads the file, which makes them all alike."""
    lemmas = "".join(f"l{n} : ∀ {{a b}} {{lt : a < b}} → a ≤ b\nl{n} = ?\n" for n in range(20))
    sizes = "x y : SMBTree\nx = ?\ny = ?\nblocked : x ≤ y\nblocked = ≤-refl\nwaiting : x ≤ y\nwaiting = ?\n"
    text = f"open import SMB Set (λ A → A)\n{sizes}{lemmas}"
    revision = fill(agda_project(tmp_path, {"Main.agda": text}), agda=AGDA)
    assert [row.verdict for row in revision] == ["skipped", "skipped", "unknown", *["proved"] * 20]


def test_a_file_is_not_taken_for_an_inner_module_of_its_name(tmp_path):
    imports = "open import SMB Set (λ A → A)\nimport X\nimport X.Y as Other\n"
    files = {
        "X.agda": "module X where\nmodule Y where\n  data T : Set where\n",
        "X/Y.agda": "module X.Y where\ndata T : Set where\n  t : T\n",
        "Main.agda": imports + "absurd : ∀ a → Other.T → X.Y.T → ↑ a ≤ a\nabsurd a x e = {! !}\n",
    }
    assert fill(agda_project(tmp_path, files), agda=AGDA)["absurd"].verdict == "proved"
