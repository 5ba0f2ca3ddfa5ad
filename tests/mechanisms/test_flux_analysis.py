"""The models of INCA, FreeFlux, influx_si and FluxML."""

from fractions import Fraction

import pytest

import explorer
from tests.formats.files import equations, externals, load, refusal
from tests.mechanisms.small_files import FLUXML, FREEFLUX, INCA, INFLUX
from tests.support import shared

HALF = Fraction(1, 2)


def test_inca(tmp_path):
    network = load(tmp_path, INCA)
    assert equations(network) == {"R1": "A.ext -> 3B", "R2": "3B + ATP <-> 2 C", "R3": "0.2 C -> Biomass"}
    assert [reaction.letters for reaction in network.reactions] == [
        (("A.ext", -1, "abcd"), ("3B", HALF, "abcd"), ("3B", HALF, "dcba")),
        (("3B", -1, "abcd"), ("C", 1, "ba"), ("C", 1, "cd")),
        (),
    ]
    assert externals(network) == ["A.ext", "ATP", "Biomass"] and "Only carbon" in network.warnings[0]


def test_freeflux(tmp_path):
    network = load(tmp_path, FREEFLUX + "v4\t0Suc(abcd)\tSucm(abcd)\t0\n")
    assert list(equations(network).values()) == [
        "A + 2 NADPH -> Suc",
        "Suc <-> 3PG + CO2 + NADPH",
        "3PG + NADPH -> 1.5 Biomass",
        "-> Sucm",
    ]
    assert network.reaction["v2"].letters[:2] == (("Suc", -HALF, "abcd"), ("Suc", -HALF, "dcba"))
    assert "coefficient 0" in network.warnings[0]


def test_influx(tmp_path):
    network = load(tmp_path, INFLUX)
    cut = network.reaction["cut"]
    assert (cut.equation, cut.directions, cut.subsystems) == ("Suc + 2 ATP <-> 2 Ac", (1,), ("further",))
    assert network.reaction["upt"].letters[1:] == (("Suc", HALF, "ABab"), ("Suc", HALF, "baBA"))
    assert externals(network) == ["Glc", "Out"]


def test_fluxml(tmp_path):
    network = load(tmp_path, FLUXML)
    assert network.fluxes == {"in1": 6, "in2": 2, "cut": 6, "outB": 2, "outC": 12}
    assert (network.exchange, externals(network)) == ({"cut": HALF}, ["A"])
    assert network.reaction["in2"].letters == (("A", -1, "ab"), ("B", 1, "ba"))
    assert network.reaction["cut"].letters == (("B", -1, "ab"), ("C", 1, "b"), ("C", 1, "a"))
    other = load(tmp_path, FLUXML, part="other")
    assert other.fluxes is None
    best = explorer.decompose(other, maximize="outC", bounds={"in2": (0, 2)})
    assert best.state.fluxes == pytest.approx(network.fluxes)


def test_fluxml_says_when_its_values_are_too_few_or_too_many(tmp_path):
    few = load(tmp_path, FLUXML.replace("cut/3 = outB;", ""))
    assert few.fluxes is None and "leave free: cut, outB, outC" in few.warnings[-1]
    many = load(
        tmp_path, FLUXML.replace("</variables>", '<fluxvalue flux="cut" type="net">5</fluxvalue></variables>')
    )
    assert many.fluxes["cut"] == 6 and "cut (net 5, now 6)" in many.warnings[-1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (INCA.replace("(dcba)", "(dcbe)"), "line 2: R1: the letters do not balance"),
        (FREEFLUX.replace("Biomass\t0", "Biomass"), "line 5: v3:"),
        (INFLUX.replace("Out (AB)", "Out (AB"), "line 5: 'Out (AB' is not a molecule"),
        (FLUXML.replace("cut/3", "cut*in1"), "line 10: 'cut*in1 = outB' is not linear"),
        (FLUXML.replace("in1 &gt;", "in3 &gt;"), "line 11: 'in3' is not a reaction"),
        (
            FLUXML.replace('cfg="a"/></reaction>', 'cfg="ab"/></reaction>'),
            "line 8: reaction outC: C has 1 atoms",
        ),
        (FLUXML.replace("in1 in2", "in1 in2 in3"), "3 ids for 2 variants"),
    ],
    ids=range(7),
)
def test_refusals(tmp_path, text, message):
    assert message in refusal(tmp_path, text)


@pytest.mark.parametrize(
    ("model", "fluxes"),
    [
        ("inca_toy/reactions.csv", "inca_toy/true_fluxes.csv"),
        ("freeflux/toy_reactions.tsv", "freeflux/toy_fluxes.tsv"),
        ("freeflux/ecoli_reactions.xlsx", "freeflux/ecoli_fluxes.xlsx"),
        ("fluxml_ecoli/ecoli_model_level_1.fml", None),
        ("fluxml_toy/spirallus_model_level_3.fml", None),
    ],
)
def test_published_models_balance_with_their_own_fluxes(model, fluxes):
    network = explorer.read(shared(f"atoms/files/{model}"))
    state = explorer.decompose(network, fluxes=fluxes and shared(f"atoms/files/{fluxes}")).state
    assert state.origin == "given" and state.exchange
    largest = max(map(abs, state.fluxes.values()))
    assert all(abs(state.external[id]) < 1e-6 * largest for id in state.unbalanced)


@pytest.mark.parametrize(
    ("model", "format", "mapped"),
    [("inca_cnecator/reactions.xlsx", "inca", 73), ("influx_ecoli/e_coli.netw", "influx", 86)],
)
def test_published_models_without_fluxes(model, format, mapped):
    network = explorer.read(shared(f"atoms/files/{model}"))
    assert (network.format, sum(bool(reaction.letters) for reaction in network.reactions)) == (format, mapped)
