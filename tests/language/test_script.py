import pickle

import pytest

from smbsmt.errors import InputError
from smbsmt.language.document import Document
from smbsmt.language.library import attach_script, paper_lemma
from smbsmt.language.source import Source
from smbsmt.language.text import parse_statement
from smbsmt.terms.statement import Script, Statement


def read(text):
    return Document.parse(Source(text, "file.smb"), library=paper_lemma)


def test_a_script_cites_earlier_statements_and_the_paper_apart():
    document = read(
        "theory brouwer\n≤-refl : a ≤ a\nsecond : ∀ (n : ℕ) → a ≤ b + n\n"
        "proof second by induction on n, a\n  with ↑ a, Z using ≤-refl ≤-trans"
    )
    first, second = pickle.loads(pickle.dumps(document.statements))
    assert first.script is None and not document.errors
    assert [variable.name for variable in second.script.induction] == ["n", "a"]
    assert list(map(str, second.script.hints)) == ["↑ a", "Z"]
    assert second.script.citations == (first,) and second.script.paper_lemmas == ("≤-trans",)


def test_a_measure_may_bring_its_own_index():
    script = attach_script(parse_statement("Lim c f ≤ t"), "well-founded induction on f k ∨ t").script
    assert str(script.measure) == "max (f k) t"


@pytest.mark.parametrize(
    ("script", "at", "message"),
    [
        ("by", "", "found the end"),
        ("by recursion on a", "recursion on a", "expected `induction on`"),
        ("by induction a", "a", "expected `on`"),
        ("by induction on", "", "the name of a variable"),
        ("by induction on x", "x", "not a variable of goal"),
        ("by induction on a a", "a", "named twice"),
        ("by induction on f", "f", "expected a tree or a natural"),
        ("by induction on top", "top", "is postulated"),
        ("by well-founded induction on x", "x", "not a variable of goal"),
        ("by well-founded induction on a, a", "a", "expected one size"),
        ("with f k", "f k", "not a variable of goal"),
        ("using", "", "the name of a lemma"),
        ("using goal", "goal", "comes before goal"),
        ("using later", "later", "comes before goal"),
        ("using max-LUB", "max-LUB", "theory brouwer"),
        ("using inhabited", "inhabited", "every code is inhabited"),
        ("using indMax-≤L", "indMax-≤L", "every code is inhabited"),
        ("using ≤-refl with a", "with a", "then `using`"),
    ],
)
def test_bad_scripts_are_located(script, at, message):
    document = read(
        "theory brouwer\npostulate top : Tree\ninhabited : indMax a a ≤ indMax a a → El c\n"
        f"goal : a ≤ Lim c f → a ≤ top\nproof goal {script}\nlater : Z ≤ Z"
    )
    (error,) = document.errors
    assert message in error.message
    assert error.location.line == 5 and error.location.text[error.location.column - 1 :] == at
    assert [statement.name for statement in document.statements] == ["inhabited", "later"]


def test_other_bad_proofs():
    assert "two proofs" in read("a : Z ≤ Z\nproof a using only\nproof a using only").errors[0].message
    assert "is a function" in read("f : Tree → Tree\nf x = x\nproof f using only").errors[0].message
    with pytest.raises(InputError, match="no structural induction"):
        attach_script(parse_statement("a ≤ a"), "induction on a")
    with pytest.raises(InputError, match="belongs to `theory brouwer`"):
        plain = parse_statement("a ≤ a", theory="brouwer")
        Statement(plain.formula, script=Script(citations=(plain,)))
