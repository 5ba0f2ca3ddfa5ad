"""Pictures of answers: net pathways as bars, and autocatalytic cores as rings."""

import textwrap
from collections.abc import Iterator

from explorer.dynamics.answers import Core, Cores, Pathways, net_equation, rate_sum
from explorer.model.network import Network
from explorer.model.numbers import percent, show
from explorer.model.wording import listing
from explorer.views.dynamics import cores_headline, pathways_title
from explorer.views.figures import labels, svg
from explorer.views.figures.svg import Drawing, Figure, Key, element, figures

_BAR, _ROW, _LINE = 260, 40, 15
_LETTERS = 90
_ACROSS = 3
_MOST_RELATIONS = 12
_SAYS = {
    "compete": ("{} and {} compete for {}", svg.ORANGE),
    "feeds": ("{} feeds {} with {}", svg.GREEN),
    "destroy": ("{} and {} destroy each other, by {}", svg.VERMILION),
}

Point = complex
Curve = tuple[Point, Point, Point, Point]


def pathways_figure(found: Pathways, top: int) -> Figure:
    """Draw a bar for each of the `top` largest pathways, for all others, and for what is unexplained."""
    shown, rest = found.pathways[:top], found.pathways[top:]
    bars = [
        (one.share, svg.BLUE, net_equation(one.net), f"{rate_sum(one.reactions)}, at {figures(one.rate)}")
        for one in shown
    ]
    bars += [(sum(one.share for one in rest), svg.SKY, f"{len(rest):,} more", "")] if rest else []
    bars += [(found.unexplained_share, svg.GREY, "unexplained", "")] if found.unexplained else []
    longest, parts, width = max((bar[0] for bar in bars), default=1.0), [], 0.0
    for row, (share, colour, *lines) in enumerate(bars):
        y, length = _ROW * row, _BAR * share / longest
        net, how = (labels.shorten(line, _LETTERS) for line in lines)
        marks = [
            element(
                "rect", x=50 + _BAR - length, y=y + 2, width=max(length, 0.5), height=_ROW - 14, fill=colour
            ),
            svg.text(44 + _BAR - length, y + 15, percent(share), text_anchor="end"),
            svg.text(60 + _BAR, y + (8 if how else 15), net, font_weight="bold"),
            svg.text(60 + _BAR, y + 8 + _LINE, how, fill=svg.MUTED, font_size=11),
        ]
        parts.append(svg.hoverable(lines, *marks, kind="pathway" if how else "rest", share=repr(share)))
        width = max(width, 60 + _BAR + max(svg.text_width(net, 13), svg.text_width(how, 11)))
    title = labels.shorten(pathways_title(found), _LETTERS)
    caption = f"Each bar is a net pathway's share of the total, {figures(found.total)}."
    picture = svg.frame(title, caption, Drawing(parts, width, _ROW * len(bars)))
    return Figure("pathways", title, caption, picture, tuple(dict.fromkeys(m for p in shown for m in p.net)))


def cores_figure(found: Cores, network: Network, top: int) -> Figure:
    """Draw the first `top` cores, each as a ring of its members, with their relations underneath."""
    shown = found.cores[:top]
    parts, width, y = [], 0.0, 0.0
    for start in range(0, len(shown), _ACROSS):
        rings, x = [_ring(core, network) for core in shown[start : start + _ACROSS]], 0.0
        for ring in rings:
            parts.append(element("g", *ring.parts, transform=f"translate({x:.1f} {y:.1f})"))
            x += ring.width + 20
        width, y = max(width, x), y + max(ring.height for ring in rings) + 16
    ids = {core.id for core in shown}
    among = sorted((r for r in found.relations if {r.a, r.b} <= ids), key=lambda r: r.kind != "destroy")
    legend = [
        Key(
            element("path", d="M4 0H30", stroke=_SAYS[r.kind][1], stroke_width=3),
            labels.shorten(_SAYS[r.kind][0].format(r.a, r.b, listing(r.through, 4)), _LETTERS),
        )
        for r in among[:_MOST_RELATIONS]
    ]
    legend += [Key("", f"and {len(among) - len(legend):,} more relations")] if among[_MOST_RELATIONS:] else []
    title = f"Autocatalytic cores of {labels.shorten(network.name, 50)}"
    caption = f"{cores_headline(found)} An arrow leads from a member to one that its reaction makes. "
    caption += "An orange reaction makes more members than it uses."
    picture = svg.frame(title, caption, Drawing(parts, width, y), legend)
    return Figure(
        "cores", title, caption, picture, tuple(dict.fromkeys(m for c in shown for m in c.molecules))
    )


