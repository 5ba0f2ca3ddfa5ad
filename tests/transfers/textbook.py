"""Textbook reactions with their pairings (model-labelled), and the means to pair a reaction by itself."""

from collections import defaultdict

from explorer.model.formula import Formula
from explorer.model.network import Molecule, Network, Reaction
from explorer.model.reacton import Basis, Reacton
from explorer.transfers.pairing import find_transfers

_FORMULAS = """
h2o H2O, o2 O2, h H, co2 CO2, hco3 CH2O3, nh3 NH3, h2s H2S, pi H3O4P, ppi H4O7P2, so3 H2O3S, so4 H2O4S
atp C10H16N5O13P3, adp C10H15N5O10P2, amp C10H14N5O7P, gtp C10H16N5O14P3, gdp C10H15N5O11P2
gmp C10H14N5O8P, dgtp C10H16N5O13P3, dgdp C10H15N5O10P2, utp C9H15N2O15P3, udp C9H14N2O12P2
ump C9H13N2O9P, ctp C9H16N3O14P3, cmp C9H14N3O8P, dump C9H13N2O8P, dtmp C10H15N2O8P, imp C10H13N4O8P
nad C21H28N7O14P2, nadh C21H29N7O14P2, nadp C21H29N7O17P3, nadph C21H30N7O17P3, nmn C11H16N2O8P
q C49H74O4, qh2 C49H76O4, paps C10H15N5O13P2S, pap C10H15N5O10P2, aps C10H14N5O10PS
coa C21H36N7O16P3S, accoa C23H38N7O17P3S, ppcoa C24H40N7O17P3S, btcoa C25H42N7O17P3S
malcoa C24H38N7O19P3S, succoa C25H40N7O19P3S, aacoa C25H40N7O18P3S, hmgcoa C27H44N7O20P3S
oxohexcoa C27H44N7O18P3S, maacoa C26H42N7O18P3S, palcoa C37H66N7O17P3S, oxostecoa C39H68N7O18P3S
mmcoa C25H40N7O19P3S, forcoa C22H36N7O17P3S, oxalcoa C23H36N7O19P3S, coumcoa C30H42N7O18P3S
acp HSR, acacp C2H3OSR, malacp C3H3O3SR, aaacp C4H5O2SR, crn C7H15NO3, palcrn C23H45NO4
for CH2O2, ac C2H4O2, prop C3H6O2, acac C4H6O3, oxa C2H2O4, glx C2H2O3, pyr C3H4O3, lac C3H6O3
pep C3H5O6P, oaa C4H4O5, mal C4H6O5, fum C4H4O4, succ C4H6O4, akg C5H6O5, cit C6H8O7, obut C4H6O3
kiv C5H8O3, ahb C6H10O4, ala C3H7NO2, gly C2H5NO2, ser C3H7NO3, val C5H11NO2, asp C4H7NO4
asn C4H8N2O3, glu C5H9NO4, gln C5H10N2O3, orn C5H12N2O2, gsa C5H9NO3, arg C6H14N4O2, gaa C3H7N3O2
gaba C4H9NO2, ssa C4H6O3, cys C3H7NO2S, met C5H11NO2S, hcy C4H9NO2S, achms C6H11NO4
cystathionine C7H14N2O4S, trp C11H12N2O2, igp C11H14NO6P, ala5 C5H9NO3, cbp CH4NO5P, cbasp C5H8N2O5
sam C15H23N6O5S, sah C14H20N6O5S, dcsam C14H23N6O3S, mta C11H15N5O3S, put C4H12N2, spd C7H19N3
betaine C5H11NO2, dmg C4H9NO2, sarcosine C3H7NO2, thf C19H23N7O6, mlthf C20H23N7O6, dhf C19H21N7O6
fthf C20H23N7O7, gar C7H15N2O8P, fgar C8H15N2O9P, gsh C10H17N3O6S, cysgly C5H10N2O3S, gluala C8H14N2O5
glc C6H12O6, fru C6H12O6, suc C12H22O11, g6p C6H13O9P, g1p C6H13O9P, gal1p C6H13O9P, f6p C6H13O9P
gam6p C6H14NO8P, udpg C15H24N2O17P2, udpgal C15H24N2O17P2, g3p C3H7O6P, e4p C4H9O7P, x5p C5H11O8P
s7p C7H15O10P, dahp C7H13O10P, dxp C5H11O7P, fald CH2O, dha C3H6O3, prpp C5H13O14P3
pratp C15H25N5O20P4, ade C5H5N5, hyp C5H4N4O, dado C10H13N5O3, dino C10H12N4O4, quin C7H5NO4
namn C11H15NO9P, ipp C5H12O7P2, gpp C10H20O7P2, fpp C15H28O7P2, phenol C6H6O, phenylsulphate C6H6O4S
pe C37H74NO8P, ps C38H74NO10P, pc C40H80NO8P, lpc C24H50NO7P, etha C2H7NO, dag C35H68O5, tag C51H98O6
cer C34H67NO3, sm C39H79N2O6P, chol C27H46O, cholester C43H76O2, cdpdag C44H81N3O15P2, ins C6H12O6
ptdins C41H79O13P, ketosphinganine C18H37NO2, pro C5H9NO2, hypro C5H9NO3, chalcone C15H12O5
creatine C4H9N3O2, pcr C4H10N3O5P, shikimate C7H10O5, coumshik C16H16O7, biotin C10H16N2O3S
cbiotin C11H16N2O5S, tyr C9H11NO3, hpp C9H8O4, phe C9H11NO2, ppyr C9H8O3, dolp C80H133O4P
fbp C6H14O12P2, actp C2H5O5P, octanoate C8H16O2, decanoate C10H20O2
cdpdag100 C4440H7744N300O1500P200, ps100 C3840H7144N100O1000P100
dolpman C86H143O9P, gdpman C16H25N5O16P2, benzoylcoa C28H40N7O17P3S, hippurate C9H9NO3
"""
FORMULAS = dict(entry.split() for line in _FORMULAS.strip().splitlines() for entry in line.split(","))

