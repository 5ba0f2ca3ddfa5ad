"""The shortest routes along transfers, for a network with no state."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import islice, pairwise
from typing import Any

from explorer.flows.cofactors import is_cofactor
from explorer.model.flow import Route
from explorer.model.network import Molecule, Reaction
from explorer.model.reacton import Reacton, Transfer

_DETOUR = 50
"""A step on which only a cofactor moves on counts as this many, since the traced atoms were its cargo."""

_START, _END = 0, 1


def shortest_routes(
    reacton: Reacton,
    transfers: Iterable[Transfer],
    reactions: Mapping[str, Reaction],
    molecules: Mapping[str, Molecule],
    sources: Sequence[str],
    targets: Sequence[str] = (),
    *,
    backward: bool = False,
    most: int = 20,
) -> tuple[Route, ...]:
    """Return up to `most` routes along the reacton's transfers, fewest reactions first, as limits allow.

    With `targets`, these are the shortest simple routes to them (Yen's algorithm). With none, there is one
    route to each molecule that can leave the network or, if it reaches no such molecule, to each it reaches.
    """
    import networkx as nx

    graph = nx.DiGraph()
    graph.add_edges_from(((_START, source) for source in sources), weight=0)
    for transfer in sorted(t for t in transfers if t.source != t.target):
        for source, target in map(transfer.ends, reactions[transfer.reaction].directions):
            held, kept = reacton.counts.get(source, 0), reacton.counts.get(target, 0)
            sheds = held > min(transfer.count, kept) > kept / 2 and _is_carrier(molecules[target])
            tail, head = (target, source) if backward else (source, target)
            if head not in sources and tail not in targets:
                step = (transfer.reaction, tail, head)
                graph.add_edge(tail, step, weight=_DETOUR if sheds else 1)
                graph.add_edge(step, head, weight=0)

    if targets:
        graph.add_edges_from(((target, _END) for target in targets), weight=0)
        if not nx.has_path(graph, _START, _END):
            return ()
        trails = [
            trail[:-1] for trail in islice(nx.shortest_simple_paths(graph, _START, _END, "weight"), most)
        ]
    else:
        lengths, best = nx.single_source_dijkstra(graph, _START)
        reached = [end for end in best if isinstance(end, str) and end not in sources]
        outlets = _outlets(reactions.values(), molecules)
        ends = [end for end in reached if end in outlets]
        if all(molecules[end].implicit for end in ends):  # what only balances a reaction is no way out
            ends = reached
        trails = [best[end] for end in sorted(ends, key=lambda end: (lengths[end], end))[:most]]
    return tuple(_route(trail[:0:-1] if backward else trail[1:]) for trail in trails)


def passes_carrier(route: Route, reacton: Reacton, molecules: Mapping[str, Molecule]) -> bool:
    """Whether the route goes on through a cofactor that has just shed some of the reacton."""
    return any(
        reacton.counts[source] > reacton.counts[target] > reacton.counts[source] / 2
        and _is_carrier(molecules[target])
        for source, target in pairwise(route.molecules[:-1])
    )


def _is_carrier(molecule: Molecule) -> bool:
    atoms = dict(molecule.formula.atoms) if molecule.formula else {}
    return is_cofactor(atoms) and ("N" in atoms or "S" in atoms)


def _outlets(reactions: Iterable[Reaction], molecules: Mapping[str, Molecule]) -> Collection[str]:
    exchanges = (r for r in reactions if not (r.reactants and r.products))
    exchanged = {molecule for r in exchanges for molecule in (*r.reactants, *r.products)}
    return exchanged | {molecule.id for molecule in molecules.values() if molecule.external}


def _route(trail: Sequence[Any]) -> Route:
    return Route(None, None, tuple(trail[::2]), tuple(step[0] for step in trail[1::2]))
