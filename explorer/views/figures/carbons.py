"""Carbon by position: a molecule's carbons with their origins, and bar charts of mass distributions."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from explorer.model.atoms import Atom, Labelled, Labelling, Origins
from explorer.model.lookup import short_name
from explorer.model.network import Molecule
from explorer.model.numbers import percent
from explorer.model.smiles import nodes
from explorer.views.figures import svg
from explorer.views.labelling import feed_title

_STEP, _RADIUS, _STACK = 72, 15, 220  # from carbon to carbon; a carbon; the bar of its origins
_IN_A_ROW = 14
_BAR, _TALL, _PAGE = 38, 110, 900
_DARK = (svg.BLUE, svg.VERMILION, svg.GREEN, svg.INK)


def origins_figure(origins: Origins, molecules: Mapping[str, Molecule]) -> svg.Figure:
    """Draw a molecule's carbons, each over a bar of those that it came from. `molecules` name them."""
    weights: Counter[Atom] = Counter()
    for shares in origins.carbons:
        weights.update(shares)
    main = sorted(weights, key=lambda atom: (-round(weights[atom], 9), atom))[: len(svg.COLOURS)]
    colours = dict(zip(sorted(main), svg.COLOURS, strict=False))
    names = {atom: f"{molecules[atom[0]].name or atom[0]} C{atom[1]}" for atom in weights}
    groups, bonds = _structure(origins.structure)
    parts = list(_bonds(bonds))
    for position, shares in enumerate(origins.carbons, 1):
        x, y = _place(position)
        parts += [
            svg.element("circle", cx=x, cy=y, r=_RADIUS, fill=svg.WHITE, stroke=svg.INK, stroke_width=1.5),
            svg.text(x, y, str(position), text_anchor="middle", font_weight="bold"),
            svg.text(x, y + _RADIUS + 12, groups.get(position, ""), text_anchor="middle", fill=svg.MUTED),
            *_stack(position, shares, colours, names),
        ]
    keys = {names[atom]: colour for atom, colour in colours.items()}
    if len(weights) > len(colours):
        keys["other sources"] = svg.GREY
    if any(sum(shares.values()) < 0.9995 for shares in origins.carbons):
        keys["unknown: it lost its position"] = svg.PALE
    legend = [svg.Key(svg.element("rect", y=-6, width=34, height=12, fill=c), key) for key, c in keys.items()]
    size = len(origins.carbons)
    drawing = svg.Drawing(parts, _STEP * min(size, _IN_A_ROW), _place(size)[1] + _RADIUS + 24 + _STACK)
    title = f"Where each carbon of {molecules[origins.molecule].name or origins.molecule} comes from"
    caption = " ".join(("Each bar is one carbon, split by the carbon as which it entered.", *origins.notes))
    return svg.Figure(
        "origins", title, caption, svg.frame(title, caption, drawing, legend), (origins.molecule,)
    )


def _place(position: int) -> tuple[float, float]:
    row, column = divmod(position - 1, _IN_A_ROW)
    return _STEP * (column + 0.5), 46 + row * (_STACK + 100)


def _structure(smiles: str | None) -> tuple[dict[int, str], list[tuple[int, int]]]:
    """Return each position's group, such as CH3 or COO, and the bonds between positions."""
    atoms = nodes(smiles) if smiles else []
    groups, bonds = {}, []
    for atom in (atom for atom in atoms if atom.mark):
        around = [atoms[i] for i in atom.bonds]
        hydrogens = atom.hydrogens + sum(other.symbol == "H" for other in around)
        others = sorted((other.symbol for other in around if other.symbol not in "CH"), key="O".__ne__)
        groups[atom.mark] = "C" + ("", "H", "H₂", "H₃", "H₄")[min(hydrogens, 4)] + "".join(others)
        bonds += [(atom.mark, other.mark) for other in around if other.mark > atom.mark]
    return groups, bonds


