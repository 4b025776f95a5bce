import random
from concurrent.futures import ThreadPoolExecutor

import pytest

from benchmarks.families import graph_hypotheses
from smbsmt import CODE, Context, El, SortError, Var, check, prove, sizes
from smbsmt.search.saturation import session
from tests.generators import flat_size

HYPOTHESES = [*graph_hypotheses(40)[0], "x3 < x3 ∨ x30", "x20 ≈ x20 ∨ x2", "1 ≤ x38"]
NAMES = [f"x{number}" for number in range(0, 40, 3)] + ["y"]


def comparison(rng):
    return f"{flat_size(rng, NAMES, 2, 1)} ≤ {flat_size(rng, NAMES, 4)}"


def test_a_context_agrees_with_separate_calls():
    rng, context, seen = random.Random(0), Context(HYPOTHESES), set()
    for _ in range(300):
        extra = [comparison(rng) for _ in range(rng.choice([0, 0, 1, 3]))]
        goal = rng.choice(["{}", "{}", "{} × {}", "¬ ({})", "⊥"]).format(comparison(rng), comparison(rng))
        with context.assuming(*extra):
            result = context.prove(goal)
        separate = prove(goal, given=[*HYPOTHESES, *extra])
        assert (result.verdict, result.certified) == (separate.verdict, separate.certified)
        seen.add((result.verdict, bool(extra)))
    assert len(seen) == 4


def test_the_hypotheses_are_compiled_once(monkeypatch):
    made = []
    monkeypatch.setattr(
        session, "_LastingGraph", lambda scope, real=session._LastingGraph: made.append(1) or real(scope)
    )
    context = Context(HYPOTHESES)
    for number in range(30):
        with context.assuming(f"y < x{number}"):
            assert context.prove("y < x39")
    assert len(made) == 1


def test_scoped_assumptions_end_with_their_block():
    a, b, c = sizes("a b c")
    context = Context([a < b])
    with pytest.raises(KeyError), context.assuming(b < c):
        assert context.prove("a + 2 ≤ c")
        raise KeyError
    assert context.prove(a + 2 <= c).verdict == "refuted"
    context.assume("b < c")
    assert context.prove(a + 2 <= c).certified
    assert len(context.hypotheses) == 2


def test_names_keep_their_types_from_one_goal_to_the_next():
    context = Context("Lim c f ≤ t")
    assert context.prove("f k ≤ t").certified
    with pytest.raises(SortError):
        context.prove("f ≤ t")


def test_threads_do_not_see_each_others_assumptions():
    context = Context(HYPOTHESES)

    def ask(number):
        with context.assuming(*["y ≤ x0"] * (number % 2)):
            return context.prove("y ≤ x39").verdict

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(ask, range(200))) == ["refuted", "proved"] * 100


def test_the_postulates_of_a_file_are_a_context():
    facts = [f"  h{number} : {text}" for number, text in enumerate(HYPOTHESES)]
    variables = "  " + " ".join(f"x{number}" for number in range(40)) + " : SMBTree"
    report = check("\n".join(["postulate", variables, *facts, "up : x0 ≤ x39", "down : x39 < x0", "too : x39 < x1"]))
    assert [answer.verdict for answer in report] == ["proved", "refuted", "refuted"]


@pytest.mark.parametrize(
    ("given", "goal", "verdict"),
    [
        (["Lim c f ≤ a", "¬ El c"], "⋁ g ≤ Z", "refuted"),
        (["f k ≤ a"], "t ≤ ⋁ (λ _ → t)", "refuted"),
        (["a < c"], "⋁ g ≤ ↑ (⋁ g)", "proved"),
    ],
)
def test_a_code_that_a_goal_does_not_name_is_none_of_the_contexts(given, goal, verdict):
    assert Context(given).prove(goal).verdict == verdict


def test_a_scoped_index_inhabits_its_code():
    context, index, goal = Context(), Var("k", El(Var("c", CODE))), "t ≤ Lim c (λ _ → t)"
    with context.assuming(index):
        assert context.prove(goal).certified
    assert context.prove(goal).verdict == "refuted"
    with pytest.raises(SortError, match="expected a formula"):
        context.prove(index)
