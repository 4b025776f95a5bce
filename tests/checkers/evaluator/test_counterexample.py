import pickle
import random
import subprocess
import sys

import pytest

from smbsmt.api.evaluation import evaluate
from smbsmt.checkers.evaluator import check_counterexample
from smbsmt.checkers.evaluator.ordinals import Ordinal, ordinal
from smbsmt.checkers.evaluator.values import NATURALS, UNIVERSE, Family, IndexSet, Rule
from smbsmt.errors import InputError, InternalError, UndecidedError
from smbsmt.language.text import parse_statement
from smbsmt.terms.statement import Statement
from tests.random_models import Writer, as_model, finite_model, refutes

FAMILY = "∀ {c : ℂ} {f : El c → SMBTree} → "
SUC_LIM = FAMILY + "El c → ↑ (Lim c f) ≤ Lim c (λ x → ↑ (f x))"
IDENTITY = Family({}, [Rule((None,), 0, (1,))])


def check(text, *values, theory="smb", codes=(), interrupt=None):
    statement = parse_statement(text, theory=theory)
    model = dict(zip(statement.variables, values, strict=False)) | {UNIVERSE: codes}
    return check_counterexample(statement, model, interrupt)


def table(*results):
    return Family({(index,): result for index, result in enumerate(results)})


def test_accepts_exactly_the_counterexamples():
    rng, accepted = random.Random(2), 0
    for _ in range(300):
        statement = Writer(rng, logic=True).statement()
        values = finite_model(rng, statement)
        if refutes(statement, values):
            found = check_counterexample(statement, as_model(values))
            assert found.failure
            assert evaluate(statement.goal, found.values) is False
            accepted += 1
        else:
            with pytest.raises(InternalError):
                check_counterexample(statement, as_model(values))
    assert 30 < accepted < 270


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("a ≤ b", [1]),
        ("a ≤ b", [0, -1]),
        ("a ≤ b", [True, 0]),
        ("a ≤ b", [0.5, 0]),
        ("a ≤ b", [IndexSet(1), IndexSet(0)]),
        ("a ≤ b", [Ordinal((-1, 1)), 0]),
        ("∀ (n : ℕ) → fromℕ n < ω", [ordinal(0, 1)]),
        ("∀ (c : ℂ) → ⊥", [IndexSet(-1)]),
        ("∀ (c : ℂ) (k : El c) → El c", [IndexSet(0), 0]),
        (FAMILY + "⊥", [IndexSet(2), table(1)]),
        (FAMILY + "⊥", [NATURALS, table(1, 2)]),
        (FAMILY + "⊥", [NATURALS, Family({}, [Rule((None,), -1, (1,))])]),
        (FAMILY + "⊥", [NATURALS, Family({}, [Rule((None,), 5, (-1,))])]),
        (FAMILY + "⊥", [NATURALS, Family({}, [Rule((None, None), 0)])]),
        (FAMILY + "⊥", [NATURALS, lambda n: n]),
        ("∀ {c : ℂ} {p : ℕ → El c} → ⊥", [IndexSet(10**9), IDENTITY]),
        ("∀ {c d : ℂ} {p : El d → El c} → El d → El c", [IndexSet(0), IndexSet(1), table(0)]),
        (
            "∀ {c : ℂ} {e : El c → ℂ} {p : (x : El c) → El (e x)} → ⊥",
            [IndexSet(2), table(IndexSet(2), IndexSet(1)), table(1, 1)],
        ),
        ("∀ {h : SMBTree → SMBTree} → ⊥", [table(0, 1)]),
        ("∀ {h : ℂ → SMBTree} {c : ℂ} → ⊥", [Family({(IndexSet(1),): 0}), IndexSet(1)]),
        ("∀ {default : (c : ℂ) → El c} {c : ℂ} → El c", [Family({}, [Rule((None,), 0)]), IndexSet(0)]),
        (FAMILY + "(∀ k → f k ≤ 1000000000) → ⊥", [NATURALS, IDENTITY]),
        (SUC_LIM, [IndexSet(3), IDENTITY]),
    ],
)
def test_rejects_a_corrupted_model(text, values):
    with pytest.raises(InternalError):
        check(text, *values)


def test_hypotheses_must_hold_of_the_code_of_the_naturals():
    text = "∀ {h : ℂ → SMBTree} {c : ℂ} → (∀ (d : ℂ) → Z < h d) → ⊥"
    assert check(text, Family({(IndexSet(0),): 1, (NATURALS,): 1}), IndexSet(0)).shown["ℂ"] == "{∅, ℕ}"
    with pytest.raises(InternalError, match="hypothesis 1"):
        check(text, Family({(IndexSet(0),): 1, (NATURALS,): 0}), IndexSet(0))


