"""Coordinates for layers: where each node stands, and the curve of each link."""

import math
from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

from explorer.views.figures import svg
from explorer.views.figures.layers import Layers, Link, Node, Stop

_SPACE = 14.0
_STOP_SPACE = 7.0
_LABEL_SPACE = 7.0
_BEND = 7.0


class Box(NamedTuple):
    """A node's own width and height, and the width of the label beside it."""

    width: float
    label: float = 0
    height: float = 14


class Layout:
    """The layers, spaced so that nothing overlaps and wide links run straight.

    `ports` gives the middle of each link's two ends, from the middle of its source and of its target.
    `x` is the middle of each node. Between two rows lie the turns under the upper one, the band in which
    links move sideways, and the turns over the lower one.
    """

    def __init__(
        self,
        layers: Layers,
        boxes: Mapping[Node, Box],
        ports: Mapping[Link, tuple[float, float]],
        gap: float,
    ) -> None:
        self._layers, self._ports = layers, ports
        self._boxes = {
            node: Box(node.link.width, height=0) if isinstance(node, Stop) else boxes[node]
            for node in layers.row
        }
        turns = {turn for link in layers.links for turn in layers.turns(link)}
        self._label_left = {node for node, side in turns if side > 0 and (node, -1) not in turns}
        self.x = self._straighten()
        self.width = max(self.x[node] + self._reach(node, 1) for node in self.x)
        self._depth: dict[tuple[Link, bool], float] = {}
        self._middles: list[float] = []
        self._bands: list[tuple[float, float]] = []
        self.height = self._stack(gap)

    def y(self, node: Node) -> float:
        """Return the height of a node's middle."""
        return self._middles[self._layers.row[node]]

    def label(self, node: Node, words: str, note: str = "", **attributes: str | float) -> str:
        """Write a node's label in the room that was kept for it."""
        side = -1 if node in self._label_left else 1
        x = self.x[node] + side * (self._boxes[node].width / 2 + _LABEL_SPACE)
        return svg.text(x, self.y(node), words, note, text_anchor="end" if side < 0 else None, **attributes)

    def curve(self, link: Link, ports: tuple[float, float] | None = None, shift: float = 0) -> str:
        """Return the SVG path of a link's middle, or of a strand in it.

        A strand has `ports` of its own, and lies `shift` to the right of the middle where it runs down.
        """
        stops, climbs = self._layers.stops[link], self._layers.climbs(link)
        xs = self._xs(link, ports, shift)
        rows = [self._layers.row[stop] for stop in stops]
        path = [f"M{xs[0]:.1f} {self.y(link.source):.1f}"]
        for index, (x0, x1) in enumerate(pairwise(xs)):
            if rows[index] == rows[index + 1]:
                path.append(self._turn(link, x0, x1, shift, under=index == 0))
            elif abs(x1 - x0) > 0.05:
                y0, y1 = self._bands[min(rows[index : index + 2])][:: -1 if climbs else 1]
                y = (y0 + y1) / 2
                path.append(f"V{y0:.1f}C{x0:.1f} {y:.1f} {x1:.1f} {y:.1f} {x1:.1f} {y1:.1f}")
        return "".join(path) + f"V{self.y(link.target):.1f}"

    def halfway(self, link: Link, shift: float = 0) -> tuple[float, float]:
        """Return a point at which a climbing link, or a strand in it, runs straight up."""
        stops = self._layers.stops[link]
        stop = stops[len(stops) // 2]
        return self.x[stop] - shift, self.y(stop)

    def _xs(self, link: Link, ports: tuple[float, float] | None = None, shift: float = 0) -> list[float]:
        start, end = ports or self._ports[link]
        shift = -shift if self._layers.climbs(link) else shift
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

    def _reach(self, node: Node, side: int) -> float:
        box = self._boxes[node]
        labelled = box.label and (side < 0) == (node in self._label_left)
        return box.width / 2 + (box.label + _LABEL_SPACE if labelled else 0)

    def _straighten(self) -> dict[Node, float]:
        """Minimise the links' sideways travel, weighted by width, and the whole width: a linear program."""
        from scipy.optimize import linprog
        from scipy.sparse import coo_array

        column = {node: index for index, node in enumerate(self._layers.row)}
        edge = len(column)
        costs = [0.0] * edge + [3.0 * len(self._layers.rows)]
        limits: list[tuple[dict[int, int], float]] = []  # each says: the sum is at most the bound
        for row in self._layers.rows:
            limits.append(({column[row[0]]: -1}, -self._reach(row[0], -1)))
            limits.append(({column[row[-1]]: 1, edge: -1}, -self._reach(row[-1], 1)))
            for left, right in pairwise(row):
                space = _STOP_SPACE if isinstance(left, Stop) and isinstance(right, Stop) else _SPACE
                room = self._reach(left, 1) + space + self._reach(right, -1)
                limits.append(({column[left]: 1, column[right]: -1}, -room))
        for link, stops in self._layers.stops.items():
            start, end = self._ports[link]
            offsets = [start, *[0.0] * (len(stops) - 2), end]
            for (one, here), (other, there) in pairwise(zip(stops, offsets, strict=True)):
                for sign in (1, -1):
                    terms = {column[one]: sign, column[other]: -sign, len(costs): -1}
                    limits.append((terms, sign * (there - here)))
                passing = isinstance(one, Stop) and isinstance(other, Stop)
                costs.append((link.width + 3) * (3 if passing else 1))
        entries = [(n, row, at) for row, (terms, _) in enumerate(limits) for at, n in terms.items()]
        values, *where = zip(*entries, strict=True)
        matrix = coo_array((values, tuple(where)), shape=(len(limits), len(costs)))
        solution = linprog(costs, matrix, [bound for _, bound in limits], method="highs-ds").x
        return {node: round(float(solution[index]), 3) for node, index in column.items()}

    def _stack(self, gap: float) -> float:
        """Give each row its height, leaving wide links the room to bend, and return the whole height."""
        bands = [gap] * len(self._layers.rows)
        for link, stops in self._layers.stops.items():
            rows = [self._layers.row[stop] for stop in stops]
            for (one, other), (x0, x1) in zip(pairwise(rows), pairwise(self._xs(link)), strict=True):
                if one != other:
                    needed = math.sqrt(abs(x1 - x0) * (1.4 * link.width + 7))
                    bands[min(one, other)] = max(bands[min(one, other)], needed)
        y = 0.0
        for index, row in enumerate(self._layers.rows):
            half = max(self._boxes[node].height for node in row) / 2
            self._middles.append(y + self._nest(index, half, under=False))
            y = self._middles[-1] + self._nest(index, half, under=True)
            self._bands.append((y, y + bands[index]))
            y += bands[index]
        return self._bands[-1][0]

    def _nest(self, row: int, half: float, under: bool) -> float:
        """Nest the turns on one side of a row, the short within the long, and return the room they take."""
        spans = {
            link: sorted(self._xs(link)[:2] if under else self._xs(link)[-2:])
            for link in self._layers.links
            if self._layers.climbs(link) and self._layers.row[link.source if under else link.target] == row
        }
        taken: list[tuple[float, float, float]] = []
        for link in sorted(spans, key=lambda link: spans[link][1] - spans[link][0]):
            left, right = spans[link][0] - link.width / 2, spans[link][1] + link.width / 2
            floor = max((depth + 3 for a, b, depth in taken if a < right and left < b), default=half + _BEND)
            self._depth[link, under] = floor + link.width / 2
            taken.append((left, right, floor + link.width))
        return max((depth for _, _, depth in taken), default=half)
