"""Which side of a bond keeps the oxygen, where a bond is made or broken with water or with an NTP.

In a hydrolysis water attacks the phosphoryl, acyl or glycosyl group, and the other product leaves with all
its oxygen. A ligase runs that backwards: the acid loses an oxygen, to the AMP or the phosphate of the NTP.
So molecules are ranked by how readily they trade an oxygen, and the links of the readiest are filled last.
"""

from collections.abc import Mapping
from functools import cache, lru_cache

from explorer.model.network import Reaction
from explorer.model.numbers import Number
from explorer.transfers.links import Link, Pair
from explorer.transfers.patterns import Patterns, alternatives
from explorer.transfers.pieces import NO_SKELETON, Piece, size, skeleton
from explorer.transfers.rules import CARBON_DIOXIDE, COA, DIPHOSPHATE, NDP, NMP, PHOSPHATE, THIOL_PROTEIN

_KEEPS, _ALCOHOL, _AMINO_ACID, _ACID, _PHOSPHOESTER, _SUGAR, _SMALL_ACID, _CARBONATE, _MINERAL, _GROUP = (
    range(10)
)

_CLASSES = (  # the first that fits counts
    (_MINERAL, f"{PHOSPHATE} | O4S"),
    (_CARBONATE, f"{CARBON_DIOXIDE} | CN2O | CNO2"),
    (_SMALL_ACID, "C1..O2R0..1"),
    (_KEEPS, f"{DIPHOSPHATE} | O10P3 | {NDP} | {COA} | {THIOL_PROTEIN} | C0..N0..O0..P0..S0..R1.. | C5NO7P"),
    (_SUGAR, "C5O4..5 | C6O5..7 | C6NO5 | C8NO6 | C11NO9..10 | C5O7..8P | C6O9P"),
    (_PHOSPHOESTER, "C1..N0..O4..P1..S0.."),
    (_ACID, "C2..O3.."),
    (_AMINO_ACID, "C1..N0..O2..S0.."),
)
_WATER, _OXYGEN, _CO2 = Piece(oxygen=1)[:6], Piece(oxygen=2)[:6], Piece(carbon=1, oxygen=2)[:6]


@cache
def _compiled() -> tuple[list[int], Patterns, Patterns]:
    rows = [(rank, pattern) for rank, patterns in _CLASSES for pattern in alternatives(patterns)]
    return [rank for rank, _ in rows], Patterns([row[1] for row in rows]), Patterns([PHOSPHATE, NMP])


@lru_cache(maxsize=1 << 14)
def _readiness(piece: Piece) -> int:
    ranks, classes, _ = _compiled()
    if fitting := classes.matching(piece):
        return ranks[(fitting & -fitting).bit_length() - 1]
    carbonyl = piece.oxygen == 1 and size(piece) == piece.carbon and piece.hydrogen == 2 * piece.carbon
    return _ACID if carbonyl else _ALCOHOL


def oxygen_order(
    reaction: Reaction, links: Mapping[Pair, Link], pieces: Mapping[str, Piece]
) -> tuple[list[Pair], bool]:
    """Return the `links` of `reaction` in the order in which oxygen fills them, and whether that is clear.

    `pieces` has the molecules with a formula. Without water, a phosphate, or O2 and CO2, the order stays.
    """
    present = {pieces[m][:6] for m in (*reaction.reactants, *reaction.products) if m in pieces}
    # An oxidative decarboxylation releases the carboxyl whole, where a hydrolysis makes CO2 with water.
    oxidative = _OXYGEN in present and _CO2 in present
    if len(links) < 2 or not (oxidative or _WATER in present or any(atoms[2] for atoms in present)):
        return list(links), False

    def rank(pair: Pair) -> tuple[int, Number]:
        link = links[pair]
        if link.intact or link.atoms is None:
            return _KEEPS - 1, 0
        whole = [
            pieces[m]
            for m in pair
            if m in pieces and all(link.atoms.get(s, 0) >= n * link.copies for s, n in skeleton(pieces[m]))
        ]
        if not whole:
            return _GROUP, 0
        if len(whole) == 2 or (oxidative and whole[0][:6] == _CO2):
            return _KEEPS - 1, 0
        return _readiness(whole[0]), size(whole[0])

    ranks = {pair: rank(pair) for pair in links}
    trading = [
        (ranks[pair][0], *end)
        for pair in links
        if _KEEPS < ranks[pair][0] < _GROUP
        for end in enumerate(pair)
    ]
    return sorted(links, key=ranks.__getitem__), len(set(trading)) == len(trading)


def is_activation(pair: Pair, pieces: Mapping[str, Piece]) -> bool:
    """Whether one of `pair` is phosphate or an NMP, and the other has a skeleton: no water, but an acid."""
    if pair[0] not in pieces or pair[1] not in pieces:
        return False
    ends = [pieces[m] for m in pair]
    return all(end[:5] != NO_SKELETON for end in ends) and any(map(_compiled()[2].matching, ends))
