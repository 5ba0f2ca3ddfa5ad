"""Stores that release 1.0 itself wrote: they answer, take a new state, and are brought up to date whole."""

import json
from dataclasses import replace

import pytest

import explorer
from explorer.api.database import Database
from explorer.graph import library
from explorer.graph.tables import network_graph
from tests import release
from tests.graph.stored import ask, expected, held, values, write
from tests.support import shared

LIBRARY = """
import json
from explorer.graph import library
print(json.dumps({q.name: [q.body, q.examples] for q in library.queries()}))
"""
CENTRAL = {
    "reacton": "C", "source": "glc__D_e", "target": "co2_e", "molecule": "atp_c", "reaction": "PDH",
    "other_reacton": "C", "other_source": "glc__D_e", "steps": [["g6p_c", "PGI", "f6p_c"]],
}  # fmt: skip


@pytest.fixture(scope="module")
def old(tmp_path_factory, neo4j_server):
    run = release.unpack(tmp_path_factory.mktemp("release"))
    return lambda *arguments: run(*arguments, env=neo4j_server.env)


def load(old, *arguments):
    old("-m", "explorer", "load", *arguments)


def test_every_query_of_the_release_still_answers_with_its_columns(db, old, command):
    file = shared("networks/metabolic/e_coli_core.xml.gz")
    load(old, file, "--name", "old_core")
    queries = json.loads(old("-c", LIBRARY))

    def answers(text_of):
        found = {}
        for name, (body, examples) in queries.items():
            given = {**examples, **CENTRAL, "network": "old_core", "other_network": "old_core"}
            given["reacton"] = "carbon" if name == "networks-with" else "C"
            found[name] = db.rows(text_of(name, body), {**library.query(name).examples, **given})
        return found

    def assert_kept(now):
        for name, rows in then.items():
            assert bool(now[name]) >= bool(rows), name
            assert not rows or list(rows[0]) == list(now[name][0])[: len(rows[0])], name
        for name in ("fates", "released", "origins"):
            assert [row["share"] for row in now[name]] == pytest.approx([row["share"] for row in then[name]])

    then = answers(lambda _, body: body)
    assert_kept(answers(lambda name, _: library.query(name).body))
    with pytest.raises(explorer.InputError, match="load its file again"):
        ask(db, "fates", network="old_core", source="glucose")
    with pytest.raises(explorer.InputError, match="reactons trace C --from glc__D_e"):
        ask(db, "passes", network="old_core", source="glc__D_e")
    traced = command("trace", "carbon", "--from=glucose", "--to=co2", "--network=old_core", "--json")
    assert traced.json["reached"] == pytest.approx(22.81, abs=1e-3)
    assert "Load its file again" in traced.err

    assert command("load", file, "--name=old_core", "--json").json["action"] == "updated"
    assert_kept(answers(lambda _, body: body))
    assert ask(db, "passes", network="old_core", source="glucose")[0]["share"] == pytest.approx(1)


def test_a_new_state_keeps_the_old_ones_and_what_people_attached(db, old, command, tmp_path):
    file = tmp_path / "kept.txt"
    file.write_text("R1: A -> B\nR2: B -> C\nR3: B -> D\n@external A C D\n")
    for state, rows in (
        ("default", "R1,3\nR2,1\nR3,2"),
        ("thirds", "R1,1\nR2,1/3\nR3,2/3"),
        ("new", "R1,1\nR2,1"),
    ):
        (tmp_path / f"{state}.csv").write_text(f"reaction,flux\n{rows}\n")
    load(old, file, "--flux", tmp_path / "default.csv")
    load(old, file, "--flux", tmp_path / "thirds.csv", "--state", "thirds", "--external", "B")
    write(db, "MATCH (n:Molecule|State|Path {network: 'kept'}) SET n.seen = 1 CREATE (:Note)-[:ABOUT]->(n)")
    marks = "MATCH (:Note)-[:ABOUT]->(n {network: 'kept', seen: 1}) RETURN count(n)"
    before = values(db, marks)

    loaded = command("load", file, "--flux", tmp_path / "new.csv", "--state=new", "--json").json
    assert (loaded["action"], loaded["recomputed"], loaded["corrected"]) == (
        "updated",
        ["default", "thirds"],
        [],
    )
    assert values(db, marks) == before
    stored = Database(db)
    for state, share in (("default", 1 / 3), ("thirds", 1 / 3), ("new", 1)):
        assert stored.trace("S1", "A", "C", network="kept", state=state).likeliest[0].share == pytest.approx(
            share
        )
        assert ask(db, "passes", network="kept", state=state, reacton="S1", source="a")
    assert values(db, "MATCH (s:State {network: 'kept'}) WHERE 'B' IN s.external RETURN s.id") == [
        ("thirds",)
    ]
    assert command("load", file, "--flux", tmp_path / "default.csv", "--json").json["action"] == "unchanged"
    assert "others had attached" in stored.drop("kept")
    write(db, "MATCH (n:Note) DELETE n")


def test_an_updated_store_is_what_a_fresh_load_gives(db, old, command):
    load(old, explorer.examples.TOY, "--name", "old_toy")
    assert command("load", explorer.examples.TOY, "--name=old_toy", "--json").json["action"] == "updated"
    updated = held(db, "old_toy")
    command("drop", "old_toy", "--yes")
    command("load", explorer.examples.TOY, "--name=old_toy")
    assert updated == held(db, "old_toy")


def test_a_corrected_pairing_is_told_and_its_states_are_computed_again(db, old, command):
    file, flux = shared("cases/traces/acs.txt"), shared("cases/traces/acs_flux.csv")
    load(old, file, "--flux", flux)
    ran = command("load", file, "--flux", flux, "--state=second")
    assert "was corrected" in ran.out
    assert "the states default" in ran.out
    right = explorer.decompose(explorer.read(file), fluxes=flux).trace("C", "co2")
    assert Database(db).trace("C", "co2", network="acs", state="default").fates == right.fates


def test_other_options_do_not_cost_an_old_store_its_states(old, command, tmp_path):
    file = tmp_path / "guarded.txt"
    file.write_text(explorer.examples.TOY.read_text())
    load(old, file)
    assert "would lose its states default" in command("load", file, "--only=C", "--state=second").err


def test_new_names_change_no_digest_and_keep_the_states(db):
    network = explorer.example("toy")
    renamed = replace(network, molecules=tuple(replace(m, name=f"the {m.id}") for m in network.molecules))
    stored = Database(db)
    stored.load(explorer.decompose(network, state="first"), "renamed")
    again = explorer.decompose(replace(renamed, name="renamed"), state="first")
    assert network_graph(again).digest == network_graph(explorer.decompose(network)).digest
    assert stored.load(explorer.decompose(renamed, fluxes=False), "renamed").action == "updated"
    assert ask(db, "fates", network="renamed", state="first", source="The X1")
    stored.load(again)
    assert [row for row in held(db, "renamed") if "Molecule" in row[:14]] == [
        row for row in expected(network_graph(again)) if "Molecule" in row[:14]
    ]
