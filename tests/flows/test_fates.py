"""Fates and traces, against a simulation of walkers."""

import os
import random
import subprocess
import sys
from collections import Counter, defaultdict

import numpy as np
import pytest

import explorer
from explorer.algebra import limits, markov
from explorer.algebra.markov import Chain
from explorer.flows import fates
from explorer.flows.fates import fate_table
from explorer.flows.tracing import trace, traced_flow
from tests.flows.networks import decomposed, model, random_flow
from tests.support import shared

MOLECULES = {name: explorer.Molecule(name, name) for name in "ABCDEFG"}
WALKERS = 4000


def walks(graph, seed):
    """Send walkers through the whole flow, and return each one's entry, steps and exit."""
    rng = random.Random(seed)
    ways = defaultdict(list)
    for way in (*graph.flows, *graph.exits):
        ways[way[0]].append(way)
    weights = {molecule: [float(way.flow) for way in own] for molecule, own in ways.items()}
    journeys = []
    for entry in rng.choices(graph.entries, [float(way.flow) for way in graph.entries], k=WALKERS):
        here, taken = entry.molecule, []
        while hasattr(way := rng.choices(ways[here], weights[here])[0], "target"):
            taken.append(way)
            here = way.target
        journeys.append((entry, taken, way))
    return journeys


def assert_like(fates, places, graph):
    """The flows agree with the walkers' within four standard deviations."""
    total = float(sum(way.flow for way in graph.entries))
    counted = Counter(places)
    computed = {(fate.molecule, fate.reaction): fate.flow / total for fate in fates}
    for place in {*counted, *computed}:
        share = computed.get(place, 0)
        assert counted[place] / WALKERS == pytest.approx(
            share, abs=4 * (share / WALKERS) ** 0.5 + 1 / WALKERS
        )


@pytest.mark.parametrize("seed", range(6))
def test_sources_agree_with_walkers(seed):
    graph = random_flow(seed)
    journeys = walks(graph, seed)
    source, sink = graph.entries[0].molecule, graph.exits[0].molecule
    forward = trace(graph, MOLECULES, [source])
    ours = [(taken, end) for start, taken, end in journeys if start.molecule == source]
    assert_like(forward.fates, [end[:2] for _, end in ours], graph)
    made = [
        (end.molecule, [None, *(f.reaction for f in taken if f.source != f.target)][-1])
        for taken, end in ours
    ]
    assert_like(forward.released, made, graph)
    backward = trace(graph, MOLECULES, [sink], backward=True)
    assert_like(backward.fates, [start[:2] for start, _, end in journeys if end.molecule == sink], graph)


@pytest.mark.parametrize(
    ("reacton", "starts"), [("C", ["pyr_c"]), ("C", ["cit_c", "r5p_c"]), ("N", ["gln__L_c"])]
)
def test_inner_molecules_agree_with_walkers(reacton, starts):
    core = model("e_coli_core.xml.gz")
    graph = core.flows[reacton]
    passing = [end[:2] for _, taken, end in walks(graph, 1) if any(f.target in starts for f in taken)]
    assert_like(core.trace(reacton, starts).fates, passing, graph)


@pytest.mark.parametrize("backward", [False, True])
@pytest.mark.parametrize("seed", range(15))
def test_routes_and_the_table_agree_with_the_fates(seed, backward):
    graph = random_flow(seed)
    table = fate_table(graph, MOLECULES, backward)
    for start in MOLECULES:
        traced = trace(graph, MOLECULES, [start], backward=backward)
        ends = Counter()
        for route in traced.routes:
            ends[route.molecules[0 if backward else -1]] += route.flow
        fates = {fate.molecule: fate.flow for fate in traced.fates}
        assert ends == pytest.approx(fates)
        assert sum(fate.flow for fate in traced.released) == pytest.approx(traced.flow)
        stored = {fate.molecule: fate.flow for fate in table[start].fates} if start in table else {}
        assert stored == pytest.approx(fates)
        part = traced_flow(graph, [start], backward, MOLECULES)
        assert sum(way.flow for way in part.entries) == pytest.approx(traced.flow)


def test_the_fates_of_all_entries_add_up_to_the_exits():
    graph = random_flow(3)
    total = Counter()
    for outcome in fate_table(graph, MOLECULES, entering=True).values():
        total.update({fate.molecule: fate.flow for fate in outcome.fates})
    assert total == pytest.approx({way.molecule: way.flow for way in graph.exits})


def test_a_tiny_leak_from_a_huge_loop_keeps_its_precision():
    chain = Chain([("A", "B", 1e18), ("B", "A", 1e18)], {"A": 1.0, "B": 3.0})
    assert chain.labelled({"A": 4.0}) == pytest.approx({"A": 1, "B": 1}, rel=1e-12)


