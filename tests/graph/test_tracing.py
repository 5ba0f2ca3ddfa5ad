"""What the database says of a trace is what Python says."""

import json

import pytest

import explorer
from explorer.api import questions
from explorer.api.database import Database
from explorer.graph.kinds.state import LISTED
from explorer.graph.subject import drawing
from explorer.views.trace import trace_json
from tests.graph.stored import ask, decomposed, put, values


def assert_same(ran, trace):
    answer = ran.json
    del answer["network"], answer["state"]
    assert answer == json.loads(json.dumps(trace_json(trace)))


@pytest.mark.parametrize(
    ("state", "reacton", "sources", "targets", "backward"),
    [
        ("default", "carbon", ["glucose"], [], False),
        ("default", "C", ["glucose"], ["co2"], False),
        ("default", "carbon", ["pyr_c", "icit_c"], [], False),
        ("default", "nitrogen", ["gln__L_c"], [], True),
        ("default", "PO3", ["phosphate"], ["atp"], False),
        ("anaerobic", "carbon", ["ethanol"], ["glucose"], True),
        ("anaerobic", "carbon", ["glucose", "co2_e"], [], False),
        ("default", "coa", ["accoa_c"], [], False),
    ],
)
def test_the_json_equals_pythons(command, core, state, reacton, sources, targets, backward):
    ends = [*(f"--from={name}" for name in sources), *(f"--to={name}" for name in targets)]
    ran = command(
        "trace", reacton, *ends, *["--backward"] * backward, "--network=core", "--state", state, "--json"
    )
    assert_same(ran, core[state].trace(reacton, sources, targets, backward=backward))


def test_exact_flows_trace_as_in_python(command, examples):
    ran = command("trace", "carbon", "--from", "glucose,PYR", "--network", "ECOLI37", "--json")
    assert_same(ran, examples["ecoli37"].trace("carbon", ["glucose", "PYR"]))


@pytest.mark.parametrize("targets", [[], ["CO2"]])
def test_with_no_state_the_routes_are_structural(db, command, targets):
    structure = explorer.decompose(explorer.example("ecoli37"), fluxes=False)
    put(db, structure, "bare")
    arguments = ["trace", "carbon", "--from=glucose", *(f"--to={name}" for name in targets), "--network=bare"]
    assert_same(command(*arguments, "--json"), structure.trace("carbon", "glucose", targets))
    assert "no flux" in command(*arguments).out
    assert (
        "without a state"
        in command("query", "fates", "-preacton=carbon", "-psource=GLC", "--network=bare").err
    )
    assert command("query", "draw-subnetwork", "-preacton=carbon", "--network=bare", "--json").json


def test_each_state_keeps_its_own_external_molecules(db, command):
    text, fluxes = "R1: A -> B; R2: B -> C; @external A C", {"R1": 2, "R2": 3}
    closed, opened = (
        decomposed(text, fluxes=fluxes),
        decomposed(text, fluxes=fluxes, external=["B"], state="fed"),
    )
    assert [put(db, each, "feeding").action for each in (closed, opened)] == ["created", "state added"]
    assert values(db, "MATCH (m:Molecule {network: 'feeding', id: 'B'}) RETURN m.external") == [(True,)]
    for each in (closed, opened):
        ran = command("trace", "S1", "--from=B", "--network=feeding", "--state", each.state.name, "--json")
        assert_same(ran, each.trace("S1", "B"))


@pytest.mark.parametrize("molecule", ["glc__D_e", "g6p_c", "akg_c"])
def test_browser_gets_the_fates_and_origins_of_any_molecule(db, core, molecule):
    ahead, behind = (core["default"].trace("C", molecule, backward=backward) for backward in (False, True))
    for name, fates in (("fates", ahead.fates), ("released", ahead.released), ("origins", behind.fates)):
        rows = ask(db, name, network="core", source=molecule, target=molecule)
        listed = [row for row in rows if row["molecule"]]
        assert len(listed) >= min(len(fates), LISTED)
        assert [(row["molecule"], row["reaction"]) for row in listed] == [
            fate[:2] for fate in fates[: len(listed)]
        ]
        assert [row["flow"] for row in listed] == pytest.approx([fate.flow for fate in fates[: len(listed)]])
        assert sum(row["share"] for row in rows) == pytest.approx(1)


def test_fate_and_flow_edges_add_up(db, core):
    fates = """
        MATCH (:Molecule {network: 'core', id: 'glc__D_e'})-[f:FATE {state: 'default', reacton: 'C'}]->(exit)
        RETURN sum(f.flow), sum(f.share), sum(CASE exit.id WHEN 'co2_e' THEN f.flow END)
    """
    assert values(db, fates) == [pytest.approx((60, 1, 22.81), abs=1e-3)]
    shares = """
        MATCH (m:Molecule {network: 'core'})-[f:FLOW {state: 'default', reacton: 'C'}]->()
        WHERE NOT (m)-[:LEAVES {reacton: 'C'}]->(:State {id: 'default'})
        WITH m, sum(f.share) AS total RETURN min(total), max(total)
    """
    assert values(db, shares) == [pytest.approx((1, 1))]


@pytest.mark.parametrize("state", [None, False])
def test_browser_draws_the_routes_of_the_trace(db, state):
    put(db, explorer.decompose(explorer.example("ecoli37"), fluxes=state), f"drawn-{state}")
    ((choice, trace),) = Database(db).ask(
        lambda s: questions.trace(s, "carbon", "CO2", "PYR", backward=True), f"drawn-{state}"
    )
    drawn = {
        row["path"].relationships[0]["reaction"]
        for row in db.rows(drawing(choice.network, choice.state, trace))
    }
    assert drawn == {reaction for route in trace.routes for reaction in route.reactions} != set()
