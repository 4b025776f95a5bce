"""The Z3 engine on its own."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from smbsmt import Var, prove, z3_queries
from smbsmt.base.deadline import Deadline, OutOfTime
from smbsmt.language.text import parse_statement
from smbsmt.search.laws import prove_from_laws
from smbsmt.search.laws.translate import Translation
from tests.case_files import cases, each_case

Z3 = shutil.which("z3", path=str(Path(sys.executable).parent)) or shutil.which("z3")


@each_case("laws", "gradual", "reports", "traps", "rich", "excluded-middle", "bounds")
def test_z3_alone_gives_the_right_verdict(statement, expected):
    result = prove(statement, engine="z3", timeout=60)
    assert (result.verdict, result.engine, result.certified) == (expected, "z3", False)


@pytest.mark.parametrize("name", ["flat", "limits"])
def test_z3_alone_proves_nine_in_ten_within_its_first_two_efforts(name):
    true = [statement for statement, expected in cases(name) if expected == "proved"]
    cores = [
        prove_from_laws(one, Deadline(60), effort=0) or prove_from_laws(one, Deadline(60), effort=1) for one in true
    ]
    assert sum(core is not None and core.constructive for core in cores) >= 0.9 * len(true)


@pytest.mark.parametrize("name", ["flat", "limits", "gradual", "traps", "bounds"])
def test_the_laws_prove_nothing_false(name):
    for statement, expected in cases(name):
        if expected == "refuted":
            assert prove_from_laws(statement, Deadline(60), effort=0) is None, statement.name
            assert prove_from_laws(statement, Deadline(60), effort=0, classical=True) is None, statement.name


def test_the_core_names_the_hypotheses_and_laws_used():
    result = prove("x ≤ y → a < b → u ≤ v → c < d → max a c < max b d", engine="z3")
    assert [str(hypothesis) for hypothesis in result.hypotheses] == ["a < b", "c < d"]
    assert {"↑dist", "max-LUB"} <= set(result.laws)
    assert "no certificate" in str(result)
    assert not result.contradictory
    assert prove("a < b → b ≤ a → u ≤ v", engine="z3").contradictory


def test_a_function_of_sizes_need_not_respect_equivalence():
    assert prove("h (max a b) ≤ h (max b a)", engine="z3", timeout=2).verdict in ("unknown", "classical")


def test_runs_repeat():
    statement = cases("gradual")[1][0]
    assert len({prove(statement, engine="z3").laws for _ in range(3)}) == 1
    assert z3_queries(statement) == z3_queries(statement)


@pytest.mark.parametrize("name", ["assert", "zero", "max", "w", "a|b", "a\\", ") (assert false", "<b>", "é ;"])
def test_names_stay_names(name):
    own, other = Var(name), Var("b")
    (f,) = [variable for variable in prove("f a ≤ a").statement.variables if variable.name == "f"]
    assert prove(f(own) <= f(own) | other, engine="z3").verdict == "proved"
    assert prove(own <= other, engine="z3").counterexample.shown == {name: "1", "b": "0"}


@pytest.mark.skipif(Z3 is None, reason="the z3 program is not installed")
@pytest.mark.parametrize(
    ("text", "query", "answer"),
    [
        ("a < b → c < d → max a c < max b d", "laws", "unsat"),
        ("a < b → c < d → max a c < max b d", "integers", "unsat"),
        ("El c → Lim c f ∨ t ≤ Lim c (λ x → f x ∨ t)", "directed", "unsat"),
        ("a ≤ b ⊎ b ≤ a", "classical", "unsat"),
        ("a ≤ b ⊎ b ≤ a", "laws", "unknown"),
        ("Lim c f ∨ t ≤ Lim c (λ x → f x ∨ t)", "counterexample", "sat"),
    ],
)
def test_the_z3_program_runs_a_query(text, query, answer, tmp_path):
    path = tmp_path / "query.smt2"
    path.write_text(z3_queries(text)[query], encoding="utf-8")
    output = subprocess.run([Z3, str(path)], capture_output=True, encoding="utf-8", timeout=120, check=False).stdout
    assert output.split()[0] == answer


def test_translating_a_large_goal_watches_the_clock():
    class Impatient(Deadline):
        looks = 0

        def check(self):
            self.looks += 1
            if self.looks > 20:
                raise OutOfTime

    with pytest.raises(OutOfTime):
        Translation(parse_statement(" × ".join(["a ≤ Lim c f"] * 100)), "directed", Impatient(1))
