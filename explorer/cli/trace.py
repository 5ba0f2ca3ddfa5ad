"""`reactons trace`."""

from collections.abc import Mapping
from typing import Annotated

import typer

from explorer.cli.console import AsJson, print_json, say, showing_progress
from explorer.cli.database import NetworkName, StateName, Uri, connect
from explorer.cli.options import split_names
from explorer.model.network import Molecule, Network
from explorer.views.trace import print_trace, trace_json


def trace(
    reacton: Annotated[str, typer.Argument(metavar="REACTON", help="An element or a group: carbon, N, CoA.")],
    sources: Annotated[
        list[str], typer.Option("--from", metavar="A,B", help="The molecules to start from. May be repeated.")
    ],
    targets: Annotated[
        list[str] | None, typer.Option("--to", metavar="A,B", help="Give the routes to these molecules.")
    ] = None,
    backward: Annotated[bool, typer.Option("--backward", help="Find where it comes from instead.")] = False,
    network: NetworkName = None,
    state: StateName = None,
    top: Annotated[
        int | None,
        typer.Option(min=1, metavar="N", help="The most rows in a table. Default: 5, and all in JSON."),
    ] = None,
    in_browser: Annotated[bool, typer.Option("--open", help="Draw the routes in Neo4j Browser too.")] = False,
    uri: Uri = None,
    as_json: AsJson = False,
) -> None:
    """Follow an element or a group through a stored network: where it leaves, and by which routes.

    Example: reactons trace carbon --from glucose --to co2
    """
    with showing_progress(), connect(uri) as db:
        from explorer.graph.tracing import read_flow

        flow = read_flow(db, reacton, network, state)
    starts, ends = (_split(names, flow.molecules) for names in (sources, targets))
    rows = top or 5
    routes = top if as_json else None if in_browser else rows + 1  # one more shows whether any is left out
    found = flow.trace(starts, ends, backward, routes)
    for remark in flow.choice.remarks:
        say(remark)
    if as_json:
        print_json({**trace_json(found), "network": flow.choice.network, "state": flow.choice.state})
    else:
        print_trace(found, flow.molecules, flow.reacton.name, rows)
    if in_browser:
        from explorer.cli.browser import show_in_browser

        show_in_browser(db, flow.drawing(found))


def _split(names: list[str] | None, molecules: Mapping[str, Molecule]) -> list[str]:
    return split_names(names, Network("", tuple(molecules.values()), ()))
