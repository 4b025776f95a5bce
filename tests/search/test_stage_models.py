"""`classical` comes with a model that shows that no proof exists, where there is one."""

import json
import pickle

import pytest

from smbsmt import InternalError, check, prove
from smbsmt.base.deadline import Deadline
from smbsmt.checkers.stages.account import check_heights, check_trees
from smbsmt.checkers.stages.frames import STEP
from smbsmt.checkers.stages.heights import Heights
from smbsmt.checkers.stages.predecessors import Trees
from smbsmt.language.text import parse_statement
from smbsmt.search import prover
from smbsmt.search.countermodel import find_model
from smbsmt.search.excluded_middle import with_excluded_middle
from smbsmt.search.stage_models import find_stage_model
from smbsmt.terms.statement import sequent
from tests.case_files import cases

TOTAL = "a ≤ b ⊎ b ≤ a"


def test_the_classical_lemmas_of_libraries_have_models():
    results = [prove(statement, timeout=60) for statement, expected in cases("libraries") if expected == "classical"]
    assert {result.verdict for result in results} == {"classical"}
    assert [result.name for result in results if not result.stage_model] == ["lemma25"]  # it is true of SMB-trees


@pytest.mark.parametrize(
    "text",
    [
        "a < ω → Σ[ n ∈ ℕ ] (a ≈ fromℕ n)",
        "(Σ[ x ∈ Tree ] (a ≈ ↑ x)) ⊎ (∀ x → x < a → ↑ x < a)",
        "(∀ (n : ℕ) → f n ≤ 1) → ℕLim f ≤ Z ⊎ Σ[ n ∈ ℕ ] (Z < f n)",
        "El c → Σ[ i ∈ El c ] (∀ j → f i ≤ f j)",
        "¬ (a < b) ⊎ ¬ ¬ (a < b)",
        "↑ (Lim c (λ _ → a)) ≤ max 1 (Lim c (λ _ → ↑ a))",
    ],
)
def test_other_kinds_have_models_too(text):
    result = prove(text, timeout=60)
    assert result.verdict == "classical" and result.stage_model


@pytest.mark.parametrize("options", [{"engine": "z3"}, {"theory": "brouwer"}, {"by": "using ≤-limLeast"}])
def test_every_route_gives_one(options):
    assert "no proof from the laws exists" in prove(TOTAL, timeout=60, **options).headline()


def test_nothing_that_has_a_proof_has_a_model():
    true = [statement for statement, expected in cases("libraries") if expected == "proved"]
    assert [one.name for one in true if find_stage_model(one, Deadline(60), 0)] == []
    assert [one.name for one in true[::6] if find_stage_model(one, Deadline(60), 1)] == []


@pytest.mark.thorough
@pytest.mark.parametrize("name", ["libraries", "induction", "logic"])
def test_nor_at_more_effort(name):
    true = [statement for statement, expected in cases(name) if expected == "proved"][::2]
    assert [one.name for one in true for effort in (1, 2) if find_stage_model(one, Deadline(60), effort)] == []


def test_a_model_ends_the_search_for_a_proof(monkeypatch):
    monkeypatch.setitem(prover._SEARCHES, "prove", lambda *_: pytest.fail("a proof was looked for"))
    assert prove(TOTAL).verdict == "classical"


def test_text_json_and_card_give_one_account():
    result = prove("¬ (a < `<b>`) → `<b>` ≤ a")
    account = json.loads(json.dumps(result.to_dict()))["stage_model"]
    assert account["values"] == {"now": {"a": "0", "<b>": "1"}, "given P": {"a": "1", "<b>": "1"}}
    assert account["failure"] == "the hypotheses hold now, but `<b>` ≤ a holds given P, and not before"
    assert str(result).splitlines()[1:] == [
        f"  {account['setting']}",
        "    now: a = 0, <b> = 1",
        "    given P: a = 1",
        f"  {account['failure']}",
    ]
    assert "given P" in result._repr_html_() and "&lt;b&gt; = 1" in result._repr_html_()
    assert pickle.loads(pickle.dumps(result.stage_model)) == result.stage_model


def test_without_a_model_nothing_is_claimed():
    result = prove("Z < Lim c f → El c", timeout=60)
    assert "no constructive proof was found" in result.headline() and "stage_model" not in result.to_dict()


def test_an_assumption_that_was_not_read_may_give_a_proof():
    (row,) = check(f"postulate\n  total : ∀ a b → a ≤ b ⊎ b ≤ ≤ a\ngoal : {TOTAL}", timeout=60)
    assert (row.verdict, row.stage_model) == ("classical", None)


def test_a_wrong_model_is_never_shown():
    statement = parse_statement(TOTAL)
    with pytest.raises(InternalError):
        check_trees(statement, Trees(STEP, "smb", dict.fromkeys(statement.variables, (0, 1))))
    heights = Heights(statement, STEP)
    falling = dict(zip(heights.flattened.variables, [1, 0, 0, 1], strict=True))
    with pytest.raises(InternalError):
        check_heights(heights, falling, bool)


def test_what_excluded_middle_adds_has_no_counterexample():
    statement = parse_statement("Lim c (λ i → Lim (d i) (λ j → g i j)) < ω → Σ[ k ∈ El c ] (f k ≤ ℕLim (λ n → a + n))")
    added = with_excluded_middle(statement).hypotheses[1:]
    assert len(added) == 7
    for principle in added:
        assert find_model(sequent(statement.variables, [], principle), Deadline(60), 1) is None, principle
