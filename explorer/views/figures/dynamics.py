"""Pictures of answers: net pathways as bars, and autocatalytic cores as rings."""

import textwrap
from collections.abc import Iterator

from explorer.dynamics.answers import Core, Cores, Pathways, net_equation, rate_sum
from explorer.model.network import Network
from explorer.model.numbers import Amount, percent, show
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
    "destroy": ("{} and {} destroy each other in {}", svg.VERMILION),
}

Point = complex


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
    caption = f"{cores_headline(found)} An arrow leads from a member to one that its reaction makes."
    picture = svg.frame(title, caption, Drawing(parts, width, y), legend)
    return Figure(
        "cores", title, caption, picture, tuple(dict.fromkeys(m for c in shown for m in c.molecules))
    )


def _ring(core: Core, network: Network) -> Drawing:
    names, size = {m: labels.shorten(m, 34) for m in core.molecules}, len(core.molecules)
    radius = max(48.0, 13.0 * size)
    width = max(260.0, 2 * (radius + 16 + max(svg.text_width(name, 13) for name in names.values())))
    middle = complex(width / 2, radius + 52)
    turn = {m: -1j * 1j ** (4 * i / size) for i, m in enumerate(core.molecules)}
    at = {m: middle + radius * outward for m, outward in turn.items()}
    about = "" if core.gain is None else f"rate {figures(core.rate or 0)}, gain {figures(core.gain)}"
    parts = [svg.text(width / 2, 8, core.id, about, font_weight="bold", text_anchor="middle")]
    for molecule, key in zip(core.molecules, core.reactions, strict=True):
        made = network.reaction[key].sides(core.proof[key])[1]
        yields = {m: n for m, n in made.items() if m in at}
        colour = svg.VERMILION if sum(yields.values()) > 1 else svg.BLUE
        arrows = (
            mark for m, n in yields.items() for mark in _arrow(at[molecule], at[m], middle, key, n, colour)
        )
        parts.append(
            svg.hoverable([labels.reaction_tip(network, key)], *arrows, kind="reaction", reaction=key)
        )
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


def _arrow(start: Point, end: Point, middle: Point, reaction: str, n: Amount, colour: str) -> Iterator[str]:
    """A curve that bends to its left, so that two opposite ones stay apart; or a loop, towards the middle."""
    if start == end:
        inward = 1.6 * (middle - start)
        first, second = start + inward * (1 + 0.9j), start + inward * (1 - 0.9j)
    else:
        step = (end - start) / 3
        bend = -1j * step / abs(step) * min(14.0, 0.35 * abs(step))
        first, second = start + step + bend, end - step + bend
    heading = (end - second) / abs(end - second)
    tip = end - 6 * heading
    points = " ".join(f"{p.real:.1f} {p.imag:.1f}" for p in (first, second, tip - 6 * heading))
    yield element(
        "path", d=f"M{start.real:.1f} {start.imag:.1f}C{points}", fill="none", stroke=colour, stroke_width=1.8
    )
    corners = (tip, tip - heading * (9 + 4j), tip - heading * (9 - 4j))
    yield element("polygon", points=" ".join(f"{p.real:.1f},{p.imag:.1f}" for p in corners), fill=colour)
    half = (start + 3 * first + 3 * second + end) / 8
    words = labels.shorten(reaction, 12) + ("" if n == 1 else f" ×{show(n, 3)}")
    room = svg.text_width(words, 10) + 2
    yield element(
        "rect", x=half.real - room / 2, y=half.imag - 6, width=room, height=12, rx=3, fill=svg.WHITE
    )
    yield svg.text(half.real, half.imag - 1, words, fill=colour, font_size=10, text_anchor="middle")
