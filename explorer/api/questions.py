"""The questions, each written once against a Subject. A Decomposition and a Database have them as methods."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from explorer.flows.tracing import ROUTES, trace_by_name
from explorer.model.errors import InputError
from explorer.model.flow import Trace
from explorer.model.reacton import Reacton
from explorer.model.subject import Subject

if TYPE_CHECKING:
    from explorer.dynamics.answers import Cores, Pathways


def trace(
    subject: Subject,
    /,
    reacton: str | Reacton,
    source: str | Iterable[str],
    to: str | Iterable[str] = (),
    *,
    backward: bool = False,
    routes: int | None = None,
    likeliest: int = ROUTES,
    position: int | None = None,
) -> Trace:
    """Follow a reacton from one or several molecules, as `reactons trace` does.

    Args:
        reacton: An element or a group, by id, name or formula.
        source: The molecules to start from.
        to: The molecules at which routes end. With none, they end where the reacton leaves.
        backward: Find where it comes from instead.
        routes: The most paths of the split to give, or with no state the most routes. By default, all.
        likeliest: How many of the most probable routes to give.
        position: Follow only the carbon with this number in the source, from 1.

    Raises:
        NotFoundError: A name fits nothing, or several substances.

    >>> from explorer import decompose, example
    >>> decompose(example("ecoli37")).trace("carbon", "glucose").fates
    (Fate(molecule='CO2', reaction=None, flow=6.0, share=1.0),)
    """
    sources, targets = ([names] if isinstance(names, str) else list(names) for names in (source, to))
    if position is not None:
        from explorer.flows.positions import trace_position

        traced = subject.reacton(reacton)
        return trace_position(subject, traced, position, sources, targets, backward, routes, likeliest)
    return trace_by_name(subject, subject.reacton(reacton), sources, targets, backward, routes, likeliest)


def pathways(
    subject: Subject,
    /,
    *,
    loss: str | Iterable[str] = (),
    production: str | Iterable[str] = (),
    inner: str | Iterable[str] | None = None,
) -> "Pathways":
    """Split the loss or the production of some molecules into net pathways, as `reactons pathways` does.

    Args:
        loss: The molecule, or the family of molecules, whose loss is asked for. A family counts by its sum.
        production: Or those whose production is.
        inner: The molecules that a pathway leaves as they were. By default, steady ones that are no hubs.

    Raises:
        InputError: Both or neither of `loss` and `production` are given, or one of them is also `inner`.
        NotFoundError: A name fits nothing, or several substances.
        StateError: There is no state.

    >>> from explorer import decompose, example
    >>> (only,) = decompose(example("toy")).pathways(loss="X1").pathways
    >>> only.reactions, only.net
    ({'R1': 1, 'R2': 1, 'R3': 1}, {'X1': -1, 'X2': 1, 'X4': -1, 'X5': 1})
    """
    from explorer.dynamics.pathways import pathways

    notes: list[str] = []
    lost, made = _ids(loss, subject, notes), _ids(production, subject, notes)
    if bool(lost) == bool(made):
        raise InputError(f"Give either --loss or --production{', and not both' if lost else ''}.")
    within = None if inner is None else _ids(inner, subject, notes)
    found = pathways(subject, "loss" if lost else "production", lost or made, within)
    return replace(found, notes=(*notes, *found.notes))


def cores(
    subject: Subject,
    /,
    *,
    food: str | Iterable[str] | None = None,
    size: int | None = None,
    idle: bool = False,
) -> "Cores":
    """Find the minimal autocatalytic cores and their relations, as `reactons cores` does.

    Args:
        food: The molecules that are plentiful, and so are no members. By default, the external ones.
        size: The most molecules in a core. By default, sizes are taken in turn until there are many cores.
        idle: With a state, also give the cores that do not run in it.

    Raises:
        NotFoundError: A name fits nothing, or several substances.

    >>> from explorer import decompose, example
    >>> (only,) = decompose(example("toy")).cores(food=["X1", "X4"]).cores
    >>> only.molecules, only.proof
    (('X6', 'X2', 'X3'), {'R3': 3, 'R1': 5, 'R2': 4})
    """
    from explorer.dynamics.cores import cores

    notes: list[str] = []
    found = cores(subject, None if food is None else _ids(food, subject, notes), size, idle)
    return replace(found, notes=(*notes, *found.notes))


def _ids(names: str | Iterable[str], subject: Subject, notes: list[str]) -> list[str]:
    """The molecules that some names mean, in all their compartments. `none` alone means no molecule."""
    from explorer.compounds.names import find_named

    listed = [names] if isinstance(names, str) else list(names)
    if listed == ["none"] and "none" not in subject.molecules:
        return []
    found = [find_named(name, subject.molecules) for name in listed]
    notes += [one.remark for one in found if one.remark]
    return list(dict.fromkeys(molecule.id for one in found for molecule in one.molecules))
