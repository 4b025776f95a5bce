"""Rules for the source that `lint-imports` does not cover."""

import re
from pathlib import Path

import smbsmt

PACKAGE = Path(smbsmt.__file__).parent


def test_the_kernel_can_be_read_in_one_sitting():
    assert len((PACKAGE / "checkers" / "kernel.py").read_text(encoding="utf-8").splitlines()) <= 400


def test_nothing_is_evaluated_as_python():
    calls = re.compile(r"(?<![\w.])(eval|exec)\(|sympify|parse_expr")
    assert [path.name for path in PACKAGE.rglob("*.py") if calls.search(path.read_text(encoding="utf-8"))] == []


def test_every_public_name_exists_and_is_in_the_manual():
    manual = "".join(path.read_text(encoding="utf-8") for path in (PACKAGE.parent / "docs").glob("*.md"))
    assert all(getattr(smbsmt, name) is not None for name in smbsmt.__all__)
    assert [name for name in smbsmt.__all__ if not re.search(rf"`(smbsmt\.)?{name}\b", manual)] == []
