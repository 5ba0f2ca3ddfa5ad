"""The map that changes least: a beam search over the carbons of two sides.

A map pays for each C-C bond that it makes or breaks, then for each bridge through other atoms, for each
change in what a carbon is bound to, and for each centre that it inverts. Units whose surroundings stay as
they are are anchored first. The carbons of the smaller side are then placed one at a time, and the cheapest
partial maps are kept. If none that was dropped was as cheap as the result, the result is proved. Otherwise
the beam is widened until that changes nothing, or until the budget of `WIDTHS` is spent.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from explorer.atoms.skeleton import BOND, Kind, Order, Skeleton, inversions, joined

WIDTHS = (48, 384, 3072)
"""The numbers of partial maps that are kept, in turn. It is no time, so that a result can be repeated."""

Costs = NDArray[np.float32]

# Between no join, a far one, a bridge and a bond, before and after.
_JOINS = np.array([[0, 2, 5, 40], [2, 0, 4, 40], [5, 4, 0, 40], [40, 40, 40, 0]], dtype=np.float32)
_KINDS = np.array(
    Kind(hydrogen=2, oxygen=3, nitrogen=4, sulfur=3, other=3, phosphate=3, carbon=2, bridges=1, carried=3),
    dtype=np.float32,
)
_TOUCHED = 2  # for a carbon that changes at all
_INVERSION = 5
_STRAY = 500  # for a carbon that leaves what was prescribed
_MOST_RANKED = 200


class Found(NamedTuple):
    """For each carbon of the first side, its place on the second or -1; and how sure that is."""

    image: Order
    tied: bool
    stopped: bool


def best_map(
    first: Sequence[Skeleton],
    second: Sequence[Skeleton],
    pins: Mapping[int, int] | None = None,
    pairs: Collection[tuple[int, int]] | None = None,
) -> Found:
    """Map the carbons of the molecules `first` onto those of `second`, counted through each side from 0.

    `pins` has the images that are prescribed, and `pairs` the only molecules, by index, that may trade.
    Where the sides differ in size, every carbon of the smaller is placed.

    >>> from explorer.atoms.skeleton import skeleton
    >>> best_map([skeleton("CC(=O)C(=O)O")], [skeleton("CC=O"), skeleton("O=C=O")])
    Found(image=(2, 0, 1), tied=False, stopped=False)
    """
    sizes = sum(map(len, first)), sum(map(len, second))
    if sizes[0] > sizes[1]:
        back = best_map(
            second, first, {b: a for a, b in (pins or {}).items()}, pairs and [(b, a) for a, b in pairs]
        )
        origin = {b: a for a, b in enumerate(back.image)}
        return back._replace(image=tuple(origin.get(i, -1) for i in range(sizes[0])))
    if not sizes[0]:
        return Found((), False, False)
    left, right = _Side(first), _Side(second)
    change = np.abs(left.kinds[:, None] - right.kinds[None]) @ _KINDS
    own = change + _TOUCHED * (change > 0).astype(np.float32)
    if pairs:
        allowed = np.zeros((len(first), len(second)), dtype=bool)
        allowed[tuple(zip(*pairs, strict=True))] = True
        own += _STRAY * ~allowed[np.ix_(left.owners, right.owners)]
    options = {} if pairs or stereo_swap(first, second) else _anchors(left.whole, right.whole)
    for carbon, places in (options | {a: [b] for a, b in (pins or {}).items()}).items():
        own[carbon] += _STRAY
        own[carbon, places] -= _STRAY

    order, last = _order(left.whole, own), None
    for width in WIDTHS:
        images, costs, dropped = _beam(left, right, own, order, width)
        near = np.flatnonzero(costs <= costs[0] + 3 * _INVERSION)[:_MOST_RANKED]
        ranked = sorted(
            (float(costs[i]) + _INVERSION * inversions(left.whole.turns, right.whole.turns, image), image)
            for i, image in zip(near, map(tuple, images[near].tolist()), strict=True)
        )
        settled = ranked[0][0] < dropped or (last is not None and ranked[0][0] >= last)
        if settled:
            break
        last = ranked[0][0]
    best = [image for cost, image in ranked if cost == ranked[0][0]]
    ways = {tuple(sorted(zip(left.names, map(right.names.__getitem__, way), strict=True))) for way in best}
    return Found(best[0], len(ways) > 1, not settled)


def stereo_swap(first: Sequence[Skeleton], second: Sequence[Skeleton]) -> bool:
    """Whether two molecules each have a stereoisomer across the arrow, and so may have swapped parts."""
    return (
        sum(
            any(
                sorted(a.classes) == sorted(b.classes) and inversions(a.turns, b.turns, range(len(a)))
                for b in second
            )
            for a in first
        )
        > 1
    )


class _Side:
    def __init__(self, molecules: Sequence[Skeleton]) -> None:
        self.whole = joined([(one, range(len(one))) for one in molecules])
        self.kinds = np.array(self.whole.kinds, dtype=np.float32)
        self.owners = [i for i, one in enumerate(molecules) for _ in one.kinds]
        self.names = [(molecules.index(one), orbit) for one in molecules for orbit in one.orbits]
        joins = np.zeros((len(self.whole),) * 2, dtype=np.intp)
        for (a, b), join in self.whole.joins.items():
            joins[a, b] = joins[b, a] = join
        self.joins = joins


def starts(molecules: Sequence[Skeleton]) -> list[int]:
    """Return where each molecule's carbons start, when they are counted through a side."""
    return [0, *accumulate(map(len, molecules))]


