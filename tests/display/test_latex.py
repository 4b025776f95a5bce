import re

import pytest

from smbsmt import Var, Z, maximum, parse, sizes
from smbsmt.display.latex import latex
from tests.display.pages import HOSTILE


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("↑ (max a b) ≤ t1' + 3", r"{\uparrow}\max(a, b) \le t_{1}' + 3"),
        ("Lim c f + 3 < ω", r"(\operatorname*{Lim}_{k \in c} f(k)) + 3 < \omega"),
        ("Lim c (λ k → f k + 3)", r"\operatorname*{Lim}_{k \in c} (f(k) + 3)"),
        ("ℕLim (λ n → size + n)", r"\operatorname*{Lim}_{n \in \mathbb{N} } (\mathit{size} + n)"),
        ("∀ {a b} → ¬ (a < Z) ⊎ ⊥", r"\forall \,\{a, b : \mathsf{SMBTree}\} \to \neg (a < \mathsf{Z}) \uplus \bot"),
        ("Σ[ k ∈ El c ] f k ≈ 0", r"\Sigma [ k \in \mathsf{El}(c) ] f(k) \approx \mathsf{Z}"),
    ],
)
def test_forms(text, expected):
    assert latex(parse(text)).split() == expected.split()


@pytest.mark.parametrize("name", HOSTILE[:-1])
def test_a_name_is_never_a_command_or_markup(name):
    text = latex(Var(name))
    assert not re.search(r"<[\w/]|&\w", text)
    bare = re.sub(r"\\(?:mathit|text|backslash|wedge|sim|le|to|omega|[_%$&#{},])", "", text)
    assert not set(bare) & set("\\$%&#_^~")
    assert bare.count("{") == bare.count("}")


def test_a_huge_term_falls_back_to_text():
    assert Z._repr_latex_() == r"$\displaystyle \mathsf{Z}$"
    assert maximum(*sizes(" ".join(f"a{count}" for count in range(3000))))._repr_latex_() is None


def test_the_deepest_term():
    (term,) = sizes("a")
    for _ in range(450):
        term = maximum(term + 1, Z + 1)
    assert latex(term).count(r"\max") == 450
