"""The likeliest routes, passes, doubts and first uses, against simulated walkers; and solvents."""

import random
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import accumulate

import pytest

import explorer
from explorer.flows import likeliest
from explorer.flows.fates import reverse
from explorer.flows.tracing import trace, traced_flow
from explorer.model.network import Molecule
from tests.flows.networks import decomposed, model, random_flow
from tests.support import shared

WALKERS = 20_000
CLOSE = 4 * 0.5 / WALKERS**0.5  # four standard deviations of a share, at the most


def walks(graph, source, target=None):
    """Yield each walker's steps up to the target or an exit, and the molecule at which it ended."""
    ways = defaultdict(list)
    for way in (*graph.flows, *graph.exits):
        ways[way[0]].append(way)
    weights = {pool: list(accumulate(float(way.flow) for way in some)) for pool, some in ways.items()}
    rng = random.Random(1)
    for _ in range(WALKERS):
        pool, steps = source, []
        while pool != target and hasattr(
            way := rng.choices(ways[pool], cum_weights=weights[pool])[0], "target"
        ):
            steps.append(way)
            pool = way.target
        yield steps, pool


def assert_as_walkers(found, graph):
    (source,), target = found.sources, next(iter(found.targets), None)
    routes, passes, doubts, first = Counter(), Counter(), Counter(), Counter()
    for steps, end in walks(reverse(graph) if found.backward else graph, source, target):
        doubts.update({f.reaction for f in steps if f.evidence == "inferred" and f.source != f.target})
        first[end, next((f.reaction for f in steps if f.target == end != source), None)] += 1
        if target in (None, end):
            route = [source]
            for step in steps:
                route = (
                    route[: route.index(step.target) + 1] if step.target in route else [*route, step.target]
                )
            routes[tuple(route[:: -1 if found.backward else 1])] += 1
            passes.update({source, *(step.target for step in steps)})

    def assert_close(ours, counts):
        assert all(abs(ours.get(key, 0) - counts[key] / WALKERS) < CLOSE for key in {*ours, *counts})

    listed = {route.molecules: route.share for route in found.likeliest}
    assert list(listed.values()) == pytest.approx(sorted(listed.values(), reverse=True))
    assert_close(listed, Counter({key: n for key, n in routes.items() if key in listed}))
    assert all(n / WALKERS < min(listed.values()) + CLOSE for key, n in routes.items() if key not in listed)
    assert sum(listed.values()) + found.unlisted == pytest.approx(found.reached / found.flow)
    assert_close({one.molecule: one.flow / found.flow for one in found.passes}, passes)
    if target is None:
        assert_close(dict(found.doubts), doubts)
        if found.backward:
            assert_close({fate[:2]: fate.share for fate in found.released}, first)


@pytest.mark.parametrize("seed", range(12))
def test_random_flows_with_loops(seed):
    graph = random_flow(seed + 100, float)
    guessed = (
        f._replace(reaction=f.source + "r", evidence="inferred") if f.source in "AB" else f
        for f in graph.flows
    )
    graph, backward = replace(graph, flows=tuple(guessed)), seed % 2 == 1
    molecules = {key: Molecule(key, key) for key in "ABCDEFG"}
    source = (graph.exits if backward else graph.entries)[0].molecule
    whole = trace(graph, molecules, [source], backward=backward, likeliest=10**4)
    assert whole.unlisted == 0
    assert_as_walkers(whole, graph)
    if (target := whole.passes[-1].molecule) != source:
        part = trace(graph, molecules, [source], [target], backward)
        assert_as_walkers(part, graph)
        drawn = traced_flow(graph, [source], backward, molecules, [target])
        assert [sum(way.flow for way in ways) for ways in (drawn.entries, drawn.exits)] == pytest.approx(
            [part.reached] * 2
        )


def flame(state, element):
    network = explorer.read(shared("networks/combustion/gri30.yaml"))
    return explorer.decompose(network, fluxes=shared(f"cases/traces/gri30_{state}.csv"), only=element)


