import random
from pathlib import Path

import pytest
import z3

from smbsmt.api.evaluation import evaluate
from smbsmt.base.deadline import Deadline, OutOfTime
from smbsmt.checkers.evaluator import check_counterexample
from smbsmt.language.document import Document
from smbsmt.language.source import Source
from smbsmt.language.text import parse_statement
from smbsmt.search.countermodel import EFFORTS, find_model, model_query, solve
from smbsmt.search.countermodel.guess import guess_model
from smbsmt.search.countermodel.shapes import LEVELS
from smbsmt.terms import syntax as s
from smbsmt.terms.statement import Statement
from tests import case_files
from tests.random_models import Writer, finite_model, refutes

HERE = Path(__file__).parent


def read(path):
    text = path.read_text(encoding="utf-8")
    document = Document.parse(Source(text))
    assert not document.errors
    return text, document.statements


def cases(*verdicts):
    names = ("flat", "limits", "gradual", "reports", "traps", "rich")
    return [statement for name in names for statement, verdict in case_files.cases(name) if verdict in verdicts]


def refute(statement, efforts=EFFORTS):
    for effort in range(efforts):
        if (model := find_model(statement, Deadline(60), effort)) is not None:
            return check_counterexample(statement, model)
    return None


@pytest.mark.parametrize("statement", cases("refuted") + read(HERE / "false.smb")[1], ids=lambda one: one.name)
def test_false_statements_are_refuted(statement):
    found = refute(statement, 3)
    assert found.failure
    assert all(evaluate(hypothesis, found.values) for hypothesis in statement.hypotheses)


def test_true_statements_have_no_model():
    statements = cases("proved", "classical")
    assert not [one.name for one in statements if guess_model(one, Deadline(60)) is not None]
    assert not [one.name for one in statements[::3] if refute(one, 2)]


@pytest.mark.parametrize("infinite", [False, True], ids=["indices", "every form"])
def test_every_model_of_every_shape_passes_the_check(infinite, monkeypatch):
    monkeypatch.setattr(solve, "_MAX_SHRUNK", 0)  # Z3's first model is the less tame one
    monkeypatch.setattr(solve, "FINITE_INSTEAD", solve.FINITE_INSTEAD._replace(length=0))
    rng, found = random.Random(3), 0
    for _ in range(16):
        statement = Writer(rng, logic=True, infinite=infinite).statement()
        for level in LEVELS[:3]:
            model = solve.solve_level(statement, Deadline(60), level._replace(shapes=level.shapes[-1:]))
            found += model is not None and bool(check_counterexample(statement, model).failure)
    assert found > 20


def test_no_small_finite_counterexample_is_missed():
    rng, false, guessed = random.Random(4), 0, 0
    for _ in range(60):
        statement = Writer(rng, logic=True).statement()
        guess = guess_model(statement, Deadline(60))
        if guess is not None:
            check_counterexample(statement, guess)
        if any(refutes(statement, finite_model(rng, statement, most=2)) for _ in range(20)):
            assert refute(statement, 1)
            false, guessed = false + 1, guessed + (guess is not None)
    assert guessed == false > 20


def test_guessing_finds_most_and_always_the_same():
    statements = cases("refuted")

    def guesses():
        models = [(one, guess_model(one, Deadline(60))) for one in statements]
        return [check_counterexample(one, model).shown for one, model in models if model is not None]

    first, second = guesses(), guesses()
    assert first == second
    assert len(first) > 0.85 * len(statements)


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("a < a' → max a b < max a' b", {"a": "0", "a'": "1", "b": "1"}),
        ("a + 1000000000 ≤ b → b ≤ a", {"a": "0", "b": "1000000000"}),
        ("∀ {c : ℂ} → t ≤ Lim c (λ x → t)", {"t": "1", "c": "∅"}),
        ("∀ {c : ℂ} {f : El c → SMBTree} → El c → Σ[ k ∈ El c ] Lim c f ≤ f k", {"c": "ℕ", "f": "n ↦ n"}),
    ],
)
def test_counterexamples_are_least(text, shown):
    assert refute(parse_statement(text)).shown == shown


def test_a_finite_counterexample_is_preferred():
    statement = parse_statement("∀ {c : ℂ} {i j k : El c} → i ≡ j ⊎ j ≡ k ⊎ i ≡ k")
    assert refute(statement).shown["c"] == "{0, 1, 2}"


@pytest.mark.parametrize("search", [guess_model, lambda statement, limit: find_model(statement, limit, 0)])
def test_codes_are_inhabited_where_the_statement_assumes_it(search):
    def has_model(text):
        statement = parse_statement(text, theory="brouwer")
        model = search(statement, Deadline(60))
        return model is not None and bool(check_counterexample(statement, model))

    assert has_model("∀ {c : ℂ} → limMax t t ≤ Lim c (λ x → t)")
    assert not has_model("∀ {c : ℂ} → indMax t t ≤ Lim c (λ x → t)")
    assert has_model("∀ {c : ℂ} → indMax t u ≤ Lim c (λ x → t)")
    assert not has_model("∀ {default : (c : ℂ) → El c} {c : ℂ} → t ≤ Lim c (λ x → t)")
    assert has_model("∀ {default : (c : ℂ) → El c} {c : ℂ} {f : El c → SMBTree} → Lim c f ≤ f (default c)")


def test_the_deadline_stops_the_search():
    with pytest.raises(OutOfTime):
        find_model(parse_statement("a ≤ b"), Deadline(0), EFFORTS - 1)


def test_the_deepest_terms():
    term = a = s.Var("a")
    for _ in range(450):
        term = s.join([s.suc(term), a])
    statement = Statement(term <= a + 449)
    assert guess_model(statement, Deadline(60)) is None
    assert refute(statement).shown == {"a": "0"}


@pytest.mark.parametrize(
    ("text", "answer"),
    [
        ("`assert` < `a|b) ;` → `a|b) ;` ≤ `assert`", "sat"),
        ("a < b → a ≤ b", "unsat"),
        ("∀ {c : ℂ} {f : El c → SMBTree} → El c → (∀ k → f k < t) → Lim c f < t", "sat"),
        ("∀ {c : ℂ} {f : El c → SMBTree} → (∀ k → f k ≤ t) → Lim c f ≤ t", "unsat"),
    ],
)
def test_the_query_stands_alone(text, answer):
    context = z3.Context()
    assert z3.Z3_eval_smtlib2_string(context.ref(), model_query(parse_statement(text))).strip() == answer


def test_a_model_is_read_without_printing_it(monkeypatch):
    """Printing writes out every shared expression, which for this term takes a minute and cannot be stopped."""
    monkeypatch.delattr(z3.ModelRef, "sexpr")
    statement = parse_statement("h (" * 450 + "a" + ")" * 450 + " ≤ a")
    assert refute(statement).shown["a"] == "0"
