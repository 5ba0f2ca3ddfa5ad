"""Each reacton's flow in a state: its transfers times the fluxes."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from explorer.model.flow import Crossing, Flow, FlowGraph, State
from explorer.model.numbers import Number, magnitude
from explorer.model.reacton import PartialReaction, Reacton, Transfer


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
        reacton_id, reaction, source, target, count, evidence = transfer
        flux = fluxes[reaction]
        ends = (source, target) if flux > 0 else (target, source)
        flows[reacton_id].append(Flow(*ends, reaction, count * magnitude(flux), evidence))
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
