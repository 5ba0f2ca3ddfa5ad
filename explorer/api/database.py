"""The stored networks, for Python and for the commands."""

import functools
import inspect
import json
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, Self, TypeVar

from explorer.api import labelling, questions
from explorer.graph import catalog, library
from explorer.graph.columns import Saved
from explorer.graph.connection import Connection, Transaction, fetch
from explorer.graph.subject import StoredNetwork
from explorer.model import progress
from explorer.model.errors import InputError
from explorer.model.subject import Subject

if TYPE_CHECKING:
    from explorer.api.result import Decomposition
    from explorer.graph.arguments import Arguments
    from explorer.graph.store import Loaded, Update
    from explorer.graph.tables import NetworkGraph

Result = TypeVar("Result")
Rows = list[dict[str, Any]]


class Answer(NamedTuple, Generic[Result]):
    """What a question gave, and of which network and state it was asked."""

    choice: catalog.Choice
    value: Result


def connect(
    uri: str | None = None,
    username: str | None = None,
    password: str | None = None,
    database: str | None = None,
) -> "Database":
    """Connect to the database that the commands would use. Use it in a `with` block, or `close` it.

    Args:
        uri: Neo4j's address. By default NEO4J_URI, or else the local server, which is started if need be.
        username: By default NEO4J_USERNAME, or `neo4j`.
        password: By default NEO4J_PASSWORD.
        database: By default NEO4J_DATABASE, or the user's home database.

    Raises:
        DatabaseError: Neo4j is down, or refuses the login.
        ServerError: The local server cannot be installed or started.
    """
    if uri := uri or os.environ.get("NEO4J_URI"):
        connection = Connection(
            uri,
            username or os.environ.get("NEO4J_USERNAME") or "neo4j",
            os.environ.get("NEO4J_PASSWORD") if password is None else password,
            database or os.environ.get("NEO4J_DATABASE") or None,
        )
    else:
        from explorer.server.local import LocalServer

        running = LocalServer().start()
        login = (username or running.username, running.password if password is None else password)
        connection = Connection(running.uri, *login, database or "neo4j")
    return Database(connection.__enter__())


def _of_stored(question: Callable[..., Result]) -> Callable[..., Result]:
    """Make a question a method that asks a stored `network` and `state`, with the commands' defaults."""

    @functools.wraps(question)
    def method(
        self: "Database",
        *arguments: Any,
        network: str | None = None,
        state: str | None = None,
        **keywords: Any,
    ) -> Result:
        return self.ask(lambda subject: question(subject, *arguments, **keywords), network, state)[0].value

    own = [*inspect.signature(method, follow_wrapped=False).parameters.values()]
    asked = inspect.signature(question)
    parameters = [own[0].replace(kind=own[0].POSITIONAL_ONLY), *[*asked.parameters.values()][1:], *own[2:4]]
    method.__signature__ = asked.replace(parameters=parameters)  # type: ignore[attr-defined]
    return method


