"""What the driver and the server really do: odd answers, odd parameters, and ports that are not our Neo4j."""

import json
import socket
import threading
from contextlib import contextmanager
from fractions import Fraction

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from explorer.graph import connection, failures, library
from explorer.graph.connection import Connection
from explorer.graph.literals import literal
from explorer.model.errors import DatabaseError, InputError, NotFoundError
from tests.support import reactons_here


@pytest.fixture(scope="module")
def db(neo4j_server):
    with Connection(neo4j_server.uri, neo4j_server.username, neo4j_server.password) as opened:
        yield opened


@pytest.fixture
def cypher(neo4j_server, monkeypatch):
    for name, value in neo4j_server.env.items():
        monkeypatch.setenv(name, value)
    return lambda *words: reactons_here("query", "--cypher", *words)


@pytest.mark.parametrize("flags", [(), ("--write",)])
def test_a_mistyped_label_type_or_property_is_named(cypher, flags):
    run = cypher("MATCH (m:Molcule)-[:FLWO]->() RETURN m.nmae", "--json", *flags)
    assert (run.returncode, json.loads(run.stdout)) == (0, [])
    warnings = [line for line in run.stderr.splitlines() if line.startswith("warning: ")]
    assert [sum(word in line for line in warnings) for word in ("Molcule", "FLWO", "nmae")] == [1, 1, 1]
    assert "warning" not in cypher("RETURN 1", *flags).stderr


def test_an_edge_alone_has_its_ends(cypher):
    edge = {"type": "PROBES", "from": "a", "to": "b", "flow": 2}
    try:
        made = "CREATE (:Probe {id: 'a'})-[e:PROBES {flow: 2}]->(:Probe {id: 'b'}) RETURN e"
        assert json.loads(cypher(made, "--write", "--json").stdout) == [{"e": edge}]
        found = "MATCH (a:Probe)-[e]->() RETURN a, {edges: [e]} AS inner"
        assert json.loads(cypher(found, "--json").stdout)[0]["inner"] == {"edges": [edge]}
        assert "PROBES 2" in cypher("MATCH (:Probe)-[e]->() RETURN e").stdout
        assert "2" not in cypher("MATCH path = (:Probe)-->() RETURN path, 1 AS flow").stdout
    finally:
        cypher("MATCH (n:Probe) DETACH DELETE n", "--write")


def test_a_point_keeps_its_srid(cypher):
    text = "RETURN point({longitude: 1, latitude: 2, height: 3}) AS p"
    assert json.loads(cypher(text, "--json").stdout) == [{"p": {"srid": 4979, "x": 1, "y": 2, "z": 3}}]
    assert "point({srid: 4979, x: 1.0" in cypher(text).stdout


def test_a_parameter_may_have_any_key(cypher):
    run = cypher("RETURN $m.`a b` AS x", "-p", 'm={"a b": 1}', "--json")
    assert json.loads(run.stdout) == [{"x": 1}]


@given(st.text("`\\u0 6é;'\"\n", min_size=1, max_size=8))
@example("\\u0060: 2, `x")
def test_any_key_is_read_back_as_written(db, key):
    with db.session() as session:
        assert session.run(f"RETURN {literal({key: 1})}").single()[0] == {key: 1}


def test_a_value_that_python_cannot_hold_is_named(cypher):
    run = cypher("RETURN date({year: 99999}) AS late")
    assert run.returncode == 2 and "'late'" in run.stderr and "Cannot reach" not in run.stderr


@pytest.mark.parametrize(
    "value", [{1}, Fraction(1, 2), 2**70, {1: 2}, [[len]]], ids=lambda v: type(v).__name__
)
def test_a_parameter_that_neo4j_cannot_take_is_named(db, value):
    with pytest.raises(InputError, match=r"cannot take the parameter \$odd:"):
        db.rows("RETURN $fine, $odd", {"fine": [1.5, {"a": None}], "odd": value})
    assert db.rows("RETURN 1 AS one") == [{"one": 1}]


def test_a_library_query_s_own_complaint_is_passed_on_as_it_stands(db):
    fates = library.query("fates")
    with pytest.raises(NotFoundError, match=r'^No reacton of nowhere is called "x"\. The query .* ids\.$'):
        db.rows(fates.body, {**fates.examples, "network": "nowhere", "reacton": '"x"'})
    with pytest.raises(InputError, match="cannot run the query"):
        db.rows("RETURN date('soon')")


def test_a_closed_connection_says_so(db):
    with Connection(db.uri, db.username, db.password) as other:
        other.close()
        with pytest.raises(DatabaseError, match="is closed"):
            other.rows("RETURN 1")


@contextmanager
def greeting(reply):
    """Listen on a port that answers Bolt's handshake with `reply`, and says nothing more."""

    def answer():
        with listener.accept()[0] as peer:
            peer.recv(20)
            peer.sendall(reply)
            while peer.recv(1000):
                pass

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=answer, daemon=True).start()
        yield f"127.0.0.1:{listener.getsockname()[1]}"


@pytest.mark.parametrize(
    "bolt", [b"\0\0\4\4", b"\0\0\0\5", b"\0\0\0\0"], ids=["4.4", "5.0", "none in common"]
)
def test_a_server_with_an_old_protocol_is_too_old(bolt):
    with greeting(bolt) as address, pytest.raises(DatabaseError, match=r"too old.*5\.26 or later"):
        Connection(f"bolt://{address}", "neo4j", "password").__enter__()


def test_a_server_with_a_new_protocol_is_judged_by_its_release(db, monkeypatch):
    for agent in ("Neo4j/5.26.0", "Neo4j/5.27-aura", "Neo4j/2025.01.0", "Neo4j/dev"):
        failures.check_release(agent, db.uri)
    with pytest.raises(DatabaseError, match=r"too old: it is 5\.9\.0"):
        failures.check_release("Neo4j/5.9.0", db.uri)
    monkeypatch.setattr(failures, "_OLDEST", (3000, 1))
    with pytest.raises(DatabaseError, match=r"too old: it is 5\.26"):
        Connection(db.uri, db.username, db.password).__enter__()


@pytest.mark.parametrize("scheme", ["bolt", "neo4j", "bolt+ssc"])
def test_a_silent_port_is_given_up_on_by_our_limit(scheme, monkeypatch):
    assert connection._ANSWER_SECONDS < 10
    monkeypatch.setattr(connection, "_ANSWER_SECONDS", 0.25)
    with greeting(b"") as address, pytest.raises(DatabaseError, match="does not answer in time") as caught:
        Connection(f"{scheme}://{address}", "neo4j", "password").__enter__()
    assert "timeout=60" not in str(failures._chain(caught.value))  # the driver's own limit


def test_queries_are_listed_by_topic_and_the_programs_own_on_request():
    def listed(*flags):
        lines = reactons_here("query", *flags).stdout.splitlines()
        column = lines[0].index("query")
        cells = [
            (line[:column].strip(), line[column:].split(" ")[0]) for line in lines[2 : lines.index("", -3)]
        ]
        return [topic for topic, _ in cells if topic], {name for _, name in cells if name}

    topic = {each.name: each.topic for each in library.queries()}
    order = ["Start", "Flow", "Structure", "Genes", "Atoms", "Dynamics", "Comparing", "Pictures", "Program"]
    present = sorted(set(topic.values()), key=order.index)
    assert listed("--all") == (present, set(topic))
    assert listed() == (present[:-1], {name for name in topic if topic[name] != "Program"})
    assert {row["name"]: row["topic"] for row in json.loads(reactons_here("query", "--json").stdout)} == topic
