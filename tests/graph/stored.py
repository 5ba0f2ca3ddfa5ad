"""Putting networks into Neo4j, and seeing with plain Cypher what it then holds."""

import json
from dataclasses import replace

import explorer
from explorer.formats.equations.text import parse_text
from explorer.graph import library, store
from explorer.graph.tables import network_graph


def decomposed(text, **options):
    """Decompose reaction text, in which `;` also ends a line."""
    return explorer.decompose(parse_text(text.replace(";", "\n")), **options)


def graph_of(decomposition, name):
    return network_graph(replace(decomposition, network=replace(decomposition.network, name=name)))


def put(db, decomposition, name):
    return store.load(db, graph_of(decomposition, name), replace=True)


def write(db, cypher, **parameters):
    db.write(lambda tx: tx.run(cypher, parameters).consume())


def values(db, cypher, **parameters):
    """Return a query's rows as tuples."""
    return [tuple(row.values()) for row in db.rows(cypher, parameters)]


def ask(db, name, **parameters):
    """Run a file of the library as a person does in Browser, with its defaults."""
    query = library.query(name)
    return db.rows(query.text, {**query.examples, **parameters})


def held(db, name):
    """Return every node and edge of a stored network, in the form of `expected`."""
    nodes = values(
        db, "MATCH (n {network: $name, reacton_explorer: true}) RETURN labels(n), properties(n)", name=name
    )
    edges = values(
        db,
        "MATCH (a {network: $name, reacton_explorer: true})-[e]->(b {reacton_explorer: true}) "
        "RETURN type(e), a.id, b.id, properties(e)",
        name=name,
    )
    return _canonical([*((sorted(labels), _timeless(properties)) for labels, properties in nodes), *edges])


def expected(graph):
    """Return every node and edge that a load should store."""
    tables = graph.structure + graph.state
    nodes = [(sorted(table.labels), row) for table in tables.nodes for row in table.rows()]
    edges = [
        (table.type, *edge)
        for table in tables.edges
        for edge in zip(table.sources, table.targets, table.rows(), strict=True)
    ]
    return _canonical([*nodes, *edges])


def identities(db, name):
    """Return the server's own ids of a network's nodes and edges, with their properties."""
    cypher = """
        MATCH (n {network: $name}) RETURN elementId(n) AS id, properties(n) AS properties
        UNION ALL MATCH ({network: $name})-[e]->() RETURN elementId(e) AS id, properties(e) AS properties
    """
    return dict(values(db, cypher, name=name))


def leftovers(db):
    """Count the nodes that only a load in progress should have."""
    return values(db, "MATCH (n:ReactonsScratch|ReactonsLock) RETURN count(n)")[0][0]


def _timeless(properties):
    return {name: value for name, value in properties.items() if name != "loaded"}


def _canonical(items):
    return sorted(json.dumps(item, sort_keys=True) for item in items)
