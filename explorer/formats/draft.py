"""A network while it is being read. Every format fills one in, so all are checked alike."""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

from explorer.formats.chemistry import is_blank, stated_charge, stated_formula
from explorer.formats.decoding import limits
from explorer.formats.decoding.problems import EntryError, Place, Problems, quoted
from explorer.model.formula import Formula
from explorer.model.network import Molecule, Network, Reaction
from explorer.model.numbers import Number, exact
from explorer.model.wording import counted, listing

Terms = Iterable[tuple[str, Number]]
"""Molecule ids with their coefficients. An id may repeat."""

_LARGEST = 10**limits.DIGITS


class Draft:
    """The molecules and reactions read so far. What is wrong with them goes to `problems`."""

    def __init__(self, problems: Problems, warnings: list[str] | None = None) -> None:
        self.problems = problems
        self.warnings = [] if warnings is None else warnings
        self.molecules: dict[str, Molecule] = {}
        self.reactions: dict[str, Reaction] = {}
        self.objective: dict[str, float] = {}
        self.reacton_names: dict[str, str] = {}
        self.details: dict[str, Any] = {}
        """Further fields of the Network, by name."""
        self._places: dict[str, Place] = {}
        self._remarks: dict[str, dict[str, None]] = {}

    def remark(self, message: str, entry: str) -> None:
        """Warn about one entry. All entries with the same message are listed in one warning."""
        self._remarks.setdefault(message, {})[entry] = None

    def add_molecule(
        self,
        id: str,
        place: Place = None,
        *,
        name: str | None = None,
        formula: Formula | str | None = None,
        charge: Number | str | None = None,
        compartment: str | None = None,
        external: bool = False,
        **details: Any,
    ) -> None:
        """Declare a molecule. A formula or charge given as text is read here, and is None if it cannot be.

        `details` are further fields of the Molecule.
        """
        if not id:
            self.problems.add(place, "a molecule has no id")
            return
        formula, charge = self.composition(id, formula, charge)
        molecule = Molecule(
            id,
            _without_formula(name or id, formula),
            formula,
            charge,
            compartment or None,
            external,
            **details,
        )
        if id not in self.molecules:
            self.molecules[id] = molecule
        elif replace(self.molecules[id], name=molecule.name) == molecule:
            self.remark("Molecules that are declared twice count once", id)
        else:
            self.problems.add(place, f"the molecule id {quoted(id)} is repeated, with other values")

    def composition(
        self, id: str, formula: Formula | str | None, charge: Number | str | None
    ) -> tuple[Formula | None, Number | None]:
        """Read a molecule's formula and charge fields."""
        if isinstance(charge, str):
            try:
                charge = stated_charge(charge)
            except EntryError:
                self.remark("Charges that cannot be read are left unknown", f"{id} ({quoted(charge, 30)})")
                charge = None
        if not isinstance(formula, str):
            return formula, charge
        if not is_blank(formula):
            try:
                return stated_formula(formula, charge)
            except ValueError:
                self.remark("Formulas that cannot be read are left unknown", f"{id} ({quoted(formula, 30)})")
        return None, charge

    def mention(self, id: str) -> None:
        """Add a molecule that is known by its id alone, unless it is there already."""
        if id not in self.molecules:
            self.molecules[id] = Molecule(id, id)

    def add_reaction(
        self,
        id: str,
        place: Place,
        reactants: Terms,
        products: Terms,
        *,
        name: str | None = None,
        reversible: bool = False,
        bounds: tuple[float, float] | None = None,
        objective: float = 0,
        **details: Any,
    ) -> None:
        """Add a reaction. Repeated terms are summed, and a negative one changes sides.

        Where there are bounds, they decide whether it is reversible. `details` are further fields of the
        Reaction.
        """
        if not id:
            self.problems.add(place, "a reaction has no id")
            return
        if id in self.reactions:
            first = self._places[id]
            earlier = (
                f" (first on line {first})" if isinstance(first, int) else first and f" (first at {first})"
            )
            self.problems.add(place, f"the reaction id {quoted(id)} is repeated{earlier or ''}")
            return
        sides: tuple[dict[str, Number], dict[str, Number]] = ({}, {})
        for index, terms in enumerate((reactants, products)):
            for molecule, n in terms:
                if molecule not in self.molecules:
                    self.remark(
                        "Molecules that reactions use but the file does not declare were added", molecule
                    )
                    self.mention(molecule)
                if not n:
                    continue
                side, n = (sides[index], n) if n > 0 else (sides[1 - index], -n)
                side[molecule] = n = exact(side[molecule] + n) if molecule in side else n
                if n > _LARGEST or (type(n) is Fraction and n.denominator > _LARGEST * n.numerator):
                    limit = f"1e-{limits.DIGITS} to 1e{limits.DIGITS}"
                    self.problems.add(
                        place, f"{id}: the coefficient of {molecule} is past the limit, {limit}"
                    )
        if bounds:
            reversible = bounds[0] < 0
            if bounds[0] > bounds[1] or bounds[0] == math.inf or bounds[1] == -math.inf:
                self.remark("Reactions have bounds that no flux can meet", id)
        if not math.isfinite(objective):
            self.problems.add(place, f"{id}: the objective coefficient is not finite")
        elif objective:
            self.objective[id] = objective
        self.reactions[id] = Reaction(id, name or id, *sides, reversible, bounds, **details)
        self._places[id] = place

    def add_column(
        self,
        id: str,
        place: Place,
        column: Terms,
        *,
        name: str | None = None,
        reversible: bool = False,
        bounds: tuple[float, float] | None = None,
        objective: float = 0,
        **details: Any,
    ) -> None:
        """Add a reaction from a column of the matrix, in which reactants are negative."""
        self.add_reaction(
            id,
            place,
            (),
            column,
            name=name,
            reversible=reversible,
            bounds=bounds,
            objective=objective,
            **details,
        )

    def finish(self, name: str, format: str, checksum: str = "") -> Network:
        """Return the network, or raise FormatError with every problem found."""
        self.problems.check()
        if not self.reactions:
            raise self.problems.fatal(None, "it holds no reactions")
        if not self.molecules:
            raise self.problems.fatal(
                None, f"its {counted(len(self.reactions), 'reaction')} hold no molecules"
            )
        remarks = [f"{message}: {listing(entries)}." for message, entries in self._remarks.items()]
        return Network(
            name=name,
            molecules=tuple(self.molecules.values()),
            reactions=tuple(self.reactions.values()),
            objective=self.objective,
            reacton_names=self.reacton_names,
            source=self.problems.name if checksum else "",
            checksum=checksum,
            format=format,
            warnings=(*self.warnings, *remarks),
            **self.details,
        )


