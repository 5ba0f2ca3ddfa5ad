"""Each transfer rule has a reaction that it pairs, and that comes out otherwise without it.

The pairings are model-labelled. A cofactor's rule often shows only where the balance cannot help, so a
reaction that makes `lump`, which has no formula, is open.
"""

import pytest

from explorer.transfers import moves, rules, search
from explorer.transfers.pairing import find_transfers
from tests.transfers.textbook import FORMULAS, basis_of, evidence_of, links_of

_MORE = """
fad C27H33N9O15P2, fadh2 C27H35N9O15P2, fdox Fe2S2R, fdred HFe2S2R, bh4 C9H15N5O3, bh2 C9H13N5O3
r5p C5H11O8P, pppi H5O10P3, cob1 C62H88CoN13O14P, adocbl C72H100CoN18O17P, pgp C38H76O13P2, g3pl C3H9O6P
agdpcbi C68H97CoN21O21P2, rdmbzi C14H18N2O4, apo HOR, holo C11H22N2O7PRS, ncam C6H6N2O
adprarg C21H35N9O15P2, dmpp C5H12O7P2, dmatrp C16H20N2O2, skm3p C7H11O8P, epsp C10H15O10P
lipoamide C8H15NOS2, ibdhl C12H23NO2S2, gmeacp C17H29N2O10PRS, malholo C14H24N2O10PRS
opmeacp C19H31N2O11PRS, acholo C13H24N2O8PRS, sinapoylglc C17H22O10, sinapoylmal C15H16O9, dado5 C10H13N5O3
h4mpt C30H45N6O16P, mh4mpt C31H47N6O16P, com C2H6O3S2, mcom C3H8O3S2, acorn C7H14N2O3, acglu C7H11NO5
prlp C15H25N5O15P2, aicar C9H15N4O8P, eig3p C6H11N2O6P, ichor C10H10O6, ssatpp C16H24N4O10P2S
shchc C11H12O6, tpp C12H18N4O7P2S, dmbz C9H10N2, prdmbz C14H19N2O7P, nac C6H5NO2, malt C12H22O11
malt3 C18H32O16, malt4 C24H42O21, lauroylp C12H25O5P, lpa C15H31O7P, dap C3H10N2, hspd C8H21N3
taurine C2H7NO3S, aminoacetaldehyde C2H5NO, pnps C6H5NO6S, pnp C6H5NO3, tyramine C8H11NO
tyramines C8H11NO4S, dtb C10H18N2O3, mala C4H9NO2, hmala C4H9NO3, dala C3H7NO2, nadhx C21H31N7O15P2
hba C7H8O2, thz C6H10NO4PS, aru C9H16N4O6, fo C16H17N3O7
"""
KNOWN = FORMULAS | dict(entry.split() for line in _MORE.strip().splitlines() for entry in line.split(","))

