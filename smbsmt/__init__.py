"""Prove and refute inequalities between ordinal sizes."""