# A name, an equation, and enough links to settle the pairing. `a>b C3N` is all the skeleton from a to b.
_CASES = """
kinase | glc + atp -> g6p + adp | atp>adp C10N5P2, atp>g6p P
kinase on a look-alike | atp + dgdp -> adp + dgtp | atp>adp C10N5P2, atp>dgtp P, dgdp>dgtp C10N5P2
nucleoside diphosphate kinase | atp + gdp -> adp + gtp | atp>adp C10N5P2, gdp>gtp C10N5P2
guanylate kinase | atp + gmp -> adp + gdp | atp>adp C10N5P2, gmp>gdp C10N5P
NAD kinase | atp + nad -> adp + nadp | atp>nadp P, nad>nadp C21N7P2
APS kinase | atp + aps -> adp + paps | atp>adp C10N5P2, aps>paps C10N5PS
polyphosphate kinase | atp + pi -> adp + ppi | atp>adp C10N5P2, pi>ppi P
diphosphate-dependent phosphofructokinase | ppi + f6p -> fbp + pi | ppi>pi P, f6p>fbp C6P
phosphoketolase | x5p + pi -> actp + g3p + h2o | pi>actp P, x5p>g3p C3P
sucrose phosphorylase | suc + pi -> g1p + fru | pi>g1p P
creatine kinase | atp + creatine -> adp + pcr | creatine>pcr C4N3
phosphotransferase system | glc_e + pep -> g6p + pyr | pep>pyr C3, pep>g6p P
pyruvate, phosphate dikinase | atp + pyr + pi -> amp + pep + ppi | atp>pep P, atp>ppi P, pi>ppi P
uridylyl transferase | utp + g1p -> udpg + ppi | utp>ppi P2, g1p>udpg C6P
GDP-sugar phosphorylase | gdp + g1p -> gdpman + pi | gdp>pi P, g1p>gdpman C6P
galactose uridylyl transferase | udpg + gal1p -> g1p + udpgal | udpg>udpgal C9N2P, gal1p>udpgal C6P
adenylyl transferase | atp + nmn -> nad + ppi | atp>ppi P2, nmn>nad C11N2P
sucrose synthase | udpg + fru -> suc + udp | udpg>udp C9N2P2, fru>suc C6
dolichyl mannosyl transferase | gdpman + dolp -> gdp + dolpman | dolp>dolpman C80P
ATP phosphoribosyl transferase | atp + prpp -> pratp + ppi | prpp>ppi P2, atp>pratp C10N5P3
quinolinate phosphoribosyl transferase | quin + prpp -> namn + ppi + co2 | quin>co2 C, prpp>namn C5P
deoxyribosyl transferase | ade + dino -> dado + hyp | ade>dado C5N5, dino>hyp C5N4
prenyl transferase | gpp + ipp -> fpp + ppi | gpp>ppi P2, ipp>fpp C5P2
sulphotransferase | paps + phenol -> pap + phenylsulphate | paps>phenylsulphate S, phenol>phenylsulphate C6
transhydrogenase | nadh + nadp -> nad + nadph | nadh>nad C21N7P2, nadp>nadph C21N7P3
lactate-malate transhydrogenase | lac + oaa -> pyr + mal | lac>pyr C3, oaa>mal C4
succinate dehydrogenase | succ + q -> fum + qh2 | succ>fum C4
thiolase | oxohexcoa + coa -> btcoa + accoa | coa>btcoa C21N7P3S, oxohexcoa>accoa C23N7P3S
branched thiolase | maacoa + coa -> ppcoa + accoa | coa>accoa C21N7P3S, maacoa>ppcoa C24N7P3S
HMG-CoA synthase | accoa + aacoa + h2o -> hmgcoa + coa | accoa>coa C21N7P3S
elongase | palcoa + malcoa -> oxostecoa + coa + co2 | palcoa>coa C21N7P3S, malcoa>co2 C
ketoacyl synthase | acacp + malacp -> aaacp + acp + co2 | acacp>acp S, malacp>co2 C
chalcone synthase | coumcoa + 3 malcoa -> chalcone + 4 coa + 3 co2 | coumcoa>chalcone C9, malcoa>co2 C3
CoA transferase | succoa + acac -> succ + aacoa | succoa>succ C4, succoa>aacoa C21N7P3S
propionate CoA transferase | accoa + prop -> ac + ppcoa | accoa>ac C2, prop>ppcoa C3
formyl-CoA transferase | forcoa + oxa -> for + oxalcoa | forcoa>for C, oxa>oxalcoa C2
carnitine acyl transferase | palcoa + crn -> palcrn + coa | palcoa>coa C21N7P3S, crn>palcrn C7N
hydroxycinnamoyl transferase | coumcoa + shikimate -> coumshik + coa | shikimate>coumshik C7
glycine N-acyl transferase | benzoylcoa + gly -> hippurate + coa | gly>hippurate C2N
citrate synthase | accoa + oaa + h2o -> cit + coa | accoa>cit C2, oaa>cit C4
ATP citrate lyase | atp + cit + coa -> adp + pi + accoa + oaa | cit>accoa C2, atp>pi P
transcarboxylase | mmcoa + pyr -> ppcoa + oaa | mmcoa>oaa C, pyr>oaa C3
carboxyl transferase | cbiotin + accoa -> biotin + malcoa | cbiotin>malcoa C
pyruvate carboxylase | pyr + hco3 + atp -> oaa + adp + pi | hco3>oaa C, atp>pi P
PEP carboxykinase | oaa + gtp -> pep + gdp + co2 | oaa>co2 C, gtp>pep P
transketolase | x5p + e4p -> g3p + f6p | x5p>f6p C2, x5p>g3p C3P
formaldehyde transketolase | x5p + fald -> g3p + dha | x5p>dha C2
transaldolase | s7p + g3p -> e4p + f6p | s7p>f6p C3, g3p>f6p C3P
DAHP synthase | pep + e4p + h2o -> dahp + pi | pep>pi P
DXP synthase | pyr + g3p -> dxp + co2 | pyr>co2 C
acetohydroxybutyrate synthase | pyr + obut -> ahb + co2 | pyr>co2 C
aminolevulinate synthase | succoa + gly -> ala5 + coa + co2 | gly>co2 C
serine palmitoyl transferase | palcoa + ser -> ketosphinganine + coa + co2 | ser>co2 C
prolyl hydroxylase | pro + akg + o2 -> hypro + succ + co2 | akg>co2 C, pro>hypro C5N
alanine transaminase | glu + pyr -> akg + ala | glu>akg C5, glu>ala N, pyr>ala C3
valine transaminase | glu + kiv -> akg + val | glu>akg C5, glu>val N
ornithine transaminase | orn + akg -> gsa + glu | orn>gsa C5N, akg>glu C5
alanine-glyoxylate transaminase | ala + glx -> pyr + gly | ala>pyr C3, ala>gly N
GABA-oxaloacetate transaminase | gaba + oaa -> ssa + asp | gaba>ssa C4, oaa>asp C4
aromatic transaminase | tyr + ppyr -> hpp + phe | tyr>hpp C9, tyr>phe N
asparagine synthase | asp + gln + atp + h2o -> asn + glu + amp + ppi | gln>glu C5N, gln>asn N
glucosamine synthase | f6p + gln -> gam6p + glu | gln>gam6p N, f6p>gam6p C6P
amidino transferase | arg + gly -> orn + gaa | arg>gaa CN2, gly>gaa C2N
aspartate carbamoyl transferase | cbp + asp -> cbasp + pi | cbp>cbasp CN
glutamyl transferase | gsh + ala -> cysgly + gluala | gsh>gluala C5N
cystathionine synthase | achms + cys -> cystathionine + ac | achms>ac C2
tryptophan synthase | igp + ser -> trp + g3p + h2o | ser>trp C3N, igp>g3p C3P
glycine N-methyl transferase | sam + gly -> sah + sarcosine | sam>sarcosine C
homocysteine methyl transferase | sam + hcy -> sah + met | sam>sah C14N6S, hcy>met C4NS
betaine methyl transferase | betaine + hcy -> dmg + met | betaine>met C, hcy>met C4NS
spermidine synthase | dcsam + put -> mta + spd | dcsam>spd C3N
serine hydroxymethyl transferase | ser + thf -> gly + mlthf + h2o | ser>mlthf C
thymidylate synthase | dump + mlthf -> dtmp + dhf | mlthf>dtmp C, dump>dtmp C9N2P
GAR transformylase | gar + fthf -> fgar + thf | fthf>fgar C
base exchange | pe + ser -> ps + etha | ser>ps C3N, pe>etha C2N
sphingomyelin synthase | pc + cer -> sm + dag | pc>sm C5NP, cer>sm C34N
lecithin-cholesterol acyl transferase | pc + chol -> lpc + cholester | chol>cholester C27
phospholipid-DAG acyl transferase | pc + dag -> lpc + tag | dag>tag C35, pc>lpc C24NP
a lipid written a hundredfold | 0.01 cdpdag100 + ser -> 0.01 ps100 + cmp | cdpdag100>cmp C9N3P
lumped elongation | octanoate + malcoa -> decanoate + co2 + coa | malcoa>co2 C
phosphatidylinositol synthase | cdpdag + ins -> cmp + ptdins | cdpdag>cmp C9N3P
antiport of isomers | g6p_c + f6p_m -> g6p_m + f6p_c | g6p_c>g6p_m C6P
ATP-ADP antiport | atp_m + adp_c -> atp_c + adp_m | atp_m>atp_c C10N5P3
phosphate ABC transporter | atp_c + h2o + pi_e -> adp + 2 pi_c | pi_e>pi_c P, atp_c>pi_c P
"""
CASES = {
    name.strip(): (equation.strip(), dict(link.split() for link in links.split(",")))
    for name, equation, links in (line.split("|") for line in _CASES.strip().splitlines())
}


