"""`reactons browser`, and the `--open` of other commands."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Final

import typer

from explorer.cli.console import AsJson, print_json, say, showing_progress
from explorer.cli.database import Uri, connect, given_uri
from explorer.cli.server import STAYS_UP
from explorer.model.errors import InputError
from explorer.model.wording import counted
from explorer.server.browser import Pages, find_pages, open_page, query_url
from explorer.views.output import check_writable, write_files
from explorer.views.terminal import print_line

if TYPE_CHECKING:
    from explorer.graph.connection import Connection

EXAMPLES: Final = ("central", "toy", "ecoli37")  # in this order, so that commands then use ecoli37


def browser(
    files: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Only write the style, guide and queries, to import elsewhere."),
    ] = None,
    uri: Uri = None,
    as_json: AsJson = False,
) -> None:
    """Open Neo4j Browser and show the login. With --json, no window opens.

    Example: reactons browser
    """
    if files is not None:
        _write(files, as_json)
        return
    with showing_progress(), connect(uri) as database:
        db = database.connection
        pages = find_pages(db)
        stored = {row["network"] for row in database.networks()}
    if as_json:
        print_json(login_json(db, pages))
        return
    for line in login_lines(db, pages):
        print_line(line)
    if not open_page(pages.url):
        print_line("No web browser could be opened from here, so open that address yourself.")
    if pages.guide is None:
        print_line("For the style, the guide and the queries, run: reactons browser --files DIR")
    elif not stored.issuperset(EXAMPLES):
        print_line("The guide's questions are about the examples. To load them, run: reactons demo")
    if not given_uri(uri):
        print_line(STAYS_UP)


def show_in_browser(uri: str | None, cypher: str) -> None:
    """Open the Browser of the database that a command has used, with `cypher` ready to run."""
    with connect(uri) as database:
        db = database.connection
        pages = find_pages(db)
    url = query_url(pages.url, cypher)
    say("\n".join(login_lines(db, pages)))
    if open_page(url):
        say("The query is in Browser's editor. Log in if asked, and run it with the button beside it.")
    else:
        say(f"No web browser could be opened from here. This address has the query in the editor:\n{url}")


def login_lines(db: "Connection", pages: Pages) -> list[str]:
    """Say where Browser is and how to log in. A password that the user gave is not shown."""
    given = db.password == os.environ.get("NEO4J_PASSWORD")
    password = "none" if db.password is None else "the one in NEO4J_PASSWORD" if given else db.password
    return [f"Neo4j Browser  {pages.url}", f"Username       {db.username}", f"Password       {password}"]


def login_json(db: "Connection", pages: Pages) -> dict[str, Any]:
    """Return the values that `reactons browser --json` prints."""
    return {**pages._asdict(), "uri": db.uri, "username": db.username, "password": db.password}


def _write(folder: Path, as_json: bool) -> None:
    from explorer.server.guide import importable_files

    check_writable(folder, folder=True)
    contents = {folder / name: text.encode() for name, text in importable_files().items()}
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {folder}: {error.strerror}.") from error
    write_files(contents)
    if as_json:
        print_json({"files": list(map(str, contents))})
    else:
        print_line(
            f"Wrote {counted(len(contents), 'file')} in {folder}. Its README.txt says how to import them."
        )
