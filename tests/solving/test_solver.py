"""`solve`, one kind of problem at a time."""

import json
import re
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import pytest

from benchmarks.unknowns import SHAPES, problem
from smbsmt import InputError, Statement, equiv, parse, sizes, solve, unknowns
from smbsmt.cli import main
from smbsmt.solving import branching

CASES = Path(__file__).parent.parent / "cases" / "solve.smb"


@pytest.fixture(params=["branching", "z3"])
def either_search(request, monkeypatch):
    if request.param == "z3":
        monkeypatch.setattr(branching, "MOST_BRANCHES", 0)


def shown(answer):
    return ", ".join(f"{name} = {term}" for name, term in sorted(answer.solution.items()))


def test_the_reported_cases(capsys):
    assert main(["solve", "--json", str(CASES)]) == 1
    rows = [json.loads(line) for line in capsys.readouterr().out.splitlines()]
    expectations = re.findall(r"^-- expect: (.*?) \|", CASES.read_text(encoding="utf-8"), re.MULTILINE)
    for row, expected in zip(rows, expectations, strict=True):
        if expected == "none":
            assert row["verdict"] == "unsolvable" and row["conflict"] and row["reason"]
        elif expected.startswith("several"):
            assert (row["verdict"], row["certified"], row["least"]) == ("solved", True, False)
        else:
            assert row["solution"] == dict(pair.split(" = ") for pair in expected.split(", "))
            assert row["least"] and row["certified"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a < b → a ≤ ?x × b ≤ ?x", "?x = b"),
        ("a < b → a ≤ ?x + 1", "?x = a"),
        ("b < a → 2 ≤ max ?x (↑ a)", "?x = Z"),
        ("a < max ?x a", "?x = ↑ a"),
        ("?x < max ?x ?y", "?x = Z, ?y = 1"),
        ("a < a → ?x < ?x × b ≤ ?x", "?x = Z"),
        ("a + 1000000000 ≤ max ?x ?y × ?x ≤ a + 999999999", "?x = Z, ?y = a + 1000000000"),
        ("?x ≈ ?y + 1000000000 × a ≤ ?x", "?x = a + 1000000000, ?y = a"),
        ("f k ≤ ?x × Lim c f ≤ ?x", "?x = Lim c f"),
        ("Lim c f ≤ max ?x b", "?x = Lim c f"),
        ("(∀ k → f k ≤ t) → Lim c f ≤ ↑ ?x × ?x ≤ t", "?x = Lim c f"),
        ("(∀ (k : El c) → f k < ?x) × ?x ≤ ↑ (Lim c f)", "?x = Lim c (λ k → ↑ (f k))"),
        ("a ≤ ?x × Lim c (λ k → ?x) ≤ a", "?x = a"),
        ("a ≤ max a b", ""),
    ],
)
def test_least_solutions(text, expected, either_search):
    answer = solve(text)
    assert (shown(answer), answer.least, answer.certified, answer.reason) == (expected, True, True, None)


@pytest.mark.parametrize(
    ("text", "minimal"),
    [
        ("a ≤ b + 1 → a ≤ ?x + 1", {"?x = a", "?x = b"}),
        ("a ≤ max b c → a ≤ max ?x b", {"?x = a", "?x = c"}),
        ("1 ≤ max a b → 1 ≤ max ?x a", {"?x = 1", "?x = b"}),
        ("a ≤ 1000000000 → a ≤ ↑ ?x", {"?x = a", "?x = 999999999"}),
        ("Lim c f ≈ max ?x ?y", {"?x = Lim c f, ?y = Z", "?x = Z, ?y = Lim c f"}),
    ],
)
def test_several_minimal_solutions(text, minimal, either_search):
    answer = solve(text)
    assert answer.certified and shown(answer) in minimal
    assert not answer.least and answer.reason.startswith("not least")


@pytest.mark.parametrize(
    ("text", "conflict", "reason"),
    [
        ("?x < ?y × a ≤ ?x × ?y ≤ ?z × ?z ≤ ?x", "?x < ?y; ?y ≤ ?z; ?z ≤ ?x", "forces ?x < ?x"),
        ("c ≤ ?y × a ≤ ?x × ?x ≤ ?y × ?x ≤ b", "a ≤ ?x; ?x ≤ b", "a ≤ b, which fails when"),
        ("a ≤ ?x × ?x < max ?y b × ?y ≤ ?x", "?x < max ?y b; ?y ≤ ?x", "without end"),
        ("?x < max ?y 1000000000 × ?y ≤ ?x × a ≤ ?y", "?x < max ?y 1000000000; ?y ≤ ?x; a ≤ ?y", "without end"),
        ("a ≤ max ?x ?y × ?x ≤ b × b ≤ ?x × ?y ≤ c", "a ≤ max ?x ?y; ?x ≤ b; ?y ≤ c", "every choice"),
        ("b < a → ↑ ?x ≈ a", "↑ ?x ≈ a", "↑ a ≤ a"),
        ("↑ (↑ ?x) ≈ ?z × b ≈ ?z", "↑ (↑ ?x) ≈ ?z; b ≈ ?z", "fails when"),
        ("f k < ?x × ?x ≤ Lim c f", "f k < ?x; ?x ≤ Lim c f", "fails when"),
        ("a ≤ ?x × a ≤ b", "a ≤ b", "fails when"),
        ("a ≤ ?x × ⊥", "⊥", "no unknown"),
        ("(a ≤ ?x ⊎ b ≤ ?x) × ?x < ?x", "?x < ?x", "forces"),
    ],
)
def test_conflicts(text, conflict, reason, either_search):
    answer = solve(text)
    assert not answer and answer.verdict == "unsolvable" and answer.minimal
    assert "; ".join(map(str, answer.conflict)) == conflict and reason in answer.reason


