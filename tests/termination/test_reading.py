import pickle
from random import Random

import pytest

from smbsmt import Definitions, SortError, check
from smbsmt.api.files import plan_check
from smbsmt.language.source import Source
from tests.termination.programs import PRELUDE, checked

F = "f : Ty → Ty; "
GOOD = "; good : Ty → Ty; good (pair A B) = good A; good s = s; claim : a ≤ a"

# The text, the line of the error, and part of its message.
ERRORS = [
    (F + "f s = g s", 2, "g is not in scope"),
    (F + "f s = pair s", 2, "expected Ty, but"),
    (F + "f s = pair s s s", 2, "expected 2 argument(s) for pair"),
    (F + "f s t = s", 2, "expected 1 pattern(s) for f"),
    (F + "f (pair A) = A", 2, "every field of pair"),
    (F + "f (pair A A) = A", 2, "bound twice"),
    (F + "f (f A) = A", 2, "expected a variable or a constructor of Ty"),
    (F + "f s = (s", 2, "expected ')'"),
    (F + "f (sigma A B) = sigma base (λ x → B x)", 2, "expected El (code A)"),
    (F + "f s = s; " + F, 3, "declared twice"),
    (F + "f s = s; measure f s = size s; measure f s = Z", 4, "two measures"),
    (F + "f s = s; measure f (pair A B) = size A", 3, "expected a variable"),
    (F + "f s = s; measure f s = s", 3, "expected SMBTree"),
    (F + "f s = s; ensures size (f s) ≤ size t", 3, "t is not in scope"),
    (F + "f s = s; ensures size (f (pair A B)) ≤ size A", 3, "a variable for each parameter"),
    (F + "f s = s; ensures size (f s) ≤", 3, "expected a name"),
    (F + "f s = s; ensures size (f s) ≤ Z ⊎ Z ≤ Z", 3, "expected sizes compared"),
    ("measure nothing s = size s", 1, "function with clauses"),
    ("postulate p : Ty → Ty; ensures size (p s) ≤ size s", 2, "function with clauses"),
    ("postulate p : Ty → Ty; p s = s", 2, "expected a signature"),
    ("postulate p : size (good A) ≤ size A", 1, "expected `ensures`"),
    ("postulate p : size A ≤ size B", 1, "one call that mentions all"),
    ("postulate p : {A : Ty} → Ty", 1, "explicit"),
    ("f : Ty → Ty", 1, "only functions can mention"),
    ("f : (A : Ty) → size A ≤ size A; f A = A", 1, "claim about data"),
    ("f : Size → Ty; f Z = base", 2, "only data and naturals are matched"),
    ("f : (s : Ty) → El (code (f s)); f s = s", 1, "mentions f itself"),
    ("w : Ty → Size; w base = Z; w wrong = Z; w (sigma A B) = Z; w (pair base B) = Z", 1, "w (pair wrong _)"),
    ("w : Ty → Size; w (pair A B) = w (pair B A); w _ = Z", 2, "structurally recursive"),
    ("w : Ty → Size; w (pair A B) = w (good A); w _ = Z", 2, "structurally recursive"),
    ("data D : Set where;   lam : ((D → Ty) → Ty) → D", 2, "not strictly positive"),
    ("data D : Set where;   d : E → D; data E : Set where;   e : (D → Ty) → E", 4, "not strictly positive"),
    ("data D : Set where;   d : D → Ty", 2, "to end in D"),
    ("data D : Set where;   d", 2, "expected `name : type`"),
    (F + "f s = " + "pair s (" * 1100 + "s" + ")" * 1100, 2, "levels deep"),
]


@pytest.mark.parametrize(("text", "line", "message"), ERRORS, ids=[f"{n}-{case[2]}" for n, case in enumerate(ERRORS)])
def test_an_error_is_located_and_costs_nothing_else(text, line, message):
    report = checked(text + GOOD)
    (error,) = report.errors
    assert message in error.message
    assert error.location.line == line
    assert {row.name: row.verdict for row in report} == {"good": "proved", "claim": "proved"}


