"""Mass action in reaction text, against closed forms and the matrix exponential."""

import json
import math
import random
import signal
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy.linalg import expm

from tests.states.kinetics.runs import gap, refusal, simulated, written
from tests.support import reactons_here

CHAIN = "r1: A -> B ; k=2\nr2: B -> C ; k=1\nr3: B -> D ; k=3\n@initial A 1\n"
BRUSSELATOR = """@external A B D E
r1: A -> X ; k=1
r2: 2 X + Y -> 3 X ; k=1
r3: B + X -> Y + D ; k=1
r4: X -> E ; k=1
@initial A 1
@initial B 3
"""


@pytest.mark.parametrize("seed", range(8))
def test_first_order_networks_follow_the_matrix_exponential(seed, tmp_path):
    draw = random.Random(seed)
    pairs = [(i, draw.choice([j for j in range(5) if j != i])) for i in [*range(5), *range(3)]]
    steps = [(i, j, 10 ** draw.uniform(-1, 2), draw.choice([0, draw.uniform(0.1, 5)])) for i, j in pairs]
    lines = [
        f"r{n}: M{i} <-> M{j} ; k={k},{back}" if back else f"r{n}: M{i} -> M{j} ; k={k}"
        for n, (i, j, k, back) in enumerate(steps)
    ]
    system = np.zeros((5 + len(steps),) * 2)  # the amounts, and then how far each reaction has run
    for n, (i, j, k, back) in enumerate(steps):
        for row, sign in ((i, -1), (j, 1), (5 + n, 1)):
            system[row, i] += sign * k
            system[row, j] -= sign * back
    early, late = (3 * expm(system * time)[5:, 0] for time in (0.01, 2))
    state, _ = simulated(written(tmp_path, "\n".join([*lines, "@initial M0 3"])), time="0.01:2")
    assert gap(state.fluxes, {f"r{n}": run / 1.99 for n, run in enumerate(late - early)}) < 1e-6


def test_a_second_order_step(tmp_path):
    state, _ = simulated(written(tmp_path, "r: 2 A -> B ; k=3\n@initial A 2\n"), time=1)
    assert state.fluxes["r"] == pytest.approx(3 * (2 / (1 + 2 * 3 * 2)) ** 2)


@pytest.mark.parametrize("scale", [1e-15, 1, 1e12])
def test_the_whole_run_leaves_nothing_in_an_intermediate(scale, tmp_path):
    state, warnings = simulated(written(tmp_path, CHAIN), set={"A": scale})
    assert "run down" in state.how and set(state.unbalanced) == {"A", "C", "D"}
    assert state.fluxes["r3"] * state.window[1] / scale == pytest.approx(0.75)
    assert "D, C pile up; A is drawn down" in warnings


def test_settings(tmp_path):
    path = written(tmp_path, "r: A <-> B ; k=2,1\n@initial A 1\n")
    state, _ = simulated(path, time=0, set={"r.k": 5, "r.kr": 3, "B": 1})
    assert state.fluxes == {"r": 2} and state.conditions["set"] == {"r.k": 5, "r.kr": 3, "B": 1}


def test_the_brusselator_below_and_above_its_threshold(tmp_path):
    path = written(tmp_path, BRUSSELATOR)
    for b, how in ((1.5, "the steady state"), (3, "one period of 7.1569")):
        state, _ = simulated(path, set={"B": b})
        assert how in state.how and not state.unbalanced
        assert state.fluxes == pytest.approx({"r1": 1, "r2": b, "r3": b, "r4": 1}, rel=1e-5)


@pytest.mark.parametrize("time", [None, 100, "100:200"])
def test_equilibrium_is_not_traced_as_noise(time, tmp_path):
    ring = "a: A <-> B ; k=2,1\nb: B <-> C ; k=3,1\nc: C <-> A ; k=1,6\n@initial A 3\n"
    state, warnings = simulated(written(tmp_path, ring), time=time)
    assert not state.fluxes and "at equilibrium" in warnings


def test_a_ring_out_of_detailed_balance_turns(tmp_path):
    ring = "a: A <-> B ; k=2,1\nb: B <-> C ; k=2,1\nc: C <-> A ; k=2,1\n@initial A 3\n"
    assert simulated(written(tmp_path, ring))[0].fluxes == pytest.approx(dict.fromkeys("abc", 1))


@pytest.mark.parametrize(
    ("text", "arguments", "cause"),
    [
        (CHAIN, "--set k=3", "Near names: r1.k"),
        (CHAIN, "--set A=0", "Nothing can run from this start"),
        (CHAIN, "--reactor cloud", "needs UMIST's or KIDA's rates"),
        (CHAIN + "r4: D -> E\n", "--time 1", "no rate constant for r4"),
        ("A -> B\n", "--time 1", "has no rates that can be simulated"),
        ("A -> B\n", "--reactor stirred", "has no rates that can be simulated"),
        ("2 A -> 3 A ; k=1\n@initial A 1\n", "--time 5", "The integration failed at t = 1:"),
    ],
)
def test_bad_input(text, arguments, cause, tmp_path):
    assert cause in refusal(written(tmp_path, text), *arguments.split())


def test_windows_side_by_side_and_in_a_plot(tmp_path):
    plot = tmp_path / "plot.svg"
    question = ["trace", "S1", "--from", "A", "--file", written(tmp_path, CHAIN), "--time", "0:3:3"]
    answers = json.loads(reactons_here(*question, "--states", "*", "--json", "--plot", plot).stdout)
    assert [answer["state"] for answer in answers] == ["t01", "t02", "t03"]
    used = [math.exp(-2 * t) - math.exp(-2 * t - 2) for t in range(3)]
    assert [answer["flow"] for answer in answers] == pytest.approx(used)
    words = " ".join(ElementTree.parse(plot).getroot().itertext())
    assert all(part in words for part in ("Where it leaves or piles up", "t01: 13.5%", "t03: 75.0%", "time"))


@pytest.mark.skipif(sys.platform == "win32", reason="sends SIGINT")
def test_ctrl_c_ends_a_long_run(tmp_path):
    command = [sys.executable, "-m", "explorer", "decompose", written(tmp_path, BRUSSELATOR), "--time", "1e9"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            assert any("Simulating" in line for line in process.stderr)
            process.send_signal(signal.SIGINT)
            out, err = process.communicate(timeout=60)
        finally:
            process.kill()
    assert (process.returncode, out) == (-signal.SIGINT, "") and "Traceback" not in err


@pytest.mark.parametrize("start", [1e-9, 1, 1e12])
def test_a_slow_initiation_before_fast_steps(start, tmp_path):
    text = f"i: A -> B ; k=1e-9\nc: B -> C ; k=1e6\nd: B -> D ; k=3e6\n@initial A {start}\n"
    state, _ = simulated(written(tmp_path, text))
    assert state.fluxes["d"] / state.fluxes["i"] == pytest.approx(0.75)


def test_constants_with_no_start_are_said_to_go_unused(tmp_path):
    done = reactons_here("decompose", str(written(tmp_path, "A -> B ; k=1\n@external A B\n")))
    assert done.returncode == 0 and "rate constants are not used" in done.stderr
