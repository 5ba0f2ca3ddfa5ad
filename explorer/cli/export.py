"""`reactons export`."""

from pathlib import Path
from typing import Annotated

import typer

from explorer.cli.console import AsJson, print_json, showing_progress, warn
from explorer.cli.options import Recipe, with_recipe
from explorer.model.wording import counted
from explorer.views import export as exporting
from explorer.views.terminal import print_line


@with_recipe
def export(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A reaction network.")],
    output: Annotated[
        str,
        typer.Option(
            "--output", "-o", metavar="OUT", help="A .graphml or .cypher file, or a folder for CSV."
        ),
    ],
    recipe: Recipe,
    name: Annotated[
        str | None, typer.Option(metavar="N", help="The network's name. Default: the file's.")
    ] = None,
    state: Annotated[str, typer.Option(metavar="S", help="The state's name.")] = "default",
    as_json: AsJson = False,
) -> None:
    """Write the graph that `load` would store as GraphML, a Cypher script or CSV tables, with no database.

    Example: reactons export e_coli_core.xml.gz -o core.graphml
    """
    exporting.export_format(output)
    with showing_progress():
        decomposition = recipe.decompose(file, name, state)
        written = exporting.export(decomposition, output)
    warn(decomposition.warnings)
    if as_json:
        files = [str(path) for path in written.files]
        sizes = {"nodes": written.nodes, "edges": written.edges}
        print_json(
            {
                "output": output,
                "format": written.format,
                "files": files,
                **sizes,
                "warnings": decomposition.warnings,
            }
        )
    else:
        tables = f" in {counted(len(written.files), 'table')}" if written.format == "csv" else ""
        print_line(
            f"Wrote {output}: {counted(written.nodes, 'node')} and {counted(written.edges, 'edge')}{tables}"
        )
