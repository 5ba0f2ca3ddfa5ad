"""Splitting a balanced flow into simple paths, widest first, and then cycles."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple, cast

from explorer.algebra.limits import pools_budget
from explorer.algebra.vectors import quotient
from explorer.model.flow import Crossing, Flow, FlowGraph
from explorer.model.numbers import Amount, Number

ROUNDING = 1e-12
"""What is left of a float flow is rounding error once it is below this share of the whole."""

_NOISE = 1e-9
_REGROWTH = 10  # steps of the budget, for each node that is cut out of the tree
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
    Raises InputError where the search for them passes its limit.
    """

    def __init__(self, graph: FlowGraph) -> None:
        self._graph = graph
        number: dict[str, int] = defaultdict(lambda: len(number) + 2)
        self._ends = [(number[f.source], number[f.target]) for f in graph.flows]
        self._ends += [(_OUTSIDE_IN, number[way.molecule]) for way in graph.entries]
        self._ends += [(number[way.molecule], _OUTSIDE_OUT) for way in graph.exits]
        self._crossings = graph.entries + graph.exits
        amounts = [f.flow for f in graph.flows] + [way.flow for way in self._crossings]
        self._whole, self._scale = _in_whole_numbers(amounts)
        self._left = list(self._whole)
        self._out: list[list[int]] = [[] for _ in range(len(number) + 2)]
        self._in: list[list[int]] = [[] for _ in self._out]
        between: dict[tuple[int, int], list[int]] = defaultdict(list)
        for edge in sorted(range(len(self._ends)), key=self._whole.__getitem__, reverse=True):
            tail, head = self._ends[edge]
            self._out[tail].append(edge)
            self._in[head].append(edge)
            between[tail, head].append(edge)
        self._twins = {edge: twins for twins in between.values() if len(twins) > 1 for edge in twins}

    def paths(self) -> Iterator[Walk]:
        """Yield the widest path from an entry to an exit, again and again.

        A tree grows from the outside by the widest edge that leaves it. Widths only fall, so after each
        path only the branch below an edge that became too narrow has to be grown again.
        """
        left, ends, flows = self._left, self._ends, self._graph.flows
        tree = _Tree(ends, self._whole, left, self._out, self._in)
        while path := tree.widest_path():
            self._use_main_reactions(path, tree)
            flow, real = self._take(path)
            if real:
                entry, exit_ = (self._crossings[end - len(flows)] for end in (path[0], path[-1]))
                yield Walk(self._unscaled(flow), tuple([flows[step] for step in path[1:-1]]), entry, exit_)
            tree.narrow(path, self._twins)
            tree.cut(next(ends[step][1] for step in path if left[step] < flow))

    def cycles(self) -> Iterator[Walk]:
        """Yield the cycles that the paths have left, by following the widest edge until it closes."""
        left, ends, flows = self._left, self._ends, self._graph.flows
        ranked = [sorted([(-left[edge], edge) for edge in edges]) for edges in self._out]
        for first in sorted(range(len(flows)), key=lambda edge: -left[edge]):
            while left[first]:
                trail, seen = [first], {ends[first][0]: 0}
                while (node := ends[trail[-1]][1]) not in seen:
                    heap = ranked[node]
                    while heap and -heap[0][0] != left[onward := heap[0][1]]:
                        heapq.heapreplace(heap, (-left[onward], onward))
                    if not heap or not left[onward]:
                        left[trail[-1]] = 0  # a dead end, which only rounding error leads to
                        break
                    seen[node] = len(trail)
                    trail.append(onward)
                else:
                    loop = trail[seen[node] :]
                    flow, real = self._take(loop)
                    if real:
                        yield cycle(self._unscaled(flow), [flows[step] for step in loop])

    def _unscaled(self, flow: Amount) -> Amount:
        return flow if self._scale == 1 else quotient(cast(int, flow), self._scale)

    def _use_main_reactions(self, path: list[int], tree: "_Tree") -> None:
        """Of the reactions that make the same step, use up the largest first, so fewer paths share each."""
        if self._twins.keys().isdisjoint(path):
            return
        width = min([self._left[edge] for edge in path])
        for place, edge in enumerate(path):
            if twins := self._twins.get(edge):
                path[place] = next(twin for twin in twins if self._left[twin] >= width)
                tree.parent[self._ends[edge][1]] = path[place]

    def _take(self, edges: list[int]) -> tuple[Amount, bool]:
        """Take out all that these edges can carry, and say whether it is more than rounding error."""
        left, whole = self._left, self._whole
        flow = min([left[edge] for edge in edges])
        for edge in edges:
            rest = left[edge] - flow  # as `minus` does, which a call would make twice as slow
            left[edge] = 0 if isinstance(rest, float) and rest <= ROUNDING * whole[edge] else rest
        return flow, not isinstance(flow, float) or flow > _NOISE * min([whole[edge] for edge in edges])


