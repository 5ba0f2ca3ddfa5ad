"""A Cypher script that builds the graph with no parameters and no plug-ins."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from explorer.graph.columns import MARK, EdgeTable, GraphTables, NodeTable, Table
from explorer.graph.library import schema_statements
from explorer.graph.literals import literal

_BATCH = 1000
_HEADER = """\
// A reaction network with its reactons, written by Reacton Explorer. Each line is one statement.
// Run it on a Neo4j that does not hold this network yet: cypher-shell -f FILE
"""


def cypher_script(tables: GraphTables) -> bytes:
    """Write the script. It begins with the Network node, so it stops at once where that exists."""
    network = tables.nodes[0].constants["network"]
    statements = [*schema_statements(), "CALL db.awaitIndexes()"]
    for nodes in tables.nodes:
        statements += _create_nodes(nodes)
    for edges in tables.edges:
        statements += _create_edges(edges, network)
    return (_HEADER + "".join(f"{statement};\n" for statement in statements)).encode(
        errors="backslashreplace"
    )


def _create_nodes(table: NodeTable) -> Iterator[str]:
    for rows in _batches(list(table.columns.values())):
        yield f"UNWIND {rows} AS row CREATE (:{':'.join(table.labels)}{_properties(table, 0)})"


def _create_edges(table: EdgeTable, network: str) -> Iterator[str]:
    def end(name: str, label: str, column: int) -> str:
        return f"MATCH ({name}:{label} {{network: {literal(network)}, id: row[{column}], {MARK}: true}})"

    ends = f"{end('a', table.source_label, 0)} {end('b', table.target_label, 1)}"
    for rows in _batches([table.sources, table.targets, *table.columns.values()]):
        yield f"UNWIND {rows} AS row {ends} CREATE (a)-[:{table.type}{_properties(table, 2)}]->(b)"


def _batches(columns: Sequence[Sequence[Any]]) -> Iterator[str]:
    rows = list(zip(*columns, strict=True))
    for start in range(0, len(rows), _BATCH):
        yield literal(rows[start : start + _BATCH])


def _properties(table: Table, first: int) -> str:
    values: Mapping[str, str] = {
        **{name: f"row[{index}]" for index, name in enumerate(table.columns, first)},
        **{name: literal(value) for name, value in table.constants.items()},
    }
    return f" {{{', '.join(f'{name}: {value}' for name, value in values.items())}}}" if values else ""