class Database:
    """The networks that are stored in one Neo4j. Every change is whole or not at all.

    The questions take what they take on a Decomposition, and also a stored `network` and `state`: by default
    the network that was loaded last, and its state `default` or else its last. Rows are dictionaries.
    `store`, `answer` and `ask` serve the commands.
    """

    def __init__(self, connection: Connection) -> None:
        self.connection = connection

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Close the connection. The local server stays up."""
        self.connection.close()

    trace = _of_stored(questions.trace)
    label = _of_stored(labelling.label)
    pathways = _of_stored(questions.pathways)
    cores = _of_stored(questions.cores)

    def load(self, decomposition: "Decomposition", name: str | None = None) -> "Loaded":
        """Store a decomposition, or add its state to the same network where that is stored.

        Args:
            decomposition: What `decompose` gave.
            name: Store it under this name, in the place of any other network of that name.

        Returns:
            The `network`, the `state`, the `action` that was taken, and a `summary` in words.

        Raises:
            InputError: With no `name`, the network's own is taken, or stored states would be lost.
        """
        from explorer.graph.tables import network_graph
        from explorer.model.decomposition import Decomposed

        if not isinstance(decomposition, Decomposed):
            raise InputError(f"load takes a Decomposition, not a {type(decomposition).__name__}.")
        named = decomposition
        if name is not None:
            named = replace(named, network=replace(named.network, name=name))
        return self.store(network_graph(named), lambda: named, replace=name is not None)

    def store(self, graph: "NetworkGraph", source: Callable[[], "Decomposition"], replace: bool) -> "Loaded":
        """Store a `graph`, and with `replace` let it oust another network of its name.

        `source` gives its decomposition, and is called only if stored states must be computed again.
        """
        from explorer.graph import store

        try:
            return store.load(self.connection, graph, replace)
        except store.Outdated:
            return store.load(self.connection, graph, replace, self._update(graph, source()))

    def _update(self, graph: "NetworkGraph", decomposition: "Decomposition") -> "Update":
        from explorer.api.pipeline import restated
        from explorer.graph.store import Update
        from explorer.graph.tables import state_graph

        def read(tx: Transaction) -> tuple[list[tuple[Any, Mapping[str, Any]]], set[tuple[Any, ...]]]:
            (names,) = (row["states"] for row in catalog.stored_networks(tx) if row["network"] == graph.name)
            others = set(names) - {state.name for state in graph.states}
            stored = [StoredNetwork(tx, catalog.Choice(graph.name, name)) for name in sorted(others)]
            transfers = StoredNetwork(tx, catalog.Choice(graph.name, None)).transfers_of(None)
            return [(one.state, one.about) for one in stored], pairs(transfers)

        def pairs(transfers: Sequence[Any]) -> set[tuple[Any, ...]]:
            """Groups are numbered anew when a basis changes, so elements are compared where there are any."""
            elements = {element.id for element in decomposition.elements}
            return {
                (*t[:4], f"{float(t.count):.9g}") for t in transfers if not elements or t.reacton in elements
            }

        progress.report("Computing the stored states again")
        states, old = self.connection.read(read, graph.name)
        again = {}
        for state, about in states:
            whole = restated(decomposition, state, json.loads(about["options"]), about["warnings"])
            whole = replace(whole, network=replace(whole.network, name=graph.name))
            again[state.name] = (about["loaded"], state_graph(whole))
        return Update(again, tuple(sorted({pair[1] for pair in old ^ pairs(decomposition.transfers)})))

    def networks(self) -> Rows:
        """Return what is recorded of each stored network, the one loaded last first."""
        return self.connection.read(catalog.stored_networks)

    def drop(self, name: str, state: str | None = None) -> str:
        """Remove the network `name` with all its states, or only one `state`. Return what went."""
        from explorer.graph import store

        return store.drop(self.connection, name, state)

    def query(self, name: str, /, **parameters: Any) -> Rows:
        """Return the rows of a query in the library.

        Args:
            name: The query, as `reactons query` lists it.
            **parameters: Its parameters. Molecules and reactons are found as in `trace`, and `network` and
                `state` have the same defaults.
        """
        return _plain(self.answer(library.query(name), parameters)[1])

    def cypher(self, text: str, /, **parameters: Any) -> Rows:
        """Return the rows of your own Cypher, which may only read.

        Args:
            text: The query.
            **parameters: The values of its `$names`. They are sent apart from the text, and not looked up.
        """
        return _plain(self.connection.rows(text, parameters))

    def answer(
        self, query: library.Query, given: Mapping[str, Any], dry: bool = False
    ) -> tuple["Arguments", Rows]:
        """Return what the `given` parameters were taken to mean and, unless `dry`, the `query`'s rows."""
        from explorer.graph.arguments import checked, resolve

        values = checked(query, given)

        def work(tx: Transaction) -> tuple["Arguments", Rows]:
            arguments = resolve(tx, query, values)
            return arguments, [] if dry else fetch(tx, query.body, arguments.values)

        return self.connection.read(work)

    def ask(
        self,
        question: Callable[[Subject], Result],
        network: str | None = None,
        state: str | None = None,
        states: str | None = None,
        keep: Callable[[Subject, Result], Sequence[Saved]] | None = None,
    ) -> list[Answer[Result]]:
        """Put a `question` to one `state` of a `network`, or to all that fit `states`, in one version of it.

        `keep` gives the nodes and edges of an answer, which are then stored.
        """

        def work(tx: Transaction) -> list[tuple[Answer[Result], str, Sequence[Saved]]]:
            several = states is not None and catalog.matching_states(tx, network, states)
            found = []
            for choice in several or [catalog.choose(tx, network, state)]:
                subject = StoredNetwork(tx, choice)
                with choice.naming():
                    value = question(subject)
                kept = keep(subject, value) if keep else ()
                found.append((Answer(choice, value), subject.about["loaded"] if keep else "", kept))
            return found

        found = self.connection.read(work)
        for (choice, _), loaded, kept in found:
            if kept:
                from explorer.graph import store

                store.save(self.connection, choice.network, choice.state, loaded, kept)
        return [answer for answer, _, _ in found]


def _plain(rows: Rows) -> Rows:
    from explorer.graph.answers import as_json

    return list(as_json(rows))
