"""Stored networks by synonym, and compared by compound."""

from dataclasses import replace

import pytest

import explorer
from explorer.api.demo import demo_states
from explorer.compounds.identity import survey
from explorer.formats.equations.text import parse_text
from tests.graph.stored import ask, put, values


@pytest.fixture(scope="module")
def twins(db):
    """The central metabolism, and the same without oxygen under ModelSEED's ids and no names."""
    network = explorer.example("central")
    rows, _, labels = survey(network.molecules)
    ids = {
        m.id: f"{min(labels[rows[m.id]].get('seed', [m.stem]))}_{m.compartment}0" for m in network.molecules
    }
    molecules = (
        replace(m, id=ids[m.id], name=ids[m.id], compartment=f"{m.compartment}0") for m in network.molecules
    )
    reactions = (
        replace(
            r,
            **{side: {ids[k]: n for k, n in getattr(r, side).items()} for side in ("reactants", "products")},
        )
        for r in network.reactions
    )
    seed = replace(network, molecules=tuple(molecules), reactions=tuple(reactions))
    put(db, explorer.decompose(seed, bounds={"EX_o2_e": (0, 0)}), "twin_seed")
    for result in demo_states("central"):
        put(db, result, "twin_bigg")


def test_two_id_systems_compare_as_two_states_do(db, twins):
    own = {"network": "twin_bigg", "source": "glc__D_e"}
    states = ask(db, "compare-states", **own, other_state="anaerobic")
    networks = ask(db, "compare-networks", **own, other_network="twin_seed", other_source="glucose")
    changes = {row["molecule"].replace("cpd00363_e0", "etoh_e"): row["change"] for row in networks}
    assert changes == pytest.approx({row["molecule"]: row["change"] for row in states})
    assert {row["molecule"]: row["other_molecule"] for row in networks}["co2_e"] == "cpd00011_e0"


def test_the_other_source_is_found_by_its_compound(twins, command):
    sides = ("-p", "reacton=C", "-p", "source=glc__D_e", "-p", "other_network=twin_seed")
    assert "cpd00011_e0" in command("query", "compare-networks", "--network=twin_bigg", *sides, "--json").out


@pytest.mark.parametrize(
    ("text", "kind"), [("Coenzyme A", "group"), ("C00010", "group"), ("dextrose", "molecule")]
)
def test_networks_hold_a_compound_whatever_they_call_it(db, twins, text, kind):
    rows = [row for row in ask(db, "networks-with", reacton=text) if row["network"].startswith("twin_")]
    assert [(row["network"], row["kind"]) for row in rows] == [("twin_bigg", kind), ("twin_seed", kind)]


def test_a_stored_synonym_needs_no_table(db, twins, command, monkeypatch):
    monkeypatch.setattr("sqlite3.connect", None)
    found = command("trace", "N", "--from=ammonia", "--network=twin_seed", "--json").json
    assert found["sources"] == ["cpd00013_e0"] and "taken to mean" in found["notes"][0]
    cypher = "MATCH (m:Molecule {network: 'twin_seed'}) WHERE 'pyruvic acid' IN m.aliases RETURN m.compound"
    assert values(db, cypher) == [("bigg:pyr",)]
    assert ask(db, "find-molecule", network="twin_bigg", text="C00022")[0]["id"] == "pyr_c"


def test_an_annotation_joins_what_the_databases_split(db):
    def stored(name, product, **fields):
        network = parse_text(f"-> glc\nglc -> 2 {product}\n{product} ->\n@formula glc C6H14O14P2")
        changed = replace(network.molecule[product], formula=explorer.Formula.parse("C3H7O7P"), **fields)
        put(db, explorer.decompose(replace(network, molecules=(network.molecule["glc"], changed))), name)

    stored("split_bigg", "pga", xrefs=("bigg.metabolite:3pg", "seed.compound:cpd00169"))
    stored("split_seed", "cpd00169_c0")
    sides = {"source": "glc", "other_source": "glc", "other_network": "split_seed"}
    (row,) = ask(db, "compare-networks", network="split_bigg", **sides)
    assert (row["molecule"], row["other_molecule"], row["change"]) == ("pga", "cpd00169_c0", 0)
