"""Termination checking: from recursive definitions to statements about sizes, and back to a verdict for each.

reader.py       declarations to a program (typer.py, expressions.py), which validation.py checks
analysis.py     the order of the recursive groups, and the verdicts; group.py checks one group
measures.py     finds a measure, from the sizes of sizes.py
discharge.py    settles one goal (goals.py) as a statement (abstraction.py)
witness.py      real arguments for a refutation, by running the program (concrete.py)
answer.py       a function's row
"""
