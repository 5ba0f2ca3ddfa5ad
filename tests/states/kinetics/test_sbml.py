"""SBML and Antimony: known answers, COPASI, and what a model comes to by itself."""

import math
import sys

import numpy as np
import pytest
from scipy.linalg import expm

import explorer
from explorer.states.kinetics import simulate
from tests.states.kinetics.copasi import copasi_rates
from tests.states.kinetics.runs import antimony_file, gap, known, refusal, reported, simulated, written
from tests.support import reactons, shared

pytest.importorskip("roadrunner")

TEUSINK = "networks/kinetic/BIOMD0000000064_Teusink2000_glycolysis.xml"
POOLMAN = "networks/kinetic/BIOMD0000000013_Poolman2004_Calvin.xml"
HUANG = "networks/kinetic/BIOMD0000000009_Huang1996_MAPK.xml"
OREGONATOR = "networks/kinetic/BIOMD0000000040_Field1974_Oregonator.xml"

BRANCH = "take: $Food -> Hub; k*Food; left: Hub -> $L; 3*Hub; right: Hub -> $R; Hub; Food=2; k=2; Hub=0"
TANK = "fill: -> A; u; drain: A -> ; A; A=0; "


def as_sbml(folder, text):
    return explorer.read(antimony_file(folder, text)).document.text


@pytest.mark.parametrize(
    ("file", "time", "answer", "how"),
    [
        (TEUSINK, (), "BIOMD64_steady", "the steady state"),
        (POOLMAN, (), "BIOMD13_steady", "the steady state"),
        (POOLMAN, ("--time", "1000"), "BIOMD13_steady", "the rates at t = 1000"),
        (HUANG, (), "BIOMD09_steady", "the steady state"),
        ("networks/kinetic/antimony_BIOMD0000000009.txt", (), "BIOMD09_steady", "the steady state"),
        (OREGONATOR, (), "BIOMD40_mean_one_period", "one period of 48.7513"),
        (OREGONATOR, ("--time", "0:200"), "BIOMD40_mean_0_200", "the mean over t = 0 to 200"),
    ],
)
def test_known_answers(file, time, answer, how):
    fluxes, state = reported(shared(file), *time)
    assert gap(fluxes, known(answer)) < 1e-5
    assert state["origin"] == "kinetics" and how in state["how"]
    assert set(state["unbalanced"]) == ({"Br", "Ce"} if "0_200" in answer else set())
    assert state["conditions"]["engine"].startswith("libroadrunner 2.")


@pytest.mark.parametrize(
    ("name", "expected"),
    [("branch", [1, 3, 4]), ("backwards", [-4, -4]), ("equilibrium", [0, 0, 0])],
)
def test_cases(name, expected):
    fluxes, state = reported(shared(f"cases/kinetics/{name}.xml"))
    assert sorted(fluxes.values()) == pytest.approx(expected, abs=1e-9)
    assert ("equilibrium" in state["how"]) == (name == "equilibrium")


def test_where_teusinks_carbon_leaves():
    trace = explorer.decompose(explorer.read(shared(TEUSINK))).trace("carbon", "GLCo")
    shares = {"ETOH": 48.862, "CO2": 25.808, "GLY": 10.325, "Glyc": 6.807, "Trh": 5.445, "SUCC": 2.753}
    assert {fate.molecule: 100 * fate.share for fate in trace.fates} == pytest.approx(shares, abs=1e-3)


