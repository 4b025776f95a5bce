"""The deepest terms that are allowed go through every pass. Python 3.12 is the strictest about the C stack."""

import pickle

import pytest

from smbsmt import Certificate, ExportError, parse, prove, simplify, z3_queries

DEEP = {
    "max": "max (" * 990 + "a" + ") b" * 990 + " ≤ max a b",
    "max, false": "max (" * 990 + "a" + ") b" * 990 + " ≤ a",
    "application": "h (" * 990 + "a" + ")" * 990 + " ≤ a ∨ " + "h (" * 990 + "a" + ")" * 990,
    "index": "f (" + "p (" * 980 + "k" + ")" * 981 + " ≤ Lim c f",
    "limit": "Lim c (λ k → " * 490 + "a" + ")" * 490 + " ≤ a",
    "negation": "a ≤ b → " + "¬ " * 990 + "(a ≤ b)",
    "premise": "(" * 990 + "a ≤ a" + " → a ≤ a)" * 990,
    "connectives": "(a ≤ a × (a ≤ b ⊎ " * 490 + "a ≤ a" + "))" * 490,
    "sigma": "Σ[ x ∈ SMBTree ] " * 900 + "a ≤ a",
    "if0": "if0 n a (" * 990 + "a" + ")" * 990 + " ≤ a",
}


@pytest.mark.parametrize("name", DEEP)
def test_no_pass_runs_out_of_stack(name):
    formula = parse(DEEP[name])
    assert parse(str(formula), formula.free) == pickle.loads(pickle.dumps(formula)) == formula
    assert formula._repr_latex_() is None or "$" in formula._repr_latex_()
    for engine in ("auto", "z3"):
        result = prove(formula, timeout=0.5, engine=engine)
        assert result.verdict in (("refuted", "unknown") if "false" in name else ("proved", "classical", "unknown"))
        assert result.verdict in str(result)
        assert result.verdict in result._repr_html_()
        assert result.to_dict()["verdict"] == result.verdict
        if result.certified:
            Certificate.from_json(result.certificate.to_json()).check(formula)
            assert str(result.explain())
            assert "goal :" in result.to_agda()
        else:
            with pytest.raises(ExportError):
                result.to_agda()


def test_queries_and_simplification_of_a_deep_term():
    assert "(check-sat)" in z3_queries(DEEP["max"])["counterexample"]
    assert str(simplify(parse(DEEP["max"]).left)) == "max a b"
