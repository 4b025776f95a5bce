"""Clauses that overlap earlier ones, where Agda may take them not to.

Its termination check drops a call that matches a clause with no recursion, if it holds that clause to overlap no other.
It is wrong about one that is unreachable, has fewer patterns, follows a literal or, before 2.6.4, is marked CATCHALL.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence

from smbsmt.editor.reflection.core import UNKNOWN, Core, CoreClause, Reflected, inside, names_in, signature

_Row = tuple[Core, ...]


def may_be_passed_over(clauses: Sequence[CoreClause], group: Collection[Reflected], has_catchall: bool) -> bool:
    """Whether a call in `group` may have been given to a later one of these clauses than the one that it reaches."""
    rows = [clause.patterns for clause in clauses]
    ends = [at for at, one in enumerate(clauses) if one.body and set(names_in([one.body])).isdisjoint(group)]
    overlapping = [at for at in ends if any(_overlap(rows[at], row) for row in rows[:at])]
    if not overlapping or len(ends) == len(clauses):
        return False
    is_plain = len(set(map(len, rows))) == 1 and all(_is_plain(part) for row in rows for part in inside(row))
    return has_catchall or not is_plain or not all(_is_reached(rows[at], rows[:at]) for at in overlapping)


def _overlap(first: _Row, second: _Row) -> bool:
    return all(
        _head(one) == _head(other) and _overlap(one.parts, other.parts)
        for one, other in zip(first, second, strict=False)
        if one.kind == other.kind and one.kind in ("con", "lit")
    )


def _head(pattern: Core) -> object:
    return pattern.head.original if pattern.kind == "con" else pattern.head


def _is_plain(pattern: Core) -> bool:
    """With no indices, Agda tries every constructor."""
    owner = pattern.head.original.owner if pattern.kind == "con" and pattern.head.original else None
    if owner is None:
        return pattern.kind == "var"
    variables, result = signature(owner.type)
    return result.kind == "sort" and len(variables) == owner.parameters


def _is_reached(row: _Row, earlier: list[_Row]) -> bool:
    """Whether some arguments match these plain patterns, and none of the earlier rows."""
    if not row or not earlier:
        return not earlier
    matched = {one[0].head.original: len(one[0].parts) for one in (row, *earlier) if one[0].kind == "con"}
    if not matched:
        return _is_reached(row[1:], [one[1:] for one in earlier])

    def opened(rows: list[_Row], constructor: Reflected) -> list[_Row]:
        fields = (UNKNOWN,) * matched.get(constructor, 0)
        fitting = [one for one in rows if one[0].kind != "con" or _head(one[0]) is constructor]
        return [(one[0].parts if one[0].kind == "con" else fields) + one[1:] for one in fitting]

    constructors = next(iter(matched)).owner.constructors
    return any(_is_reached(own, opened(earlier, each)) for each in constructors for own in opened([row], each))