@pytest.mark.parametrize("text", ["El c → a ≤ Lim c (λ k → ?x)", "a ≤ ?x ⊎ b ≤ ?x", "a ≤ ?x × (a ≤ b ⊎ b ≤ a)"])
def test_what_is_out_of_reach_is_unknown(text):
    answer = solve(text)
    assert answer.verdict == "unknown" and answer.reason and not answer.solution


def test_running_out_of_time_is_unknown():
    assert "longer timeout" in solve("a ≤ ?x", timeout=1e-9).reason


def test_a_postulate_that_was_left_out_blocks_unsolvable_and_least():
    def answer(text):
        return solve(Statement(parse(text), unread_facts=["p"]), timeout=0.5)

    assert answer("?x < ?x").verdict == answer("a ≤ ?x × ?x ≤ b").verdict == "unknown"
    assert answer("a ≤ ?x").least and not answer("a ≤ max ?x b").least


@pytest.mark.parametrize(
    ("text", "words"), [("?x ≤ a → a ≤ ?x", "in the hypothesis"), ("?f k ≤ a", "only sizes"), ([], "at least one")]
)
def test_misplaced_unknowns_are_refused(text, words):
    with pytest.raises(InputError, match=words):
        solve(text)


def test_files_have_postulates_and_a_bad_declaration_costs_only_itself(tmp_path, capsys):
    path = tmp_path / "some.smb"
    path.write_text("postulate\n  a b : Size\n  p : a < b\nbad : ?x < a -> a < b\ngood : max a b <= ?x\n")
    assert main(["solve", "--json", str(path)]) == 2
    assert json.loads(capsys.readouterr().out)["solution"] == {"?x": "b"}
    path.write_text("theory brouwer\nplain : a <= ?x\n")
    assert main(["solve", str(path)]) == 2
    assert "theory smb" in capsys.readouterr().err


def test_built_in_python_and_substituted_back():
    (a, b, s), (x, y) = sizes("a b s"), unknowns("x ?y")
    answer = solve([a <= x, "b ≤ ?x", x < y, y <= s], given=[a < s, b < s], name="both")
    assert answer[x] == answer["?x"] == a | b and answer[y] == (a | b) + 1
    (result,) = answer.results
    assert result.certified and result.name == "both"
    assert result.statement.goal == (a <= a | b) & (b <= a | b) & ((a | b) < answer[y]) & (answer[y] <= s)


@pytest.mark.parametrize("shape", SHAPES)
def test_lower_bounds_alone_need_no_choice(shape):
    answer = solve(problem(shape, 300, hypotheses=True))
    assert answer.least and answer.certified and answer.engine == "saturation" and len(answer.solution) == 300


def test_long_conflicts_are_minimal():
    (a, b), xs = sizes("a b"), unknowns(" ".join(f"x{n}" for n in range(1000)))
    path = [a <= xs[0], *[x <= y for x, y in pairwise(xs)], xs[-1] <= b]
    ring = [*[equiv(x, y) for x, y in pairwise(xs)], xs[0] < xs[-1]]
    for constraints in (path, ring):
        answer = solve([*constraints, b <= xs[7]])
        assert answer.minimal and answer.conflict == tuple(constraints)


def test_many_choices_go_to_z3():
    answer = solve("max a (max b (max c (max d e))) ≈ max ?x (max ?y ?z)")
    assert answer.engine == "z3" and answer.minimal and not answer.least
    assert sorted(one.name for term in answer.solution.values() for one in term.free) == list("abcde")


def test_a_small_choice_does_not_load_z3():
    script = "import smbsmt, sys; assert smbsmt.solve('a ~= max ?x ?y'); sys.exit('z3' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], timeout=60).returncode == 0


def test_a_solution_is_exported_with_its_terms_put_in():
    assert "a ≤ max a b × b ≤ max a b\n" in solve("a ≤ ?x × b ≤ ?x").to_agda()
