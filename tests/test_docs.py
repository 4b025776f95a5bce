"""Runs the manual. A `python` block is a doctest, `console` a transcript, and `smb`, `agda` or `toml` a file."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.agda_tools import AGDA

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page):
    return re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


def run_transcript(transcript):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    environment = os.environ | {"PATH": path, "PYTHONIOENCODING": "utf-8"}
    for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", transcript, re.M):
        merged = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        output = subprocess.run(command, shell=True, env=environment, encoding="utf-8", check=False, **merged).stdout
        output = re.sub(r"(?m)^Agda is .* so far\)\n", "", output)
        assert doctest.OutputChecker().check_output(expected, output, doctest.ELLIPSIS), f"$ {command}\n{output}"


@each_page
def test_the_examples_run_as_shown(page, tmp_path, monkeypatch):
    if AGDA is None and re.search(r"^\$ smbsmt (fill|terminate)", page.read_text(encoding="utf-8"), re.M):
        pytest.skip("Agda is not installed")
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {}
    for kind, text in blocks(page):
        if kind in ("smb", "toml", "agda"):
            Path(re.match(r"(?:--|#) (\S+)\n", text)[1]).write_text(text, encoding="utf-8")
        elif kind == "console":
            run_transcript(text)
        elif kind == "python":
            test = doctest.DocTestParser().get_doctest(text, names, page.name, None, 0)
            outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test, clear_globs=False)
            assert outcome.attempted
            assert not outcome.failed
            names = test.globs
        else:
            assert kind in ("sh", "", "elisp", "json")


@each_page
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.M)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


def test_the_first_example_shows_a_proof_and_a_counterexample():
    output = subprocess.run([sys.executable, ROOT / "examples" / "first_steps.py"], capture_output=True, check=True)
    assert "max-strictMono: proved (certified)" in output.stdout.decode()
    assert "when a = 0, a' = 1, b = 1" in output.stdout.decode()
