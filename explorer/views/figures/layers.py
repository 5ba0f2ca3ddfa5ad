"""Rows, and the order within them, for a graph that is read from top to bottom.

Graphviz's dot does the work, inside this process (Gansner et al., IEEE Trans. Softw. Eng. 19:214, 1993).
It is given numbers only, never a user's text, and no font, so a figure is the same on every machine.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

Node = Hashable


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

    Cycles are cut where a walk from the `starts`, along the widest links first, meets its own track.
    """
    nodes = list(dict.fromkeys([*starts, *(end for link in links for end in link[:2])]))
    closing = _closing_links(links, nodes)
    number = {node: index for index, node in enumerate(nodes)}
    lines = [str(index) for index in number.values()]
    for link in links:
        upper, lower = (link.target, link.source) if link in closing else link[:2]
        lines.append(f"{number[upper]}->{number[lower]}[weight={1 + round(link.width)}]")
    found = _dot(lines, "rank", phase=1)
    return {node: int(found[index]) for node, index in number.items()}


def _closing_links(links: Sequence[Link], nodes: Sequence[Node]) -> set[Link]:
    ahead: dict[Node, list[Link]] = defaultdict(list)
    for link in sorted(reversed(links), key=lambda link: link.width):
        ahead[link.source].append(link)
    closing = set()
    seen: set[Node] = set()
    for start in nodes:
        track = [start]
        while track:
            seen.add(track[-1])
            if not ahead[track[-1]]:
                track.pop()
            elif (link := ahead[track[-1]].pop()).target in track:
                closing.add(link)
            elif link.target not in seen:
                track.append(link.target)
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
        self.place = self._order()
        if sum(side for link in links for _, side in self.turns(link)) > 0:
            self.place = {node: -place for node, place in self.place.items()}  # labels prefer the right
        self.rows: list[list[Node]] = [[] for _ in packed]
        for node in sorted(self.row, key=self.place.__getitem__):
            self.rows[self.row[node]].append(node)

    def climbs(self, link: Link) -> bool:
        """Say whether a link runs against the direction of reading."""
        return self.row[link.target] <= self.row[link.source]

    def turns(self, link: Link) -> list[tuple[Node, int]]:
        """Return the ends of a climbing link, each with the side on which it passes: -1 left, 1 right."""
        stops = self.stops[link]
        ends = [(stops[0], stops[1]), (stops[-1], stops[-2])] if self.climbs(link) else []
        return [(end, 1 if self.place[stop] > self.place[end] else -1) for end, stop in ends]

    def bearing(self, link: Link, *, leaving: bool) -> tuple[int, float]:
        """Return a key that sorts the links that leave a node, or that enter one, from left to right."""
        place = self.place[self.stops[link][1 if leaving else -2]]
        if self.climbs(link):
            return self.turns(link)[0 if leaving else 1][1], -place
        return 0, place

    def _order(self) -> dict[Node, float]:
        number = {node: index for index, node in enumerate(self.row)}
        members: dict[int, list[str]] = defaultdict(list)
        for node, index in number.items():
            members[self.row[node]].append(str(index))
        lines = []
        for index, link in enumerate(sorted(self.links, key=lambda link: -link.width)):
            for one, other in pairwise(self.stops[link]):
                upper, lower = sorted((one, other), key=self.row.__getitem__)
                if self.row[upper] < self.row[lower]:
                    # Parallel edges are dot's way to make a crossing cost more.
                    lines += [f"{number[upper]}->{number[lower]}"] * (1 + min(int(link.width / 8), 3))
                elif one == link.source:
                    members[self.row[one] + 1].append(f"under{index}")
                    lines += [f"{number[end]}->under{index}" for end in (one, other)]
                else:
                    members[self.row[one] - 1].append(f"over{index}")
                    lines += [f"over{index}->{number[end]}" for end in (one, other)]
        lines += [f"{{rank=same {' '.join(row)}}}" for row in members.values()]
        found = _dot(lines, "order", phase=2)
        return {node: float(found[index]) for node, index in number.items()}


def _dot(lines: Iterable[str], attribute: str, phase: int) -> dict[int, str]:
    """Run dot as far as a phase (1 ranks, 2 orders), and read an attribute of each numbered node."""
    import pygraphviz

    settings = f'phase={phase};mclimit=4;node[label="",shape=point]'
    graph = pygraphviz.AGraph(string=f"digraph{{{settings};{';'.join(lines)}}}")
    try:
        graph.layout("dot")
        return {int(node): node.attr[attribute] for node in graph.nodes() if node.isdigit()}
    finally:
        graph.close()
