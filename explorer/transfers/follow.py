"""Send each reacton along its reaction's links."""

import functools
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from explorer.algebra.vectors import quotient
from explorer.model.network import Reaction
from explorer.model.numbers import Number, exact
from explorer.model.reacton import Evidence, PartialReaction, Reacton, Transfer
from explorer.transfers.links import MOST_PAIRS, SOLVENT, Amounts, Pair, Pairing, take
from explorer.transfers.oxygen import is_activation, oxygen_order
from explorer.transfers.pieces import NO_SKELETON, Atoms, as_elements, element_of, size
from explorer.transfers.survey import Survey


class Cargo(NamedTuple):
    """A reacton as the links see it: its atoms, if they are known, and its count in each molecule.

    `core` is its skeleton or, with none, its atoms, which may hold `oxygen`. `plain` is the core with
    isotopes as their elements. The reactons of a basis `share` the room on a link, and each element has it to
    itself.
    """

    atoms: Atoms
    core: Atoms
    plain: Atoms
    oxygen: bool
    counts: Mapping[str, Number]
    shares: bool

    @staticmethod
    def of(atoms: Atoms, reacton: Reacton) -> "Cargo":
        """Describe a reacton that is made of these atoms."""
        core = tuple(atom for atom in atoms if element_of(atom[0]) not in SOLVENT) or atoms
        oxygen = any(element_of(symbol) == "O" for symbol, _ in core)
        plain = as_elements(core)
        return Cargo(atoms, core, plain, oxygen, reacton.counts, reacton.kind != "element")


new_transfer = functools.partial(tuple.__new__, Transfer)
"""Make a Transfer of a plain tuple, in half the time that its constructor takes."""


