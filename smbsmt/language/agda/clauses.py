"""The clauses of a function: unfolding a plain one, and what its `where` block can see."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress

from smbsmt.errors import InputError
from smbsmt.language.agda.assumptions import inner_variables
from smbsmt.language.agda.declarations import unreadable
from smbsmt.language.agda.meanings import CONSTRUCTORS, ORDERS, SIZES, Meaning, Use, foreign
from smbsmt.language.agda.outline import Item
from smbsmt.language.agda.phrases import ARROWS, UNSEALED
from smbsmt.language.agda.scopes import FIELDS
from smbsmt.language.agda.surroundings import Surroundings
from smbsmt.language.agda.words import BRACKETS, OPENING, Word, groups, name_parts, split_at, texts
from smbsmt.terms import syntax as s
from smbsmt.terms.node import subterms
from smbsmt.terms.statement import Statement

_HIDDEN_BINDER = re.compile(r"(?:∀|forall) [^→]*[{⦃]|[{⦃] [^(){}]* : ")
_HIDDEN = ("{", "⦃")
_ARITIES = {"SMBTree": 0, "ℕ": 0, "ℂ": 0, "El": 1}
_UNBRACKETED = ("∀", "forall", "λ", "\\", "do", "Σ[", "∃[")  # an arrow after one of these may belong to it


def read_clause(item: Item, owner: str, signature: Item | None, count: int, context: Surroundings) -> None:
    left, body = split_at(item.words, "=")
    names = context.names
    if owner in ("unquoteDecl", "unquoteDef"):
        for word in left[1:]:
            names.declare(word.text, foreign("is made by a macro"), private=item.private)
        return
    if signature is None and "." not in owner:  # with a dot, it is the field of a copattern
        listed = context.listed(owner, []) if len(left) == 1 else None
        names.declare(owner, listed or unreadable(item, context), private=item.private)
    # A field that is given by a copattern, which `open Poset owner` brings into scope.
    field = next((text.lstrip(".") for text in texts(left[:2]) if text.lstrip(".") in SIZES), owner)
    is_field = field != owner and owner in texts(left[:2])
    variables = [word for word in left if word.text.lstrip(".") not in (owner, owner.strip("_"), field)]
    declared = names.visible.get(owner)
    # Outside the library, what a name of the vocabulary is defined as counts for more than the name. So it does
    # for `<` anywhere, since the definition gives it no meaning but `↑ a ≤ b`.
    is_in_library = ".".join(context.module) == context.own_names.library
    is_open = declared and (
        declared.kind == "foreign"
        or (
            declared.origin == "vocabulary" and declared.is_about_sizes and (declared.text in "<≈" or not is_in_library)
        )
    )
    fields = names.modules.get(record := f"{owner}.{FIELDS}", {})
    is_private = (signature or item).private
    if is_field:  # it is read only if it has one clause, is not sealed, and may not be another field renamed
        names.declare_module(record, fields | {field: unreadable(item, context)}, private=is_private)
        projection = names.lookup(field)
        is_renamed = projection and projection.kind == "foreign" and projection.origin == "file"
        is_open = is_open and field not in fields and not item.is_abstract and not is_renamed
    is_simple = body and not item.body and (count == 1 or is_field) and is_open and not _rebound(owner, left)
    if not is_simple or not {"with", "|", "rewrite", *BRACKETS, *CONSTRUCTORS}.isdisjoint(texts(variables)):
        return
    if any(
        text.isdecimal() or "." in text or "@" in text or _is_constructor(text, context) for text in texts(variables)
    ):
        return
    with suppress(InputError):
        if is_field:
            of_type = _binary("_" if SIZES[field] == "max" else "Set", item.name.at)
            meaning = context.define(item.name, of_type, variables, body)
            names.declare_module(record, fields | {field: meaning}, private=is_private)
        else:
            of_type = signature.words if signature else [Word("_", item.name.at)] * (not variables)
            meaning = context.define(Word(owner, item.name.at), of_type, variables, body)
            if item.is_abstract:
                meaning = meaning._replace(behind=(*meaning.behind, Use(owner, UNSEALED)))
            names.define(owner, meaning, private=is_private)


def note_hidden_arguments(item: Item, owner: str, signature: Item | None, context: Surroundings) -> None:
    """If `El c` unfolds to `{n : ℕ} → A`, then an index `k` may be another at each use."""
    names, spelt = context.names, texts(split_at(item.words, "=")[1])
    declared, private = names.visible.get(owner), (signature or item).private
    is_el = declared is not None and declared[:2] == ("builtin", "El") and declared.origin != "vocabulary"
    if declared is None or not (is_el or declared.kind == "foreign"):
        return
    used = [names.lookup(name) for text in set(spelt) for name in (text, f"{text}_", f"_{text}", f"_{text}_")]
    if _HIDDEN_BINDER.search(" ".join(spelt)) or any(one and one.role == "hiding" for one in used):
        meaning = foreign("may give a function type with a hidden argument") if is_el else declared
        names.declare(owner, meaning._replace(role="hiding"), private=private)


def _is_constructor(text: str, context: Surroundings) -> bool:
    meaning = context.names.lookup(text)
    return meaning is not None and (meaning.text in CONSTRUCTORS or meaning.role == "constructor")


def _rebound(owner: str, left: Sequence[Word]) -> list[str]:
    """The words of a function's name that the left side of a clause has once more, and so as variables."""
    spelt, parts = texts(left), owner.split("_")
    spare = Counter(spelt) - Counter([owner] if owner in spelt else parts)
    return [text for text in spare if text in (owner, *parts) and text != "_"]


