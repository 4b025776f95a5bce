"""The Agda code in a plain or literate file, and its words."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from smbsmt.errors import InputError
from smbsmt.language.lexer import Span, blank
from smbsmt.language.source import Source

OPENING = {"(": ")", "{": "}", "⦃": "⦄"}
BRACKETS = frozenset({*OPENING, *OPENING.values()})

_WORD = re.compile(r"[(){}⦃⦄;\\]|[^\s(){}⦃⦄;]+")
# A name is passed over whole, since `a--b` and `a'` start neither a comment nor a character.
_LEXEME = re.compile(r"""--[^\n]*|\{[-!]|"(?:\\.|[^"\\\n])*"|'(?:\\.[^'\s]*|[^\\'\n])'(?![^\s(){};])|[^\s(){};".]+""")
_EDGES = {"{-": re.compile(r"\{-|-\}"), "{!": re.compile(r"\{!|!\}")}
_TEX_BEGIN = re.compile(r"(?:[^\\%]|\\.)*?\\begin\{code\}")
_TEX_END = re.compile(r"\s*\\end\{code\}")
_FENCE = re.compile(r"\s*(`{3,}|~{3,})([^`]*)")


class Word(NamedTuple):
    text: str
    at: int


def code_of(source: Source) -> Span:
    """The whole file, with prose, comments, pragmas, strings and holes blanked out."""
    lines = source.text.split("\n")
    suffix = source.name.lower().rpartition("agda")[2]
    if source.name.lower().endswith(".agda"):
        is_code = [True] * len(lines)
    elif suffix in ("", ".tex", ".md"):
        is_code = list(_in_fences(lines) if suffix == ".md" else _in_environments(lines))
    else:
        raise InputError(f"cannot read {source.name}: expected .agda, .lagda, .lagda.tex or .lagda.md")
    text = "\n".join([line if kept else blank(line) for line, kept in zip(lines, is_code, strict=True)])
    return Span(source, _without_comments(source, text), 0, len(text))


def _in_environments(lines: list[str]) -> Iterator[bool]:
    inside = False
    for line in lines:
        was_inside = inside
        inside = not _TEX_END.match(line) if inside else "\\begin" in line and bool(_TEX_BEGIN.match(line))
        yield was_inside and inside


def _in_fences(lines: list[str]) -> Iterator[bool]:
    """As for Agda, a block with no language is code."""
    opening, is_agda = "", False
    for line in lines:
        fence = _FENCE.fullmatch(line)
        if fence and not opening:
            opening, is_agda = fence[1], fence[1][0] == "`" and fence[2].strip() in ("", "agda")
        elif fence and fence[1].startswith(opening) and not fence[2].strip():
            opening, is_agda = "", False
        yield is_agda and not fence


def _without_comments(source: Source, text: str) -> str:
    pieces, copied, position = [], 0, 0
    while match := _LEXEME.search(text, position):
        start, position = match.span()
        lexeme = match[0]
        if lexeme in _EDGES:
            position = _end_of_nesting(source, text, start, lexeme)
        elif not lexeme.startswith(("--", '"', "'")):
            continue
        # A literal or a hole leaves a mark, so that a type with one in it is not read as if it had none.
        mark = " " if lexeme.startswith(("--", "{-")) else "?"
        pieces += [text[copied:start], mark, blank(text[start + 1 : position])]
        copied = position
    return "".join([*pieces, text[copied:]])


def _end_of_nesting(source: Source, text: str, start: int, opening: str) -> int:
    depth = 0
    for edge in _EDGES[opening].finditer(text, start):
        depth += 1 if edge[0] == opening else -1
        if not depth:
            return edge.end()
    raise source.error(f"this {opening} is never closed: expected {opening[1]}}}", start)


def words_in(span: Span) -> list[Word]:
    return [Word(match[0], match.start()) for match in _WORD.finditer(span.code, span.start, span.end)]


def texts(words: Sequence[Word]) -> list[str]:
    return [word.text for word in words]


def outermost(words: Sequence[Word]) -> Iterator[tuple[int, str]]:
    """The position and text of each word outside all brackets, and of each outermost opening bracket."""
    depth = 0
    for position, (text, _) in enumerate(words):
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


class Spellings:
    """`Source` gives all primes one form, but to Agda `a′` and `a'` are two names."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.lines = re.split(r"\r\n|\r|\n", source.written)
        self.clashing = self._clashing(self.lines)

    @staticmethod
    def _clashing(lines: list[str]) -> set[str]:
        spellings = defaultdict(set)
        for written in set(_WORD.findall("\n".join(lines))):
            spellings[written if written.isascii() else Source(written).text].add(written.strip("\ufeff"))
        return {name for name, found in spellings.items() if len(found) > 1}

    def clashing_among(self, words: Sequence[Word]) -> set[str]:
        if not self.clashing or not words:
            return set()
        first, last = [self.source.locate(word.at).line for word in (words[0], words[-1])]
        return self._clashing(self.lines[first - 1 : last])
