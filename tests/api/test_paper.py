"""Every value that the paper gives, from Python."""

from collections import Counter

import numpy as np
import pytest
import sympy

import explorer
from explorer import examples

X = ("X1", "X2", "X3", "X4", "X5", "X6")


@pytest.fixture(scope="module")
def toy():
    return explorer.decompose(explorer.read(examples.TOY))


@pytest.fixture(scope="module")
def ecoli():
    return explorer.decompose(explorer.read(examples.ECOLI37), fluxes=examples.ECOLI37_FLUX)


def counts(reacton):
    return [reacton.counts.get(molecule, 0) for molecule in X]


@pytest.mark.parametrize(
    ("formula", "sigma", "orders", "shape", "linear", "cycles"),
    [
        ("O2", [0, 0, 0, 1, 1, 0], [0, 1, 0], (2, 1), ("X4", "X5"), []),
        ("H2", [1, 0, 1, 0, 1, 0], [1, 1, 0], (3, 2), ("X1", "X3", "X5"), []),
        ("CH2O", [1, 1, 2, 0, 0, 2], [2, 2, 2], (4, 3), ("X1", "X3", "X6", "X2"), [("X2", "X3", "X6")]),
    ],
)
def test_toy_reactons(toy, formula, sigma, orders, shape, linear, cycles):
    reacton = toy.reacton(formula)
    assert counts(reacton) == sigma
    order = {p.reaction: p.order for p in toy.partial_reactions if p.reacton == reacton.id}
    assert [order.get(reaction, 0) for reaction in ("R1", "R2", "R3")] == orders
    assert toy.matrix(reacton).reduced().shape == shape
    paths = toy.paths_of(reacton)
    assert [path.molecules for path in paths if path.kind == "linear"] == [linear]
    assert [path.molecules for path in paths if path.kind == "cycle"] == cycles
    assert {path.flow for path in paths} == {1}


def test_toy_state(toy):
    assert toy.state.origin == "unique"
    assert toy.state.fluxes == {"R1": 1, "R2": 1, "R3": 1}
    assert toy.state.external == {"X1": 1, "X2": -1, "X4": 1, "X5": -1}
    assert [toy.state.orders[molecule] for molecule in X] == [1, 2, 1, 1, 1, 1]
    assert not toy.warnings


def test_toy_matrices(toy):
    nu = sympy.Matrix([[-1, 0, 0], [-1, 0, 2], [1, -1, 0], [0, -1, 0], [0, 1, 0], [0, 1, -1]])
    assert toy.matrix().rows == X
    assert toy.matrix().sympy() == nu
    assert (toy.reacton_matrix().sympy().T * nu).is_zero_matrix
    steady = toy.matrix("CH2O", steady=True).reduced()
    assert (steady.rows, steady.columns) == (("X1", "X2", "X3", "X6"), ("R1", "R2", "R3", "F"))
    assert steady.numpy().tolist() == [[-1, 0, 0, 1], [-1, 0, 2, -1], [2, -2, 0, 0], [0, 2, -2, 0]]


def test_toy_unit_matrix(toy):
    unit = toy.unit_matrix("CH2O")
    assert Counter(row.split("#")[0] for row in unit.rows) == {"X1": 1, "X2": 2, "X3": 2, "X6": 2}
    assert Counter(column.split("#")[0] for column in unit.columns) == {"R1": 2, "R2": 2, "R3": 2, "F": 1}
    for line in (*unit.numpy(), *unit.numpy().T):
        assert sorted(line[line != 0]) == [-1, 1]
    assert len(unit.sympy().nullspace()) == 2


def test_toy_cycle_is_coupled_and_autocatalytic(toy):
    flux, cycle = toy.paths_of("CH2O")
    assert toy.couplings(flux)[cycle.id] == ("R1", "R2", "R3")
    assert toy.links(cycle.id)[flux.id] == ("X3", "X6")
    assert cycle.autocatalytic
    assert not cycle.carrier
    net = toy.matrix().numpy() @ [cycle.proof.rates[reaction] for reaction in ("R1", "R2", "R3")]
    assert dict(zip(X, net, strict=True)) == cycle.proof.net
    assert all(cycle.proof.net[molecule] > 0 for molecule in cycle.molecules)


def test_toy_minimal_basis(toy):
    minimal = explorer.decompose(explorer.example("toy"), basis="minimal")
    assert (minimal.reacton_matrix().numpy().sum(), toy.reacton_matrix().numpy().sum()) == (10, 11)
    assert [0, 1, 1, 1, 0, 2] in [counts(reacton) for reacton in minimal.reactons]


def test_ecoli_reactons(ecoli):
    assert ecoli.matrix().shape == (37, 28)
    sizes = sorted((len(r.counts), sum(r.counts.values())) for r in ecoli.reactons)
    assert sizes == [(2, 2)] * 5 + [(3, 3)] * 2 + [(8, 8), (12, 15), (16, 53), (17, 22)]
    sigma = ecoli.reacton_matrix().numpy()
    assert (sigma.sum(), np.count_nonzero(sigma)) == (114, 69)
    assert {r.name: r.counts["GLC"] for r in ecoli.reactons if "GLC" in r.counts} == {"carbon": 6}
    assert ecoli.matrix("carbon").reduced().shape == (16, 16)


def test_ecoli_carbon(ecoli):
    assert ecoli.state.external == {"GLC": 1, "O2": 6, "CO2": -6}
    trace = ecoli.trace("carbon", "glucose")
    assert [(fate.molecule, fate.flow) for fate in trace.fates] == [("CO2", pytest.approx(6))]
    assert {f.reaction: f.flow for f in trace.released} == pytest.approx({"R12": 2, "R15": 2, "R16": 2})
    (cycle,) = (path for path in ecoli.paths_of("carbon") if path.kind == "cycle")
    assert (cycle.molecules, cycle.flow, cycle.autocatalytic) == (("PEP", "PYR"), 3, False)


def test_ecoli_needs_a_state_to_be_chosen():
    structural = explorer.decompose(explorer.read(examples.ECOLI37))
    assert structural.state is None
    assert not structural.paths
    (warning,) = structural.warnings
    assert "3-dimensional" in warning
    assert "--flux" in warning
