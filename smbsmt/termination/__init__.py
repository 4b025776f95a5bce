"""Termination checking: from a `Program` to statements about sizes, and back to a verdict for each function.

A wrong verdict can come only from these, which say what has to be proved:

analysis.py     what may be relied on, group by group; preparation.py and validation.py come first
group.py        the duties of one group: each call decreases, each clause keeps its bounds
branches.py     what is known at a place in a clause; copies.py specialises combinators
discharge.py    has one duty decided, as a statement that abstraction.py makes
shared.py       what the file's other postulates say of codes
size_change.py  the argument for calls that no measure settles
witness.py      real arguments for a refutation, by running the program (concrete.py)

These only search, and all that they find is then proved:

strategy.py     tries each of stocks.py with measures.py; failures.py says why none worked
bounds.py       infers bounds on results
estimates.py    guesses quickly whether one size is below another, in cases that branches.py makes
"""
