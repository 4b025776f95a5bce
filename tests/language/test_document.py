import codecs
import unicodedata

import pytest

from smbsmt import InputError, check, check_file


def verdicts(report):
    return {answer.name: answer.verdict for answer in report}


def test_postulates_and_definitions_hold_for_the_whole_file_in_any_order():
    report = check("""
        uses : ∀ {c} {f : El c → SMBTree} → bigger t (node c f)  -- a trailing comment
          × t ≤ Lim c (λ _ → t)
        {- a block
        comment -}
        bigger : SMBTree → SMBTree → Set
        bigger s t = Z < max s t
        node : (c : ℂ) → (El c → SMBTree) → SMBTree
        node c f = max floor (Lim c f)
        postulate
          default : (c : ℂ) → El c
          floor : SMBTree
          positive : Z < floor
        tooMuch : 2 ≤ floor
    """)
    assert not report.errors
    assert verdicts(report) == {"uses": "proved", "tooMuch": "refuted"}
    assert report["tooMuch"].counterexample.shown["floor"] == "1"


def test_unfolding_does_not_capture():
    report = check("""
        under : ℂ → SMBTree → SMBTree
        under c t = Lim c (λ k → t)
        goal : ∀ {c} {f : El c → SMBTree} (k : El c) → under c (f k) ≤ f k
    """)
    assert verdicts(report) == {"goal": "proved"}


DEFINITIONS = """
bounded : (c : ℂ) → (El c → SMBTree) → SMBTree → Set
bounded c f t = ∀ k → f k ≤ t
positive : (c : ℂ) → (El c → SMBTree) → Set
positive c f = ∃[ k ] Z < f k
top : (c : ℂ) → (El c → SMBTree) → SMBTree
top c = ⋁
limitAbove : ℕ → Set
limitAbove n = ∃[ m ] (n < m × (∀ j → j < m → suc j < m))
first : (ℕ → Set) → Set
first P = P 0
reflexive : SMBTree → Set
reflexive t = t ≤ t
allZero : (c : ℂ) (e : El c → ℂ) → ((k : El c) → El (e k) → SMBTree) → Set
allZero c e f = ∀ k j → f k j ≤ Z
"""


@pytest.mark.parametrize(
    ("statement", "verdict"),
    [
        ("bounded c (λ _ → a) t → a ≤ t", "refuted"),
        ("positive c (λ _ → 1)", "refuted"),
        ("positive c (λ _ → a) → El c", "proved"),
        ("top c (λ _ → a) ≈ Lim c (λ _ → a)", "proved"),
        ("¬ limitAbove 0", "proved"),
        ("¬ first (λ n → ∃[ m ] (n < m × (∀ j → j < m → suc j < m)))", "proved"),
        ("¬ (λ (n : ℕ) → ∃[ m ] (n < m × (∀ j → j < m → suc j < m))) 0", "proved"),
        ("reflexive (Lim _ (λ _ → a))", "proved"),
        ("∀ {c} {e : El c → ℂ} → El c → ¬ allZero c e (λ _ _ → 1)", "refuted"),
        ("∀ {c d} {g : El d → SMBTree} → Lim d g ≤ Z → allZero c (λ _ → d) (λ _ j → g j)", "proved"),
    ],
)
def test_an_argument_has_the_type_of_its_parameter(statement, verdict):
    assert verdicts(check(f"{DEFINITIONS}goal : {statement}")) == {"goal": verdict}


def test_a_definition_may_not_leave_a_code_open():
    report = check("one : SMBTree\none = ⋁ (λ _ → 1)\ngoal : one ≤ one")
    assert "cannot be inferred" in report.errors[0].message
    assert not report.answers


def test_a_name_is_any_run_of_characters():
    names = ["ord→equiv", "<b>", "a--b", "(x)", "⋁-Bound", "postulate", "a:b"]
    assert list(verdicts(check("\n".join(f"{name} : a ≤ a" for name in names)))) == names


def test_one_bad_declaration_hides_no_other():
    report = check("good : a ≤ a\nbad : a ≤\nnonsense here\nworse : Lim c f ≤ c\nfalse : a < a\nu : ?x ≤ a")
    assert verdicts(report) == {"good": "proved", "false": "refuted"}
    assert [error.location.line for error in report.errors] == [2, 3, 4, 6]
    assert not report


