"""Where each elaborated call was written. Reflection keeps no positions, so calls are matched with words.

A wrong match misplaces a message, and never changes a verdict.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import takewhile

from smbsmt.editor.reflection.core import Core, CoreClause, Reflected
from smbsmt.editor.reflection.listing import WrittenClause
from smbsmt.editor.reflection.reading import Reflection
from smbsmt.editor.reflection.tokens import AgdaToken

_COMPARED = 12  # words after a name


def places(found: Reflection) -> dict[int, int]:
    """An offset for the `id` of each call and clause that can be placed."""
    offsets: dict[int, int] = {}
    targets = {one: written.token.start for written, one in found.reflected.items()}
    for written, function in found.reflected.items():
        runs: list[list[WrittenClause]] = []  # each clause, with those that continue its `with`
        for clause in written.clauses:
            if not runs or (clause.name and all(token.text != "|" for token in clause.left)):
                runs.append([])
            runs[-1].append(clause)
        if len(runs) == len(function.clauses):
            for run, elaborated in zip(runs, function.clauses, strict=True):
                _place(run, [elaborated], targets, offsets)
        elif runs:
            _place(written.clauses, function.clauses, targets, offsets)
    return offsets


def _place(
    written: Sequence[WrittenClause],
    clauses: Sequence[CoreClause],
    targets: dict[Reflected, int],
    offsets: dict[int, int],
) -> None:
    tokens = [token for clause in written for token in (*clause.middle, *clause.right) if "symbol" not in token.aspects]
    words = list(_in_clauses(clauses, offsets, written[0].passage.start))
    calls = defaultdict(list)
    for position, (_, term) in enumerate(words):
        if term:
            calls[term.head].append(position)
    spelled, said = [token.text.rpartition(".")[2] for token in tokens], [word for word, _ in words]
    has_let = "let" in spelled
    for function, positions in calls.items():
        uses = [at for at, token in enumerate(tokens) if _names(token, function, targets.get(function))]
        free = list(uses)
        for position in positions if uses else ():
            if len(uses) == len(positions) and not has_let:
                use = free[0]
            else:
                use = max(uses, key=lambda at: (_shared(spelled, at, said, position), at in free, -at))
            free = [at for at in free if at != use]
            offsets[id(words[position][1])] = tokens[use].start


def _names(token: AgdaToken, function: Reflected, target: int | None) -> bool:
    text = token.text.rpartition(".")[2]
    return "bound" not in token.aspects and token.target == target and text in (function.short, _first_word(function))


def _first_word(one: Reflected) -> str:
    return one.short.lstrip("_").partition("_")[0]


def _shared(first: list[str], start: int, second: list[str], other: int) -> int:
    pairs = zip(first[start : start + _COMPARED], second[other : other + _COMPARED], strict=False)
    return len(list(takewhile(lambda pair: pair[0] == pair[1], pairs)))


def _in_clauses(
    clauses: Sequence[CoreClause], offsets: dict[int, int], start: int
) -> Iterator[tuple[str, Core | None]]:
    """The words that the bodies would be written with, each with the call that it starts."""
    stack: list[Core | CoreClause | tuple[str, Core | None]] = list(reversed(clauses))
    while stack:
        item = stack.pop()
        if isinstance(item, CoreClause):
            offsets[id(item)] = start
            stack += [item.body] if item.body else []
        elif isinstance(item, Core):
            stack += reversed(_pieces(item))
        else:
            yield item


def _pieces(term: Core) -> list[Core | CoreClause | tuple[str, Core | None]]:
    parts = [part for part in term.parts if part.hiding == "visible"]
    if term.kind == "cases":
        return [*term.head, *parts]
    if term.kind == "pi":
        return [term.head.type, *parts]
    if term.kind in ("var", "lam", "lit"):
        return [(str(term.head) if term.kind == "lit" else term.head.name, None), *parts]
    if term.kind not in ("def", "con"):
        return []
    if term.head.is_with:
        return [*parts, *term.head.clauses]
    name = term.head.short
    before = max(0, len(parts) - name.count("_")) + 1 if name.startswith("_") else 0
    return [*parts[:before], (_first_word(term.head), term if term.kind == "def" else None), *parts[before:]]
