"""Users' names as Agda names that clash with nothing."""

from __future__ import annotations

import re
from collections.abc import Container

# Agda 2.6 and 2.7, from the "Lexical Structure" chapter of the manual, and the names that it always imports.
_KEYWORDS = frozenset(
    """
    = | -> → : ? \\ λ ∀ .. ... _ abstract codata coinductive constructor data do eta-equality field forall
    hiding import in inductive infix infixl infixr instance interleaved let macro module mutual
    no-eta-equality opaque open overlap pattern postulate primitive private public quote quoteTerm record
    renaming rewrite syntax tactic unfolding unquote unquoteDecl unquoteDef using variable where with Set Prop
    ⦃ ⦄ ⦇ ⦈
    """.split()
)
WORD = re.compile(r"[^\s(){};]+")
_SPECIAL = re.compile(r"""[\s.;{}()@"\\`⦃⦄⦇⦈]""")
_NUMBERED = re.compile(r"[a-z]+[0-9]+")
_NOT_A_NAME = re.compile(r"-?\d+(?:[eE][-+]?\d+)?$|-?0[xb][0-9a-fA-F]+$|'|--|(?:Set|Prop)(?:[0-9₀-₉]+|ω.*)$|[?]\d+$")


def _is_part(text: str) -> bool:
    return bool(text) and text not in _KEYWORDS and not _NOT_A_NAME.match(text)


def agda_name(wanted: str, taken: Container[str], *, mixfix: bool = False) -> str:
    """The nearest valid name that is free. An underscore makes an operator, so only `mixfix` keeps one."""
    if _NUMBERED.fullmatch(wanted) and wanted not in taken:  # as most of a large statement's are
        return wanted
    name = _SPECIAL.sub("-", wanted).strip("-") if _SPECIAL.search(wanted) else wanted
    parts = name.strip("_").split("_")
    if not (
        mixfix and "__" not in name and all(_is_part(part) and (part == name or part not in taken) for part in parts)
    ):
        name = name.replace("_", "-")
    name = re.sub("--+", "-", "".join([character for character in name if character.isprintable()]))
    # Beside a brace, a hyphen would open or close a comment.
    name = re.sub("^-|-$", "‐", name)
    if not name or (_NOT_A_NAME.match(name) and name not in _KEYWORDS):
        name = f"x{name}"
    while name in _KEYWORDS or name in taken:
        name += "′"
    return name


def is_module_name(name: str) -> bool:
    return all(agda_name(part, ()) == part for part in name.split("."))


def words_of(code: str) -> set[str]:
    for mark in "(){};":  # several times as fast as `WORD` on a large module
        code = code.replace(mark, " ")
    return set(code.split())
