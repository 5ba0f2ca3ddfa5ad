"""`reactons pathways` and `reactons cores`."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from explorer.api import questions
from explorer.cli.asking import Answered, Asking, molecule_names, question
from explorer.cli.console import say
from explorer.dynamics.answers import Cores, Pathways
from explorer.model.errors import InputError
from explorer.model.network import Network
from explorer.model.subject import Subject
from explorer.views import dynamics as view
from explorer.views.output import write_files

if TYPE_CHECKING:
    from explorer.graph.columns import Saved

Top = Annotated[int, typer.Option(min=1, metavar="N", help="The most rows in a table.")]
Plot = Annotated[Path | None, typer.Option(metavar="OUT.svg", help="Draw those rows too.")]

_DRAWN = 3  # pathways or cores in Browser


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
    plot: Plot = None,
    *,
    asking: Asking,
) -> None:
    """Split the loss or the production of a molecule into net pathways, with their rates.

    Example: reactons pathways --loss O3,O
    """
    if bool(loss) == bool(production):  # told before a long decomposition
        raise InputError(f"Give either --loss or --production{', and not both' if loss else ''}.")
    asking.check_plot(plot)

    def split(subject: Subject) -> Pathways:
        return questions.pathways(
            subject,
            loss=molecule_names(loss, subject),
            production=molecule_names(production, subject),
            inner=molecule_names(inner, subject) if inner else None,
        )

    def keep(subject: Subject, found: Pathways) -> Sequence["Saved"]:
        from explorer.graph.kinds.dynamics import saved_pathways

        return saved_pathways(subject, found)

    answers = asking.ask(split, keep)
    found = answers[0].value
    _say_if_cut(asking, (len(one.value.pathways) for one in answers))
    if plot:
        from explorer.views.figures.dynamics import pathways_figure

        write_files({plot: pathways_figure(found, top).svg.encode()})
    if asking.as_json:
        asking.print_json(answers, view.pathways_json)
    elif asking.states is not None:
        view.print_pathways_across({str(one.state): one.value for one in answers}, top)
    else:
        view.print_pathways(found, top)
    if asking.in_browser:
        reactions = (one.reactions for one in found.pathways[:_DRAWN])
        _open(asking, answers[0], "draw-pathways", reactions, text=found.question)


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
    plot: Plot = None,
    *,
    asking: Asking,
) -> None:
    """Find the minimal autocatalytic cores, each with its proof, and how they bear on each other.

    Example: reactons cores --food CO2,H2,H2O --size 9
    """
    asking.check_plot(plot)
    networks: list[Network] = []

    def search(subject: Subject) -> Cores:
        networks[:] = [subject.network]
        fed = molecule_names(food, subject) if food else None
        return questions.cores(subject, food=fed, size=size, idle=idle)

    def keep(subject: Subject, found: Cores) -> Sequence["Saved"]:
        from explorer.graph.kinds.dynamics import saved_cores

        return saved_cores(subject, found)

    answers = asking.ask(search, keep)
    found = answers[0].value
    _say_if_cut(asking, (len(one.value.cores) for one in answers))
    if plot:
        from explorer.views.figures.dynamics import cores_figure

        write_files({plot: cores_figure(found, networks[0], top).svg.encode()})
    if asking.as_json:
        asking.print_json(answers, view.cores_json)
    elif asking.states is not None:
        view.print_cores_across({str(one.state): one.value for one in answers}, top)
    else:
        view.print_cores(found, top)
    if asking.in_browser:
        _open(asking, answers[0], "draw-cores", (core.reactions for core in found.cores[:_DRAWN]))


def _say_if_cut(asking: Asking, sizes: Iterable[int]) -> None:
    if asking.save:
        from explorer.graph.kinds.dynamics import MOST

        if max(sizes) > MOST:
            say(f"Only the first {MOST:,} were stored.")


def _open(
    asking: Asking, answer: Answered[Any], query: str, reactions: Iterable[Iterable[str]], **values: str
) -> None:
    """Draw what was saved, or else the reactions alone."""
    from explorer.graph import library

    ids = list(dict.fromkeys(key for some in reactions for key in some))
    where = {"network": answer.network, "state": answer.state, "limit": _DRAWN, "reactions": ids}
    if ids:
        drawing = library.query(query if asking.save else "draw-reactions")
        asking.show_in_browser(drawing.pasteable(where | values))
    else:
        say("There is nothing to draw.")
