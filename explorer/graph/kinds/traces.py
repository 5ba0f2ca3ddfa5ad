"""What lets plain Cypher trace: the molecules that each source reaches, and the routes of a saved trace."""

from collections.abc import Iterator, Mapping
from typing import Any

from explorer.flows.fates import oriented, reaches, supplies
from explorer.flows.tracing import label_supply, trace
from explorer.graph.columns import GraphTables, Kind, Saved
from explorer.model.decomposition import Decomposed
from explorer.model.errors import InputError
from explorer.model.flow import FlowGraph, Trace
from explorer.model.network import Molecule
from explorer.model.subject import Subject

LEAST = 1e-4
"""A molecule that a smaller share of a source passes gets no edge."""

SOURCES = 25
"""How many of a reacton's sources get edges: the largest."""

REACHES = Kind(
    "Molecule REACHES Molecule", "state", "state reacton flow share through saved",
    "From a source to each molecule that its atoms pass, itself included. `flow` and `share` count the first "
    "arrival. `through` counts every visit, so `through` times a `FLOW`'s `share` is the source's own "
    "flow there.",
)  # fmt: skip
PASSES = Kind(
    "Molecule PASSES Molecule", "saved", "state reacton target flow share",
    "From the source of a saved trace to each molecule that it passes on its way to the `target`.",
)  # fmt: skip
ROUTE = Kind(
    "Route", "state", "state reacton source target index flow share molecules reactions",
    "One of the likeliest routes of a main source or of a saved trace. With no `target`, it leads to an "
    "exit.",
    indexes=("network",),
)  # fmt: skip
STEP = Kind("Route STEP Molecule", "state", "index", "From 0.")

_ROUTED = 3  # the sources of an element, each with at least a hundredth of it, whose routes a load stores
_ROUTED_FLOWS = 2000  # in a larger flow the search takes seconds


def state_tables(decomposition: Decomposed) -> GraphTables:
    """Return the edges from the largest sources of each reacton, and the routes of each element."""
    network, molecules = decomposition.network.name, decomposition.molecules
    state = decomposition.state.name if decomposition.state else ""
    routed = {reacton.id for reacton in decomposition.elements or decomposition.reactons[:SOURCES]}
    rows: list[tuple[Any, ...]] = []
    routes = GraphTables()
    for graph in decomposition.flows.values():
        largest = _largest_sources(graph, molecules)
        rows += _reach_rows(graph, {source: {source: flow} for source, flow in largest.items()})
        if graph.reacton in routed and len(graph.flows) <= _ROUTED_FLOWS:
            for source in [*largest][:_ROUTED]:
                if 100 * largest[source] >= sum(largest.values()):
                    routes += _routes(
                        network, state, trace(graph, molecules, [source], routes=0), source, None
                    ).tables
    return GraphTables.of(REACHES.edges(rows, state=state)) + routes


def _largest_sources(graph: FlowGraph, molecules: Mapping[str, Molecule]) -> dict[str, float]:
    entering = supplies(oriented(graph), molecules)
    return {key: entering[key] for key in sorted(entering, key=lambda key: (-entering[key], key))[:SOURCES]}


def _reach_rows(graph: FlowGraph, supplied: Mapping[str, Mapping[str, float]]) -> Iterator[tuple[Any, ...]]:
    for source, reached in reaches(graph, supplied, LEAST).items() if supplied else ():
        yield from (
            (source, one.molecule, graph.reacton, *one[1:], f"{graph.reacton}:{source}") for one in reached
        )


def _routes(network: str, state: str, found: Trace, source: str, target: str | None) -> Saved:
    key = f"{found.reacton}:{source}>{target or ''}"
    routes = {f"{state}:{key}:{index}": route for index, route in enumerate(found.likeliest, 1)}
    rows = (
        (id, f"route {index}", index, route.flow, route.share, list(route.molecules), list(route.reactions))
        for index, (id, route) in enumerate(routes.items(), 1)
    )
    where = {"state": state, "reacton": found.reacton, "target": target}
    passes = ((source, *one) for one in found.passes if target and one.share >= LEAST)
    tables = GraphTables.of(
        ROUTE.nodes(network, rows, source=source, saved=f"routes {key}", **where),
        STEP.edges((id, m, i) for id, route in routes.items() for i, m in enumerate(route.molecules)),
        PASSES.edges(passes, **where),
    )
    return Saved(f"routes {key}", tables)


def saved_trace(subject: Subject, found: Trace) -> list[Saved]:
    """Return what `trace --save` stores: the source's edges, and its routes."""
    graph, state, molecules = (
        subject.flow_of(subject.reacton(found.reacton)),
        subject.state,
        subject.molecules,
    )
    if graph is None or state is None:
        raise InputError("--save needs a state, and this network is stored without one.")
    if found.backward or found.position is not None:
        raise InputError("--save stores a forward trace of a pool. Leave out --backward and --position.")
    for ids in (found.sources, found.targets):
        if not all(molecules[key].same_substance(molecules[ids[0]]) for key in ids[1:]):
            raise InputError(
                "--save stores a trace from one substance, to at most one. Save them one by one."
            )
    if not found.reached:
        raise InputError("Nothing flows that way in this state, so there is nothing to save.")
    source = max(found.sources, key=lambda key: state.orders.get(key, 0))
    target = max(found.targets, key=lambda key: state.orders.get(key, 0), default=None)
    rows = _reach_rows(graph, {source: label_supply(oriented(graph), molecules, found.sources)})
    edges = GraphTables.of(REACHES.edges(rows, state=state.name))
    return [
        Saved(f"{found.reacton}:{source}", edges),
        _routes(subject.network.name, state.name, found, source, target),
    ]
