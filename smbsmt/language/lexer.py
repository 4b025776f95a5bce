"""Comments and tokens."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

from smbsmt.base.capacity import MAX_DIGITS
from smbsmt.errors import TooLargeError
from smbsmt.language.source import Source
from smbsmt.terms.names import NAME_PATTERN

# Every spelling of an operator, and the token kind that it stands for.
SPELLINGS = {sign: sign for sign in "()[]{},:=+<>≤≥≈≡→↔×⊎¬∀∃Σ∈λ↑∨⊥⋁_"}
SPELLINGS |= {"<=": "≤", ">=": "≥", "~=": "≈", "->": "→", "\\": "λ", "⊔": "∨", "⊔ˢ": "∨", "suc": "↑"}
SPELLINGS |= {"and": "×", "or": "⊎", "not": "¬", "forall": "∀", "exists": "∃", "<->": "↔", "<=>": "↔", "⇔": "↔"}
_SIGNS = "|".join(re.escape(sign) for sign in sorted(SPELLINGS, key=len, reverse=True) if not sign.isalpha())
_TOKEN = re.compile(rf"(?P<name>{NAME_PATTERN})|(?P<number>[0-9]+)|`(?P<quoted>[^`\n]+)`|{_SIGNS}|\S")
_COMMENT_START = re.compile(r"--|\{-|`[^`\n]+`")
_COMMENT_EDGE = re.compile(r"\{-|-\}")
_DECLARED_NAME = re.compile(r"[^\s-]\S*(?=[ \t]+:)")
_HINTS = {
    "-": "sizes have no subtraction",
    "*": "sizes have no multiplication",
    "|": "the maximum is written max a b or a ∨ b, and logical 'or' is ⊎ or `or`",
    "&": "logical 'and' is × or `and`",
    "∧": "logical 'and' is × or `and`",
    ".": "a binder ends in → or ->",
    "?": "if this was a symbol such as ≤, it was lost when the text was saved: use UTF-8 or ASCII forms",
}


class Span(NamedTuple):
    """A stretch of a source. `code` is the source's text with all but the code blanked out."""

    source: Source
    code: str
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.code[self.start : self.end]

    def after(self, offset: int) -> Span:
        return self._replace(start=offset)


class Tokens(NamedTuple):
    """Parallel lists, which end with two tokens of the kind `end`."""

    kinds: list[str]
    texts: list[str]
    offsets: list[int]


def blank(text: str) -> str:
    """Spaces in place of the text, so that every later offset stays right."""
    return "\n".join([" " * len(line) for line in text.split("\n")])


def without_comments(source: Source, code: str | None = None) -> Span:
    text = source.text if code is None else code
    pieces, copied, position = [], 0, 0
    while match := _COMMENT_START.search(text, position):
        start, position = match.span()
        if match[0][0] == "`" or _inside_declared_name(text, start):
            continue
        if match[0] == "--":
            position = text.find("\n", start) % (len(text) + 1)
        else:
            position = _end_of_block_comment(source, text, start)
        pieces += [text[copied:start], blank(text[start:position])]
        copied = position
    return Span(source, "".join([*pieces, text[copied:]]), 0, len(text))


def _inside_declared_name(text: str, offset: int) -> bool:
    if not offset or text[offset - 1].isspace():
        return False
    line_start = text.rfind("\n", 0, offset) + 1
    name = None if text.startswith("{-", line_start) else _DECLARED_NAME.match(text, line_start)
    return name is not None and name.end() > offset


def _end_of_block_comment(source: Source, text: str, start: int) -> int:
    depth = 0
    for edge in _COMMENT_EDGE.finditer(text, start):
        depth += 1 if edge[0] == "{-" else -1
        if not depth:
            return edge.end()
    raise source.error("this comment is never closed: expected -}", start)


def _token_or(words: tuple[str, ...]) -> re.Pattern[str]:
    """As in Agda, one of the user's own words ends only at a space or a bracket."""
    own = "|".join(map(re.escape, words))
    return re.compile(_TOKEN.pattern.replace("(?P<name>", rf"(?P<name>(?:{own})(?![^\s(){{}},])|", 1))


def tokenize(span: Span) -> Tokens:
    kinds, texts, offsets = tokens = Tokens([], [], [])
    end = span.start
    own = span.source.own_words
    for match in (_token_or(tuple(own)) if own else _TOKEN).finditer(span.code, span.start, span.end):
        text = own.get(match[0], match[0])
        kind = SPELLINGS.get(text) or match.lastgroup
        if kind is None or (kind == "quoted" and not text.isprintable()):
            raise span.source.error(_unexpected(text[0]), match.start())
        if kind == "number" and len(text) > MAX_DIGITS:
            raise span.source.error(f"a numeral has at most {MAX_DIGITS} digits", match.start(), TooLargeError)
        kinds.append(kind)
        texts.append(text)
        offsets.append(match.start())
    if texts:
        end = offsets[-1] + len(texts[-1])
    kinds += ["end", "end"]
    texts += ["", ""]
    offsets += [end, end]
    return tokens


def _unexpected(character: str) -> str:
    if character in _HINTS:
        return f"unexpected {character!r}: {_HINTS[character]}"
    name = unicodedata.name(character, f"U+{ord(character):04X}").lower()
    return f"unexpected character {character!r} ({name}): expected a name, a number or an operator"
