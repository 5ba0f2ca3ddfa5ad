"""Enzyme costs, arms, communities, rounded coefficients and biomass, each told by its structure."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest

import explorer
from tests.reactons.helpers import assert_conserved, text
from tests.support import shared

FORMULAS = {
    "glc": "C6H12O6",
    "pep": "C3H5O6P",
    "g6p": "C6H13O9P",
    "pyr": "C3H4O3",
    "lac": "C3H6O3",
    "et": "C2H6O",
    "co2": "CO2",
}


def network(*lines, formulas=FORMULAS):
    ids = {word for line in lines for word in line.split()}
    known = sorted(key for key in ids if key.split("_")[0] in formulas)
    return text(*lines, *(f"@formula {key} {formulas[key.split('_')[0]]}" for key in known))


def fates(found, source):
    return {fate.molecule: fate.flow for fate in found.trace("C", source).fates}


ISOZYMES = (
    "in1: -> glc",
    "in2: -> pep",
    "supply: -> q0",
    "draw1: 54.3 q0 -> q1",
    "draw2: 31.7 q0 -> q2",
    "arm: glc + pep -> half",
    "iso1: half + 0.001 q1 -> g6p + pyr",
    "iso2: half + 0.002 q2 -> g6p + pyr",
    "out1: g6p ->",
    "out2: pyr ->",
)


def test_an_arm_mixes_nothing_and_the_costs_still_limit_the_state():
    found = explorer.decompose(network(*ISOZYMES), maximize="out1", bounds={"supply": (0, 0.543)})
    assert list(found.kinds) == ["enzyme-constrained"]
    assert found.state.fluxes["arm"] == pytest.approx(10)
    assert fates(found, "glc") == pytest.approx({"g6p": 60})
    assert not any({"q0", "q1", "half"} & reacton.counts.keys() for reacton in found.traced.values())
    assert_conserved(found)


@pytest.mark.parametrize(
    "lines",
    [
        ISOZYMES,
        ("pool: q0 <->", "use1: q1 <-> q0", "use2: q2 <-> q0", *ISOZYMES[5:]),
        ("use1: -> q1", "use2: -> q2", *ISOZYMES[5:]),
        ("pool: -> q0", "iso1: glc + pep + 0.1 q0 -> g6p + pyr"),
    ],
    ids=["a pool", "draws written backwards", "no pool", "a pool alone"],
)
def test_check_finds_an_imbalance_beside_a_cost_and_no_other(lines):
    good = explorer.check(network(*lines, "ferment: glc + 0.0137 q1 -> 2 lac".replace("q1", enzyme(lines))))
    assert good.ok and not good.massless and "enzyme-constrained" in good.kinds
    bad = explorer.check(network(*lines, "ferment: glc + 0.0137 q1 -> 3 lac".replace("q1", enzyme(lines))))
    assert bad.unbalanced == ("ferment",)
    assert bad.balances["ferment"].atoms == {"C": 3, "H": 6, "O": 3}


@pytest.mark.parametrize(
    "cost, supply", [("0.003", "@external q1"), ("0.5", "d: -> q1"), ("250", "d: -> q1")]
)
def test_a_cost_may_be_external_or_a_round_number(cost, supply):
    lines = (*ISOZYMES[:2], ISOZYMES[5], f"iso: half + {cost} q1 -> g6p + pyr", *ISOZYMES[-2:], supply)
    found = explorer.decompose(network(*lines), maximize="out1", bounds={"in1": (0, 1)})
    assert list(found.kinds) == ["enzyme-constrained"]
    assert fates(found, "glc") == pytest.approx({"g6p": 6})


ARM_LAST = (
    "iso1: glc + pep + 0.001 q1 -> half",
    "iso2: glc + pep + 0.002 q2 -> half",
    "arm: half -> g6p + pyr",
)


@pytest.mark.parametrize("middle", [ISOZYMES[5:8], ARM_LAST], ids=["first", "last"])
@pytest.mark.parametrize("formula", [{}, {"half": "C9H17O12P"}], ids=["blank", "with a formula"])
def test_an_arm_mixes_nothing_at_either_end(middle, formula):
    written = network(*ISOZYMES[:5], *middle, *ISOZYMES[8:], formulas=FORMULAS | formula)
    found = explorer.decompose(written, maximize="out1", bounds={"supply": (0, 0.543)})
    assert found.state.fluxes["arm"] == pytest.approx(10)
    assert fates(found, "glc") == pytest.approx({"g6p": 60})
    assert explorer.check(written).ok


def test_a_real_intermediate_is_no_arm():
    lines = ("in: -> glc", "d: -> q1", "free: glc -> glc_c", "r: glc_c + 0.001 q1 -> 2 lac", "out: lac ->")
    found = explorer.decompose(network(*lines), maximize="out", bounds={"in": (0, 1)})
    assert [path.molecules for path in found.paths_of("C")] == [("glc", "glc_c", "lac")]


@pytest.mark.parametrize("others", [(), ("forth: glc + 0.002 q1 -> 2 lac",)])
def test_a_cost_may_be_written_as_a_product(others):
    good = explorer.check(network("d: <-> q1", "back: 2 lac -> glc + 0.003 q1", *others))
    assert good.ok and not good.massless and "enzyme-constrained" in good.kinds
    lines = ("d: <-> q1", "back: 3 lac -> glc + 0.003 q1", "ferment: glc -> 2 et + 2 co2 + 0.007 q1")
    assert explorer.check(network(*lines, *others)).unbalanced == ("back",)


def test_a_minor_product_with_no_formula_is_no_cost():
    lines = ("a -> b + 0.013 x", "b -> c + 0.027 x", "x -> y", "x -> z", "y ->", "z ->")
    assert not explorer.check(network(*lines)).kinds


def test_names_give_the_formulas_of_a_rounded_reaction():
    found = explorer.decompose(text("r: C5H10 -> 0.5 C2H4 + 1.3333 C3H6"), fluxes={"r": 1})
    assert "rounded" in found.kinds
    assert fates(found, "C5H10") == pytest.approx({"C2H4": 1, "C3H6": 4, "C5H10": 0}, abs=1e-3)


def enzyme(lines):
    return "q1" if any("q1" in line for line in lines) else "q0"


def test_costs_are_found_without_formulas():
    found = explorer.decompose(network(*ISOZYMES, formulas={}), fluxes=False)
    assert set().union(*(r.counts for r in found.reactons)) == {"glc", "pep", "g6p", "pyr"}


@pytest.mark.parametrize(
    "lines",
    [
        ("in: -> starch", "r: 0.01 starch + pyr -> glc"),
        ("in: -> photon", "r: glc + 2.137 photon -> 2 lac"),
        ("in: -> a", "in2: -> b", "r: a + 0.377 b -> c"),
    ],
)
def test_a_substrate_with_no_formula_is_no_cost(lines):
    assert not explorer.check(network(*lines)).kinds


def community(a, b, mistake=None):
    return network(
        "in: -> glc_m",
        f"a1: {a} glc_m -> glc_a",
        f"b1: {b} glc_m -> glc_b",
        "fa: glc_a -> 2 lac_a",
        "fb: glc_b -> 2 et_b + 2 co2_b",
        f"a2: lac_a -> {a} lac_m",
        f"b2: et_b -> {b} et_m",
        f"b3: co2_b -> {mistake or b} co2_m",
        *(f"out_{key}: {key}_m ->" for key in ("lac", "et", "co2")),
    )


@pytest.mark.parametrize("seed", range(4))
def test_a_community_loses_nothing_at_its_inner_exchanges(seed):
    a = random.Random(seed).randrange(1, 1000) / 1000
    b = round(1 - a, 3)
    bounds = {"a1": (0, 10), "b1": (4, 4)}
    found = explorer.decompose(community(a, b), maximize="in", bounds=bounds)
    assert (found.state.fluxes["fa"], found.state.fluxes["fb"]) == pytest.approx((10, 4))
    assert fates(found, "glc_m") == pytest.approx({"lac_m": 60 * a, "et_m": 16 * b, "co2_m": 8 * b})
    assert explorer.check(community(a, b)).ok
    assert_conserved(found)


def test_an_odd_ratio_is_a_mistake():
    assert explorer.check(community(0.25, 0.75, mistake=0.5)).unbalanced == ("b3",)
    alone = explorer.check(network("t: glc_e -> 2 glc_c", "f: glc_c -> 2 lac_c", "u: lac_c -> lac_e"))
    assert alone.unbalanced == ("t",) and not alone.kinds


def cracking(coefficient):
    formulas = {"fuel": "C11H22", "ethene": "C2H4", "propene": "C3H6"}
    return network(f"crack: fuel -> 3.5 ethene + {coefficient} propene", formulas=formulas)


@pytest.mark.parametrize("coefficient, lost", [("1.3333333", 0), ("1.333", 0.001), ("1.33", 0.01)])
def test_an_imbalance_within_rounding_is_none(coefficient, lost):
    assert explorer.check(cracking(coefficient)).ok
    found = explorer.decompose(cracking(coefficient), fluxes={"crack": 1})
    assert "rounded" in found.kinds and not found.opened
    assert fates(found, "fuel") == pytest.approx(
        {"ethene": 7, "propene": 4 - lost} | ({"fuel": lost} if lost else {})
    )


@pytest.mark.parametrize("coefficient", ["1.3343333", "1.335", "1.25", "1.5"])
def test_an_imbalance_beyond_rounding_is_found(coefficient):
    assert explorer.check(cracking(coefficient)).unbalanced == ("crack",)


def test_biomass_is_not_told_by_letters():
    wrong = network("BIO3: glc -> lac", "growth: glc -> et", "fine: glc -> 2 lac")
    assert explorer.check(wrong).unbalanced == ("BIO3", "growth")
    assert not explorer.check(text("BIO3: a + b -> c", "BIO4: c -> d")).opened


def test_biomass_is_told_by_its_term_or_its_shape():
    cell = network("r: 0.31 glc + 0.2 lac -> et")
    assert not explorer.check(cell).ok
    termed = replace(cell, reactions=(replace(cell.reactions[0], sbo=629),))
    for known in (termed, replace(cell, objective={"r": 1.0})):
        assert explorer.check(known).opened == {"r": "biomass pseudo-reaction"}


def test_a_network_with_nothing_closed_says_so():
    (warning,) = explorer.check(text("make: -> Prot", "lose: Prot ->")).warnings
    assert "Every reaction is open (one side is empty)" in warning


def test_a_published_mechanism_with_rounded_cracking():
    found = explorer.decompose(explorer.read(shared("networks/combustion/A2skeletal.yaml")), fluxes=False)
    assert "rounded" in found.kinds and not found.opened
    assert_conserved(found)
    given = sum(t.count for t in found.transfers if t[:3] == ("C", "R3", "POSF10325"))
    assert given == Fraction(11)
