"""`smbsmt terminate --write`. What it writes is judged by plain Agda, with none of our code in between."""

import re
from pathlib import Path

import pytest

from smbsmt import terminate
from smbsmt.editor.edits import Edit, apply_edits
from smbsmt.editor.rewriting.worker import Workers
from tests.agda_tools import AGDA, agda_project, check_with_agda, needs_agda
from tests.case_files import FOLDER
from tests.cli.running import rows, run

pytestmark = needs_agda
thorough = pytest.mark.thorough

HERE = Path(__file__).parent
CASES = {path.stem: path.read_text("utf-8") for path in sorted((FOLDER / "programs").glob("*.agda"))}
QUICK = ("Mix", "MergeWith", "SchemaTidy", "SplitSort", "MinusOne")
SOLVABLE = [name for name, text in CASES.items() if "expect: terminates" in text and "-- needs:" not in text]

HEADER = "module Main where\nopen import Agda.Builtin.Nat\n\n"
CRUSH = "crush : Nat → Nat\ncrush zero = zero\ncrush (suc n) = crush (crush n)\n"
DOWN = "down : Nat → Nat\ndown zero = 7\ndown (suc n) = 1 + down (n - 0)\n"


def rewritten(folder, text, name="Main.agda", **options):
    path = agda_project(folder, {name: text})
    return terminate(path, agda=AGDA, write=True, **options), path


def assert_safe(path, *equations):
    """With each equation checked by `refl` at the end of the file."""
    text = path.read_text("utf-8")
    if equations:
        claims = "".join([f"_ : {equation}\n_ = refl\n" for equation in equations])
        path.write_text(f"{text}\nopen import Agda.Builtin.Equality using (_≡_; refl)\n{claims}", "utf-8")
    outcome = check_with_agda(path, "--safe")
    assert outcome.returncode == 0, outcome.stdout
    assert not re.search(r"postulate|\{-#(?! OPTIONS)|\{!", text)


@pytest.mark.parametrize("name", [name if name in QUICK else pytest.param(name, marks=thorough) for name in SOLVABLE])
def test_a_sample_program_comes_back_safe_with_its_equations(name, tmp_path):
    text = CASES[name]
    report, path = rewritten(tmp_path, text, f"{name}.agda", equations=True)
    assert report.status == 0, str(report)
    assert name not in QUICK or report.edits
    assert all(row.agda_accepts and re.search(r"-1\S* : ", report.text) for row in report)
    assert all(line in report.text for line in text.splitlines() if line.startswith("--"))
    assert_safe(path, *re.findall(r"-- computes: (.*)", text))


@thorough
@pytest.mark.parametrize("name", [name for name, text in CASES.items() if "expect: loops" in text])
def test_a_sample_program_that_loops_is_not_touched(name, tmp_path):
    path = agda_project(tmp_path, {f"{name}.agda": CASES[name]}, library=False)
    report = terminate(path, agda=AGDA, write=True)
    assert len(report) > 0
    assert not any(report) and not report.edits
    assert (path.read_text("utf-8"), list(tmp_path.iterdir())) == (CASES[name], [path])


@thorough
@pytest.mark.parametrize("path", sorted(HERE.glob("*.agda")), ids=lambda path: path.stem)
def test_each_kind_of_definition(path, tmp_path):
    text = path.read_text("utf-8")
    report, written = rewritten(tmp_path, text, path.name, equations=True)
    assert [str(row) for row in report if not row.agda_accepts] == []
    assert [row.name for row in report] == " ".join(re.findall(r"-- rewritten: (.*)", text)).split()
    assert_safe(written, *re.findall(r"-- computes: (.*)", text))


