"""Fates: the share of what a molecule holds that reaches each exit, and where it is released.

Every molecule is one well-mixed pool of the reacton, so the shares are unique, unlike paths.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from explorer.algebra.limits import FATE_PAIRS, FATES, fates_budget
from explorer.algebra.markov import Chain, first_visits
from explorer.flows.solvent import dissolve, molecule_of
from explorer.model.flow import Crossing, Fate, Flow, FlowGraph
from explorer.model.network import Molecule

Place = tuple[str, str | None]
"""A molecule, and a reaction if there is one."""

_Way = tuple[Place, str, float]
"""A place, a pool that leads there, and how much."""

NEGLIGIBLE = 1e-12
"""Shares below this are rounding error, and are not reported."""


class Outcome(NamedTuple):
    """What becomes of the reacton in one molecule: the fields of the same names in `Trace`."""

    flow: float
    fates: tuple[Fate, ...]
    released: tuple[Fate, ...]


def reverse(graph: FlowGraph) -> FlowGraph:
    """Return the graph with time turned round, in which fates are origins."""
    flows = tuple(Flow(f.target, f.source, f.reaction, f.flow, f.evidence) for f in graph.flows)
    return FlowGraph(graph.reacton, flows, graph.exits, graph.entries, graph.solvents)


def oriented(graph: FlowGraph, backward: bool = False) -> FlowGraph:
    """Return the pools that a trace walks through: turned round if `backward`, and with solvents as ends."""
    return dissolve(reverse(graph) if backward else graph)


def totals(crossings: Iterable[Crossing]) -> dict[str, float]:
    """Sum crossings by molecule."""
    sums: dict[str, float] = defaultdict(float)
    for molecule, _, flow in crossings:
        sums[molecule] += float(flow)
    return sums


def chain(flows: Sequence[Flow], exits: Iterable[Crossing], stops: Collection[Flow] = ()) -> Chain:
    """Return the Markov chain of some flows, in which label that takes one of `stops` goes no further."""
    leaks = totals([*exits, *(Crossing(f.source, f.reaction, f.flow) for f in flows if f in stops)])
    return Chain(((f.source, f.target, float(f.flow)) for f in flows if f not in stops), leaks)


def supplies(graph: FlowGraph, molecules: Mapping[str, Molecule]) -> dict[str, float]:
    """Return what enters at each source.

    A molecule that is merely out of balance is a source only if that makes up most of its turnover.
    """
    made = totals(Crossing(f.target, f.reaction, f.flow) for f in graph.flows if f.source != f.target)
    entering = totals(graph.entries)
    return {
        molecule: entering[molecule]
        for molecule, reaction, _ in graph.entries
        if reaction is not None or molecules[molecule].external or entering[molecule] >= made[molecule]
    }


def leaving(graph: FlowGraph, fractions: Mapping[str, Any]) -> dict[Place, Any]:
    """Return the labelled flow through each exit, given each pool's labelled fraction."""
    return {
        (molecule, reaction): fractions[molecule] * float(flow)
        for molecule, reaction, flow in graph.exits
        if molecule in fractions
    }


def releasing(
    graph: FlowGraph,
    molecules: Mapping[str, Molecule],
    supply: Mapping[str, Any],
    fractions: Mapping[str, Any],
) -> dict[Place, Any]:
    """Split what leaves as each molecule by the reaction that last made that substance.

    Transport between compartments makes nothing. What leaves as it was supplied has no reaction.
    """
    released: dict[Place, Any] = defaultdict(float)
    for place, pool, weight in _releases(graph, molecules, supply, fractions):
        released[place] += (supply if place[1] is None else fractions)[pool] * weight
    return dict(released)


def _outflows(graph: FlowGraph) -> dict[str, float]:
    """All that leaves each molecule, to other molecules and to the outside."""
    return totals([*graph.exits, *(Crossing(f.source, None, f.flow) for f in graph.flows)])


