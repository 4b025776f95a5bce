import itertools
import random

import pytest

from smbsmt.api.evaluation import evaluate
from smbsmt.errors import SortError, UndecidedError
from smbsmt.terms import syntax as s
from smbsmt.trees import NATURALS, Just, Maybe, brouwer, le, lt, smb
from smbsmt.trees.brouwer import Lim, Suc, Z, indMax, indMaxInf, limMax, nindMax, omega, plus_omega


def by_the_rules(lower, upper):
    """The four rules, tried in every way. It reads whole families, so all codes must be finite."""
    if lower is Z:
        return True
    if isinstance(lower, Suc) and isinstance(upper, Suc) and by_the_rules(lower.previous, upper.previous):
        return True
    if isinstance(lower, Lim) and all(by_the_rules(lower(k), upper) for k in lower.code):
        return True
    return isinstance(upper, Lim) and any(by_the_rules(lower, upper(k)) for k in upper.code)


def finite_tree(rng, depth):
    kind = rng.randrange(5) if depth else 0
    if kind < 2:
        return Z + rng.randrange(3) if kind == 0 else Suc(finite_tree(rng, depth - 1))
    if kind == 2:
        return indMax(finite_tree(rng, depth - 1), finite_tree(rng, depth - 1))
    members = [finite_tree(rng, depth - 1) for _ in range(rng.randrange(3))]
    return Lim(range(len(members)), members.__getitem__)


def test_the_order_is_that_of_the_four_rules_also_with_empty_codes():
    rng = random.Random(0)
    pairs = [(finite_tree(rng, 3), finite_tree(rng, 3)) for _ in range(1500)]
    answers = [by_the_rules(*pair) for pair in pairs]
    assert [le(*pair) for pair in pairs] == answers
    assert 300 < sum(answers) < 1200


def smb_tree_and_term(rng, depth, values):
    """One size, built both ways. A finite limit becomes a maximum, or a limit over an empty code."""
    kind = rng.randrange(6) if depth else 0
    if kind == 0:
        count = rng.randrange(3)
        return smb.Z + count, s.suc(s.ZERO, count)
    parts = [smb_tree_and_term(rng, depth - 1, values) for _ in range(rng.randrange(4) if kind == 1 else 2)]
    if kind == 1:
        code = s.Var(f"c{len(parts)}", s.CODE)
        values[code.name] = range(len(parts))
        limit = s.Limit(s.Var("k", s.El(code)), s.join([term for _, term in parts]) if parts else s.OMEGA)
        return smb.Lim(range(len(parts)), lambda k: parts[k][0]), limit
    (first, left), (second, right) = parts
    if kind == 2:
        count = s.Var("n", s.NAT)
        return smb.plus_omega(first), s.Limit(count, s.plus(left, count))
    return (smb.suc(first), s.suc(left)) if kind == 3 else (smb.max(first, second), left | right)


def test_smb_trees_are_ordered_as_the_evaluator_orders_their_terms():
    rng, answers = random.Random(1), []
    for _ in range(300):
        values = {}
        (first, left), (second, right) = (smb_tree_and_term(rng, 3, values) for _ in range(2))
        for relation, formula in (smb.le, left <= right), (smb.lt, left < right):
            answers.append(evaluate(formula, {one.name: values[one.name] for one in formula.free}))
            assert relation(first, second) is answers[-1], formula
        assert first.isIdem() is True
    assert 100 < sum(answers) < 500


def brouwer_tree_and_term(rng, depth):
    kind = rng.randrange(7) if depth else 0
    if kind == 0:
        return rng.choice([(Z, s.ZERO), (Z + 2, s.suc(s.ZERO, 2)), (omega, s.OMEGA)])
    (first, left), (second, right) = (brouwer_tree_and_term(rng, depth - 1) for _ in range(2))
    if kind < 3:
        return Suc(first), s.suc(left)
    if kind < 5:
        name, build = rng.choice([("limMax", limMax), ("indMax", indMax)])
        return build(first, second), s.BrouwerOp(name, [left, right])
    if kind == 5:
        count = rng.randrange(3)
        return nindMax(first, count), s.BrouwerOp("nindMax", [left, s.suc(s.NAT_ZERO, count)])
    return indMaxInf(first), s.BrouwerOp("indMax∞", [left])


