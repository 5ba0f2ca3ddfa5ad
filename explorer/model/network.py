"""Molecules, reactions and networks, as read from a file."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NamedTuple

from explorer.model.errors import InputError
from explorer.model.formula import Formula
from explorer.model.numbers import Amount, Number, exact, show

_COMPARTMENT_SUFFIX = re.compile(r"(?<=.)(?:_[a-z]\d?|\s*\[\w+\]|\([a-z]\d?\))$")


@dataclass(frozen=True, slots=True)
class Molecule:
    """A chemical species in one compartment.

    A `formula` of None is unknown, and an empty one has no atoms (an electron). An `external` molecule
    is exchanged with the outside. An `implicit` one was added to balance H, O or charge, and is external.
    `xrefs` are the file's database ids, such as `chebi:17234`, and `compound` is the same for one compound in
    every network. `formula_origin` says where a formula came from, unless the file stated it.
    """

    id: str
    name: str
    formula: Formula | None = None
    charge: Number | None = None
    compartment: str | None = None
    external: bool = False
    implicit: bool = False
    xrefs: tuple[str, ...] = ()
    compound: str | None = None
    smiles: str | None = None
    formula_origin: str | None = None

    @property
    def stem(self) -> str:
        """The id without its compartment: `co2` for `co2_e` and `co2[c]`."""
        if self.compartment and self.id.endswith(f"_{self.compartment}"):
            return self.id[: -len(self.compartment) - 1]
        return _COMPARTMENT_SUFFIX.sub("", self.id)

    def same_substance(self, other: "Molecule") -> bool:
        """Whether it differs from `other` in nothing but its compartment, or its side of the boundary."""
        if self.compartment and self.compartment == other.compartment and self.external == other.external:
            return self.id == other.id
        comparable = self.formula and other.formula and not self.compartment
        if comparable and self.formula != other.formula:
            return False
        return self.stem == other.stem or self.name == other.name


class Rate(NamedTuple):
    """A rate coefficient as a file gives it, for the `temperatures` within which it holds, if it says.

    `law` is `mass action`, with a constant for each direction; or `umist` or `kida` and the file's own type
    or formula, as in `umist CP` and `kida 3`, with alpha, beta and gamma.
    """

    law: str
    constants: tuple[float, ...]
    temperatures: tuple[float, float] | None = None


class Lettered(NamedTuple):
    """A term of an equation with its letter map, as in `0.5 Suc (abcd)`. Reactants are negative."""

    molecule: str
    coefficient: Number
    letters: str


class Constraint(NamedTuple):
    """A limit on a weighted sum of fluxes, beyond the balances and the bounds."""

    id: str
    terms: Mapping[str, Number]
    low: float
    high: float


class Document(NamedTuple):
    """The text of a model that has rate laws, for the engine that simulates it. It is never run by us."""

    language: Literal["sbml", "cantera", "chemkin"]
    text: str
    thermo: str | None = None
    part: str | None = None


@dataclass(frozen=True, slots=True)
class Reaction:
    """A reaction with both sides as written: positive coefficients, and a catalyst on each side.

    `bounds` are the flux bounds that the file gives, if any; they may be infinite. `rule` says which genes it
    needs, with `and`, `or` and brackets. `sbo` is the number of its SBO term. `letters` has the terms of its
    letter map, in the order in which they are written. `drawn` has those of a mapped reaction SMILES, each
    with its mapped SMILES in place of letters.
    """

    id: str
    name: str
    reactants: Mapping[str, Number]
    products: Mapping[str, Number]
    reversible: bool = False
    bounds: tuple[float, float] | None = None
    rule: str | None = None
    subsystems: tuple[str, ...] = ()
    sbo: int | None = None
    rates: tuple[Rate, ...] = ()
    letters: tuple[Lettered, ...] = ()
    drawn: tuple[Lettered, ...] = ()

    @property
    def net(self) -> dict[str, Number]:
        """The column of the stoichiometric matrix, without zeros."""
        column = {molecule: -n for molecule, n in self.reactants.items()}
        for molecule, n in self.products.items():
            if molecule not in column:
                column[molecule] = n
            elif total := exact(column.pop(molecule) + n):
                column[molecule] = total
        return column

    @property
    def limits(self) -> tuple[float, float]:
        """The file's bounds, or else those that the arrow implies."""
        return self.bounds or (-math.inf if self.reversible else 0.0, math.inf)

    @property
    def directions(self) -> tuple[int, ...]:
        """The signs that its flux may have. One that is shut counts as running as it is written."""
        low, high = self.limits
        return (1,) if low >= 0 else (1, -1) if high > 0 else (-1,)

    def sides(self, flux: Amount) -> tuple[Mapping[str, Number], Mapping[str, Number]]:
        """Return what it uses and what it makes when it runs with the sign of `flux`."""
        return (self.reactants, self.products) if flux > 0 else (self.products, self.reactants)

    @property
    def equation(self) -> str:
        """The reaction in the text format."""
        return equation(self.reactants, self.products, "<->" if self.reversible else "->")


