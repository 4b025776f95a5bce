"""Gives names to variables that the source leaves hidden, or writes as `_`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from smbsmt.editor.edits import Edit
from smbsmt.editor.holes.survey import Site, Unread
from smbsmt.editor.reflection.core import CoreVariable, signature
from smbsmt.language.agda.outline import Item, parameters
from smbsmt.language.agda.words import BRACKETS, OPENING, Word, groups, split_at, texts, words_in
from smbsmt.language.source import Source

_Change = tuple[int, int, str]
_BRACES = {"hidden": "{%s}", "instance": "{{%s}}", "visible": "%s"}


class _Slot(NamedTuple):
    """Where a variable without a name could get one. `form` has `%s` for the name."""

    declared: str
    hiding: str
    start: int
    end: int
    form: str
    number: int = 0  # among the parameters


def binding(wanted: Sequence[tuple[Site, CoreVariable]]) -> list[Edit]:
    """Raises `Unread` if a variable has no place."""
    slots: dict[_Slot, str] = {}
    nested: dict[int, tuple[Site, dict[str, None]]] = {}
    for site, variable in wanted:
        if slot := _slot_of(site, variable):
            slots.setdefault(slot, site.hidden[variable])
        elif site.setting.clauses:
            nested.setdefault(site.setting.clauses[-1].name.at, (site, {}))[1][site.hidden[variable]] = None
        else:
            raise Unread("no clause binds it")
    changes = [(slot.start, slot.end, slot.form.replace("%s", slots[slot])) for slot in sorted(slots, key=_position)]
    for site, names in nested.values():
        changes += _by_case_split(site, [*names])
    return wanted[0][0].setting.page.changing(changes)


def _position(slot: _Slot) -> tuple[int, int]:
    return slot.start, slot.number


def _slot_of(site: Site, variable: CoreVariable) -> _Slot | None:
    """The source and the context have them in one order. If they differ in number, something else binds some."""
    kind = (variable.name, variable.hiding)
    outer = site.variables[: len(site.variables) - site.introduced]
    alike = [one for one in outer if one not in site.names and (one.name, one.hiding) == kind]
    slots = [slot for slot in _slots(site) if slot[:2] == kind]
    return slots[alike.index(variable)] if len(slots) == len(alike) else None


def _slots(site: Site) -> Iterator[_Slot]:
    setting = site.setting
    for module in setting.modules:
        for one in parameters(module.words):
            if one.name.text == "_":
                opening = "".join(texts([word for word in module.words if word.at < one.name.at][-2:]))
                hiding = "instance" if opening.endswith(("{{", "⦃")) else "hidden" if "{" in opening else "visible"
                yield _Slot("_", hiding, one.name.at, one.name.end, "%s")
    for clause in setting.heads:
        yield from _in_pattern(site, split_at(clause.words, "=", "with", "rewrite", "|")[0])
    open_lambdas: list[list[Word]] = [[]]
    is_binding = False
    for word in setting.page.between(setting.clauses[-1].name.at if setting.clauses else setting.start, setting.start):
        if word.text in BRACKETS:
            open_lambdas = [*open_lambdas, []] if word.text in OPENING else open_lambdas[:-1] or [[]]
        open_lambdas[-1] += [word] * (is_binding and word.text == "_")
        is_binding = word.text in ("λ", "\\") or (is_binding and word.text not in ("→", "->"))
    yield from [_Slot("_", "visible", word.at, word.end, "%s") for words in open_lambdas for word in words]


def _in_pattern(site: Site, words: Sequence[Word], *, bare: bool = False) -> Iterator[_Slot]:
    """It reads a name before its arguments, which are in Agda's order. An operator is left to `_by_case_split`."""
    head, *arguments = groups(words) or [[]]
    is_name = len(head) == 1 and head[0].text not in site.names.values() and head[0].text != "_"
    found = site.named(head[0].text, unfolded=False) if is_name else ""
    if isinstance(found, str):
        return
    declared = signature(found.type)[0]
    end, skipped = head[0].end, 0
    for number, one in enumerate(declared):
        written = arguments[0] if arguments else []
        hiding = "instance" if texts(written[:2]) == ["{", "{"] or texts(written[:1]) == ["⦃"] else "hidden"
        hiding = hiding if written and written[0].text in ("{", "⦃") else "visible"
        inner = [word for word in written if word.text not in ("{", "}", "⦃", "⦄")]
        is_named = hiding != "visible" and texts(inner[1:2]) == ["="]
        if written and hiding == one.hiding and (not is_named or inner[0].text == one.name):
            inner = inner[2 * is_named :]
            if texts(inner) == ["_"]:
                yield _Slot(one.name, one.hiding, inner[0].at, inner[0].end, "%s")
            elif hiding == "visible":
                yield from _in_pattern(site, written[1:-1] or written, bare=len(written) == 1)
            end, skipped = arguments.pop(0)[-1].end, 0
        elif one.hiding == "visible":
            return
        elif not bare:
            label = f"{one.name} = " if one.name != "_" and "." not in one.name else ""
            if label or not skipped:
                yield _Slot(one.name, one.hiding, end, end, " " + _BRACES[one.hiding] % f"{label}%s", number)
            skipped += one.hiding == "instance" or not label


def _by_case_split(site: Site, names: Sequence[str]) -> list[_Change]:
    """Agda prints the whole clause anew, in its own way. Only what has one of the names is taken from that."""
    responses = site.command("Cmd_make_case", " ".join(names))
    made = next((one for one in responses if one.get("kind") == "MakeCase"), None)
    if made is None or len(made["clauses"]) != 1 or made["variant"] != "Function":
        raise Unread("no pattern of its clause can name it")
    clause: Item = site.setting.clauses[-1]
    printed = made["clauses"][0]
    old, new = (
        _patterns(clause.words, site.setting.page.file.text),
        _patterns(words_in(printed, Source(printed)), printed),
    )
    if old[0].text != new[0].text:  # an operator has become a prefix, or `...` was written out
        return [(old[0].at, old[-1].end, printed[: new[-1].end])]
    changes = []
    for kind, start, end, first, last in SequenceMatcher(None, texts(old), texts(new), autojunk=False).get_opcodes():
        text = printed[new[first].at : new[last - 1].end] if last > first else ""
        if kind == "insert" and start < len(old) and (text.endswith("(") or old[start - 1].text == "("):
            changes.append((old[start].at, old[start].at, text + " " * (not text.endswith("("))))
        elif kind == "insert":
            changes.append((old[start - 1].end, old[start - 1].end, " " * (not text.startswith(")")) + text))
        elif kind == "replace" and not set(names).isdisjoint(texts(words_in(text, Source(text)))):
            changes.append((old[start].at, old[end - 1].end, text))
    return changes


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
