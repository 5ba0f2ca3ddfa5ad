"""Small networks of the kinds that other tools get wrong."""

import pytest

from explorer.model.errors import InputError
from explorer.reactons.diagnosis.check import check
from explorer.reactons.find import find_reactons
from tests.reactons.helpers import (
    assert_conserved,
    assert_formulas_add_up,
    counts,
    example,
    laws,
    text,
)

LUMP = "lump: G6P -> GLC + PYR + PI"


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (
            ["R + H <-> RH", "U <-> V", "V -> W"],
            [{"R": 1, "RH": 1}, {"H": 1, "RH": 1}, {"U": 1, "V": 1, "W": 1}],
        ),
        (["Mono -> 0.25 Tet"], [{"Mono": 1, "Tet": 4}]),
        (["P -> Q", "EQ -> E + P", "Q + E -> EQ"], [{"E": 1, "EQ": 1}, {"P": 1, "Q": 1, "EQ": 1}]),
        (["Chl + photon -> Chl*", "Chl* -> Chl"], [{"Chl": 1, "Chl*": 1}]),
        (["M + 2 N -> D + N"], [{"M": 1, "D": 1}, {"N": 1, "D": 1}]),
        (["A + cat -> B + cat"], [{"A": 1, "B": 1}]),
        (["2 A -> 3 B", "2 B -> 3 Z"], [{"A": 9, "B": 6, "Z": 4}]),
        (["-> A", "A ->"], []),
    ],
)
def test_reactons(lines, expected):
    basis = find_reactons(text(*lines))
    assert counts(basis) == laws(*expected)
    assert (basis.status, basis.signed_laws) == ("optimal", ())
    assert check(text(*lines)).ok


def test_a_molecule_on_both_sides_stays_there():
    (reaction,) = find_reactons(text("M + 2 N -> D + N")).network.reactions
    assert (reaction.reactants, reaction.products) == ({"M": 1, "N": 2}, {"D": 1, "N": 1})


def test_an_inconsistent_loop_has_no_reacton_and_its_leak_names_every_reaction():
    network = text("one: F -> G", "two: F -> 2 J", "three: J -> G")
    basis = find_reactons(network)
    assert (basis.reactons, basis.signed_laws) == ((), ())
    assert "one, two, three" in basis.warnings[0]
    (leak,) = check(network).leaks
    assert (set(leak.reactions), leak.smallest) == ({"one", "two", "three"}, True)


@pytest.mark.parametrize("name", ["photon", "quantum"])
def test_what_only_drives_a_cycle_is_massless_and_no_error(name):
    found = check(text(f"Chl + {name} -> Chl*", "Chl* -> Chl"))
    assert (found.ok, found.massless, found.leaks) == (True, (name,), ())


def test_light_that_is_absorbed_and_emitted_is_no_error():
    assert check(text("Chl + hv -> Chl*", "Chl* -> Chl + hv", "Chl* -> Chl")).ok


@pytest.mark.parametrize("lines", [["A -> 2 A"], ["A -> A + B"], ["A + B -> X", "X -> A + 2 B"]])
def test_what_comes_from_nothing_is_a_leak(lines):
    assert len(check(text(*lines)).leaks) == 1


def test_decimal_coefficients_balance_exactly():
    network = text("burn: 0.1 C3H8 + 0.5 O2 -> 0.3 CO2 + 0.4 H2O")
    assert check(network).balances["burn"].atoms_verdict == "balanced"
    basis = find_reactons(network)
    assert (basis.kind, dict(basis.opened), len(basis.reactons)) == ("chemical", {}, 3)
    assert_formulas_add_up(basis)


def test_one_wrong_reaction_costs_only_the_reactons_that_it_breaks():
    basis = find_reactons(example("ecoli37", LUMP))
    whole = find_reactons(example("ecoli37"))
    assert counts(basis) == laws(*(reacton.counts for reacton in whole.reactons if reacton.closed))
    assert len(basis.signed_laws) == 1
    assert "lump" in basis.warnings[0]
    assert_conserved(basis)
    assert counts(find_reactons(example("ecoli37", LUMP), open=["lump"])) == counts(whole)


def test_check_names_the_wrong_reaction_and_the_one_that_would_do_as_well():
    found = check(example("ecoli37", LUMP))
    (leak,) = found.leaks
    assert (found.to_open, found.fewest, leak.alternatives) == (("lump",), True, ("R1",))
    assert ("lump" in leak.reactions, len(leak.reactions), leak.smallest) == (True, 4, True)
    assert found.leaking == ("CO2", "GLC", "O2", "PYR")


def test_counts_have_no_bound():
    chain = [f"A{i + 1} -> 1000 A{i}" for i in range(120)]
    basis = find_reactons(text(*chain, "A120 + B -> Z", "2 B + 3 A0 -> Y", "Y + Z -> 7 W"))
    assert max(max(reacton.counts.values()) for reacton in basis.reactons) >= 10**360
    assert (len(basis.reactons), basis.signed_laws) == (2, ())
    assert_conserved(basis)


def test_atoms_that_outnumber_the_laws_give_no_negative_formula():
    basis = find_reactons(text("NaCl + KBr -> NaBr + KCl"))
    assert len(basis.reactons) == 3
    assert [reacton.formula for reacton in basis.reactons].count(None) == 1
    assert "negative" in basis.warnings[0]


def test_a_closed_pool_that_the_minimal_basis_passes_over_is_reported():
    toy = text("X1 + X2 -> X3", "X3 + X4 -> X5 + X6", "X6 -> 2 X2", "@external X4 X5")
    assert "1 closed pool, and the minimal basis shows 0" in find_reactons(toy).warnings[0]


def test_a_basis_that_cannot_be_had_is_refused():
    with pytest.raises(InputError, match="needs formulas"):
        find_reactons(text("A -> B"), "chemical")
    with pytest.raises(InputError, match="chemical or minimal"):
        find_reactons(text("A -> B"), "best")
