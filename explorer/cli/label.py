"""`reactons label`."""

from pathlib import Path
from typing import Annotated

import typer

from explorer.api import labelling
from explorer.cli.asking import Asking, molecule_names, question
from explorer.model.errors import InputError
from explorer.views.labelling import labelling_json, print_labelling, print_labellings
from explorer.views.output import write_files

_ROWS = 40


@question
def label(
    tracers: Annotated[
        list[str],
        typer.Option(
            "--tracer",
            metavar="M=PATTERN[:FRACTION]",
            help="What is fed, with 1 for 13C from C1. May be repeated.",
        ),
    ],
    of: Annotated[
        list[str] | None, typer.Option("--of", metavar="A,B", help="The molecules to report. Default: all.")
    ] = None,
    natural: Annotated[bool, typer.Option("--natural", help="Add the natural 1.07% of 13C.")] = False,
    top: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="The most molecules in a table.")
    ] = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="OUT.svg", help="Draw the mass distributions as bar charts.")
    ] = None,
    *,
    asking: Asking,
) -> None:
    """Predict a 13C labelling experiment: each carbon's enrichment, and each molecule's mass distribution.

    Example: reactons label --tracer glucose=100000 --of ala,glu
    """
    if asking.save:
        raise InputError("label has nothing to --save. `reactons load --atoms` stores each carbon's origins.")
    if asking.in_browser and not of:
        raise InputError("--open draws where the carbons of one molecule come from. Name it with --of.")
    asking.check_plot(plot)
    answers = asking.ask(
        lambda s: labelling.label(s, tracers, molecule_names(of, s), natural=natural), only=["C"]
    )
    first = answers[0]
    rows = top or (len(first.value.molecules) if of else _ROWS)
    if plot:
        from explorer.views.figures.carbons import masses_figure

        write_files({plot: masses_figure(first.value, first.molecules, rows).svg.encode()})
    if asking.as_json:
        asking.print_json(answers, labelling_json)
    elif asking.states is not None:
        print_labellings({str(one.state): one.value for one in answers}, first.molecules, rows)
    else:
        print_labelling(first.value, first.molecules, rows)
    if asking.in_browser:
        from explorer.graph import library

        where = {
            "network": first.network,
            "state": first.state,
            "molecule": next(iter(first.value.molecules)),
        }
        asking.show_in_browser(library.query("draw-carbon-origins").pasteable(where))
