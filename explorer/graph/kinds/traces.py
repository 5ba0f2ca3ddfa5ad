"""What lets plain Cypher trace: the molecules that each source reaches, and the routes of a saved trace."""

from collections.abc import Iterator, Mapping
from typing import Any

from explorer.flows.fates import oriented, reaches, supplies
from explorer.flows.tracing import label_supply
from explorer.graph.columns import GraphTables, Kind, Saved
from explorer.model.decomposition import Decomposed
from explorer.model.errors import InputError
from explorer.model.flow import FlowGraph, Trace
from explorer.model.subject import Subject

LEAST = 1e-4
"""A molecule that a smaller share of a source passes gets no edge."""

SOURCES = 25
"""How many of a reacton's sources get edges: the largest."""

REACHES = Kind(
    "Molecule REACHES Molecule", "state", "state reacton flow share through",
    "From a source to each molecule that its atoms pass, itself included. `flow` and `share` count the first "
    "arrival. `through` counts every visit, so `through` times a `FLOW`'s `share` is the source's own "
    "flow there.",
)  # fmt: skip
ROUTE = Kind(
    "Route", "saved", "state reacton source target index flow share molecules reactions",
    "One of the likeliest routes of a saved trace. With no `target`, it leads to an exit.",
    indexes=("network",),
)  # fmt: skip
STEP = Kind("Route STEP Molecule", "saved", "index", "From 0.")


def state_tables(decomposition: Decomposed) -> GraphTables:
    """Return the edges from the largest sources of each reacton."""
    rows: list[tuple[Any, ...]] = []
    for graph in decomposition.flows.values():
        entering = supplies(oriented(graph), decomposition.molecules)
        largest = sorted(entering, key=lambda source: (-entering[source], source))[:SOURCES]
        rows += _reach_rows(graph, {source: {source: entering[source]} for source in largest})
    return GraphTables.of(REACHES.edges(rows, state=decomposition.state and decomposition.state.name))


def _reach_rows(graph: FlowGraph, supplied: Mapping[str, Mapping[str, float]]) -> Iterator[tuple[Any, ...]]:
    for source, reached in reaches(graph, supplied, LEAST).items() if supplied else ():
        yield from ((source, one.molecule, graph.reacton, *one[1:]) for one in reached)


def saved_trace(subject: Subject, trace: Trace) -> list[Saved]:
    """Return what `trace --save` stores: the source's edges, unless a load made them, and its routes."""
    graph, state = subject.flow_of(subject.reacton(trace.reacton)), subject.state
    if graph is None or state is None:
        raise InputError("--save needs a state, and this network is stored without one.")
    if trace.backward or trace.position is not None:
        raise InputError("--save stores a forward trace of a pool. Leave out --backward and --position.")
    molecules = subject.molecules
    for ids in (trace.sources, trace.targets):
        if not all(molecules[key].same_substance(molecules[ids[0]]) for key in ids[1:]):
            raise InputError(
                "--save stores a trace from one substance, to at most one. Save them one by one."
            )
    source, *target = (
        max(ids, key=lambda key: state.orders.get(key, 0)) for ids in (trace.sources, trace.targets) if ids
    )
    pools = oriented(graph)
    entering = supplies(pools, molecules)
    loaded = source in sorted(entering, key=lambda key: (-entering[key], key))[:SOURCES]
    rows = (
        ()
        if loaded or not trace.flow
        else _reach_rows(graph, {source: label_supply(pools, molecules, trace.sources)})
    )
    key = f"{trace.reacton}:{source}>{''.join(target)}"
    routes = {f"{state.name}:{key}:{index}": route for index, route in enumerate(trace.likeliest, 1)}
    nodes = ROUTE.nodes(
        subject.network.name,
        (
            (id, f"route {index}", index, r.flow, r.share, list(r.molecules), list(r.reactions))
            for index, (id, r) in enumerate(routes.items(), 1)
        ),
        state=state.name, reacton=trace.reacton, source=source, target=target[0] if target else None,
    )  # fmt: skip
    steps = STEP.edges(
        (id, m, index) for id, route in routes.items() for index, m in enumerate(route.molecules)
    )
    return [
        Saved(f"reaches {trace.reacton}:{source}", GraphTables.of(REACHES.edges(rows, state=state.name))),
        Saved(f"routes {key}", GraphTables.of(nodes, steps)),
    ]
