"""`reactons label`."""

from typing import Annotated

import typer

from explorer.api import labelling
from explorer.cli.asking import Asking, molecule_names, question
from explorer.views.labelling import labelling_json, print_labelling, print_labellings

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
    *,
    asking: Asking,
) -> None:
    """Predict a 13C labelling experiment: each carbon's enrichment, and each molecule's mass distribution.

    Example: reactons label --tracer glucose=100000 --of ala,glu
    """
    answers = asking.ask(lambda s: labelling.label(s, tracers, molecule_names(of, s), natural=natural))
    rows = top or (len(answers[0].value.molecules) if of else _ROWS)
    if asking.as_json:
        asking.print_json(answers, labelling_json)
    elif asking.states is not None:
        print_labellings({str(one.state): one.value for one in answers}, rows)
    else:
        print_labelling(answers[0].value, rows)
