"""Steps that only the enzyme's mechanism settles, since formulas allow another way at the same cost.

In a thiolase, an elongase or a ketoacyl synthase, both acyl groups sit on CoA or on ACP, and in a prenyl
transferase both chains sit on diphosphate. The one that attacks keeps its carrier. In a dikinase, free
phosphate ends in the diphosphate. In an NDP-sugar phosphorylase, it ends in the NDP. In acetyl-CoA
synthase the methyl's carrier stays whole. In a lumped synthase each extender unit loses one CO2.
"""

from explorer.model.numbers import Number
from explorer.transfers.moves import Side, Step, cut_once, make, move_between
from explorer.transfers.pieces import Piece, size, without

# Acyl groups, as their counts of carbon and oxygen.
_MALONYL, _METHYLMALONYL, _ACETYL, _PROPIONYL = (3, 3), (4, 3), (2, 1), (3, 1)
_ACETOACETYL, _METHYLACETOACETYL, _HYDROXYMETHYLGLUTARYL = (4, 2), (5, 2), (6, 4)

_PHOSPHATE, _DIPHOSPHATE = Piece(phosphorus=1, oxygen=4)[:6], Piece(phosphorus=2, oxygen=7)[:6]
_AMP, _ATP = Piece(10, 5, 1, oxygen=7)[:6], Piece(10, 5, 3, oxygen=13)[:6]
_COA, _ACETYL_COA = Piece(21, 7, 3, 1, oxygen=16)[:6], Piece(23, 7, 3, 1, oxygen=17)[:6]
_CO, _CO2, _CARBONATE = (Piece(carbon=1, oxygen=n)[:6] for n in (1, 2, 3))
_METHYL = Piece(carbon=1)[:6]
_ETHYLMALONYL = (5, 3)

Acyls = dict[tuple[Number, Number], int]


def first_steps(left: Side, right: Side) -> tuple[tuple[Step, ...], Side, Side]:
    """Make the steps that a known mechanism dictates, in whichever direction the reaction is written.

    Returns those steps, or none, and what remains of the sides `left` and `right`.
    """
    if lumped := _synthase(left, right):
        return lumped
    if lumped := _synthase(right, left):
        steps, right, left = lumped
        return tuple(step._replace(source=step.target, target=step.source) for step in steps), left, right
    for mechanism in (_carbonylation, _thioester, _prenyl, _dikinase, _phosphorylase):
        if found := mechanism(left, right):
            i, j = found
        elif found := mechanism(right, left):
            j, i = found
        else:
            continue
        if move := move_between(left[i].piece, right[j].piece):
            step, left, right = make(move._replace(ruled=True), left, i, right, j)
            return (step,), left, right
    return (), left, right


def _position(side: Side, atoms: tuple[object, ...]) -> int | None:
    return next((index for index, part in enumerate(side) if part.piece[:6] == atoms), None)


def _carbonylation(apart: Side, joined: Side) -> tuple[int, int] | None:
    """Find the methyl donor and its carrier in CH3-X + CO or CO2 + CoA -> acetyl-CoA + X."""
    acetyl, coa = _position(joined, _ACETYL_COA), _position(apart, _COA)
    if acetyl is None or coa is None or not any(part.piece[:6] in (_CO, _CO2) for part in apart):
        return None
    donors = (
        (size(carrier.piece), i, j)
        for i, donor in enumerate(apart)
        for j, carrier in enumerate(joined)
        if i != coa
        and j != acetyl
        and (group := without(donor.piece, carrier.piece))
        and group[:6] == _METHYL
    )
    return found[1:] if (found := max(donors, default=None)) else None