FEATURES = {
    "compartments": """compartment big=5, small=0.02; species A in big, B in small, C in small
        substanceOnly species D in big; A=2; B=1; C=0; D=3
        a: A -> B; 0.3*A*big - 0.1*B*small; b: 2 B -> C; small*0.01*B^2
        c: C -> D; small*C; d: D -> A; 0.2*D""",
    "growing compartment": """compartment cell=1; cell' = 0.3*cell; species A in cell, B in cell; A=4; B=0
        a: 2 A -> B; cell*0.1*A^2; b: B -> ; cell*B""",
    "boundary species": """compartment c=3; species $S in c, A in c, $P in c; S=2; A=0; P=0.5
        a: S -> A; c*(S - A); b: A -> P; c*(2*A - P); bypass: S -> P; c*S*A""",
    "rules": """species $S, A, $E; S := 2 + sin(time); E=1; E' = -0.2*E; k := 1/(1 + A); A = 2*k0; k0=0.4
        a: S -> A; k*S; b: A -> ; E*A""",
    "events": """compartment c=2; species A in c, B in c; A=1; B=0; k=1
        a: A -> B; c*k*A; b: B -> ; c*0.3*B
        at (A < 0.2): A = 1; at 1.5 after (time > 1): k = 2, B = B/2""",
    "doses at instants": TANK + "u=0.1; at (time == 2): A = A + 5; at (3 == time): A = A + 1",
}


@pytest.mark.parametrize("feature", FEATURES)
def test_against_copasi(feature, tmp_path):
    sbml = as_sbml(tmp_path, FEATURES[feature])
    path = written(tmp_path, sbml, "model.xml")
    rates = copasi_rates(sbml, 6.0, 6000)
    assert gap(simulated(path, time=6)[0].fluxes, {id: row[-1] for id, row in rates.items()}) < 1e-6
    # COPASI's mean is by the trapezoid rule, which a jump puts off by half an interval.
    means = {id: np.mean((row[1500:-1] + row[1501:]) / 2) for id, row in rates.items()}
    jumps = "at (" in FEATURES[feature]
    assert gap(simulated(path, time="1.5:6")[0].fluxes, means) < (1e-3 if jumps else 1e-6)


def test_a_circadian_clock_with_events():
    state, _ = simulated(shared("networks/kinetic/BIOMD0000000437_Tseng2012_circadian.xml"))
    assert "one period of 21.62" in state.how


def test_level_1_with_denominators():
    """COPASI drops the denominators, so the answer is the matrix exponential."""
    state, _ = simulated(shared("networks/kinetic/suite_00022-sbml-l1v2.xml"), time=3)
    rates = [0.35, 180] * (expm(3 * np.array([[-1, 1], [0.3, -0.7]]) * [0.35, 180]) @ [0.0015, 0])
    assert list(state.fluxes.values()) == pytest.approx(rates)


def test_a_conversion_factor_scales_amounts_and_not_fluxes(tmp_path):
    sbml = as_sbml(tmp_path, "a: A -> B; A; A=1; B=0; f=3").replace("<model ", '<model conversionFactor="f" ')
    state, _ = simulated(written(tmp_path, sbml, "model.xml"), time="0:1")
    used = 1 - math.exp(-3)
    assert (state.fluxes["a"], state.external["A"]) == pytest.approx((used / 3, used))


def test_submodels_against_copasi():
    path = shared("networks/kinetic/suite_01166-sbml-l3v1.xml")
    rates = copasi_rates(explorer.read(path).document.text, 3.0)
    assert gap(simulated(path, time=3)[0].fluxes, {id: row[-1] for id, row in rates.items()}) < 1e-5


@pytest.mark.parametrize(
    "dose",
    [
        "u := piecewise(5, time > 50 && time < 51, 0)",
        "u := 5*exp(-(time - 50)^2)/sqrt(pi)",
        "u := piecewise(1.25, time - 24*floor(time/24) > 23, 0)",
        "u=0; at (time == 50 || time == 60): A = A + 2.5",
        "u=0; t := time; at (t == 50): A = A + 5",
        "u=0; at (time == 0), t0=false: A = A + 5",
    ],
)
def test_a_model_at_rest_misses_no_dose(dose, tmp_path):
    state, _ = simulated(antimony_file(tmp_path, TANK + dose), time="0:115")
    assert 115 * state.fluxes["drain"] == pytest.approx(5, rel=1e-6)


def test_a_jump_at_an_event_is_in_the_column_f(tmp_path):
    state, _ = simulated(antimony_file(tmp_path, TANK + "u=0; at (time > 2): A = 5"), time="0:50")
    assert state.external == pytest.approx({"A": 0.1})


