"""Finding things by what people call them."""

import pytest

import explorer
from explorer import Formula, Molecule
from explorer.model.lookup import find_molecules

MOLECULES = [
    Molecule(id_, name, Formula.parse(formula), compartment=id_[-1])
    for id_, name, formula in [
        ("glc__D_e", "D-Glucose", "C6H12O6"),
        ("glc__D_c", "D-Glucose", "C6H12O6"),
        ("g6p_c", "D-Glucose 6-phosphate", "C6H11O9P"),
        ("fru_e", "D-Fructose C6H12O6", "C6H12O6"),
        ("lac__D_c", "D-Lactate", "C3H5O3"),
        ("lac__L_c", "L-Lactate", "C3H5O3"),
        ("s_1_c", "cobalt", "Co"),
        ("s_2_c", "monoxide", "CO"),
        ("co2_c", "CO2 CO2", "CO2"),
    ]
]


@pytest.mark.parametrize(
    ("text", "prefer", "ids"),
    [
        ("GLC__d_E", (), ["glc__D_e"]),
        ("M_g6p_c", (), ["g6p_c"]),
        ("glucose", (), ["glc__D_e", "glc__D_c"]),
        ("glucose", {"glc__D_e"}, ["glc__D_e"]),
        ("glucose-6-phosphate", (), ["g6p_c"]),
        ("fructose", (), ["fru_e"]),
        ("c6h12o6", {"fru_e"}, ["fru_e"]),
        ("lactate", {"lac__D_c"}, ["lac__D_c"]),
        ("L-lactate", {"lac__D_c"}, ["lac__L_c"]),
        ("CO", {"s_1_c"}, ["s_2_c"]),
        ("Carbon dioxide", (), ["co2_c"]),
    ],
)
def test_found(text, prefer, ids):
    assert [molecule.id for molecule in find_molecules(text, MOLECULES, prefer)] == ids


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("lactate", "could be lac__D_c"),
        ("co", "could be s_1_c"),
        ("glucos", "Near names: D-Glucose"),
        ("", "No mol"),
    ],
)
def test_never_guessed(text, message):
    with pytest.raises(explorer.NotFoundError, match=message):
        find_molecules(text, MOLECULES)


def test_reactons():
    toy = explorer.decompose(explorer.example("toy"))
    assert [toy.reacton(name).id for name in ("Carbon", "c", "C")] == ["C"] * 3
    assert toy.reacton("ch2o") == toy.reacton("OCH2") == toy.reacton("x2")
    with pytest.raises(explorer.NotFoundError, match="Near names: carbon"):
        toy.reacton("carbn")
