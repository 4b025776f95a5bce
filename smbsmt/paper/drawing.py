"""What the results of the sweep rest on, in layers: each is drawn below all that it needs."""

from __future__ import annotations

from collections import defaultdict
from itertools import accumulate, pairwise
from statistics import fmean
from typing import Any

from smbsmt.answers.report import Report
from smbsmt.display.markup import AMBER, BLUE, GREEN, GREY, PURPLE, RED, Markup, tint
from smbsmt.display.svg import BOX_HEIGHT, Drawing, box, box_width, curve_to, label, path
from smbsmt.errors import InputError
from smbsmt.paper.row import Row
from smbsmt.paper.sweep import ROOTS

_LAYER_WIDTH, _LAYER_HEIGHT = 620, 58  # pixels; the width is that of a layer's boxes alone
_GAP, _LANE = 8, 7
_PASSES = 12
_CROWDED = 200  # edges, from which on they are drawn fainter than the names
_SECTIONS = {
    "2": ("§2 trees", BLUE),
    "3": ("§3 maxima", AMBER),
    "4": ("§4 SMB-trees", GREEN),
    "5": ("§5 algebra", PURPLE),
}

# A name and a layer. In any layer but the name's own, it is the lane that its edges pass along.
_Slot = tuple[str, int]


def _direct_needs(rows: dict[str, Row], lemma: str | None) -> dict[str, list[str]]:
    """Each name after those that it needs. An edge that a longer path implies is left out."""
    ancestors: dict[str, set[str]] = {}
    needs: dict[str, list[str]] = {}
    for name, row in rows.items():
        for other in row.rests_on:
            ancestors.setdefault(other, set())
            needs.setdefault(other, [])
        implied = set().union(*[ancestors[other] for other in row.rests_on])
        needs[name] = [other for other in row.rests_on if other not in implied]
        ancestors[name] = implied | set(row.rests_on)
    return {name: own for name, own in needs.items() if lemma in (None, name) or name in ancestors[lemma or name]}


def _layers(needs: dict[str, list[str]]) -> dict[str, int]:
    """As high as there is room; then each name that needs nothing sinks to just above its first use."""
    layer: dict[str, int] = {}
    filled: dict[int, float] = defaultdict(float)
    for name, own in needs.items():
        at = max([layer[other] + 1 for other in own], default=0)
        while own and filled[at] and filled[at] + box_width(name) > _LAYER_WIDTH:
            at += 1
        layer[name] = at
        filled[at] += box_width(name) if own else 0
    for name in [name for name, own in needs.items() if not own]:
        at = min([layer[user] for user, own in needs.items() if name in own], default=1) - 1
        while at and filled[at] + box_width(name) > 1.2 * _LAYER_WIDTH:
            at -= 1
        layer[name] = at
        filled[at] += box_width(name)
    return layer


def _spread(wanted: list[float], widths: list[float]) -> list[float]:
    """The nearest centres, in this order, at which nothing overlaps: neighbours that would are moved as one."""
    offsets = list(accumulate([(first + second) / 2 for first, second in pairwise(widths)], initial=0.0))
    blocks: list[list[float]] = []
    for x, offset in zip(wanted, offsets, strict=True):
        blocks.append([x - offset])
        while len(blocks) > 1 and fmean(blocks[-2]) > fmean(blocks[-1]):
            blocks[-2:] = [blocks[-2] + blocks[-1]]
    # Held to the width of a full layer, or the picture drifts sideways as it goes down.
    slack = max(0.0, 1.3 * _LAYER_WIDTH - sum(widths)) / 2
    centred = (widths[0] - sum(widths)) / 2
    starts = [min(max(fmean(block), centred - slack), centred + slack) for block in blocks for _ in block]
    return [start + offset for start, offset in zip(starts, offsets, strict=True)]


