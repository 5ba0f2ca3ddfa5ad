"""One trace through several states: how much is traced, where it ends and what it passes, against time."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from explorer.model.flow import State, Trace
from explorer.model.network import Molecule
from explorer.model.numbers import percent
from explorer.model.wording import listing
from explorer.views.figures import svg
from explorer.views.figures.labels import shorten

_LEFT, _WIDTH, _GAP = 64, 560, 44
_LONGEST = 28
_TIME_UNITS = (("yr", 3.15576e7), ("s", 1.0), ("ms", 1e-3), ("µs", 1e-6), ("ns", 1e-9))

_Series = dict[str, list[float | None]]
"""A value in each state, by name. It is None where nothing is traced."""


class _Axis(NamedTuple):
    """Each state's left and right end, the places and words of the ticks, and what the axis shows."""

    spans: list[tuple[float, float]]
    ticks: list[tuple[float, str]]
    label: str


def timeline(
    traces: Sequence[tuple[State, Trace]], molecules: Mapping[str, Molecule], reacton_name: str, top: int = 5
) -> svg.Figure:
    """Plot `traces`, each with its state, against time or, unless all are windows, side by side.

    `molecules` and `reacton_name` give the names. A panel has at most `top` lines, and never more than seven.
    """
    timed = all(state.window and state.window[0] < state.window[1] for state, _ in traces)
    traces = sorted(traces, key=lambda pair: pair[0].window or ()) if timed else traces
    states, found = [state for state, _ in traces], [trace for _, trace in traces]
    first = found[0]
    axis = _time_axis(states) if timed else _state_axis(states)
    most = min(top, len(svg.COLOURS))
    ends = {*first.sources, *first.targets}
    fates = _series(found, lambda trace: [(fate.molecule, fate.share) for fate in trace.fates], most)
    passes = _series(
        found, lambda t: [(p.molecule, p.share) for p in t.passes if p.molecule not in ends], None
    )
    # A molecule that all of it always passes is no branch, and one that only ends it is in the panel above.
    branches = [
        id
        for id, shares in passes.items()
        if min(s for s in shares if s is not None) < 0.9995 and not _same(shares, fates.get(id))
    ]
    panels: list[tuple[str, _Series]] = [
        ("Where it enters" if first.backward else "Where it leaves or piles up", fates),
        (
            f"What it passes on its way to {listing(first.targets, 3)}"
            if first.targets
            else "What it passes",
            {id: passes[id] for id in branches[:most]},
        ),
    ]
    unit = states[0].conditions.get("flux_unit")
    flows: _Series = {"": [trace.flow or 0.0 for trace in found]}
    names = [state.name for state in states]
    parts = _panel(
        "What is traced" + (f", in {unit}" if unit else ""), flows, {}, axis, names, 0, 70, svg.figures
    )
    y = 70.0 + _GAP + 20
    shown = {id: molecules[id].name or id for _, series in panels for id in series}
    for title, series in panels:
        if series:
            parts += _panel(title, series, shown, axis, names, y, 170, percent)
            y += 170 + _GAP + 20
    parts.append(svg.text(_LEFT + _WIDTH / 2, y - 8, axis.label, text_anchor="middle"))
    sources = listing(molecules[id].name or id for id in first.sources)
    title = f"{reacton_name} {'in' if first.backward else 'from'} {sources}"
    caption = "Each step is the mean of one window, traced by itself." if timed else "Each step is one state."
    width = (
        _LEFT
        + _WIDTH
        + 26
        + max((svg.text_width(shorten(name, _LONGEST)) for name in shown.values()), default=0)
    )
    drawing = svg.Drawing(parts, width, y)
    return svg.Figure("timeline", title, caption, svg.frame(title, caption, drawing), tuple(shown))


def _series(
    traces: Sequence[Trace], shares: Callable[[Trace], list[tuple[str, float]]], most: int | None
) -> _Series:
    """Return each molecule's shares, those with the highest peak first."""
    sums: dict[str, list[float]] = defaultdict(lambda: [0.0] * len(traces))
    for i, trace in enumerate(traces):
        for id, share in shares(trace):
            sums[id][i] += share
    ranked = sorted(sums, key=lambda id: (-round(max(sums[id]), 9), id))[:most]
    return {id: [s if t.flow else None for s, t in zip(sums[id], traces, strict=True)] for id in ranked}


