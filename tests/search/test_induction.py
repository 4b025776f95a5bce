import random
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from smbsmt.api.evaluation import evaluate
from smbsmt.base.deadline import Deadline, OutOfTime
from smbsmt.language import library
from smbsmt.language.document import Document
from smbsmt.language.library import attach_script
from smbsmt.language.source import Source
from smbsmt.language.text import parse_statement
from smbsmt.search.brouwer.proving import prove_case
from smbsmt.search.brouwer.query import Lemma, Setting
from smbsmt.search.cases import cases
from smbsmt.search.induction import prove_by_script, script_queries
from smbsmt.search.unsat import Shape, shape
from smbsmt.terms.syntax import implies

FAMILIES = "∀ {c : ℂ} {f g : El c → Tree} {p : El c → El c} → "
DESCENT = FAMILIES + "El c → ¬ (∀ k → f (p k) < f k)"
BASICS = ["≤-refl", "≤-trans", "≤↑t", "Lim-above", "Lim-below", "limMax≤L", "limMax≤R", "limMaxLUB"]


def stated(text, by=None, theory="brouwer"):
    statement = parse_statement(text, theory=theory)
    return attach_script(statement, by) if by else statement


def run(text, by=None, theory="brouwer", **options):
    return prove_by_script(stated(text, by, theory), Deadline(120), **options)


def last_of(text, seconds=120):
    document = Document.parse(Source(text))
    assert not document.errors
    return prove_by_script(document.statements[-1], Deadline(seconds))


@pytest.mark.parametrize(
    "text",
    [
        "a ≤ b → b < c → a < ↑ c",
        "t + 3 ≤ t + 1000000000000",
        "3 < ω",
        "limMax a (limMax b c) ≈ limMax (limMax a b) c",
        FAMILIES + "(∀ k → f k ≤ t) → Lim c f < ↑ t",
        FAMILIES + "limMax (Lim c f) (Lim c g) ≈ Lim c (λ k → limMax (f k) (g k))",
        FAMILIES + "Lim c (λ k → f (p k)) ≤ Lim c f",
        "¬ El c → Lim c (λ _ → t) ≈ Z",
        "indMax∞ (indMax∞ t) ≈ indMax∞ t",
        "indMax (indMax∞ a) (indMax∞ b) ≤ indMax∞ (indMax a b)",
        "`assert` < `a|b` → `a|b` < `assert` → ⊥",
    ],
)
def test_with_no_script_the_papers_lemmas_are_in_scope(text):
    assert run(text).constructive


def test_a_proof_reports_what_it_used():
    core = run("x ≤ y → a < b → b < c → a < c")
    assert core.hypotheses == (1, 2) and set(core.laws) & set(library.lemmas("brouwer"))
    assert run("t ≤ t", "using only") is None
    assert run("t ≤ t", "induction on t using only").laws[0] == "induction on trees"


def test_only_statements_about_indMax_assume_default():
    assert "default" in run("indMax t Z ≤ Lim c (λ _ → t)").laws
    assert run("limMax t Z ≤ Lim c (λ _ → t)") is None


@pytest.mark.parametrize("theory", ["smb", "brouwer"])
def test_well_founded_and_natural_induction(theory):
    core = run(DESCENT, "well-founded induction on f k", theory)
    assert core.constructive and core.hypotheses == (0,)
    assert core.laws[:2] == ("induction on Acc", "sizeWF" if theory == "smb" else "ordWF")
    growth = "∀ {f : ℕ → Tree} → (∀ n → f n < f (suc n)) → ∀ n → fromℕ n ≤ f n"
    assert run(growth, "induction on n", theory).constructive


