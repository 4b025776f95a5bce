import pytest

from smbsmt import Certificate, check
from tests.case_files import FOLDER, cases
from tests.cli.running import rows, run

TRUE, FALSE, CLASSICAL = "yes : a ≤ a\n", "no : a < a\n", "maybe : a ≤ b ⊎ b ≤ a\n"


@pytest.mark.parametrize(
    ("text", "status"),
    [(TRUE, 0), (TRUE + FALSE + CLASSICAL, 1), (FALSE + "bad : a ≤\n", 2), (TRUE + CLASSICAL, 3), ("-- nothing\n", 0)],
)
def test_exit_status(text, status):
    assert run("check", "-", stdin=text).returncode == status


def test_json_has_the_fields_of_the_interface():
    (row,) = rows(run("prove", "--json", "--engine", "z3", "oneSided : a < a' → max a b < max a' b"))
    assert {key: row[key] for key in ("name", "verdict", "certified", "engine", "counterexample")} == {
        "name": "oneSided",
        "verdict": "refuted",
        "certified": False,
        "engine": "z3",
        "counterexample": {"a": "0", "a'": "1", "b": "1"},
    }
    assert 0 < row["seconds"] < 10


def test_jobs_keep_the_order_of_the_input():
    done = run("--jobs", 3, "check", "--json", "--timeout", 100, FOLDER / "traps.smb", FOLDER / "flat.smb")
    expected = [(statement.name, verdict) for statement, verdict in cases("traps") + cases("flat")]
    assert [(row["name"], row["verdict"]) for row in rows(done)] == expected
    assert done.err == ""


def test_bad_input_shows_file_line_column_and_caret_and_hides_nothing(tmp_path):
    (tmp_path / "goals.smb").write_text(TRUE + "bad : a ≤ → b\n" + FALSE, encoding="utf-8")
    done = run("check", "--json", "missing.smb", "goals.smb", cwd=tmp_path)
    assert done.err.splitlines() == [
        "error: cannot read missing.smb: No such file or directory",
        "error: goals.smb:2:11: expected a name, a number or '(', found '→'",
        "  bad : a ≤ → b",
        "            ^",
    ]
    assert [row["name"] for row in rows(done)] == ["yes", "no"]
    assert done.returncode == 2


@pytest.mark.parametrize(
    "arguments",
    [
        (),
        ("prove",),
        ("prove", ""),
        ("prove", "?x ≤ a"),
        ("prove", "--timeout", "0", "a ≤ a"),
        ("check", "--jobs", "x", "-"),
        ("check", "."),
    ],
)
def test_misuse_is_bad_input(arguments):
    done = run(*arguments)
    assert (done.returncode, done.out) == (2, "")
    assert "error" in done.err


@pytest.mark.parametrize("encoding", ["ascii", "latin-1", "cp1252"])
def test_output_works_on_a_terminal_that_is_not_utf8(encoding):
    text = "ord→é : El c → ↑ (Lim c f) ≤ Lim c (λ x → ↑ (f x))\nbad : ≤\n"
    done = run("check", "-", stdin=text, PYTHONIOENCODING=encoding)
    assert "suc (Lim c f) = omega + 1" in done.out
    assert "found '<='" in done.err
    assert rows(run("check", "--json", "-", stdin=text, PYTHONIOENCODING=encoding))[0]["name"] == "ord→é"
    assert "≤-refl" in run("agda", "-", stdin=TRUE, PYTHONIOENCODING=encoding).out


def test_a_name_cannot_drive_the_terminal():
    assert run("check", "-", stdin="\x1b[2J : a ≤ a").out == "\\x1b[2J: proved (certified)\n"


def test_explain_in_text_and_json():
    assert "1. a < b" in run("prove", "--explain", "a < b → a ≤ b").out
    (row,) = rows(run("prove", "--explain", "--json", "a < b → a ≤ b"))
    assert [step["law"] for step in row["explanation"]] == ["hypothesis", "≤-trans"]


def test_agda_names_what_it_leaves_out():
    done = run("agda", "--module", "My.Sizes", "-", stdin=TRUE + CLASSICAL + "huge : a ≤ a + 1000000000\n")
    assert "module My.Sizes" in done.out
    assert "\nyes :" in done.out
    assert not {"maybe", "huge"} & set(done.out.split())
    assert [line.split()[2] for line in done.err.splitlines()] == ["maybe:", "huge"]
    assert done.returncode == 3
    assert run("agda", "-", stdin=TRUE + FALSE).returncode == 1
    assert run("agda", "--engine", "z3", "-", stdin=TRUE).returncode == 3


