"""Nothing that fails in a model with stages is proved, by any route.

The routes are called directly, since `prove` would stop looking for a proof once it had the model.
"""

import random
from contextlib import suppress
from itertools import islice

import pytest

from smbsmt import prove
from smbsmt.base.capacity import deep
from smbsmt.base.deadline import Deadline
from smbsmt.checkers.evaluator import check_counterexample
from smbsmt.checkers.stages.frames import FRAMES, STEP, Frame
from smbsmt.checkers.stages.heights import Heights
from smbsmt.errors import UndecidedError
from smbsmt.language.library import attach_script
from smbsmt.language.text import parse_statement
from smbsmt.search.brouwer.proving import prove_case
from smbsmt.search.cases import cases as induction_cases
from smbsmt.search.countermodel.guess import guess_model
from smbsmt.search.excluded_middle import with_excluded_middle
from smbsmt.search.induction import _setting, prove_by_script
from smbsmt.search.laws import attempts, prove_from_laws
from smbsmt.search.saturation import saturate
from smbsmt.search.stage_models import guess_trees
from tests.case_files import cases

HEAD = "∀ {c d : ℂ} {f : El c → Tree} {g : El d → Tree} {i j : El d} {a b : Tree} {n : ℕ} → "
ONE_STAGE = Frame(((0,),), ("now",), "nothing")
SCRIPTS = {
    "smb": ["using ≤-limLeast", "using ⋁-const ⋁-empty ⋁-distHet", "induction on n", "well-founded induction on a"],
    "brouwer": ["with a", "induction on a", "induction on n", "well-founded induction on a"],
}


class Writer:
    """Statements near those that need excluded middle: random ones seldom are."""

    def __init__(self, seed, theory):
        self.rng = random.Random(seed)
        self.max = "max" if theory == "smb" else "limMax"

    def size(self, depth, extra=()):
        pick = self.rng.choice
        if not depth or self.rng.random() < 0.2:
            return pick(["a", "a", "b", "1", "Z", "(g i)", "(g j)", *extra, *extra])
        inner = self.size(depth - 1, extra)
        member = self.size(depth - 1, (*extra, "(f k)"))
        joined = f"({self.max} {inner} {self.size(depth - 1, extra)})"
        return pick([f"(↑ {inner})", joined, f"(Lim c (λ k → {member}))", f"(Lim c (λ k → ↑ {member}))"])

    def formula(self, depth, extra=()):
        pick = self.rng.choice
        if not depth or self.rng.random() < 0.2:
            comparison = f"{self.size(1, extra)} {pick('≤≤<')} {self.size(1, extra)}"
            return pick([comparison] * 4 + ["i ≡ j", "El c"])
        one, other = self.formula(depth - 1, extra), self.formula(depth - 1, extra)
        indexed, sized = self.formula(depth - 1, (*extra, "(f k)")), self.formula(depth - 1, (*extra, "x"))
        connectives = [f"{one} ⊎ {other}", f"{one} → {other}", f"¬ ({one})", f"El c → {one}"]
        quantifiers = [f"∀ (k : El c) → {indexed}", f"Σ[ k ∈ El c ] ({indexed})", f"∀ (x : Tree) → {sized}"]
        return f"({pick([*connectives, *quantifiers, f'Σ[ x ∈ Tree ] ({sized})'])})"

    def statement(self):
        member = self.size(1, ["(f k)"])
        limit, raised = f"(Lim c (λ k → {member}))", f"(Lim c (λ k → ↑ {member}))"
        bound = f"{limit} < {self.max} (↑ {self.size(0)})"
        one, other = self.formula(1), self.formula(1)
        kinds = [
            f"{bound} {raised}",
            f"{one} → {bound} {self.size(2)}",
            f"(El c → i ≡ j) → {limit} < g i → {bound} (g j)",
            f"(∀ (k : El c) → {member} < a) → {limit} < b → {bound} a",
            f"(¬ ({one}) → {other}) → {self.formula(1)}",
            f"(({one} → {other}) → {one}) → {one}",
            f"{self.formula(2)} → {self.formula(2)}",
        ]
        return HEAD + f"{self.formula(2)} → " * (self.rng.random() < 0.4) + self.rng.choice(kinds)


def fails_in(statement, frame):
    if guess_trees(statement, frame, 60, Deadline(60)):
        return True
    with suppress(UndecidedError):
        flattened = Heights(statement, frame).flattened
        return bool((model := guess_model(flattened, Deadline(60))) and check_counterexample(flattened, model))
    return False


