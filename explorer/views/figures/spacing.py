"""Where the nodes of each row stand, and on which side their labels go: a linear program."""

import math
from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

from explorer.algebra.solver import Program
from explorer.views.figures.layers import Layers, Link, Node

LABEL_SPACE = 6.0
_SPACE = 13.0
_TIGHT_SPACE = 6.0

_Limit = tuple[dict[int, float], float]
"""Coefficients by column, whose sum must not exceed the number."""


class Box(NamedTuple):
    """A node's own width and height, and the width of the label beside it. A link passes one of no height."""

    width: float
    label: float = 0
    height: float = 14

    @property
    def room(self) -> float:
        """What the label adds to the width."""
        return self.label + LABEL_SPACE if self.label else 0


class Spacing(NamedTuple):
    """The middle of each node, the nodes whose labels are on their left, and the whole width."""

    x: Mapping[Node, float]
    label_left: set[Node]
    width: float


def space(layers: Layers, boxes: Mapping[Node, Box], ports: Mapping[Link, tuple[float, float]]) -> Spacing:
    """Minimise the links' sideways travel, weighted by their widths, and the width of the whole.

    The share of each label that lies to the left is a variable too, which is rounded for a second solve.
    """
    x = {node: index for index, node in enumerate(boxes)}
    left = {node: len(x) + index for node, index in x.items()}
    edge = 2 * len(x)
    costs = [0.0] * len(x) + [2.5 * boxes[node].room for node in left] + [2.0 * len(layers.rows)]
    limits: list[_Limit] = []
    for row in layers.rows:
        first, last = boxes[row[0]], boxes[row[-1]]
        limits.append(({x[row[0]]: -1, left[row[0]]: first.room}, -first.width / 2))
        limits.append(({x[row[-1]]: 1, left[row[-1]]: -last.room, edge: -1}, -last.width / 2 - last.room))
        for one, other in pairwise(row):
            a, b = boxes[one], boxes[other]
            apart = (a.width + b.width) / 2 + a.room + (_SPACE if a.height or b.height else _TIGHT_SPACE)
            limits.append(({x[one]: 1, x[other]: -1, left[one]: -a.room, left[other]: b.room}, -apart))
    for link, stops in layers.stops.items():
        offsets = [ports[link][0], *[0.0] * (len(stops) - 2), ports[link][1]]
        for (one, here), (other, there) in pairwise(zip(stops, offsets, strict=True)):
            limits += [({x[one]: s, x[other]: -s, len(costs): -1}, s * (there - here)) for s in (1, -1)]
            costs.append((link.width + 3) * (1 if boxes[one].height or boxes[other].height else 3))

    bounds = [(0.0, 1.0 if len(x) <= column < edge else math.inf) for column in range(len(costs))]
    program = Program(costs, bounds, [(terms, -math.inf, most) for terms, most in limits])
    relaxed = program.solve().values
    for side in (0, 1):
        program.set_bounds([column for column in left.values() if round(relaxed[column]) == side], side, side)
    solution = program.solve().values
    middles = {node: round(solution[column], 3) for node, column in x.items()}
    return Spacing(middles, {node for node in left if solution[left[node]] > 0.5}, solution[edge])
