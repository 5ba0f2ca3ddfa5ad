"""Whole pathways that a model writes as one reaction, such as glucose -> 2 pyruvate.

The map that changes least is no guide to these: it would make glucose's C1 the carboxyl of pyruvate. A table
has the textbook's routes. It spells a molecule's main unit with a letter for each carbon from C1, so that one
row serves for every phosphate, thioester and amino acid of a family:

    A  an acid or a thioester      a  an aldehyde      o  one bond to O or N      m  a methyl
    G  a lone carbon, such as CO2  k  a ketone         h  any other
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import permutations

from explorer.atoms.search import starts
from explorer.atoms.skeleton import Kind, Skeleton

_FAMILIES = {
    "hexose": "[oa][ok]oooo",
    "aldohexose": "aooooo",
    "pentose": "[oa][ok]ooo",
    "pentulose": "okooo",
    "ribose": "aoooo",
    "three": "(?!oko)[Aao][ok][omh]",  # glyceraldehyde to lactate. With the ketone it is a plain aldolase.
    "triose": "aoo|oko",
    "glyceraldehyde": "aoo",
    "dihydroxyacetone": "oko",
    "pyruvate": "Akm",
    "lactate": "Aom",
    "two": "[Aao]m",
    "acetyl": "Am",
    "butyl": "[Aao]hhm",
    "oxaloacetate": "A[ko]hA",
    "citrate": "AhohAA|AohhAA",
    "oxoglutarate": "A[ko]hhA",
    "glutamate": "AohhA",
    "succinate": "AhhA",
    "threonine": "Aoom",
    "isoleucine": "A[ko]hhmm",
    "lysine": "Aohhho",
    "CO2": "G",
}

_ROUTES = (
    # Entner-Doudoroff, and then glycolysis and its fermentations.
    "hexose abcdef > pyruvate abc + triose def",
    "aldohexose abcdef > dihydroxyacetone cba + glyceraldehyde def",
    "hexose abcdef > three cba + three def",
    "hexose abcdef > two ba + two ef + CO2 c + CO2 d",
    "hexose abcdef > butyl baef + CO2 c + CO2 d",
    "hexose abcdef > butyl efba + CO2 c + CO2 d",
    "pyruvate abc + pyruvate def > butyl bcef + CO2 a + CO2 d",
    # Phosphoketolase, and the transketolases and transaldolase together.
    "hexose abcdef > CO2 a + two cb + lactate def",
    "pentulose abcde + pentose fghij + pentulose klmno > hexose abfcde + hexose klghij + triose mno",
    "ribose abcde + ribose fghij + ribose klmno > hexose abfcde + hexose klghij + triose mno",
    # The citrate cycle, whose first turn releases no carbon of the acetyl.
    "acetyl ab + oxaloacetate cdef > oxoglutarate fedba + CO2 c",
    "pyruvate gab + oxaloacetate cdef > oxoglutarate fedba + CO2 c + CO2 g",
    "acetyl ab + oxaloacetate cdef > succinate edba + CO2 c + CO2 f",
    "pyruvate gab + oxaloacetate cdef > succinate edba + CO2 c + CO2 f + CO2 g",
    "citrate abcdef > glutamate abcde + CO2 f",
    "citrate abcdef > succinate bcde + CO2 a + CO2 f",
    # Isoleucine, and lysine through diaminopimelate, which may lose either carboxyl.
    "threonine abcd + pyruvate efg > isoleucine abfcdg + CO2 e",
    "oxaloacetate abcd + pyruvate efg > lysine abcdgf + CO2 e",
    "oxaloacetate abcd + pyruvate efg > lysine efgdcb + CO2 a",
)

_Terms = list[list[str]]
_TABLE = [[[term.split() for term in side.split(" + ")] for side in row.split(" > ")] for row in _ROUTES]
_Unit = tuple[str, Skeleton, int]
"""A molecule's spelling, the molecule, and where its carbons start on its side."""


def routes(first: Sequence[Skeleton], second: Sequence[Skeleton]) -> list[dict[int, int]]:
    """Return the different ways in which the table takes the molecules `first` to `second`, the usual first.

    Each gives the images of the main units' carbons, counted through each side from 0.

    >>> from explorer.atoms.skeleton import skeleton
    >>> routes([skeleton("O=CC(O)C(O)C(O)C(O)CO")], [skeleton("CC(O)C(=O)O")] * 2)[0][0]
    2
    """
    units = _units(first), _units(second)
    found: dict[frozenset[object], dict[int, int]] = {}
    for row in _TABLE:
        for left, right in (row, row[::-1]):
            for before in _fits(left, units[0]):
                for after in _fits(right, units[1]):
                    moves = Counter((before[x][1:], after[x][1:]) for x in before)
                    found.setdefault(frozenset(moves.items()), {before[x][0]: after[x][0] for x in before})
    return list(found.values())


def _units(side: Sequence[Skeleton]) -> list[_Unit]:
    """Spell the molecules of a side, but for a carrier that bears no acyl."""
    spelled = ((_spelling(one), one, start) for one, start in zip(side, starts(side), strict=False))
    return [unit for unit in spelled if len(unit[1].units) == 1 or unit[0][0] == "A"]


def _fits(terms: _Terms, units: Sequence[_Unit]) -> Iterator[dict[str, tuple[int, str, int]]]:
    """Yield each letter's place on the side, its molecule's spelling, and its place in that."""
    if len(terms) != len(units):
        return
    for order in permutations(units):
        pairs = list(zip(terms, order, strict=True))
        if all(re.fullmatch(_FAMILIES[family], unit[0]) for (family, _), unit in pairs):
            yield {
                letter: (start + i, spelling, i)
                for (_, letters), (spelling, _, start) in pairs
                for i, letter in enumerate(letters)
            }


@lru_cache(maxsize=4096)
def _spelling(molecule: Skeleton) -> str:
    return "".join(_letter(molecule.kinds[i]) for i in molecule.units[0])


def _letter(kind: Kind) -> str:
    if not kind.carbon:
        return "G"
    if kind.oxygen + kind.sulfur == 3:
        return "A"
    if kind.oxygen == 2:
        return "a" if kind.hydrogen else "k"
    if kind.oxygen or kind.nitrogen:
        return "o"
    return "m" if kind.hydrogen == 3 else "h"
