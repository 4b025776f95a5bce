import random

import pytest

from smbsmt import CertificateError, El, Lim, Statement, Var, Z, codes, function, prove, sizes, variables
from smbsmt.checkers import kernel
from smbsmt.language.text import parse_statement
from smbsmt.terms import syntax as s
from tests.case_files import cases

a, b, t = sizes("a b t")
(c,) = codes("c")
f = function("f", c)
k, j = variables("k j", c)
LIMIT, CONSTANT = Lim(c, f), Lim(c, lambda _: t)


def rejects(statement, steps, words):
    with pytest.raises(CertificateError, match=words):
        kernel.check(statement if isinstance(statement, Statement) else Statement(statement), steps)


def steps_of(text):
    return prove(text).certificate.steps


@pytest.mark.parametrize(
    ("true", "false"),
    [
        ("a + 2 ≤ b → a + 2 ≤ b", "a + 2 ≤ b → a + 3 ≤ b"),
        ("a < b → b < t → a + 2 ≤ t", "a ≤ b → b < t → a + 2 ≤ t"),
        ("a < b → b < t → a < t", "b < a → b < t → a < t"),
        ("a < max a b → a < b", "a ≤ max a b → a < b"),
        ("a < a → ⊥", "a ≤ a → ⊥"),
        ("(∀ k → f k < t) → Lim c f ≤ t", "(∀ k → f k < t) → Lim c f < t"),
        ("El c → t ≤ Lim c (λ _ → t)", "El d → t ≤ Lim c (λ _ → t)"),
        ("(∀ (n : ℕ) → f n < f (suc n)) → fromℕ m ≤ f m", "(∀ (n : ℕ) → f n ≤ f (suc n)) → fromℕ m ≤ f m"),
        ("(∀ (n : ℕ) → f n < f (suc n)) → fromℕ m ≤ f m", "(∀ (n : ℕ) → f n < f (suc n)) → fromℕ m < f m"),
        ("(∀ (n : ℕ) → f (suc n) < f n) → ⊥", "(∀ (n : ℕ) → f (suc n) ≤ f n) → ⊥"),
    ],
)
def test_a_proof_of_one_statement_is_rejected_for_its_false_neighbour(true, false):
    kernel.check(parse_statement(true), steps_of(true))
    rejects(parse_statement(false), steps_of(true), "step")


def test_swapped_premises_are_rejected():
    text = "a ≤ b → b ≤ t → a ≤ t"
    *rest, (rule, premises, data) = steps_of(text)
    rejects(parse_statement(text), [*rest, (rule, premises[::-1], data)], "do not meet")


def test_an_index_cannot_be_conjured():
    rejects(t <= CONSTANT, [("cocone", (), (CONSTANT, k))], "out of scope")
    rejects(s.Inhabited(c), [("inhabit", (), (k,))], "out of scope")


def test_the_index_of_limiting_cannot_escape():
    member = ("refl", (), (f(k),))
    rejects(f(k) >= LIMIT, [member, ("limiting", (0,), (LIMIT, k))], "not fresh")
    rejects(s.Exists(j, f(j) >= LIMIT), [member, ("limiting", (0,), (LIMIT, k))], "escapes")


def test_the_index_of_limiting_cannot_stay_in_an_assumption():
    rejects(t >= LIMIT, [("assume", (), (f(k) <= t,)), ("limiting", (0,), (LIMIT, k))], "escapes")


def test_a_witness_cannot_escape():
    statement = Statement(s.implies([s.Exists(k, a <= f(k))], s.forall([j], a <= f(j))))
    steps = [("hypothesis", (), (0,)), ("assume", (), (a <= f(k),)), ("obtain", (0, 1), (a <= f(k), k))]
    rejects(statement, steps, "escapes")


def test_an_assumption_must_be_discharged():
    rejects(a <= b, [("assume", (), (a <= b,))], "rests on an assumption")
    both = (a <= b) | (b <= a)
    steps = [("hypothesis", (), (0,)), ("assume", (), (a <= b,)), ("cases", (0, 1, 1), (a <= b,))]
    rejects(s.implies([both], a <= b), steps, "rests on an assumption")


m, n = variables("m n", s.NAT)
x = Var("x")


def test_induction_needs_its_base_and_its_step():
    positive, small = s.Exists(m, Z + m > Z), s.Exists(m, Z + m <= Z)
    steps = [("refl", (), (Z,)), ("assume", (), (Z + n > Z,)), ("induction", (0, 1), (positive, n, m))]
    rejects(Z + m > Z, steps, "offset of a premise is too small")
    steps = [("refl", (), (Z,)), ("assume", (), (Z + n <= Z,)), ("induction", (0, 1), (small, n, m))]
    rejects(Z + m <= Z, steps, "offset of a premise is too small")


def test_the_induction_hypothesis_serves_the_step_alone():
    g, motive = function("g", s.NAT), s.Exists(m, a <= b)
    assumption = ("assume", (), (a <= b,))
    rejects(a <= b, [assumption, ("induction", (0, 0), (motive, n, s.NAT_ZERO))], "rests on an assumption")
    steps = [("hypothesis", (), (0,)), ("assume", (), (g(n + 1) <= a,))]
    steps.append(("induction", (0, 1), (s.Exists(m, g(m) <= a), n, m)))
    rejects(s.implies([g(0) <= a], g(m) <= a), steps, "escapes")


