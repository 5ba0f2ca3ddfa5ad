"""Open reactions hand on what they really do, and the rest crosses the boundary."""

from fractions import Fraction

import pytest

from explorer.formats.equations.text import parse_text
from explorer.reactons.find import find_reactons
from explorer.transfers.pairing import find_transfers
from tests.transfers.textbook import FORMULAS, basis_of, links_of


def open_links(equation, *closed, **options):
    return links_of(basis_of(equation, *closed, opened=["R1"], **options))


def test_biomass_gives_back_its_cofactors_and_nothing_else():
    assert open_links(
        "50 atp + 2 accoa + 5 glu + 10 nadph + 3 pyr + 1 g6p + 4 ala + 1 gtp"
        " -> 49 adp + 49 pi + 2 coa + 4 akg + 10 nadp + 2 ppi"
    ) == {
        "atp>adp": "C490N245P98",
        "atp>pi": "P49",
        "atp>ppi": "P2",
        "gtp>ppi": "P2",
        "accoa>coa": "C42N14P6S2",
        "glu>akg": "C20",
        "nadph>nadp": "C210N70P30",
    }


def test_adp_comes_from_atp_and_not_from_its_look_alike():
    links = open_links("0.1 dgtp + 5 atp + ala -> 5 adp + 5 pi", "atp + glc -> adp + g6p")
    assert links == {"atp>adp": "C50N25P10", "atp>pi": "P5"}


def test_biomass_with_a_balanced_formula_takes_all_that_is_not_given_back():
    formulas = FORMULAS | {"cell": "C40N13PS", "a": FORMULAS["dgtp"]}
    equation = "a + 5 atp + ala + val + glu + asp + ser + cys + 2 gly + pyr -> cell + 5 adp + 5 pi + ppi"
    links = open_links(equation, "atp + glc -> adp + g6p", formulas=formulas)
    assert (links["atp>adp"], links["atp>pi"], links["a>ppi"]) == ("C50N25P10", "P5", "P2")
    assert {link for link in links if link.startswith("glu")} == {"glu>cell"}
    assert links["glu>cell"] == "C5N"


def test_a_by_product_is_not_paired_with_whatever_is_left():
    assert open_links("2 ala + 3 val + 0.5 trp -> 0.1 succ") == {}
    assert open_links("2 ala + protein -> 1.4 succ + biomass") == {}


def test_a_product_with_no_formula_is_left_unpaired():
    assert open_links("2 ala + 3 val + 4 atp -> biomass + 4 adp") == {"atp>adp": "C40N20P8"}


def test_a_pool_with_a_formula_is_made_of_its_parts():
    formulas = FORMULAS | {"protein": "C4H8NO2"}
    assert open_links("0.5 ala + 0.5 val -> protein", formulas=formulas) == {
        "ala>protein": "C1.5N0.5",
        "val>protein": "C2.5N0.5",
    }


def test_a_pool_gets_no_more_than_it_holds():
    basis = basis_of("ala + val -> protein", formulas=FORMULAS | {"protein": "C7H14N2O3"}, opened=["R1"])
    carbon = {t.source: t.count for t in find_transfers(basis)[0] if t.reacton == "C"}
    assert carbon == {"ala": Fraction(21, 8), "val": Fraction(35, 8)}


def test_a_pool_with_an_r_group_gets_the_carbon_that_it_states():
    links = open_links("0.5 octanoate + 0.5 decanoate -> acid", formulas=FORMULAS | {"acid": "CO2R"})
    assert links.keys() == {"octanoate>acid", "decanoate>acid"}
    assert sum(float(atoms[1:]) for atoms in links.values()) == pytest.approx(1)


def test_each_trna_is_given_back_by_its_own_aminoacyl():
    formulas = FORMULAS | {
        "ta": "C10H17O10PR",
        "tb": "C10H17O10PR",
        "ya": "C13H22NO11PR",
        "xb": "C15H26NO11PR",
    }
    links = open_links(
        "0.5 ya + 0.5 xb -> 0.5 ta + 0.5 tb + protein",
        "ta + ala + atp -> ya + amp + ppi",
        "tb + val + atp -> xb + amp + ppi",
        formulas=formulas,
    )
    assert links == {"ya>ta": "C5P0.5", "xb>tb": "C5P0.5"}


def test_a_wrong_formula_costs_only_the_atoms_that_are_wrong():
    formulas = FORMULAS | {"pyr": "C4H4O3"}
    assert open_links("lac + nad -> pyr + nadh", formulas=formulas) == {
        "lac>pyr": "C3",
        "nad>nadh": "C21N7P2",
    }


def test_without_formulas_biomass_gives_back_what_closed_reactions_pair():
    network = parse_text("""
        kinase: ATP + Glc -> ADP + G6P
        hydrolase: ATP -> ADP + Pi
        lyase: G6P -> 2 Ala + Pi
        biomass: 30.5 ATP + 2 Ala + 0.5 G6P -> 30 ADP + 30 Pi
    """)
    transfers, _ = find_transfers(find_reactons(network))
    assert {t[2:4] for t in transfers if t.reaction == "biomass"} == {("ATP", "ADP"), ("ATP", "Pi")}


def test_nothing_in_an_open_reaction_is_forced():
    transfers, _ = find_transfers(basis_of("atp + ala -> adp + pi", opened=["R1"]))
    assert {transfer.evidence for transfer in transfers} == {"rule"}
