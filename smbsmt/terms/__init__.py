"""Immutable, sorted terms: the one thing that every other stage imports."""
