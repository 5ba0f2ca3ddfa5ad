"""load, trace, query, list and drop, as people use and misuse them."""

import io
import socket
from itertools import pairwise

import pytest

from explorer import examples as files
from explorer.graph import library
from tests.graph.stored import held, identities, values
from tests.support import reactons, shared

CHAIN = "R1: A -> B\nR2: B -> C\n@external A C\n"
HOSTILE = ["it's", 'say"so', "<b>x&y", "[red]", "=1+1", "back\\u0027", "$network", "})//", "`tick`", "β;→"]


def refused(ran, *words):
    """Bad input ends with 2 and one message."""
    assert (ran.code, ran.out, ran.err.count("error:")) == (2, "", 1), ran
    assert all(word in ran.err for word in words), ran.err


def test_e_coli_core_from_file_to_trace(db, neo4j_server):
    loading = reactons("load", shared("networks/metabolic/e_coli_core.xml.gz"), env=neo4j_server.env)
    assert loading.returncode == 0, loading.stderr
    assert all(words in loading.stdout for words in ("72 molecules", "95 reactions", "11 reactons", "0.8739"))
    tracing = reactons("trace", "carbon", "--from", "glucose", "--network=e_coli_core", env=neo4j_server.env)
    assert all(words in tracing.stdout for words in ("flow 60", "22.81", "BIOMASS")), tracing.stderr
    assert len(tracing.stdout.splitlines()) < 45
    growth = (
        "MATCH (:State {network: 'e_coli_core'})-[r:RUNS]->(x) WHERE x.id STARTS WITH 'BIOMASS' RETURN r.flux"
    )
    assert values(db, growth) == [(pytest.approx(0.8739, abs=1e-4),)]


def test_a_trace_imports_nothing_heavy(examples, neo4j_server):
    env = {**neo4j_server.env, "PYTHONPROFILEIMPORTTIME": "1"}
    ran = reactons("trace", "carbon", "--from=glucose", "--network=ecoli37", env=env)
    imported = {line.rpartition("|")[2].strip() for line in ran.stderr.splitlines()}
    assert "neo4j" in imported
    assert not {"numpy.linalg", "pandas.core", "scipy", "sympy", "networkx", "highspy"} & imported


def test_the_network_loaded_last_is_the_default_and_is_named(command, examples, tmp_path):
    (tmp_path / "latest.v2.txt").write_text(CHAIN)
    assert command("load", tmp_path / "latest.v2.txt", "--state=only", "--json").json["action"] == "created"
    ran = command("trace", "S1", "--from=a", "--json")
    assert (ran.json["network"], ran.json["state"]) == ("latest", "only")
    assert "Using latest" in ran.err
    refused(command("trace", "carbon", "--from=glucose"), "No reacton", "Using latest", "--network")
    assert command("list", "--json").json[0]["states"] == ["only"]


def test_an_edited_file_needs_its_name(command, tmp_path):
    file = tmp_path / "edited.txt"
    file.write_text(CHAIN)
    assert "Stored edited" in command("load", file).out
    assert "nothing changed" in command("load", file).out
    assert "Added the state second" in command("load", file, "--state=second").out
    file.write_text(CHAIN.replace("B", "Z"))
    refused(command("load", file), "--name edited")
    assert "its states default, second" in command("load", file, "--name=edited").out


def test_many_files_go_on_past_a_bad_one(command, tmp_path):
    (tmp_path / "elsewhere").mkdir()
    texts = {"one.txt": CHAIN, "bad.txt": "A + B\n", "two.txt": CHAIN, "elsewhere/one.txt": "X -> Y\n"}
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
    ran = command("load", *(tmp_path / name for name in texts), "--json")
    reports = ran._replace(code=0).json
    assert (ran.code, [report["action"] for report in reports]) == (
        2,
        ["created", "failed", "created", "failed"],
    )
    assert "bad.txt" in ran.err.splitlines()[-1]
    assert "taken" in reports[3]["error"]
    refused(command("load", tmp_path / "one.txt", tmp_path / "two.txt", "--name=x"), "several files")


@pytest.mark.parametrize(
    ("text", "options", "word"),
    [
        (None, [], "input.txt"),
        ("", [], "empty"),
        ("R1: A -> B\nR2: B C\n", [], "2"),
        ("R1: A -> B\nR1: B -> C\n", [], "R1"),
        ('<?xml version="1.0"?>\n<sbml level="3" version="1"><model>', [], "input.txt"),
        (CHAIN, ["--flux", files.ECOLI37_FLUX.with_name("absent.csv")], "absent.csv"),
        (CHAIN, ["--bound=R1=2:3", "--bound=R2=0:1", "--maximize=R2"], "infeasible"),
        (CHAIN, ["--state= "], "empty"),
    ],
)
def test_a_bad_file_changes_nothing(db, command, examples, tmp_path, text, options, word):
    if text is not None:
        (tmp_path / "input.txt").write_text(text)
    before = identities(db, "toy")
    refused(command("load", tmp_path / "input.txt", "--name=toy", *options), word)
    assert identities(db, "toy") == before


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("trace carbon --from glucoze --network ecoli37", ["glucoze", "Near names: glucose"]),
        ("trace carbon --from glucose --network ecoli", ["ecoli37"]),
        ("trace carbon --from glucose --network ecoli37 --state dark", ["dark", "default"]),
        ("trace carbon --from ATP --network ecoli37", ["holds no carbon"]),
        ("query fate", ["Near names: fates"]),
        ("query fates -p reacton=carbon", ["-p source="]),
        ("query fates -p colour=red", ["no parameter colour"]),
        ("query cycles -p reacton", ["-p reacton"]),
        ("query cycles -p reacton=carbon -p limit=-1", ["whole number"]),
        ("query couplings -p path=S9-flux7 --network toy", ["No path"]),
        ("query fates --cypher RETURN", ["not both"]),
        ("query --cypher RETURN", ["cannot run"]),
        ("query --cypher RETURN($x)", ["-p x="]),
        ("drop absent --yes", ["absent", "toy"]),
        ("drop toy --state dark --yes", ["dark"]),
        ("list --uri localhost:7687", ["bolt://"]),
    ],
)
def test_bad_arguments(command, examples, arguments, words):
    refused(command(*arguments.split()), *words)


