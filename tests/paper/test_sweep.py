from functools import cache
from pathlib import Path

import pytest

from smbsmt.errors import InputError
from smbsmt.language import library
from smbsmt.language.text import parse_statement
from smbsmt.paper.sweep import ROOTS, entries, names, run_row
from smbsmt.search.laws import LAWS
from smbsmt.search.prover import decide
from smbsmt.terms import syntax as s
from smbsmt.terms.statement import Statement

PAPER_NAMES = (Path(__file__).parents[1] / "cases" / "paper-names.txt").read_text(encoding="utf-8").split()


@cache
def row(name):
    return run_row(name, timeout=120)


@pytest.mark.parametrize("name", names())
def test_each_result_is_proved_from_roots_and_earlier_results(name):
    """Resting on earlier results alone, the graph has no cycle."""
    assert row(name).verdict == "proved"
    assert row(name).rests_on
    assert set(row(name).rests_on) <= {*ROOTS, *names()[: names().index(name)]}


def test_no_result_of_the_paper_is_taken_as_a_root():
    assert not set(ROOTS) & set(names())


def test_the_papers_names_are_all_there_at_their_own_level():
    assert len(set(PAPER_NAMES)) == 73 and set(PAPER_NAMES) <= set(names())
    theories = [entries()[name].statement.theory for name in PAPER_NAMES]
    assert theories == ["brouwer"] * PAPER_NAMES.index("≤↑") + ["smb"] * (73 - PAPER_NAMES.index("≤↑"))
    assert {name for name in names() if entries()[name].kind == "lemma"} <= set(PAPER_NAMES)


def test_the_engines_axioms_are_exactly_the_laws_derived_from_raw_trees():
    derived = {entry.statement.name: entry.statement for entry in entries().values() if entry.kind == "axiom"}
    assert {name: law.closed() for name, law in derived.items()} == {
        name: parse_statement(text).closed() for name, text in LAWS.items()
    }
    assert all(law in library.read("construction").statements for law in derived.values())


def test_derived_lemmas_rest_on_axioms_alone():
    for lemma in library.read("smb").statements:
        assert all(entries()[name].kind == "axiom" for name in row(lemma.name).rests_on)


@pytest.mark.parametrize("name", ["max-LUB", "≤-limLeast", "absorption"])
def test_least_bounds_need_isIdem(name):
    assert "isIdem" in row(name).rests_on


@pytest.mark.parametrize("name", ["smaller-accessible", "ordWF", "sizeWF"])
def test_well_foundedness_goes_by_induction_over_accessibility(name):
    assert "Acc" in row(name).rests_on and row(name).rests_on[0].startswith("induction")


def test_the_reductions_use_neither_totality_nor_induction():
    reductions = [row(name) for name in names() if entries()[name].kind == "reduction"]
    assert len(reductions) == 2
    for reduction in reductions:
        assert reduction.statement.endswith("a ≤ b ⊎ b ≤ a")
        assert not [name for name in reduction.rests_on if name == "totality" or name.startswith("induction")]


def test_no_time_is_unknown_and_an_unknown_name_is_an_error():
    assert run_row("≤-trans", timeout=0).verdict == "unknown"
    with pytest.raises(InputError, match="no result named"):
        run_row("max-total")


@pytest.mark.parametrize("text", ["a < a' → b < b' → limMax a b < limMax a' b'", "indMax t t ≤ t"])
def test_the_negative_claims_asked_directly_are_classical(text):
    assert decide(parse_statement(text, theory="brouwer"), 120).verdict == "classical"


def without_each_hypothesis():
    for name, entry in entries().items():
        lemma = entry.statement
        # `Acc` holds of every tree, and indMax is idempotent classically: no model needs those.
        if entry.kind in ("lemma", "axiom") and not isinstance(lemma.goal, s.Accessible):
            for position, hypothesis in enumerate(lemma.hypotheses):
                rest = [*lemma.hypotheses[:position], *lemma.hypotheses[position + 1 :]]
                weaker = Statement(s.forall(lemma.variables, s.implies(rest, lemma.goal)), theory=lemma.theory)
                if str(hypothesis) != "indMax t t ≤ t":
                    yield pytest.param(weaker, id=f"{name}-{position}")


@pytest.mark.parametrize("weaker", list(without_each_hypothesis()))
def test_dropping_a_hypothesis_is_refuted(weaker):
    assert decide(weaker, 120).verdict == "refuted"
