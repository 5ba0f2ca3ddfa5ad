"""Carbon by position: each reaction's map, and what a labelling experiment would measure."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from explorer.model.numbers import Number, exact
from explorer.model.reacton import Evidence

Atom = tuple[str, int]
"""A molecule's id, and a position in it, from 1."""


class Term(NamedTuple):
    """A molecule in a map, with a mark for each carbon from C1. Reactants have a negative coefficient.

    A carbon goes to the one that has its mark on the other side, and 0 marks one whose partner is unknown.
    Terms of one side that share marks are alternatives, such as the two ways round of a symmetric molecule.
    """

    molecule: str
    coefficient: Number
    marks: tuple[int, ...]


class CarbonMap(NamedTuple):
    """Where each carbon of a reaction goes.

    It is `tied` if another map fits the structures as well, and `stopped` if the search spent its budget.
    """

    terms: tuple[Term, ...]
    evidence: Evidence
    tied: bool = False
    stopped: bool = False


def moves(terms: Iterable[Term]) -> dict[tuple[Atom, Atom], Number]:
    """Return how much goes from each atom to each other, per unit of the reaction.

    >>> moves([Term("A", -1, (1, 2)), Term("B", 1, (2, 1))])
    {(('A', 1), ('B', 2)): 1, (('A', 2), ('B', 1)): 1}
    """
    sides: tuple[dict[int, list[tuple[Atom, Number]]], ...] = defaultdict(list), defaultdict(list)
    for molecule, coefficient, marks in terms:
        for position, mark in enumerate(marks, 1):
            if mark and coefficient:
                sides[coefficient > 0][mark].append(((molecule, position), max(coefficient, -coefficient)))
    moved: dict[tuple[Atom, Atom], Number] = {}
    for mark, givers in sides[0].items():
        whole = sum(n for _, n in givers)
        for source, given in givers:
            for target, taken in sides[1].get(mark, ()):
                amount = taken if given == whole else exact(Fraction(given * taken) / whole)
                moved[source, target] = moved.get((source, target), 0) + amount
    return moved


@dataclass(frozen=True)
class Atoms:
    """A network's carbon maps by reaction, and the number of `carbons` of each molecule that has positions.

    `structures` has a molecule's SMILES, where one is known, with its positions as map numbers. The carbons
    of a `derived` molecule are known only by where they came from, so their numbers follow no convention.
    """

    maps: Mapping[str, CarbonMap] = field(default_factory=dict)
    carbons: Mapping[str, int] = field(default_factory=dict)
    structures: Mapping[str, str] = field(default_factory=dict)
    derived: frozenset[str] = frozenset()


class End(NamedTuple):
    """A `share` of a carbon that leaves as the `atom`, or that entered as it, by a `reaction` or by none.

    `released` is the reaction that last made what leaves.
    """

    atom: Atom
    reaction: str | None
    released: str | None
    share: float


class Origins(NamedTuple):
    """For each carbon of a `molecule` from C1, the share of each carbon that enters the network.

    What the shares leave over has lost its position. `structure` is as in `Atoms`.
    """

    molecule: str
    carbons: tuple[Mapping[Atom, float], ...]
    structure: str | None = None
    notes: tuple[str, ...] = ()


class Labelled(NamedTuple):
    """A molecule's 13C: the enrichment of each carbon from C1, and the shares of M+0, M+1 and so on.

    `lost` is the share of its carbon that came through a step with no map, and counts as unlabelled.
    """

    positions: tuple[float, ...]
    masses: tuple[float, ...]
    lost: float = 0.0


@dataclass(frozen=True)
class Labelling:
    """The isotopic steady state of some `molecules`, by id, when the `tracers` are fed.

    `tracers` gives each fed molecule's patterns with their fractions. `ties` names the reactions on the way
    whose map is one of several that fit, and `exchange` says whether the state has exchange fluxes.
    """

    tracers: Mapping[str, Mapping[str, float]]
    molecules: Mapping[str, Labelled]
    natural: bool = False
    ties: tuple[str, ...] = ()
    exchange: bool = False
    notes: tuple[str, ...] = ()
    structures: Mapping[str, str] = field(default_factory=dict)
