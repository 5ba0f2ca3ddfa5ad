"""Loading and dropping networks and states. Each change is whole or not at all, and writers take turns."""

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from dataclasses import replace as replaced
from datetime import UTC, datetime
from string import digits
from typing import Any, Literal, TypeVar

from neo4j.exceptions import Neo4jError

from explorer.graph import failures, registry, writing
from explorer.graph.catalog import check_format
from explorer.graph.columns import DEFAULT_STATE, GraphTables, Saved
from explorer.graph.connection import Connection, Transaction
from explorer.graph.tables import NetworkGraph, StateGraph
from explorer.model import progress
from explorer.model.errors import DatabaseError, InputError, NotFoundError
from explorer.model.options import Options, flags
from explorer.model.version import __version__
from explorer.model.wording import counted, listing

ONE_TRANSACTION = 1_000_000
"""A change of more nodes and edges than this goes in batches, as does one for which memory runs out."""

Result = TypeVar("Result")
Action = Literal["created", "unchanged", "state added", "state replaced", "updated", "replaced"]

_BOUNDARY = {"Molecule": "external", "Reacton": "closed"}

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
_HEAD = "MATCH (n:Network|State) WHERE n.network = $network AND n.reacton_explorer AND "
_RESTAMP = _HEAD + "(n:Network OR n.id IN $states) REMOVE n.loaded"
_RECOUNT = (
    _HEAD + "CASE WHEN $state IS NULL THEN n:Network ELSE n:State AND n.id = $state END "
    "SET n.nodes = n.nodes + $nodes, n.edges = n.edges + $edges"
)


@dataclass(frozen=True)
class Loaded:
    """What a load did. `removed` says what went, and `nodes` and `edges` are what was written.

    `state` is the first of the `states` that were loaded. `recomputed` are the stored ones that an update
    kept, and `corrected` the reactions whose transfers it changed. `earlier` are stored states that are
    numbered as these are, and come from another load.
    """

    network: str
    state: str | None
    action: Action
    nodes: int = 0
    edges: int = 0
    removed: str | None = None
    states: tuple[str, ...] = ()
    recomputed: tuple[str, ...] = ()
    corrected: tuple[str, ...] = ()
    earlier: tuple[str, ...] = ()

    @property
    def summary(self) -> str:
        """The outcome in a sentence or two."""
        size = f"{counted(self.nodes, 'node')} and {counted(self.edges, 'edge')}"
        states = f"state{'s' * (len(self.states) > 1)} {listing(self.states)}"
        corrected = f" The pairing of {listing(self.corrected)} was corrected." if self.corrected else ""
        kept = (
            f" Computed again from their stored fluxes: the states {listing(self.recomputed, 50)}."
            if self.recomputed
            else ""
        )
        done = {
            "created": f"Stored {self.network}: {size}.",
            "unchanged": f"{self.network} is already stored as it is, so nothing changed.",
            "state added": f"Added the {states} to {self.network}: {size}.",
            "state replaced": f"Replaced the {states} of {self.network}: {size}.",
            "updated": f"Brought {self.network} up to date, and kept its states: {size}.{corrected}{kept}",
            "replaced": f"Replaced {self.network}: {size}. Removed {self.removed}.",
        }
        stale = (
            f" An earlier load left {listing(self.earlier)}, which a pattern of states would mix with these. "
            f"To remove one: reactons drop {self.network} --state {self.earlier[0]}"
            if self.earlier
            else ""
        )
        return done[self.action] + stale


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

    @property
    def parts(self) -> dict[str, tuple[str, int]]:
        return {pattern: tuple(part) for pattern, part in json.loads(self.network.get("parts", "{}")).items()}

    @property
    def options(self) -> dict[str, Any]:
        return dict(json.loads(self.network["options"]))

    def is_behind(self, graph: NetworkGraph) -> bool:
        """Whether `graph` may correct its pairings: as a later release does, or the structures of --atoms."""
        with_atoms = "atoms" in graph.options and "atoms" not in self.options
        return self.network["version"] != __version__ or (
            with_atoms and self.network["digest"] != graph.digest
        )

    def describe(self, size: writing.Size) -> str:
        text = f"the network {self.network['id']}"
        if self.network["source"]:
            text += f" from {self.network['source']}"
        if self.states:
            text += f", with its state{'s' * (len(self.states) > 1)} {listing(sorted(self.states), most=50)}"
        if size.ends > 2 * self.total("edges"):
            text += ", and the edges that others had attached to it"
        return text


class Outdated(DatabaseError):
    """The stored network is behind the new one. Its states must be computed again, and given as an Update."""


