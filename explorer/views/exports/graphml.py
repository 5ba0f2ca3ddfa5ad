"""The graph for networkx, and GraphML written from it."""

import io
import json
import re
from collections.abc import Callable
from typing import Any

from explorer.graph.columns import GraphTables

_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def networkx_graph(tables: GraphTables, convert: Callable[[Any], Any] = lambda value: value) -> Any:
    """Build a MultiDiGraph whose nodes are called `Label:id`, passing each name and value through `convert`.

    Edges are numbered throughout the graph, since Gephi drops one whose id it has seen before.
    """
    import networkx as nx

    graph = nx.MultiDiGraph()
    for nodes in tables.nodes:
        for row in nodes.rows():
            values = {name: convert(value) for name, value in row.items()}
            graph.add_node(convert(f"{nodes.labels[0]}:{row['id']}"), labels=":".join(nodes.labels), **values)
    number = 0
    for edges in tables.edges:
        for source, target, row in zip(edges.sources, edges.targets, edges.rows(), strict=True):
            ends = convert(f"{edges.source_label}:{source}"), convert(f"{edges.target_label}:{target}")
            graph.add_edge(*ends, number, type=edges.type, **{name: convert(v) for name, v in row.items()})
            number += 1
    return graph


def graphml(tables: GraphTables) -> bytes:
    """Write GraphML. It has no lists, so those are JSON, and what XML cannot hold is spelled out."""
    import networkx as nx

    file = io.BytesIO()
    nx.write_graphml(networkx_graph(tables, _for_xml), file, infer_numeric_types=True)
    return file.getvalue()


def _for_xml(value: Any) -> Any:
    if isinstance(value, list):
        value = json.dumps(value, ensure_ascii=False)
    return _NOT_XML.sub(lambda found: ascii(found[0])[1:-1], value) if isinstance(value, str) else value
