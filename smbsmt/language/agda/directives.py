"""Declarations that only give names: `open`, `import`, `pattern`, `syntax`, and `let` among parameters."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from smbsmt.language.agda.declarations import unreadable
from smbsmt.language.agda.meanings import ORDERS, Fixity, Meaning
from smbsmt.language.agda.outline import Item, notation_of
from smbsmt.language.agda.scopes import IMPORTED, WholeFile
from smbsmt.language.agda.surroundings import Surroundings
from smbsmt.language.agda.words import BRACKETS, outermost, texts
from smbsmt.language.parser import Syntax

_BODY = r"\( [λ\\] (?P<x>\S+) (?:→|->) (?P<B>\S+) \) = (?P<sign>[Σ∃]\[) (?P=x)"
_BINDERS = {"Σ": rf"(?P<A>\S+) {_BODY} ∈ (?P=A) \] (?P=B)", "∃": rf"{_BODY} \] (?P=B)"}


def follow_in_header(item: Item, context: Surroundings) -> None:
    """A `let` or an `open` among the parameters of a module."""
    spelt = texts(item.words)
    top = [text for _, text in outermost(item.words)]
    opens = item.kind == "open" or spelt[:1] == ["open"]
    if {"open", "module", "import"}.isdisjoint(top) and not opens:
        last = max([at for at, text in enumerate(spelt) if text == "="], default=len(spelt))
        # Before the last right side, any word but a type may be in a pattern.
        bound = {part for before, text in pairwise(["", *spelt[:last]]) if before != ":" for part in text.split("@")}
        for text in sorted(bound - {"", "=", "→", *BRACKETS}):
            context.names.declare(text, unreadable(item, context), private=True)
    elif opens and {"open", "module", "=", ":"}.isdisjoint(top[item.kind == "let" :]):
        follow(item._replace(kind="open", words=item.words[item.kind == "let" :], private=True), context)
    else:
        context.names.forget("may be bound by a `let` among the parameters, which is not read")
        context.unread += ("what a `let` among the parameters binds",)


def foresee(first: Item, beside: Sequence[Item], context: Surroundings) -> None:
    """Agda moves the signatures and each `open` of a `mutual` block above the `first` of its definitions."""
    for item in [one for one in beside if first.end < one.end <= first.mutual_end]:
        if item.kind == "open" or item.name.text == "unquoteDecl":
            context.names.forget("may be changed by an `open` below a clause of a `mutual` block")
        elif item.name.text not in context.names.visible and (item.kind != "clause" or texts(item.words[1:2]) == ["="]):
            context.names.declare(item.name.text, unreadable(item, context), private=True)


def announce(items: Sequence[Item], file: WholeFile) -> None:
    """A notation holds before its declaration too, and goes wherever its function goes."""
    for item in items:
        if item.kind == "syntax" and (parts := notation_of(item)):
            file.notations[file.name, item.name.at] = parts
        elif item.kind == "signature":
            file.note_operator(item.name.text)
        announce(item.body, file)


def _notation(item: Item, context: Surroundings) -> None:
    names, spelt = context.names, texts(item.words)
    meaning, meant = unreadable(item, context), names.lookup(spelt[0]) if spelt else None
    usual = _BINDERS.get(meant.text) if meant and meant.kind == "builtin" else None
    if usual and (found := re.fullmatch(usual, " ".join(spelt[1:]))):
        names.file.notations.pop((names.file.name, item.name.at), None)
        names.file.rivalled.add(found["sign"])
        names.declare(found["sign"], Meaning("builtin", "Σ[", fixity=names.fixities.get(spelt[0], Fixity())))
    elif meant and (meant.is_relation or meant.text in ORDERS):  # so that its signatures get rows
        for text in sorted(set(notation_of(item)) - {"∈", "]"}):
            names.declare(f"_{text}_", meaning._replace(type=Syntax("_", 0)))


def follow(item: Item, context: Surroundings) -> None:
    names, words = context.names, item.words
    words = [one for at, one in enumerate(words) if at != 1 or one.text[0] != "@"]  # as in `open module @0 M`
    spelt = texts(words)
    if item.kind == "pattern" and words:
        names.declare(spelt[0], unreadable(item, context), private=item.private)
    elif item.kind == "syntax":
        _notation(item, context)
    elif spelt[:1] == ["module"] and len(words) > 1:
        names.alias_module(spelt[1], words[2:], opens=True, private=item.private)
    elif words := words[1:] if spelt[:1] == ["import"] else words:
        imports = item.kind == "import" or spelt[0] == "import"
        names.bring(words[0].text, words[1:], imports=imports, opens=item.kind == "open")
        names.file.given_away += [(words[0], IMPORTED)] * (imports and words[0].text in names.file.assuming)
