"""What the source text says around a hole, and edits that keep its layout."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from smbsmt.editor.edits import AgdaFile, Edit
from smbsmt.export.layout import WIDTH, render
from smbsmt.export.proof import APPLIED, ATOMIC, OPEN, ProofTerm, argument
from smbsmt.language.agda.literate import code_only
from smbsmt.language.agda.outline import Item, clauses_by_name, is_module_alias, outline, verbatim
from smbsmt.language.agda.words import HOLE, Word, outermost, texts, words_in

_OPENS_BLOCK = frozenset("let where do abstract private mutual opaque instance field postulate variable".split())
_DIRECTIVES = ("using", "hiding", "renaming", "public")
ALIAS = "SmbsmtOpened"


class Opening(NamedTuple):
    """An `open` that applies a module and leaves names out. They can be reached only by giving it an `alias`."""

    alias: str
    words: Sequence[Word]
    naming: Edit


class Page:
    """The words and declarations of a text, at its own offsets."""

    def __init__(self, file: AgdaFile) -> None:
        self.file = file
        source = verbatim(file.text, str(file.path))
        self.words = words_in(code_only(source.text, source.name), source)
        self.items = outline(source)
        self._starts = [word.at for word in self.words]
        self._top = next((word.at for word in self.words if not word.text.startswith("{-#")), len(file.text))
        everything = list(declarations_in(self.items))
        self.declarations: dict[str, list[int]] = {}
        for item in everything:
            if item.kind in ("signature", "postulate", "field", "constructor"):
                self.declarations.setdefault(item.name.text, []).append(item.name.at)
        self.postulates = list(_postulates(self.items))
        self.openings = [one for item in everything if item.kind == "open" and (one := _opening(item))]
        # A fixity may stand between `to` and the new name.
        plain = [word.text for word in self.words if not re.fullmatch(r"infix[lr]?|-?[\d.]+", word.text)]
        self.renamed = [(plain[at - 1], plain[at + 1]) for at in range(1, len(plain) - 1) if plain[at] == "to"]
        modules = {name: None for before, name in pairwise(plain) if before in ("module", "as", "import", "open")}
        self.modules = sorted([name for name in modules if name not in ("_", "import", "module")], key=len)
        self.unfoldings = [word.at for word in self.words if word.text in ("opaque", "abstract")]
        self.has_natural_limits = "ℕLim" in plain
        self._owners: dict[int, dict[int, str]] = {}

    def between(self, start: int, end: int) -> list[Word]:
        return self.words[bisect_left(self._starts, start) : bisect_left(self._starts, end)]

    def column(self, offset: int) -> int:
        return self.file.locate(offset).column - 1

    def owner(self, clause: Item, block: Sequence[Item]) -> str:
        if id(block) not in self._owners:
            by_name = clauses_by_name(block)
            self._owners[id(block)] = {one.name.at: name for name in by_name for one in by_name[name]}
        return self._owners[id(block)][clause.name.at]

    def importing(self, module: str) -> Edit:
        """Before the file's first import, if nothing but its header comes before that. Otherwise at its top."""
        header = next((item for item in self.items if item.kind != "pragma"), None)
        if header and header.body and header.body[0].kind in ("open", "import") and HOLE not in texts(header.words):
            return self._before(header.body[0].name.at, f"import {module}")
        return self._before(self._top, f"import {module}")

    def declaring(self, *lines: str) -> Edit:
        """Before all else in the file's module."""
        header = next((item for item in self.items[-1:] if _is_header(item, self)), None)
        start = self.between((header.words or [header.name])[-1].end, header.end)[1].at if header else self._top
        return self._before(start, *lines)

    def _before(self, start: int, *lines: str) -> Edit:
        return self.file.edit(start, start, "".join([f"{line}\n{' ' * self.column(start)}" for line in lines]))

    def replacing(self, start: int, end: int, text: str, *, shifted: bool = False) -> Edit:
        """If a layout block starts later on the line and goes on below, it stays in its column."""
        place = self.file.locate(end)
        line_end = end - place.column + 1 + len(place.text)
        later, below = self.between(end, line_end), self.words[bisect_left(self._starts, line_end) :][:1]
        firsts = [word for keyword, word in pairwise(later) if keyword.text in _OPENS_BLOCK]
        if firsts and below and self.column(below[0].at) > self.indentation(start):
            lines = text.split("\n")
            shift = place.column - 1 - len(lines[-1]) - (self.column(start) if len(lines) == 1 else 0)
            text += " " * shift if shift >= 0 and not shifted else "\n" + " " * (place.column - 1)
        return self.file.edit(start, end, text)

    def changing(self, changes: Sequence[tuple[int, int, str]]) -> list[Edit]:
        """Of those on one line, only the last has to restore the columns after it."""
        by_place = groupby(sorted(changes, key=lambda change: change[:2]), key=lambda change: change[:2])
        ordered = [(start, end, "".join([text for _, _, text in group])) for (start, end), group in by_place]
        lines = [self.file.locate(start).line for start, _, _ in ordered]
        return [
            self.file.edit(*change) if line in lines[at + 1 :] else self.replacing(*change, shifted=line in lines[:at])
            for at, (change, line) in enumerate(zip(ordered, lines, strict=True))
        ]

    def indentation(self, offset: int) -> int:
        """The column of the innermost layout block that may hold the word at this offset."""
        before = self.between(offset - self.column(offset), offset + 1)
        firsts = [word for keyword, word in pairwise(before) if keyword.text in _OPENS_BLOCK]
        return self.column([*before[:1], *firsts][-1].at) if before else 0

    def extending(self, opening: Opening, names: Sequence[str]) -> list[Edit]:
        """Adds the names to the `using` list, or takes them out of the `hiding` list."""
        words = opening.words
        at = next(at for at, text in outermost(words) if text in ("using", "hiding"))
        listed = words[at + 2 : at + texts(words[at:]).index(")")]
        end = listed[-1].end if listed else words[at + 1].end
        if words[at].text == "using":
            return [Edit(end, end, "; ".join([""] * bool(listed) + list(names)))]
        kept = [name for name in " ".join(texts(listed)).split(" ; ") if name not in names]
        return [Edit(listed[0].at, end, "; ".join(kept))]


