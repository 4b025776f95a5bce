import json
import re
import subprocess
import sys
from pathlib import Path
from random import Random

import pytest

from benchmarks.programs import mutual_group
from smbsmt import check, check_file, prove
from tests.agda_tools import needs_agda, run_agda
from tests.termination.programs import checked
from tests.termination.test_verdicts import TERMINATING

ROOT = Path(__file__).parents[2]
CASES = ROOT / "tests/cases/termination.smb"
EXAMPLES = [ROOT / "examples/unifier.smb", ROOT / "examples/sessions.smb"]
TEXT = CASES.read_text(encoding="utf-8")
EXPECTED = {name: verdict for verdict, name in re.findall(r"-- expect: (\S+)\n(\S+)", TEXT)}


def assert_expected(report):
    assert not report.errors
    assert sorted(row.name for row in report) == sorted(EXPECTED)
    for row in report:
        assert row.verdict in ({"refuted", "unknown"} if EXPECTED[row.name] == "not-proved" else {EXPECTED[row.name]})


def test_the_cases_are_certified():
    report = check_file(CASES)
    assert_expected(report)
    for row in filter(None, report):
        assert row.certified
        assert row.obligations
        assert all(result.certified for result in row.results)


def test_the_cases_with_z3_alone():
    report = check_file(CASES, engine="z3")
    assert_expected(report)
    assert report["unify"].engine == "z3"
    assert not report["unify"].certified


@pytest.mark.parametrize("seed", range(3))
def test_declarations_come_in_any_order(seed):
    blocks = {}
    for declaration in re.split(r"\n(?=\S)", re.sub(r"--.*", "", TEXT).strip()):
        first, second = declaration.split()[:2]
        is_clause = first in (*EXPECTED, "size") and second != ":"
        blocks.setdefault(first if is_clause else declaration, []).append(declaration)
    shuffled = list(blocks.values())
    Random(seed).shuffle(shuffled)
    assert_expected(check("\n".join(line for block in shuffled for line in block)))


def test_the_printed_obligations_can_be_read_back():
    for row in check_file(EXAMPLES[0]):
        for obligation in row.to_dict()["obligations"]:
            assert prove(obligation["statement"]), obligation


def test_a_failure_on_the_command_line():
    command = [sys.executable, "-m", "smbsmt", "check", "--json", "--jobs", "2", str(CASES)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120, check=False)
    rows = {row["name"]: row for row in map(json.loads, done.stdout.splitlines())}
    assert done.returncode == 1
    assert list(rows) == list(EXPECTED)
    (obligation,) = rows["left"]["obligations"]
    assert TEXT.split("\n")[obligation["line"] - 1][obligation["column"] - 1 :] == obligation["call"] == "left A t"
    a, b, t = [int(rows["left"]["counterexample"][f"size {name}"]) for name in "ABt"]
    assert max(a, t) >= max(max(a, b) + 1, t)
    assert "refutes the measure, not termination" in rows["left"]["reason"]


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_the_examples_are_certified(path):
    report = check_file(path)
    assert report, report
    assert all(row.certified for row in report)


@pytest.mark.parametrize("hints", ["measure", "ensures", "measure|ensures", "measure|ensures|size"])
def test_the_unifier_needs_no_hints(hints):
    found = check(re.sub(rf"\n({hints}) .*", "", EXAMPLES[0].read_text(encoding="utf-8")))
    assert [row.certified for row in found] == [True, True]
    assert found["convert"].measure.replace("height", "size") == "max (size s) (size t) , 1"


@pytest.mark.parametrize("measures", [True, False])
def test_a_large_group(measures):
    report = check(mutual_group(20, 200, measures=measures), timeout=60)
    assert report
    assert sum(obligation.kind == "decreases" for row in report for obligation in row.obligations) == 200


def test_running_out_of_time_is_unknown():
    assert {row.verdict for row in check(mutual_group(3, 18, measures=False), timeout=1e-9)} == {"unknown"}


@needs_agda
def test_agda_accepts_the_obligations(tmp_path):
    from smbsmt import Report

    reports = [*map(check_file, [CASES, *EXAMPLES]), *map(checked, TERMINATING.values())]
    rows = [row for report in reports for row in report if row]
    module = Report(rows).to_agda(module="Obligations", target="standalone")
    assert all(result.name in module for row in rows for result in row.results)
    done = run_agda(module, "Obligations", tmp_path)
    assert done.returncode == 0, done.stdout
