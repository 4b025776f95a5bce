"""The paper's lemmas, read from the `.smb` files beside this one."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from pathlib import Path

from smbsmt.errors import InternalError
from smbsmt.language.document import Document
from smbsmt.language.layout import read_declarations
from smbsmt.language.lexer import without_comments
from smbsmt.language.source import Source
from smbsmt.terms.statement import Statement, Theory

RAW = "Brouwer."  # how the construction of SMB-trees cites a lemma about the trees beneath
_FILES: dict[Theory, tuple[str, ...]] = {"brouwer": ("brouwer",), "smb": ("construction", "smb")}


@cache
def read(name: str) -> Document:
    source = Source.read(Path(__file__).with_name(f"{name}.smb"))
    document = Document(source, read_declarations(without_comments(source)), library=_outside_lemma)
    if document.errors:
        raise InternalError(f"the paper's lemmas cannot be read: {document.errors[0]}")
    return document


def _outside_lemma(theory: Theory, name: str) -> Statement | None:
    return lemmas("brouwer").get(name.removeprefix(RAW)) if name.startswith(RAW) else None


@cache
def lemmas(theory: Theory) -> Mapping[str, Statement]:
    """The lemmas that a proof may cite, in the order in which the sweep proves them."""
    return {lemma.name: lemma for file in _FILES[theory] for lemma in read(file).statements}
