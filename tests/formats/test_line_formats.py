"""UMIST, KIDA, METATOOL, BioNetGen and reaction SMILES."""

import pytest

from explorer.model.formula_names import formula_from_name
from explorer.model.smiles import formula_from_smiles
from tests.formats import samples
from tests.formats.files import chemistry, equations, externals, load, refusal


def test_umist(tmp_path):
    network = load(tmp_path, samples.UMIST)
    assert equations(network) == {"1": "C- + C -> C2 + e-", "2": "SiO -> Si + O", "3": "c-C3H2 -> C3 + 2 H"}
    found = chemistry(network)
    assert (found["C-"], found["e-"], found["c-C3H2"]) == (("C", -1), ("", -1), ("C3H2", 0))


@pytest.mark.parametrize(
    "text",
    [
        "7,CE,HE+,SIO,SI+,O,HE,,1,8.6e-10,0,0,10,41000\n",
        "7,IN,HE+,SIO,,SI+,O,HE,,8.6e-10,0,0,M,10,41000\n",
        "7,HE+,SIO,,SI+,O,HE,,8.6e-10,0,0,10,41000\n",
        "HE+,SIO,NAN,SI+,O,HE,NAN,8.6e-10,0,0,10,41000\n",
        '"7";"IN";"HE+";"SIO";"SI+";"O";"HE";"";1;8,6e-10\n',
        "P1,P2,P3,Type,R1,R2,alpha\nSI+,O,HE,IN,HE+,SIO,8.6e-10\n",
    ],
)
def test_umist_as_csv_in_upper_case(tmp_path, text):
    network = load(tmp_path, text)
    assert list(equations(network).values()) == ["HE+ + SIO -> SI+ + O + HE"]
    assert (chemistry(network)["HE+"], chemistry(network)["SIO"]) == (("He", 1), ("OSi", 0))


def test_kida(tmp_path):
    network = load(tmp_path, samples.KIDA)
    grain = "GRAIN- + H+ -> GRAIN0 + H"
    assert equations(network) == {"1": "l-C3H -> C3 + H+ + e-", "2": grain, "2_2": grain, "3": "2 XH -> H2"}
    assert (chemistry(network)["GRAIN-"], chemistry(network)["XH"]) == (("Grain", -1), ("H", 0))


def test_metatool(tmp_path):
    network = load(tmp_path, samples.METATOOL)
    assert equations(network) == {"Adh": "EtOH + NAD+ <-> 2PG + NADH", "Ox": "2 NADH + O2 -> 2 NAD+"}
    assert (externals(network), network.warnings) == (["EtOH", "O2"], ())


def test_bionetgen(tmp_path):
    network = load(tmp_path, samples.BIONETGEN)
    dimer = "A(b!1,s~0).A(b!1,s~0)"
    assert list(equations(network).values()) == [
        f"2 A(b,s~0) -> {dimer}",
        "Src() -> A(b,s~0) + Src()",
        f"{dimer} ->",
    ]
    assert externals(network) == ["Src()"]


def test_reaction_smiles(tmp_path):
    network = load(tmp_path, samples.SMILES)
    assert equations(network)["R2"] == "O=CCO + [OH-] -> OC=CO + [OH-]"
    assert (chemistry(network)["[OH-]"], chemistry(network)["C#N"]) == (("HO", -1), ("CHN", 0))


def test_spellings_of_one_structure_are_one_molecule_but_isomers_are_not(tmp_path):
    text = "id,reaction\na,CCO>[H+]>C=C.O\nb,[OH:1][CH2:2][CH3:3]>>COC\nc,C1CCC2CCCCC2C1>>C1CCC(C1)C1CCCC1\n"
    network = load(tmp_path, text)
    assert equations(network) == {
        "a": "CCO -> C=C + O",
        "b": "CCO -> COC",
        "c": "C1CCC2CCCCC2C1 -> C1CCC(C1)C1CCCC1",
    }
    assert "[OH][CH2][CH3] as CCO" in network.warnings[-1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (samples.UMIST + "4:AD:C-:C:C2\n", "line 4: '4:AD:C-:C:C2' does not have the fields"),
        (samples.KIDA[:-40], "line 6:"),
        (samples.KIDA.replace("XH         XH ", "XH XH         "), "out of their columns"),
        (samples.METATOOL.replace("EtOH + NAD+", "EtOH NAD+"), "line 10: 'EtOH NAD+' is not a metabolite"),
        (samples.BIONETGEN.replace("3 2 0", "3 9 0"), "line 13: there is no species '9'"),
        (samples.BIONETGEN[:-15], "cut short"),
        ("begin reaction rules\nA() -> B() k\nend reaction rules\n", "generate_network"),
        (samples.SMILES + "C1CC>>C\n", "line 4: 'C1CC' is not valid SMILES"),
    ],
)
def test_refusals(tmp_path, text, message):
    assert message in refusal(tmp_path, text)


def shown(composition):
    return composition and (str(composition[0]), composition[1])


@pytest.mark.parametrize(
    ("smiles", "expected"),
    [
        ("Cn1cnc2c1c(=O)n(C)c(=O)n2C", ("C8H10N4O2", 0)),  # caffeine
        ("c1cc[nH]c1", ("C4H5N", 0)),
        ("c1ccsc1", ("C4H4S", 0)),
        ("OP(=O)([O-])[O-]", ("HO4P", -2)),
        ("CS(=O)C", ("C2H6OS", 0)),
        ("C=1CC%12CC%12C1", ("C6H8", 0)),
        ("Cl/C=C\\Br", ("C2H2BrCl", 0)),
        ("[Fe+3].[13CH4].*C", ("C2H7FeR", 3)),
        *((text, None) for text in ("", "C(", "C)", "C=", "co", "ATP", "[Zz]", "C1CC")),
    ],
)
def test_formulas_from_smiles(smiles, expected):
    assert shown(formula_from_smiles(smiles)) == expected


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("H3+", ("H3", 1)),
        ("Ca2+", ("Ca", 2)),
        ("SO4-2", ("O4S", -2)),
        ("SO₄²⁻", ("O4S", -2)),
        ("CO3--", ("CO3", -2)),
        ("O(1D)", ("O", 0)),
        ("Ca(OH)2(aq)", ("CaH2O2", 0)),
        *((text, None) for text in ("X1", "S0", "glc", "")),
    ],
)
def test_formulas_from_names(name, expected):
    assert shown(formula_from_name(name)) == expected
