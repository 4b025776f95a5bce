"""A file of tests/cases/holes counts its verdicts at its top. Some also mark each hole that is not proved."""

import re
import shutil
from collections import Counter
from pathlib import Path

import pytest

from smbsmt import fill
from tests.agda_tools import AGDA, agda_project, check_with_agda, needs_agda

CASES = Path(__file__).parents[2] / "cases" / "holes"
EXPECTED = re.compile(r"-- expect: (.*)")
THOROUGH = {"Builtin.agda", "Held.agda", "Indirect.agda", "finite/Transparent.agda"}
NAMES = sorted(str(one.relative_to(CASES)) for one in CASES.rglob("*.agda") if EXPECTED.match(one.read_text("utf-8")))


def complaints(path):
    """Agda's, apart from those of open holes, with no positions."""
    output = check_with_agda(path).stdout.partition("Unsolved interaction metas")
    return re.sub(r"(?m)^ *Checking .*\n|:\d+,[-\d,]+", "", output[0]), output[2].count(path.name)


@needs_agda
@pytest.mark.parametrize("name", [pytest.param(one, marks=[pytest.mark.thorough] * (one in THOROUGH)) for one in NAMES])
def test_holes_get_their_verdicts_and_agda_accepts_the_proofs(name, tmp_path):
    shutil.copytree((CASES / name).parent, tmp_path, dirs_exist_ok=True)
    agda_project(tmp_path, {})
    path = tmp_path / Path(name).name
    text = path.read_text("utf-8")
    revision = fill(path, write=True, agda=AGDA)
    expected = [part.split() for part in EXPECTED.match(text)[1].split(",")]
    assert Counter(row.verdict for row in revision) == {verdict: int(count) for verdict, count in expected}, revision
    for row in revision:
        assert row.location.text.partition("  -- ")[2] in ("", row.verdict)
    errors, holes = complaints(path)
    if name == "Headless.agda":
        assert errors.count("Termination checking failed") == 1
    else:
        assert (errors, holes) == ("", sum(not row for row in revision))
