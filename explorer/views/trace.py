"""A trace in the terminal, and as JSON."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from itertools import groupby
from typing import Any

from explorer.model.flow import Fate, Route, Trace
from explorer.model.network import Molecule
from explorer.model.numbers import percent, show
from explorer.model.wording import counted, listing
from explorer.views.terminal import print_line, print_table

_MOST_OF_THE_FLOW = 0.95
_LUMP_ABOVE = 3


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
        "routes": [
            {"flow": flow, "share": share, "molecules": list(molecules), "reactions": list(reactions)}
            for flow, share, molecules, reactions in trace.routes
        ],
        "notes": list(trace.notes),
    }


def print_trace(trace: Trace, molecules: Mapping[str, Molecule], reacton_name: str, top: int = 5) -> None:
    """Print the fates, where they are released, and the largest routes, with at most `top` rows of each."""

    def label(molecule: str) -> str:
        name = molecules[molecule].name
        return molecule if name in ("", molecule) else f"{name} ({molecule})"

    title = f"{reacton_name} {'in' if trace.backward else 'from'} {listing(map(label, trace.sources))}"
    print_line(title + ("" if trace.flow is None else f": flow {show(trace.flow, 5)}"))
    if trace.flow:
        print_line()
        _print_places(
            "Where it enters" if trace.backward else "Where it leaves",
            _lumped(trace.fates, label),
            trace.flow,
            top,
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
            )
    targets = listing(map(label, trace.targets))
    if trace.routes:
        print_line()
        _print_routes(trace, molecules, targets, top)
    elif trace.flow and trace.targets:
        print_line(f"None of it {'comes from' if trace.backward else 'reaches'} {targets}.")
    if trace.flow:
        print_line(
            f"{percent(trace.inferred or 0)} of the flow passes a transfer that was inferred from likeness."
        )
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


def _print_places(title: str, rows: Sequence[Row], whole: float, top: int) -> None:
    if len(rows) > top + 1:
        rows = [*rows[:top], (f"{len(rows) - top:,} more", None, sum(row[2] for row in rows[top:]))]
    print_table(
        ["molecule", "reaction", "flow", "share"], ([*row, percent(row[2] / whole)] for row in rows), title
    )


def _print_routes(trace: Trace, molecules: Mapping[str, Molecule], targets: str, top: int) -> None:
    title = "Routes" + (f" {'from' if trace.backward else 'to'} {targets}" if targets else "")
    if not (trace.flow and trace.reached):
        rows = ([len(route.reactions), _with_reactions(route, molecules)] for route in trace.routes[:top])
        print_table(["steps", "route"], rows, title)
        return
    shown: list[Route] = []
    covered = 0.0
    for route in trace.routes[:top]:
        if covered < _MOST_OF_THE_FLOW * trace.reached or top >= len(trace.routes):
            shown.append(route)
            covered += route.flow or 0
    lumps = {} if targets or trace.backward else _lumps(trace.fates)
    ends = Counter(fate.molecule for fate in trace.fates)
    drains = {f.molecule: r for r, group in lumps.items() for f in group if ends[f.molecule] == 1}
    if targets:
        title += f": {show(trace.reached, 5)}, or {percent(trace.reached / trace.flow)} of the flow"
    print_table(
        ["flow", "share", "molecules"],
        ([route.flow, percent(route.share or 0), _way(route, molecules, drains)] for route in shown),
        title,
    )
    if (rest := trace.reached - covered) > 1e-9 * trace.flow:
        print_line(f"Smaller routes carry {percent(rest / trace.flow)} (--top N, or --json for all).")


def _way(route: Route, molecules: Mapping[str, Molecule], drains: Mapping[str, str]) -> str:
    drain = drains.get(route.molecules[-1])
    names = (name for name, _ in groupby(_short(molecules[molecule]) for molecule in route.molecules))
    return " > ".join(names) + (f" > ({drain})" if drain else "")


def _with_reactions(route: Route, molecules: Mapping[str, Molecule]) -> str:
    first, *others = (_short(molecules[molecule]) for molecule in route.molecules)
    return first + "".join(f" -[{r}]-> {name}" for r, name in zip(route.reactions, others, strict=True))


def _short(molecule: Molecule) -> str:
    """The id, unless it is a serial number such as s_0565 or cpd00027_c0, which tells a reader nothing."""
    return molecule.name if re.search(r"\d{4}", molecule.id) and molecule.name else molecule.id
