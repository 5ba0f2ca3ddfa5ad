"""Tracing one carbon of a molecule: the trace of `tracing`, with each atom as a pool of its own.

Where a step has no map, the label goes on as it does in the pooled trace, and counts as having lost its
position.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from explorer.algebra.markov import first_visits
from explorer.atoms.resolve import atoms_of, carbon_of
from explorer.atoms.steps import (
    Steps,
    caveats,
    has_exchange,
    links,
    need_positions,
    reached,
    running,
    steps_of,
)
from explorer.flows.fates import NEGLIGIBLE, chain, ranked, releasing, reverse, totals
from explorer.flows.tracing import find_ends, label_supply, trace
from explorer.model.atoms import Atom, Atoms, End, Origins
from explorer.model.errors import InputError, StateError
from explorer.model.flow import Crossing, Fate, Flow, FlowGraph, Pass, Route, State, Trace
from explorer.model.network import Molecule
from explorer.model.numbers import percent
from explorer.model.reacton import Reacton
from explorer.model.subject import Subject
from explorer.model.wording import counted, listing

_BATCH = 100  # molecules whose atoms are solved for at once
_ATOMS = 1000  # and atoms whose ends are
_POOLED = 0  # the position of carbon whose place in a molecule is unknown
_RETURNED = -1  # and of carbon that an exchange flux has taken back to where it was fed
_ELSEWHERE = "#0"  # the pool of all carbon that the trace does not reach


def _pool(atom: Atom) -> str:
    return f"{atom[0]}#{atom[1]}"


def _molecule(pool: str) -> str:
    return pool.rpartition("#")[0]


def _position(pool: str) -> int:
    return int(pool.rpartition("#")[2])


def _carbon_flow(subject: Subject) -> tuple[State, FlowGraph]:
    state, pooled = subject.state, subject.flow_of(carbon_of(subject))
    if state is None or pooled is None:
        raise StateError("Positions need a state, and there is none. Give the fluxes with --flux FILE.")
    return state, replace(pooled, solvents={})


def trace_position(
    subject: Subject,
    reacton: Reacton,
    position: int,
    sources: Sequence[str],
    targets: Sequence[str],
    backward: bool,
    routes: int | None,
    likeliest: int,
) -> Trace:
    """Do what `trace_by_name` does, for the carbon at `position` of the `sources`, counted from 1."""
    if reacton.id != carbon_of(subject).id:
        raise InputError(f"--position follows carbon, and not {reacton.name}.")
    state, pooled = _carbon_flow(subject)
    starts, ends, remarks = find_ends(subject.molecules, reacton, pooled, sources, targets, backward)
    idle = set(starts) - state.orders.keys()  # their positions are checked all the same
    around = [r.id for r in subject.network.reactions if not idle.isdisjoint(r.net)] if idle else []
    atoms = atoms_of(subject, [*running(state), *around])
    for start in starts:
        size = need_positions(subject.molecules[start], atoms)
        if not isinstance(position, int) or not 1 <= position <= size:
            raise InputError(
                f"There is no position {position}: {start} has {counted(size, 'carbon')}, from 1."
            )

    first = [_pool((start, position)) for start in starts]
    graph = _atom_flow(steps_of(subject.network, state, atoms), atoms, pooled, backward, first)
    pools = _pools(graph, subject.molecules, first)
    last = [pool for pool in pools if _molecule(pool) in ends] or [_pool((end, _POOLED)) for end in ends]
    found = trace(reverse(graph) if backward else graph, pools, first, last, backward, routes, likeliest)
    supply, flow = label_supply(graph, pools, first), found.flow or 0.0
    lost, ties, notes = _doubts(graph, supply, atoms, state)
    if not flow:
        notes = [f"None of it passes through {listing(starts)} in this state, or only on closed cycles."]
    return replace(
        found,
        sources=starts,
        targets=ends,
        fates=_merged(found.fates, flow),
        released=_merged(found.released, flow),
        routes=_routes(found.routes),
        likeliest=_routes(found.likeliest),
        passes=_passes(graph, supply, last, found.reached or 0.0),
        notes=(*remarks, *(found.notes if flow else ()), *notes),
        position=position,
        lost=lost,
        ties=ties,
        exchange=has_exchange(state),
        atoms=_atoms(found.fates),
    )


def _doubts(
    graph: FlowGraph, supply: Mapping[str, float], atoms: Atoms, state: State
) -> tuple[float, tuple[str, ...], list[str]]:
    """Return the share of a `supply` that loses its position, the ties on its way, and notes on them."""
    fractions, flow = chain(graph.flows, graph.exits).labelled(supply), sum(supply.values())
    taken: dict[str, float] = defaultdict(float)
    passed_on = {f.source for f in graph.flows}
    lost = 0.0
    for f in graph.flows:
        if amount := fractions.get(f.source, 0.0) * float(f.flow):
            taken[f.reaction] += amount / flow
            if _position(f.source) and not _position(f.target) and f.target in passed_on:
                lost += amount / flow
    ties, notes = caveats({key: n for key, n in taken.items() if n > 1e-9}, atoms, state)
    if lost <= 1e-9:
        return 0.0, ties, ["None of it lost its position.", *notes]
    lost = min(1.0, lost)
    return (
        lost,
        ties,
        [f"{percent(lost)} lost its position in a step with no map, and went on as a pool.", *notes],
    )


def origins(subject: Subject, molecule: str) -> Origins:
    """Return where each carbon of the `molecule` with this id entered the network."""
    state, pooled = _carbon_flow(subject)
    if molecule not in state.orders:
        raise InputError(f"Nothing makes or uses {molecule} in this state, so its carbons have no origin.")
    atoms = atoms_of(subject, running(state))
    own = [(molecule, p) for p in range(1, need_positions(subject.molecules[molecule], atoms) + 1)]
    shares: dict[Atom, dict[Atom, float]] = {atom: defaultdict(float) for atom in own}
    for atom, end in atom_ends(subject, atoms, dict.fromkeys(own, NEGLIGIBLE), backward=True):
        shares[atom][end.atom] += end.share
    supply = dict.fromkeys(map(_pool, own), 1.0)
    graph = _atom_flow(steps_of(subject.network, state, atoms), atoms, pooled, True, list(supply))
    notes = tuple(_doubts(graph, supply, atoms, state)[2])
    return Origins(molecule, tuple(map(dict, shares.values())), atoms.structures.get(molecule), notes)


def atom_ends(
    subject: Subject, atoms: Atoms, least: Mapping[Atom, float], backward: bool
) -> Iterator[tuple[Atom, End]]:
    """Yield the fates of many atoms at once, or their origins, as a trace of each would give them.

    `least` has those atoms, each with the smallest share that is wanted. Ends with no position are left out.
    """
    import numpy as np

    state, pooled = _carbon_flow(subject)
    asked = {_pool(atom): atom for atom in least}
    graph = _atom_flow(steps_of(subject.network, state, atoms), atoms, pooled, backward, list(asked))
    walk, molecules = chain(graph.flows, graph.exits), _pools(graph, subject.molecules, asked)
    exits: dict[str, list[Crossing]] = defaultdict(list)
    for way in graph.exits:
        if _position(way.molecule) > 0:
            exits[way.molecule].append(way)
    leaks = totals(graph.exits)
    active = [pool for pool in dict.fromkeys((*(f.source for f in graph.flows), *leaks)) if pool in asked]
    for start in range(0, len(active), _ATOMS):
        batch = active[start : start + _ATOMS]
        supply = dict(zip(batch, np.eye(len(batch)), strict=True))
        fractions = walk.labelled(supply)
        floors = np.array([least[asked[pool]] for pool in batch])
        left = (
            {(pool, None): fractions[pool] * leaks[pool] for pool in exits if pool in fractions}
            if backward
            else releasing(graph, molecules, supply, fractions)
        )
        for (pool, released), amounts in left.items():
            for _, reaction, flow in exits.get(pool, ()):
                shares = amounts * (float(flow) / leaks[pool])
                for i in np.flatnonzero(shares >= floors):
                    end = End((_molecule(pool), _position(pool)), reaction, released, float(shares[i]))
                    yield asked[batch[i]], end


def _atom_flow(
    steps: Steps, atoms: Atoms, pooled: FlowGraph, backward: bool, first: Sequence[str]
) -> FlowGraph:
    """Return the flow that the pools `first` reach, in the direction of the trace, and what else joins it."""
    pooled = reverse(pooled) if backward else pooled
    onward: dict[tuple[str, str], list[Flow]] = defaultdict(list)
    for f in pooled.flows:
        onward[f.source, f.reaction].append(f)
    leaving = {(way.molecule, way.reaction): float(way.flow) for way in pooled.exits}
    entering = {(way.molecule, way.reaction) for way in pooled.entries}
    flows: dict[tuple[str, str, str], float] = defaultdict(float)
    entries: dict[tuple[str, str | None], float] = defaultdict(float)
    exits: dict[tuple[str, str | None], float] = defaultdict(float)
    for f in pooled.flows:
        flows[_pool((f.source, _POOLED)), _pool((f.target, _POOLED)), f.reaction] += float(f.flow)
    for (molecule, reaction), flow in leaving.items():
        exits[_pool((molecule, _POOLED)), reaction] += flow
    fed = steps.fed

    for step in steps.steps:
        key = step.reaction
        for giver, taker, flow in links(step):
            source, target = (taker, giver) if backward else (giver, taker)
            if source and target and key:
                # A reservoir never gives back what an exchange flux brought it.
                if target[0] in steps.reservoirs and (target[0] in fed) != backward:
                    flows[_pool(source), _pool((target[0], _RETURNED)), key] += flow
                    exits[_pool((target[0], _RETURNED)), None] += flow
                    entries[_pool(target), None] += flow
                elif source[0] in steps.reservoirs and (source[0] in fed) == backward:
                    exits[_pool(source), None] += flow
                    flows[_ELSEWHERE, _pool(target), key] += flow
                else:
                    flows[_pool(source), _pool(target), key] += flow
            elif source:
                ways = [f for f in onward[source[0], key or ""] if not _is_mapped(f, atoms)]
                whole = sum(float(f.flow) for f in ways) + leaving.get((source[0], key), 0.0)
                for f in ways:
                    flows[_pool(source), _pool((f.target, _POOLED)), f.reaction] += (
                        flow * float(f.flow) / whole
                    )
                exits[_pool(source), key] += flow * (
                    leaving.get((source[0], key), 0.0) / whole if whole else 1
                )
            elif target and (key is None or (target[0], key) in entering):
                entries[_pool(target), key] += flow
            elif target:
                flows[_ELSEWHERE, _pool(target), key or ""] += flow

    ahead: dict[str, list[str]] = defaultdict(list)
    for (a, b, _), flow in flows.items():
        if flow > 0:
            ahead[a].append(b)
    kept = reached(first, ahead)
    joined: dict[tuple[str, str, str], float] = defaultdict(float)
    for (a, b, reaction), flow in flows.items():
        if flow > 0 and b in kept and (a in kept or _position(b)):
            joined[a if a in kept else _ELSEWHERE, b, reaction] += flow
    entries[_ELSEWHERE, None] = sum(flow for step, flow in joined.items() if step[0] == _ELSEWHERE)
    kept.add(_ELSEWHERE)
    guessed = {(f.source, f.target, f.reaction) for f in pooled.flows if f.evidence == "inferred"}

    def flow_of(a: str, b: str, reaction: str, flow: float) -> Flow:
        if _position(b) and reaction in atoms.maps:
            return Flow(a, b, reaction, flow, atoms.maps[reaction].evidence)
        unsure = (_molecule(a), _molecule(b), reaction) in guessed
        return Flow(a, b, reaction, flow, "inferred" if unsure else "forced")

    return FlowGraph(
        pooled.reacton,
        tuple(flow_of(*step, flow) for step, flow in sorted(joined.items())),
        tuple(Crossing(*way, flow) for way, flow in entries.items() if flow > 0 and way[0] in kept),
        tuple(Crossing(*way, flow) for way, flow in exits.items() if flow > 0 and way[0] in kept),
    )


def _is_mapped(flow: Flow, atoms: Atoms) -> bool:
    """Whether a reaction's map has already placed all that a pooled flow brings to its target."""
    terms = atoms.maps[flow.reaction].terms if flow.reaction in atoms.maps else ()
    return all(any(term.molecule == end and all(term.marks) for term in terms) for end in flow[:2])


