"""Which side of a bond keeps the oxygen, where a bond is made or broken with water or with an NTP.

In a hydrolysis water attacks the phosphoryl, acyl or glycosyl group, and the other product leaves with all
its oxygen. A ligase runs that backwards: the acid loses an oxygen, to the AMP or the phosphate of the NTP.
So molecules are ranked by how readily they trade an oxygen, and the links of the readiest are filled last.
"""

from collections.abc import Mapping
from functools import cache, lru_cache
from itertools import permutations, product

from explorer.model.network import Reaction
from explorer.model.numbers import Number
from explorer.transfers.links import Link, Pair
from explorer.transfers.patterns import Patterns, alternatives
from explorer.transfers.pieces import NO_SKELETON, Piece, size, skeleton
from explorer.transfers.rules import (
    CARBON_DIOXIDE,
    COA,
    DIPHOSPHATE,
    FOLATE,
    NDP,
    NMP,
    PHOSPHATE,
    PTERIN,
    THIOL_PROTEIN,
)

_KEEPS, _ALCOHOL, _AMINO_ACID, _ACID, _PHOSPHOESTER, _SUGAR, _NUCLEOTIDE = range(7)
_SMALL_ACID, _CARBONATE, _MINERAL, _GROUP = range(7, 11)

_SULPHONATE = "C1..3N0..1O3S1..2"
_CLASSES = (  # the first that fits counts
    (_MINERAL, f"{PHOSPHATE} | O4S"),
    (_CARBONATE, f"{CARBON_DIOXIDE} | CN2O | CNO2"),
    (_SMALL_ACID, "C1..O2R0..1"),
    (_KEEPS, f"{DIPHOSPHATE} | O10P3 | {NDP} | {COA} | {THIOL_PROTEIN} | C0..N0..O0..P0..S0..R1.. | C5NO7P"),
    (_KEEPS, _SULPHONATE),
    (_NUCLEOTIDE, NMP),
    (_SUGAR, "C5O4..5 | C6O5..7 | C6NO5 | C8NO6 | C11NO9..10 | C5O7..8P | C6O9P"),
    (_PHOSPHOESTER, "C1..N0..O4..P1..S0.."),
    (_ACID, "C2..O3.."),
    (_AMINO_ACID, "C1..N0..O2..S0.."),
)
_EXCEPTIONS = (  # the product that takes water's oxygen, beside one that its class would put first
    ("C2..N0..O3..P0..1S0..1R1.. | C23..N7O19..P3S", "CO"),  # a methyl ester on a carrier
    ("C4O4 | C7O2 | C7NO2..3", "C3..6O3"),  # a C-C hydrolase releases a keto acid
    ("C7NO2..3", "C3NO2"),  # or, as kynureninase, alanine
    ("C3O3", "C7O4"),  # an enolpyruvyl ether
    ("C5NO4", "C5..N2..3O3..S1..2"),  # glutathione's bond from the side chain of glutamate
    ("C11NO7..8 | C11NO10..11P | C19N2O12..13", "C3NO2 | C8N2O5 | C11..N3..O5.."),  # a muramyl peptide
    ("C3O6P | C9..O7..8P", "C6O6"),  # a phospholipid's inositol, which has a sugar's formula
)
_WATER, _OXYGEN, _CO2 = Piece(oxygen=1)[:6], Piece(oxygen=2)[:6], Piece(carbon=1, oxygen=2)[:6]
_PEP, _DIPHOSPHATE = Piece(3, 0, 1, oxygen=6)[:6], Piece(phosphorus=2, oxygen=7)[:6]
_DIOXYGEN, _METHANOL = Piece(oxygen=2), Piece(carbon=1, oxygen=1)[:6]
_CARBONYLS = frozenset(Piece(carbon=1, oxygen=1, hydrogen=n) for n in (0, 1))

_Ends = list[tuple[str, str, Link]]


@cache
def _compiled() -> tuple[list[int], Patterns, Patterns]:
    rows = [(rank, pattern) for rank, patterns in _CLASSES for pattern in alternatives(patterns)]
    return [rank for rank, _ in rows], Patterns([row[1] for row in rows]), Patterns([PHOSPHATE, NMP])


@cache
def _exceptions() -> tuple[Patterns, Patterns]:
    """The takers and the keepers, with one bit for each way to pair them."""
    rows = [pair for row in _EXCEPTIONS for pair in product(*map(alternatives, row))]
    return Patterns([taker for taker, _ in rows]), Patterns([keeper for _, keeper in rows])


def _excepted(links: Mapping[Pair, Link], pieces: Mapping[str, Piece]) -> list[Pair] | None:
    """Return the links of a molecule that splits in two, the keeper's first, if an exception fits them."""
    split = [pair for pair, link in links.items() if not link.intact and link.atoms]
    if len(split) != 2:
        return None
    takers, keepers = _exceptions()
    for side, (first, last) in product((0, 1), permutations(split)):
        keeper, taker = pieces.get(first[side]), pieces.get(last[side])
        halves = first[1 - side] == last[1 - side]
        if halves and keeper and taker and takers.matching(taker) & keepers.matching(keeper):
            return [*(pair for pair in links if pair not in split), first, last]
    return None


@cache
def _pterins() -> Patterns:
    return Patterns(alternatives(f"{FOLATE} | {PTERIN}"))


