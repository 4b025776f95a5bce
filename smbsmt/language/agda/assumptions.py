"""Which assumptions of an Agda file could bear on a statement without being among its hypotheses.

Each one rules out a refutation, unless it is shown here to hold in every counterexample.
"""

from __future__ import annotations

import re
from collections.abc import Container, Mapping, Sequence
from itertools import pairwise

from smbsmt.language.agda.meanings import UNIVERSE, Meaning
from smbsmt.language.agda.outline import Item
from smbsmt.language.agda.phrases import ARROWS
from smbsmt.language.agda.recognition import conclusion, gives_a_type
from smbsmt.language.agda.scopes import IMPORTED, NameTable
from smbsmt.language.agda.words import BRACKETS, HOLE, OPENING, Word, groups, texts
from smbsmt.terms import syntax as s
from smbsmt.terms.fragments import gives_code
from smbsmt.terms.node import Node, subterms
from smbsmt.terms.statement import Statement

# Types that have an element whatever else is so, each with its number of arguments.
_INHABITED = dict.fromkeys(["Level", "Bool", "String", "Char", "⊤", "Unit", "Size"], 0) | {"List": 1, "Maybe": 1}
_BINDING = frozenset({"let", "open", "do"})  # what follows these may mean anything
_EXTENSIONALITY = re.compile(
    r"\( (?:\S+ : )?(?:∀ |(?=[({] ))(?:[({] )?(\S+) (?:: (?:(?!->)[^:→])+ )?(?:[)}] )?(?:→|->) "
    r"(\S+) \1 ≡ (\S+) \1 \) (?:→|->) \2 ≡ \3$"
)


def _ends_as_it_seems(of_type: Sequence[Word], names: NameTable, besides: str = "_") -> bool:
    """Whether what follows the last arrow is the result, and its first word means what it does outside the type."""
    starts, bound = [group[0] for group in groups(conclusion(of_type))], bound_in(of_type) - {"_", besides}
    is_rebound = not bound.isdisjoint(texts(starts[:1])) or any("_" in text or "@" in text[1:] for text in bound)
    return not is_rebound and _BINDING.isdisjoint(texts(of_type)) and not names.file.notation_in(starts)


def always_holds(of_type: Sequence[Word], names: NameTable) -> bool:
    """Whether the type has an element whatever the sizes and codes are, if each assumed type is given one."""
    head, *arguments = groups(conclusion(of_type)) or [[Word("", 0)]]
    name, meaning = head[0].text, names.lookup(head[0].text)
    is_named = name == "Extensionality" and meaning is None
    equality = names.lookup("_≡_")
    is_spelt_out = equality and equality[:2] == ("builtin", "≡") and _EXTENSIONALITY.search(" ".join(texts(of_type)))
    if is_spelt_out:  # its f is bound
        return len(arguments) == 2 and _ends_as_it_seems(of_type, names, besides=name)
    if len(head) > 1 or not _ends_as_it_seems(of_type, names):
        return False
    if is_named:
        return len(arguments) <= 2
    if meaning is None or meaning.origin == "elsewhere":
        return len(arguments) == _INHABITED.get(name)
    is_builtin = meaning.kind == "builtin" and meaning.text in ("SMBTree", "ℕ", "Level")
    return not arguments and (is_builtin or meaning.kind == "abstract" or meaning.inhabited)


def is_a_family(of_type: Sequence[Word], names: NameTable) -> bool:
    """Whether it ends in one of Agda's sorts, and not in a file's own `Type` or `Prop1`."""
    if not gives_a_type(of_type) or not _ends_as_it_seems(of_type, names):
        return False
    own = names.lookup(conclusion(of_type)[0].text)
    return own is None or own.origin == "elsewhere"


