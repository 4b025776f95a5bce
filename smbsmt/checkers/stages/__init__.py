"""Models with stages. Every law and every rule of the kernel holds in them, so what fails in one has no proof.

frames.py         the stages, and their order
predecessors.py   sizes are trees and index sets grow; it decides finite statements
heights.py        a size is an ordinal at each stage; it turns a statement into one for the evaluator
"""
