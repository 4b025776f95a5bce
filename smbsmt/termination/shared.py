"""What the postulates that a program shares with the file's statements say of codes."""

from __future__ import annotations

from smbsmt.terms import syntax as s
from smbsmt.terms.node import Node, subterms


def _result(variable: s.Var) -> s.Sort:
    return variable.sort.result if type(variable.sort) is s.Pi else variable.sort


def gives_code(variable: s.Var) -> bool:
    return _result(variable) == s.CODE


def gives_index(variable: s.Var) -> bool:
    return type(_result(variable)) is s.El and _result(variable) != s.NAT


def binds_code(node: Node) -> bool:
    """Whether a claim or a type is about every code."""
    return any([type(part) is s.Var and gives_code(part) and part not in node.free for part in subterms(node)])
