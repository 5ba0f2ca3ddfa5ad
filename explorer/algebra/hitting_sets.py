"""The smallest of a family of sets that is too large to list, found through the sets that block it."""

import math
from collections.abc import Callable, Sequence

from explorer.algebra.solver import Program

Oracle = Callable[[set[int]], set[int] | None]
"""Returns a member of its family within the given items, or None if there is none."""

_NODES = 1000
FEWEST_CALLS = 40  # fewer prove nothing, on networks so large that each call is slow


def irreducible(found: set[int], within: Oracle) -> set[int]:
    """Shrink a member of a family until no item can be left out."""
    for item in sorted(found):
        if item in found and (smaller := within(found - {item})) is not None:
            found = smaller
    return found


def smallest(
    items: set[int], best: set[int], within: Oracle, blocker: Oracle, calls: int
) -> tuple[set[int], bool]:
    """Improve on `best`, a member of the family of `within`. Say whether the result is proved smallest.

    A set holds a member exactly if it meets every set of the family of `blocker`. So the smallest set that
    meets the blockers found so far is a lower bound, and either holds a member or misses a new blocker (the
    implicit hitting sets of Moreno-Centeno and Karp). `calls` is the budget of calls to the oracles.
    """
    if calls < FEWEST_CALLS:
        return best, len(best) <= 1
    blockers: list[set[int]] = []
    chosen: set[int] = set()
    while len(best) > 1:
        while calls > 0 and (missed := blocker(items - chosen)):
            blockers.append(missed)
            chosen |= missed
            calls -= 1
        if calls <= 0:
            return best, False
        found = within(chosen)
        calls -= 2
        if found is not None and len(found) < len(best):
            calls -= len(found)
            best = irreducible(found, within)
        bound = _hitting_set(blockers)
        calls -= len(blockers) // 4
        if bound is None:
            return best, False
        if len(bound) >= len(best):
            break
        chosen = bound
    return best, True


def _hitting_set(blockers: Sequence[set[int]]) -> set[int] | None:
    items = sorted(set().union(*blockers))
    index = {item: i for i, item in enumerate(items)}
    rows = [({index[item]: 1 for item in sorted(blocker)}, 1, math.inf) for blocker in blockers]
    size = len(items)
    solution = Program([1] * size, [(0, 1)] * size, rows, range(size), mip_max_nodes=_NODES).solve()
    if solution.status != "optimal":
        return None
    return {item for item, value in zip(items, solution.values, strict=True) if value > 0.5}
