"""Files that were once misread. The first line of each has the verdict that a row must get, or must not."""

import re

import pytest

from smbsmt import check_file
from tests.case_files import FOLDER

FAULTS = FOLDER / "faults"
FILES = [*sorted(path.name for path in FAULTS.glob("*agda*")), "indirect-postulate.smb", "zero-in-postulate.smb"]


@pytest.mark.parametrize("file", FILES)
def test_the_verdict_is_right(file):
    name, negated, verdict = re.search(r"expect: (\S+) (not-)?(\w+)", (FAULTS / file).read_text("utf-8")).groups()
    report = check_file(FAULTS / file, timeout=1 if negated else 10)
    assert not report.errors
    assert (report[name].verdict == verdict) != bool(negated)
