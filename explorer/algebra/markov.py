"""Well-mixed pools joined by flows: an absorbing Markov chain."""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from explorer.algebra.limits import JOINED_POOLS, pools_budget

_CROWDED = 4000  # updates for one pool, from which arrays repay the import of numpy
_ARRAYS_FASTER = 200  # times, for each update


class _Pivot(NamedTuple):
    pool: str
    outflow: float
    onward: dict[str, float]
    inward: dict[str, float]


class Chain:
    """Pools that pass on what they receive in proportion to their outflows.

    `moves` are (source, target, flow), and `leaks` the flow that leaves the chain from each pool.
    Pools are eliminated fewest neighbours first, and by the rule of Grassmann, Taksar and Heyman, which
    never subtracts: a leak many orders of magnitude smaller than a loop keeps its precision.
    Raises InputError where thousands of pools all reach each other by short ways.

    >>> Chain([("A", "B", 3.0), ("B", "A", 1.0)], {"B": 2.0}).labelled({"A": 1.0})
    {'B': 0.5, 'A': 0.5}
    """

    def __init__(self, moves: Iterable[tuple[str, str, float]], leaks: Mapping[str, float]) -> None:
        onward: dict[str, dict[str, float]] = defaultdict(dict)
        inward: dict[str, dict[str, float]] = defaultdict(dict)
        for source, target, flow in moves:
            if source != target:
                onward[source][target] = inward[target][source] = onward[source].get(target, 0.0) + flow
        leak = defaultdict(float, leaks)

        def fill(pool: str) -> int:
            return len(onward[pool]) * len(inward[pool])

        queue = sorted((fill(pool), pool) for pool in {*onward, *inward, *leak})
        self._pivots: list[_Pivot] = []
        self._block: tuple[list[str], Any] | None = None
        budget = pools_budget(sum(map(len, onward.values())))
        while queue:
            cost, pool = heapq.heappop(queue)
            if fill(pool) > cost:
                heapq.heappush(queue, (fill(pool), pool))
                continue
            left = len(queue) + 1
            if fill(pool) >= max(_CROWDED, left**2 // _ARRAYS_FASTER) and left <= JOINED_POOLS:
                self._eliminate_together([pool, *(other for _, other in sorted(queue))], onward, leak)
                break
            budget.spend(fill(pool))
            targets, sources = onward.pop(pool), inward.pop(pool)
            outflow = leak[pool] + sum(targets.values())
            for target in targets:
                del inward[target][pool]
            for source, flow in sources.items():
                row = onward[source]
                del row[pool]
                leak[source] += flow * (leak[pool] / outflow if outflow else 1.0)
                for target, further in targets.items():
                    if target != source:
                        row[target] = inward[target][source] = row.get(target, 0.0) + flow * further / outflow
            if outflow:
                self._pivots.append(_Pivot(pool, outflow, targets, sources))

    @cached_property
    def size(self) -> int:
        """The entries that one solution goes through."""
        return sum(len(pivot.onward) + len(pivot.inward) for pivot in self._pivots)

    def _eliminate_together(
        self, pools: list[str], onward: Mapping[str, Mapping[str, float]], leak: Mapping[str, float]
    ) -> None:
        """Go on in an array, once most of the remaining `pools` are joined. Its last column has the leaks.

        Each pool's row and column are brought up to date only when its turn comes, as Crout does.
        """
        import numpy as np

        place = {pool: i for i, pool in enumerate(pools)}
        flows = np.zeros((len(pools), len(pools) + 1))
        for i, pool in enumerate(pools):
            flows[i, [place[target] for target in onward[pool]]] = list(onward[pool].values())
            flows[i, -1] = leak[pool]
        outflows = np.zeros(len(pools))
        for i, pool in enumerate(pools):
            row, column = flows[i, i + 1 :], flows[i + 1 :, i]
            row += flows[i, :i] @ flows[:i, i + 1 :]
            column += flows[i + 1 :, :i] @ flows[:i, i].copy()
            outflows[i] = row.sum()
            if not outflows[i]:
                row[-1] = 1.0
                continue
            targets, sources = (
                {other: flow for other, flow in zip(pools[i + 1 :], line.tolist(), strict=False) if flow}
                for line in (row, column)
            )
            self._pivots.append(_Pivot(pool, float(outflows[i]), targets, sources))
            row /= outflows[i]
        kept = np.flatnonzero(outflows)
        flows[np.diag_indices(len(pools))] = outflows
        self._block = [pools[i] for i in kept], flows[np.ix_(kept, kept)]

    def labelled(self, supply: Mapping[str, Any]) -> dict[str, Any]:
        """Return the labelled fraction of each pool that a steady `supply` of label reaches.

        The amounts are floats, or numpy vectors for many supplies at once. A closed pool gets no label.
        """
        return _sweep(self._pivots, supply)

    def ahead(self, gains: Mapping[str, Any]) -> dict[str, Any]:
        """Return the chance that label in each pool leaves by `gains`, which are parts of the leaks.

        They are floats, or numpy vectors for many ways out at once.

        >>> Chain([("A", "B", 3.0)], {"A": 1.0, "B": 3.0}).ahead({"B": 3.0})["A"]
        0.75
        """
        return _sweep([(pool, outflow, back, on) for pool, outflow, on, back in self._pivots], gains)

    def own_label(self) -> dict[str, float]:
        """Return the labelled fraction of each pool when a unit of label is supplied to that pool itself.

        A pool's fraction under any supply, divided by this, is the label that arrives there for the first
        time. It is the diagonal of the inverse, and costs as much as the elimination (Erisman and Tinney,
        1975).

        >>> Chain([("A", "B", 3.0), ("B", "A", 1.0)], {"B": 2.0}).own_label()
        {'B': 0.5, 'A': 0.5}
        """
        inverse = _inverse(*self._block) if self._block else {}
        for pool, outflow, onward, inward in reversed(self._pivots[: len(self._pivots) - len(inverse)]):
            row = dict.fromkeys(inward, 0.0)
            own = 1.0
            for target, flow in onward.items():
                if further := inverse.get(target):
                    back = 0.0
                    for source, returning in inward.items():
                        entry = further.get(source, 0.0) / outflow
                        row[source] += flow * entry
                        back += entry * returning
                    further[pool] = back
                    own += flow * back
            inverse[pool] = {**row, pool: own / outflow}
        return {pool: row[pool] for pool, row in inverse.items()}


def _sweep(
    pivots: Sequence[tuple[str, float, dict[str, float], dict[str, float]]], supply: Mapping[str, Any]
) -> dict[str, Any]:
    """Solve for a `supply`, down the `pivots` and up again. Swapping their two flows solves the transpose."""
    arriving = dict(supply)
    for pool, outflow, onward, _ in pivots:
        if pool in arriving:
            for target, flow in onward.items():
                arriving[target] = arriving.get(target, 0.0) + arriving[pool] * (flow / outflow)
    fractions: dict[str, Any] = {}
    for pool, outflow, _, inward in reversed(pivots):
        parts = [fractions[source] * flow for source, flow in inward.items() if source in fractions]
        if parts or pool in arriving:
            fractions[pool] = sum(parts, arriving.pop(pool, 0.0)) / outflow
    return fractions


def _inverse(pools: list[str], factors: Any) -> dict[str, dict[str, float]]:
    """Invert an eliminated array: onward shares above its diagonal, outflows on it, inward flows below."""
    import numpy as np

    inverse = np.zeros_like(factors)
    for i in reversed(range(len(pools))):
        rest, outflow = slice(i + 1, None), factors[i, i]
        inverse[i, rest] = factors[i, rest] @ inverse[rest, rest]
        inverse[rest, i] = inverse[rest, rest] @ factors[rest, i].copy() / outflow
        inverse[i, i] = 1 / outflow + factors[i, rest] @ inverse[rest, i]
    return {
        pool: dict(zip(pools, row.tolist(), strict=True)) for pool, row in zip(pools, inverse, strict=True)
    }


def first_visits(visits: Sequence[float], after: Sequence[Sequence[float]]) -> list[float]:
    """Return how much label meets each of a few places before any other of them.

    `visits` counts every visit to each place, and `after[i][j]` those to j of one walker that is at i.

    >>> first_visits([1.0, 1.0], [[1.0, 1.0], [0.0, 1.0]])
    [1.0, 0.0]
    """
    rows = [[*(row[j] for row in after), total] for j, total in enumerate(visits)]
    budget = pools_budget(0)
    for i, pivot in enumerate(rows):
        for row in rows:
            if row is not pivot and row[i] and pivot[i]:
                budget.spend(len(row) // 8)
                factor = row[i] / pivot[i]
                row[:] = [a - factor * b for a, b in zip(row, pivot, strict=True)]
    return [max(0.0, row[-1] / row[i]) if row[i] else 0.0 for i, row in enumerate(rows)]
