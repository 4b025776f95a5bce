"""Imports run one way."""

import ast
import re
from pathlib import Path

import pytest

import smbsmt

PACKAGE = Path(smbsmt.__file__).parent
BASE = {"errors", "capacity", "terms"}
MAY_IMPORT = {
    "terms": BASE,
    "checkers": BASE | {"checkers"},
    "proofs": BASE | {"checkers", "proofs", "language"},
    "agda": BASE | {"proofs", "agda"},
    "trees": BASE | {"trees", "checkers"},
    "language": BASE | {"language", "paper", "programs"},
    "search": BASE | {"search", "checkers", "paper"},
}


def imports(path):
    """Modules that a file imports, in functions too. Hooks that Jupyter calls to display a value aside."""
    pending = [ast.parse(path.read_text(encoding="utf-8"))]
    while pending:
        node = pending.pop()
        if isinstance(node, ast.Import):
            yield from [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            yield from [f"{node.module}.{alias.name}" for alias in node.names]
        elif not (isinstance(node, ast.FunctionDef) and node.name.startswith("_repr_")):
            pending += ast.iter_child_nodes(node)


@pytest.mark.parametrize("stage", MAY_IMPORT)
def test_a_stage_imports_only_earlier_ones(stage):
    modules = {module for path in (PACKAGE / stage).rglob("*.py") for module in imports(path)}
    used = {module.split(".")[1] for module in modules if module.startswith("smbsmt.")}
    assert used
    assert used <= MAY_IMPORT[stage]
    assert stage == "search" or not any(module.startswith("z3") for module in modules)


def test_the_kernel_can_be_read_in_one_sitting():
    assert len((PACKAGE / "checkers" / "kernel.py").read_text(encoding="utf-8").splitlines()) <= 400


def test_nothing_is_evaluated_as_python():
    calls = re.compile(r"(?<![\w.])(eval|exec)\(|sympify|parse_expr")
    assert [path.name for path in PACKAGE.rglob("*.py") if calls.search(path.read_text(encoding="utf-8"))] == []


def test_every_public_name_exists_and_is_in_the_manual():
    manual = "".join(path.read_text(encoding="utf-8") for path in (PACKAGE.parent / "docs").glob("*.md"))
    assert all(getattr(smbsmt, name) is not None for name in smbsmt.__all__)
    assert [name for name in smbsmt.__all__ if not re.search(rf"`(smbsmt\.)?{name}\b", manual)] == []
