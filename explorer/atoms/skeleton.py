"""A structure as a map sees it: its carbons from C1, what joins and surrounds them, and its symmetry.

Two carbons that look alike are truly alike only if the molecule can be turned to swap them, as succinate can.
Where it would take a mirror, as with citrate or glycerol, an enzyme tells them apart.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import combinations, islice
from typing import NamedTuple

from explorer.atoms.numbering import colours, has_phosphate, numbered, parity, spread
from explorer.model.smiles import Node, nodes, with_marks

FAR, BRIDGE, BOND = 1, 2, 3
"""How two carbons are joined: through several other atoms as in a diphosphate, through one, or directly."""

Order = tuple[int, ...]
"""The image of each carbon, counted from 0."""

_SIGHT = 4  # the bonds within which a carbon's surroundings must stay, for it to count as untouched
_MOST_SYMMETRIES = 48
_HYDROGEN = -1


class Kind(NamedTuple):
    """What a carbon is bound to. `carried` is 1 for the carbons of a protein's own prosthetic group."""

    hydrogen: int
    oxygen: int
    nitrogen: int
    sulfur: int
    other: int
    phosphate: int
    carbon: int
    bridges: int
    carried: int = 0


@dataclass(frozen=True, eq=False)
class Skeleton:
    """The carbons of a structure, counted from 0 in the order of their numbers.

    `views` tell carbons apart by their near surroundings, and `classes` by the whole molecule. `turns` has
    the handedness of centres, as `Node.turn` has, with a negative number for an atom that is no carbon.
    `written` has each carbon's index among the atoms of `smiles`.
    """

    kinds: tuple[Kind, ...]
    joins: Mapping[tuple[int, int], int]
    views: tuple[int, ...]
    classes: tuple[int, ...]
    turns: Mapping[int, tuple[int, ...]] = field(default_factory=dict)
    symmetries: tuple[Order, ...] = ()
    smiles: str | None = None
    written: tuple[int, ...] = ()

    def __len__(self) -> int:
        return len(self.kinds)

    @cached_property
    def around(self) -> list[dict[int, int]]:
        """How each carbon is joined to others."""
        around: list[dict[int, int]] = [{} for _ in self.kinds]
        for (a, b), join in self.joins.items():
            around[a][b] = around[b][a] = join
        return around

    @cached_property
    def units(self) -> list[list[int]]:
        """The sets of carbons that are bonded to each other, in the order of their numbers."""
        bonded = {i: [j for j, join in near.items() if join == BOND] for i, near in enumerate(self.around)}
        units: list[list[int]] = []
        seen: set[int] = set()
        for i in bonded:
            if i not in seen:
                units.append(sorted(spread([i], bonded)))
                seen.update(units[-1])
        return units

    @cached_property
    def frame(self) -> int:
        """A value that two skeletons share if their carbons are joined alike, and to the same nitrogens."""
        found = [kind.nitrogen for kind in self.kinds]
        for _ in range(4):
            found = [
                hash((found[i], *sorted((join, found[j]) for j, join in near.items())))
                for i, near in enumerate(self.around)
            ]
        return hash(tuple(sorted(found)))

    @cached_property
    def orbits(self) -> Order:
        """The first of the carbons that each is truly alike with."""
        return tuple(map(min, zip(*self.symmetries, strict=True))) or tuple(range(len(self)))

    def marked(self, marks: Iterable[int]) -> str | None:
        """Return the SMILES with these map numbers on the carbons from C1, if there is a SMILES."""
        return self.smiles and with_marks(self.smiles, dict(zip(self.written, marks, strict=True)))


@lru_cache(maxsize=20_000)
def skeleton(smiles: str) -> Skeleton:
    """Return the skeleton of a structure. It has no carbons if `smiles` cannot be read.

    >>> skeleton("OC(=O)CCC(=O)O").symmetries
    ((0, 1, 2, 3), (3, 2, 1, 0))
    >>> skeleton("OCC(O)CO").symmetries
    ((0, 1, 2),)
    """
    atoms = _without_hydrogens(nodes(smiles))
    views = colours(atoms, _SIGHT)
    classes = _refined(atoms, views)
    order = numbered(atoms, classes)
    place = {atom: i for i, atom in enumerate(order)}
    joins = dict(_joins(atoms, place))
    bridges = [pair for pair, join in joins.items() if join == BRIDGE]
    kinds = [_kind(atoms, atom, sum(i in pair for pair in bridges)) for i, atom in enumerate(order)]

    def tokens(around: Iterable[int]) -> tuple[int, ...]:
        return tuple(j if j < 0 else place.get(j, -sum(atoms[j].symbol.encode())) for j in around)

    turns = {i: tokens(atoms[atom].turn) for i, atom in enumerate(order) if atoms[atom].turn}
    for i, atom in enumerate(order):
        if i not in turns and _is_prochiral(atoms, atom, classes):
            turns[i] = tuple(sorted((*tokens(atoms[atom].bonds), _HYDROGEN)[:4], key=lambda j: (j < 0, j)))
    turns = {i: turn for i, turn in turns.items() if len(set(turn)) == 4}
    seen, told = (tuple(values[atom] for atom in order) for values in (views, classes))
    plain = Skeleton(tuple(kinds), joins, seen, told, turns)
    turnings = (o for o in islice(_automorphisms(plain, []), 500) if not inversions(turns, turns, o))
    symmetries = tuple(islice(turnings, _MOST_SYMMETRIES + 1))
    symmetries = symmetries[: 1 if len(symmetries) > _MOST_SYMMETRIES else None]
    return Skeleton(plain.kinds, joins, plain.views, plain.classes, turns, symmetries, smiles, tuple(order))


