"""Seeded random networks, against sympy and against brute force."""

import itertools
import os
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linprog

from explorer.algebra.kernel import kernel
from explorer.reactons.bases import cone, minimal
from explorer.reactons.diagnosis.check import check
from explorer.reactons.find import find_reactons
from tests.reactons.helpers import (
    assert_conserved,
    assert_formulas_add_up,
    closed_nets,
    counts,
    example,
    shuffled,
    total,
    without_formulas,
)
from tests.reactons.random_networks import arbitrary_network, random_network
from tests.support import ROOT


def matrix(rows, keys):
    return sympy.Matrix(len(rows), len(keys), [row.get(key, 0) for row in rows for key in keys])


def assert_spans_null_space(basis):
    nets = closed_nets(basis)
    keys = sorted(set().union(*nets))
    found = matrix([*(reacton.counts for reacton in basis.reactons), *basis.signed_laws], keys)
    assert found.rows == found.rank() == len(matrix(nets, keys).nullspace())
    assert_conserved(basis)


def has_masses(nets, keys):
    """Whether some non-negative law holds all of `keys`, by SciPy."""
    columns = sorted(set(keys).union(*nets))
    rows = [[net.get(key, 0) for key in columns] for net in nets] or [[0] * len(columns)]
    bounds = [(key in keys, None) for key in columns]
    return linprog(np.zeros(len(columns)), A_eq=rows, b_eq=np.zeros(len(rows)), bounds=bounds).status == 0


ENTRIES = st.one_of(st.just(0), st.integers(-4, 4), st.fractions(-3, 3, max_denominator=7))


@given(st.lists(st.lists(ENTRIES, min_size=6, max_size=6), max_size=7))
def test_the_kernel_is_sympys(entries):
    rows = [{i: Fraction(n) for i, n in enumerate(row)} for row in entries]
    found = matrix(kernel(rows, range(6)), range(6))
    assert found.rows == found.rank() == 6 - matrix(rows, range(6)).rank()
    assert (matrix(rows, range(6)) * found.T).is_zero_matrix
    assert kernel(rows[::-1], range(6)) == kernel(rows, range(6))


@pytest.mark.parametrize("seed", range(40))
def test_both_bases_span_the_null_space_of_a_network_built_from_groups(seed):
    network = random_network(seed, groups=2 + seed % 4, reactions=4 + seed % 11).network
    chemical, lightest = find_reactons(network), find_reactons(network, "minimal")
    for basis in (chemical, lightest):
        assert not basis.opened
        assert not basis.signed_laws
        assert_spans_null_space(basis)
    assert lightest.status == "optimal"
    assert total(lightest) <= total(chemical)
    assert_formulas_add_up(chemical)


@pytest.mark.parametrize("seed", range(15))
def test_missing_formulas_do_not_cost_the_rest_theirs(seed):
    network = random_network(seed, reactions=12).network
    basis = find_reactons(without_formulas(network, [molecule.id for molecule in network.molecules[::4]]))
    assert not basis.opened
    assert_spans_null_space(basis)
    assert_formulas_add_up(basis)
    for element in basis.elements:
        assert all(network.molecule[key].formula.count(element.id) == n for key, n in element.counts.items())


def brute_force_total(nets, keys, size, most):
    """The least total of `size` independent laws, among all with free counts up to `most`."""
    reduced, pivots = matrix(nets, keys).rref()
    free = [j for j in range(len(keys)) if j not in pivots]
    grid = np.array(list(itertools.product(range(most + 1), repeat=len(free))))[1:]
    rest = -grid @ np.array(reduced[: len(pivots), free], dtype=float).T
    whole = (rest > -1e-9).all(axis=1) & (abs(rest - rest.round()) < 1e-9).all(axis=1)
    chosen = []
    for law in sorted(np.hstack([grid, rest.round()])[whole].tolist(), key=sum):
        if len(chosen) < size and np.linalg.matrix_rank([*chosen, law]) > len(chosen):
            chosen.append(law)
    assert len(chosen) == size
    return sum(map(sum, chosen))


