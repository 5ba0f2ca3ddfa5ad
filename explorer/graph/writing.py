"""The statements that create and delete a network's nodes and edges.

What is too large for one transaction is built, or taken apart, in batches under a scratch label, where no
query sees it. One transaction then swaps the labels. Scratch nodes are touched only by the holder of the
lock, so any that it finds were left by a load that was cut short.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from explorer.graph.columns import LABELS, EdgeTable, GraphTables, NodeTable, Table
from explorer.graph.connection import Connection, Transaction
from explorer.model import progress

SCRATCH = "ReactonsScratch"
BATCH = 50_000

Run = Callable[[str, Mapping[str, Any]], Any]
"""Runs a statement, and returns the one value that it gives, if any."""

Places = dict[str, dict[str, str]]
"""Label to id to the server's own id of that node."""

_OURS = "{network: $network, reacton_explorer: true}) WHERE n.id IS NOT NULL"
_EVERY_NODE = (
    "CALL () { " + " UNION ALL ".join(f"MATCH (n:{label} {_OURS} RETURN n" for label in LABELS) + " }"
)
_STATE_NODES = (
    f"CALL () {{ MATCH (n:State {_OURS} AND n.id = $state RETURN n "
    f"UNION ALL MATCH (n:Path {_OURS} AND n.state = $state RETURN n }}"
)
_STATE_EDGES = f"""
MATCH (n:Molecule {_OURS}
MATCH (n)-[e:FLOW|FATE|OUTCOME {{state: $state}}]->({{network: $network, reacton_explorer: true}}) DELETE e
"""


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
    count = f"{_EVERY_NODE} RETURN [count(n), sum(COUNT {{ (n)-->() }} + COUNT {{ (n)<--() }})]"
    return Size(*run(count, {"network": network}))


def locate(run: Run, network: str, tables: GraphTables) -> Places:
    """Find the stored nodes on which the edges of `tables` may end."""
    ends = {label for table in tables.edges for label in (table.source_label, table.target_label)}
    own = {table.labels[0] for table in tables.nodes}
    return {
        label: dict(
            run(f"MATCH (n:{label} {_OURS} RETURN collect([n.id, elementId(n)])", {"network": network})
        )
        for label in sorted(ends - own)
    }


def create(run: Run, tables: GraphTables, places: Places, hidden: bool = False) -> Places:
    """Create nodes and edges, whose ends may also be among `places`. Return where all the nodes are."""
    places = {label: dict(found) for label, found in places.items()}
    total, done = tables.node_count + tables.edge_count, 0
    for table in (*tables.nodes, *tables.edges):
        for part in _batches(table.size):
            progress.report(f"Writing to Neo4j ({done * 10 // total * 10}%)")
            if isinstance(table, NodeTable):
                made = _create_nodes(run, table, part, hidden)
                places.setdefault(table.labels[0], {}).update(
                    zip(table.columns["id"][part], made, strict=True)
                )
            else:
                _create_edges(run, table, part, places)
            done += part.stop - part.start
    return places


def _create_nodes(run: Run, table: NodeTable, part: slice, hidden: bool) -> Sequence[str]:
    properties, parameters = _properties(table, part, without="network" if hidden else None)
    labels = SCRATCH if hidden else ":".join(table.labels)
    statement = (
        f"UNWIND range(0, $last) AS i CREATE (n:{labels} {properties}) RETURN collect([i, elementId(n)])"
    )
    return [place for _, place in sorted(run(statement, parameters))]


def _create_edges(run: Run, table: EdgeTable, part: slice, places: Places) -> None:
    properties, parameters = _properties(table, part)
    sources, targets = places[table.source_label], places[table.target_label]
    parameters["sources"] = [sources[key] for key in table.sources[part]]
    parameters["targets"] = [targets[key] for key in table.targets[part]]
    statement = (
        "UNWIND range(0, $last) AS i "
        "MATCH (a) WHERE elementId(a) = $sources[i] MATCH (b) WHERE elementId(b) = $targets[i] "
        f"CREATE (a)-[:{table.type} {properties}]->(b)"
    )
    run(statement, parameters)


def _properties(table: Table, part: slice, without: str | None = None) -> tuple[str, dict[str, Any]]:
    """Return the map of row `i`'s properties as Cypher, and the parameters that it uses."""
    constants = {name: value for name, value in table.constants.items() if name != without}
    entries = [
        *(f"{name}: ${name}[i]" for name in table.columns),
        *(f"{name}: ${name}" for name in constants),
    ]
    columns = {name: column[part] for name, column in table.columns.items()}
    return f"{{{', '.join(entries)}}}", {**columns, **constants, "last": part.stop - part.start - 1}


def _batches(size: int) -> Iterator[slice]:
    return (slice(start, min(start + BATCH, size)) for start in range(0, size, BATCH))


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
    labels = ":".join((*LABELS, "LinearFlux", "Cycle"))
    run(f"{_EVERY_NODE} SET n:{SCRATCH} REMOVE n:{labels}, n.network", {"network": network})


def delete(run: Run, network: str) -> None:
    """Delete a network."""
    run(f"{_EVERY_NODE} DETACH DELETE n", {"network": network})


def delete_state(run: Run, network: str, state: str) -> None:
    """Delete one state of a network."""
    for statement in (_STATE_EDGES, f"{_STATE_NODES} DETACH DELETE n"):
        run(statement, {"network": network, "state": state})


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
