"""A flow with its small parts gathered into one band, so that in still equals out at every node."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from itertools import accumulate, groupby
from typing import Literal, NamedTuple

from explorer.model.flow import Crossing, Flow, FlowGraph, Path

_NOISE = 1e-9
_NAMED = 0.05
"""An entry or an exit with this share of the total keeps its name at any threshold."""


class Place(NamedTuple):
    """A node of the flow diagram.

    An entry or an exit is an open `reaction` or, with none, a `molecule` of the external column. With
    neither, it stands for all the small ones. A junction is where the band passes a `row`. A solvent
    that receives has the `row` 1, to tell it from the one that gives.
    """

    kind: Literal["molecule", "entry", "exit", "junction"]
    molecule: str | None = None
    reaction: str | None = None
    row: int = 0


Streams = dict[tuple[Place, Place], float]


class Gathering:
    """A reacton's flow as streams between places, all reactions between two molecules taken together.

    `total` is what enters or, where nothing does, the most that passes through one molecule. Each of
    `solvents` is two places, since what arrives there is not what leaves. `streams` are any that are not in
    `graph`.
    """

    def __init__(
        self, graph: FlowGraph, solvents: Collection[str] = (), streams: Streams | None = None
    ) -> None:
        self.streams: Streams = defaultdict(float, streams or {})
        self.parts: dict[tuple[Place, Place], list[Flow | Crossing]] = defaultdict(list)

        def receiving(molecule: str) -> Place:
            return Place("molecule", molecule, row=int(molecule in solvents))

        for flow in graph.flows:
            if flow.source != flow.target:
                self._add(Place("molecule", flow.source), receiving(flow.target), flow)
        for way in graph.entries:
            self._add(door("entry", way), Place("molecule", way.molecule), way)
        for way in graph.exits:
            self._add(receiving(way.molecule), door("exit", way), way)
        self._into: dict[Place, dict[Place, float]] = defaultdict(dict)
        for (source, target), amount in self.streams.items():
            self._into[target][source] = amount
        self.through = throughputs(self.streams)
        self.entering = sum(flow for place, flow in self.through.items() if place.kind == "entry")
        self.total = self.entering or max(self.through.values(), default=0.0)

    def _add(self, source: Place, target: Place, part: Flow | Crossing) -> None:
        self.streams[source, target] += float(part.flow)
        self.parts[source, target].append(part)

    def large(self, threshold: float) -> Streams:
        """Return the streams that carry at least this share of the total."""
        least = max(threshold * (1 - _NOISE), _NOISE) * self.total
        return {ends: flow for ends, flow in self.streams.items() if flow >= least}

    def remainders(self, threshold: float) -> dict[Place, float]:
        """Return what each place that is drawn gives to the small flows, or, negative, gets from them."""
        large = self.large(threshold)
        drawn = {place for ends in large for place in ends}
        least = min(threshold, _NAMED) * self.total
        drawn |= {place for place, flow in self.through.items() if place.kind != "molecule" and flow >= least}
        net: dict[Place, float] = defaultdict(float)
        for ends, flow in self.streams.items():
            if ends not in large:
                for place, signed in zip(ends, (flow, -flow), strict=True):
                    if place in drawn or place.kind != "molecule":
                        net[place if place in drawn else Place(place.kind)] += signed
        return {place: flow for place, flow in net.items() if abs(flow) > _NOISE * self.total}

    def feeder(self, place: Place, large: Streams) -> Place | None:
        """Follow the largest of the small flows upstream from a place, as far as another that is drawn."""
        drawn = {end for ends in large for end in ends}
        seen = {place}
        while sources := [s for s in self._into[place] if (s, place) not in large and s not in seen]:
            place = max(sources, key=self._into[place].__getitem__)
            if place in drawn:
                return place
            seen.add(place)
        return None


def door(kind: Literal["entry", "exit"], way: Crossing) -> Place:
    """Return the entry or the exit, by `kind`, through which `way` crosses the boundary."""
    return Place(kind, way.molecule if way.reaction is None else None, way.reaction)


def throughputs(streams: Streams) -> dict[Place, float]:
    """Return what passes through each place."""
    out: dict[Place, float] = defaultdict(float)
    into: dict[Place, float] = defaultdict(float)
    for (source, target), flow in streams.items():
        out[source] += flow
        into[target] += flow
    return {place: max(out[place], into[place]) for place in [*out, *into]}


def band(remainders: Mapping[Place, float], rows: Mapping[Place, int]) -> Streams:
    """Return the band of small flows, which a place joins in the row below or taps in the row above.

    Where more has been tapped than has joined, the difference comes back up from where it is made good.
    """
    streams: Streams = {}
    gains: dict[Place, float] = defaultdict(float)
    for place, flow in remainders.items():
        junction = Place("junction", row=rows[place] + (1 if flow > 0 else -1))
        streams[(place, junction) if flow > 0 else (junction, place)] = abs(flow)
        gains[junction] += flow
    junctions = sorted(gains, key=lambda junction: junction.row)
    levels = list(accumulate(gains[junction] for junction in junctions))[:-1]
    noise = _NOISE * max(streams.values(), default=0.0)
    for short, run in groupby(range(len(levels)), key=lambda index: levels[index] < -noise):
        stretch = list(run)
        owed = -min(levels[index] for index in stretch) if short else 0.0
        for index in stretch:
            if levels[index] + owed > noise:
                streams[junctions[index], junctions[index + 1]] = levels[index] + owed
        if short:
            streams[junctions[stretch[-1] + 1], junctions[stretch[0]]] = owed
    return streams


def summed(reacton: str, cycles: Iterable[Path]) -> FlowGraph:
    """Add up the `cycles` of a `reacton` into one flow."""
    flows: dict[tuple[str, str, str], float] = defaultdict(float)
    for cycle in cycles:
        molecules = cycle.molecules
        for step in zip(molecules, (*molecules[1:], molecules[0]), cycle.reactions, strict=False):
            flows[step] += float(cycle.flow)
    return FlowGraph(reacton, tuple(Flow(*step, flow, "forced") for step, flow in flows.items()), (), ())