def _anchors(left: Skeleton, right: Skeleton) -> dict[int, list[int]]:
    """Return the places open to the carbons of each unit that is the only one of its look on both sides."""
    looks: list[dict[tuple[int, ...], list[list[int]]]] = [defaultdict(list), defaultdict(list)]
    for side, table in zip((left, right), looks, strict=True):
        for unit in side.units:
            table[tuple(sorted(side.views[i] for i in unit))].append(unit)
    return {
        i: [k for k in looks[1][look][0] if right.views[k] == left.views[i]]
        for look, units in looks[0].items()
        if len(units) == 1 == len(looks[1].get(look, ()))
        for i in units[0]
    }


def _order(left: Skeleton, own: Costs) -> list[int]:
    """Place next the carbon that is most tightly joined to those before it, or else the least doubtful."""
    rivals = (own <= own.min(axis=1)[:, None] + _TOUCHED).sum(axis=1) + own.min(axis=1)
    fixed = (own < _STRAY).sum(axis=1) == 1
    merit = dict(enumerate((1e6 * fixed - rivals).tolist()))
    order = []
    while merit:
        order.append(carbon := max(merit, key=merit.__getitem__))
        del merit[carbon]
        for other, join in left.around[carbon].items():
            if other in merit:
                merit[other] += 1e4 if join == BOND else 1e3 * join
    return order


def _beam(
    left: _Side, right: _Side, own: Costs, order: Sequence[int], width: int
) -> tuple[NDArray[np.intp], Costs, float]:
    """Return the maps that are left, cheapest first, with their costs, and the least cost of any dropped."""
    size = len(right.whole)
    made = _JOINS[0][right.joins]
    kept = [costs[right.joins] - made for costs in _JOINS]
    made[np.diag_indices(size)] = np.inf
    floors = own.min(axis=1)
    extra, ahead = own - floors[:, None], np.zeros((1, size), dtype=np.float32)
    images, costs = np.zeros((1, len(order)), dtype=np.intp), floors.sum(keepdims=True)
    placed: set[int] = set()
    dropped = np.inf
    for carbon in order:
        total = ahead + extra[carbon] + costs[:, None]
        for other, join in left.whole.around[carbon].items():
            if other in placed:
                total += kept[join][images[:, other]]
        flat = total.ravel()
        bound = flat.min() + _STRAY / 2
        if len(flat) > width:
            bound = min(bound, np.partition(flat, width)[width])
        chosen = np.flatnonzero(flat <= bound)
        if len(chosen) > width:
            dropped = min(dropped, float(bound))
            chosen = chosen[np.argsort(flat[chosen], kind="stable")[:width]]
        rows, places = np.divmod(chosen, size)
        images, costs, ahead = images[rows], flat[chosen], ahead[rows] + made[places]
        images[:, carbon] = places
        placed.add(carbon)
    ranks = np.argsort(costs, kind="stable")
    return images[ranks], costs[ranks], dropped
