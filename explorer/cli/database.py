"""Which database a command uses: the one that it is pointed at, or else the local server."""

import os
import sys
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from explorer.api.database import Database

Uri = Annotated[
    str | None,
    typer.Option(
        "--uri", metavar="URI", help="Neo4j's address. Default: NEO4J_URI, or else the local server."
    ),
]
NetworkName = Annotated[
    str | None, typer.Option("--network", metavar="N", help="A stored network. Default: the one loaded last.")
]
StateName = Annotated[
    str | None,
    typer.Option(
        "--state", metavar="S", help="One of its states. Default: `default`, or else the last loaded."
    ),
]


def given_uri(uri: str | None) -> str | None:
    """Return the address that the user gave, if any."""
    return uri or os.environ.get("NEO4J_URI") or None


def connect(uri: str | None = None) -> "Database":
    """Connect to the user's database, or to the local server, which is started if need be."""
    _import_driver()
    from explorer.api import database

    return database.connect(uri)


def _import_driver() -> None:
    """Import the driver without its support for data frames, which takes longer than a whole trace."""
    unused = [name for name in ("numpy", "pandas", "pyarrow") if name not in sys.modules]
    sys.modules.update(dict.fromkeys(unused))  # type: ignore[arg-type]  # None makes an import fail
    try:
        import neo4j  # noqa: F401
    finally:
        for name in unused:
            del sys.modules[name]
