"""Which figure answers a request, and the flow or the reactons that it shows."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from explorer.flows.tracing import trace_by_name, traced_flow
from explorer.model.decomposition import Decomposed
from explorer.model.errors import InputError, worded
from explorer.model.flow import Trace
from explorer.model.lookup import find_reacton
from explorer.model.numbers import percent
from explorer.model.reacton import Reacton
from explorer.model.wording import listing
from explorer.views.figures import flow, labels, system
from explorer.views.figures.composition import composition_figure
from explorer.views.figures.escher import carried_by, map_figure, reaction_flows
from explorer.views.figures.escher_maps import EscherMap
from explorer.views.figures.gathering import Gathering, Place, summed
from explorer.views.figures.sankey import sankey_figure
from explorer.views.figures.structure import Ends, arrows_of, routes_figure, structure_figure
from explorer.views.figures.svg import Drawing, Figure, frame

KINDS = ("system", "flow", "structure", "composition", "sankey", "map")

LEGIBLE_STEPS = 130
"""The system is drawn unasked where its paths have at most so many steps."""
MOST_STEPS = 320

_ROUTES = 10
_LIKELIEST = 3


@dataclass(frozen=True)
class Request:
    """What the user asked to see. The fields are the arguments of `draw`."""

    reactons: Sequence[str] = ()
    figure: str | None = None
    sources: Sequence[str] = ()
    targets: Sequence[str] = ()
    backward: bool = False
    threshold: float | None = None
    chart: EscherMap | None = None

    def __post_init__(self) -> None:
        if self.figure is not None and self.figure not in KINDS:
            raise InputError(f"There is no figure {self.figure!r}. There are: {listing(KINDS)}.")
        if self.threshold is not None and not 0 <= self.threshold <= 1:
            raise InputError(f"The threshold is a share from 0 to 1, such as 0.01, not {self.threshold:g}.")
        sources = worded("--from", "`sources`")
        if (self.targets or self.backward) and not self.sources:
            raise InputError(f"Name a molecule to trace from, with {sources}.")
        if self.sources and self.figure in ("system", "composition"):
            raise InputError(f"The {self.figure} figure is not a trace. Leave out {sources}, or --figure.")
        if self.figure == "map" and self.chart is None:
            raise InputError("The map figure needs an Escher map. Give its file with --map.")
        if self.chart and (self.figure not in (None, "map") or self.threshold is not None):
            raise InputError(
                "A map is a figure of its own, with no threshold. Leave out --figure and --threshold."
            )
        if self.threshold is not None and self.figure not in (None, "flow", "sankey"):
            raise InputError(
                f"The {self.figure} figure has no threshold. Leave out --threshold, or --figure."
            )


def make_figure(decomposition: Decomposed, request: Request) -> Figure:
    """Draw what was asked for, and choose what was left open so that the figure is legible."""
    named = named_reactons(decomposition, request)
    kind = request.figure or _kind(decomposition, request, named)
    if kind == "composition":
        if not any(reacton.counts for reacton in named or decomposition.traced.values()):
            raise InputError(
                f"{decomposition.network.name} has no reacton to draw. `reactons check` says why."
            )
        return composition_figure(decomposition, named)
    if kind != "structure" and decomposition.state is None:
        raise InputError(
            f"The {kind} figure needs a steady state, and {decomposition.network.name} has none. Give one"
            " with --flux, --maximize or --external, or draw the structure or the composition."
        )
    if kind == "system":
        return _system(decomposition, named)
    if len(named) > 1:
        raise InputError(f"The {kind} figure shows one reacton, not {len(named)}. Give --reacton once.")
    reacton = named[0] if named else main_reacton(decomposition)
    if kind == "structure":
        return _structure(decomposition, reacton, request)
    subject = flow_subject(decomposition, reacton, request)
    gathering = Gathering(subject.graph, subject.solvents)
    if not gathering.streams:
        raise _idle(decomposition, [reacton])
    if request.chart:
        carried = carried_by(subject.graph, decomposition.flows[reacton.id])
        return map_figure(decomposition.network, subject, carried, request.chart)
    if kind == "sankey":
        return sankey_figure(decomposition.network, subject, request.threshold)
    threshold = flow.fitting_threshold(gathering) if request.threshold is None else request.threshold
    if (ribbons := len(gathering.large(threshold))) > flow.MOST:
        least = flow.fitting_threshold(gathering, flow.MOST)
        raise InputError(
            f"A threshold of {percent(threshold)} leaves {ribbons:,} ribbons, and {flow.MOST} is the most"
            f" that can be drawn. Try --threshold {least:g}."
        )
    return flow.flow_figure(decomposition.network, subject, gathering, threshold)


def reaction_data(decomposition: Decomposed, request: Request) -> dict[str, float]:
    """Return the flow that a `request` puts through each reaction, negative where that runs backwards."""
    named, state = named_reactons(decomposition, request), decomposition.state
    reacton = named[0] if named else main_reacton(decomposition)
    part = flow_subject(decomposition, reacton, request).graph
    flows = reaction_flows(carried_by(part, decomposition.flows[reacton.id]))
    return {key: -n if state and state.fluxes.get(key, 0) < 0 else n for key, n in flows.items()}


def named_reactons(decomposition: Decomposed, request: Request) -> list[Reacton]:
    """Look up the reactons that a request names, each once."""
    known, molecules = decomposition.traced.values(), decomposition.network.molecule
    found = (find_reacton(text, known, molecules) for text in request.reactons)
    return list({reacton.id: reacton for reacton in found}.values())


def moving(decomposition: Decomposed) -> list[Reacton]:
    """Return the reactons of the basis that have paths or, with none, the elements that do."""
    active = {path.reacton for path in decomposition.paths}
    groups = [reacton for reacton in decomposition.reactons if reacton.id in active]
    return groups or [element for element in decomposition.elements if element.id in active]


def main_reacton(decomposition: Decomposed) -> Reacton:
    """Return the reacton to show unasked: one that flows, carbon before others, then the most widespread."""
    if not decomposition.traced:
        raise InputError(f"{decomposition.network.name} has no reacton to draw. `reactons check` says why.")
    active = {path.reacton for path in decomposition.paths}
    return max(
        decomposition.traced.values(),
        key=lambda r: (
            r.id in active,
            r.name == "carbon",
            r.kind != "balance",
            len(r.counts),
            r.kind == "element",
        ),
    )


def fits(decomposition: Decomposed, reactons: Sequence[Reacton], steps: int = LEGIBLE_STEPS) -> bool:
    """Say whether the system figure can show every path of some reactons, and there is one."""
    crowding = system.steps_in(system.paths_of(decomposition, reactons))
    return len(reactons) <= system.MOST_REACTONS and 0 < crowding <= steps


def _kind(decomposition: Decomposed, request: Request, named: Sequence[Reacton]) -> str:
    if request.chart:
        return "map"
    if request.threshold is not None:
        return "flow"
    if decomposition.state is None:
        return "structure" if request.sources or len(named) == 1 else "composition"
    if request.sources:
        return "flow"
    if not named and not decomposition.paths:
        return "composition"
    if len(named) > 1 or fits(decomposition, named or moving(decomposition)):
        return "system"
    return "system" if not named and fits(decomposition, [main_reacton(decomposition)]) else "flow"


def _system(decomposition: Decomposed, named: Sequence[Reacton]) -> Figure:
    reactons = named or moving(decomposition)
    if not named and reactons and not fits(decomposition, reactons):
        reactons = [main_reacton(decomposition)]
    if len(reactons) > system.MOST_REACTONS:
        raise InputError(f"One figure tells {system.MOST_REACTONS} reactons apart, and not {len(reactons)}.")
    if idle := [reacton for reacton in reactons if not system.paths_of(decomposition, [reacton])]:
        raise _idle(decomposition, idle)
    if not reactons:
        raise InputError(f"Nothing flows in this state of {decomposition.network.name}.")
    return system.system_figure(decomposition, reactons, MOST_STEPS)


def _idle(decomposition: Decomposed, reactons: Sequence[Reacton]) -> InputError:
    names = listing(map(labels.reacton_label, reactons))
    if untraced := [reacton.id for reacton in reactons if reacton.id not in decomposition.flows]:
        return InputError(f"No paths were worked out for {names}. Ask for them with --only {untraced[0]}.")
    return InputError(f"No {names} flows in this state. --figure structure shows where it could go.")


def _structure(decomposition: Decomposed, reacton: Reacton, request: Request) -> Figure:
    transfers = [transfer for transfer in decomposition.transfers if transfer.reacton == reacton.id]
    if not (arrows := arrows_of(decomposition.network, transfers)):
        raise InputError(f"No reaction moves {labels.reacton_label(reacton)} from one molecule to another.")
    if not request.sources:
        return structure_figure(decomposition, reacton, arrows)
    # One reaction stands for each arrow, or else the routes would differ in nothing that is drawn.
    standing = {(reactions[0], frozenset(ends)) for ends, reactions in arrows.items()}
    kept = tuple(t for t in transfers if (t.reaction, frozenset((t.source, t.target))) in standing)
    trace = _trace(replace(decomposition, transfers=kept), reacton, request, _ROUTES, structural=True)
    if not trace.routes:
        raise InputError(
            f"No chain of transfers of {reacton.name} leads there, so there is no route to draw."
        )
    title = _title(decomposition, reacton, trace)
    return routes_figure(decomposition.network, title, arrows, trace.routes, _ends(trace))


def flow_subject(decomposition: Decomposed, reacton: Reacton, request: Request) -> flow.FlowSubject:
    """Return a reacton's whole flow or the traced part of it. Of a pool, which has only carriers, those."""
    if (graph := decomposition.flows.get(reacton.id)) is None:
        raise _idle(decomposition, [reacton])
    if request.sources:
        trace = _trace(decomposition, reacton, request, 0, structural=False)
        if not trace.reached:
            between = f"between {listing(trace.sources)} and {listing(trace.targets)}"
            where = between if trace.targets else f"through {listing(trace.sources)}"
            raise InputError(f"No {reacton.name} flows {where} in this state, carrier cycles aside.")
        lead = "The traced part of the flow, with carrier cycles set aside."
        if trace.targets:
            lead = "The part of the traced flow that gets there, with carrier cycles set aside."
        part = traced_flow(graph, trace.sources, request.backward, decomposition.molecules, trace.targets)
        upstream, downstream = _ends(trace)
        ends = [Place("entry", m) for m in upstream] + [Place("exit", m) for m in downstream]
        passes = {one.molecule: one.share for one in trace.passes}
        title = _title(decomposition, reacton, trace)
        return flow.FlowSubject(
            part, title, lead, ends, passes, trace.likeliest, set(graph.solvents.values())
        )
    title = f"Flow of {labels.reacton_label(reacton)} in {labels.setting(decomposition)}"
    if graph.entries or any(step.source != step.target for step in graph.flows):
        return flow.FlowSubject(graph, title, "Carrier cycles are set aside.")
    cycles = system.paths_of(decomposition, [reacton])
    return flow.FlowSubject(summed(reacton.id, cycles), title, "All of it goes round on carrier cycles.")


def _trace(result: Decomposed, reacton: Reacton, ask: Request, routes: int | None, structural: bool) -> Trace:
    return trace_by_name(
        result, reacton, ask.sources, ask.targets, ask.backward, routes, _LIKELIEST, structural=structural
    )


def _ends(trace: Trace) -> Ends:
    """Return the named ends of a trace in the direction of the matter."""
    return (trace.targets, trace.sources) if trace.backward else (trace.sources, trace.targets)


def _title(decomposition: Decomposed, reacton: Reacton, trace: Trace) -> str:
    def names(ids: Sequence[str]) -> str:
        molecules = (decomposition.network.molecule[key] for key in ids)
        return listing(
            dict.fromkeys(labels.shorten(labels.shown_name(molecule)) for molecule in molecules), 3
        )

    start, end = _ends(trace)
    way = (f" from {names(start)}" if start else "") + (f" to {names(end)}" if end else "")
    return f"Trace of {labels.reacton_label(reacton)}{way} in {labels.setting(decomposition)}"


def notice(message: str) -> Figure:
    """Make a figure that only says why there is nothing to draw."""
    title = "Nothing to draw"
    return Figure("notice", title, message, frame(title, message, Drawing((), 0, 0)), ())
