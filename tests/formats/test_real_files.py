"""The real files: their counts, and their matrices beside cobrapy's and Cantera's."""

import csv
import gzip
from fractions import Fraction
from functools import cache

import cantera
import cobra
import numpy as np
import pytest
import scipy.io

from explorer.formats.read import read
from explorer.model.errors import FormatError
from tests.formats.files import chemistry, columns, externals, write
from tests.support import shared

NO_NETWORK = {
    "kinetic/suite_00973-sbml-l2v4.xml": "varies in time",
    "combustion/thermo30.dat": "`thermo`",
    "metabolic/iJO1366_anaerobic_FBA_flux.json": "`fluxes`",
    "metabolic/iMM904_progesterone_fluxes.csv": "`fluxes`",
}


@cache
def network(file):
    return read(shared(f"networks/{file}"))


def test_every_file_of_the_manifest_opens_with_its_counts():
    with shared("networks/manifest.tsv").open(encoding="utf-8") as stream:
        rows = list(csv.DictReader(stream, delimiter="\t", quoting=csv.QUOTE_NONE))
    assert len(rows) > len(NO_NETWORK)
    for row in rows:
        if row["file"] in NO_NETWORK:
            with pytest.raises(FormatError, match=NO_NETWORK[row["file"]]):
                network(row["file"])
        else:
            found = network(row["file"])
            assert (len(found.molecules), len(found.reactions)) == (
                int(row["species"]),
                int(row["reactions"]),
            ), found


def unpacked(file, folder):
    path = shared(f"networks/{file}")
    return str(write(folder, gzip.decompress(path.read_bytes()), path.stem) if path.suffix == ".gz" else path)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("file", "load"),
    [
        ("e_coli_core.xml.gz", cobra.io.read_sbml_model),
        ("iML1515.xml.gz", cobra.io.read_sbml_model),
        ("ecoli_core_L2_formula_notes.xml", cobra.io.read_sbml_model),
        ("e_coli_core.json", cobra.io.load_json_model),
        ("iMM904_progesterone.json.gz", cobra.io.load_json_model),
        ("cobrapy_mini.yml", cobra.io.load_yaml_model),
    ],
)
def test_the_same_model_as_cobrapy_reads(tmp_path, file, load):
    ours, theirs = network(f"metabolic/{file}"), load(unpacked(f"metabolic/{file}", tmp_path))
    assert list(ours.molecule) == [molecule.id for molecule in theirs.metabolites]
    assert {r.id: ({id: float(n) for id, n in r.net.items()}, r.bounds) for r in ours.reactions} == {
        r.id: ({molecule.id: n for molecule, n in r.metabolites.items()}, r.bounds) for r in theirs.reactions
    }
    assert ours.objective == {r.id: n for r, n in cobra.util.linear_reaction_coefficients(theirs).items()}
    for molecule in theirs.metabolites:
        if molecule.formula:
            assert dict(ours.molecule[molecule.id].formula.atoms) == molecule.elements


def test_human_gem_is_the_matrix_that_scipy_reads(tmp_path):
    ours = network("metabolic/Human-GEM.mat.gz")
    theirs = scipy.io.loadmat(unpacked("metabolic/Human-GEM.mat.gz", tmp_path), simplify_cells=True)["ihuman"]
    matrix = theirs["S"].tocoo()
    assert {(id, r.id): float(n) for r in ours.reactions for id, n in r.net.items()} == {
        (theirs["mets"][i], theirs["rxns"][j]): n
        for i, j, n in zip(matrix.row, matrix.col, matrix.data, strict=True)
    }
    assert [r.bounds for r in ours.reactions] == list(zip(theirs["lb"], theirs["ub"], strict=True))
    assert [m.compartment for m in ours.molecules] == list(theirs["comps"][theirs["metComps"] - 1])


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("file", ["gri30.yaml", "n-hexane-NUIG-2015.yaml.gz"])
def test_the_same_mechanism_as_cantera_reads(tmp_path, file):
    ours, gas = (
        network(f"combustion/{file}"),
        cantera.Solution(unpacked(f"combustion/{file}", tmp_path), transport_model=None),
    )
    matrix = np.zeros((gas.n_species, gas.n_reactions))
    for j, reaction in enumerate(ours.reactions):
        for id, n in reaction.net.items():
            matrix[gas.species_index(id), j] = n
    assert list(ours.molecule) == gas.species_names
    assert np.array_equal(matrix, gas.product_stoich_coeffs - gas.reactant_stoich_coeffs)
    assert [r.reversible for r in ours.reactions] == [r.reversible for r in gas.reactions()]
    assert [dict(m.formula.atoms) for m in ours.molecules] == [
        species.composition for species in gas.species()
    ]


def test_gri_mech_is_one_network_in_both_formats():
    yaml = network("combustion/gri30.yaml")
    chemkin = read(
        shared("networks/combustion/grimech30.dat"), thermo=shared("networks/combustion/thermo30.dat")
    )
    assert (chemkin.molecules, chemkin.reactions, chemkin.warnings) == (yaml.molecules, yaml.reactions, ())


def test_yeast_is_one_model_as_yaml_and_as_a_workbook():
    yaml, book = network("metabolic/yeast-GEM.yml.gz"), network("metabolic/yeast-GEM.xlsx")
    assert (chemistry(book), book.objective) == (chemistry(yaml), yaml.objective)
    for reaction in yaml.reactions:
        other = book.reaction[reaction.id]
        assert other.bounds == reaction.bounds
        assert other.net == pytest.approx(reaction.net, rel=1e-3)  # the workbook's equations are rounded


def test_the_equations_of_a_workbook_agree_with_its_matrix():
    path = shared("networks/metabolic/ecoli_core_model.xls")
    matrix = read(path, "matrix", part="Ecoli_core_S")
    spelled = [
        {
            id.replace("[c]", "").replace("[e]", "").replace("(e)", ""): n
            for id, n in column.items()
            if "[e]" not in id and "(e)" not in id
        }
        for found in (read(path), matrix)
        for column in columns(found).values()
    ]
    assert spelled[:95] == spelled[95:]


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        ("suite_00022-sbml-l1v2.xml", [{"S1": -1, "S2": Fraction(3, 10)}, {"S2": Fraction(-7, 10), "S1": 1}]),
        ("suite_00969-sbml-l3v1.xml", [{"X": 3}]),
        ("suite_01426-sbml-l3v1.xml", [{"A": -5}]),
    ],
)
def test_the_sbml_test_suite(file, expected):
    assert list(columns(network(f"kinetic/{file}")).values()) == expected


@pytest.mark.parametrize(
    ("file", "count"),
    [
        ("metabolic/ecoli_core_L2_formula_notes.xml", 20),
        ("metabolic/Ec_iAF1260_flux1.xml.gz", 304),
        ("kinetic/BIOMD0000000064_Teusink2000_glycolysis.xml", 7),
        ("kinetic/metatool_glycolysis_ppp.txt", 11),
    ],
)
def test_boundary_species(file, count):
    assert len(externals(network(file))) == count


@pytest.mark.parametrize(
    "file",
    [
        "astrochemistry/rate22_final.rates.gz",
        "astrochemistry/gas_reactions_kida.uva.2024.in.gz",
    ],
)
def test_formulas_from_names_balance_every_reaction(file):
    found = network(file)
    for reaction in found.reactions:
        change = {}
        for id, n in reaction.net.items():
            for symbol, count in (*found.molecule[id].formula.atoms, ("+", found.molecule[id].charge)):
                change[symbol] = change.get(symbol, 0) + n * count
        assert not any(change.values()), reaction
