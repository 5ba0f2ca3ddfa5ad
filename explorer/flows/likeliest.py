"""The most probable routes of a walker through the pools, with its loops erased.

A walker that goes A > B > A > C has taken the route A > C. With G the expected visits of the chain, a route's
probability is the product over its molecules of G[i, i] and of the step's own probability, where each
molecule is taken out of G once it is passed. Times the chance of still arriving, that is the weight of all
routes that begin so, and a best-first search gives the routes in order.

Taking a molecule out is a rank-one update. Only the entries that a route meets are updated, and only within a
strongly connected part, since a walker that has left one cannot return to it.

Reference: Lawler and Limic, Random Walk: A Modern Introduction (2010), chapter 9.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import count
from operator import mul
from typing import NamedTuple

from explorer.algebra.markov import Chain

WORK = 5_000_000
"""The bound of one search, in updated entries. It is no time, so that a result can be repeated."""

_STEP = 50  # what looking at one step costs, in the same unit


class _Passed(NamedTuple):
    """A pool on a route, with its row and column of G and its chance once the earlier pools are taken out."""

    pool: str
    row: list[float]
    column: list[float]
    own: float
    chance: float


class _Start(NamedTuple):
    """The beginning of a route: the `weight` that arrives at `pool`, which is None once it has ended."""

    weight: float
    pool: str | None
    before: "_Start | None"
    passed: tuple[_Passed, ...]
    exact: bool = False


def likeliest_routes(
    moves: Mapping[str, Mapping[str, float]],
    leaks: Mapping[str, float],
    ends: Mapping[str, float],
    chances: Mapping[str, float],
    supply: Mapping[str, float],
    least: float,
) -> Iterator[tuple[float, tuple[str, ...]]]:
    """Yield each route's flow and pools, largest first, down to `least` or until the bound is spent.

    `moves` has the flows between pools, and `leaks` all that leaves each. `ends` is the part of a leak that
    counts as arriving, `chances` the probability of arriving from each pool, and `supply` the label put in.

    >>> moves = {"A": {"B": 3.0}, "B": {"A": 2.0}}
    >>> list(likeliest_routes(moves, {"B": 1.0}, {"B": 1.0}, {"A": 1.0, "B": 1.0}, {"A": 1.0}, 0.0))
    [(1.0, ('A', 'B'))]
    """
    visits = _Visits(moves, leaks)
    ticket = count()
    queue: list[tuple[float, int, _Start]] = []

    def offer(bound: float, start: _Start) -> None:
        if bound > least:
            heapq.heappush(queue, (-float(f"{bound:.11e}"), next(ticket), start))

    for source in sorted(supply):
        offer(supply[source] * chances.get(source, 0.0), _Start(supply[source], source, None, ()))
    while queue and visits.work < WORK:
        start = heapq.heappop(queue)[2]
        if start.pool is None:
            yield start.weight, _pools(start)
        elif not start.exact:  # it was queued with the chance that it has if it may also turn back
            here = visits.passing(start.pool, start.passed, chances[start.pool])
            offer(start.weight * here.chance, start._replace(passed=(*start.passed, here), exact=True))
        else:
            pool, stay = start.pool, start.weight * start.passed[-1].own
            if ending := stay * ends.get(pool, 0.0):
                offer(ending, _Start(ending, None, start, ()))
            behind = {passed.pool for passed in start.passed}
            for target, flow in moves.get(pool, {}).items():
                if target in chances and target not in behind:
                    passed = start.passed if visits.part[target] == visits.part[pool] else ()
                    offer(stay * flow * chances[target], _Start(stay * flow, target, start, passed))


def _pools(start: _Start | None) -> tuple[str, ...]:
    pools = []
    while start := start and start.before:
        pools.append(start.pool or "")
    return tuple(reversed(pools))


class _Visits:
    """G within each strongly connected part, per unit of a pool's outflow. Rows are solved on demand."""

    def __init__(self, moves: Mapping[str, Mapping[str, float]], leaks: Mapping[str, float]) -> None:
        self._moves, self._leaks = moves, leaks
        self.part = _strong_parts(moves, leaks)
        self._members: dict[str, list[str]] = defaultdict(list)
        for pool, part in self.part.items():
            self._members[part].append(pool)
        self._chains: dict[str, Chain] = {}
        self._rows: dict[str, dict[str, float]] = {}
        self.work = 0

    def passing(self, pool: str, passed: tuple[_Passed, ...], chance: float) -> _Passed:
        """Border the LU factors of G, on the pools that were passed, with one more pool."""
        onward = self._row(pool)
        row: list[float] = []
        column: list[float] = []
        for earlier in passed:
            row.append((onward.get(earlier.pool, 0.0) - sum(map(mul, row, earlier.column))) / earlier.own)
            column.append(self._rows[earlier.pool].get(pool, 0.0) - sum(map(mul, earlier.row, column)))
        own = onward[pool] - sum(map(mul, row, column))
        chance -= sum(map(mul, row, [earlier.chance for earlier in passed]))
        self.work += _STEP + len(passed) ** 2 // 8
        return _Passed(pool, row, column, own, chance if own > 0 else 0.0)

    def _row(self, pool: str) -> dict[str, float]:
        part = self.part[pool]
        if part not in self._chains:
            steps = [(a, b, flow) for a in self._members[part] for b, flow in self._moves.get(a, {}).items()]
            leaks = {member: self._leaks.get(member, 0.0) for member in self._members[part]}
            for a, b, flow in steps:
                leaks[a] += flow if self.part[b] != part else 0.0
            self._chains[part] = Chain((step for step in steps if self.part[step[1]] == part), leaks)
        if pool not in self._rows:
            self._rows[pool] = self._chains[part].labelled({pool: 1.0})
            self.work += max(len(self._rows[pool]), self._chains[part].size // 16)
        return self._rows[pool]


def _strong_parts(moves: Mapping[str, Mapping[str, float]], leaks: Mapping[str, float]) -> dict[str, str]:
    """Name each pool's strongly connected part, by Kosaraju's method. networkx is slow to import."""
    finished: list[str] = []
    inward: dict[str, list[str]] = {}
    for root in (*moves, *leaks):
        stack = [] if root in inward else [(root, iter(moves.get(root, ())))]
        inward.setdefault(root, [])
        while stack:
            pool, targets = stack[-1]
            target = next(targets, None)
            if target is None:
                finished.append(stack.pop()[0])
                continue
            if target not in inward:
                stack.append((target, iter(moves.get(target, ()))))
            inward.setdefault(target, []).append(pool)
    part: dict[str, str] = {}
    for root in reversed(finished):
        members = [root]
        for pool in members:
            if pool not in part:
                part[pool] = root
                members += inward[pool]
    return part
