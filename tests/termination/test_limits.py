import pytest

from tests.termination.programs import checked

# `top g` is above every result of `g`, and with the identity for `g` it is one of them.
PARADOX = (
    "data Box : Set where;   box : {field} → Box; weight : Box → Size; weight (box s) = {weight}; "
    "top : (Box → Box) → Box; top g = box ({wrap} ⋁ (λ x → ↑ (weight (g x)))); "
    "at : (Box → Box) → Box → Box; at g t = g t; ensures weight (at g t) < weight (top g); "
    "f : Box → Box; f t = f (at (λ x → x) (top (λ x → x))); measure f t = weight t"
)


@pytest.mark.parametrize(("field", "weight", "wrap"), [("Size", "s", ""), ("(ℕ → Size)", "s 0", "λ n →")])
def test_a_limit_may_not_range_over_what_holds_sizes(field, weight, wrap):
    report = checked(PARADOX.format(field=field, weight=weight, wrap=wrap))
    assert [error.message for error in report.errors] == [
        "a limit over Box is too large to be a size, since that type holds sizes"
    ]
    assert report["f"].verdict == "unknown"


def test_a_limit_may_range_over_other_data():
    report = checked(
        "data Fan : Set where;   tip : Size → Fan;   fan : (Ty → Fan) → Fan; "
        "w : Fan → Size; w (tip s) = s; w (fan g) = ↑ (⋁ (λ x → w (g x))); "
        "f : Fan → Fan; f (fan g) = f (g base); f t = t; measure f t = w t"
    )
    assert not report.errors
    assert report["f"].certified