@dataclass(frozen=True)
class Update:
    """The stored states, computed again, each with its old stamp; and the reactions now paired otherwise."""

    states: Mapping[str, tuple[str, StateGraph]]
    corrected: tuple[str, ...]


def load(db: Connection, graph: NetworkGraph, replace: bool = False, update: Update | None = None) -> Loaded:
    """Store a network, or add its states and whatever else is new to the same network where that is stored.

    Without `replace`, a load that would take over another file's name, or lose other states, is refused.
    Raises Outdated if the stored pairings may be corrected, and `update` does not have the other states.
    """
    names = tuple(state.name for state in graph.states)
    if not all(name.strip() for name in (graph.name, *names)):
        raise InputError("The name of a network or a state cannot be empty.")
    writing.ensure_schema(db)

    def change(tx: Transaction, batched: bool) -> Loaded:
        run = writing.within(tx)
        stored = _stored(run, graph.name)
        size = writing.measure(run, graph.name) if stored else writing.Size(0, 0)
        done = Loaded(graph.name, names[0] if names else None, "created", states=names)
        if stored is None or not _can_stay(graph, stored, size, replace):
            tables = graph.structure + graph.state
            _write_network(db, tx, graph.name, tables, stored, batched)
            if stored:
                done = replaced(done, action="replaced", removed=stored.describe(size))
        elif stored.is_behind(graph):
            others = {name: state["loaded"] for name, state in stored.states.items() if name not in names}
            if update is None or others != {name: stamp for name, (stamp, _) in update.states.items()}:
                raise Outdated(f"{graph.name} must be brought up to date, and keeps changing. Try again.")
            tables = _upgrade(run, graph, [state for _, state in update.states.values()])
            done = replaced(
                done, action="updated", recomputed=tuple(sorted(others)), corrected=update.corrected
            )
        else:
            done = replaced(done, earlier=_left_of_series(names, stored.states))
            new = [s for s in graph.states if stored.states.get(s.name, {}).get("digest") != s.digest]
            added = _add_parts(run, graph, stored)
            if not new and added is None:
                return replaced(done, action="unchanged")
            tables = (added or GraphTables()) + _write_states(run, graph, new, stored)
            known = any(state.name in stored.states for state in new)
            done = replaced(done, action="state replaced" if known else "state added" if new else "updated")
        run(_STAMP, {"network": graph.name, "now": datetime.now(UTC).isoformat(timespec="microseconds")})
        progress.report("Committing")
        return replaced(done, nodes=tables.node_count, edges=tables.edge_count)

    return _change(db, change)


def _left_of_series(names: Sequence[str], stored: Iterable[str]) -> tuple[str, ...]:
    """The stored states that a load of several numbered ones, such as windows of time, does not replace.

    >>> _left_of_series(["t1", "t2"], ["default", "t1", "t2", "t3"])
    ('t3',)
    """
    stems = {name.rstrip(digits) for name in names if name[-1] in digits} if len(names) > 1 else ()
    return tuple(
        sorted(n for n in stored if n not in names and n[-1] in digits and n.rstrip(digits) in stems)
    )