def test_two_sources_mix_and_the_routes_say_so():
    text = "a: A -> M\nb: B -> M\nx: M -> X\ny: M -> Y\n@external A B X Y"
    mixed = decomposed(text, fluxes={"a": 3, "b": 1, "x": 3, "y": 1})
    traced = mixed.trace("S1", "B", "X")
    assert {fate.molecule: fate.share for fate in traced.fates} == pytest.approx({"X": 0.75, "Y": 0.25})
    assert [(route.molecules, route.flow) for route in traced.routes] == [
        (("B", "M", "X"), pytest.approx(0.75))
    ]
    assert mixed.trace("S1", ["A", "B"]).flow == pytest.approx(4)
    assert mixed.trace("S1", ["B", "M"]).flow == pytest.approx(4)


def test_the_share_on_inferred_transfers():
    graph = random_flow(2)
    guess = max((f for f in graph.flows if f.source != f.target), key=lambda f: f.flow)
    flows = tuple(f._replace(evidence="inferred") if f == guess else f for f in graph.flows)
    graph = type(graph)("S1", flows, graph.entries, graph.exits)
    passing = sum(any(f.evidence == "inferred" for f in taken) for _, taken, _ in walks(graph, 0))
    traced = trace(graph, MOLECULES, [way.molecule for way in graph.entries])
    assert traced.inferred == pytest.approx(passing / WALKERS, abs=0.03)


@pytest.mark.parametrize("name", ["e_coli_core.xml.gz", "ecoli_core_L2_formula_notes.xml"])
def test_transport_releases_nothing(name):
    core = model(name)
    released = {fate.reaction for fate in core.trace("C", "glucose").released if "co2" in fate.molecule}
    assert released == {"PDH", "ICDHyr", "AKGDH", "GND"}


def test_an_idle_molecule_and_one_without_the_reacton_are_explained():
    core = model("e_coli_core.xml.gz")
    idle = core.trace("carbon", "ethanol")
    assert (idle.flow, idle.fates) == (0, ())
    assert "None of it passes through etoh" in idle.notes[0]
    with pytest.raises(explorer.InputError, match="holds no nitrogen"):
        core.trace("nitrogen", "glucose")
    with pytest.raises(explorer.NotFoundError, match=r"Near names: .*Glucose"):
        core.trace("carbon", "glucoze")


def test_fates_are_the_same_to_the_last_bit_under_any_hash_seed():
    code = (
        "import sys, explorer; from explorer.flows.fates import fate_table;"
        "d = explorer.decompose(explorer.read(sys.argv[1]), only='C');"
        "print(fate_table(d.flows['C'], d.network.molecule), d.trace('C', ['pyr_c', 'glucose'], 'co2'))"
    )
    command = [sys.executable, "-c", code, shared("networks/metabolic/iML1515.xml.gz")]
    first, second = (
        subprocess.check_output(command, env=os.environ | {"PYTHONHASHSEED": seed}) for seed in "12"
    )
    assert hash(first) == hash(second)


def test_a_group_that_bears_an_elements_name_says_that_it_is_only_a_part():
    central = explorer.example("central")
    group, element = (explorer.decompose(central, only=only).trace("H", "glucose") for only in ((), "H"))
    assert (group.flow, element.flow) == pytest.approx((60, 120))
    assert "give --only H" in group.notes[0]
    assert not any("--only" in note for note in element.notes)


@pytest.mark.parametrize("seed", range(10))
def test_pools_that_are_eliminated_in_an_array_agree_with_the_inverse(seed, monkeypatch):
    monkeypatch.setattr(markov, "_CROWDED", 12)
    rng = random.Random(seed)
    moves = [(f"m{i}", f"m{(i + 1) % 30}", 1.0) for i in range(30)]
    moves += [(*(f"m{i}" for i in rng.sample(range(30), 2)), rng.random()) for _ in range(80)]
    closed = [(f"z{i}", f"z{j}", 1.0) for i in range(6) for j in range(6)]
    walk = Chain([*moves, *closed, ("m3", "z0", 0.5)], {"m7": 2.0})
    matrix = np.diag([{3: 0.5, 7: 2.0}.get(i, 0.0) for i in range(30)])
    for source, target, flow in moves:
        matrix[int(source[1:]), [int(source[1:]), int(target[1:])]] += flow, -flow
    inverse, pools = np.linalg.inv(matrix), [f"m{i}" for i in range(30)]
    found = walk.labelled({"m0": 1.0}), walk.ahead({"m7": 2.0}), walk.own_label()
    for ours, expected in zip(found, (inverse[0], 2 * inverse[:, 7], inverse.diagonal()), strict=True):
        assert [ours[pool] for pool in pools] == pytest.approx(expected)
    assert walk._block


def test_work_on_pools_has_limits(monkeypatch):
    graph = random_flow(3)
    monkeypatch.setattr(fates, "FATES", 1)
    with pytest.raises(explorer.InputError, match="so many exits"):
        fate_table(graph, MOLECULES)
    monkeypatch.setattr(limits, "POOL_STEPS", 100)
    monkeypatch.setattr(limits, "POOL_STEPS_PER_FLOW", 0)
    with pytest.raises(explorer.InputError, match="entangled"):
        Chain([(a, b, 1.0) for a in "ABCDEFGH" for b in "ABCDEFGH"], {"A": 1.0})
