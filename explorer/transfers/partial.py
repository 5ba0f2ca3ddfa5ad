"""Each reacton's part of each reaction."""

from collections.abc import Iterable, Mapping

from explorer.model.numbers import Number, exact
from explorer.model.reacton import Basis, PartialReaction, Reacton

Holdings = Mapping[str, list[tuple[int, Number]]]
"""For each molecule, the position of each reacton that it holds, with the count."""


def holdings(reactons: Iterable[Reacton]) -> Holdings:
    """Turn the reactons' counts round, so that they can be looked up by molecule."""
    held: dict[str, list[tuple[int, Number]]] = {}
    for position, reacton in enumerate(reactons):
        for molecule, count in reacton.counts.items():
            held.setdefault(molecule, []).append((position, count))
    return held


def partial_reactions(basis: Basis) -> tuple[PartialReaction, ...]:
    """Return the partial reactions of every reacton and element, by reacton and then by reaction.

    A partial reaction is a reaction's coefficients times a reacton's counts, on both sides as written.
    A reaction in which the reacton takes no part has none. The time is in proportion to the result.
    """
    traced = basis.reactons + basis.elements
    held = holdings(traced)
    found: list[list[PartialReaction]] = [[] for _ in traced]
    for reaction in basis.network.reactions:
        sides: dict[int, tuple[dict[str, Number], dict[str, Number]]] = {}
        for index, side in enumerate((reaction.reactants, reaction.products)):
            for molecule, coefficient in side.items():
                for position, count in held.get(molecule, ()):
                    if position not in sides:
                        sides[position] = ({}, {})
                    amount = coefficient * count
                    sides[position][index][molecule] = amount if type(amount) is int else exact(amount)
        for position, (reactants, products) in sides.items():
            order = max(sum(reactants.values()), sum(products.values()))
            if type(order) is not int:
                order = exact(order)
            found[position].append(
                PartialReaction(traced[position].id, reaction.id, order, reactants, products)
            )
    return tuple(partial for partials in found for partial in partials)