def _positions(widths: dict[_Slot, float], edges: list[tuple[_Slot, _Slot]]) -> dict[_Slot, float]:
    """Sweeps down and up, moving each slot towards its neighbours in the layer just left."""
    neighbours: dict[tuple[_Slot, bool], list[_Slot]] = defaultdict(list)
    for upper, lower in edges:
        neighbours[lower, True].append(upper)
        neighbours[upper, False].append(lower)
    x = dict.fromkeys(widths, 0.0)
    for sweep in range(_PASSES + 1):
        downwards = sweep % 2 == 0
        for at in sorted({at for _, at in widths}, reverse=not downwards):
            slots = [slot for slot in widths if slot[1] == at]
            near = {slot: neighbours[slot, downwards] or neighbours[slot, not downwards] or [slot] for slot in slots}
            wanted = {slot: fmean([x[other] for other in near[slot]]) for slot in slots}
            slots.sort(key=wanted.__getitem__)
            x.update(
                zip(slots, _spread([wanted[slot] for slot in slots], [widths[slot] for slot in slots]), strict=True)
            )
    left = min([x[slot] - width / 2 for slot, width in widths.items()])
    return {slot: value - left for slot, value in x.items()}


def _colour(row: Row | None) -> str:
    return GREY if row is None else _SECTIONS[row.section[0]][1] if row.verdict == "proved" else RED


def _legend(colours: set[str]) -> tuple[list[Markup], float]:
    shapes, x = [label(2, 14, "key", "start", 0.7)], 34.0
    for text, colour in [("taken as given", GREY), *_SECTIONS.values(), ("not proved", RED)]:
        if colour in colours:
            shapes.append(box(x + box_width(text) / 2, 14, text, colour, dashed=colour == GREY))
            x += box_width(text) + _GAP
    return [*shapes, path(f"M2 34H{x:.0f}", tint(GREY, 0.3))], x


def dependencies(report: Report[Any], lemma: str | None) -> Drawing:
    rows = {row.name: row for row in report if isinstance(row, Row)}
    if not rows:
        raise InputError("only the report of sweep() has a graph to draw")
    if lemma is not None and lemma not in rows:
        raise InputError(f"the sweep has no result named {lemma!r}")
    needs = _direct_needs(rows, lemma)
    layer = _layers(needs)
    widths = {(name, at): box_width(name) + _GAP for name, at in layer.items()}
    edges: dict[tuple[_Slot, _Slot], None] = {}
    for name, own in needs.items():
        for other in own:
            lanes = [(other, at) for at in range(layer[other] + 1, layer[name])]
            widths |= dict.fromkeys(lanes, _LANE)
            edges |= dict.fromkeys(pairwise([(other, layer[other]), *lanes, (name, layer[name])]))
    x = _positions(widths, list(edges))
    y = {slot: 64 + _LAYER_HEIGHT * slot[1] for slot in widths}

    shapes, width = _legend({_colour(rows.get(name)) for name in needs})
    opacity = 0.55 if len(edges) < _CROWDED else 0.3
    for upper, lower in edges:
        start, end = y[upper] + BOX_HEIGHT / 2, y[lower] - BOX_HEIGHT / 2
        through = f"v{BOX_HEIGHT}" if layer[lower[0]] != lower[1] else ""
        steps = f"M{x[upper]:.0f} {start:.0f}{curve_to(x[lower], end, x[upper], start)}{through}"
        shapes.append(path(steps, tint(_colour(rows.get(upper[0])), opacity)))
    for slot in layer.items():
        row = rows.get(slot[0])
        tip = f"{row.statement}\nrests on {', '.join(row.rests_on)}" if row else ROOTS.get(slot[0], "")
        shapes.append(box(x[slot], y[slot], slot[0], _colour(row), tip=tip, dashed=not row, bold=slot[0] == lemma))
    width = max([width, *[x[slot] + own / 2 for slot, own in widths.items()]])
    subject = "the sweep" if lemma is None else lemma
    description = f"what {subject} rests on: {len(needs)} names in {max(layer.values()) + 1} layers"
    return Drawing(description, width, max(y.values()) + BOX_HEIGHT, shapes)
