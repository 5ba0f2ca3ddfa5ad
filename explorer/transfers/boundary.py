"""Pairing for biomass, pools, and reactions whose formulas are wrong or missing.

Only what is really handed on is paired. The rest crosses the network's boundary.
"""

import itertools
from fractions import Fraction

from explorer.model.elements import NAMES
from explorer.model.numbers import Number, exact
from explorer.transfers.links import Amounts, Pair, PairingDraft
from explorer.transfers.moves import move_between
from explorer.transfers.pieces import NO_SKELETON, WATER, Piece, common, skeleton, without
from explorer.transfers.rules import CARRIER
from explorer.transfers.survey import Survey

_RELATED = 0.5

Loose = list[tuple[str, Piece, Number]]
"""What is left of molecules that were paired in part: the molecule, the piece, and its copies."""


def hand_on(draft: PairingDraft, survey: Survey) -> None:
    """Link cofactors with their spent forms, then related molecules, then a pool with its parts."""
    loose: tuple[Loose, Loose] = ([], [])
    for pair in _cofactors(draft, survey):
        _join(draft, survey, pair, loose, ruled=True)
    if not _pool(draft, survey, loose):
        for pair in _related(draft, survey):
            _join(draft, survey, pair, loose, ruled=False)
        _pool(draft, survey, loose)


def _cofactors(draft: PairingDraft, survey: Survey) -> list[Pair]:
    """List the pairs that a carrier's rule fits. Among look-alikes, those seen elsewhere come first."""
    pieces = survey.pieces
    found = [
        (move.cost, -survey.recurrence(a, b), -min(draft.left[a], draft.right[b]), a, b)
        for a in draft.left
        if a in pieces
        for b in draft.right
        if b in pieces and (move := move_between(pieces[a], pieces[b]))
        if move.ruled and move.cost <= CARRIER
    ]
    return [(a, b) for *_, a, b in sorted(found)]


def _related(draft: PairingDraft, survey: Survey) -> list[Pair]:
    """List the related pairs, the closest first.

    With equal coefficients, it is enough that they are alike, or face each other in closed reactions, or are
    the only two that hold N, P or S. With unequal ones, they must be alike and face each other often.
    """
    holders: dict[str, tuple[list[str], list[str]]] = {symbol: ([], []) for symbol in "NPS"}
    for side, amounts in enumerate((draft.left, draft.right)):
        for molecule in amounts.keys() & survey.pieces.keys():
            for symbol, _ in skeleton(survey.pieces[molecule]):
                if symbol in holders:
                    holders[symbol][side].append(molecule)
    alone = {(a[0], b[0]) for a, b in holders.values() if len(a) == len(b) == 1}
    found = []
    for a, b in itertools.product(draft.left, draft.right):
        if alike := survey.likeness(a, b):
            affinity, equal = survey.affinity(a, b), draft.left[a] == draft.right[b]
            score = alike + affinity if equal else min(alike, affinity)
            if score >= _RELATED or (equal and (a, b) in alone):
                found.append((-alike - affinity, a, b))
    return [(a, b) for _, a, b in sorted(found)]


def _join(draft: PairingDraft, survey: Survey, pair: Pair, loose: tuple[Loose, Loose], ruled: bool) -> None:
    """Link what two molecules have in common, and see whether what is left of either is released."""
    a, b = pair
    if a not in draft.left or b not in draft.right:
        return
    if a not in survey.pieces or b not in survey.pieces:
        copies = draft.use(pair)
        draft.add(pair, copies, None, ruled)
        _release_counts(draft, survey, pair, copies)
        return
    ends = survey.pieces[a], survey.pieces[b]
    shared = common(*ends)
    if shared[:5] == NO_SKELETON:
        return
    copies = draft.use(pair)
    draft.add(pair, copies, skeleton(shared), ruled, intact=ends[0][:6] == ends[1][:6])
    for side in (0, 1):
        group = without(ends[side], shared)
        if group is None or group[:5] == NO_SKELETON:
            continue
        if kept := _release(draft, survey, side, pair[side], group, copies, ruled):
            loose[side].append((pair[side], group, kept))


