import pickle
from functools import reduce
from operator import or_

import pytest

import smbsmt as smb
from smbsmt import CODE, NAT, SIZE, El, Lim, Z, arrow, codes, function, parse, sizes, variables
from smbsmt.terms.node import substitute

a, b, t = sizes("a b t")
c, d = codes("c d")
f, m = function("f", c), function("m", c, c)
k, j = variables("k j", c)


def test_terms_that_differ_in_bound_names_are_equal_and_hash_alike():
    first, second = Lim(c, lambda x: m(x, k)), Lim(c, lambda y: m(y, k))
    assert first == second
    assert len({first, second}) == 1


def test_which_variable_is_bound_where_matters():
    assert Lim(c, lambda x: Lim(c, lambda y: m(x, y))) != Lim(c, lambda x: Lim(c, lambda y: m(y, x)))
    assert Lim(c, lambda x: m(x, k)) != Lim(c, lambda x: m(k, x))
    assert Lim(c, lambda _: a) != Lim(d, lambda _: a)


def test_substitution_does_not_capture():
    limit = Lim(c, lambda k: m(k, j))
    assert substitute(limit, {j: k}) == Lim(c, lambda x: m(x, k))


def test_a_lambda_does_not_capture_an_outer_variable_of_its_name():
    outer = k
    limit = Lim(c, lambda k: m(k, outer))
    assert outer in limit.free
    assert str(limit) == "Lim c (λ k1 → m k1 k)"


def test_substitution_reaches_dependent_types():
    e = function("e", c, returns=CODE)
    (g,) = variables("g", arrow(c, lambda x: arrow(e(x), SIZE)))
    assert substitute(Lim(e(k), lambda y: g(k, y)), {k: j}) == Lim(e(j), lambda y: g(j, y))
    with pytest.raises(smb.SortError, match="expected an index in El"):
        Lim(e(k), lambda y: g(j, y))


def test_terms_are_immutable():
    with pytest.raises(AttributeError):
        a.label = "b"
    with pytest.raises(AttributeError):
        del (a | b).children


def test_terms_survive_pickling():
    formula = smb.forall(c, lambda x: f(x) + 2 <= Lim(c, f) | smb.omega)
    assert pickle.loads(pickle.dumps(formula)) == formula


@pytest.mark.parametrize("misuse", [lambda: max(a, b), lambda: a < b < t, lambda: not a <= b, lambda: sorted([a, b])])
def test_a_formula_has_no_truth_value(misuse):
    with pytest.raises(smb.SmbError, match="a \\| b"):
        misuse()


@pytest.mark.parametrize(
    "misuse",
    [
        lambda: a | c,
        lambda: f(a),
        lambda: f(k, k),
        lambda: a(k),
        lambda: a + (-1),
        lambda: a + 1.5,
        lambda: a + b,
        lambda: 1 + a,
        lambda: a - 1,
        lambda: a < b & b < t,
        lambda: k <= a,
        lambda: a <= "b",
        lambda: Lim(a, f),
        lambda: Lim(d, f),
        lambda: Lim(c, a),
        lambda: smb.same(a, b),
        lambda: smb.implies(a, a <= b),
        lambda: smb.prove(a == b),
        lambda: smb.prove(smb.Var("a") <= function("g", c)(smb.Var("a", El(c)))),
        lambda: sizes(["a"]),
    ],
)
def test_ill_sorted_terms_cannot_be_built(misuse):
    with pytest.raises(smb.SortError):
        misuse()


def test_builders_say_what_the_text_says():
    (n,) = variables("n", NAT)
    built = {
        "max a (max b 2) < ↑ t": (a | b | 2) < t + 1,
        "Z ≤ max (max a b) t": smb.maximum(smb.maximum(a, b), t) >= Z,
        "a ≈ ω × ¬ El c ⊎ ⊥": (smb.equiv(a, smb.omega) & ~El(c)) | smb.FALSE,
        "El c → Σ[ x ∈ El c ] x ≡ k": smb.implies(El(c), smb.exists(c, lambda x: smb.same(x, k))),
        "∀ (x : ℂ) → El x": smb.forall(CODE, El),
        "fromℕ n ≤ ℕLim (λ i → if0 i (a + n) (b + i))": smb.fromN(n) <= smb.NLim(lambda i: smb.if0(i, a + n, b + i)),
        "Acc (⋁ f)": smb.Acc(Lim(c, f)),
    }
    for text, formula in built.items():
        assert parse(text, [c, f, k, n]) == formula
    brouwer = smb.limMax(a, smb.indMax(a, b)) <= smb.nindMax(smb.indMaxInf(a), 2)
    assert parse("limMax a (indMax a b) ≤ nindMax (indMax∞ a) 2", theory="brouwer") == brouwer


def test_a_long_chain_of_bars_is_one_flat_maximum():
    many = sizes(" ".join(f"x{number}" for number in range(3000)))
    assert reduce(or_, many) == smb.maximum(*many)


def test_sharing_cannot_build_a_term_too_large_to_go_over():
    term = a
    with pytest.raises(smb.TooLargeError):
        for _ in range(100):
            term = smb.maximum(term + 1, term + 2)
