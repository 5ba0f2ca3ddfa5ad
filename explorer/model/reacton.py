"""Reactons, the basis that they form, and how reactions move them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from explorer.model.formula import Formula
from explorer.model.network import Network, Reaction
from explorer.model.numbers import Amount, Number, show

BasisKind = Literal["chemical", "minimal"]
Evidence = Literal["forced", "given", "rule", "inferred", "structure"]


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
    `kinds` has a phrase for each kind of model that was recognised, such as `community`. Where `network`
    has enzyme costs, a community's units or rounded coefficients, `chemistry` is the same without them, and
    `scales` has the factor by which a member's reaction is multiplied in `network`.
    """

    kind: BasisKind
    network: Network
    opened: Mapping[str, str]
    reactons: tuple[Reacton, ...]
    elements: tuple[Reacton, ...] = ()
    signed_laws: tuple[Mapping[str, int], ...] = ()
    status: Literal["optimal", "best found"] | None = None
    warnings: tuple[str, ...] = ()
    kinds: Mapping[str, str] = field(default_factory=dict)
    chemistry: Network | None = None
    scales: Mapping[str, Number] = field(default_factory=dict)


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

    def ends(self, flux: Amount) -> tuple[str, str]:
        """Return the giver and the taker when the reaction runs with the sign of `flux`."""
        return (self.source, self.target) if flux > 0 else (self.target, self.source)


AtomMap = Mapping[str, Mapping[tuple[str, str], Number]]
"""What the user gives for one reaction: element to (reactant, product) to the atoms that go that way."""


def misfit(
    reaction: Reaction, moved: Mapping[tuple[str, str], Number], counts: Mapping[str, Number]
) -> str | None:
    """Say how one element's transfers fail to add up, if they do. `counts` leaves out unknown molecules.

    Where the element is balanced, every atom must be placed. Elsewhere none may be placed twice.

    >>> misfit(Reaction("R", "", {"A": 1}, {"B": 2}), {("A", "B"): 3}, {"A": 6, "B": 3})
    'A gives 3 but holds 6; B gets 3 but holds 6'
    """
    sides = reaction.reactants, reaction.products
    totals = [sum(n * counts.get(molecule, 0) for molecule, n in side.items()) for side in sides]
    balanced = totals[0] == totals[1] and all(molecule in counts for side in sides for molecule in side)
    faults = []
    for end, (side, verb) in enumerate(zip(sides, ("gives", "gets"), strict=True)):
        for molecule, coefficient in side.items():
            if molecule in counts:
                held = coefficient * counts[molecule]
                placed = sum(count for pair, count in moved.items() if pair[end] == molecule)
                if placed > held or (balanced and placed < held):
                    faults.append(f"{molecule} {verb} {show(placed, 12)} but holds {show(held, 12)}")
    return "; ".join(faults) or None
