"""The part of a network's graph that belongs to one steady state."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from explorer.algebra.limits import stored_paths_budget
from explorer.dynamics.answers import net_equation, rate_sum
from explorer.flows.fates import fate_table
from explorer.graph.columns import DEFAULT_STATE, GraphTables, Kind, NodeTable, storable
from explorer.graph.kinds.structure import partial_id
from explorer.model.decomposition import Decomposed
from explorer.model.flow import Fate, FlowGraph, Path, State

LISTED = 12
"""How many of an inner molecule's fates or origins are stored. A source's or an exit's are stored in full."""

STATE = Kind(
    "State", "state",
    "origin objective external unbalanced reactons solvents solvent_of ties how conditions start end "
    "options warnings",
    "Its `external`, `unbalanced` and `solvents` molecules, and the `reactons` that have paths, are lists "
    "of ids. "
    "`solvent_of` has the molecule that stands for each solvent. A simulated state has its times as "
    "`start` and `end`.",
)  # fmt: skip
PATH = Kind(
    "Path", "state",
    "state kind reacton flow carrier autocatalytic molecules reactions entry exit net_reaction proof",
    "An autocatalytic cycle has its `net_reaction`, and the sum of reactions that is its `proof`.",
    sublabels=("LinearFlux", "Cycle"), indexes=("network",),
)  # fmt: skip
HAS_STATE = Kind("Network HAS_STATE State", "state", "", "")
RUNS = Kind(
    "State RUNS Reaction",
    "state",
    "flux exchange",
    "Only reactions that run. A negative flux runs backwards.",
)
TURNS_OVER = Kind(
    "State TURNS_OVER Molecule",
    "state",
    "order external solvent",
    "The molecule's order, and its entry in the column F. A solvent has the id that stands for it.",
)
FLOW = Kind(
    "Molecule FLOW Molecule", "state", "state reacton reaction flow share evidence index",
    "The flow with carrier cycles set aside. The share is of all that leaves the first molecule.",
)  # fmt: skip
SUPPLIES = Kind(
    "State SUPPLIES Molecule", "state", "reacton reaction flow index",
    "Where that flow enters. With no `reaction`, it is through the column F.",
)  # fmt: skip
LEAVES = Kind("Molecule LEAVES State", "state", "reacton reaction flow index", "Where it leaves.")
FATE = Kind(
    "Molecule FATE Molecule", "state", "state reacton reaction flow share",
    "From a source to an exit. The share is of the source, and the reaction is the one through which it "
    "leaves.",
)  # fmt: skip
OUTCOME = Kind(
    "Molecule OUTCOME Reacton", "state", "state kind flow molecules reactions shares rest",
    "The fates and origins of any molecule: see below.",
)  # fmt: skip
CARRIES = Kind("Path CARRIES Reacton", "state", "", "")
STEP = Kind("Path STEP Molecule", "state", "index", "From 0. A cycle does not repeat its first molecule.")
USES = Kind(
    "Path USES PartialReaction", "state", "index", "Partial reaction `i` leads from molecule `i` to the next."
)


def state_tables(decomposition: Decomposed) -> GraphTables:
    """Return the state with its fluxes, flows, fates and paths, joined to the nodes of the structure."""
    state = decomposition.state
    if state is None:
        return GraphTables()
    stored_paths_budget().spend(sum(len(path.reactions) for path in decomposition.paths))
    return (
        _flux_tables(decomposition, state)
        + _flow_tables(decomposition, state.name)
        + _fate_tables(decomposition, state.name)
        + _path_tables(decomposition, state.name)
    )


def _flux_tables(decomposition: Decomposed, state: State) -> GraphTables:
    network, name = decomposition.network.name, state.name
    solvents = {key: face for graph in decomposition.flows.values() for key, face in graph.solvents.items()}
    start, end = state.window or (None, None)
    about = {
        "origin": state.origin,
        "objective": state.objective,
        "external": [molecule.id for molecule in decomposition.network.molecules if molecule.external],
        "unbalanced": list(state.unbalanced),
        "reactons": list(decomposition.flows),
        "solvents": list(solvents),
        "solvent_of": list(solvents.values()),
        "ties": json.dumps([tie._asdict() for tie in state.ties]) if state.ties else None,
        "how": state.how,
        "conditions": json.dumps(state.conditions, sort_keys=True) if state.conditions else None,
        "start": start,
        "end": end,
        "options": json.dumps(decomposition.options, sort_keys=True),
        "warnings": list(decomposition.warnings),
    }
    turnover = (
        (
            name,
            molecule,
            state.orders.get(molecule, 0),
            state.external.get(molecule, 0),
            solvents.get(molecule),
        )
        for molecule in {**state.orders, **state.external}
        if state.orders.get(molecule) or state.external.get(molecule)
    )
    return GraphTables.of(
        STATE.nodes(network, [(name, name, *(about[key] for key in STATE.properties.split()))]),
        HAS_STATE.edges([(network, name)]),
        RUNS.edges(
            (name, r, state.fluxes.get(r, 0), state.exchange.get(r))
            for r in {**state.fluxes, **state.exchange}
            if state.fluxes.get(r) or state.exchange.get(r)
        ),
        TURNS_OVER.edges(turnover),
    )


