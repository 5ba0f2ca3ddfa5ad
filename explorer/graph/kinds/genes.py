"""The genes that enable a reaction, and the subsystems that it is in."""

from collections.abc import Iterator

from explorer.graph.columns import GraphTables, Kind
from explorer.model.decomposition import Decomposed
from explorer.model.gene_rules import genes_of, holds, is_readable
from explorer.model.network import Network

GENE = Kind("Gene", "structure", "", "A gene or a gene product of the model.", indexes=("network",))
SUBSYSTEM = Kind(
    "Subsystem", "structure", "", "A pathway, or another group of reactions. Its id is its name.",
    indexes=("network",),
)  # fmt: skip
ENABLES = Kind(
    "Gene ENABLES Reaction", "structure", "needed",
    "The gene is in the reaction's `rule`. It is `needed` if the rule fails without it alone.",
)  # fmt: skip
IN = Kind("Reaction IN Subsystem", "structure", "", "A reaction may be in several.")


def structure_tables(decomposition: Decomposed) -> GraphTables:
    """Return the genes and the subsystems of a `decomposition`'s network, joined to their reactions."""
    network = decomposition.network
    enabling = list(_enabling(network))
    genes = {gene: gene for gene, _, _ in enabling} | dict(network.genes)
    members = [(reaction.id, name) for reaction in network.reactions for name in reaction.subsystems]
    return GraphTables.of(
        GENE.nodes(network.name, sorted(genes.items())),
        SUBSYSTEM.nodes(network.name, ((name, name) for name in sorted({name for _, name in members}))),
        ENABLES.edges(enabling),
        IN.edges(members),
    )


def _enabling(network: Network) -> Iterator[tuple[str, str, bool | None]]:
    known: dict[str, list[tuple[str, bool | None]]] = {}
    for reaction in network.reactions:
        if rule := reaction.rule:
            if rule not in known:
                readable = is_readable(rule)
                known[rule] = [
                    (gene, not holds(rule, (gene,)) if readable else None) for gene in genes_of(rule)
                ]
            yield from ((gene, reaction.id, needed) for gene, needed in known[rule])
