"""Writes certificates as Agda proofs."""
