"""A flow on an Escher map, and as the reaction data that Escher loads."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence

from explorer.flows.fates import totals
from explorer.model.errors import InputError
from explorer.model.flow import Crossing, FlowGraph
from explorer.model.network import Network
from explorer.model.numbers import percent
from explorer.model.wording import listing
from explorer.views.figures import labels, svg
from explorer.views.figures.escher_maps import EscherMap, Line, MapNode, Point, Segment
from explorer.views.figures.flow import FlowSubject
from explorer.views.figures.svg import Drawing, Figure, Key, element, figures

Carried = dict[str, dict[str, float]]
"""For each reaction, what each molecule gets from it or, negative, gives to it."""

_SCALE = 0.3  # Escher's labels are 30 high
_WIDEST = 13.0
_THINNEST = 1.0
_NOISE = 1e-9
_BRANCH = 0.01  # a branch with less of its reaction's flow stays grey
_PALE = "#d4d4d4"


def carried_by(part: FlowGraph, whole: FlowGraph) -> Carried:
    """Return what each reaction carries of `part`, which is all of the flow `whole` or a trace in it."""
    carried: Carried = defaultdict(lambda: defaultdict(float))
    for f in part.flows:
        if f.source != f.target:
            carried[f.reaction][f.source] -= float(f.flow)
            carried[f.reaction][f.target] += float(f.flow)
    for sign, own, every in ((1, part.entries, whole.entries), (-1, part.exits, whole.exits)):
        for molecule, reaction, flow in _by_reaction(own, every):
            if reaction is not None:
                carried[reaction][molecule] += sign * float(flow)
    return carried


def _by_reaction(own: Sequence[Crossing], every: Sequence[Crossing]) -> Iterator[Crossing]:
    """A trace's ends name no reaction. Where one is just what crosses the boundary there, it takes those."""
    crossing = totals(every)
    for way in own:
        if way.reaction is None and math.isclose(way.flow, crossing.get(way.molecule, 0.0), rel_tol=1e-6):
            yield from (other for other in every if other.molecule == way.molecule)
        else:
            yield way


def reaction_flows(carried: Carried) -> dict[str, float]:
    """Return the flow through each reaction of `carried`, but for those that carry only rounding noise."""
    flows = {
        key: max(sum(n for n in some.values() if n > 0), -sum(n for n in some.values() if n < 0))
        for key, some in sorted(carried.items())
    }
    least = _NOISE * max(flows.values(), default=0.0)
    return {key: flow for key, flow in flows.items() if flow > least}


def map_figure(network: Network, subject: FlowSubject, carried: Carried, chart: EscherMap) -> Figure:
    """Draw what the reactions of `network` have `carried` of `subject` on the map `chart`."""
    flows = reaction_flows(carried)
    reactions = _matched({line.reaction for line in chart.lines}, network.reaction, "R_")
    if not reactions:
        theirs = listing((line.reaction for line in chart.lines), 4) or "none"
        raise InputError(f"The map {chart.name} has no reaction of {network.name}. Its ids are: {theirs}.")
    missing = sorted(flows.keys() - set(reactions.values()), key=lambda key: (-flows[key], key))
    unmapped = sum(flows[key] for key in missing) / sum(flows.values())
    caption = f"{subject.lead} Widths are in proportion to flow, in the unit of the fluxes times the count. "
    if missing:
        caption += (
            f"The map does not hold {percent(unmapped)} of the flow, summed over all reactions. It lacks "
            f"{listing((f'{key} ({figures(flows[key])})' for key in missing), 6)}."
        )
    else:
        caption += "The map holds all of the flow."
    painter = _Painter(network, subject, carried, flows, chart, reactions)
    legend = [
        Key(_stroke("M6 0h22", svg.SKY, _WIDEST), f"a flow of {figures(painter.most)}"),
        Key(_stroke("M0 0h34", _PALE, 1.5), "none of this flow, or not in the network"),
    ]
    picture = svg.frame(subject.title, caption, painter.draw(), legend)
    return Figure("map", subject.title, caption, picture, painter.shown(), unmapped=unmapped)


def _matched(theirs: Collection[str], ours: Collection[str], prefix: str) -> dict[str, str]:
    """Match a map's ids to a network's, which may have SBML's prefix, or brackets for a compartment."""

    def plain(key: str) -> str:
        key = key.removeprefix(prefix).replace("__", "_").replace("-", "_")
        return key.replace("[", "_").replace("(", "_").rstrip("])_")

    known = {plain(key): key for key in ours}
    return {key: key if key in ours else known[plain(key)] for key in theirs if plain(key) in known}


def _stroke(curve: str, colour: str, width: float) -> str:
    return element("path", d=curve, fill="none", stroke=colour, stroke_width=width, stroke_linecap="round")


