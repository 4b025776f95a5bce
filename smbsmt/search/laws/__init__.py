"""The Z3 engine for SMB-trees: uninterpreted functions, and the laws as quantified axioms."""

from smbsmt.search.laws.attempts import prove_from_laws, queries, query_text
from smbsmt.terms.laws import LAWS

__all__ = ["LAWS", "prove_from_laws", "queries", "query_text"]
