"""Each reacton's flow, and its paths: carriers first, then the widest paths, then the remaining cycles."""

import functools
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from explorer.algebra.limits import Budget, paths_budget
from explorer.flows.autocatalysis import Prover, medium
from explorer.flows.carriers import Rounds, find_rounds, set_aside
from explorer.flows.split import Splitter, Walk
from explorer.model.flow import Autocatalysis, Crossing, Flow, FlowGraph, Path, State
from explorer.model.numbers import Number, magnitude
from explorer.model.reacton import Basis, PartialReaction, Reacton, Transfer

ALL_TRIED = 1000
"""Up to this many of a reacton's cycles are all tried for autocatalysis. A genome-scale model has fewer."""

LARGEST_TRIED = 100
"""Of more than that, as in a dense gas, only this many are."""


class Split(NamedTuple):
    """The paths of a state, and each reacton's flow with its carrier cycles set aside."""

    paths: tuple[Path, ...]
    flows: dict[str, FlowGraph]
    warnings: tuple[str, ...]


class _Walks(NamedTuple):
    """One reacton's split. Each cycle has whether it is a carrier's, and its proof."""

    cargo: FlowGraph
    linear: list[Walk]
    cycles: list[tuple[Walk, bool, Autocatalysis | None]]
    untried: int
    steps: int


def find_paths(
    basis: Basis,
    reactons: Sequence[Reacton],
    partials: Iterable[PartialReaction],
    transfers: Iterable[Transfer],
    state: State,
) -> Split:
    """Split the flow of each of `reactons` into weighted simple paths and cycles that add up to it.

    Every cycle of a closed pool is a carrier cycle.
    """
    running = [transfer for transfer in transfers if transfer.reaction in state.fluxes]
    rounds = find_rounds(basis, running, state.fluxes)
    wholes = flow_graphs(reactons, partials, running, state)
    everywhere = medium(basis.network)
    budget = paths_budget(len(running))
    paths: list[Path] = []
    graphs, untried = {}, []
    known: dict[Hashable, _Walks] = {}  # in a gas, an element is often a reacton of the basis too
    for reacton in reactons:
        whole = wholes[reacton.id]
        is_pool = reacton.closed and reacton.kind == "group"
        key = (
            is_pool and not whole.entries,
            whole.flows,
            whole.entries,
            whole.exits,
            *reacton.counts.items(),
        )
        if key not in known:
            prover = functools.partial(Prover, basis, state, reacton, whole, medium=everywhere)
            known[key] = _walks(whole, rounds, is_pool, prover, budget)
        else:
            budget.spend(known[key].steps)
        walks = known[key]
        graphs[reacton.id] = replace(walks.cargo, reacton=reacton.id)
        paths += [_path(reacton, number, walk) for number, walk in enumerate(walks.linear, 1)]
        paths += [_path(reacton, number, *cycle) for number, cycle in enumerate(walks.cycles, 1)]
        untried += [f"{walks.untried:,} of {reacton.name}"] if walks.untried else []
    warning = (
        f"Of so many cycles, only a reacton's {LARGEST_TRIED} largest are tried for autocatalysis, and not "
        f"{', '.join(untried)}. `reactons cores` searches the whole network."
    )
    return Split(tuple(paths), graphs, (warning,) if untried else ())


