"""Carbon maps from structures, one reaction at a time.

What passes through a reaction whole is set aside first: a molecule that is only transported, and a cofactor
that keeps its frame. `search` maps the rest. A molecule with no structure is derived from a reaction in which
it is the only unknown: it is made of the carbons that the known molecules leave over, with their bonds.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import count, repeat
from typing import NamedTuple

from explorer.atoms.acyls import acyl_skeleton, acyls
from explorer.atoms.enzymes import pinned, swapped_group
from explorer.atoms.lumps import routes
from explorer.atoms.search import BOND_COST, Found, best_map, starts, stereo_swap
from explorer.atoms.skeleton import Skeleton, joined, skeleton
from explorer.model.atoms import CarbonMap, Term
from explorer.model.network import Molecule, Network, Reaction
from explorer.model.numbers import Number, exact
from explorer.model.reacton import Evidence, Transfer

MOST_CARBONS = 300
"""The most carbons that are searched on one side of a reaction, once its cofactors are set aside."""

_COFACTOR = 9  # carbons
_MOST_COPIES = 24

Side = dict[str, Number]
Pairs = tuple[tuple[int, int], ...]
"""The reactants and products, by index, between which there is a transfer."""


class _Piece(NamedTuple):
    """A part of a reaction that is mapped by itself: so many times these molecules, one entry a copy."""

    times: Number
    reactants: tuple[str, ...]
    products: tuple[str, ...]
    found: Found
    evidence: Evidence = "structure"


class Mapper:
    """Maps the reactions of a network whose molecules have their SMILES.

    `counts` has each molecule's carbons and `transfers` those of carbon. `lettered` molecules have positions
    from the user, so they are never derived.
    """

    def __init__(
        self,
        network: Network,
        counts: Mapping[str, Number],
        transfers: Iterable[Transfer],
        lettered: Collection[str] = (),
    ) -> None:
        self._network, self._counts, self._lettered = network, counts, lettered
        self._transfers: dict[str, list[Transfer]] = defaultdict(list)
        for transfer in transfers:
            self._transfers[transfer.reaction].append(transfer)
        holders = [m for m in network.molecules if m.id in counts]
        self._substance = {m.id: (m.stem if m.compartment is None else m.name, counts[m.id]) for m in holders}
        self._guessed = acyls(m for m in holders if not m.smiles)
        self._drawn = {m.id: m.smiles for m in holders if m.smiles}
        self._derived: dict[object, Skeleton | None] = {}
        self._defining: dict[str, list[_Piece]] = {}

    def is_derived(self, molecule: str) -> bool:
        """Whether a molecule's positions, if it has any, come only from the reaction that defines it."""
        return molecule not in self._drawn and molecule not in self._guessed and self._counts[molecule] != 1

    def skeleton(self, molecule: str) -> Skeleton | None:
        """Return a molecule's skeleton, or None if it has no carbon or nothing tells its structure."""
        if molecule not in self._counts:
            return None
        if molecule in self._drawn:
            found = skeleton(self._drawn[molecule])
            return found if len(found) == self._counts[molecule] else None
        if molecule in self._guessed:
            return acyl_skeleton(self._guessed[molecule])
        substance = self._substance[molecule]
        if substance not in self._derived:
            self._derived[substance] = None
            if substance in self._definitions:
                self._derived[substance] = self._derive(*self._definitions[substance])
        return self._derived[substance]

    @cached_property
    def _definitions(self) -> dict[object, tuple[Reaction, str]]:
        """Choose the reaction that defines each unknown substance: the nearest, and one that makes it."""
        known = self._drawn.keys() | self._guessed.keys()
        waiting = [
            (reaction, unknown)
            for reaction in self._network.reactions
            if (unknown := [m for m in reaction.net if m in self._counts and m not in known])
            and not any(m in self._lettered for m in unknown)
            and self._is_plain(*self._sides(reaction))
        ]
        defined: dict[object, tuple[Reaction, str]] = {}
        while True:
            waiting = [
                (r, rest)
                for r, ms in waiting
                if (rest := [m for m in ms if self._substance[m] not in defined])
            ]
            ready = [(r, ms[0]) for r, ms in waiting if len(ms) == 1 and abs(r.net[ms[0]]) == 1]
            if not ready:
                return defined
            for reaction, molecule in [(r, m) for r, m in ready if m in r.products] or ready:
                defined.setdefault(self._substance[molecule], (reaction, molecule))

    def _sides(self, reaction: Reaction) -> tuple[Side, Side]:
        left, right = ({m: n for m, n in side.items() if m in self._counts} for side in reaction.sides(1))
        return left, right

    def _total(self, side: Side) -> Number:
        return sum(n * self._counts[m] for m, n in side.items())

    def _is_plain(self, left: Side, right: Side, most: float = MOST_CARBONS) -> bool:
        """Whether carbon balances, in whole molecules that have at `most` so many carbons a side."""
        terms = (*left.items(), *right.items())
        whole = all(n == int(n) and self._counts[m] == int(self._counts[m]) for m, n in terms)
        return whole and self._total(left) == self._total(right) <= most

    def _derive(self, reaction: Reaction, molecule: str) -> Skeleton | None:
        left, right = self._sides(reaction)
        made = reaction.net[molecule] > 0
        (right if made else left)[molecule] -= 1
        pieces = self._whole(reaction, left, right, lumped=False)
        sides = [tuple(m for m, n in side.items() for _ in range(int(n))) for side in (left, right)]
        if (shapes := self._shapes(sides)) is None:
            return None
        found, pairs = _searched(*shapes, None)[0], self._pairs(reaction, sides[0], sides[1])
        if pairs and _strays(found, *shapes, pairs):
            kept = _searched(*shapes, pairs)[0]
            found = kept if kept.cost < found.cost + BOND_COST else found
        larger = shapes[0] if made else shapes[1]
        spare = [i for i, k in enumerate(found.image) if k < 0]
        spare = spare if made else sorted(set(range(starts(larger)[-1])).difference(found.image))
        parts = [
            (one, [i - start for i in spare if start <= i < start + len(one)])
            for one, start in zip(larger, starts(larger), strict=False)
        ]
        if made:
            places = iter(range(starts(shapes[1])[-1], starts(larger)[-1]))
            image = tuple(k if k >= 0 else next(places) for k in found.image)
        else:
            image = (*found.image, *spare)
        sides[made] += (molecule,)
        self._defining[reaction.id] = [*pieces, _Piece(1, sides[0], sides[1], found._replace(image=image))]
        return joined(parts)

    def _shapes(
        self, sides: Sequence[Sequence[str]]
    ) -> tuple[tuple[Skeleton, ...], tuple[Skeleton, ...]] | None:
        left, right = (tuple(filter(None, map(self.skeleton, side))) for side in sides)
        return (left, right) if (len(left), len(right)) == tuple(map(len, sides)) else None

    def map(self, reaction: Reaction) -> CarbonMap | None:
        """Return a reaction's map, which may leave molecules out; or None if nothing can be mapped."""
        left, right = self._sides(reaction)
        if not left or not right:
            return None
        for molecule in (*left, *right):
            self.skeleton(molecule)
        pieces = self._defining.get(reaction.id) if reaction is self._network.reaction[reaction.id] else None
        if pieces is None:
            balanced = self._is_plain(left, right, math.inf)
            pieces = self._whole(reaction, left, right, lumped=not balanced)
            if balanced and self._total(left) > MOST_CARBONS:
                pieces += self._whole(reaction, left, right, lumped=True)
            pieces += self._rest(reaction, left, right)
        return self._written(pieces) if pieces else None

    def _whole(self, reaction: Reaction, left: Side, right: Side, lumped: bool) -> list[_Piece]:
        """Take what passes through whole out of both sides, by the transfers if `lumped`, and return it."""
        pieces = []

        def take(a: str, b: str, found: Found, evidence: Evidence = "structure") -> None:
            if times := min(left[a], right[b]):
                pieces.append(_Piece(times, (a,), (b,), found, evidence))
                for side, molecule in ((left, a), (right, b)):
                    side[molecule] -= times

        molecules = self._network.molecule
        same = [(a, b) for a in left for b in right if self._is_same(molecules[a], molecules[b])]
        for a, b in sorted(same, key=lambda pair: pair[0] == pair[1]):
            take(a, b, Found(tuple(range(int(self._counts[a]))), False, False))
        shapes = [
            {m: one for m, n in side.items() if n and (one := self.skeleton(m))} for side in (left, right)
        ]
        if lumped:
            for _, _, a, b, moved, evidence in self._transfers[reaction.id]:
                size = min(self._counts[a], self._counts[b])
                most, alike = exact(Fraction(moved) / size), self._counts[a] == self._counts[b]
                if (
                    a in shapes[0]
                    and b in shapes[1]
                    and most == min(left[a], right[b])
                    and (alike or size >= _COFACTOR)
                ):
                    found = _searched((shapes[0][a],), (shapes[1][b],), None)[0]
                    take(a, b, found, "inferred" if evidence == "inferred" else "structure")
        elif not self._is_given(reaction) and not _may_swap(*(list(side.values()) for side in shapes)):
            frames = [[one.frame for one in side.values()] for side in shapes]
            for a, before in shapes[0].items():
                if len(before) >= _COFACTOR and all(side.count(before.frame) == 1 for side in frames):
                    b, after = list(shapes[1].items())[frames[1].index(before.frame)]
                    if _redox(before, after) <= 2:
                        take(a, b, _searched((before,), (after,), None)[0])
        for side in (left, right):
            for molecule in [m for m, n in side.items() if not n]:
                del side[molecule]
        return pieces

    def _is_same(self, a: Molecule, b: Molecule) -> bool:
        if self._counts[a.id] != self._counts[b.id] or not a.same_substance(b):
            return False
        first, second = self.skeleton(a.id), self.skeleton(b.id)
        if first and second:
            return first is second
        return all(m.id in self._lettered or self._counts[m.id] == 1 or self.skeleton(m.id) for m in (a, b))

    def _is_given(self, reaction: Reaction) -> bool:
        return any(transfer.evidence == "given" for transfer in self._transfers[reaction.id])

    def _rest(self, reaction: Reaction, left: Side, right: Side) -> list[_Piece]:
        """Search what is left. Where its carbon does not balance, only the transfers' pairs may trade."""
        left, right = self._with_structure(reaction, left, right)
        if not left or not right:
            return []
        if len(left) == 1 == len(right) and all(self._counts[m] == 1 for m in (*left, *right)):
            times = min(*left.values(), *right.values())
            return [_Piece(times, (*left,), (*right,), Found((0,), False, False))]
        numbers = [Fraction(n) for n in (*left.values(), *right.values())]
        times = Fraction(
            math.gcd(*(n.numerator for n in numbers)), math.lcm(*(n.denominator for n in numbers))
        )
        if max(numbers) > _MOST_COPIES * times or max(map(self._total, (left, right))) > MOST_CARBONS * times:
            return []
        a, b = (tuple(m for m, n in side.items() for _ in range(int(n / times))) for side in (left, right))
        if (shapes := self._shapes((a, b))) is None:
            return []
        pairs = self._pairs(reaction, a, b)
        if self._total(left) != self._total(right):
            return [_Piece(exact(times), a, b, _searched(*shapes, pairs)[0], "inferred")] if pairs else []
        found, evidence = _searched(*shapes, pairs if self._is_given(reaction) else None)
        guessed = any(transfer.evidence == "inferred" for transfer in self._transfers[reaction.id])
        derived = any(map(self.is_derived, (*a, *b)))
        # A rule wins where no C-C bond is at stake: transhydrogenase moves a hydride, though a phosphate
        # would change less. A structure that was itself derived speaks against no transfer.
        margin = math.inf if derived else 0 if guessed or found.cost >= BOND_COST else BOND_COST - 1
        if 0 < len(pairs) < len(a) * len(b) and (found.tied or (margin and _strays(found, *shapes, pairs))):
            kept = _searched(*shapes, pairs)[0]
            if kept.cost <= found.cost + margin:
                found = kept._replace(tied=kept.tied or (found.tied and guessed))
        return [_Piece(exact(times), a, b, found, evidence)]

    def _with_structure(self, reaction: Reaction, left: Side, right: Side) -> tuple[Side, Side]:
        """Leave out what has no structure, such as a quinone, if the transfers fill a side without it."""
        a, b = (
            {m: n for m, n in side.items() if self._counts[m] == 1 or self.skeleton(m)}
            for side in (left, right)
        )
        moved = sum(t.count for t in self._transfers[reaction.id] if t.source in a and t.target in b)
        return (a, b) if moved >= min(self._total(a), self._total(b)) else (left, right)

    def _pairs(self, reaction: Reaction, reactants: Sequence[str], products: Sequence[str]) -> Pairs:
        trading = {(transfer.source, transfer.target) for transfer in self._transfers[reaction.id]}
        return tuple(
            (i, k) for i, a in enumerate(reactants) for k, b in enumerate(products) if (a, b) in trading
        )

    def _written(self, pieces: Sequence[_Piece]) -> CarbonMap:
        terms: list[Term] = []
        used, guessed = 0, False
        for times, reactants, products, found, _ in pieces:
            origin = {k: used + i for i, k in enumerate(found.image, 1)}
            before = iter([used + i if k >= 0 else 0 for i, k in enumerate(found.image, 1)])
            after = map(origin.get, count(), repeat(0))
            used += len(found.image)
            moved = len(reactants) == 1 == len(products) and self._is_same(
                *(self._network.molecule[m] for m in (*reactants, *products))
            )
            for side, sign, marks in ((reactants, -1, before), (products, 1, after)):
                for molecule in side:
                    term = Term(
                        molecule, sign * times, tuple(next(marks) for _ in range(int(self._counts[molecule])))
                    )
                    terms += [term] if moved else turned(term, self.skeleton(molecule))
                    guessed |= not moved and self.is_derived(molecule)
        kinds = {piece.evidence for piece in pieces}
        evidence: Evidence = (
            "inferred" if guessed or "inferred" in kinds else "rule" if "rule" in kinds else "structure"
        )
        terms.sort(key=lambda term: term.coefficient > 0)
        tied, stopped = any(p.found.tied for p in pieces), any(p.found.stopped for p in pieces)
        return CarbonMap(tuple(terms), evidence, tied, stopped)


