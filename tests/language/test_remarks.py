"""Readings that a writer may not have meant are told, in every form of output."""

import pytest

from smbsmt import Context, InputError, check, parse, prove, solve


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("a < d → a + b < d + b", "b is taken to be a natural"),
        ("∀ a b → a ≤ a + b", "b is taken to be a natural"),
        ("Lim c (λ k → a) ≤ a ∨ Lim c (λ k → a + g k)", "g is taken to give a natural"),
        ("∀ f → f (a + 1) ≤ f a", "a is taken to be a natural"),
        ("a ≤ imax a b", "imax is a variable here"),
        ("imax a b ≤ imax a b", "imax is a variable here"),
        ("a ≤ imax", "imax is a variable here"),
        ("a ≤ b → f a ≤ f b", "f is a variable here"),
        ("∀ a → a ≤ double a", "double is a variable here"),
        ("zero ≤ zero", "the size zero is Z"),
    ],
)
def test_a_note_is_in_the_text_the_fields_and_the_card(text, note):
    result = prove(text, timeout=1)
    (found,) = result.to_dict()["notes"]
    assert note in found
    assert f"note: {found}" in str(result)
    assert found in result._repr_html_()


@pytest.mark.parametrize(
    "text",
    [
        "a < b → a + 2 < b + 2",
        "∀ (n : ℕ) → a ≤ a + n",
        "a ≤ ℕLim (λ n → a + n)",
        "f k ≤ Lim c f",
        "(∀ k → g' k ≤ t) → g' j ≤ t",
        "∀ imax → imax a b ≤ imax a b",
        "fromℕ zero ≤ a",
    ],
)
def test_plain_readings_get_no_note(text):
    assert "notes" not in prove(text, timeout=1).to_dict()


def test_notes_come_by_every_way_in():
    note = "b is taken to be a natural"
    assert note in str(prove("a + b < d + b", given=["a < d"]))
    assert note in str(prove("a ≤ a + b", by="induction on b"))
    assert note in str(Context("a + b < d").prove("a < d"))
    assert note in solve(["a + b ≤ ?x"]).to_dict()["notes"][0]
    report = check("postulate big : t ≤ imax t u\nused : Z < a → El c → Z ≤ a\nown : a ≤ a + b")
    assert [len(answer.notes) for answer in report] == [0, 1]
    report = check("postulate\n  t : SMBTree\n  big : Z + b < t\nused : 5 < t")
    assert report["used"].notes[0].startswith(f"in the postulate big, {note}")


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("fromℕ zero ≤ a", "Z ≤ a"),
        ("a + suc zero ≤ a", "↑ a ≤ a"),
        ("f zero ≤ ℕLim f", "f 0 ≤ ℕLim f"),
        ("f zero ≤ ⋁ f", "f 0 ≤ ℕLim f"),
        ("f zero ≤ Z", "f 0 ≤ Z"),
        ("zero ≡ n → fromℕ n ≤ Z", "0 ≡ n → fromℕ n ≤ Z"),
        ("∀ zero → fromℕ zero ≤ Z", "∀ n → fromℕ n ≤ Z"),
    ],
)
def test_zero_is_0_where_a_natural_is_expected(text, meant):
    assert parse(text) == parse(meant)


def test_a_postulate_about_zero_is_not_about_every_natural():
    report = check("""
        postulate
          pred : ℕ → ℕ
          pred-zero : fromℕ (pred zero) ≤ Z
        first : SMBTree
        first = fromℕ (pred zero)
        there : first ≤ Z
        everywhere : fromℕ (pred n) ≤ Z
        f : ℕ → ℕ
        f zero = zero
        f (suc n) = f (pred (suc n))
    """)
    assert report["there"] and not report["everywhere"] and not report["f"]


def test_sums_are_blamed_only_where_there_is_one():
    for text in ("b ≤ ω → a + b ≤ a", "a + b ≤ c → b ≤ ω", "a + (b ∨ c) ≤ a"):
        with pytest.raises(InputError, match="no sum"):
            prove(text)
    with pytest.raises(InputError, match="m is a size; fromℕ n is"):
        prove("↑ m ≤ max a b → m ≤ Z → fromℕ m ≤ a")
