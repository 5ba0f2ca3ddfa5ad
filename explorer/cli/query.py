"""`reactons query`."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Annotated, Any

import typer

from explorer.cli.console import AsJson, print_json, say, showing_progress, warn
from explorer.cli.database import NetworkName, StateName, Uri, connect
from explorer.graph import library
from explorer.model.errors import InputError
from explorer.views.terminal import print_line, print_table

if TYPE_CHECKING:
    from explorer.api.database import Database
    from explorer.graph.connection import Connection

Rows = list[dict[str, Any]]

_TOPICS = ("Start", "Flow", "Structure", "Genes", "Atoms", "Dynamics", "Comparing", "Pictures")
_PROGRAM = "Program"


def query(
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="A query of the library.")] = None,
    parameters: Annotated[
        list[str] | None,
        typer.Option("--parameter", "-p", metavar="KEY=VALUE", help="One of its parameters."),
    ] = None,
    cypher: Annotated[str | None, typer.Option(metavar="TEXT", help="Run your own Cypher instead.")] = None,
    network: NetworkName = None,
    state: StateName = None,
    show: Annotated[bool, typer.Option("--show", help="Print the Cypher, ready to paste, and stop.")] = False,
    in_browser: Annotated[bool, typer.Option("--open", help="Show the answer in Neo4j Browser too.")] = False,
    write: Annotated[bool, typer.Option("--write", help="Let --cypher change the database.")] = False,
    everything: Annotated[
        bool, typer.Option("--all", help="List also the queries that serve the program itself.")
    ] = False,
    uri: Uri = None,
    as_json: AsJson = False,
) -> None:
    """Ask a question of the stored networks. With no NAME and no --cypher, list the questions.

    Example: reactons query released -p reacton=carbon -p source=glucose
    """
    given = _pairs(parameters or ())
    given |= {key: value for key, value in (("network", network), ("state", state)) if value is not None}
    if name is not None and cypher is not None:
        raise InputError("Give a query's name or --cypher, not both.")
    if write and (cypher is None or in_browser):
        raise InputError("--write goes with --cypher, and not with --open, which would run it a second time.")
    if name is None and cypher is None:
        if given or show or in_browser:
            raise InputError("Name a query. `reactons query` alone lists them.")
        _list(everything, as_json)
        return
    if everything:
        raise InputError("--all goes with the list of queries: reactons query --all")
    if name is not None and show and not given:
        example = library.query(name)
        _show(example.pasteable(), as_json)
        if example.parameters:
            say(f"The values are the demo's. Give your own with -p: {', '.join(example.examples)}.")
        return

    asked = None if name is None else library.query(name)
    with showing_progress(), connect(uri) as db:
        text, rows = (
            _ask(db, asked, given, show) if asked else _run(db.connection, cypher or "", given, show, write)
        )
    if show:
        _show(text, as_json)
    else:
        _print(rows, as_json)
    if in_browser:
        from explorer.cli.browser import show_in_browser

        show_in_browser(uri, text)


def _pairs(texts: Sequence[str]) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for text in texts:
        key, equals, value = text.partition("=")
        key = key.strip().removeprefix("$")
        if not (key and equals):
            raise InputError(f"-p {text}: write a parameter and its value, as in -p reacton=carbon.")
        if pairs.setdefault(key, value) != value:
            raise InputError(f"-p {key} is given twice.")
    return pairs


def _ask(db: "Database", asked: library.Query, given: Mapping[str, str], dry: bool) -> tuple[str, Rows]:
    arguments, rows = db.answer(asked, given, dry)
    for remark in arguments.remarks:
        say(remark)
    if rows and not asked.draws and len(rows) == arguments.values.get("limit"):
        say(f"These are the first {len(rows)} rows. -p limit=N gives more.")
    return asked.pasteable(arguments.values), rows


def _run(db: "Connection", cypher: str, given: Mapping[str, str], dry: bool, write: bool) -> tuple[str, Rows]:
    from explorer.graph.arguments import for_cypher

    values = for_cypher(cypher, given)
    rows: Rows = []
    if not dry:
        rows, warnings = db.rows_and_warnings(cypher, values, write)
        warn(warnings)
    return library.inline(cypher, values), rows


def _list(everything: bool, as_json: bool) -> None:
    queries = library.queries()
    if as_json:
        fields = ("name", "question", "explanation", "needs", "examples", "draws", "topic")
        print_json([{field: getattr(each, field) for field in fields} for each in queries])
        return
    others = sorted({each.topic for each in queries} - {*_TOPICS, _PROGRAM})
    rows: list[list[object]] = []
    for topic in (*_TOPICS, *others, *([_PROGRAM] if everything else [])):
        members = [each for each in queries if each.topic == topic]
        rows += [[None] * 4] if rows and members else []
        rows += [
            [topic if each is members[0] else None, each.name, each.question, each.needs] for each in members
        ]
    print_table(["topic", "query", "question", "needs"], rows)
    print_line()
    print_line("Run one with `reactons query NAME -p KEY=VALUE`, or see its Cypher with --show.")
    if not everything and (hidden := sum(each.topic == _PROGRAM for each in queries)):
        print_line(f"--all adds {hidden} that the program itself uses.")


def _show(text: str, as_json: bool) -> None:
    if as_json:
        print_json([{"cypher": text}])
    else:
        for line in text.split("\n"):
            print_line(line)


def _print(rows: Rows, as_json: bool) -> None:
    from explorer.graph import answers

    if as_json:
        print_json(answers.as_json(rows))
    elif rows:
        print_table(list(rows[0]), map(answers.as_cells, rows))
    else:
        print_line("No rows.")
