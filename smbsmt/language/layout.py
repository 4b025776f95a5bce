"""Splits a file into declarations by Agda's layout rule, and says of each what kind it is."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from smbsmt.errors import InputError
from smbsmt.language.lexer import Span
from smbsmt.language.parser import Parser, Syntax

_LINE = re.compile(r"\S[^\n]*")
_WORD = re.compile(r"\S+")
_ONE_NAME = re.compile(r"(\S+)\s+:|(\S+):(?!\S)|([^\s:(){}]+):")
_SEVERAL_NAMES = re.compile(r"((?:[^\s:(){}=]+\s+)*[^\s:(){}=]+)\s*:")
_DATA = re.compile(r"data\s+([^\s:]+)\s*:\s*Set\s+where(?!\S)")
EQUALS = re.compile(r"(?<![<>~=])=(?!=)")
_BLOCKS = ("postulate", "variable")
_KEYWORDS = ("theory", "measure", "ensures", "proof")
_FOREIGN = "private abstract opaque mutual interleaved instance macro primitive field module record open import".split()
AGDA_KEYWORDS = frozenset({*_FOREIGN, *_BLOCKS, "data", "where"})


class Declaration:
    """One declaration. `span` is the text after its name or keyword.

    kind                              name                   span
    signature, postulate, variable    the declared name      its type or statement
    data                              the type's name
    constructor                       its name               its type; `owner` is the data type
    clause, measure                   the function's name    both sides of the `=`
    ensures                           ""                     the formula
    theory, proof                     the word that follows  the rest
    """

    def __init__(self, kind: str, name: str, at: int, span: Span, owner: str = "") -> None:
        self.kind = kind
        self.name = name
        self.at = at
        self.span = span
        self.owner = owner

    @cached_property
    def tree(self) -> Syntax:
        return Parser(self.span).whole()

    @cached_property
    def equation(self) -> tuple[Syntax, Syntax]:
        parser = Parser(self.span)
        return parser.whole(until="="), parser.whole()

    def error(self, message: str) -> InputError:
        return self.span.source.error(message, self.at)


class Stray(NamedTuple):
    """Text that is no declaration."""

    span: Span
    error: InputError


def _stray(item: Span, message: str) -> Stray:
    return Stray(item, item.source.error(message, item.start))


def column(code: str, offset: int) -> int:
    return len(code[code.rfind("\n", 0, offset) + 1 : offset].expandtabs())


def block_items(span: Span) -> Iterator[Span]:
    """The items of a block: a line that is indented past the start of an item continues it."""
    start, margin = None, 0
    for line in _LINE.finditer(span.code, span.start, span.end):
        indent = column(span.code, line.start())
        if start is None or indent <= margin:
            if start is not None:
                yield span._replace(start=start, end=line.start())
            start, margin = line.start(), indent
    if start is not None:
        yield span.after(start)


def signatures(kind: str, item: Span, owner: str = "") -> list[Declaration]:
    """`a b : T` as one declaration for each name; none if the item is no signature."""
    match = _ONE_NAME.match(item.code, item.start, item.end)
    if match is None and (match := _SEVERAL_NAMES.match(item.code, item.start, item.end)) is None:
        return []
    words = _WORD.finditer(item.code, *match.span(match.lastindex or 1))
    return [Declaration(kind, _unquoted(word[0]), word.start(), item.after(match.end()), owner) for word in words]


def _unquoted(name: str) -> str:
    return name[1:-1] if len(name) > 2 and name[0] == name[-1] == "`" else name


def read_declarations(span: Span) -> Iterator[Declaration | Stray]:
    for item in block_items(span):
        word = next(_WORD.finditer(item.code, item.start, item.end))
        rest = item.after(word.end())
        keyword = "" if _ONE_NAME.match(item.code, item.start, item.end) else word[0]
        if keyword in _BLOCKS:
            yield from _members(keyword, rest)
        elif keyword == "data":
            yield from _data(item)
        elif keyword in _KEYWORDS:
            subject = _WORD.search(item.code, rest.start, rest.end)
            name = subject[0].split("(")[0] if subject and keyword != "ensures" else ""
            after = rest.after(subject.end()) if subject and keyword in ("theory", "proof") else rest
            yield Declaration(keyword, name, item.start, after)
        elif keyword in _FOREIGN and not _is_clause_of_own(keyword, item):
            yield _stray(item, f"`{keyword}` is read only in an Agda file: expected the declarations without it")
        elif found := signatures("signature", item):
            yield from found
        elif EQUALS.search(item.text):
            yield Declaration("clause", re.split(r"[(=]", word[0])[0], item.start, item)
        else:
            yield _stray(item, "expected a declaration, such as `name : statement`")


def _is_clause_of_own(keyword: str, item: Span) -> bool:
    """A file may have a function named `open`."""
    is_signed = re.search(rf"(?m)^[ \t]*{keyword}\s*:", item.code)
    return bool(is_signed and EQUALS.search(item.text))


def _members(kind: str, block: Span, owner: str = "") -> Iterator[Declaration]:
    for item in block_items(block):
        # A member with no name is kept, so that a postulate is never lost without trace.
        yield from signatures(kind, item, owner) or [Declaration(kind, "", item.start, item, owner)]


def _data(item: Span) -> Iterator[Declaration | Stray]:
    header = _DATA.match(item.code, item.start, item.end)
    if header is None:
        yield _stray(item, "expected `data Name : Set where`, with no parameters or indices")
        return
    yield Declaration("data", header[1], item.start, item._replace(end=item.start))
    yield from _members("constructor", item.after(header.end()), header[1])
