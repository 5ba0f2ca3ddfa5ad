"""Networks from cobrapy, Cantera, numpy, SciPy, pandas and sympy."""

from fractions import Fraction

import cantera
import cobra
import numpy as np
import pandas
import pytest
import scipy.sparse
import sympy

from explorer.formats.models.objects import from_cantera, from_cobra, from_matrix
from explorer.formats.read import read
from explorer.model.errors import InputError, StateError
from tests.formats.files import chemistry, columns, sides
from tests.support import shared

ROWS = [[-1, 0], [0.1, -2]]


@pytest.mark.parametrize(
    "matrix",
    [
        ROWS,
        np.array(ROWS),
        np.array(ROWS, dtype=np.float32),
        scipy.sparse.csr_array(ROWS),
        sympy.Matrix([[-1, 0], [sympy.Rational(1, 10), -2]]),
    ],
)
def test_matrices(matrix):
    assert columns(from_matrix(matrix)) == {"R1": {"X1": -1, "X2": Fraction(1, 10)}, "R2": {"X2": -2}}


def test_a_data_frame_gives_its_labels_and_a_third_stays_a_third():
    frame = pandas.DataFrame({"v": [-1, 1 / 3]}, index=["A", "B"])
    assert columns(from_matrix(frame)) == {"v": {"A": -1, "B": Fraction(1, 3)}}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([1, 2],), "two dimensions"),
        (([[1, 2], [1]],), "two dimensions"),
        (([[1, np.nan]],), "row 1, column 2: 'nan' is not a number"),
        ((ROWS, ["A"]), "2 rows, but 1 molecules"),
        ((ROWS, None, ["v", "v"]), "repeated: v"),
    ],
)
def test_matrices_that_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        from_matrix(*arguments)


@pytest.mark.parametrize("convert", [from_cobra, from_cantera])
def test_another_kind_of_object_is_refused(convert):
    with pytest.raises(InputError, match="not str"):
        convert("model.xml")


@pytest.mark.filterwarnings("ignore:Solver status")
def test_a_cobrapy_model_with_its_solution():
    path = shared("networks/metabolic/e_coli_core.xml.gz")
    model, ours = cobra.io.read_sbml_model(str(path)), read(path)
    network = from_cobra(model, model.optimize())
    assert (network.reactions, network.objective) == (ours.reactions, ours.objective)
    assert network.fluxes["BIOMASS_Ecoli_core_w_GAM"] == pytest.approx(0.8739, abs=1e-4)
    model.objective_direction = "min"
    assert from_cobra(model).objective == {"BIOMASS_Ecoli_core_w_GAM": -1}
    with pytest.raises(InputError, match="lacks: other"):
        from_cobra(model, {"other": 1})
    model.reactions.EX_glc__D_e.lower_bound = 0
    with pytest.raises(StateError, match="infeasible"):
        from_cobra(model, model.optimize())


def test_a_cantera_solution_with_its_rates():
    path = shared("networks/combustion/gri30.yaml")
    gas = cantera.Solution(str(path))
    gas.TPX = 1500, cantera.one_atm, "CH4:1, O2:2, OH:0.01, H:0.01"
    network = from_cantera(gas)
    assert (sides(network), chemistry(network)) == (sides(read(path)), chemistry(read(path)))
    made = [
        sum(r.net.get(name, 0) * network.fluxes[r.id] for r in network.reactions)
        for name in gas.species_names
    ]
    assert made == pytest.approx(gas.net_production_rates)
