"""Exact evaluation in a concrete model. It is trusted: `refuted` rests on nothing else."""

from smbsmt.checkers.evaluator.counterexample import Counterexample, check_counterexample

__all__ = ["Counterexample", "check_counterexample"]
