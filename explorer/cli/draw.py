"""`reactons draw`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from explorer.cli.console import AsJson, print_json, showing_progress, warn
from explorer.cli.options import Recipe, with_recipe
from explorer.model.decomposition import Decomposed
from explorer.model.errors import ExplorerError, InputError
from explorer.model.numbers import percent
from explorer.views import draw as drawing
from explorer.views.figures.choice import KINDS
from explorer.views.figures.escher_maps import read_map
from explorer.views.terminal import print_line


def _option(flag: str, metavar: str, text: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=text, show_default=False)


@with_recipe
def draw(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A reaction network.")],
    output: Annotated[
        Path,
        typer.Option(
            "--output", "-o", metavar="OUT", help="An .svg figure, an .html page, or .json for Escher."
        ),
    ],
    *,
    reacton: Annotated[
        list[str] | None, _option("--reacton", "R", "The reacton to show; repeat it for more.")
    ] = None,
    figure: Annotated[str | None, _option("--figure", "KIND", f"One of: {', '.join(KINDS)}.")] = None,
    sources: Annotated[list[str] | None, _option("--from", "M", "Draw the trace from this molecule.")] = None,
    targets: Annotated[
        list[str] | None, _option("--to", "M", "Draw only the routes to this molecule.")
    ] = None,
    backward: Annotated[bool, typer.Option("--backward", help="Trace where it comes from.")] = False,
    threshold: Annotated[
        float | None, _option("--threshold", "SHARE", "Gather flows under this, such as 0.01.")
    ] = None,
    chart: Annotated[Path | None, _option("--map", "FILE", "Draw on this Escher map.")] = None,
    state: Annotated[str, _option("--state", "S", "The state's name.")] = "default",
    also: Annotated[
        list[str] | None,
        _option("--also", "NAME:CHANGE", "A further state for the page: NAME:FLUXFILE or NAME:R=LO:HI."),
    ] = None,
    recipe: Recipe,
    as_json: AsJson = False,
) -> None:
    """Draw a network's paths, flows or reactons as an SVG figure or an offline page, with no database.

    Example: reactons draw e_coli_core.xml.gz -o core.html --state aerobic --also anaerobic:EX_o2_e=0:1000
    """
    further = _further_states(recipe, state, also or [])
    kind = drawing.draw_format(output, 1 + len(further))
    for given in (file, chart, recipe.typed.get("fluxes")):
        if isinstance(given, Path) and given.exists() and output.exists() and output.samefile(given):
            raise InputError(f"Cannot write {output}: it is one of the files to read.")
    if chart:
        read_map(chart)  # a wrong file is told before the long work
    with showing_progress():
        first = recipe.decompose(file, state=state)
        others = {name: _decompose(changed, file, name) for name, changed in further.items()}
        warnings = list(first.warnings)
        for name, other in others.items():
            warnings += [f"state {name}: {text}" for text in other.warnings if text not in first.warnings]
    warn(warnings)
    states = [first, *others.values()]
    with showing_progress():
        picture = drawing.draw(
            states,
            output,
            reacton,
            figure=figure,
            sources=sources,
            targets=targets,
            backward=backward,
            threshold=threshold,
            map=chart,
        )
    if as_json:
        print_json(
            {
                "output": str(output),
                "format": kind,
                "figure": picture.kind,
                "title": picture.title,
                "caption": picture.caption,
                "threshold": picture.threshold,
                "molecules": picture.molecules,
                "states": [one.state.name for one in states if one.state],
                "warnings": warnings,
                **({} if picture.unmapped is None else {"unmapped": picture.unmapped}),
            }
        )
    else:
        print_line(f"Wrote {output}: {picture.title}")
        if picture.unmapped is not None:
            print_line(
                f"The map does not hold {percent(picture.unmapped)} of the flow, summed over all reactions."
            )


def _further_states(recipe: Recipe, first: str, changes: list[str]) -> dict[str, Recipe]:
    """Read each --also. Bounds add to those of the first state, and a flux file takes their place."""
    recipes: dict[str, Recipe] = {}
    for text in changes:
        name, _, change = (part.strip() for part in text.partition(":"))
        if not name or not change:
            raise InputError(
                f"--also {text}: write NAME:FLUXFILE, or NAME:R=LO:HI as in anaerobic:EX_o2_e=0:1000."
            )
        if name == first:
            raise InputError(
                f"--also {text}: the first state is called {first} already. Choose another name."
            )
        is_bound = ":" in change.partition("=")[2]
        if name in recipes and ("fluxes" in recipes[name].typed or not is_bound):
            raise InputError(f"--also {text}: the state {name} takes one flux file, or else bounds.")
        base = recipes.get(name, recipe).changed(no_flux=None, fluxes=None)
        if is_bound:
            recipes[name] = base.changed(flux_column=None, bounds=[*base.typed.get("bounds", ()), change])
        else:
            idle = dict.fromkeys(("maximize", "bounds", "medium", "knock_out", "time", "set", "reactor"))
            recipes[name] = base.changed(fluxes=Path(change), **idle)
    return recipes


def _decompose(recipe: Recipe, file: Path, name: str) -> Decomposed:
    try:
        return recipe.decompose(file, state=name)
    except ExplorerError as error:
        raise type(error)(f"State {name}: {error}") from error
