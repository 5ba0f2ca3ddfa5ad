"""The mechanisms that structures alone do not settle, because the enzyme changes more than it has to.

Three families are told by their pattern: transaminases, CoA transferases, and the making and breaking of
fatty acids. The others are in a table, whose letters run from C1 as `numbering` counts.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import combinations
from string import ascii_letters

from explorer.atoms.search import best_map, starts
from explorer.atoms.skeleton import BOND, Kind, Skeleton, joined, skeleton

_CITRATE = "OC(=O)CC(O)(CC(O)=O)C(O)=O"
_ISOCITRATE = "OC(=O)C(O)C(CC(O)=O)C(O)=O"
_OXALOACETATE = "OC(=O)C(=O)CC(O)=O"
_OXIDOSQUALENE = "CC1(C)OC1CCC(C)=CCCC(C)=CCCC=C(C)CCC=C(C)CCC=C(C)C"
_LANOSTEROL = "CC1(C)C(O)CCC2(C)C1CCC1=C2CCC2(C)C1(C)CCC2C(C)CCC=C(C)C"

_MECHANISMS = (
    # Citrate synthase and the lyases: C4 and C5 of citrate are the acetyl's.
    (_OXALOACETATE, "abcd", _CITRATE, "dcb--a"),
    (_OXALOACETATE, "abcd", _ISOCITRATE, "dcb--a"),
    # Aconitase works on the other arm, which came from oxaloacetate.
    (_CITRATE, "abcdef", "OC(=O)C=C(CC(O)=O)C(O)=O", "abcdef"),
    (_CITRATE, "abcdef", _ISOCITRATE, "abcdef"),
    (_CITRATE, "abcde-", "OC(=O)C(=O)CCC(O)=O", "abcde"),
    # Methylmalonyl-CoA mutase moves the thioester, and glutamate mutase the glycyl.
    ("CSC(=O)C(C)C(O)=O", "abcd", "CSC(=O)CCC(O)=O", "adbc"),
    ("OC(=O)C(N)CCC(O)=O", "abcde", "OC(=O)C(N)C(C)C(O)=O", "abdec"),
    # So do their kin, for isobutyryl-CoA and methyleneglutarate.
    ("CCCC(=O)SC", "abcd", "CC(C)C(=O)SC", "acbd"),
    ("OC(=O)C(=C)CCC(O)=O", "abcdef", "OC(=O)C(=C)C(C)C(O)=O", "abdefc"),
    # Hydroxyphenylpyruvate dioxygenase puts its oxygen where the side chain was, and shifts that along.
    ("OC(=O)C(=O)Cc1ccc(O)cc1", "-bcdefghi", "OC(=O)Cc1cc(O)ccc1O", "bcidefgh"),
    ("OC(=O)C(=O)Cc1ccccc1", "-bcdefghi", "OC(=O)Cc1ccccc1O", "bcidefgh"),
    # Lanosterol synthase shifts two methyls by one place each.
    (_OXIDOSQUALENE, ascii_letters[:30], _LANOSTEROL, ascii_letters[:26] + "BACD"),
    # Quinolinate synthase: the carbon that loses the phosphate becomes C4.
    ("OCC(=O)COP(O)(O)=O", "abc", "OC(=O)c1ncccc1C(O)=O", "--cba--"),
    # Dihydroxyacetone synthase is a transketolase, so formaldehyde ends in the ketone.
    ("C=O", "a", "OCC(=O)CO", "--a"),
    # Diaminopimelate dehydrogenase makes the D centre, which is C2, from the imine.
    ("OC(=O)C1=NC(CCC1)C(O)=O", "abcdefg", "OC(=O)C(N)CCCC(N)C(O)=O", "abcdefg"),
    # Dehydroquinate synthase oxidises C6, and not C4. Without stereo marks the two would tie.
    ("OC(=O)C(=O)CC(O)C(O)C(O)COP(O)(O)=O", "abcdefg", "OC(=O)C1(O)CC(O)C(O)C(=O)C1", "bgfedca"),
    # Tryptophan synthase gives indole a new side chain, and anthranilate synthase aminates C2.
    ("OC(=O)C(N)CO", "abc", "OC(=O)C(N)Cc1c[nH]c2ccccc12", "abc"),
    ("OC(=O)C1=CC(OC(=C)C(O)=O)C(O)C=C1", "abcdefg", "OC(=O)c1ccccc1N", "abcdefg"),
    # The methyl that moves becomes C5 of valine, the pro-S one.
    ("OC(=O)C(C)(O)C(C)=O", "abcde", "OC(=O)C(O)C(C)(C)O", "abcde"),
    ("OC(=O)C(O)C(C)(C)O", "abcde", "OC(=O)C(=O)C(C)C", "abcde"),
    # Methylglyoxal synthase: the carbon that loses the phosphate becomes the methyl.
    ("OCC(=O)COP(O)(O)=O", "abc", "O=CC(=O)C", "abc"),
    # Dihydroxybutanone phosphate synthase cuts out C4 of ribulose.
    ("OCC(=O)C(O)C(O)COP(O)(O)=O", "abc-e", "CC(=O)C(O)COP(O)(O)=O", "abce"),
)

_ACID, _THIOESTER, _METHYL = (0, 3, 0, 0), (0, 2, 0, 1), (3, 0, 0, 0)  # bonds to H, O, N and S

Pins = dict[int, int]
_Placed = tuple[Skeleton, int]
"""A molecule, and where its carbons start on its side."""


@lru_cache(maxsize=4096)
def _head(molecule: Skeleton) -> object:
    """Return what tells a molecule's main unit, such as the acyl of an acyl-CoA."""
    unit = molecule.units[0]
    bonds = sorted(pair for pair, join in molecule.joins.items() if join == BOND and pair[0] in unit)
    return tuple(molecule.kinds[i][:6] for i in unit), tuple(bonds)


