"""The question `cores`: which reactions are searched, and what is said of the cores that are found."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from explorer.algebra.vectors import combine
from explorer.dynamics.answers import Core, Cores
from explorer.dynamics.carried import Carriage
from explorer.dynamics.core_search import Directed, Found, Limits, Search, find_cores
from explorer.dynamics.relations import relations
from explorer.flows.autocatalysis import medium
from explorer.model import progress
from explorer.model.errors import InputError
from explorer.model.flow import State
from explorer.model.network import Network, Reaction
from explorer.model.numbers import Amount, Number, exact
from explorer.model.subject import Subject
from explorer.model.wording import counted, listing

ANY_SIZE = Limits(work=3_000_000, entries=200_000, enough=1_000)
GIVEN_SIZE = Limits(work=20_000_000, entries=800_000, enough=200_000)

RELATED = 40
"""Relations are given among this many cores, since their number grows as the square."""

_ELEMENTARY = ("cantera", "chemkin", "cti")
"""In these formats a species on both sides of a reaction is a third body, and no catalyst."""


def cores(subject: Subject, food: Collection[str] | None, size: int | None, idle: bool) -> Cores:
    """Return the cores of up to `size` molecules on some `food`, by id; with `idle`, also those at rest."""
    if size is not None and (not isinstance(size, int) or size < 1):
        raise InputError(f"--size is the most molecules in a core, a whole number from 1, and not {size!r}.")
    network, state = subject.network, subject.state
    fluxes = state.fluxes if state else {}
    # A core that grows cannot be steady, so a state that nobody chose must not hide it.
    running = state is not None and not idle and state.origin != "unique"
    reactions = _directed(network, fluxes, running)
    implicit = {m.id for m in network.molecules if m.implicit}
    fed = implicit | (_external(network, state) if food is None else set(food))
    limits = ANY_SIZE if size is None else GIVEN_SIZE
    search, notes = find_cores(reactions, fed, size, limits), []
    if food is None and state and not search.cores:
        products = {m for m in fed - implicit - medium(network) if state.external.get(m, 0) < 0}
        if products and (again := find_cores(reactions, fed - products, size, limits)).cores:
            products &= {molecule for one in again.cores for molecule in one.molecules}
            search, fed = again, fed - products
            notes.append(
                "With all external molecules as food there is no core, so those that the state gives off "
                f"were let be members: {listing(sorted(products))}."
            )
    progress.report(f"Describing {counted(len(search.cores), 'core')}")
    carriage = Carriage(subject, {reactions[i][0].id for one in search.cores for i in one.reactions})
    found = tuple(_described(search.cores, reactions, fed, fluxes if state else None, carriage))
    if common := sorted(medium(network).intersection(m for core in found for m in core.molecules)):
        notes.append(f"Some cores make more of {listing(common)}. Name what is plentiful as food.")
    if network.format == "catrenet" or (
        network.format == "sbml" and not (state and state.origin == "objective")
    ):
        notes.append(
            "Only the equations were searched, and not the file's catalysts or modifiers. To count one, "
            "write it on both sides of its reaction."
        )
    return Cores(
        food=tuple(sorted(fed)),
        complete=not search.larger or search.size == size,
        size=search.size,
        larger=search.larger,
        running=running,
        cores=found,
        relations=tuple(relations(found[:RELATED], reactions, implicit, medium(network) & fed)),
        related=min(len(found), RELATED),
        names=carriage.names,
        notes=(*_left(search, size), *notes),
    )


def _external(network: Network, state: State | None) -> set[str]:
    """The external molecules, and in all compartments those that a model's bounds let it take up."""
    fluxes = state.fluxes if state and state.origin == "objective" else {}
    taken = [
        network.molecule[next(iter(r.reactants))]
        for r in network.reactions
        if len(r.reactants) == 1
        and not r.products
        and (-math.inf < r.limits[0] < 0 or fluxes.get(r.id, 0) < 0)
    ]
    stems = {molecule.stem for molecule in taken} | {molecule.name for molecule in taken}
    alike = (m for m in network.molecules if m.stem in stems or m.name in stems)
    return {m.id for m in network.molecules if m.external} | {
        m.id for m in alike if any(map(m.same_substance, taken))
    }


def _left(search: Search, size: int | None) -> Iterator[str]:
    """Say what the search did not get to."""
    if search.larger and search.size != size:
        beyond = sum(len(one.molecules) > search.size for one in search.cores)
        yield (
            f"The search reached its limit. It has every core of up to {counted(search.size, 'molecule')}"
            + (f", and only some of {search.size + 1}" if beyond else "")
            + ". More food lets it go further"
            + (", and so does giving a size." if size is None else ".")
        )


