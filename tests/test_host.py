"""A call leaves the settings of its process alone, and does not depend on them."""

import gc
import subprocess
import sys
import threading
from contextlib import suppress

import pytest
import z3

from smbsmt import check, prove, solve
from smbsmt.base.capacity import deep
from smbsmt.solving import branching

CHAIN = " → ".join([f"x{n} < x{n + 1}" for n in range(1_200)] + ["x0 < x1200"])
BRACKETS = "(" * 20_000 + "a ≤ a" + ")" * 20_000
NESTED = "max (" * 990 + "a" + ") b" * 990 + " ≤ max a b"


def in_another_process(program):
    done = subprocess.run([sys.executable, "-"], input=program, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == 0, done.stderr[-2000:]
    return done.stdout.split()


@deep
def descend(levels, then):
    return descend_further(levels, then)


def descend_further(levels, then):
    return descend_further(levels - 1, then) if levels else then()


def depth_that_a_new_thread_reaches():
    reached = [0]

    def down():
        reached[0] += 1
        with suppress(RecursionError):
            down()

    thread = threading.Thread(target=down)
    thread.start()
    thread.join()
    return reached[0]


def test_no_setting_is_changed(monkeypatch):
    for module, name in [(sys, "setrecursionlimit"), (threading, "stack_size"), (z3, "set_param")]:
        monkeypatch.delattr(module, name)
    for name in ("disable", "freeze", "set_threshold"):
        monkeypatch.delattr(gc, name)
    for text in (CHAIN, BRACKETS):
        result = prove(text, timeout=100)
        assert result.to_dict()["certified"]
        assert str(result.explain())
    assert check(f"long : {CHAIN}", timeout=100)


def test_depth_is_lent_to_one_thread_and_given_back():
    assert descend(5_000, depth_that_a_new_thread_reaches) == depth_that_a_new_thread_reaches()
    with pytest.raises(ZeroDivisionError):
        descend(5_000, lambda: 1 / 0)
    with pytest.raises(RecursionError):
        descend_further(sys.getrecursionlimit(), lambda: None)


def test_endless_recursion_still_ends():
    def endless():
        return descend(1_000, endless)

    with pytest.raises(RecursionError):
        endless()


@pytest.mark.parametrize(
    ("before", "after"), [(1_000, 1_234), (2 * 10**9, 1_000), (1_000, 2 * 10**9), (2**31 - 1, 2**31 - 1)]
)
def test_a_limit_that_the_host_sets_meanwhile_stays(before, after):
    def set_from_another_thread():
        thread = threading.Thread(target=sys.setrecursionlimit, args=[after])
        thread.start()
        thread.join()
        return descend_further(5_000, lambda: "room")

    usual = sys.getrecursionlimit()
    try:
        sys.setrecursionlimit(before)
        assert descend(5_000, set_from_another_thread) == "room"
        assert sys.getrecursionlimit() == after
    finally:
        sys.setrecursionlimit(usual)


@pytest.mark.parametrize("limit", [80, 2**31 - 1])
def test_any_recursion_limit_will_do(limit):
    program = f"""
import sys
from smbsmt import Certificate, CertificateError, prove
sys.setrecursionlimit({limit})
for text, engine in ({NESTED!r}, "auto"), ("a < b → a ≤ b", "z3"), ("(∀ k → f k < t) → Lim c f < t", "auto"):
    result = prove(text, engine=engine, timeout=100)
    assert result.verdict in str(result) and result.verdict in result._repr_html_()
    assert not result.certified or "goal :" in result.to_agda()
    print(result.to_dict()["verdict"])
Certificate.from_json(prove("a ≤ a", name='"[' * 5_000).certificate.to_json()).check()
try:
    Certificate.from_json('[{{"a":' * 500_000)
except CertificateError:
    print(sys.getrecursionlimit())
"""
    assert in_another_process(program) == ["proved", "proved", "refuted", str(limit)]


@pytest.fixture
def z3_setting():
    yield z3.set_param
    z3.reset_params()


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *[(name, True) for name in ("proof", "parallel.enable", "sat.euf", "sat.smt", "smt.sls.enable")],
        *[(name, False) for name in ("model", "smt.ematching", "smt.mbqi")],
        *[(name, 1) for name in ("timeout", "rlimit", "smt.max_conflicts", "smt.qi.max_instances")],
        ("smt.arith.solver", 0),
        ("smt.core.minimize", True),
        ("smt.core.validate", True),
        ("smt.phase_selection", 2**32 - 1),
    ],
)
def test_the_global_parameters_of_z3_make_no_difference(name, value, z3_setting, monkeypatch):
    z3_setting(name, value)
    monkeypatch.setattr(branching, "MOST_BRANCHES", 0)  # or else `solve` needs no Z3
    texts = ["a < b → c < d → max a c < max b d", "a ≤ b ⊎ b ≤ a", "a < b → max a c < max b c"]
    results = [prove(text, engine="z3", timeout=60) for text in texts]
    assert [result.verdict for result in results] == ["proved", "classical", "refuted"]
    assert len(results[0].hypotheses) == 2
    assert prove("a ≤ indMax a b", theory="brouwer", timeout=60)
    solution = solve("a ≤ max ?x ?y", timeout=60)
    assert (solution.verdict, solution.engine, solution.minimal) == ("solved", "z3", True)
    assert z3.get_param(name) == str(value).lower()


def test_the_reason_that_z3_gives_is_kept(z3_setting, monkeypatch):
    z3_setting("rewriter.max_steps", 1)
    assert "Z3 said: max. steps exceeded" in prove("a < b", engine="z3", timeout=60).reason
    z3.reset_params()
    monkeypatch.setattr(z3.Solver, "check", lambda *_: z3.unknown)
    monkeypatch.setattr(z3.Solver, "reason_unknown", lambda _: "out of ink")
    assert "Z3 said: out of ink" in prove("a < b", engine="z3", timeout=60).to_dict()["reason"]


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("memory_max_size", 1, "out of memory"),
        ("memory_high_watermark_mb", 1, "memout"),
        ("smt.string_solver", "misspelt", "bad value"),
    ],
)
def test_what_a_solver_cannot_override_costs_only_the_answer(name, value, words):
    program = f"""
import z3
from smbsmt import prove, solve
from smbsmt.solving import branching
branching.MOST_BRANCHES = 0
z3.set_param({name!r}, {value!r})
for text, theory in ("a < b → a ≤ b", "smb"), ("a < b", "smb"), ("a ≤ indMax a b", "brouwer"):
    result = prove(text, engine="z3", theory=theory, timeout=60)
    print(result.verdict, {words!r} in result.reason)
print({words!r} in solve("a ≤ max ?x ?y", timeout=60).reason, prove("a < b → a ≤ b").verdict)
"""
    assert in_another_process(program) == [*["unknown", "True"] * 3, "True", "proved"]
