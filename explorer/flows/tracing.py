"""Tracing a reacton from some molecules, forwards or backwards."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import islice, pairwise

from explorer.algebra.markov import Chain, first_visits
from explorer.compounds.names import find_named
from explorer.flows.fates import (
    NEGLIGIBLE,
    chain,
    last_exits,
    leaving,
    oriented,
    ranked,
    releasing,
    reverse,
    supplies,
    totals,
)
from explorer.flows.likeliest import likeliest_routes
from explorer.flows.solvent import molecule_of, sink
from explorer.flows.split import Splitter
from explorer.flows.structural_routes import passes_carrier, shortest_routes
from explorer.model.errors import InputError
from explorer.model.flow import Crossing, Doubt, Flow, FlowGraph, Pass, Route, Trace
from explorer.model.network import Molecule
from explorer.model.reacton import Reacton
from explorer.model.subject import Subject
from explorer.model.wording import listing

ROUTES = 20
"""How many of the likeliest routes a trace gives, or with no state of the shortest, unless it is told."""

DOUBTS = 50
"""The most reactions that are named as doubts."""


def trace_by_name(
    subject: Subject,
    reacton: Reacton,
    sources: Sequence[str],
    targets: Sequence[str] = (),
    backward: bool = False,
    routes: int | None = None,
    likeliest: int = ROUTES,
    *,
    structural: bool = False,
) -> Trace:
    """Do what `trace` does, from and to molecules that are given by id, name or formula.

    With no state, or if `structural`, the result has only the shortest routes along transfers.
    """
    graph = None if structural else subject.flow_of(reacton)
    starts, ends, remarks = find_ends(subject.molecules, reacton, graph, sources, targets, backward)
    if graph is not None:
        found = trace(graph, subject.molecules, starts, ends, backward, routes, likeliest)
        remarks += _unsteady(subject, found)
    else:
        found = _structural(subject, reacton, starts, ends, backward, ROUTES if routes is None else routes)
    return replace(found, notes=(*_not_the_element(reacton, subject.molecules), *remarks, *found.notes))


def _not_the_element(reacton: Reacton, molecules: Mapping[str, Molecule]) -> list[str]:
    """Say so if a group of one atom, which bears its element's name, is only a part of that element."""
    if reacton.kind != "group" or reacton.formula is None or [n for _, n in reacton.formula.atoms] != [1]:
        return []
    symbol = reacton.formula.atoms[0][0]
    if all(m.formula.count(symbol) <= reacton.counts.get(m.id, 0) for m in molecules.values() if m.formula):
        return []
    return [
        f"This is the reacton {reacton.id}, which leaves out the {symbol} that is part of other reactons. "
        f"To follow every {symbol} atom, give --only {symbol} with the file."
    ]


def _unsteady(subject: Subject, found: Trace) -> list[str]:
    """Say what it means that a trace through a window of time ends at a molecule whose amount changes."""
    inner = [
        fate.molecule
        for fate in found.fates
        if fate.reaction is None and fate.share > 1e-3 and not subject.molecules[fate.molecule].external
    ]
    state = subject.state if inner else None
    if not state or not state.window or state.conditions.get("reactor") == "stirred":
        return []
    if found.backward:
        return [
            "Atoms enter at a molecule that is drawn down in this time. Where it came from is not followed."
        ]
    return ["Atoms end at a molecule that piles up in this time. What becomes of it later is not followed."]


def find_ends(
    molecules: Mapping[str, Molecule],
    reacton: Reacton,
    graph: FlowGraph | None,
    sources: Sequence[str],
    targets: Sequence[str] = (),
    backward: bool = False,
) -> tuple[tuple[str, ...], tuple[str, ...], list[str]]:
    """Return the ids of a trace's sources and targets, and remarks on how their names were understood.

    Of a substance's compartments, those win at which the reacton enters or leaves, and then those it passes.
    """
    if not sources:
        raise InputError("Name a molecule to trace from.")
    whole = graph or FlowGraph(reacton.id, (), (), ())
    pools = oriented(whole, backward)
    exits = {molecule_of(way.molecule) for way in pools.exits}
    active = {f.source for f in pools.flows} | exits
    outside = {m.id for m in molecules.values() if graph is None and m.external}
    remarks: list[str] = []

    def find(texts: Sequence[str], facing: Collection[str]) -> tuple[str, ...]:
        ids: list[str] = []
        for text in texts:
            found, remark = find_named(text, molecules, {*facing, *outside}, active, reacton.counts)
            if found[0].id not in reacton.counts:
                unknown = reacton.kind == "element" and found[0].formula is None
                cause = " that is known: it has no formula. Give one with --molecules FILE" if unknown else ""
                raise InputError(f"{found[0].name} ({found[0].id}) holds no {reacton.name}{cause}.")
            ids += [whole.solvents.get(m.id, m.id) for m in found if m.id in reacton.counts]
            remarks.extend([remark] if remark else [])
        return tuple(dict.fromkeys(ids))

    starts, ends = find(sources, supplies(pools, molecules)), find(targets, exits)
    if both := [molecule for molecule in starts if molecule in ends]:
        raise InputError(
            f"{listing(both)} is at both ends of the trace. Give the ids of two different molecules."
        )
    return starts, ends, remarks


