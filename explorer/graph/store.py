"""Loading and dropping networks and states. Each change is whole or not at all, and writers take turns."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any, Literal, TypeVar

from neo4j.exceptions import Neo4jError

from explorer.graph import failures, writing
from explorer.graph.catalog import check_format
from explorer.graph.columns import BOUNDARY, GraphTables, NetworkGraph
from explorer.graph.connection import Connection, Transaction
from explorer.graph.writing import ensure_schema
from explorer.model import progress
from explorer.model.errors import InputError, NotFoundError
from explorer.model.wording import counted, listing

ONE_TRANSACTION = 1_000_000
"""A change of more nodes and edges than this goes in batches, as does one for which memory runs out."""

Result = TypeVar("Result")
Action = Literal["created", "unchanged", "state added", "state replaced", "replaced"]

_STORED = """
MATCH (network:Network {network: $network, reacton_explorer: true})
OPTIONAL MATCH (network)-[:HAS_STATE]->(state:State {reacton_explorer: true})
WITH network, collect(properties(state)) AS states
RETURN [properties(network), states]
"""
_STAMP = """
MATCH (n:Network|State) WHERE n.network = $network AND n.reacton_explorer AND n.loaded IS NULL
SET n.loaded = $now
"""


@dataclass(frozen=True)
class Loaded:
    """What a load did. `removed` says what went, and `nodes` and `edges` are what was written."""

    network: str
    state: str | None
    action: Action
    nodes: int = 0
    edges: int = 0
    removed: str | None = None

    @property
    def summary(self) -> str:
        """The outcome in a sentence or two."""
        size = f"{counted(self.nodes, 'node')} and {counted(self.edges, 'edge')}"
        done = {
            "created": f"Stored {self.network}: {size}.",
            "unchanged": f"{self.network} is already stored as it is, so nothing changed.",
            "state added": f"Added the state {self.state} to {self.network}: {size}.",
            "state replaced": f"Replaced the state {self.state} of {self.network}: {size}.",
            "replaced": f"Replaced {self.network}: {size}. Removed {self.removed}.",
        }
        return done[self.action]


@dataclass(frozen=True)
class _Stored:
    """The properties of a Network node and of its State nodes."""

    network: Mapping[str, Any]
    states: Mapping[str, Mapping[str, Any]]

    def total(self, what: str) -> int:
        return sum(int(part.get(what, 0)) for part in (self.network, *self.states.values()))

    @property
    def size(self) -> int:
        return self.total("nodes") + self.total("edges")

    def describe(self, size: writing.Size) -> str:
        text = f"the network {self.network['id']}"
        if self.network["source"]:
            text += f" from {self.network['source']}"
        if self.states:
            text += f", with its state{'s' * (len(self.states) > 1)} {listing(sorted(self.states), most=50)}"
        if size.ends > 2 * self.total("edges"):
            text += ", and the edges that others had attached to it"
        return text


def load(db: Connection, graph: NetworkGraph, replace: bool = False) -> Loaded:
    """Store a network, or add its state to the same network where that is stored.

    Without `replace`, a load that would take over another file's name, or lose other states, is refused.
    """
    if not graph.name.strip() or (graph.state_name is not None and not graph.state_name.strip()):
        raise InputError("The name of a network or a state cannot be empty.")
    ensure_schema(db)

    def change(tx: Transaction, batched: bool) -> Loaded:
        run = writing.within(tx)
        stored = _stored(run, graph.name)
        size = writing.measure(run, graph.name) if stored else writing.Size(0, 0)
        action = _decide(graph, stored, size, replace)
        if action == "unchanged":
            return Loaded(graph.name, graph.state_name, action)
        if action in ("created", "replaced"):
            tables = graph.structure + graph.state
            _write_network(db, tx, graph.name, tables, stored, batched)
        else:
            tables = graph.state
            _write_state(run, graph)
        run(_STAMP, {"network": graph.name, "now": datetime.now(UTC).isoformat(timespec="microseconds")})
        progress.report("Committing")
        removed = stored.describe(size) if stored and action == "replaced" else None
        return Loaded(graph.name, graph.state_name, action, tables.node_count, tables.edge_count, removed)

    return _change(db, change)


def rehearse(db: Connection, graph: NetworkGraph) -> None:
    """Go through a first load and undo it, which leaves the schema made and a new server's code warm."""
    ensure_schema(db)
    with db.session(write=True) as session, session.begin_transaction() as tx:
        run = writing.within(tx)
        _write_network(db, tx, graph.name, graph.structure + graph.state, _stored(run, graph.name), False)
        run(_STAMP, {"network": graph.name, "now": ""})
        writing.is_swept(tx)
        tx.rollback()


def describe(db: Connection, network: str, state: str | None = None) -> str:
    """Say what `drop` would remove."""
    return db.read(lambda tx: _doomed(writing.within(tx), network, state)[1], network)