@pytest.mark.parametrize(
    ("text", "how", "fluxes"),
    [
        (BRANCH, "the steady state", {"take": 4, "left": 3, "right": 1}),
        (TANK + "u=1; at (time > 5e4): u = 7", "the steady state", {"fill": 7, "drain": 7}),
        ("a: -> A; 1; b: A -> ; piecewise(A - 1e4, A > 1e4, 0); A=0", "the steady state", {"a": 1, "b": 1}),
        ("a: -> A; 2; b: A -> B; A; A=0; B=0", "the steady rates", {"a": 2, "b": 2}),
        (TANK + "u := 2 + sin(time)", "one period of 6.28319", {"fill": 2, "drain": 2}),
        ("a: A -> B; 2*A; A=3; B=0", "run down: the mean over t = 0 to 10", {"a": 0.3}),
        ("a: A -> B; 2*A - B; A=3; B=0", "at equilibrium", {}),
        ("a: A -> B; k*A; A=3; B=0; k=1; at (B > 0): k = 0", "nothing runs", {}),
    ],
)
def test_what_a_model_comes_to(text, how, fluxes, tmp_path):
    state, warnings = simulated(antimony_file(tmp_path, text))
    assert how in state.how and state.fluxes == pytest.approx(fluxes, rel=1e-6)
    assert ("nothing to trace" in warnings) == (not fluxes)


@pytest.mark.parametrize(("start", "rate"), [(1.9, 1), (2.1, 3)])
def test_of_two_stable_states_the_start_decides(start, rate, tmp_path):
    path = antimony_file(tmp_path, "make: -> X; 6 + 6*X^2; lose: X -> ; X^3 + 11*X; X=0")
    assert simulated(path, set={"X": start})[0].fluxes["make"] == pytest.approx(6 + 6 * rate**2)


def test_settings_are_used_and_recorded(tmp_path):
    fluxes, state = reported(antimony_file(tmp_path, BRANCH), "--set", "k=3", "--set", "food=4")
    assert fluxes == pytest.approx({"take": 12, "left": 9, "right": 3})
    assert state["conditions"]["set"] == {"k": 3, "Food": 4}


def test_a_setting_replaces_an_initial_assignment_and_feeds_the_others(tmp_path):
    path = antimony_file(tmp_path, "a: A -> ; A; A = 2*k; k = 3*j; j = 1")
    for settings, rate in [({"j": 2}, 12), ({"k": 2}, 4), ({"A": 1}, 1)]:
        assert simulated(path, time=0, set=settings)[0].fluxes == {"a": rate}


def test_a_local_parameter():
    path = shared(TEUSINK)
    short, long = (simulated(path, set={name: 90})[0] for name in ("VmGLT", "vGLT.VmGLT"))
    assert short == long and short.fluxes["vGLT"] < 0.99 * known("BIOMD64_steady")["vGLT"]


def test_units_of_time_are_converted_to_the_models():
    seconds, minutes = (simulated(shared(TEUSINK), time=time)[0] for time in ("0:30s", "0:0.5"))
    assert seconds.window == (0, 0.5) and seconds.fluxes == minutes.fluxes


def test_external_species_are_held(tmp_path):
    path = antimony_file(tmp_path, "a: A -> B; 2*A; b: B -> C; B; A=3; B=0; C=0")
    state, warnings = simulated(path, external=["A", "C"])
    assert state.fluxes == pytest.approx({"a": 6, "b": 6}) and not state.unbalanced
    assert state.conditions["held"] == ["A", "C"] and "held at the starting amount: A, C" in warnings


