"""`prove` as a whole: its arguments, and what it promises about time, threads, memory and faults."""

import gc
import itertools
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
import z3

import smbsmt
from benchmarks import families
from smbsmt import InputError, InternalError, prove, sizes
from smbsmt.base import deadline
from smbsmt.language.text import parse_statement
from smbsmt.search import countermodel, saturation
from tests.case_files import cases

a, b, c, d = sizes("a b c d")


def test_the_interface_example():
    assert prove((a | c) < (b | d), given=[a < b, c < d])
    assert prove("a < b → c < d → a ∨ c < b ∨ d")
    assert prove("a ∨ c < b ∨ d", given=[a < b, "c < d"])


def test_only_a_proof_is_truthy():
    results = [prove(text, timeout=2) for text in ("a ≤ a", "a < a", "a ≤ b ⊎ b ≤ a")] + [
        prove("a ≤ b", engine="z3", timeout=1e-9)
    ]
    assert [(result.verdict, bool(result)) for result in results] == [
        ("proved", True),
        ("refuted", False),
        ("classical", False),
        ("unknown", False),
    ]
    assert "timeout" in results[-1].reason


def test_a_counterexample_can_be_passed_back_to_the_evaluator():
    result = prove("El c → ↑ (Lim c f) ≤ Lim c (λ x → ↑ (f x))")
    assert "↑ (Lim c f) = ω + 1, but the right side is ω" in str(result)
    assert smbsmt.evaluate(result.statement.goal, result.counterexample.values) is False


@pytest.mark.parametrize(
    "options",
    [{"timeout": 0}, {"timeout": "1"}, {"timeout": float("nan")}, {"engine": "cvc5"}, {"theory": "x"}, {"given": 3}],
)
def test_bad_arguments_raise_under_the_root_class(options):
    with pytest.raises(InputError):
        prove("a ≤ a", **options)


def test_evidence_that_fails_its_check_is_an_error_and_no_verdict(monkeypatch):
    monkeypatch.setattr(saturation, "saturate", lambda *_: saturation.Outcome(steps=[("refl", (), (a,))]))
    with pytest.raises(InternalError, match="fails its check"):
        prove(a < a)
    monkeypatch.setattr(countermodel, "find_model", lambda *_: {a: 0})
    with pytest.raises(InternalError, match="fails its check"):
        prove(a <= a, engine="z3")


@pytest.mark.parametrize("engine", ["auto", "z3"])
def test_no_search_goes_on_once_the_clock_has_run_out(engine, monkeypatch):
    """The clock gains a second at each look, so the number of looks says how late the search stopped."""
    looks = itertools.count()
    monkeypatch.setattr(deadline, "monotonic", lambda: next(looks))
    result = prove(families.nested(30) + " × (El c → ¬ (∀ k → f (p k) < f k))", timeout=200, engine=engine)
    assert result.verdict == "unknown"
    assert 200 <= next(looks) < 210


