"""Agda code as a tree of declarations, by the layout rule. Nothing here knows what a name means."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from smbsmt.errors import TooLargeError
from smbsmt.language.agda.code import BRACKETS, Word, groups, outermost, split_at, texts, words_in
from smbsmt.language.layout import block_items, column
from smbsmt.language.lexer import Span

MAX_BLOCKS = 100  # one inside another

_TRANSPARENT = frozenset({"private", "opaque", "abstract", "mutual", "interleaved", "instance", "macro"})
_ROLES = {"postulate": "postulate", "primitive": "postulate", "variable": "variable", "field": "field"}
_HEADED = ("module", "data", "record")
_ONE_LINERS = ("open", "import", "pattern", "syntax")
_IGNORED = frozenset(
    "infix infixl infixr unfolding constructor inductive coinductive eta-equality no-eta-equality".split()
)


class Item(NamedTuple):
    """One declaration.

    kind                                                  name       words                       body
    signature, postulate, variable, field, constructor    its own    its type
    module, data, record                                  its own    from there to `where`       the members
    clause                                                           all before `where`          the `where` block
    open, import, pattern, syntax                                    all after the keyword
    """

    kind: str
    name: Word
    words: list[Word]
    body: Sequence[Item] = ()
    private: bool = False


def outline(code: Span) -> list[Item]:
    items = list(_block(code, "signature", 0))
    for position, item in enumerate(items):
        if item.kind == "module" and not is_module_alias(item):
            # The file's own module need not indent its members.
            if not item.body:
                items[position:] = [item._replace(body=items[position + 1 :])]
            break
    return items


def is_module_alias(module: Item) -> bool:
    return any(text == "=" for _, text in outermost(module.words))


def _block(span: Span, role: str, depth: int) -> Iterator[Item]:
    if depth > MAX_BLOCKS:
        raise span.source.error(f"blocks are nested more than {MAX_BLOCKS} deep", span.start, TooLargeError)
    pieces: list[Span] = []
    for piece in block_items(span):
        if pieces and piece.text.split(None, 1)[0] == "where":
            piece = piece._replace(start=pieces.pop().start)
        pieces.append(piece)
    # In `private variable`, the lines below belong to the second keyword, though they start left of it.
    stacked = len(pieces) > 1 and all(word in _TRANSPARENT or word in _ROLES for word in pieces[0].text.split())
    if stacked and column(span.code, pieces[1].start) < column(span.code, pieces[0].start):
        pieces = [span.after(pieces[0].start)]
    for piece in pieces:
        yield from _declaration(piece, role, depth)


def _declaration(span: Span, role: str, depth: int) -> Iterator[Item]:
    words = words_in(span)
    first = words[0]
    if first.text in _TRANSPARENT or first.text in _ROLES:
        for item in _block(span.after(first.at + len(first.text)), _ROLES.get(first.text, role), depth + 1):
            yield item._replace(private=item.private or first.text == "private")
        return
    if first.text in _IGNORED:
        return
    # `λ where` opens the cases of a function, not a block of declarations.
    ends = [at for at, text in outermost(words) if text == "where" and words[at - 1].text not in ("λ", "\\")]
    head = words[: ends[0]] if ends else words
    inner = "constructor" if first.text == "data" else "signature"
    body = list(_block(span.after(words[ends[0]].at + len("where")), inner, depth + 1)) if ends else []
    before, after = split_at(head, ":")
    names = [word for word in before if word.text not in BRACKETS and not word.text.startswith("@")]
    if first.text in _HEADED and len(head) > 1:
        yield Item(first.text, head[1], head[2:], body)
    elif first.text in _ONE_LINERS:
        yield Item(first.text, first, head[1:])
    elif role != "signature" or (after and {"=", "with", "|", *BRACKETS}.isdisjoint(texts(before))):
        for name in names if after else [first]:
            yield Item(role, name._replace(text=name.text.lstrip(".")), after or head)
    elif first.text.endswith(":") and "=" not in texts(head):
        # Not Agda, which needs a space before the colon; but what was meant is plain.
        yield Item(role, first._replace(text=first.text[:-1]), head[1:])
    else:
        yield Item("clause", first, head, body)


def parameters(header: Sequence[Word]) -> Iterator[Item]:
    """The parameters of a module or record. One with no type has no words."""
    for group in groups(split_at(header, ":")[0]):
        while len(group) > 2 and group[0].text in BRACKETS:
            group = group[1:-1]
        names, of_type = split_at(group, ":")
        yield from [Item("parameter", name, of_type) for name in names if name.text not in ("∀", "forall", ".")]


def clauses_by_name(items: Sequence[Item]) -> dict[str, list[Item]]:
    """The clauses of each function of a block. One that continues with `...` goes with the one before it."""
    signed = {item.name.text for item in items if item.kind == "signature"}
    found: dict[str, list[Item]] = {}
    owner = ""
    for item in items:
        if item.kind == "clause":
            if not item.name.text.startswith("..."):
                left = [text for _, text in outermost(split_at(item.words, "=", "with", "|", "rewrite")[0])]
                infix = [f"_{text}_" for text in left[1:]]
                # The last choices are a field of a record that is defined by copatterns.
                choices = [*infix, item.name.text, f"{item.name.text}_", *left[1:2]]
                owner = next((name for name in choices if name in signed), item.name.text)
            found.setdefault(owner, []).append(item)
    return found