def test_given_fluxes_an_objective_and_no_flux_win(tmp_path):
    path = antimony_file(tmp_path, BRANCH)
    assert simulated(path, fluxes={"take": 1, "left": 1})[0].origin == "given"
    bounds = dict.fromkeys(["take", "left", "right"], (0, 1))
    assert simulated(path, maximize="left", bounds=bounds)[0].origin == "objective"
    assert simulated(path, fluxes=False)[0] is None


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a: -> A; A^2; A=1", "The integration failed at t = "),
        ("a: -> A; 1/A; A=0", "at t = 0: the rate of a is not a finite number"),
        ("a: -> A; 1; b: A -> ; delay(A, 1); A=0", "delay"),
        ("a: A -> ; z; A=1; var z = 0; 0 = z - A", "algebraic rule"),
    ],
)
def test_a_failure_is_an_error_only_if_asked_for(text, cause, tmp_path):
    path = antimony_file(tmp_path, text)
    state, warnings = simulated(path)
    assert state is None and cause in warnings and "The result is structural" in warnings
    assert cause in refusal(path, "--time", "5")


def test_a_failure_says_the_time_that_it_reached(tmp_path):
    error = refusal(antimony_file(tmp_path, "a: -> A; A^2; A=0.5"), "--time", "5")
    assert math.isclose(float(error.split("t = ")[1].split(":")[0]), 2, rel_tol=1e-3)


def test_fast_reactions_are_refused(tmp_path):
    text = shared("cases/kinetics/branch.xml").read_text(encoding="utf-8").replace(' fast="false"', "")
    path = written(tmp_path, text.replace('id="take"', 'id="take" fast="true"'), "fast.xml")
    assert "marked fast: take" in refusal(path, "--time", "1")


def test_a_run_that_nobody_asked_for_is_bounded(tmp_path, monkeypatch):
    monkeypatch.setattr(simulate, "MOST_UNASKED_STEPS", 5000)
    state, warnings = simulated(antimony_file(tmp_path, TANK + "u := 3 + sin(time) + sin(pi*time)"))
    assert state is None and "neither settles nor repeats itself in 5,000 steps" in warnings


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--set Foot=1", "Near names: Food"),
        ("--set k=fast", "not a finite number"),
        ("--set k=nan", "not a finite number"),
        ("--set k=__import__('os')", "not a finite number"),
        ("--set Food=-1", "at least 0"),
        ("--set total=1", "a rule of the model computes it"),
        ("--time 5:1", "must end after it starts"),
        ("--time -1", "lies between 0"),
        ("--time 1parsec", "no unit that fits"),
        ("--time 1ms", "does not state its unit of time"),
        ("--time 0:1:0", "number of windows"),
        ("--time 0:1:2:3", "write T, A:B or A:B:N"),
        ("--time 0:1:3", "This gives 3 states"),
        ("--reactor stirred", "needs a gas mechanism with thermo data"),
        ("--reactor stired", "Near names: stirred"),
        ("--no-flux --time 1", "would have no effect"),
        ("--maximize take --time 1", "would have no effect"),
    ],
)
def test_bad_input(arguments, cause, tmp_path):
    assert cause in refusal(antimony_file(tmp_path, BRANCH + "; total := Hub + Food"), *arguments.split())


def test_without_the_extra(tmp_path, monkeypatch):
    path = written(tmp_path, as_sbml(tmp_path, "a: $A -> B; A; b: B -> $C; B; A=5; B=0"), "model.xml")
    monkeypatch.setitem(sys.modules, "roadrunner", None)
    state, warnings = simulated(path)
    assert state.origin == "unique" and "pip install 'reacton-explorer[kinetics]'" in warnings
    assert "pip install 'reacton-explorer[kinetics]'" in refusal(path, "--time", "1")


def test_an_engine_that_is_too_old_is_not_used(tmp_path, monkeypatch):
    monkeypatch.setattr("roadrunner.__version__", "2.10.0")
    path = antimony_file(tmp_path, "a: A -> B; A; A=5")
    assert "libroadrunner 2.10.0 would give wrong rates" in refusal(path, "--time", "1")


def test_the_engine_prints_nothing(tmp_path):
    run = reactons("decompose", antimony_file(tmp_path, "a: -> A; A^2; A=1"), "--time", "5", "--json")
    assert (run.returncode, run.stdout) == (2, "")
    assert all(line.startswith("error: ") or line.endswith("...") for line in run.stderr.splitlines())