@pytest.mark.parametrize("broken", ["g : Ty → Ty; g s = nothing", "g : Nothing → Ty; g s = s", "postulate g : Ty → No"])
def test_what_rests_on_an_error_is_unknown(broken):
    report = checked(f"{broken}; {F}f s = g s")
    assert len(report.errors) == 1
    assert [(row.name, row.verdict) for row in report] == [("f", "unknown")]
    assert "rests on g, which has an error on line" in report["f"].reason


FALSE_ENSURES = "ensures size (f s) ≤ size s"
LOST_HINTS = [
    f"postulate;   k : Ty;   {FALSE_ENSURES}",
    f"variable;   n : ℕ;   {FALSE_ENSURES}",
    f"data Unit : Set where;   unit : Unit;   {FALSE_ENSURES}",
    f"h : Ty → Ty; h s = s;   {FALSE_ENSURES}",
    f"same : a ≤ a; same = ≤-refl;   {FALSE_ENSURES}",
    f"ensures size (g s) ≤ size s;   {FALSE_ENSURES}",
    "h : Ty → Ty; h s = s;   ensure 1≤size(f s)",
    "small : size (f s) ≤ size s",
    "ensures: size (f s) ≤ size s",
    "ensures size (f s) ≤ size (g s) +",
    "ensures size (f (pair A B)) ≤ size (g A)",
    "measure (f s) = Z",
    "same : a ≤ a; same = ≤-refl;   ensure size (f s) ≤ size s",
    "same : a ≤ a; same = ≤-refl;   f base == f base",
    "variable;   ensure 1≤f s;   n : ℕ",
    "variable;   n : ℕ;     measure f s",
    "variable;   ensure size (f t) ⊑ size t",
    "postulate k : Ty;   f base → f base",
    "h : Ty → Ty; h s = s;   f base == f base",
    "h : Ty → Ty; h s = s f base == f base",
    "h : Ty → Ty f base ≔ f base; h s = s",
]


@pytest.mark.parametrize("text", LOST_HINTS)
def test_a_function_is_not_proved_without_a_hint_that_was_lost(text):
    report = checked(f"g : Ty → Ty; g s = s; {F}f s = pair s s; {text}{GOOD}")
    assert report["f"].verdict == "unknown"
    assert "could not be read" in report["f"].reason
    assert report["good"].verdict == "proved"


def test_a_lost_clause_of_a_size_function_costs_what_is_measured_by_it():
    lost = "h : Ty → Ty; h s = s;   w base == 1; w : Ty → Size; w _ = Z; "
    assert checked(lost + F + "f s = s; ensures w (f s) ≤ Z")["f"].verdict == "unknown"


def test_a_wrong_name_in_one_line_costs_nothing_that_it_calls():
    report = checked(F + "f s = pair (good s) nothing" + GOOD)
    assert {row.name: row.verdict for row in report} == {"good": "proved", "claim": "proved"}


def test_an_operator_may_have_a_clause_in_text_that_was_not_read():
    assert checked("_on_ : Ty → Ty → Ty; base on t = base on t; _on_ s t = t")["_on_"].verdict == "unknown"


@pytest.mark.parametrize(
    "text",
    [
        "suc : ℕ → ℕ; suc n = suc n; f : ℕ → ℕ; f 0 = 0; f (suc n) = suc (f n)",
        "_+_ : ℕ → ℕ → ℕ; _+_ 0 b = 0; _+_ a b = _+_ a b; f : ℕ → ℕ; f 0 = 0; f n = n + 1",
        "postulate _⊔_ : Size → Size → Size; f : Ty → Size → Size; f t a = a; ensures f t a ≤ a ⊔ a",
        "postulate _+_ : Size → ℕ → Size; f : Ty → Size → Size; f t a = a; measure f t a = a + 1",
        "private postulate _∨_ : Size → Size → Size; f : Ty → Size → Size; f t a = a ∨ a; s : a ≤ a ∨ b",
        "s : a ≤ a;   _∨_ : Size → Size → Size; f : Ty → Size → Size; f t a = a ∨ a",
    ],
)
def test_a_sign_that_the_file_declares_is_not_read_as_the_built_in_one(text):
    report = checked(text, "data Ty : Set where\n  base : Ty\n")
    assert not list(report)
    assert any("is built in" in error.message for error in report.errors)