def drop(db: Connection, network: str, state: str | None = None) -> str:
    """Remove a network, or only one of its states. Return what went."""
    describe(db, network, state)  # so that a mistaken name leaves even the schema alone
    ensure_schema(db)

    def change(tx: Transaction, batched: bool) -> str:
        run = writing.within(tx)
        stored, removed = _doomed(run, network, state)
        progress.report(f"Dropping {network}")
        if state is not None:
            writing.delete_state(run, network, state)
        else:
            (writing.hide if batched or stored.size > ONE_TRANSACTION else writing.delete)(run, network)
        return removed

    return _change(db, change)


def _change(db: Connection, change: Callable[[Transaction, bool], Result]) -> Result:
    """Make a change under the lock: at once if memory allows, and else in batches. Then sweep up."""

    def attempt(tx: Transaction, batched: bool) -> Result:
        progress.report("Waiting for Neo4j")
        writing.lock(tx)
        try:
            return change(tx, batched)
        except Neo4jError as error:
            if failures.is_out_of_memory(error):  # which the driver would retry as it is
                raise failures.TooLittleMemory from error
            raise

    def tidy(tx: Transaction) -> None:
        if not writing.is_swept(tx):
            writing.lock(tx)
            writing.sweep(writing.beside(db, tx))

    try:
        result = db.write(lambda tx: attempt(tx, batched=False))
    except failures.TooLittleMemory:
        try:
            result = db.write(lambda tx: attempt(tx, batched=True))
        except failures.TooLittleMemory:
            db.write(tidy)
            raise
    db.write(tidy)
    return result


def _stored(run: writing.Run, name: str) -> _Stored | None:
    found = run(_STORED, {"network": name})
    if found is None:
        return None
    network, states = found
    check_format(name, network.get("format"))
    return _Stored(network, {state["id"]: state for state in states})


def _doomed(run: writing.Run, network: str, state: str | None) -> tuple[_Stored, str]:
    stored = _stored(run, network)
    if stored is None:
        names = sorted(run("MATCH (n:Network {reacton_explorer: true}) RETURN collect(n.id)", {}))
        raise NotFoundError(f"No network is stored as {network}. There are: {listing(names, 20) or 'none'}.")
    if state is None:
        return stored, stored.describe(writing.measure(run, network))
    if state not in stored.states:
        states = listing(sorted(stored.states), 20) or "none"
        raise NotFoundError(f"{network} has no state named {state}. Its states are: {states}.")
    return stored, f"the state {state} of the network {network}"


def _decide(graph: NetworkGraph, stored: _Stored | None, size: writing.Size, replace: bool) -> Action:
    if stored is None:
        return "created"
    same_structure = stored.network["digest"] == graph.structure_digest
    same_file = stored.network["checksum"] == graph.checksum and bool(graph.checksum or same_structure)
    intact = size.nodes >= stored.total("nodes") and size.ends >= 2 * stored.total("edges")
    others = sorted(name for name in stored.states if name != graph.state_name)
    if same_file and same_structure and intact:
        if graph.state_name is None:
            return "unchanged"
        if graph.state_name not in stored.states:
            return "state added"
        same_state = stored.states[graph.state_name]["digest"] == graph.state_digest
        return "unchanged" if same_state else "state replaced"
    if replace or (same_file and not others):
        return "replaced"
    ways = f"Add --name {graph.name} to replace it, or another --name to keep both."
    if not same_file:
        source = stored.network["source"]
        other = f"an earlier or different {source}" if source == graph.source else source or "another source"
        raise InputError(f"The name {graph.name} is taken by a network from {other}. {ways}")
    cause = (
        f"was stored by version {stored.network['version']} with the options {stored.network['options']}, "
        "and has other reactons or transfers now"
        if intact
        else "has lost nodes or edges since it was stored"
    )
    raise InputError(f"{graph.name} {cause}. Storing it anew would lose its states {listing(others)}. {ways}")


def _write_network(
    db: Connection, tx: Transaction, name: str, tables: GraphTables, old: _Stored | None, batched: bool
) -> None:
    run = writing.within(tx)
    if not batched and tables.node_count + tables.edge_count + (old.size if old else 0) <= ONE_TRANSACTION:
        if old or writing.has_remains(run, name):
            writing.delete(run, name)
        writing.create(run, tables, {})
        return
    places = writing.create(writing.beside(db, tx), tables, {}, hidden=True)
    writing.hide(run, name)
    writing.reveal(run, tables, places)


def _write_state(run: writing.Run, graph: NetworkGraph) -> None:
    """Put one state in, and leave the rest as it is but for which molecules face the outside."""
    assert graph.state_name is not None
    writing.delete_state(run, graph.name, graph.state_name)
    stored = _stored(run, graph.name)
    alone = not (stored and stored.states)
    for table in graph.structure.nodes:
        if flag := BOUNDARY.get(table.labels[0]):
            # A molecule is external if it is in any state, and a reacton closed only if it is in all.
            for value in (True, False) if alone else (flag == "external",):
                ids = [row["id"] for row in table.rows() if row[flag] == value]
                writing.set_flag(run, graph.name, table.labels[0], ids, flag, value)
    writing.create(run, graph.state, writing.locate(run, graph.name, graph.state))