def _releases(
    graph: FlowGraph, molecules: Mapping[str, Molecule], supplied: Iterable[str], reached: Collection[str]
) -> Iterator[_Way]:
    """Yield what a place releases per unit of a pool's labelled fraction or, with no reaction, its supply."""
    transport = _transport(graph, molecules)
    making = {f for f in graph.flows if f not in transport}
    unchanged = chain(graph.flows, graph.exits, stops=making)
    exits = totals(graph.exits)
    outflows = _outflows(graph)
    moved = {f.source for f in transport}
    arrivals: dict[str, list[tuple[str | None, str, float]]] = defaultdict(list)
    for molecule in supplied:
        arrivals[molecule].append((None, molecule, 1.0))
    for f in graph.flows:
        if f in making and f.source in reached and (f.target in exits or f.target in moved):
            arrivals[f.target].append((f.reaction, f.source, float(f.flow)))
    for molecule, ways in arrivals.items():
        if molecule not in exits and molecule not in moved:
            continue
        spread = (
            unchanged.labelled({molecule: 1.0}) if molecule in moved else {molecule: 1 / outflows[molecule]}
        )
        for end, fraction in spread.items():
            for reaction, pool, flow in ways if end in exits else ():
                yield (end, reaction), pool, flow * fraction * exits[end]


def _transport(graph: FlowGraph, molecules: Mapping[str, Molecule]) -> set[Flow]:
    return {f for f in graph.flows if molecules[f.source].same_substance(molecules[molecule_of(f.target)])}


def last_exits(
    graph: FlowGraph, molecules: Mapping[str, Molecule], supply: Mapping[str, float], pools: Chain
) -> dict[Place, float]:
    """Split what comes from each origin by the reaction by which it last left that substance.

    `graph` is turned round and `pools` is its chain, so this is the step of the first arrival at the
    substance. Earlier exits do not count, since they fell straight back.
    """
    fractions, exits = pools.labelled(supply), totals(graph.exits)
    inward: dict[str, list[Flow]] = defaultdict(list)
    for f in graph.flows:
        inward[f.target].append(f)
    joined: dict[str, list[str]] = defaultdict(list)
    for f in sorted(_transport(graph, molecules)):
        joined[f.source].append(f.target)
        joined[f.target].append(f.source)
    used: dict[Place, float] = defaultdict(float)
    seen: set[str] = set()
    for origin in exits:
        if origin in seen or not fractions.get(origin):
            continue
        substance = [origin]
        for pool in substance:
            substance += [other for other in dict.fromkeys(joined[pool]) if other not in substance]
        seen.update(substance)
        after = [pools.labelled({pool: 1.0}) for pool in substance]
        first = first_visits(
            [fractions.get(pool, 0.0) for pool in substance],
            [[row.get(pool, 0.0) for pool in substance] for row in after],
        )
        for pool, row in zip(substance, after, strict=True):
            arrivals: list[tuple[str | None, float]] = [(None, supply.get(pool, 0.0))]
            for f in inward[pool]:
                if f.source not in substance and f.source in fractions:
                    returned = sum(
                        n * other.get(f.source, 0.0) for n, other in zip(first, after, strict=True)
                    )
                    arrivals.append((f.reaction, (fractions[f.source] - returned) * float(f.flow)))
            for end in substance:
                for reaction, amount in arrivals if end in exits else ():
                    used[end, reaction] += amount * row.get(end, 0.0) * exits[end]
    return used


def ranked(amounts: Iterable[tuple[Place, float]], flow: float) -> tuple[Fate, ...]:
    """Turn parts of a flow into fates, largest first."""
    fates = [
        Fate(molecule_of(pool), reaction, amount, amount / flow)
        for (pool, reaction), amount in amounts
        if amount > NEGLIGIBLE * flow
    ]
    return tuple(sorted(fates, key=lambda fate: (-round(fate.share, 12), fate.molecule, fate.reaction or "")))


