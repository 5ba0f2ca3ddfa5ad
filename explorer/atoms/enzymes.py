"""The mechanisms that structures alone do not settle. Letters run from C1, as `numbering` counts."""

from collections.abc import Sequence
from functools import cache

from explorer.atoms.search import starts
from explorer.atoms.skeleton import BOND, Skeleton, skeleton

_CITRATE = "OC(=O)CC(O)(CC(O)=O)C(O)=O"
_ISOCITRATE = "OC(=O)C(O)C(CC(O)=O)C(O)=O"
_OXALOACETATE = "OC(=O)C(=O)CC(O)=O"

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


def pinned(first: Sequence[Skeleton], second: Sequence[Skeleton]) -> dict[int, int]:
    """Return the images that a known mechanism prescribes, for carbons counted through each side from 0."""
    heads = [[_head(molecule) for molecule in side] for side in (first, second)]
    for a, here in zip(heads[0], starts(first), strict=False):
        for b, there in zip(heads[1], starts(second), strict=False):
            if (a, b) in _table() and a not in heads[1] and b not in heads[0]:
                return {here + i: there + k for i, k in _table()[a, b].items()}
    return {}
