"""What a query returns, as JSON values and as text."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from neo4j.graph import Node, Path, Relationship
from neo4j.spatial import Point

from explorer.graph.literals import literal


@dataclass(frozen=True)
class Edge:
    """An edge that a query returned without its nodes, with the ids of those."""

    relationship: Relationship
    start: Any
    end: Any


def with_ends(value: Any, ids: Mapping[str, Any]) -> Any:
    """Return a `value` from the driver with each edge as an Edge. `ids` has its nodes' ids by element id."""
    if isinstance(value, Relationship):
        start, end = (None if node is None else ids.get(node.element_id) for node in value.nodes)
        return Edge(value, start, end)
    if type(value) is dict:
        return {key: with_ends(inner, ids) for key, inner in value.items()}
    return [with_ends(inner, ids) for inner in value] if type(value) is list else value


def as_json(value: Any) -> Any:
    """Return a value from the driver as plain lists, objects, numbers and text.

    A node has `labels` and its properties; an edge `type`, `from`, `to` and its properties; a path
    `nodes` and `relationships`; a point `srid`, `x`, `y` and maybe `z`.
    A number that JSON lacks becomes text, as does a date.

    >>> as_json({"flows": (1.5, math.inf), "bytes": b"\\x01"})
    {'flows': [1.5, 'inf'], 'bytes': [1]}
    """
    if value is None or isinstance(value, (str, int)):
        return value
    if isinstance(value, float):
        return value if math.isfinite(value) else str(value)
    if isinstance(value, Path):
        return {"nodes": as_json(value.nodes), "relationships": as_json(value.relationships)}
    if isinstance(value, Node):
        return {"labels": sorted(value.labels), **as_json(dict(value))}
    if isinstance(value, Relationship):
        value = Edge(value, *(None if node is None else node.get("id") for node in value.nodes))
    if isinstance(value, Edge):
        ends = {"from": value.start, "to": value.end}
        return as_json({"type": value.relationship.type, **ends, **dict(value.relationship)})
    if isinstance(value, Point):
        return as_json({"srid": value.srid, **dict(zip("xyz", value, strict=False))})
    if isinstance(value, Mapping):
        return {key: as_json(inner) for key, inner in value.items()}
    if isinstance(value, (list, tuple, bytes, bytearray)) and not hasattr(value, "iso_format"):
        return [as_json(inner) for inner in value]
    return str(value)


def as_cells(row: Mapping[str, Any]) -> list[Any]:
    """Return a `row` as a table shows it. Beside a column `flow`, an edge's own amount would mislead."""
    return [as_cell(value, amounts="flow" not in row) for value in row.values()]


def as_cell(value: Any, amounts: bool = True) -> Any:
    """Return a `value` from the driver as a table shows it: a node by its id, and a path as a chain.

    An edge is shown by its reaction or type and, with `amounts`, its flow, flux, count or coefficient.
    """
    if isinstance(value, Path):
        chain = as_cell(value.start_node)
        for edge, node in zip(value.relationships, value.nodes[1:], strict=True):
            arrow = "-[{}]->" if edge.end_node == node else "<-[{}]-"
            chain += f" {arrow.format(as_cell(edge, amounts))} {as_cell(node)}"
        return chain
    if isinstance(value, Node):
        return str(value.get("id", value.get("name", ":".join(sorted(value.labels)))))
    if isinstance(value, Edge):
        return as_cell(value.relationship, amounts)
    if isinstance(value, Point):
        return f"point({literal(as_json(value))})"
    if isinstance(value, Relationship):
        keys = ("flow", "flux", "count", "coefficient") if amounts else ()
        amount = next((value[key] for key in keys if key in value), None)
        shown = f"{amount:.5g}" if isinstance(amount, float) else amount
        return " ".join(str(part) for part in (value.get("reaction", value.type), shown) if part is not None)
    if isinstance(value, list):
        return [as_cell(inner, amounts) for inner in value]
    return as_json(value)
