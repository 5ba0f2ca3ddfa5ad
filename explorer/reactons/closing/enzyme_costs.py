"""Enzyme-constrained models, in which some molecules are costs and no matter.

Such a model adds to each reaction a little of an enzyme, which is drawn from a pool or from nothing. Where
there are isozymes it cuts the reaction in two: an *arm* turns the substrates into one pseudo-molecule, and a
reaction for each isozyme turns that into the products.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from explorer.algebra.vectors import combine
from explorer.model.elements import NAMES
from explorer.model.network import Network, Reaction
from explorer.model.numbers import Number
from explorer.reactons.closing.balance import LIGHT, gain, is_measured, mostly, without
from explorer.reactons.closing.spelled_formulas import is_energy

SUPPLY = "enzyme bookkeeping"

_SMALL = 0.1
_ELECTRONS = range(-12, 0)  # the coefficients that a molecule with no atoms has in chemistry


class Enzymes(NamedTuple):
    """The `costs` and the `arms` of a `network`, by molecule.

    In that network each arm's substrates have moved to its isozymes' reactions, and the arm molecule only
    counts their turnover. The steady states are the same as the file's.
    """

    network: Network
    costs: frozenset[str] = frozenset()
    arms: frozenset[str] = frozenset()


def find_enzymes(network: Network) -> Enzymes:
    """Find the molecules of `network` that are costs or arms, by where they occur and with what coefficients.

    A cost has no atoms. It is supplied by reactions among costs alone, and every other reaction only uses it,
    beside a reaction that is whole without it.
    """
    blank = {
        m.id
        for m in network.molecules
        if not (m.formula and any(symbol in NAMES for symbol, _ in m.formula.atoms))
    }
    reactions: dict[str, list[Reaction]] = defaultdict(list)
    for reaction in network.reactions if blank else ():
        for key in blank.intersection((*reaction.reactants, *reaction.products)):
            reactions[key].append(reaction)
    groups = [
        group for group in _supplied_groups(reactions, network) if _is_only_used(group, reactions, network)
    ]
    possible = set[str]().union(*groups)
    if not possible:
        return Enzymes(network)
    joined = _joined(_arms(reactions, possible, network), reactions)
    evidence = _Evidence(network, reactions, joined, possible)
    costs = set[str]().union(*filter(evidence.is_sure, groups))
    if not costs:
        return Enzymes(network)
    costs.update(*filter(evidence.is_likely, groups))
    arms = _arms(reactions, costs, network)
    joined = _joined(arms, reactions)
    whole = replace(network, reactions=tuple(joined.get(r.id, r) for r in network.reactions))
    return Enzymes(whole, frozenset(costs), frozenset(arms))


def _is_draw(reaction: Reaction, among: Collection[str]) -> bool:
    """Whether a reaction turns one of these molecules into another, or into nothing, or the reverse."""
    sides = reaction.reactants, reaction.products
    return all(len(side) < 2 and all(key in among for key in side) for side in sides)


def _supplied_groups(reactions: Mapping[str, Sequence[Reaction]], network: Network) -> Iterator[set[str]]:
    """Yield the sets of blank molecules that draws join to each other and to the outside."""
    seen: set[str] = set()
    for start, own in reactions.items():
        supplied = any(len(r.reactants) + len(r.products) == 1 for r in own)
        if start in seen or not (supplied or network.molecule[start].external):
            continue
        group = [start]
        seen.add(start)
        for key in group:
            for draw in (r for r in reactions[key] if _is_draw(r, reactions)):
                fresh = {*draw.reactants, *draw.products} - seen
                seen |= fresh
                group += fresh
        yield set(group)


def _is_only_used(group: set[str], reactions: Mapping[str, Sequence[Reaction]], network: Network) -> bool:
    """Whether all other reactions take these molecules, in the direction that they run, beside others."""
    for key in group:
        for reaction in reactions[key]:
            if not _is_draw(reaction, group):
                used, made = reaction.sides(reaction.directions[0])
                if key in made or len(used) < 2 or not made:
                    return False
    return not any(is_energy(network.molecule[key]) for key in group)


class _Evidence:
    """Weighs whether a group of molecules that are only used are costs, or substrates with no formula."""

    def __init__(
        self,
        network: Network,
        reactions: Mapping[str, Sequence[Reaction]],
        joined: Mapping[str, Reaction],
        possible: set[str],
    ) -> None:
        self._reactions, self._joined, self._possible = reactions, joined, possible
        self._arms = {key for r in joined.values() if not r.reactants for key in r.products}
        self._atoms = {m.id: dict(m.formula.atoms) for m in network.molecules if m.formula}

    def _uses(self, group: set[str]) -> list[tuple[Number, dict[str, Number]]]:
        """List each use's coefficient, with the net change of the rest of its reaction."""
        uses = []
        for key in group:
            for reaction in self._reactions[key]:
                if not _is_draw(reaction, group):
                    net = self._joined.get(reaction.id, reaction).net
                    rest = {m: n for m, n in net.items() if m not in self._possible and m not in self._arms}
                    uses.append((net[key], rest))
        return uses

    def is_sure(self, group: set[str]) -> bool:
        """Whether most uses show a cost: the rest balances, or a measured trace is drawn from a pool."""
        uses = self._uses(group)
        pooled = any(sum(len(r.net) == 2 for r in self._reactions[key]) > 1 for key in group)
        votes = []
        for n, rest in uses:
            if rest and rest.keys() <= self._atoms.keys():
                gained = gain(rest, self._atoms)
                uncounted = n.denominator > 2 or (not gained and n not in _ELECTRONS)
                whole = all(symbol in LIGHT for symbol in gained)
                votes.append((pooled or uncounted) if whole else pooled and _stands_out(n, rest))
            else:
                votes.append(_stands_out(n, rest) and (pooled or (len(uses) > 1 and -_SMALL < n < _SMALL)))
        return mostly(votes)

    def is_likely(self, group: set[str]) -> bool:
        """Whether a group is like the costs of a model that is known to have some."""
        return all(_stands_out(n, rest) for n, rest in self._uses(group))


