"""Agda code as a tree of declarations, by the layout rule. Nothing here knows what a name means."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator, Mapping, Sequence
from itertools import chain, pairwise
from typing import Any, NamedTuple

from smbsmt.errors import TooLargeError
from smbsmt.language.agda.literate import code_only
from smbsmt.language.agda.offside import KEYWORDS, Block, flattened, lay_out
from smbsmt.language.agda.words import (
    BRACKETS,
    HOLE,
    PRAGMA,
    Spellings,
    Word,
    groups,
    name_parts,
    outermost,
    split_at,
    texts,
    words_in,
)
from smbsmt.language.source import Source

MAX_BLOCKS = 100  # one inside another

_TRANSPARENT = frozenset({"private", "opaque", "abstract", "mutual", "interleaved", "instance", "macro"})
_ROLES = {"postulate": "postulate", "primitive": "postulate", "variable": "variable", "field": "field"}
_HEADED = ("module", "data", "record")
_ONE_LINERS = ("open", "import", "pattern", "syntax")
_RESERVED = KEYWORDS | {*_HEADED, *_ONE_LINERS, "constructor", "overlap", "in", "with", "=", ":", "→", "->"}
_BEFORE_THE_MODULE = (f"{PRAGMA}OPTIONS", f"{PRAGMA}BUILTIN")
_IGNORED = frozenset("unfolding constructor inductive coinductive eta-equality no-eta-equality".split())


class Item(NamedTuple):
    """One declaration.

    kind                                                  name       words                       body
    signature, postulate, variable, field, constructor    its own    its type
    module, data, record                                  its own    from there to `where`       the members
    clause                                                           all before `where`          the `where` block
    open, import, pattern, syntax                                    all after the keyword
    fixity                                                `infixl`   the level, then the operators
    pragma                                                its first word
    stray (what Agda cannot lay out)                      its first word
    """

    kind: str
    name: Word
    words: list[Word]
    body: Sequence[Item] = ()
    private: bool = False
    end: int = 0  # the offset after its last word
    mutual_end: int = 0  # that of the `mutual` block that it is in
    restricted: bool = False  # it is irrelevant or erased, so not every proof may use it
    is_abstract: bool = False  # it is in an `abstract` or `opaque` block
    constructor: str = ""  # of a record


def verbatim(text: str, name: str) -> Source:
    """A source with the text's own offsets and spellings, for an outline that is to be copied from or edited."""
    source = Source("", name)
    source.text = source.written = re.sub("^\ufeff|\r", "\n", text.replace("\r\n", " \n"))
    return source


def outline(source: Source) -> list[Item]:
    code = code_only(source.text, source.name)
    as_written = code_only(source.written.lstrip("\ufeff"), source.name)
    if as_written != code and Source(as_written).text.split() != Source(code).text.split():
        raise source.error("a no-break space or an invisible character in its markup changes which lines are code", 0)
    words = words_in(code, source)
    if as_written != code and _plain(words_in(as_written, source)) != texts(words):
        raise source.error(
            "an invisible character or an odd prime or semicolon changes where its comments or words end", 0
        )
    _refuse_odd_signs(words, source)
    whole = lay_out(words, Spellings(source).column)
    items = list(_block(whole, "signature", source, 0))
    for position, item in enumerate(items):
        # The file's own module need not indent its members. It comes before any other declaration.
        if item.kind == "module" and not is_module_alias(item):
            if not item.body:
                items[position:] = [item._replace(body=items[position + 1 :], end=len(code))]
            break
        if item.kind not in ("open", "import", "module") and item.name.text not in _BEFORE_THE_MODULE:
            break
    return items


def _plain(words: Sequence[Word]) -> list[str]:
    """A Greek question mark is a letter to Agda, and must not pass for the semicolon that is its plain form."""
    return Source(" ".join(texts(words)).replace("\u037e", "?")).text.split()


def _refuse_odd_signs(words: Sequence[Word], source: Source) -> None:
    """They would hide a keyword or a comment, or make an attribute pass for a name."""
    for before, word in pairwise([Word("", 0), *words]):
        if word.text.partition("@")[0] in _RESERVED - {word.text} or (word.text == "@" and before.text in _HEADED):
            raise source.error("expected a space before this @, and none after it", word.at)
        if ".--" in word.text or "@--" in word.text:
            raise source.error("this -- may or may not start a comment: expected a space before it", word.at)


def is_module_alias(module: Item) -> bool:
    return any(text == "=" for _, text in outermost(module.words))


def _block(block: Block, role: str, source: Source, depth: int) -> Iterator[Item]:
    for entry in filter(None, block.entries):
        words = list(flattened(entry))
        if depth > MAX_BLOCKS:
            raise source.error(f"blocks are nested more than {MAX_BLOCKS} deep", words[0].at, TooLargeError)
        cut = next((at for at, part in enumerate(entry) if isinstance(part, Block) and part.declares), len(entry))
        head, inner = list(flattened(entry[:cut])), [part for part in entry[cut : cut + 1] if isinstance(part, Block)]
        rest, first = list(flattened(entry[cut + 1 :])), words[0].text
        if len(head) <= 2 and (first in _TRANSPARENT or first in _ROLES):
            for item in _block(inner[0], _ROLES.get(first, role), source, depth + 1) if inner else ():
                mutual_end = words[-1].end if head[-1].text == "mutual" else item.mutual_end
                item = item._replace(private=item.private or first == "private", mutual_end=mutual_end)
                yield _throughout(item, is_abstract=True) if first in ("abstract", "opaque") else item
        elif inner and inner[0].keyword != "where":
            rest = words
        elif first not in _IGNORED:
            members = "constructor" if first == "data" else "signature"
            body = list(_block(inner[0], members, source, depth + 1)) if inner else []
            head = head[:-1] if len(head) > 1 and head[-1].text == "where" else head
            named = [two.text for one, two in pairwise(words) if first == "record" and one.text == "constructor"]
            for item in _declaration(head, body, role):
                yield item._replace(end=words[-1].end, constructor="".join(named[:1]))
        if rest:
            yield Item("stray", rest[0], [], end=rest[-1].end)


