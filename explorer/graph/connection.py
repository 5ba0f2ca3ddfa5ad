"""A connection to Neo4j: one server, a cluster or Aura."""

import logging
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, Self, TypeVar

import neo4j
from neo4j.exceptions import DriverError, Neo4jError

from explorer.graph import answers, failures
from explorer.model import progress
from explorer.model.errors import DatabaseError, ExplorerError, InputError
from explorer.model.version import __version__

Result = TypeVar("Result")
Transaction = neo4j.ManagedTransaction | neo4j.Transaction

_SCHEMES = ("bolt", "bolt+s", "bolt+ssc", "neo4j", "neo4j+s", "neo4j+ssc")
_ATTEMPTS = 30
_ANSWER_SECONDS = 8  # to connect and log in
_IDS = "UNWIND $nodes AS node MATCH (n) WHERE elementId(n) = node RETURN node, n.id"
_REVISION = """
MATCH (n:Network|State) WHERE n.reacton_explorer AND ($network IS NULL OR n.network = $network)
RETURN collect([elementId(n), n.loaded]) AS revision
"""

# With no handler at all, Python would print each of the driver's retries.
logging.getLogger("neo4j").addHandler(logging.NullHandler())


class Connection:
    """Reads are routed as reads, writes are retried, and every failure is an ExplorerError.

    With no `database`, it is the user's home database. Use it in a `with` block, which checks the login.
    """

    def __init__(self, uri: str, username: str, password: str | None, database: str | None = None) -> None:
        if "@" in uri:
            raise InputError("Neo4j's address cannot hold a login. Set NEO4J_USERNAME and NEO4J_PASSWORD.")
        if uri.partition("://")[0] not in _SCHEMES:
            raise InputError(
                f"{uri} is not an address of Neo4j, such as bolt://localhost:7687 or neo4j+s://HOST."
            )
        self.uri, self.username, self.password, self.database = uri, username, password, database
        self._closed = False
        with self._explaining():
            try:
                self._driver = neo4j.GraphDatabase.driver(
                    uri,
                    auth=None if password is None else (username, password),
                    user_agent=f"reacton-explorer/{__version__}",
                    connection_timeout=_ANSWER_SECONDS,
                    connection_acquisition_timeout=_ANSWER_SECONDS,
                    # A cluster needs time to elect a new leader. A single server that is gone stays gone.
                    max_transaction_retry_time=30 if uri.startswith("neo4j") else 5,
                    notifications_min_severity="OFF",
                    telemetry_disabled=True,
                )
            except ValueError as error:
                raise InputError(f"{uri} is not an address of Neo4j: {error}") from error
        # Shared by all sessions, so that each transaction waits for whatever the last one saw committed.
        self._bookmarks = neo4j.GraphDatabase.bookmark_manager()

    def __enter__(self) -> Self:
        progress.report("Connecting to Neo4j")
        try:
            with self.session() as session:  # not retried, so a server that is down is told at once
                failures.check_release(session.run("RETURN 1").consume().server.agent, self.uri)
        except ExplorerError:
            self.close()
            raise
        progress.report("Asking Neo4j")
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Close the connection."""
        if not self._closed:
            self._closed = True
            self._driver.close()

    @contextmanager
    def session(self, write: bool = False, warned: bool = False) -> Iterator[neo4j.Session]:
        """Open a session whose transactions are not retried unless they are managed.

        It may `write` or only read. If it is `warned`, the server sends its warnings with each result.
        """
        with self._explaining(), self.raw_session(write, warned) as session:
            yield session

    def raw_session(self, write: bool = False, warned: bool = False) -> neo4j.Session:
        """Open a `session` that raises the driver's own errors, for use inside one that retries."""
        if self._closed:
            raise DatabaseError(f"The connection to Neo4j at {self.uri} is closed. Connect again.")
        return self._driver.session(
            database=self.database,
            default_access_mode=neo4j.WRITE_ACCESS if write else neo4j.READ_ACCESS,
            bookmark_manager=self._bookmarks,
            fetch_size=-1,
            notifications_min_severity="WARNING" if warned else "OFF",
        )

    def write(self, work: Callable[[Transaction], Result]) -> Result:
        """Run `work` in one transaction. It must be repeatable, since a passing failure is retried."""
        with self.session(write=True) as session:
            return session.execute_write(work)

    def read(
        self, work: Callable[[Transaction], Result], network: str | None = None, warned: bool = False
    ) -> Result:
        """Run `work`, which cannot write, on one version of a network, or by default of all of them.

        Neo4j has no snapshots, and a reader may see half of a commit. So the networks' revision is read
        before and after, and the work is repeated if they differ. Each of these transactions waits, by its
        bookmark, until every commit that began before it is complete, so none can slip between them.
        `warned` is as for `session`.
        """

        def revision(tx: Transaction) -> list[str] | None:
            try:
                return sorted(map(str, tx.run(_REVISION, network=network).single(strict=True)[0]))
            except Neo4jError as error:
                if error.code != "Neo.ClientError.Statement.EntityNotFound":
                    raise
                return None

        with self.session(warned=warned) as session:
            before = session.execute_read(revision)
            for _ in range(_ATTEMPTS):
                try:
                    result = session.execute_read(work)
                except (ExplorerError, Neo4jError, LookupError, TypeError, ValueError):
                    # Half a commit can break a reader in any way. A failed transaction leaves no bookmark.
                    session.execute_read(revision)
                    after = session.execute_read(revision)
                    if after == before is not None:
                        raise
                else:
                    after = session.execute_read(revision)
                    if after == before is not None:
                        return result
                before = after
        raise DatabaseError("The stored networks kept changing while they were read. Try again.")

    def rows(self, cypher: str, parameters: Mapping[str, Any] | None = None) -> list[dict[str, Any]]:
        """Return the rows of some `cypher` that only reads, with these `parameters`."""
        return self.read(lambda tx: fetch(tx, cypher, parameters))

    def rows_and_warnings(
        self, cypher: str, parameters: Mapping[str, Any], write: bool = False
    ) -> tuple[list[dict[str, Any]], list[str]]:
        """Run a person's own `cypher`, which may `write` if allowed, and return also what Neo4j warns of."""

        def work(runner: Transaction | neo4j.Session) -> tuple[list[dict[str, Any]], list[str]]:
            result = _run(runner, cypher, parameters)
            rows = _rows(runner, result)
            notes = [status for status in result.consume().gql_status_objects if status.is_notification]
            # A description reads "warn: label does not exist. The label `Molcule` does not exist. ..."
            said = (note.status_description.removeprefix("warn: ") for note in notes)
            return rows, list(dict.fromkeys(text.partition(". ")[2] or text for text in said))

        if not write:
            return self.read(work, warned=True)
        with self.session(write=True, warned=True) as session:  # not retried: it may not be repeatable
            return work(session)

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        try:
            yield
        except (Neo4jError, DriverError) as error:
            raise failures.explain(error, self.uri, self.username, self.database) from error
        except UnicodeEncodeError as error:
            raise InputError(
                f"{error.object[:80]!a} is not valid Unicode, so Neo4j cannot take it."
            ) from error