def _stands_out(n: Number, rest: Mapping[str, Number]) -> bool:
    """Whether a coefficient was measured, beside a reaction whose own were counted."""
    two_sided = len({value > 0 for value in rest.values()}) == 2
    return is_measured(n) and two_sided and not any(map(is_measured, rest.values()))


def _arms(reactions: Mapping[str, Sequence[Reaction]], costs: set[str], network: Network) -> list[str]:
    """List the blank molecules that one reaction makes for free, and enzymes turn into the same things."""
    arms, taken = [], set[str]()
    for key in sorted(reactions.keys() - costs):
        makers = [r for r in reactions[key] if key in r.products]
        users = [r for r in reactions[key] if key in r.reactants]
        if (
            network.molecule[key].external
            or len(makers) != 1
            or not users
            or any(r.id in taken for r in reactions[key])
        ):
            continue
        (arm,) = makers
        if arm.products != {key: 1} or not arm.reactants or not costs.isdisjoint(arm.reactants):
            continue
        halves = [without(user, costs) for user in users]
        if halves == users or any(
            h.reactants != {key: 1} or h.products != halves[0].products for h in halves
        ):
            continue
        substrates = [network.molecule[m] for m in arm.reactants]
        if len(users) > 1 or all(m.formula for m in substrates):
            arms.append(key)
            taken.update(r.id for r in reactions[key])
    return arms


def _joined(arms: Sequence[str], reactions: Mapping[str, Sequence[Reaction]]) -> dict[str, Reaction]:
    """Move the substrates of each arm to the reactions of its isozymes."""
    joined = {}
    for key in arms:
        (arm,) = (r for r in reactions[key] if key in r.products)
        for r in reactions[key]:
            reactants = {} if r is arm else combine([(1, arm.reactants), (1, r.reactants)])
            joined[r.id] = replace(r, reactants=reactants)
    return joined