def _declaration(head: list[Word], body: list[Item], role: str) -> Iterator[Item]:
    first = head[0]
    before, after = split_at(head, ":")
    names = [word for word in before if word.text not in BRACKETS and not word.text.startswith("@")]
    names = names[1:] if texts(names[:1]) == ["overlap"] else names
    if first.text.startswith(PRAGMA):
        yield Item("pragma", first, [])
    elif first.text in ("infix", "infixl", "infixr"):
        yield from [Item("fixity", first, head[1:])] * (role == "signature")
    elif first.text in _HEADED and len(names) > 1:
        body = [_throughout(one, restricted=True) for one in body] if _restricts(head[1:2]) else body
        yield Item(first.text, names[1], head[head.index(names[1]) + 1 :], body)
    elif first.text in _ONE_LINERS:
        yield Item(first.text, first, head[1:])
    elif role != "signature" or (after and {"=", "with", "|", *BRACKETS}.isdisjoint(texts(before))):
        for name in names if after else [first]:
            yield Item(role, name._replace(text=name.text.lstrip(".")), after or head, restricted=_restricts(before))
    elif first.text.endswith(":") and "=" not in texts(head):
        # Not Agda, which needs a space before the colon; but what was meant is plain.
        yield Item(role, first._replace(text=first.text[:-1]), head[1:])
    else:
        yield Item("clause", first, head, body)


def _throughout(item: Item, **flags: Any) -> Item:
    return item._replace(body=[_throughout(one, **flags) for one in item.body], **flags)


def _restricts(words: Sequence[Word]) -> bool:
    return any(word.text[0] in ".@" and word.text not in ("@ω", "@plenty") for word in words)


def parameters(header: Sequence[Word]) -> Iterator[Item]:
    """The parameters of a module or record. One with no type has no words. A `let` or an `open` may be among them."""
    for before, group in pairwise([[], *groups(split_at(header, ":")[0])]):
        while len(group) > 2 and len(groups(group)) == 1:
            group = group[1:-1]
        if group[0].text in ("let", "open"):
            yield Item(group[0].text, group[0], group[1:])
            continue
        names, of_type = split_at(group, ":")
        restricted = _restricts([*before[:1], *names])
        # A part of a pattern has another type than the whole; and a shared type is outside the scope of each name.
        is_pattern = any(text in BRACKETS or "@" in text[1:] for text in texts(names))
        names = [word._replace(text=text) for word in names for text in re.split("(?<=.)@", word.text) if text]
        if is_pattern or {*texts(names[:-1])} & {*texts(of_type)} - {"_", "="}:
            of_type = [group[0]._replace(text=HOLE)]
        for name, following in zip(names, [*texts(names[1:]), ""], strict=False):
            if "=" in (name.text, following):  # in `{x = a : A}`, only a is bound
                continue
            if name.text not in ("∀", "forall", ".", "..", *BRACKETS) and name.text[0] != "@":
                yield Item("parameter", name, of_type, restricted=restricted)


def explicit_parameters(header: Sequence[Word]) -> list[Item]:
    shown = [word for group in groups(header) if group[0].text not in ("{", "⦃") for word in group]
    return [one for one in parameters(shown) if one.kind == "parameter"]


def notation_of(syntax: Item) -> list[str]:
    """The words of a `syntax` declaration's notation, without its variables."""
    left, notation = split_at(syntax.words, "=")
    return [text for text in texts(notation) if text not in (*texts(left[1:]), *BRACKETS)]


def clauses_by_name(items: Sequence[Item]) -> dict[str, list[Item]]:
    """The clauses of each function of a block. One that continues with `...` goes with the one before it.

    As in Agda, the function of the clause before, and those that have no clause yet, come before any other.
    """
    signed = {item.name.text for item in items if item.kind == "signature"}
    operators = {name: set(name_parts(name)) for name in sorted(signed) if "_" in name}
    operators |= {one.words[0].text: set(notation_of(one)) for one in items if one.kind == "syntax" and one.words}
    found: dict[str, list[Item]] = {}
    owner, waiting = "", set[str]()
    for item in items:
        if item.kind == "signature":
            owner = ""
            waiting.add(item.name.text)
        elif item.kind == "clause":
            if not item.name.text.startswith(("...", "…")):
                likely = waiting | ({owner} & signed)
                owner = _owner(item, likely, operators) or _owner(item, signed, operators) or item.name.text
            found.setdefault(owner, []).append(item)
            waiting.discard(owner)
    return found


def _owner(clause: Item, among: Container[str], operators: Mapping[str, set[str]]) -> str:
    left = split_at(clause.words, "=", "with", "|", "rewrite")[0]
    top = [text for _, text in outermost(left)]
    # The last of these is the field of a record that is defined by copatterns.
    plain = [*[f"_{text}_" for text in top[1:]], clause.name.text, f"{clause.name.text}_", *top[1:2]]
    # As in `⟦ t ⟧ = …`, `(f ⊔ g) n = …` and `(f x) y = …`.
    mixfix = (name for name, parts in operators.items() if name in among and parts and parts.issubset(texts(left)))
    first = [text for text in texts(left) if text != "("][:1]
    return next((name for name in chain(plain, mixfix, first) if name in among), "")
