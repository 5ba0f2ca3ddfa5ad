"""Pairings that only a mechanism settles (model-labelled), in both directions."""

import pytest

import explorer
from tests.support import shared
from tests.transfers.test_chemistry import backwards
from tests.transfers.textbook import FORMULAS, basis_of, evidence_of, links_of

_MORE = """
co CO, pterin C35H52N7O19P, mepterin C36H54N7O19P, mthf C20H25N7O6, cfesp C48CoN11O11R, mcfesp C49H3CoN11O11R
holo C11H22N2O7PRS, primer C15H26N2O9PRS, extender C14H24N2O10PRS, palholo C27H52N2O8PRS, pal C16H32O2
deb C21H38O6, msa C8H8O3, citr C6H13N3O3, argsuc C10H18N4O6, adsuc C14H18N5O11P, ach C7H16NO2
choline C5H14NO, urea CH4N2O, ado C10H13N5O4, rib C5H10O5, pant C6H12O4, bala C3H7NO2, pnto C9H17NO5
pre6 C44H56N4O16, pre8 C45H60N4O14, nadhx C21H31N7O15P2, mebenzoate C8H8O2, benzoate C7H6O2, meoh CH4O
"""
KNOWN = FORMULAS | dict(entry.split() for line in _MORE.strip().splitlines() for entry in line.split(","))

_CASES = """
C | mepterin + co2 + coa -> accoa + pterin + h2o | co2>accoa C, mepterin>pterin C35
C | mthf + co + coa -> accoa + thf | co>accoa C, mthf>accoa C
C | mcfesp + co2 + coa -> accoa + cfesp + h2o | co2>accoa C, mcfesp>cfesp C48
C | primer + 6 extender + 14 nadph -> palholo + 6 co2 + 6 holo + 14 nadp | primer>palholo C4, extender>co2 C6
C | accoa + 7 malcoa + 14 nadph -> pal + 7 co2 + 8 coa + 14 nadp | accoa>pal C2, malcoa>co2 C7
C | accoa + 7 malcoa + holo -> palholo + 7 co2 + 8 coa | accoa>palholo C2, holo>palholo C11
C | btcoa + 6 extender -> palholo + 6 co2 + coa + 5 holo | btcoa>palholo C4, extender>co2 C6
C | ppcoa + 6 mmcoa + 6 nadph -> deb + 6 co2 + 7 coa + 6 nadp | ppcoa>deb C3, mmcoa>co2 C6
C | accoa + 3 malcoa + nadph -> msa + 3 co2 + 4 coa + nadp | accoa>msa C2, malcoa>co2 C3
C | 2 succoa + 2 gly -> 2 ala5 + 2 coa + 2 co2 | gly>co2 C2
C | 2 sam + pre6 -> 2 sah + co2 + pre8 | pre6>co2 C, sam>pre8 C2
C | adp + nadhx -> amp + nadh + pi | adp>amp C10, nadhx>nadh C21
C | C5H12 + CH3 -> 1.5 CH4 + 2 C2H4 + 0.5 CH3 | CH3>CH4 C, C5H12>CH3 C0.5
O | ac + atp + coa -> accoa + amp + ppi | ac>amp O, atp>ppi O7
O | citr + asp + atp -> argsuc + amp + ppi | citr>amp O, asp>argsuc O4
O | imp + asp + gtp -> adsuc + gdp + pi | imp>pi O, gtp>pi O3
O | utp + gln + atp + h2o -> ctp + glu + adp + pi | utp>pi O, h2o>glu O
O | pant + bala + atp -> pnto + amp + ppi | pant>amp O
O | pyr + hco3 + atp -> oaa + adp + pi | hco3>pi O, pyr>oaa O3
O | succ + coa + gtp -> succoa + gdp + pi | succ>pi O
O | g6p + h2o -> glc + pi | h2o>pi O, g6p>glc O6
O | atp + h2o -> amp + ppi | h2o>amp O, atp>ppi O7
O | palcoa + h2o -> pal + coa | h2o>pal O
O | ach + h2o -> choline + ac | h2o>ac O
O | mebenzoate + h2o -> benzoate + meoh | h2o>benzoate O
O | udpg + h2o -> udp + glc | h2o>glc O
O | arg + h2o -> orn + urea | h2o>urea O
O | C19H33N2O10PRS + h2o -> C18H31N2O10PRS + meoh | h2o>C18H31N2O10PRS O
O | C9H10O6 + h2o -> C4H6O4 + C5H6O3 | h2o>C4H6O4 O
O | C12H10O4 + h2o -> benzoate + C5H6O3 | h2o>benzoate O
O | C10H12N2O3 + h2o -> C7H7NO2 + ala | h2o>C7H7NO2 O
O | C10H10O6 + h2o -> C7H8O4 + pyr | h2o>pyr O
O | C10H17N3O6S + h2o -> glu + C5H10N2O3S | h2o>glu O
O | C26H41N5O14 + h2o -> C11H17NO7 + C15H26N4O8 | h2o>C11H17NO7 O
O | C9H19O11P + h2o -> C3H9O6P + C6H12O6 | h2o>C3H9O6P O
O | pro + akg + o2 -> hypro + succ + co2 | akg>co2 O2, o2>succ O, o2>hypro O
O | meoh + C2H6O3S2 -> C3H8O3S2 + h2o | meoh>h2o O, C2H6O3S2>C3H8O3S2 O3
O | meoh + pterin -> mepterin + h2o | meoh>h2o O
O | C5H12O11P2 + o2 -> C2H5O6P + C3H7O7P | o2>C2H5O6P O, o2>C3H7O7P O
O | atp + pyr + h2o -> amp + pep + pi | h2o>pi O, pyr>pep O3
O | atp + met + h2o -> sam + pi + ppi | h2o>pi O
O | 2 atp + nh3 + hco3 -> 2 adp + pi + CH4NO5P | hco3>pi O, atp>CH4NO5P O3
O | pep + hco3 -> oaa + pi | hco3>pi O, pep>oaa O3
O | pep + C4H9O7P + h2o -> C7H13O10P + pi | pep>pi O4
O | udpg + h2o -> C9H13N2O9P + g6p | h2o>C9H13N2O9P O
O | C12H16O7 + h2o -> glc + C6H6O2 | h2o>glc O
O | C9H18O10S + h2o -> C6H12O8S + C3H8O3 | h2o>C6H12O8S O
O | thf + glu + atp -> C24H30N8O9 + adp + pi | thf>pi O
O | NO2 + O -> NO + O2 | NO2>NO O, O>O2 O
O | NCO + OH -> NO + H + CO | NCO>CO O, OH>NO O
O | OH + C2H3O -> HCO + CH3O | C2H3O>HCO O, OH>CH3O O
HDO | HD + OH -> HDO + H | HD>H H, OH>HDO HO, HD>HDO D
HDO | D2 + OD -> D2O + D | OD>D2O DO, D2>D D
CHD | CH3D + OD -> CH3 + D2O | CH3D>CH3 CH3, OD>D2O D
HTO | HT + OH -> HTO + H | HT>H H, OH>HTO HO
"""
CASES = [[cell.strip() for cell in line.split("|")] for line in _CASES.strip().splitlines()]


