"""Pathways and cores of stored networks, and what `--save` stores of them."""

import pytest

from tests.dynamics.cases import FILES, on_file
from tests.graph.stored import values

SAVED = "MATCH (n:Pathway|Core {{network: '{}'}}) RETURN count(n)"


def test_pathways_are_stored_once_and_go_with_their_state(db, command):
    for state in ("default", "noon"):
        command("load", FILES / "ozone.txt", "--flux", FILES / "ozone.csv", "--name", "ox", "--state", state)
    asked, where = ["pathways", "--loss", "O3,O", "--json"], ["--network", "ox", "--state", "noon"]
    assert "is not stored" in command("query", "pathways", *where).err
    stored = command(*asked, *where, "--save").json
    assert stored["pathways"] == command(*asked, *on_file("ozone")).json["pathways"]
    command("pathways", "--loss", "O,O3", *where, "--save")
    command("pathways", "--production", "O,O3", *where, "--save")
    rows = command("query", "pathways", *where, "-ptext=loss", "--json").json
    assert [row["share"] for row in rows] == pytest.approx([0.4, 0.35, 0.1, 0.09, 0.06])
    assert (rows[1]["net_reaction"], rows[1]["round"]) == ("O + O3 -> 2 O2", ["Cl"])
    joined = (
        "MATCH (:Pathway {network: 'ox', kind: 'production'})-[e:INCLUDES|CHANGES]->(n) RETURN n.id, e.count"
    )
    assert dict(values(db, joined)) == {"jO2": 1, "O2": -1, "O": 2}
    assert values(db, SAVED.format("ox")) == [(6,)]
    command("drop", "ox", "--state", "noon", "--yes")
    assert values(db, SAVED.format("ox")) == [(0,)]


def test_cores_are_stored_without_a_state_and_drawn(db, command, monkeypatch):
    opened = []
    monkeypatch.setattr("explorer.cli.browser.show_in_browser", lambda uri, cypher: opened.append(cypher))
    command("load", FILES / "frank.txt", "--no-flux", "--name", "mirror")
    command("cores", "--network", "mirror", "--open")
    assert values(db, SAVED.format("mirror")) == [(0,)]
    stored = command("cores", "--network", "mirror", "--save", "--open", "--json").json
    assert stored["cores"] == command("cores", *on_file("frank"), "--no-flux", "--json").json["cores"]
    drawn = [{node["name"] for row in db.rows(cypher) for node in row["path"].nodes} for cypher in opened]
    assert drawn == [{"A", "L", "D", "left", "right"}, {"core1", "core2", "L", "D", "left", "right"}]
    rows = command("query", "core-relations", "--network", "mirror", "--json").json
    assert [(row["kind"], row["through"]) for row in rows] == [("compete", ["A"]), ("destroy", ["both"])]
    command("cores", "--network", "mirror", "--food", "A,L", "--save")
    assert [row["molecules"] for row in command("query", "cores", "--network=mirror", "--json").json] == [
        ["D"]
    ]
    command("drop", "mirror", "--yes")
    assert values(db, SAVED.format("mirror")) == [(0,)]
