"""Each reacton's flow, and its paths: carriers first, then the widest paths, then the remaining cycles."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from explorer.flows.autocatalysis import Prover, medium
from explorer.flows.carriers import find_rounds, set_aside
from explorer.flows.split import Splitter, Walk
from explorer.model.flow import Autocatalysis, Crossing, Flow, FlowGraph, Path, State
from explorer.model.numbers import Number, magnitude
from explorer.model.reacton import Basis, PartialReaction, Reacton, Transfer


def find_paths(
    basis: Basis,
    reactons: Sequence[Reacton],
    partials: Iterable[PartialReaction],
    transfers: Iterable[Transfer],
    state: State,
) -> tuple[tuple[Path, ...], dict[str, FlowGraph]]:
    """Split the flow of each of `reactons` into weighted simple paths and cycles that add up to it.

    Return them, and each reacton's flow with its carrier cycles set aside. Every cycle of a closed pool is
    a carrier cycle.
    """
    running = [transfer for transfer in transfers if transfer.reaction in state.fluxes]
    rounds = find_rounds(basis, running, state.fluxes)
    wholes = flow_graphs(reactons, partials, running, state)
    everywhere = medium(basis.network)
    paths: list[Path] = []
    graphs = {}
    for reacton in reactons:
        carriers, graph = set_aside(wholes[reacton.id], rounds)
        splitter = Splitter(graph)
        linear, others = list(splitter.paths()), list(splitter.cycles())
        if reacton.closed and reacton.kind == "group" and not linear:
            carriers, others, graph = carriers + others, [], replace(graph, flows=())
        graphs[reacton.id] = graph
        paths += [_path(reacton, number, walk) for number, walk in enumerate(linear, 1)]

        prover = Prover(basis, state, reacton, wholes[reacton.id], graph, everywhere)
        passed = {step.reaction for walk in linear for step in walk.steps}
        cycles = [(walk, False) for walk in others] + [(walk, True) for walk in carriers]
        cycles.sort(key=lambda cycle: (cycle[1], -cycle[0].flow))
        for number, (walk, carrier) in enumerate(cycles, 1):
            coupled = not passed.isdisjoint(walk.reactions)
            paths.append(
                _path(reacton, number, walk, carrier, prover.prove(walk, carrier) if coupled else None)
            )
    return tuple(paths), graphs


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
            Crossing(molecule, None, amount * reacton.counts[molecule])
            for molecule, amount in state.external.items()
            if molecule in reacton.counts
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
