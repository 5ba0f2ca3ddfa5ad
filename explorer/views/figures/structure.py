"""Where a reacton can go in a network with no state: arrows, and no widths."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

from explorer.model.decomposition import Decomposed
from explorer.model.flow import Route
from explorer.model.network import Network
from explorer.model.reacton import Reacton, Transfer
from explorer.views.figures import labels, svg
from explorer.views.figures.layers import Layers, Link, Node, assign_rows
from explorer.views.figures.layout import Layout, Strand
from explorer.views.figures.spacing import Box
from explorer.views.figures.svg import Drawing, Figure, element

Arrows = Mapping[tuple[str, str], Sequence[str]]
"""The reactions that can move a reacton from one molecule to another."""

Ends = tuple[Sequence[str], Sequence[str]]
"""The molecules at which a trace starts and stops, in the direction of the matter."""

_MOLECULES = 24
_PAIRS = 48
_PITCH = 11.0
_HEIGHT = 20


def arrows_of(network: Network, transfers: Iterable[Transfer]) -> Arrows:
    """Collect one reacton's transfers, each in the directions that its reaction allows."""
    arrows: dict[tuple[str, str], list[str]] = defaultdict(list)
    for transfer in transfers:
        if transfer.source != transfer.target:
            for sign in network.reaction[transfer.reaction].directions:
                arrows[transfer.ends(sign)].append(transfer.reaction)
    return arrows


def structure_figure(decomposition: Decomposed, reacton: Reacton, arrows: Arrows) -> Figure:
    """Draw a reacton's sub-network or, of a large one, the core that the most reactions tie together."""
    core = _core(arrows)
    caption = "An arrow is a transfer that some reaction allows. It stands for no flux."
    if len(core) < len(arrows):
        shown, held = ({molecule for ends in some for molecule in ends} for some in (core, arrows))
        caption += (
            f" Of the {len(held):,} molecules that pass it on, these are the {len(shown)} that the most"
            " reactions tie together, with their commonest transfers."
        )
    title = f"Transfers of {labels.reacton_label(reacton)} in {labels.setting(decomposition)}"
    return _figure(decomposition.network, title, caption, core, ((), ()))


def routes_figure(
    network: Network, title: str, arrows: Arrows, routes: Iterable[Route], ends: Ends
) -> Figure:
    """Draw the arrows that some structural routes take, with the molecules at their `ends` picked out."""
    arrows = {step: arrows.get(step, ()) for route in routes for step in pairwise(route.molecules)}
    caption = "The shortest routes along transfers. There is no state, so they carry no flux."
    return _figure(network, title, caption, arrows, ends)


def _core(arrows: Arrows) -> Arrows:
    """Grow a tree from the busiest molecule along the commonest transfers, and add the commonest others."""
    ties: Counter[frozenset[str]] = Counter()
    for ends, reactions in arrows.items():
        ties[frozenset(ends)] += len(reactions)
    if len(ties) <= _PAIRS:
        return arrows
    busy: Counter[str] = Counter()
    for pair, count in ties.items():
        busy.update(dict.fromkeys(sorted(pair), count))
    ranked = sorted(ties, key=lambda pair: (-ties[pair], -min(busy[molecule] for molecule in pair)))
    inside, kept = {busy.most_common(1)[0][0]}, []
    while len(inside) < _MOLECULES and (found := next((p for p in ranked if len(p & inside) == 1), None)):
        inside |= found
        kept.append(found)
    kept += [pair for pair in ranked if pair <= inside and pair not in kept][: _MOLECULES // 2]
    return {ends: reactions for ends, reactions in arrows.items() if frozenset(ends) in kept}


def _figure(network: Network, title: str, caption: str, arrows: Arrows, picked: Ends) -> Figure:
    names = labels.molecule_labels(network, dict.fromkeys(molecule for ends in arrows for molecule in ends))
    layers = _layers(arrows, [molecule for molecule in (*picked[0], *names) if molecule in names], picked[1])
    sides = layers.sides()
    offsets = {
        (link, leaving): _PITCH * (n - (len(links) - 1) / 2)
        for (_, leaving), links in sides.items()
        for n, link in enumerate(links)
    }
    boxes: dict[Node, Box] = {}
    for molecule, name in names.items():
        ports = max(len(sides[molecule, True]), len(sides[molecule, False]))
        boxes[molecule] = Box(max(svg.text_width(name) + 16, _PITCH * ports + 6), height=_HEIGHT + 16)
    ends = {link: (offsets[link, True], offsets[link, False]) for link in layers.links}
    layout = Layout(layers, boxes, {link: [strand] for link, strand in ends.items()}, gap=10)

    parts = [_arrow(network, arrows, names, layout, link, ends[link]) for link in layers.links]
    for molecule, name in names.items():
        x, y, width = layout.x[molecule], layout.y(molecule), boxes[molecule].width
        fill, ink = (svg.BLUE, svg.WHITE) if molecule in (*picked[0], *picked[1]) else (svg.PALE, svg.INK)
        box = element(
            "rect", x=x - width / 2, y=y - _HEIGHT / 2, width=width, height=_HEIGHT, rx=5, fill=fill
        )
        tip = [labels.molecule_tip(network.molecule[molecule])]
        label = svg.text(x, y, name, text_anchor="middle", fill=ink)
        parts.append(svg.hoverable(tip, box, label, kind="molecule", molecule=molecule))
    picture = svg.frame(title, caption, Drawing(parts, layout.width, layout.height))
    return Figure("structure", title, caption, picture, tuple(names))


def _layers(arrows: Arrows, molecules: Sequence[str], last: Sequence[str]) -> Layers:
    """Make one link of each pair, from the end that is nearer the start. Arrowheads tell the direction."""
    neighbours = defaultdict(list)
    for source, target in arrows:
        neighbours[source].append(target)
        neighbours[target].append(source)
    rank: dict[str, int] = {}
    for start in molecules:
        queue = [start]
        for molecule in queue:
            if molecule not in rank:
                rank[molecule] = len(rank)
                queue += neighbours[molecule]
    pairs = dict.fromkeys(tuple(sorted(ends, key=lambda m: (m in last, rank[m]))) for ends in arrows)
    links = [Link(upper, lower, 2) for upper, lower in pairs]
    return Layers(assign_rows(links), links)


def _arrow(
    network: Network,
    arrows: Arrows,
    names: Mapping[str, str],
    layout: Layout,
    link: Link,
    ports: Strand,
) -> str:
    upper, lower = str(link.source), str(link.target)
    marks = [element("path", d=layout.curve(link), fill="none", stroke=svg.BLUE, stroke_width=1.4)]
    tip = []
    for source, target, port, up in ((upper, lower, ports[1], False), (lower, upper, ports[0], True)):
        if reactions := arrows.get((source, target)):
            y = layout.y(target) + (_HEIGHT if up else -_HEIGHT) / 2
            marks.append(svg.arrowhead(layout.x[target] + port, y, svg.BLUE, up=up, size=4))
            tip.append(f"{names[source]} → {names[target]}")
            tip += labels.first([labels.reaction_tip(network, reaction) for reaction in reactions], 4)
    return svg.hoverable(tip, *marks, kind="arrow")
