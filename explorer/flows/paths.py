"""Linear fluxes and cycles: carriers first, then the widest paths, then the remaining cycles."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from explorer.flows.autocatalysis import Prover
from explorer.flows.carriers import find_rounds, set_aside
from explorer.flows.graphs import flow_graphs
from explorer.flows.split import Splitter
from explorer.model.flow import FlowGraph, Path, State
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
    prover = Prover(basis, state)
    paths: list[Path] = []
    graphs = {}
    for reacton in reactons:
        carriers, graph = set_aside(wholes[reacton.id], rounds)
        splitter = Splitter(graph)
        linear, others = list(splitter.paths()), list(splitter.cycles())
        if reacton.closed and reacton.kind == "group" and not linear:
            carriers, others, graph = carriers + others, [], replace(graph, flows=())
        graphs[reacton.id] = graph
        paths += [
            Path(
                f"{reacton.id}-flux{number}",
                reacton.id,
                "linear",
                walk.flow,
                walk.molecules,
                walk.reactions,
                entry=walk.entry.reaction if walk.entry else None,
                exit=walk.exit.reaction if walk.exit else None,
            )
            for number, walk in enumerate(linear, 1)
        ]
        cycles = [(walk, False) for walk in others] + [(walk, True) for walk in carriers]
        cycles.sort(key=lambda cycle: (cycle[1], -cycle[0].flow))
        proofs = prover.prove([walk for walk, _ in cycles], linear, reacton, wholes[reacton.id], graph)
        paths += [
            Path(
                f"{reacton.id}-cycle{number}",
                reacton.id,
                "cycle",
                walk.flow,
                walk.molecules,
                walk.reactions,
                carrier,
                proof=proof,
            )
            for number, ((walk, carrier), proof) in enumerate(zip(cycles, proofs, strict=True), 1)
        ]
    return tuple(paths), graphs
