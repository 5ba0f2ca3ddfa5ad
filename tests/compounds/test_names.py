"""Which compound a molecule is, and the names that then find it."""

import random
from dataclasses import replace

import pytest
from rdkit import Chem

import explorer
from explorer import Formula, Molecule, NotFoundError
from explorer.compounds.identity import identified, survey
from explorer.compounds.names import find_named, spellings
from tests.compounds.cases import FILES, case
from tests.support import reactons

CENTRAL = explorer.example("central").molecule


def molecule(id, formula=None, name=None, **fields):
    return Molecule(id, name or id, formula and Formula.parse(formula), **fields)


def ids(text, molecules=CENTRAL, *prefer):
    return [m.id for m in find_named(text, molecules, *prefer).molecules]


@pytest.mark.parametrize(
    ("text", "stem"),
    [
        *(
            (text, "glc__D")
            for text in ("dextrose", "C00031", "CHEBI:17234", "chebi:4167", "MNXM41", "cpd00027")
        ),
        *((text, "akg") for text in ("alpha-ketoglutarate", "α-Ketoglutaric acid", "2 oxoglutaric  acid")),
        *((text, "glc__D") for text in ("kegg.compound:C00031", "CHEBI_17234", "metanetx.chemical:MNXM41")),
        ("https://identifiers.org/chebi/CHEBI:26806", "succ"),
        ("fructose 1,6-diphosphate", "fdp"),
        ("ammonia", "nh4"),
        ("Pyruvic Acid", "pyr"),
        ("kegg:C00469", "etoh"),
        ("lactic acid", "lac__D"),
        ("acetyl coenzyme A", "accoa"),
    ],
)
def test_a_synonym_finds_its_molecule_and_says_so(text, stem):
    found, remark = find_named(text, CENTRAL)
    assert {m.stem for m in found} == {stem}
    assert remark.startswith(f"{text!r} was taken to mean {found[0].name} (")


def test_a_whole_name_wins_over_one_that_lost_a_prefix():
    names = {"a": "D-glucose [cytosol]", "b": "beta-D-Glucose", "c": "beta-Alanine", "d": "alanine"}
    known = {key: molecule(key, name=name) for key, name in names.items()}
    for text, fitting in {"d-glucose": ["a"], "alanine": ["d"], "beta alanine": ["c"]}.items():
        assert ids(text, known) == spellings(known)[text] == fitting
    assert spellings(known)["glucose"] == ["a", "b"]


def test_subscripts_and_the_prefix_of_sbml_may_be_typed():
    assert ids("CO₂") == ids("co2") and ids("m_ac_c") == ["ac_c"]


def test_british_spelling_needs_no_compound():
    assert ids("thiosulphate pool", {"x": molecule("x", name="Thiosulfate pool")}) == ["x"]


def test_the_files_own_names_win_and_need_no_table(monkeypatch):
    known = {m.id: m for m in (molecule("cpd00027", "C6H12O6"), molecule("x", "C6H12O6", "dextrose"))}
    monkeypatch.setattr("sqlite3.connect", None)
    assert find_named("Dextrose", known) == ((known["x"],), None)
    explorer.decompose(explorer.example("central"), only="C").trace("C", "glc__D_e", "CO2")


def test_a_synonym_is_never_guessed():
    both = {m.id: m for m in (molecule("lac__D_c", "C3H5O3"), molecule("lac__L_c", "C3H5O3"))}
    with pytest.raises(NotFoundError, match="could be lac__D_c"):
        ids("lactic acid", both)
    assert ids("lactic acid", both, {"lac__L_c"}) == ids("L-lactic acid", both) == ["lac__L_c"]
    for text in ("L-lactic acid", "fructose", "\udc80", "'; DROP TABLE compounds"):
        with pytest.raises(NotFoundError, match="No molecule"):
            ids(text)


def test_a_kinase_is_no_solvent_but_a_word_has_synonyms():
    known = {m.id: m for m in (molecule("MEK"), molecule("s2", name="Oxoglutarate"))}
    assert "butanone" not in spellings(known)
    assert ids("alpha-ketoglutarate", known) == ["s2"]
    assert [(m.compound, m.smiles) for m in identified(known.values())] == [(None, None)] * 2


def test_oxygen_is_not_superoxide():
    known = {m.id: m for m in (molecule("a", "O2", charge=-1), molecule("b", "O2", charge=0))}
    assert ids("oxygen", known) == spellings(known)["oxygen"] == ["b"]


def test_every_spelling_is_found_in_any_case():
    known = spellings(CENTRAL)
    for text in random.Random(1).sample(sorted(known), 25):
        first = known[text][0]
        assert first in ids(text, CENTRAL, {first})
        assert first in ids(text.upper(), CENTRAL, {first}) or not text.isascii()


def test_the_cases_are_found_by_name_and_by_annotation():
    assert explorer.decompose(case("seed_names.txt")).trace("C", "glucose").sources == ("cpd00027_e0",)
    assert explorer.decompose(case("annotated.json")).trace("C", "C00031").sources == ("m1",)


def test_tables_name_what_has_a_serial_id():
    shown = reactons("trace", "C", "--from", "C00031", "--file", FILES / "annotated.json").stdout
    assert "homolactic fermentation (r_2)" in shown and "D-Glucose > L-Lactate" in shown


def test_every_structure_of_the_demo_has_its_formula_by_rdkit():
    for m in identified(CENTRAL.values()):
        drawn = Chem.AddHs(Chem.MolFromSmiles(m.smiles))
        atoms = [atom.GetSymbol() for atom in drawn.GetAtoms()]
        assert all(atoms.count(symbol) == m.formula.count(symbol) for symbol in "CNOPS"), m.id
        assert atoms.count("H") - Chem.GetFormalCharge(drawn) == m.formula.count("H") - m.charge, m.id


@pytest.mark.parametrize(
    "one",
    [
        molecule("glc-D[e]", "C6H12O6"),
        molecule("M_glc_DASH_D_c", "C6H12O6"),
        molecule("cpd00027_c0", "C6H12O6"),
        molecule("m1", "C6H12O6", xrefs=("kegg.compound:C00031",)),
        molecule("m1", "C6H12O6", xrefs=("chebi:16236", "inchikey:WQZGKKKJIJFFOK-GASJEMHNSA-N")),
        molecule("m1", "C6H12O6", "D-glucose [cytosol]"),
    ],
)
def test_glucose_is_one_compound_in_every_style(one):
    (found,) = identified([one])
    assert found.compound == "bigg:glc__D" and "@" in found.smiles
    assert identified([found]) == (found,)


def test_what_the_formula_refutes_is_not_taken():
    radical, actinium = molecule("OH", "HO", charge=0), molecule("ac", "Ac")
    assert [m.compound for m in identified([radical, actinium])] == [None, None]
    (unit,) = identified([molecule("g", "C6H10O5", xrefs=("kegg.compound:C00182",))])
    assert (unit.compound, unit.smiles) == ("bigg:glycogen", None)
    own = molecule("etoh", "C2H6O", smiles="OCC")
    assert [identified([m])[0].smiles for m in (own, replace(own, smiles="OC"))] == ["OCC", "CCO"]


def test_a_class_is_no_compound():
    lipids = [molecule(f"pc{n}", f"C{n}H80NO8P", xrefs=("kegg.compound:C00157",)) for n in (40, 42)]
    assert not survey(tuple(lipids)).rows
