"""Loaders and readers at the same time."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import explorer
from explorer.api import questions
from explorer.api.database import Database
from explorer.graph import store, writing
from explorer.graph.connection import Connection
from explorer.model.errors import InputError
from tests.graph.stored import decomposed, expected, graph_of, held, leftovers, values, write


def chain(name, length, state="default"):
    steps = "; ".join(f"M{i} -> M{i + 1}" for i in range(length))
    return graph_of(decomposed(f"{steps}; @external M0 M{length}", state=state), name)


def all_at_once(login, graphs, replace):
    gate = threading.Barrier(len(graphs))

    def load(graph):
        with Connection(login.uri, login.username, login.password) as db:
            gate.wait()
            try:
                return store.load(db, graph, replace).action
            except InputError:
                return "refused"

    with ThreadPoolExecutor(len(graphs)) as pool:
        return sorted(pool.map(load, graphs))


def test_eight_loaders_replace_one_name(db, neo4j_server):
    graphs = [chain("contested", 20 + i) for i in range(8)]
    assert all_at_once(neo4j_server, graphs, replace=True) == ["created"] + ["replaced"] * 7
    assert held(db, "contested") in map(expected, graphs)
    assert leftovers(db) == 0


def test_of_eight_files_with_one_default_name_one_is_stored(neo4j_server):
    graphs = [chain("first-come", 20 + i) for i in range(8)]
    assert all_at_once(neo4j_server, graphs, replace=False) == ["created"] + ["refused"] * 7


def test_eight_loaders_add_eight_states(db, neo4j_server):
    graphs = [chain("shared-out", 20, f"s{i}") for i in range(8)]
    assert all_at_once(neo4j_server, graphs, replace=False) == ["created"] + ["state added"] * 7
    assert values(db, "MATCH (:Network {id: 'shared-out'})-[:HAS_STATE]->(s) RETURN count(s)") == [(8,)]


@pytest.mark.parametrize("limit", [store.ONE_TRANSACTION, 0], ids=["at once", "in batches"])
def test_a_trace_during_a_replacement_is_old_or_new(db, monkeypatch, limit):
    monkeypatch.setattr(store, "ONE_TRANSACTION", limit)
    graphs = [chain("moving", 100), chain("moving", 101)]
    store.load(db, graphs[1], replace=True)
    seen = set()
    with ThreadPoolExecutor(1) as pool:
        replacing = pool.submit(lambda: [store.load(db, graph, replace=True) for graph in graphs * 2])
        while not replacing.done():
            seen.add(Database(db).ask(sizes_and_fates, "moving")[0].value)
        replacing.result()
    assert seen and seen <= {(n + 1, n, ((f"M{n}", None, 1, 1),)) for n in (100, 101)}


def test_a_read_that_spans_a_commit_is_repeated(db):
    store.load(db, chain("spanned", 2), replace=True)
    count = "MATCH (n:{} {{network: 'spanned'}}) RETURN count(n)"
    attempts = []

    def read(tx):
        molecules = tx.run(count.format("Molecule")).single()[0]
        if not attempts:
            store.load(db, chain("spanned", 5), replace=True)
        attempts.append((molecules, tx.run(count.format("Reaction")).single()[0]))
        return attempts[-1]

    assert db.read(read) == (6, 5)
    assert attempts == [(3, 5), (6, 5)]


@pytest.mark.parametrize("limit", [store.ONE_TRANSACTION, 0], ids=["at once", "in batches"])
def test_a_write_is_retried_when_its_connection_breaks(db, neo4j_server, monkeypatch, limit):
    monkeypatch.setattr(store, "ONE_TRANSACTION", limit)
    graph = graph_of(explorer.decompose(explorer.example("toy")), f"retried-{limit}")
    create, calls = writing.create, []
    ours = "CALL dbms.listConnections() YIELD connectionId AS id WHERE NOT id IN $others RETURN collect(id)"
    ((others,),) = values(db, ours, others=[])

    def create_and_cut(*arguments, **options):
        calls.append(create(*arguments, **options))
        if len(calls) == 1:
            ((cut,),) = values(db, ours, others=others)
            write(db, "CALL dbms.killConnections($cut)", cut=cut)
        return calls[-1]

    monkeypatch.setattr(writing, "create", create_and_cut)
    with Connection(neo4j_server.uri, neo4j_server.username, neo4j_server.password) as loader:
        assert store.load(loader, graph).action == "created"
    assert (len(calls), held(db, graph.name), leftovers(db)) == (2, expected(graph), 0)


def sizes_and_fates(subject):
    flows = subject.flow_of(subject.reacton("S1")).flows
    return len(subject.molecules), len(flows), questions.trace(subject, "S1", "M0", routes=0).fates