@pytest.mark.parametrize("seed", range(120))
def test_the_minimal_basis_is_as_light_as_brute_force_finds(seed):
    basis = find_reactons(arbitrary_network(seed, molecules=6, reactions=3 + seed % 2))
    nets = closed_nets(basis)
    keys = sorted(set().union(*nets))
    assert_spans_null_space(basis)
    assert basis.status == "optimal"
    assert {key for r in basis.reactons for key in r.counts} == {
        key for key in keys if has_masses(nets, [key])
    }
    if basis.reactons:
        # No count in a lighter basis can exceed the total of the heaviest reacton.
        heaviest = sum(basis.reactons[-1].counts.values())
        assert total(basis) == brute_force_total(nets, keys, len(basis.reactons), heaviest)


@pytest.mark.parametrize("seed", range(40))
def test_exact_pivoting_alone_finds_as_many_reactons(seed, monkeypatch):
    network = arbitrary_network(seed, molecules=9, reactions=5)
    expected = find_reactons(network)
    monkeypatch.setattr(cone, "LARGEST", 0)
    found = find_reactons(network)
    assert (len(found.reactons), total(found)) == (len(expected.reactons), total(expected))


def test_a_spent_budget_is_reported(monkeypatch):
    network = random_network(3, groups=5, reactions=30, formulas=False).network
    networks = [network, *(arbitrary_network(seed, 9, 5) for seed in range(20))]
    best = [find_reactons(network) for network in networks]
    monkeypatch.setattr(minimal, "WORK", 0)
    found = [find_reactons(network) for network in networks]
    assert {basis.status for basis in found} == {"optimal", "best found"}
    for basis, optimal in zip(found, best, strict=True):
        assert total(basis) == total(optimal) or basis.status == "best found"
        assert_conserved(basis)


@pytest.mark.parametrize("seed", range(25))
def test_leaks_are_as_small_and_mends_as_few_as_brute_force_finds(seed):
    network = arbitrary_network(seed, molecules=5, reactions=6)
    found = check(network)
    nets = {reaction.id: reaction.net for reaction in network.reactions}

    def sound(keys):
        return has_masses(
            [nets[key] for key in keys], set(network.molecule) - set(found.massless) | set(found.leaking)
        )

    def subsets(keys):
        return (set(some) for size in range(len(keys) + 1) for some in itertools.combinations(keys, size))

    assert found.fewest
    assert sound(nets.keys() - found.to_open)
    assert len(found.to_open) == len(next(some for some in subsets(nets) if sound(nets.keys() - some)))
    for leak in found.leaks:
        keys = list(network.molecule)
        added = matrix([leak.reactions], nets) * matrix(list(nets.values()), keys)
        assert added == matrix([leak.net], keys)
        assert len({n > 0 for n in leak.net.values()}) == 1
        for other in leak.alternatives:
            assert sound(nets.keys() - found.to_open - {other} | {leak.mend} - {other})
    if len(found.leaks) == 1:
        assert len(found.leaks[0].reactions) == len(next(some for some in subsets(nets) if not sound(some)))


@pytest.mark.parametrize("seed", range(10))
def test_the_order_of_lines_does_not_matter(seed):
    built = random_network(seed, groups=5, reactions=12).network
    partial = without_formulas(built, [molecule.id for molecule in built.molecules[::3]])
    for network in (built, partial, arbitrary_network(seed, 9, 5), example("ecoli37")):
        for kind in (None, "minimal"):
            first, second = find_reactons(network, kind), find_reactons(shuffled(network, seed), kind)
            assert (first.reactons, first.signed_laws) == (second.reactons, second.signed_laws)
            assert counts(first) == counts(second)


SCRIPT = """
from explorer.reactons.diagnosis.check import check
from explorer.reactons.find import find_reactons
from tests.reactons.helpers import example, without_formulas
from tests.reactons.random_networks import arbitrary_network, random_network

networks = [example("ecoli37", "G6P -> GLC + PYR + PI"), *(arbitrary_network(s, 7, 6) for s in range(6))]
for seed in range(6):
    network = random_network(seed, groups=5, reactions=14).network
    networks += [network, without_formulas(network, [m.id for m in network.molecules[::3]])]
for network in networks:
    print(find_reactons(network), find_reactons(network, "minimal"), vars(check(network)))
"""


def test_the_hash_seed_does_not_matter():
    def output(seed):
        env = {**os.environ, "PYTHONHASHSEED": seed}
        return subprocess.run(
            [sys.executable, "-c", SCRIPT], cwd=ROOT, env=env, capture_output=True, check=True
        ).stdout

    assert output("1") == output("2") == output("3")