def may_be_any(of_type: Sequence[Word], names: NameTable) -> bool:
    """Whether an assumed type or family can be whichever sets a counterexample wants, if its codes can.

    One in Prop has at most one element, and a level of the wrong type may not exist.
    """
    if not is_a_family(of_type, names) or conclusion(of_type)[0].text.startswith("Prop"):
        return False
    before, bound = texts(of_type[: of_type.index(conclusion(of_type)[0])]), bound_in(of_type)
    others = [names.lookup(text) for text in before if text not in (*bound, *BRACKETS, *ARROWS, ":")]
    return all(one and (one.kind == "abstract" or (one.type or one).text in ("ℂ", "ℕ", "Level")) for one in others)


def bound_in(of_type: Sequence[Word]) -> set[str]:
    """The names that a type binds, and perhaps some more."""
    if (")", ":") in pairwise(texts(of_type)):  # a pattern
        return set(texts(of_type))
    bound, run, quantifying = set[str](), set[str](), False
    depth, unfinished = 0, set[int]()  # the depths in brackets of each ∀ that waits for its arrow
    for text in texts(of_type):
        depth += (text in OPENING) - (text in OPENING.values())
        if text in ("∀", "forall"):
            unfinished.add(depth)
        elif text in ARROWS:
            unfinished.discard(depth)
        quantifying = depth in unfinished or (quantifying and text not in (*ARROWS, ":"))
        if text == ":" or quantifying:
            bound |= run | {text}
        run = set() if text in BRACKETS or text in ARROWS else run | {text}
    return bound


def reaches(items: Sequence[Item], clauses: Mapping[str, Sequence[Item]]) -> list[int]:
    """For each item, the offset up to which its proof can see declarations.

    That is the end of its clauses, or of the run in which a signature still waits for its own.
    """
    found: list[int] = []
    reach = 0
    for position, item in enumerate(items):
        own = clauses.get(item.name.text, ()) if item.kind == "signature" else ()
        reach = max(reach, item.mutual_end, item.end, *[clause.end for clause in own])
        if position + 1 == len(items) or items[position + 1].name.at > reach:
            found += [reach] * (position + 1 - len(found))
    return found


def has_holes(items: Sequence[Item]) -> bool:
    return any(HOLE in texts(item.words) or has_holes(item.body) for item in items)


def of_imports(statement: Statement, given: Sequence[tuple[str, Meaning]], *, has_proof: bool) -> list[str]:
    """A module of another file may have postulates about the sizes and codes that it is given.

    A finished proof may give it the codes in ways that only Agda can follow.
    """
    on_codes = bool(given) and (has_codes(statement) or bool(inner_variables(statement)))  # all sizes may be finite
    return [
        f"what {module} may assume"
        for module, meaning in given
        if meaning.kind in ("symbol", "pattern", "definition")
        or (on_codes and (meaning.text in UNIVERSE or (has_proof and meaning is IMPORTED)))
    ]


def has_codes(statement: Statement, besides: Container[str] = ()) -> bool:
    """Whether a counterexample to it may choose a code or its index set, other than the variables `besides`."""
    nodes = subterms(statement.goal, *statement.hypotheses, *statement.variables)
    return any(isinstance(node, s.Var) and gives_code(node) and node.name not in besides for node in nodes)


def inner_variables(statement: Statement) -> list[s.Var]:
    """Those that a quantifier binds inside a hypothesis or the goal."""
    binders = [node for node in subterms(statement.goal, *statement.hypotheses) if type(node) in (s.Forall, s.Exists)]
    return [child for node in binders for child in node.children if isinstance(child, s.Var)]


def computes_with_codes(*roots: Node) -> bool:
    """Whether some function gives a code, or is given a code or a limit."""
    nodes = list(subterms(*roots))
    given = [one for node in nodes if isinstance(node, s.Apply) for one in node.children[1:]]
    return (
        any(isinstance(node, s.Pi) and node.result is s.CODE for node in nodes)
        or any(isinstance(one, s.Term) and one.sort is s.CODE for one in given)
        or any(isinstance(node, s.Limit) for node in subterms(*given))
    )
