"""Which names can be written bare. The lexer and the printer must agree on this."""

from __future__ import annotations

import re

from smbsmt.terms.operators import ALIASES, OPERATORS

# λ and Σ are letters, but start a binder. A hyphen joins words, as in Agda.
NAME_PATTERN = r"\??(?![λΣ])[^\W\d][\w'∞\u0300-\u036f]*(?:-[^\W\d][\w'∞\u0300-\u036f]*)*"

KEYWORDS = frozenset({"and", "or", "not", "forall", "exists", "suc", "_"})
BUILTINS = frozenset({*OPERATORS, *ALIASES})

_NAME = re.compile(NAME_PATTERN)


def spell(name: str) -> str:
    """The name as the language writes it: in backquotes, if it would be read as something else."""
    bare = _NAME.fullmatch(name) and "-" not in name and name not in KEYWORDS and name not in BUILTINS
    return name if bare else f"`{name}`"
