"""The part of a network's graph that holds in every state."""

import math
from collections.abc import Iterator
from typing import Any

from explorer.graph.columns import GraphTables, edges, nodes
from explorer.model.decomposition import Decomposed
from explorer.model.formula import Formula
from explorer.model.numbers import Number


def partial_id(reacton: str, reaction: str) -> str:
    """Return the id of a partial reaction's node."""
    return f"{reacton}:{reaction}"


def structure_tables(decomposition: Decomposed) -> GraphTables:
    """Return the molecules, reactions, reactons, partial reactions and transfers."""
    return _network_tables(decomposition) + _reacton_tables(decomposition) + _partial_tables(decomposition)


def _network_tables(decomposition: Decomposed) -> GraphTables:
    network, opened = decomposition.network, decomposition.opened
    molecules = (
        (m.id, m.name or m.id, index, _text(m.formula), _atoms(m.formula), m.charge,
         m.compartment, m.external, m.implicit)
        for index, m in enumerate(network.molecules)
    )  # fmt: skip
    reactions = (
        (r.id, r.name or r.id, index, r.equation, r.reversible, r.id in opened, opened.get(r.id),
         *(float(limit) if math.isfinite(limit) else None for limit in r.limits))
        for index, r in enumerate(network.reactions)
    )  # fmt: skip
    return GraphTables.of(
        nodes(
            "Molecule", network.name, "index formula atoms charge compartment external implicit", molecules
        ),
        nodes("Reaction", network.name, "index equation reversible open why_open lower upper", reactions),
        edges(
            "Molecule REACTANT_OF Reaction",
            "coefficient",
            ((molecule, r.id, n) for r in network.reactions for molecule, n in r.reactants.items()),
        ),
        edges(
            "Reaction PRODUCES Molecule",
            "coefficient",
            ((r.id, molecule, n) for r in network.reactions for molecule, n in r.products.items()),
        ),
    )


def _reacton_tables(decomposition: Decomposed) -> GraphTables:
    traced = decomposition.traced.values()
    reactons = (
        (r.id, r.name or r.id, index, r.kind, _text(r.formula), r.charge, r.closed)
        for index, r in enumerate(traced)
    )
    return GraphTables.of(
        nodes("Reacton", decomposition.network.name, "index kind formula charge closed", reactons),
        edges(
            "Molecule CONTAINS Reacton",
            "count",
            ((molecule, r.id, n) for r in traced for molecule, n in r.counts.items()),
        ),
        edges(
            "Molecule TRANSFER Molecule",
            "reacton reaction count evidence",
            (
                (t.source, t.target, t.reacton, t.reaction, t.count, t.evidence)
                for t in decomposition.transfers
            ),
        ),
    )


def _partial_tables(decomposition: Decomposed) -> GraphTables:
    partials = {partial_id(p.reacton, p.reaction): p for p in decomposition.partial_reactions}

    def described() -> Iterator[tuple[Any, ...]]:
        for key, partial in partials.items():
            yield key, f"{partial.reaction} ({decomposition.traced[partial.reacton].name})", partial.order

    return GraphTables.of(
        nodes("PartialReaction", decomposition.network.name, "order", described()),
        edges("PartialReaction PART_OF Reaction", "", ((key, p.reaction) for key, p in partials.items())),
        edges("PartialReaction MOVES Reacton", "", ((key, p.reacton) for key, p in partials.items())),
        edges(
            "Molecule GIVES PartialReaction",
            "count",
            ((molecule, key, n) for key, p in partials.items() for molecule, n in p.reactants.items()),
        ),
        edges(
            "PartialReaction DELIVERS Molecule",
            "count",
            ((key, molecule, n) for key, p in partials.items() for molecule, n in p.products.items()),
        ),
    )


def _text(formula: Formula | None) -> str | None:
    return None if formula is None else str(formula)


def _atoms(formula: Formula | None) -> Number | None:
    return None if formula is None else sum(count for _, count in formula.atoms)
