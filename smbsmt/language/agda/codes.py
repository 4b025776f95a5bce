"""Tells apart the ℂ and El of different modules, since the statement language has only one of each.

The `codes` of a meaning is a label. That of a declaration is its place, and that of an argument such as `λ _ → ℕ`
its text and scope. Outside its module, a parameter is labelled by its position, until the module is applied.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Container, Iterable, Mapping, Sequence

from smbsmt.language.agda.meanings import Use

TYPES = "types"  # every set is the code of itself
_AWAITED, _PASSED_ON, _DEPENDENT, _APPLIED = "#", "!", "\n", "\t"
_INSTANCE = re.compile(r"⦃|\{ \{")
# Which sets these range over is a part of what they mean. The paper's indMax assumes that none of them is empty.
_RANGING = frozenset("El Lim ⋁ Cℕ CℕIso indMax nindMax indMax∞".split())
_IDENTITY = re.compile(r"id|\( [λ\\] (?:([^_\s]\S*)|\( ([^_\s]\S*) : \S+ \)) (?:→|->) (?:\1|\2) \)")


def parameter(position: int) -> str:
    return f"{_AWAITED}{position}"


def is_identity(spelt: Sequence[str]) -> bool:
    return bool(_IDENTITY.fullmatch(" ".join(spelt)))


def has_instance(spelt: str) -> bool:
    return bool(_INSTANCE.search(spelt))


def is_settled(label: str) -> bool:
    """Whether it is the same at each use, with no argument left for Agda to find."""
    return not label.endswith(_DEPENDENT) and not has_instance(label)


def ranges(use: Use) -> bool:
    return use.meaning.kind == "builtin" and use.meaning.text in _RANGING


def labels(uses: Iterable[Use]) -> set[str]:
    return {label for _, meaning in uses if (label := meaning.codes) and not label.startswith(_AWAITED)}


def origin(label: str) -> str:
    """As it was where it was made."""
    return label.partition(_DEPENDENT)[0]


def outside(label: str, positions: Mapping[str, int], count: int, own: Container[str], header: str) -> str:
    """As seen from outside a module with `count` explicit parameters, which made the labels in `own`."""
    if (position := awaited(label)) is not None:
        if label.endswith(_PASSED_ON):
            return f"lost {label}{_DEPENDENT}" if count else label
        return parameter(position + count)
    if label in positions:
        return parameter(positions[label])
    is_own = origin(label) in own
    return f"{label}{_DEPENDENT}{'⦃' * has_instance(header)}{_DEPENDENT}" if is_own else label


def passed_on(label: str) -> str:
    """Of a member that may or may not take the parameters of the module that exports it."""
    return label if awaited(label) is None else label.rstrip(_PASSED_ON) + _PASSED_ON


def awaited(label: str) -> int | None:
    return int(label[1:].rstrip(_PASSED_ON)) if label.startswith(_AWAITED) else None


def applied(label: str, given: Mapping[int, str], count: int, arguments: str, new: Callable[[str], str]) -> str:
    """After the module is given `count` explicit arguments. `arguments` is the text of the hidden ones too."""
    if (position := awaited(label)) is not None:
        rest = parameter(position - count) + _PASSED_ON * label.endswith(_PASSED_ON)
        return given[position] if position < count else rest
    # More arguments may follow these.
    may_vary = label.endswith(_DEPENDENT) or _APPLIED in label
    return new(f"{label.replace(_DEPENDENT, _APPLIED)} {arguments}") if may_vary else label
