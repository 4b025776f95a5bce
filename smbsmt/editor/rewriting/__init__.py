"""Rewrites functions that terminate into ones that Agda accepts.

The analysis says what to measure and which results to bound. A draft states that in Agda, with a hole for each proof,
and `fill` proves the holes. Nothing here is trusted: Agda checks the outcome, and the user's clauses as equations.

    phrases, parsing, branches, signatures    the user's text as trees, which can be moved without breaking the layout
    naming, printing, cases                   elaborated terms as text, and the cases into which clauses split
    plan                                      what the parts of a draft share
    sizes, lemmas, guards, combinators        what is defined before the function
    declarations, worker, calls, deciding     the worker: its type, its clauses, and the calls in them
    equations                                 the user's clauses as theorems
    draft, attempts                           a whole draft; improving it until Agda accepts it
"""
