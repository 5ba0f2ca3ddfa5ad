"""The local Neo4j: a real server in a folder of its own, installed and started on demand.

Every change is made under one lock, so any number of commands may ask for the server at once, and
any of them may be killed at any point.
"""

import os
import time
from dataclasses import dataclass, field
from pathlib import Path

from explorer.model import progress
from explorer.model.errors import ServerError
from explorer.server import failures, process
from explorer.server.files import holding, plain_disk_errors, write_private
from explorer.server.home import Home
from explorer.server.java import find_java
from explorer.server.process import ServerProcess
from explorer.server.settings import ANY_PORTS, HOST, USUAL_PORTS, Ports, free_ports, heap_options

_USERNAME = "neo4j"
_START_SECONDS = 600  # recovering a large load after a crash is part of a start
_PORT_ATTEMPTS = 3


@dataclass(frozen=True)
class Running:
    """How to reach a server that is up."""

    uri: str
    username: str
    password: str = field(repr=False)
    browser_url: str
    pid: int


class LocalServer:
    """The server whose files are in `home`: by default REACTONS_HOME, or else the user's data folder."""

    def __init__(self, home: Path | None = None, ports: Ports = USUAL_PORTS) -> None:
        self.home = Path(home or os.environ.get("REACTONS_HOME") or _data_folder()).expanduser().resolve()
        self.files = Home(self.home)
        self._ports = ports

    def start(self) -> Running:
        """Return the running server, which is downloaded, installed and started first if need be."""
        with plain_disk_errors(self.home, "REACTONS_HOME"):
            if running := self._recorded():
                return running
            self.files.create()
            with holding(self.files.lock, "Waiting for another command to start Neo4j"):
                return self._recorded() or self._adopt() or self._launch()

    def status(self) -> Running | None:
        """Return the server if it is up. One that is on its way up is waited for."""
        with plain_disk_errors(self.home, "REACTONS_HOME"):
            running = self._recorded()
            if running or not self.files.password.exists() or not process.search(self.files.root):
                return running
            with holding(self.files.lock, "Waiting for Neo4j to start or stop"):
                return self._recorded() or self._adopt()

    def stop(self) -> bool:
        """Stop the server, and return whether there was one. What it stores is kept."""
        with plain_disk_errors(self.home, "REACTONS_HOME"):
            if not self.files.root.exists():  # it may have been deleted under a running server
                return self._end()
            with holding(self.files.lock, "Waiting for another command to start Neo4j"):
                self.files.pid.unlink(missing_ok=True)
                return self._end()

    def _end(self) -> bool:
        server = process.search(self.files.root)
        if server:
            progress.report("Stopping Neo4j")
            server.end()
        return server is not None

    def _recorded(self) -> Running | None:
        """The quick way: the pid file is written only once a server has answered a query."""
        try:
            server = process.recognise(int(self.files.pid.read_bytes()), self.files.root)
            return server and self._running(server)
        except (FileNotFoundError, NotADirectoryError, ValueError):
            return None

    def _adopt(self) -> Running | None:
        """Take over a server that an interrupted command left, starting or stopping."""
        server = process.search(self.files.root)
        if server and not self.files.password.exists():
            server.end()
            return None
        return server and self._await(server)

    def _launch(self) -> Running:
        heap_options()  # a bad REACTONS_HEAP, or no Java, is told before a long download
        find_java()
        self.files.pid.unlink(missing_ok=True)
        wish = self._ports
        for _ in range(_PORT_ATTEMPTS):
            jars = self.files.install()
            ports = free_ports(wish)
            self.files.configure(ports)
            server = process.launch(self.files.root, jars, ports, self.files.log)
            if running := server and self._await(server):
                return running
            if not failures.port_was_taken(self.files.logged()):
                break
            wish = ANY_PORTS
        raise ServerError(failures.explain(self.files.log, self.home))

    def _await(self, server: ServerProcess) -> Running | None:
        """Wait until the server answers a query, and record it. Return None if it ends instead."""
        progress.report("Starting Neo4j")
        deadline = time.monotonic() + _START_SECONDS
        # Until it says so, the ports may be another program's, which must not be sent the password.
        while self.files.log.exists() and not failures.has_started(self.files.logged()):
            if not server.alive:
                return None
            if time.monotonic() > deadline:
                raise ServerError(
                    f"The local Neo4j is not up after {_START_SECONDS // 60} minutes. Run the command again "
                    f"to wait longer, or end it with `reactons server stop`. Its log is {self.files.log}"
                )
            time.sleep(0.1)
        running = self._running(server)
        if not self._answers(running):
            server.end()
            return None
        self.files.unfinished.unlink(missing_ok=True)
        write_private(self.files.pid, f"{running.pid}\n")
        return running

    def _answers(self, running: Running) -> bool:
        """Whether the database itself, and not only the server around it, is up."""
        from neo4j import GraphDatabase, exceptions

        try:
            with (
                GraphDatabase.driver(running.uri, auth=(running.username, running.password)) as driver,
                driver.session(database="neo4j") as session,
            ):
                session.run("RETURN 1").consume()
        except exceptions.AuthError as error:
            raise ServerError(
                f"The local Neo4j refuses the password in {self.files.password}. If you changed it, write "
                "the new one there. Or delete that file to get another: the stored networks are kept."
            ) from error
        except (exceptions.Neo4jError, exceptions.DriverError):
            return False
        return True

    def _running(self, server: ServerProcess) -> Running:
        ports = server.ports
        return Running(
            uri=f"bolt://{HOST}:{ports.bolt}",
            username=_USERNAME,
            password=self.files.password.read_text(encoding="utf-8", errors="replace").strip(),
            browser_url=ports.page(f"?dbms=bolt://{_USERNAME}@{HOST}:{ports.bolt}"),
            pid=server.process.pid,
        )


def _data_folder() -> str:
    import platformdirs

    return platformdirs.user_data_dir("reacton-explorer", False)