def test_methane_passes_ethane_on_its_way_to_co2():
    burning = flame("ignition_integrated", "C")
    found = burning.trace("C", "CH4", "CO2")
    passes = {one.molecule: one.share for one in found.passes}
    assert [passes[key] for key in ("C2H6", "C2H4", "CH2O")] == pytest.approx(
        [0.1524, 0.2295, 0.5358], abs=1e-4
    )
    assert " ".join(found.likeliest[0].molecules) == "CH4 CH3 CH3O CH2O HCO CO CO2"
    assert found.likeliest[0].share == pytest.approx(0.1387, abs=1e-4)
    assert_as_walkers(found, burning.flows["C"])


def test_most_no_of_a_stirred_reactor_is_prompt():
    burning = flame("psr", "N")
    found = burning.trace("N", "NO", backward=True)
    known = {"R240": 0.755, "R204": 0.082, "R178": 0.068, "R205": 0.047, "R185": 0.028}
    assert {fate.reaction: fate.share for fate in found.released[:5]} == pytest.approx(known, abs=6e-4)
    assert_as_walkers(found, burning.flows["N"])


def case(name, flux, **options):
    return explorer.decompose(
        explorer.read(shared(f"cases/traces/{name}.txt")),
        fluxes=shared(f"cases/traces/{flux}.csv"),
        **options,
    )


def test_a_branch_that_the_split_hides():
    found = case("route_bias", "route_bias").trace("C", "F", "X")
    assert {r.molecules: r.flow for r in found.likeliest} == pytest.approx(
        {("F", "P", "X"): 3.6, ("F", "M", "P", "X"): 2.4}
    )
    assert {one.molecule: one.share for one in found.passes}["M"] == pytest.approx(0.4)


def test_exits_that_fall_straight_back_are_no_first_use():
    found = case("no_origin", "no_origin").trace("N", "NO", backward=True)
    assert {fate.reaction: fate.share for fate in found.released} == pytest.approx(
        {"prompt": 0.9, "add": 0.1}
    )


def test_a_search_that_is_cut_short_says_what_it_left(monkeypatch):
    monkeypatch.setattr(likeliest, "WORK", 2000)
    found = explorer.decompose(explorer.example("central")).trace("C", "glucose", likeliest=500)
    assert found.unlisted > 0.01
    assert found.unlisted == pytest.approx(1 - sum(route.share for route in found.likeliest))
    assert "stopped at its bound" in found.notes[-1]


def test_the_oxygen_of_photosynthesis_comes_from_water():
    def origins(**options):
        return {
            f.molecule: f.share
            for f in case("photo", "photo_flux", **options).trace("O", "o2", backward=True).fates
        }

    assert origins() == origins(solvent="water") == pytest.approx({"h2o": 1})
    assert origins(solvent="none").get("h2o", 0) < 0.5


def test_a_solvent_changes_no_path():
    assert case("photo", "photo_flux").paths == case("photo", "photo_flux", solvent="none").paths


def test_respired_oxygen_ends_in_water_whichever_compartment_is_named():
    core = model("e_coli_core.xml.gz")
    assert core.trace("O", "o2").fates == (
        ("h2o_e", None, pytest.approx(43.599, abs=1e-3), pytest.approx(1)),
    )
    assert core.trace("O", "h2o_c") == core.trace("O", "h2o_e") == core.trace("O", "water")
    assert sum(fate.share for fate in core.trace("O", "water").fates) == pytest.approx(1)


def test_the_water_of_a_flame_is_no_solvent():
    assert not decomposed("a: 2 H2 + O2 -> 2 H2O\n@external H2 O2 H2O").flows["O"].solvents


@pytest.mark.parametrize("names", [["acetone"], ["none", "X1"]])
def test_a_solvent_must_be_a_molecule(names):
    with pytest.raises(explorer.InputError, match="solvent"):
        explorer.decompose(explorer.example("toy"), solvent=names)