@lru_cache(maxsize=1 << 14)
def _readiness(piece: Piece) -> int:
    ranks, classes, _ = _compiled()
    plain = size(piece) == piece.carbon
    if plain and piece.hydrogen >= 2 * piece.carbon + 2:
        return _ALCOHOL  # with no double bond, it is no acid
    if plain and piece.oxygen == 2 and piece.carbon >= 6 and piece.hydrogen <= piece.carbon + 1:
        return _ACID  # aromatic, and as likely the phenol of a glycoside
    if fitting := classes.matching(piece):
        return ranks[(fitting & -fitting).bit_length() - 1]
    carbonyl = plain and piece.oxygen == 1 and piece.hydrogen == 2 * piece.carbon
    return _ACID if carbonyl else _ALCOHOL


def oxygen_order(
    reaction: Reaction, links: Mapping[Pair, Link], pieces: Mapping[str, Piece]
) -> tuple[list[Pair], bool]:
    """Return the `links` of `reaction` in the order in which oxygen fills them, and whether that is clear.

    `pieces` has the molecules with a formula. Without water, a phosphate, or O2 and CO2, the order stays,
    but that CO and formyl leave with their oxygen.
    """
    present = {pieces[m][:6] for m in (*reaction.reactants, *reaction.products) if m in pieces}
    # An oxidative decarboxylation releases the carboxyl whole, where a hydrolysis makes CO2 with water.
    oxidative = _OXYGEN in present and _CO2 in present
    if len(links) < 2 or not (oxidative or _WATER in present or any(atoms[2] for atoms in present)):
        return sorted(links, key=lambda pair: _CARBONYLS.isdisjoint(map(pieces.get, pair))), False
    if _WATER in present and _OXYGEN not in present and (order := _excepted(links, pieces)):
        return order, False

    def rank(pair: Pair) -> tuple[int, Number]:
        link = links[pair]
        if link.intact or link.atoms is None or link.oxygen is not None:
            return _KEEPS - 1, 0
        whole = [
            pieces[m]
            for m in pair
            if m in pieces and all(link.atoms.get(s, 0) >= n * link.copies for s, n in skeleton(pieces[m]))
        ]
        if not whole:
            return _GROUP, 0
        if len(whole) == 2 or whole[0] in _CARBONYLS or (oxidative and whole[0][:6] == _CO2):
            return _KEEPS - 1, 0
        if _METHANOL in present and _pterins().matching(whole[0]):
            return _KEEPS, 0  # it takes the methyl on nitrogen
        return _readiness(whole[0]), size(whole[0])

    ranks = {pair: rank(pair) for pair in links}
    trading = [
        (ranks[pair][0], *end)
        for pair in links
        if _KEEPS < ranks[pair][0] < _GROUP
        for end in enumerate(pair)
    ]
    return sorted(links, key=ranks.__getitem__), len(set(trading)) == len(trading)


def limit_oxygen(reaction: Reaction, links: Mapping[Pair, Link], pieces: Mapping[str, Piece]) -> None:
    """Set the oxygen of those `links` of `reaction` for which a mechanism fixes it, in either direction."""
    if len(links) < 2:
        return
    for side, (before, after) in enumerate(permutations((reaction.reactants, reaction.products))):
        ends = [(pair[side], pair[1 - side], link) for pair, link in links.items()]
        if all(m in pieces for m in (*before, *after)):
            _phosphoryls(ends, before, pieces)
            _cleavage(ends, before, after, pieces)


def _phosphoryls(ends: _Ends, before: Mapping[str, Number], pieces: Mapping[str, Piece]) -> None:
    """An NTP hands on each phosphate with three oxygens, and so does PEP in its carboxylase."""
    for source, target, link in ends:
        c, n, p, *_ = donor = pieces[source]
        if p == 3 and c in (9, 10) and n >= 2:
            if link.atoms == {"P": link.copies} and pieces[target][:6] != _DIPHOSPHATE:
                link.oxygen = 3 * link.copies
        elif donor[:6] == _PEP and len(ends) == 3 and any(_is_carbonate(pieces[m]) for m in before):
            link.oxygen = 3 * link.copies


def _is_carbonate(piece: Piece) -> bool:
    return size(piece) == piece.carbon == 1 and piece.oxygen > 1 and piece.hydrogen <= 2 * (piece.oxygen - 2)


def _cleavage(
    ends: _Ends, before: Mapping[str, Number], after: Mapping[str, Number], pieces: Mapping[str, Piece]
) -> None:
    """Where O2 cuts a molecule in two, as in rubisco's oxygenation, each half gets one of its atoms."""
    gas = next((m for m in before if pieces[m] == _DIOXYGEN), None)
    if gas is None or len(ends) != 2 or ends[0][0] != ends[1][0]:
        return
    halves = {target: before[gas] for _, target, _ in ends if pieces[target].carbon > 1}
    alone = all(m in (gas, ends[0][0]) or not pieces[m].oxygen for m in before)
    if alone and len(halves) == 2 and halves == {m: n for m, n in after.items() if pieces[m].oxygen}:
        for _, target, link in ends:
            link.oxygen = (pieces[target].oxygen - 1) * before[gas]


def is_activation(pair: Pair, pieces: Mapping[str, Piece]) -> bool:
    """Whether one of `pair` is phosphate or an NMP, and the other has a skeleton: no water, but an acid."""
    if pair[0] not in pieces or pair[1] not in pieces:
        return False
    ends = [pieces[m] for m in pair]
    return all(end[:5] != NO_SKELETON for end in ends) and any(map(_compiled()[2].matching, ends))
