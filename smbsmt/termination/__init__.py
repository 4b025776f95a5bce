"""Termination checking: from a `Program` to statements about sizes, and back to a verdict for each function."""
