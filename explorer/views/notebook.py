"""How a decomposition shows in a notebook: a table of its reactons, and a figure."""

from collections import Counter

from explorer.model.decomposition import Decomposed
from explorer.model.errors import InputError
from explorer.views.figures.choice import Request, make_figure
from explorer.views.figures.svg import element, escape
from explorer.views.summary import headline

_ROWS = 20


def notebook_html(decomposition: Decomposed) -> str:
    """Return HTML with no script, which a notebook shows even when it is not trusted."""
    parts = [element("p", "<br>".join(map(escape, headline(decomposition)))), _table(decomposition)]
    parts += [element("p", escape(f"Warning: {warning}")) for warning in decomposition.warnings]
    try:
        figure = make_figure(decomposition, Request())
    except InputError as error:
        parts.append(element("p", escape(f"No figure: {error}")))
    else:
        parts.append(figure.as_image())
    # The classes keep MathJax from reading the text between two dollar signs as TeX.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _table(decomposition: Decomposed) -> str:
    reactons = decomposition.elements + decomposition.reactons
    paths = Counter((path.reacton, path.kind) for path in decomposition.paths)
    rows: list[list[object]] = [["id", "name", "formula", "kind", "molecules", "linear fluxes", "cycles"]]
    for r in reactons[:_ROWS]:
        kind = "closed pool" if r.closed and r.kind == "group" else r.kind
        rows.append(
            [r.id, r.name, r.formula or "", kind, len(r.counts), paths[r.id, "linear"], paths[r.id, "cycle"]]
        )
    width = None if decomposition.state else -2
    head, *body = (
        element("tr", *(element("td" if index else "th", escape(str(cell))) for cell in row[:width]))
        for index, row in enumerate(rows)
    )
    rest = element("p", f"… and {len(reactons) - _ROWS:,} more") if len(reactons) > _ROWS else ""
    return element("table", element("thead", head), element("tbody", "".join(body))) + rest
