"""`reactons server`: start, stop and look at the local Neo4j."""

from contextlib import suppress
from dataclasses import replace
from uuid import uuid4

import typer

from explorer.cli.console import AsJson, print_json, showing_progress
from explorer.model.errors import DatabaseError, ServerError
from explorer.server.java import find_java
from explorer.server.local import LocalServer, Running
from explorer.server.process import java_of
from explorer.views.terminal import print_line

STAYS_UP = "Neo4j stays up until you run: reactons server stop"

app = typer.Typer(
    no_args_is_help=True,
    rich_markup_mode=None,
    help="Start, stop or look at the local Neo4j.\n\nExample: reactons server status",
)


@app.command()
def start(as_json: AsJson = False) -> None:
    """Start the local Neo4j, downloading it the first time.

    Example: reactons server start
    """
    server = LocalServer()
    with showing_progress():
        running = server.start()
        _warm_up(running)
    _report(server, running, as_json)


@app.command()
def stop(as_json: AsJson = False) -> None:
    """Stop the local Neo4j. The stored networks are kept.

    Example: reactons server stop
    """
    server = LocalServer()
    with showing_progress():
        stopped = server.stop()
    if stopped and not as_json:
        print_line("The local Neo4j is stopped. The stored networks are kept.")
    else:
        _report(server, None, as_json)


@app.command()
def status(as_json: AsJson = False) -> None:
    """Say whether the local Neo4j is running, where, and on which Java.

    Example: reactons server status --json
    """
    server = LocalServer()
    with showing_progress():
        running = server.status()
    _report(server, running, as_json)


def _warm_up(running: Running) -> None:
    """Spare the first load the seconds that a new Java process takes over its first statements."""
    from explorer.api.examples import example
    from explorer.api.pipeline import decompose
    from explorer.graph import store
    from explorer.graph.connection import Connection
    from explorer.graph.tables import network_graph

    graph = network_graph(decompose(replace(example("ecoli37"), name=uuid4().hex)))
    # The server is up, as was asked. Whatever stops a load is told by that load.
    with suppress(DatabaseError), Connection(running.uri, running.username, running.password) as db:
        store.rehearse(db, graph)


def _report(server: LocalServer, running: Running | None, as_json: bool) -> None:
    """The password is left to `reactons browser`, since this output is often pasted and logged."""
    try:
        java, lack = java_of(running.pid) if running else find_java(), ""
    except ServerError as error:
        java, lack = None, str(error)
    if as_json:
        print_json(
            {
                "running": running is not None,
                "home": str(server.home),
                "pid": running and running.pid,
                "uri": running and running.uri,
                "url": running and running.browser_url,
                "java": java and {"path": java.path, "version": java.version},
            }
        )
    elif running is None:
        print_line(f"The local Neo4j is not running. Its home is {server.home}")
        print_line(lack or f"It would run on Java {java}")
    else:
        print_line(f"The local Neo4j is running (process {running.pid}).")
        print_line(f"  Database  {running.uri}")
        print_line(f"  Browser   {running.browser_url}")
        print_line(f"  Home      {server.home}")
        print_line(f"  Java      {java or 'one that is no longer installed'}")
        print_line("  Login     shown by: reactons browser")
        print_line(STAYS_UP)
