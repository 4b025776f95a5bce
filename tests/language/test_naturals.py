"""`↔`, and `≤`, `<` and `+` between naturals."""

import pytest

from smbsmt import NAT, InputError, SortError, check, iff, parse, prove, same, sizes, variables

M, N = variables("m n", NAT)
A, B = sizes("a b")
NATURALS = "∀ {m n : ℕ} → "


@pytest.mark.parametrize(
    ("text", "built", "meaning"),
    [
        ("m ≤ n", M <= N, "fromℕ m ≤ fromℕ n"),
        ("m>n", M > N, "fromℕ n < fromℕ m"),
        ("2 <= m + n", M + N >= 2, "2 ≤ fromℕ (m + n)"),
        ("3 + n ≡ m + (n + 1)", same(3 + N, M + (N + 1)), "3 + n ≡ m + n + 1"),
        ("a + (m + n) < b", A + (M + N) < B, "a + (m + n) < b"),
        ("a ≤ b ↔ m < n", iff(A <= B, M < N), "(a ≤ b → fromℕ m < fromℕ n) × (fromℕ m < fromℕ n → a ≤ b)"),
        ("a<b<->b>a", iff(A < B, B > A), "(a < b → a < b) × (a < b → a < b)"),
    ],
)
def test_text_and_python_agree_and_what_is_printed_reads_back(text, built, meaning):
    assert parse(text, [M, N]) == built == parse(meaning, [M, N])
    assert str(built) == meaning


def test_an_equivalence_binds_more_loosely_than_all_but_an_arrow():
    assert parse("a ≤ b → a < b × b < a <=> ⊥ ⊎ ⊥") == parse("a ≤ b → ((a < b × b < a) ⇔ (⊥ ⊎ ⊥))")


@pytest.mark.parametrize(
    ("text", "naturals"),
    [
        ("m ≤ m + n", "n"),
        ("a < d → a + b < d + b", "b"),
        ("m ≤ n → fromℕ m ≤ fromℕ n", "m n"),
        ("k < m → m ≤ n → a ≤ b + n", "k m n"),
        ("m + n ≡ n + m", "m n"),
    ],
)
def test_a_name_is_a_size_unless_it_cannot_be(text, naturals):
    assert sorted(one.name for one in parse(text).free if one.sort == NAT) == naturals.split()


def test_a_sum_that_can_only_be_of_naturals_says_so():
    notes = prove("a + b ≤ c → b ≤ c", timeout=0.01).notes
    assert [note.split(",")[0] for note in notes] == [f"{name} is taken to be a natural" for name in "abc"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (NATURALS + "n ≤ ω", "fromℕ n is the size of a natural"),
        (NATURALS + "n + ω ≤ m", "sizes have no sum"),
        (NATURALS + "m ≈ n", "m is a natural"),
        ("∀ {c} (k : El c) (n : ℕ) → n ≤ n → k ≤ k", "k is an index"),
        ("a ≤ b ↔ b ≥ a ↔ ⊥", "↔ does not chain"),
        ("a ↔ b", "expected a formula"),
    ],
)
def test_errors_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text)


def test_python_does_not_compare_a_natural_with_a_size():
    with pytest.raises(SortError, match="n is a natural"):
        prove(N <= A)


def test_a_definition_may_compare_naturals():
    text = "Up : (ℕ → Tree) → Set\nUp f = ∀ m n → m ≤ n → f m ≤ f n\nfar : Up f → f 1 ≤ f 3"
    assert [row.certified for row in check(text)] == [True]


@pytest.mark.parametrize("theory", ["smb", "brouwer"])
@pytest.mark.parametrize(
    ("text", "verdict"),
    [("m < n ↔ suc m ≤ n", "proved"), ("m + suc n ≡ suc (m + n)", "proved"), ("m + n ≤ m", "refuted")],
)
def test_z3_knows_them(text, verdict, theory):
    assert prove(NATURALS + text, engine="z3", theory=theory, timeout=60).verdict == verdict
