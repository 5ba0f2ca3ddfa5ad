"""The part of a network's graph that holds in every state."""

import math
from collections.abc import Iterator
from typing import Any

from explorer.compounds.identity import identified
from explorer.graph.aliases import molecule_aliases, reacton_aliases
from explorer.graph.columns import GraphTables, Kind
from explorer.model.decomposition import Decomposed
from explorer.model.formula import Formula
from explorer.model.numbers import Number

NETWORK = Kind(
    "Network", "structure",
    "format version source checksum source_format options basis status signed_laws kinds warnings "
    "molecules reactions reactons digest parts nodes edges",
    "The stored `format`, the `version` of the product, the file's name as `source` and its SHA-256 as "
    "`checksum`. `kinds` are the kinds of model that were recognised.",
)  # fmt: skip
MOLECULE = Kind(
    "Molecule", "structure",
    "index formula atoms charge compartment external implicit formula_origin smiles compound xrefs "
    "substance aliases shared_aliases",
    "`atoms` is how many it has. `substance` is the same in all its compartments, and `compound` in all "
    "networks.",
    essential="id", indexes=("network", "network id"),
)  # fmt: skip
REACTION = Kind(
    "Reaction", "structure", "index equation reversible open why_open lower upper rule",
    "`lower` and `upper` are the file's bounds, where they are finite. `rule` names the genes that it needs.",
    essential="id open", indexes=("network", "network id"),
)  # fmt: skip
REACTON = Kind(
    "Reacton", "structure", "index kind formula charge closed aliases",
    "`kind` is `group`, `balance` or `element`.", essential="id kind", indexes=("network",),
)  # fmt: skip
PARTIAL = Kind(
    "PartialReaction",
    "structure",
    "order",
    "Its id is the reacton's and the reaction's, as in `S3:R1`.",
    "id",
)
REACTANT_OF = Kind(
    "Molecule REACTANT_OF Reaction", "structure", "coefficient",
    "Both sides are as written, so a catalyst has this edge and the next.", "coefficient",
)  # fmt: skip
PRODUCES = Kind("Reaction PRODUCES Molecule", "structure", "coefficient", "", "coefficient")
CONTAINS = Kind(
    "Molecule CONTAINS Reacton", "structure", "count",
    "The groups add up to the molecule. The elements count its atoms again, so filter on `kind` before "
    "you sum.",
    "count",
)  # fmt: skip
TRANSFER = Kind(
    "Molecule TRANSFER Molecule", "structure", "reacton reaction count evidence", "Who gives what to whom.",
    "reacton reaction count",
)  # fmt: skip
PART_OF = Kind("PartialReaction PART_OF Reaction", "structure", "", "")
MOVES = Kind("PartialReaction MOVES Reacton", "structure", "", "")
GIVES = Kind("Molecule GIVES PartialReaction", "structure", "count", "One reacton's part of a reaction.")
DELIVERS = Kind("PartialReaction DELIVERS Molecule", "structure", "count", "")


def partial_id(reacton: str, reaction: str) -> str:
    """Return the id of a partial reaction's node."""
    return f"{reacton}:{reaction}"


def structure_tables(decomposition: Decomposed) -> GraphTables:
    """Return the molecules, reactions, reactons, partial reactions and transfers."""
    return _network_tables(decomposition) + _reacton_tables(decomposition) + _partial_tables(decomposition)


def _network_tables(decomposition: Decomposed) -> GraphTables:
    network, opened = decomposition.network, decomposition.opened
    aliases = molecule_aliases(decomposition)
    molecules = (
        (m.id, m.name or m.id, index, _text(m.formula), _atoms(m.formula), m.charge,
         m.compartment, m.external, m.implicit, m.formula_origin, m.smiles, m.compound,
         list(m.xrefs) or None, *aliases[m.id])
        for index, m in enumerate(identified(network.molecules))
    )  # fmt: skip
    reactions = (
        (r.id, r.name or r.id, index, r.equation, r.reversible, r.id in opened, opened.get(r.id),
         *(float(limit) if math.isfinite(limit) else None for limit in r.limits), r.rule)
        for index, r in enumerate(network.reactions)
    )  # fmt: skip
    return GraphTables.of(
        MOLECULE.nodes(network.name, molecules),
        REACTION.nodes(network.name, reactions),
        REACTANT_OF.edges(
            ((molecule, r.id, n) for r in network.reactions for molecule, n in r.reactants.items()),
        ),
        PRODUCES.edges(
            ((r.id, molecule, n) for r in network.reactions for molecule, n in r.products.items()),
        ),
    )


def _reacton_tables(decomposition: Decomposed) -> GraphTables:
    traced = decomposition.traced.values()
    aliases = reacton_aliases(decomposition)
    reactons = (
        (r.id, r.name or r.id, index, r.kind, _text(r.formula), r.charge, r.closed, aliases[r.id])
        for index, r in enumerate(traced)
    )
    return GraphTables.of(
        REACTON.nodes(decomposition.network.name, reactons),
        CONTAINS.edges(
            ((molecule, r.id, n) for r in traced for molecule, n in r.counts.items()),
        ),
        TRANSFER.edges(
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
        PARTIAL.nodes(decomposition.network.name, described()),
        PART_OF.edges(((key, p.reaction) for key, p in partials.items())),
        MOVES.edges(((key, p.reacton) for key, p in partials.items())),
        GIVES.edges(
            ((molecule, key, n) for key, p in partials.items() for molecule, n in p.reactants.items()),
        ),
        DELIVERS.edges(
            ((key, molecule, n) for key, p in partials.items() for molecule, n in p.products.items()),
        ),
    )


def _text(formula: Formula | None) -> str | None:
    return None if formula is None else str(formula)


def _atoms(formula: Formula | None) -> Number | None:
    return None if formula is None else sum(count for _, count in formula.atoms)