def test_the_maxima_agree_with_the_evaluator_and_bound_their_own_members():
    rng = random.Random(2)
    for _ in range(300):
        (first, left), (second, right) = (brouwer_tree_and_term(rng, 3) for _ in range(2))
        assert le(first, second) is evaluate(left <= right, {}), (left, right)
        if isinstance(first, Lim):
            members = list(first.members(4))
            assert all(le(member, first) for member in members)
            assert first.omegas or "ω" in repr(first) or any(le(first, member) for member in members)


def test_indMax_has_the_five_cases():
    one, limit = Z + 1, Lim("ab", lambda letter: Z + ord(letter))
    assert indMax(Z, limit) is limit and indMax(one, Z) is one
    for under in indMax(limit, Z + 98), indMax(Z + 98, limit), indMax(limit, Z):
        assert isinstance(under, Lim) and under.code == ("a", "b") and repr(under("b")) == "98"
    assert indMax(Suc(limit), one).previous.code == limit.code


def test_indMax_is_no_upper_bound_over_an_empty_code_but_max_is():
    assert le(Z + 1, indMax(Z + 1, Lim([], lambda _: Z))) is False
    assert smb.le(smb.Z + 1, smb.max(smb.Z + 1, smb.Lim([], lambda _: smb.Z))) is True


def test_an_smb_limit_is_indMaxInf_of_a_limit_over_maybe():
    raw = smb.Lim(NATURALS, lambda n: smb.Z + n).rawTree
    assert raw.code is NATURALS and raw(0) is Z
    inner = raw(1)
    assert isinstance(inner.code, Maybe) and inner(None) is Z and repr(inner(Just(7))) == "7"
    assert list(itertools.islice(inner.code, 3)) == [None, Just(0), Just(1)]


def test_a_lazy_family_gives_witnesses_and_never_a_guess():
    late = Lim(NATURALS, lambda n: Z + (9 if n == 5000 else 1))
    assert le(Z + 1, late) is True and le(late, Z) is False
    assert le(late, Z + 1) is None and le(Z + 9, late) is None
    assert le(late, Z + 1, effort=6000) is False and le(Z + 9, late, effort=6000) is True
    assert le(late, late) is True and lt(late, late) is False and lt(late, late + 1) is True
    assert le(Lim(NATURALS, lambda n: Z + n), omega) is None
    with pytest.raises(UndecidedError, match="could not tell"):
        assert late <= Z + 1


def test_a_lazy_family_may_hide_an_empty_code_from_indMax():
    hollow = Lim(NATURALS, lambda _: Lim([], lambda _: Z))
    assert le(Z + 1, indMax(hollow, Z + 1)) is None


def test_max_is_strictly_monotone_on_limits_that_cannot_be_read():
    a, b = (smb.Lim(NATURALS, lambda n, step=step: smb.Z + step * n) for step in (1, 2))
    assert smb.le(a, b) is None
    assert (a | b) < (a + 1 | b + 1) and (a | a) <= a and not (a | b) < (a | b)


def test_transfinite_and_deep_trees():
    assert Z + 10**30 < omega < omega + 1 < plus_omega(omega + 5) and repr(plus_omega(omega) + 1) == "ω·2 + 1"
    tall = smb.Z
    for _ in range(5000):
        tall = smb.suc(tall | smb.Lim([0], lambda _, below=tall: below))
    assert repr(tall) == "5000" and tall.isIdem()


@pytest.mark.parametrize(
    "build",
    [
        lambda: Suc(3),
        lambda: Z + -1,
        lambda: Lim(iter([1]), lambda _: Z),
        lambda: Lim([1], lambda _: 0),
        lambda: Lim([1], Z + 1),
        lambda: Lim([1], lambda _: Z)(2),
        lambda: nindMax(Z, -1),
        lambda: smb.max(smb.Z, brouwer.Z),
        lambda: smb.SMBTree(Lim([], lambda _: Z)),
    ],
)
def test_bad_input(build):
    with pytest.raises(SortError):
        build()