def save(db: Connection, network: str, state: str | None, loaded: str, answers: Sequence[Saved]) -> None:
    """Store answers with a state, or with none. `loaded` is its stamp when they were worked out."""
    writing.ensure_schema(db)

    def change(tx: Transaction, _: bool) -> None:
        run = writing.within(tx)
        stored = _stored(run, network)
        holder = stored and (stored.network if state is None else stored.states.get(state))
        if not holder or holder["loaded"] != loaded:
            raise DatabaseError(f"{network} changed while it was asked, so nothing was saved. Ask again.")
        before = writing.measure(run, network)
        for answer in answers:
            writing.delete_saved(run, network, state, answer.key)
            tables = GraphTables.of(
                *(replaced(t, constants={**t.constants, "saved": answer.key}) for t in answer.tables)
            )
            writing.create(run, tables, writing.locate(run, network, tables))
        after = writing.measure(run, network)
        grown = {"nodes": after.nodes - before.nodes, "edges": (after.ends - before.ends) // 2}
        run(_RECOUNT, {"network": network, "state": state, **grown})

    _change(db, change)


def rehearse(db: Connection, graph: NetworkGraph) -> None:
    """Go through a first load and undo it, which leaves the schema made and a new server's code warm."""
    writing.ensure_schema(db)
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
    writing.ensure_schema(db)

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


def _can_stay(graph: NetworkGraph, stored: _Stored, size: writing.Size, replace: bool) -> bool:
    """Whether the stored network is this one. If not, and it may not be replaced, raise InputError."""
    same_structure = stored.network["digest"] == graph.digest
    same_file = stored.network["checksum"] == graph.checksum and bool(graph.checksum or same_structure)
    intact = size.nodes >= stored.total("nodes") and size.ends >= 2 * stored.total("edges")
    others = sorted(stored.states.keys() - {state.name for state in graph.states})
    if stored.is_behind(graph):
        # Its digest may be of another form, and its pairing may have been corrected since.
        then = {**stored.options, "basis": stored.network["basis"]}
        now = {**graph.options, "basis": graph.structure.nodes[0].columns["basis"][0]}
        shaping = {name for name, flag in flags(Options).items() if flag.shapes in ("network", "structure")}
        shaping -= {"external", "atoms"} | ({"molecules"} - then.keys())
        if "basis" not in graph.options and "basis" not in stored.options:
            shaping.discard("basis")
        same_structure = all(then.get(name) == now.get(name) for name in shaping)
    if same_file and same_structure and intact:
        return True
    if replace or (same_file and not others):
        return False
    ways = f"Add --name {graph.name} to replace it, or another --name to keep both."
    if not same_file:
        source = stored.network["source"]
        other = f"an earlier or different {source}" if source == graph.source else source or "another source"
        raise InputError(f"The name {graph.name} is taken by a network from {other}. {ways}")
    if intact and "atoms" in stored.options and "atoms" not in graph.options:
        ways = f"Give --atoms again, since its structures corrected some pairings. Or: {ways}"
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


def _upgrade(run: writing.Run, graph: NetworkGraph, others: Sequence[StateGraph]) -> GraphTables:
    """Write everything anew and in place, so that what users have attached to the nodes stays."""
    tables = sum((state.tables for state in others), graph.structure + graph.state)
    writing.refresh(run, graph.name, list(registry.kinds().values()), tables, list(_BOUNDARY.values()))
    _set_boundary(run, graph, alone=not others)
    run(_RESTAMP, {"network": graph.name, "states": [state.name for state in graph.states]})
    return tables


def _add_parts(run: writing.Run, graph: NetworkGraph, stored: _Stored) -> GraphTables | None:
    """Bring up to date what no state rests on, such as names and atoms. Return None if all of it is there."""
    kinds, old = registry.kinds(), stored.parts
    parts = {pattern: part for pattern, part in old.items() if kinds[pattern].optional} | dict(graph.parts)
    changed = [kinds[pattern] for pattern in kinds if parts.get(pattern) != old.get(pattern)]
    if not changed:
        return None
    tables = GraphTables.of(*(table for table in graph.structure if kinds[table.pattern] in changed))
    writing.refresh(run, graph.name, changed, tables, list(_BOUNDARY.values()))
    grown = {"nodes": 0, "edges": 0}
    for kind in changed:
        grown["edges" if kind.is_edge else "nodes"] += (
            parts.get(kind.pattern, ("", 0))[1] - old.get(kind.pattern, ("", 0))[1]
        )
    values: dict[str, Any] = {
        "network": graph.name,
        "state": None,
        "states": [],
        "parts": json.dumps(parts),
        **grown,
    }
    run(f"{_RECOUNT}, n.parts = $parts", values)
    run(_RESTAMP, values)
    return tables


def _write_states(
    run: writing.Run, graph: NetworkGraph, states: Sequence[StateGraph], stored: _Stored
) -> GraphTables:
    """Put some states in, and leave the rest as it is but for what follows the states."""
    names = {state.name for state in states}
    for name in sorted(names & stored.states.keys()):
        writing.delete_state(run, graph.name, name)
    alone = stored.states.keys() <= names
    if states:
        _set_boundary(run, graph, alone)
    if states and (alone or states[0].name == DEFAULT_STATE):
        molecules = next(table for table in graph.structure.nodes if table.pattern == "Molecule")
        writing.set_columns(run, molecules, ("aliases", "shared_aliases"))
    tables = sum((state.tables for state in states), GraphTables())
    writing.create(run, tables, writing.locate(run, graph.name, tables))
    return tables


def _set_boundary(run: writing.Run, graph: NetworkGraph, alone: bool) -> None:
    """A molecule is external if it is in any state, and a reacton closed only if it is in all."""
    for table in graph.structure.nodes:
        if flag := _BOUNDARY.get(table.pattern):
            for value in (True, False) if alone else (flag == "external",):
                ids = [
                    key
                    for key, own in zip(table.columns["id"], table.columns[flag], strict=True)
                    if own == value
                ]
                writing.set_flag(run, graph.name, table.pattern, ids, flag, value)