# A rule, an equation, and a link with its skeleton and the evidence for the first element of that.
_CASES = """
NAD, NADP | nadh + nadp -> nad + nadph | nadh>nad C21N7P2 rule
FAD, FMN, riboflavin, F420 | fadh2 + ala -> fad + lump | fadh2>fad C27N9P2 rule
quinones | qh2 + ala -> q + lump | qh2>q C49 rule
dithiols and metal centres | fdred + cys -> fdox + lump | fdred>fdox S2 rule
folates, biopterin, ascorbate | bh4 + phe -> bh2 + lump | bh4>bh2 C9N5 rule
ATP gives phosphoryl | 2 atp + ala -> adp + 2 amp + lump | atp>adp C10N5P2 rule
an NTP gives phosphoryl | gtp + ala -> gdp + pi + lump | gtp>gdp C10N5P2 rule
an NTP gives diphosphoryl | atp + r5p -> amp + lump | atp>amp C10N5P rule
an NTP gives nucleotidyl | utp + ctp -> 2 ppi + lump | utp>ppi P2 rule
ATP gives adenosyl | atp + utp -> pppi + lump | atp>pppi P3 rule
an NDP-sugar gives glycosyl | udpg + ala -> udp + lump | udpg>udp C9N2P2 rule
CDP-alcohols and their like give up an NMP | cdpdag + ser -> cmp + lump | cdpdag>cmp C9N3P rule
an adenylate gives up AMP | agdpcbi + rdmbzi -> adocbl + gmp | agdpcbi>gmp C10N5P rule
PAPS gives sulphuryl | paps + ala -> pap + lump | paps>pap C10N5P2 rule
CoA gives phosphopantetheinyl | coa + ala -> pap + lump | coa>pap C10N5P2 rule
NAD gives ADP-ribosyl | nad + arg -> ncam + lump | nad>ncam C6N2 rule
PRPP gives phosphoribosyl | atp + prpp -> pratp + ppi | prpp>ppi P2 rule
a prenyl diphosphate gives prenyl | fpp + g6p -> ppi + lump | fpp>ppi P2 rule
polyprenyl phosphates give glycans | dolpman + ser -> dolp + lump | dolpman>dolp C80P rule
diphosphate gives phosphoryl | ppi + f6p -> fbp + pi | ppi>pi P rule
a nucleoside gives ribosyl | ade + dino -> dado + hyp | ade>dado C5N5 rule
PEP gives phosphoryl | pep + ala -> pyr + lump | pep>pyr C3 rule
PEP gives enolpyruvyl | pep + skm3p -> epsp + pi | pep>pi P rule
an acyl-CoA gives acyl | accoa + ala -> coa + lump | accoa>coa C21N7P3S rule
an acyl-ACP gives acyl | acholo + ala -> holo + lump | acholo>holo C11N2PS rule
carnitine, lipoamide and glutathione give acyl | kiv + lipoamide -> ibdhl + co2 | lipoamide>ibdhl C8NS2 rule
malonyl-CoA and its like lose CO2 | palcoa + malcoa -> oxostecoa + coa + co2 | malcoa>co2 C rule
malonyl-ACP loses CO2 | gmeacp + malholo -> opmeacp + holo + co2 | malholo>co2 C rule
SAM gives methyl | sam + hcy -> sah + met | sam>sah C14N6S rule
SAM gives aminopropyl | dcsam + put -> mta + spd | dcsam>spd C3N rule
SAM gives deoxyadenosyl | sam + dtb -> met + dado5 + lump | sam>met C5NS rule
a folate gives one carbon | fthf + met -> thf + lump | fthf>thf C19N7 rule
methanopterin, methanofuran, coenzyme M | mh4mpt + com -> h4mpt + mcom | mh4mpt>mcom C rule
methionine, betaine and corrinoids give methyl | betaine + hcy -> dmg + met | betaine>met C rule
serine gives hydroxymethyl | ser + dala -> gly + hmala | ser>gly C2N rule
glutamate gives amino | glu + val -> akg + lump | glu>akg C5 rule
glutamine gives its amide | gln + val -> glu + lump | gln>glu C5N rule
arginine gives amidino | arg + gly -> orn + gaa | arg>gaa CN2 rule
spermidine gives aminobutyl | spd + put -> dap + hspd | spd>dap C3N2 inferred
cysteine gives sulphur | cys + dtb -> ala + biotin | cys>ala C3N rule
glutathione gives glutamyl | gsh + ala -> cysgly + gluala | gsh>gluala C5N rule
O-acyl serine and homoserine give up their acid | achms + cys -> cystathionine + ac | achms>ac C2 rule
N-acetyl ornithine and glutamate give acetyl | acorn + glu -> orn + acglu | acorn>acglu C2 rule
histidine synthesis releases AICAR | prlp + ala -> aicar + lump | prlp>aicar C9N4P rule
pyruvate and 2-oxoglutarate lose CO2 | pyr + g3p -> dxp + co2 | pyr>co2 C rule
glycine, alanine and serine lose CO2 | succoa + gly -> ala5 + coa + co2 | gly>co2 C rule
chorismate and isochorismate lose pyruvate | ichor + ssatpp -> shchc + pyr + tpp | ichor>pyr C3 rule
kinases and phosphotransferases | g1p + fru -> glc + C6H11O9P | g1p>glc C6 rule
transaminases | ala + glx -> pyr + gly | ala>pyr C3 rule
CoA transferases | succoa + acac -> succ + aacoa | succoa>succ C4 rule
nucleotidyl transferases | udpg + gal1p -> g1p + udpgal | udpg>udpgal C9N2P rule
transketolase | x5p + e4p -> g3p + f6p | x5p>f6p C2 rule
transaldolase | s7p + g3p -> e4p + f6p | s7p>f6p C3 rule
phospholipids exchange head groups | pe + ser -> ps + etha | pe>etha C2N rule
phosphocholine and its like | pc + cer -> sm + dag | pc>sm C5NP rule
sulphotransferases | pnps + tyramine -> pnp + tyramines | pnps>pnp C6N rule
phosphoribosyl and ribosyl transferases | dmbz + namn -> prdmbz + nac | namn>prdmbz C5P rule
glycosyl transferases | malt + malt3 -> glc + malt4 | malt3>malt4 C18 rule
phosphatases and phosphorylases | lauroylp + g3pl -> lpa + pi | lauroylp>pi P rule
acyl transferases | octanoate + malcoa -> decanoate + co2 + coa | malcoa>co2 C rule
a small acid loses CO2 | cys + dxp + tyr -> hba + thz + ala + co2 + h2o | tyr>co2 C inferred
one-carbon groups | fthf + glu -> thf + C6H10N2O4 | fthf>C6H10N2O4 C inferred
ammonia and sulphide | hpp + aru -> fo + nh3 + oxa | hpp>oxa C2 inferred
"""
CASES = {
    name.strip(): (equation.strip(), *link.split())
    for name, equation, link in (line.split("|") for line in _CASES.strip().splitlines())
}


def outcome(name):
    """What goes along the case's link, on what evidence, and all the transfers."""
    equation, link, atoms, _ = CASES[name]
    basis = basis_of(equation, formulas=KNOWN, opened=["R1"] * ("lump" in equation))
    return links_of(basis).get(link), evidence_of(basis, atoms[0]).get(link), find_transfers(basis)[0]


@pytest.fixture
def drop(monkeypatch):
    def forget():
        for remembered in (rules._compiled, moves.move_between, search.best_plans):
            remembered.cache_clear()

    def drop(name):
        monkeypatch.setattr(rules, "RULES", tuple(rule for rule in rules.RULES if rule.name != name))
        forget()

    yield drop
    forget()


def test_every_rule_has_a_case():
    assert sorted(CASES) == sorted(rule.name for rule in rules.RULES)


@pytest.mark.parametrize("name", CASES)
def test_a_rule_decides_its_case(name, drop):
    found = outcome(name)
    assert found[:2] == CASES[name][2:]
    drop(name)
    assert set(outcome(name)[2]) != set(found[2])