def _structural(
    subject: Subject,
    reacton: Reacton,
    starts: tuple[str, ...],
    ends: tuple[str, ...],
    backward: bool,
    most: int,
) -> Trace:
    transfers, molecules = subject.transfers_of(reacton), subject.molecules
    found = shortest_routes(
        reacton, transfers, subject.network.reaction, molecules, starts, ends, backward=backward, most=most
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
    likeliest: int = ROUTES,
) -> Trace:
    """Follow the flow in `graph` from the molecules whose ids are `sources`, up to any `targets`.

    From a source, the flow is what enters there. From an inner molecule, it is all that passes through,
    counted at its first arrival. `routes` limits the paths of the split, and `likeliest` the most probable
    routes.
    """
    pools = oriented(graph, backward)
    supply = label_supply(pools, molecules, sources)
    flow = sum(supply.values())
    walk = chain(pools.flows, pools.exits)
    fractions = walk.labelled(supply)
    idle = [source for source in sources if not fractions.get(source)]
    notes = [_explain_idle(pools, idle, backward)] if idle else []
    nothing = Trace(
        graph.reacton, tuple(sources), tuple(targets), backward, 0.0, 0.0, (), (), (), 0.0, unlisted=0.0
    )
    if not flow:
        return replace(nothing, notes=tuple(notes))

    fates = ranked(leaving(pools, fractions).items(), flow)
    if backward:
        released = last_exits(pools, molecules, supply, walk)
    else:
        released = releasing(pools, molecules, supply, fractions)
    if solvents := [
        m for m in dict.fromkeys((*sources, *(f.molecule for f in fates))) if m in graph.solvents
    ]:
        notes.append(
            f"Taken as a solvent, in every compartment: {listing(solvents)}. Atoms that enter it end there, "
            "and those that leave it come from there. --solvent none makes it a pool like any other."
        )
    guessed = {
        f
        for f in pools.flows
        if f.evidence == "inferred" and fractions.get(f.source) and f.source != f.target
    }
    way = _Way(pools, supply, [sink(target, graph.solvents) for target in targets], walk)
    order = slice(None, None, -1 if backward else 1)

    def route(amount: float, passed: Sequence[str], reactions: Sequence[str]) -> Route:
        return Route(amount, amount / flow, tuple(map(molecule_of, passed))[order], tuple(reactions)[order])

    split = islice(Splitter(way.flow(arriving=False)).paths(), routes) if routes != 0 else ()
    best = tuple(route(*found) for found in islice(way.routes(NEGLIGIBLE * flow), likeliest))
    rest = (way.reached - sum(one.flow or 0 for one in best)) / flow
    if len(best) < likeliest and rest > 1e-6:
        notes.append(
            "The search for the likeliest routes stopped at its bound. The shares of passes are complete."
        )
    return replace(
        nothing,
        flow=flow,
        reached=way.reached,
        fates=fates,
        released=ranked(released.items(), flow),
        routes=tuple(
            route(float(w.flow), w.molecules, w.reactions) for w in split if w.flow > NEGLIGIBLE * flow
        ),
        inferred=min(1.0, sum(_stopped(pools, supply, guessed).values()) / flow),
        notes=tuple(notes),
        likeliest=best,
        unlisted=rest if rest > 1e-9 else 0.0,
        passes=way.passes(),
        doubts=_doubts(guessed, walk, fractions, flow),
    )


def traced_flow(
    graph: FlowGraph,
    sources: Sequence[str],
    backward: bool = False,
    molecules: Mapping[str, Molecule] | None = None,
    targets: Sequence[str] = (),
) -> FlowGraph:
    """Return the part of a flow that `trace` follows from `sources`, in the direction of the matter.

    With `targets` it is the part that gets to one of them, loops included. Without `molecules`, every
    molecule at which something enters counts as a source.
    """
    pools = oriented(graph, backward)
    known = molecules or {way.molecule: Molecule(way.molecule, "", external=True) for way in pools.entries}
    ends = [sink(target, graph.solvents) for target in targets]
    part = _Way(pools, label_supply(pools, known, sources), ends).flow(arriving=True)
    flows = tuple(f._replace(target=molecule_of(f.target)) for f in part.flows)
    exits = tuple(way._replace(molecule=molecule_of(way.molecule)) for way in part.exits)
    part = FlowGraph(part.reacton, flows, part.entries, exits)
    return reverse(part) if backward else part


