"""The paper's picture of the rebuilt system: one line for each linear flux and each cycle."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Literal, NamedTuple, cast

from explorer.model.decomposition import Decomposed
from explorer.model.flow import Path
from explorer.model.reacton import Reacton
from explorer.views.figures import labels, svg
from explorer.views.figures.layers import Layers, Link, Node, assign_rows
from explorer.views.figures.layout import Layout, Strand
from explorer.views.figures.spacing import Box
from explorer.views.figures.svg import Drawing, Figure, Key, element, figures

MOST_REACTONS = 2 * len(svg.COLOURS)
"""Each colour is used for a full line and then for a hollow one."""

_PITCH = 15.0
_DASHES = "7 3.5"


class Station(NamedTuple):
    """A molecule, a reaction, or the outside above or below a molecule."""

    kind: Literal["molecule", "reaction", "entry", "exit"]
    id: str


Call = tuple[int, int]
"""A line's call at a station: the number of the path, and the number of the call along it."""


def paths_of(decomposition: Decomposed, reactons: Sequence[Reacton]) -> list[Path]:
    """Return the paths of some reactons, in the order of the reactons."""
    return [path for reacton in reactons for path in decomposition.paths if path.reacton == reacton.id]


def steps_in(paths: Sequence[Path]) -> int:
    """Measure how crowded the picture of some paths would be."""
    return sum(len(path.molecules) + 1 for path in paths)


def system_figure(decomposition: Decomposed, reactons: Sequence[Reacton], most_steps: int) -> Figure:
    """Draw the paths of some reactons together, or as many of the largest as `most_steps` allows."""
    every = paths_of(decomposition, reactons)
    kept: set[str] = set()
    room = most_steps
    for path in sorted(every, key=lambda path: (path.carrier, -path.flow)):
        room -= steps_in([path])
        if room >= 0 or not kept:
            kept.add(path.id)
    paths = [path for path in every if path.id in kept]
    caption = "Each line is a path of one reacton, read from top to bottom."
    if len(paths) < len(every):
        caption += f" Only {len(paths)} of the {len(every):,} paths are drawn: the largest, carriers last."
    subject = f" of {', '.join(map(labels.reacton_label, reactons))}" if len(reactons) <= 2 else ""
    title = f"Linear fluxes and cycles{subject} in {labels.setting(decomposition)}"
    lines = _Lines(decomposition, reactons, paths)
    picture = svg.frame(title, caption, lines.draw(), lines.legend())
    return Figure("system", title, caption, picture, tuple(lines.names))


def _stations(path: Path) -> list[Station]:
    calls = []
    for index, molecule in enumerate(path.molecules):
        calls.append(Station("molecule", molecule))
        calls += [Station("reaction", reaction) for reaction in path.reactions[index : index + 1]]
    if path.kind == "cycle":
        return calls
    return [Station("entry", path.molecules[0]), *calls, Station("exit", path.molecules[-1])]


def _bar(x0: float, x1: float, y: float) -> str:
    return element("path", d=f"M{x0:.1f} {y:.1f}H{x1:.1f}", stroke=svg.INK, stroke_width=3)


def _pill(x0: float, x1: float, y: float) -> str:
    outline = {"fill": svg.PALE, "stroke": svg.MUTED, "stroke_width": 0.7}
    return element("rect", x=x0 - 7, y=y - 7, width=x1 - x0 + 14, height=14, rx=7, **outline)  # type: ignore[arg-type]