def _binary(result: str, at: int) -> list[Word]:
    return [Word(text, at) for text in ("_", "→", "_", "→", result)]


def _assumes_nothing(statement: Statement) -> bool:
    """Whether its arguments are sizes and naturals alone."""
    own = statement.variables[len(statement.symbols) :]
    is_bare = isinstance(statement.goal, s.Comparison) and len(statement.hypotheses) == len(statement.facts)
    return is_bare and all(one.sort in (s.SIZE, s.NAT) for one in own)


def _has_only_families(statement: Statement) -> bool:
    """Whether each function in it takes one explicit argument and gives a size."""
    own = [*statement.variables[len(statement.symbols) :], *inner_variables(statement)]
    sorts = [one.sort for one in own if isinstance(one.sort, s.Pi)]
    nodes = subterms(statement.goal, *statement.hypotheses[len(statement.facts) :])
    if any(isinstance(node, s.Forall) and any(node.label) for node in nodes):
        return False
    return all(len(sort.parameters) == 1 and sort.result is s.SIZE for sort in sorts)


def _explicit_types(of_type: Sequence[Word]) -> list[list[Word]]:
    """Those of the first arguments, as far as it is plain where each ends. Empty if not written, or a variable."""
    found: list[list[Word]] = []
    bound: set[str] = set()
    while True:
        domain, of_type = split_at(of_type, *ARROWS)
        is_quantified = texts(domain[:1]) in (["∀"], ["forall"])
        binders = groups(domain[is_quantified:])
        if not of_type or {"let", "open"} & {*texts(domain)}:
            return found
        if any(one[0].text in _UNBRACKETED or one[0].text[0] in ".@" for one in binders):
            return found
        if not is_quantified and not any(one[0].text in _HIDDEN or split_at(one[1:], ":")[1] for one in binders):
            found.append(domain * bound.isdisjoint(texts(domain[:1])))
            continue
        for binder in binders:
            variables, written = split_at(binder[1:-1], ":")
            spelt = texts(variables or binder)
            if binder[0].text not in _HIDDEN:
                if any(text in BRACKETS or text == "=" or "@" in text for text in spelt):
                    return found
                found += [written * bound.isdisjoint(texts(written[:1]))] * len(spelt)
            bound |= {part for text in spelt for part in name_parts(text)}


