"""The models with stages keep every law, and break what needs excluded middle."""

import pytest

from smbsmt.base.deadline import Deadline
from smbsmt.checkers.evaluator import check_counterexample
from smbsmt.checkers.stages.frames import FORK, FRAMES, STEP
from smbsmt.checkers.stages.heights import Heights
from smbsmt.checkers.stages.predecessors import GrowingSet, Trees
from smbsmt.errors import UndecidedError
from smbsmt.language import library
from smbsmt.language.text import parse_statement
from smbsmt.search.countermodel import find_model
from smbsmt.search.stage_models import guess_trees
from smbsmt.terms.laws import LAWS
from tests.case_files import cases

PRINCIPLES = [
    "(∀ x → (∀ y → y < x → y ≤ a) → x ≤ a) → b ≤ a",
    "∀ {f : ℕ → Tree} → f 0 ≤ a → (∀ n → f n ≤ a → f (suc n) ≤ a) → ∀ n → f n ≤ a",
    "(∀ (k : El c) → Σ[ j ∈ El d ] (f k ≤ g j)) → Lim c f ≤ Lim d g",
    "Σ[ t ∈ Tree ] (∀ (k : El c) → f k < t)",
]


def in_trees(statement, frame, tries=100):
    return guess_trees(statement, frame, tries, Deadline(60)) is not None


def in_heights(statement, frame, effort=0):
    flattened = Heights(statement, frame).flattened
    model = find_model(flattened, Deadline(60), effort)
    return model is not None and bool(check_counterexample(flattened, model))


def falsifies(text, theory="smb", frame=STEP, **values):
    statement = parse_statement(text, theory=theory)
    return Trees(frame, theory, {one: values[one.name] for one in statement.variables}).falsifies(statement)


@pytest.mark.parametrize("text", [*LAWS.values(), *PRINCIPLES])
def test_the_laws_hold(text):
    statement = parse_statement(text)
    assert not any(in_trees(statement, frame) for frame in FRAMES)
    assert not in_heights(statement, FORK)


@pytest.mark.parametrize("theory", ["smb", "brouwer"])
def test_the_papers_lemmas_hold(theory):
    assert [name for name, lemma in library.lemmas(theory).items() if in_trees(lemma, FORK, 40)] == []


def test_every_taboo_fails():
    assert all(any(in_trees(statement, frame) for frame in FRAMES) for statement, _ in cases("taboos"))


@pytest.mark.parametrize("text", ["a ≤ b ⊎ b ≤ a", "¬ (a ≤ b) → b < a", "a ≤ Z ⊎ Z < a"])
def test_both_models_break_totality(text):
    assert in_trees(parse_statement(text), STEP) and in_heights(parse_statement(text), STEP)


def test_some_statements_need_stages_that_branch():
    statement = parse_statement("¬ (a ≤ b) ⊎ ¬ ¬ (a ≤ b)")
    assert [(in_trees(statement, one), in_heights(statement, one)) for one in (STEP, FORK)] == [(0, 0), (1, 1)]


def test_only_smb_trees_join_their_predecessors():
    claim = "↑ ({0} a b) ≤ {0} (↑ a) (↑ b)"
    assert falsifies(claim.format("limMax"), "brouwer", a=(1, 1), b=(0, 2))
    assert not falsifies(claim.format("max"), a=(1, 1), b=(0, 2))
    assert falsifies("indMax (↑ a) (↑ b) ≤ limMax (↑ a) (↑ b)", "brouwer", a=(1, 1), b=(0, 2))


def test_an_index_must_exist_when_it_is_given():
    late, early = GrowingSet((1,)), GrowingSet((0,))
    assert not falsifies("∀ {c} (k : El c) → El c", c=late, k=0)
    assert not falsifies("∀ {c d} (p : El d → El c) → El d → El c", c=late, d=early, p={(0,): 0})
    assert falsifies("∀ {c d} (p : El c → El d) → El d → El c", c=late, d=early, p={(0,): 0})
    assert not falsifies("indMax a a ≤ a → El c", "brouwer", a=(0, 0), c=late)


@pytest.mark.parametrize(
    "text",
    ["(∀ x → x ≤ a + 5) → ⊥", "Σ[ x ∈ Tree ] (a + 5 < x)", "(∀ n → fromℕ n ≤ a + 5) → ⊥", "(∀ c → El c) → ⊥", "a < ω"],
)
def test_trees_leave_open_what_they_cannot_list(text):
    assert not falsifies(text, a=(0, 0))


@pytest.mark.parametrize(
    ("text", "theory"),
    [("a ≤ b", "brouwer"), ("Σ[ h ∈ (Tree → Tree) ] (h a ≤ b)", "smb"), ("∀ {p : Tree → ℕ} → p a ≡ p b", "smb")],
)
def test_heights_refuse_what_they_are_no_model_of(text, theory):
    with pytest.raises(UndecidedError):
        Heights(parse_statement(text, theory=theory), STEP)