def test_nothing_is_refuted_while_a_postulate_is_unread():
    report = check("postulate\n  b : SMBTree\n  big : 5 ≤≤ b\ngoal : 1 ≤ b\nsafe : b ≤ b")
    assert verdicts(report) == {"goal": "unknown", "safe": "proved"}
    assert "big" in report["goal"].reason


def test_a_broken_definition_does_not_pass_for_a_variable():
    report = check("f : SMBTree → SMBTree\nf x = ↑ y\ngoal : a < f a")
    assert not report.answers
    assert ["not in scope" in report.errors[0].message, "line 1" in report.errors[1].message] == [True, True]


def test_a_definition_may_not_recurse():
    report = check("f : SMBTree → SMBTree\nf x = ↑ (f x)\ngoal : f a < f a")
    assert not report.answers
    assert "itself" in report.errors[0].message


CLEAN = "café : a' < b -> not (b <= a')\nsecond : a' < b ->\n  max a' b < b × ¬ (b <= a')\n"
VARIANTS = {
    "bom": codecs.BOM_UTF8 + CLEAN.encode(),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16-be-bom": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    "utf-16-unmarked": CLEAN.encode("utf-16-le"),
    "windows-1252": CLEAN.replace("'", "’").encode("cp1252"),
    "crlf": CLEAN.replace("\n", "\r\n").encode(),
    "cr": CLEAN.replace("\n", "\r").encode(),
    "tabs": CLEAN.replace(" ", "\t").encode(),
    "non-breaking": CLEAN.replace(" ", "\u00a0").encode(),
    "decomposed": unicodedata.normalize("NFD", CLEAN).encode(),
    "primes": CLEAN.replace("'", "′", 2).encode(),
    "no-final-newline": CLEAN.rstrip().encode(),
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_file_reads_the_same_however_it_was_saved(variant, tmp_path):
    (tmp_path / "saved.smb").write_bytes(VARIANTS[variant])
    report = check_file(tmp_path / "saved.smb")
    assert not report.errors
    assert verdicts(report) == {"café": "proved", "second": "refuted"}
    assert report["second"].counterexample.shown == {"a'": "0", "b": "1"}


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ("ok : a ≤ a\n".encode() + b"bad : \xff a", r"2:7: byte 0xFF is not valid UTF-8"),
        (b"\x7fELF\x02" * 9 + b"\0", "NUL"),
    ],
)
def test_what_cannot_be_decoded_is_named(data, words, tmp_path):
    (tmp_path / "damaged.smb").write_bytes(data)
    with pytest.raises(InputError, match=words):
        check_file(tmp_path / "damaged.smb")


def test_symbols_lost_in_saving_are_named():
    (error,) = check("goal : a ≤ b".encode("cp1252", "replace").decode()).errors
    assert "lost when the text was saved" in error.message


def test_a_free_index_that_a_definition_drops_still_inhabits_its_code():
    constant = """
        constant : (c : ℂ) → El c → SMBTree → SMBTree
        constant c k t = t
    """
    assert verdicts(check(constant + "    inhabited : constant c k t ≤ Lim c (λ _ → t)")) == {"inhabited": "proved"}
    conditional = """    postulate
          d : ℂ
          a : SMBTree
          small : constant d k a ≤ Z
        outright : a ≤ Z
        given : El d → a ≤ Z
    """
    assert verdicts(check(constant + conditional)) == {"outright": "refuted", "given": "proved"}


@pytest.mark.parametrize(("result", "verdict"), [("El c", "unknown"), ("El (code x)", "refuted")])
def test_a_postulate_about_data_that_inhabits_any_code_rules_out_a_refutation(result, verdict):
    report = check(f"""
        data Unit : Set where
          unit : Unit
        postulate
          code : Unit → ℂ
          some : (x : Unit) (c : ℂ) → {result}
        constant : t ≤ Lim c (λ _ → t)
    """)
    assert verdicts(report) == {"constant": verdict}


def test_a_definition_names_each_parameter_once():
    report = check("g : SMBTree → SMBTree → SMBTree\ng a a = a\nsecond : b ≤ g a b")
    assert "a is a parameter twice" in str(report.errors[0])
    assert not verdicts(report)