def test_the_variable_of_an_induction_is_fresh():
    g = function("g", s.NAT)
    steps = [("hypothesis", (), (0,)), ("hypothesis", (), (1,)), ("induction", (0, 1), (s.Exists(m, g(m) <= a), n, m))]
    rejects(s.implies([g(0) <= a, g(n + 1) <= a], g(m) <= a), steps, "not fresh")
    steps = [("accessible", (), (b,)), ("hypothesis", (), (0,)), ("descent", (0, 1), (s.Exists(x, x <= t), a))]
    rejects(s.implies([a <= t], b <= t), steps, "not fresh")


def test_induction_is_on_naturals_and_descent_on_sizes():
    steps = [("refl", (), (a,)), ("induction", (0, 0), (s.Exists(k, a <= a), j, j))]
    rejects(a <= a, steps, "expected an index in El c")
    steps = [("accessible", (), (a,)), ("refl", (), (a,)), ("descent", (0, 1), (s.Exists(m, a <= a), n))]
    rejects(a <= a, steps, "expected a size")
    rejects(s.Accessible(a), [("accessible", (), (b,))], "not the formula")


def test_descent_assumes_only_what_is_strictly_smaller():
    y, motive = Var("y"), s.Exists(x, x <= Z)
    steps = [("accessible", (), (a,)), ("assume", (), (s.forall([y], s.implies([y <= x], y <= Z)),))]
    steps += [("instantiate", (1,), (x,)), ("refl", (), (x,)), ("apply", (2, 3), ()), ("descent", (0, 4), (motive, x))]
    rejects(a <= Z, steps, "escapes")
    steps[1] = ("assume", (), (kernel.below(motive, x),))
    rejects(a <= Z, steps, "offset of a premise is too small")


def test_the_hypothesis_of_a_descent_captures_no_variable():
    y = Var("y")
    assert str(kernel.below(s.Exists(x, x <= y), Var("y1"))) == "∀ (y2 : SMBTree) → y2 < y1 → y2 ≤ y"


def test_sorts_are_checked():
    (d,) = codes("d")
    other = Var("i", El(d))
    rejects(Statement(t <= CONSTANT, symbols=[other]), [("cocone", (), (CONSTANT, other))], "expected an index in El c")
    rejects(a >= Z, [("zero", (), (c,))], "expected a size")


def test_the_laws_are_not_applied_to_plain_brouwer_trees():
    rejects(Statement(a <= a, theory="brouwer"), [("refl", (), (a,))], "Brouwer")


INDUCTIONS = [
    parse_statement(text)
    for text in (
        "(∀ (n : ℕ) → f n < f (suc n)) → fromℕ m ≤ f m",
        "f 0 ≤ a → (∀ (n : ℕ) → f (suc n) ≤ f n) → ℕLim f ≤ a",
        "a < b → a + n < b + n",
        "a + n ≤ b + n → a ≤ b",
        "fromℕ m ≤ fromℕ n → fromℕ n ≤ fromℕ m → m ≡ n",
        "(∀ (n : ℕ) → f (suc n) < f n) → ⊥",
        "El c → (∀ (i : El c) → Σ[ j ∈ El c ] (f j < f i)) → ⊥",
        "(∀ (n : ℕ) → f (suc n) < f n ⊎ f n ≤ a) → Σ[ n ∈ ℕ ] (f n ≤ a)",
    )
]


def test_every_rule_is_exercised():
    used = {
        step[0]
        for one in (*[one for name in ("logic", "traps") for one, _ in cases(name)], *INDUCTIONS)
        if (result := prove(one)).certified
        for step in result.certificate.steps
    }
    assert used == set(kernel.RULES)


def mutate(steps, rng):
    steps, position = list(steps), rng.randrange(len(steps))
    rule, premises, data = steps[position]
    pool = [item for step in steps for item in step[2]]
    change = rng.randrange(4)
    if change == 0:
        rule = rng.choice(list(kernel.RULES))
    elif change == 1:
        premises = tuple(rng.randrange(len(steps)) if rng.random() < 0.5 else one for one in premises[::-1])
    elif change == 2:
        data = tuple(rng.choice(pool) if rng.random() < 0.6 else item for item in data)
    else:
        return steps[: position + 1]
    steps[position] = rule, premises, data
    return steps


def weakened(statement):
    """False neighbours: a hypothesis made trivial, or the goal made stronger."""
    hypotheses, goal = list(statement.hypotheses), statement.goal
    options = [([*hypotheses[:at], Z <= Z, *hypotheses[at + 1 :]], goal) for at in range(len(hypotheses))]
    if isinstance(goal, s.Comparison):
        options.append((hypotheses, type(goal)(goal.left + 1, goal.right)))
    neighbours = [Statement(s.implies(*option), symbols=statement.variables) for option in options]
    return [neighbour for neighbour in neighbours if prove(neighbour, timeout=1).verdict == "refuted"]


@pytest.mark.parametrize("name", ["gradual", "traps", "laws", "inductions"])
def test_no_mutant_of_a_proof_proves_a_false_statement(name):
    rng, tried = random.Random(name), 0
    for statement, expected in [(one, "proved") for one in INDUCTIONS] if name == "inductions" else cases(name):
        steps = prove(statement).certificate.steps if expected == "proved" else None
        for false in weakened(statement) if steps else ():
            for mutant in [steps, *[mutate(steps, rng) for _ in range(40)]]:
                tried += 1
                rejects(false, mutant, "step")
    assert tried > 300
