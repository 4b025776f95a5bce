import random
import re
from itertools import product

import pytest

from benchmarks import families
from smbsmt import ExportError, InputError, Report, check, prove
from smbsmt.export import proof
from smbsmt.export.module import write_module
from tests.agda_tools import agda_project, check_with_agda, needs_agda, run_agda
from tests.case_files import cases
from tests.cli.running import run
from tests.generators import Limits, flat_sequent
from tests.random_models import Writer

TOO_LARGE = {"wide256", "graph1000"}
SMALL_SETS, LARGE_SETS = ["laws", "gradual", "reports", "traps", "rich", "logic"], ["flat", "limits", "scale"]
TARGETS = ["standalone", "bundled"]


def assert_accepted(report, tmp_path, target):
    text = report.to_agda(module="Export", target=target)
    if target == "bundled":
        outcome = check_with_agda(agda_project(tmp_path, {"Export.agda": text}))
    else:
        outcome = run_agda(text, "Export", tmp_path)
    assert "warning" not in outcome.stdout.lower()
    assert outcome.returncode == 0, outcome.stdout[-3000:]
    assert text.startswith("{-# OPTIONS --safe --without-K #-}")
    assert not re.search(r"\b(postulate|TERMINATING)\b|\{!", text)
    assert ("import" in text.split()) == (target == "bundled")
    return text


@needs_agda
@pytest.mark.parametrize(
    ("name", "target"),
    [
        *product(SMALL_SETS, TARGETS),
        *product(LARGE_SETS, ["standalone"]),
        *[pytest.param(name, "bundled", marks=pytest.mark.thorough) for name in LARGE_SETS],
    ],
)
def test_agda_accepts_the_cases(name, target, tmp_path):
    wanted = [one for one, expected in cases(name) if expected in ("proved", "open") and one.name not in TOO_LARGE]
    results = [prove(statement, timeout=60) for statement in wanted]
    text = assert_accepted(Report(results), tmp_path, target)
    if name != "logic":  # whose names are not Agda's
        assert all(re.search(rf"^ *{re.escape(one.name)} :", text, re.M) for one in results if one.certified)


@needs_agda
@pytest.mark.parametrize(
    ("name", "target"),
    [
        ("libraries", "bundled"),
        pytest.param("libraries", "standalone", marks=pytest.mark.thorough),
        pytest.param("induction", "bundled", marks=pytest.mark.thorough),
    ],
)
def test_agda_accepts_inductions(name, target, tmp_path):
    results = [prove(statement, timeout=120) for statement, expected in cases(name) if expected == "proved"]
    text = assert_accepted(Report(results), tmp_path, target)
    assert all(re.search(rf"^ *{re.escape(one.name)} :", text, re.M) for one in results)
    assert {"ℕ-induction", "Acc-induction", "sizeWF"} <= set(text.split())


@needs_agda
def test_agda_accepts_a_contradiction_that_ends_by_taking_successors_off(tmp_path):
    assert_accepted(Report([prove("max (a + 3) b ≤ 1 → ⊥"), prove("a + 2 ≤ 1 → b ≤ a")]), tmp_path, "standalone")


@needs_agda
@pytest.mark.parametrize("target", ["standalone", pytest.param("bundled", marks=pytest.mark.thorough)])
def test_agda_accepts_random_proofs(target, tmp_path):
    rng = random.Random(0)
    statements = [flat_sequent(rng) for _ in range(40)] + [Limits(rng).statement(sound=True) for _ in range(15)]
    statements += [Writer(rng, logic=True).statement() for _ in range(80)]
    results = [prove(statement, timeout=0.3) for statement in statements]
    assert sum(result.certified for result in results) > 40
    assert_accepted(Report(results), tmp_path, target)


@needs_agda
@pytest.mark.parametrize("target", TARGETS)
def test_postulates_become_parameters(target, tmp_path):
    report = check("""
        postulate
          default : (c : ℂ) → El c
          max-LUB : SMBTree
          where : Z < max-LUB
        first : ∀ {c} → 1 ≤ Lim c (λ _ → max-LUB)
        second : a ≤ ℕLim (λ n → if0 n a max-LUB)
        ℕ≤-limUpperBound : f 2 ≤ ℕLim f
        ℕCode : a < max a b → a < b
        ≤↑ : a + 1 ≤ a + 9 × ℓᶜ ≤ ↑ ℓᶜ
    """)
    assert report
    assert_accepted(report, tmp_path, target)


