"""Pairing where carbon does not add up: biomass, pools, and reactions with wrong or missing formulas.

Only what is really handed on is paired. The rest crosses the network's boundary.
"""

from fractions import Fraction

from explorer.model.numbers import Number, exact
from explorer.transfers.links import Draft, Pair
from explorer.transfers.moves import move_between
from explorer.transfers.pieces import NO_SKELETON, Piece, common, skeleton, without
from explorer.transfers.rules import CARRIER
from explorer.transfers.survey import Survey

_RELATED = 0.5

Loose = list[tuple[str, Piece, Number]]
"""What is left of molecules that were paired in part: the molecule, the piece, and its copies."""


def hand_on(draft: Draft, survey: Survey) -> None:
    """Link cofactors with their spent forms, then related molecules, then a pool with its parts."""
    loose: tuple[Loose, Loose] = ([], [])
    for pair in _cofactors(draft, survey):
        _join(draft, survey, pair, loose, ruled=True)
    if not _pool(draft, survey, loose):
        for pair in _related(draft, survey):
            _join(draft, survey, pair, loose, ruled=False)
        _pool(draft, survey, loose)


def _cofactors(draft: Draft, survey: Survey) -> list[Pair]:
    """List the pairs that a carrier's rule fits. Among look-alikes, those seen elsewhere come first."""
    pieces = survey.pieces
    found = [
        (move.cost, -survey.recurrence(a, b), -min(draft.left[a], draft.right[b]), a, b)
        for a in draft.left
        if a in pieces
        for b in draft.right
        if b in pieces and (move := move_between(pieces[a], pieces[b], True))
        if move.ruled and move.cost <= CARRIER
    ]
    return [(a, b) for *_, a, b in sorted(found)]


def _related(draft: Draft, survey: Survey) -> list[Pair]:
    """List the pairs with equal coefficients that are alike, or that face each other in closed reactions."""
    by_amount: dict[Number, list[str]] = {}
    for b, amount in draft.right.items():
        by_amount.setdefault(amount, []).append(b)
    found = [
        (-score, a, b)
        for a, amount in draft.left.items()
        for b in by_amount.get(amount, ())
        if (alike := survey.likeness(a, b)) and (score := alike + survey.affinity(a, b)) >= _RELATED
    ]
    return [(a, b) for _, a, b in sorted(found)]


def _join(draft: Draft, survey: Survey, pair: Pair, loose: tuple[Loose, Loose], ruled: bool) -> None:
    """Link what two molecules have in common, and see whether what is left of either is released."""
    a, b = pair
    if a not in draft.left or b not in draft.right:
        return
    if a not in survey.pieces or b not in survey.pieces:
        draft.add(pair, draft.use(pair), None, ruled)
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
    draft: Draft, survey: Survey, side: int, owner: str, group: Piece, copies: Number, ruled: bool
) -> Number:
    """Link a group with its free form on the other side: phosphoryl with phosphate. Returns what is kept."""
    facing = draft.left if side else draft.right
    for molecule in sorted(facing):
        free = survey.pieces.get(molecule)
        if free and free[:5] == group[:5] and 0 <= free.oxygen - group.oxygen <= 1 and copies:
            amount = min(copies, facing[molecule])
            draft.add((molecule, owner) if side else (owner, molecule), amount, skeleton(group), ruled)
            copies -= amount
            facing[molecule] -= amount
            if not facing[molecule]:
                del facing[molecule]
    return copies


def _pool(draft: Draft, survey: Survey, loose: tuple[Loose, Loose]) -> bool:
    """Link the only carbon compound left on one side with everything left on the other, in proportion.

    Their carbon must agree within a factor of two, and no molecule without a formula may compete for it.
    """
    if not all(molecule in survey.pieces for molecule in (*draft.left, *draft.right)):
        return False
    totals: tuple[dict[str, dict[str, Number]], ...] = ({}, {})
    for side, amounts in enumerate((draft.left, draft.right)):
        for molecule, piece, copies in (
            *((m, survey.pieces[m], n) for m, n in amounts.items()),
            *loose[side],
        ):
            atoms = totals[side].setdefault(molecule, {})
            for symbol, count in skeleton(piece):
                atoms[symbol] = atoms.get(symbol, 0) + count * copies
    carbon = [{m: atoms["C"] for m, atoms in side.items() if "C" in atoms} for side in totals]
    less, more = sorted(sum(side.values()) for side in carbon)
    if min(map(len, carbon)) != 1 or 2 * less < more:
        return False
    side = 1 if len(carbon[1]) == 1 else 0
    (pool,), parts = carbon[side], totals[1 - side]
    shares: dict[str, Number] = {
        symbol: Fraction(min(count, offered), offered)
        for symbol, count in totals[side][pool].items()
        if (offered := sum(atoms.get(symbol, 0) for atoms in parts.values()))
    }
    for molecule in sorted(parts):
        moved = [(symbol, n * shares[symbol]) for symbol, n in parts[molecule].items() if symbol in shares]
        if moved:
            copies = (draft.left if side else draft.right).get(molecule, 1)
            each = tuple((symbol, exact(Fraction(count, copies))) for symbol, count in moved)
            draft.add((molecule, pool) if side else (pool, molecule), copies, each, False)
    return True
