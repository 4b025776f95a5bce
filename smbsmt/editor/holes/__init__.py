"""Filling the size holes of an Agda file: Agda gives each goal, the prover a proof, and Agda checks the result."""