def inversions(
    before: Mapping[int, tuple[int, ...]], after: Mapping[int, tuple[int, ...]], image: Sequence[int]
) -> int:
    """Count the centres that keep their four neighbours under a map, and change their hand."""
    count = 0
    for centre, turn in before.items():
        if other := after.get(image[centre]):
            moved = [j if j < 0 else image[j] for j in turn]
            count += set(moved) == set(other) and parity(moved, other)
    return count


def joined(pieces: Sequence[tuple[Skeleton, Sequence[int]]]) -> Skeleton:
    """Return the skeleton of some carbons of several skeletons, each with the surroundings that it had."""
    kinds: list[Kind] = []
    views, classes = [], []
    joins: dict[tuple[int, int], int] = {}
    turns: dict[int, tuple[int, ...]] = {}
    for whole, carbons in pieces:
        place = {carbon: len(kinds) + i for i, carbon in enumerate(carbons)}
        joins |= {(place[a], place[b]): n for (a, b), n in whole.joins.items() if a in place and b in place}
        for centre, turn in whole.turns.items():
            if centre in place and all(j < 0 or j in place for j in turn):
                turns[place[centre]] = tuple(place.get(j, j) for j in turn)
        kinds += [whole.kinds[i] for i in carbons]
        views += [whole.views[i] for i in carbons]
        classes += [whole.classes[i] for i in carbons]
    return Skeleton(tuple(kinds), joins, tuple(views), tuple(classes), turns, (tuple(range(len(kinds))),))


def _without_hydrogens(atoms: list[Node]) -> list[Node]:
    """Count written hydrogens with their atoms. They stay in the list, unbonded, so that indices hold."""
    written = {i for i, atom in enumerate(atoms) if atom.symbol == "H"}
    return [
        atom._replace(
            hydrogens=atom.hydrogens + len(written.intersection(atom.bonds)),
            bonds={} if i in written else {j: n for j, n in atom.bonds.items() if j not in written},
            turn=tuple(_HYDROGEN if j in written else j for j in atom.turn),
        )
        if written
        else atom
        for i, atom in enumerate(atoms)
    ]


def _refined(atoms: Sequence[Node], found: list[int]) -> list[int]:
    while True:
        finer = [
            hash((own, *sorted([found[j] for j in a.bonds]))) for own, a in zip(found, atoms, strict=True)
        ]
        if len(set(finer)) == len(set(found)):
            return finer
        found = finer


def _kind(atoms: Sequence[Node], carbon: int, bridges: int) -> Kind:
    counts: dict[str, int] = defaultdict(int)
    for j, order in atoms[carbon].bonds.items():
        symbol = atoms[j].symbol
        counts[symbol if symbol in ("C", "N", "O", "S") else ""] += order if symbol == "O" else 1
    bound = [counts[symbol] for symbol in ("O", "N", "S", "")]
    return Kind(atoms[carbon].hydrogens, *bound, has_phosphate(atoms, carbon), counts["C"], bridges)  # type: ignore[call-arg]


def _joins(atoms: Sequence[Node], place: Mapping[int, int]) -> Iterator[tuple[tuple[int, int], int]]:
    """Yield how pairs of carbons are joined, the closest last. A sugar's ring counts as open."""
    others = {i: [j for j in a.bonds if j not in place] for i, a in enumerate(atoms) if i not in place}
    bonded = {i: [j for j in atoms[i].bonds if j in place] for i in place}
    seen: set[int] = set()
    for start in others:
        if start not in seen and others[start]:
            seen.update(cluster := spread([start], others))
            held = sorted({place[j] for i in cluster for j in atoms[i].bonds if j in place})
            yield from ((pair, FAR) for pair in combinations(held, 2))
    for i in others:
        ends = [j for j in atoms[i].bonds if j in place]
        if not (len(ends) == 2 and atoms[i].symbol == "O" and ends[1] in spread(ends[:1], bonded)):
            yield from ((pair, BRIDGE) for pair in combinations(sorted(map(place.__getitem__, ends)), 2))
    yield from (((place[i], place[j]), BOND) for i in place for j in bonded[i] if place[i] < place[j])


def _is_prochiral(atoms: Sequence[Node], carbon: int, classes: Sequence[int]) -> bool:
    """Whether a carbon has exactly two arms that look alike, and that no turn of the molecule swaps."""
    bonds, hydrogens = atoms[carbon].bonds, atoms[carbon].hydrogens
    if len(bonds) < 3 or len({classes[j] for j in bonds}) != len(bonds) - 1:
        return False
    arms = [j for j in bonds if sum(classes[j] == classes[k] for k in bonds) == 2]
    if any(atoms[j].symbol != "C" for j in arms):
        return False
    doubled = [j for j, order in bonds.items() if order == 2 and j not in arms and atoms[j].symbol == "C"]
    return len(bonds) + hydrogens == 4 or any(atoms[j].hydrogens < 2 for j in doubled)


def _automorphisms(plain: Skeleton, image: list[int]) -> Iterator[Order]:
    """Yield the ways of laying a skeleton on itself, the identity first."""
    image = image.copy()
    while len(image) < len(plain):
        i = len(image)
        earlier = [(image[j], join) for j, join in plain.around[i].items() if j < i]
        alike = [k for k, own in enumerate(plain.classes) if own == plain.classes[i] and k not in image]
        fits = [k for k in alike if all(plain.around[k].get(j) == join for j, join in earlier)]
        if len(fits) != 1:
            for k in fits:
                yield from _automorphisms(plain, [*image, k])
            return
        image += fits
    yield tuple(image)
