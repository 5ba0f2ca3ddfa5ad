"""The chart of which molecules hold which reactons."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from explorer.model.decomposition import Decomposed
from explorer.model.numbers import Number, show
from explorer.model.reacton import Reacton
from explorer.model.wording import counted, listing
from explorer.views.figures import labels, svg
from explorer.views.figures.svg import Drawing, Figure, element

LEGIBLE_ROWS = 60
_COLUMNS = 30
_ROW = 16
_BAR = 90
_SHADES = ("#dcecf6", "#b0d4ea", "#7fb9dc", svg.BLUE, "#004f7c")


class _Row(NamedTuple):
    """Molecules that share a row, the one that names it first, and the counts in that one."""

    molecules: Sequence[str]
    counts: Mapping[str, Number]


def composition_figure(
    decomposition: Decomposed, holding: Sequence[Reacton] = (), most_rows: int = LEGIBLE_ROWS
) -> Figure:
    """Chart the molecules, or those `holding` one of some reactons, against the reactons of the basis.

    Each substance has a row of counts. Where that is too many, a row is a set of reactons, with a bar for
    the number of molecules that hold just those.
    """
    network = decomposition.network
    reactons = {
        reacton.id: reacton for reacton in (*(decomposition.reactons or decomposition.elements), *holding)
    }
    held: dict[str, dict[str, Number]] = defaultdict(dict)
    for reacton in reactons.values():
        for molecule, count in reacton.counts.items():
            held[molecule][reacton.id] = count
    wanted = [
        m for m in network.molecule if m in held and (not holding or any(m in r.counts for r in holding))
    ]

    substances: dict[object, list[str]] = defaultdict(list)
    for molecule in wanted:
        substances[labels.shown_name(network.molecule[molecule]), *held[molecule].items()].append(molecule)
    grouped = len(substances) > most_rows
    if grouped:
        sets: dict[object, list[str]] = defaultdict(list)
        for molecule in sorted(wanted, key=lambda molecule: sum(held[molecule].values())):
            sets[tuple(held[molecule])].append(molecule)
        rows = [_Row(group, held[group[0]]) for group in sorted(sets.values(), key=len, reverse=True)]
        rows = _fitting(rows, most_rows)
        caption = (
            "A row stands for all the molecules that hold the same set of reactons, and is named after the"
            " lightest of them. The bar gives their number."
        )
        if (drawn := sum(len(row.molecules) for row in rows)) < len(wanted):
            caption += f" These {len(rows)} commonest sets cover {drawn:,} of the {len(wanted):,} molecules."
    else:
        rows = [_Row(group, held[group[0]]) for group in substances.values()]
        caption = "How many of each reacton (columns) a molecule (rows) is made of."
    if not holding and (bare := len(network.molecules) - len(wanted)):
        caption += f" Left out: {counted(bare, 'molecule')} with none of these reactons."

    uses = Counter(key for row in rows for key in row.counts)
    columns = [reactons[key] for key in sorted(uses, key=uses.__getitem__, reverse=grouped)]
    if not grouped:
        rows.sort(key=lambda row: [column.id not in row.counts for column in columns])
    which = f"Molecules that hold {listing(map(labels.reacton_label, holding), 3)}" if holding else "Reactons"
    title = f"{which} in {labels.shorten(network.name, 50)}"
    picture = svg.frame(title, caption, _chart(decomposition, rows, columns, grouped))
    return Figure("composition", title, caption, picture, tuple(m for row in rows for m in row.molecules))


def _fitting(rows: Sequence[_Row], most_rows: int) -> list[_Row]:
    """Take the first rows, for as long as the chart stays about as wide as it is high."""
    columns: set[str] = set()
    for taken, row in enumerate(rows):
        columns.update(row.counts)
        if taken == most_rows or (taken and len(columns) > _COLUMNS * most_rows / LEGIBLE_ROWS):
            return list(rows[:taken])
    return list(rows)


def _chart(result: Decomposed, rows: Sequence[_Row], columns: Sequence[Reacton], grouped: bool) -> Drawing:
    names = labels.molecule_labels(result.network, [row.molecules[0] for row in rows])
    headings = [labels.reacton_label(reacton, 24) for reacton in columns]
    digits = max(len(show(count, 3)) for row in rows for count in row.counts.values())
    pitch = 15 if grouped else max(24, 7 * digits + 6)
    left = max(svg.text_width(name, 11) for name in names.values()) + 8
    reaches = [svg.text_width(heading, 11) + 8 for heading in headings]
    top = max(reaches) * math.sin(math.pi / 3) + 6
    right = left + pitch * len(columns)
    centres = {reacton.id: left + pitch * (index + 0.5) for index, reacton in enumerate(columns)}

    parts = []
    for reacton, heading in zip(columns, headings, strict=True):
        turned = f"translate({centres[reacton.id]:.1f} {top - 6:.1f}) rotate(-60)"
        tip = [f"{reacton.id}: {reacton.name}", str(reacton.formula or ""), "a closed pool" * reacton.closed]
        tip.append(f"in {counted(len(reacton.counts), 'molecule')}")
        parts.append(
            svg.hoverable(tip, svg.text(0, 0, heading, font_size=11, transform=turned), kind="reacton")
        )
    most = max(len(row.molecules) for row in rows)
    for index, row in enumerate(rows):
        y = top + _ROW * (index + 0.5)
        stripe = svg.WHITE if index % 2 else "#f6f6f6"
        marks = [element("rect", x=0, y=y - _ROW / 2, width=right, height=_ROW, fill=stripe)]
        marks.append(svg.text(left - 6, y, names[row.molecules[0]], font_size=11, text_anchor="end"))
        if grouped:
            marks += _dots([centres[key] for key in row.counts], y)
            length = max(1.0, _BAR * len(row.molecules) / most)
            marks.append(element("rect", x=right + 8, y=y - 5, width=length, height=10, fill=svg.ORANGE))
            marks.append(svg.text(right + 12 + length, y, f"{len(row.molecules):,}", font_size=10))
        else:
            marks += [_cell(centres[key], y, pitch, count) for key, count in row.counts.items()]
        parts.append(svg.hoverable(_tip(result, row), *marks, kind="molecule", molecule=row.molecules[0]))
    overhang = max(x + reach / 2 for x, reach in zip(centres.values(), reaches, strict=True))
    return Drawing(parts, max(overhang, right + (_BAR + 44) * grouped), top + _ROW * len(rows))


def _dots(xs: Sequence[float], y: float) -> list[str]:
    thread = element("path", d=f"M{min(xs):.1f} {y:.1f}H{max(xs):.1f}", stroke=svg.BLUE, stroke_width=0.8)
    return [thread, *(element("circle", cx=x, cy=y, r=4.2, fill=svg.BLUE) for x in xs)]


def _cell(x: float, y: float, pitch: float, count: Number) -> str:
    shade = sum(count > step for step in (1, 2, 5, 12))
    box = element("rect", x=x - pitch / 2 + 1, y=y - 7, width=pitch - 2, height=14, rx=2, fill=_SHADES[shade])
    ink = svg.WHITE if shade > 2 else svg.INK
    return box + svg.text(x, y - 0.4, show(count, 3), font_size=10, text_anchor="middle", fill=ink)


def _tip(result: Decomposed, row: _Row) -> list[str]:
    first, *others = row.molecules
    terms = (f"{show(count)} × {result.traced[key].name}" for key, count in row.counts.items())
    tip = [labels.molecule_tip(result.network.molecule[first]), " + ".join(terms)]
    return tip + ([f"also {listing(others, 12)}"] if others else [])