def _same(shares: Sequence[float | None], others: Sequence[float | None] | None) -> bool:
    return others is not None and all(
        abs((a or 0) - (b or 0)) < 0.005 for a, b in zip(shares, others, strict=True)
    )


def _round_step(span: float, count: int) -> float:
    """Return the least of 1, 2 or 5 times a power of ten of which `count` cover `span`."""
    power = 10.0 ** math.floor(math.log10(span / count))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power * count >= span * (1 - 1e-9))


def _time_axis(states: Sequence[State]) -> _Axis:
    windows = [state.window for state in states if state.window]
    low, high = windows[0][0], max(end for _, end in windows)
    unit, size = str(states[0].conditions.get("time_unit", "")), 1.0
    if unit == "s":
        unit, size = next((pair for pair in _TIME_UNITS if high >= pair[1]), _TIME_UNITS[-1])

    def place(time: float) -> float:
        return _LEFT + _WIDTH * (time - low) / (high - low)

    step = _round_step((high - low) / size, 8)
    counts = range(math.ceil(low / size / step - 1e-9), math.floor(high / size / step + 1e-9) + 1)
    ticks = [(place(n * step * size), f"{n * step:.10g}") for n in counts]
    return _Axis([(place(a), place(b)) for a, b in windows], ticks, f"time, in {unit}" if unit else "time")


def _state_axis(states: Sequence[State]) -> _Axis:
    width = _WIDTH / len(states)
    spans = [(_LEFT + i * width, _LEFT + (i + 1) * width) for i in range(len(states))]
    every = math.ceil(len(states) / 8)
    ticks = [
        (a + width / 2, shorten(s.name, int(width * every / 7)))
        for (a, _), s in zip(spans, states, strict=True)
    ]
    return _Axis(spans, ticks[::every], "state")


def _panel(
    title: str,
    series: _Series,
    labels: Mapping[str, str],
    axis: _Axis,
    states: Sequence[str],
    y: float,
    height: float,
    write: Callable[[float], str],
) -> list[str]:
    """Draw `series` as steps under a `title`, from `y` down. `write` spells a value."""
    peak = max(value or 0 for values in series.values() for value in values) or 1.0
    step = _round_step(peak, 2 if height < 100 else 5)
    count = math.ceil(peak / step - 1e-9)
    base = y + 20 + height

    def level(value: float) -> float:
        return base - height * value / (count * step)

    parts = [svg.text(_LEFT, y + 4, title, font_weight="bold")]
    for tick in (n * step for n in range(count + 1)):
        words = f"{100 * tick:.3g}%" if write is percent else write(tick)
        parts.append(
            svg.element(
                "path", d=f"M{_LEFT} {level(tick):.1f}h{_WIDTH}", stroke=svg.PALE if tick else svg.GREY
            )
        )
        parts.append(svg.text(_LEFT - 6, level(tick), words, text_anchor="end", fill=svg.MUTED, font_size=11))
    for x, words in axis.ticks:
        parts.append(svg.element("path", d=f"M{x:.1f} {base}v4", stroke=svg.GREY))
        parts.append(svg.text(x, base + 14, words, text_anchor="middle", fill=svg.MUTED, font_size=11))
    for i, (id, values) in enumerate(series.items()):
        colour = svg.COLOURS[i] if id else svg.INK
        path, reached = "", None
        for (left, right), value in zip(axis.spans, values, strict=True):
            if value is not None:
                joined = reached is not None and abs(reached - left) < 0.01
                path += f"{'L' if joined else 'M'}{left:.1f} {level(value):.1f}H{right:.1f}"
            reached = None if value is None else right
        tips = [
            f"{state}: {write(value)}"
            for state, value in zip(states, values, strict=True)
            if value is not None
        ]
        marks = [svg.element("path", d=path, stroke=colour, stroke_width=2, fill="none")]
        if id:
            x, row = _LEFT + _WIDTH + 10, y + 26 + 17 * i
            marks.append(svg.element("path", d=f"M{x} {row}h12", stroke=colour, stroke_width=3))
            marks.append(svg.text(x + 16, row, shorten(labels[id], _LONGEST)))
        parts.append(svg.hoverable([labels.get(id, ""), *tips[:40]], *marks, molecule=id or None))
    return parts
