"""Community models, whose members each count in their own units.

A member's fluxes are per unit of its own mass, so its exchange with the shared medium reads
`glc_a -> 0.25 glc_medium`, where 0.25 is its abundance. Nothing is lost there.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from explorer.algebra.vectors import quotient
from explorer.model.network import Molecule, Network, Reaction
from explorer.model.numbers import Number, exact

_FIRST_WORD = re.compile(r"[^_\[(@]*")


class Community(NamedTuple):
    """A `network` whose inner `exchanges` are one to one, and the `scales` that give the community's units.

    A reaction's coefficients times its scale are the file's, with each molecule's multiplied by its entry in
    `abundances`. That leaves the steady states as they are.
    """

    network: Network
    exchanges: tuple[str, ...] = ()
    scales: Mapping[str, Number] = {}
    abundances: Mapping[str, Number] = {}


class _Link(NamedTuple):
    reaction: str
    inner: str
    outer: str
    abundance: Number


class _Parts:
    """Molecules, gathered into the parts that reactions join."""

    def __init__(self) -> None:
        self._leader: dict[str, str] = {}

    def of(self, key: str) -> str:
        while (leader := self._leader.get(key, key)) != key:
            self._leader[key] = self._leader.get(leader, leader)
            key = leader
        return key

    def join(self, keys: Iterable[str]) -> None:
        parts = sorted(set(map(self.of, keys)))
        self._leader.update(dict.fromkeys(parts[1:], parts[0]) if parts else {})


def find_community(network: Network, recipes: Collection[str]) -> Community:
    """Find the members of `network`: parts that touch the rest only by exchanges with one ratio.

    `recipes` are the ids of the pseudo-reactions, which may gather from several members.
    """
    links = [link for reaction in network.reactions if (link := _link(reaction, network.molecule))]
    if len(links) < 2:
        return Community(network)
    parts, linking = _Parts(), {link.reaction for link in links}
    inside = {
        r.id: [key for key in (*r.reactants, *r.products) if not network.molecule[key].external]
        for r in network.reactions
    }
    for key, molecules in inside.items():
        if key not in linking and key not in recipes:
            parts.join(molecules)
    for link in [link for link in links if parts.of(link.inner) == parts.of(link.outer)]:
        links.remove(link)
    ends = {parts.of(key): key for link in links for key in (link.inner, link.outer)}
    for key in sorted(inside.keys() - linking, key=lambda key: (-len(inside[key]), key)):
        if key in recipes and len(met := ends.keys() & set(map(parts.of, inside[key]))) < 2:
            parts.join(inside[key])
            ends.update({parts.of(ends[part]): ends.pop(part) for part in met})
    members = _members(links, parts, network.molecule)
    if not members:
        return Community(network)

    abundances = {m.id: members[parts.of(m.id)] for m in network.molecules if parts.of(m.id) in members}
    exchanges = {link.reaction: link for link in links if abundances.get(link.inner) == link.abundance}
    scales: dict[str, Number] = {}
    reactions = []
    for reaction in network.reactions:
        plain, units = reaction, {abundances.get(key, 1) for key in inside[reaction.id]}
        if reaction.id in exchanges:
            scales[reaction.id] = min(*reaction.reactants.values(), *reaction.products.values())
            plain = replace(
                reaction,
                reactants=dict.fromkeys(reaction.reactants, 1),
                products=dict.fromkeys(reaction.products, 1),
            )
        elif len(units) > 1:
            used, made = (
                {key: exact(n * abundances.get(key, 1)) for key, n in side.items()}
                for side in (reaction.reactants, reaction.products)
            )
            plain = replace(reaction, reactants=used, products=made)
        elif units - {1}:
            scales[reaction.id] = units.pop()
        reactions.append(plain)
    return Community(replace(network, reactions=tuple(reactions)), tuple(exchanges), scales, abundances)


def _link(reaction: Reaction, molecules: Mapping[str, Molecule]) -> _Link | None:
    """Read a reaction as one substance that changes its units, if it can be."""
    if len(reaction.reactants) != 1 or len(reaction.products) != 1:
        return None
    (few, outer), (many, inner) = sorted(
        (n, key) for side in (reaction.reactants, reaction.products) for key, n in side.items()
    )
    a, b = molecules[inner], molecules[outer]
    if few == many or inner == outer or a.external:
        return None
    if a.formula and b.formula:
        same = a.formula == b.formula
    else:
        same = many == 1 and (a.name == b.name or len({_FIRST_WORD.findall(m.id)[0] for m in (a, b)}) == 1)
    return _Link(reaction.id, inner, outer, quotient(few, many)) if same else None


def _members(links: Iterable[_Link], parts: _Parts, molecules: Mapping[str, Molecule]) -> dict[str, Number]:
    """Give each member's abundance, by part. One odd transport is a mistake, and makes no community."""
    by_part: dict[str, list[_Link]] = defaultdict(list)
    for link in links:
        by_part[parts.of(link.inner)].append(link)
    members = {}
    for part, own in by_part.items():
        # An exchange that disagrees with most of its member's is left for `check` to find.
        abundance, votes = Counter(link.abundance for link in own).most_common(1)[0]
        if 2 * votes > len(own) and not any(parts.of(link.outer) in by_part for link in own):
            members[part] = abundance
    clear = [part for part in members if len(by_part[part]) > 1]
    stated = any(molecules[link.inner].formula for part in clear for link in by_part[part])
    return members if len(clear) > (0 if stated else 1) else {}
