"""Which cycles are autocatalytic."""

from collections import Counter

import pytest

import explorer
from tests.flows.networks import decomposed, model
from tests.support import shared

BRESLOW = """
aldol1: glycolaldehyde + formaldehyde -> glyceraldehyde
shift1: glyceraldehyde -> dihydroxyacetone
aldol2: dihydroxyacetone + formaldehyde -> tetrulose
shift2: tetrulose -> tetrose
split: tetrose -> 2 glycolaldehyde
@external formaldehyde glycolaldehyde
"""


def proven(decomposition, reacton):
    """Return the autocatalytic cycles, having worked out each proof from the reactions."""
    cycles = [path for path in decomposition.paths_of(reacton) if path.autocatalytic]
    for cycle in cycles:
        net = Counter()
        for reaction, rate in cycle.proof.rates.items():
            assert rate * decomposition.state.fluxes[reaction] > 0
            net.update({m: n * rate for m, n in decomposition.network.reaction[reaction].net.items()})
        assert {molecule: n for molecule, n in net.items() if n} == cycle.proof.net
        assert set(cycle.reactions) <= set(cycle.proof.rates)
        assert all(net[molecule] > 0 for molecule in cycle.molecules)
    return cycles


def test_the_formose_cycle_passes():
    (cycle,) = proven(decomposed(BRESLOW), "S1")
    assert len(cycle.molecules) == 5
    assert [molecule for molecule, n in cycle.proof.net.items() if n < 0] == ["formaldehyde"]


def test_a_single_reaction_passes():
    (cycle,) = proven(decomposed("grow: Food + X -> 2 X\n@external Food X"), "S1")
    assert (cycle.molecules, cycle.proof.net) == (("X",), {"Food": -1, "X": 1})


@pytest.mark.parametrize("basis", ["", "@formula E C2H2\n@formula S CH2\n@formula P CH2\n@formula ES C3H4"])
def test_an_enzyme_fails(basis):
    enzyme = decomposed(f"bind: E + S -> ES\nturn: ES -> E + P\n@external S P\n{basis}")
    cycles = [path for path in enzyme.paths if path.kind == "cycle"]
    assert cycles
    assert not any(path.autocatalytic for path in cycles)


def test_the_tca_cycle_fails_though_its_co2_is_fixed_again():
    core = model("e_coli_core.xml.gz")
    assert core.state.fluxes["PPC"] > 0
    assert any({"CS", "AKGDH"} <= set(path.reactions) for path in core.paths_of("C") if path.kind == "cycle")
    assert not any("AKGDH" in cycle.reactions for cycle in proven(core, "C"))


def test_no_variant_of_the_tca_cycle_passes_at_genome_scale():
    cycles = proven(model("iML1515.xml.gz"), "C")
    assert not any({"CS", "AKGDH"} <= set(cycle.reactions) for cycle in cycles)
    assert not any(cycle.carrier for cycle in cycles)


def test_a_replicator_passes_though_it_goes_round_whole():
    text = """
    bind: T + A + B -> TAB\n join: TAB -> TT\n part: TT -> 2 T\n @external A B T
    @formula A C10N5\n @formula B C9N3\n @formula T C19N8\n @formula TAB C38N16\n @formula TT C38N16
    """
    (cycle,) = proven(decomposed(text), "C")
    assert set(cycle.molecules) == {"T", "TAB", "TT"}


def test_the_glyoxylate_cycle_passes_and_the_tca_cycle_beside_it_fails():
    network = explorer.read(shared("networks/metabolic/e_coli_core.xml.gz"))
    acetate = explorer.decompose(network, bounds={"EX_glc__D_e": (0, 0), "EX_ac_e": (-10, 0)})
    cycles = proven(acetate, "C")
    assert any({"CS", "ICL", "MALS", "MDH"} <= set(cycle.proof.rates) for cycle in cycles)
    assert acetate.state.fluxes["AKGDH"] > 0
    assert all("ICL" in cycle.reactions for cycle in cycles if "CS" in cycle.reactions)
