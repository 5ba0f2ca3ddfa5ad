"""On a real Neo4j: the Cypher script rebuilds what a load stores, and the clients' page runs."""

import doctest
import json
import re
from collections import Counter

import pytest
from neo4j import GraphDatabase
from neo4j.exceptions import ConstraintError

from explorer import examples
from explorer.views.exports.cypher import packed
from tests.support import ROOT, reactons
from tests.views.samples import write_hostile

ECOLI37 = (examples.ECOLI37, "--flux", examples.ECOLI37_FLUX)


@pytest.fixture
def driver(neo4j_server):
    with GraphDatabase.driver(
        neo4j_server.uri, auth=(neo4j_server.username, neo4j_server.password)
    ) as driver:
        yield driver


@pytest.fixture
def run(neo4j_server):
    def run(*arguments):
        done = reactons(*arguments, env=neo4j_server.env)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


def stored(driver, name):
    """Return every node and edge of a network, as a multiset."""
    nodes = "MATCH (a {network: $name}) RETURN labels(a), a {.*, loaded: a.loaded IS NULL}"
    edges = "MATCH (a {network: $name})-[e]->(b) RETURN [], a.id, type(e), properties(e), b.id"
    rows = [row for text in (nodes, edges) for row in driver.execute_query(text, name=name).records]
    return Counter(json.dumps([sorted(row[0]), *row[1:]], sort_keys=True) for row in rows)


def run_script(driver, path):
    """Split the script as the simplest client would: at semicolons."""
    with driver.session() as session:
        for statement in path.read_text(encoding="utf-8").split(";")[:-1]:
            session.run(statement).consume()


@pytest.mark.parametrize("source", ["ecoli37", "hostile"])
def test_the_script_rebuilds_the_graph_of_a_load(driver, run, tmp_path, source):
    given, start = (ECOLI37, "glucose") if source == "ecoli37" else ((write_hostile(tmp_path),), "<b>x & y")
    name = f'it\'s "exported" {source}'
    trace = ("trace", "carbon", "--from", start, "--network", name, "--json")
    run("export", *given, "--name", name, "-o", tmp_path / "graph.cypher")
    run_script(driver, tmp_path / "graph.cypher")
    rebuilt, answer = stored(driver, name), json.loads(run(*trace))
    assert answer["flow"] == (6 if source == "ecoli37" else 3)

    with pytest.raises(ConstraintError):
        run_script(driver, tmp_path / "graph.cypher")
    assert stored(driver, name) == rebuilt

    run("drop", name, "--yes")
    assert not stored(driver, name)
    run("load", *given, "--name", name)
    assert stored(driver, name) == rebuilt
    assert json.loads(run(*trace)) == answer
    run("drop", name, "--yes")


@pytest.mark.parametrize(
    "column",
    [
        ["", "a", "\\", "𝛼 ;", ""],
        [""],
        [["", ""], [""], ["a", ""]],
        [[], ["a"]],
        [2**63 - 1, -(2**63), 2**53 + 1],
        [0.1, 5e-324, 1e300, -2.0],
        [1.5, float("inf")],
        [1, 1.0, None],
        [[0.5], [1e-7, 2.0]],
    ],
)
def test_neo4j_reads_a_column_back_exactly(driver, column):
    [(found,)] = driver.execute_query(f"RETURN {packed(column)}").records
    assert repr(found) == repr(column)


def test_the_clients_page_reads_the_graph(neo4j_server, run, monkeypatch):
    run("load", *ECOLI37)
    for variable, value in neo4j_server.env.items():
        monkeypatch.setenv(variable, value)
    page = (ROOT / "docs" / "clients.md").read_text(encoding="utf-8")
    session = "\n".join(re.findall(r"```pycon\n(.*?)```", page, re.DOTALL))
    assert "from neo4j import" in session and "from py2neo import" in session
    failed, tried = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(session, {}, "clients.md", None, 0)
    )
    assert (failed, tried > 10) == (0, True)
