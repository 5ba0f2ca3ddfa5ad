"""`reactons trace`."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from explorer.api import questions
from explorer.cli.asking import Asking, molecule_names, question
from explorer.flows.tracing import ROUTES
from explorer.model.atoms import Origins
from explorer.model.errors import InputError
from explorer.model.flow import State, Trace
from explorer.model.lookup import find_element, reaction_labels
from explorer.model.subject import Subject
from explorer.views.output import check_writable, write_files
from explorer.views.trace import print_trace, print_traces, trace_json

if TYPE_CHECKING:
    from explorer.graph.columns import Saved


@question
def trace(
    reacton: Annotated[str, typer.Argument(metavar="REACTON", help="An element or a group: carbon, N, CoA.")],
    sources: Annotated[
        list[str], typer.Option("--from", metavar="A,B", help="The molecules to start from. May be repeated.")
    ],
    targets: Annotated[
        list[str] | None, typer.Option("--to", metavar="A,B", help="Give the routes to these molecules.")
    ] = None,
    backward: Annotated[bool, typer.Option("--backward", help="Find where it comes from instead.")] = False,
    position: Annotated[
        int | None, typer.Option(metavar="N", help="Follow only this carbon of the source, from 1.")
    ] = None,
    top: Annotated[
        int | None,
        typer.Option(
            min=1, metavar="N", help="The most rows in a table, or routes in JSON. Default: 5 rows."
        ),
    ] = None,
    plot: Annotated[
        Path | None,
        typer.Option(
            metavar="OUT.svg",
            help="With --states: plot the shares against time. Else, with --backward: each carbon's origins.",
        ),
    ] = None,
    *,
    asking: Asking,
) -> None:
    """Follow an element or a group through a stored network or a file: where it leaves, and by which routes.

    Example: reactons trace carbon --from glucose --to co2
    """
    rows = top or 5
    plotted: dict[str, tuple[State, Trace]] = {}
    carbons: list[Origins] = []
    reactions: dict[str, str] = {}
    if plot:
        if (asking.states is None and not backward) or plot.suffix.lower() != ".svg":
            raise InputError(
                "--plot draws several states as SVG, as in --states '*' --plot fates.svg; "
                "or with --backward, where each carbon of a molecule comes from."
            )
        check_writable(plot)

    def follow(subject: Subject) -> tuple[Trace, str]:
        traced = subject.reacton(reacton)
        stateless = subject.flow_of(traced) is None
        found = questions.trace(
            subject,
            traced,
            molecule_names(sources, subject),
            molecule_names(targets, subject),
            backward=backward,
            position=position,
            routes=top if asking.as_json or stateless else 0,
            likeliest=(top or ROUTES) if asking.as_json else max(rows, ROUTES),
        )
        if not asking.as_json:
            named = [one.reaction for some in (found.fates, found.released, found.doubts) for one in some]
            named += [reaction for route in found.routes for reaction in route.reactions]
            reactions.update(reaction_labels(named, subject))
        if plot and asking.states is None:
            carbons.append(_origins(subject, found))
        elif plot and subject.state:
            plotted[subject.state.name] = (subject.state, found)
        return found, traced.name

    def keep(subject: Subject, found: tuple[Trace, str]) -> Sequence["Saved"]:
        from explorer.graph.kinds.traces import saved_trace

        return saved_trace(subject, found[0])

    # A file's other reactons need not be split. But `only` would add an element such as O, where the name
    # otherwise finds a group.
    alone = find_element(reacton) in (None, "C", "N", "P", "S")
    answers = asking.ask(follow, keep, **({"only": [reacton]} if alone else {}))
    first, (found, name) = answers[0], answers[0].value
    if plot and carbons:
        from explorer.views.figures.carbons import origins_figure

        write_files({plot: origins_figure(carbons[-1], first.molecules).svg.encode()})
    elif plot:
        from explorer.views.figures.timeline import timeline

        write_files({plot: timeline(list(plotted.values()), first.molecules, name, rows).svg.encode()})
    if asking.as_json:
        asking.print_json(answers, lambda value: trace_json(value[0]))
    elif asking.states is not None:
        print_traces(
            {str(one.state): one.value[0] for one in answers}, first.molecules, name, rows, reactions
        )
    else:
        print_trace(found, first.molecules, name, rows, reactions)
    if asking.in_browser:
        from explorer.graph.subject import drawing

        asking.show_in_browser(drawing(first.network, first.state, found))


def _origins(subject: Subject, found: Trace) -> Origins:
    from explorer.flows.positions import origins

    molecules = [subject.molecules[key] for key in found.sources]
    if found.reacton != "C" or not all(molecule.same_substance(molecules[0]) for molecule in molecules[1:]):
        raise InputError("--plot with --backward draws the carbons of one molecule: trace carbon from one.")
    orders = subject.state.orders if subject.state else {}
    return origins(subject, max(found.sources, key=lambda key: orders.get(key, 0)))
