"""The questions, each written once against a Subject. A Decomposition and a Database have them as methods."""

from collections.abc import Iterable

from explorer.flows.tracing import ROUTES, trace_by_name
from explorer.model.flow import Trace
from explorer.model.reacton import Reacton
from explorer.model.subject import Subject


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
