"""The page's figures and data. Every layout is made here, so the browser only has to show one."""

import base64
import hashlib
import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from importlib.resources import files
from string import Template
from typing import Any, NamedTuple

from explorer.model import progress
from explorer.model.decomposition import Decomposed
from explorer.model.errors import InputError
from explorer.model.numbers import percent, show
from explorer.model.reacton import Reacton, Transfer
from explorer.views.figures import choice, flow, labels
from explorer.views.figures.choice import Request
from explorer.views.figures.composition import composition_figure
from explorer.views.figures.gathering import Gathering
from explorer.views.figures.sankey import sankey_figure
from explorer.views.figures.structure import arrows_of, structure_figure
from explorer.views.figures.svg import Figure, escape, figures
from explorer.views.figures.system import system_figure
from explorer.views.summary import headline

_ALL = ""
"""Stands for all reactons where the page expects the id of one."""

_RIBBONS = 170
_COARSE = (0.0, 0.01, 0.05, 0.2)
_COARSE_RIBBONS = 80
_CHART_ROWS = 400
_POLICY = "default-src 'none'; img-src data:; style-src 'sha256-{style}'; script-src 'sha256-{script}'"
_TABS = {
    "system": "Paths",
    "flow": "Flow",
    "structure": "Transfers",
    "composition": "Composition",
    "sankey": "Overview",
    "map": "Map",
}


class _View(NamedTuple):
    """A tab of the page: one figure, or one for each threshold, and which of them comes first."""

    tab: str
    levels: Sequence[Figure]
    first: int = 0


def page_html(states: Sequence[Decomposed], request: Request, opening: Figure) -> str:
    """Write a page that offers every reacton in every state, and opens on the figure that was asked for."""
    first = states[0]
    named = choice.named_reactons(first, request)
    pictures: dict[str, int] = {}

    def described(view: _View) -> dict[str, Any]:
        levels = [
            {
                "picture": pictures.setdefault(figure.svg, len(pictures)),
                "threshold": figure.threshold,
                "label": percent(figure.threshold or 0),
                "molecules": figure.molecules,
            }
            for figure in view.levels
        ]
        return {"tab": view.tab, "levels": levels, "first": view.first}

    chart = (
        _View(_TABS["composition"], [composition_figure(first, (), _CHART_ROWS)]) if first.traced else None
    )
    offers = [_offer(state, request, chart) for state in states]
    start = _opening(offers[0], opening, named)
    data = {
        "start": start,
        "reactons": _reactons(first, offers),
        "states": [
            {
                "name": state.state.name if state.state else "no state",
                "about": headline(state),
                "warnings": state.warnings,
                "views": {key: list(map(described, views)) for key, views in offer.items()},
                "through": _throughputs(state),
            }
            for state, offer in zip(states, offers, strict=True)
        ],
        "molecules": _molecules(first),
        "pictures": list(pictures),
    }
    return _fill(first.network.name, data, opening)


def _offer(state: Decomposed, request: Request, chart: _View | None) -> dict[str, list[_View]]:
    """Return the views of one state, by reacton."""
    offer: dict[str, list[_View]] = {_ALL: []}
    if choice.fits(state, moving := choice.moving(state), choice.MOST_STEPS):
        offer[_ALL].append(_View(_TABS["system"], [system_figure(state, moving, choice.MOST_STEPS)]))
    offer[_ALL] += [chart] if chart else []
    transfers = defaultdict(list)
    for transfer in state.transfers:
        transfers[transfer.reacton].append(transfer)
    named = choice.named_reactons(state, request) or [choice.main_reacton(state)]
    for reacton in state.elements + state.reactons:
        progress.report(f"Drawing {reacton.name}")
        own = request if reacton is named[0] else Request()
        offer[reacton.id] = list(_views(state, reacton, own, transfers[reacton.id]))
    return offer


def _views(state: Decomposed, reacton: Reacton, own: Request, transfers: list[Transfer]) -> Iterator[_View]:
    if own.sources and state.state and own.figure != "structure":
        try:
            yield from _flows("Trace", state, reacton, own)
        except InputError as error:  # what is traced may be absent from a further state
            yield _View("Trace", [choice.notice(str(error))])
        else:
            subject = choice.flow_subject(state, reacton, own)
            yield _View(_TABS["sankey"], [sankey_figure(state.network, subject, None)])
    if choice.fits(state, [reacton]):
        yield _View(_TABS["system"], [system_figure(state, [reacton], choice.MOST_STEPS)])
    views = (
        _flows(_TABS["flow"], state, reacton, Request(threshold=own.threshold))
        if reacton.id in state.flows
        else []
    )
    yield from views
    if not views and (arrows := arrows_of(state.network, transfers)):
        yield _View(_TABS["structure"], [structure_figure(state, reacton, arrows)])


