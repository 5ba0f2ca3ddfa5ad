"""Chemkin and Cantera mechanisms."""

from fractions import Fraction
from pathlib import Path

import cantera
import pytest
from cantera import yaml2ck

from explorer.formats.models.objects import from_cantera
from explorer.formats.read import read
from tests.formats import samples
from tests.formats.files import chemistry, columns, equations, load, refusal, sides, write

BARE = samples.CHEMKIN.replace(samples.THERMO, "")
DATA = Path(cantera.__file__).parent / "data"


def test_chemkin_ions_and_colliders(tmp_path):
    network = load(tmp_path, samples.CHEMKIN)
    assert list(equations(network).values()) == [
        "HCO+ + E- -> CO + H",
        "C2H3 + H <-> C2H4",
        "2 CH2(S) <-> C2H4",
    ]
    found = chemistry(network)
    assert (found["HCO+"], found["E-"], found["CH2(S)"]) == (("CHO", 1), ("", -1), ("CH2", 0))
    assert network.warnings == ()


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("h + 2H = 1-C4H8 1 0 0", ({"H": 3}, {"1-C4H8": 1}, True)),
        ("21-C4H8=>.5H+HV 1.0E 13 0 0", ({"1-C4H8": 2}, {"H": Fraction(1, 2)}, False)),
        ("H+(+CH2(S))=H + &\n H+(+CH2(S)) 1d13 0 0", ({"H+": 1}, {"H": 1, "H+": 1}, True)),
        ("H+ + H + M = 2 H+ + M 1 0 0", ({"H+": 1, "H": 1}, {"H+": 2}, True)),
        ("H=H+ 1 0 0\nREV / 0.0 0.0 0.0 /", ({"H": 1}, {"H+": 1}, False)),
        ("H=H+ 1 0 0\nREV / 0.5 0.0 0.0 /\nPLOG/1 2 3 4/\ndup", ({"H": 1}, {"H+": 1}, True)),
        ("H → H+ 1 0 0", ({"H": 1}, {"H+": 1}, False)),
    ],
)
def test_chemkin_equations(tmp_path, lines, expected):
    assert sides(load(tmp_path, f"elem H C\nspec H H+ 1-C4H8 CH2(S)\nreac\n{lines}\nend\n")) == [expected]


def test_thermo_data_from_an_option_a_neighbour_or_the_names(tmp_path):
    expected = chemistry(load(tmp_path, samples.CHEMKIN))
    from_names = load(tmp_path, BARE)
    assert chemistry(from_names) == expected and "species' names" in from_names.warnings[0]
    repeated = samples.THERMO.replace("END", samples.thermo("H", {"HE": 1}) + "END")
    assert chemistry(load(tmp_path, BARE, thermo=write(tmp_path, repeated, "second.txt"))) == expected
    write(tmp_path, samples.THERMO.replace("C   2H   4", "C   3H   4"), "therm_a.dat")
    write(tmp_path, samples.THERMO, "therm_b.dat")
    beside = load(tmp_path, BARE)
    assert chemistry(beside) == expected and "therm_b.dat" in beside.warnings[0]


def test_names_that_do_not_balance_give_no_formulas(tmp_path):
    network = load(tmp_path, "SPECIES S P END\nREACTIONS\nS=>P 1 0 0\nEND\n")
    assert chemistry(network) == {"S": (None, None), "P": (None, None)}
    assert "--thermo" in network.warnings[0]


def test_compositions_beyond_the_four_fields(tmp_path):
    fifth = samples.thermo("A", {"C": 1, "H": 1, "N": 1, "O": 1}).replace("1000.000    1", "1000.0CL  2 1")
    extended = samples.thermo("B", {}).replace("    1\n", "    1&\nC 1200 H 2\n")
    nasa9 = (
        "NO+   a comment\n 3 g 5/99 N   1.00O   1.00E  -1.00    0.00    0.00 0   30.0055514     990809.704\n"
    )
    text = f"SPECIES A B NO+ END\nTHERMO\n{fifth}{extended}{nasa9}END\nREACTIONS\nA=B 1 0 0\nEND\n"
    assert chemistry(load(tmp_path, text)) == {"A": ("CHCl2NO", 0), "B": ("C1200H2", 0), "NO+": ("NO", 1)}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (BARE.replace("=>CO+H", "=>CO2+H"), "line 7: 'CO2' is not a declared species, in 'HCO++E-=>CO2+H'"),
        (BARE.replace("=>CO+H", " CO+H"), "line 7: no arrow"),
        (samples.THERMO, "`thermo`"),
        ("SPECIES H END\nSITE/PT/\nEND\nREACTIONS\n", "surface"),
        (samples.CANTERA.replace("=> NO + M", "=> N + M"), "line 17: the species 'N' is not declared"),
        (samples.CANTERA.replace("NO = 0.5", "NO 0.5"), "should have one arrow"),
        (samples.CANTERA.replace("species: [H,", "species: [OH, H,"), "'OH' is not defined"),
        ("phases:\n- species: [{absent.yaml/species: all}]\n", "'absent.yaml', which was not found"),
        ("ideal_gas(name='gas')\n", "line 1: ideal_gas: 'species' is missing"),
    ],
)
def test_refusals(tmp_path, text, message):
    assert message in refusal(tmp_path, text)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("file", ["gri30_ion.yaml", "nDodecane_Reitz.yaml", "ohn.yaml"])
def test_the_chemkin_files_that_cantera_writes(tmp_path, file):
    gas = cantera.Solution(str(DATA / file), transport_model=None)
    yaml2ck.convert(gas, mechanism_path=tmp_path / "mechanism.inp")
    theirs, ours = from_cantera(gas), read(tmp_path / "mechanism.inp")
    assert columns(ours) == columns(theirs)
    assert chemistry(ours).items() >= chemistry(theirs).items()


def test_cantera_colliders_ions_and_the_species_no(tmp_path):
    network = load(tmp_path, samples.CANTERA)
    assert equations(network) == {
        "R1": "H + O2 <-> HO2",
        "R2": "NO+ + E -> NO",
        "last": "NO <-> 0.5 N2 + 0.5 O2",
    }
    assert (chemistry(network)["NO+"], chemistry(network)["E"]) == (("NO", 1), ("", -1))


def test_cantera_draws_on_a_file_beside_it(tmp_path):
    write(tmp_path, samples.CANTERA, "base.yaml")
    phase = (
        "species: [{base.yaml/species: [NO, N2, O2]}]\n  reactions: [{base.yaml/reactions: declared-species}]"
    )
    network = load(tmp_path, f"phases:\n- name: gas\n  kinetics: gas\n  {phase}\n")
    assert list(network.reaction) == ["last"]
    assert "NO+ + E + M => NO + M" in network.warnings[0]


@pytest.mark.parametrize(
    ("file", "phase"),
    [
        ("h2o2.yaml", None),
        ("gri30_ion.yaml", None),
        ("nDodecane_Reitz.yaml", None),
        ("example_data/ammonia-CO-H2-Alzueta-2023.yaml", None),
        ("ptcombust.yaml", "Pt_surf"),
        ("diamond.yaml", "diamond_100"),
        ("sofc.yaml", "oxide_surface"),
    ],
)
def test_the_files_that_come_with_cantera(file, phase):
    kind = cantera.Solution if phase is None else cantera.Interface
    theirs, ours = from_cantera(kind(str(DATA / file), phase or "")), read(DATA / file, part=phase)
    assert (columns(ours), chemistry(ours)) == (columns(theirs), chemistry(theirs))
