"""Conservation relations and the link matrix."""

import pytest
import sympy

import explorer
from explorer.formats.read import read
from explorer.model.errors import InputError
from explorer.reactons.bases.conservation import conservation
from tests.reactons.helpers import text
from tests.reactons.random_networks import arbitrary_network
from tests.support import shared

ENZYME = ("E + S <-> ES", "ES -> E + P")


@pytest.mark.parametrize("seed", range(20))
def test_the_link_matrix_rebuilds_the_stoichiometry_from_independent_rows(seed):
    found = conservation(arbitrary_network(seed, molecules=7, reactions=2 + seed % 5))
    whole, reduced = found.stoichiometry.sympy(), found.reduced.sympy()
    assert found.link.sympy() * reduced == whole
    assert reduced.rows == reduced.rank() == whole.rank() == len(found.independent)
    assert found.matrix.sympy().rank() == len(found.dependent) == whole.rows - whole.rank()
    assert not (found.matrix.numpy() @ found.stoichiometry.numpy()).any()


def test_external_molecules_are_constant_and_exchanges_count():
    assert conservation(text(*ENZYME, "@external S P")).relations == ({"E": 1, "ES": 1},)
    assert conservation(text(*ENZYME, "P ->")).relations == ({"E": 1, "ES": 1},)


def test_a_signed_relation_is_kept():
    (relation,) = conservation(text("A + B ->")).relations
    assert sorted(relation.values()) == [-1, 1]


def test_the_dependent_molecules_can_be_chosen():
    assert conservation(text(*ENZYME), dependent=["ES", "P"]).independent == ("E", "S")
    with pytest.raises(InputError, match="P cannot be dependent"):
        conservation(text(*ENZYME), dependent=["E", "ES", "P"])


def test_a_total_never_takes_the_name_of_a_molecule():
    (equation,) = conservation(text("T1 -> T2")).equations()
    assert equation.rhs == sympy.Symbol("T1_")


def test_the_calvin_cycle_conserves_adenine_and_phosphate():
    found = conservation(read(shared("networks/kinetic/BIOMD0000000013_Poolman2004_Calvin.xml")))
    adenine, phosphate = found.relations
    assert adenine == {"ADP_ch": 1, "ATP_ch": 1}
    assert (phosphate["Pi_ch"], phosphate["RuBP_ch"], phosphate["ATP_ch"]) == (1, 2, 1)


@pytest.mark.parametrize("function", [explorer.check, explorer.conservation])
def test_what_is_no_network_is_refused(function):
    with pytest.raises(explorer.InputError, match=f"{function.__name__} takes a Network, not a str"):
        function("model.xml")
