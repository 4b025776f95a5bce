"""What a declaration makes its name mean, where that is a builtin and not a symbol or a definition."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

from smbsmt.errors import InputError
from smbsmt.language.agda import assumptions, recognition, skeletons
from smbsmt.language.agda.meanings import LOGIC, Exports, Meaning, foreign
from smbsmt.language.agda.outline import Item
from smbsmt.language.agda.phrases import ARROWS
from smbsmt.language.agda.surroundings import Surroundings
from smbsmt.language.agda.words import BRACKETS, split_at, texts
from smbsmt.language.parser import Syntax
from smbsmt.terms import syntax as s

_UNIVERSE_TYPES = {"Cℕ": "ℂ", "CℕIso": "Iso El Cℕ ℕ"}


def function(item: Item, block: dict[str, list[Item]], context: Surroundings) -> Meaning | None:
    """`block` has the clauses of the functions around it."""
    name, names = item.name.text, context.names
    meaning = _known(item, context) or recognition.paper_operation(name, item.words, block, names)
    if meaning and meaning.text == "indMax" and meaning.origin == "file" and not _has_default(context):
        return foreign("is the paper's only beside `default : (c : ℂ) → El c`")
    if meaning is None and name in LOGIC and recognition.gives_a_type(item.words):
        return recognition.standard_type(item, names, block.get(name, []))
    return meaning


def data(item: Item, beside: Sequence[Item], context: Surroundings) -> bool:
    """Declares the type and its constructors. Returns whether they are known to claim nothing."""
    names = context.names
    meanings: Exports = {member.name.text: _constructor_of(item) for member in item.body}
    is_whole = sum([one.kind == "data" and one.name.text == item.name.text for one in beside]) == 1
    if own := _known(item, context):
        names.declare(item.name.text, own, private=item.private)
        listed = {one.name.text: context.listed(one.name.text, one.words) for one in item.body}
        meanings |= {name: meaning for name, meaning in listed.items() if meaning}
    elif recognition.rebinds(item, names) or not _has_plain_indices(item, context):
        own = None
    elif is_whole and (own := recognition.standard_type(item, names)):
        meanings |= {name: Meaning("builtin", name) for name in meanings if own.text == "ℕ"}
    elif own := recognition.brouwer_trees(item, names):
        meanings = {old: own._replace(text=new) for old, new in zip(meanings, ("Z", "↑", "Lim"), strict=True)}
        names.has_own_trees = True
    else:
        own = _brouwer_order(item, context)
    constant = any(texts(member.words) == [item.name.text] for member in item.body)
    sort = split_at(item.words, ":")[1]  # any other type may have a hidden index
    constant &= assumptions.is_a_family(sort, names) and recognition.conclusion(sort) == sort
    own_meaning = own or unreadable(item, context)._replace(inhabited=constant)
    names.define(item.name.text, own_meaning, private=item.private)
    names.declare_module(item.name.text, meanings, private=item.private)
    for name, meaning in meanings.items():
        _constructor(name, meaning, item, context)
    return bool(own) and (item.name.text in LOGIC or context.is_bundled)


def _has_plain_indices(item: Item, context: Surroundings) -> bool:
    """With a hidden index, the constructors may be of another type than the one that a signature mentions."""
    sort = split_at(item.words, ":")[1]
    indices = sort[: len(sort) - len(recognition.conclusion(sort))]
    return assumptions.is_a_family(sort, context.names) and {"{", "⦃", "∀", "forall"}.isdisjoint(texts(indices))


def _constructor_of(item: Item) -> Meaning:
    return Meaning("foreign", f"is a constructor of {item.name.text}", role="constructor")


def _constructor(name: str, meaning: Meaning, of_type: Item, context: Surroundings) -> None:
    """Constructors may share a name, and types tell them apart."""
    names = context.names
    if meaning.kind == "builtin" or name not in names.visible or names.visible[name].kind != "builtin":
        names.declare(name, meaning, private=of_type.private)


def unreadable(item: Item, context: Surroundings) -> Meaning:
    line = context.source.locate(item.name.at).line
    meaning = foreign(f"is declared on line {line}, in a way that the statement language cannot follow")
    # A property of sizes makes a signature look like a statement, even where it cannot be unfolded.
    about_sizes = any((found := context.names.lookup(text)) and found.text == "SMBTree" for text in texts(item.words))
    is_property = item.kind == "signature" and about_sizes and recognition.gives_a_type(item.words)
    return meaning._replace(type=Syntax("_", 0)) if is_property else meaning


def _known(item: Item, context: Surroundings, *, is_assumed: bool = False) -> Meaning | None:
    """A declaration that is listed, or the first in sight that is called ℂ or El: any sets will do for those."""
    name, names = item.name.text, context.names
    meaning = context.listed(name, item.words, is_assumed=is_assumed)
    if meaning is None and name in ("ℂ", "El") and name in names.file.usual and not names.builtin(name):
        is_type = item.kind in ("data", "record") or recognition.gives_a_type(item.words)
        if is_type and (name == "ℂ" or recognition.domain_of(item.words, names)):
            meaning = Meaning("builtin", name, role=_role(item))
    if meaning and meaning.text in ("ℂ", "El"):
        over = recognition.domain_of(item.words, names) if meaning.text == "El" else ""
        domain, codes_type = names.as_domain(over), names.lookup(over)
        has_levels = meaning.text == "ℂ" and not {":", *ARROWS}.isdisjoint(texts(item.words[1:]))
        has_levels |= codes_type is not None and codes_type.has_levels
        return meaning._replace(codes=_label(item, context), behind=domain, has_levels=has_levels)
    if meaning and meaning.text == "Cℕ":
        return meaning._replace(codes=names.codes)
    return meaning


def _role(item: Item) -> Literal["function", ""]:
    """Of a type. Only a function can be the same type at two arguments, or one whose argument is irrelevant."""
    return "function" if item.kind == "signature" or any(word.text[0] in ".@" for word in item.words) else ""


def _label(item: Item, context: Surroundings) -> str:
    return context.names.new_codes(f"{item.name.at} {' '.join(texts(item.words))}")


def record(item: Item, context: Surroundings) -> Meaning | None:
    names = context.names
    own = _known(item, context)
    if own is None and not recognition.rebinds(item, names):
        own = _smb_trees(item, context) or recognition.smb_order(item, names) or recognition.standard_type(item, names)
    names.define(item.name.text, own or unreadable(item, context), private=item.private)
    if item.constructor:
        is_wrapping = own and own.text == "SMBTree" and own.origin == "file"
        meaning = Meaning("builtin", "MkTree") if is_wrapping else _constructor_of(item)
        _constructor(item.constructor, meaning, item, context)
    return own


def projections(item: Item, own: Meaning | None) -> Exports:
    """Those that have a meaning, of a record that means `own`."""
    known = {"Iso": ["iso", "iso"], "SMBTree": ["rawTree"]}.get(own.text, []) if own and own.origin == "file" else []
    fields = [one.name.text for one in item.body if one.kind == "field"]
    return {name: Meaning("builtin", text) for name, text in zip(fields, known, strict=False)}


def _smb_trees(item: Item, context: Surroundings) -> Meaning | None:
    """`record SMBTree`, if it pairs a Brouwer tree with a proof that indMax is idempotent on it."""
    fields, inside = [member for member in item.body if member.kind == "field"], context.inner()
    raw = context.names.lookup(fields[0].words[0].text) if len(fields) == 2 and len(fields[0].words) == 1 else None
    if item.name.text != "SMBTree" or raw is None or raw[:3] != ("builtin", "SMBTree", "brouwer"):
        return None
    inside.names.declare(fields[0].name.text, Meaning("pattern", fields[0].name.text, shown="plain"))
    if not _states(fields[1:], recognition.IDEMPOTENCE, inside):
        return None
    context.names.has_own_trees = True
    return Meaning("builtin", "SMBTree", "smb", codes=context.names.codes)


def _states(members: Sequence[Item], rules: Sequence[str], context: Surroundings) -> bool:
    try:
        read = [context.statement(member.name, member.words) for member in members]
    except InputError:
        return False
    is_whole = not any(reading.dropped for _, reading in read)
    return is_whole and recognition.are_the_rules([statement for statement, _ in read], rules)


def _has_default(context: Surroundings) -> bool:
    sorts = [symbol.variable.sort for symbol in context.symbols.values() if symbol.variable]
    functions = [sort for sort in sorts if isinstance(sort, s.Pi) and isinstance(sort.result, s.El)]
    return any(one.parameters == one.result.children for one in functions)


def assumed(item: Item, beside: Sequence[Item], context: Surroundings, *, may_be_listed: bool) -> Meaning | None:
    """The meaning of an assumption that is a type, a level, or a part of the paper's interface."""
    name, names = item.name.text, context.names
    written = [text for text in texts(item.words) if text not in BRACKETS]
    if written in ([], ["_"]):
        return Meaning("pattern", name)
    meaning = _known(item, context, is_assumed=True) if may_be_listed or name in ("ℂ", "El") else None
    meaning = meaning or recognition.paper_operation(name, item.words, {}, names)
    if meaning is None and assumptions.is_a_family(item.words, names):
        is_bare = len(recognition.conclusion(item.words)) == len(item.words)
        if is_bare and (name == "SMBTree" or (name == "Tree" and context.about_trees)) and not names.builtin("SMBTree"):
            names.has_own_trees = True
            place = f"{names.file.name} {item.name.at}"
            return Meaning("builtin", "SMBTree", "smb" if name == "SMBTree" else None, origin="assumed", place=place)
        is_of_interface = name == "Level" or any(one.name.text == "SMBTree" for one in beside)
        if name in LOGIC and item.kind == "postulate" and is_of_interface:
            return Meaning("builtin", LOGIC[name], origin="assumed")
        if not is_bare and not recognition.domain_of(item.words, names):  # as an El, it could differ from use to use
            return foreign(f"is a {item.kind} that stands for any family of types")
        meaning = Meaning("abstract", f"is a {item.kind} that stands for any type", codes=_label(item, context))
        meaning = meaning._replace(has_levels=not is_bare, role=_role(item))
    if meaning is None:
        return _code_of_naturals(item, beside, context)
    if meaning.kind == "abstract" or meaning.text in ("ℂ", "El"):
        # A family may be any only if its codes may be: ⊤ has just one.
        domain = names.lookup(recognition.domain_of(item.words, names))
        is_bare = recognition.conclusion(item.words) == item.words
        is_over_any = meaning.text == "ℂ" or is_bare or (domain and domain.codes in context.any_codes)
        if is_over_any and assumptions.may_be_any(item.words, names):
            context.any_codes |= {meaning.codes}
    return meaning


