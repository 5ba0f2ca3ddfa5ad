"""Autocatalytic cores, against known answers and against their definition."""

import random
from collections import Counter
from itertools import combinations, product

import numpy as np
import pytest
from scipy.optimize import linprog

import explorer
from explorer.algebra.growth import can_grow
from explorer.dynamics import cores as question
from explorer.dynamics.core_search import Limits
from tests.dynamics.cases import case, flame
from tests.flows.networks import decomposed, model
from tests.support import shared


def members(found):
    return sorted(" ".join(sorted(core.molecules)) for core in found.cores)


def keys(found):
    return {
        (frozenset(core.molecules), frozenset((r, 1 if n > 0 else -1) for r, n in core.proof.items()))
        for core in found.cores
    }


def assert_proven(found, network):
    assert len(keys(found)) == len(found.cores)
    for core in found.cores:
        net = Counter()
        for molecule, key in zip(core.molecules, core.reactions, strict=True):
            reaction, rate = network.reaction[key], core.proof[key]
            assert molecule in reaction.sides(rate)[0]
            net.update({m: n * rate for m, n in reaction.net.items()})
        assert {m: n for m, n in net.items() if n} == core.net
        assert all(net[molecule] > 0 for molecule in core.molecules)
        assert set(core.needs) == {m for m, n in net.items() if n < 0} - set(found.food)


@pytest.mark.parametrize(
    ("name", "food", "expected"),
    [
        ("formose", None, ["C2 C3 C4", "C2 C3 C4 C5"]),
        ("rtca", None, ["ac akg cit fum icit mal oaa pyr suc"]),
        ("h2_branching", ["H2", "O2", "H2O"], ["H O OH"]),
        ("five_types", None, ["A1 A2", "B1 B2 B3", "C1 C2 C3", "E1 E2 E3"]),
        ("ozone", "O2", []),
        ("frank", None, ["D", "L"]),
    ],
)
def test_known_cores(name, food, expected):
    decomposition = case(name)
    found = decomposition.cores(food=food)
    assert (members(found), found.complete, found.larger) == (expected, True, False)
    assert_proven(found, decomposition.network)


def random_network(seed, molecules, reactions):
    rng = random.Random(seed)
    names = ["F", *"ABCDEGHI"[:molecules]]

    def side(sizes):
        return " + ".join(f"{rng.choice([1, 1, 1, 1, 2])} {m}" for m in rng.sample(names, rng.choice(sizes)))

    arrows = ["->", "->", "->", "<->"]
    lines = [f"r{i}: {side([1, 1, 2])} {rng.choice(arrows)} {side([1, 1, 2, 3])}" for i in range(reactions)]
    return decomposed("\n".join([*lines, "feed: -> F"]), fluxes=False)


def subsets(items):
    return [frozenset(some) for size in range(1, len(items) + 1) for some in combinations(items, size)]


def directed(network):
    return {(r.id, sign): r.sides(sign) for r in network.reactions for sign in r.directions}


def by_definition(network):
    """The minimal sets of which each reaction uses and makes a molecule, and in which all can gain."""
    sides, minimal = directed(network), set()
    for molecules in subsets(sorted(set(network.molecule) - {"F"})):
        fitting = [key for key, both in sides.items() if all(molecules & side.keys() for side in both)]
        for reactions in subsets(fitting):
            if any(m <= molecules and r <= reactions for m, r in minimal):
                continue
            matrix = np.array(
                [[sides[r][1].get(m, 0) - sides[r][0].get(m, 0) for r in reactions] for m in molecules]
            )
            ones = np.ones(len(reactions)), np.ones(len(molecules))
            if (matrix.max(axis=1) > 0).all() and linprog(ones[0], -matrix, -ones[1]).status == 0:
                minimal.add((molecules, reactions))
    return minimal


