"""The paper's results, asked of Neo4j: by the library's files, and by plain Cypher on the schema."""

import pytest

from tests.graph.stored import ask, values

pytestmark = pytest.mark.usefixtures("examples")

TOY = ["X1", "X2", "X3", "X4", "X5", "X6"]


def toy_paths(db, kind, formula):
    cypher = f"""
        MATCH (p:Path:{kind} {{network: 'toy'}})-[:CARRIES]->(:Reacton {{formula: $formula, kind: 'group'}})
        MATCH (p)-[s:STEP]->(m:Molecule) WITH p, m ORDER BY s.index
        RETURN collect(m.id), p.flow, p.autocatalytic, p.id
    """
    return [row[:3] for row in values(db, cypher, formula=formula)]


@pytest.mark.parametrize(
    ("formula", "counts", "orders", "shape", "flux", "cycle"),
    [
        ("O2", [0, 0, 0, 1, 1, 0], [0, 1, 0], (2, 1), ["X4", "X5"], None),
        ("H2", [1, 0, 1, 0, 1, 0], [1, 1, 0], (3, 2), ["X1", "X3", "X5"], None),
        ("CH2O", [1, 1, 2, 0, 0, 2], [2, 2, 2], (4, 3), ["X1", "X3", "X6", "X2"], ["X2", "X3", "X6"]),
    ],
)
def test_toy_reactons(db, formula, counts, orders, shape, flux, cycle):
    toy = {"network": "toy", "reacton": formula}
    held = {row["molecule"]: row["count"] for row in ask(db, "holders", **toy)}
    assert [held.get(molecule, 0) for molecule in TOY] == counts

    entries = ask(db, "subnetwork", **toy)
    order = {row["reaction"]: row["order"] for row in entries}
    assert [order.get(reaction, 0) for reaction in ("R1", "R2", "R3")] == orders
    assert (len({row["molecule"] for row in entries}), len(order)) == shape

    assert [(row["molecules"], row["flow"]) for row in ask(db, "linear-fluxes", **toy)] == [(flux, 1)]
    assert [row["molecules"] for row in ask(db, "cycles", **toy)] == ([cycle] if cycle else [])
    assert toy_paths(db, "LinearFlux", formula) == [(flux, 1, False)]
    assert toy_paths(db, "Cycle", formula) == ([(cycle, 1, True)] if cycle else [])


def test_toy_reduced_matrix(db):
    entries = ask(db, "subnetwork", network="toy", reacton="CH2O")
    assert {(row["molecule"], row["reaction"]): row["change"] for row in entries} == {
        ("X1", "R1"): -1, ("X2", "R1"): -1, ("X3", "R1"): 2,
        ("X3", "R2"): -2, ("X6", "R2"): 2,
        ("X6", "R3"): -2, ("X2", "R3"): 2,
    }  # fmt: skip


def test_toy_composition_and_partial_reactions(db):
    parts = ask(db, "composition", network="toy", molecule="X3")
    assert {row["formula"]: row["count"] for row in parts if row["kind"] == "group"} == {"CH2O": 2, "H2": 1}
    partials = {row["name"]: row for row in ask(db, "partial-reactions", network="toy", reaction="R1")}
    assert (partials["CH2O"]["reactants"], partials["CH2O"]["products"]) == (["1 X1", "1 X2"], ["2 X3"])
    total = "MATCH (:Molecule {network: 'toy'})-[c:CONTAINS]->(:Reacton {kind: 'group'}) RETURN sum(c.count)"
    assert values(db, total) == [(11,)]


def test_toy_steady_state(db):
    assert {row["reaction"]: row["flux"] for row in ask(db, "fluxes", network="toy")} == {
        "R1": 1,
        "R2": 1,
        "R3": 1,
    }
    rows = {row["molecule"]: row for row in ask(db, "orders", network="toy")}
    assert [rows[molecule]["order"] for molecule in TOY] == [1, 2, 1, 1, 1, 1]
    assert [rows[molecule]["external"] for molecule in TOY] == [1, -1, 0, 1, -1, 0]


def test_toy_cycle_is_coupled_and_linked_to_the_flux(db):
    coupled = {row["reacton"]: row for row in ask(db, "couplings", network="toy", reacton="CH2O")}
    assert (coupled["CH2O"]["kind"], coupled["CH2O"]["reactions"]) == ("linear", ["R1", "R2", "R3"])
    assert (coupled["H2"]["reactions"], coupled["O2"]["reactions"]) == (["R1", "R2"], ["R2"])
    # X2 is a single CH2O, so the paper sees no link there.
    linked = {row["reacton"]: row["molecules"] for row in ask(db, "links", network="toy", reacton="CH2O")}
    assert linked == {"CH2O": ["X3", "X6"], "H2": ["X3"]}


def test_toy_cycle_is_autocatalytic(db):
    (row,) = ask(db, "autocatalysis", network="toy")
    assert row["molecules"] == ["X2", "X3", "X6"]
    used, made = row["net_reaction"].split(" -> ")
    assert all(molecule in made and molecule not in used for molecule in row["molecules"])


def test_ecoli_reactons(db):
    sizes = "RETURN COUNT { (:Molecule {network: 'ecoli37'}) }, COUNT { (:Reaction {network: 'ecoli37'}) }"
    assert values(db, sizes) == [(37, 28)]
    rows = ask(db, "reactons", network="ecoli37")
    assert sorted((row["molecules"], row["total"]) for row in rows) == [
        *[(2, 2)] * 5, (3, 3), (3, 3), (8, 8), (12, 15), (16, 53), (17, 22),
    ]  # fmt: skip
    assert (sum(row["total"] for row in rows), sum(row["molecules"] for row in rows)) == (114, 69)
    glucose = ask(db, "composition", network="ecoli37", molecule="GLC")
    assert [(row["name"], row["count"]) for row in glucose] == [("carbon", 6)]
    entries = ask(db, "subnetwork", network="ecoli37", reacton="carbon")
    assert len({row["molecule"] for row in entries}) == len({row["reaction"] for row in entries}) == 16


def test_ecoli_carbon(db):
    carbon = {"network": "ecoli37", "reacton": "carbon", "source": "GLC"}
    released = {(row["molecule"], row["reaction"]): row["flow"] for row in ask(db, "released", **carbon)}
    assert released == pytest.approx({("CO2", "R12"): 2, ("CO2", "R15"): 2, ("CO2", "R16"): 2})
    assert [(row["molecule"], row["flow"]) for row in ask(db, "fates", **carbon)] == [
        ("CO2", pytest.approx(6))
    ]
    assert sum(row["flow"] for row in ask(db, "routes", **carbon, target="CO2")) == pytest.approx(6)
    assert [(row["molecules"], row["flow"]) for row in ask(db, "cycles", **carbon)] == [(["PEP", "PYR"], 3)]
    assert ask(db, "autocatalysis", network="ecoli37") == []
