"""Tracing a reacton from some molecules, forwards or backwards."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import islice

from explorer.flows.fates import NEGLIGIBLE, chain, leaving, ranked, releasing, reverse, supplies, totals
from explorer.flows.split import Splitter
from explorer.flows.structural_routes import passes_carrier, shortest_routes
from explorer.model.errors import InputError
from explorer.model.flow import Crossing, Flow, FlowGraph, Route, Trace
from explorer.model.lookup import find_molecules
from explorer.model.network import Molecule, Reaction
from explorer.model.reacton import Reacton, Transfer
from explorer.model.wording import listing

STRUCTURAL_ROUTES = 20
"""How many routes a trace with no state gives, unless it is told."""


def trace_by_name(
    graph: FlowGraph | None,
    transfers: Iterable[Transfer],
    molecules: Mapping[str, Molecule],
    reacton: Reacton,
    sources: Sequence[str],
    targets: Sequence[str] = (),
    backward: bool = False,
    routes: int | None = None,
    *,
    reactions: Mapping[str, Reaction] | None = None,
) -> Trace:
    """Trace from molecules given by id, name or formula.

    With no `graph`, which is to say no state, the routes are structural. Only then are `transfers` and
    `reactions` used: the latter for their limits, and to see which have an empty side.
    """
    if not sources:
        raise InputError("Name a molecule to trace from.")
    oriented = FlowGraph(reacton.id, (), (), ()) if graph is None else reverse(graph) if backward else graph
    active = {f.source for f in oriented.flows} | {way.molecule for way in oriented.exits}
    outside = {m.id for m in molecules.values() if graph is None and m.external}
    starts = _find(sources, molecules, reacton, {*supplies(oriented, molecules), *outside}, active)
    ends = _find(targets, molecules, reacton, {way.molecule for way in oriented.exits} | outside, active)
    if both := [molecule for molecule in starts if molecule in ends]:
        raise InputError(
            f"{listing(both)} is at both ends of the trace. Give the ids of two different molecules."
        )
    if graph is not None:
        return trace(graph, molecules, starts, ends, backward, routes)

    most = STRUCTURAL_ROUTES if routes is None else routes
    transfers = [transfer for transfer in transfers if transfer.reacton == reacton.id]
    found = shortest_routes(
        reacton, transfers, reactions or {}, molecules, starts, ends, backward=backward, most=most
    )
    notes = ["There is no state, so these are the shortest structural routes. They carry no flux."]
    if not found:
        notes = ["There is no state, and no structural route either: no chain of transfers leads there."]
    guessed = {transfer.reaction for transfer in transfers if transfer.evidence == "inferred"}
    if unsure := dict.fromkeys(r for route in found for r in route.reactions if r in guessed):
        notes.append(f"Who gives to whom was inferred from likeness in {listing(unsure)}.")
    if any(passes_carrier(route, reacton, molecules) for route in found):
        notes.append("Some routes pass through a cofactor, which the traced atoms may not enter.")
    return Trace(reacton.id, starts, ends, backward, None, None, (), (), found, None, tuple(notes))


def trace(
    graph: FlowGraph,
    molecules: Mapping[str, Molecule],
    sources: Sequence[str],
    targets: Sequence[str] = (),
    backward: bool = False,
    routes: int | None = None,
) -> Trace:
    """Follow a reacton from the molecules with these ids, and give up to `routes` routes.

    From a source, the flow is what enters there. From an inner molecule, it is all that passes through,
    counted at its first arrival. The routes are cut from that flow, so they add up to the fates.
    """
    graph = reverse(graph) if backward else graph
    supply = _supply(graph, sources, supplies(graph, molecules))
    flow = sum(supply.values())
    fractions = chain(graph.flows, graph.exits).labelled(supply)
    idle = [source for source in sources if not fractions.get(source)]
    notes = [_explain_idle(graph, idle, backward)] if idle else []
    nothing = Trace(graph.reacton, tuple(sources), tuple(targets), backward, 0.0, 0.0, (), (), (), 0.0)
    if not flow:
        return replace(nothing, notes=tuple(notes))

    part = _labelled_flow(graph, supply, targets)
    found = []
    for walk in islice(Splitter(part).paths(), routes):
        if walk.flow > NEGLIGIBLE * flow:
            order = slice(None, None, -1 if backward else 1)
            found.append(
                Route(float(walk.flow), walk.flow / flow, walk.molecules[order], walk.reactions[order])
            )
    guessed = {f for f in graph.flows if f.evidence == "inferred" and f.source != f.target}
    return replace(
        nothing,
        flow=flow,
        reached=float(sum(way.flow for way in part.exits)),
        fates=ranked(leaving(graph, fractions).items(), flow),
        released=ranked(releasing(graph, molecules, supply, fractions).items(), flow),
        routes=tuple(found),
        inferred=min(1.0, sum(_stopped(graph, supply, guessed).values()) / flow),
        notes=tuple(notes),
    )


def traced_flow(
    graph: FlowGraph,
    sources: Sequence[str],
    backward: bool = False,
    molecules: Mapping[str, Molecule] | None = None,
) -> FlowGraph:
    """Return the part of a flow that `trace` follows, in the direction of the matter.

    Without `molecules`, every molecule at which something enters counts as a source.
    """
    graph = reverse(graph) if backward else graph
    known = molecules or {way.molecule: Molecule(way.molecule, "", external=True) for way in graph.entries}
    part = _labelled_flow(graph, _supply(graph, sources, supplies(graph, known)), ())
    return reverse(part) if backward else part


def _explain_idle(graph: FlowGraph, idle: Sequence[str], backward: bool) -> str:
    entering = totals(graph.entries)
    largest = listing(sorted(entering, key=entering.__getitem__, reverse=True), most=4)
    hint = f" It {'leaves' if backward else 'enters'} as {largest}." if entering else ""
    return f"None of it passes through {listing(idle)} in this state, or only on closed cycles.{hint}"


def _find(
    texts: Sequence[str], molecules: Mapping[str, Molecule], reacton: Reacton, *prefer: Collection[str]
) -> tuple[str, ...]:
    ids: list[str] = []
    for text in texts:
        found = find_molecules(text, molecules, *prefer, reacton.counts)
        if found[0].id not in reacton.counts:
            cause = (
                " that is known: it has no formula"
                if reacton.kind == "element" and found[0].formula is None
                else ""
            )
            raise InputError(f"{found[0].name} ({found[0].id}) holds no {reacton.name}{cause}.")
        ids += [molecule.id for molecule in found if molecule.id in reacton.counts]
    return tuple(dict.fromkeys(ids))


def _supply(graph: FlowGraph, starts: Sequence[str], entering: Mapping[str, float]) -> dict[str, float]:
    """Return how much label is put in at each start, so that no atom is labelled twice."""
    supply = {start: entering[start] for start in starts if start in entering}
    inner = {start for start in starts if start not in entering}
    if inner:
        fresh = totals(way for way in graph.entries if way.molecule not in supply)
        for molecule in sorted(inner & fresh.keys()):
            supply[molecule] = fresh.pop(molecule)
        for f, flow in _stopped(graph, fresh, {f for f in graph.flows if f.target in inner}).items():
            supply[f.target] = supply.get(f.target, 0.0) + flow
    return supply


def _stopped(graph: FlowGraph, supply: Mapping[str, float], stops: Collection[Flow]) -> dict[Flow, float]:
    """Return, for each of `stops`, the label that takes it before any other of them."""
    fractions = chain(graph.flows, graph.exits, stops).labelled(supply) if stops else {}
    return {
        f: fractions[f.source] * float(f.flow) for f in graph.flows if f in stops and f.source in fractions
    }


def _labelled_flow(graph: FlowGraph, supply: Mapping[str, float], targets: Collection[str]) -> FlowGraph:
    """Return the flow of the label up to its exits or, with `targets`, up to its first arrival at one."""
    arrivals = {f for f in graph.flows if f.target in targets}
    fractions = chain(graph.flows, graph.exits, arrivals).labelled(supply)
    flows = tuple(
        f._replace(flow=fractions[f.source] * float(f.flow))
        for f in graph.flows
        if fractions.get(f.source) and f.source != f.target
    )
    if targets:
        reached = ((end, sum(f.flow for f in flows if f.target == end)) for end in targets)
        exits = tuple(Crossing(end, None, flow) for end, flow in reached if flow)
    else:
        exits = tuple(Crossing(*place, flow) for place, flow in leaving(graph, fractions).items() if flow)
    entries = tuple(Crossing(start, None, flow) for start, flow in supply.items() if flow)
    return FlowGraph(graph.reacton, flows, entries, exits)
