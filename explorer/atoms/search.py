"""The map that changes least: a beam search over the carbons of two sides.

A map pays for each C-C bond that it makes or breaks, then for each bridge through other atoms, for each
change in what a carbon is bound to, and for each centre that it inverts. Units whose surroundings stay as
they are are anchored first. The carbons of the smaller side are then placed one at a time, and the cheapest
partial maps are kept. If none that was dropped was as cheap as the result, the result is proved. Otherwise
the beam is widened until that changes nothing, or until the budget is spent.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from explorer.atoms.skeleton import BOND, Kind, Order, Skeleton, inversions, joined

WIDTHS = (48, 384, 3072)
"""The numbers of partial maps that are kept, in turn."""

WORK = 6_000_000
"""The most placings that a wider beam may try. It is no time, so that a result can be repeated."""

BOND_COST = 35
"""What a map pays for a C-C bond that it makes or breaks."""

Costs = NDArray[np.float32]

# Between no join, a far one, a bridge and a bond, before and after.
_JOINS = np.array(
    [[0, 2, 5, BOND_COST], [2, 0, 4, BOND_COST], [5, 4, 0, BOND_COST], [*[BOND_COST] * 3, 0]],
    dtype=np.float32,
)
_KINDS = np.array(
    Kind(hydrogen=2, oxygen=3, nitrogen=5, sulfur=3, other=3, phosphate=3, carbon=2, bridges=1, carried=3),
    dtype=np.float32,
)
_TOUCHED = 2  # for a carbon that changes at all
_DRASTIC = 6  # for several hydrogens at once: no enzyme turns an acid into a methyl
_INVERSION = 5
_STRAY = 500  # for a carbon that leaves what was prescribed
_MOST_RANKED = 200


class Found(NamedTuple):
    """For each carbon of the first side, its place on the second or -1; and how sure that is."""

    image: Order
    tied: bool
    stopped: bool
    cost: float = 0.0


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
    >>> best_map([skeleton("CC(=O)C(=O)O")], [skeleton("CC=O"), skeleton("O=C=O")]).image
    (2, 0, 1)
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
    reduced = np.abs(left.kinds[:, None, 0] - right.kinds[None, :, 0])
    change += _TOUCHED * (change > 0) + _DRASTIC * reduced * (reduced - 1)
    own = change.copy()
    if pairs:
        allowed = np.zeros((len(first), len(second)), dtype=bool)
        allowed[tuple(zip(*pairs, strict=True))] = True
        own += _STRAY * ~allowed[np.ix_(left.owners, right.owners)]
    if not pairs and not stereo_swap(first, second):
        _anchor(left.whole, right.whole, own)
    for carbon, place in (pins or {}).items():
        own[carbon] += _STRAY
        own[carbon, place] = change[carbon, place]

    order, last = _order(left.whole, own), None
    for width in [n for n in WIDTHS if n * sizes[0] * sizes[1] <= WORK] or WIDTHS[:1]:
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
    return Found(best[0], len(ways) > 1, not settled and ranked[0][0] > dropped, ranked[0][0])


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


def _anchor(left: Skeleton, right: Skeleton, own: Costs) -> None:
    """Keep the units that look the same on both sides to each other, by the costs `own`."""
    looks: list[dict[tuple[int, ...], list[int]]] = [defaultdict(list), defaultdict(list)]
    for side, table in zip((left, right), looks, strict=True):
        for unit in side.units:
            table[tuple(sorted(side.views[i] for i in unit))] += unit
    barred = np.zeros(own.shape, dtype=bool)
    views = np.array(left.views), np.array(right.views)
    for look in looks[0].keys() & looks[1].keys():
        here, there = looks[0][look], looks[1][look]
        if len(here) <= len(there):
            barred[here] = True
        if len(here) >= len(there) and len(left) == len(right):
            barred[:, there] = True
        barred[np.ix_(here, there)] = views[0][here, None] != views[1][there]
    own += _STRAY * barred


def _order(left: Skeleton, own: Costs) -> list[int]:
    """Place what is fixed, then what may change, and then the rest; each next to what is placed already."""
    floors, options = own.min(axis=1), (own < _STRAY).sum(axis=1)
    rivals = (own <= floors[:, None] + _TOUCHED).sum(axis=1) + floors
    merit = dict(enumerate((1e6 * (options == 1) - 5e3 * (options < options.max()) - rivals).tolist()))
    order = []
    while merit:
        order.append(carbon := max(merit, key=merit.__getitem__))
        del merit[carbon]
        for other, join in left.around[carbon].items():
            if other in merit:
                merit[other] += 1e4 if join == BOND else 5e2 * join
    return order


def _beam(
    left: _Side, right: _Side, own: Costs, order: Sequence[int], width: int
) -> tuple[NDArray[np.intp], Costs, float]:
    """Return the maps that are left, cheapest first, with their costs, and the least cost of any dropped.

    A partial map is ranked with the bonds that it will have to pay for: `owed` says, for each place that is
    taken, how many more open bonds its carbon has than the place itself.
    """
    size, bond = len(right.whole), _JOINS[0, BOND]
    made, bonded = _JOINS[0][right.joins], (right.joins == BOND).astype(np.float32)
    kept = [costs[right.joins] - made for costs in _JOINS]
    made[np.diag_indices(size)] = np.inf
    floors = own.min(axis=1)
    extra, degrees = own - floors[:, None], bonded.sum(axis=0)
    ahead, owed, taken = np.zeros((3, 1, size), dtype=np.float32)
    images, costs = np.zeros((1, len(order)), dtype=np.intp), floors.sum(keepdims=True)
    ranks, placed, dropped = costs, set(), np.inf
    for carbon in order:
        total, unplaced = ahead + extra[carbon] + costs[:, None], 0
        for other, join in left.whole.around[carbon].items():
            if other not in placed:
                unplaced += join == BOND
                continue
            total += kept[join][images[:, other]]
            if join == BOND:
                owed[np.arange(len(owed)), images[:, other]] -= 1
        fresh = unplaced - degrees + taken @ bonded
        debts = np.abs(owed).sum(axis=1)[:, None] + np.where(owed < 0, -taken, taken) @ bonded + np.abs(fresh)
        flat = (total + bond * debts).ravel()
        chosen = np.flatnonzero(flat <= flat.min() + _STRAY / 2)
        if len(chosen) > width:
            bound = np.partition(flat[chosen], width)[width]
            chosen = chosen[flat[chosen] <= bound]
            dropped = min(dropped, float(bound))
            chosen = chosen[np.argsort(flat[chosen], kind="stable")[:width]]
        rows, places = np.divmod(chosen, size)
        images, ahead, taken = images[rows], ahead[rows] + made[places], taken[rows]
        costs, ranks, owed = total.ravel()[chosen], flat[chosen], owed[rows] + taken * bonded[places]
        each = np.arange(len(rows))
        images[:, carbon], owed[each, places], taken[each, places] = places, fresh[rows, places], 1
        placed.add(carbon)
    best = np.argsort(ranks, kind="stable")
    return images[best], ranks[best], dropped