def _flow_tables(decomposition: Decomposed, state: str) -> GraphTables:
    graphs = decomposition.flows.values()
    flows = (row for graph in graphs for row in _flow_rows(graph))
    entries = (
        (state, c.molecule, graph.reacton, c.reaction, c.flow, index)
        for graph in graphs
        for index, c in enumerate(graph.entries)
    )
    exits = (
        (c.molecule, state, graph.reacton, c.reaction, c.flow, index)
        for graph in graphs
        for index, c in enumerate(graph.exits)
    )
    return GraphTables.of(
        FLOW.edges(flows, state=state),
        SUPPLIES.edges(entries),
        LEAVES.edges(exits),
    )


def _flow_rows(graph: FlowGraph) -> Iterator[tuple[Any, ...]]:
    leaving: dict[str, float] = defaultdict(float)
    for flow in graph.flows:
        leaving[flow.source] += storable(flow.flow)
    for crossing in graph.exits:
        leaving[crossing.molecule] += storable(crossing.flow)
    for index, flow in enumerate(graph.flows):
        share = storable(flow.flow) / leaving[flow.source]
        yield flow.source, flow.target, graph.reacton, flow.reaction, flow.flow, share, flow.evidence, index


def _fate_tables(decomposition: Decomposed, state: str) -> GraphTables:
    """Give each source an edge to each of its exits, and each molecule its outcomes as lists on one edge.

    An edge for every pair of a molecule and an exit would outnumber all the rest of the state.
    """
    molecules = decomposition.network.molecule
    fates: list[tuple[Any, ...]] = []
    outcomes: list[tuple[Any, ...]] = []
    for reacton, graph in decomposition.flows.items():
        sources = {crossing.molecule for crossing in graph.entries} | graph.solvents.keys()
        exits = {crossing.molecule for crossing in graph.exits} | graph.solvents.keys()
        for source, whole in fate_table(graph, molecules, entering=True).items():
            fates += ((source, f.molecule, reacton, f.reaction, f.flow, f.share) for f in whole.fates)
        for molecule, ahead in fate_table(graph, molecules).items():
            most = None if molecule in sources else LISTED
            for kind, listed in (("fates", ahead.fates), ("released", ahead.released)):
                outcomes.append((molecule, reacton, kind, float(ahead.flow), *_lists(listed, most)))
        for molecule, behind in fate_table(graph, molecules, backward=True).items():
            most = None if molecule in exits else LISTED
            outcomes.append((molecule, reacton, "origins", float(behind.flow), *_lists(behind.fates, most)))
    return GraphTables.of(
        FATE.edges(fates, state=state),
        OUTCOME.edges(outcomes, state=state),
    )


def _lists(fates: Sequence[Fate], most: int | None) -> tuple[list[str], list[str], list[float], float | None]:
    kept = fates[:most]
    rest = sum(fate.share for fate in fates[len(kept) :]) or None
    return [f.molecule for f in kept], [f.reaction or "" for f in kept], [float(f.share) for f in kept], rest


def _path_tables(decomposition: Decomposed, state: str) -> GraphTables:
    prefix = "" if state == DEFAULT_STATE else f"{state}:"
    paths = {prefix + path.id: path for path in decomposition.paths}

    def of_kind(label: str, kind: str) -> NodeTable:
        rows = (
            (key, _caption(decomposition, p), p.reacton, p.flow, p.carrier, p.autocatalytic,
             list(p.molecules), list(p.reactions), p.entry, p.exit, *_proof(p))
            for key, p in paths.items()
            if p.kind == kind
        )  # fmt: skip
        return PATH.nodes(decomposition.network.name, rows, label, state=state, kind=kind)

    steps = ((key, m, index) for key, p in paths.items() for index, m in enumerate(p.molecules))
    uses = (
        (key, partial_id(p.reacton, reaction), index)
        for key, p in paths.items()
        for index, reaction in enumerate(p.reactions)
    )
    return GraphTables.of(
        of_kind("LinearFlux", "linear"),
        of_kind("Cycle", "cycle"),
        CARRIES.edges(((key, path.reacton) for key, path in paths.items())),
        STEP.edges(steps),
        USES.edges(uses),
    )


def _caption(decomposition: Decomposed, path: Path) -> str:
    def named(molecule: str) -> str:
        return decomposition.network.molecule[molecule].name or molecule

    if path.kind == "linear":
        return f"{named(path.molecules[0])} → {named(path.molecules[-1])}"
    more = "/…" if len(path.molecules) > 3 else ""
    return f"{'/'.join(map(named, path.molecules[:3]))}{more} cycle"


def _proof(path: Path) -> tuple[str | None, str | None]:
    """Write an autocatalytic cycle's net reaction, and the sum of reactions that gives it."""
    if path.proof is None:
        return None, None
    return net_equation(path.proof.net), rate_sum(path.proof.rates)
