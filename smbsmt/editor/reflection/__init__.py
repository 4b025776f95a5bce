"""Reads a user's functions by asking Agda, which knows what they mean.

tokens.py       the words of a file, from Agda's highlighting, each with the place where it is defined
listing.py      its declarations and functions as they are written
core.py         its definitions as Agda has elaborated them, which the macro of SmbsmtReflect.agda prints
reading.py      runs Agda for both, and pairs them up
imports.py      finds the source of each definition, in this file or another
trust.py        which definitions Agda has checked, which are assumed, and which are beyond sizes
overlaps.py     the overlapping clauses with which Agda accepts a loop
places.py       where each elaborated call was written
lowering.py     all of that as a `Program`
"""
