"""Net pathways, against known answers and against what must hold of any."""

import random
from collections import Counter

import numpy as np
import pytest

from explorer.dynamics import pathways as question
from explorer.dynamics.joining import Pool
from tests.dynamics.cases import case, flame
from tests.flows.networks import decomposed, model

KNOWN = [
    ("ozone", {"loss": ["O3", "O"]}, "Cl ClO HO2 NO NO2 OH", 200,
     {"no1 no2": 40, "cl1 cl2": 35, "chap": 10, "ho1 ho2": 9, "ho1 ho3": 6}),
    ("ozone_coupled", {"loss": ["O3", "O"]}, "Cl ClO NO NO2", 100,
     {"cl1 cl2": 30, "no1 no2": 16, "cl1 cross no2": 4}),
    ("water_cloud", {"loss": "H2"}, "H2+ H2O+ H3+ H3O+ OH+ e-", 180,
     {"cr dr2 h3 o1 o2 o3": 30, "cr dr3 h3": 60, "cr dr1 h3 o1 o2 o3": 10}),
    ("no_origin", {"production": "NO"}, "HCN N NH NNH", 20, {"hcn n prompt": 9, "add nh nnh": 1}),
    ("no_origin", {"loss": "N2"}, "HCN N NH NNH", 10, {"hcn n prompt": 9, "add nh nnh": 1}),
]  # fmt: skip


def rates(found):
    return {" ".join(sorted(one.reactions)): one.rate for one in found.pathways}


def assert_sound(found, decomposition):
    """The pathways add up, run within the fluxes, and leave each steady inner molecule as it was."""
    network, state = decomposition.network, decomposition.state
    sign, carried = -1 if found.kind == "loss" else 1, Counter()
    for one in found.pathways:
        net = Counter()
        for key, n in one.reactions.items():
            net.update({m: n * k for m, k in network.reaction[key].net.items()})
            carried[key] += n * one.rate / state.fluxes[key]
            assert n * state.fluxes[key] > 0
        assert {m: n for m, n in net.items() if n} == one.net
        assert one.net.keys() & set(found.inner) <= state.external.keys()
        assert one.share * found.total == pytest.approx(sign * one.rate * sum(net[m] for m in found.family))
    assert max(carried.values(), default=0) < 1 + 1e-6
    if found.total:
        assert sum(one.share for one in found.pathways) + found.unexplained_share == pytest.approx(1)


@pytest.mark.parametrize(("name", "asked", "inner", "total", "expected"), KNOWN)
@pytest.mark.parametrize("chosen", [False, True])
def test_known_pathways(name, asked, inner, total, expected, chosen):
    decomposition = case(name)
    found = decomposition.pathways(**asked, inner=inner.split()[::-1] if chosen else None)
    assert (found.inner, found.total, found.unexplained) == (tuple(inner.split()), pytest.approx(total), 0)
    assert rates(found) == pytest.approx(expected)
    assert_sound(found, decomposition)


def test_chlorine_goes_round_while_oxygen_passes_through():
    found = case("ozone").pathways(loss=["O3", "O"])
    chlorine = found.pathways[1]
    assert (chlorine.reactions, chlorine.net) == ({"cl1": 1, "cl2": 1}, {"O": -1, "O2": 2, "O3": -1})
    assert [[found.names[key] for key in ids] for ids in chlorine.reactons] == [["Cl"], ["O"]]
    assert found.outside == {"O2": "reservoir"}


def test_with_no_inner_molecule_each_reaction_is_a_pathway():
    found = case("ozone").pathways(loss=["O3", "O"], inner="none")
    assert (found.total, rates(found)["no1"]) == (500, 340)


def test_an_inner_molecule_that_piles_up_ends_a_pathway():
    split = decomposed("a: A -> X\nb: X -> B", fluxes={"a": 10, "b": 4})
    assert rates(split.pathways(loss="A", inner="X")) == pytest.approx({"a": 6, "a b": 4})
    assert rates(split.pathways(loss="A")) == {"a": 10}


def test_a_reaction_that_runs_backwards_has_a_negative_count():
    split = decomposed("a: X <-> A\nb: 2 X -> B", fluxes={"a": -4, "b": 2})
    (only,) = split.pathways(production="B").pathways
    assert (only.reactions, only.net, only.rate) == ({"a": -2, "b": 1}, {"A": -2, "B": 1}, 2)


def test_a_loss_that_the_inner_molecules_undo_is_said_to_be():
    found = decomposed("a: A -> X\nb: X -> A", fluxes={"a": 1, "b": 1}).pathways(loss="A", inner="X")
    assert (found.total, found.pathways) == (0, ())
    assert "undo all of it" in found.notes[0]