def _bonds(bonds: Sequence[tuple[int, int]]) -> Iterator[str]:
    """Join neighbours by a line, and others by an arc. One to another row is left out."""
    for first, second in bonds:
        (x, y), (to, level) = _place(first), _place(second)
        if y == level:
            lift = 0 if second == first + 1 else min(84, 36 + 8 * (second - first))
            way = f"M{x} {y}Q{(x + to) / 2} {y - lift} {to} {y}"
            yield svg.element("path", d=way, fill="none", stroke=svg.INK, stroke_width=1.5)


def _stack(
    position: int, shares: Mapping[Atom, float], colours: Mapping[Atom, str], names: Mapping[Atom, str]
) -> Iterator[str]:
    x, y = _place(position)
    left, top, width = x - _STEP / 2 + 4, y + _RADIUS + 24, _STEP - 8
    yield svg.element("rect", x=left, y=top, width=width, height=_STACK, fill=svg.PALE)
    for atom in sorted(shares, key=lambda atom: (atom not in colours, atom)):
        height, colour = _STACK * shares[atom], colours.get(atom, svg.GREY)
        marks = [svg.element("rect", x=left, y=top, width=width, height=height, fill=colour)]
        if height > 13:
            words, ink = f"C{atom[1]} {shares[atom]:.0%}", svg.WHITE if colour in _DARK else svg.INK
            marks.append(svg.text(x, top + height / 2, words, text_anchor="middle", fill=ink, font_size=11))
        if shares[atom] >= 0.0005:
            tip = f"C{position} from {names[atom]}: {percent(shares[atom])}"
            yield svg.hoverable([tip], *marks, position=position, share=f"{shares[atom]:.6g}")
        top += height


def masses_figure(labelling: Labelling, molecules: Mapping[str, Molecule], top: int) -> svg.Figure:
    """Draw a bar chart of the mass distribution of each of the first `top` molecules of a `labelling`."""
    shown = list(labelling.molecules)[:top]
    parts, x, y, width = [], 0.0, 0.0, 0.0
    for key in shown:
        chart = _chart(key, short_name(molecules[key]), labelling.molecules[key])
        if x and x + chart.width > _PAGE:
            x, y = 0.0, y + chart.height
        parts.append(svg.element("g", *chart.parts, transform=f"translate({x:.1f} {y:.1f})"))
        width = max(width, x + chart.width)
        x += chart.width + 30
    title = feed_title(labelling, molecules)
    caption = "The percentage of each molecule with 0, 1, 2 and more 13C atoms, at isotopic steady state."
    if len(shown) < len(labelling.molecules):
        caption += f" These are the first {len(shown)} of {len(labelling.molecules)} molecules."
    caption = " ".join((caption, *labelling.notes))
    drawing = svg.Drawing(parts, width, y + _TALL + 64)
    return svg.Figure("masses", title, caption, svg.frame(title, caption, drawing), tuple(shown))


def _chart(key: str, name: str, labelled: Labelled) -> svg.Drawing:
    """All charts have one scale. A large molecule's leaves out the masses at either end that it lacks."""
    seen = [i for i, share in enumerate(labelled.masses) if share >= 0.0005 or len(labelled.masses) < 13]
    first, base = seen[0], _TALL + 34
    masses = labelled.masses[first : seen[-1] + 1]
    width = _BAR * len(masses)
    parts = [
        svg.text(0, 8, name, font_weight="bold"),
        svg.element("path", d=f"M0 {base}h{width}", stroke=svg.GREY),
    ]
    for i, share in enumerate(masses):
        middle, height, mass = _BAR * (i + 0.5), _TALL * share, f"M+{first + i}"
        bar = svg.element("rect", x=middle - 14, y=base - height, width=28, height=height, fill=svg.BLUE)
        parts += [
            svg.hoverable([f"{name} {mass}: {percent(share)}"], bar, molecule=key, share=f"{share:.6g}"),
            svg.text(middle, base - height - 8, f"{100 * share:.1f}", text_anchor="middle", font_size=11),
            svg.text(middle, base + 11, mass, text_anchor="middle", fill=svg.MUTED, font_size=11),
        ]
    return svg.Drawing(parts, max(width, math.ceil(1.1 * svg.text_width(name))), _TALL + 64)
