"""The rates of UMIST and KIDA; KROME, UCLCHEM and CatReNet; and odd names in Chemkin."""

import pytest

from explorer import check
from explorer.formats.read import read
from explorer.model.network import Rate
from tests.formats import samples
from tests.formats.files import chemistry, equations, externals, load, refusal, sides
from tests.mechanisms.small_files import CATRENET, KROME, UCLCHEM
from tests.support import shared


def test_rates_in_every_range(tmp_path):
    assert load(tmp_path, samples.UMIST).reaction["2"].rates == (
        Rate("umist PH", (1.6e-9, 0, 2.3), (10, 100)),
        Rate("umist PH", (1e-9, 0, 2.3), (101, 3000)),
    )
    older = load(tmp_path, "7,CO,CRPHOT,,C,O,,,1.3e-17,1.2,105,M,10,41000\n")
    assert older.reactions[0].rates == (Rate("umist CR", (1.3e-17, 1.2, 105), (10, 41000)),)
    assert load(tmp_path, samples.KIDA).reactions[0].rates == (Rate("kida 1", (5, -0.5, 0)),)


def test_kida_in_upper_case(tmp_path):
    network = load(tmp_path, samples.KIDA.upper())
    assert (network.format, chemistry(network)["L-C3H"]) == ("kida", ("C3H", 0))


def test_krome(tmp_path):
    network = load(tmp_path, KROME)
    assert equations(network) == {
        "1": "H + E -> H+ + 2 E",
        "2": "H+ + E -> H",
        "2_2": "HE+ + [13C]O -> He + [13C]O+",
        "freezeout_CO": "CO -> CO_ice",
    }
    assert check(network).ok and chemistry(network)["[13C]O+"] == ("CO", 1)
    assert (
        "derivatives" in load(tmp_path, KROME + "@odeModifier_begin\ndn(1)=0\n@odeModifier_end").warnings[1]
    )


def test_a_published_krome_network_balances():
    found = check(read(shared("networks/astrochemistry/krome_react_COthin_ice")))
    assert {balance.atoms_verdict for balance in found.balances.values()} == {"balanced"}


def test_uclchem(tmp_path):
    network = load(tmp_path, UCLCHEM)
    assert list(equations(network).values()) == ["2 H -> H2", "#H + #13CO -> H13CO", "@SIO -> #SIO"]
    assert check(network).ok and chemistry(network)["H13CO"] == ("CHO", 0)
    assert network.reactions[1].rates[0].law == "uclchem LHDES"


def test_catrenet(tmp_path):
    network = load(tmp_path, CATRENET)
    assert equations(network) == {"r#1": "2 a -> aa", "r'2": "2 aa + b <-> aaaab", "r3": "01 <-> 0 + 1"}
    assert (externals(network), network.reaction["r3"].directions) == (["a", "b"], (-1,))
    assert network.reaction["r#1"].name == "r#1 (catalysed by ab, b; inhibited by c)"
    assert equations(load(tmp_path, "F: a\nr1\ta + a -> b\tb\n")) == {"r1": "2 a -> b"}


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("#CN+H<=>HC#N 1 0 0\n# a comment", ({"#CN": 1, "H": 1}, {"HC#N": 1}, True)),
        ("C=CO=C=O+H 1 0 0\nC=O/2.0/", ({"C=CO": 1}, {"C=O": 1, "H": 1}, True)),
        ("H+H(+(Q))=>C=O(+(Q)) 1 0 0", ({"H": 2}, {"C=O": 1}, False)),
        ("H(+A(1)(a))=(Q)(+A(1)(a)) 1 0 0", ({"H": 1}, {"(Q)": 1}, True)),
        ("H=(Q)+hv 1 0 0", ({"H": 1}, {"(Q)": 1}, False)),
    ],
)
def test_chemkin_names(tmp_path, lines, expected):
    text = f"ELEM H END\nSPECIES H C=CO C=O\n#CN HC#N (Q) A(1)(a)\nEND\nREACTIONS\n{lines}\nEND\n"
    assert sides(load(tmp_path, text)) == [expected]


def test_a_thermo_record_whose_phase_stands_early(tmp_path):
    record = samples.thermo("A", {"H": 1})
    early = record[:24] + "H  1               G " + record[45:]
    text = f"SPECIES A END\nTHERMO\n{early}END\nREACTIONS\nA=A 1 0 0\nEND\n"
    assert chemistry(load(tmp_path, text)) == {"A": ("H", 0)}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (KROME + "3,H,H,H2,1d0\n", "line 11: '3,H,H,H2,1d0' does not have the fields"),
        (KROME + "3,H,H,H,H2,H,NONE,NONE,1d0\n", "line 11:"),
        (KROME.replace("*/", ""), "line 5: '/* not read' is never closed"),
        (CATRENET.replace("[a&b]", "[a&b"), "line 3:"),
    ],
)
def test_refusals(tmp_path, text, message):
    assert message in refusal(tmp_path, text)


def test_a_spreadsheets_row_of_totals_is_no_reaction(tmp_path):
    network = load(tmp_path, "R1,R2,P1,P2,alpha\nH,H,H2,,1\nC,O,CO,,2\nTotal,,,,3\n")
    assert list(network.molecule) == ["H", "H2", "C", "O", "CO"] and "totals" in network.warnings[0]


def test_kromes_nuclei_and_fake_species_have_no_formula(tmp_path):
    network = load(tmp_path, "@format:idx,R,R,P,qeff,rate\n1, H, 2H, 3He, 5d0, 1d0\n2,FK1,,FK2,0,1d0\n")
    assert [m.id for m in network.molecules if m.formula is None] == ["2H", "3He", "FK1", "FK2"]


def test_catrenets_older_inhibitors_in_round_brackets(tmp_path):
    reaction = load(tmp_path, "Food: p\ns : p [q] (t) => q\n").reaction["s"]
    assert (reaction.equation, reaction.name) == ("p -> q", "s (catalysed by q; inhibited by t)")
