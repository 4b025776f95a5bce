"""`simplify`, on examples and against an enumeration of all small terms."""

import json
import re
from random import Random

import pytest

from smbsmt import InputError, Lim, Z, codes, equiv, function, maximum, simplify, sizes
from smbsmt.cli import main
from tests.solving.exhaustive import column, points, random_comparison

VARIABLES = a, b, c = sizes("a b c")


@pytest.mark.parametrize(
    ("term", "given", "expected"),
    [
        ("max (↑ a) (↑ (max a b))", [], "↑ (max a b)"),
        ("max 1 (max b (max a b))", [], "max b (max a 1)"),
        ("max 2 (↑ (↑ a))", [], "↑ (↑ a)"),
        ("max (↑ a) 3", [], "↑ (max a 2)"),
        ("max Z Z", [], "Z"),
        ("max a b", ["a < b"], "b"),
        ("max a 1", ["b < a"], "a"),
        ("max (↑ a) (↑ b)", ["a ≤ Z"], "↑ b"),
        ("max a b", ["c ≈ max a b"], "c"),
        ("max a (max b c)", ["a ≤ max b c"], "max b c"),
        ("max b c", ["a < a"], "Z"),
        ("a + 1000000000", ["b ≈ a + 999999999"], "↑ b"),
    ],
)
def test_flat_sizes(term, given, expected):
    answer = simplify(term, given)
    assert (str(answer), answer.smallest, answer.certified) == (expected, True, True)


@pytest.mark.parametrize(
    ("term", "given", "expected"),
    [
        ("Lim c (λ k → max (f k) (f k))", [], "Lim c f"),
        ("Lim c (λ k → a)", [], "Lim c (λ k → a)"),
        ("Lim c (λ k → a)", ["El c"], "a"),
        ("Lim c (λ k → Z)", [], "Z"),
        ("max' a b", [], "max a b"),
        ("max (f k) (Lim c f)", [], "Lim c f"),
        ("max a (Lim c (λ k → max (f k) a))", [], "max a (Lim c f)"),
        ("Lim c (λ k → max (f k) (g k))", ["∀ k → f k ≤ g k"], "Lim c g"),
        ("Lim c (λ k → ↑ (f k))", [], "Lim c (λ k → ↑ (f k))"),
        ("max (Lim c (λ k → ↑ (f k))) (Lim c (λ k → ↑ (g k)))", [], "Lim c (λ k → ↑ (max (f k) (g k)))"),
        ("ℕLim (λ n → ↑ (fromℕ n))", [], "ω"),
        ("f (max a a)", [], "f (max a a)"),
    ],
)
def test_limits_are_simplified_with_no_claim_to_be_smallest(term, given, expected):
    answer = simplify(term, given)
    assert (str(answer), answer.smallest, answer.certified) == (expected, False, True)


def fewest_symbols(columns, most):
    """For each function that a term of at most so many symbols computes, the fewest that do."""
    by_count = [[], [tuple(columns[atom]) for atom in (Z, *VARIABLES)]]
    fewest = dict.fromkeys(by_count[1], 1)
    for count in range(2, most + 1):
        made = [tuple([value + 1 for value in values]) for values in by_count[count - 1]]
        for left in range(1, (count + 1) // 2):
            made += [tuple(map(max, one, other)) for one in by_count[left] for other in by_count[count - 1 - left]]
        by_count.append([values for values in dict.fromkeys(made) if values not in fewest])
        fewest |= dict.fromkeys(by_count[count], count)
    return fewest


def count_symbols(term):
    """From the text, where `3` is `↑ (↑ (↑ Z))` and `+ 3` is three `↑`."""
    words = re.findall(r"\+ \d+|[^\s()]+", str(term))
    return sum(int(word[2:]) if word[0] == "+" else int(word) + 1 if word.isdigit() else 1 for word in words)


def random_term(random, depth):
    if not depth or random.random() < 0.2:
        return random.choice([*VARIABLES, Z]) + random.randrange(2)
    return maximum(random_term(random, depth - 1), random_term(random, depth - 1)) + random.choice([0, 0, 1])


def test_no_equivalent_term_has_fewer_symbols():
    random, replaced = Random(0), 0
    for _ in range(30):
        given = [random_comparison(random, VARIABLES, VARIABLES) for _ in range(random.randrange(3))]
        columns = points(VARIABLES, given, (*range(7), 20, 21, 22))
        fewest = fewest_symbols(columns, 8)
        for term in [random_term(random, 2) for _ in range(10)]:
            answer = simplify(term, given)
            assert answer.smallest and column(answer.term, columns) == column(term, columns)
            assert min(count_symbols(answer.term), 9) == fewest.get(column(term, columns), 9), (term, given, answer)
            replaced += not answer.term.free <= term.free
    assert replaced


def test_the_term_and_its_proof_are_at_hand():
    (code,) = codes("d")
    f = function("f", code)
    size = Lim(code, lambda k: f(k) | a) | b
    answer = simplify(size, given=a <= b)
    assert answer and answer.term == Lim(code, f) | b and answer.original == size
    assert answer.result.statement.goal == equiv(size, answer.term)
    assert answer.result.hypotheses == (a <= b,)


def test_more_offsets_than_can_be_nested():
    size = maximum(*[one + number for number, one in enumerate(sizes(" ".join(f"s{n}" for n in range(700))))])
    answer = simplify(size | size)
    assert answer.term == size and answer.certified and not answer.smallest


def test_out_of_time_leaves_the_size_as_it_is():
    answer = simplify("max a b", "a ≤ b", timeout=1e-9)
    assert str(answer) == "max a b" and not answer.smallest


@pytest.mark.parametrize(("term", "words"), [("a < b", "is a formula"), (None, "expected a size"), ("max a", "max")])
def test_what_is_no_size_is_refused(term, words):
    with pytest.raises(InputError, match=words):
        simplify(term)


def test_the_command_prints_the_term_alone(capsys):
    assert main(["simplify", "max a (suc b)", "--given", "a <= b"]) == 0
    assert capsys.readouterr().out == "↑ b\n"
    assert main(["simplify", "max a a", "--json"]) == 0
    fields = json.loads(capsys.readouterr().out)
    assert (fields["term"], fields["smallest"], fields["certified"]) == ("a", True, True)
    assert main(["simplify", "indMax a a", "--theory", "brouwer"]) == 2
