"""The paper's lemmas, read from the `.smb` files beside this one."""

from __future__ import annotations

import os
from collections.abc import Mapping
from functools import cache

from smbsmt.errors import InternalError
from smbsmt.language.document import Document
from smbsmt.language.lexer import without_comments
from smbsmt.language.script import read_script
from smbsmt.language.source import Source
from smbsmt.terms.statement import Statement, Theory

RAW = "Brouwer."  # how the construction of SMB-trees cites a lemma about the trees beneath
_FILES: dict[Theory, tuple[str, ...]] = {"brouwer": ("brouwer",), "smb": ("construction", "smb")}


@cache
def read(name: str) -> Document:
    source = Source.read(os.path.join(os.path.dirname(__file__), f"{name}.smb"))
    document = Document.parse(source, library=_outside_lemma)
    if document.errors:
        raise InternalError(f"the paper's lemmas cannot be read: {document.errors[0]}")
    return document


def _outside_lemma(theory: Theory, name: str) -> Statement | None:
    return lemmas("brouwer").get(name.removeprefix(RAW)) if name.startswith(RAW) else None


@cache
def lemmas(theory: Theory) -> Mapping[str, Statement]:
    """The lemmas that a proof may cite, in the order in which the sweep proves them."""
    return {lemma.name: lemma for file in _FILES[theory] for lemma in read(file).statements}


def paper_lemma(theory: Theory, name: str) -> Statement | None:
    return lemmas(theory).get(name)


def attach_script(statement: Statement, text: str) -> Statement:
    """The statement with a script such as `induction on t using ≤-trans`."""
    return statement.with_script(read_script(without_comments(Source(text, "<proof>")), statement, {}, paper_lemma))
