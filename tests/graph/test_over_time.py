"""Windows of time as the states of one stored network."""

import json
import math

import pytest

from tests.graph.stored import ask

CHAIN = "r1: A -> B ; k=2\nr2: B -> C ; k=1\nr3: B -> D ; k=1\n@initial A 1\n"


@pytest.fixture
def windows(command, tmp_path):
    path = tmp_path / "chain.txt"
    path.write_text(CHAIN)
    assert command("load", path, "--name", "windows", "--time", "0:3:3", "--set", "r3.k=3").code == 0
    yield path
    command("drop", "windows", "--yes")


def test_each_window_has_its_times_and_conditions(db, windows):
    rows = db.rows("MATCH (s:State {network: 'windows'}) RETURN properties(s) AS s ORDER BY s.id")
    states = [row["s"] for row in rows]
    assert [(s["id"], s["start"], s["end"]) for s in states] == [("t01", 0, 1), ("t02", 1, 2), ("t03", 2, 3)]
    conditions = json.loads(states[0]["conditions"])
    assert states[0]["origin"] == "kinetics"
    assert conditions["engine"].startswith("scipy") and conditions["set"] == {"r3.k": 3}


def test_the_query_and_the_command_follow_a_fate_through_time(db, command, windows, tmp_path):
    used = [math.exp(-2 * t) - math.exp(-2 * t - 2) for t in range(3)]
    kept = math.exp(-2) - math.exp(-4)  # B at t = 1, after which it is drawn down
    shares = [0.75 * (1 - kept / used[0]), 0.75, 0.75]
    rows = ask(db, "over-time", network="windows", reacton="S1", source="A", target="D")
    assert [(row["state"], row["start"]) for row in rows] == [("t01", 0), ("t02", 1), ("t03", 2)]
    assert [row["flow"] for row in rows] == pytest.approx(used)
    assert [row["passes"] for row in rows] == pytest.approx(shares, rel=1e-4)
    assert [row["ends"] for row in rows] == pytest.approx(shares)

    question = ["trace", "S1", "--from", "A", "--network", "windows", "--states", "t*"]
    answers = command(*question, "--json", "--plot", tmp_path / "plot.svg").json
    found = [fate["share"] for answer in answers for fate in answer["fates"] if fate["molecule"] == "D"]
    assert found == pytest.approx(shares)
    assert "mean of one window" in (tmp_path / "plot.svg").read_text(encoding="utf-8")


def test_windows_that_an_earlier_run_left_are_named(command, tmp_path):
    path = tmp_path / "rerun.txt"
    path.write_text("A -> B ; k=1\n@initial A 1\n")
    first, second = (command("load", path, "--time", f"0:3:{n}", "--json").json for n in (3, 2))
    assert (first["earlier"], second["earlier"]) == ([], first["states"][2:])
    assert f"reactons drop rerun --state {first['states'][2]}" in second["summary"]
