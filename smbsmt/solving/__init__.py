"""Solves for unknown sizes, and simplifies sizes. Both search on their own, and have the prover certify the answer.

problem.py      constraints as clauses; context.py holds the hypotheses, and forms.py the normal forms
propagation.py  what every solution must be above
search.py       the choices that are left; choices.py puts them to Z3, at the counterexamples of samples.py
simplifier.py   a smallest equivalent form
solver.py       from a search to a certified answer, of a class in answers.py
"""
