import runpy
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Barrier

import pytest

from smbsmt.errors import SortError, UndecidedError
from smbsmt.trees import NATURALS, NotSmallerError, Recursion, decreasing, deferred, smb, wfRec
from smbsmt.trees.brouwer import Lim, Z, omega

UNIFIER = Path(__file__).parents[2] / "examples" / "unifier_runtime.py"


def test_wfRec_descends_from_a_limit_and_unfolds():
    def steps(tree, recurse):
        return 0 if tree is Z else 1 + recurse(tree(4) if isinstance(tree, Lim) else tree.previous)

    assert wfRec(steps)(omega + 2) == 7 == steps(omega + 2, wfRec(steps))
    with pytest.raises(NotSmallerError):
        wfRec(lambda word, recurse: recurse(word[::-1]), len)("ab")


def test_a_failure_shows_both_calls_and_both_sizes():
    @decreasing(lambda a, b: smb.Z + a | smb.Z + b)
    def shrink(a, b=5):
        return a and shrink(a - 1, b=b)

    with pytest.raises(NotSmallerError) as caught:
        shrink(7)
    assert "caller: shrink(5, b=5) has size 5\n  callee: shrink(4, b=5) has size 5" in str(caught.value)
    assert shrink(9, 0) == 0  # the failure left no call behind


def test_a_call_that_cannot_be_compared_is_not_let_through():
    @decreasing(lambda n: smb.Lim(NATURALS, lambda k: smb.Z + k))
    def descend(n):
        return n and descend(n - 1)

    with pytest.raises(UndecidedError, match=r"descend\(1\)[\s\S]*descend\(0\)"):
        descend(1)


def test_mutual_recursion_is_checked_across_functions():
    group = Recursion()
    ping = group.decreasing(lambda n: n)(lambda n: n and pong(n))
    pong = group.decreasing(lambda n: n)(lambda n: ping(n - 1))
    with pytest.raises(NotSmallerError):
        ping(2)


def test_a_deferred_closure_is_checked_against_the_call_that_made_it():
    @decreasing(lambda n: n)
    def stream(n):
        return deferred(lambda step: stream(n - step))

    assert callable(stream(5)(1)(2))
    with pytest.raises(NotSmallerError):
        stream(5)(0)


def test_threads_have_their_own_callers():
    together = Barrier(2, timeout=20)

    @decreasing(lambda n: n)
    def count(n):
        together.wait()
        return n and 1 + count(n - 1)

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(count, [3, 3])) == [3, 3]


def test_bad_measures_and_generators_are_refused():
    with pytest.raises(SortError, match="a measure returns"):
        decreasing(lambda n: -1)(lambda n: n)(0)
    with pytest.raises(SortError, match="after its call has returned"):
        decreasing(lambda n: n)(lambda n: (yield n))


def test_the_unifier(capsys):
    example = runpy.run_path(str(UNIFIER), run_name="__main__")
    assert capsys.readouterr().out.splitlines()[::2] == ["Σ (Bool) [ℕ, ℕ]", "at 6 its second half has size 6"]
    unify, pair, unknown, boolean = (example[name] for name in ("unify", "pair", "UNKNOWN", "BOOL"))
    nested = unify(pair(pair(unknown, boolean), unknown), pair(pair(boolean, unknown), boolean))
    assert len(nested.values()) == 8
    with pytest.raises(example["Mismatch"]):
        unify(pair(boolean, boolean), pair(boolean, example["NAT"]))


def test_the_unifier_fails_under_a_measure_that_forgets_the_family():
    family = "smb.Lim(first.values(), lambda value: self.second(value).size)"
    source = UNIFIER.read_text(encoding="utf-8").replace(family, "smb.Z")
    with pytest.raises(NotSmallerError):
        exec(compile(source, "unifier", "exec"), {"__name__": "__main__"})
