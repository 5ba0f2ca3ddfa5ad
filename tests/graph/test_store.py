"""Names, states, formats and other people's data."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

import explorer
from explorer.api.database import Database
from explorer.graph import registry, store, writing
from explorer.graph.connection import Connection
from explorer.model.errors import DatabaseError, InputError
from tests.graph.stored import (
    ask,
    decomposed,
    expected,
    graph_of,
    held,
    identities,
    leftovers,
    put,
    values,
    write,
)  # fmt: skip

FORK = "R1: A -> B; R2: B -> C; R3: B -> D; @external A C D"


def fork(name, c=1, state="default", checksum="1", **options):
    """A network whose flow of 4 parts into `c` and the rest."""
    found = decomposed(FORK, fluxes={"R1": 4, "R2": c, "R3": 4 - c}, state=state, **options)
    return graph_of(
        replace(found, network=replace(found.network, checksum=checksum, source="fork.txt")), name
    )


@pytest.fixture(params=["at once", "in batches"])
def either_way(request, monkeypatch):
    if request.param == "in batches":
        monkeypatch.setattr(store, "ONE_TRANSACTION", 0)
        monkeypatch.setattr(writing, "BATCH", 20)
        monkeypatch.setattr(writing, "_OWN_STATEMENT_FROM", 0)


def test_a_rehearsal_leaves_nothing(db):
    everything = "MATCH (n) RETURN count(n) AS nodes"
    before = db.rows(everything)
    store.rehearse(db, fork("rehearsed"))
    assert db.rows(everything) == before


def test_load_replace_and_drop(db, either_way):
    toy = graph_of(explorer.decompose(explorer.example("toy")), "whole")
    assert store.load(db, toy).action == "created"
    assert held(db, "whole") == expected(toy)
    assert store.load(db, fork("whole"), replace=True).action == "replaced"
    assert held(db, "whole") == expected(fork("whole"))
    store.drop(db, "whole")
    assert (held(db, "whole"), leftovers(db)) == ([], 0)


def test_every_node_has_a_network_an_id_and_a_name(db, core):
    named = (
        "MATCH (n {reacton_explorer: true}) RETURN DISTINCT n.network <> '' AND n.id <> '' AND n.name <> ''"
    )
    assert values(db, named) == [(True,)]


def test_the_constraints_and_indexes_exist(db, examples):
    names = {name for (name,) in values(db, "SHOW INDEXES YIELD name")}
    assert {statement.split()[2] for statement in registry.schema_statements()} <= names
    with pytest.raises(DatabaseError, match="constraint"):
        write(db, "CREATE (:Molecule {network: 'toy', id: 'X1', reacton_explorer: true})")


def test_a_network_records_where_it_came_from(db, core):
    ((found,),) = values(db, "MATCH (n:Network {id: 'core'}) RETURN properties(n)")
    assert (found["format"], found["version"], found["basis"]) == (1, explorer.__version__, "chemical")
    assert (found["source"], found["checksum"]) == ("e_coli_core.xml.gz", core["default"].network.checksum)
    ((options,),) = values(db, "MATCH (s:State {network: 'core', id: 'anaerobic'}) RETURN s.options")
    assert json.loads(options) == {"bounds": {"EX_o2_e": [0, 1000]}}


def test_the_same_load_again_changes_nothing(db):
    store.load(db, fork("again"))
    before = identities(db, "again")
    assert [store.load(db, fork("again"), replace).action for replace in (False, True)] == ["unchanged"] * 2
    assert identities(db, "again") == before


def test_states_come_and_go_without_rewriting_the_rest(db):
    store.load(db, fork("states"))
    first = identities(db, "states")
    assert store.load(db, fork("states", 2, "half")).action == "state added"
    assert store.load(db, fork("states", 3, "half"), replace=True).action == "state replaced"
    assert first.items() <= identities(db, "states").items()
    for state, flow in (("default", 1), ("half", 3)):
        fates = ask(db, "fates", network="states", state=state, reacton="S1", source="A")
        assert {row["molecule"]: row["flow"] for row in fates} == {"C": flow, "D": 4 - flow}
    store.drop(db, "states", "half")
    assert identities(db, "states") == first


def test_another_file_takes_a_name_only_when_told_to(db):
    store.load(db, fork("taken"))
    store.load(db, fork("taken", 2, "half"))
    before = identities(db, "taken")
    with pytest.raises(InputError, match="`name` taken"):
        store.load(db, fork("taken", checksum="2"))
    with pytest.raises(InputError, match="would lose its states half"):
        store.load(db, fork("taken", open=["R3"]))
    assert identities(db, "taken") == before
    loaded = store.load(db, fork("taken", checksum="2"), replace=True)
    assert "from fork.txt, with its states default, half" in loaded.summary
    assert held(db, "taken") == expected(fork("taken", checksum="2"))


@pytest.mark.parametrize(
    "damage", ["(:Molecule {network: 'damaged'})-[x:FLOW]->()", "(x:Network {id: 'damaged'})"]
)
def test_a_damaged_network_is_mended_by_loading_it_again(db, damage):
    store.load(db, fork("damaged"))
    write(db, f"MATCH {damage} DETACH DELETE x")
    store.load(db, fork("damaged"))
    assert held(db, "damaged") == expected(fork("damaged"))


def test_other_peoples_data_is_neither_bound_nor_changed(db, command, either_way):
    theirs = """
        CREATE (a:Molecule {network: 'ours', id: 'A', owner: 'them'})-[:FLOW {state: 'default'}]->
               (:Molecule {network: 'ours', id: 'A', owner: 'them'})-[:REACTANT_OF]->
               (:Reaction {network: 'ours', id: 'R1', owner: 'them'}),
               (:Network {network: 'ours', id: 'ours', format: 9, owner: 'them'}),
               (:Reacton {network: 'ours', id: 'S1', owner: 'them'}),
               (:State {network: 'ours', id: 'default', owner: 'them'}),
               (:Path {network: 'ours', id: 'p', state: 'default', owner: 'them'})
    """
    census = (
        "MATCH (n {owner: 'them'}) RETURN elementId(n) AS id, labels(n), n{.*}, COUNT { (n)--() } ORDER BY id"
    )
    write(db, theirs)
    try:
        store.load(db, fork("ours"))
        write(db, theirs)
        before = values(db, census)
        write(
            db,
            "MATCH (n:Path {owner: 'them'}), (m:Molecule {network: 'ours', id: 'B'}) CREATE (n)-[:NOTE]->(m)",
        )
        assert store.load(db, fork("ours", 2)).action == "state replaced"
        assert command("trace", "S1", "--from=A", "--network=ours", "--json").json["flow"] == 4
        assert "others had attached" in store.load(db, fork("ours", checksum="2"), replace=True).summary
        store.drop(db, "ours")
        assert values(db, census) == before
        assert "ours" not in [row["network"] for row in command("list", "--json").json]
    finally:
        write(db, "MATCH (n {owner: 'them'}) DETACH DELETE n")


def test_a_constraint_of_theirs_stops_a_load_whole(db):
    write(db, "CREATE CONSTRAINT theirs FOR (n:LinearFlux) REQUIRE (n.network, n.kind, n.tag) IS UNIQUE")
    graph = fork("bound")
    tagged = [replace(table, constants={**table.constants, "tag": 1}) for table in graph.state.nodes]
    try:
        with pytest.raises(DatabaseError, match="constraint in this database"):
            store.load(
                db,
                replace(
                    graph,
                    states=(replace(graph.states[0], tables=replace(graph.state, nodes=tuple(tagged))),),
                ),
            )
    finally:
        write(db, "DROP CONSTRAINT theirs")
    assert held(db, "bound") == []


def test_an_integer_beyond_64_bits_keeps_its_digits(db, command):
    chain = "; ".join(f"R{i}: M{i + 1} -> 1000000 M{i}" for i in range(4))
    put(db, decomposed(f"{chain}; @external M0 M4"), "huge")
    cypher = (
        "MATCH (m:Molecule {network: 'huge'})-[c:CONTAINS]->() RETURN c.count, c.count_exact ORDER BY c.count"
    )
    assert values(db, cypher)[-2:] == [(10**18, None), (1e24, str(10**24))]
    assert (
        command("trace", "S1", "--from=M4", "--network=huge", "--json").json["fates"][0]["molecule"] == "M0"
    )


def test_a_newer_format_is_refused(db, command):
    store.load(db, fork("future"))
    write(db, "MATCH (n:Network {id: 'future'}) SET n.format = 2")
    before = identities(db, "future")
    try:
        with pytest.raises(DatabaseError, match="format 2, which is newer"):
            store.load(db, fork("future", 2), replace=True)
        for arguments in (["trace", "S1", "--from=A"], ["query", "reactons"], ["drop", "future", "--yes"]):
            ran = command(*arguments)
            assert (ran.code, "Upgrade" in ran.err) == (2, True)
        assert "future is stored in format 2" in command("list").err
        assert identities(db, "future") == before
    finally:
        write(db, "MATCH (n {network: 'future'}) DETACH DELETE n")


def test_a_graph_of_format_1_is_still_read(db, command):
    """The fixture is what release 1.0 stored. It must never be made anew."""
    frozen = json.loads(Path(__file__).with_name("format1.json").read_text(encoding="utf-8"))
    rebuild = """
        UNWIND $nodes AS node CREATE (n:$(node[0])) SET n = node[1]
        WITH collect(n) AS made UNWIND $edges AS edge
        WITH edge, made[edge[1]] AS a, made[edge[2]] AS b CREATE (a)-[e:$(edge[0])]->(b) SET e = edge[3]
    """
    write(db, rebuild, **frozen)
    trace = command("trace", "CH2O", "--from=X1", "--network=format1", "--json").json
    assert [(route["molecules"], route["flow"]) for route in trace["routes"]] == [
        (["X1", "X3", "X6", "X2"], 1)
    ]
    names = {
        "reacton": "CH2O",
        "source": "X1",
        "target": "X2",
        "molecule": "X3",
        "reaction": "R2",
        "text": "x",
    }
    names |= {"network": "format1", "other_network": "format1", "other_reacton": "CH2O"}
    old = """
        all-molecules all-reactons antagonisms autocatalysis carrier-pools compare-networks compare-states
        competition composition couplings cycles draw-autocatalysis draw-composition draw-couplings
        draw-cycles draw-fates draw-reaction draw-routes draw-steps draw-subnetwork fates find-molecule
        flow-graph fluxes futile-cycles holders linear-fluxes links networks-with networks orders origins
        partial-reactions reactons released routes subnetwork trace transfer-graph transfers
    """
    silent = {name for name in old.split() if not ask(db, name, **names)}
    assert silent <= {"futile-cycles", "antagonisms"}
    assert command("drop", "format1", "--yes").code == 0
    assert held(db, "format1") == []


def test_routing_and_a_named_database(neo4j_server):
    login = neo4j_server.uri.replace("bolt://", "neo4j://"), neo4j_server.username, neo4j_server.password
    with Connection(*login, database="neo4j") as routed:
        store.load(routed, fork("routed"))
        assert Database(routed).trace("S1", "A", network="routed").flow == 4
    with (
        pytest.raises(DatabaseError, match="no database named absent"),
        Connection(*login, database="absent"),
    ):
        pass
