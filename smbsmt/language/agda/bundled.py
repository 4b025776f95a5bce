"""Recognises SMB.agda under any name, by comparing what its sizes are made of with the copy that smbsmt writes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

from smbsmt.language.agda.outline import Item, clauses_by_name, outline
from smbsmt.language.agda.words import name_parts, texts
from smbsmt.language.source import Source

# Users keep their copies. If one of these changes in ours, its earlier form must still be recognised.
OPERATIONS = frozenset("SMBTree Z ↑ max Lim _≤_ _<_ _≈_ _+_ fromℕ if0 ℕLim ω".split())
_CORE = frozenset("SMBTree _◁_ _◂_ _≤_ Below".split())
# With the other names that their definitions mention, which a copy must not declare in another way.
_DEFINING = OPERATIONS | _CORE | frozenset("_×_ ℕCode Σ Nat zero suc _≡_ Cℕ toℕ ℂ El a b c p q s t".split())
_WORDS = frozenset(name.strip("_") for name in _DEFINING)  # an operator with one of these may take over a phrase
_SCOPING = ("open", "import", "pattern", "syntax", "module", "record")


def is_bundled(items: Sequence[Item]) -> bool:
    """It may lack some of the forms over ℕ."""
    theirs = _definitions(items)
    return (
        theirs.keys() >= _CORE
        and theirs.items() <= _definitions(_ours()).items()
        and _scoping(items) <= _scoping(_ours())
    )


@cache
def _ours() -> list[Item]:
    return outline(Source.read(Path(__file__).parents[2] / "export" / "SMB.agda"))


def _scoping(items: Sequence[Item]) -> Counter[tuple[str, ...]]:
    """All that could give those names another meaning, and declares nothing under its own name."""
    found = Counter([(one.kind, one.constructor, *texts(one.words)) for one in items if one.kind in _SCOPING])
    return sum([_scoping(one.body) for one in items if one.kind in ("module", "record")], found)


def _definitions(items: Sequence[Item]) -> dict[str, tuple[str, ...]]:
    found: dict[str, tuple[str, ...]] = {}
    for name, item in _declarations(items):
        if not _WORDS.isdisjoint(name_parts(name)):
            found[name] = (*found.get(name, ()), *_spelt(item))
    return found


def _declarations(items: Sequence[Item]) -> Iterator[tuple[str, Item]]:
    for name, clauses in clauses_by_name(items).items():
        yield from [(name, clause) for clause in clauses]
    for item in items:
        if item.kind != "clause":
            yield item.name.text, item
            yield from _declarations(item.body)


def _spelt(item: Item) -> Iterator[str]:
    yield from [item.kind, item.name.text, *texts(item.words)]
    for member in item.body:
        yield from _spelt(member)
