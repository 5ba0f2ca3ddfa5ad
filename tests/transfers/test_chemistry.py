"""Each class of reaction is paired as a biochemist would, from its formulas alone."""

import random
import re

import pytest

from explorer.transfers.rules import RULES, Patterns
from tests.transfers.textbook import CASES, FORMULAS, basis_of, evidence_of, links_of


def backwards(equation):
    return " -> ".join(reversed(equation.split(" -> ")))


@pytest.mark.parametrize("name", CASES)
def test_textbook_reaction(name):
    equation, expected = CASES[name]
    assert expected.items() <= links_of(basis_of(equation)).items()


@pytest.mark.parametrize("name", CASES)
def test_it_holds_backwards_with_other_ids_and_other_protonation(name):
    equation, expected = CASES[name]
    generator = random.Random(name)
    ids = {id: f"m{n}" for n, id in enumerate(generator.sample(sorted(FORMULAS), len(FORMULAS)))}

    def renamed(text):
        return re.sub(r"\b[a-z][a-z0-9]*", lambda match: ids[match[0]], text)

    def ionised(formula):
        acids = min(4, int((re.findall(r"O(\d+)", formula) or [0])[0]) // 3)
        return re.sub(r"H(\d+)", lambda match: f"H{max(1, int(match[1]) - acids)}", formula)

    formulas = {ids[id]: ionised(formula) for id, formula in FORMULAS.items()}
    links = links_of(basis_of(backwards(renamed(equation)), formulas=formulas))
    turned = {">".join(reversed(renamed(link).split(">"))): atoms for link, atoms in expected.items()}
    assert turned.items() <= links.items()


@pytest.mark.parametrize("ketose, aldose", [("a", "b"), ("b", "a")])
def test_isomers_are_told_apart_by_what_they_do_elsewhere(ketose, aldose):
    formulas = FORMULAS | dict.fromkeys("ab", FORMULAS["x5p"])
    basis = basis_of("a + b -> g3p + s7p", f"{ketose} + e4p -> g3p + f6p", formulas=formulas)
    assert links_of(basis) == {f"{ketose}>g3p": "C3P", f"{ketose}>s7p": "C2", f"{aldose}>s7p": "C5P"}
    assert set(evidence_of(basis, "C").values()) == {"inferred"}


def test_a_lumped_oxidation_leaves_the_first_coa_on_an_acetyl():
    links = links_of(basis_of("palcoa + 6 coa -> btcoa + 6 accoa"))
    assert links["palcoa>btcoa"] == "C4"
    assert links["palcoa>accoa"] == "C33N7P3S"


@pytest.mark.parametrize(
    "equation, expected",
    [
        ("H + HO2 -> 2 OH", {"H>OH": "H", "HO2>OH": "HO2"}),
        ("CH4 + OH -> CH3 + H2O", {"CH4>CH3": "CH3", "CH4>H2O": "H", "OH>H2O": "HO"}),
        ("HO2 + OH -> O2 + H2O", {"HO2>O2": "O2", "HO2>H2O": "H", "OH>H2O": "HO"}),
        ("C2H4 + C2H5 -> C2H3 + C2H6", {"C2H4>C2H3": "C2H3", "C2H4>C2H6": "H", "C2H5>C2H6": "C2H5"}),
        ("HCO+ + CH2O -> CO + CH3O+", {"HCO+>CO": "CO", "HCO+>CH3O+": "H", "CH2O>CH3O+": "CH2O"}),
        ("C+ + CP -> C + CP+", {"C+>C": "C", "CP>CP+": "CP"}),
        ("CH2 + CO2 -> CH2O + CO", {"CH2>CH2O": "CH2", "CO2>CO": "CO", "CO2>CH2O": "O"}),
        ("CH2CO + CH3 -> C2H5 + CO", {"CH2CO>CO": "CO", "CH2CO>C2H5": "CH2", "CH3>C2H5": "CH3"}),
        ("NCO + O -> NO + CO", {"NCO>CO": "CO", "NCO>NO": "N", "O>NO": "O"}),
        ("C3H7O2 + CH3 -> C3H7O + CH3O", {"C3H7O2>C3H7O": "C3H7O", "C3H7O2>CH3O": "O", "CH3>CH3O": "CH3"}),
    ],
)
def test_gas_phase(equation, expected):
    assert links_of(basis_of(equation, symbols="CHNOP")) == expected


def test_oxygen_follows_the_skeleton_and_water_makes_up_the_rest():
    assert links_of(basis_of("atp + h2o -> adp + pi", symbols="O")) == {
        "atp>adp": "O10",
        "atp>pi": "O3",
        "h2o>pi": "O",
    }


def test_evidence():
    transaminase = basis_of("glu + pyr -> akg + ala")
    assert set(evidence_of(transaminase, "N").values()) == {"forced"}
    assert set(evidence_of(transaminase, "C").values()) == {"rule"}
    unknown = basis_of("C9H20 + C4H10 -> C7H16 + C6H14", "nad + C9H20 + C4H10 -> nadh + C7H14 + C6H14")
    assert set(evidence_of(unknown, "C").values()) == {"inferred"}
    assert {link for link, why in evidence_of(unknown, "C", "R2").items() if why == "rule"} == {"nad>nadh"}


def test_a_catalyst_gives_to_itself():
    assert links_of(basis_of("g6p + g1p -> g6p + f6p")) == {"g6p>g6p": "C6P", "g1p>f6p": "C6P"}
    assert links_of(basis_of("2 ac + co2 -> ac + pyr")) == {"ac>ac": "C2", "ac>pyr": "C2", "co2>pyr": "C"}


def test_a_pattern_with_a_typing_error_is_refused():
    with pytest.raises(ValueError, match="C5H2"):
        Patterns(["C5H2"])
    assert len({rule.name for rule in RULES}) == len(RULES)
