"""Figures of a decomposition, as SVG for papers, as one HTML page or as data for Escher."""

import json
import os
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

from explorer.model import progress
from explorer.model.decomposition import Decomposed
from explorer.model.errors import InputError
from explorer.model.wording import listing
from explorer.views.figures.choice import Request, make_figure, reaction_data
from explorer.views.figures.escher_maps import read_map
from explorer.views.figures.svg import Figure
from explorer.views.output import check_writable, write_files
from explorer.views.page.build import page_html

Names = str | Iterable[str] | None


def draw(
    decomposition: Decomposed | Sequence[Decomposed],
    path: str | os.PathLike[str] | None = None,
    reacton: Names = None,
    *,
    figure: str | None = None,
    sources: Names = None,
    targets: Names = None,
    backward: bool = False,
    threshold: float | None = None,
    map: str | os.PathLike[str] | None = None,
) -> Figure:
    """Draw a figure, and return it. A failure leaves an existing file as it was.

    Args:
        decomposition: What to draw. A page takes several of one network, with differently named states.
        path: An `.svg` file; an `.html` page that opens on the figure; or a `.json` file, which gets the flow
            through each reaction as Escher loads it.
        reacton: The reactons or elements to show. By default all if they fit, or else carbon.
        figure: "system", "flow", "structure", "composition" or "sankey". By default, the most detailed that
            is legible.
        sources: The molecules from which to trace.
        targets: Keep only what gets to these molecules.
        backward: Trace where it comes from.
        threshold: Flows under this share of the total are gathered.
        map: The JSON file of an Escher map to draw on.

    >>> from explorer import decompose, example
    >>> picture = draw(decompose(example("toy")))
    >>> picture.kind, picture.title, picture.svg[:4]
    ('system', 'Linear fluxes and cycles in toy', '<svg')
    """
    states = list(decomposition) if isinstance(decomposition, (list, tuple)) else [decomposition]
    kind = None if path is None else draw_format(path, len(states))
    if kind == "json":
        if figure not in (None, "flow", "sankey", "map"):
            raise InputError(f"Escher's reaction data is a flow, and the {figure} figure is none.")
        figure = figure or (None if map else "sankey")
    chart = None if map is None else read_map(map)
    request = Request(_names(reacton), figure, _names(sources), _names(targets), backward, threshold, chart)
    checked = _one_network(states, kind == "html")
    progress.report("Drawing")
    picture = make_figure(checked[0], request)
    if path is not None:
        if kind == "json":
            text = json.dumps(reaction_data(checked[0], request), indent=1) + "\n"
        else:
            text = page_html(checked, request, picture) if kind == "html" else f"{picture.svg}\n"
        write_files({Path(path): text.encode()})
    return picture


def draw_format(path: str | os.PathLike[str], states: int = 1) -> str:
    """Return "svg", "html" or "json", having checked that `path` can be written and hold so many `states`."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".svg", ".html", ".htm", ".json"):
        cause = f"{suffix} is not a known suffix" if suffix else "it has no suffix"
        raise InputError(
            f"Cannot draw to {path}: {cause}. Use .svg for a figure, .html for a page, or .json for Escher."
        )
    if suffix in (".svg", ".json") and states > 1:
        what = "An SVG figure" if suffix == ".svg" else "Escher's reaction data"
        raise InputError(f"{what} shows one state, not {states}. Use .html, or draw each by itself.")
    check_writable(Path(path))
    return "html" if suffix == ".htm" else suffix[1:]


def _names(names: Names) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names or ())


def _one_network(given: Sequence[object], is_page: bool) -> list[Decomposed]:
    states = [item for item in given if isinstance(item, Decomposed)]
    if not states or len(states) < len(given):
        raise InputError("draw takes a Decomposition, or a list of them. See explorer.decompose.")
    if len(states) == 1:
        return states
    if not is_page:
        raise InputError("Several states need a page: give a path that ends in .html.")
    names = Counter(item.state.name if item.state else None for item in states)
    if repeated := [name or "none" for name, count in names.items() if count > 1]:
        raise InputError(f"Two states are called {listing(repeated)}. Give each a name of its own.")
    counts = [{key: reacton.counts for key, reacton in item.traced.items()} for item in states]
    if any(other != counts[0] for other in counts[1:]):
        raise InputError("The states of one page must be of one network, with the same reactons.")
    return states
