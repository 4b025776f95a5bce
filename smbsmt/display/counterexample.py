"""A counterexample on a card: its values, and the sequence that climbs to a limit and never reaches it."""

from __future__ import annotations

from typing import Any

from smbsmt.base.capacity import deep
from smbsmt.checkers.evaluator import Counterexample
from smbsmt.checkers.evaluator.ordinals import Ordinal
from smbsmt.checkers.evaluator.semantics import Evaluator
from smbsmt.checkers.evaluator.values import NATURALS, imported
from smbsmt.display.cards import bold_code, equations
from smbsmt.display.markup import BLUE, GREY, RED, Markup, code, colour_of, faint, table, tag, tint
from smbsmt.display.svg import Drawing, clipped, label, path, text_width
from smbsmt.errors import UndecidedError
from smbsmt.terms import syntax as s
from smbsmt.terms.node import subterms
from smbsmt.terms.printer import abridged

_MEMBERS = 7
_MOST_LIMITS_TRIED = 20
_STEP, _RISE, _RUNG = 36, 96, 24  # pixels: between members, up to the limit, and between sizes above it
_SHRINK = 0.68  # each member closes the same share of the gap that is left


def counterexample_panel(counterexample: Counterexample) -> Markup:
    parts = [equations(counterexample.shown)]
    if comparison := counterexample.comparison:
        left, right = comparison.formula.children
        sign = {"≤": "≰", "<": "≮", "≈": "≉"}[comparison.formula.sign]
        sides = [code(abridged(left)), code(comparison.formula.sign), code(abridged(right))]
        values = [
            bold_code(str(comparison.left)),
            tag("span", sign, style="font-size:1.15em;line-height:1"),
            bold_code(str(comparison.right)),
        ]
        look = f"background:{tint(colour_of('refuted'), 0.1)};border-radius:4px;padding:.1em 0 .1em .9em"
        parts.append(tag("div", table([[faint("needs"), *sides], [faint("but"), *values]]), style=look))
    drawing = climb(counterexample)
    style = "display:flex;flex-wrap:wrap;gap:.5em 2em;align-items:center"
    return tag("div", *parts, drawing.svg if drawing else "", style=style)


@deep
def climb(counterexample: Counterexample) -> Drawing | None:
    """Of the first such limit in the goal, or else in a hypothesis."""
    statement = counterexample.statement
    formulas = [statement.goal, *statement.hypotheses]
    evaluator = Evaluator(counterexample.model, formulas)
    limits = [node for node in subterms(*formulas) if type(node) is s.Limit and node.free <= statement.variable_set]
    for limit in limits[:_MOST_LIMITS_TRIED]:
        try:
            top = evaluator.value(limit, {})
            if not isinstance(top, Ordinal) or top.digits[0] or evaluator.value(limit.code, {}).size != NATURALS.size:
                continue
            members = [evaluator.value(limit.body, {limit.variable: index}) for index in range(_MEMBERS)]
            if not evaluator.holds(s.forall([limit.variable], s.Lt(limit.body, limit)), {}):
                continue
        except UndecidedError:
            continue
        levels = {top: [clipped(limit, 24)]}
        if comparison := counterexample.comparison:
            for side, value in zip(comparison.formula.children, (comparison.left, comparison.right), strict=True):
                levels.setdefault(imported(value), []).extend([clipped(side, 24)] * (side != limit))
        return _drawing(limit, top, members, levels)
    return None


def _drawing(limit: s.Limit, top: Ordinal, members: list[Any], levels: dict[Any, list[str]]) -> Drawing:
    above = sorted([value for value in levels if value >= top], reverse=True)
    below = sorted({*members, *levels}.difference(above))
    ceiling = _RUNG * len(above) - 12
    heights: dict[Any, float] = {value: 12 + _RUNG * rank for rank, value in enumerate(above)}
    heights |= {value: ceiling + 12 + _RISE * _SHRINK**rank for rank, value in enumerate(below)}
    floor, right = ceiling + _RISE + 48, _STEP * (_MEMBERS + 1)
    # A level just under the limit has no room for a caption, and the card gives its value.
    captions = {
        value: " = ".join(dict.fromkeys([*names, str(value)]))
        for value, names in levels.items()
        if not 0 < heights[value] - ceiling < 18
    }
    shapes = []
    for value, caption in captions.items():
        stroke = tint(BLUE if value == top else RED, 0.9)
        shapes.append(path(f"M4 {heights[value]:.0f}H{right}", stroke, dashed=value == top))
        shapes.append(label(right + 8, heights[value], caption, "start"))
    points = [(18 + _STEP * index, heights[value]) for index, value in enumerate(members)]
    shapes.append(path("M" + "L".join([f"{x} {y:.0f}" for x, y in points]), tint(BLUE, 0.45)))
    for index, ((x, y), value) in enumerate(zip(points, members, strict=True)):
        shapes += [tag("circle", cx=x, cy=y, r=3.5, fill=tint(BLUE, 1)), label(x, y + 14, str(value).replace(" ", ""))]
        shapes.append(label(x, floor + 2, index, opacity=0.6))
    shapes += [label(right - 16, ceiling + 16, "⋯"), path(f"M4 {floor - 10}H{right}", tint(GREY, 0.5))]
    axis = clipped(f"{limit.variable} ↦ {limit.body}", 30)
    shapes.append(label(right + 8, floor + 2, axis, "start", 0.6))
    width = right + 16 + max(map(text_width, [axis, *captions.values()]))
    return Drawing(f"{', '.join(map(str, members))}, … climbs to {top}", width, floor + 14, shapes)
