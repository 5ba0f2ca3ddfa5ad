"""What molecules are made of, and what a reaction gains or loses of it."""

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import replace
from math import ceil

from explorer.algebra.vectors import combine, quotient
from explorer.model.formula import Formula
from explorer.model.network import Molecule, Reaction
from explorer.model.numbers import Number, exact, show

ELECTRON = "e"
LIGHT = ("H", "O", ELECTRON)
"""What implicit molecules can make up for."""

Contents = dict[str, dict[str, Number]]
"""For each molecule, its count of each kind of atom, and of electrons."""

_ORGANIC = ("S", "P", "N", "C", "O", "H")
_FINEST_COUNT = 20


def gain(net: Mapping[str, Number], contents: Mapping[str, Mapping[str, Number]]) -> dict[str, Number]:
    """Return what the products hold beyond the reactants. A molecule outside `contents` holds nothing."""
    return combine((n, contents[molecule]) for molecule, n in net.items() if molecule in contents)


def without(reaction: Reaction, molecules: Set[str]) -> Reaction:
    """Return `reaction` with `molecules` left out."""
    sides = reaction.reactants, reaction.products
    if all(map(molecules.isdisjoint, sides)):
        return reaction
    reactants, products = ({key: n for key, n in side.items() if key not in molecules} for side in sides)
    return replace(reaction, reactants=reactants, products=products)


def describe(gained: Mapping[str, Number]) -> str:
    """Write a gain for people to read.

    >>> describe({"H": -2, "C": 1})
    'C +1, H -2'
    """
    return ", ".join(f"{symbol} {signed(n)}" for symbol, n in Formula.of(gained).atoms)


def signed(n: Number) -> str:
    """Write a number with its sign."""
    return f"{'+' if n > 0 else ''}{show(n)}"


class Electrons:
    """Counts a molecule's electrons as its hydrogens less its charge, which chemists know as redox state.

    An element whose cations would have fewer than none is given enough of its own: three for iron, where
    Fe3+ occurs. The count is conserved wherever atoms and charge are.
    """

    def __init__(self, molecules: Iterable[Molecule]) -> None:
        self._own: dict[str, Number] = {"H": 1}
        cations = {(m.formula.atoms, m.charge) for m in molecules if m.formula and m.charge and m.charge > 0}
        for atoms, charge in sorted(cations, key=lambda cation: (len(cation[0]), cation)):
            if atoms and (lack := charge - self.neutral(dict(atoms))) > 0:
                symbol, n = min(atoms, key=lambda atom: (_organic_rank(atom[0]), atom))
                self._own[symbol] = self._own.get(symbol, 0) + ceil(quotient(lack, n))

    def neutral(self, atoms: Mapping[str, Number]) -> Number:
        """Return the electrons of these atoms when they have no charge."""
        return sum(n * self._own[symbol] for symbol, n in atoms.items() if symbol in self._own)

    def contents(self, molecule: Molecule) -> dict[str, Number]:
        """Return a molecule's atoms and, if its charge is known, its electrons."""
        held = dict(molecule.formula.atoms) if molecule.formula else {}
        if molecule.charge is not None and (electrons := self.neutral(held) - molecule.charge):
            held[ELECTRON] = exact(electrons)
        return held

    def charge(self, held: Mapping[str, Number]) -> Number:
        """Return the charge of so many atoms and electrons."""
        return exact(self.neutral(held) - held.get(ELECTRON, 0))


def _organic_rank(symbol: str) -> int:
    return _ORGANIC.index(symbol) if symbol in _ORGANIC else -1


def is_measured(coefficient: Number) -> bool:
    """Say whether a coefficient is too fine to have been counted, as 0.377 is and 0.25 is not."""
    return coefficient.denominator > _FINEST_COUNT


def mostly(flags: Sequence[bool]) -> bool:
    """Say whether something holds for at least half of a non-empty list."""
    return 2 * sum(flags) >= len(flags) > 0
