"""Declarations in a plain form, so that two which differ only in names and brackets compare equal."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from smbsmt.language.agda.meanings import CONSTRUCTORS, LOGIC, SIZES
from smbsmt.language.agda.outline import Item, explicit_parameters
from smbsmt.language.agda.phrases import ARROWS, operator_name
from smbsmt.language.agda.scopes import NameTable
from smbsmt.language.agda.words import BRACKETS, OPENING, Word, groups, outermost, split_at, texts, unqualified

_BUILTINS = frozenset({*SIZES.values(), *LOGIC.values()})
_HELPERS = ("MkTree", "rawTree", "maybe", "maybe'", "indMaxView")  # parts of the paper's definitions
_KEYWORDS = {"->": "→", "forall": "∀", "\\": "λ"}
_MOST_WORDS = 200


def skeleton(words: Sequence[Word], names: NameTable, local: Mapping[str, str]) -> str:
    """A name in `local` is written as that says, a builtin by its text, and a namesake of either after a `?`.

    Only the brackets around a function type are kept, since the rest follow from what each name takes.
    """
    if len(words) > _MOST_WORDS or names.file.notation_in(words):
        return "?"
    parts = []
    for group in groups(words):
        text, inside = group[0].text, group[1:-1]
        if text not in OPENING:
            parts.append(_resolved(text, names, local))
            continue
        top = [word for _, word in outermost(inside)]
        is_function_type = not set(ARROWS).isdisjoint(top) and top[0] not in ("λ", "\\")
        plain = skeleton(inside, names, local)
        name, colon, of_type = plain.partition(" : ") if top[1:2] == [":"] else ("", "", plain)
        parts.append(f"{name}{colon}( {of_type} )" if is_function_type else plain)
    return " ".join(filter(None, parts))


def _resolved(text: str, names: NameTable, local: Mapping[str, str]) -> str:
    other, spellings = f"?{text}", (text, operator_name(text), f"{text}_")
    if text in _KEYWORDS or names.file.spellings.is_doubtful(text):
        return _KEYWORDS.get(text, other)
    if own := [local[one] for one in spellings if one in local]:
        return own[0]
    meaning = next(filter(None, map(names.lookup, spellings)), None)
    if meaning and meaning.kind == "builtin":
        return meaning.text
    if unqualified(text) in _HELPERS:
        is_usual = meaning.origin == "elsewhere" if meaning else names.file.trusts(unqualified(text))
        return unqualified(text) if is_usual else other
    return other if text.strip("_") in _BUILTINS or text.startswith(("#", "field")) else text


def of_clause(clause: Sequence[Word], names: NameTable, own: Mapping[str, str]) -> str:
    """The variables are numbered in order. `own` gives the builtin that the function is to go by."""
    left, right = split_at(clause, "=")
    spelt, shown, variables = texts(left), [], dict[str, str]()
    for position, text in enumerate(spelt):
        is_applied = spelt[position - 1 : position] == ["("] and spelt[position + 1 : position + 2] != [")"]
        plain = _resolved(text.lstrip("."), names, own)
        is_constructor = plain in CONSTRUCTORS and not ((found := names.lookup(text)) and found.role == "function")
        if text in BRACKETS or plain in own.values() or is_constructor or is_applied:
            shown += [plain] * (text not in BRACKETS)
        else:
            shown.append(variables.setdefault(f"{text}{position}" if text == "_" else text, f"#{len(variables)}"))
    return f"{' '.join(shown)} = {skeleton(right, names, {**own, **variables})}"


def of_members(item: Item, names: NameTable, builtin: str) -> str:
    """The types of the constructors or fields of a type. Its parameters are numbered, and a relation is `<`."""
    own = [one.name.text for one in explicit_parameters(item.words)]
    local = {name: f"#{number}" for number, name in enumerate([name for name in own if "_" not in name])}
    local |= {name: "<" for name in own if "_" in name} | {item.name.text: builtin}
    members = [one for one in item.body if one.kind in ("constructor", "field")]
    if any(one.restricted for one in members) or any(text.startswith("Prop") for text in texts(item.words)):
        return "?"
    local |= {one.name.text: f"field{number}" for number, one in enumerate(members) if one.kind == "field"}
    return " ; ".join([skeleton(one.words, names, local) for one in members])
