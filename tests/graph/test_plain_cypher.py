"""Tracing in plain Cypher gives the command line's numbers; and the loader from Python."""

import socket

import pytest

import explorer
from explorer.api.database import Database
from scripts.describe_graph import described
from tests.graph.stored import ask, decomposed, held, put, values
from tests.support import shared

TYPED = """
MATCH (s:Molecule {network: $network})-[r:REACHES {reacton: 'C', state: 'default'}]->(m)
WHERE $name IN s.aliases
RETURN m.id, r.share ORDER BY r.share DESC
"""
FILES = {
    "fed": ("networks/metabolic/e_coli_core.xml.gz", "atoms/core/glc_ac_flux.csv"),
    "flame": ("networks/combustion/gri30.yaml", "cases/traces/gri30_ignition_integrated.csv"),
    "two": ("cases/cypher/two_sources.txt", "cases/cypher/two_sources.csv"),
}


@pytest.fixture(scope="module")
def stored(db):
    for name, (file, flux) in FILES.items():
        put(
            db,
            explorer.decompose(
                explorer.read(shared(file)), fluxes=shared(flux), only=["C", "O"][: 1 + (name != "two")]
            ),
            name,
        )


def test_the_schema_and_its_page_follow_the_registry():
    assert [path.name for path, text in described().items() if path.read_text(encoding="utf-8") != text] == []


@pytest.mark.parametrize(
    ("network", "reacton", "source", "target", "inner"),
    [
        ("fed", "Carbon", "GLUCOSE", "CO2", False),
        ("fed", "c", "acetate", "co2_e", False),
        ("fed", "carbon", "Pyruvate", "citrate", True),
        ("fed", "oxygen", "water", "co2", False),
        ("flame", "carbon", "methane", "CO2", False),
        ("flame", "C", "ch2o", "co", True),
    ],
)
def test_the_queries_agree_with_the_command_line(
    db, command, stored, network, reacton, source, target, inner
):
    names = {"network": network, "reacton": reacton, "source": source, "limit": 1000}
    trace = ("trace", reacton, "--from", source, "--network", network, "--json")
    if inner:
        with pytest.raises(explorer.InputError, match="--save"):
            ask(db, "passes", **names)
        assert "--save" in ask(db, "trace", **names)[0]["note"]
    for end, save in ((None, inner), (target, True)):
        found = command(*trace, *(["--to", end] if end else []), *["--save"] * save).json
        passes = {row["molecule"]: row["share"] for row in ask(db, "passes", target=end, **names)}
        passes = {key: share for key, share in passes.items() if key != "h2o_c"}
        assert passes == pytest.approx(
            {p["molecule"]: p["share"] for p in found["passes"] if p["share"] >= 1e-4}
        )
        routes = ask(db, "likeliest-routes", target=end, **names)
        assert routes == [
            {**r, "flow": pytest.approx(r["flow"]), "share": pytest.approx(r["share"])}
            for r in found["likeliest"]
        ]
    for name in ("fates", "released"):
        rows = [row for row in ask(db, name, **names) if row["molecule"]]
        assert (
            [row["flow"] for row in rows]
            == pytest.approx([f["flow"] for f in found[name][: len(rows)]])
            != []
        )

    # What is drawn into a molecule, less what is drawn out of it, is what leaves there.
    left = {}
    for row in ask(db, "trace", **names):
        giver, taker = (node["id"] for node in row["path"].nodes)
        left[giver], left[taker] = left.get(giver, 0) - row["share"], left.get(taker, 0) + row["share"]
    for fate in found["fates"]:
        if fate["share"] > 0.01 and fate["molecule"] not in found["sources"]:
            total = sum(f["share"] for f in found["fates"] if f["molecule"] == fate["molecule"])
            assert left[fate["molecule"]] == pytest.approx(total, abs=2e-3)


def test_the_three_typed_lines(db, command, stored):
    found = command("trace", "carbon", "--from=glucose", "--network=fed", "--json").json
    rows = values(db, TYPED, network="fed", name="glucose")
    assert len(rows) == len(dict(rows))
    assert dict(rows) == pytest.approx(
        {p["molecule"]: p["share"] for p in found["passes"] if p["share"] >= 1e-4}
    )


def test_the_picture_is_of_the_sources_own_flow(db, stored):
    rows = ask(db, "trace", network="two", source="A", limit=3)
    drawn = [(*(node["id"] for node in row["path"].nodes), row["flow"]) for row in rows]
    assert drawn == [
        ("A", "N", pytest.approx(6)),
        ("N", "X", pytest.approx(5.4)),
        ("A", "M", pytest.approx(4)),
    ]


def test_every_alias_is_taken_by_the_command_line_for_that_substance(db, examples):
    central = explorer.decompose(explorer.example("central"))
    rows = values(
        db, "MATCH (m:Molecule {network: 'central'})-[:CONTAINS]->({id: 'C'}) RETURN m.id, m.aliases"
    )
    owners = {alias: [key for key, some in rows if alias in some] for _, aliases in rows for alias in aliases}
    for alias in sorted(alias for alias, keys in owners.items() if len(keys) == 1)[::7]:
        assert owners[alias][0] in central.trace("C", alias, routes=0, likeliest=0).sources, alias