def test_indmax_allows_no_empty_code():
    assert check("∀ {c : ℂ} → limMax 1 1 ≤ Lim c (λ x → 1)", IndexSet(0), theory="brouwer").comparison.left == 1
    with pytest.raises(InternalError, match="inhabited"):
        check("∀ {c : ℂ} → indMax 1 1 ≤ Lim c (λ x → 1)", IndexSet(0), theory="brouwer")
    with pytest.raises(InternalError, match="inhabited"):
        check("indMax 1 1 ≤ Z", theory="brouwer", codes=(IndexSet(0),))


def test_an_unread_postulate_leaves_it_undecided():
    with pytest.raises(UndecidedError, match="law"):
        check_counterexample(Statement(parse_statement("1 ≤ Z").formula, unread_facts=["law"]), {})


def test_a_long_evaluation_can_be_interrupted():
    def stop():
        raise TimeoutError

    with pytest.raises(TimeoutError):
        check(SUC_LIM, NATURALS, IDENTITY, interrupt=stop)


@pytest.mark.parametrize(
    ("text", "values", "failure"),
    [
        (SUC_LIM, [NATURALS, IDENTITY], "↑ (Lim c f) = ω + 1, but the right side is ω"),
        ("a < b", [1, 1], "a = 1, but the right side is also 1, and < needs it to be larger"),
        ("2 ≈ a", [3], "the left side is 2, but the right side is 3"),
        ("a ≤ a × a ≤ b", [1, 0], "a ≤ b fails, as a = 1, but the right side is 0"),
        (
            "a ≤ Z ⊎ ⊥",
            [1],
            "no alternative holds: a ≤ Z fails, as a = 1, but the right side is 0; ⊥ never holds",
        ),
        ("¬ (a ≤ b)", [0, 1], "a ≤ b does hold: the left side is 0 and the right side is 1"),
        ("a ≤ b → ⊥", [0, 0], "every hypothesis holds, so there is no contradiction"),
        ("∀ {c : ℂ} → El c", [IndexSet(0)], "c = ∅, which has no index"),
        (FAMILY + "Σ[ k ∈ El c ] Z ≤ f k", [IndexSet(0), table()], "there is no k to choose, as c = ∅"),
        (
            FAMILY + "El c × (∀ k → f k ≤ 6)",
            [NATURALS, IDENTITY],
            "at k = 7, f k ≤ 6 fails, as f k = 7, but the right side is 6",
        ),
    ],
)
def test_failure_in_words(text, values, failure):
    assert check(text, *values).failure == failure


def test_a_long_term_is_cut_short():
    found = check(" ∨ ".join(f"x{number}" for number in range(500)) + " < Z", *[0] * 500)
    assert "…" in found.failure
    assert len(found.failure) < 200


def test_values_are_shown_and_can_be_used_again():
    climbing = Family({(0,): 5}, [Rule((None,), ordinal(1, 1), (2,))])
    found = pickle.loads(pickle.dumps(check(SUC_LIM, NATURALS, climbing)))
    assert found.shown == {"c": "ℕ", "f": "{0 ↦ 5, n ↦ ω + 1 + 2·n}"}
    assert [str(found.values["f"](n)) for n in range(3)] == ["5", "ω + 3", "ω + 5"]
    formula, left, right, _ = found.comparison
    assert (str(left), str(right)) == ("ω·2 + 1", "ω·2")
    assert evaluate(formula.left, found.values) == left
    assert pickle.loads(pickle.dumps(found)).comparison == found.comparison
    with pytest.raises(InputError, match="no value at -1"):
        found.values["f"](-1)


def test_a_finite_family_is_shown_as_a_table():
    assert check(FAMILY + "⊥", IndexSet(2), IDENTITY).shown == {"c": "{0, 1}", "f": "{0 ↦ 0, 1 ↦ 1}"}


def test_a_finite_refutation_loads_neither_z3_nor_sympy():
    program = """
import sys
from smbsmt.checkers.evaluator import check_counterexample
from smbsmt.language.text import parse_statement
from smbsmt.search.countermodel.guess import guess_model
from smbsmt.base.deadline import Deadline
statement = parse_statement("a < c -> max a b < max c b")
found = check_counterexample(statement, guess_model(statement, Deadline(60)))
assert found.shown and found.failure and found.values and found.comparison
assert not {"z3", "sympy"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", program], check=True)
