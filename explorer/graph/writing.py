"""The statements that create the schema, and create and delete a network's nodes and edges.

What is too large for one transaction is built, or taken apart, in batches under a scratch label, where no
query sees it. One transaction then swaps the labels. Scratch nodes are touched only by the holder of the
lock, so any that it finds were left by a load that was cut short.
"""

import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from neo4j.exceptions import ClientError

from explorer.graph import registry
from explorer.graph.columns import GraphTables, Kind, NodeTable, Table
from explorer.graph.connection import Connection, Transaction
from explorer.model import progress
from explorer.model.errors import DatabaseError

SCRATCH = "ReactonsScratch"
BATCH = 50_000
_OWN_STATEMENT_FROM = 5_000

Run = Callable[[str, Mapping[str, Any]], Any]
"""Runs a statement, and returns the one value that it gives, if any."""

Places = dict[str, dict[str, str]]
"""Label to id to the server's own id of that node."""

_OURS = "{network: $network, reacton_explorer: true}) WHERE n.id IS NOT NULL"
_MERGE_NODES = """
CYPHER replan=skip UNWIND range(0, $last) AS i
MERGE (n:%s {network: $network, id: $columns.id[i], reacton_explorer: true})
ON CREATE SET n += %s SET n:%s, n += %s
"""
_MAKE_NODES = """
CYPHER replan=skip UNWIND range(0, $batch.last) AS i
CREATE (n:$($batch.labels) %s) RETURN collect([$columns.id[i], elementId(n)])
"""
_MAKE_EDGES = """
CYPHER replan=skip UNWIND range(0, $batch.last) AS i
MATCH (a) WHERE elementId(a) = $batch.sources[i]
MATCH (b) WHERE elementId(b) = $batch.targets[i]
CREATE (a)-[:%s %s]->(b)
"""


def _nodes(labels: Iterable[str], condition: str = "true") -> str:
    """Write the subquery that gives, as `n`, a network's nodes under some labels that meet a condition."""
    matches = (f"MATCH (n:{label} {_OURS} AND {condition} RETURN n" for label in labels)
    return "CALL () { " + " UNION ALL ".join(matches) + " }"


def _delete_edges(
    run: Run, kinds: Iterable[Kind], values: Mapping[str, Any], condition: str = "true"
) -> None:
    """Delete a network's own edges of some kinds that meet a condition on `e`."""
    types: dict[tuple[str, str], list[str]] = {}
    for source, type_, target in (kind.pattern.split() for kind in kinds):
        types.setdefault((source, target), []).append(type_)
    for (source, target), some in types.items():
        end = f"(:{target} {{network: $network, reacton_explorer: true}})"
        run(
            f"MATCH (n:{source} {_OURS} MATCH (n)-[e:{'|'.join(some)}]->{end} WHERE {condition} DELETE e",
            values,
        )


def lock(tx: Transaction) -> None:
    """Wait for other writers, and keep them out until the transaction ends, however it ends."""
    tx.run("MERGE (lock:ReactonsLock {id: 'write'}) DELETE lock").consume()


def within(tx: Transaction) -> Run:
    """Run statements in one transaction."""

    def run(cypher: str, parameters: Mapping[str, Any]) -> Any:
        values = tx.run(cypher, dict(parameters)).value()
        return values[0] if values else None

    return run


def beside(db: Connection, holder: Transaction) -> Run:
    """Run each statement in a transaction of its own, for as long as `holder` lives and so holds the lock."""

    def run(cypher: str, parameters: Mapping[str, Any]) -> Any:
        with db.raw_session(write=True) as session, session.begin_transaction() as tx:
            value = within(tx)(cypher, parameters)
            holder.run("RETURN 1").consume()
            tx.commit()
        return value

    return run


@dataclass(frozen=True)
class Size:
    """What a network really holds. `ends` counts each end of an edge that is on one of its nodes."""

    nodes: int
    ends: int


def measure(run: Run, network: str) -> Size:
    """Count a network's nodes, and the ends of edges on them."""
    count = f"{_nodes(registry.labels())} RETURN [count(n), sum(COUNT {{ (n)-->() }} + COUNT {{ (n)<--() }})]"
    return Size(*run(count, {"network": network}))


def has_remains(run: Run, network: str) -> bool:
    """Whether nodes of a network are there, as they are when a query has deleted its Network node."""
    return bool(run(f"{_nodes(registry.labels())} RETURN count(n)", {"network": network}))


