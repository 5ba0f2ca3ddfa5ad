"""A decomposition as the nodes and edges that are stored, with no database."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import orjson

from explorer.graph import registry
from explorer.graph.columns import FORMAT, EdgeTable, GraphTables, NodeTable
from explorer.graph.kinds.structure import NETWORK
from explorer.model.decomposition import Decomposed
from explorer.model.version import __version__

FOLLOW_STATES = {"Molecule": ("external", "aliases", "shared_aliases"), "Reacton": ("closed",)}
"""The properties of the structure in which two states of one network may differ."""

_REMARKS = ("options", "warnings")


@dataclass(frozen=True)
class StateGraph:
    """One state's nodes and edges, which begin with the State node, and their digest."""

    name: str
    tables: GraphTables
    digest: str


@dataclass(frozen=True)
class NetworkGraph:
    """A network's graph in the parts that are stored apart. `structure` begins with the Network node.

    `digest` says whether states can share a structure, and nothing else: it covers only what is essential.
    `parts` has a digest and a size for each kind, by which a load sees what it has to add.
    """

    name: str
    source: str
    checksum: str
    structure: GraphTables
    digest: str
    parts: Mapping[str, tuple[str, int]]
    options: Mapping[str, Any]
    states: tuple[StateGraph, ...]
    warnings: tuple[str, ...]

    @property
    def state(self) -> GraphTables:
        """The nodes and edges of all its states."""
        return sum((state.tables for state in self.states), GraphTables())


def graph_tables(decomposition: Decomposed) -> GraphTables:
    """Return every node and edge that a load would store."""
    graph = network_graph(decomposition)
    return graph.structure + graph.state


def network_graph(decomposition: Decomposed, *further: Decomposed) -> NetworkGraph:
    """Return the graph to store, with the states of `further` decompositions of its structure. It pickles."""
    network = decomposition.network
    structure = registry.tables("structure", decomposition)
    digest, parts = _digests(structure)
    about = {
        "format": FORMAT,
        "version": __version__,
        "source": network.source,
        "checksum": network.checksum,
        "source_format": network.format,
        "options": json.dumps(decomposition.options, sort_keys=True),
        "basis": decomposition.basis,
        "status": decomposition.status,
        "signed_laws": json.dumps([dict(law) for law in decomposition.signed_laws]),
        "kinds": list(decomposition.kinds),
        "warnings": list(decomposition.warnings),
        "molecules": len(network.molecules),
        "reactions": len(network.reactions),
        "reactons": len(decomposition.reactons),
        "digest": digest,
        "parts": json.dumps(parts),
        "nodes": structure.node_count + 1,
        "edges": structure.edge_count,
    }
    head = NETWORK.nodes(
        network.name, [(network.name, network.name, *map(about.get, NETWORK.properties.split()))]
    )
    every = (decomposition, *further)
    return NetworkGraph(
        name=network.name,
        source=network.source,
        checksum=network.checksum,
        structure=GraphTables.of(head) + structure,
        digest=digest,
        parts=parts,
        options=decomposition.options,
        states=tuple(state_graph(one) for one in every if one.state),
        warnings=tuple(dict.fromkeys(warning for one in every for warning in one.warnings)),
    )


def state_graph(decomposition: Decomposed) -> StateGraph:
    """Return the part of the graph that belongs to the state of a decomposition that has one."""
    tables = registry.tables("state", decomposition)
    digest = _hash([_hash(_columns(table, but=_REMARKS)) for table in tables])
    first, *others = tables.nodes
    described = {**first.constants, "digest": digest, "nodes": tables.node_count, "edges": tables.edge_count}
    tables = GraphTables((replace(first, constants=described), *others), tables.edges)
    return StateGraph(first.columns["id"][0], tables, digest)


def _digests(structure: GraphTables) -> tuple[str, dict[str, tuple[str, int]]]:
    """Return the digest of what is essential, and the digest and size of each kind."""
    essential, parts = [], {}
    for table in structure:
        columns = _columns(table, but=FOLLOW_STATES.get(table.pattern, ()))
        if (names := registry.kinds()[table.pattern].essential) is not None:
            essential.append(_hash([columns.pop(name) for name in ("", *names.split())]))
            columns[""] = essential[-1]
        parts[table.pattern] = (_hash(columns)[:16], table.size)
    return _hash(essential), parts


def _columns(table: NodeTable | EdgeTable, but: tuple[str, ...]) -> dict[str, Any]:
    """A table's columns, with its labels or its ends under the empty name."""
    own = table.labels if isinstance(table, NodeTable) else (table.type, table.sources, table.targets)
    return {"": own, **{name: column for name, column in table.columns.items() if name not in but}}


def _hash(value: Any) -> str:
    try:
        text = orjson.dumps(value)
    except TypeError:  # text that is no Unicode, which the store refuses later with its place
        text = json.dumps(value).encode()
    return hashlib.sha256(text).hexdigest()
