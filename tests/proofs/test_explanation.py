import pytest

from smbsmt import ExportError, prove
from smbsmt.proofs import explanation
from smbsmt.terms.laws import LAWS
from tests.case_files import cases


def lines(text):
    return [" ".join(line.split()) for line in str(prove(text).explain()).splitlines()]


def test_steps_are_numbered_and_named_as_in_the_paper():
    assert lines("a < a' → b < b' → max a b < max a' b'") == [
        "1. a < a' hypothesis",
        "2. b < b' hypothesis",
        "3. max a b < max a' b' max-strictMono from 1, 2",
    ]


def test_trivial_steps_are_folded_into_the_step_that_uses_them():
    assert lines("a ≤ b → a ≤ ↑ (max t b)") == [
        "1. a ≤ b hypothesis",
        "2. a ≤ ↑ (max t b) ≤-trans from 1, with max-≤R, ≤↑",
    ]


def test_a_limit_names_its_index():
    assert lines("(∀ k → f k ≤ g k) → Lim c f ≤ Lim c g")[-2:] == [
        "2. f k ≤ g k instance from 1",
        "3. Lim c f ≤ Lim c g ≤-extLim (k) from 2",
    ]


def test_an_induction_shows_its_base_and_its_step():
    assert lines("(∀ (n : ℕ) → f (suc n) ≤ f n) → f m ≤ f 0") == [
        "1. ∀ (n : ℕ) → f (n + 1) ≤ f n hypothesis",
        "2. f (m1 + 1) ≤ f m1 instance from 1",
        "3. f m1 ≤ f 0 assumption",
        "4. f (m1 + 1) ≤ f 0 ≤-trans from 2, 3",
        "5. f m ≤ f 0 induction on ℕ (m1) from 4",
    ]
    assert {"induction on Acc", "sizeWF"} <= set(prove("¬ (∀ (n : ℕ) → f (suc n) < f n)").laws)


@pytest.mark.parametrize("name", ["gradual", "logic", "flat"])
def test_each_step_follows_from_those_that_it_cites(name):
    for statement, expected in cases(name)[:40]:
        steps = prove(statement).explain() if expected == "proved" else ()
        assert not steps or steps[-1].claim == statement.goal
        for step in steps:
            assert all(premise < step.number for premise in step.premises)
            if step.law in ("≤-trans", "max-LUB", "max-mono", "max-strictMono", "absorption"):
                assert prove(step.claim, given=[steps[premise - 1].claim for premise in step.premises])


def test_only_a_certified_result_can_be_explained():
    with pytest.raises(ExportError, match="it is refuted"):
        prove("a < a").explain()
    with pytest.raises(ExportError, match="no certificate"):
        prove("a ≤ a", engine="z3").explain()


@pytest.mark.parametrize("name", ["laws", "gradual", "flat", "logic"])
def test_the_laws_of_a_long_proof_include_those_that_its_explanation_would_name(name, monkeypatch):
    results = [prove(statement) for statement, expected in cases(name) if expected == "proved"]
    retold = [(result.certificate, set(result.laws)) for result in results if result.certified]
    monkeypatch.setattr(explanation, "_LONGEST_RETOLD", 0)
    for certificate, laws in retold:
        assert laws & (set(LAWS) - {"≤-refl", "≤-trans"}) <= set(explanation.laws_used(certificate)), certificate
    assert prove("a ≤ b → b ≤ c → a ≤ c").laws == ("≤-trans",)