def _without_formula(name: str, formula: Formula | None) -> str:
    """Drop the formula that BiGG appends to a name, as in `AMP C10H12N5O7P`."""
    words, _, last = name.rpartition(" ")
    if words and formula is not None and last[:1].isupper():
        with suppress(ValueError):
            if Formula.parse(last) == formula:
                return words.strip() or name
    return name


def flux_bounds(lower: float | None, upper: float | None, reversible: bool) -> tuple[float, float] | None:
    """Complete a pair of bounds from the reaction's direction. With neither, there are none."""
    if lower is None and upper is None:
        return None
    if lower is None:
        lower = -math.inf if reversible or (upper or 0) < 0 else 0.0
    return lower, math.inf if upper is None else upper


def fill_ids(given: list[str]) -> list[str]:
    """Number the reactions that have no id by their position, keeping clear of the ids in use.

    >>> fill_ids(["", "R1", ""])
    ['R1_2', 'R1', 'R3']
    """
    taken = set(given)
    return [id or _free_id(f"R{position}", taken) for position, id in enumerate(given, 1)]


def step_ids(id: str, steps: int) -> list[str]:
    """Name each of the `steps` of a chain of arrows that has one `id`, or none.

    >>> step_ids("mm", 2), step_ids("mm", 1)
    (['mm_1', 'mm_2'], ['mm'])
    """
    return [f"{id}_{step}" for step in range(1, steps + 1)] if id and steps > 1 else [id] * steps


def _free_id(wanted: str, taken: set[str]) -> str:
    """Take `wanted`, or else the first of wanted_2, wanted_3, ... that is free."""
    id, copy = wanted, 1
    while id in taken:
        copy += 1
        id = f"{wanted}_{copy}"
    taken.add(id)
    return id