def locate(run: Run, network: str, tables: GraphTables) -> Places:
    """Find the stored nodes on which the edges of `tables` may end."""
    ends = {label for table in tables.edges for label in (table.source_label, table.target_label)}
    own = {table.pattern for table in tables.nodes}
    return {
        label: dict(
            run(f"MATCH (n:{label} {_OURS} RETURN collect([n.id, elementId(n)])", {"network": network})
        )
        for label in sorted(ends - own)
    }


def create(run: Run, tables: GraphTables, places: Places, hidden: bool = False) -> Places:
    """Create nodes and edges, whose ends may also be among `places`. Return where all the nodes are.

    One statement makes all nodes and one all edges, since a server that has just started takes longer to
    plan a statement than to store a small network. A column that a table lacks gives no property. Only a
    large table of edges repays a statement of its own.
    """
    places = {label: dict(found) for label, found in places.items()}
    make_nodes = _MAKE_NODES % _properties(tables.nodes)
    make_edges = _MAKE_EDGES % ("$($batch.type)", _properties(tables.edges))
    total, done = tables.node_count + tables.edge_count, 0
    for table in tables:
        for part in _batches(table.size):
            progress.report(f"Writing to Neo4j ({done * 4 // total * 25}%)")
            size = part.stop - part.start
            columns = _sliced(table, part)
            batch: dict[str, Any] = {"last": size - 1}
            if isinstance(table, NodeTable):
                batch["labels"] = [SCRATCH] if hidden else table.labels
                if hidden:
                    del columns["network"]
                made = dict(run(make_nodes, {"batch": batch, "columns": columns}))
                places.setdefault(table.labels[0], {}).update(made)
            else:
                sources, targets = places[table.source_label], places[table.target_label]
                batch["type"] = table.type
                batch["sources"] = [sources[key] for key in table.sources[part]]
                batch["targets"] = [targets[key] for key in table.targets[part]]
                own = _MAKE_EDGES % (table.type, _properties([table]))
                run(
                    own if table.size >= _OWN_STATEMENT_FROM else make_edges,
                    {"batch": batch, "columns": columns},
                )
            done += size
    return places


def _properties(tables: Sequence[Table]) -> str:
    """Write the map of every property that row `i` of any of the tables may have."""
    names = sorted({name for table in tables for name in (*table.columns, *table.constants)})
    return "{" + ", ".join(f"{name}: $columns.{name}[i]" for name in names) + "}"


def _sliced(table: Table, part: slice) -> dict[str, Sequence[Any]]:
    columns = {name: column[part] for name, column in table.columns.items()}
    return columns | {name: [value] * (part.stop - part.start) for name, value in table.constants.items()}


def _batches(size: int) -> Iterator[slice]:
    return (slice(start, min(start + BATCH, size)) for start in range(0, size, BATCH))


def set_flag(run: Run, network: str, label: str, ids: Sequence[str], flag: str, value: bool) -> None:
    """Set a property of those of some nodes that do not have that value yet."""
    statement = f"MATCH (n:{label} {_OURS} AND n.id IN $ids AND n.{flag} <> $value SET n.{flag} = $value"
    run(statement, {"network": network, "ids": ids, "value": value})


def set_columns(run: Run, table: NodeTable, names: Sequence[str]) -> None:
    """Give the stored nodes of a table its values of some properties."""
    values = ", ".join(f"n.{name} = $columns.{name}[i]" for name in names)
    same = " AND ".join(f"n.{name} = $columns.{name}[i]" for name in names)
    statement = (
        f"UNWIND range(0, size($columns.id) - 1) AS i MATCH (n:{table.pattern} {{network: $network, "
        f"id: $columns.id[i], reacton_explorer: true}}) WHERE NOT coalesce({same}, false) SET {values}"
    )
    columns = {name: table.columns[name] for name in ("id", *names)}
    run(statement, {"network": table.constants["network"], "columns": columns})


def refresh(run: Run, network: str, kinds: Sequence[Kind], tables: GraphTables, kept: Sequence[str]) -> None:
    """Make what a network holds of some `kinds` equal to `tables`, in place.

    A node whose id stays is updated, so it keeps what users have put on it, and its properties in `kept`.
    """
    values = {"network": network}
    _delete_edges(run, [kind for kind in kinds if kind.is_edge], values)
    for label in (kind.pattern for kind in kinds if not kind.is_edge):
        ids = [key for table in tables.nodes if table.pattern == label for key in table.columns["id"]]
        run(f"MATCH (n:{label} {_OURS} AND NOT n.id IN $ids DETACH DELETE n", {**values, "ids": ids})
    for table in tables.nodes:
        fresh = [name for name in kept if name in table.columns and table.pattern != "State"]
        later = replace(table, columns={name: c for name, c in table.columns.items() if name not in fresh})
        statement = _MERGE_NODES % (
            table.pattern,
            _properties([table]),
            ":".join(table.labels),
            _properties([later]),
        )
        for part in _batches(table.size):
            run(statement, {**values, "last": part.stop - part.start - 1, "columns": _sliced(table, part)})
    edges = GraphTables((), tables.edges)
    create(run, edges, locate(run, network, edges))


