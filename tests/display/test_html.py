import re
from pathlib import Path

import pytest

from smbsmt import Report, Var, check, check_file, prove, simplify, solve
from smbsmt.base.text import plain
from smbsmt.paper.sweep import run_row
from tests.display.pages import HOSTILE, labels_of, page, rows_of, text_of

PROGRAM = """
data T : Set where
  leaf : T
  node : T → T → T
size : T → SMBTree
size leaf = Z
size (node l r) = ↑ (max (size l) (size r))
walk : T → T
walk leaf = leaf
walk (node l r) = walk l
spin : T → T
spin t = spin t
stay : T → T
stay t = stay t
measure stay t = size t
"""


def test_a_proof_shows_its_derivation():
    result = prove("a < b → b < c → a < c")
    steps = [[str(step.number), str(step.claim), step.reason] for step in result.explain()]
    assert rows_of(page(result)) == rows_of(page(result.explain())) == steps
    assert text_of(page(result)).startswith("proved certified")


def test_a_counterexample_shows_values_and_the_comparison():
    rows = rows_of(page(prove("↑ a ≤ a")))
    assert rows == [["a", "=", "0"], ["needs", "↑ a", "≤", "a"], ["but", "1", "≰", "0"]]


def test_an_infinite_counterexample_is_drawn():
    assert "Lim c f = t = ω" in labels_of(page(prove("El c → (∀ k → f k < t) → Lim c f < t")))


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (lambda: prove("a ≤ max a b", engine="z3"), "proved by Z3 alone, with no certificate"),
        (lambda: prove("a ≤ b ⊎ b ≤ a"), "classical true of classical ordinals"),
        (lambda: prove("¬ (∀ n → ℕLim (λ k → f n + k) ≤ f (n + 1))", timeout=0.1), "no proof"),
        (lambda: prove("a < a → b < Z"), "only because the hypotheses are contradictory"),
        (lambda: prove("∀ t → t ≤ t", theory="brouwer"), "theory brouwer∀ (t : Tree)"),
        (lambda: prove("a ≤ a → ⊥"), "there is no contradiction"),
        (lambda: solve("a < ?x"), "?x=↑ a"),
        (lambda: solve("?x < ?x"), "in conflict?x < ?x"),
        (lambda: simplify("max a a"), "max a a  ≈  a"),
        (lambda: check(PROGRAM)["walk"], "walk l must decrease"),
        (lambda: check(PROGRAM)["spin"], "blocked by"),
        (lambda: check(PROGRAM)["spin"], "it would need size t < size t"),
        (lambda: check(PROGRAM)["stay"], "refutes the measure, not termination"),
        (lambda: run_row("≤-refl"), "by Z3 alone"),
    ],
)
def test_each_kind_of_card(answer, words):
    assert words in text_of(page(answer()))


@pytest.mark.parametrize("name", HOSTILE)
def test_names_stay_text(name):
    variable = Var(name.replace("\a", ""))
    results = [prove(variable <= variable, name=name), prove(variable < variable, name=name)]
    for shown in (*results, Report(results, notes=[name])):
        root = page(shown)
        assert plain(name) in text_of(root)
        assert variable.name in text_of(root)
        assert "mathjax_ignore" in root.get("class")


def test_a_file_is_a_table_with_its_errors():
    root = page(check("good : a ≤ a\nbad : a <b> -\nfalse : a < a"))
    rows = [row[:2] for row in rows_of(root)]
    assert [row for row in rows if row[1] in ("error", "proved", "refuted")] == [
        ["2:13", "error"],
        ["good", "proved"],
        ["false", "refuted"],
    ]
    assert "bad : a <b> -" in text_of(root)
    assert text_of(root).endswith("1 proved, 1 refuted, 1 error")


def test_skipped_signatures_and_notes_are_shown():
    root = page(check_file(Path(__file__).parents[1] / "language/agda/Measures.lagda", timeout=0.2))
    assert ["field-smaller", "skipped"] in [row[:2] for row in rows_of(root)]
    assert "theory smb, from the file" in text_of(root)


def test_the_sweep_is_a_table():
    rows = rows_of(page(Report([run_row("≤-refl"), run_row("max-idem")])))
    assert [row[:3] for row in rows] == [["2.1", "≤-refl", "proved"], ["4.2", "max-idem", "proved"]]
    assert "rests on induction on trees" in rows[0][3]


def test_a_long_report_keeps_its_failures():
    root = page(check("".join(f"true{count} : a ≤ a\n" for count in range(400)) + "last : a < a"))
    assert rows_of(root)[-1][:2] == ["last", "refuted"]
    assert "101 rows not shown" in text_of(root)


def test_no_colour_assumes_a_theme():
    html = check(f"{PROGRAM}\nclimbs : El c → ↑ (Lim c f) ≤ Lim c (λ k → ↑ (f k))")._repr_html_()
    assert set(re.findall(r'[;"]color:([^;"]+)', html)) == {"inherit"}
    opacities = [float(found) for found in re.findall(r"background:rgba\([\d,]+,([\d.]+)\)", html)]
    assert max(opacities) <= 0.2
    assert 'fill="currentColor"' in html
