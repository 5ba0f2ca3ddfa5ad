"""Paths and cycles of random flows, against brute force."""

from collections import Counter
from fractions import Fraction

import networkx as nx
import pytest

from explorer.flows import paths
from explorer.flows.split import Splitter
from tests.flows.networks import decomposed, random_flow


def widths(graph):
    return (
        {(f.source, f.target): f.flow for f in graph.flows}
        | {("in", way.molecule): way.flow for way in graph.entries}
        | {(way.molecule, "out"): way.flow for way in graph.exits}
    )


def edges_of(walk):
    nodes = ("in", *walk.molecules, "out") if walk.entry else (*walk.molecules, walk.molecules[0])
    return list(nx.utils.pairwise(nodes))


@pytest.mark.parametrize("seed", range(40))
def test_each_path_is_the_widest_and_nothing_is_left(seed):
    graph = random_flow(seed, lambda n: Fraction(n, 3))
    left = widths(graph)
    splitter = Splitter(graph)
    for walk in splitter.paths():
        ways = nx.all_simple_edge_paths(nx.DiGraph(list(left)), "in", "out")
        assert walk.flow == max(min(left[edge] for edge in way) for way in ways)
        for edge in edges_of(walk):
            left[edge] -= walk.flow
    for walk in splitter.cycles():
        assert len(set(walk.molecules)) == len(walk.molecules)
        for edge in edges_of(walk):
            left[edge] -= walk.flow
    assert set(left.values()) == {0}


@pytest.mark.parametrize("seed", range(40))
def test_rounding_error_makes_no_path(seed):
    graph = random_flow(seed, lambda n: n * 0.1)
    splitter = Splitter(graph)
    carried = Counter()
    for walk in [*splitter.paths(), *splitter.cycles()]:
        assert walk.flow > 0.09
        carried.update(dict.fromkeys(edges_of(walk), walk.flow))
    assert carried == pytest.approx(widths(graph))


def test_of_too_many_cycles_the_largest_are_tried_and_the_rest_are_told(monkeypatch):
    text = "small: F + X -> 2 X\nlarge: F + Y -> 2 Y\n@external F X Y\n"
    options = {"fluxes": {"small": 1, "large": 5}}
    whole = decomposed(text, **options)
    assert ([p.reactions for p in whole.paths if p.autocatalytic], whole.warnings) == (
        [("large",), ("small",)],
        (),
    )
    monkeypatch.setattr(paths, "ALL_TRIED", 1)
    monkeypatch.setattr(paths, "LARGEST_TRIED", 1)
    bounded = decomposed(text, **options)
    assert [p.reactions for p in bounded.paths if p.autocatalytic] == [("large",)]
    assert "tried for autocatalysis, and not 1 of" in bounded.warnings[0]