@cache
def _table() -> dict[tuple[object, object], dict[int, int]]:
    table = {}
    for first, before, second, after in _MECHANISMS:
        a, b = _head(skeleton(first)), _head(skeleton(second))
        table[a, b] = {i: after.index(x) for i, x in enumerate(before) if x != "-"}
        table[b, a] = {k: i for i, k in table[a, b].items()}
    return table


def pinned(first: Sequence[Skeleton], second: Sequence[Skeleton]) -> Pins:
    """Return the images that a known mechanism prescribes, for carbons counted through each side from 0."""
    return (
        _listed(first, second)
        or swapped_group(first, second)
        or _two_at_a_time(first, second)
        or {b: a for a, b in _two_at_a_time(second, first).items()}
    )


def _placed(side: Sequence[Skeleton]) -> Iterator[_Placed]:
    return zip(side, starts(side), strict=False)


def _listed(first: Sequence[Skeleton], second: Sequence[Skeleton]) -> Pins:
    heads = [[_head(molecule) for molecule in side] for side in (first, second)]
    for a, here in zip(heads[0], starts(first), strict=False):
        for b, there in zip(heads[1], starts(second), strict=False):
            if (a, b) in _table() and a not in heads[1] and b not in heads[0]:
                return {here + i: there + k for i, k in _table()[a, b].items()}
    return {}


def _without_amine(kind: Kind) -> tuple[int, ...]:
    return (kind.hydrogen - 1, 2, 0, 0) if kind.hydrogen and kind[1:4] == (0, 1, 0) else kind[:4]


def _without_thiol(kind: Kind) -> tuple[int, ...]:
    return _ACID if kind[:4] == _THIOESTER else kind[:4]


@lru_cache(maxsize=8192)
def _stripped(molecule: Skeleton, strip: Callable[[Kind], tuple[int, ...]]) -> tuple[int, int]:
    """Return what tells a molecule's main unit once a group is taken off, and how many of them it bears."""
    unit = molecule.units[0]
    found = {i: hash(strip(molecule.kinds[i])) for i in unit}
    for _ in range(3):
        found = {
            i: hash((found[i], *sorted(found[j] for j, join in molecule.around[i].items() if join == BOND)))
            for i in unit
        }
    borne = sum(strip(molecule.kinds[i]) != molecule.kinds[i][:4] for i in unit)
    return hash(tuple(sorted(found.values()))), borne


def _main(molecule: Skeleton) -> Skeleton:
    return joined([(molecule, molecule.units[0])])


def swapped_group(first: Sequence[Skeleton], second: Sequence[Skeleton]) -> Pins:
    """Keep both skeletons where one molecule hands an amine or a thiol to another.

    Serine and pyruvate would change less by trading a hydroxyl, but no enzyme does that.
    """
    for strip in (_without_amine, _without_thiol) if len(first) > 1 < len(second) else ():
        changes = [
            (before[1] - after[1], a, here, b, there)
            for a, here in _placed(first)
            for b, there in _placed(second)
            if (before := _stripped(a, strip))[0] == (after := _stripped(b, strip))[0]
        ]
        for one, other in combinations(changes, 2):
            if one[0] * other[0] == -1 and _stripped(one[1], strip)[0] != _stripped(other[1], strip)[0]:
                return {
                    here + i: there + k
                    for _, a, here, b, there in (one, other)
                    for i, k in enumerate(best_map([_main(a)], [_main(b)]).image)
                }
    return {}


def _acyl(molecule: Skeleton) -> int:
    """Return the length of a straight chain from an acid or a thioester to a methyl, or else 0."""
    kinds = [molecule.kinds[i] for i in molecule.units[0]]
    ends = kinds[0][:4] in (_ACID, _THIOESTER) and kinds[-1][:4] == _METHYL
    return len(kinds) if ends and all(kind.carbon < 3 and not kind.nitrogen for kind in kinds) else 0


def _is_malonyl(molecule: Skeleton) -> bool:
    return [molecule.kinds[i][:4] for i in molecule.units[0]] == [_THIOESTER, (2, 0, 0, 0), _ACID]


def _two_at_a_time(whole: Sequence[Skeleton], parts: Sequence[Skeleton]) -> Pins:
    """Lay malonyls, acetyls and one shorter chain along a fatty acid, each with its C1 towards the acid.

    A malonyl's free carboxyl is the CO2. Models often lump many rounds into one reaction.
    """
    chains = [(one, start) for one, start in _placed(whole) if _acyl(one)]
    malonyls = [start for one, start in _placed(parts) if _is_malonyl(one)]
    acyls = sorted((_acyl(one), start, one.kinds[0][:4]) for one, start in _placed(parts) if _acyl(one))
    if len(chains) != 1 or len(malonyls) + len(acyls) < 2:
        return {}
    if any(size != 2 or end == _ACID for size, _, end in acyls[:-1]) or (
        not malonyls and acyls[-1][2] == _ACID
    ):
        return {}
    places = [start + i for start in malonyls for i in (0, 1)]
    places += [start + i for size, start, _ in acyls for i in range(size)]
    chain, here = chains[0]
    if len(places) != _acyl(chain):
        return {}
    gas = (start for one, start in _placed(whole) if len(one) == 1 and one.kinds[0].oxygen == 4)
    return dict(enumerate(places, here)) | {a: b + 2 for a, b in zip(gas, malonyls, strict=False)}