def reaction_of(equation, id="R"):
    """Read `2 a + b -> c`."""
    sides = []
    for side in equation.split("->"):
        terms = [term.split() for term in side.split(" + ") if term.strip()]
        sides.append({term[-1]: Formula.parse(f"C{term[0]}").count("C") if term[1:] else 1 for term in terms})
    return Reaction(id, id, *sides)


def basis_of(*equations, formulas=FORMULAS, opened=(), symbols="CNPS"):
    """Make the reactions R1, R2... into a basis that traces only elements.

    An id that is not in `formulas` is its own formula, or has none if it is in lower case.
    """
    reactions = tuple(reaction_of(equation, f"R{n}") for n, equation in enumerate(equations, 1))
    molecules = []
    for id in sorted({id for r in reactions for id in (*r.reactants, *r.products)}):
        text = formulas.get(id.split("_")[0], None if id.islower() else id.rstrip("+-"))
        molecules.append(Molecule(id, id, text and Formula.parse(text), id.count("+") - id.count("-")))
    elements = tuple(
        Reacton(s, s, "element", {m.id: n for m in molecules if m.formula and (n := m.formula.count(s))})
        for s in symbols
    )
    network = Network("test", tuple(molecules), reactions)
    return Basis("chemical", network, dict.fromkeys(opened, "test"), (), elements)


def links_of(basis, reaction="R1", given=None):
    """Return what goes along each link of a reaction, as {"a>b": "C3N"}."""
    moved = defaultdict(dict)
    for transfer in find_transfers(basis, given)[0]:
        if transfer.reaction == reaction:
            moved[f"{transfer.source}>{transfer.target}"][transfer.reacton] = transfer.count
    return {link: str(Formula.of(atoms)) for link, atoms in moved.items()}


def evidence_of(basis, reacton, reaction="R1", given=None):
    """Return the evidence for each of one reacton's transfers, as {"a>b": "rule"}."""
    transfers = find_transfers(basis, given)[0]
    return {f"{t.source}>{t.target}": t.evidence for t in transfers if t[:2] == (reacton, reaction)}