def test_a_wrong_password_and_a_database_that_is_down(command, monkeypatch):
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{silent.getsockname()[1]}"
        for scheme in ("bolt", "neo4j"):
            refused(command("load", files.TOY, "--uri", f"{scheme}://{address}"), "Cannot reach", address)
        assert "hunter2" not in command("list", "--uri", f"bolt://neo4j:hunter2@{address}").err
    monkeypatch.setenv("NEO4J_PASSWORD", "not-the-password")
    ran = command("list")
    refused(ran, "password")
    assert "not-the-password" not in ran.err


def test_query_takes_names_as_trace_does(command, core):
    rows = command(
        "query", "released", "-p", "reacton=Carbon", "-p", "from=glucose", "--network=core", "--json"
    ).json
    assert (rows[0]["molecule"], rows[0]["reaction"]) == ("co2_e", "PDH")
    sides = ["-preacton=carbon", "-psource=glucose", "-pnetwork=core"]
    states = command("query", "compare-states", *sides, "-pother_state=Anaerobic", "--json").json
    networks = command(
        "query", "compare_networks", *sides, "-pother_network=core", "-pother_state=anaerobic", "--json"
    )
    assert [row["molecule"] for row in states] == [row["molecule"] for row in networks.json] != []
    path = command(
        "query", "couplings", "-ppath=C-flux1", "--network=core", "--state=anaerobic", "--json"
    ).json
    assert path[0]["path"] == "anaerobic:C-flux1"


def test_a_comparison_says_when_its_source_is_none(command, core):
    sides = ["-preacton=carbon", "-psource=glucose", "-pother_network=core", "-pother_source=pyr_c"]
    command("load", files.ECOLI37, "--flux", files.ECOLI37_FLUX, "--name=newest")
    ran = command("query", "compare-networks", *sides, "--json")
    assert [(row["molecule"], row["other_flow"]) for row in ran.json] == [("CO2", 0)]
    assert "No carbon enters core at pyr_c" in ran.err


def test_query_lists_shows_and_prints_paths(db, command, examples):
    assert [row["name"] for row in command("query", "--json").json] == [q.name for q in library.queries()]
    shown = command("query", "fates", "-preacton=carbon", "-psource=glucose", "--network=ecoli37", "--show")
    assert db.rows(shown.out)[0]["molecule"] == "CO2"
    drawing = ["query", "trace", "-preacton=O2", "-psource=x4", "--network=toy"]
    assert "X4 -[R2]-> X5 1 1" in " ".join(command(*drawing).out.split())
    ((edge,),) = (row["path"]["relationships"] for row in command(*drawing, "--json").json)
    assert (edge["type"], edge["from"], edge["to"], edge["flow"]) == ("FLOW", "X4", "X5", 1)


def test_query_writes_only_when_told_to(command):
    for cypher in ("CREATE (:Memo)", "CREATE INDEX FOR (n:Memo) ON (n.x)", "CALL db.createLabel('Memo')"):
        refused(command("query", "--cypher", cypher), "--write")
    made = command(
        "query",
        "--cypher",
        "CREATE (m:Memo {n: $n}) RETURN m, date('2020-01-02') AS day",
        "-pn=3",
        "--write",
        "--json",
    )
    assert made.json == [{"m": {"labels": ["Memo"], "n": 3}, "day": "2020-01-02"}]
    gone = command("query", "--cypher", "MATCH (m:Memo) DELETE m RETURN count(*) AS n", "--write", "--json")
    assert gone.json == [{"n": 1}]


def test_drop_asks_first(db, command, monkeypatch):
    command("load", files.TOY, "--name=doomed")
    for answer, code, kept in (("", 2, True), ("n\n", 1, True), ("y\n", 0, False)):
        monkeypatch.setattr("sys.stdin", io.StringIO(answer))
        ran = command("drop", "doomed")
        assert (ran.code, bool(held(db, "doomed"))) == (code, kept)
        assert "Remove the network doomed from toy.txt, with its state default?" in ran.err


def test_hostile_names_stay_text(db, command, tmp_path):
    name, state = "x'}) DETACH DELETE n //", '"\\ [bold]'
    lines = [f"R{i}: {a} -> {b}" for i, (a, b) in enumerate(pairwise(HOSTILE))]
    file = tmp_path / "names.txt"
    file.write_text("\n".join([*lines, f"@external {HOSTILE[0]} {HOSTILE[-1]}"]), encoding="utf-8")
    assert command("load", file, "--name", name, "--state", state, "--json").json["network"] == name
    where = ["--network", name, "--state", state]
    assert (
        command("trace", "S1", "--from", HOSTILE[0], *where, "--json").json["routes"][0]["molecules"]
        == HOSTILE
    )
    assert all(molecule in command("trace", "S1", "--from", HOSTILE[0], *where).out for molecule in HOSTILE)
    for molecule in HOSTILE:
        shown = command("query", "fates", "-preacton=S1", "-p", f"source={molecule}", *where, "--show").out
        assert [row["molecule"] for row in db.rows(shown)] == HOSTILE[-1:]
    refused(command("trace", "S1", "--from=A", "--network", "bad\udcff"))
    assert command("drop", name, "--yes").code == 0
