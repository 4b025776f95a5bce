"""Pictures, as SVG written by hand: a tree, a sequence that climbs to its limit, and the sweep's graph."""

from __future__ import annotations

from typing import Any

from smbsmt.answers.report import Report
from smbsmt.answers.result import Result
from smbsmt.display.svg import Drawing
from smbsmt.errors import InputError


def draw(subject: Any, lemma: str | None = None, *, members: int = 3, depth: int = 2) -> Drawing:
    """Draws a tree of `smbsmt.trees`, a result whose counterexample climbs to a limit, or the report of `sweep`.

    Of a tree, it shows `members` of each limit, to `depth` limits deep. Of the sweep, what `lemma` rests on, or all.
    """
    if isinstance(subject, Report):
        from smbsmt.paper.drawing import dependencies

        return dependencies(subject, lemma)
    if lemma is not None:
        raise InputError("only the sweep has lemmas to choose from")
    if isinstance(subject, Result):
        from smbsmt.display.counterexample import climb

        drawing = subject.counterexample and climb(subject.counterexample)
        if not drawing:
            raise InputError(f"{subject.name} has no counterexample with a sequence that climbs to a limit")
        return drawing
    from smbsmt.trees.drawing import tree

    return tree(subject, members, depth)
