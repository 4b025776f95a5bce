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

_Word = tuple[str, Core | None]  # with the call that it starts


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
        clauses = [[clause] for clause in function.clauses]
        if runs and len(runs) != len(clauses):
            runs, clauses = [written.clauses], [list(function.clauses)]
        for run, elaborated in zip(runs, clauses, strict=False):
            tokens = [one for clause in run for one in (*clause.middle, *clause.right) if "symbol" not in one.aspects]
            # Most hidden arguments are not written, so they take no part in placing the visible ones.
            for hidden_too in (True, False):
                words = list(_words(elaborated, hidden_too, offsets, run[0].passage.start))
                offsets |= _matched(words, tokens, targets)
    return offsets


def _matched(words: list[_Word], tokens: list[AgdaToken], targets: dict[Reflected, int]) -> dict[int, int]:
    """The calls of a function go in order with the uses of its name, or else each to the use that reads most alike."""
    calls = defaultdict(list)
    for position, (_, term) in enumerate(words):
        if term:
            calls[term.head].append(position)
    spelled, said = [_first_word(token.text) for token in tokens], [word for word, _ in words]
    offsets = {}
    for function, positions in calls.items():
        name = (_first_word(function.name), targets.get(function))
        uses = [at for at, token in enumerate(tokens) if (spelled[at], token.target) == name]
        in_order, free = len(uses) == len(positions) and "let" not in spelled, set(uses)
        for position in positions if uses else ():
            scores = {at: (0 if in_order else _shared(spelled, at, said, position), at in free, -at) for at in uses}
            use = max(uses, key=scores.__getitem__)
            free.discard(use)
            offsets[id(words[position][1])] = tokens[use].start
    return offsets


def _first_word(name: str) -> str:
    return name.rpartition(".")[2].lstrip("_").partition("_")[0]


def _shared(first: list[str], start: int, second: list[str], other: int) -> int:
    pairs = zip(first[start : start + _COMPARED], second[other : other + _COMPARED], strict=False)
    return len(list(takewhile(lambda pair: pair[0] == pair[1], pairs)))


def _words(clauses: Sequence[CoreClause], hidden_too: bool, offsets: dict[int, int], start: int) -> Iterator[_Word]:
    """Those that the bodies would be written with. Each clause on the way is placed at `start`."""
    stack: list[Core | CoreClause | _Word] = list(reversed(clauses))
    while stack:
        item = stack.pop()
        if isinstance(item, CoreClause):
            offsets[id(item)] = start
            stack += [item.body] if item.body else []
        elif isinstance(item, Core):
            stack += reversed(_pieces(item, [part for part in item.parts if hidden_too or part.hiding == "visible"]))
        else:
            yield item


def _pieces(term: Core, parts: list[Core]) -> list[Core | CoreClause | _Word]:
    if term.kind == "cases":
        return [*term.head, *parts]
    if term.kind == "pi":
        return [term.head.type, *parts]
    if term.kind in ("var", "lam", "lit"):
        return [(str(term.head) if term.kind == "lit" else _first_word(term.head.name), None), *parts]
    if term.kind not in ("def", "con"):
        return []
    if term.head.is_with:
        return [*parts, *term.head.clauses]
    name = term.head.short
    before = max(0, len(parts) - name.count("_")) + 1 if name.startswith("_") else 0
    return [*parts[:before], (_first_word(name), term if term.kind == "def" else None), *parts[before:]]
