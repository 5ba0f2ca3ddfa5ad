"""Atoms in the graph. The queries read what a load stored, and are checked against a trace of each carbon."""

from collections import Counter

import pytest

import explorer
from tests.graph.stored import ask, decomposed, put, values

SPLIT = "cut: A (abc) -> B (bc) + C (a); turn: B (ab) -> D ({}); @external A; @external C; @external D"
FLUXES = {"cut": 1, "turn": 1}


@pytest.fixture(scope="module")
def central(examples):
    return explorer.decompose(explorer.example("central"), atoms=True)


def summed(rows, *columns):
    sums = Counter()
    for row in rows:
        sums[tuple(row[column] for column in columns)] += row["share"]
    return sums


def test_an_atom_becomes_another(db, central):
    cypher = """
        MATCH (:Molecule {network: 'central', id: 'pyr_c'})-[:HAS_ATOM]->(a:Atom)
              -[e:BECOMES {reaction: 'PDH'}]->(b:Atom)<-[:HAS_ATOM]-(m)
        RETURN a.position, m.id, b.position, e.share, e.evidence ORDER BY a.position
    """
    ends = [(1, "co2_c", 1), (2, "accoa_c", 1), (3, "accoa_c", 2)]
    assert values(db, cypher) == [(*end, 1.0, "structure") for end in ends]
    assert values(db, "MATCH (a:Atom {network: 'ecoli37'}) RETURN count(a)") == [(0,)]


@pytest.mark.parametrize(("molecule", "position", "least"), [("glucose", 1, 1e-4), ("pyr_c", 3, 0.01)])
def test_where_a_carbon_goes(db, central, molecule, position, least):
    rows = ask(db, "carbon-fates", molecule=molecule, position=position, limit=1000)
    trace = central.trace("C", molecule, position=position)
    found, expected = summed(rows, "molecule", "position"), {(m, p): n for m, p, n in trace.atoms}
    rest = found.pop((None, None), 0.0)
    assert sum(found.values()) + rest == pytest.approx(1) and rest < 20 * least
    assert sum(abs(found[key] - expected.get(key, 0)) for key in {*found, *expected}) == pytest.approx(
        rest, abs=1e-8
    )
    first = next(fate for fate in trace.released if fate.molecule == "co2_e")
    assert summed(rows, "molecule", "released")["co2_e", first.reaction] == pytest.approx(first.share)


@pytest.mark.parametrize("molecule", ["pyr_c", "glc__D_e"])
def test_where_each_carbon_comes_from(db, central, molecule):
    found = summed(ask(db, "carbon-origins", molecule=molecule), "carbon", "source", "position")
    expected = {
        (carbon, source, position): share
        for carbon in range(1, central.atoms.carbons[molecule] + 1)
        for source, position, share in central.trace("C", molecule, backward=True, position=carbon).atoms
    }
    assert found == pytest.approx(expected)


def test_a_stored_network_labels_as_its_file_does(command, central):
    for network in ("central", "ecoli37"):
        asked = command("label", "--network", network, "--tracer", "glucose=110000", "--of", "akg", "--json")
        if network == "central":
            expected = central.label("glucose=110000", "akg").molecules["akg_c"]
            assert asked.json["molecules"]["akg_c"]["masses"] == pytest.approx(expected.masses)
        else:
            assert (asked.code, "--molecules FILE" in asked.err) == (2, True)


def test_what_is_not_stored_is_an_error(command, examples):
    def error(*more):
        done = command("query", "carbon-fates", "-p", "molecule=glucose", *more)
        assert done.code == 2
        return done.err

    assert "Load it with --atoms" in error("--network", "ecoli37")
    assert "Carbon 7 of glc__D_e is not stored" in error("--network", "central", "-p", "position=7")


def test_a_state_whose_maps_were_corrected_since_gives_no_stale_answer(db, command):
    def origins(state):
        return command("query", "carbon-origins", "-p", "molecule=D", "--network", "turned", "--state", state)

    put(db, decomposed(SPLIT.format("ab"), fluxes=FLUXES, state="old"), "turned")
    assert [
        row["position"] for row in ask(db, "carbon-origins", network="turned", state="old", molecule="D")
    ] == [2, 3]
    put(db, decomposed(SPLIT.format("ba"), fluxes=FLUXES, state="new"), "turned")
    assert [
        row["position"] for row in ask(db, "carbon-origins", network="turned", state="new", molecule="D")
    ] == [3, 2]
    assert origins("old").code == 2


def test_structures_that_correct_a_pairing_keep_the_stored_states(db, command, tmp_path):
    """By its formulas this is a transfer of hydrogen. Its structures show two isomerisations."""
    file, table = tmp_path / "isomers.txt", tmp_path / "structures.csv"
    file.write_text("r: a1 + a2 -> b1 + b2\n@external a1 a2 b1 b2\n")
    table.write_text("id,smiles\na1,CCCCO\na2,CC(C)C=O\nb1,CCC(C)O\nb2,CC(C)=CO\n")
    load = ("load", file, "--molecules", table)
    assert command(*load).code == 0
    loaded = command(*load, "--atoms", "--state=second", "--json").json
    assert (loaded["action"], loaded["recomputed"], loaded["corrected"]) == ("updated", ["default"], ["r"])
    traced = command("trace", "C", "--from=a1", "--network=isomers", "--state=default", "--json").json
    assert [fate["molecule"] for fate in traced["fates"]] == ["b1"]
    assert "Give --atoms again" in command(*load, "--state=third").err
