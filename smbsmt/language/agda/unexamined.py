"""The definitions of an Agda file that hold work which reading signatures does not do: recursion, and holes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from smbsmt.language.agda.outline import Item
from smbsmt.language.agda.words import BRACKETS, HOLE, Word, groups, split_at, texts

_LONGEST_CALL = 200  # words


class Unexamined(NamedTuple):
    """`suspect`: it recurses, and not plainly on the parts of one argument."""

    name: Word
    recursive: bool
    suspect: bool
    holes: int


def unexamined(clauses: Mapping[str, Sequence[Item]]) -> Iterator[Unexamined]:
    """Those of the functions of one block. A `where` block counts as a part of its clause."""
    by_mark = {_mark(name): name for name in clauses}
    calls = {
        name: {by_mark[text] for clause in own for text in texts(_body(clause)) if text in by_mark}
        for name, own in clauses.items()
    }
    for name, own in clauses.items():
        mutual = name in _reached(calls[name] - {name}, calls)
        recursive = mutual or name in calls[name]
        holes = sum([texts(clause.words).count(HOLE) for clause in own])
        if recursive or holes:
            suspect = mutual or (recursive and not _is_structural(name, own))
            yield Unexamined(Word(name, own[0].name.at), recursive, suspect, holes)


def _mark(name: str) -> str:
    """The first word of a use of it."""
    return next((part for part in name.split("_") if part), name)


def _body(clause: Item) -> list[Word]:
    words, pending = split_at(clause.words, "=", "with", "rewrite")[1], list(clause.body)
    while pending:
        inner = pending.pop()
        words += split_at(inner.words, "=", "with", "rewrite")[1] if inner.kind == "clause" else []
        pending += inner.body
    return words


def _reached(start: set[str], calls: Mapping[str, set[str]]) -> set[str]:
    reached, pending = set(start), list(start)
    while pending:
        pending += (more := calls[pending.pop()] - reached)
        reached |= more
    return reached


def _is_structural(name: str, clauses: Sequence[Item]) -> bool:
    """Whether one argument is smaller at every call. This only chooses what to point out, and is no verdict."""
    mark, patterns, positions = _mark(name), [], None
    for clause in clauses:
        if not clause.name.text.startswith(("...", "…")):
            left = groups(split_at(clause.words, "=", "with", "rewrite", "|")[0])
            patterns = [texts(group) for group in left if group[0].text not in (mark, name, "{", "⦃")]
        body = _body(clause)
        for at in [at for at, word in enumerate(body) if word.text == mark]:
            following = [group for group in groups(body[at + 1 : at + _LONGEST_CALL]) if group[0].text not in "{⦃"]
            arguments = [body[at - 1 : at]] * name.startswith("_") + following
            pairs = enumerate(zip(arguments, patterns, strict=False))
            smaller = {position for position, (argument, pattern) in pairs if _is_part(texts(argument), pattern)}
            positions = smaller if positions is None else positions & smaller
    return bool(positions)


def _is_part(argument: list[str], pattern: list[str]) -> bool:
    """`n` of `(suc n)`, or `f k` of `(Lim c f)`."""
    head, *rest = [text for text in argument if text not in BRACKETS] or [""]
    is_applied = all(text not in pattern and (text[0].isalnum() or text == "_") for text in rest)
    return is_applied and len(pattern) > 3 and head in pattern[2 if rest else 1 :]