class _Lines:
    def __init__(self, result: Decomposed, reactons: Sequence[Reacton], paths: Sequence[Path]) -> None:
        self.result, self.paths = result, paths
        self.style = {reacton: n for n, reacton in enumerate(dict.fromkeys(path.reacton for path in paths))}
        self.held = [reacton.counts for reacton in reactons]
        self.routes = [_stations(path) for path in paths]
        self.names = labels.molecule_labels(
            result.network, dict.fromkeys(m for p in paths for m in p.molecules)
        )
        self.calls: dict[Station, list[Call]] = defaultdict(list)
        hops: dict[tuple[Station, Station], list[Call]] = defaultdict(list)
        for number, route in enumerate(self.routes):
            for index, station in enumerate(route):
                self.calls[station].append((number, index))
                if after := self._step((number, index), 1):
                    hops[station, route[after[1]]].append((number, index))
        links = {ends: Link(*ends, _PITCH * len(calls)) for ends, calls in hops.items()}
        self.link = {call: links[ends] for ends, calls in hops.items() for call in calls}
        entries = [station for station in self.calls if station.kind == "entry"]
        starts = sorted(entries, key=lambda station: -len(self.calls[station]))
        self.layers = Layers(assign_rows(list(links.values()), starts), list(links.values()))
        self.lane: dict[Call, float] = {}
        for calls in self.calls.values():
            calls.sort(key=self._heading)
            self.lane |= {call: _PITCH * (n - (len(calls) - 1) / 2) for n, call in enumerate(calls)}
        self.bundles = {links[ends]: sorted(calls, key=self.lane.__getitem__) for ends, calls in hops.items()}

    def _step(self, call: Call, by: int) -> Call | None:
        number, index = call[0], call[1] + by
        if self.paths[number].kind == "cycle":
            return number, index % len(self.routes[number])
        return (number, index) if 0 <= index < len(self.routes[number]) else None

    def _heading(self, call: Call) -> list[list[tuple[int, float]]]:
        """Sort lines by where they part further on, or else by where they met, so that few cross."""
        key: list[list[tuple[int, float]]] = [[], []]
        for bearings, by in zip(key, (1, -1), strict=True):
            here = call
            while len(bearings) < len(self.calls) and (there := self._step(here, by)):
                bearings.append(self.layers.bearing(self.link[here if by > 0 else there], leaving=by > 0))
                here = there
        return key

    def _strand(self, call: Call) -> Strand:
        return self.lane[call], self.lane[cast("Call", self._step(call, 1))]

    def _label(self, station: Station) -> str:
        if station.kind == "molecule":
            return self.names[station.id]
        return labels.shorten(station.id) if station.kind == "reaction" else ""

    def draw(self) -> Drawing:
        boxes: dict[Node, Box] = {
            station: Box(_PITCH * len(calls), svg.text_width(self._label(station), 12.7))
            for station, calls in self.calls.items()
        }
        strands = {link: list(map(self._strand, calls)) for link, calls in self.bundles.items()}
        layout = Layout(self.layers, boxes, strands, gap=max(3, 160 / len(self.layers.rows)))
        parts = [self._line(layout, number) for number in range(len(self.paths))]
        parts += [self._station(layout, station) for station in self.calls if self._label(station)]
        return Drawing(parts, layout.width, layout.height)

    def _colour(self, number: int) -> str:
        return svg.COLOURS[self.style[self.paths[number].reacton] % len(svg.COLOURS)]

    def _stroke(self, number: int, curve: str) -> str:
        path = self.paths[number]
        dashes = _DASHES if path.kind == "cycle" else None
        strokes = [(svg.WHITE, 6.5, None), (self._colour(number), 3.2, dashes)]
        if self.style[path.reacton] >= len(svg.COLOURS):
            strokes[1:] = [(self._colour(number), 4.4, dashes), (svg.WHITE, 1.6, None)]
        return "".join(
            element("path", d=curve, fill="none", stroke=colour, stroke_width=width, stroke_dasharray=dashed)
            for colour, width, dashed in strokes
        )

    def _badge(self, number: int, x: float, y: float) -> str:
        ring = element(
            "circle", cx=x, cy=y, r=6.6, fill=svg.WHITE, stroke=self._colour(number), stroke_width=1.4
        )
        return ring + svg.text(x, y - 0.9, str(number + 1), font_size=8.5, text_anchor="middle")

    def _line(self, layout: Layout, number: int) -> str:
        path, route = self.paths[number], self.routes[number]
        calls = [(number, index) for index in range(len(route)) if (number, index) in self.link]
        hops = [(self.link[call], self.bundles[self.link[call]].index(call)) for call in calls]
        first_curve, *curves = (layout.curve(*hop) for hop in hops)
        marks = [self._stroke(number, first_curve + "".join(f"L{curve[1:]}" for curve in curves))]
        climbs = [layout.halfway(*hop) for hop in hops if self.layers.climbs(hop[0])]
        marks += [svg.arrowhead(x, y - 16, self._colour(number), up=True) for x, y in climbs]
        if path.kind == "cycle":
            marks.append(self._badge(number, *climbs[0]))
        else:
            first, last = (layout.x[route[i]] + self.lane[number, i] for i in (0, len(route) - 1))
            marks.append(self._badge(number, first, layout.y(route[0])))
            marks.append(svg.arrowhead(last, layout.y(route[-1]) + 7, self._colour(number)))
        tip = [
            f"{path.id}: {self._meaning(path)}",
            "by " + ", ".join(path.reactions) if path.reactions else "",
        ]
        return svg.hoverable(tip, *marks, kind=path.kind, path=path.id, flow=repr(float(path.flow)))

    def _station(self, layout: Layout, station: Station) -> str:
        network, y = self.result.network, layout.y(station)
        calls = self.calls[station]
        xs = [layout.x[station] + self.lane[call] for call in calls]
        if station.kind == "molecule":
            linked = sum(counts.get(station.id, 0) for counts in self.held) > 1
            marks = [_bar(xs[0] - 6, xs[-1] + 6, y)] if linked else [_bar(x - 5, x + 5, y) for x in xs]
            tip = [labels.molecule_tip(network.molecule[station.id])]
            label = layout.label(station, [self._label(station)], font_weight="bold")
            return svg.hoverable(tip, *marks, label, kind="molecule", molecule=station.id)
        marks = [_pill(xs[0], xs[-1], y)] if len(calls) > 1 else []
        for (number, _), x in zip(calls, xs, strict=True):
            colour = self._colour(number)
            fill = colour if len(calls) > 1 else svg.WHITE
            marks.append(element("circle", cx=x, cy=y, r=3.6, fill=fill, stroke=colour, stroke_width=1.4))
        flux = self.result.state.fluxes[station.id] if self.result.state else 0
        tip = [labels.reaction_tip(network, station.id), f"flux {figures(flux)}"]
        label = layout.label(
            station, [self._label(station)], fill=svg.MUTED, font_style="italic", font_size=11
        )
        return svg.hoverable(tip, *marks, label, kind="coupling" if len(calls) > 1 else "reaction")

    def _describe(self, path: Path) -> str:
        names = [self.names[molecule] for molecule in path.molecules]
        names += names[:1] if path.kind == "cycle" else []
        if len(names) > 5 or (len(names) > 3 and len("".join(names)) > 50):
            names[1:-1] = ["…", names[-2]] if len(names[-2]) <= 12 else ["…"]
        kind = "linear flux" if path.kind == "linear" else "cycle"
        kind = f"autocatalytic {kind}" if path.autocatalytic else f"carrier {kind}" if path.carrier else kind
        return f"{kind} of {figures(path.flow)}: {' → '.join(names)}"

    def _meaning(self, path: Path) -> str:
        """Describe a path, with its reacton if there are several, and a reaction that sets it apart."""
        words = self._describe(path)
        ends = path.reacton, path.kind, path.molecules[0], path.molecules[-2:]
        alike = [p for p in self.paths if (p.reacton, p.kind, p.molecules[0], p.molecules[-2:]) == ends]
        uses = {
            reaction: sum(reaction in p.reactions for p in alike) for reaction in reversed(path.reactions)
        }
        if uses and min(uses.values()) < len(alike):
            words += f", by {labels.shorten(min(uses, key=uses.__getitem__))}"
        for way, door in (("in", path.entry), ("out", path.exit)):
            if door and len(self.result.network.reaction[door].net) > 1:
                words += f", {way} by {labels.shorten(door, 26)}"
        reacton = labels.reacton_label(self.result.traced[path.reacton])
        return f"{reacton}, {words}" if len(self.held) > 1 else words

    def legend(self) -> list[Key]:
        keys = [
            Key(self._stroke(number, "M7 0H34") + self._badge(number, 7, 0), self._meaning(path))
            for number, path in enumerate(self.paths)
        ]
        dots = "".join(element("circle", cx=x, cy=0, r=4.3, fill=svg.MUTED) for x in (9.5, 24.5))
        lines = element("path", d="M9.5 -6v12M24.5 -6v12", stroke=svg.GREY, stroke_width=3.2)
        return [
            *keys,
            Key(_pill(9.5, 24.5, 0) + dots, "coupled: the paths share a reaction"),
            Key(lines + _bar(3, 31, 0), "linked: the paths share a molecule"),
        ]
