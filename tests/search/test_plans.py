"""Inductions, lemmas and witnesses that the default engine finds, and the scripts that it follows."""

import random

import pytest

from smbsmt import Certificate, check, evaluate, prove
from smbsmt.base.deadline import Deadline
from smbsmt.checkers import kernel
from smbsmt.language.text import parse_statement
from smbsmt.search.saturation.citations import cite
from smbsmt.search.saturation.plans import prove_by_plan
from tests.case_files import cases

TRUE = [one for name in ("libraries", "induction") for one, expected in cases(name) if expected == "proved"]
INCREASING = "(∀ (n : ℕ) → f n < f (suc n)) → "
MONOTONE = "(∀ x y → x ≤ y → h x ≤ h y) → "


@pytest.mark.parametrize("statement", TRUE, ids=lambda statement: statement.name)
def test_what_libraries_prove_is_certified(statement):
    result = prove(statement, timeout=120)
    assert result.certified
    Certificate.from_json(result.certificate.to_json()).check(statement)
    assert result.explain()[-1].claim == statement.goal


@pytest.mark.parametrize(
    "text",
    [
        INCREASING + "fromℕ n < f n",
        INCREASING + "ω < ℕLim f",
        INCREASING + "f m ≤ f n",
        "(∀ (n : ℕ) → f n ≤ f (suc n)) → f m ≈ f n → m ≡ n",
        "¬ (∀ (n : ℕ) → f (suc n) ≤ f n)",
        "∀ {c} {f : El c → SMBTree} {p : El c → El c} → ¬ (∀ k → f (p k) < f k)",
        "a + n ≤ max a (fromℕ n)",
        MONOTONE + "h (Lim c f) ≤ Lim c (λ k → h (f k))",
        "Σ[ t ∈ SMBTree ] (t ≤ Lim c f × (∀ k → f k < t))",
    ],
)
def test_no_plan_proves_a_false_neighbour(text):
    assert prove_by_plan(parse_statement(text), Deadline(120), 0) is None


@pytest.mark.parametrize(
    "goal", ["f 0 + 150 ≤ f 150", "f n + 100 < ℕLim f", "f 1000000000 < ℕLim f", "1000000 < ℕLim f"]
)
def test_instances_follow_suc_as_far_as_the_statement_asks(goal):
    assert prove(INCREASING + goal, timeout=120).certified


def test_a_short_chain_is_not_drawn_out():
    assert len(prove(INCREASING + "a + 50 ≤ b → f m < ℕLim f").certificate.steps) == 4


def test_an_induction_that_only_refutes_the_opposite_is_classical():
    result = prove("(∀ x y → x < y → h x < h y) → a ≤ h a", timeout=120)
    assert (result.verdict, result.laws) == ("classical", ("excluded middle",))


def about_naturals(rng):
    def size(depth):
        natural, kind = rng.choice(["m", "n", "(suc n)"]), rng.randrange(6) if depth else 0
        if kind < 2:
            return rng.choice(["a", "b", "1", f"(fromℕ {natural})"])
        parts = size(depth - 1), size(depth - 1)
        return (
            "(" + ["↑ {}", "max {} {}", f"{{}} + {natural}", f"if0 {natural} {{}} {{}}"][kind - 2].format(*parts) + ")"
        )

    claims = [f"{size(2)} {rng.choice('≤≤<')} {size(2)}" for _ in range(rng.randint(1, 2))]
    return parse_statement(" → ".join(["∀ {a b : SMBTree} {m n : ℕ}", *claims]))


def test_nothing_that_a_plan_proves_has_a_counterexample():
    rng, inductions = random.Random(0), 0
    for _ in range(40):
        statement = about_naturals(rng)
        if steps := prove_by_plan(statement, Deadline(120), 0):
            kernel.check(statement, steps)
            inductions += any(step[0] == "induction" for step in steps)
            for _ in range(15):
                values = {name: rng.randrange(4) for name in "abmn"}
                given = [
                    evaluate(part, {one.name: values[one.name] for one in part.free})
                    for part in (*statement.hypotheses, statement.goal)
                ]
                assert given[-1] or not all(given[:-1]), (statement, values)
    assert inductions >= 3


SCRIPTS = """
postulate
  step : SMBTree → SMBTree
  grows : ∀ x → x < step x

order : (∀ (n : ℕ) → f n ≤ f (suc n)) → fromℕ m ≤ fromℕ n → f m ≤ f n

rows : ∀ {f : ℕ → ℕ → SMBTree} → (∀ (m n : ℕ) → f m n ≤ f (suc m) n)
  → (∀ (m n : ℕ) → f m n ≤ f m (suc n)) → f 0 0 ≤ f m n
proof rows by induction on m n

three : ∀ {f : ℕ → ℕ → ℕ → SMBTree} → f 0 0 0 ≤ a → (∀ (n : ℕ) → f 0 0 (suc n) ≤ a) → (∀ (m n : ℕ) → f 0 (suc m) n ≤ a)
  → (∀ l m n → f (suc l) m n ≤ a) → f l m n ≤ a
proof three by induction on l m n

pairs : ∀ {c} {f g : El c → SMBTree} {p : El c → El c} → El c
  → ¬ (∀ k → f (p k) ≤ g k × g (p k) < f k × f (p k) < f k)
proof pairs by well-founded induction on f k

far : a + 4 ≤ step (step (step (step a)))
proof far with step (step (step a))

unbounded : ∀ {c} {f : El c → SMBTree} {p : El c → El c} → El c → (∀ k → step (f (p k)) ≤ f k) → ⊥
proof unbounded by well-founded induction on f k

again : ∀ {c} {f : El c → SMBTree} {q : El c → El c} → (∀ k → step (f (q k)) ≤ f k) → Lim c f ≤ Z
proof again using unbounded ≤-limLeast

once-more : ∀ {d} {g : El d → SMBTree} {p : El d → El d} → (∀ k → step (g (p k)) ≤ g k) → Lim d g < 1
proof once-more using again three
"""


def test_scripts_and_their_citations_are_certified():
    report = check(SCRIPTS, timeout=120)
    assert [result.name for result in report.results if not result.certified] == []
    assert "induction on Acc" in report["once-more"].laws


def test_a_citation_is_copied_under_new_names():
    lemma = prove("(∀ (n : ℕ) → f (suc n) ≤ f n) → f m ≤ f 0").certificate
    user = parse_statement("∀ {m1 m : ℕ} {n : SMBTree} → (∀ (k : ℕ) → f (suc k) ≤ f k) → f m1 ≤ f 0")
    cited = cite(lemma.statement, lemma.steps, user)
    steps = prove_by_plan(user, Deadline(120), 0, [cited])
    assert kernel.check(user, steps) and any(data and data[0] == cited.formula for _, _, data in steps)


def test_a_citation_that_is_not_proved_lends_nothing():
    report = check("false : ↑ a ≤ a\nuser : b < b\nproof user using false\n", timeout=20)
    assert report["user"].verdict == "refuted"
