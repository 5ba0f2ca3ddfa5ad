"""The textbook's numbers for a structure's carbons.

Carbons that are bonded to each other form a unit. A unit is numbered along its longest chain, from its acid
or else from the end nearer its most oxidised carbon, and its branches follow. The bases of nucleotides and a
few other rings have their own order. The main unit comes first: the acyl of a thioester, or else the largest
that is no base. So acetyl-CoA starts with its acetyl, and ATP with its ribose.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache
from typing import Any

from explorer.model.smiles import Node, nodes

_RINGS = (
    "n1[c:1]n[c:2]2[c:3]([c:4]1)n[c:5]n2",  # purine: C2, C4, C5, C6, C8
    "n1[c:1]n[c:2][c:3][c:4]1",  # pyrimidine: C2, C4, C5, C6
    "n1[c:1][c:2][c:3]2[c:4][c:5][c:6][c:7][c:8]12",  # indole: C2, C3, C3a, C4 to C7, C7a
    "n1[c:1][c:2][c:3][c:4][c:5]1",  # pyridine: C2 to C6
)
_ACID, _THIOESTER = 28, 35  # on the scale of `_oxidation`, where an amide has 29
_MOST_PATHS = 20_000  # only cages such as a fullerene have more


def colours(atoms: Sequence[Node], radius: int) -> list[int]:
    """Describe each atom by what lies within `radius` bonds, whatever the charges and the Kekulé form."""
    found = [hash((*atom.symbol.encode(), atom.hydrogens * (atom.symbol == "C"))) for atom in atoms]
    for _ in range(radius):
        found = [
            hash((own, *sorted([found[j] for j in a.bonds]))) for own, a in zip(found, atoms, strict=True)
        ]
    return found


def parity(first: Sequence[int], second: Sequence[int]) -> int:
    """Return 0 if two orders of the same things differ by an even number of swaps, and else 1."""
    places = [second.index(item) for item in first]
    return sum(a > b for i, a in enumerate(places) for b in places[i + 1 :]) % 2


def numbered(atoms: Sequence[Node], classes: Sequence[int]) -> list[int]:
    """Return the indices of the carbons of `atoms` from C1. Atoms that are alike have the same `classes`.

    >>> pyruvate = nodes("CC(=O)C(=O)O")
    >>> numbered(pyruvate, colours(pyruvate, 3))
    [3, 1, 0]
    """
    return _Numbering(atoms, classes).order()


def spread(starts: Sequence[int], bonded: Mapping[int, Collection[int]]) -> list[int]:
    """Return `starts` and then all that is joined to them, nearest first."""
    order, seen = list(starts), set(starts)
    for atom in order:
        order += (fresh := [other for other in bonded[atom] if other not in seen])
        seen.update(fresh)
    return order


def has_phosphate(atoms: Sequence[Node], carbon: int) -> bool:
    """Whether a carbon is bound to phosphorus through an oxygen."""
    oxygens = (atoms[j] for j in atoms[carbon].bonds if atoms[j].symbol == "O")
    return any(atoms[k].symbol == "P" for oxygen in oxygens for k in oxygen.bonds)


def _oxidation(atoms: Sequence[Node], carbon: int) -> int:
    """Return 10 for each bond to oxygen, and a little less for one to another element."""
    bonds = [(atoms[j].symbol, order) for j, order in atoms[carbon].bonds.items()]
    if ("O", 2) in bonds and ("S", 1) in bonds:
        return _THIOESTER
    return sum(order * (10 if symbol == "O" else 9) for symbol, order in bonds if symbol != "C")


@cache
def _ring(smiles: str) -> list[Node]:
    return nodes(smiles)


class _Numbering:
    def __init__(self, atoms: Sequence[Node], classes: Sequence[int]) -> None:
        self.atoms, self.classes = atoms, classes
        carbons = [i for i, atom in enumerate(atoms) if atom.symbol == "C"]
        self.oxidation = {i: _oxidation(atoms, i) for i in carbons}
        ranked = {i: (-self.oxidation[i], atoms[i].hydrogens, classes[i]) for i in carbons}
        self.bonded = {
            i: sorted((j for j in atoms[i].bonds if j in ranked), key=ranked.__getitem__) for i in carbons
        }

    def order(self) -> list[int]:
        units: list[tuple[bool, list[int]]] = []
        left = set(self.bonded)
        for ring in self._rings():
            if left.issuperset(ring):
                whole = spread(ring, self.bonded)
                side = whole[len(ring) :]
                chain = self._chain(side) if len(side) > 2 else []
                units.append(
                    (len(chain) < 3, spread([*chain, *ring] if len(chain) > 2 else ring, self.bonded))
                )
                left -= set(whole)
        while left:
            unit = spread([min(left)], self.bonded)
            units.append((False, spread(self._chain(unit), self.bonded)))
            left -= set(unit)
        if len(units) < 2:
            return units[0][1] if units else []

        def rank(unit: tuple[bool, list[int]]) -> tuple[Any, ...]:
            base, order = unit
            start = self.oxidation[order[0]]
            return start != _THIOESTER, base, -len(order), -start, [self.classes[i] for i in order]

        units.sort(key=rank)
        around = {i: sorted(atom.bonds, key=self.classes.__getitem__) for i, atom in enumerate(self.atoms)}
        near = {atom: i for i, atom in enumerate(spread(units[0][1], around))}
        units.sort(key=lambda unit: min(near.get(i, len(near)) for i in unit[1]))
        return [i for _, order in units for i in order]

    def _rings(self) -> Iterator[list[int]]:
        """Yield the carbons of each ring that has an order of its own, the best way round first."""
        starts = [i for i, atom in enumerate(self.atoms) if atom.symbol == "N" and len(atom.bonds) > 1]
        for pattern in map(_ring, _RINGS):
            marked = sorted((node.mark, i) for i, node in enumerate(pattern) if node.mark)
            found = [[fit[i] for _, i in marked] for start in starts for fit in self._fits(pattern, [start])]
            unsaturated = (ring for ring in found if sum(self.atoms[i].hydrogens > 1 for i in ring) < 3)
            yield from sorted(
                unsaturated,
                key=lambda ring: (
                    [-len(self.atoms[i].bonds) for i in ring],
                    [len(self.bonded[i]) for i in ring],
                    [self.classes[i] for i in ring],
                ),
            )

    def _fits(self, pattern: Sequence[Node], placed: list[int]) -> Iterator[list[int]]:
        if len(placed) == len(pattern):
            yield placed
            return
        node = pattern[len(placed)]
        first, *others = (placed[j] for j in node.bonds if j < len(placed))
        for i in self.atoms[first].bonds:
            atom = self.atoms[i]
            if atom.symbol == node.symbol and i not in placed and all(j in atom.bonds for j in others):
                yield from self._fits(pattern, [*placed, i])

    def _chain(self, unit: Sequence[int]) -> list[int]:
        """Return the main chain of some carbons. A ring that bears an acid is numbered before that acid."""
        inside = set(unit)
        bonded = {i: [j for j in self.bonded[i] if j in inside] for i in unit}
        stack = [[i] for i in [i for i in unit if len(bonded[i]) < 2] or unit]
        paths: list[list[int]] = []
        while stack and len(paths) < _MOST_PATHS:
            path = stack.pop()
            longer = [[*path, j] for j in bonded[path[-1]] if j not in path]
            stack += longer
            paths += [] if longer else [path]
        rough = min(map(self._rough_merit, paths))
        paths = [path for path in paths if self._rough_merit(path) == rough]
        best = min(paths, key=self._merit) if len(paths) > 1 else paths[0]
        if len(best) > 6 and best[1] in bonded[best[6]] and self.oxidation[best[0]] >= 20:
            return [*best[1:7], best[0]]
        return best

    def _rough_merit(self, path: Sequence[int]) -> tuple[bool, bool, bool, int]:
        """Rank a chain by its start and its length. A uronic acid starts at its aldehyde."""
        start = self.oxidation[path[0]]
        aldehyde = len(path) > 4 and 19 <= start <= 20 and self.atoms[path[0]].hydrogens == 1
        aldose = aldehyde and all(self.oxidation[i] for i in path)
        return not aldose, start != _THIOESTER, start < _ACID, -len(path)

    def _merit(self, path: Sequence[int]) -> tuple[Any, ...]:
        levels = [self.oxidation[i] for i in path]
        return (
            sorted((-level, place) for place, level in enumerate(levels)),
            [self.atoms[i].hydrogens for i in path],
            [has_phosphate(self.atoms, i) for i in path],
            self._handedness(path),
            [self.classes[i] for i in path],
        )

    def _handedness(self, path: Sequence[int]) -> list[int]:
        """Rank a chain whose ends look alike, so that its last centre is D, as in glucitol."""
        senses = []
        for before, centre, after in reversed(list(zip(path, path[1:], path[2:], strict=False))):
            turn = self.atoms[centre].turn
            if -1 in turn:
                other = next(j for j in turn if j not in (-1, before, after))
                senses.append(parity(turn, (-1, before, after, other)))
        return senses
