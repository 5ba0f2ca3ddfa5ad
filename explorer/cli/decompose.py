"""`reactons decompose`."""

from pathlib import Path
from typing import Annotated

import typer

from explorer.cli.console import AsJson, leave_to_exit, print_json, showing_progress, warn
from explorer.cli.options import Recipe, with_recipe
from explorer.views.report import to_json
from explorer.views.summary import print_summary


@with_recipe
def decompose(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A reaction network.")],
    recipe: Recipe,
    top: Annotated[int, typer.Option(min=1, metavar="N", help="The most rows in a table.")] = 15,
    as_json: AsJson = False,
) -> None:
    """Find a network's reactons, linear fluxes and cycles, with no database.

    Example: reactons decompose e_coli_core.xml.gz --bound EX_o2_e=0:1000
    """
    with showing_progress():
        decomposition = leave_to_exit(recipe.decompose(file))
    warn(decomposition.warnings)
    if as_json:
        print_json(leave_to_exit(to_json(decomposition)))
    else:
        print_summary(decomposition, top)