def with_terms(reaction: Reaction, terms: Mapping[str, Number]) -> Reaction:
    """Return `reaction` with further molecules. Those whose `terms` are negative are reactants.

    >>> with_terms(Reaction("R1", "", {"A": 1}, {"B": 1}), {"H2O": -1, "H+": 2}).equation
    'A + H2O -> B + 2 H+'
    """
    return replace(
        reaction,
        reactants={**reaction.reactants, **{key: -n for key, n in terms.items() if n < 0}},
        products={**reaction.products, **{key: n for key, n in terms.items() if n > 0}},
    )


def equation(reactants: Mapping[str, Amount], products: Mapping[str, Amount], arrow: str = "->") -> str:
    """Write two sides as an equation.

    >>> equation({"A": 2, "B": 1}, {"C": 1})
    '2 A + B -> C'
    """
    left, right = (
        " + ".join(molecule if n == 1 else f"{show(n)} {molecule}" for molecule, n in side.items())
        for side in (reactants, products)
    )
    return f"{left} {arrow} {right}".strip()


@dataclass(frozen=True, repr=False)
class Network:
    """A reaction network. Ids are unique, and every molecule of a reaction is in `molecules`.

    `objective` is maximised, so one to minimise has its signs turned. `fluxes` is a state that came with
    the network, such as a cobrapy solution. `reacton_names` maps a name to the molecule that is made of that
    reacton alone. `source` is the file's name, `checksum` its SHA-256, and `format` how it was read.

    `minimize` says that the signs were turned. `genes` gives each gene's name by id. `changes` has the range
    of the net change of the inner molecules for which it is not 0. `initial` has the starting amounts for
    mass action, and `exchange` the exchange fluxes that go with `fluxes`.
    """

    name: str
    molecules: tuple[Molecule, ...]
    reactions: tuple[Reaction, ...]
    objective: Mapping[str, float] = field(default_factory=dict)
    fluxes: Mapping[str, Amount] | None = None
    reacton_names: Mapping[str, str] = field(default_factory=dict)
    source: str = ""
    checksum: str = ""
    format: str = ""
    warnings: tuple[str, ...] = ()
    minimize: bool = False
    genes: Mapping[str, str] = field(default_factory=dict)
    constraints: tuple[Constraint, ...] = ()
    changes: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    initial: Mapping[str, float] = field(default_factory=dict)
    document: Document | None = None
    exchange: Mapping[str, Amount] = field(default_factory=dict)

    @property
    def is_lumped(self) -> bool:
        """Whether it is an atmospheric mechanism, whose reactions leave out O2, CO2 and water on purpose."""
        return self.format in ("kpp", "facsimile")

    @cached_property
    def molecule(self) -> Mapping[str, Molecule]:
        """The molecules by id."""
        return {molecule.id: molecule for molecule in self.molecules}

    @cached_property
    def reaction(self) -> Mapping[str, Reaction]:
        """The reactions by id."""
        return {reaction.id: reaction for reaction in self.reactions}

    def __repr__(self) -> str:
        return f"<Network {self.name}: {len(self.molecules)} molecules, {len(self.reactions)} reactions>"


def require_network(given: object, function: str) -> None:
    """Raise InputError unless what was `given` to a `function` is a Network."""
    if not isinstance(given, Network):
        raise InputError(f"{function} takes a Network, not a {type(given).__name__}. See explorer.read.")
