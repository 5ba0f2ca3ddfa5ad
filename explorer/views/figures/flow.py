"""The flow diagram: ribbons as wide as the flows that they stand for."""

import textwrap
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import groupby, product
from types import MappingProxyType
from typing import NamedTuple, cast

from explorer.model.flow import FlowGraph, Route
from explorer.model.lookup import short_name
from explorer.model.network import Network
from explorer.model.numbers import percent
from explorer.model.wording import counted
from explorer.views.figures import labels, svg
from explorer.views.figures.gathering import Gathering, Place, Streams, band, throughputs
from explorer.views.figures.layers import Layers, Link, Node, assign_rows
from explorer.views.figures.layout import LINE_HEIGHT, Layout, Strand
from explorer.views.figures.spacing import Box
from explorer.views.figures.svg import Drawing, Figure, Key, element, figures

THRESHOLDS = (0.0, 0.0001, 0.001, 0.002, 0.005, 0.01, 0.02, 0.03, 0.04, 0.05, 0.07, 0.1, 0.2, 0.5, 1.0)
LEGIBLE = 42
"""A figure for print has at most so many ribbons, the small flows aside."""
MOST = 400
"""Beyond so many ribbons, nothing can be made out and the layout takes minutes."""

_WIDEST = 52.0
_THINNEST = 0.6
_NOTABLE = 0.05
_HAIRLINE = 0.02
_BAND_LABEL = "small flows"


class FlowSubject(NamedTuple):
    """A flow to draw, with the title and the first sentence of its caption.

    `ends` are the entries and exits at which a trace starts or stops, and no matter crosses the boundary.
    A trace also has the share that `passes` each molecule, its likeliest `routes`, and its `solvents`.
    """

    graph: FlowGraph
    title: str
    lead: str
    ends: Collection[Place] = ()
    passes: Mapping[str, float] = MappingProxyType({})
    routes: Sequence[Route] = ()
    solvents: Collection[str] = ()


def fitting_threshold(gathering: Gathering, ribbons: int = LEGIBLE) -> float:
    """Return the lowest round threshold that leaves at most so many ribbons, and no mere hairlines."""
    worthwhile = (t for t in THRESHOLDS if not 0 < t < _HAIRLINE)
    threshold = next((t for t in worthwhile if len(gathering.large(t)) <= ribbons), THRESHOLDS[-1])
    while len(gathering.large(threshold)) > ribbons:  # cycles may turn over far more than enters
        threshold *= 2
    return threshold


def flow_figure(network: Network, subject: FlowSubject, gathering: Gathering, threshold: float) -> Figure:
    """Draw a flow from top to bottom, gathering each stream below `threshold`, a share of the total."""
    diagram = _Diagram(network, gathering, threshold, subject)
    whole = "that enters" if gathering.entering else "that passes the busiest molecule"
    caption = f"{subject.lead} Widths are in proportion to flow, and shares are of the "
    caption += f"{figures(gathering.total)} {whole}."
    if subject.passes:
        caption += " A molecule's share is what has passed it, however often."
    legend = [Key(_swatch(svg.BLUE), "flow, from top to bottom")]
    if any(diagram.colour(link) == svg.ORANGE for link in diagram.flows):
        legend.append(Key(_swatch(svg.ORANGE), "flow that returns upstream"))
    if small := len(gathering.streams) - len(diagram.large):
        meaning = f"{counted(small, 'small flow')}, each under {percent(threshold)}, gathered (net)"
        legend.append(Key(_swatch(svg.GREY), meaning))
    drawing = diagram.draw()
    legend += _route_keys(network, subject.routes, gathering.total, drawing.width)
    picture = svg.frame(subject.title, caption, drawing, legend)
    return Figure("flow", subject.title, caption, picture, tuple(diagram.names), threshold)


def _route_keys(network: Network, routes: Sequence[Route], total: float, width: float) -> Iterator[Key]:
    """List the likeliest routes with their shares, in lines that fit the drawing."""
    if routes:
        yield Key("", "")
        yield Key("", "The likeliest routes, loops aside:")
    for route in routes:
        names = (labels.shorten(short_name(network.molecule[key])) for key in route.molecules)
        way = " → ".join(name for name, _ in groupby(names))
        share = svg.text(34, 0, percent((route.flow or 0) / total), font_size=11, text_anchor="end")
        room = int(len(way) * (max(width, 460) - 60) / svg.text_width(way or " ", 11))
        for line in textwrap.wrap(way, max(room, 20), break_on_hyphens=False):
            yield Key(share, line)
            share = ""


def _swatch(colour: str) -> str:
    return _ribbon("M0 0h34", colour, 9)