def _release(
    draft: PairingDraft, survey: Survey, side: int, owner: str, group: Piece, copies: Number, ruled: bool
) -> Number:
    """Link a group with its free form on the other side: phosphoryl with phosphate. Returns what is kept."""
    facing = draft.left if side else draft.right
    for molecule in sorted(facing):
        free = survey.pieces.get(molecule)
        if free and free[:5] == group[:5] and 0 <= free.oxygen - group.oxygen <= 1 and copies:
            amount = _spend(facing, molecule, copies)
            pair = (molecule, owner) if side else (owner, molecule)
            draft.add(pair, amount, skeleton(group), ruled)
            draft.links[pair].oxygen = exact(group.oxygen * draft.links[pair].copies)
            if free.oxygen > group.oxygen:
                _hydrate(draft, survey, side, molecule, amount, ruled)
            copies -= amount
    return copies


def _hydrate(draft: PairingDraft, survey: Survey, side: int, freed: str, copies: Number, ruled: bool) -> None:
    """Link the water on one side with a group that is freed on the other, which takes its oxygen."""
    amounts = draft.right if side else draft.left
    if water := next((m for m in sorted(amounts) if survey.pieces.get(m) == WATER), None):
        pair = (freed, water) if side else (water, freed)
        draft.add(pair, _spend(amounts, water, copies), (), ruled, intact=True)


def _release_counts(draft: PairingDraft, survey: Survey, pair: Pair, copies: Number) -> None:
    """Without formulas, link one of a pair with a known partner that holds all that the other lacks."""
    for side, facing in enumerate((draft.right, draft.left)):
        owner, smaller = pair[side], survey.counts[pair[1 - side]]
        extra = {
            key: n - smaller.get(key, 0) for key, n in survey.counts[owner].items() if n > smaller.get(key, 0)
        }
        takers = [
            (-survey.recurrence(owner, molecule), molecule)
            for molecule, amount in facing.items()
            if extra and amount == copies
            if all(survey.counts[molecule].get(key, 0) >= n for key, n in extra.items())
        ]
        if takers and min(takers)[0]:
            taker = min(takers)[1]
            draft.add((taker, owner) if side else (owner, taker), _spend(facing, taker, copies), None, False)


def _pool(draft: PairingDraft, survey: Survey, loose: tuple[Loose, Loose]) -> bool:
    """Link the only carbon compound left on one side with all that is left on the other, in proportion.

    It must be able to hold them, so a by-product of biomass is paired with nothing, and no molecule of
    unknown formula may stand beside it.
    """
    sides = draft.left, draft.right
    totals = [_atoms_left(sides[side], loose[side], survey) for side in (0, 1)]
    carbon = [{molecule: atoms["C"] for molecule, atoms in side.items() if "C" in atoms} for side in totals]
    for side in (1, 0):
        alone = len(carbon[side]) == 1 and all(molecule in survey.pieces for molecule in sides[side])
        if alone and carbon[1 - side]:
            (pool,) = carbon[side]
            if sum(carbon[1 - side].values()) <= 2 * carbon[side][pool]:
                break
            # An R group hides the carbon of a pool such as "fatty acid", so count molecules instead.
            mixed = sum(sides[1 - side].get(molecule, 1) for molecule in carbon[1 - side])
            if totals[side][pool].keys() - NAMES.keys() and mixed <= 2 * sides[side].get(pool, 0):
                break
    else:
        return False
    parts = totals[1 - side]
    shares: dict[str, Number] = {
        symbol: Fraction(min(count, offered), offered)
        for symbol, count in totals[side][pool].items()
        if (offered := sum(atoms.get(symbol, 0) for atoms in parts.values()))
    }
    for molecule, atoms in sorted(parts.items()):
        copies = sides[1 - side].get(molecule, 1)
        each = tuple((s, exact(Fraction(n * shares[s], copies))) for s, n in atoms.items() if s in shares)
        if each:
            draft.add((molecule, pool) if side else (pool, molecule), copies, each, False)
    return True


def _spend(amounts: Amounts, molecule: str, most: Number) -> Number:
    """Use up to so many copies of a molecule, and return how many there were."""
    held = amounts.pop(molecule)
    if held > most:
        amounts[molecule] = held - most
    return min(held, most)


def _atoms_left(amounts: Amounts, loose: Loose, survey: Survey) -> dict[str, Amounts]:
    """Sum the skeleton atoms that each molecule of one side has yet to give or get."""
    whole = [(m, survey.pieces[m], copies) for m, copies in amounts.items() if m in survey.pieces]
    totals: dict[str, Amounts] = {}
    for molecule, piece, copies in whole + loose:
        atoms = totals.setdefault(molecule, {})
        for symbol, count in skeleton(piece):
            atoms[symbol] = atoms.get(symbol, 0) + count * copies
    return totals
