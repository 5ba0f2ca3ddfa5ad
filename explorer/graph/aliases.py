"""The names by which Cypher finds a molecule or a reacton: what the command line accepts, in lower case."""

from collections import defaultdict

from explorer.compounds.names import spellings
from explorer.flows.fates import oriented, supplies
from explorer.model.decomposition import Decomposed
from explorer.model.lookup import reacton_spellings


def molecule_aliases(decomposition: Decomposed) -> dict[str, tuple[str, list[str], list[str]]]:
    """Return each molecule's `substance`, its `aliases` and its `shared_aliases`.

    A name that fits several molecules goes to those that a trace in this state would take, and of one
    substance's compartments to the busiest. For the others it is a shared alias, which another state may
    prefer.
    """
    molecules, state = decomposition.molecules, decomposition.state
    graphs = [decomposition.flows[r.id] for r in decomposition.elements if r.id in decomposition.flows]
    graphs = graphs or list(decomposition.flows.values())
    entering, leaving = (
        {key for graph in graphs for key in supplies(oriented(graph, backward), molecules)}
        for backward in (False, True)
    )
    orders = state.orders if state else {}
    one_sided = (r for r in decomposition.network.reactions if not (r.reactants and r.products))
    facing = {key for r in one_sided for key in (*r.reactants, *r.products)}
    substance = _substances(decomposition)
    own: dict[str, list[str]] = defaultdict(list)
    shared: dict[str, list[str]] = defaultdict(list)
    for text, ids in spellings(molecules).items():
        best = ids
        if len(ids) > 1:
            best = next(
                filter(None, ([key for key in ids if key in some] for some in (entering, orders))), ids
            )
            best = sorted(best, key=lambda key: (key not in leaving, -orders.get(key, 0), key not in facing))
            best = list({substance[key]: key for key in reversed(best)}.values())
        for key in ids:
            (own if key in best else shared)[key].append(text)
    return {key: (substance[key], sorted(own[key]), sorted(shared[key])) for key in molecules}


def _substances(decomposition: Decomposed) -> dict[str, str]:
    """Name each molecule's substance by the id of its first compartment."""
    molecules = decomposition.molecules
    firsts: dict[str, list[str]] = defaultdict(list)
    substance = {}
    for m in molecules.values():
        alike = (
            key for key in (*firsts[m.stem][:8], *firsts[m.name][:8]) if molecules[key].same_substance(m)
        )
        substance[m.id] = next(alike, m.id)
        if substance[m.id] == m.id:
            firsts[m.stem].append(m.id)
            firsts[m.name].append(m.id)
    return substance


def reacton_aliases(decomposition: Decomposed) -> dict[str, list[str]]:
    """Return each reacton's `aliases`. A name that fits several is an alias of each."""
    aliases: dict[str, list[str]] = {key: [] for key in decomposition.traced}
    for text, ids in sorted(
        reacton_spellings(decomposition.traced.values(), decomposition.molecules).items()
    ):
        for key in ids:
            aliases[key].append(text)
    return aliases
