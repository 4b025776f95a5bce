"""Declarations that only give names: `open`, `import`, `pattern`, `syntax`, and `let` among parameters."""

from __future__ import annotations

from itertools import pairwise

from smbsmt.language.agda.declarations import unreadable
from smbsmt.language.agda.meanings import ORDERS, Fixity, Meaning
from smbsmt.language.agda.outline import Item
from smbsmt.language.agda.scopes import IMPORTED
from smbsmt.language.agda.surroundings import Surroundings
from smbsmt.language.agda.words import BRACKETS, split_at, texts
from smbsmt.language.parser import Syntax


def follow_in_header(item: Item, context: Surroundings) -> None:
    """A `let` or an `open` among the parameters of a module."""
    if item.kind == "open" or texts(item.words[:1]) == ["open"]:
        follow(item._replace(kind="open", words=item.words[item.kind == "let" :], private=True), context)
        return
    spelt = texts(item.words)
    last = max([at for at, text in enumerate(spelt) if text == "="], default=len(spelt))
    # Before the last right side, any word but a type may be in a pattern.
    for text in sorted(
        {text for before, text in pairwise(["", *spelt[:last]]) if before != ":"} - {"=", "→", *BRACKETS}
    ):
        context.names.declare(text, unreadable(item, context), private=True)


def follow(item: Item, context: Surroundings) -> None:
    names, words = context.names, item.words
    spelt = texts(words)
    if item.kind == "pattern" and words:
        names.declare(spelt[0], unreadable(item, context), private=item.private)
    elif item.kind == "syntax":
        left, notation = split_at(words, "=")
        meaning, meant = unreadable(item, context), names.lookup(spelt[0]) if words else None
        if meant and (meant.is_relation or meant.text in ORDERS):  # so that its signatures get rows
            meaning = meaning._replace(type=Syntax("_", 0))
        for text in sorted(set(texts(notation)) - {*texts(left), *BRACKETS, "∈", "]"}):
            names.declare(f"_{text}_", meaning)
        for text in {"Σ[", "∃["}.intersection(texts(notation)):
            is_usual = (head := names.lookup(spelt[0])) is not None and head[:2] in (("builtin", "Σ"), ("builtin", "∃"))
            usual = Meaning("builtin", "Σ[", fixity=names.fixities.get(spelt[0], Fixity()))
            names.declare(text, usual if is_usual else unreadable(item, context))
    elif spelt[:1] == ["module"] and len(words) > 1:
        names.alias_module(spelt[1], words[2:], opens=True, private=item.private)
    elif words := words[1:] if spelt[:1] == ["import"] else words:
        imports = item.kind == "import" or spelt[0] == "import"
        names.bring(words[0].text, words[1:], imports=imports, opens=item.kind == "open")
        names.file.given_away += [(words[0], IMPORTED)] * (imports and words[0].text in names.file.assuming)
