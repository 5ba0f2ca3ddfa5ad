"""`reactons export`."""

from pathlib import Path
from typing import Annotated

import typer

from explorer.api.carbon import MAP_FORMATS, write_maps
from explorer.cli.console import AsJson, print_json, showing_progress, warn
from explorer.cli.options import Recipe, with_recipe
from explorer.model.errors import InputError
from explorer.model.network import Network
from explorer.model.wording import counted
from explorer.views import export as exporting
from explorer.views.output import check_writable
from explorer.views.terminal import print_line


@with_recipe
def export(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A reaction network.")],
    output: Annotated[
        str,
        typer.Option(
            "--output",
            "-o",
            metavar="OUT",
            help="A .graphml or .cypher file, a folder for CSV, or with --atoms .rsmi or .txt.",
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

    With --atoms, a .rsmi or .txt file gets the carbon maps, which --transfers takes back.

    Example: reactons export e_coli_core.xml.gz -o core.graphml
    """
    if Path(output).suffix.lower() in MAP_FORMATS and recipe.typed.get("atoms"):
        _export_maps(file, Path(output), recipe, name, as_json)
        return
    if Path(output).suffix.lower() == ".rsmi":
        raise InputError(f"{output} would hold carbon maps. Add --atoms.")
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


def _export_maps(file: Path, output: Path, recipe: Recipe, name: str | None, as_json: bool) -> None:
    if output.exists() and file.exists() and output.samefile(file):
        raise InputError(f"{output} is the network's own file. Give another name for the maps.")
    check_writable(output)
    with showing_progress():
        stateless = {} if recipe.options(Network("", (), ())).given("state") else {"no_flux": True}
        decomposition = recipe.changed(**stateless).decompose(file, name, "default")
        written, remarks = write_maps(decomposition, output)
    warnings = [*decomposition.warnings, *remarks]
    warn(warnings)
    if as_json:
        kind, files = output.suffix[1:].lower(), [str(output)]
        print_json(
            {"output": str(output), "format": kind, "files": files, "maps": written, "warnings": warnings}
        )
    else:
        print_line(f"Wrote {output}: the carbon maps of {counted(len(written), 'reaction')}")
