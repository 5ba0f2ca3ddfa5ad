"""Small networks, and checks, that the tests of flows share."""

import random
from collections import Counter
from functools import cache
from itertools import pairwise

import pytest

import explorer
from explorer.formats.equations.text import parse_text
from explorer.model.flow import Crossing, Flow, FlowGraph
from tests.support import shared


def decomposed(text, **options):
    return explorer.decompose(parse_text(text), **options)


@cache
def model(name, **options):
    return explorer.decompose(explorer.read(shared(f"networks/metabolic/{name}")), **options)


def steps(path):
    following = (*path.molecules[1:], path.molecules[0])
    return list(zip(path.molecules, following, path.reactions, strict=False))


def assert_paths_add_up(decomposition, tolerance=0):
    """Each step carries, summed over the paths, its transfer's count times its reaction's flux."""
    expected, found = Counter(), Counter()
    for transfer in decomposition.transfers:
        flux = decomposition.state.fluxes.get(transfer.reaction, 0)
        if flux and transfer.reacton in decomposition.flows:
            ends = (transfer.source, transfer.target) if flux > 0 else (transfer.target, transfer.source)
            expected[transfer.reacton, *ends, transfer.reaction] += transfer.count * abs(flux)
    for path in decomposition.paths:
        assert path.flow > 0
        assert len(set(path.molecules)) == len(path.molecules)
        assert len(path.reactions) == len(path.molecules) - (path.kind == "linear")
        for step in steps(path):
            found[path.reacton, *step] += path.flow
    assert found == (pytest.approx(expected, rel=tolerance, abs=tolerance) if tolerance else expected)


def random_flow(seed, number=int):
    """Lay random paths and cycles on top of each other."""
    rng = random.Random(seed)
    edges, entries, exits = Counter(), Counter(), Counter()
    for index in range(rng.randint(2, 12)):
        walk, flow = rng.sample("ABCDEFG", rng.randint(1, 5)), number(rng.randint(1, 30))
        if index % 3 == 2:
            walk.append(walk[0])
        else:
            entries[walk[0]] += flow
            exits[walk[-1]] += flow
        for source, target in pairwise(walk):
            edges[source, target, f"{source}{target}"] += flow
    return FlowGraph(
        "S1",
        tuple(Flow(*edge, flow, "forced") for edge, flow in sorted(edges.items())),
        tuple(Crossing(molecule, "in", flow) for molecule, flow in sorted(entries.items())),
        tuple(Crossing(molecule, "out", flow) for molecule, flow in sorted(exits.items())),
    )
