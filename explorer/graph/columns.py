"""Nodes and edges as columns of the values that Neo4j can hold."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from explorer.model.numbers import Amount, plain

FORMAT = 1
"""The version of the stored graph. It rises when a release writes what an older one would misread."""

MARK = "reacton_explorer"
"""The property, always true, that tells our nodes from other people's under the same labels."""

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

    @property
    def pattern(self) -> str:
        """The pattern of its Kind."""
        return self.labels[0]


@dataclass(frozen=True)
class EdgeTable(Table):
    """Edges of one type, from the ids `sources` under `source_label` to `targets` under `target_label`."""

    type: str
    source_label: str
    target_label: str
    sources: Sequence[str]
    targets: Sequence[str]

    @property
    def pattern(self) -> str:
        """The pattern of its Kind."""
        return f"{self.source_label} {self.type} {self.target_label}"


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

    def __iter__(self) -> Iterator[NodeTable | EdgeTable]:
        return iter((*self.nodes, *self.edges))

    @property
    def node_count(self) -> int:
        """How many nodes there are."""
        return sum(table.size for table in self.nodes)

    @property
    def edge_count(self) -> int:
        """How many edges there are."""
        return sum(table.size for table in self.edges)


@dataclass(frozen=True)
class Kind:
    """A kind of node or edge, declared once. Writing, dropping, the schema, the digests and the docs follow.

    `pattern` is a label, or an edge as in `Molecule CONTAINS Reacton`. `properties` names the columns.
    The `scope` is the `structure` that all states share, one `state`, or an answer that was `saved`. A node
    of a state has the property `state`, as has an edge of a state unless it ends on such a node. `essential`
    names the properties that a state's edges rest on, and is None if none rests on this kind at all. An
    `optional` kind is stored only on request, and stays when a later load does not ask for it.
    """

    pattern: str
    scope: Literal["structure", "state", "saved"]
    properties: str
    about: str
    essential: str | None = None
    optional: bool = False
    sublabels: tuple[str, ...] = ()
    indexes: tuple[str, ...] = ()

    @property
    def is_edge(self) -> bool:
        """Whether it is a kind of edge."""
        return " " in self.pattern

    def nodes(
        self, network: str, rows: Iterable[Sequence[Any]], *sublabels: str, **constants: Any
    ) -> NodeTable:
        """Make a table of nodes from rows that hold an id, a name and the properties. All get `constants`."""
        listed = list(rows)
        columns = _columns(["id", "name", *self._names(constants)], list(zip(*listed, strict=True)))
        return NodeTable(
            len(listed),
            {"network": network, **_stated(constants), MARK: True},
            columns,
            (self.pattern, *sublabels),
        )

    def edges(self, rows: Iterable[Sequence[Any]], **constants: Any) -> EdgeTable:
        """Make a table of edges from rows that hold a source, a target and the properties.

        An integer beyond Neo4j's 64 bits becomes the nearest float, with its digits in a second property.

        >>> holds = Kind("Molecule CONTAINS Reacton", "structure", "count", "")
        >>> [*holds.edges([("A", "S1", 2), ("B", "S1", 10**20)]).rows()]
        [{'count': 2}, {'count': 1e+20, 'count_exact': '100000000000000000000'}]
        """
        source_label, kind, target_label = self.pattern.split()
        sources, targets, *values = list(zip(*rows, strict=True)) or [(), ()]
        columns = _columns(self._names(constants), values)
        return EdgeTable(
            len(sources), _stated(constants), columns, kind, source_label, target_label, sources, targets
        )

    def _names(self, constants: Mapping[str, Any]) -> list[str]:
        return [name for name in self.properties.split() if name not in constants]


@dataclass(frozen=True)
class Saved:
    """The nodes and edges of one answer. Saving it replaces what was saved under its `key` in that state."""

    key: str
    tables: GraphTables


def _stated(constants: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in constants.items() if value is not None}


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
