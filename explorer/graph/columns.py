"""Nodes and edges as columns of the values that Neo4j can hold."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from explorer.model.numbers import Amount, plain

FORMAT = 1
"""The version of the stored graph. It rises when a release writes what an older one would misread."""

MARK = "reacton_explorer"
"""The property, always true, that tells our nodes from other people's under the same labels."""

LABELS = ("Network", "State", "Molecule", "Reaction", "Reacton", "PartialReaction", "Path")
"""Each node's first label. Under one of these, `network` and `id` identify a node."""

BOUNDARY = {"Molecule": "external", "Reacton": "closed"}
"""The properties that follow from the choice of external molecules, in which two states may differ."""

DEFAULT_STATE = "default"

_LARGEST_INTEGER = 2**63 - 1
_PLAIN = {str, bool, list, float, type(None)}


@dataclass(frozen=True)
class Table:
    """Properties of nodes or edges of one kind. All hold the `constants`; None in a column is no value."""

    size: int
    constants: Mapping[str, Any]
    columns: Mapping[str, Sequence[Any]]

    def rows(self) -> Iterator[dict[str, Any]]:
        """Yield the properties of each node or edge."""
        for index in range(self.size):
            own = {name: column[index] for name, column in self.columns.items() if column[index] is not None}
            yield {**own, **self.constants}


@dataclass(frozen=True)
class NodeTable(Table):
    """Nodes that have the same labels. The columns begin with `id` and `name`."""

    labels: tuple[str, ...]


@dataclass(frozen=True)
class EdgeTable(Table):
    """Edges of one type, from the ids `sources` under `source_label` to `targets` under `target_label`."""

    type: str
    source_label: str
    target_label: str
    sources: Sequence[str]
    targets: Sequence[str]


@dataclass(frozen=True)
class GraphTables:
    """A graph, or a part of one. Several tables may share a first label or a type, and none is empty."""

    nodes: tuple[NodeTable, ...] = ()
    edges: tuple[EdgeTable, ...] = ()

    @staticmethod
    def of(*tables: NodeTable | EdgeTable) -> "GraphTables":
        """Gather tables, leaving out the empty ones."""
        return GraphTables(
            tuple(table for table in tables if table.size and isinstance(table, NodeTable)),
            tuple(table for table in tables if table.size and isinstance(table, EdgeTable)),
        )

    def __add__(self, other: "GraphTables") -> "GraphTables":
        return GraphTables(self.nodes + other.nodes, self.edges + other.edges)

    @property
    def node_count(self) -> int:
        """How many nodes there are."""
        return sum(table.size for table in self.nodes)

    @property
    def edge_count(self) -> int:
        """How many edges there are."""
        return sum(table.size for table in self.edges)


@dataclass(frozen=True)
class NetworkGraph:
    """A network's graph in the two parts that are stored apart, with a digest of each.

    `structure` begins with the Network node. Without a state, `state_name` is None and `state` is empty.
    """

    name: str
    source: str
    checksum: str
    structure: GraphTables
    structure_digest: str
    state_name: str | None
    state: GraphTables
    state_digest: str
    warnings: tuple[str, ...]


def nodes(
    labels: str, network: str, names: str, rows: Iterable[Sequence[Any]], **constants: Any
) -> NodeTable:
    """Make a table of nodes from rows that hold an id, a name, and the properties in `names`."""
    listed = list(rows)
    columns = _columns(["id", "name", *names.split()], list(zip(*listed, strict=True)))
    return NodeTable(
        len(listed), {"network": network, **constants, MARK: True}, columns, tuple(labels.split(":"))
    )


def edges(pattern: str, names: str, rows: Iterable[Sequence[Any]], **constants: Any) -> EdgeTable:
    """Make a table of edges from rows that hold a source, a target, and the properties in `names`.

    An integer beyond Neo4j's 64 bits becomes the nearest float, with its digits in a second property.

    >>> [*edges("Molecule CONTAINS Reacton", "count", [("A", "S1", 2), ("B", "S1", 10**20)]).rows()]
    [{'count': 2}, {'count': 1e+20, 'count_exact': '100000000000000000000'}]
    """
    source_label, kind, target_label = pattern.split()
    sources, targets, *values = list(zip(*rows, strict=True)) or [(), ()]
    columns = _columns(names.split(), values)
    return EdgeTable(len(sources), constants, columns, kind, source_label, target_label, sources, targets)


def storable(value: Amount) -> int | float:
    """Return a number as Neo4j holds it: a 64-bit integer where it is one, or else the nearest float."""
    try:
        number = plain(value)
        return number if abs(number) <= _LARGEST_INTEGER else float(number)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def _columns(names: Sequence[str], values: Sequence[Sequence[Any]]) -> dict[str, Sequence[Any]]:
    columns: dict[str, Sequence[Any]] = {}
    for name, column in zip(names, values, strict=bool(values)):
        kinds = set(map(type, column))
        if kinds <= _PLAIN or (kinds == {int} and max(map(abs, column)) <= _LARGEST_INTEGER):
            columns[name] = list(column)
            continue
        columns[name] = [None if value is None else storable(value) for value in column]
        digits = [_digits(value) for value in column]
        if any(digits):
            columns[f"{name}_exact"] = digits
    return columns


def _digits(value: Amount | None) -> str | None:
    if value is None or isinstance(value, float) or -_LARGEST_INTEGER <= value <= _LARGEST_INTEGER:
        return None
    from decimal import Decimal  # unlike `str`, it writes any number of digits

    whole = f"{Decimal(value.numerator):f}"
    return whole if value.denominator == 1 else f"{whole}/{Decimal(value.denominator):f}"