def fate_table(
    graph: FlowGraph, molecules: Mapping[str, Molecule], backward: bool = False, *, entering: bool = False
) -> dict[str, Outcome]:
    """Return, for every molecule at once, what a trace from that molecule gives.

    With `entering`, only the molecules at which something enters, each with the flow that enters there:
    these add up to the exits. Neither they nor origins have `released`.
    Takes time and memory in proportion to the graph times its exits, and raises InputError past a limit.
    """
    graph = oriented(graph, backward)
    supplied = totals(graph.entries) if entering else supplies(graph, molecules)
    pools = {f.source for f in graph.flows} | {way.molecule for way in graph.exits}
    starts = sorted(pool for pool in {*supplied, *(() if entering else pools)} if pool in molecules)
    walk = chain(graph.flows, graph.exits)
    exits = [((pool, reaction), pool, float(flow)) for pool, reaction, flow in graph.exits]
    fates = _ranked_rows(walk, len(pools), starts, exits)
    made: list[_Way] = []
    unchanged: list[_Way] = []
    for way in () if backward or entering else _releases(graph, molecules, starts, pools):
        (unchanged if way[0][1] is None else made).append(way)
    released = _ranked_rows(walk, len(pools), starts, made, unchanged)
    own = {} if entering else walk.own_label()

    outcomes = {}
    for i, start in enumerate(starts):
        if fates[i]:
            # The supply that labels an inner pool fully is the flow that arrives there for the first time.
            flow = supplied.get(start) or 1 / own[start]
            both = (
                tuple([Fate(*at, share * flow, share) for at, share in row[i]]) for row in (fates, released)
            )
            outcomes[start] = Outcome(flow, *both)
    return outcomes


def _ranked_rows(
    walk: Chain,
    size: int,
    starts: Sequence[str],
    gains: Sequence[_Way],
    direct: Sequence[_Way] = (),
) -> list[list[tuple[Place, float]]]:
    """Rank the places as `ranked` does, for each of `starts` in a chain of `size` pools.

    `gains` has the flow to a place from a pool, and `direct` the share that goes there from a start.
    """
    import numpy as np

    met = {way[0] for way in (*gains, *direct)}
    pools = sorted(met, key=lambda place: (molecule_of(place[0]), place[1] or "", place[0]))
    fates_budget(FATE_PAIRS).spend(size * len(pools))
    places = [(molecule_of(pool), reaction) for pool, reaction in pools]
    column, row = ({key: i for i, key in enumerate(keys)} for keys in (pools, starts))
    vectors: dict[str, Any] = defaultdict(lambda: np.zeros(len(pools)))
    for place, pool, flow in gains:
        vectors[pool][column[place]] += flow
    shares = np.zeros((len(starts), len(pools)))
    for pool, chances in walk.ahead(vectors).items():
        if pool in row:
            shares[row[pool]] = chances
    for place, pool, share in direct:
        shares[row[pool], column[place]] += share
    rows, columns = np.nonzero(shares > NEGLIGIBLE)
    fates_budget(FATES).spend(len(rows))
    values = shares[rows, columns]
    order = np.lexsort((-values.round(12), rows))
    pairs = list(zip(map(places.__getitem__, columns[order].tolist()), values[order].tolist(), strict=True))
    return [pairs[a:b] for a, b in pairwise(np.searchsorted(rows, range(len(starts) + 1)).tolist())]


class Reach(NamedTuple):
    """What a molecule sees of one source: `flow` at first arrival, and `through` counting every visit."""

    molecule: str
    flow: float
    share: float
    through: float


def reaches(
    graph: FlowGraph, supplied: Mapping[str, Mapping[str, float]], least: float
) -> dict[str, list[Reach]]:
    """Return, for each of some named supplies of label, the molecules that at least the share `least` passes.

    `through` is per unit of all that leaves the molecule in `graph`, so it is 0 for a solvent that is no
    source.
    """
    pools = oriented(graph)
    walk = chain(pools.flows, pools.exits)
    own = walk.own_label()
    outflows = _outflows(graph)
    table = {}
    for name, supply in supplied.items():
        whole = sum(supply.values())
        found: dict[str, Reach] = {}
        for pool, fraction in walk.labelled(supply).items():
            molecule, flow = molecule_of(pool), min(whole, fraction / own[pool])
            if flow >= least * whole:
                through = fraction * outflows[molecule] if pool == molecule else 0.0
                found[molecule] = Reach(molecule, flow, flow / whole, through)
        for molecule, face in graph.solvents.items():
            if face in supply and outflows[molecule]:
                found[molecule] = Reach(molecule, whole, 1.0, outflows[molecule])
        table[name] = sorted(found.values())
    return table
