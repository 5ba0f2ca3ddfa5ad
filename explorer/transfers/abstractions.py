"""Reactions in which one partner takes an atom, a small group or a charge from the other.

That is most of gas-phase chemistry. No solvent takes part there, so hydrogen and oxygen count exactly.
"""

from explorer.model.numbers import Number
from explorer.transfers.links import Amounts, Pair, PairingDraft
from explorer.transfers.pieces import WATER, Atoms, Piece, size, skeleton, without
from explorer.transfers.survey import Survey

_NOTHING_HEAVY = Piece()[:6]
_STABLE = (Piece(carbon=1, oxygen=1), Piece(nitrogen=2))
_SMALL = 8

Member = tuple[Piece, Number, str]
"""A molecule's piece, its copies and its id."""


def abstract_in_lump(draft: PairingDraft, survey: Survey) -> None:
    """Link R with RH in a lumped reaction such as fuel + R -> RH + 0.7 R + ..., whose 0.7 R is a piece."""
    pieces = survey.pieces
    for radical in sorted(draft.left.keys() & draft.right.keys() & pieces.keys()):
        for step, before, after in ((1, draft.left, draft.right), (-1, draft.right, draft.left)):
            if before.get(radical) != 1 or type(after.get(radical, 0)) is int or len(before) != 2:
                continue
            filled = pieces[radical]._replace(hydrogen=pieces[radical].hydrogen + 1)
            if taker := next((m for m, n in after.items() if n >= 1 and pieces.get(m) == filled), None):
                pair = (radical, taker) if step == 1 else (taker, radical)
                draft.add(pair, draft.use(pair), skeleton(filled), ruled=True, intact=True)


def pass_hydrogen(draft: PairingDraft, survey: Survey) -> bool:
    """Link a reaction that moves only hydrogen or charge, and say whether it is one.

    Molecules with the same heavy atoms are matched in order of their hydrogen, which moves the least.
    """
    left = _plain(draft.left, survey)
    right = left and _plain(draft.right, survey)
    if left is None or right is None:
        return False
    left, right = (sorted(m for m in side if m[0][:6] != _NOTHING_HEAVY) for side in (left, right))
    if [(m[0][:6], m[1]) for m in left] != [(m[0][:6], m[1]) for m in right]:
        return False
    pairs, molecule = list(zip(left, right, strict=True)), survey.basis.network.molecule
    if all(a[0] == b[0] and molecule[a[2]].charge == molecule[b[2]].charge for a, b in pairs):
        return False
    clear = all(len({member[0] for member in side}) == len(side) for side in (left, right))
    for a, b in pairs:
        draft.add((a[2], b[2]), a[1], skeleton(a[0]), ruled=clear, intact=True)
    return True


def pass_group(draft: PairingDraft, survey: Survey) -> bool:
    """Link a reaction of small molecules as AX + B -> A + BX, and say whether it can be written so.

    Of the ways to do that, the one with the smallest X wins, but CO and N2 leave whole where they can.
    """
    if len(draft.left) != 2 or len(draft.right) != 2:
        return False
    left, right = _plain(draft.left, survey), _plain(draft.right, survey)
    if not left or not right or len({member[1] for member in left + right}) > 1:
        return False
    if min(size(member[0]) + member[0].oxygen for member in left + right) > _SMALL:
        return False
    if _is_hydrolysis(left, right) or _is_hydrolysis(right, left):
        return False
    ways: list[tuple[Number, list[tuple[Pair, Piece]]]] = []
    for donor, acceptor in (left, left[::-1]):
        for rest, product in (right, right[::-1]):
            x = without(donor[0], rest[0])
            if x and x == without(product[0], acceptor[0]) and x.oxygen >= 0 and x.hydrogen >= 0 and any(x):
                cost = (
                    10 * (size(x) + x.oxygen)
                    + 3
                    * (
                        size(x) == 1 and not x.oxygen and not x.hydrogen
                    )  # a bare C or N seldom sits at an end
                    + x.hydrogen
                    - 15 * (rest[0] in _STABLE or acceptor[0] in _STABLE)
                )
                pairs = (donor[2], rest[2]), (acceptor[2], product[2]), (donor[2], product[2])
                ways.append((cost, list(zip(pairs, (rest[0], acceptor[0], x), strict=True))))
    if not ways:
        return False
    for pair, piece in min(ways)[1]:
        draft.add(pair, left[0][1], _all_atoms(piece), ruled=False)
    return True


def _is_hydrolysis(joined: list[Member], apart: list[Member]) -> bool:
    """Whether water splits an ester or the like, so that it attacks an acyl group and takes nothing."""
    pieces = [member[0] for member in joined]
    return WATER in pieces and any(p.oxygen > 1 for p in pieces) and all(m[0].carbon for m in apart)


def _plain(amounts: Amounts, survey: Survey) -> list[Member] | None:
    """List a side's molecules, unless one has no formula or is a phosphate, for which there are rules."""
    members = []
    for molecule, copies in amounts.items():
        piece = survey.pieces.get(molecule)
        if piece is None or (piece.phosphorus and piece.oxygen > 2):
            return None
        members.append((piece, copies, molecule))
    return members


def _all_atoms(piece: Piece) -> Atoms:
    return (*skeleton(piece), ("O", piece.oxygen), ("H", piece.hydrogen))