def _ribbon(curve: str, colour: str, width: float) -> str:
    opacity = 0.8 if colour == svg.GREY else 0.55
    return element("path", d=curve, fill="none", stroke=colour, stroke_width=width, stroke_opacity=opacity)


def _rows(gathering: Gathering, large: Streams, remainders: Mapping[Place, float]) -> dict[Place, int]:
    """Give each place its row. What feeds the band alone comes first, and the exits that tap it last.

    A molecule that taps the band is put below the one that feeds it, so that the band seldom runs upwards.
    """
    scale = _WIDEST / max(gathering.through.values())
    links = [Link(*ends, flow * scale) for ends, flow in large.items()]
    starts = [ends[0] for ends in sorted(large, key=lambda ends: (ends[0].kind != "entry", -large[ends]))]
    net = {place: flow for place, flow in remainders.items() if place.kind == "molecule"}
    fed = [place for place, flow in net.items() if -flow > _NOTABLE * gathering.through[place]]
    pairs = [(feeder, place) for place in fed if (feeder := gathering.feeder(place, large))]
    for _ in range(3):
        for pair in pairs:
            links += [Link(pair[0], pair, 0), Link(pair, pair[1], 0)]  # not drawn: a row for the junction
        rows = {place: row for place, row in assign_rows(links, starts).items() if isinstance(place, Place)}
        last = max((row for place, row in rows.items() if place.kind != "exit"), default=0) + 2
        rows |= {place: last if place.kind == "exit" else rows.get(place, 0) for place in remainders}
        pairs = [
            (giver, taker)
            for (end, start), owed in band(remainders, rows).items()
            if end.kind == start.kind and end.row > start.row and owed * scale > _THINNEST
            for giver, taker in product(net, net)
            if net[giver] > 0 > net[taker] and (rows[giver], rows[taker]) == (end.row - 1, start.row + 1)
        ]
        if not pairs:
            break
    return rows