def test_the_command_writes_the_library_too_and_a_second_run_changes_nothing(tmp_path):
    text = f"{HEADER}-- about crush\n{{-# TERMINATING #-}}\n{CRUSH}\nuser : Nat\nuser with crush 3\n... | n = n\n"
    path = agda_project(tmp_path, {"Main.agda": text}, library=False)
    done = run("terminate", path, "--json", "--write", "--agda", AGDA)
    (row,) = rows(done)
    after = path.read_text("utf-8")
    assert (done.returncode, row["verdict"], row["agda_accepts"]) == (0, "proved", True)
    assert apply_edits(text, [Edit(**edit) for edit in row["edits"]]) == after
    assert sorted(one.name for one in tmp_path.iterdir()) == ["Main.agda", "SMB.agda"]
    assert "-- about crush\ncrush : Nat → Nat\n" in after
    assert "≡" not in after
    again = run("terminate", path, "--json", "--write", "--agda", AGDA)
    assert (again.returncode, again.out, path.read_text("utf-8")) == (0, "", after)
    assert_safe(path, "crush 3000 ≡ 0")


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("= 7", "= 8", "the equation for the clause on line 5 could not be proved"),
        pytest.param("1 + ", "2 + ", "the equation for the clause on line 6 could not be proved", marks=thorough),
        pytest.param("(rec _ ", "(rec ", "Agda did not accept the rewrite", marks=thorough),
    ],
)
def test_a_corrupted_rewrite_is_caught_and_the_others_are_still_done(old, new, reason, tmp_path, monkeypatch):
    honest = Workers.edits

    def corrupted(workers):
        is_down = workers.plan.block[0].name == "down"
        return [edit._replace(text=edit.text.replace(old, new)) if is_down else edit for edit in honest(workers)]

    monkeypatch.setattr(Workers, "edits", corrupted)
    report, path = rewritten(tmp_path, f"{HEADER}{DOWN}\n{CRUSH}")
    assert (report.status, report["down"].agda_accepts, report["crush"].agda_accepts) == (3, False, True)
    assert reason in report["down"].reason
    assert DOWN in path.read_text("utf-8")
    assert CRUSH not in path.read_text("utf-8")


def test_a_pragma_that_is_not_needed_is_only_removed(tmp_path):
    plain = "double : Nat → Nat\ndouble zero = 0\ndouble (suc n) = 2 + double n\n"
    path = agda_project(tmp_path, {"Main.agda": f"{HEADER}{{-# TERMINATING #-}}\n{plain}"}, library=False)
    assert terminate(path, agda=AGDA, write=True)["double"].agda_accepts
    assert (path.read_text("utf-8"), list(tmp_path.iterdir())) == (HEADER + plain, [path])


def test_a_literate_file_keeps_its_prose_and_its_line_ends(tmp_path):
    text = f"# crush (suc n)\n\n```agda\n{HEADER}```\n\nIt is `crush`.\n\n```agda\n{CRUSH}```\n\nThe end.\n"
    report, path = rewritten(tmp_path, "\ufeff" + text.replace("\n", "\r\n"), "Main.lagda.md", equations=True)
    after = path.read_bytes().decode()
    assert report["crush"].agda_accepts
    assert after.count("\n") == after.count("\r\n")
    assert (
        re.sub(r"(?s)```agda.*?```", "", after)
        == "\ufeff# crush (suc n)\r\n\r\n\r\n\r\nIt is `crush`.\r\n\r\n\r\n\r\nThe end.\r\n"
    )
    assert_safe(path)


def test_the_size_function_and_the_library_of_the_file_are_reused(tmp_path):
    own = "open import SMB Set (λ A → A)\nsize : Nat → SMBTree\nsize zero = Z\nsize (suc n) = ↑ (size n)\n"
    report, path = rewritten(tmp_path, f"{HEADER.replace('Nat', 'Nat using (Nat; zero; suc)')}{own}{CRUSH}")
    assert "Acc (size " in report.text
    assert (report.text.count("SMB "), report.text.count("→ SMBTree")) == (1, 1)
    assert_safe(path)


@thorough
def test_code_that_needs_the_function_to_unfold_is_named(tmp_path):
    proof = "open import Agda.Builtin.Equality\nstep : ∀ n → crush (suc n) ≡ crush (crush n)\nstep n = refl\n"
    report, _ = rewritten(tmp_path, f"{HEADER}{{-# TERMINATING #-}}\n{CRUSH}{proof}")
    assert (report.status, report.edits) == (3, [])
    assert "line 10 needs it to unfold as it was written" in report["crush"].reason
