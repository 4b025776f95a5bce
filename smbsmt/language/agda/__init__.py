"""Finds the size statements in users' own Agda files.

code → outline → (meanings, recognition) → expressions → reader. Whatever is not understood is skipped, never guessed.
"""