def _directed(network: Network, fluxes: Mapping[str, Amount], running: bool) -> list[Directed]:
    """The reactions that run, fastest first; and then, unless only those count, every other direction."""
    reactions: Sequence[Reaction] = sorted(
        network.reactions, key=lambda reaction: (-abs(float(fluxes.get(reaction.id, 0))), reaction.id)
    )
    if network.format in _ELEMENTARY:
        reactions = [*map(_without_third_body, reactions)]
    signs = {key: 1 if flux > 0 else -1 for key, flux in fluxes.items()}
    runs = [(reaction, signs[reaction.id]) for reaction in reactions if reaction.id in signs]
    if running:
        return runs
    return runs + [(r, sign) for r in reactions for sign in r.directions if sign != signs.get(r.id)]


def _without_third_body(reaction: Reaction) -> Reaction:
    net = reaction.net
    used, made = {m: -n for m, n in net.items() if n < 0}, {m: n for m, n in net.items() if n > 0}
    return replace(reaction, reactants=used, products=made)


def _described(
    found: Sequence[Found],
    reactions: Sequence[Directed],
    food: Collection[str],
    fluxes: Mapping[str, Amount] | None,
    carriage: Carriage,
) -> Iterator[Core]:
    """Rank the cores, and give each its net reaction, its reactons and, with `fluxes`, its rate and gain."""
    ids = [reaction.id for reaction, _ in reactions]
    nets = [{m: sign * n for m, n in reaction.net.items()} for reaction, sign in reactions]
    speeds = [max(0.0, sign * float((fluxes or {}).get(r.id, 0))) for r, sign in reactions]

    gains = {} if fluxes is None else _gains(found, reactions, nets, speeds)

    changes = {
        one: combine([(rate, nets[i]) for i, rate in zip(one.reactions, one.rates, strict=True)])
        for one in found
    }
    needs = {
        one: sorted([m for m, n in net.items() if n < 0 and m not in food]) for one, net in changes.items()
    }

    def rank(one: Found) -> tuple[float, float, bool, int, list[str], list[str]]:
        slowest = float(f"{min([speeds[i] for i in one.reactions]):.9g}")
        names = [ids[i] for i in one.reactions]
        return -slowest, -gains.get(one, 0), bool(needs[one]), len(names), sorted(one.molecules), names

    for number, one in enumerate(sorted(found, key=rank), 1):
        proof = {ids[i]: rate * reactions[i][1] for i, rate in zip(one.reactions, one.rates, strict=True)}
        net = {m: exact(n) for m, n in sorted(changes.pop(one).items())}
        yield Core(
            id=f"core{number}",
            molecules=one.molecules,
            reactions=tuple(proof),
            proof=proof,
            net=net,
            needs=tuple(needs[one]),
            rate=None if fluxes is None else min([speeds[i] for i in one.reactions]),
            gain=gains.get(one),
            reactons=carriage.of(proof, net, one.molecules),
        )


def _gains(
    found: Sequence[Found],
    reactions: Sequence[Directed],
    nets: Sequence[Mapping[str, Number]],
    speeds: Sequence[float],
) -> dict[Found, float]:
    """The spectral radius of each running core's yields.

    A member yields what its own reaction makes, times that reaction's share of all that use the member up.
    What piles up, or leaves through the column F, is what growth pays for, and is no loss.
    """
    import numpy as np

    lost: dict[str, float] = defaultdict(float)
    for net, speed in zip(nets, speeds, strict=True):
        for molecule, n in net.items():
            lost[molecule] += speed * max(0, -n)

    def yields(molecule: str, index: int, members: Sequence[str]) -> list[float]:
        used, made = reactions[index][0].sides(reactions[index][1])
        returned = min(used[molecule], made.get(molecule, 0))
        share = speeds[index] / (lost[molecule] + speeds[index] * returned)
        return [share * made.get(member, 0) for member in members]

    gains: dict[Found, float] = {}
    running = [one for one in found if all(speeds[i] for i in one.reactions)]
    for _, same in groupby(sorted(running, key=lambda one: len(one.rates)), lambda one: len(one.rates)):
        group = list(same)
        matrices = [
            [yields(m, i, one.molecules) for m, i in zip(one.molecules, one.reactions, strict=True)]
            for one in group
        ]
        radii = np.abs(np.linalg.eigvals(np.array(matrices))).max(axis=1)
        gains.update((one, float(f"{radius:.12g}")) for one, radius in zip(group, radii, strict=True))
    return gains