def test_a_variable_of_a_statement_is_no_lost_hint():
    report = checked(F + "f s = s; rises : ∀ f → f ≤ ↑ f")
    assert {row.name: row.verdict for row in report} == {"f": "proved", "rises": "proved"}


def test_a_constructor_that_is_not_indented_may_reach_a_loop():
    report = checked("data T : Set where;   leaf : T; node : T → T; f : T → T; f leaf = leaf; f t = f t")
    assert report["f"].verdict == "unknown"


@pytest.mark.parametrize(
    "declared", ["leaf, node : T", "leaf|node : T", "node : T; pattern leaf = node", "[leaf] node : T"]
)
def test_a_pattern_that_was_meant_as_a_constructor_hides_no_loop(declared):
    report = checked(f"data T : Set where;   one : T;   {declared}; f : T → T; f one = one; f leaf = one; f t = f t")
    assert report["f"].verdict == "unknown"
    assert "rests on leaf" in report["f"].reason


def test_a_constant_with_a_comma_after_it_is_no_variable_of_a_claim():
    claim = "postulate;   k, j : Ty;   cut : Ty → Ty → Ty;   h : size (cut k t) ≤ size t; "
    assert checked(claim + F + "f (pair A B) = f (cut B A); f s = s")["f"].verdict == "unknown"


def test_plain_brouwer_trees_are_refused():
    assert "expected `theory smb`" in checked("theory brouwer" + GOOD).errors[0].message


def test_functions_on_the_naturals_need_no_data():
    report = check("g : ℕ → ℕ\ng n = half (half n)\nhalf : ℕ → ℕ\nhalf (suc (suc n)) = suc (half n)\nhalf _ = 0")
    assert report
    assert [row.measure for row in report] == [None, "fromℕ x1"]


def test_deep_and_exponential_programs_end_cleanly():
    deep = checked(F + "f s = " + "pair s (" * 400 + "s" + ")" * 400 + "; ensures size (f s) ≤ size s + 400")
    assert deep
    doubling = "w : Ty → Size; w (pair A B) = w B ∨ w B; w _ = Z; "
    row = checked(doubling + F + "f s = " + "pair s (" * 40 + "s" + ")" * 40 + "; ensures w (f s) ≤ w s", timeout=0.3)[
        "f"
    ]
    assert row.verdict == "unknown"


def test_a_damaged_program_raises_nothing():
    random = Random(0)
    words = (
        (PRELUDE + "f : Ty → Ty\nf (sigma A B) = sigma A (λ x → f (B x))\nf s = s\n").replace("\n", " \n").split(" ")
    )
    words += "\nmeasure f s = size s , 0 \nensures size (f s) ≤ size s".split(" ")
    errors = 0
    for _ in range(300):
        damaged = list(words)
        for _ in range(random.randint(1, 2)):
            damaged[random.randrange(len(words))] = random.choice([*words, "_", "Z", "ℕ", "3", "Set", "+", "Lim"])
        report = check(" ".join(damaged), timeout=1)
        errors += bool(report.errors)
        assert all(error.location for error in report.errors)
        assert all(str(row) and row.to_dict() for row in report)
    assert errors > 150


def test_a_task_can_be_sent_to_another_process():
    (task,) = plan_check(Source(PRELUDE + "f : Ty → Ty\nf (pair A B) = f A\nf s = s"), 5, "auto", None).tasks
    assert pickle.loads(pickle.dumps(task)).run().measure == "size s"
    assert task.seconds >= 5


