"""Sizes as SymPy ordinals. SymPy is slow to import, so this is loaded only when one is asked for."""

from __future__ import annotations

import re
from typing import Any

from sympy import Integer
from sympy.sets import ordinals

from smbsmt.checkers.evaluator.ordinals import MAX_EXPONENT, Ordinal, Size, add, digits_of, ordinal
from smbsmt.errors import InputError


class Transfinite(ordinals.Ordinal):  # type: ignore[misc]
    """A SymPy ordinal that prints in the usual order: SymPy's own LaTeX for ω·2 is 2ω, which is ω."""

    def __str__(self) -> str:
        return str(from_sympy(self))

    __repr__ = __str__

    def __hash__(self) -> int:
        # As the SymPy ordinal that it equals. SymPy's `omega` has a hash of its own, unlike other copies of ω.
        return hash(ordinals.omega if self == ordinals.omega else ordinals.Ordinal(*self.terms))

    def _sympystr(self, printer: object) -> str:
        return str(self)

    def _latex(self, printer: object) -> str:
        return re.sub(r"\^(\d+)", r"^{\1}", str(self)).replace("ω", r"\omega").replace("·", r" \cdot ")


def to_sympy(size: Ordinal) -> Transfinite:
    powers = [ordinals.OmegaPower(power, digit) for power, digit in enumerate(digits_of(size)) if digit]
    return Transfinite(*reversed(powers))


def from_sympy(value: Any) -> Size:
    if isinstance(value, Integer):
        return int(value)
    if not isinstance(value, ordinals.Ordinal):
        raise InputError(f"expected an ordinal or an integer, found the SymPy expression {value}")
    total: Size = 0
    for term in value.terms:
        power = from_sympy(term.exp)
        if not isinstance(power, int) or power > MAX_EXPONENT:
            raise InputError(f"a size has no power of ω above ω^{MAX_EXPONENT}")
        total = add(total, ordinal(*[0] * power, int(term.mult)))  # SymPy lets an exponent repeat
    return total
