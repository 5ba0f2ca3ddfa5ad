"""Rows, and the order within them, for a graph that is read from top to bottom.

Graphviz's dot does the work, inside this process (Gansner et al., IEEE Trans. Softw. Eng. 19:214, 1993).
It is given numbers only, never a user's text, and no font, so a figure is the same on every machine.
"""

import math
import random
import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import combinations, pairwise
from typing import NamedTuple

Node = Hashable

_TRIES = 12
_EFFORT = 1800


class Link(NamedTuple):
    """An arrow that takes up some width. The wider it is, the shorter and straighter it is kept."""

    source: Node
    target: Node
    width: float


class Stop(NamedTuple):
    """The place where a link passes through a row."""

    link: Link
    row: int


def assign_rows(links: Sequence[Link], starts: Iterable[Node] = ()) -> dict[Node, int]:
    """Give each node a row, so that links point down but for those that close a cycle.

    A cycle is cut where it returns to the node by which it is best reached from the `starts`.
    """
    nodes = list(dict.fromkeys([*starts, *(end for link in links for end in link[:2])]))
    closing = _closing_links(links, nodes)
    number = {node: index for index, node in enumerate(nodes)}
    lines = [str(index) for index in number.values()]
    for link in links:
        upper, lower = (link.target, link.source) if link in closing else link[:2]
        lines.append(f"{number[upper]}->{number[lower]}[weight={1 + round(link.width)}]")
    found = _dot(lines, "rank", phase=1)
    return {node: found[index] for node, index in number.items()}


def _closing_links(links: Sequence[Link], nodes: Sequence[Node]) -> set[Link]:
    """Keep the tree of widest ways from the starts, then, widest first, each link that closes no cycle."""
    rest = sorted(links, key=lambda link: -link.width)
    below: dict[Node, set[Node]] = {}

    def keep(link: Link) -> None:
        for reached in below.values():
            if link.source in reached:
                reached |= below[link.target]

    for start in nodes:
        below.setdefault(start, {start})
        while link := next((one for one in rest if one.source in below and one.target not in below), None):
            below[link.target] = {link.target}
            keep(link)
    closing = set()
    for link in rest:
        if link.source in below[link.target]:
            closing.add(link)
        else:
            keep(link)
    return closing


class Layers:
    """The nodes of each row from left to right, with few crossings.

    A link leaves the bottom of its source and enters the top of its target, by way of a `Stop` in each row
    between. One that climbs turns round under its source and over its target, so it stops in their rows too.
    """

    def __init__(self, row: Mapping[Node, int], links: Sequence[Link]) -> None:
        packed = {old: new for new, old in enumerate(sorted(set(row.values())))}
        self.links = links
        self.row = {node: packed[old] for node, old in row.items()}
        self.stops: dict[Link, list[Node]] = {}
        for link in links:
            first, last = self.row[link.source], self.row[link.target]
            between = range(first, last - 1, -1) if self.climbs(link) else range(first + 1, last)
            stops = [Stop(link, index) for index in between]
            self.row.update((stop, stop.row) for stop in stops)
            self.stops[link] = [link.source, *stops, link.target]
        tries = max(1, min(_TRIES, _EFFORT // len(self.row))) if len(self.row) > len(packed) else 1
        self.place = min(map(self._order, range(tries)), key=self._tangle)
        if (
            sum(self._side(link, end) * link.width for link in links if self.climbs(link) for end in (0, -1))
            > 0
        ):
            self.place = {node: -place for node, place in self.place.items()}  # labels prefer the right
        self.rows: list[list[Node]] = [[] for _ in packed]
        for node in sorted(self.row, key=self.place.__getitem__):
            self.rows[self.row[node]].append(node)

    def climbs(self, link: Link) -> bool:
        """Say whether a link runs against the direction of reading."""
        return self.row[link.target] <= self.row[link.source]

    def bearing(self, link: Link, *, leaving: bool) -> tuple[int, float]:
        """Return a key that sorts the links that leave a node, or that enter one, from left to right."""
        place = self.place[self.stops[link][1 if leaving else -2]]
        return (self._side(link, 0 if leaving else -1), -place) if self.climbs(link) else (0, place)

    def sides(self) -> dict[tuple[Node, bool], list[Link]]:
        """Return the links that leave (True) and that enter (False) each node, from left to right."""
        sides: dict[tuple[Node, bool], list[Link]] = defaultdict(list)
        for leaving in (True, False):
            for link in sorted(self.links, key=partial(self.bearing, leaving=leaving)):
                sides[link.source if leaving else link.target, leaving].append(link)
        return sides

    def _side(self, link: Link, end: int) -> int:
        """Return 1 if a climbing link passes its first (0) or last (-1) node on the right, or else -1."""
        stops = self.stops[link]
        return 1 if self.place[stops[-2 if end else 1]] > self.place[stops[end]] else -1

    def _pieces(self) -> Iterator[tuple[Link, Node, Node]]:
        """Yield each link's pieces from stop to stop, with the upper end first."""
        for link, stops in self.stops.items():
            for one, other in pairwise(stops):
                yield (link, one, other) if self.row[one] <= self.row[other] else (link, other, one)

    def _order(self, seed: int) -> dict[Node, float]:
        """Let dot order the rows. Where it ends depends on where it starts, which the seed decides."""
        number = {node: index for index, node in enumerate(self.row)}
        members: dict[int, list[str]] = defaultdict(list)
        for node, index in number.items():
            members[self.row[node]].append(str(index))
        lines = []
        for index, (link, one, other) in enumerate(self._pieces()):
            edges = [f"{number[one]}->{number[other]}"]
            if self.row[one] == self.row[other]:
                under = one == link.source
                members[self.row[one] + (1 if under else -1)].append(turn := f"turn{index}")
                edges = [
                    f"{number[end]}->{turn}" if under else f"{turn}->{number[end]}" for end in (one, other)
                ]
            lines += edges * (1 + min(int(link.width / 6), 3))  # parallel edges make a crossing cost more
        chance = random.Random(seed)
        lines.sort(key=lambda _: chance.random())
        lines += [f"{{rank=same {' '.join(row)}}}" for row in members.values()]
        found = _dot(lines, "order", phase=2)
        return {node: float(found[index]) for node, index in number.items()}

    def _tangle(self, place: Mapping[Node, float]) -> float:
        """Weigh an order's crossings by their links' widths, and count what the turns must go round."""
        between = defaultdict(list)
        tangle = 0.0
        for link, one, other in self._pieces():
            weight = math.sqrt(link.width + 1)
            if self.row[one] < self.row[other]:
                between[self.row[one]].append((place[one], place[other], weight))
            else:
                tangle += 3 * weight * abs(place[one] - place[other])
        for pieces in between.values():
            tangle += sum(v * w for (a, b, v), (c, d, w) in combinations(pieces, 2) if (a - c) * (b - d) < 0)
        return tangle


def _dot(lines: Iterable[str], attribute: str, phase: int) -> dict[int, int]:
    """Run dot as far as a phase (1 ranks, 2 orders), and read an attribute of each numbered node."""
    import pygraphviz

    settings = f'phase={phase};node[label="",shape=point]'
    graph = pygraphviz.AGraph(string=f"digraph{{{settings};{';'.join(lines)}}}")
    try:
        graph.layout("dot")
        # Reading the written graph is several times quicker than asking each node.
        found = re.findall(rf"^\s*(\d+)\s+\[[^\]]*\b{attribute}=(\d+)", graph.string(), re.MULTILINE)
        return {int(node): int(value) for node, value in found}
    finally:
        graph.close()