@pytest.mark.parametrize("seed", range(10))
def test_in_a_first_order_network_the_pathways_are_the_routes_with_their_probabilities(seed):
    rng, arriving, fluxes, routes = random.Random(seed), Counter({0: 1.0}), {}, {0: {(): 1.0}}
    for node in range(6):
        targets = rng.sample(range(node + 1, 7), min(2, 6 - node)) if arriving[node] else []
        weights = [rng.randint(1, 5) for _ in targets]
        for target, weight in zip(targets, weights, strict=True):
            key, share = f"r{node}{target}", weight / sum(weights)
            fluxes[key] = arriving[node] * share
            arriving[target] += fluxes[key]
            routes.setdefault(target, {}).update({(*way, key): p * share for way, p in routes[node].items()})
    split = decomposed("\n".join(f"{key}: M{key[1]} -> M{key[2]}" for key in fluxes), fluxes=fluxes)
    found = split.pathways(loss="M0")
    assert {tuple(one.reactions): one.share for one in found.pathways} == pytest.approx(routes[6])


@pytest.mark.parametrize("seed", range(40))
def test_random_pathways_are_elementary_and_account_for_the_net_change(seed):
    rng, names = random.Random(seed), list("ABCDEFG")

    def side():
        return " + ".join(f"{rng.choice([1, 1, 2])} {m}" for m in rng.sample(names, rng.randint(1, 2)))

    text = "\n".join(f"r{i}: {side()} -> {side()}" for i in range(9))
    split = decomposed(
        f"{text}\nall: A + B -> C + D\nback: E + F -> G",
        fluxes={f"r{i}": rng.randint(1, 9) for i in range(9)},
    )
    inner = rng.sample(names[1:], 4)
    lost, made = (split.pathways(**{kind: "A"}, inner=inner) for kind in ("loss", "production"))
    net_loss = split.state.external.get("A", 0)
    assert min(lost.total - net_loss, made.total + net_loss) > -1e-9
    for found in (lost, made):
        assert_sound(found, split)
        for one in found.pathways:
            balanced = [m for m in inner if m not in one.net]
            rows = [[split.network.reaction[key].net.get(m, 0) for key in one.reactions] for m in balanced]
            assert np.linalg.matrix_rank([*rows, [0] * len(one.reactions)]) == len(one.reactions) - 1


@pytest.mark.parametrize("seed", range(20))
def test_joining_with_no_floor_keeps_every_flux(seed):
    rng, inner = random.Random(seed), "ABCD"
    columns = [{m: rng.choice([-2, -1, 1, 2]) for m in rng.sample(inner, 2)} for _ in range(8)]
    fluxes = [float(rng.randint(1, 9)) for _ in columns]
    changes = {m: sum(v * column.get(m, 0) for v, column in zip(fluxes, columns, strict=True)) for m in inner}
    columns += [{m: -1 if change > 0 else 1} for m, change in changes.items() if change]
    fluxes += [abs(change) for change in changes.values() if change]
    pool = Pool(columns, fluxes, [1] * len(columns), inner)
    for molecule in inner:
        (pairing,) = pool.pairings(molecule, 0.0, 10**6)
        pool.commit(pairing, pool.joined(pairing))
    chains = pool.chains.values()
    assert not any(chain.net for chain in chains)
    assert [sum(c.rate * c.counts.get(i, 0) for c in chains) for i in range(len(fluxes))] == pytest.approx(
        fluxes
    )


def test_the_no_of_a_flame_is_mostly_thermal():
    found = flame().pathways(production="NO")
    assert found.pathways[0].net == {"N2": -1, "O": -1, "OH": -1, "H": 1, "NO": 2}
    assert found.unexplained_share < 0.01
    assert {"H", "O", "OH", "HO2"} <= found.outside.keys()
    assert {"N", "NNH", "N2O"} <= set(found.inner)
    assert_sound(found, flame())


def test_a_fuel_is_followed_past_its_first_radical():
    found = flame().pathways(loss="CH4")
    assert ("CH3" in found.inner, found.unexplained_share < 0.01) == (True, True)
    assert_sound(found, flame())


def test_what_the_work_does_not_reach_is_unexplained_and_named(monkeypatch):
    inner = flame().pathways(production="NO").inner
    monkeypatch.setattr(question, "WORK", 40_000)
    found = flame().pathways(production="NO", inner=[*inner, "H", "O", "OH"])
    assert found.unexplained_share > 0.05
    assert "too many pathways" in found.notes[0]
    assert_sound(found, flame())


def test_e_coli_burns_glucose_by_glycolysis_and_the_tca_cycle():
    core = model("e_coli_core.xml.gz")
    found = core.pathways(production="co2")
    assert (found.total, found.unexplained) == (pytest.approx(22.81, abs=0.01), 0)
    assert {"glc__D_e": -1, "co2_c": 6, "atp_c": 4}.items() <= found.pathways[0].net.items()
    assert_sound(found, core)


def test_trace_components_of_biomass_do_not_lose_its_pathways():
    found = model("iML1515.xml.gz").pathways(loss="glucose")
    assert (found.total, found.unexplained_share < 0.01) == (pytest.approx(10), True)
    assert {"g6p_c", "pyr_c"} <= set(found.inner)
