"""The Sankey overview: a flow between a dozen stations, so that a genome-scale trace fits one page.

The stations are subsystems or, with none, the molecules at which most of the flow branches. Whatever lies
between two stations is solved away, as a Markov chain, so the widths stay exact.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from explorer.flows.fates import chain, totals
from explorer.flows.solvent import dissolve, molecule_of
from explorer.model.flow import Crossing, Flow, FlowGraph
from explorer.model.network import Molecule, Network
from explorer.views.figures import flow
from explorer.views.figures.gathering import Gathering, Place, Streams, door
from explorer.views.figures.svg import Figure

_STATIONS = 10
_RIBBONS = 26
_OTHERS = "other subsystems"


def sankey_figure(network: Network, subject: flow.FlowSubject, threshold: float | None) -> Figure:
    """Draw `subject`, a flow in `network`, between its stations, and gather what is under `threshold`."""
    graph = dissolve(replace(subject.graph, solvents={key: key for key in subject.solvents}))
    graph = replace(graph, flows=tuple(f for f in graph.flows if f.source != f.target))
    stations, named = _subsystems(network, graph)
    if stations:
        lead = "It is shown between subsystems, net of what comes straight back. Transport is passed over."
        passes: Mapping[str, float] = {}
    else:
        stations, passes = _branch_points(graph), subject.passes
        lead = "It is shown between the molecules where most of it branches, net of what comes straight back."
    gathering = Gathering(FlowGraph(graph.reacton, (), (), ()), streams=_between(graph, stations))
    shown = replace(network, molecules=(*network.molecules, *named))
    overview = subject._replace(lead=f"{subject.lead} {lead}", passes=passes, routes=())
    chosen = flow.fitting_threshold(gathering, _RIBBONS) if threshold is None else threshold
    if len(gathering.large(chosen)) > flow.MOST:
        chosen = flow.fitting_threshold(gathering, flow.MOST)
    figure = flow.flow_figure(shown, overview, gathering, chosen)
    return replace(figure, kind="sankey", molecules=() if named else figure.molecules)


def _subsystems(network: Network, graph: FlowGraph) -> tuple[dict[Flow, str], list[Molecule]]:
    """Give the steps their subsystems, as stand-in molecules, if most that are no transport have one."""
    changing = [
        f
        for f in graph.flows
        if not network.molecule[f.source].same_substance(network.molecule[molecule_of(f.target)])
    ]
    names = {f: some[0] for f in changing if (some := network.reaction[f.reaction].subsystems)}
    if 2 * len(names) < len(changing) or len(set(names.values())) < 2:
        return {}, []
    streams = _between(graph, {f: names.get(f, _OTHERS) for f in changing})
    sizes = totals(
        Crossing(end.molecule or "", None, n) for (_, end), n in streams.items() if end.kind == "molecule"
    )
    largest = sorted(sizes.keys() - {_OTHERS}, key=lambda name: (-sizes[name], name))[:_STATIONS]
    ids = {name: name for name in (*largest, _OTHERS)}
    for name in ids:
        while ids[name] in network.molecule:
            ids[name] += " "
    stations = {f: ids.get(names.get(f, _OTHERS), ids[_OTHERS]) for f in changing}
    return stations, [Molecule(key, name) for name, key in ids.items()]


def _branch_points(graph: FlowGraph) -> dict[Flow, str]:
    """Give the steps into each of the molecules from which most goes another way than its main one."""
    ways: dict[str, dict[object, float]] = defaultdict(lambda: defaultdict(float))
    for f in graph.flows:
        ways[f.source][f.target] += float(f.flow)
    for way in graph.exits:
        ways[way.molecule][way.reaction, None] += float(way.flow)
    aside = {key: sum(some.values()) - max(some.values()) for key, some in ways.items()}
    chosen = sorted((key for key in aside if aside[key] > 0), key=lambda key: (-aside[key], key))[:_STATIONS]
    return {f: f.target for f in graph.flows if f.target in chosen}


def _between(graph: FlowGraph, stations: Mapping[Flow, str]) -> Streams:
    """Return the net flow from each entry or station to the next station or exit."""
    starts: dict[Place, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for way in graph.entries:
        starts[door("entry", way)][way.molecule] += float(way.flow)
    ends: dict[str, list[tuple[Place, float]]] = defaultdict(list)
    for f, station in stations.items():
        starts[Place("molecule", station)][f.target] += float(f.flow)
        ends[f.source].append((Place("molecule", station), float(f.flow)))
    for way in graph.exits:
        ends[way.molecule].append(
            (door("exit", way._replace(molecule=molecule_of(way.molecule))), float(way.flow))
        )
    walk = chain(graph.flows, graph.exits, stops=stations)
    gross: Streams = defaultdict(float)
    for start, supply in starts.items():
        for pool, fraction in walk.labelled(supply).items():
            for end, amount in ends.get(pool, ()):
                gross[start, end] += fraction * amount
    return {ends: net for ends, amount in gross.items() if (net := amount - gross.get(ends[::-1], 0.0)) > 0}
