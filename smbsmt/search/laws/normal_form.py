"""Regroups a size so that Z3 meets the upper bounds that it needs as terms."""

from __future__ import annotations

from collections import defaultdict

from smbsmt.terms import syntax as s
from smbsmt.terms.fragments import offsets

_MOST_LAYERS = 20
_WIDEST_CHAIN = 8


def regroup(size: s.Term) -> s.Term:
    """`max (↑ a) (max b (↑ c))` becomes `max b (↑ (max a c))`.

    `↑ (Lim c f) ≤ t` is proved through the join of everything that is strictly below `t`. In this form
    that join is a subterm of `t`.
    """
    layers: dict[int, list[s.Term]] = defaultdict(list)
    for atom, offset in offsets(size).items():
        layers[offset].append(atom)
    heights = sorted(layers, reverse=True)
    if len(heights) > _MOST_LAYERS:
        return _balanced([s.suc(atom, height) for height in heights for atom in layers[height]])
    inner: list[s.Term] = []
    for height, lower in zip(heights, [*heights[1:], 0], strict=True):
        inner = [s.suc(_balanced([*layers[height], *inner]), height - lower)]
    return inner[0]


def _balanced(parts: list[s.Term]) -> s.Term:
    """Z3 pays for depth, so a wide maximum is split in halves."""
    if len(parts) <= _WIDEST_CHAIN:
        return s.join(parts)
    middle = len(parts) // 2
    # A maximum in last place would be flattened into the chain.
    return s.join([_balanced(parts[:middle]), _balanced(parts[middle:-1]), parts[-1]])
