"""Coordinates for layers: where each node stands, and the curve of each link."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from statistics import fmean

from explorer.views.figures import svg
from explorer.views.figures.layers import Layers, Link, Node, Stop
from explorer.views.figures.spacing import LABEL_SPACE, Box, space

LINE_HEIGHT = 13
_BEND = 6.0

Strand = tuple[float, float]
"""Where a line starts and ends, from the middle of its link's source and of its target."""


class Layout:
    """The layers, spaced so that nothing overlaps and wide links run straight.

    A link is drawn as one or more `strands`, which share its width from left to right. Between two rows lie
    the turns under the upper one, the lane in which links move sideways, and the turns over the lower one.
    """

    def __init__(
        self, layers: Layers, boxes: Mapping[Node, Box], strands: Mapping[Link, Sequence[Strand]], gap: float
    ) -> None:
        self._layers, self._strands = layers, strands
        self._boxes = {
            node: Box(node.link.width, height=0) if isinstance(node, Stop) else boxes[node]
            for node in layers.row
        }
        ports = {
            link: (fmean(s[0] for s in some), fmean(s[1] for s in some)) for link, some in strands.items()
        }
        self.x, self._label_left, self.width = space(layers, self._boxes, ports)
        self._depth: dict[tuple[Link, bool], float] = {}
        self._middles: list[float] = []
        self._lanes: list[tuple[float, float]] = []
        self.height = self._stack(gap)

    def y(self, node: Node) -> float:
        """Return the height of a node's middle."""
        return self._middles[self._layers.row[node]]

    def label(self, node: Node, lines: Sequence[str], note: str = "", **attributes: str | float) -> str:
        """Write a node's label in the room that was kept for it, with a note after its last line."""
        side = -1 if node in self._label_left else 1
        x = self.x[node] + side * (self._boxes[node].width / 2 + LABEL_SPACE)
        top = self.y(node) - LINE_HEIGHT * (len(lines) - 1) / 2
        anchor = "end" if side < 0 else None
        return "".join(
            svg.text(
                x, top + LINE_HEIGHT * n, line, note * (n == len(lines) - 1), text_anchor=anchor, **attributes
            )
            for n, line in enumerate(lines)
        )

    def curve(self, link: Link, strand: int = 0) -> str:
        """Return the SVG path of a strand."""
        xs = self._xs(link, strand)
        rows = [self._layers.row[stop] for stop in self._layers.stops[link]]
        path = [f"M{xs[0]:.1f} {self.y(link.source):.1f}"]
        for index, (x0, x1) in enumerate(pairwise(xs)):
            if rows[index] == rows[index + 1]:
                path.append(self._turn(link, x0, x1, self._shift(link, strand), under=index == 0))
            elif abs(x1 - x0) > 0.05:
                y0, y1 = self._lanes[min(rows[index : index + 2])][:: -1 if self._layers.climbs(link) else 1]
                y = (y0 + y1) / 2
                path.append(f"V{y0:.1f}C{x0:.1f} {y:.1f} {x1:.1f} {y:.1f} {x1:.1f} {y1:.1f}")
        return "".join(path) + f"V{self.y(link.target):.1f}"

    def halfway(self, link: Link, strand: int = 0) -> tuple[float, float]:
        """Return a point at which a strand of a climbing link runs straight up."""
        stops = self._layers.stops[link]
        return self._xs(link, strand)[len(stops) // 2], self.y(stops[len(stops) // 2])

    def _shift(self, link: Link, strand: int) -> float:
        """Return how far a strand lies to the right of its link's middle, where that runs down."""
        return link.width * ((strand + 0.5) / len(self._strands[link]) - 0.5)

    def _xs(self, link: Link, strand: int) -> list[float]:
        start, end = self._strands[link][strand]
        shift = self._shift(link, strand) * (-1 if self._layers.climbs(link) else 1)
        between = [self.x[stop] + shift for stop in self._layers.stops[link][1:-1]]
        return [self.x[link.source] + start, *between, self.x[link.target] + end]

    def _turn(self, link: Link, x0: float, x1: float, shift: float, under: bool) -> str:
        right, down = 1 if x1 > x0 else -1, 1 if under else -1
        y = self.y(link.source if under else link.target) + down * self._depth[link, under] - right * shift
        r = min(link.width / 2 + _BEND - down * right * shift, abs(x1 - x0) / 2)
        arc = f"A{r:.1f} {r:.1f} 0 0 {int(right != down)}"
        return (
            f"V{y - down * r:.1f}{arc} {x0 + right * r:.1f} {y:.1f}"
            f"H{x1 - right * r:.1f}{arc} {x1:.1f} {y - down * r:.1f}"
        )

    def _stack(self, gap: float) -> float:
        """Give each row its height, leaving wide links the room to bend, and return the whole height."""
        lanes = [gap] * len(self._layers.rows)
        for link, stops in self._layers.stops.items():
            rows = [self._layers.row[stop] for stop in stops]
            count = len(self._strands[link])
            stiffness = (1.1 if count == 1 else 0.35) * link.width + 3
            for strand in range(count):
                for (one, other), (x0, x1) in zip(
                    pairwise(rows), pairwise(self._xs(link, strand)), strict=True
                ):
                    if one != other:
                        lanes[min(one, other)] = max(
                            lanes[min(one, other)], math.sqrt(abs(x1 - x0) * stiffness)
                        )
        y = 0.0
        for index, row in enumerate(self._layers.rows):
            half = max(self._boxes[node].height for node in row) / 2
            self._middles.append(y + self._nest(index, half, under=False))
            y = self._middles[-1] + self._nest(index, half, under=True)
            self._lanes.append((y, y + lanes[index]))
            y += lanes[index]
        return self._lanes[-1][0]

    def _nest(self, row: int, half: float, under: bool) -> float:
        """Nest the turns on one side of a row, the short within the long, and return the room they take."""
        spans = {}
        for link in self._layers.links:
            if self._layers.climbs(link) and self._layers.row[link.source if under else link.target] == row:
                xs = self._xs(link, len(self._strands[link]) // 2)
                spans[link] = sorted(xs[:2] if under else xs[-2:])
        taken: list[tuple[float, float, float]] = []
        for link in sorted(spans, key=lambda link: spans[link][1] - spans[link][0]):
            left, right = spans[link][0] - link.width / 2, spans[link][1] + link.width / 2
            floor = max((depth + 3 for a, b, depth in taken if a < right and left < b), default=half + _BEND)
            self._depth[link, under] = floor + link.width / 2
            taken.append((left, right, floor + link.width))
        return max((depth for _, _, depth in taken), default=half)