def _in_whole_numbers(amounts: list[Amount]) -> tuple[list[Amount], int]:
    """Return exact amounts times their common denominator, and that, since fractions are slow."""
    if any(isinstance(amount, float) for amount in amounts):
        return amounts, 1
    exact = cast("list[Number]", amounts)
    scale = math.lcm(*{n.denominator for n in exact})
    return [n.numerator * (scale // n.denominator) for n in exact], scale


class _Tree:
    """The widest ways from the outside, over widths `left` that fall from `whole`.

    `out` and `into` have each node's edges, the widest at the start first. A node that is not in the tree has
    one offer, which is at least as wide as its widest edge from the tree, and is checked when its turn comes.
    """

    def __init__(
        self,
        ends: list[tuple[int, int]],
        whole: list[Amount],
        left: list[Amount],
        out: list[list[int]],
        into: list[list[int]],
    ) -> None:
        self._ends, self._whole, self._left, self._in = ends, whole, left, into
        self._out: list[dict[int, int]] = [{} for _ in out]  # only the widest edge to each head
        for widest, edges in zip(self._out, out, strict=True):
            for edge in edges:
                widest.setdefault(ends[edge][1], edge)
        self.parent = {_OUTSIDE_IN: -1}
        self._children: list[list[int]] = [[] for _ in out]
        self._width: list[Amount] = [math.inf if node == _OUTSIDE_IN else 0 for node in range(len(out))]
        self._offer = [-1] * len(out)
        self._budget = pools_budget(len(ends))
        self._frontier: list[tuple[Amount, int]] = []
        self._spread(_OUTSIDE_IN)

    def widest_path(self) -> list[int]:
        """Grow until the tree reaches an exit, and return the edges that lead there."""
        ends, parent = self._ends, self.parent
        while self._frontier and _OUTSIDE_OUT not in parent:
            width, edge = heapq.heappop(self._frontier)
            tail, head = ends[edge]
            if head in parent or edge != self._offer[head] or -width != self._width[head]:
                continue
            if tail in parent:
                parent[head] = edge
                self._children[tail].append(head)
                self._width[head] = math.inf
                self._spread(head)
            else:
                self._renew(head)
        path, node = [], _OUTSIDE_OUT
        while node != _OUTSIDE_IN and node in parent:
            path.append(parent[node])
            node = ends[path[-1]][0]
        return path[::-1]

    def narrow(self, path: list[int], twins: Mapping[int, list[int]]) -> None:
        """Note that the edges of a `path` became narrower, so that one of their `twins` may be the widest."""
        left = self._left
        for step in path:
            edge = min([(-left[twin], twin) for twin in twins[step]])[1] if step in twins else step
            tail, head = self._ends[edge]
            if left[edge]:
                self._out[tail][head] = edge
            else:
                del self._out[tail][head]

    def cut(self, root: int) -> None:
        """Take a node and all that is below it out of the tree."""
        self._children[self._ends[self.parent[root]][0]].remove(root)
        branch = [root]
        for node in branch:
            del self.parent[node]
            branch += self._children[node]
            self._children[node] = []
        self._budget.spend(_REGROWTH * len(branch))
        if len(branch) <= len(self.parent):
            for node in branch:
                self._renew(node)
            return
        self._frontier.clear()  # it is less work to make all offers again, from what is left of the tree
        self._width = [0] * len(self._out)
        for node in self.parent:
            self._width[node] = math.inf
        for node in self.parent:
            self._spread(node)

    def _spread(self, node: int) -> None:
        left, widths, offers = self._left, self._width, self._offer
        for head, edge in self._out[node].items():
            if (
                (width := left[edge]) >= widths[head]
                and width
                and (width > widths[head] or edge < offers[head])
            ):
                widths[head], offers[head] = width, edge
                heapq.heappush(self._frontier, (-width, edge))

    def _renew(self, node: int) -> None:
        left, whole, ends, parent = self._left, self._whole, self._ends, self.parent
        width: Amount = 0
        best = -1
        edges = self._in[node]
        while edges and not left[edges[0]]:
            del edges[0]
        for edge in edges:
            if whole[edge] <= width and (whole[edge] < width or edge > best):
                break
            if ends[edge][0] in parent and (left[edge] > width or (left[edge] == width and edge < best)):
                width, best = left[edge], edge
        self._width[node], self._offer[node] = width, best
        if width:
            heapq.heappush(self._frontier, (-width, best))