def test_a_hung_z3_is_left_behind(monkeypatch):
    release = threading.Event()
    monkeypatch.setattr(z3.Solver, "check", lambda *_: release.wait() and z3.unknown)
    try:
        assert prove("a ≤ a", engine="z3", timeout=0.2).verdict == "unknown"
    finally:
        release.set()


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_stops_z3_and_is_raised():
    program = """
import os, signal, threading, time, z3
from smbsmt.search import z3_runner
from smbsmt.base.deadline import Deadline
solver = z3_runner.new_solver()
holes = [z3.Int(f"p{n}", solver.ctx) for n in range(40)]
solver.add(*[z3.And(hole >= 0, hole < 39) for hole in holes], *[x != y for x in holes for y in holes if x is not y])
threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    z3_runner.check(solver, Deadline(1000))
except KeyboardInterrupt:
    [thread.join() for thread in threading.enumerate() if thread.name == "smbsmt-z3"]
    print("interrupted")
"""
    run = subprocess.run(
        [sys.executable, "-c", program],
        capture_output=True,
        text=True,
        timeout=100,
        check=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert run.stdout == "interrupted\n"


@pytest.mark.parametrize("engine", ["auto", "z3"])
def test_prove_is_safe_from_several_threads(engine):
    work, limit = cases("traps") + cases("gradual"), sys.getrecursionlimit()
    with ThreadPoolExecutor(4) as pool:
        verdicts = list(pool.map(lambda case: prove(case[0], engine=engine, timeout=120).verdict, work))
    assert verdicts == [expected for _, expected in work]
    assert sys.getrecursionlimit() == limit


def test_calls_leave_nothing_behind():
    def live_objects_after(numbers):
        for number in numbers:
            prove(f"x{number} < y → Lim c (λ k → x{number} ∨ f k) ≤ y ∨ Lim c f")
            prove(f"x{number} < y → y < x{number}")
        gc.collect()
        return len(gc.get_objects())

    before = live_objects_after(range(50))
    assert live_objects_after(range(50, 550)) - before < 100


def test_a_small_statement_loads_neither_z3_nor_sympy():
    program = "import sys, smbsmt; [str(smbsmt.prove(text)) for text in ('a <= a', 'a < a')]; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout.split()
    assert "smbsmt.search.prover" in loaded
    assert not {"z3", "sympy"} & set(loaded)


def test_an_index_that_would_be_lost_from_a_hypothesis_is_refused():
    with pytest.raises(InputError, match="k occurs only where it has no effect"):
        prove("t ≤ Lim c (λ _ → t)", given=["if0 0 a (f k) ≤ Lim c f"])


@pytest.mark.parametrize(
    ("text", "theory", "verdict"),
    [
        ("∀ {c : ℂ} (n : ℕ) → (∀ (x : ℂ) → El x → a ≤ b) → a ≤ b", "smb", "proved"),
        ("(∀ (x : ℂ) → ¬ (a < b)) → b ≤ a", "smb", "classical"),
        ("(∀ (e : Tree → ℂ) → a ≤ b) → a ≤ b", "brouwer", "proved"),
        ("∀ {c : ℂ} → Z ≤ a + 70 → (∀ (x : ℂ) (k : El x) → a ≤ b) → a ≤ b", "brouwer", "proved"),
    ],
)
def test_z3_takes_no_code_for_granted_where_the_naturals_have_none(text, theory, verdict):
    """Each is false if there are no codes, or only empty ones."""
    statement = parse_statement(text, theory=theory)
    assert prove(statement, engine="z3", timeout=60).verdict == verdict
    statement.lacks_code_of_naturals = True
    result = prove(statement, engine="z3", timeout=60)
    assert (result.verdict, "if ℕ has a code" in result.reason) == ("unknown", True)
    assert statement.with_script(None).lacks_code_of_naturals


def test_a_claim_about_all_sizes_needs_no_code_of_the_naturals():
    statement = parse_statement("(∀ x → x ≤ a → x ≤ b) → Lim c f ≤ a → Lim c f ≤ b")
    statement.lacks_code_of_naturals = True
    assert prove(statement, engine="z3", timeout=60).verdict == "proved"


def test_a_function_of_all_codes_is_not_applied_to_a_code_that_the_file_lacks(tmp_path):
    """It is false if every index set is empty."""
    path = tmp_path / "Empty.agda"
    path.write_text(
        "open import Agda.Builtin.Nat using () renaming (Nat to ℕ)\n"
        "module Empty (ℂ : Set) (El : ℂ → Set) where\n"
        "open import SMB ℂ El\n"
        "lemma : ∀ {d : ℂ} {a : SMBTree} (n : ℕ) (r : (x : ℂ) → El x → El d) → a ≤ Lim d (λ _ → a)\n"
        "lemma = {!!}\n",
        encoding="utf-8",
    )
    (result,) = smbsmt.check_file(path, timeout=60).results
    assert (result.verdict, "if ℕ has a code" in result.reason) == ("unknown", True)


@pytest.mark.parametrize(
    ("text", "verdict", "noted"),
    [
        ("a ≤ indMax (Lim c f) a", "proved", True),
        ("indMax Z Z ≤ Z → a ≤ Lim c (λ _ → a)", "proved", True),
        ("indMax a b ≤ a → b ≤ a", "proved", True),
        ("indMax t t ≤ t", "classical", True),
        ("∀ (default : (c : ℂ) → El c) → a ≤ indMax a b", "proved", False),
        ("a ≤ limMax a b", "proved", False),
        ("indMax a b ≤ a", "refuted", False),
    ],
)
def test_a_row_says_so_if_it_takes_every_code_to_be_inhabited(text, verdict, noted):
    """The first three are false if an index set is empty."""
    result = prove(text, theory="brouwer", timeout=60)
    assert (result.verdict, "no index set is empty" in str(result)) == (verdict, noted)


def test_default_alone_needs_no_code_of_the_naturals():
    statement = parse_statement("∀ (default : (c : ℂ) → El c) → (∀ x → x ≤ a → x ≤ b) → a ≤ b", theory="brouwer")
    statement.lacks_code_of_naturals = True
    assert prove(statement, timeout=60).verdict == "proved"
