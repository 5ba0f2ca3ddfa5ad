"""Reactons, the basis that they form, and how reactions move them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from explorer.model.formula import Formula
from explorer.model.network import Network
from explorer.model.numbers import Number

BasisKind = Literal["chemical", "minimal"]
Evidence = Literal["forced", "given", "rule", "inferred"]


@dataclass(frozen=True, slots=True)
class Reacton:
    """A group of atoms that no closed reaction breaks, with its positive count in each molecule.

    A `group` has atoms of its own, a `balance` is a law with none, and an `element` is traced beside the
    basis. A `closed` reacton never enters or leaves the open network.
    """

    id: str
    name: str
    kind: Literal["group", "balance", "element"]
    counts: Mapping[str, Number]
    formula: Formula | None = None
    charge: Number | None = None
    closed: bool = False


@dataclass(frozen=True)
class Basis:
    """The reactons of a closed network.

    `network` has the implicit molecules added, and `opened` gives the reason for each open reaction.
    `reactons` and `signed_laws` together span the conservation laws. `status` is set for a minimal basis.
    """

    kind: BasisKind
    network: Network
    opened: Mapping[str, str]
    reactons: tuple[Reacton, ...]
    elements: tuple[Reacton, ...] = ()
    signed_laws: tuple[Mapping[str, int], ...] = ()
    status: Literal["optimal", "best found"] | None = None
    warnings: tuple[str, ...] = ()


class PartialReaction(NamedTuple):
    """One reacton's part of a reaction: its counts times the coefficients, on both sides as written.

    The `order` is the sum of a side. In an open reaction the sides may differ, and it is the larger.
    """

    reacton: str
    reaction: str
    order: Number
    reactants: Mapping[str, Number]
    products: Mapping[str, Number]


class Transfer(NamedTuple):
    """So many of a reacton that go from a reactant to a product, per unit of the reaction as written.

    What a partial reaction's transfers leave over crosses the network's boundary.
    """

    reacton: str
    reaction: str
    source: str
    target: str
    count: Number  # type: ignore[assignment]
    evidence: Evidence


AtomMap = Mapping[str, Mapping[tuple[str, str], Number]]
"""What the user gives for one reaction: element to (reactant, product) to the atoms that go that way."""
