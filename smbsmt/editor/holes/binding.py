"""Gives names to variables that a clause leaves hidden. Agda says where they go, as it does for a case split."""

from __future__ import annotations

from collections.abc import Sequence
from difflib import SequenceMatcher

from smbsmt.editor.driver import error_of
from smbsmt.editor.edits import Edit
from smbsmt.editor.holes.setting import Page
from smbsmt.editor.holes.survey import Site, Unread
from smbsmt.language.agda.outline import Item
from smbsmt.language.agda.words import Word, split_at, texts, words_in
from smbsmt.language.source import Source


def binding(site: Site, names: Sequence[str]) -> list[Edit]:
    responses = site.command("Cmd_make_case", " ".join(names))
    made = next((one for one in responses if one.get("kind") == "MakeCase"), None)
    if made is None or len(made["clauses"]) != 1 or made["variant"] != "Function" or not site.setting.clauses:
        raise Unread(error_of(responses) or "it is bound by a λ")
    return changes(site.setting.page, site.setting.clauses[-1], made["clauses"][0], names)


def changes(page: Page, clause: Item, printed: str, names: Sequence[str]) -> list[Edit]:
    """Agda prints the whole clause in its own way. Only what has one of the names is taken from that."""
    old, new = _patterns(clause.words, page.file.text), _patterns(words_in(printed, Source(printed)), printed)
    if old[0].text != new[0].text:  # an operator has become a prefix, or `...` was written out
        return [page.replacing(old[0].at, old[-1].end, printed[: new[-1].end])]
    edits = []
    for kind, start, end, first, last in SequenceMatcher(None, texts(old), texts(new), autojunk=False).get_opcodes():
        text = printed[new[first].at : new[last - 1].end] if last > first else ""
        if kind == "insert":
            after_bracket = old[start - 1].text == "(" and start < len(old)
            at = old[start].at if after_bracket else old[start - 1].end
            edits.append((at, at, f"{text} " if after_bracket else f" {text}"))
        elif kind == "replace" and not set(names).isdisjoint(texts(words_in(text, Source(text)))):
            edits.append((old[start].at, old[end - 1].end, text))
    if len(edits) > 1 and page.replacing(*edits[-1]).text != edits[-1][2]:
        return [page.replacing(old[0].at, old[-1].end, printed[: new[-1].end])]
    return [page.replacing(*edit) for edit in edits]


def _patterns(words: Sequence[Word], text: str) -> list[Word]:
    """The words of a left side, with each hidden pattern as one."""
    joined, depth = list[Word](), 0
    for word in split_at(words, "=", "with", "rewrite")[0]:
        if depth:
            joined[-1] = Word("".join(text[joined[-1].at : word.end].split()), joined[-1].at, word.end)
        else:
            joined.append(word)
        depth += (word.text in ("{", "⦃")) - (word.text in ("}", "⦄"))
    return joined
