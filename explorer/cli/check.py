"""`reactons check`."""

from pathlib import Path
from typing import Annotated

import typer

from explorer.cli.console import AsJson, print_json, showing_progress, warn
from explorer.cli.options import Recipe, with_reading


@with_reading
def check(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A reaction network.", show_default=False)],
    recipe: Recipe,
    everything: Annotated[bool, typer.Option("--all", help="List every reaction and every leak.")] = False,
    as_json: AsJson = False,
) -> None:
    """Check the balance of each reaction, what is open, and where mass leaks. Exits with 1 on a problem.

    Example: reactons check model.xml --open lump
    """
    from explorer.api.inputs import prepared
    from explorer.reactons.diagnosis import check as diagnosis
    from explorer.views.diagnosis import diagnosis_json, print_diagnosis

    with showing_progress():
        network = recipe.read(file)
        options = recipe.options(network)
        found = diagnosis.check(prepared(network, options), open=[*options.open], close=[*options.close])
    warn(found.warnings)
    if as_json:
        print_json(diagnosis_json(found))
    else:
        print_diagnosis(found, everything)
    if not found.ok:
        raise typer.Exit(1)