def test_certificates_are_saved_and_verified(tmp_path):
    (tmp_path / "goals.smb").write_text("one : a + 2 ≤ b → a + 2 ≤ b\ntwo : Z ≤ a\n", encoding="utf-8")
    assert run("check", "goals.smb", "--certificates", "proofs.json", cwd=tmp_path).returncode == 0
    done = run("verify", "--json", "proofs.json", "--against", "goals.smb", cwd=tmp_path)
    assert [(row["name"], row["certified"]) for row in rows(done)] == [("one", True), ("two", True)]
    saved = (tmp_path / "proofs.json").read_text().splitlines()
    assert Certificate.from_json(saved[1]).statement.name == "two"

    (tmp_path / "goals.smb").write_text("one : a + 2 ≤ b → a + 3 ≤ b\n", encoding="utf-8")
    changed = run("verify", "proofs.json", "--against", "goals.smb", cwd=tmp_path)
    assert (changed.returncode, "another statement" in changed.out) == (1, True)
    assert run("verify", "-", stdin=saved[1].replace('"zero"', '"refl"')).returncode == 1
    assert run("verify", "goals.smb", cwd=tmp_path).returncode == 2


def test_certificates_never_overwrite_a_source(tmp_path):
    (tmp_path / "goals.smb").write_text(TRUE, encoding="utf-8")
    assert run("check", "--certificates", "goals.smb", "goals.smb", cwd=tmp_path).returncode == 2
    assert (tmp_path / "goals.smb").read_text(encoding="utf-8") == TRUE


def test_queries_are_written_inside_their_folder(tmp_path):
    run("prove", "../../x : a ≤ a", "--smt2", "queries", cwd=tmp_path)
    written = [path.relative_to(tmp_path).parts for path in tmp_path.rglob("*.smt2")]
    assert ("queries", "1.1-.._.._x-laws.smt2") in written
    assert {parts[0] for parts in written} == {"queries"}


def test_queries_keep_to_the_time_limit(tmp_path):
    claim = "indMax a (indMax b (indMax c (indMax d e))) ≤ indMax e (indMax d (indMax c (indMax b a)))"
    options = "--theory", "brouwer", "--by", "induction on a b c d e", "--timeout", 0.2, "--smt2", tmp_path
    done = run("prove", claim, *options)
    assert "time ran out while writing the queries of goal" in done.err
    assert 0 < len(list(tmp_path.iterdir())) < 3**5


def test_the_sweep_proves_each_name_of_the_paper():
    done = run("sweep", "--json", "--jobs", 2, "--timeout", 100)
    proved = [row["name"] for row in rows(done) if row["verdict"] == "proved"]
    assert all(proved.count(name) == 1 for name in (FOLDER / "paper-names.txt").read_text(encoding="utf-8").split())
    assert done.returncode == 0


@pytest.mark.parametrize(
    "other", ["data T : Set where\n  leaf : T\nspin : T → T\nspin t = spin t\n", "open : a ≤ ?x\n"]
)
def test_verify_does_not_vouch_for_what_it_cannot_check(other, tmp_path):
    run("prove", TRUE, "--certificates", "proofs.json", cwd=tmp_path)
    done = run("verify", "proofs.json", "--against", "-", stdin=TRUE + other, cwd=tmp_path)
    assert (done.returncode, done.out.splitlines()[0]) == (3, "yes: proved (certified)")
    assert done.err.startswith("not verified: ")
    assert run("verify", "proofs.json", "--against", "-", stdin="-- nothing\n", cwd=tmp_path).returncode == 2


def test_the_wrong_command_names_the_right_one(tmp_path):
    (tmp_path / "goals.smb").write_text(TRUE, encoding="utf-8")
    assert "`check`" in run("prove", "goals.smb", cwd=tmp_path).err
    assert "`smbsmt prove`" in run("check", "a < b", cwd=tmp_path).err


def test_a_variable_that_looks_like_a_word_of_the_language_is_pointed_out():
    assert "zero is a variable here; the size zero is Z" in run("prove", "zero ≤ a").out
    assert "note" not in run("prove", "b ≤ a").out


def test_explain_says_when_there_are_no_steps():
    assert "no steps" in run("prove", "--explain", "--engine", "z3", TRUE).out
    assert "no steps" not in run("prove", "--explain", TRUE).out


def test_a_report_is_a_sequence_that_knows_its_names():
    report = check(TRUE + FALSE)
    assert ("no" in report, report[0] in report, "maybe" in report) == (True, True, False)
    assert report[1:] == (report["no"],)
