"""The words of an Agda file, cut and classed by Agda's own highlighting, so that prose and comments are never code."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from smbsmt.editor.driver import Response
from smbsmt.editor.edits import AgdaFile
from smbsmt.editor.process import Agda

_NOT_CODE = frozenset({"comment", "background", "markup"})
_WORD = re.compile(r"\{-#|#-\}|[(){};]|[^\s(){};]+")


class AgdaToken(NamedTuple):
    """A pragma, a string and a hole are one token each. So is a qualified name, and each part of a mixfix name.

    `aspects` are Agda's: keyword, symbol, function, bound, operator, terminationproblem and so on.
    `target` is the offset where the name is defined, if that is in this file. `home` is the file, if it is another.
    """

    text: str
    start: int
    end: int
    line: int
    column: int
    aspects: frozenset[str]
    target: int | None
    home: str | None


class _Mark(NamedTuple):
    start: int
    end: int
    aspects: list[str]
    site: tuple[str, int] | None


def marks(text: str, responses: Iterable[Response], agda: Agda) -> Iterator[_Mark]:
    """Agda's ranges count from 1, with CRLF as one, and from 2.6.4 no byte-order mark. These are offsets."""
    first = int(text.startswith("\ufeff") and agda.version >= (2, 6, 4))
    doubled = [match.start() - first - count for count, match in enumerate(re.finditer("\r\n", text))]

    def offset(position: int) -> int:
        return position - 1 + first + bisect_left(doubled, position - 1)

    for response in responses:
        for mark in response["info"]["payload"] if response.get("kind") == "HighlightingInfo" else ():
            site = mark["definitionSite"]
            start, end = map(offset, mark["range"])
            yield _Mark(start, end, mark["atoms"], site and (site["filepath"], offset(site["position"])))


def tokens_of(
    file: AgdaFile, responses: Iterable[Response], holes: Sequence[tuple[int, int]], known_as: str, agda: Agda
) -> list[AgdaToken]:
    """`known_as` is the path under which Agda loaded the text."""
    text, cuts = file.text, {0, len(file.text)}
    aspects: dict[int, set[str]] = {}
    sites: dict[int, tuple[str, int]] = {}
    whole = dict(holes)
    skipped = {0: 1} if text.startswith("\ufeff") else {}
    for start, end, atoms, site in marks(text, responses, agda):
        cuts |= {start, end}
        aspects.setdefault(start, set()).update(atoms)
        if site:
            sites[start] = site
        for ranges, kinds in ((skipped, _NOT_CODE), (whole, {"string"})):
            if not kinds.isdisjoint(atoms):
                ranges[start] = max(end, ranges.get(start, 0))
    cuts.update(*whole.items(), *skipped.items())

    spans: list[tuple[int, int]] = []
    done = 0
    for start, end in pairwise(sorted(cuts)):
        if start >= done:
            done = whole.get(start) or skipped.get(start) or end
            if start in whole:
                spans.append((start, done))
            elif start not in skipped:
                spans += [word.span() for word in _WORD.finditer(text, start, end)]
        else:
            done = max(done, skipped.get(start, 0))

    found = []
    for start, end in _with_pragmas_joined(text, spans):
        place, (home, target) = file.locate(start), sites.get(start, (None, None))
        where = (target, None) if home == known_as else (None, home)
        kinds = frozenset(aspects.get(start, ()))
        found.append(AgdaToken(text[start:end], start, end, place.line, place.column, kinds, *where))
    return found


def _with_pragmas_joined(text: str, spans: list[tuple[int, int]]) -> Iterator[tuple[int, int]]:
    opened = None
    for start, end in spans:
        if opened is None and text[start:end] == "{-#":
            opened = start
        if opened is None or text[start:end] == "#-}":
            yield start if opened is None else opened, end
            opened = None