class _Diagram:
    def __init__(
        self, network: Network, gathering: Gathering, threshold: float, subject: FlowSubject
    ) -> None:
        self.network, self.gathering, self.ends = network, gathering, subject.ends
        self.passes, self.solvents = subject.passes, subject.solvents
        self.large, remainders = gathering.large(threshold), gathering.remainders(threshold)
        rows = _rows(gathering, self.large, remainders)
        streams = self.large | band(remainders, rows)
        self.through = throughputs(streams)
        rows |= {place: place.row for place in self.through if place.kind == "junction"}
        self.scale = min(_WIDEST, 16 + 3 * len(streams)) / max(self.through.values())
        self.flows = {Link(*ends, flow * self.scale): flow for ends, flow in streams.items()}
        self.layers = Layers({place: rows[place] for place in self.through}, list(self.flows))
        shown = [place.molecule for place in self.through if place.kind == "molecule" and place.molecule]
        self.names = labels.molecule_labels(network, dict.fromkeys(shown))
        junctions = [place for place in self.through if place.kind == "junction"]
        self.widest_junction = max(junctions, key=self.through.__getitem__, default=None)

    def draw(self) -> Drawing:
        words = {place: self._words(place) for place in self.through}
        boxes: dict[Node, Box] = {}
        for place, (lines, note) in words.items():
            size = 12 if place.kind == "molecule" else 12.7
            written = [*lines[:-1], *(f"{line} {note}" for line in lines[-1:])]
            label = max((svg.text_width(line, size) for line in written), default=0)
            boxes[place] = Box(max(self.through[place] * self.scale, 2), label, LINE_HEIGHT * len(lines))
        layout = Layout(self.layers, boxes, self._strands(), gap=5)
        ribbons = sorted(self.flows, key=lambda link: (self.colour(link) != svg.GREY, -link.width))
        parts = [self._stream(layout, link) for link in ribbons]
        parts += [self._place(layout, p, boxes[p].width, *words[p]) for p in self.through if words[p][0]]
        return Drawing(parts, layout.width, layout.height)

    def colour(self, link: Link) -> str:
        if link[:2] not in self.large:
            return svg.GREY
        return svg.ORANGE if self.layers.climbs(link) else svg.BLUE

    def _strands(self) -> dict[Link, list[Strand]]:
        """Set the ribbons side by side on each bar."""
        offsets = {}
        for (_, leaving), links in self.layers.sides().items():
            x = -sum(link.width for link in links) / 2
            for link in links:
                offsets[link, leaving] = x + link.width / 2
                x += link.width
        return {link: [(offsets[link, True], offsets[link, False])] for link in self.flows}

    def _amount(self, place: Place) -> float:
        return self.gathering.through.get(place) or self.through[place]

    def _name(self, place: Place) -> str:
        if place.kind == "junction":
            return _BAND_LABEL
        entry = place.kind == "entry"
        if place.reaction is not None:
            reaction = self.network.reaction[place.reaction]
            if len(members := [*reaction.reactants, *reaction.products]) > 1:
                return labels.shorten(reaction.name if 0 < len(reaction.name) <= 34 else reaction.id)
            name = labels.shown_name(self.network.molecule[members[0]])
            return f"{labels.shorten(name)} {'in' if entry else 'out'}"
        if place.molecule is None:
            return "small entries" if entry else "small exits"
        molecule = self.network.molecule[place.molecule]
        name = self.names.get(molecule.id) or labels.shorten(labels.shown_name(molecule))
        if place.kind == "molecule":
            return name
        if place in self.ends:
            return f"{'from' if entry else 'to'} {name}"
        if molecule.id in self.solvents:
            return f"{'out of' if entry else 'into'} {name}, a solvent"
        if molecule.external:
            return f"{name} {'in' if entry else 'out'}"
        return f"{name} {'used up' if entry else 'built up'}"

    def _words(self, place: Place) -> tuple[Sequence[str], str]:
        if place.kind == "junction":
            return [_BAND_LABEL] if place == self.widest_junction else [], ""
        amount = self._amount(place)
        share = f" ({percent(amount / self.gathering.total)})"
        if place.kind == "molecule":
            share = f" ({percent(passed)})" if (passed := self._passed(place)) else ""
        return labels.wrap(self._name(place)), figures(amount) + share

    def _passed(self, place: Place) -> float | None:
        is_pool = place.kind == "molecule" and Place("molecule", place.molecule, row=1) not in self.through
        return self.passes.get(place.molecule or "") if is_pool else None

    def _share(self, flow: float) -> str:
        return f"{figures(flow)} ({percent(flow / self.gathering.total)})"

    def _place(self, layout: Layout, place: Place, width: float, name: Sequence[str], note: str) -> str:
        if place.kind == "junction":
            return layout.label(place, name, fill=svg.MUTED, font_style="italic")
        height = 3.5 if place.kind == "molecule" else 8
        x, y = layout.x[place] - width / 2, layout.y(place) - height / 2
        tip = [self._name(place), f"flow {self._share(self._amount(place))}"]
        if passed := self._passed(place):
            tip[1] = f"flow {figures(self._amount(place))}; {percent(passed)} has passed it"
        if place.reaction is not None:
            tip[0] = labels.reaction_tip(self.network, place.reaction)
        elif place.molecule is not None:
            tip[0] = labels.molecule_tip(self.network.molecule[place.molecule])
        return svg.hoverable(
            tip,
            element("rect", x=x, y=y, width=width, height=height),
            layout.label(place, name, note, font_weight="normal" if place.kind == "molecule" else "bold"),
            kind=place.kind,
            molecule=place.molecule,
            flow=repr(self._amount(place)),
            passed=repr(passed) if passed else None,
        )

    def _stream(self, layout: Layout, link: Link) -> str:
        ends = cast("tuple[Place, Place]", link[:2])
        colour = self.colour(link)
        marks = [_ribbon(layout.curve(link), colour, max(link.width, _THINNEST))]
        if self.layers.climbs(link):
            x, y = layout.halfway(link)
            marks.append(svg.arrowhead(x, y - 3, svg.INK, up=True, size=3.5))
        heading = " → ".join(dict.fromkeys(map(self._name, ends)))
        tip = [f"{heading}: {self._share(self.flows[link])}"]
        if ends in self.large:
            tip += self._reactions(ends)
        elif ends[0].kind != ends[1].kind:
            tip += self._small_flows(ends[0].kind != "junction", ends)
        kind = "ribbon" if ends in self.large else "small"
        return svg.hoverable(tip, *marks, kind=kind, flow=repr(self.flows[link]))

    def _reactions(self, ends: tuple[Place, Place]) -> Sequence[str]:
        parts = sorted(self.gathering.parts[ends], key=lambda part: -part.flow)
        lines = [
            f"{figures(part.flow)} by {labels.reaction_tip(self.network, part.reaction)}"
            + (" (inferred pairing)" if "inferred" in part[4:] else "")
            for part in parts
            if part.reaction is not None
        ]
        return labels.first(lines)

    def _small_flows(self, joining: bool, ends: tuple[Place, Place]) -> Sequence[str]:
        def lines(place: Place) -> Iterator[str]:
            for (source, target), flow in sorted(self.gathering.streams.items(), key=lambda item: -item[1]):
                if place in (source, target) and (source, target) not in self.large:
                    way = f"to {self._name(target)}" if source == place else f"from {self._name(source)}"
                    yield f"{figures(flow)} {way}"

        return labels.first(list(lines(ends[0 if joining else 1])))
