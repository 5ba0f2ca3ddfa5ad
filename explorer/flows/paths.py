"""Linear fluxes and cycles: carriers first, then the widest paths, then the remaining cycles."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from explorer.flows.autocatalysis import Prover, medium
from explorer.flows.carriers import find_rounds, set_aside
from explorer.flows.graphs import flow_graphs
from explorer.flows.split import Splitter, Walk
from explorer.model.flow import Autocatalysis, FlowGraph, Path, State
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
    everywhere = medium(basis)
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
