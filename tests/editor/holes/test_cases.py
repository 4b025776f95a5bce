"""Each file of tests/cases/holes says at its top how many holes get each verdict."""

import re
import shutil
from collections import Counter
from pathlib import Path

import pytest

from smbsmt import fill
from tests.agda_tools import AGDA, agda_project, check_with_agda, needs_agda

CASES = Path(__file__).parents[2] / "cases" / "holes"
EXPECTED = re.compile(r"-- expect: (.*)")
NAMES = sorted(
    str(path.relative_to(CASES)) for path in CASES.rglob("*agda*") if EXPECTED.search(path.read_text("utf-8"))
)


@needs_agda
@pytest.mark.parametrize("name", NAMES)
def test_holes_get_their_verdicts_and_agda_accepts_the_proofs(name, tmp_path):
    shutil.copytree((CASES / name).parent, tmp_path, dirs_exist_ok=True)
    agda_project(tmp_path, {})
    path = tmp_path / Path(name).name
    expected = [part.split() for part in EXPECTED.search(path.read_text("utf-8"))[1].split(",")]
    revision = fill(path, write=True, agda=AGDA)
    assert Counter(row.verdict for row in revision) == {verdict: int(count) for verdict, count in expected}, revision
    output = check_with_agda(path).stdout
    assert len(re.findall(rf"{path.name}:\d+", output)) == sum(not row for row in revision), output
    assert "Unsolved metas" not in output