class Follower:
    """Turns one reaction's partial reactions into transfers. Heavier reactons must come first."""

    def __init__(self, reaction: Reaction, pairing: Pairing, survey: Survey) -> None:
        self.reaction, self.pairing, self.survey = reaction, pairing, survey
        self.closed = reaction.id not in survey.basis.opened
        self.room = {pair: link.atoms for pair, link in pairing.links.items()}
        self.oxygen_used: dict[Pair, Number] = {}

    @functools.cached_property
    def _oxygen_order(self) -> tuple[Iterable[Pair], bool]:
        return oxygen_order(self.reaction, self.pairing.links, self.survey.pieces)

    @functools.cached_property
    def _places(self) -> dict[Pair, int]:
        return {pair: place for place, pair in enumerate(self.pairing.links)}

    def occupy(self, transfers: list[Transfer], cargo: Cargo) -> None:
        """Leave less room on the links for the reactons that follow."""
        for _, _, source, target, count, _ in transfers:
            if room := self.room.get((source, target)):
                room = self.room[source, target] = dict(room)
                for symbol, n in as_elements(cargo.atoms):
                    if symbol in room:
                        room[symbol] -= n * count
                    elif symbol == "O":
                        self.oxygen_used[source, target] = (
                            self.oxygen_used.get((source, target), 0) + n * count
                        )

    def is_given(self, cargo: Cargo) -> bool:
        """Whether the user's transfers say where this reacton goes."""
        given = self.pairing.given
        return bool(given) and any(symbol in given for symbol, _ in self._needs(cargo))

    def _needs(self, cargo: Cargo) -> Atoms:
        """Return the atoms that a link must have room for: those of the core that the links tell of."""
        core, unknown, given = cargo.plain, self.pairing.unknown, self.pairing.given
        if given and any(symbol in given for symbol, _ in (*cargo.core, *core)):
            core = cargo.core  # the user's table tells isotopes apart
        if len(core) == 1:
            return () if core[0][0] in unknown else core
        return tuple(atom for atom in core if atom[0] not in unknown)

    def follow(self, partial: PartialReaction, cargo: Cargo) -> list[Transfer]:
        """Fill the links as far as their atoms allow, and then pair what is left."""
        left, right = dict(partial.reactants), dict(partial.products)
        counts, needs, given = cargo.counts, self._needs(cargo), self.is_given(cargo)
        atom = needs[0][0] if len(needs) == 1 and needs[0][1] == 1 else None
        moved: dict[Pair, Number] = {}
        doubtful: set[Pair] = set()
        links = self.pairing.links
        order, clear = self._oxygen_order if cargo.oxygen and not needs else (links, False)
        if order is links and len(links) > 16 * len(left) * len(right):
            order = sorted(filter(links.__contains__, product(left, right)), key=self._places.__getitem__)
        for pair in order:
            a, b = pair
            if a not in left or b not in right:
                continue
            link = links[pair]
            room = self.room[pair] if cargo.shares else link.atoms
            if not needs or room is None:
                limit = link.copies * min(counts[a], counts[b])
                if cargo.oxygen and link.oxygen is not None:
                    free = link.oxygen - (self.oxygen_used.get(pair, 0) if cargo.shares else 0)
                    limit = min(limit, quotient(free, dict(cargo.plain)["O"]))
            else:
                limit = room.get(atom, 0) if atom else _fit(needs, room, link.copies)
            if limit > 0:
                moved[pair] = take(left, right, pair, min(limit, left[a], right[b]))
                plain = needs or clear or link.intact or not cargo.atoms
                if not given and not (link.ruled and (plain or (cargo.oxygen and counts[a] == counts[b]))):
                    doubtful.add(pair)
        if left and right:
            self._finish(left, right, cargo, moved, doubtful)
        sure: Evidence = "given" if given else "rule"
        settled = self.closed and not left and not right and 0 < len(doubtful) < len(moved)
        if settled and _is_star(doubtful):
            doubtful.clear()
        reacton, reaction = partial.reacton, partial.reaction
        return [
            new_transfer((reacton, reaction, *pair, count, "inferred" if pair in doubtful else sure))
            for pair, count in moved.items()
        ]

    def _finish(
        self,
        left: Amounts,
        right: Amounts,
        cargo: Cargo,
        moved: dict[Pair, Number],
        doubtful: set[Pair],
    ) -> None:
        """Pair the remainder, the closest molecules first: copy for copy, and then however it fits.

        A remainder whose two sides differ crosses the boundary, but for what water and the like supply.
        """
        even = sum(left.values()) == sum(right.values())
        if len(left) * len(right) > MOST_PAIRS:
            for pair, amount in _by_size(left, right) if even else ():
                moved[pair] = exact(moved.get(pair, 0) + amount)
                doubtful.add(pair)
            return
        pairs = list(product(left, right))
        if not even:
            pairs = [pair for pair in pairs if self._is_solvent(pair)]
        copies, counts = (self.reaction.reactants, self.reaction.products), cargo.counts
        choice = len(pairs) > 1
        if choice:
            links, closeness = self.pairing.links, self.survey.closeness
            pairs.sort(key=lambda pair: (pair not in links, -closeness(*pair), sorted(pair)))
            if cargo.oxygen:
                pairs.sort(key=lambda pair: not is_activation(pair, self.survey.pieces))
        for capped in (True, False) if choice else (False,):
            for pair in pairs:
                a, b = pair
                if a in left and b in right:
                    amount = min(left[a], right[b])
                    if capped:
                        amount = min(amount, min(copies[0][a], copies[1][b]) * min(counts[a], counts[b]))
                    moved[pair] = exact(moved.get(pair, 0) + take(left, right, pair, amount))
                    doubtful.add(pair)

    def _is_solvent(self, pair: Pair) -> bool:
        """Whether one end is water or the like, and the other is that too, or is wholly accounted for."""
        pieces = self.survey.pieces
        if pair[0] not in pieces or pair[1] not in pieces:
            return False
        bare = [pieces[molecule][:5] == NO_SKELETON for molecule in pair]
        if all(bare) or not any(bare):
            return all(bare)
        side = bare.index(False)
        molecule = pair[side]
        linked = sum(
            count
            for ends, link in self.pairing.links.items()
            if ends[side] == molecule and link.atoms
            for symbol, count in link.atoms.items()
            if symbol not in SOLVENT
        )
        copies = (self.reaction.reactants, self.reaction.products)[side][molecule]
        return linked == copies * size(pieces[molecule])


def _by_size(left: Amounts, right: Amounts) -> Iterator[tuple[Pair, Number]]:
    """Use up two sides that hold as much, each from its largest holder down."""
    sources, targets = (sorted(side, key=lambda key: (side[key], key)) for side in (left, right))
    while sources and targets:
        pair = a, b = sources[-1], targets[-1]
        yield pair, take(left, right, pair, min(left[a], right[b]))
        if a not in left:
            sources.pop()
        if b not in right:
            targets.pop()


def _fit(needs: Atoms, room: Amounts, copies: Number) -> Number:
    """Count the reactons that fit in the room on a link: a whole number for each whole copy."""
    if type(copies) is int:
        return min(room.get(symbol, 0) // count for symbol, count in needs)
    return min(Fraction(room.get(symbol, 0), count) for symbol, count in needs)


def _is_star(pairs: set[Pair]) -> bool:
    """Whether the pairs share a source or a target, so that the other transfers leave them no choice."""
    return len({a for a, _ in pairs}) == 1 or len({b for _, b in pairs}) == 1
