"""Enzyme-constrained models, in which some molecules are costs and no matter.

Such a model adds to each reaction a little of an enzyme, which is drawn from a pool or from nothing. Where
there are isozymes it cuts the reaction in two: an *arm* turns the substrates into one pseudo-molecule, and a
reaction for each isozyme turns that into the products. The arm may also come last, and make the products.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from explorer.algebra.vectors import combine
from explorer.model.elements import NAMES
from explorer.model.network import Molecule, Network, Reaction
from explorer.model.numbers import Number
from explorer.reactons.closing.balance import LIGHT, gain, is_measured, mostly, without
from explorer.reactons.closing.spelled_formulas import is_energy

SUPPLY = "enzyme bookkeeping"

_SMALL = 0.1
_ELECTRONS = range(-12, 13)  # the coefficients that a molecule with no atoms has in chemistry


class Enzymes(NamedTuple):
    """The `costs` and the `arms` of a `network`, by molecule.

    In that network each arm's other side has moved to its isozymes' reactions, and the arm molecule only
    counts their turnover. The steady states are the same as the file's.
    """

    network: Network
    costs: frozenset[str] = frozenset()
    arms: frozenset[str] = frozenset()


def find_enzymes(network: Network) -> Enzymes:
    """Find the molecules of `network` that are costs or arms, by where they occur and with what coefficients.

    A cost has no atoms. It is supplied by reactions among costs alone, and every other reaction only uses it,
    beside a reaction that is whole without it. A reversed reaction may have it as a product.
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
    arms, joined = _arms(possible, blank, network)
    evidence = _Evidence(network, reactions, joined, possible | arms)
    costs = set[str]().union(*filter(evidence.is_sure, groups))
    if not costs:
        return Enzymes(network)
    costs.update(*filter(evidence.is_likely, groups))
    arms, joined = _arms(costs, blank, network)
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
    """Whether all other reactions take these molecules beside others, or give off an uncounted amount."""
    for key in group:
        for reaction in reactions[key]:
            if not _is_draw(reaction, group):
                used, made = reaction.sides(reaction.directions[0])
                if key in made and key not in used and made[key].denominator > 2:
                    used, made = made, used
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
        aside: set[str],
    ) -> None:
        self._reactions, self._joined, self._aside = reactions, joined, aside
        self._atoms = {m.id: dict(m.formula.atoms) for m in network.molecules if m.formula}

    def _uses(self, group: set[str]) -> list[tuple[Number, dict[str, Number]]]:
        """List each use's coefficient, with the net change of the rest of its reaction."""
        uses = []
        for key in group:
            for reaction in self._reactions[key]:
                if not _is_draw(reaction, group):
                    net = self._joined.get(reaction.id, reaction).net
                    rest = {m: n for m, n in net.items() if m not in self._aside}
                    uses.append((net[key], rest))
        return uses

    def is_sure(self, group: set[str]) -> bool:
        """Whether most uses show a cost: the rest balances, or a measured trace is drawn from a pool."""
        uses = self._uses(group)
        pooled = any(sum(len(r.net) == 2 for r in self._reactions[key]) > 1 for key in group)
        taken = any(
            key in r.sides(r.directions[0])[0] and not _is_draw(r, group)
            for key in group
            for r in self._reactions[key]
        )
        votes = []
        for n, rest in uses:
            if rest and rest.keys() <= self._atoms.keys():
                gained = gain(rest, self._atoms)
                uncounted = n.denominator > 2 or (not gained and n not in _ELECTRONS)
                whole = all(symbol in LIGHT for symbol in gained)
                votes.append((pooled or uncounted) if whole else taken and pooled and _stands_out(n, rest))
            elif not taken:  # the yield of a by-product looks just the same
                votes.append(False)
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


def _arms(costs: set[str], blank: set[str], network: Network) -> tuple[set[str], dict[str, Reaction]]:
    """Find the arm molecules, and their reactions with the arm's other side moved to those of the isozymes.

    One reaction makes an arm molecule for free, and enzymes turn it into the same things; or the reverse. One
    with a formula is taken for a real intermediate, unless it would mix two substrates into two products.
    """
    reactions: dict[str, list[Reaction]] = defaultdict(list)
    for reaction in network.reactions:
        for key in {*reaction.reactants, *reaction.products} - costs:
            reactions[key].append(reaction)
    arms: set[str] = set()
    joined: dict[str, Reaction] = {}
    for turn, key in product((_as_written, _turned), sorted(reactions)):
        own = reactions[key]
        free = [r for r in own if costs.isdisjoint(r.reactants) and costs.isdisjoint(r.products)]
        if (
            len(free) != 1
            or len(own) < 2
            or network.molecule[key].external
            or any(r.id in joined for r in own)
        ):
            continue
        arm, users = turn(free[0]), [turn(r) for r in own if r is not free[0]]
        halves = [without(user, costs) for user in users]
        ends = arm.reactants, halves[0].products
        if arm.products != {key: 1} or not arm.reactants or key in arm.reactants:
            continue
        if any(half.reactants != {key: 1} or half.products != ends[1] for half in halves):
            continue
        mixes = all(sum(_has_skeleton(network.molecule[m]) for m in end) > 1 for end in ends)
        alone = all(network.molecule[m].formula for m in arm.reactants) and (mixes or turn is _as_written)
        if not ((len(users) > 1 or alone) if key in blank else mixes):
            continue
        arms.add(key)
        joined[arm.id] = turn(replace(arm, reactants={}))
        for r in users:
            joined[r.id] = turn(replace(r, reactants=combine([(1, arm.reactants), (1, r.reactants)])))
    return arms, joined


def _as_written(reaction: Reaction) -> Reaction:
    return reaction


def _turned(reaction: Reaction) -> Reaction:
    return replace(reaction, reactants=reaction.products, products=reaction.reactants)


def _has_skeleton(molecule: Molecule) -> bool:
    return not molecule.formula or any(symbol not in LIGHT for symbol, _ in molecule.formula.atoms)
