"""Reads a map that Escher saved: its nodes, and the curves of each reaction."""

import json
import math
import os
from pathlib import Path
from typing import Any, NamedTuple

from explorer.model.errors import InputError

Point = tuple[float, float]


class MapNode(NamedTuple):
    """A molecule, with the place of its label; or, with no `molecule`, a point on a reaction's line."""

    at: Point
    molecule: str | None
    label: Point
    primary: bool


class Segment(NamedTuple):
    """A cubic curve between two nodes, with its two control points."""

    start: MapNode
    end: MapNode
    controls: tuple[Point, Point]


class Line(NamedTuple):
    """One drawing of a reaction. A map may have several."""

    reaction: str
    label: Point
    segments: tuple[Segment, ...]


class EscherMap(NamedTuple):
    """A map, under the `name` of its file. `headings` are its free labels."""

    name: str
    nodes: tuple[MapNode, ...]
    lines: tuple[Line, ...]
    headings: tuple[tuple[Point, str], ...]


def read_map(path: str | os.PathLike[str]) -> EscherMap:
    """Read the map at `path`, or raise InputError."""
    name = Path(path).name
    try:
        document = json.loads(Path(path).read_bytes())
    except OSError as error:
        raise InputError(f"Cannot read the map {path}: {(error.strerror or str(error)).lower()}.") from error
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name} is not an Escher map, since it is not JSON: {error}.") from error
    body = document[-1] if isinstance(document, list) and document else document
    if not isinstance(body, dict) or not all(
        isinstance(body.get(key), dict) for key in ("nodes", "reactions")
    ):
        raise InputError(
            f"{name} is not an Escher map: it has no nodes and reactions. Save one as JSON in Escher."
        )
    nodes, lines, headings, place = {}, [], [], "its labels"
    try:
        for label in (body.get("text_labels") or {}).values():
            headings.append((_point(label), str(label["text"])))
        for key, node in body["nodes"].items():
            place = f"node {key}"
            nodes[key] = _node(node)
        for key, reaction in body["reactions"].items():
            place = f"reaction {key}"
            segments = tuple(_segment(one, nodes) for one in reaction["segments"].values())
            lines.append(Line(str(reaction["bigg_id"]), _point(reaction, "label_"), segments))
    except (KeyError, TypeError, ValueError, AttributeError, OverflowError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else "a value is not what Escher writes"
        raise InputError(f"{name}, {place}: {cause}.") from error
    return EscherMap(name, tuple(nodes.values()), tuple(lines), tuple(headings))


def _point(entry: Any, prefix: str = "") -> Point:
    x, y = (float(entry[prefix + axis]) for axis in "xy")
    if not math.hypot(x, y) < 1e7:
        raise ValueError
    return x, y


def _node(entry: Any) -> MapNode:
    at = _point(entry)
    if entry["node_type"] != "metabolite":
        return MapNode(at, None, at, False)
    return MapNode(at, str(entry["bigg_id"]), _point(entry, "label_"), bool(entry.get("node_is_primary")))


def _segment(entry: Any, nodes: dict[str, MapNode]) -> Segment:
    start, end = (nodes[str(entry[key])] for key in ("from_node_id", "to_node_id"))
    first, second = (
        _point(entry[key]) if entry.get(key) else node.at for key, node in (("b1", start), ("b2", end))
    )
    return Segment(start, end, (first, second))
