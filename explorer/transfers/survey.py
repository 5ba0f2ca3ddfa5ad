"""What the network as a whole says about its molecules: which are the same, alike, or often paired."""

import re
from collections import Counter
from collections.abc import Hashable
from functools import cached_property

from explorer.model.formula import Formula
from explorer.model.network import Reaction
from explorer.model.numbers import Number
from explorer.model.reacton import Basis
from explorer.transfers.pieces import Piece, likeness, piece_of

_PLACE = re.compile(r"\s*\[[^\[\]]*\]$")
_MOST_PAIRS = 100


class Survey:
    """Look-ups over one basis. `pieces` holds the molecules that have a formula, stated or implied."""

    def __init__(self, basis: Basis) -> None:
        self.basis = basis
        self.pieces: dict[str, Piece] = {
            molecule.id: piece_of(molecule.formula)
            for molecule in basis.network.molecules
            if molecule.formula is not None
        }
        for molecule, atoms in self._implied().items():
            self.pieces[molecule] = piece_of(Formula.of(atoms))

    def _implied(self) -> dict[str, dict[str, Number]]:
        """Return the atoms that the closed reactions imply for molecules with no formula."""
        implied: dict[str, dict[str, Number]] = {}
        if len(self.pieces) == len(self.basis.network.molecules):
            return implied
        for element in self.basis.elements:
            for molecule in element.counts.keys() - self.pieces.keys():
                implied.setdefault(molecule, {})[element.id] = element.counts[molecule]
        traced = {element.id for element in self.basis.elements}
        for reacton in self.basis.reactons if self.basis.kind == "chemical" else ():
            for symbol, count in reacton.formula.atoms if reacton.formula else ():
                for molecule in () if symbol in traced else implied.keys() & reacton.counts.keys():
                    atoms = implied[molecule]
                    atoms[symbol] = atoms.get(symbol, 0) + count * reacton.counts[molecule]
        return implied

    @cached_property
    def counts(self) -> dict[str, dict[str, Number]]:
        """Each molecule's counts of the basis reactons."""
        counts: dict[str, dict[str, Number]] = {molecule: {} for molecule in self.basis.network.molecule}
        for reacton in self.basis.reactons:
            for molecule, count in reacton.counts.items():
                counts[molecule][reacton.id] = count
        return counts

    @cached_property
    def substance(self) -> dict[str, str]:
        """For each molecule, the first id among those that are the same substance in any compartment.

        They have the same atoms apart from hydrogen, and the same name or the same id but for its suffix.
        """
        first: dict[Hashable, str] = {}
        substance = {}
        for molecule in sorted(self.basis.network.molecules, key=lambda molecule: molecule.id):
            piece = self.pieces.get(molecule.id)
            atoms = piece[:6] if piece else frozenset(self.counts[molecule.id].items())
            name = _PLACE.sub("", molecule.name) if molecule.compartment else molecule.name
            by_stem, by_name = (atoms, molecule.stem), (atoms, name or molecule.id)
            known = first.get(by_stem) or first.get(by_name) or molecule.id
            substance[molecule.id] = known
            first.setdefault(by_stem, known)
            first.setdefault(by_name, known)
        return substance

    @cached_property
    def reactions(self) -> dict[str, list[Reaction]]:
        """The closed reactions in which each substance takes part."""
        reactions: dict[str, list[Reaction]] = {}
        for reaction in self.basis.network.reactions:
            if reaction.id not in self.basis.opened:
                for substance in {self.substance[m] for m in (*reaction.reactants, *reaction.products)}:
                    reactions.setdefault(substance, []).append(reaction)
        return reactions

    @cached_property
    def _facing(self) -> tuple[Counter[tuple[str, str]], Counter[str]]:
        """Count the closed reactions that turn one substance into another, and those that change each."""
        pairs: Counter[tuple[str, str]] = Counter()
        changes: Counter[str] = Counter()
        substance = self.substance
        for reaction in self.basis.network.reactions:
            if reaction.id in self.basis.opened:
                continue
            left, right = (
                {substance[m] for m in reaction.reactants},
                {substance[m] for m in reaction.products},
            )
            if len(left) * len(right) <= _MOST_PAIRS:
                changes.update(left ^ right)
                pairs.update((a, b) if a < b else (b, a) for a in left - right for b in right - left)
        return pairs, changes

    def recurrence(self, a: str, b: str) -> int:
        """Count the closed reactions that have the two molecules' substances on opposite sides."""
        a, b = self.substance[a], self.substance[b]
        return self._facing[0][(a, b) if a < b else (b, a)]

    def affinity(self, a: str, b: str) -> float:
        """Return the share of the two substances' closed reactions in which they face each other."""
        changes = self._facing[1]
        both = self.recurrence(a, b)
        return 2 * both / (changes[self.substance[a]] + changes[self.substance[b]]) if both else 0.0

    def likeness(self, a: str, b: str) -> float:
        """Return how alike two molecules are, from 0 to 1: by formula, or else by reacton counts."""
        if a in self.pieces and b in self.pieces:
            return likeness(self.pieces[a], self.pieces[b])
        mine, theirs = self.counts[a], self.counts[b]
        shared = sum(min(count, theirs[reacton]) for reacton, count in mine.items() if reacton in theirs)
        return float(shared / (sum(mine.values()) + sum(theirs.values()) - shared)) if shared else 0.0

    def closeness(self, a: str, b: str) -> float:
        """Rank a pair that no plan settles. Counts say less than formulas, so recurrence helps them."""
        if a in self.pieces and b in self.pieces:
            return likeness(self.pieces[a], self.pieces[b])
        return self.likeness(a, b) + self.affinity(a, b) / 2
