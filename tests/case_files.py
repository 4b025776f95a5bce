"""The sample statements in `cases/`, with their right verdicts."""

import re
from functools import cache
from pathlib import Path

import pytest

from smbsmt.language.document import Document
from smbsmt.language.source import Source

FOLDER = Path(__file__).parent / "cases"


@cache
def cases(name):
    """Pairs of a statement and the word after its `expect:`."""
    source = Source.read(FOLDER / f"{name}.smb")
    document = Document.parse(source)
    assert not document.errors
    return list(zip(document.statements, re.findall(r"-- expect: (\S+)", source.text), strict=True))


def each_case(*names):
    pairs = [pytest.param(*pair, id=f"{name}-{pair[0].name}") for name in names for pair in cases(name)]
    return pytest.mark.parametrize(("statement", "expected"), pairs)
