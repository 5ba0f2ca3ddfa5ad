"""Figures of a decomposition, as SVG for papers or as one HTML page."""

import os
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

from explorer.model import progress
from explorer.model.decomposition import Decomposed
from explorer.model.errors import InputError
from explorer.model.wording import listing
from explorer.views.figures.choice import Request, make_figure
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
) -> Figure:
    """Draw a figure, and write it to `path`: an `.svg` file, or an `.html` page that opens on it.

    `figure` is "system", "flow", "structure" or "composition"; by default it is the most detailed that is
    legible. `sources`, `targets` and `backward` make it a trace. Flows under `threshold`, a share of the
    total, are gathered. A page takes several decompositions of one network, with differently named states.
    A failure leaves an existing file as it was.

    >>> from explorer import decompose, example
    >>> picture = draw(decompose(example("toy")))
    >>> picture.kind, picture.title, picture.svg[:4]
    ('system', 'Linear fluxes and cycles in toy', '<svg')
    """
    states = list(decomposition) if isinstance(decomposition, (list, tuple)) else [decomposition]
    request = Request(_names(reacton), figure, _names(sources), _names(targets), backward, threshold)
    is_page = path is not None and draw_format(path, len(states)) == "html"
    checked = _one_network(states, is_page)
    progress.report("Drawing")
    picture = make_figure(checked[0], request)
    if path is not None:
        text = page_html(checked, request, picture) if is_page else f"{picture.svg}\n"
        write_files({Path(path): text.encode()})
    return picture


def draw_format(path: str | os.PathLike[str], states: int = 1) -> str:
    """Return "svg" or "html", having checked that the path can be written and can hold so many states."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".svg", ".html", ".htm"):
        cause = f"{suffix} is not a known suffix" if suffix else "it has no suffix"
        raise InputError(f"Cannot draw to {path}: {cause}. Use .svg for a figure, or .html for a page.")
    if suffix == ".svg" and states > 1:
        raise InputError(f"An SVG figure shows one state, not {states}. Use .html, or draw each by itself.")
    check_writable(Path(path))
    return "svg" if suffix == ".svg" else "html"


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