def _pools(graph: FlowGraph, molecules: Mapping[str, Molecule], first: Iterable[str]) -> dict[str, Molecule]:
    """Return each pool's molecule, by which a trace tells transport from making."""
    pools = {*first, *(end for f in graph.flows for end in f[:2]), *(way.molecule for way in graph.exits)}
    pools |= {way.molecule for way in graph.entries}
    nowhere = Molecule(_ELSEWHERE, _ELSEWHERE, external=True)
    return {pool: molecules.get(_molecule(pool), nowhere) for pool in sorted(pools)}


def _merged(fates: Iterable[Fate], flow: float) -> tuple[Fate, ...]:
    sums: dict[tuple[str, str | None], float] = defaultdict(float)
    for fate in fates:
        sums[_molecule(fate.molecule), fate.reaction] += fate.flow
    return ranked(sums.items(), flow)


def _atoms(fates: Iterable[Fate]) -> tuple[tuple[str, int | None, float], ...]:
    shares = totals(Crossing(fate.molecule, None, fate.share) for fate in fates)
    order = sorted(shares, key=lambda pool: (-round(shares[pool], 12), pool))
    return tuple((_molecule(pool), max(0, _position(pool)) or None, shares[pool]) for pool in order)


def _routes(routes: Iterable[Route]) -> tuple[Route, ...]:
    """Name routes by their molecules, and add up those that differ only in their positions."""
    sums: dict[tuple[tuple[str, ...], tuple[str, ...]], tuple[float, float]] = {}
    for flow, share, pools, reactions in routes:
        key = tuple(map(_molecule, pools)), reactions
        before = sums.get(key, (0.0, 0.0))
        sums[key] = before[0] + (flow or 0.0), before[1] + (share or 0.0)
    return tuple(Route(*sums[key], *key) for key in sorted(sums, key=lambda key: -round(sums[key][1], 12)))