def _code_of_naturals(item: Item, beside: Sequence[Item], context: Surroundings) -> Meaning | None:
    """Only an isomorphism that is assumed straight after it makes Cℕ the code of ℕ."""
    name, names = item.name.text, context.names
    if name not in _UNIVERSE_TYPES or names.builtin(name):
        return None
    start = beside.index(item) - (name == "CℕIso")
    pair = [one for one in beside[max(start, 0) : start + 2] if one.kind == item.kind and not one.restricted]
    types = {one.name.text: one.words for one in pair}
    if any(skeletons.skeleton(types.get(one, []), names, {}) != wanted for one, wanted in _UNIVERSE_TYPES.items()):
        return None
    place = f"{names.file.name} {pair[0].name.at}"
    return Meaning("builtin", name, codes=recognition.codes_in("Lim", types["CℕIso"], names), place=place)


def _brouwer_order(item: Item, context: Surroundings) -> Meaning | None:
    """`data _≤_`, if its constructors are the four rules."""
    inside = context.inner()
    inside.names.has_own_trees = True
    meaning = recognition.paper_operation("_≤_", item.words[1:], {}, inside.names) if item.body else None
    if meaning is None or meaning.theory != "brouwer" or item.mutual_end:
        return None
    inside.names.declare(item.name.text, meaning := meaning._replace(origin="file"))
    return meaning if _states(item.body, recognition.ORDER_RULES, inside) else None