@needs_agda
@pytest.mark.parametrize(("old", "new"), [("h1 h2\n", "h2 h1\n"), ("max a b < max a' b'", "↑ (max a b) < max a' b'")])
def test_agda_rejects_a_corrupted_proof(old, new, tmp_path):
    text = prove("a < a' → b < b' → max a b < max a' b'").to_agda(module="Export", target="standalone")
    assert run_agda(text, "Export", tmp_path).returncode == 0
    assert text.count(old) == 1
    assert "!=" in run_agda(text.replace(old, new), "Export", tmp_path).stdout


def test_the_default_target_imports_the_library_and_renames_what_clashes():
    text = prove("max-strictMono : a < a' → b < b' → max a b < max a' b'").to_agda()
    assert "OPTIONS" not in text  # Agda would refuse to import the library, which has no such pragma
    assert "open import SMBTree ℂ El Cℕ CℕIso" in text
    assert "renaming (max-strictMono to max-strictMono′)" in text
    assert text.endswith("max-strictMono h1 h2 = max-strictMono′ h1 h2\n")


def test_absorption_is_carried_only_when_it_is_used():
    assert "module Absorption" in prove("a < max a b → a < b").to_agda()
    assert "Absorption" not in prove("a < b → a < max a b").to_agda()


def test_proofs_of_real_goals_are_short():
    for statement, expected in cases("gradual"):
        if expected == "proved":
            text = prove(statement).to_agda().rsplit(f"\n{statement.name} ", 1)[1]
            assert len(re.findall(r"max-\S+|≤-\S+|≤↑", text)) <= 27, statement.name


def test_what_cannot_be_exported_is_refused():
    with pytest.raises(ExportError, match="it is classical"):
        prove("a ≤ b ⊎ b ≤ a").to_agda()
    with pytest.raises(ExportError, match="unary"):
        prove("a ≤ a + 1000000000").to_agda()
    for module in ("two words", "where", ""):
        with pytest.raises(InputError, match="cannot name"):
            prove("a ≤ a").to_agda(module=module)


def test_a_module_name_that_a_library_has_is_refused():
    result = prove("a ≤ a")
    for module in "Level Size Function Data.Nat Data.Nat.Properties SMBTree LimMax Agda.Builtin.Nat".split():
        with pytest.raises(InputError, match=f"belongs to .* My.{module}"):
            result.to_agda(module=module)
    for module in "Data Data.Sizes My.Level Levels Iso.Sizes Agda".split():
        assert f"module {module} " in result.to_agda(module=module)
    assert "module Level " in result.to_agda(module="Level", target="standalone")
    with pytest.raises(InputError, match="belongs to Agda"):
        result.to_agda(module="Agda.Primitive", target="standalone")


FLIP = """
data Ty : Set where
  base : Ty
  pair : Ty → Ty → Ty
flip : Ty → Ty
flip base = base
flip (pair `{- A` absorption) = pair (flip absorption)
  (flip `{- A`)
"""


@needs_agda
def test_an_obligation_is_captioned_with_its_call_and_line(tmp_path):
    text = assert_accepted(check(FLIP), tmp_path, "standalone")
    assert text == run("agda", "-", "--module", "Export", "--target", "standalone", stdin=FLIP).out
    assert text == check(FLIP)["flip"].to_agda(module="Export", target="standalone")
    assert re.search(r"^-- line 7, column \d+: flip absorption decreases\nflip-\S+ :", text, re.M)
    assert re.search(r"^-- line 8, column \d+: flip .*A.* decreases\nflip-\S+ :", text, re.M)
    assert text.count("{-") == 1  # the pragma


def test_a_caption_stays_one_line_of_comment():
    certificate = prove("a ≤ a").certificate
    text = write_module([certificate], "Sizes", "standalone", captions={certificate: "f\rpostulate\u2028x\n{-# -}\0"})
    (line,) = [line for line in text.splitlines() if "postulate" in line]
    assert line.startswith("-- f postulate x { -# - }")
    assert line.isprintable()


def test_the_export_of_a_large_proof_is_linear_in_it():
    small, large = [prove(families.graph(count), timeout=100) for count in (100, 1_000)]
    per_step = [len(result.to_agda()) / len(result.certificate.steps) for result in (small, large)]
    assert per_step[1] < 1.5 * per_step[0]


@needs_agda
def test_agda_accepts_steps_in_the_form_for_many_arguments(tmp_path, monkeypatch):
    monkeypatch.setattr(proof, "_MOST_ARGUMENTS", -1)
    monkeypatch.setattr(proof, "_DEEPEST_INLINE", 2)
    results = [prove(statement) for statement, expected in cases("logic") if expected == "proved"]
    assert re.search(r"given\s+\(\(\S+ : El \S+\) →", assert_accepted(Report(results), tmp_path, "bundled"))
