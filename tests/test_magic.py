import subprocess
import sys

import pytest

from smbsmt import InputError
from smbsmt.magic import read_options, run_cell


def run(cell, line=""):
    return run_cell(cell, read_options(line))


@pytest.mark.parametrize(
    ("cell", "verdict"),
    [
        ("a < b → a ≤ b\n", "proved"),
        ("a <= b\n  -> b <= a", "refuted"),
        ("-- a comment\n∀ (k : El c) → f k ≤ Lim c f", "proved"),
        ("forall (k : El c) -> f k <= Lim c f", "proved"),
        ("(k : El c) →\nf k ≤ Lim c f", "proved"),
        ("a < ?x", "solved"),
    ],
)
def test_one_bare_statement(cell, verdict):
    assert run(cell).verdict == verdict


def test_unknowns_are_solved_and_the_rest_is_checked():
    report = run("first : a < ?x\nsecond : a < a\nthird : ?x < ?x\nbad : a ≤")
    assert [answer.verdict for answer in report] == ["solved", "refuted", "unsolvable"]
    assert [error.location.line for error in report.errors] == [5]


def test_options():
    assert not run("a ≤ a", "--engine z3").certified
    assert run("x : a ≤ limMax a b", "--theory=brouwer --timeout 5")["x"].statement.theory == "brouwer"


@pytest.mark.parametrize("cell", ["a ≤", "{- open", "a ≤ a\nb ≤ b"])
def test_bad_input_is_a_row(cell):
    (error,) = run(cell).errors
    assert error.location.file == "<cell>"


@pytest.mark.parametrize("line", ["--timeout 0", "--timeout soon", "--engine cvc5", "--json", "not-a-name"])
def test_bad_options(line):
    with pytest.raises(InputError):
        read_options(line)


def test_in_a_shell(tmp_path, monkeypatch):
    pytest.importorskip("IPython", reason="IPython is not installed")
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    script = "%load_ext smbsmt", "%%smb answer --timeout 5\na < ?x", "%%smb --nonsense\na ≤ a"
    code = (
        "from IPython.core.interactiveshell import InteractiveShell\n"
        "shell = InteractiveShell.instance()\n"
        f"for cell in {script!a}: shell.run_cell(cell)\n"
        "assert str(shell.user_ns['answer']['?x']) == '\\u2191 a'"
    )
    done = subprocess.run(
        [sys.executable, "-X", "utf8", "-c", code], capture_output=True, encoding="utf-8", timeout=120, check=True
    )
    assert "UsageError: unrecognized arguments: --nonsense" in done.stderr
