"""`reactons pathways` and `reactons cores`."""

from typing import Annotated

import typer

from explorer.api import questions
from explorer.cli.asking import Asking, molecule_names, question
from explorer.dynamics.answers import Cores, Pathways
from explorer.model.errors import InputError
from explorer.model.subject import Subject
from explorer.views import dynamics as view

Top = Annotated[int, typer.Option(min=1, metavar="N", help="The most rows in a table.")]


@question
def pathways(
    loss: Annotated[
        list[str] | None, typer.Option("--loss", metavar="A,B", help="The molecule or family that is lost.")
    ] = None,
    production: Annotated[
        list[str] | None, typer.Option("--production", metavar="A,B", help="Or the one that is made.")
    ] = None,
    inner: Annotated[
        list[str] | None,
        typer.Option(
            "--inner", metavar="A,B|none", help="What pathways leave as it was. Default: steady ones."
        ),
    ] = None,
    top: Top = 10,
    *,
    asking: Asking,
) -> None:
    """Split the loss or the production of a molecule into net pathways, with their rates.

    Example: reactons pathways --loss O3,O
    """
    if bool(loss) == bool(production):  # told before a long decomposition
        raise InputError(f"Give either --loss or --production{', and not both' if loss else ''}.")

    def split(subject: Subject) -> Pathways:
        return questions.pathways(
            subject,
            loss=molecule_names(loss, subject),
            production=molecule_names(production, subject),
            inner=molecule_names(inner, subject) if inner else None,
        )

    answers = asking.ask(split)
    if asking.as_json:
        asking.print_json(answers, view.pathways_json)
    elif asking.states is not None:
        view.print_pathways_across({str(one.state): one.value for one in answers}, top)
    else:
        view.print_pathways(answers[0].value, top)


@question
def cores(
    food: Annotated[
        list[str] | None,
        typer.Option(
            "--food", metavar="A,B|none", help="What is plentiful. Default: the external molecules."
        ),
    ] = None,
    size: Annotated[
        int | None, typer.Option("--size", min=1, metavar="N", help="The most molecules in a core.")
    ] = None,
    idle: Annotated[
        bool, typer.Option("--idle", help="With a state: also the cores that do not run.")
    ] = False,
    top: Top = 10,
    *,
    asking: Asking,
) -> None:
    """Find the minimal autocatalytic cores, each with its proof, and how they bear on each other.

    Example: reactons cores --food CO2,H2,H2O --size 9
    """

    def search(subject: Subject) -> Cores:
        fed = molecule_names(food, subject) if food else None
        return questions.cores(subject, food=fed, size=size, idle=idle)

    answers = asking.ask(search)
    if asking.as_json:
        asking.print_json(answers, view.cores_json)
    elif asking.states is not None:
        view.print_cores_across({str(one.state): one.value for one in answers}, top)
    else:
        view.print_cores(answers[0].value, top)