def _explain_idle(graph: FlowGraph, idle: Sequence[str], backward: bool) -> str:
    entering = totals(graph.entries)
    largest = listing(sorted(entering, key=entering.__getitem__, reverse=True), most=4)
    hint = f" It {'leaves' if backward else 'enters'} as {largest}." if entering else ""
    return f"None of it passes through {listing(idle)} in this state, or only on closed cycles.{hint}"


def label_supply(
    graph: FlowGraph, molecules: Mapping[str, Molecule], starts: Sequence[str]
) -> dict[str, float]:
    """Return the label put in at each of `starts` in an oriented graph, so that no atom gets it twice."""
    entering = supplies(graph, molecules)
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


def _doubts(
    guessed: Iterable[Flow], walk: Chain, fractions: Mapping[str, float], flow: float
) -> tuple[Doubt, ...]:
    """Give each reaction the share of the label that takes one of its inferred steps at least once."""
    steps: dict[str, dict[Flow, float]] = defaultdict(dict)
    for f in sorted(guessed):
        steps[f.reaction][f] = fractions[f.source] * float(f.flow)
    doubts = []
    for reaction in sorted(steps, key=lambda reaction: -sum(steps[reaction].values()))[:DOUBTS]:
        taken = steps[reaction]
        rows = {target: walk.labelled({target: 1.0}) for target in {f.target for f in taken}}
        after = [[(f is g) + rows[f.target].get(g.source, 0.0) * float(g.flow) for g in taken] for f in taken]
        doubts.append(Doubt(reaction, min(1.0, sum(first_visits(list(taken.values()), after)) / flow)))
    doubts.sort(key=lambda doubt: (-round(doubt.share, 12), doubt.reaction))
    return tuple(doubt for doubt in doubts if doubt.share > NEGLIGIBLE)


class _Way:
    """The label on its way to the exits or, with `targets`, to its first arrival at one of them."""

    def __init__(
        self, graph: FlowGraph, supply: Mapping[str, float], targets: Sequence[str], walk: Chain | None = None
    ) -> None:
        self._reacton, self._supply = graph.reacton, supply
        self._flows = [f for f in graph.flows if f.source != f.target and f.source not in targets]
        arriving = totals(Crossing(f.target, None, f.flow) for f in self._flows if f.target in targets)
        self._ends = (
            [Crossing(t, None, arriving[t]) for t in targets if arriving[t]] if targets else [*graph.exits]
        )
        self._exits = (
            [way for way in graph.exits if way.molecule not in targets] + self._ends
            if targets
            else self._ends
        )
        self._chain = chain(self._flows, self._exits) if targets or walk is None else walk
        self._fractions: dict[str, float] = self._chain.labelled(supply)
        self._chances = self._chain.ahead(totals(self._ends))
        self.reached = sum(
            (self._fractions.get(way.molecule, 0.0) * float(way.flow) for way in self._ends), 0.0
        )

    def flow(self, arriving: bool) -> FlowGraph:
        """Return the label's own flow: all of it or, if `arriving`, only what will get to an end."""

        def kept(pool: str) -> float:
            return self._chances.get(pool, 0.0) if arriving else 1.0

        flows = (
            f._replace(flow=self._fractions.get(f.source, 0.0) * float(f.flow) * kept(f.target))
            for f in self._flows
        )
        entries = (Crossing(start, None, flow * kept(start)) for start, flow in self._supply.items())
        exits = (
            way._replace(flow=self._fractions.get(way.molecule, 0.0) * float(way.flow)) for way in self._ends
        )
        return FlowGraph(
            self._reacton,
            tuple(f for f in flows if f.flow),
            tuple(way for way in entries if way.flow),
            tuple(way for way in exits if way.flow),
        )

    def passes(self) -> tuple[Pass, ...]:
        """Return what has been in each molecule: its first arrivals, times their chance of getting on."""
        own = self._chain.own_label()
        flows: dict[str, float] = {}
        for pool, fraction in self._fractions.items():
            flow = min(self.reached, fraction / own[pool] * self._chances.get(pool, 0.0))
            if flow > NEGLIGIBLE * self.reached:
                flows[molecule_of(pool)] = max(flow, flows.get(molecule_of(pool), 0.0))
        found = (Pass(molecule, flow, flow / self.reached) for molecule, flow in flows.items())
        return tuple(sorted(found, key=lambda one: (-round(one.share, 12), one.molecule)))

    def routes(self, least: float) -> Iterable[tuple[float, Sequence[str], Sequence[str]]]:
        """Yield the flow, the pools and each step's largest reaction of the likeliest routes, in order."""
        moves: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        main: dict[tuple[str, str], Flow] = {}
        for f in self._flows:
            if f.source in self._fractions:
                moves[f.source][f.target] += float(f.flow)
                if f[:2] not in main or f.flow > main[f[:2]].flow:
                    main[f[:2]] = f
        leaks, ends = totals(self._exits), totals(self._ends)
        for flow, pools in likeliest_routes(moves, leaks, ends, self._chances, self._supply, least):
            yield flow, pools, [main[step].reaction for step in pairwise(pools)]
