"""Why a recursive group terminates, as data from which a proof can be written."""

from __future__ import annotations

from typing import NamedTuple

from smbsmt.programs.expr import Symbol
from smbsmt.programs.program import Ensures, FunctionClause, Measure
from smbsmt.programs.sizes import Size
from smbsmt.termination.copies import Copy


class Argument(NamedTuple):
    """`functions` have `measures`, unless only the size-change principle shows that they terminate.

    `sizes` are the derived size functions in the measures and `bounds`, and those that they call. `clauses` has the
    clauses of all these and of the `copies`, with the calls of copies in place.
    """

    functions: list[Symbol]
    measures: dict[Symbol, Measure]
    bounds: dict[Symbol, list[Ensures]]
    sizes: dict[Symbol, Size]
    copies: dict[Symbol, Copy]
    clauses: dict[Symbol, list[FunctionClause]]
