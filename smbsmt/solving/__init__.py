"""Solves for unknown sizes, and simplifies sizes. Both search on their own, and have the prover certify the answer.

problem.py      constraints as clauses; setting.py holds the hypotheses, and forms.py the normal forms
propagation.py  what every solution must be above
search.py       the choices that are left: branching.py tries a few, choices.py asks Z3, and both use samples.py
conflicts.py    a minimal set of constraints with no solution
simplifier.py   a smallest equivalent form
solver.py       from a search to a certified answer, of a class in answers.py
"""