def _flows(tab: str, state: Decomposed, reacton: Reacton, request: Request) -> list[_View]:
    """Draw a flow at each round threshold that changes the picture, down to the lowest that can be read.

    Elements and traces get every step. The reactons of the basis, which may be hundreds, get a few.
    """
    subject = choice.flow_subject(state, reacton, request)
    gathering = Gathering(subject.graph, subject.solvents)
    if not gathering.streams:
        return []
    fine = reacton.kind == "element" or request.sources or reacton is choice.main_reacton(state)
    steps, most = (flow.THRESHOLDS[:-2], _RIBBONS) if fine else (_COARSE, _COARSE_RIBBONS)
    chosen = flow.fitting_threshold(gathering)
    if request.threshold is not None:
        chosen = request.threshold
        if len(gathering.large(chosen)) > flow.MOST:
            chosen = flow.fitting_threshold(gathering, flow.MOST)
    by_size = {len(gathering.large(t)): t for t in (*reversed(steps), chosen)}
    thresholds = sorted(t for ribbons, t in by_size.items() if 0 < ribbons <= most or t == chosen)
    levels = [flow.flow_figure(state.network, subject, gathering, threshold) for threshold in thresholds]
    return [_View(tab, levels, thresholds.index(chosen))]


def _opening(offer: dict[str, list[_View]], opening: Figure, named: Sequence[Reacton]) -> dict[str, str]:
    """Find the figure that was asked for among the views, adding it if it is none of them."""
    for key, views in offer.items():
        for view in views:
            figure = view.levels[view.first]
            # The page's own chart is the same one with more rows.
            if figure == opening or (figure.kind == "composition" and figure.title == opening.title):
                return {"reacton": key, "tab": view.tab}
    key = named[0].id if len(named) == 1 else _ALL
    tab = _TABS[opening.kind]
    tab = f"{tab}, as asked" if any(view.tab == tab for view in offer[key]) else tab
    offer[key].insert(0, _View(tab, [opening]))
    return {"reacton": key, "tab": tab}


def _reactons(first: Decomposed, offers: Sequence[dict[str, list[_View]]]) -> list[dict[str, str]]:
    """List the choices under their headings, the most widespread reactons first."""
    choices = [{"id": _ALL, "label": "all reactons", "group": ""}]
    for reacton in first.elements + tuple(sorted(first.reactons, key=lambda reacton: -len(reacton.counts))):
        group = "Elements" if reacton.kind == "element" else "Reactons"
        choices.append({"id": reacton.id, "label": labels.reacton_label(reacton), "group": group})
    return [entry for entry in choices if any(offer[entry["id"]] for offer in offers)]


def _molecules(first: Decomposed) -> list[dict[str, Any]]:
    holds = defaultdict(list)
    for reacton in first.elements + first.reactons:
        for molecule, count in reacton.counts.items():
            holds[molecule].append((reacton.id, show(count)))
    return [
        {"id": m.id, "name": labels.shown_name(m), "formula": str(m.formula or ""), "holds": holds[m.id]}
        for m in first.network.molecules
    ]


def _throughputs(state: Decomposed) -> dict[str, list[tuple[str, str]]]:
    """Return how much of each reacton passes through each molecule, carriers aside."""
    passing = {key: Gathering(graph).through for key, graph in state.flows.items()}
    return {
        key: [(str(place.molecule), figures(n)) for place, n in through.items() if place.kind == "molecule"]
        for key, through in passing.items()
    }


def _fill(title: str, data: dict[str, Any], opening: Figure) -> str:
    page, style, script = (
        files(__package__).joinpath(f"page.{suffix}").read_text(encoding="utf-8")
        for suffix in ("html", "css", "js")
    )
    style_sum, script_sum = (
        base64.b64encode(hashlib.sha256(s.encode()).digest()).decode() for s in (style, script)
    )
    # With no "<" in it, nothing can end the element that holds the data.
    text = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    return Template(page).substitute(
        title=escape(title),
        policy=_POLICY.format(style=style_sum, script=script_sum),
        style=style,
        opening=opening.svg,
        data=text,
        script=script,
    )
