"""A picture, and the few shapes that pictures are made of."""

from __future__ import annotations

from smbsmt.display.markup import MONOSPACE, Markup, root, tag, tint

FONT_SIZE = 12
BOX_HEIGHT = 22
_CHARACTER_WIDTH = 0.61 * FONT_SIZE
_LONGEST_LABEL = 44


class Drawing:
    """`svg` is the picture as text, which is also a whole `.svg` file. It prints as its `description`."""

    def __init__(self, description: str, width: float, height: float, shapes: list[Markup]) -> None:
        self.description = description
        self.svg = tag(
            "svg",
            *shapes,
            xmlns="http://www.w3.org/2000/svg",
            role="img",
            aria_label=description,
            viewBox=f"0 0 {width:.0f} {height:.0f}",
            width=round(width),
            # A wide picture shrinks to fit only while its text can be read, and then scrolls.
            style=f"max-width:100%;min-width:{0.75 * width:.0f}px;height:auto",
            font_family=MONOSPACE,
            font_size=FONT_SIZE,
            fill="currentColor",
        )

    def __repr__(self) -> str:
        return self.description

    def _repr_html_(self) -> str:
        """Not `_repr_svg_`: a notebook shows that as an image, which cannot take the colour of the page's text."""
        return str(root(self.svg))


def clipped(text: object, most: int = _LONGEST_LABEL) -> str:
    whole = str(text)
    return whole if len(whole) <= most else f"{whole[: most - 1]}…"


def text_width(text: str) -> float:
    return len(text) * _CHARACTER_WIDTH


def box_width(text: str) -> float:
    return max(BOX_HEIGHT, text_width(text) + 14)


def label(x: float, y: float, text: object, anchor: str = "middle", opacity: float | None = None) -> Markup:
    """Centred on `y`."""
    return tag("text", text, x=x, y=y + FONT_SIZE / 3, text_anchor=anchor, opacity=opacity)


def path(steps: str, stroke: str, width: float = 1.2, *, dashed: bool = False) -> Markup:
    return tag(
        "path", d=steps, fill="none", stroke=stroke, stroke_width=width, stroke_dasharray="5 4" if dashed else None
    )


def curve_to(x: float, y: float, from_x: float, from_y: float) -> str:
    """A step of a path that leaves and arrives vertically."""
    middle = (y + from_y) / 2
    return f"C{from_x:.0f} {middle:.0f} {x:.0f} {middle:.0f} {x:.0f} {y:.0f}"


def box(
    x: float, y: float, text: str, colour: str, *, tip: str = "", dashed: bool = False, bold: bool = False
) -> Markup:
    """Centred on (`x`, `y`)."""
    width = box_width(text)
    shape = tag(
        "rect",
        x=x - width / 2,
        y=y - BOX_HEIGHT / 2,
        width=width,
        height=BOX_HEIGHT,
        rx=BOX_HEIGHT / 2,
        fill=tint(colour, 0.35 if bold else 0.14),
        stroke=tint(colour, 0.9),
        stroke_width=2 if bold else None,
        stroke_dasharray="3 3" if dashed else None,
    )
    return tag("g", tag("title", tip) if tip else "", shape, label(x, y, text))
