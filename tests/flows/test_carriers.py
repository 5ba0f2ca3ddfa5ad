"""Carriers are set aside, on small networks and at genome scale."""

import re
from collections import Counter
from dataclasses import replace

import pytest

import explorer
from tests.flows.networks import assert_paths_add_up, decomposed, model
from tests.support import shared

SHUTTLE = """
load: Acid + CoA -> AcylCoA + Water
unload: AcylCoA + Amine -> Amide + CoA
make: Precursor -> CoA
lose: CoA -> Waste
@external Acid Water Amine Amide Precursor Waste
@formula Acid C2H4O2
@formula Water H2O
@formula Amine CH5N
@formula Amide C3H7NO
@formula CoA C21H36N7O16P3S
@formula Precursor C21H36N7O16P3S
@formula Waste C21H36N7O16P3S
@formula AcylCoA C23H38N7O17P3S
"""
COFACTOR = re.compile(r"(coa|[aguc][mdt]p|nadp?h?|fad|fadh2|q8|q8h2|mql8|mqn8|thf|ACP|amet|ahcys)_[cp]")
GENOMES = ["iML1515.xml.gz", "iJO1366.json.gz"]


def genome(name):
    if name.startswith("iJO"):
        return model(name, bounds=Bounds(EX_glc_e=(-10, 1000)))
    return model(name)


class Bounds(dict):
    def __hash__(self):
        return hash(tuple(self.items()))


@pytest.mark.parametrize("trickle", [0, 1e-6, 1e-3])
def test_cargo_does_not_enter_its_carrier(trickle):
    shuttle = decomposed(SHUTTLE, fluxes={"load": 1, "unload": 1, "make": trickle, "lose": trickle})
    assert [(fate.molecule, fate.share) for fate in shuttle.trace("C", "Acid").fates] == [
        ("Amide", pytest.approx(1))
    ]
    (cycle,) = (path for path in shuttle.paths_of("C") if path.kind == "cycle")
    assert (cycle.molecules, cycle.carrier, cycle.flow) == (("AcylCoA", "CoA"), True, pytest.approx(21))
    assert_paths_add_up(shuttle, 1e-12)


def test_e_coli_core():
    core = model("e_coli_core.xml.gz")
    assert (len(core.network.molecules), len(core.network.reactions), len(core.reactons)) == (72, 95, 11)
    assert core.state.objective == pytest.approx(0.8739, abs=5e-5)
    trace = core.trace("carbon", "glucose")
    exits = Counter()
    for fate in trace.fates:
        exits[fate.reaction[:7].upper()] += fate.flow
    assert (trace.sources, trace.flow) == (("glc__D_e",), pytest.approx(60))
    assert exits == pytest.approx({"EX_CO2_": 22.81, "BIOMASS": 37.19}, abs=0.005)
    assert [way.molecule for way in core.flows["C"].entries] == ["glc__D_e"]
    assert_paths_add_up(core, 1e-9)


def test_the_tca_cycle_is_no_carrier():
    cycles = [path for path in model("e_coli_core.xml.gz").paths_of("C") if "cit_c" in path.molecules]
    assert any(path.kind == "cycle" for path in cycles)
    assert not any(path.carrier for path in cycles)


@pytest.mark.parametrize("trickle", [1e-5, 1e-2])
def test_a_trickle_of_cofactor_synthesis_moves_no_fate_by_more(trickle):
    network = explorer.read(shared("networks/metabolic/e_coli_core.xml.gz"))
    fluxes = dict(model("e_coli_core.xml.gz").state.fluxes)
    before = {fate[:2]: fate.flow for fate in model("e_coli_core.xml.gz").trace("C", "glucose").fates}
    added = [explorer.Reaction(f"make_{m}", "", {}, {m: 1}) for m in ("coa_c", "nad_c", "adp_c")]
    added += [explorer.Reaction(f"lose_{m}", "", {m: 1}, {}) for m in ("accoa_c", "nadh_c", "atp_c")]
    for reaction, change in {"PDH": 1, "ATPS4r": 1}.items():
        fluxes[reaction] += change * trickle
    fluxes |= {reaction.id: trickle for reaction in added}
    leaky = explorer.decompose(replace(network, reactions=network.reactions + tuple(added)), fluxes=fluxes)
    after = {fate[:2]: fate.flow for fate in leaky.trace("C", "glucose").fates}
    assert max(abs(before.get(place, 0) - after.get(place, 0)) for place in {*before, *after}) <= 23 * trickle


@pytest.mark.parametrize("name", GENOMES)
def test_glucose_reaches_co2_past_no_cofactor(name):
    trace = genome(name).trace("carbon", "glucose", "co2")
    through = sum(route.flow for route in trace.routes if any(map(COFACTOR.fullmatch, route.molecules)))
    assert through < 0.01 * trace.reached
    top = {reaction for route in trace.routes[:6] for reaction in route.reactions}
    assert {"GAPD", "ENO", "PDH", "GND", "ICDHyr"} <= top


@pytest.mark.parametrize("name", GENOMES)
def test_genome_scale_paths_add_up_and_biomass_makes_no_carbon(name):
    result = genome(name)
    assert_paths_add_up(result, 1e-8)
    assert all(way.reaction.startswith("EX_") for way in result.flows["C"].entries)
    linear = [path for path in result.paths_of("C") if path.kind == "linear" and "co2_e" in path.molecules]
    assert sum(path.flow for path in linear if any(map(COFACTOR.fullmatch, path.molecules))) < 0.19


def test_ijo1366_known_answers():
    result = genome("iJO1366.json.gz")
    assert result.state.objective == pytest.approx(0.9824, abs=5e-5)
    assert result.trace("carbon", "glucose", "co2").reached == pytest.approx(19.675, abs=1e-3)
    origins = result.trace("nitrogen", "lysine", backward=True).fates
    assert (origins[0].molecule, origins[0].share) == ("nh4_e", pytest.approx(1))
