"""A network's chemistry, apart from the bookkeeping that some kinds of model add to it."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from explorer.model.network import Network, Reaction
from explorer.model.numbers import Number, exact, show
from explorer.model.wording import counted, listing
from explorer.reactons.closing.balance import without
from explorer.reactons.closing.communities import Community, find_community
from explorer.reactons.closing.enzyme_costs import Enzymes, find_enzymes
from explorer.reactons.closing.pseudo_reactions import pseudo_reasons

_UNFELT = Fraction(1, 10**6)
_PSEUDO_REACTION = 631  # the SBO term, by which a state's medium and ties know that it is no exchange


class Bookkeeping:
    """Takes enzyme costs and a community's units out of `network`, and later puts them back.

    `chemistry` is the network without them, and `supplies` are the ids of the reactions that are then left
    with nothing. `recipes` gives the reason for each pseudo-reaction. `scales` turns a reaction of a
    community's member into the community's units.
    """

    def __init__(self, network: Network) -> None:
        # Mass action reads its orders from the coefficients, so they must stay as they are written.
        kinetic = any(reaction.rates for reaction in network.reactions)
        self._enzymes = Enzymes(network) if kinetic else find_enzymes(network)
        self.costs = self._enzymes.costs | self._enzymes.arms
        if self.costs:
            reactions = self._enzymes.network.reactions
            network = replace(network, reactions=tuple(without(r, self.costs) for r in reactions))
        self.supplies = [r.id for r in network.reactions if self.costs and not r.reactants and not r.products]
        self.recipes = pseudo_reasons(network)
        self._community = Community(network) if kinetic else find_community(network, self.recipes)
        for key in self._community.exchanges:
            self.recipes.pop(key, None)
        self.chemistry, self.scales = self._community.network, self._community.scales

    def restored(self, closed: Network, rounded: Mapping[str, Reaction]) -> Network:
        """Return the network to solve and to show: `closed`, with the costs and in the community's units.

        `closed` is the chemistry with its implicit molecules, and with exact coefficients for the reactions
        that `rounded` has as they were written. Those go back to that, unless no state could tell.
        """
        if not (self.costs or self.scales or rounded):
            return closed
        reactions = []
        for reaction, written in zip(closed.reactions, self._enzymes.network.reactions, strict=True):
            sides = [dict(reaction.reactants), dict(reaction.products)]
            if (before := rounded.get(reaction.id)) and _differ(before, reaction):
                sides = [{**sides[0], **before.reactants}, {**sides[1], **before.products}]
            if scale := self.scales.get(reaction.id):
                sides = [{key: exact(n * scale) for key, n in side.items()} for side in sides]
            for side, whole in zip(sides, (written.reactants, written.products), strict=True):
                side.update({key: n for key, n in whole.items() if key in self.costs})
            term = reaction.sbo if reaction.reactants or reaction.products else _PSEUDO_REACTION
            reactions.append(replace(reaction, reactants=sides[0], products=sides[1], sbo=term))
        units = self._community.abundances
        changes = {
            key: (low * float(units.get(key, 1)), high * float(units.get(key, 1)))
            for key, (low, high) in closed.changes.items()
        }
        return replace(closed, reactions=tuple(reactions), changes=changes)

    def phrases(self, rounded: Mapping[str, Reaction]) -> dict[str, str]:
        """Say what was recognised, by kind of model. `rounded` has the reactions that were rounded."""
        found = {}
        if costs := sorted(self._enzymes.costs):
            found["enzyme-constrained"] = (
                f"an enzyme-constrained model. Taken as costs, and no matter: {listing(costs, 3)}."
            )
            if arms := self._enzymes.arms:
                found["enzyme-constrained"] += (
                    f" The substrates of {counted(len(arms), 'arm reaction')} are written into the reactions "
                    "of their enzymes."
                )
        if exchanges := self._community.exchanges:
            abundances = map(show, sorted(set(self._community.abundances.values()), reverse=True))
            found["community"] = (
                f"a community, with {counted(len(exchanges), 'inner exchange')}. Each member's coefficients "
                f"are multiplied by its abundance ({listing(abundances, 4)}), so flows are in the "
                "community's "
                "units."
            )
        if rounded:
            found["rounded"] = (
                f"{counted(len(rounded), 'lumped reaction')} with rounded coefficients, taken as balanced: "
                f"{listing(rounded, 3)}."
            )
        return found


def _differ(written: Reaction, mended: Reaction) -> bool:
    """Whether some coefficient moved by more than a millionth of the largest."""
    pairs: list[tuple[Number, Number]] = [(n, mended.reactants[key]) for key, n in written.reactants.items()]
    pairs += [(n, mended.products[key]) for key, n in written.products.items()]
    return max(max(a - b, b - a) for a, b in pairs) > _UNFELT * max(a for a, _ in pairs)
