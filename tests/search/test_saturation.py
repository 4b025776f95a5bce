import random

import pytest
import z3

from benchmarks import families
from smbsmt import Lim, codes, function, prove, sizes
from smbsmt.base.deadline import Deadline
from smbsmt.language.text import parse_statement
from smbsmt.search.countermodel import find_model
from smbsmt.search.laws import prove_from_laws
from smbsmt.terms import syntax as s
from tests.case_files import each_case
from tests.generators import Limits, flat_sequent
from tests.random_models import Writer, finite_model, refutes


@each_case("laws", "gradual", "reports", "traps", "rich", "flat", "limits", "scale", "logic", "excluded-middle")
def test_the_default_engine_decides_and_certifies(statement, expected):
    result = prove(statement, timeout=60)
    assert result.verdict == expected or (expected == "open" and result.verdict != "unknown")
    assert result.certified == (result.verdict == "proved")


def over_integers(node):
    """A reading that shares nothing with either engine."""
    parts = [] if node.is_variable else [over_integers(child) for child in node.children]
    readings = {
        s.Var: lambda: z3.Int(node.label),
        s.Constant: lambda: z3.IntVal(0),
        s.Falsum: lambda: z3.BoolVal(False),
        s.Suc: lambda: parts[0] + node.label,
        s.Max: lambda: largest(parts),
        s.Le: lambda: parts[0] <= parts[1],
        s.Lt: lambda: parts[0] < parts[1],
        s.Equiv: lambda: parts[0] == parts[1],
        s.Not: lambda: z3.Not(parts[0]),
        s.Implies: lambda: z3.Implies(z3.And(parts[:-1]), parts[-1]),
    }
    return readings[type(node)]()


def largest(parts):
    rest = parts[1] if len(parts) == 2 else largest(parts[1:])
    return z3.If(parts[0] > rest, parts[0], rest)


@pytest.mark.parametrize("seed", range(6))
def test_limit_free_sequents_agree_with_integer_arithmetic(seed):
    rng, solver, seen = random.Random(seed), z3.SimpleSolver(), {"proved": 0, "refuted": 0, "absorption": 0}
    for _ in range(500):
        statement = parse_statement(flat_sequent(rng))
        result = prove(statement)
        solver.push()
        solver.add(z3.Not(over_integers(statement.formula)), *[z3.Int(one.name) >= 0 for one in statement.variables])
        assert result.verdict == ("proved" if solver.check() == z3.unsat else "refuted"), statement
        assert result.engine == "saturation"
        solver.pop()
        seen[result.verdict] += 1
        seen["absorption"] += "absorption" in result.laws
    assert min(seen.values()) > 40


@pytest.mark.parametrize("seed", range(3))
def test_the_two_engines_never_conflict_on_limits(seed):
    rng, seen = random.Random(seed), set()
    for _ in range(40):
        statement = parse_statement(Limits(rng).statement(sound=False))
        verdict = prove(statement, timeout=3).verdict
        seen.add(verdict)
        if verdict == "refuted":
            assert prove_from_laws(statement, Deadline(60), effort=0) is None, statement
        elif verdict != "unknown":  # which a busy machine can give for a false statement
            assert [find_model(statement, Deadline(60), effort) for effort in (0, 1)] == [None, None], statement
    assert {"proved", "refuted"} <= seen


def test_statements_that_are_true_by_construction_are_certified():
    rng = random.Random(0)
    for _ in range(300):
        assert prove(Limits(rng).statement(sound=True)).certified


@pytest.mark.parametrize("engine", ["auto", "z3"])
def test_nothing_proved_has_a_counterexample(engine):
    rng, proved = random.Random(1), 0
    for _ in range(120):
        statement = Writer(rng, logic=True).statement()
        if prove(statement, timeout=0.5, engine=engine).verdict in ("proved", "classical"):
            proved += 1
            assert not any(refutes(statement, finite_model(rng, statement)) for _ in range(20)), statement
    assert proved > 15


BILLION = 10**9


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        (families.loop(30, BILLION), "proved"),
        (f"x ≤ t + {BILLION} → x < max x t → x < t", "proved"),
        (f"x ≤ t + {BILLION} → y ≤ x → x < y → t < Z", "proved"),
        (f"x + {BILLION} ≤ y → x + {BILLION + 1} ≤ y", "refuted"),
        (f"Lim c (λ k → f k + {BILLION}) ≤ Lim c f + {BILLION}", "proved"),
        (families.wide(2000), "proved"),
        (families.nested(16), "proved"),
        (families.nested(16).replace("≤", "<"), "refuted"),
        (" → ".join([*[f"x{n} < x{n} ∨ x{n + 1}" for n in range(2000)], "x0 + 2000 ≤ x2000"]), "proved"),
        (" → ".join([*[f"x{n} ≤ x{n + 1} × x{n + 1} ≤ ↑ x{n} ∨ 7" for n in range(2000)], "x2000 ≤ x9"]), "refuted"),
        (families.graph(3000), "proved"),
        (families.graph(3000, true=False), "refuted"),
    ],
    ids=lambda value: value[:20],
)
def test_large_offsets_and_families_are_decided(text, verdict):
    """A step for each unit of offset would not end."""
    result = prove(text, timeout=60)
    assert (result.verdict, result.certified) == (verdict, verdict == "proved")
    assert verdict == "refuted" or len(str(result.explain())) < 10**7


def test_a_proof_says_what_it_rests_on():
    result = prove("u ≤ v → a < b → b ≤ a → 5 ≤ Z")
    assert result.contradictory
    assert [str(hypothesis) for hypothesis in result.hypotheses] == ["a < b", "b ≤ a"]
    assert "contradictory" in str(result)
    assert prove("El c → (∀ k → f k < f k) → a ≤ b").contradictory
    assert not prove("a < b → ¬ (b ≤ a)").contradictory


@pytest.mark.parametrize("text", ["a < Z → ⊥", "3 ≤ max a b → a ≤ 1 → b ≤ 2 → ⊥"])
def test_a_contradiction_through_zero_needs_no_absorption(text):
    assert "¬<Z" in prove(text).laws and "absorption" not in prove(text).laws


def test_a_postulated_index_inhabits_its_code():
    (t,), (c,) = sizes("t"), codes("c")
    goal = t <= Lim(c, lambda _: t)
    assert prove(goal).verdict == "refuted"
    assert prove(goal, given=[function("k", returns=c)]).certified


def test_a_witness_does_not_take_the_name_of_an_index_under_a_limit():
    inversion = "(∀ x → x < ω → Σ[ n ∈ ℕ ] (x < fromℕ n))"
    assert prove(f"{inversion} → Z < ω × (∀ x → x < ω → Σ[ y ∈ SMBTree ] (x < y × y < ω))", timeout=60).certified