def _passes(
    graph: FlowGraph, supply: Mapping[str, float], targets: Sequence[str], arriving: float
) -> tuple[Pass, ...]:
    """Return what has been in each molecule, counting label once however many of its atoms it has been."""
    import numpy as np

    if not arriving:
        return ()
    stops = set(targets)
    flows = [f for f in graph.flows if f.source not in stops and f.source != f.target]
    exits = [way for way in graph.exits if way.molecule not in stops]
    ends = [Crossing(target, None, 1.0) for target in targets] or exits
    walk = chain(flows, [*exits, *ends] if targets else exits)
    fractions, chances = walk.labelled(supply), walk.ahead(totals(ends))
    members: dict[str, list[str]] = defaultdict(list)
    for pool in fractions:
        if chances.get(pool):
            members[_molecule(pool)].append(pool)
    passes = []
    batches = [[*members][i : i + _BATCH] for i in range(0, len(members), _BATCH)]
    for batch in batches:
        pools = [pool for molecule in batch for pool in members[molecule]]
        index = {pool: i for i, pool in enumerate(pools)}
        after = walk.labelled(dict(zip(pools, np.eye(len(pools)), strict=True)))
        for molecule in batch:
            own = members[molecule]
            rows = [[float(after[b][index[a]]) for b in own] for a in own]
            firsts = first_visits([fractions[pool] for pool in own], rows)
            flow = min(arriving, sum(n * chances[pool] for n, pool in zip(firsts, own, strict=True)))
            if flow > NEGLIGIBLE * arriving:
                passes.append(Pass(molecule, flow, flow / arriving))
    return tuple(sorted(passes, key=lambda one: (-round(one.share, 12), one.molecule)))
