"""The words of the language: the name, the sorts and the spellings of each stand here alone."""

from __future__ import annotations

from typing import NamedTuple


class Operator(NamedTuple):
    """`sorts` are those of the arguments and then of the result, with `Set` for a formula.

    A type, or a form that binds a variable or takes any number of arguments, has none, and a rule of its own in
    the parser. `theory` is set if only one has the operator. `smt` is its symbol in `encodings/`, if it has one.
    """

    name: str
    sorts: str = ""
    aliases: str = ""
    theory: str | None = None
    smt: str | None = None


_TABLE = (
    Operator("SMBTree", aliases="Tree Size"),
    Operator("ℂ", aliases="Code"),
    Operator("ℕ", aliases="Nat"),
    Operator("Set"),
    Operator("Cℕ", aliases="ℂℕ"),
    Operator("Z", "SMBTree"),
    Operator("ω", "SMBTree", aliases="omega"),
    Operator("max", theory="smb"),
    Operator("max'", "SMBTree SMBTree SMBTree", theory="smb"),
    Operator("Lim"),
    Operator("ℕLim", aliases="NLim"),
    Operator("fromℕ", "ℕ SMBTree", aliases="fromN"),
    Operator("+", "SMBTree ℕ SMBTree", smt="plus"),
    Operator("if0", "ℕ SMBTree SMBTree SMBTree", smt="if0"),
    Operator("limMax", "SMBTree SMBTree SMBTree", theory="brouwer", smt="limMax"),
    Operator("indMax", "SMBTree SMBTree SMBTree", theory="brouwer", smt="indMax"),
    Operator("nindMax", "SMBTree ℕ SMBTree", theory="brouwer", smt="nindMax"),
    Operator("indMax∞", "SMBTree SMBTree", aliases="indMaxInf", theory="brouwer", smt="indMaxInf"),
    Operator("El", "ℂ Set"),
    Operator("Acc", "SMBTree Set"),
)
OPERATORS = {operator.name: operator for operator in _TABLE}
ALIASES = {alias: operator.name for operator in _TABLE for alias in operator.aliases.split()}