@pytest.mark.parametrize("symbols, equation, links", CASES, ids=[case[1] for case in CASES])
def test_mechanism(symbols, equation, links):
    expected = dict(link.split() for link in links.split(","))
    assert expected.items() <= links_of(basis_of(equation, formulas=KNOWN, symbols=symbols)).items()
    turned = {">".join(reversed(link.split(">"))): atoms for link, atoms in expected.items()}
    assert turned.items() <= links_of(basis_of(backwards(equation), formulas=KNOWN, symbols=symbols)).items()


def test_oxygen_as_a_reacton_leaves_out_what_the_phosphoryl_group_took():
    found = explorer.decompose(explorer.read(shared("networks/metabolic/iAF692.xml.gz")), fluxes=False)
    assert "O" in {str(reacton.formula) for reacton in found.reactons}
    hexokinase = {(t.source, t.target) for t in found.transfers if t.reaction == "HEX7"}
    assert ("fru_c", "f6p_c") in hexokinase and ("fru_c", "adp_c") not in hexokinase


def test_oxygen_is_inferred_only_where_the_classes_tie():
    assert set(evidence_of(basis_of("atp + h2o -> adp + pi", symbols="O"), "O").values()) == {"rule"}
    assert "inferred" in evidence_of(basis_of("suc + h2o -> glc + fru", symbols="O"), "O").values()


def test_biomass_takes_the_oxygen_of_its_phosphate_from_water():
    basis = basis_of("31 atp + 30 h2o + ala -> 30 adp + 30 pi + lump", opened=["R1"], symbols="O")
    assert links_of(basis) == {"atp>adp": "O300", "atp>pi": "O90", "h2o>pi": "O30"}
