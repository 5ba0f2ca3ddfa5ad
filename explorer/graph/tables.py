"""A decomposition as the nodes and edges that are stored, with no database."""

import hashlib
import json
from collections.abc import Collection

from explorer.graph.columns import BOUNDARY, FORMAT, GraphTables, NetworkGraph, NodeTable, nodes
from explorer.graph.state_tables import state_tables
from explorer.graph.structure_tables import structure_tables
from explorer.model.decomposition import Decomposed
from explorer.model.version import __version__


def graph_tables(decomposition: Decomposed) -> GraphTables:
    """Return every node and edge that a load would store."""
    graph = network_graph(decomposition)
    return graph.structure + graph.state


def network_graph(decomposition: Decomposed) -> NetworkGraph:
    """Return the graph to store. It depends on the decomposition alone, and it pickles."""
    network = decomposition.network
    structure, state = structure_tables(decomposition), state_tables(decomposition)
    structure_digest = _digest(structure, ignored=BOUNDARY.values())
    state_digest = _digest(state, ignored=["options", "warnings"])
    about = {
        "format": FORMAT,
        "version": __version__,
        "source": network.source,
        "checksum": network.checksum,
        "source_format": network.format,
        "options": json.dumps(decomposition.options, sort_keys=True),
        "basis": decomposition.basis,
        "status": decomposition.status,
        "signed_laws": json.dumps([dict(law) for law in decomposition.signed_laws]),
        "warnings": list(decomposition.warnings),
        "molecules": len(network.molecules),
        "reactions": len(network.reactions),
        "reactons": len(decomposition.reactons),
        "digest": structure_digest,
        **_size(structure, own_nodes=1),
    }
    head = nodes("Network", network.name, " ".join(about), [(network.name, network.name, *about.values())])
    if decomposition.state:
        first = state.nodes[0]
        described = {**first.constants, "digest": state_digest, **_size(state, own_nodes=0)}
        state = GraphTables(
            (NodeTable(1, described, first.columns, first.labels), *state.nodes[1:]), state.edges
        )
    return NetworkGraph(
        name=network.name,
        source=network.source,
        checksum=network.checksum,
        structure=GraphTables.of(head) + structure,
        structure_digest=structure_digest,
        state_name=decomposition.state.name if decomposition.state else None,
        state=state,
        state_digest=state_digest,
        warnings=decomposition.warnings,
    )


def _size(tables: GraphTables, own_nodes: int) -> dict[str, int]:
    return {"nodes": tables.node_count + own_nodes, "edges": tables.edge_count}


def _digest(tables: GraphTables, ignored: Collection[str]) -> str:
    """Return a SHA-256 of what the tables hold."""
    digest = hashlib.sha256()
    for table in tables.nodes:
        kept = {name: column for name, column in table.columns.items() if name not in ignored}
        digest.update(json.dumps([table.labels, kept]).encode())
    for edge in tables.edges:
        digest.update(json.dumps([edge.type, edge.sources, edge.targets, edge.columns]).encode())
    return digest.hexdigest()
