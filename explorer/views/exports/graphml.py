"""The graph for networkx, and GraphML written from it."""

import io
import json
import re
from collections.abc import Iterator
from itertools import count
from typing import Any

from explorer.graph.columns import GraphTables, Table

_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def networkx_graph(tables: GraphTables, *, for_xml: bool = False) -> Any:
    """Build a MultiDiGraph whose nodes are called `Label:id`.

    Edges are numbered throughout the graph, since GraphML wants each to have an id of its own.
    """
    import networkx as nx

    def node(label: str, key: str) -> str:
        return _spelled(f"{label}:{key}") if for_xml else f"{label}:{key}"

    def rows(table: Table) -> Iterator[dict[str, Any]]:
        return map(_flat, table.rows()) if for_xml else table.rows()

    graph = nx.MultiDiGraph()
    for nodes in tables.nodes:
        for key, row in zip(nodes.columns["id"], rows(nodes), strict=True):
            graph.add_node(node(nodes.labels[0], key), **row, labels=":".join(nodes.labels))
    numbers = count()
    for edges in tables.edges:
        for source, target, row in zip(edges.sources, edges.targets, rows(edges), strict=True):
            ends = node(edges.source_label, source), node(edges.target_label, target)
            graph.add_edge(*ends, next(numbers), **row, type=edges.type)
    return graph


def graphml(tables: GraphTables) -> bytes:
    """Write GraphML, in which a property has one type throughout."""
    import networkx as nx

    file = io.BytesIO()
    nx.write_graphml(networkx_graph(tables, for_xml=True), file, infer_numeric_types=True)
    return file.getvalue()


def _flat(row: dict[str, Any]) -> dict[str, Any]:
    """GraphML has no lists, so write each as JSON, under a name that no other property has."""
    flat = {}
    for name, value in row.items():
        if isinstance(value, list):
            name, value = f"{name}_json", json.dumps(value, ensure_ascii=False)
        flat[name] = _spelled(value) if isinstance(value, str) else value
    return flat


def _spelled(text: str) -> str:
    return _NOT_XML.sub(lambda found: ascii(found[0])[1:-1], text)