def _ring(core: Core, network: Network) -> Drawing:
    names, size = {m: labels.shorten(m, 34) for m in core.molecules}, len(core.molecules)
    radius = max(60.0, 15.0 * size)
    width = max(260.0, 2 * (radius + 16 + max(svg.text_width(name, 13) for name in names.values())))
    middle = complex(width / 2, radius + 52)
    turn = {m: -1j * 1j ** (4 * i / size) for i, m in enumerate(core.molecules)}
    at = {m: middle + radius * outward for m, outward in turn.items()}
    about = "" if core.gain is None else f"rate {figures(core.rate or 0)}, gain {figures(core.gain)}"
    parts = [svg.text(width / 2, 8, core.id, about, font_weight="bold", text_anchor="middle")]
    sides = {key: network.reaction[key].sides(core.proof[key]) for key in core.reactions}
    steps = [
        (molecule, target, key, n)
        for molecule, key in zip(core.molecules, core.reactions, strict=True)
        for target, n in sides[key][1].items()
        if target in at
    ]
    joined, written = {step[:2] for step in steps}, _Labels()
    for molecule, target, key, n in steps:
        used, made = sides[key]
        forks = sum(made.get(m, 0) for m in at) > used[molecule]
        curve = _curve(at[molecule], at[target], middle, radius, paired=(target, molecule) in joined)
        colour = svg.VERMILION if forks else svg.BLUE
        tip = [labels.reaction_tip(network, key)]
        parts.append(svg.hoverable(tip, *_arrow(curve, colour), kind="reaction", reaction=key))
        written.add(labels.shorten(key, 12) + ("" if n == 1 else f" ×{show(n, 3)}"), curve, colour)
    parts += written.marks
    for molecule, point in at.items():
        outward = turn[molecule]
        spot = point + 14 * outward
        anchor = "middle" if abs(outward.real) < 0.1 else "start" if outward.real > 0 else "end"
        dot = element("circle", cx=point.real, cy=point.imag, r=4.5, fill=svg.INK)
        name = svg.text(spot.real, spot.imag, names[molecule], font_weight="bold", text_anchor=anchor)
        tip = [labels.molecule_tip(network.molecule[molecule])]
        parts.append(svg.hoverable(tip, dot, name, kind="molecule", molecule=molecule))
    y = middle.imag + radius + 22
    for line in textwrap.wrap(net_equation(core.net), int(width / 7), max_lines=4, placeholder=" …"):
        parts.append(
            svg.text(width / 2, y := y + _LINE, line, fill=svg.MUTED, font_size=11, text_anchor="middle")
        )
    return Drawing([svg.hoverable([], *parts, kind="core", core=core.id)], width, y + 8)


def _curve(start: Point, end: Point, middle: Point, radius: float, paired: bool) -> Curve:
    """A loop or a chord bends towards the middle, and a short step outwards. Of a pair, each bends left."""
    if start == end:
        inward = 1.6 * (middle - start)
        return start, start + inward * (1 + 0.9j), start + inward * (1 - 0.9j), end
    step = (end - start) / 3
    if paired:
        bend = -0.5j * step
    elif abs(step) > 36:
        bend = 0.6 * (middle - (start + end) / 2)
    else:
        bend = ((start + end) / 2 - middle) * 10 / radius
    return start, start + step + bend, end - step + bend, end


def _arrow(curve: Curve, colour: str) -> Iterator[str]:
    start, first, second, end = curve
    heading = (end - second) / abs(end - second)
    tip = end - 6 * heading
    points = " ".join(f"{p.real:.1f} {p.imag:.1f}" for p in (first, second, tip - 6 * heading))
    path = f"M{start.real:.1f} {start.imag:.1f}C{points}"
    yield element("path", d=path, fill="none", stroke=colour, stroke_width=1.8)
    corners = (tip, tip - heading * (9 + 4j), tip - heading * (9 - 4j))
    yield element("polygon", points=" ".join(f"{p.real:.1f},{p.imag:.1f}" for p in corners), fill=colour)


class _Labels:
    """The labels of curves, each as near its curve's middle as the earlier ones leave room for."""

    def __init__(self) -> None:
        self.marks: list[str] = []
        self._taken: list[tuple[Point, float]] = []

    def add(self, words: str, curve: Curve, colour: str) -> None:
        half = svg.text_width(words, 10) / 2 + 1
        a, b, c, d = curve

        def crowding(spot: Point) -> int:
            return sum(abs((spot - p).real) < half + w and abs((spot - p).imag) < 12 for p, w in self._taken)

        along = ((t, 1 - t) for t in (0.5, 0.38, 0.62, 0.28, 0.72))
        spot = min((u**3 * a + 3 * t * u * (u * b + t * c) + t**3 * d for t, u in along), key=crowding)
        self._taken.append((spot, half))
        self.marks += [
            element("rect", x=spot.real - half, y=spot.imag - 6, width=2 * half, height=12, fill=svg.WHITE),
            svg.text(spot.real, spot.imag - 1, words, fill=colour, font_size=10, text_anchor="middle"),
        ]
