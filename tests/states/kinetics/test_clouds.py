"""Dark clouds: the known answer, each formula by hand, and the conditions."""

import math

import pytest

import explorer
from explorer.model.network import Rate
from explorer.model.options import Options
from explorer.states.kinetics.cloud import Cloud
from explorer.states.kinetics.simulate import simulated_states
from tests.states.kinetics.runs import gap, known, refusal, written
from tests.support import shared

UMIST = """\
1:CP:He:CRP:He+:e-:::1:6.50E-18:0.00:0.0:10:41000:L:C:"":"":
2:RR:He+:e-:He:PHOTON:::1:5.00E-12:-0.50:0.0:10:1000:C:A:"":"":
3:RA:C:O:CO:PHOTON:::2:1.00E-17:0.00:0.0:10:100:C:A:"":"":3.00E-17:0.00:0.0:101:3000:C:A:"":"":
"""


def cloud(path, time=None, **settings):
    states, notes = simulated_states(explorer.read(path), Options(reactor="cloud", time=time, set=settings))
    return states[0], "\n".join(notes)


def test_the_known_cloud():
    state, _ = cloud(shared("networks/astrochemistry/rate22_final.rates.gz"))
    expected = known("rate22_cloud_1e5yr")
    assert gap(state.fluxes, expected) < 1e-4
    busy = {id: rate for id, rate in expected.items() if rate > 1e-8 * max(expected.values())}
    assert {id: state.fluxes[id] for id in busy} == pytest.approx(busy, rel=1e-2, abs=0)
    assert state.window == (3.15576e12, 3.15576e12) and state.conditions["start"]["C"] == 1.4e-4


def test_kidas_network_makes_co_and_runs_one_line_of_each_reaction():
    path = shared("networks/astrochemistry/gas_reactions_kida.uva.2024.in.gz")
    state, _ = cloud(path, "0:1e5yr")
    carbon = -state.external["CO"] * state.window[1] / 2e4
    assert 0.2 * 1.4e-4 < carbon < 1.4e-4
    stems = [id.partition("_")[0] for id in state.fluxes]
    assert len(set(stems)) == len(stems) > 5000


@pytest.mark.parametrize(
    ("law", "limits", "expected"),
    [
        ("umist CP", None, 2 * 2),
        ("umist CR", None, 2 * 0.25**3 * 5 / 0.4 * 2),
        ("umist PH", None, 2 * 7 * math.exp(-5)),
        ("umist NN", (300, 900), 2 * 0.25**3 * math.exp(-5 / 75)),
        ("kida 1", None, 2 * 2.72e-17),
        ("kida 2", None, 2 * 7 * math.exp(-5)),
        ("kida 3", None, 2 * 0.25**3 * math.exp(-5 / 75)),
        ("kida 3", (300, 900), 2 * math.exp(-5 / 300)),
        ("kida 4", None, 6 * (0.62 + 4.767)),
        ("kida 5", None, 6 * (1 + 0.967 + 100 / 10.526)),
    ],
)
def test_formulas(law, limits, expected):
    found = Cloud(T=75, Av=1, zeta=2.72e-17, uv=7).coefficient(Rate(law, (2, 3, 5), limits))
    assert found == pytest.approx(expected, rel=1e-12, abs=0)


@pytest.mark.parametrize(("temperature", "constant"), [(10, 1e-17), (200, 3e-17), (5000, 3e-17)])
def test_conditions_and_abundances(temperature, constant, tmp_path):
    path = written(tmp_path, UMIST, "small.rates")
    state, notes = cloud(path, "1Myr", T=temperature, nH=1e6, C=1e-3, O=1e-3, zeta=1.36e-16)
    left = 1e3 / (1 + constant * 1e3 * 3.15576e13)
    assert state.fluxes["3"] / (constant * left**2) == pytest.approx(1, rel=1e-3)
    assert state.fluxes["1"] / (6.5e-17 * 9e4) == pytest.approx(1, rel=1e-3)
    assert ("outside the range" in notes) == (temperature == 5000)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--reactor stirred", "needs thermo data"),
        ("--reactor cloud --set nh2=1", "Near names: nH"),
        ("--reactor cloud --set T=0", "at least 1"),
        ("--reactor cloud --set zeta=2", "not a factor"),
        ("--reactor cloud --set C=5", "at most 1"),
        ("--reactor cloud --set albedo=1", "under 1"),
    ],
)
def test_bad_input(arguments, cause, tmp_path):
    assert cause in refusal(written(tmp_path, UMIST, "small.rates"), *arguments.split())