def _walks(
    whole: FlowGraph, rounds: Rounds, is_pool: bool, prover: Callable[[FlowGraph], Prover], budget: Budget
) -> _Walks:
    carriers, cargo = set_aside(whole, rounds)
    splitter, before = Splitter(cargo), budget.spent
    linear: list[Walk] = []
    others: list[Walk] = []
    for walk in chain(splitter.paths(), splitter.cycles()):
        budget.spend(len(walk.steps))
        (linear if walk.entry else others).append(walk)
    if is_pool and not linear:
        carriers, others, cargo = carriers + others, [], replace(cargo, flows=())
    cycles = [(walk, False) for walk in others] + [(walk, True) for walk in carriers]
    cycles.sort(key=lambda cycle: (cycle[1], -cycle[0].flow))

    passed = {step.reaction for walk in linear for step in walk.steps}
    coupled = [i for i, (walk, _) in enumerate(cycles) if any(step.reaction in passed for step in walk.steps)]
    tried = coupled
    if len(coupled) > ALL_TRIED:
        tried = sorted(coupled, key=lambda i: -cycles[i][0].flow)[:LARGEST_TRIED]
    proofs = {}
    if tried:
        prove = prover(cargo).prove
        proofs = {i: prove(*cycles[i]) for i in tried}
    proven = [(walk, carrier, proofs.get(i)) for i, (walk, carrier) in enumerate(cycles)]
    return _Walks(cargo, linear, proven, len(coupled) - len(tried), budget.spent - before)


def _path(
    reacton: Reacton, number: int, walk: Walk, carrier: bool = False, proof: Autocatalysis | None = None
) -> Path:
    return Path(
        id=f"{reacton.id}-{'flux' if walk.entry else 'cycle'}{number}",
        reacton=reacton.id,
        kind="linear" if walk.entry else "cycle",
        flow=walk.flow,
        molecules=walk.molecules,
        reactions=walk.reactions,
        carrier=carrier,
        entry=walk.entry.reaction if walk.entry else None,
        exit=walk.exit.reaction if walk.exit else None,
        proof=proof,
    )


def flow_graphs(
    reactons: Iterable[Reacton],
    partials: Iterable[PartialReaction],
    transfers: Sequence[Transfer],
    state: State,
) -> dict[str, FlowGraph]:
    """Return the whole flow of each reacton, carriers included, sorted by ids.

    `transfers` are those of the reactions that run. What a reaction's transfers leave over enters or
    leaves through that reaction, and the state's column F enters or leaves through none.
    """
    fluxes = state.fluxes
    flows: dict[str, list[Flow]] = defaultdict(list)
    moves: dict[tuple[str, str], list[Transfer]] = defaultdict(list)
    for transfer in transfers:
        reacton_id, reaction, _, _, count, evidence = transfer
        flux = fluxes[reaction]
        flows[reacton_id].append(Flow(*transfer.ends(flux), reaction, count * magnitude(flux), evidence))
        moves[reacton_id, reaction].append(transfer)

    supplied: dict[str, list[Crossing]] = defaultdict(list)
    for partial in partials:
        if partial.reaction in fluxes:
            supplied[partial.reacton] += [
                Crossing(molecule, partial.reaction, count * fluxes[partial.reaction])
                for molecule, count in _unpaired(partial, moves.get((partial.reacton, partial.reaction), ()))
            ]

    graphs = {}
    for reacton in reactons:
        crossings = supplied[reacton.id] + [
            Crossing(molecule, None, state.external[molecule] * count)
            for molecule, count in reacton.counts.items()
            if molecule in state.external
        ]
        crossings.sort(key=lambda way: (way.molecule, way.reaction or ""))
        graphs[reacton.id] = FlowGraph(
            reacton.id,
            tuple(sorted(flows[reacton.id])),
            tuple(way for way in crossings if way.flow > 0),
            tuple(way._replace(flow=-way.flow) for way in crossings if way.flow < 0),
        )
    return graphs


def _unpaired(partial: PartialReaction, transfers: Sequence[Transfer]) -> list[tuple[str, Number]]:
    """Return what the products get from outside, and, negative, what the reactants give to it."""
    if sum([transfer.count for transfer in transfers]) == partial.order:
        return []
    given, received = dict(partial.reactants), dict(partial.products)
    for transfer in transfers:
        given[transfer.source] -= transfer.count
        received[transfer.target] -= transfer.count
    return [(m, -n) for m, n in given.items() if n] + [(m, n) for m, n in received.items() if n]