def reveal(run: Run, tables: GraphTables, places: Places) -> None:
    """Give nodes that were created hidden their labels and their network."""
    for table in tables.nodes:
        statement = (
            f"UNWIND $places AS place MATCH (n) WHERE elementId(n) = place "
            f"SET n:{':'.join(table.labels)}, n.network = $network REMOVE n:{SCRATCH}"
        )
        found = places[table.labels[0]]
        for part in _batches(table.size):
            run(statement, {"places": [found[key] for key in table.columns["id"][part]], **table.constants})


def hide(run: Run, network: str) -> None:
    """Turn a network's nodes into scratch, to be swept up."""
    firsts = registry.labels()
    labels = ":".join((*firsts, *(label for first in firsts for label in registry.kinds()[first].sublabels)))
    run(f"{_nodes(firsts)} SET n:{SCRATCH} REMOVE n:{labels}, n.network", {"network": network})


def delete(run: Run, network: str) -> None:
    """Delete a network."""
    run(f"{_nodes(registry.labels())} DETACH DELETE n", {"network": network})


def delete_state(run: Run, network: str, state: str) -> None:
    """Delete one state of a network, with the answers that were saved in it."""
    values = {"network": network, "state": state}
    _delete_edges(run, registry.loose_edges("state", "saved"), values, "e.state = $state")
    own = "CASE WHEN n:State THEN n.id ELSE n.state END = $state"
    run(f"{_nodes(registry.labels('state', 'saved'), own)} DETACH DELETE n", values)


def delete_saved(run: Run, network: str, state: str | None, key: str) -> None:
    """Delete the answer that was saved under a key, in a state or in none."""
    values = {"network": network, "state": state or "", "key": key}
    own = "{0}.saved = $key AND coalesce({0}.state, '') = $state"
    _delete_edges(run, registry.loose_edges("state", "saved"), values, own.format("e"))
    run(f"{_nodes(registry.labels('state', 'saved'), own.format('n'))} DETACH DELETE n", values)


def is_swept(tx: Transaction) -> bool:
    """Whether there are no scratch nodes."""
    return not within(tx)(f"MATCH (n:{SCRATCH}) RETURN count(n)", {})


def sweep(run: Run) -> None:
    """Delete all scratch nodes, edges first, since one node may have more than a batch of them."""
    nodes = run(f"MATCH (n:{SCRATCH}) RETURN collect(elementId(n))", {})
    chosen = f"UNWIND $nodes AS place MATCH (n:{SCRATCH}) WHERE elementId(n) = place"
    for start in range(0, len(nodes), BATCH // 5):
        progress.report("Clearing away what is no longer stored")
        some = {"nodes": nodes[start : start + BATCH // 5], "most": BATCH}
        while run(f"{chosen} MATCH (n)-[e]-() WITH e LIMIT $most DELETE e RETURN count(*)", some) == BATCH:
            pass
        run(f"{chosen} DETACH DELETE n", some)


_ATTEMPTS = 60
_PAUSE = 0.25


def ensure_schema(db: Connection) -> None:
    """Return once every constraint holds. Where they all do already, nothing is written."""
    statements = {statement.split()[2]: statement for statement in registry.schema_statements()}
    constraints = {
        name for name, statement in statements.items() if statement.startswith("CREATE CONSTRAINT")
    }

    def create(tx: Transaction) -> None:
        for statement in statements.values():
            tx.run(statement).consume()

    with db.session(write=True) as session:
        for attempt in range(_ATTEMPTS):
            held = session.execute_write(lambda tx: tx.run("SHOW CONSTRAINTS YIELD name").value())
            missing = sorted(constraints.difference(held))
            if not missing:
                return
            try:
                if attempt == _ATTEMPTS // 2:
                    # Nobody else is at it: a server that died left an index without its constraint.
                    for name in missing:
                        session.run(f"DROP INDEX {name} IF EXISTS").consume()
                session.execute_write(create)
            except ClientError as error:
                if not (error.code or "").startswith("Neo.ClientError.Schema."):
                    raise
            if attempt:
                time.sleep(_PAUSE)
    raise DatabaseError(f"Neo4j at {db.uri} does not create the constraints {', '.join(missing)}.")
