"""`reactons list` and `reactons drop`."""

import sys
from typing import Annotated

import typer

from explorer.cli.console import AsJson, print_json, say, showing_progress, warn
from explorer.cli.database import Uri, connect
from explorer.graph.columns import FORMAT
from explorer.model.errors import InputError
from explorer.views.terminal import print_line, print_table, printable

_COLUMNS = ("network", "states", "molecules", "reactions", "reactons", "basis", "source")


def list_networks(uri: Uri = None, as_json: AsJson = False) -> None:
    """List the stored networks and their states, the one loaded last first.

    Example: reactons list --json
    """
    with showing_progress(), connect(uri) as db:
        rows = db.networks()
    warn(
        f"{row['network']} is stored in format {row['format']}, which only a newer release can use."
        for row in rows
        if row["format"] not in range(1, FORMAT + 1)
    )
    if as_json:
        print_json(rows)
    elif rows:
        print_table(_COLUMNS, ([row[column] for column in _COLUMNS] for row in rows))
    else:
        print_line("No network is stored. Add one with `reactons load FILE`, or try `reactons demo`.")


def drop(
    network: Annotated[str, typer.Argument(metavar="NETWORK", help="The name of a stored network.")],
    state: Annotated[str | None, typer.Option(metavar="S", help="Remove only this state.")] = None,
    yes: Annotated[bool, typer.Option("--yes", "-y", help="Do not ask first.")] = False,
    uri: Uri = None,
    as_json: AsJson = False,
) -> None:
    """Remove a stored network with all its states, or one state.

    Example: reactons drop e_coli_core --state anaerobic --yes
    """
    if not yes:
        with showing_progress(), connect(uri) as db:
            from explorer.graph.store import describe

            _confirm(describe(db.connection, network, state))
    with showing_progress(), connect(uri) as db:
        removed = db.drop(network, state)
    if as_json:
        print_json({"network": network, "state": state, "removed": removed})
    else:
        print_line(f"Removed {removed}.")


def _confirm(doomed: str) -> None:
    print(printable(f"Remove {doomed}? [y/N] "), end="", file=sys.stderr, flush=True)
    answer = sys.stdin.readline() if sys.stdin else ""
    if not answer:
        say("")
        raise InputError("No answer came, so nothing was removed. Add --yes to remove it without asking.")
    if answer.strip().casefold() not in ("y", "yes"):
        say("Nothing was removed.")
        raise typer.Exit(1)
