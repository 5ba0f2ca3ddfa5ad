"""A connection to the tests' Neo4j, the command pointed at it, and the networks that several files use."""

import json
from typing import NamedTuple

import pytest

import explorer
from explorer.api.database import Database
from explorer.api.demo import demo_states, save_demo_answers
from explorer.cli.app import app
from explorer.graph.connection import Connection
from explorer.model.errors import ExplorerError
from tests.graph.stored import put
from tests.support import shared


class Ran(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)


@pytest.fixture(scope="session")
def db(neo4j_server):
    with Connection(neo4j_server.uri, neo4j_server.username, neo4j_server.password) as connection:
        yield connection


@pytest.fixture
def command(neo4j_server, monkeypatch, capsys):
    """Run `reactons` within this process, which is several times quicker than starting one."""
    for name, value in neo4j_server.env.items():
        monkeypatch.setenv(name, value)

    monkeypatch.setattr(ExplorerError, "names_flags", True)

    def run(*arguments):
        try:
            code, error = app(list(map(str, arguments)), standalone_mode=False) or 0, ""
        except ExplorerError as raised:
            code, error = 2, f"error: {raised}\n"
        out, err = capsys.readouterr()
        return Ran(code, out, err + error)

    return run


@pytest.fixture(scope="module")
def examples(db):
    """The demo's networks, stored as it stores them. Gives the paper's two."""
    for decomposition in demo_states("central"):
        put(db, decomposition, "central")
    found = {name: explorer.decompose(explorer.example(name)) for name in ("toy", "ecoli37")}
    for name, decomposition in found.items():
        put(db, decomposition, name)
    save_demo_answers(Database(db), ["toy", "central"])
    return found


@pytest.fixture(scope="session")
def core_states():
    network = explorer.read(shared("networks/metabolic/e_coli_core.xml.gz"))
    return {
        "default": explorer.decompose(network),
        "anaerobic": explorer.decompose(network, bounds={"EX_o2_e": (0, 1000)}, state="anaerobic"),
    }


@pytest.fixture(scope="module")
def core(db, core_states):
    """E. coli core by state, with and without oxygen, stored as `core`."""
    for decomposition in core_states.values():
        put(db, decomposition, "core")
    return core_states
