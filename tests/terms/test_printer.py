import random

import pytest

from smbsmt import Lim, Var, codes, function, parse
from smbsmt.language.text import parse_statement
from tests.case_files import cases
from tests.generators import Limits, flat_sequent
from tests.random_models import Writer


def assert_parses_back(statement):
    assert parse(str(statement.closed())) == statement.closed()
    assert parse(str(statement.goal), statement.variables) == statement.goal


@pytest.mark.parametrize("seed", range(4))
def test_print_then_parse_is_the_identity(seed):
    rng = random.Random(seed)
    for _ in range(40):
        assert_parses_back(parse_statement(flat_sequent(rng)))
        assert_parses_back(parse_statement(Limits(rng).statement(sound=False)))
        assert_parses_back(Writer(rng, logic=True, infinite=True).statement())


@pytest.mark.parametrize("name", ["laws", "gradual", "rich", "traps", "logic", "scale"])
def test_the_cases_parse_back(name):
    for statement, _ in cases(name):
        assert_parses_back(statement)


@pytest.mark.parametrize("name", ["max", "Z", "or", "<b>", "size A", "a-b", "λx", "2", "a--b", "{-"])
def test_any_name_parses_back(name):
    variable = Var(name)
    assert parse(str(variable + 1 <= variable)) == (variable + 1 <= variable)


def test_terms_print_in_the_first_spelling():
    assert str(parse("suc a ⊔ b + 7 ∨ 2")) == "max (↑ a) (max (b + 7) 2)"
    assert str(parse("NLim (\\n -> fromN n)")) == "ω"
    assert str(parse("not (a <= b) or a ~= b and b > a")) == "¬ (a ≤ b) ⊎ a ≈ b × a < b"


def test_a_bound_name_never_hides_a_free_one():
    (c,) = codes("c")
    free, g = Var("k"), function("g", c)
    limit = Lim(c, g)
    assert parse(str(Lim(c, lambda k: g(k) | free) | limit), [c, g]) == (Lim(c, lambda x: g(x) | free) | limit)
