"""Runs real Agda: the one that SMBSMT_TEST_AGDA names, else that of the `agda` extra or on the PATH."""

import os
import shutil
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path

import pytest

from smbsmt import write_library

AGDA = (
    os.environ.get("SMBSMT_TEST_AGDA") or shutil.which("agda", path=str(Path(sys.executable).parent))
) or shutil.which("agda")
needs_agda = pytest.mark.skipif(AGDA is None, reason="Agda is not installed: pip install '.[agda]'")


def run_agda(text, module, folder):
    path = Path(folder) / f"{module}.agda"
    path.write_text(text, encoding="utf-8")
    return check_with_agda(path, "--no-libraries", "--safe", "--without-K", "-W", "error", "-i", ".")


def check_with_agda(path, *options):
    """As a user would, with none of our own code in between."""
    command = [AGDA, *options, path.name]
    return subprocess.run(command, cwd=path.parent, capture_output=True, encoding="utf-8", timeout=600, check=False)


@cache
def _checked_library():
    with tempfile.TemporaryDirectory() as folder:
        library = write_library(folder)
        outcome = check_with_agda(library)
        assert outcome.returncode == 0, outcome.stdout
        return {str(path.relative_to(folder)): path.read_bytes() for path in Path(folder).rglob("*.agda*")}


def agda_project(folder, files, library=True):
    """Writes the files, by name, beside an SMB.agda that Agda has checked already. Returns the path of the last."""
    for name, content in ((_checked_library() if library else {}) | files).items():
        path = Path(folder) / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode("utf-8"))
    return path
