"""What is opened, what is made up for, and what is read or inferred where a formula is missing."""

import pytest

from explorer.model.errors import InputError, NotFoundError
from explorer.reactons.find import find_reactons
from tests.reactons.helpers import assert_conserved, assert_formulas_add_up, counts, example, laws, text

FORMULAS = {
    "fum": "C4H2O4 -2",
    "mal": "C4H4O5 -2",
    "oaa": "C4H2O5 -2",
    "pyr": "C3H3O3 -1",
    "for": "CHO2 -1",
    "co2": "CO2 0",
    "h2o": "H2O 0",
}


def acids(*lines):
    """A network in which the molecules of FORMULAS have theirs."""
    used = " ".join(lines).split()
    return text(*lines, *(f"@formula {key} {formula}" for key, formula in FORMULAS.items() if key in used))


def element(basis, symbol):
    return next(element for element in basis.elements if element.id == symbol)


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("r: A ->", "one side is empty"),
        ("BIOMASS_core: A + B -> Z", "biomass pseudo-reaction"),
        ("r: A + B -> biomass", "biomass pseudo-reaction"),
        ("r: 0.31 A + 0.22 B + 0.47 Z -> lipid", "pool pseudo-reaction"),
        ("acyl_pool: 0.3 A + 0.7 B -> acyl", "pool pseudo-reaction"),
        ("growth_factor_binding: A + B -> Z", None),
        ("pool_leak: A -> B", None),
        ("r: A + OH -> 0.37 B + 0.63 Z + 0.5 Q", None),
        ("r: biomass -> char + gas", None),
    ],
)
def test_pseudo_reactions_are_opened_and_chemistry_is_not(line, reason):
    assert list(find_reactons(text(line)).opened.values()) == ([reason] if reason else [])


def test_a_reaction_out_of_balance_is_opened_and_named_with_the_reason():
    basis = find_reactons(acids("bad: mal -> pyr", "good: oaa -> pyr + co2"))
    assert basis.opened == {"bad": "out of balance: C -1, H -1, O -2"}
    assert "bad (out of balance: C -1, H -1, O -2)" in basis.warnings[0]
    assert element(basis, "C").counts["mal"] == 4
    assert not element(basis, "C").closed
    assert all("mal" not in reacton.counts for reacton in basis.reactons)


@pytest.mark.parametrize(
    ("lines", "implicit"),
    [
        (["fum -> mal"], ["H2O"]),
        (["oaa -> pyr + co2"], ["H+"]),
        (["mal -> oaa"], ["H"]),
        (["fum -> mal", "mal -> oaa", "oaa -> pyr + co2"], ["H2O", "H+", "e-"]),
    ],
)
def test_as_few_implicit_molecules_as_can_make_up_for_h_o_and_charge(lines, implicit):
    basis = find_reactons(acids(*lines))
    added = [molecule for molecule in basis.network.molecules if molecule.implicit]
    assert [molecule.id for molecule in added] == [f"{label}_implicit" for label in implicit]
    assert all(molecule.external for molecule in added)
    assert not basis.opened
    assert_conserved(basis)
    assert_formulas_add_up(basis)


def test_open_and_close_override():
    network = acids("bad: mal -> pyr", "good: fum -> mal")
    basis = find_reactons(network, open=["GOOD"], close=["bad"])
    assert basis.opened == {"good": "opened on request"}
    assert counts(basis) == laws({"mal": 1, "pyr": 1})
    assert basis.reactons[0].formula is None
    assert "do not conserve C" in basis.warnings[0]


def test_a_reaction_that_is_not_there_or_is_asked_both_ways_is_refused():
    network = text("lump: A -> B")
    with pytest.raises(NotFoundError, match="Near names: lump"):
        find_reactons(network, open=["lumb"])
    with pytest.raises(InputError, match="both opened and closed: lump"):
        find_reactons(network, open=["lump"], close=["lump"])


