"""Every file in cypher/, and the questions about dynamics."""

import re

import pytest

from explorer.graph import library
from explorer.graph.answers import as_json
from explorer.graph.literals import literal
from tests.graph.stored import ask, decomposed, put, values
from tests.support import ROOT

QUERIES = library.queries()
FUTILE = "in: S -> F6P; PFK: F6P + ATP -> FBP + ADP; FBPase: FBP -> F6P + Pi; out: FBP -> Q"
SUGARS = "@formula S C6H13O9P; @formula F6P C6H13O9P; @formula FBP C6H14O12P2; @formula Q C6H14O12P2"
NUCLEOTIDES = "@formula ATP C10H16N5O13P3; @formula ADP C10H15N5O10P2; @formula Pi H3O4P"


@pytest.mark.parametrize("query", QUERIES, ids=lambda query: query.name)
def test_a_file_asks_a_question_and_declares_its_parameters(query):
    assert query.question.endswith("?")
    assert set(library.parameters_in(query.body)) == set(query.examples)
    assert f"`{query.name}`" in (ROOT / "docs" / "queries.md").read_text(encoding="utf-8")
    code = re.sub(r"//.*", "", query.body)
    assert not re.search(r"apoc\.|gds\.|\b(CREATE|MERGE|DELETE|SET)\b", code)
    assert not re.search(r"-\[[^\]]*\*[^\]]*\]-|\)[+*][ (]|,\}", code), "a path with no bound"


@pytest.mark.parametrize("query", QUERIES, ids=lambda query: query.name)
def test_the_examples_give_an_answer_on_the_demo(db, examples, query):
    rows = db.rows(query.pasteable())
    assert rows
    assert query.draws == hasattr(next(iter(rows[0].values())), "relationships")


def test_values_are_written_as_neo4j_reads_them(db):
    texts = ["it's", 'a"b', "back\\slash", "\\u0022", "\\\\u0027", "$x // y", "a&b#c;", "\n\x00", "é→😀", "`"]
    value = {
        "texts": texts,
        "numbers": [0, -(2**63), 1e-300, 1e22, -0.5, float("inf")],
        "flags": [True, None],
    }
    assert values(db, f"RETURN {literal(value)}") == [(value,)]


def test_a_pasted_query_gives_the_same_rows(db, examples):
    query = library.query("Released.cypher")
    assert as_json(db.rows(query.pasteable({"source": "PYR"}))) == as_json(ask(db, "released", source="PYR"))


ON_REQUEST = ("draw-steps", "draw-reactions", "draw-carbon-origins", "draw-cores", "draw-pathways")


@pytest.mark.parametrize("name", [q.name for q in QUERIES if q.draws and q.name not in ON_REQUEST])
def test_drawings_of_a_real_model_fit_browser(db, core, name):
    names = {
        "reacton": "carbon",
        "source": "glc__D_e",
        "target": "co2_e",
        "reaction": "BIOMASS_Ecoli_core_w_GAM",
    }
    rows = ask(db, name, network="core", **names)
    assert 0 < len({node for row in rows for node in row["path"].nodes}) < 300


def test_the_drawn_trace_grows_from_its_source_by_the_largest_flows(db, core):
    rows = ask(db, "trace", network="core", source="glc__D_e", limit=12)
    drawn = {"glc__D_e"}
    for row in rows:
        assert row["path"].start_node["id"] in drawn
        drawn.add(row["path"].end_node["id"])
    assert len(rows) == 12
    assert {"g6p_c", "f6p_c", "pep_c"} <= drawn


def test_without_oxygen_carbon_moves_from_co2_to_fermentation(db, core):
    rows = ask(db, "compare-states", network="core", source="glc__D_e", other_state="anaerobic")
    change = {row["molecule"]: row["change"] for row in rows}
    assert change["co2_e"] == pytest.approx(-22.81 / 60, abs=1e-3)
    assert sorted(change, key=change.get)[-3:] == ["etoh_e", "ac_e", "for_e"]
    assert sum(change.values()) == pytest.approx(0, abs=1e-9)