def fetch(tx: Transaction, cypher: str, parameters: Mapping[str, Any] | None = None) -> list[dict[str, Any]]:
    """Return the rows of some `cypher` with these `parameters`, in the transaction `tx`.

    Nodes, edges and paths are the driver's, but an edge that comes without its nodes is an `answers.Edge`.
    """
    return _rows(tx, _run(tx, cypher, parameters or {}))


def _run(runner: Transaction | neo4j.Session, cypher: str, parameters: Mapping[str, Any]) -> neo4j.Result:
    if not isinstance(cypher, str) or not cypher.strip():
        raise InputError("The query must be Cypher text, and cannot be empty.")
    try:
        return runner.run(cypher, dict(parameters))
    except UnicodeEncodeError:
        raise
    except (TypeError, ValueError, OverflowError) as error:  # the driver could not pack a value
        odd = " or ".join(f"${name}" for name, value in parameters.items() if not _is_plain(value))
        raise InputError(
            f"Neo4j cannot take the parameter {odd}: {error}. It takes None, booleans, integers of 64 bits, "
            "floats, text, lists, and dictionaries whose keys are text."
        ) from error


def _is_plain(value: Any) -> bool:
    if isinstance(value, dict):
        return all(isinstance(key, str) and _is_plain(inner) for key, inner in value.items())
    if isinstance(value, (list, tuple)):
        return all(map(_is_plain, value))
    return (
        -(2**63) <= value < 2**63 if isinstance(value, int) else isinstance(value, (float, str, type(None)))
    )


def _rows(runner: Transaction | neo4j.Session, result: neo4j.Result) -> list[dict[str, Any]]:
    rows = [dict(record) for record in result]
    nodes = result.graph().nodes
    if bare := [node.element_id for node in nodes if not node.labels and not node.keys()]:
        ids = {node.element_id: node.get("id") for node in nodes} | dict(
            runner.run(_IDS, nodes=bare).values()
        )
        return [answers.with_ends(row, ids) for row in rows]
    return rows
