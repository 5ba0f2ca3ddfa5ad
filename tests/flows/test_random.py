"""Seeded random networks, from reactions to paths."""

import random
from fractions import Fraction

import pytest

import explorer
from tests.flows.networks import assert_paths_add_up
from tests.reactons.random_networks import random_network


@pytest.mark.parametrize("exact", [True, False])
@pytest.mark.parametrize("seed", range(30))
def test_paths_add_up_to_the_flow_and_to_the_external_column(seed, exact):
    rng = random.Random(seed)
    network = random_network(seed, reactions=12, formulas=seed % 3 > 0).network
    fluxes = {
        r.id: Fraction(rng.randint(-4, 9), 3) if exact else rng.uniform(-4, 9) for r in network.reactions
    }
    result = explorer.decompose(network, fluxes=fluxes)
    assert_paths_add_up(result, 0 if exact else 1e-9)
    supplied = -(result.matrix().numpy() @ [float(flux) for flux in fluxes.values()])
    for reacton in (result.traced[key] for key in result.flows):
        linear = [path for path in result.paths_of(reacton) if path.kind == "linear"]
        for molecule, amount in zip(result.matrix().rows, supplied, strict=True):
            ends = sum(
                p.flow * ((p.molecules[0] == molecule) - (p.molecules[-1] == molecule)) for p in linear
            )
            assert float(ends) == pytest.approx(amount * reacton.counts.get(molecule, 0), abs=1e-9)
