"""SVG elements in which users' text stays text, and the frame that every figure shares.

Only presentation attributes are used, so that drawing programs show what browsers show.
"""

import base64
import html
import math
import textwrap
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from explorer.model.numbers import Amount
from explorer.views.terminal import printable

# The palette of Okabe and Ito, which holds up under every common colour blindness, less its pale yellow.
BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY = "#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9"
INK, MUTED, GREY, PALE, WHITE = "#1a1a1a", "#595959", "#b4b4b4", "#f1f1f1", "#ffffff"
COLOURS = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, INK)

FONT_SIZE = 12
_MARGIN = 20
_LINE = 17
_SAMPLE = 44
_LEAST_WIDTH = 460


@dataclass(frozen=True, repr=False)
class Figure:
    """A finished picture. `molecules` are the ids of those that it shows.

    On a map, `unmapped` is the share of the flow, summed over all reactions, that the map does not hold.
    """

    kind: str
    title: str
    caption: str
    svg: str
    molecules: tuple[str, ...]
    threshold: float | None = None
    unmapped: float | None = None

    def as_image(self) -> str:
        """Return an HTML image, which is kept by sanitisers that would remove inline SVG."""
        source = f"data:image/svg+xml;base64,{base64.b64encode(self.svg.encode()).decode()}"
        return element("img", src=source, alt=self.title, style="max-width: 100%")

    def _repr_svg_(self) -> str:
        return self.svg

    def __repr__(self) -> str:
        return f"<Figure: {self.title}>"


class Drawing(NamedTuple):
    """SVG elements that fill a box whose corner is at the origin."""

    parts: Sequence[str]
    width: float
    height: float


class Key(NamedTuple):
    """A line of the legend: a sample, drawn from x = 0 to 34 about y = 0, and what it means."""

    sample: str
    meaning: str


def escape(words: str) -> str:
    r"""Make any string safe as XML or HTML text, or as an attribute's value.

    >>> print(escape("<b>x & y\x00"))
    &lt;b&gt;x &amp; y\x00
    """
    return html.escape(printable(words).replace("\ufffe", r"\ufffe").replace("\uffff", r"\uffff"))


def element(tag: str, *children: str, **attributes: str | float | None) -> str:
    """Write an element round children that are already markup. An underscore in a name is a hyphen.

    >>> element("path", stroke_width=1 / 3, fill=None)
    '<path stroke-width="0.333"/>'
    """
    given = {name.replace("_", "-"): value for name, value in attributes.items() if value is not None}
    written = "".join(f' {name}="{_value(value)}"' for name, value in given.items())
    return f"<{tag}{written}>{''.join(children)}</{tag}>" if children else f"<{tag}{written}/>"


def _value(value: str | float) -> str:
    return escape(value) if isinstance(value, str) else f"{round(value, 3):g}"


def text(x: float, y: float, words: str, note: str = "", **attributes: str | float | None) -> str:
    """Write a line of text whose middle is at height `y`, with a quieter `note` after it."""
    after = element("tspan", escape(f" {note}"), fill=MUTED, font_weight="normal") if note else ""
    return element("text", escape(words), after, x=x, y=y + 4, **attributes)


def hoverable(lines: Iterable[str], *children: str, **data: str | float | None) -> str:
    """Group elements under a tip of some lines, with `data-` attributes that say what they stand for."""
    tip = element("title", "\n".join(escape(line) for line in lines if line))
    return element("g", tip, *children, **{f"data_{name}": value for name, value in data.items()})


def arrowhead(x: float, y: float, colour: str, *, up: bool = False, size: float = 5) -> str:
    """Draw a triangle whose tip is at a point."""
    back = y + size * (1.7 if up else -1.7)
    return element("path", d=f"M{x:.1f} {y:.1f}L{x - size:.1f} {back:.1f}h{2 * size:.1f}z", fill=colour)


def text_width(words: str, size: float = FONT_SIZE) -> float:
    """Estimate, generously, the width of some text in Arial or Helvetica."""
    return size * sum(map(_advance, printable(words)))


def _advance(character: str) -> float:
    if character in " .,:;'|!ijltfI[]()-/r":
        return 0.33
    if character in "mwMW%@→…" or unicodedata.east_asian_width(character) in "WF":
        return 1.0
    return 0.75 if character.isupper() else 0.58


def figures(value: Amount) -> str:
    """Write a flow to four significant figures.

    >>> figures(22.809833), figures(60.00000001), figures(123456.7), figures(2.5e-7)
    ('22.81', '60', '123457', '2.5e-07')
    """
    return f"{float(value):.0f}" if 1e3 <= abs(float(value)) < 1e7 else f"{float(value):.4g}"


def frame(title: str, caption: str, drawing: Drawing, legend: Sequence[Key] = ()) -> str:
    """Make a whole SVG document: the title and caption, the drawing, and the legend under it."""
    keys = (_SAMPLE + text_width(key.meaning, 11) for key in legend)
    inner = max(drawing.width, _LEAST_WIDTH, text_width(title, 16.5), *keys)
    parts = [text(0, 6, title, font_size=15, font_weight="bold")]
    y = 28.0
    for line in textwrap.wrap(caption, int(len(caption) * min(inner, 900) / text_width(caption or " ")) or 1):
        parts.append(text(0, y, line, fill=MUTED, font_size=11.5))
        y += _LINE - 1
    y += 8
    parts.append(element("g", *drawing.parts, transform=f"translate({(inner - drawing.width) / 2:.1f} {y})"))
    y += drawing.height + (10 if legend else 0)
    for key in legend:
        y += _LINE
        meaning = text(_SAMPLE, 0, key.meaning, font_size=11)
        parts.append(element("g", key.sample, meaning, transform=f"translate(0 {y:.1f})"))
    width, height = math.ceil(inner) + 2 * _MARGIN, math.ceil(y) + 2 * _MARGIN
    return element(
        "svg",
        element("title", escape(title)),
        element("desc", escape(caption)),
        element("rect", width=width, height=height, fill=WHITE),
        element("g", "\n".join(parts), transform=f"translate({_MARGIN} {_MARGIN})"),
        xmlns="http://www.w3.org/2000/svg",
        width=width,
        height=height,
        viewBox=f"0 0 {width} {height}",
        role="img",
        font_family="Arial, Helvetica, 'Liberation Sans', sans-serif",
        font_size=FONT_SIZE,
        fill=INK,
    )