def test_a_name_that_fits_nothing_or_several_substances_is_an_error(db):
    formulas = "@formula A C3H6O3; @formula B C3H6O3; @formula P C6H12O6"
    put(db, decomposed(f"R: A + B -> P; @external A B P; {formulas}"), "twins")
    for name, parameter in (
        ("fates", "source"),
        ("trace", "source"),
        ("composition", "molecule"),
        ("competition", "molecule"),
    ):
        with pytest.raises(explorer.InputError, match="c3h6o3 could be any of A B"):
            ask(db, name, network="twins", **{parameter: "c3h6o3"})
        with pytest.raises(explorer.InputError, match="No molecule of twins is called glucose"):
            ask(db, name, network="twins", **{parameter: "glucose"})
    with pytest.raises(explorer.InputError, match="No reacton of twins is called xenon"):
        ask(db, "holders", network="twins", reacton="xenon")


def test_a_saved_trace_is_replaced_and_goes_with_its_state(db, command):
    ecoli = explorer.decompose(explorer.example("ecoli37"), state="kept")
    put(db, explorer.decompose(explorer.example("ecoli37")), "saving")
    bare = held(db, "saving")
    put(db, ecoli, "saving")
    save = ("trace", "carbon", "--from=PYR", "--to=CO2", "--network=saving", "--state=kept", "--save")
    assert command(*save).code == 0
    once = held(db, "saving")
    assert command(*save).code == 0
    assert (held(db, "saving"), put(db, ecoli, "saving").action) == (once, "unchanged")
    Database(db).drop("saving", "kept")
    assert held(db, "saving") == bare
    assert "others" not in Database(db).drop("saving")


def test_a_file_and_its_stored_network_give_the_same_json(command, stored):
    file, flux = map(shared, FILES["flame"])
    trace = ("trace", "carbon", "--from=CH4", "--to=CO2", "--json")
    ours = command(*trace, "--file", file, "--flux", flux).json
    assert {**ours, "network": "flame"} == command(*trace, "--network=flame").json


def test_states_side_by_side(command, examples):
    trace = ("trace", "carbon", "--from=glucose", "--network=central", "--states")
    assert [answer["state"] for answer in command(*trace, "*", "--json").json] == ["anaerobic", "default"]
    assert " to " in next(line for line in command(*trace, "*").out.splitlines() if "co2_e" in line)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--network=central", "--states=x*"], "No state fits 'x*'. There are: anaerobic, default"),
        (["--network=central", "--file=a.xml"], "--file asks a file, and --network"),
        (["--network=central", "--bound=PGI=0:0"], "--bound shapes a decomposition"),
        (["--network=central", "--backward", "--save"], "forward trace"),
        (["--file", explorer.examples.TOY, "--solvent=benzene"], "--solvent benzene: No molecule"),
    ],
)
def test_bad_questions(command, examples, arguments, cause):
    ran = command("trace", "carbon", "--from=glucose", *arguments)
    assert (ran.code, cause in ran.err) == (2, True), ran.err


def test_from_python(neo4j_server, monkeypatch):
    for name, value in neo4j_server.env.items():
        monkeypatch.setenv(name, value)
    ecoli, name = explorer.decompose(explorer.example("ecoli37")), "it's $x\"}) //"
    with explorer.connect() as db:
        assert [db.load(ecoli, name).action for _ in range(2)] == ["created", "unchanged"]
        assert db.networks()[0]["network"] == name
        assert db.trace("carbon", "glucose", to="CO2", network=name) == ecoli.trace(
            "carbon", "glucose", to="CO2"
        )
        rows = db.query("released", reacton="carbon", source="glucose", network=name)
        assert {row["reaction"]: row["flow"] for row in rows} == pytest.approx({"R12": 2, "R15": 2, "R16": 2})
        assert len(db.query("passes", reacton="carbon", source="glucose", network=name, limit=2)) == 2
        assert db.cypher("MATCH (n:Network {id: $name}) RETURN n.molecules AS n", name=name) == [{"n": 37}]
        with pytest.raises(explorer.NotFoundError, match="Near names: fates"):
            db.query("fate")
        with pytest.raises(explorer.InputError, match="would change the database"):
            db.cypher("MATCH (n) DETACH DELETE n")
        db.drop(name)
        assert name not in [row["network"] for row in db.networks()]


def test_from_python_a_database_that_cannot_be_used(neo4j_server):
    with pytest.raises(explorer.DatabaseError, match="password"):
        explorer.connect(neo4j_server.uri, password="wrong")
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        with pytest.raises(explorer.DatabaseError, match="Cannot reach"):
            explorer.connect(f"bolt://127.0.0.1:{closed.getsockname()[1]}")
