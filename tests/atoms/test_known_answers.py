"""Positions and labelling against the known answers in shared/atoms."""

import csv
from collections import defaultdict

import pytest

import explorer
from tests.support import shared


def rows(path):
    with shared(f"atoms/{path}").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def worst_error(decomposition, name):
    experiments = defaultdict(list)
    for row in rows(f"{name}_tracers.csv"):
        experiments[row["experiment"]].append(f"{row['molecule']}={row['pattern']}:{row['fraction']}")
    expected = rows(f"{name}_expected.csv")
    of = list(dict.fromkeys(row["molecule"] for row in expected))
    found = {key: decomposition.label(tracers, of).molecules for key, tracers in experiments.items()}
    errors = []
    for row in expected:
        one, index = found[row["experiment"]][row["molecule"]], int(row["index"])
        value = one.positions[index - 1] if row["kind"] == "position" else one.masses[index]
        errors.append((abs(value - float(row["value"])), row))
    return max(errors, key=lambda error: error[0])


@pytest.mark.parametrize("name", ["toy", "tca", "ecoli"])
def test_given_maps_give_the_isotopomers_values(name):
    network = explorer.read(shared(f"atoms/labelling/{name}.txt"))
    decomposition = explorer.decompose(network, fluxes=shared(f"atoms/labelling/{name}_flux.csv"))
    error, row = worst_error(decomposition, f"labelling/{name}")
    assert error < 2e-4, row


@pytest.mark.parametrize("state", ["aerobic", "anaerobic", "glc_ac"])
def test_core_fates_by_position_with_no_map_given(state):
    network = explorer.read(shared("networks/metabolic/e_coli_core.xml.gz"))
    decomposition = explorer.decompose(network, fluxes=shared(f"atoms/core/{state}_flux.csv"))
    traces = {}
    for row in (row for row in rows("core/position_fates.csv") if row["state"] == state):
        key = row["source"], int(row["position"])
        trace = traces[key] = traces.get(key) or decomposition.trace("C", key[0], position=key[1])
        kind, _, place = row["quantity"].rpartition(" ")
        if kind == "CO2 at":
            parts = [f for f in trace.released if (f.molecule, f.reaction) == ("co2_e", place)]
        elif place == "biomass":
            parts = [f for f in trace.fates if f.reaction.startswith("BIOMASS")]
        else:
            parts = [f for f in trace.fates if f.molecule == place]
        assert 100 * sum(f.share for f in parts) == pytest.approx(float(row["percent"]), abs=0.01), row
        assert (trace.lost, trace.ties, trace.exchange) == (0, (), False)


def test_genome_scale_amino_acids_with_no_map_given():
    network = explorer.read(shared("networks/metabolic/iML1515.xml.gz"))
    decomposition = explorer.decompose(network, fluxes=shared("atoms/genome/aerobic_flux.csv"), only="C")
    error, row = worst_error(decomposition, "genome/aerobic")
    assert error < 0.002, row
