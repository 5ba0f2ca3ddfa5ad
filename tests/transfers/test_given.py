"""The user's transfers win, and take the other reactons with them."""

import dataclasses

import pytest

from explorer.formats.read import read
from explorer.model.errors import InputError
from explorer.model.formula import Formula
from explorer.model.reacton import Reacton
from explorer.reactons.find import find_reactons
from explorer.transfers.pairing import find_transfers
from tests.support import ROOT
from tests.transfers.textbook import basis_of, evidence_of, links_of

THIOLASE = "oxohexcoa + coa -> btcoa + accoa"
OTHER_COA = {"R1": {"C": {("oxohexcoa", "btcoa"): 25, ("oxohexcoa", "accoa"): 2, ("coa", "accoa"): 21}}}


def test_a_carbon_table_steers_the_other_elements():
    basis = basis_of(THIOLASE)
    assert links_of(basis, given=OTHER_COA) == {
        "oxohexcoa>btcoa": "C25N7P3S",
        "oxohexcoa>accoa": "C2",
        "coa>accoa": "C21N7P3S",
    }
    assert set(evidence_of(basis, "C", given=OTHER_COA).values()) == {"given"}
    assert set(evidence_of(basis, "S", given=OTHER_COA).values()) == {"inferred"}


def test_a_carbon_table_steers_the_groups():
    group = Formula.parse("C21H32N7O16P3S")
    coa = Reacton("S1", "CoA", "group", dict.fromkeys(("oxohexcoa", "coa", "btcoa", "accoa"), 1), group)
    basis = dataclasses.replace(basis_of(THIOLASE), reactons=(coa,))
    assert evidence_of(basis, "S1") == {"oxohexcoa>accoa": "rule", "coa>btcoa": "rule"}
    assert evidence_of(basis, "S1", given=OTHER_COA) == {"oxohexcoa>btcoa": "given", "coa>accoa": "given"}


def test_a_table_that_agrees_changes_only_the_evidence():
    basis = basis_of("utp + g1p -> udpg + ppi")
    given = {"R1": {"C": {("utp", "udpg"): 9, ("g1p", "udpg"): 6}}}
    assert links_of(basis, given=given) == links_of(basis)
    assert set(evidence_of(basis, "C", given=given).values()) == {"given"}


def test_links_that_the_table_does_not_dispute_stay():
    basis = basis_of("atp + x5p + e4p -> adp + pi + g3p + f6p")
    carbon = {("atp", "adp"): 10, ("x5p", "f6p"): 5, ("e4p", "f6p"): 1, ("e4p", "g3p"): 3}
    assert links_of(basis, given={"R1": {"C": carbon}}) == {
        "atp>adp": "C10N5P2",
        "atp>pi": "P",
        "x5p>f6p": "C5P",
        "e4p>f6p": "C",
        "e4p>g3p": "C3P",
    }


def test_a_phosphorus_table_wins_and_leaves_carbon_alone():
    basis = basis_of("pep + e4p -> dahp + pi")
    given = {"R1": {"P": {("pep", "dahp"): 1, ("e4p", "pi"): 1}}}
    assert links_of(basis, given=given) == {"pep>dahp": "C3P", "e4p>dahp": "C4", "e4p>pi": "P"}


def test_a_nitrogen_table_does_not_move_the_carbon():
    basis = basis_of("gln + akg + asp -> 2 glu + asp_m")
    nitrogen = {("gln", "glu"): 1, ("gln", "asp_m"): 1, ("asp", "glu"): 1}
    assert links_of(basis, given={"R1": {"N": nitrogen}}) == {
        "asp>asp_m": "C4",
        "gln>glu": "C5N",
        "akg>glu": "C5",
        "gln>asp_m": "N",
        "asp>glu": "N",
    }


def test_in_an_open_reaction_a_table_may_leave_a_remainder():
    basis = basis_of("2 ala + 3 val -> 0.5 succ", opened=["R1"])
    assert links_of(basis, given={"R1": {"C": {("val", "succ"): 2}}}) == {"val>succ": "C2"}


def test_without_formulas_a_carbon_table_is_for_the_reacton_named_carbon():
    basis = find_reactons(read(ROOT / "explorer/examples/ecoli37.txt"))
    (carbon,) = (reacton.id for reacton in basis.reactons if reacton.name == "carbon")
    moved = {("GLC", "G6P"): 3, ("GLC", "PYR"): 3, ("PEP", "G6P"): 3}
    transfers, warnings = find_transfers(basis, {"R1": {"C": moved}})
    ours = {t[2:4]: t.count for t in transfers if t[:2] == (carbon, "R1") and t.evidence == "given"}
    assert (ours, warnings) == (moved, ())
    with pytest.raises(InputError, match="carbon given for R1 does not add up: GLC gives 5 but holds 6"):
        find_transfers(basis, {"R1": {"C": {("GLC", "G6P"): 5, ("PEP", "PYR"): 3}}})


def test_with_nothing_to_check_against_a_table_still_pairs_and_warns():
    basis = basis_of("a + b -> c + d")
    basis = dataclasses.replace(
        basis, elements=(), reactons=(Reacton("S1", "S1", "group", dict.fromkeys("abcd", 1)),)
    )
    transfers, (warning,) = find_transfers(basis, {"R1": {"C": {("a", "d"): 4, ("b", "c"): 2}}})
    assert {transfer[2:5] for transfer in transfers} == {("a", "d", 1), ("b", "c", 1)}
    assert "R1 cannot be checked" in warning


@pytest.mark.parametrize(
    "given, message",
    [
        ({"R9": {}}, "'R9', which is not a reaction"),
        ({"R1": {"C": {("btcoa", "coa"): 21}}}, "not on that side"),
    ],
)
def test_unknown_names_are_refused(given, message):
    with pytest.raises(InputError, match=message):
        find_transfers(basis_of(THIOLASE), given)