def _synthase(apart: Side, joined: Side) -> tuple[tuple[Step, ...], Side, Side] | None:
    """Take the CO2 and the carriers off a primer and two or more extenders, such as malonyl-CoA.

    The primer's acyl group stays whole. If the product has a carrier, it is an extender's.
    """
    gas = next((part for part in joined if part.piece[:6] in (_CO2, _CARBONATE)), None)
    if gas is None or gas.copies < 2:
        return None
    # Succinyl has the formula of methylmalonyl, and where it meets an amino acid, that loses the CO2.
    amine = any(part.piece.nitrogen and not (part.piece.phosphorus or part.piece.others) for part in apart)
    units = (_MALONYL,) if amine else (_MALONYL, _METHYLMALONYL, _ETHYLMALONYL)
    held: dict[int, tuple[bool, int]] = {}
    for carrier in sorted((part for part in joined if _is_carrier(part.piece)), key=lambda p: -size(p.piece)):
        for acyl, i in _acyls(apart, carrier.piece).items():
            if apart[i].owner not in held or acyl in units:
                held[apart[i].owner] = (acyl in units, carrier.owner)
    extenders = [part for part in apart if held.get(part.owner, (False,))[0]]
    if sum(part.copies for part in extenders) < 2:
        return None
    cuts = [(part.owner, gas.owner) for part in extenders]
    cuts += [(owner, carrier) for owner, (_, carrier) in sorted(held.items(), key=lambda item: item[1])]
    steps = []
    for owner, target in cuts:
        for part in [part for part in apart if part.owner == owner]:
            if (j := next((j for j, core in enumerate(joined) if core.owner == target), None)) is not None:
                step, apart, joined = cut_once(apart, apart.index(part), joined, j)
                steps.append(step)
    return tuple(steps), apart, joined


def _is_carrier(piece: Piece) -> bool:
    return bool(piece.sulphur and (piece.phosphorus or piece.others))


def _dikinase(before: Side, after: Side) -> tuple[int, int] | None:
    """Find the phosphate and the diphosphate of ATP + X + Pi -> AMP + XP + PPi."""
    if (
        len(before) != 3
        or len(after) != 3
        or _position(before, _ATP) is None
        or _position(after, _AMP) is None
    ):
        return None
    i, j = _position(before, _PHOSPHATE), _position(after, _DIPHOSPHATE)
    return None if i is None or j is None else (i, j)


def _phosphorylase(joined: Side, apart: Side) -> tuple[int, int] | None:
    """Find the phosphate and the NDP of NDP-sugar + Pi -> NDP + sugar phosphate."""
    if len(joined) != 2 or len(apart) != 2 or (i := _position(joined, _PHOSPHATE)) is None:
        return None
    for j, (nucleotide, sugar) in enumerate((apart, apart[::-1])):
        c, n, p, *_ = nucleotide.piece
        if c in (9, 10) and n >= 2 and p == 2 and sugar.piece.phosphorus == 1 and sugar.piece.carbon >= 5:
            return i, j
    return None


def _prenyl(apart: Side, joined: Side) -> tuple[int, int] | None:
    """Find the chain in `apart` that is lengthened by isopentenyl units, and the diphosphate in `joined`."""
    if (j := _position(joined, _DIPHOSPHATE)) is None:
        return None
    chains = {part.piece.carbon: i for i, part in enumerate(apart) if part.piece[1:6] == _DIPHOSPHATE[1:]}
    return (chains[max(chains)], j) if 5 in chains and max(chains) in range(10, 1000, 5) else None


def _thioester(apart: Side, joined: Side) -> tuple[int, int] | None:
    """Find the thioester in `apart` that gives up its carrier, and the free carrier in `joined`."""
    if sum(1 for part in apart if part.piece.sulphur) < 2:
        return None
    for position, part in enumerate(joined):
        if not _is_carrier(part.piece):
            continue
        acyls, products = _acyls(apart, part.piece), _acyls(joined, part.piece)
        if len(acyls) >= 2 and products and (keeper := _keeper(acyls, products)):
            return max((acyl, index) for acyl, index in acyls.items() if acyl != keeper)[1], position
    return None


def _acyls(side: Side, carrier: Piece) -> Acyls:
    """Return the acyl groups that a side holds on this carrier, with their positions."""
    groups = ((without(part.piece, carrier), index) for index, part in enumerate(side))
    return {
        (group.carbon, group.oxygen): index
        for group, index in groups
        if group and group.carbon and group.oxygen > 0 and not group.phosphorus and not group.sulphur
    }


def _keeper(acyls: Acyls, products: Acyls) -> tuple[int, int] | None:
    """Choose the acyl group that stays on its carrier."""
    if _HYDROXYMETHYLGLUTARYL in products and _ACETOACETYL in acyls:
        return _ACETOACETYL  # an aldol addition, after which the acetyl's thioester is hydrolysed
    branched = _METHYLACETOACETYL in products or len(acyls) > 2
    short = (_PROPIONYL, _ACETYL) if branched else (_ACETYL, _PROPIONYL)
    return next((acyl for acyl in (_MALONYL, *short, _METHYLMALONYL) if acyl in acyls), None)
