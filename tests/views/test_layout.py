"""The layered layout, on seeded random graphs."""

from itertools import combinations

import networkx as nx
from hypothesis import given
from hypothesis import strategies as st

from explorer.views.figures.layers import Layers, Link, assign_rows
from explorer.views.figures.layout import Layout
from explorer.views.figures.spacing import Box

pairs = st.tuples(st.integers(0, 9), st.integers(0, 9)).filter(lambda pair: pair[0] != pair[1])
graphs = st.dictionaries(pairs, st.integers(1, 40), min_size=1, max_size=16)


@given(graphs)
def test_only_links_on_a_cycle_climb(widths):
    links = [Link(*ends, width) for ends, width in widths.items()]
    layers = Layers(assign_rows(links), links)
    graph = nx.DiGraph(list(widths))
    for link in links:
        assert not layers.climbs(link) or nx.has_path(graph, link.target, link.source)
        assert layers.row[link.source] != layers.row[link.target]


@given(graphs)
def test_nothing_in_a_row_overlaps_or_leaves_the_frame(widths):
    links = [Link(*ends, width) for ends, width in widths.items()]
    rows = assign_rows(links)
    layers = Layers(rows, links)
    layout = Layout(layers, dict.fromkeys(rows, Box(40, 70)), {link: [(0, 0)] for link in links}, gap=5)

    def span(node):
        x = layout.x[node]
        if node not in rows:
            return x - node.link.width / 2, x + node.link.width / 2
        return (x - 90, x + 20) if 'text-anchor="end"' in layout.label(node, ["a"]) else (x - 20, x + 90)

    for row in layers.rows:
        spans = list(map(span, row))
        assert all(left[1] < right[0] for left, right in combinations(spans, 2))
        assert spans[0][0] > -0.01 and spans[-1][1] < layout.width + 0.01


def test_a_thin_way_back_does_not_turn_the_main_stream_round():
    links = [Link("in", "side", 31), Link("in", "a", 29), Link("side", "c", 5), Link("c", "a", 5)]
    links += [Link("a", "b", 40), Link("b", "c", 40)]
    layers = Layers(assign_rows(links, ["in"]), links)
    assert [link[:2] for link in links if layers.climbs(link)] == [("c", "a")]
