"""Real files of each field, from reading to their known answers."""

import csv
from collections import Counter
from functools import cache

import cantera
import pytest

import explorer
from tests.support import shared

# tests/reactons has the genome-scale models of E. coli and Recon3D.
ELSEWHERE = ("iML1515", "Recon3D", "iJO1366", "iAF1260")
NO_NETWORK = ("flux", "thermo", "suite_00973")


@cache
def decomposed(file):
    return explorer.decompose(explorer.read(shared(f"networks/{file}")), fluxes=False)


def total_count(result):
    return sum(sum(reacton.counts.values()) for reacton in result.reactons)


def test_every_network_of_the_manifest_decomposes_into_conserved_reactons():
    with shared("networks/manifest.tsv").open(encoding="utf-8") as stream:
        files = [row["file"] for row in csv.DictReader(stream, delimiter="\t", quoting=csv.QUOTE_NONE)]
    files = [file for file in files if not any(word in file for word in ELSEWHERE + NO_NETWORK)]
    assert len(files) > 20
    for file in files:
        result = decomposed(file)
        held = {id: [] for id in result.network.molecule}
        for reacton in result.reactons:
            for id, count in reacton.counts.items():
                assert count > 0
                held[id].append((reacton.id, count))
        for reaction in result.network.reactions:
            change = Counter()
            for id, n in reaction.net.items() if reaction.id not in result.opened else ():
                for reacton, count in held[id]:
                    change[reacton] += n * count
            assert not any(change.values()), (file, reaction.id)


@pytest.mark.parametrize(
    ("file", "laws", "most"),
    [
        ("metabolic/e_coli_core.xml.gz", 11, 720),
        ("metabolic/e_coli_core.json", 11, 720),
        ("metabolic/ecoli_core_model.xls", 11, 720),
        ("metabolic/sybil_Ec_core_react.tsv", 11, 510),
        ("metabolic/ecoli_core_L2_formula_notes.xml", 11, None),
        ("kinetic/BIOMD0000000009_Huang1996_MAPK.xml", 7, 32),
        ("kinetic/BIOMD0000000013_Poolman2004_Calvin.xml", 9, None),  # 7, and its implicit H2O and H+
        ("kinetic/bcr.net.gz", 6, 3348),
        ("combustion/gri30.yaml", 4, None),
        ("combustion/n-hexane-NUIG-2015.yaml.gz", 3, None),
        ("astrochemistry/rate22_final.rates.gz", 18, None),
    ],
)
def test_known_laws_and_total_counts(file, laws, most):
    result = decomposed(file)
    assert (len(result.reactons), result.signed_laws) == (laws, ())
    assert most is None or total_count(result) <= most


def test_the_pools_of_the_mapk_cascade_are_its_proteins():
    result = decomposed("kinetic/BIOMD0000000009_Huang1996_MAPK.xml")
    proteins = ["E1", "E2", "KPase", "KKPase", "KKK", "KK", "K"]
    assert sorted([id for id in proteins if id in r.counts] for r in result.reactons) == sorted(
        [id] for id in proteins
    )
    assert {count for reacton in result.reactons for count in reacton.counts.values()} == {1}


@pytest.mark.parametrize(
    ("file", "elements"), [("gri30.yaml", "CHNO"), ("n-hexane-NUIG-2015.yaml.gz", "CHO")]
)
def test_the_reactons_of_combustion_are_its_elements(file, elements):
    assert sorted(str(reacton.formula) for reacton in decomposed(f"combustion/{file}").reactons) == list(
        elements
    )


def test_gri_mech_gives_one_result_from_both_formats():
    yaml, chemkin = (decomposed(f"combustion/{file}").to_json() for file in ("gri30.yaml", "grimech30.dat"))
    for part in yaml.keys() - {"network", "source", "checksum", "warnings"}:
        assert chemkin[part] == yaml[part], part


@pytest.fixture
def flame():
    """Methane and air, on the way through ignition."""
    gas = cantera.Solution(str(shared("networks/combustion/gri30.yaml")))
    gas.TPX = 1300, cantera.one_atm, "CH4:1, O2:2, N2:7.52"
    reactor = cantera.IdealGasConstPressureReactor(gas, clone=False)
    integrator = cantera.ReactorNet([reactor])
    while reactor.T < 1900:
        integrator.step()
    return gas


def diagram_flows(gas):
    """The flow of carbon from each species to each other in Cantera's reaction path diagram."""
    flows = Counter()
    for words in map(str.split, cantera.ReactionPathDiagram(gas, "C").get_data().splitlines()[2:]):
        if len(words) == 4:
            flows[words[0], words[1]], flows[words[1], words[0]] = float(words[2]), -float(words[3])
    return flows


def differences(gas, result):
    """Our net flow less Cantera's, for the pairs where that is more than the rounding of its six digits."""
    rates, ours, theirs = explorer.from_cantera(gas).fluxes, Counter(), diagram_flows(gas)
    for transfer in result.transfers:
        ours[transfer.source, transfer.target] += transfer.count * rates[transfer.reaction]
    pairs = {(a, b) for pair in (*ours, *theirs) for a, b in [sorted(pair)] if a != b}
    found = {(a, b): ours[a, b] - ours[b, a] - theirs[a, b] + theirs[b, a] for a, b in pairs}
    return {(a, b): gap for (a, b), gap in found.items() if abs(gap) > 1e-5 * (theirs[a, b] + theirs[b, a])}


def test_carbon_flows_agree_with_canteras_diagram_wherever_it_keeps_every_atom(flame):
    result = explorer.decompose(explorer.from_cantera(flame), only=["C"])
    rates = result.network.fluxes
    total = sum(abs(transfer.count * rates[transfer.reaction]) for transfer in result.transfers)
    assert 0 < sum(map(abs, differences(flame, result).values())) < 2e-4 * total
    # Cantera's diagram has fewer carbons than the reaction in just these, of which only the last is forced.
    lossy = {"R134": 1, "R141": 1, "R177": 4}
    for index, reaction in enumerate(result.network.reactions):
        flame.set_multiplier(float(reaction.id not in lossy), index)
    assert sum(flow > 0 for flow in diagram_flows(flame).values()) > 200
    assert differences(flame, result) == {}
    for id, missing in lossy.items():
        flame.set_multiplier(0)
        flame.set_multiplier(1, int(id[1:]) - 1)
        carbons = sum(transfer.count for transfer in result.transfers if transfer.reaction == id)
        drawn = diagram_flows(flame)
        net = sum(abs(drawn[a, b] - drawn[b, a]) for a, b in list(drawn) if a < b)
        assert net == pytest.approx((carbons - missing) * abs(rates[id]), rel=1e-4)
