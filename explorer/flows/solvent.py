"""Solvents: pools so large that the atoms which enter them end there, and those that leave come from there.

A cell's water turns over far faster than its metabolism, so an isotope experiment never sees a labelled
oxygen come back out of it. Protons exchange with water at once, and are a solvent wherever water is.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from explorer.compounds.names import find_named
from explorer.model.errors import InputError, NotFoundError
from explorer.model.flow import Crossing, Flow, FlowGraph
from explorer.model.formula import Formula
from explorer.model.network import Molecule, Network

_WATER, _HYDROGEN = Formula.parse("H2O"), Formula.parse("H")
_SINK = "\0"


def find_solvents(network: Network, names: Iterable[str] = ()) -> dict[str, str]:
    """Map each molecule that is part of a solvent to the one that stands for it: the exchanged one, if any.

    `names` are the user's solvents, or `none`. Without any, water is one if it is implicit or has an
    exchange.
    """
    names = list(names)
    if any(name.casefold() == "none" for name in names):
        if len(names) > 1:
            raise InputError("--solvent none cannot go with a solvent's name. Leave one out.")
        return {}
    exchanged = _exchanged(network)
    water = [m for m in network.molecules if m.formula == _WATER and not m.charge]
    substances = [_compartments(name, network) for name in names]
    if not names and any(m.implicit or m.id in exchanged for m in water):
        substances = [water]
    if any(m in water for substance in substances for m in substance):
        substances += [water, [m for m in network.molecules if _is_proton(m)]]
    solvents: dict[str, str] = {}
    for substance in filter(None, substances):
        face = min(substance, key=lambda m: (m.id not in exchanged, m.implicit, m.external))
        solvents |= dict.fromkeys((m.id for m in substance), face.id)
    return solvents


def _compartments(name: str, network: Network) -> list[Molecule]:
    try:
        found = find_named(name, network.molecule).molecules[0]
    except NotFoundError as error:
        raise NotFoundError(f"--solvent {name}: {error}") from None
    return [molecule for molecule in network.molecules if found.same_substance(molecule)]


def _is_proton(molecule: Molecule) -> bool:
    """Models often leave a proton's charge out, and a mechanism's radical H has no compartment."""
    return molecule.formula == _HYDROGEN and (molecule.charge == 1 or molecule.stem != molecule.id)


def _exchanged(network: Network) -> set[str]:
    """The molecules that a reaction takes out, or swaps with a boundary molecule of the same formula."""
    found = set()
    for reaction in network.reactions:
        if len(reaction.reactants) <= 1 and len(reaction.products) <= 1:
            ends = [network.molecule[key] for key in (*reaction.reactants, *reaction.products)]
            inner = [m for m in ends if not m.external]
            if len(ends) == 1:
                found.add(ends[0].id)
            elif len(inner) == 1 and all(m.formula in (None, inner[0].formula) for m in ends):
                found.add(inner[0].id)
    return found


def dissolve(graph: FlowGraph) -> FlowGraph:
    """Split each solvent in two: a source under its own id, and an exit under its `sink` id."""
    if not graph.solvents:
        return graph
    face = graph.solvents
    merged: dict[tuple[str, str, str], Flow] = {}
    given: dict[str, float] = defaultdict(float)
    taken: dict[str, float] = defaultdict(float)
    for f in graph.flows:
        if f.source in face and f.target in face:
            continue
        if f.source in face:
            f = f._replace(source=face[f.source])
            given[f.source] += float(f.flow)
        elif f.target in face:
            f = f._replace(target=sink(f.target, face))
            taken[f.target] += float(f.flow)
        merged[f[:3]] = f._replace(flow=f.flow + merged[f[:3]].flow) if f[:3] in merged else f
    entries, exits = (
        (*(way for way in ways if way.molecule not in face), *(Crossing(m, None, n) for m, n in own.items()))
        for ways, own in ((graph.entries, given), (graph.exits, taken))
    )
    return FlowGraph(graph.reacton, tuple(merged.values()), entries, exits)


def sink(molecule: str, solvents: Mapping[str, str]) -> str:
    """Return the id under which `dissolve` has what arrives at a molecule."""
    return solvents[molecule] + _SINK if molecule in solvents else molecule


def molecule_of(pool: str) -> str:
    """Return the id of the molecule behind an id that `dissolve` gave."""
    return pool.removesuffix(_SINK)
