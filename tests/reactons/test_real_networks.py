"""The known answers for published models."""

from dataclasses import replace
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import pytest

from explorer.algebra.kernel import kernel
from explorer.formats.read import read
from explorer.reactons.diagnosis.check import check
from explorer.reactons.find import find_reactons
from tests.reactons.helpers import (
    assert_conserved,
    assert_formulas_add_up,
    counts,
    shuffled,
    total,
    without_formulas,
)
from tests.support import shared

CORE = "metabolic/e_coli_core.xml.gz"
IJO = "iJO1366, as cobrapy ships it"
IML = "metabolic/iML1515.xml.gz"
RECON = "metabolic/Recon3D.xml.gz"
IAF = "metabolic/Ec_iAF1260_flux1.xml.gz"


@cache
def network(name):
    if name == IJO:
        return read(Path(find_spec("cobra").origin).parent / "data" / "iJO1366.xml.gz")
    return read(shared(f"networks/{name}"))


@cache
def basis(name, kind=None):
    return find_reactons(network(name), kind)


@pytest.mark.parametrize("name", [CORE, "metabolic/e_coli_core.json"])
def test_the_reactons_of_e_coli_core_are_known_by_sight(name):
    found = basis(name)
    pools = {"C21H26N7O14P2", "C21H25N7O17P3", "C49H74O4", "C21H32N7O16P3S", "C10H12N5O7P"}
    assert {str(r.formula) for r in found.reactons if r.closed} == pools
    assert sorted(str(r.formula) for r in found.reactons if not r.closed) == [
        "C",
        "H",
        "H",
        "H4N",
        "O",
        "O3P",
    ]
    assert total(found) == 720
    assert {"Coenzyme A", "Ubiquinone-8", "Ammonium"} < {r.name for r in found.reactons}
    assert [e.name for e in found.elements] == ["carbon", "nitrogen", "phosphorus", "sulphur"]
    assert (len(found.opened), found.warnings) == (21, ())
    assert_formulas_add_up(found)
    assert check(network(name)).ok


@pytest.mark.parametrize(("name", "size", "most"), [(IJO, 101, 154_006), (IML, 98, 146_583)])
def test_chemical_bases_at_genome_scale(name, size, most):
    found = basis(name)
    assert (len(found.reactons), found.signed_laws) == (size, ())
    assert total(found) <= most
    assert sum(reacton.kind == "balance" for reacton in found.reactons) <= 4
    assert len({reacton.name for reacton in found.reactons}) == size


@pytest.mark.parametrize(
    ("name", "size", "most"),
    [
        (CORE, 11, 510),
        (IJO, 101, 91_865),
        ("kinetic/bcr.net.gz", 6, 3_348),
        ("kinetic/BIOMD0000000009_Huang1996_MAPK.xml", 7, 32),
    ],
)
def test_minimal_bases_are_proved(name, size, most):
    found = basis(name, "minimal")
    assert (len(found.reactons), total(found), found.status) == (size, most, "optimal")
    assert_conserved(found)


@pytest.mark.parametrize(
    ("name", "size"),
    [
        ("metabolic/iJO1366.json.gz", 101),
        ("kinetic/BIOMD0000000013_Poolman2004_Calvin.xml", 7),
        ("combustion/gri30.yaml", 4),
        ("combustion/n-hexane-NUIG-2015.yaml.gz", 3),
        ("astrochemistry/rate22_final.rates.gz", 18),
    ],
)
def test_the_number_of_laws(name, size):
    assert (len(basis(name).reactons), basis(name).signed_laws) == (size, ())
    assert_conserved(basis(name))


@pytest.mark.parametrize(
    "name",
    [
        IJO,
        IML,
        RECON,
        IAF,
        "metabolic/yeast-GEM.yml.gz",
        "metabolic/iMM904_progesterone.json.gz",
        "astrochemistry/rate22_final.rates.gz",
        "prebiotic/formose_huck_full.txt",
    ],
)
def test_formulas_add_up_in_whole_atoms(name):
    found = basis(name)
    assert_conserved(found)
    assert_formulas_add_up(found)
    assert all(type(n) is int for r in found.reactons if r.formula for _, n in r.formula.atoms)


def test_recon3d_has_356_laws_as_written_and_one_more_for_each_implicit_molecule():
    found = basis(RECON)
    written = [reaction.net for reaction in network(RECON).reactions if reaction.id not in found.opened]
    implicit = {molecule.id for molecule in found.network.molecules if molecule.implicit}
    assert len(kernel(written, sorted(set().union(*written)))) == 356
    assert (len(implicit), len(found.reactons), found.signed_laws) == (3, 359, ())
    assert sum(not implicit.isdisjoint(reaction.net) for reaction in found.network.reactions) == 2802


def test_check_finds_the_uncharged_proton_of_recon3d():
    suspect = check(network(RECON)).suspects[0]
    assert ("h_c" in suspect.molecules, suspect.charge) == (True, 1)
    assert suspect.mended > 2000


def test_iaf1260_has_38_closed_pools():
    assert sum(reacton.closed for reacton in basis(IAF).reactons) == 38


def test_formulas_that_are_left_out_are_inferred_at_genome_scale():
    model = network(IJO)
    found = find_reactons(without_formulas(model, {molecule.id for molecule in model.molecules[::20]}))
    carbon, whole = found.elements[0].counts, basis(IJO).elements[0].counts
    assert carbon.items() <= whole.items()
    assert len(carbon) > 0.99 * len(whole)
    assert len(found.reactons) == 101
    assert_formulas_add_up(found)


def test_the_order_of_lines_does_not_matter_at_genome_scale():
    assert find_reactons(shuffled(network(IML), 1)).reactons == basis(IML).reactons


def test_a_slip_in_a_model_with_no_formulas_is_found():
    model = without_formulas(network(CORE), network(CORE).molecule)
    reactions = tuple(
        replace(r, products={**r.products, "co2_c": 2}) if r.id == "PDH" else r for r in model.reactions
    )
    found = check(replace(model, reactions=reactions))
    assert found.to_open == ("PDH",)
    assert counts(find_reactons(model, open=["PDH"])) == counts(basis(CORE, "minimal"))


def test_the_proton_leaks_from_the_luca_network():
    found = check(network("prebiotic/LUCA_wimmer2021_reactions.csv"))
    assert (found.leaking, found.to_open, found.fewest) == (("C00080",), ("R10092",), True)
