"""Cantera's reactors: known answers, and the changes of composition that Cantera itself finds."""

import json
from pathlib import Path

import numpy as np
import pytest

import explorer
from explorer.model.options import Options
from explorer.states.kinetics.simulate import simulated_states
from tests.states.kinetics.runs import AIR, gap, known, refusal, reported
from tests.support import reactons_here, shared

cantera = pytest.importorskip("cantera")

DATA = Path(cantera.__file__).parent / "data"
GRI, HYDROGEN = DATA / "gri30.yaml", DATA / "h2o2.yaml"
IGNITION = ["--reactor", "constant-volume", "--set", "T=1400", "--set", f"X={AIR}", "--time", "0:10ms"]
STEAM = "H2:2,O2:1,AR:5"


def states(path, reactor, time=None, **settings):
    return simulated_states(explorer.read(path), Options(reactor=reactor, time=time, set=settings))


def made(path, state, gas):
    """What the fluxes make of each species, by Cantera's own matrix."""
    rates = [state.fluxes.get(reaction.id, 0) for reaction in explorer.read(path).reactions]
    return (gas.product_stoich_coeffs - gas.reactant_stoich_coeffs) @ rates


@pytest.mark.parametrize("file", ["gri30.yaml", "grimech30.dat"])
def test_ignition(file):
    fluxes, state = reported(shared(f"networks/combustion/{file}"), "--only", "N", *IGNITION)
    assert gap(fluxes, known("gri30_CH4_ignition_mean")) < 1e-5
    assert state["window"] == [0, 0.01]
    assert state["conditions"]["engine"] == f"Cantera {cantera.__version__}"
    assert state["conditions"]["X"] == {"CH4": 1, "O2": 2, "N2": 7.52}


def test_one_command_traces_an_ignition():
    run = reactons_here("trace", "carbon", "--from", "CH4", "--file", GRI, *IGNITION, "--json")
    shares = {fate["molecule"]: fate["share"] for fate in json.loads(run.stdout)["fates"]}
    assert (shares["CO2"], shares["CO"]) == pytest.approx((0.50269, 0.49731), abs=1e-5)


def test_stirred():
    (state,), notes = states(GRI, "stirred", X=AIR, tau="1ms")
    assert gap(state.fluxes, known("gri30_CH4_stirred")) < 1e-6
    assert "steady at 1994 K" in state.how and not notes


@pytest.mark.parametrize("reactor", ["constant-volume", "constant-pressure"])
def test_each_window_accounts_for_the_change_in_it(reactor):
    windows, _ = states(HYDROGEN, reactor, "0:300us:3", T=1100, P="2atm", X=STEAM)
    gas = cantera.Solution(HYDROGEN)
    gas.TPX = 1100, 2 * cantera.one_atm, STEAM
    density = gas.density
    vessel = (cantera.Reactor if reactor == "constant-volume" else cantera.ConstPressureReactor)(
        gas, clone=False
    )
    net = cantera.ReactorNet([vessel])
    for state in windows:
        before = gas.Y
        net.advance(state.window[1])
        change = density * (gas.Y - before) / gas.molecular_weights / 1e-4
        assert made(HYDROGEN, state, gas) == pytest.approx(change, rel=1e-3, abs=1e-6)
    assert [state.name for state in windows] == ["t01", "t02", "t03"]


def test_with_no_time_a_closed_reactor_burns_to_equilibrium():
    (state,), _ = states(HYDROGEN, "constant-volume", T=1100, X=STEAM)
    gas = cantera.Solution(HYDROGEN)
    gas.TPX = 1100, cantera.one_atm, STEAM
    before = gas.concentrations
    gas.equilibrate("UV")
    assert "the whole run" in state.how
    assert made(HYDROGEN, state, gas) * state.window[1] == pytest.approx(
        gas.concentrations - before, abs=1e-7
    )


def test_a_flame():
    (state,), _ = states(HYDROGEN, "flame", X=STEAM)
    gas = cantera.Solution(HYDROGEN)
    gas.TPX = 300, cantera.one_atm, STEAM
    flame = cantera.FreeFlame(gas, width=0.03)
    flame.set_refine_criteria(ratio=3, slope=0.03, curve=0.06)
    flame.solve(loglevel=0, auto=True)
    profile = flame.net_rates_of_progress
    sums = (profile[:, 1:] + profile[:, :-1]) @ np.diff(flame.grid) / 2
    assert gap(state.fluxes, {f"R{i}": rate for i, rate in enumerate(sums, 1)}) < 0.03
    assert state.conditions["flux_unit"] == "kmol/m2/s"


def test_a_burnt_gas_is_at_equilibrium():
    (state,), notes = states(HYDROGEN, "constant-volume", "10:20", T=1100, X=STEAM)
    assert not state.fluxes and "at equilibrium" in notes[0]


def test_spent_fuel_is_not_traced():
    (state,), _ = states(GRI, "constant-volume", "4:5ms", T=1400, X=AIR)
    assert state.external["NO"] < 0 and "CH4" not in state.orders


def test_a_mixture_that_reacts_but_does_not_ignite():
    (state,), notes = states(HYDROGEN, "constant-volume", "0:0.1", T=800, X=STEAM)
    assert state.fluxes and "does not ignite by t = 0.1 s" in notes[0]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--time 1", "needs --reactor"),
        ("--reactor cloud", "needs --reactor"),
        ("--reactor constant-volume", "needs T and X"),
        (f"--reactor constant-volume --set X={STEAM} --set T=300 --time 0:10ms", "does not ignite"),
        (f"--reactor constant-volume --set X={STEAM} --set T=-5", "above 0"),
        (f"--reactor constant-volume --set X={STEAM} --set T=1e6 --time 1ms", "failed at t = 0 ms"),
        (f"--reactor stirred --set X={STEAM} --set tau=1ns", "blows out"),
        (f"--reactor stirred --set X={STEAM} --set P=1ms", "no unit that fits"),
        (f"--reactor stirred --set X={STEAM} --set tua=1", "tau"),
        ("--reactor stirred --set X=H3:1", "Near names"),
        ("--reactor stirred --set X=H2:1,H2:2", "twice"),
        ("--reactor stirred --set X=H2:0", "empty"),
        ("--reactor flame --set X=AR:1", "does not ignite"),
        (f"--reactor flame --set X={STEAM} --time 1", "would have no effect"),
        (f"--reactor stirred --set X={STEAM} --part ohmech-RK", "ideal gas"),
    ],
)
def test_bad_input(arguments, cause):
    assert cause in refusal(HYDROGEN, *arguments.split())


def test_chemkin_without_its_data(tmp_path):
    path = shared("networks/combustion/grimech30.dat")
    assert "transport data" in refusal(path, "--reactor", "flame", "--set", f"X={AIR}")
    alone = tmp_path / "alone.dat"
    alone.write_bytes(path.read_bytes())
    assert "--thermo" in refusal(alone, *IGNITION)
