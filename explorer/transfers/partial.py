"""Each reacton's part of each reaction."""

import functools

from explorer.algebra.limits import terms_budget
from explorer.model.numbers import Number, exact
from explorer.model.reacton import Basis, PartialReaction

_new = functools.partial(tuple.__new__, PartialReaction)  # twice as fast as the constructor


def partial_reactions(basis: Basis) -> tuple[PartialReaction, ...]:
    """Return the partial reactions of every reacton and element, by reacton and then by reaction.

    A partial reaction is a reaction's coefficients times a reacton's counts, on both sides as written.
    A reaction in which the reacton takes no part has none. The time is in proportion to the result.
    """
    traced = basis.reactons + basis.elements
    found: dict[str, list[PartialReaction]] = {reacton.id: [] for reacton in traced}
    held: dict[str, list[tuple[str, Number]]] = {molecule: [] for molecule in basis.network.molecule}
    for reacton in traced:
        for molecule, count in reacton.counts.items():
            held[molecule].append((reacton.id, count))
    terms = [len(held[m]) for r in basis.network.reactions for m in (*r.reactants, *r.products)]
    terms_budget(len(terms)).spend(sum(terms))
    for reaction in basis.network.reactions:
        sides: dict[str, tuple[dict[str, Number], dict[str, Number]]] = {}
        for end, side in enumerate((reaction.reactants, reaction.products)):
            for molecule, coefficient in side.items():
                for id, count in held[molecule]:
                    if id not in sides:
                        sides[id] = ({}, {})
                    sides[id][end][molecule] = count if coefficient == 1 else exact(coefficient * count)
        for id, (reactants, products) in sides.items():
            given, taken = sum(reactants.values()), sum(products.values())
            order = given if given >= taken else taken
            found[id].append(
                _new((id, reaction.id, order if type(order) is int else exact(order), reactants, products))
            )
    return tuple(partial for partials in found.values() for partial in partials)