def plain_variables(
    owner: str, patterns: list[Word], signature: Item | None, context: Surroundings, *, is_read: bool
) -> set[str]:
    """The words of a clause that, if they are variables, have no hidden argument by the signature of its function."""
    head = split_at(patterns, "with", "|", "rewrite", "using")[0]
    rest = patterns[len(head) :]
    found = head if is_read else []
    if signature and not is_read and texts(head[:1]) == [owner] and "@" not in texts(head):
        explicit = [one for one in groups(head[1:]) if one[0].text not in _HIDDEN]
        for pattern, written in zip(explicit, _explicit_types(signature.words), strict=False):
            if pattern[0].text[0] == "." or pattern[0].text[-1] == "@":
                break
            meaning = context.names.lookup(written[0].text) if written else None
            if meaning and meaning.kind == "builtin" and _ARITIES.get(meaning.text) == len(groups(written[1:])):
                found += pattern
    if any(text[0] == "." for text in texts(head)):  # after a dot, a word may be a name from outside
        found = [word for word in found if not (one := context.names.lookup(word.text)) or one.kind == "variable"]
    # A later left side, in full, may have the same names in other places.
    binds_early = {"←", "<-", *[owner, *name_parts(owner)] * (not is_read)} & {*texts(rest)}
    rebound = rest if binds_early else split_at(rest, "|")[1]
    return _variables_in(found) - _variables_in(rebound)


def _variables_in(patterns: Sequence[Word]) -> set[str]:
    return {name for text in texts(patterns) for name in text.split("@")}


def inside_clause(
    owner: str, patterns: list[Word], stated: Statement | None, plain: set[str], context: Surroundings
) -> Surroundings:
    """A pattern variable may be anything, so what is proved of it holds; but its clause may know more about it."""
    inner = context.inner()
    inner.is_local = True
    spelt = texts(patterns)
    stated = stated if {"with", "|", "rewrite", "using"}.isdisjoint(spelt) else None
    # An order of the user's own may be a function type, whose arguments the clause can take too.
    is_own_order = any(meaning.text in ORDERS for meaning in context.names.vocabulary.values())
    is_plain = stated is not None and _assumes_nothing(stated) and not is_own_order
    is_plain &= not context.names.file.assuming  # any name may be a pattern synonym of a module that was not read
    operators = {part for name in context.names.visible if "_" in name for part in name.split("_")}
    is_uniform = stated is not None and _has_only_families(stated)
    for before, text, following in zip(["", *spelt], spelt, [*spelt[1:], ""], strict=False):
        outer = context.names.lookup(text)
        # Z, ↑, max and Lim are constructors in SMB.agda and not in the paper's library; a variable has no arguments.
        is_builtin = outer is not None and outer.kind == "builtin"
        is_applied = before in OPENING and (following[:1].isalnum() or following[:1] in ("_", ".", *OPENING))
        is_applied = is_applied and following not in operators and not (outer and outer.text in ("Z", "zero"))
        is_constructor = (
            outer is not None
            and is_builtin
            and outer.text in (*CONSTRUCTORS, "max")
            and (is_applied or "." in text or (outer.theory == "brouwer" and outer.text != "max"))
        )
        if is_constructor or following == "=" or text.isdecimal() or text in (owner, *owner.split("_"), "_", *BRACKETS):
            continue
        # An as-pattern or a pattern synonym says more of its value than a variable does.
        is_plain = is_plain and not ("@" in text or "." in text or is_builtin or (outer and outer.kind == "foreign"))
        for name in text.split("@"):
            meaning = Meaning("pattern", name, shown="" if name not in plain else "family" if is_uniform else "plain")
            inner.names.declare(name, foreign("is an argument of the clause") if "_" in name else meaning, private=True)
    for name in _rebound(owner, patterns):
        inner.names.declare(name, foreign(f"is both an argument of the clause and in the name {owner}"), private=True)
        is_plain = False
    if not is_plain:  # even with no patterns, for an instance argument needs none
        inner.unread += (f"what the arguments of {owner} imply",)
    return inner
