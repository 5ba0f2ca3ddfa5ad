"""A Cypher script that builds the graph with no parameters and no plug-ins."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from explorer.graph.columns import MARK, EdgeTable, GraphTables, NodeTable, Table
from explorer.graph.literals import literal
from explorer.graph.registry import schema_statements

_BATCH = 2000
_UNPACKABLE = re.compile(r"[|~]|^(-?inf|nan)$")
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
    ours = f"n.network = {literal(network)} AND n.{MARK}"
    statements.append(
        f"MATCH (n:Network|State) WHERE {ours} SET n.loaded = toString(datetime({{timezone: 'UTC'}}))"
    )
    return (_HEADER + "".join(f"{statement};\n" for statement in statements)).encode(
        errors="backslashreplace"
    )


def _create_nodes(table: NodeTable) -> Iterator[str]:
    for rows in _batches(list(table.columns.values())):
        yield f"{rows} CREATE (:{':'.join(table.labels)}{_properties(table, 0)})"


def _create_edges(table: EdgeTable, network: str) -> Iterator[str]:
    def end(name: str, label: str, column: int) -> str:
        return f"MATCH ({name}:{label} {{network: {literal(network)}, id: c{column}[i], {MARK}: true}})"

    ends = f"{end('a', table.source_label, 0)} {end('b', table.target_label, 1)}"
    for rows in _batches([table.sources, table.targets, *table.columns.values()]):
        yield f"{rows} {ends} CREATE (a)-[:{table.type}{_properties(table, 2)}]->(b)"


def _batches(columns: Sequence[Sequence[Any]]) -> Iterator[str]:
    """Yield clauses that bind a part of the columns to c0, c1, ..., and each row's number to i."""
    for start in range(0, len(columns[0]), _BATCH):
        bound = (f"{packed(column[start : start + _BATCH])} AS c{n}" for n, column in enumerate(columns))
        yield f"WITH {', '.join(bound)} UNWIND range(0, size(c0) - 1) AS i"


def packed(column: Sequence[Any]) -> str:
    """Write a column of one type as a string to split, which Neo4j parses many times faster than a list.

    >>> print(packed([1, 2]), packed([["a", "b"], ["c"]]), packed(["a|b", "c"]), sep="\\n")
    [x IN split("1|2", "|") | toInteger(x)]
    [part IN split("a|b~c", "~") | split(part, "|")]
    ["a|b", "c"]
    """
    nested = all(isinstance(value, list) and value for value in column)
    lists = column if nested else [column]
    kinds = {type(value) for values in lists for value in values}
    words = [list(map(str, values)) for values in lists]
    if kinds not in ({str}, {int}, {float}) or any(_UNPACKABLE.search(w) for some in words for w in some):
        return literal(column)
    text = literal("~".join(map("|".join, words)))
    values = f'split({"part" if nested else text}, "|")'
    if kinds != {str}:
        values = f"[x IN {values} | {'toInteger' if kinds == {int} else 'toFloat'}(x)]"
    return f'[part IN split({text}, "~") | {values}]' if nested else values


def _properties(table: Table, first: int) -> str:
    values = {name: f"c{index}[i]" for index, name in enumerate(table.columns, first)}
    values |= {name: literal(value) for name, value in table.constants.items()}
    return f" {{{', '.join(f'{name}: {value}' for name, value in values.items())}}}" if values else ""