def turned(term: Term, shape: Skeleton | None) -> list[Term]:
    """Return a term in each way round of its molecule, which share its coefficient."""
    if shape is None or len(shape.symmetries) < 2:
        return [term]
    share = exact(Fraction(term.coefficient) / len(shape.symmetries))
    return [Term(term.molecule, share, tuple(term.marks[i] for i in order)) for order in shape.symmetries]


def _strays(found: Found, first: Sequence[Skeleton], second: Sequence[Skeleton], pairs: Pairs) -> bool:
    """Whether a map joins two molecules that are none of the `pairs`."""
    givers, takers = ([i for i, one in enumerate(side) for _ in one.kinds] for side in (first, second))
    return any(k >= 0 and (givers[i], takers[k]) not in pairs for i, k in enumerate(found.image))


def _may_swap(first: Sequence[Skeleton], second: Sequence[Skeleton]) -> bool:
    """Whether molecules may trade parts and still keep their frames, as two acyls do that trade a CoA."""
    return stereo_swap(first, second) or bool(swapped_group(first, second))


def _redox(before: Skeleton, after: Skeleton) -> int:
    """Return by how many bonds to hydrogen, oxygen and sulfur two skeletons differ."""
    totals = [[sum(column) for column in zip(*one.kinds, strict=True)] for one in (before, after)]
    return sum(abs(a - b) for a, b in zip(totals[0][:4], totals[1][:4], strict=True))


@lru_cache(maxsize=4096)
def _searched(
    first: tuple[Skeleton, ...], second: tuple[Skeleton, ...], pairs: Pairs | None
) -> tuple[Found, Evidence]:
    """Return the best map, with the evidence `rule` if a known mechanism prescribed a part of it."""
    ways = routes(first, second)
    pins = ways[0] if ways else pinned(first, second)
    found = best_map(first, second, pins, pairs)
    return found._replace(tied=found.tied or len(ways) > 1), "rule" if pins else "structure"