class _Painter:
    def __init__(
        self,
        network: Network,
        subject: FlowSubject,
        carried: Carried,
        flows: Mapping[str, float],
        chart: EscherMap,
        reactions: Mapping[str, str],
    ) -> None:
        self.network, self.passes, self.carried, self.flows = network, subject.passes, carried, flows
        self.chart, self.reactions = chart, reactions
        self.molecules = _matched({n.molecule for n in chart.nodes if n.molecule}, network.molecule, "M_")
        self.most = max((flows.get(key, 0.0) for key in reactions.values()), default=0.0) or max(
            flows.values()
        )
        points = [p for node in chart.nodes for p in (node.at, node.label)] + [p for p, _ in chart.headings]
        points += [line.label for line in chart.lines]
        self.left, self.top = (min(axis) - 60 for axis in zip(*points, strict=True))
        self.size = self._placed((max(x for x, _ in points) + 400, max(y for _, y in points) + 60))
        self.reached: dict[MapNode, None] = {}

    def _placed(self, point: Point) -> Point:
        return _SCALE * (point[0] - self.left), _SCALE * (point[1] - self.top)

    def _curve(self, segment: Segment) -> str:
        points = map(self._placed, (segment.start.at, *segment.controls, segment.end.at))
        return "M{}C{} {} {}".format(*(f"{x:.1f} {y:.1f}" for x, y in points))

    def _text(self, point: Point, words: str, note: str = "", **attributes: str | float) -> str:
        x, y = self._placed(point)
        return svg.text(x, y - 4, words, note, **attributes)

    def shown(self) -> tuple[str, ...]:
        ids = (self.molecules.get(node.molecule or "") for node in self.reached)
        return tuple(dict.fromkeys(key for key in ids if key))

    def draw(self) -> Drawing:
        lines = self.chart.lines
        active = [line for line in lines if self.reactions.get(line.reaction) in self.flows]
        parts = [_stroke("".join(self._curve(s) for line in lines for s in line.segments), _PALE, 1.5)]
        parts += [self._text(at, words, font_size=15, fill=svg.GREY) for at, words in self.chart.headings]
        parts += [
            self._text(x.label, x.reaction, font_size=8, fill=svg.GREY) for x in lines if x not in active
        ]
        parts += [self._line(line) for line in active]
        parts += [self._label(line) for line in active]
        parts += [self._molecule(node) for node in self.chart.nodes if node.primary or node in self.reached]
        return Drawing(parts, *self.size)

    def _line(self, line: Line) -> str:
        key = self.reactions[line.reaction]
        marks = []
        for segment in line.segments:
            node = next((end for end in (segment.start, segment.end) if end.molecule), None)
            amount = self.flows[key]
            if node:
                amount = self.carried[key].get(self.molecules.get(node.molecule or "", ""), 0.0)
            if abs(amount) > _BRANCH * self.flows[key]:
                width = max(_THINNEST, _WIDEST * abs(amount) / self.most)
                marks.append(_stroke(self._curve(segment), svg.SKY, width))
                if node:
                    self.reached[node] = None
                    marks += [self._arrowhead(segment, node, width)] if amount > 0 else []
        flow = figures(self.flows[key])
        tip = [labels.reaction_tip(self.network, key), f"flow {flow}"]
        return svg.hoverable(tip, *marks, kind="reaction", reaction=key, flow=repr(self.flows[key]))

    def _label(self, line: Line) -> str:
        flow = figures(self.flows[self.reactions[line.reaction]])
        return self._text(line.label, line.reaction, flow, font_size=9, font_weight="bold")

    def _arrowhead(self, segment: Segment, node: MapNode, width: float) -> str:
        points = [segment.start.at, *segment.controls, segment.end.at]
        points = points if node is segment.end else points[::-1]
        before = next((p for p in reversed(points) if math.dist(p, node.at) > 20), points[0])
        angle = math.degrees(math.atan2(node.at[1] - before[1], node.at[0] - before[0])) - 90
        x, y = self._placed(node.at)
        head = svg.arrowhead(0, -3, svg.SKY, size=2.5 + width * 0.6)
        return element("g", head, transform=f"translate({x:.1f} {y:.1f}) rotate({angle:.0f})")

    def _molecule(self, node: MapNode) -> str:
        (x, y), key = self._placed(node.at), self.molecules.get(node.molecule or "")
        if key is None or node not in self.reached:
            dot = element("circle", cx=x, cy=y, r=3, fill=_PALE)
            return dot + self._text(node.label, node.molecule or "", font_size=7, fill=svg.GREY)
        dot = element("circle", cx=x, cy=y, r=4 if node.primary else 2.5, fill=svg.WHITE, stroke=svg.INK)
        tip = [labels.molecule_tip(self.network.molecule[key])]
        tip += [f"{percent(self.passes[key])} has passed it"] if key in self.passes else []
        label = self._text(node.label, node.molecule or "", font_size=9 if node.primary else 7)
        return svg.hoverable(tip, dot, label, kind="molecule", molecule=key)
