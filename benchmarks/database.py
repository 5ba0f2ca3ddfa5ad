"""A local Neo4j of a benchmark's own, in a temporary home."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager

from benchmarks.measure import NETWORKS, reactons, run
from explorer.server.local import LocalServer
from explorer.server.settings import ANY_PORTS

METABOLIC = NETWORKS / "metabolic"
IML1515 = METABOLIC / "iML1515.xml.gz"
TRACE = reactons("trace", "carbon", "--from", "glucose", "--network", "iML1515")


@contextmanager
def own_server() -> Iterator[LocalServer]:
    """Start an empty server, and point this process and the commands that it runs at it."""
    for name in [name for name in os.environ if name.startswith("NEO4J_")]:
        del os.environ[name]
    with tempfile.TemporaryDirectory() as home:
        os.environ["REACTONS_HOME"] = home
        server = LocalServer(ports=ANY_PORTS)
        try:
            server.start()
            run(reactons("server", "start"))
            yield server
        finally:
            server.stop()