def taboos(seed, theory):
    """Statements that fail with stages, and in no small model without."""
    writer = Writer(seed, theory)
    while True:
        statement = parse_statement(writer.statement(), theory=theory)
        if not fails_in(statement, ONE_STAGE) and fails_in(statement, writer.rng.choice([STEP, *FRAMES])):
            yield statement


@pytest.fixture
def least_effort(monkeypatch):
    """A script runs every attempt, which takes seconds when there is no proof."""
    monkeypatch.setattr(attempts, "_CONSTRUCTIVE", [one for one in attempts._CONSTRUCTIVE if not one.effort])


@deep
def is_proved(statement, script):
    scripted = attach_script(statement, script)
    if statement.theory == "brouwer":
        each = (prove_case(case, _setting(scripted), Deadline(60), quick=True) for case in induction_cases(scripted))
        return all(proof and proof.safe for proof in each)
    return bool(
        saturate(statement, Deadline(60)).steps
        or prove_from_laws(statement, Deadline(60))
        or ((core := prove_by_script(scripted, Deadline(60))) and core.constructive)
    )


@pytest.mark.parametrize("theory", SCRIPTS)
@pytest.mark.parametrize(("seed", "count"), [(0, 10), pytest.param(1, 32, marks=pytest.mark.thorough)])
def test_nothing_that_fails_with_stages_is_proved(theory, seed, count, least_effort):
    classical = 0
    for number, statement in enumerate(islice(taboos(seed, theory), count)):
        assert not is_proved(statement, SCRIPTS[theory][number % 4]), str(statement.formula)
        if theory == "smb" and (widened := with_excluded_middle(statement)):
            classical += saturate(widened, Deadline(60)).steps is not None
    assert theory != "smb" or classical >= count / 3, "these are not the statements that could fool Z3"


def test_citing_the_limiting_law_proves_no_taboo(least_effort):
    for statement, _ in cases("taboos")[1::6]:
        assert not is_proved(statement, "using ≤-limLeast"), statement.name


@pytest.mark.parametrize(
    "text",
    [
        "(El c → i ≡ j) → Lim c f < g i → Lim c f < max 1 (g j)",
        "(∀ (k : El c) → i ≡ j) → Lim c f < g i → Lim c f < max 1 (g j)",
        "(El c → i ≡ j) → ↑ a ≤ g i → g j ≤ Lim c (λ _ → ↑ a) → ↑ (Lim c (λ _ → a)) ≤ max 1 (Lim c (λ _ → ↑ a))",
        # These take a ⊎ out of a ∀. They hold wherever the stages are finitely many, so no model shows them up.
        "(∀ (x : Tree) → h x ≤ b ⊎ a ≤ b) → a ≤ Lim c (λ k → h (f k)) → a ≤ b",
        "∀ {p : Tree → ℕ} → (∀ x → if0 (p x) a Z ≤ b) → a ≤ Lim c (λ k → if0 (p (f k)) (f k) b) → a ≤ b",
    ],
)
def test_no_fact_comes_back_from_a_later_stage(text):
    statement = parse_statement(HEAD + text)
    assert [effort for effort in (0, 1) if prove_from_laws(statement, Deadline(60), effort=effort)] == []


@pytest.mark.parametrize(
    "text",
    [
        "(∀ x y → x ≤ y → h x ≤ h y) → Lim c (λ k → h (f k)) ≤ h (Lim c f)",
        "((∀ k → f k ≤ ↑ (Lim c f)) → a ≤ b) → a ≤ b",
        "¬ ¬ ¬ (a ≤ b) → ¬ (a ≤ b)",
        "(a < b → a ≤ b) × (∀ k → f k ≤ Lim c f)",
        "(El c → i ≡ j) → Lim c (λ _ → g i) ≤ g j",
    ],
)
def test_z3_proves_constructive_statements_of_any_shape(text):
    assert prove(HEAD + text, engine="z3", timeout=60).verdict == "proved"


def test_a_limit_in_a_type_alone_brings_later_stages():
    """With codes that carry a proof of P, this gives ¬ ¬ P → P."""
    statement = parse_statement(
        "∀ {e : Tree → ℂ} {q : Tree → ℕ} {z : El (e (Lim c (λ k → h (f k))))} → (∀ x → q x ≡ 0 ⊎ a ≤ b)"
        " → (∀ x → q x ≡ 0 → h x ≤ t) → (∀ x → El (e x) → x ≤ t → a ≤ b) → a ≤ b"
    )
    assert prove_from_laws(statement, Deadline(60)) is None
    assert prove_from_laws(statement, Deadline(60), classical=True)
