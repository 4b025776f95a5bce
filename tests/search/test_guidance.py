import pytest

from smbsmt import prove
from smbsmt.base.deadline import Deadline
from smbsmt.checkers import kernel
from smbsmt.language.text import parse_statement
from smbsmt.search import prover
from smbsmt.search.guidance import advice_from_z3
from smbsmt.search.saturation import plans
from smbsmt.search.saturation.advice import read
from smbsmt.terms import syntax as s

GALOIS = "(∀ x y → l x ≤ y → x ≤ u y) → (∀ x y → x ≤ u y → l x ≤ y) → l (Lim c f) ≈ Lim c (λ k → l (f k))"
CLIMBS = "∀ {c} {f : El c → SMBTree} {p : El c → El c} → El c → (∀ k → f k < f (p k)) → "


def from_z3(statement):
    return advice_from_z3(statement, Deadline(120), None)


def test_instances_are_read_back_as_terms():
    advice = from_z3(parse_statement("(∀ x → x < h x) → a + 3 ≤ h (h (h a))"))
    assert {"(a,)", "(h a,)", "(h (h a),)"} <= {str(values) for values in read(advice, [])}
    assert from_z3(parse_statement("a ≤ h a")) is None


def test_an_index_that_z3_made_up_stands_for_any_in_scope():
    statement = parse_statement("(∀ k → g k ≤ b → f k ≤ a) → (∀ k → g k ≤ b) → Lim c f ≤ a")
    index = s.Var("i", s.El(statement.by_name["c"]))
    assert (index,) in read(from_z3(statement), [s.Var("x"), index])
    assert read(from_z3(statement), []) == []


@pytest.mark.parametrize(
    "text",
    [
        pytest.param(GALOIS, marks=pytest.mark.thorough),
        CLIMBS + "10 ≤ Lim c f",
        "(∀ (i : El c) → Σ[ j ∈ El c ] (f i < f j)) → f k + 5 ≤ Lim c f",
    ],
)
def test_advice_finds_what_the_same_search_misses_without_it(text):
    statement = parse_statement(text)
    kernel.check(statement, plans.prove_by_advice(statement, Deadline(120), from_z3))
    assert plans.prove_by_advice(statement, Deadline(120), lambda _: None) is None


@pytest.mark.parametrize(
    ("text", "by"),
    [
        (GALOIS, None),
        pytest.param(
            CLIMBS + "u 0 ≤ Z → (∀ (n : ℕ) → u (suc n) ≤ max (u n) 6) → u m ≤ Lim c f",
            "induction on m",
            marks=pytest.mark.thorough,
        ),
    ],
)
def test_the_default_engine_certifies_what_z3_proves(text, by, monkeypatch):
    monkeypatch.setattr(prover, "_PATIENCE", 120)
    assert prove(text, by=by, timeout=120).certified


def test_a_verdict_waits_less_than_a_second_for_its_certificate(monkeypatch):
    allowed = []
    monkeypatch.setattr(plans, "prove_by_advice", lambda _, deadline, *rest: allowed.append(deadline.remaining()))
    monkeypatch.setattr(plans, "prove_by_plan", lambda _, deadline, *rest: allowed.append(deadline.remaining()))
    monkeypatch.setattr(
        prover._Decision, "is_due", lambda _, search, effort: search in ("prove", "plan") and effort < 2
    )
    result = prove(GALOIS, timeout=1000)
    assert (result.verdict, result.certified) == ("proved", False)
    assert allowed[0] > 100 and len(allowed) > 1 and max(allowed[1:]) < 1