def by_eigenvalues(network):
    """The same from every square matrix, which reaches larger networks."""
    sides, minimal = directed(network), set()
    for molecules in subsets(sorted(set(network.molecule) - {"F"})):
        own = [[r for r, (used, _) in sides.items() if molecules & used.keys() == {m}] for m in molecules]
        for reactions in product(*own):
            if not any(m <= molecules and r <= set(reactions) for m, r in minimal):
                yields = [
                    [sides[r][1].get(other, 0) / sides[r][0][m] for other in molecules]
                    for m, r in zip(molecules, reactions, strict=True)
                ]
                if max(abs(np.linalg.eigvals(yields))) > 1.001:
                    minimal.add((molecules, frozenset(reactions)))
    return minimal


@pytest.mark.parametrize(
    ("brute_force", "molecules", "reactions", "seeds"),
    [(by_definition, 4, 5, 25), (by_eigenvalues, 8, 14, 30)],
)
def test_brute_force_finds_the_same(brute_force, molecules, reactions, seeds):
    sizes = set()
    for seed in range(seeds):
        decomposition = random_network(seed, molecules, reactions)
        found, expected = decomposition.cores(food="F"), brute_force(decomposition.network)
        assert (keys(found), found.complete) == (expected, True), seed
        assert_proven(found, decomposition.network)
        small = decomposition.cores(food="F", size=2)
        assert keys(small) == {key for key in expected if len(key[0]) <= 2}
        assert small.larger or keys(small) == expected
        sizes |= {len(core.molecules) for core in found.cores}
    assert sizes >= set(range(1, molecules // 2 + 2))


def test_growth_is_a_positive_eigenvalue():
    rng = random.Random(0)
    for _ in range(500):
        size = rng.randint(1, 5)
        matrix = [
            [-rng.randint(0, 3) if i == j else rng.choice([0, 0, 0, 1, 2]) for j in range(size)]
            for i in range(size)
        ]
        columns = {i: dict(enumerate(row)) for i, row in enumerate(matrix)}
        assert can_grow(columns) == (max(np.linalg.eigvals(matrix).real) > 1e-3), matrix


@pytest.mark.parametrize("termination", [2, 19, 20, 21, 200])
def test_the_gain_of_hydrogen_passes_1_at_the_explosion_limit(termination):
    fluxes = {"b1": 10, "b2": 9, "p": 18, "t": termination}
    (core,) = case("h2_branching", fluxes=fluxes).cores(food=["H2", "O2", "H2O"]).cores
    branching = 10 / (10 + termination)
    assert core.rate == 9
    assert core.gain**3 == pytest.approx(branching * (2 * core.gain + 1))  # the characteristic polynomial
    assert np.sign(core.gain - 1) == np.sign(2 * 10 - termination)


def test_a_state_keeps_the_cores_that_run():
    split = case("formose", fluxes={"a1": 3, "a2": 2, "split": 1})
    assert [(core.rate, len(core.molecules)) for core in split.cores().cores] == [(1, 3)]
    assert [(core.rate, core.gain is None) for core in split.cores(idle=True).cores] == [
        (1, False),
        (0, True),
    ]
    assert [(core.rate, core.gain) for core in case("formose").cores().cores] == [(None, None)] * 2


def test_the_only_steady_state_hides_no_core():
    split = decomposed("grow: F + X -> 2 X\nin: F + N -> M\nout: M -> N + W\n@external F W")
    assert set(split.state.fluxes) == {"in", "out"}
    assert members(split.cores()) == ["X"]


def test_franks_cores_compete_and_destroy_each_other():
    found = case("frank", fluxes={"left": 3, "right": 1, "both": 2}).cores()
    assert [(core.molecules, core.gain) for core in found.cores] == [
        (("L",), 1.2),
        (("D",), pytest.approx(2 / 3)),
    ]
    assert found.relations == (
        ("core1", "core2", "compete", ("A",)),
        ("core1", "core2", "destroy", ("both",)),
    )
    assert [r.kind for r in case("frank", fluxes={"left": 3, "right": 1}).cores().relations] == ["compete"]


def test_prey_feeds_its_predator_and_is_not_said_to_destroy_it():
    found = decomposed("a: A + X -> 2 X\nb: X + Y -> 2 Y\nc: Y -> B\n@external A B", fluxes=False).cores()
    assert [(core.molecules, core.needs) for core in found.cores] == [(("X",), ()), (("Y",), ("X",))]
    assert found.relations == (("core1", "core2", "feeds", ("X",)),)


def test_two_molecules_that_catalyse_each_others_making_are_a_core():
    found = decomposed("a: F + A -> A + B\nb: F + B -> A + B\n@external F", fluxes=False).cores()
    assert members(found) == ["A B"]


@pytest.mark.parametrize("food", [None, ["X1", "X4"]])
def test_the_toys_core_is_the_papers_cycle(food):
    toy = explorer.decompose(explorer.example("toy"))
    found, (cycle,) = toy.cores(food=food), [p for p in toy.paths_of("CH2O") if p.autocatalytic]
    (core,) = found.cores
    assert (set(core.molecules), core.proof, core.net) == (set(cycle.molecules), *cycle.proof)
    assert [{found.names[key] for key in ids} for ids in core.reactons] == [{"CH2O"}, {"CH2O", "H2", "O2"}]
    assert bool(found.notes) == (food is None)


def test_a_size_is_complete_though_larger_cores_exist():
    found = case("formose").cores(size=3)
    assert (members(found), found.complete, found.size, found.larger) == (["C2 C3 C4"], True, 3, True)


@pytest.mark.parametrize("limits", [Limits(150, 1000, 1000), Limits(10**6, 12, 1000)])
def test_a_search_that_is_cut_short_says_how_far_it_is_complete(monkeypatch, limits):
    decomposition = random_network(3, 8, 20)
    whole = keys(decomposition.cores(food="F"))
    monkeypatch.setattr(question, "ANY_SIZE", limits)
    found = decomposition.cores(food="F")
    assert {key for key in whole if len(key[0]) <= found.size} <= keys(found) < whole
    assert not found.complete
    assert "reached its limit" in found.notes[0]


def test_a_long_ring_is_found_without_a_size():
    ring = "\n".join(f"r{i}: X{i} + F -> X{i + 1}" for i in range(150))
    found = decomposed(f"{ring}\nsplit: X150 -> 2 X0\n@external F", fluxes=False).cores()
    assert ([len(core.molecules) for core in found.cores], found.complete) == ([151], True)


def test_chain_branching_leads_a_methane_flame():
    first = flame().cores().cores[0]
    assert (set(first.molecules), set(first.reactions)) == ({"H", "O", "OH"}, {"R38", "R3", "R84"})


def test_a_third_body_is_no_catalyst():
    network = flame().network
    assert network.reaction["R40"].equation == "2 H + H2 <-> 2 H2"
    assert flame().cores(size=1, idle=True).cores == ()


def test_the_formose_network():
    network = explorer.read(shared("networks/prebiotic/formose_huck_full.txt"))
    split = explorer.decompose(network, fluxes=False)
    found = split.cores(food=["C=O", "O", "[OH-]"], size=7)
    assert Counter(len(core.molecules) for core in found.cores) == {5: 52, 6: 88, 7: 336}
    assert_proven(found, split.network)


def test_e_coli_lives_on_its_medium_and_has_the_cores_of_glycolysis():
    found = model("e_coli_core.xml.gz").cores()
    assert {"glc__D_e", "h_c", "h2o_c", "pi_c"} <= set(found.food)
    assert found.complete
    assert set(found.cores[0].reactions) == {"PFK", "FBA", "TPI", "GAPD", "PGK"}
    assert any({"GLCpts", "ENO", "FBA"} <= set(core.reactions) for core in found.cores[:5])
    assert not any("BIOMASS" in key for r in found.relations for key in r.through)