@pytest.mark.parametrize(
    ("text", "by", "theory"),
    [
        ("t ≤ t → a ≤ ↑ a", "induction on t using only ≤-trans Lim-above", "brouwer"),  # the wrong variable
        ("t₁ ≤ t₂ → t₂ ≤ t₃ → t₁ ≤ t₃", "induction on t₁ using only Lim-below", "brouwer"),  # too few
        ("t ≤ Z", "induction on t", "brouwer"),
        ("Z < t", "induction on t", "brouwer"),
        ("t < ω", "induction on t", "brouwer"),  # only its limit case is false
        ("a ≤ b", "induction on a b", "brouwer"),
        ("indMax a b ≤ a", "induction on b a", "brouwer"),
        ("∀ (n : ℕ) → fromℕ n ≤ 1", "induction on n", "brouwer"),
        ("∀ (n : ℕ) → fromℕ n ≤ 1", "induction on n", "smb"),
        ("t ≤ 3", "well-founded induction on t", "brouwer"),
        ("t ≤ 3", "well-founded induction on t", "smb"),
        (FAMILIES + "¬ (∀ k → f (p k) < f k)", "well-founded induction on f k", "brouwer"),  # c may be empty
        (FAMILIES + "El c → ¬ (∀ k → f (p k) ≤ f k)", "well-founded induction on f k", "brouwer"),
    ],
)
def test_a_wrong_induction_or_a_false_lemma_is_not_proved(text, by, theory):
    assert run(text, by, theory) is None


@pytest.mark.parametrize(
    "by", [None, "induction on a", "induction on n", "induction on a n", "well-founded induction on a"]
)
def test_falsity_is_not_proved_with_every_lemma_and_totality_in_scope(by):
    terms = "with limMax a ω, indMax∞ (Lim c f), nindMax a n, indMax (Lim c f) (↑ a)"
    premises = "Acc a → limMax a (Lim c f) ≤ indMax∞ (nindMax (indMax a (Lim c f)) (suc n))"
    assert run(f"{premises} → ⊥", f"{by or ''} {terms}", classical=True) is None


def test_the_construction_does_not_prove_falsity_or_that_codes_are_inhabited():
    lemmas = tuple([Lemma(name, lemma.closed(), True) for name, lemma in library.lemmas("brouwer").items()])
    (case,) = cases(stated("a ≤ max (Lim c f) b → El c", theory="smb"))
    assert prove_case(case, Setting(lemmas, construction=True, smb=True), Deadline(120)) is None


def test_the_cases_of_a_nested_induction():
    found = cases(stated("a ≤ b → a ≤ x", "induction on a b"))
    assert len(found) == 9 and found[0].known == ()
    assert found[4].name == "a = ↑ a', b = ↑ b'"
    assert list(map(str, found[4].known[1::2])) == ["a' ≤ ↑ b' → a' ≤ x", "↑ a' ≤ b' → ↑ a' ≤ x"]
    assert [[variable.name for variable in known.variables] for known in found[4].known[::2]] == [
        ["b", "x"],
        ["x"],
    ]


def test_postulates_are_not_generalised():
    file = "postulate\n  top : Tree\n  high : 1 ≤ top\nlow : 1 ≤ top\nall : 1 ≤ a\nproof all using low"
    assert last_of(file) is None
    assert last_of(f"theory brouwer\n{file}") is None


def test_citations_are_assumed_under_any_name():
    for theory in "smb", "brouwer":
        for name in "default", "indMax", "x/2", "a|b":
            lemma = f"theory {theory}\npostulate g : Tree → Tree\n{name} : t < g t\n"
            core = last_of(f"{lemma}up : a ≤ g a\nproof up using {name}")
            assert core.constructive and name in core.laws


def test_a_citation_about_all_families_is_used_at_a_lambda():
    core = last_of(
        "postulate top : Tree\nbounded : ∀ {c} {f : El c → Tree} → Lim c f ≤ top\n"
        "next : Lim d (λ k → ↑ (g k)) ≤ top\nproof next using bounded"
    )
    assert core.constructive and "bounded" in core.laws


@pytest.mark.parametrize("theory", ["smb", "brouwer"])
def test_a_negated_lemma_does_not_bring_in_excluded_middle(theory):
    lemma = "stable : ¬ ¬ (t ≤ g t)\n"
    text = f"theory {theory}\npostulate g : Tree → Tree\n{lemma}up : a ≤ g a\nproof up using stable"
    with suppress(OutOfTime):  # the classical proof is one step, and the search for another need not end
        core = last_of(text, 3)
        assert core is None or not core.constructive


