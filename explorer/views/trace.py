"""A trace in the terminal, and as JSON."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from itertools import groupby
from typing import Any

from explorer.model.flow import Fate, Pass, Route, Trace
from explorer.model.lookup import short_name
from explorer.model.network import Molecule
from explorer.model.numbers import percent, show
from explorer.model.wording import counted, listing
from explorer.views.terminal import print_across, print_line, print_table

_MOST_OF_THE_FLOW = 0.95
_LUMP_ABOVE = 3
_SAME = 0.0005  # shares that print alike


def trace_json(trace: Trace) -> dict[str, Any]:
    """Return the values that `reactons trace --json` prints."""
    return {
        "reacton": trace.reacton,
        "from": ", ".join(trace.sources),
        "sources": list(trace.sources),
        "targets": list(trace.targets),
        "backward": trace.backward,
        "flow": trace.flow,
        "reached": trace.reached,
        "inferred": trace.inferred,
        "fates": [fate._asdict() for fate in trace.fates],
        "released": [fate._asdict() for fate in trace.released],
        "routes": _routes_json(trace.routes),
        "likeliest": _routes_json(trace.likeliest),
        "unlisted": trace.unlisted,
        "passes": [one._asdict() for one in trace.passes],
        "doubts": [doubt._asdict() for doubt in trace.doubts],
        "notes": list(trace.notes),
        **(
            {}
            if trace.position is None
            else {
                "position": trace.position,
                "lost": trace.lost,
                "ties": list(trace.ties),
                "exchange": trace.exchange,
                "atoms": [{"molecule": m, "position": p, "share": share} for m, p, share in trace.atoms],
            }
        ),
    }


def _routes_json(routes: Sequence[Route]) -> list[dict[str, Any]]:
    return [
        {"flow": flow, "share": share, "molecules": list(molecules), "reactions": list(reactions)}
        for flow, share, molecules, reactions in routes
    ]


def _label(molecule: Molecule) -> str:
    return molecule.id if molecule.name in ("", molecule.id) else f"{molecule.name} ({molecule.id})"


def _title(trace: Trace, molecules: Mapping[str, Molecule], reacton_name: str) -> str:
    sources = listing(_label(molecules[source]) for source in trace.sources)
    position = "" if trace.position is None else f" {trace.position}"
    return f"{reacton_name}{position} {'in' if trace.backward else 'from'} {sources}"


def print_traces(
    traces: Mapping[str, Trace],
    molecules: Mapping[str, Molecule],
    reacton_name: str,
    top: int,
    reactions: Mapping[str, str] | None = None,
) -> None:
    """Print the same trace in several states, by name, side by side. `reactions` has labels for some ids."""
    reactions = reactions or {}
    first = next(iter(traces.values()))
    print_line(_title(first, molecules, reacton_name))
    print_across(
        "What is traced", {state: {"flow": trace.flow or 0.0} for state, trace in traces.items()}, 1, show
    )
    notes = {state: trace.notes for state, trace in traces.items()}
    traces = {state: trace for state, trace in traces.items() if trace.flow}  # the others have no shares
    lumps = {reaction for trace in traces.values() for reaction in _lumps(trace.fates)}
    places: dict[str, dict[str, float]] = {state: defaultdict(float) for state in traces}
    for state, trace in traces.items():
        for fate in trace.fates:
            lumped = reactions.get(r, r) if (r := fate.reaction) and r in lumps else None
            places[state][lumped or _label(molecules[fate.molecule])] += fate.share
    print_across("Where it enters" if first.backward else "Where it leaves", places, top)
    if first.targets:
        reached = {s: {listing(t.targets): (t.reached or 0) / (t.flow or 1)} for s, t in traces.items()}
        print_across("What gets there", reached, 1)
    passes = {s: {_label(molecules[p.molecule]): p.share for p in _branches(t)} for s, t in traces.items()}
    every = {s: {_label(molecules[p.molecule]): p.share for p in t.passes} for s, t in traces.items()}
    wanted = {label for some in passes.values() for label in some}
    print_across(
        "What it passes",
        {s: {k: v for k, v in some.items() if k in wanted} for s, some in every.items()},
        top,
    )
    print_notes(notes)


def print_notes(notes: Mapping[str, Sequence[str]]) -> None:
    """Print the `notes` of several states once each, and name the states unless it is all of them."""
    for note in dict.fromkeys(note for some in notes.values() for note in some):
        states = [state for state, some in notes.items() if note in some]
        print_line(note if len(states) == len(notes) else f"In {listing(states)}: {note}")


def _branches(trace: Trace) -> list[Pass]:
    """The molecules that only some of it passes, and of those with one share the first on a route.

    With no target, a share that is just that of an exit says nothing that the fates have not.
    """
    ends = {*trace.sources, *trace.targets}
    fates: dict[str, float] = defaultdict(float)
    for fate in () if trace.targets else trace.fates:
        fates[fate.molecule] += fate.share
    told = [one.share for one in trace.passes if abs(one.share - fates.get(one.molecule, -1)) < _SAME]
    place = {m: i for route in reversed(trace.likeliest) for i, m in enumerate(route.molecules)}
    shares: dict[float, Pass] = {}
    for one in sorted(
        trace.passes, key=lambda one: (-round(one.share, 9), place.get(one.molecule, len(place)))
    ):
        if one.molecule not in ends and one.share < 1 - _SAME:
            shares.setdefault(round(one.share, 9), one)
    repeated = {round(share, 9) for share in told}
    return [one for share, one in shares.items() if share not in repeated]


def print_trace(
    trace: Trace,
    molecules: Mapping[str, Molecule],
    reacton_name: str,
    top: int = 5,
    reactions: Mapping[str, str] | None = None,
) -> None:
    """Print the fates, where they are released, the routes and what they pass: about `top` rows of each.

    `reactions` has what to print in place of some reactions' ids.
    """
    reactions = reactions or {}

    def label(molecule: str) -> str:
        return _label(molecules[molecule])

    title = _title(trace, molecules, reacton_name)
    print_line(title + ("" if trace.flow is None else f": flow {show(trace.flow, 5)}"))
    if trace.flow:
        print_line()
        _print_places(
            "Where it enters" if trace.backward else "Where it leaves",
            _lumped(trace.fates, label),
            trace.flow,
            top,
            reactions,
        )
        lumps = _lumps(trace.fates)
        plain = {fate.molecule for fate in trace.fates} - {
            f.molecule for f in trace.fates if f.reaction in lumps
        }
        released = [
            (label(f.molecule), f.reaction, f.flow)
            for f in trace.released
            if f.reaction and f.molecule in plain
        ]
        if released:
            print_line()
            _print_places(
                "Where it is first used" if trace.backward else "Where it is released",
                released,
                trace.flow,
                top,
                reactions,
            )
    targets = listing(map(label, trace.targets))
    if trace.likeliest or (trace.routes and trace.flow is None):
        print_line()
        _print_routes(trace, molecules, targets, top, reactions)
    elif trace.flow and trace.targets and not trace.reached:
        print_line(f"None of it {'comes from' if trace.backward else 'reaches'} {targets}.")
    if branches := _branches(trace)[: 3 * top]:
        shares = ", ".join(f"{short_name(molecules[one.molecule])} {percent(one.share)}" for one in branches)
        print_line(f"Of {'what gets there' if targets else 'all of it'}, so much has passed: {shares}.")
    if trace.flow:
        print_line(
            f"{percent(trace.inferred or 0)} of the flow passes a transfer that was inferred from likeness."
        )
    if trace.atoms:
        places = (f"{m}{f' C{p}' if p else ''} {percent(share)}" for m, p, share in trace.atoms)
        print_line(f"It {'enters' if trace.backward else 'leaves'} as {listing(places, max(top, 6))}.")
    if trace.doubts:
        doubts = listing(
            (f"{reactions.get(d.reaction, d.reaction)} ({percent(d.share)})" for d in trace.doubts), top
        )
        print_line(f"Those are in {doubts}. Give your own with --transfers FILE.")
    for note in trace.notes:
        print_line(note)


Row = tuple[str, str | None, float]


def _lumps(fates: Sequence[Fate]) -> dict[str, list[Fate]]:
    """The reactions, such as biomass, through which many molecules leave together."""
    groups: dict[str, list[Fate]] = defaultdict(list)
    for fate in fates:
        if fate.reaction:
            groups[fate.reaction].append(fate)
    return {reaction: group for reaction, group in groups.items() if len(group) > _LUMP_ABOVE}


def _lumped(fates: Sequence[Fate], label: Callable[[str], str]) -> list[Row]:
    lumps = _lumps(fates)
    rows: list[Row] = [(label(f.molecule), f.reaction, f.flow) for f in fates if f.reaction not in lumps]
    rows += [(counted(len(group), "molecule"), r, sum(f.flow for f in group)) for r, group in lumps.items()]
    return sorted(rows, key=lambda row: -round(row[2], 12))


def _print_places(
    title: str, rows: Sequence[Row], whole: float, top: int, reactions: Mapping[str, str]
) -> None:
    if len(rows) > top + 1:
        rows = [*rows[:top], (f"{len(rows) - top:,} more", None, sum(row[2] for row in rows[top:]))]
    print_table(
        ["molecule", "reaction", "flow", "share"],
        ([m, r and reactions.get(r, r), flow, percent(flow / whole)] for m, r, flow in rows),
        title,
    )


def _print_routes(
    trace: Trace, molecules: Mapping[str, Molecule], targets: str, top: int, reactions: Mapping[str, str]
) -> None:
    title = ("Likeliest routes" if trace.flow else "Routes") + (
        f" {'from' if trace.backward else 'to'} {targets}" if targets else ""
    )
    if not (trace.flow and trace.reached):
        rows = (
            [len(route.reactions), _with_reactions(route, molecules, reactions)]
            for route in trace.routes[:top]
        )
        print_table(["steps", "route"], rows, title)
        return
    shown: list[Route] = []
    covered = 0.0
    for route in trace.likeliest[:top]:
        if covered < _MOST_OF_THE_FLOW * trace.reached or top >= len(trace.likeliest):
            shown.append(route)
            covered += route.flow or 0
    lumps = {} if targets or trace.backward else _lumps(trace.fates)
    ends = Counter(fate.molecule for fate in trace.fates)
    drains = {
        f.molecule: reactions.get(r, r) for r, group in lumps.items() for f in group if ends[f.molecule] == 1
    }
    if targets:
        title += f": {show(trace.reached, 5)}, or {percent(trace.reached / trace.flow)} of the flow"
    print_table(
        ["flow", "share", "molecules"],
        ([route.flow, percent(route.share or 0), _way(route, molecules, drains)] for route in shown),
        title,
    )
    if (rest := trace.reached - covered) > 1e-9 * trace.flow:
        print_line(f"Smaller routes carry {percent(rest / trace.flow)} (--top N shows more).")


def _way(route: Route, molecules: Mapping[str, Molecule], drains: Mapping[str, str]) -> str:
    drain = drains.get(route.molecules[-1])
    names = (name for name, _ in groupby(short_name(molecules[molecule]) for molecule in route.molecules))
    return " > ".join(names) + (f" > ({drain})" if drain else "")


def _with_reactions(route: Route, molecules: Mapping[str, Molecule], reactions: Mapping[str, str]) -> str:
    first, *others = (short_name(molecules[molecule]) for molecule in route.molecules)
    return first + "".join(
        f" -[{reactions.get(r, r)}]-> {name}" for r, name in zip(route.reactions, others, strict=True)
    )
