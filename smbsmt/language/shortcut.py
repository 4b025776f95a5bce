"""Reads the commonest statements, comparisons of maxima of variables, straight from their words to terms.

Every variable of such a statement is a size, so there is nothing to infer, and a bracket that occurs twice is built
once. That is several times as fast as parsing and elaborating. This gives up at any other word and at any fault, and
leaves the statement to the parser; so it has no messages, and a test holds it to the parser's reading.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

from smbsmt.base.capacity import MAX_DIGITS
from smbsmt.errors import InputError
from smbsmt.language.environment import Environment
from smbsmt.language.lexer import SPELLINGS, Span
from smbsmt.language.remarks import FALSE_FRIENDS
from smbsmt.terms import syntax as s
from smbsmt.terms.names import BUILTINS

_TAG = "#"
_DEEPEST = 30  # brackets; a long chain nests this way, and is flattened once by the parser and not at each level
_VARIABLE = re.compile(r"[A-Za-z][A-Za-z0-9_'₀-₉]*")
_NUMERAL = re.compile(rf"[0-9]{{1,{MAX_DIGITS}}}")
_NOT_VARIABLES = frozenset({*BUILTINS, *SPELLINGS, *FALSE_FRIENDS})
_RESPELT = frozenset({word for word, sign in SPELLINGS.items() if word != sign})
_COMPARISONS: dict[str, Callable[[s.Term, s.Term], s.Formula]] = {
    "≤": s.Le,
    "<": s.Lt,
    "≈": s.Equiv,
    "≥": lambda a, b: s.Le(b, a),
    ">": lambda a, b: s.Lt(b, a),
}
_CHAINS = {"→": s.Implies, "×": s.And}


class _NotPlain(Exception):
    pass


class _Nodes(dict[str, Any]):
    """What each operand stands for. A word is looked at when it is first met."""

    def __init__(self, scope: Environment) -> None:
        self.scope = scope

    def __missing__(self, word: str) -> s.Term:
        if self.scope.declares(word):
            raise _NotPlain
        if _VARIABLE.fullmatch(word) and word not in _NOT_VARIABLES:
            self[word] = s.Var(word)
        else:
            self[word] = s.ZERO if word == "Z" else s.suc(s.ZERO, _numeral(word))
        return self[word]  # type: ignore[no-any-return]

    def read(self, items: list[str]) -> Any:
        """strs with no bracket among them, by the loosest operator first."""
        count = len(items)
        if count < 2:
            return self[items[0] if items else ""]
        if count == 2 and items[0] == "↑":
            return s.suc(self[items[1]])
        if count == 3 and items[0] == "max":
            return s.join([self[items[1]], self[items[2]]])
        for sign, chain in _CHAINS.items():
            if sign in items:
                return chain.make(None, [self.read(part) for part in _split(items, sign)])
        for sign, compare in _COMPARISONS.items():
            if sign in items:
                place = items.index(sign)
                return compare(self.size(items[:place]), self.size(items[place + 1 :]))
        return self.size(items)

    def size(self, items: list[str]) -> Any:
        if len(items) == 1:
            return self[items[0]]
        if "∨" in items:
            return s.join([self.size(part) for part in _split(items, "∨")])
        if len(items) == 3 and items[1] == "+":
            return s.suc(s.expect(self[items[0]], s.SIZE), _numeral(items[2]))
        if len(items) > 3 or not items or items[0] not in ("↑", "max") or (items[0] == "max") != (len(items) == 3):
            raise _NotPlain
        return self.read(items)


def _words(text: str) -> list[str]:
    words = text.split()
    return words if _RESPELT.isdisjoint(words) else [SPELLINGS.get(word, word) for word in words]


def _numeral(word: str) -> int:
    if not _NUMERAL.fullmatch(word):
        raise _NotPlain
    return int(word)


def _split(items: list[str], sign: str) -> list[list[str]]:
    parts: list[list[str]] = [[]]
    for item in items:
        if item == sign:
            parts.append([])
        else:
            parts[-1].append(item)
    return parts


def plain_formula(span: Span, scope: Environment) -> s.Formula | None:
    """What `elaborate_formula` would make of the span, or None if that is not plain to see."""
    if scope.theory != "smb" or span.source.own_words or scope.declares("max"):
        return None
    text, nodes = span.text.replace("↑", "↑ "), _Nodes(scope)
    if _TAG in text or text.count("(") != text.count(")"):
        return None
    # A bracket that has been read is replaced by a tag. What touches the bracket then touches the tag, and makes a word
    # that is given up at: the bracket in `f(x)` holds an argument.
    tags: dict[str, str] = {}
    outer: list[list[str]] = []
    pieces: list[str] = []
    *closed, last = text.split(")")
    try:
        for stretch in closed:
            before, *opened = stretch.split("(")
            pieces.append(before)
            for start in opened:
                outer.append(pieces)
                pieces = [start]
            if not 0 < len(outer) <= _DEEPEST:
                return None
            inside = "".join(pieces)
            if inside not in tags:
                tag = tags[inside] = f"{_TAG}{len(tags)}{_TAG}"
                nodes[tag] = nodes.read(_words(inside))
            pieces = outer.pop()
            pieces.append(tags[inside])
        formula = nodes.read(_words("".join(pieces) + last))
    except (_NotPlain, InputError):
        return None
    if not isinstance(formula, s.Formula):
        return None
    scope.remarks = []
    return formula
