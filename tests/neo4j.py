"""A real Neo4j for the tests, apart from the user's own store.

It is the local server, in a temporary home on free ports. With `pytest --docker` it is the image that
docker-compose.yml names, through testcontainers.
"""

import secrets
from dataclasses import dataclass, field

import pytest
import yaml

from explorer.server.local import LocalServer
from explorer.server.settings import ANY_PORTS
from tests.support import ROOT


@dataclass(frozen=True)
class Login:
    uri: str
    username: str
    password: str = field(repr=False)

    @property
    def env(self):
        """What points the command at this server."""
        return {"NEO4J_URI": self.uri, "NEO4J_USERNAME": self.username, "NEO4J_PASSWORD": self.password}


def pytest_addoption(parser):
    parser.addoption("--docker", action="store_true", help="run the database tests on Neo4j's Docker image")


def compose_service():
    """Return the Neo4j service of docker-compose.yml."""
    return yaml.safe_load((ROOT / "docker-compose.yml").read_text(encoding="utf-8"))["services"]["neo4j"]


def container_class():
    """Return testcontainers' class for Neo4j, which is slow to import."""
    from testcontainers.community.neo4j import Neo4jContainer

    return Neo4jContainer


@pytest.fixture(scope="session")
def local_server(tmp_path_factory):
    """A running LocalServer that tests share, and so must leave running."""
    server = LocalServer(tmp_path_factory.mktemp("server"), ANY_PORTS)
    try:
        server.start()
        yield server
    finally:
        server.stop()


@pytest.fixture(scope="session")
def neo4j_server(request):
    """The Login of a database that tests share."""
    if not request.config.getoption("--docker"):
        running = request.getfixturevalue("local_server").start()
        yield Login(running.uri, running.username, running.password)
        return
    with container_class()(compose_service()["image"], password=secrets.token_hex(12)) as container:
        yield Login(container.get_connection_url(), container.username, container.password)