def declarations_in(items: Sequence[Item]) -> Iterator[Item]:
    for item in items:
        yield item
        yield from declarations_in(item.body)


def _postulates(items: Sequence[Item], around: tuple[Item, ...] = ()) -> Iterator[tuple[Word, tuple[Item, ...]]]:
    """Each with the named modules that it is in."""
    for item in items:
        if item.kind == "postulate":
            yield item.name, around
        yield from _postulates(
            item.body, (*around, item) if item.kind == "module" and item.name.text != "_" else around
        )


def _opening(item: Item) -> Opening | None:
    words, alias = tuple(item.words), f"{ALIAS}{item.name.at}"
    outer = dict(outermost(words))
    cut = next((at for at, text in outer.items() if text in _DIRECTIVES), 0)
    head = texts(words[:cut])
    if {"using", "hiding"}.isdisjoint(outer.values()) or {"as", "module"} & {*head} or "{" in head[:1]:
        return None
    if head[0] == "import":
        return Opening(alias, words, Edit(words[cut].at, words[cut].at, f"as {alias} ")) if len(head) > 2 else None
    return Opening(alias, words, Edit(words[0].at, words[0].at, f"module {alias} = ")) if len(head) > 1 else None


class Setting:
    """Of the hole from `start` to `end`. Holes with the same `key` see the same names, apart from local ones.

    `clauses` are those that hold it, outermost first, and `functions` their owners. `local_names` are declared before
    it in their `where` blocks. `heads` are the clauses that write their patterns, as one with `...` does not, and
    `words` all those in reach of these patterns.
    """

    def __init__(self, page: Page, start: int, end: int) -> None:
        self.page, self.start, self.end = page, start, end
        self.clauses: list[Item] = []
        self.functions: list[str] = []
        self.local_names: list[str] = []
        self.heads: list[Item] = []
        self.modules: list[Item] = []
        self.words: set[str] = set()
        key, path = list[int](), list[str]()
        block: Sequence[Item] = page.items
        while before := block[: bisect_left(block, start + 1, key=lambda item: item.name.at)]:
            key += [item.name.at for item in before if item.kind in ("open", "import", "module")][-1:]
            self.local_names += [item.name.text for item in before if item.kind == "field"]
            if self.clauses:
                self.local_names += [item.name.text for item in before if item.kind in ("signature", "postulate")]
                self.local_names += [page.owner(item, block) for item in before if item.kind == "clause"]
            if before[-1].end < end:
                break
            item = before[-1]
            if item.kind == "clause":
                self.clauses.append(item)
                self._add_head(block, len(before) - 1)
                self.functions.append(page.owner(item, block))
                key += [word.at for word in item.words if word.text == "open" and word.at < start]
                block = item.body
                # What a `where` block declares is in scope in the clause above it.
                if not block or start < block[0].name.at:
                    key += [one.name.at for one in block if one.kind in ("open", "import", "module")][-1:]
                    self.local_names += [one.name.text for one in block if one.kind in ("signature", "postulate")]
                    self.local_names += [page.owner(one, block) for one in block if one.kind == "clause"]
                    break
            else:
                is_inner = block is not page.items or item is not page.items[-1] or not _is_header(item, page)
                path += [item.name.text] * (item.name.text != "_" and is_inner and not is_module_alias(item))
                key.append(item.name.at)
                self.modules += [item] * (item.kind == "module")
                block = item.body
        # What unfolds changes with each `opaque` or `abstract` block, and the indentation tells if the hole is in it.
        blocks = [at for at in page.unfoldings if at < start][-1:]
        self.key = (*key, *blocks, *[page.column(one.name.at) for one in self.heads[: len(blocks)]])
        self.local_names = [name for name in dict.fromkeys(self.local_names) if name not in self.functions]
        self.name = ".".join([*path, *self.functions[:1]]) or "_"

    def _add_head(self, block: Sequence[Item], position: int) -> None:
        first = last = position
        while (
            _continues(block[position])
            and first
            and (_continues(block[first]) or "with" not in texts(block[first].words))
        ):
            first -= 1
        while last + 1 < len(block) and _continues(block[last + 1]):
            last += 1
        self.heads.append(block[first])
        self.words.update(texts(self.page.between(block[first].name.at, block[last].end)))

    def declared_before(self, name: str) -> int:
        return bisect_left(self.page.declarations.get(name.rpartition(".")[2], []), self.start)

    @property
    def hints(self) -> list[str]:
        """What is written in the hole, cut at semicolons."""
        inside = self.page.file.text[self.start : self.end].removeprefix("{!").removesuffix("!}")
        return [" ".join(hint.split()) for hint in inside.split(";") if hint.strip() not in ("", "?")]

    def filled(self, proof: ProofTerm) -> Edit:
        """In brackets only where it may need them, and on lines of its own only if it does not fit."""
        page = self.page
        before = page.between(0, self.start)[-1:]
        after = page.words[bisect_left(page.words, self.end, key=lambda word: word.at) :][:1]
        indentation, place = page.indentation(self.start), page.file.locate(self.end)
        left, right = [texts(side)[0] if side else "" for side in (before, after)]
        ends_entry = not after or (
            page.file.locate(after[0].at).line > place.line and page.column(after[0].at) <= indentation
        )
        is_closed = ends_entry or right in (")", "}", "⦄", ";", "in", "where")
        if left in ("=", "→", "->", "(", "{", "⦃", "in") and is_closed:
            level = OPEN
        else:
            level = APPLIED if left in ("=", "→", "->", "(", "in", ",") and (is_closed or right == ",") else ATOMIC
        code, column = argument(proof, level), page.column(self.start)
        rest = len(place.text) - place.column + 1
        if column + len(code) + rest <= WIDTH or len(code) < 30 or column <= indentation + 4:
            text = render(code, 0 if len(code) < 30 else max(column, indentation + 1))
            return page.replacing(self.start, self.end, text)
        start = self.start - (len(line := page.file.text[: self.start]) - len(line.rstrip(" ")))
        return page.replacing(start, self.end, "\n" + " " * (indentation + 2) + render(code, indentation + 2))


def _continues(clause: Item) -> bool:
    return clause.name.text.startswith(("...", "…"))


def _is_header(item: Item, page: Page) -> bool:
    return item.kind == "module" and item.name.text.rpartition(".")[2] == page.file.path.name.partition(".")[0]