@pytest.mark.parametrize(
    ("lines", "closed"),
    [
        (["A -> B"], True),
        (["A -> B", "@external B"], False),
        (["A -> B", "B ->"], False),
        (["A -> B", "biomass: B + Z -> A"], True),
        (["A + E -> B + E", "@external E"], True),
    ],
)
def test_a_pool_is_closed_unless_it_enters_or_leaves(lines, closed):
    assert [reacton.closed for reacton in find_reactons(text(*lines)).reactons] == [closed]


@pytest.mark.parametrize(
    ("line", "formulas"),
    [
        ("HCO+ + e- -> CO + H", ["CHO", "", "CO", "H"]),
        ("HE+ + SIO -> SI+ + O + HE", ["He", "OSi", "Si", "O", "He"]),
        ("CCO -> CC=O + [H][H]", ["C2H6O", "C2H4O", "H2"]),
        ("O3 + hv -> O2 + O", ["O3", "", "O2", "O"]),
        ("S -> P", ["None", "None"]),
        ("E + S -> ES", ["None"] * 3),
    ],
)
def test_names_are_read_as_formulas_only_where_that_balances(line, formulas):
    assert [str(molecule.formula) for molecule in find_reactons(text(line)).network.molecules] == formulas


def test_one_slip_among_names_that_are_formulas_is_caught():
    lines = ["H2 -> 2 H", "O2 -> 2 O", "H + O -> OH", "CO + O -> CO2", "slip: CH4 + O2 -> H2O + H2"]
    assert list(find_reactons(text(*lines)).opened) == ["slip"]


def test_a_missing_formula_is_inferred_where_the_reactions_settle_it():
    basis = find_reactons(acids("fum + h2o -> X", "X -> mal"))
    assert element(basis, "C").counts == {"fum": 4, "X": 4, "mal": 4}
    assert basis.network.molecule["X"].formula is None
    assert not basis.warnings
    assert_formulas_add_up(basis)


def test_a_carrier_with_no_formula_is_a_reacton_and_is_left_out_of_the_elements():
    basis = find_reactons(acids("mal + E -> EX + pyr", "EX -> E + for", "EX + fum -> E + Y"))
    carrier = next(reacton for reacton in basis.reactons if "E" in reacton.counts)
    assert (carrier.counts, carrier.formula, carrier.kind) == ({"E": 1, "EX": 1}, None, "group")
    assert element(basis, "C").counts["Y"] == 5
    assert "EX" not in element(basis, "C").counts
    assert "E, EX" in basis.warnings[-1]
    assert_formulas_add_up(basis)


def test_formulas_that_rest_on_a_free_choice_are_flagged():
    basis = find_reactons(acids("mal -> A + B", "fum + h2o -> mal"))
    assert any("one choice of several" in warning for warning in basis.warnings)


def test_the_reaction_that_contradicts_the_others_about_a_missing_formula_is_opened():
    basis = find_reactons(acids("a: fum -> X", "b: X -> mal", "c: X -> oaa", "odd: X -> pyr"))
    assert list(basis.opened) == ["odd"]
    assert element(basis, "C").counts["X"] == 4


def test_a_few_formulas_change_nothing_but_let_carbon_be_traced():
    given = ("@formula GLC C6H12O6", "@formula CO2 CO2")
    basis = find_reactons(example("ecoli37", *given))
    assert counts(basis) == counts(find_reactons(example("ecoli37")))
    assert not any(molecule.implicit for molecule in basis.network.molecules)
    assert element(basis, "C").counts["GLC"] == 6


def test_further_elements_are_traced_on_request():
    network = text("C2H7NO3S + NaCl -> C2H6NNaO3S + HCl")
    assert [e.id for e in find_reactons(network).elements] == ["C", "N", "S"]
    assert [e.id for e in find_reactons(network, elements=["Cl", "C", "Fe"]).elements] == [
        "C",
        "Cl",
        "N",
        "S",
    ]
