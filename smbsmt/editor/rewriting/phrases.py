"""Pieces of Agda text that keep their comments and layout wherever they are put.

The spaces that start a line of a phrase count from the column at which the innermost `aligned` part starts.
`lay_out` turns that into plain text.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from smbsmt.editor.reflection.tokens import AgdaToken
from smbsmt.programs.expr import Symbol

WIDTH = 100
# Unicode keeps these for a program's own use, so no file has them.
_OPEN, _CLOSE, VERBATIM, _BREAK, _HOLE = "\ufdd0", "\ufdd1", "\ufdd2", "\ufdd3", "\ufdd4"
_FIRST_NUMBER = 0xF0000
_MARKS = re.compile(f"([{_OPEN}{_CLOSE}{_BREAK}]|\n{VERBATIM}?)")
ATOM, APPLICATION, LOOSE = range(3)


class Unsupported(Exception):
    """Why a function cannot be rewritten."""


@dataclass(frozen=True, eq=False)
class Phrase:
    """kind        parts
    word                                      a name, with its `token` or its `symbol`
    brackets    the inside
    hidden      the inside                    an argument or a binder in braces
    call        the head and the arguments    an operator has only its arguments, and its `operator`
    λ, Π        the binders, the body
    cases       a binding for each case       a pattern-matching λ
    let         the bindings, the body
    binding     the left, the right
    as          the variable, the pattern
    other       anything

    `gaps` has what was written before each argument of a call, if that is a comment or a new line.
    """

    kind: str
    pieces: tuple[str | Phrase, ...]
    looseness: int = LOOSE
    token: AgdaToken | None = None
    symbol: Symbol | None = None
    operator: Phrase | None = None
    gaps: tuple[str, ...] = ()

    def __str__(self) -> str:
        return "".join(map(str, self.pieces))

    @property
    def parts(self) -> list[Phrase]:
        return [piece for piece in self.pieces if isinstance(piece, Phrase)]

    @property
    def bare(self) -> Phrase:
        return self.parts[0].bare if self.kind == "brackets" and self.parts else self

    @property
    def spine(self) -> tuple[Phrase, list[Phrase]]:
        """The function that it applies, and all the arguments."""
        if self.kind != "call":
            return self, []
        if self.operator:
            return self.operator, self.parts
        head, earlier = self.parts[0].bare.spine
        return head, earlier + self.parts[1:]

    def walk(self) -> Iterator[Phrase]:
        yield self
        for part in (*([self.operator] if self.operator else []), *self.parts):
            yield from part.walk()

    @property
    def tokens(self) -> list[AgdaToken]:
        return [part.token for part in self.walk() if part.token]

    @property
    def binders(self) -> list[AgdaToken]:
        """The variables that are introduced anywhere in it."""
        return [token for token in self.tokens if token.target == token.start and "bound" in token.aspects]

    def with_parts(self, parts: Sequence[Phrase]) -> Phrase:
        """Each is put in brackets if it needs them where the old one did not."""
        pending, pieces = list(parts)[::-1], list[str | Phrase]()
        for piece in self.pieces:
            if isinstance(piece, Phrase):
                new = pending.pop()
                room = max(piece.looseness, APPLICATION if self.operator else ATOM) if self.kind == "call" else LOOSE
                piece = new.within(piece.looseness if self.kind == "other" else room)
            pieces.append(piece)
        return replace(self, pieces=tuple(pieces))

    def mapped(self, change: Callable[[Phrase], Phrase]) -> Phrase:
        if self.operator and (head := change(self.operator)) is not self.operator:
            return apply(head, [change(part) for part in self.parts], self.gaps)
        return self.with_parts([change(part) for part in self.parts])

    def within(self, looseness: int) -> Phrase:
        return self if self.looseness <= looseness else Phrase("brackets", ("(", self, ")"), ATOM)


def word(text: str, symbol: Symbol | None = None) -> Phrase:
    return Phrase("word", (text,), ATOM, symbol=symbol)


def loose(*pieces: str | Phrase) -> Phrase:
    return Phrase("other", pieces)


def hidden(inside: Phrase, hiding: str = "hidden") -> Phrase:
    return Phrase("hidden", ("{{", inside, "}}") if hiding == "instance" else ("{", inside, "}"), ATOM)


def apply(head: Phrase, arguments: Sequence[Phrase], gaps: Sequence[str] = ()) -> Phrase:
    if not arguments:
        return head
    pieces: list[str | Phrase] = [head.bare.within(APPLICATION)]
    for position, argument in enumerate(arguments):
        pieces += ["".join(gaps[position : position + 1]) or " ", argument.within(ATOM)]
    return Phrase("call", tuple(pieces), APPLICATION, gaps=tuple(gaps))


def mixfix(head: Phrase, arguments: Sequence[Phrase]) -> Phrase:
    """As `apply`, but an operator that has just its operands is written between them."""
    words = str(head).split("_")
    if len(words) != len(arguments) + 1 or not arguments or "." in str(head) or str(head) == "_":
        return apply(head, arguments)
    if any(argument.kind == "hidden" for argument in arguments):
        return apply(head, arguments)
    pieces: list[str | Phrase] = [f"{words[0]} ".lstrip()]
    for position, (argument, after) in enumerate(zip(arguments, words[1:], strict=True), 1):
        pieces += [argument.within(APPLICATION), f" {after} " if position < len(arguments) else f" {after}".rstrip()]
    return Phrase("call", tuple(pieces), ATOM if words[0] and words[-1] else LOOSE, operator=head)


def function(binders: Sequence[Phrase | str], body: Phrase) -> Phrase:
    if not binders:
        return body
    return Phrase("λ", (loose("λ", *[piece for one in binders for piece in (" ", one)]), " → ", body))


def visible(arguments: Sequence[Phrase]) -> list[Phrase]:
    return [argument for argument in arguments if argument.kind != "hidden"]


def aligned(*pieces: str | Phrase) -> tuple[str | Phrase, ...]:
    return (_OPEN, *pieces, _CLOSE)


def lines(*each: str | Phrase) -> str:
    """One below the other, wherever the first starts."""
    return _OPEN + "\n".join([f"{_OPEN}{line}{_CLOSE}" for line in each]) + _CLOSE


def block(header: str, members: Sequence[str]) -> str:
    return f"{header}\n  {lines(*members)}"


def flowing(text: str) -> str:
    """It may go on to a new line before an operator or a bracket, unless that is deep inside others."""
    if "\n" in text or _OPEN in text:
        return text
    found, depth = list[str](), 0
    for piece in text.split(" "):
        may_break = depth < 2 and not piece[:1].isalnum() and not re.match(r"[≤↑]-|[λ_=:]", piece)
        found += [_BREAK if may_break or (found[-1:] and found[-1].endswith(";")) else " ", piece]
        depth += len(re.findall("[({]", piece)) - len(re.findall("[)}]", piece))
    return "".join(found[1:])


def unbracketed(text: str) -> str:
    depths = accumulate([(character == "(") - (character == ")") for character in text[:-1]])
    return text[1:-1] if text.startswith("(") and all(depths) else text


def plain(text: str | Phrase) -> str:
    """On one line, to compare or to quote."""
    return " ".join(lay_out(str(text).replace(_BREAK, " "), 0).split())


def lay_out(text: str, column: int) -> str:
    """`column` counts the characters before the text on its line."""
    margins, done, line = [column], list[str](), " " * column
    pieces = _MARKS.split(text)
    for position, piece in enumerate(pieces):
        if piece == _OPEN:
            margins.append(len(line))
        elif piece == _CLOSE:
            margins.pop()
        elif piece == _BREAK and len(line) + len(pieces[position + 1]) < WIDTH:
            line += " "
        elif piece == _BREAK or piece.startswith("\n"):
            done.append(line if line.strip() or (done and piece.endswith(VERBATIM)) else "")
            line = "" if piece.endswith(VERBATIM) else " " * (margins[-1] + 4 * (piece == _BREAK))
        else:
            line += piece
    return "\n".join([*done, line])[column:] if not done or done[0] else "\n".join([*done, line])


def hole_mark(number: int) -> str:
    """As wide as the hole that `with_holes` puts in its place."""
    return f"{_HOLE}{chr(_FIRST_NUMBER + number)}{_HOLE}{_HOLE}"


def with_holes(text: str) -> tuple[str, dict[int, int]]:
    """The text, and the number of the hole at each offset."""
    mark = re.compile(f"{_HOLE}(.){_HOLE}{_HOLE}")
    return mark.sub("{!!}", text), {one.start(): ord(one[1]) - _FIRST_NUMBER for one in mark.finditer(text)}
