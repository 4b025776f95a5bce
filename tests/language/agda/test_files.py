"""Whole files, through the library and the command line."""

import json
import random
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from smbsmt import check_file, prove
from smbsmt.language.agda.document import AgdaDocument
from smbsmt.language.source import Source
from tests.agda_tools import AGDA, needs_agda, run_agda

HERE = Path(__file__).parent
MEASURES = HERE / "Measures.lagda"
EXPECTED = {
    "both--shrink": "proved",
    "oneSided": "refuted",
    "child": "proved",
    "field-smaller": "skipped",
    "weaker": "proved",
    "same-a-and-b": "proved",
    "converse": "refuted",
    "member": "proved",
    "two-codes": "proved",
    "step": "proved",
    "needsClause": "unknown",
    "general": "proved",
}


def verdicts(path):
    report = check_file(path, timeout=0.5)
    assert not report.errors
    return {answer.name: answer.verdict for answer in report}


def smbsmt(*arguments):
    command = [sys.executable, "-m", "smbsmt", "--timeout", "0.5", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120, check=False)


def test_latex_code_blocks_in_order():
    assert list(verdicts(MEASURES).items()) == list(EXPECTED.items())


def test_only_agda_fences_are_code():
    assert verdicts(HERE / "Notes.lagda.md") == {"labelled": "proved", "unlabelled": "refuted"}


def test_a_file_may_postulate_the_interface():
    report = check_file(HERE / "Interface.agda")
    assert [answer.verdict for answer in report] == ["proved"]
    assert "taken to be the paper's: ↑" in report.notes[-1]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_marks_and_windows_line_ends(tmp_path, encoding):
    path = tmp_path / "Measures.lagda.tex"
    path.write_bytes(MEASURES.read_text(encoding="utf-8").replace("\n", "\r\n").encode(encoding))
    found = [AgdaDocument(Source.read(one)).statements for one in (path, MEASURES)]
    assert [(str(one), one.location.line) for one in found[0]] == [(str(one), one.location.line) for one in found[1]]
    assert len(found[0]) == len(EXPECTED) - 1


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("A.lagda.txt", "", "expected one of .agda, .lagda"),
        ("A.agda", "{- open\nx : Z ≤ Z", "never closed"),
        ("A.agda", "private " * 500 + "x : Z ≤ Z", "nested more than"),
    ],
    ids=["format", "comment", "depth"],
)
def test_a_file_that_cannot_be_read_is_an_error(name, text, message):
    (error,) = AgdaDocument(Source(text, name)).errors
    assert message in str(error)


def test_json_rows_have_the_theory_and_the_reason():
    run = smbsmt("check", "--json", MEASURES)
    rows = {row["name"]: row for row in map(json.loads, run.stdout.splitlines())}
    assert {name: row["verdict"] for name, row in rows.items()} == EXPECTED
    assert {row["theory"] for row in rows.values()} == {"smb"}
    assert rows["field-smaller"]["reason"].startswith("size is declared on line 24")
    assert rows["field-smaller"]["line"] == 51


def test_a_skipped_signature_sets_the_exit_status(tmp_path):
    path = tmp_path / "One.agda"
    path.write_text("open import Brouwer ℂ El Cℕ CℕIso\nbound : ∀ t → t ≤ ub\n", encoding="utf-8")
    run = smbsmt("check", path)
    assert run.returncode == 3
    assert "theory brouwer, from the file" in run.stdout
    assert "bound: skipped\n  ub is not bound here" in run.stdout
    run = smbsmt("agda", path)
    assert run.returncode == 3
    assert "not exported: bound: it is skipped, as ub is not bound" in run.stderr


@needs_agda
@pytest.mark.parametrize("name", ["Measures.lagda", "Notes.lagda.md"])
def test_the_fixtures_are_real_agda(tmp_path, name):
    for file in (name, "Interface.agda"):
        shutil.copy(HERE / file, tmp_path)
    command = [AGDA, "--no-libraries", "-i", ".", name]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", timeout=120, check=False)
    assert run.returncode == 0, run.stdout


@needs_agda
def test_agda_accepts_the_export(tmp_path):
    module = smbsmt("agda", "--target", "standalone", MEASURES).stdout
    assert all(f"{name} :" in module for name in ("child", "weaker", "member", "step", "general"))
    run = run_agda(module, "Sizes", tmp_path)
    assert run.returncode == 0, run.stdout


def test_an_export_reads_back():
    result = prove("∀ {a b c d} → a < b → c < d → max a c < max b d", name="mine")
    for target in ("smb-trees", "standalone"):
        document = AgdaDocument(Source(result.to_agda(target=target), "Sizes.agda"))
        assert [one.formula for one in document.statements if one.name == "mine"] == [result.statement.formula]


def test_damaged_files_raise_nothing():
    chance = random.Random(8)
    words = MEASURES.read_text(encoding="utf-8").replace("\n", " \n").split(" ")
    extra = "( ) { } where module open import data record using renaming as = : λ ∀ → postulate ; Σ[ ... syntax".split()
    read = 0
    for _ in range(200):
        damaged = list(words)
        for _ in range(12):
            damaged[chance.randrange(len(damaged))] = chance.choice([*extra, "", chance.choice(words)])
        read += len(AgdaDocument(Source(" ".join(damaged).replace(" \n", "\n"), "A.lagda")).statements)
    assert read > 200