@pytest.mark.parametrize(
    "text",
    [
        "↑ (Lim c (λ _ → a)) ≤ limMax 1 (Lim c (λ _ → ↑ a))",  # it decides whether c is empty
        FAMILIES + "El c → (∀ k → f k ≤ b ⊎ a ≤ b) → a ≤ Lim c f → a ≤ b",  # ⊎ leaves a ∀
    ],
)
def test_classical_steps_are_noticed_in_statements_of_a_constructive_shape(text):
    assert not run(text).constructive


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a ≤ b ⊎ b ≤ a", Shape.HORN),
        ("∀ a → a ≤ b ⊎ b ≤ a", Shape.SPLITS),
        ("(∀ k → f k ≤ t) → Lim c f ≤ t", Shape.INFINITARY),
        ("¬ (a ≤ b) → b ≤ a", Shape.ANY),
        ("∀ t → t < Lim c f → Σ[ k ∈ El c ] (t < f k)", Shape.HORN),
    ],
)
def test_shapes(text, expected):
    assert shape(stated(text).formula) == expected


def test_totality_is_for_classical_proofs_only():
    assert run("a ≤ b ⊎ b ≤ a") is None
    for text in "a ≤ b ⊎ b ≤ a", "indMax a b ≤ limMax a b":
        assert not run(text, classical=True).constructive
    for lemma in library.read("classical").statements:
        assert prove_by_script(lemma, Deadline(120), classical=True), lemma.name


def test_the_z3_program_runs_each_query():
    program = shutil.which("z3", path=str(Path(sys.executable).parent)) or shutil.which("z3")

    def answers(statement):
        scripts = [script for _, script in script_queries(statement, Deadline(120))]
        runs = [subprocess.run([program, "-in"], input=one, capture_output=True, encoding="utf-8") for one in scripts]
        return [one.stdout.strip() for one in runs]

    assert answers(library.lemmas("brouwer")["≤↑t"]) == ["unsat"] * 3
    assert answers(stated(DESCENT, "well-founded induction on f k", "smb")) == ["unsat"] * 2
    assert answers(stated("t ≤ Z", "induction on t using only")) == ["unsat", "unknown", "unsat"]


def random_size(rng, depth):
    if not depth or rng.random() < 0.25:
        return rng.choice(["a", "b", "a", "Z", "(Lim c f)"])
    left, right = random_size(rng, depth - 1), random_size(rng, depth - 1)
    forms = [
        f"↑ {left}",
        f"limMax {left} {right}",
        f"Lim c (λ k → limMax (f k) {left})",
        f"Lim c (λ _ → {left})",
    ]
    return f"({rng.choice(forms)})"


def test_nothing_that_an_induction_proves_has_a_counterexample():
    rng, proved = random.Random(0), 0
    models = [(a, b, f) for a in range(3) for b in range(3) for f in ([], [0], [2], [1, 3])]
    for _ in range(25):
        claim = f"{random_size(rng, 1)} ≤ b → {random_size(rng, 1)} ≤ {random_size(rng, 2)}"
        statement = stated(
            f"∀ {{c : ℂ}} {{f : El c → Tree}} a b → {claim}", rng.choice(["induction on a", "induction on b"])
        )
        setting = Setting(tuple([Lemma(name, library.lemmas("brouwer")[name].closed(), True) for name in BASICS]))
        if all(prove_case(case, setting, Deadline(120), quick=True) for case in cases(statement)):
            proved += 1
            formula = implies(statement.hypotheses, statement.goal)
            for a, b, f in models:
                values = {"a": a, "b": b, "c": len(f), "f": f}
                assert evaluate(formula, {one.name: values[one.name] for one in formula.free}), (
                    claim,
                    values,
                )
    assert 5 <= proved <= 20