def test_definitions_built_in_python():
    program = Definitions()
    base, sigma = program.data("Ty", base="Ty", sigma="(A : Ty) → (El (code A) → Ty) → Ty")
    code = program.postulate("code", "Ty → ℂ")
    size, copy, spin = [
        program.function(*pair) for pair in [("size", "Ty → Size"), ("copy", "Ty → Ty"), ("spin", "Ty → Ty")]
    ]
    x, B = program.variables("x B")
    size[base] = 0
    size[sigma(x, B)] = (size(x) | program.Lim(code(x), lambda k: size(B(k)))) + 1
    outer = x
    copy[sigma(x, B)] = sigma(x, lambda x: sigma(copy(outer), lambda _: copy(B(x))))
    copy[x] = x
    spin[x] = spin(x)
    program.measure(spin(x), size(x), 0)
    program.ensures(size(copy(x)) >= 0)
    report = program.check()
    assert not report.errors
    assert [row.verdict for row in report] == ["proved", "refuted"]
    assert "λ x1 → sigma (copy x)" in str(program)
    with pytest.raises(SortError):
        max(size(x), size(base))
    with pytest.raises(SortError):
        spin("x")
    with pytest.raises(SortError):
        program.function("two words", "Ty")


@pytest.mark.parametrize("name", ["good", "base", "other"])
def test_a_bound_variable_may_be_named_like_a_part_of_the_program(name):
    report = checked(f"postulate least : Size; postulate h : ∀ {name} → least ≤ {name}; zero' : least ≤ Z" + GOOD)
    assert not report.errors
    assert report["zero'"].verdict == "proved"
    report = checked(f"s : ∀ {name} → ↑ {name} ≤ {name}; s x = wrong" + GOOD)
    assert not report.errors
    assert {row.name: row.verdict for row in report} == {"s": "refuted", "good": "proved", "claim": "proved"}


def test_an_ensures_about_two_functions_is_judged_whole_in_the_row_of_the_first():
    report = checked(F + "f s = s; g : Ty → Ty; g s = pair s s; ensures size (f s) ≤ size s × size (g s) ≤ size s")
    assert [(row.verdict, len(row.ensures)) for row in report] == [("refuted", 1), ("proved", 0)]


def test_an_ensures_that_reads_as_a_list_of_variables_is_not_lost():
    report = checked("f : ℕ → ℕ; f 0 = 0; f (suc m) = f m; variable;  ensures 1 ≤ f m;   n : ℕ")
    assert report["f"].verdict == "unknown"


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ("h base ≤ h wrong", "refuted"),
        ("∀ x → weight x < weight x", "unknown"),
        ("¬ El c", "unknown"),
        ("(k : Name → U) (x : Name) → g (k x) < g (k x)", "unknown"),
    ],
)
def test_no_counterexample_comes_from_a_type_that_a_claim_may_empty(claim, verdict):
    postulates = "postulate;   Name : Set;   c : ℂ;   index : Name → El c;   weight : Name → Size;   g h : U → Size; "
    text = f"{postulates}  claimed : {claim}; f : Name → ℕ; f x = 1; ensures f x ≤ 0"
    report = checked(text, "data U : Set where\n  base wrong : U\n")
    assert not report.errors
    assert report["f"].verdict == verdict


@pytest.mark.parametrize(
    "line", ["variable good : ℕ → SMBTree", "lemma : (f : ℕ → SMBTree) → f 0 ≤ f 0; lemma good = ≤-refl"]
)
def test_a_namesake_in_one_plain_line_costs_a_function_nothing(line):
    report = checked(line + GOOD)
    assert not report.errors
    assert report["good"].verdict == "proved"


@pytest.mark.parametrize(("call", "verdict"), [("open A", "proved"), ("open (pair B A)", "unknown")])
def test_a_function_may_be_named_like_a_keyword_of_agda(call, verdict):
    report = checked(f"open : Ty → Ty; open (pair A B) = {call}; open s = s")
    assert not report.errors
    assert report["open"].verdict == verdict
