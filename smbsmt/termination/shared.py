"""What the postulates that a program shares with the file's statements say of codes."""

from __future__ import annotations

from smbsmt.terms import syntax as s
from smbsmt.terms.fragments import gives_code, result_sort
from smbsmt.terms.node import Node, subterms


def gives_index(variable: s.Var) -> bool:
    return type(result_sort(variable)) is s.El and result_sort(variable) != s.NAT


def binds_code(node: Node) -> bool:
    """Whether a claim or a type is about every code."""
    return any([type(part) is s.Var and gives_code(part) and part not in node.free for part in subterms(node)])
