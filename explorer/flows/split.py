"""Splitting a balanced flow into simple paths, widest first, and then cycles."""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from explorer.model.flow import Crossing, Flow, FlowGraph
from explorer.model.numbers import Amount

ROUNDING = 1e-12
"""What is left of a float flow is rounding error once it is below this share of the whole."""

_NOISE = 1e-9
_OUTSIDE_IN, _OUTSIDE_OUT = 0, 1


class Walk(NamedTuple):
    """A weighted simple path from an entry to an exit, or a cycle, which has neither."""

    flow: Amount
    steps: tuple[Flow, ...]
    entry: Crossing | None = None
    exit: Crossing | None = None

    @property
    def molecules(self) -> tuple[str, ...]:
        """The molecules in order; a cycle does not repeat its first."""
        return (*(step.source for step in self.steps), *([self.exit.molecule] if self.exit else []))

    @property
    def reactions(self) -> tuple[str, ...]:
        """The reactions between the molecules."""
        return tuple(step.reaction for step in self.steps)


def minus(left: Amount, taken: Amount, whole: Amount) -> Amount:
    """Subtract, and make zero of a float's rounding error."""
    rest = left - taken
    return 0 if isinstance(rest, float) and rest <= ROUNDING * whole else rest


def cycle(flow: Amount, steps: Sequence[Flow]) -> Walk:
    """Return the cycle along these steps, begun at its least molecule."""
    first = min(range(len(steps)), key=lambda i: steps[i].source)
    return Walk(flow, (*steps[first:], *steps[:first]))


class Splitter:
    """Takes paths and cycles out of a flow until none is left. Ties go to the edge listed first.

    Each one empties an edge, so there are at most as many as edges. Exact flows are split exactly.
    """

    def __init__(self, graph: FlowGraph) -> None:
        self._graph = graph
        number: dict[str, int] = defaultdict(lambda: len(number) + 2)
        self._ends = [(number[f.source], number[f.target]) for f in graph.flows]
        self._ends += [(_OUTSIDE_IN, number[way.molecule]) for way in graph.entries]
        self._ends += [(number[way.molecule], _OUTSIDE_OUT) for way in graph.exits]
        self._crossings = graph.entries + graph.exits
        self._whole = [f.flow for f in graph.flows] + [way.flow for way in self._crossings]
        self._left = list(self._whole)
        self._out: list[list[int]] = [[] for _ in range(len(number) + 2)]
        self._in: list[list[int]] = [[] for _ in self._out]
        for edge, (tail, head) in enumerate(self._ends):
            self._out[tail].append(edge)
            self._in[head].append(edge)
        self._twins: dict[tuple[int, int], list[int]] = defaultdict(list)
        for edge in sorted(range(len(self._ends)), key=self._whole.__getitem__, reverse=True):
            self._twins[self._ends[edge]].append(edge)

    def paths(self) -> Iterator[Walk]:
        """Yield the widest path from an entry to an exit, again and again.

        A tree grows from the outside by the widest edge that leaves it. Widths only fall, so after each
        path only the branch below an edge that became too narrow has to be grown again.
        """
        left, ends, flows = self._left, self._ends, self._graph.flows
        parent = {_OUTSIDE_IN: -1}
        frontier = sorted((-left[edge], edge) for edge in self._out[_OUTSIDE_IN])
        while frontier:
            width, edge = heapq.heappop(frontier)
            tail, head = ends[edge]
            if head in parent or tail not in parent or -width != left[edge]:
                continue
            parent[head] = edge
            if head != _OUTSIDE_OUT:
                for onward in self._out[head]:
                    if left[onward] and ends[onward][1] not in parent:
                        heapq.heappush(frontier, (-left[onward], onward))
                continue
            path = [edge]
            while ends[path[-1]][0] != _OUTSIDE_IN:
                path.append(parent[ends[path[-1]][0]])
            path.reverse()
            self._use_main_reactions(path, parent)
            flow, real = self._take(path)
            if real:
                entry, exit_ = (self._crossings[end - len(flows)] for end in (path[0], path[-1]))
                yield Walk(flow, tuple([flows[step] for step in path[1:-1]]), entry, exit_)
            narrow = next(step for step in path if left[step] < flow)
            for node in self._prune(parent, ends[narrow][1]):
                for inward in self._in[node]:
                    if left[inward] and ends[inward][0] in parent:
                        heapq.heappush(frontier, (-left[inward], inward))

    def cycles(self) -> Iterator[Walk]:
        """Yield the cycles that the paths have left, by following the widest edge until it closes."""
        left, ends, flows = self._left, self._ends, self._graph.flows
        for first in sorted(range(len(flows)), key=lambda edge: -left[edge]):
            while left[first]:
                trail, seen = [first], {ends[first][0]: 0}
                while (node := ends[trail[-1]][1]) not in seen:
                    onward = max(self._out[node], key=left.__getitem__, default=None)
                    if onward is None or not left[onward]:
                        left[trail[-1]] = 0  # a dead end, which only rounding error leads to
                        break
                    seen[node] = len(trail)
                    trail.append(onward)
                else:
                    loop = trail[seen[node] :]
                    flow, real = self._take(loop)
                    if real:
                        yield cycle(flow, [flows[step] for step in loop])

    def _use_main_reactions(self, path: list[int], parent: dict[int, int]) -> None:
        """Of the reactions that make the same step, use up the largest first, so fewer paths share each."""
        width = min([self._left[edge] for edge in path])
        for place, edge in enumerate(path):
            if len(twins := self._twins[self._ends[edge]]) > 1:
                path[place] = next(twin for twin in twins if self._left[twin] >= width)
                parent[self._ends[edge][1]] = path[place]

    def _take(self, edges: list[int]) -> tuple[Amount, bool]:
        """Take out all that these edges can carry, and say whether it is more than rounding error."""
        left, whole = self._left, self._whole
        flow = min([left[edge] for edge in edges])
        for edge in edges:
            left[edge] = minus(left[edge], flow, whole[edge])
        return flow, not isinstance(flow, float) or flow > _NOISE * min([whole[edge] for edge in edges])

    def _prune(self, parent: dict[int, int], root: int) -> list[int]:
        """Cut a branch off the tree, and return its nodes."""
        branch = [root]
        for node in branch:
            del parent[node]
            branch += [
                self._ends[edge][1] for edge in self._out[node] if parent.get(self._ends[edge][1]) == edge
            ]
        return branch
