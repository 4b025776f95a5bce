"""The shortcut must read a statement as the parser does, or not at all."""

import random

import pytest

from smbsmt import InputError, check
from smbsmt.language.elaborate import elaborate_formula
from smbsmt.language.environment import Environment
from smbsmt.language.lexer import without_comments
from smbsmt.language.parser import Parser
from smbsmt.language.shortcut import plain_formula
from smbsmt.language.source import Source

STRAY = (
    "( ) #0# # max ↑ suc + 0 3 ∨ ≤ < → × ⊎ ¬ , _ ⊥ ω zero imax Set a-b ?x f( max( Z ≡ λ ∀ ↔ ٣ a≤b `a` and or".split()
)


def size(rng, depth):
    if not depth or rng.random() < 0.2:
        return [rng.choice(["a", "b", "x₁'", "n", "Z", "2", "0"])]
    first, second = ["(", *size(rng, depth - 1), ")"], size(rng, depth - 1)
    second = second if len(second) == 1 else ["(", *second, ")"]
    forms = [["max", *first, *second], [*first, rng.choice("∨⊔"), *second], [*first, "∨", *second, "∨", "b"]]
    return rng.choice([*forms, [rng.choice(["↑", "suc"]), *second], [*second, "+", rng.choice("012")], first])


def formula(rng, depth):
    if not depth or rng.random() < 0.3:
        return [*size(rng, 2), rng.choice("≤ < ≈ ≥ > <= >= ~=".split()), *size(rng, 2)]
    parts = [formula(rng, depth - 1) for _ in range(2)]
    first, second = [["(", *part, ")"] if rng.random() < 0.5 else part for part in parts]
    return [*first, rng.choice(["→", "->", "×", "and"]), *second]


def both_readings(text):
    span = without_comments(Source(text))
    quick, scope = plain_formula(span, Environment(span.source)), Environment(span.source)
    try:
        return quick, elaborate_formula(Parser(span).whole(), scope), scope.remarks
    except InputError:
        return quick, None, []


def test_it_agrees_with_the_parser_on_sound_and_damaged_text():
    rng, taken, damaged = random.Random(0), 0, 0
    for count in range(3000):
        words = formula(rng, rng.randrange(3))
        for _ in range(count % 3):
            place = rng.randrange(len(words))
            words[place : place + rng.randrange(2)] = rng.choice([[], [rng.choice(STRAY)]])
        text = "".join([word + rng.choices([" ", "", "\n "], [30, count % 2, 1])[0] for word in words])
        quick, full, remarks = both_readings(text)
        if quick is not None:
            assert full is not None, text
            assert (quick, str(quick), []) == (full, str(full), remarks), text
        taken += quick is not None
        damaged += full is None
    assert taken > 900
    assert damaged > 900


@pytest.mark.parametrize(
    "text",
    [
        "postulate\n  top : SMBTree\n  high : 1 ≤ top\ngoal : 1 ≤ top",
        "two : SMBTree\ntwo = 2\ngoal : 2 ≤ two",
        "max : SMBTree → SMBTree → SMBTree\nmax a b = a\ngoal : max a b ≤ a",
        "Z : SMBTree\nZ = 1\ngoal : 1 ≤ Z",
    ],
)
def test_a_name_that_the_file_declares_keeps_its_meaning(text):
    assert check(text)
