"""The words of Agda code, by the rules of `Agda.Syntax.Parser.Lexer`."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from smbsmt.language.source import Source

OPENING = {"(": ")", "{": "}", "⦃": "⦄"}
BRACKETS = frozenset({*OPENING, *OPENING.values()})
HOLE, LITERAL, PRAGMA = "?", '"', "{-#"

_STRING = r'"(?:\\\s+\\|\\\^.|\\[^\s^]|[^"\\])*"'
_CHARACTER = r"'(?:\\.[^'\s]*|[^\\])'"
# ⦃ and ⦄ are brackets only where they stand apart. Elsewhere they are letters.
# A word keeps its dots and @, but ends where a character follows one.
_WORD = re.compile(r"""[(){};]|\\(?![-'])|[⦃⦄](?![^\s(){};".@])|(?:(?!(?<=\.)⦄|(?<=[.@])')[^\s(){};"])+""")
# A name is passed over whole, since `a--b` and `a'` start neither a comment nor a character.
_LEXEME = re.compile(rf"--[^\n]*|(\{{-#|\{{[-!])|({_STRING}|{_CHARACTER})|{_WORD.pattern}|\S")
_EDGES = {"{-": re.compile(r"(\{-)|(-\})"), "{!": re.compile(r"(\{!)|(!\})")}
_EDGES[PRAGMA] = re.compile(rf'(\{{-#)(?![^\s"])|(#-\}})(?![^\s";])|{_STRING}|[^\s"]+')
_FOREIGN_EDGES = re.compile(r"(\{-#)(?!\S)|(#-\})(?!\S)|\S+")
_PRAGMA_NAME = re.compile(r"\s*(\w*)")


class Word(NamedTuple):
    """A hole is `HOLE`, a string or a character is `LITERAL`, and a pragma is `PRAGMA` with its name after it."""

    text: str
    at: int
    end: int = 0
    starts_line: bool = False  # a line end inside a comment does not count


def words_in(code: str, source: Source) -> list[Word]:
    """Comments are left out. An error is placed in `source`."""
    words, position, starts_line = [], 0, True
    while match := _LEXEME.search(code, position):
        starts_line = starts_line or code.find("\n", position, match.start()) >= 0
        (start, position), text = match.span(), match[0]
        if match[1]:
            name = _PRAGMA_NAME.findall(code[position : position + 80])[0] if text == PRAGMA else ""
            edges = _FOREIGN_EDGES if name in ("FOREIGN", "COMPILE") else _EDGES[text]
            position = _end_of_nesting(edges, code, position)
            if not position:
                raise source.error(f"this {text} is never closed: expected {text[:0:-1]}}}", start)
            text = {PRAGMA: PRAGMA + name, "{!": HOLE, "{-": "--"}[text]
        if not text.startswith("--"):
            words.append(Word(LITERAL if match[2] else text, start, position, starts_line))
            starts_line = False
    return words


def _end_of_nesting(edges: re.Pattern[str], code: str, start: int) -> int:
    depth = 1
    for edge in edges.finditer(code, start):
        depth += bool(edge[1]) - bool(edge[2])
        if not depth:
            return edge.end()
    return 0


def texts(words: Sequence[Word]) -> list[str]:
    return [word.text for word in words]


def outermost(words: Sequence[Word]) -> Iterator[tuple[int, str]]:
    """The position and text of each word outside all brackets, and of each outermost opening bracket."""
    depth = 0
    for position, word in enumerate(words):
        text = word.text
        if depth <= 0 and (text in OPENING or text not in BRACKETS):
            yield position, text
        depth += (text in OPENING) - (text in BRACKETS and text not in OPENING)


def split_at(words: Sequence[Word], *separators: str) -> tuple[list[Word], list[Word]]:
    """The words before and after the first separator outside brackets. With none, all are before."""
    cut = next((position for position, text in outermost(words) if text in separators), len(words))
    return list(words[:cut]), list(words[cut + 1 :])


def groups(words: Sequence[Word]) -> list[list[Word]]:
    """Each outermost word, or bracket with its contents."""
    starts = [position for position, _ in outermost(words)]
    return [list(words[start:end]) for start, end in zip(starts, [*starts[1:], len(words)], strict=False)]


def unqualified(text: str) -> str:
    return text.rpartition(".")[2] or text


def name_parts(text: str) -> list[str]:
    """The words of an operator, and the modules that qualify it."""
    return [part for part in text.replace(".", "_").split("_") if part]


def is_sort(text: str) -> bool:
    return text.rstrip("0123456789₀₁₂₃₄₅₆₇₈₉ω") in ("Set", "Prop", "Type")


class Spellings:
    """`Source` gives all primes one form, but to Agda `a′` and `a'` are two names.

    `exported` is shared between files. It has the spellings of each word in the names that one gives to others.
    """

    def __init__(self, source: Source, exported: dict[str, set[str]] | None = None) -> None:
        self.source = source
        self.lines = re.split(r"\r\n|\r|\n", source.written)
        self._exported = {} if exported is None else exported

    @cached_property
    def _own(self) -> dict[str, set[str]]:
        return spellings_in(self.lines)

    @cached_property
    def clashing(self) -> set[str]:
        return {part for part, found in self._own.items() if len(found) > 1}

    def export(self, name: str) -> None:
        for part in name_parts(name):
            self._exported.setdefault(part, set()).update(self._own.get(part, ()))

    def is_doubtful(self, name: str) -> bool:
        return any(len({*self._own.get(part, ()), *self._exported.get(part, ())}) > 1 for part in name_parts(name))

    def column(self, offset: int) -> int:
        """In the line as it was written, where `″` is one character and a decomposed `é` two."""
        _, line, column, plain = self.source.locate(offset)
        before, written = plain[: column - 1], self.lines[line - 1].lstrip("\ufeff")
        if written.startswith(before) or before.isspace():
            return len(re.split("[\f\x85\u2028\u2029]", before)[-1].expandtabs())
        return bisect_right(range(len(written)), len(before), key=lambda end: len(Source(written[: end + 1]).text))

    def clashing_among(self, words: Sequence[Word]) -> set[str]:
        if not self.clashing or not words:
            return set()
        first, last = [self.source.locate(word.at).line for word in (words[0], words[-1])]
        return {part for part, found in spellings_in(self.lines[first - 1 : last]).items() if len(found) > 1}


def spellings_in(lines: Iterable[str]) -> dict[str, set[str]]:
    """The ways in which each part of a name is written, by its plain form."""
    spellings = defaultdict(set)
    for written in {part for word in set(_WORD.findall("\n".join(lines))) for part in name_parts(word)}:
        spellings[written if written.isascii() else Source(written).text].add(written.strip("\ufeff"))
    return dict(spellings)
