"""Runs real Agda, from the `agda` extra or from the PATH."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

AGDA = shutil.which("agda", path=str(Path(sys.executable).parent)) or shutil.which("agda")
needs_agda = pytest.mark.skipif(AGDA is None, reason="Agda is not installed: pip install '.[agda]'")


def run_agda(text, module, folder):
    path = Path(folder) / f"{module}.agda"
    path.write_text(text, encoding="utf-8")
    command = [AGDA, "--no-libraries", "--safe", "--without-K", "-W", "error", "-i", ".", path.name]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", timeout=600, check=False)
