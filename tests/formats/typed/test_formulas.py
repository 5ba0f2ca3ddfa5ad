"""Formulas in their fields, and in names."""

import pytest

from explorer.formats.chemistry import stated_charge, stated_formula
from explorer.formats.equations.text import parse_text
from explorer.reactons.closing.spelled_formulas import with_spelled_formulas


@pytest.mark.parametrize(
    ("text", "right"),
    [
        ("Zn(NO3)2.6H2O", "H12N2O12Zn"),
        *((f"CuSO4{dot}5H2O", "CuH10O9S") for dot in (".", "·", " • ", "*", " x ")),
        ("CaSO4.0.5H2O", "CaHO4.5S"),
        ("CaSO₄·½H₂O", "CaHO4.5S"),
        ("C6H12O6.H2O", "C6H14O7"),
        ("Na2B4O7.10H2O", "B4H20Na2O17"),
        ("C10H14N2.2HCl", "C10H16Cl2N2"),
        ("Al2O3.2SiO2.2H2O", "Al2H4O9Si2"),
        ("2Na.O4S", "Na2O4S"),
        ("HPO4;HO4P", "HO4P"),
        ("HPO4, HO4P;", "HO4P"),
        *((same, same) for same in ("CH1.8N0.2O0.5", "C1.5H2O", "Fe0.95O", "C2H5.5R", "Ca0.5H2O")),
    ],
)
def test_fields(text, right):
    assert str(stated_formula(text)[0]) == right


@pytest.mark.parametrize("text", ["HPO4;H2PO4", "CuSO4·xH2O", "CuSO4.nH2O", "C6H12O6·", ";"])
def test_what_is_not_one_formula(text):
    with pytest.raises(ValueError):
        stated_formula(text)


def test_several_charges_must_agree():
    assert stated_charge("-2;2-") == -2
    with pytest.raises(ValueError, match="differ"):
        stated_charge("-2;-1")


def formulas(text):
    return {
        m.id: str(m.formula)
        for m in with_spelled_formulas(parse_text(text)).molecules
        if m.id != "hv" and m.formula
    }


@pytest.mark.parametrize(
    "text",
    [
        "S1 + S2 <-> S3",
        "C1 + C2 -> C3\nC3 + C1 -> C4\nC4 -> 2 C2",
        "H1 + H2 -> H3",
        "K + S <-> KS",
        "2 P -> P2\nP2 + B -> BP2",
        "Y2 + Y3 -> Y5",
    ],
)
def test_names_that_only_look_like_formulas(text):
    assert formulas(text) == {}


AIR = "O2 + hv -> 2 O\nO + O2 + M -> O3 + M\nO + O3 -> 2 O2\n"
OXYGEN = {"O": "O", "O2": "O2", "O3": "O3"}


@pytest.mark.parametrize(
    ("more", "found"),
    [
        ("O3 + hv -> O1D + O2\nO1D + M -> O + M", {"O1D": "O"}),
        ("N2 -> 2 N2D\nN2D + O2 -> NO + O", {"N2": "N2", "N2D": "N", "NO": "NO"}),
        ("VOC + O3 -> RO2\nO3 -> O2 + O\n2 O3 -> 3 O2\n2 O -> O2", {}),
        ("O3 -> PROD\nO + PROD -> O2", {}),
        ("ISOP + O3 -> O2\nISOP + O -> O2", {}),
    ],
)
def test_one_odd_name_leaves_the_other_formulas(more, found):
    assert formulas(AIR + more) == OXYGEN | found


def test_deuterium_and_a_mistyped_reaction_keep_their_formulas():
    assert formulas("N2 + D -> N2D\nN2D + H -> N2 + HD")["N2D"] == "DN2"
    assert formulas(AIR + "2 H2 + O2 -> 2 H2O\nCH4 + O2 -> CO2 + H2O")["CH4"] == "CH4"