def test_competition_for_a_molecule(db, examples):
    shares = {row["reaction"]: row["share"] for row in ask(db, "competition", molecule="PEP")}
    assert shares == pytest.approx({"R10": 2 / 3, "R1": 1 / 3})
    rows = ask(db, "competition", network="toy", molecule="X2")
    assert {(row["name"], row["share"]) for row in rows} == {("R1", 0.5), ("the outside", 0.5)}


def test_competition_counts_reactions_that_run_backwards(db, core):
    state, network = core["default"].state, core["default"].network
    uses = {r: -v * network.reaction[r].net.get("adp_c", 0) for r, v in state.fluxes.items()}
    rows = ask(db, "competition", network="core", molecule="adp_c")
    assert {row["reaction"]: row["flow"] for row in rows} == pytest.approx(
        {r: v for r, v in uses.items() if v > 0}
    )
    assert state.fluxes["PGK"] < 0 < uses["PGK"]


def test_antagonisms_name_the_contested_molecules(db, examples):
    rows = {row["molecule"]: row for row in ask(db, "antagonisms")}
    assert (rows["NAD"]["carrier"], rows["NAD"]["users"], rows["NAD"]["contested"]) == (True, 5, 8)
    assert rows["PYR"]["largest"] == ["R12", "R11"]
    assert "GLC" not in rows


def test_carrier_pools(db, core):
    rows = ask(db, "carrier-pools", network="core", least=0.0)
    assert {"atp_c", "nadh_c", "nadph_c", "q8h2_c", "accoa_c"} <= {row["pool"] for row in rows}
    assert not {"nad_c", "coa_c", "q8_c"} & {row["pool"] for row in rows}
    charges, drains = (
        {row["reaction"]: row["flow"] for row in rows if (row["pool"], row["effect"]) == ("atp_c", effect)}
        for effect in ("charges", "drains")
    )
    assert (max(charges, key=charges.get), drains["ATPM"]) == ("ATPS4r", pytest.approx(8.39))
    assert sum(charges.values()) == pytest.approx(sum(drains.values()))


def test_the_futile_cycle_of_pep_and_pyruvate(db, examples):
    # R1 also turns PEP into PYR, but takes up glucose by it.
    (row,) = ask(db, "futile-cycles")
    assert (row["reactions"], row["spends"], row["makes"]) == (["R10", "R11"], ["1 ADP"], ["1 PI", "1 AMP"])
    assert ask(db, "futile-cycles", network="toy") == []


def test_a_futile_cycle_whose_carrier_is_external(db):
    fluxes = {"in": 1, "PFK": 3, "FBPase": 2, "out": 1}
    outside = ["S", "Q", "ATP", "ADP", "Pi"]
    put(db, decomposed(f"{FUTILE}; {SUGARS}; {NUCLEOTIDES}", fluxes=fluxes, external=outside), "futile")
    (row,) = ask(db, "futile-cycles", network="futile")
    assert (row["reactions"], row["turns"]) == (["PFK", "FBPase"], 2)
    assert "1 ATP" in row["spends"]
    assert row["makes"] == ["1 ADP", "1 Pi"]


def test_the_tca_cycle_is_not_futile(db, core):
    assert ask(db, "futile-cycles", network="core") == []


def test_networks_are_compared(db, examples, core):
    holding = {row["network"] for row in ask(db, "networks-with", reacton="c21h32n7o16p3s")}
    assert "core" in holding
    assert not {"toy", "ecoli37"} & holding
    sides = {"other_network": "core", "other_source": "glc__D_e"}
    rows = {row["molecule"]: row for row in ask(db, "compare-networks", **sides)}
    assert (rows["CO2"]["share"], rows["co2_e"]["other_flow"]) == pytest.approx((1, 22.81), abs=1e-3)
