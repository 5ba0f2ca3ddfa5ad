"""Known group transfers, as formula patterns.

A rule says that a molecule is a *core* plus a *group*: ATP is ADP plus phosphoryl. The core is a whole
molecule on the other side of the reaction, and the group is the difference of the two formulas, so that
an amino group, which takes the place of a keto oxygen, is `NO-1`. The lower a rule's cost, the surer it is.
"""

from functools import cache
from typing import NamedTuple

from explorer.transfers.patterns import Patterns, alternatives
from explorer.transfers.pieces import Piece

CARRIER = 10
"""Up to this cost a rule names a cofactor and its load, and holds even in an open reaction."""

KNOWN = 45
"""Up to this cost a rule counts as evidence. Dearer ones only tip the balance."""


class Rule(NamedTuple):
    """A way in which molecules are known to come apart."""

    cost: int
    name: str
    core: str
    group: str


ORGANIC = "C1..N0..O0..P0..S0..R0.."
NOTHING = ""

ADP = "C10N5O10P2"
NDP = "C9..10N2..5O9..12P2"
NMP = "C9..10N2..5O6..9P"
COA = "C21N7O16P3S"
THIOL_PROTEIN = "C0..N0..O0..P0..1S1..R1.. | C100..N20..O20..P0..1S1.."
FOLATE = " | ".join(f"C{19 + 5 * n}N{7 + n}O{6 + 3 * n}" for n in range(10))
PTERIN = "C30N6O16P | C35N7O19P"
CORRINOID = "C40..N4..O0..P0..R1.."
PHOSPHATE = "O4P"
DIPHOSPHATE = "O7P2"
CARBON_DIOXIDE = "CO2..3"
SUGAR_PHOSPHATE = "C3O6P | C4O7P | C5O8P | C6O9P"

PHOSPHORYL = "O3P"
NUCLEOTIDYL = "C9..10N2..5O5..8P"
ACYL = "C1..N0..3O1..R0.."
AMINO = "NO-1"
METHYL = "C"
GLYCOSYL = "C5..9N0..2O3..8 | C11NO8..9"
PRENYL = " | ".join(f"C{5 * n}" for n in range(1, 25))

RULES = (
    # Electron carriers: only hydrogen or charge changes.
    Rule(0, "NAD, NADP", "C21N7O14P2 | C21N7O17P3", NOTHING),
    Rule(0, "FAD, FMN, riboflavin, F420", "C27N9O15P2 | C17N4O9P | C17N4O6 | C29N5O18P", NOTHING),
    Rule(10, "quinones", "C14..O4 | C16..O2", NOTHING),
    Rule(10, "dithiols and metal centres", "C0..N0..O0..P0..S2..R0.. | C0..N0..O0..P0..S0..R1..", NOTHING),
    Rule(10, "folates, biopterin, ascorbate", f"{FOLATE} | C9N5O3 | C6O6", NOTHING),
    # Nucleotides.
    Rule(0, "ATP gives phosphoryl", ADP, PHOSPHORYL),
    Rule(5, "an NTP gives phosphoryl", NDP, PHOSPHORYL),
    Rule(5, "an NTP gives diphosphoryl", NMP, "O6P2"),
    Rule(10, "an NTP gives nucleotidyl", DIPHOSPHATE, NUCLEOTIDYL),
    Rule(10, "ATP gives adenosyl", "O10P3", "C10N5O3"),
    Rule(5, "an NDP-sugar gives glycosyl", NDP, GLYCOSYL),
    Rule(10, "CDP-alcohols and their like give up an NMP", "C9N2..3O8..9P", "C2..N0..O3..P0..1R0.."),
    Rule(20, "an adenylate gives up AMP", NMP, "C0..N0..O0..P0..1S0..1R0.."),
    Rule(5, "PAPS gives sulphuryl", ADP, "O3S"),
    Rule(10, "CoA gives phosphopantetheinyl", ADP, "C11N2O6PS"),
    Rule(10, "NAD gives ADP-ribosyl", "C6N2O", "C15N5O13P2"),
    Rule(0, "PRPP gives phosphoribosyl", DIPHOSPHATE, "C5O7P"),
    Rule(10, "a prenyl diphosphate gives prenyl", DIPHOSPHATE, PRENYL),
    Rule(10, "polyprenyl phosphates give glycans", "C20..O4P | C20..O7P2", "C5..N0..O3..P0..1R0.."),
    Rule(10, "diphosphate gives phosphoryl", PHOSPHATE, PHOSPHORYL),
    Rule(12, "a nucleoside gives ribosyl", "C4..5N2..5O0..3", "C5O3..4"),
    Rule(10, "PEP gives phosphoryl", "C3O3", PHOSPHORYL),
    Rule(20, "PEP gives enolpyruvyl", PHOSPHATE, "C3O2"),
    # Acyl carriers.
    Rule(5, "an acyl-CoA gives acyl", COA, ACYL),
    Rule(10, "an acyl-ACP gives acyl", THIOL_PROTEIN, ACYL),
    Rule(20, "carnitine, lipoamide and glutathione give acyl", "C7NO3 | C8NOS2 | C10N3O6S", "C1..O1..R0.."),
    Rule(15, "malonyl-CoA and its like lose CO2", CARBON_DIOXIDE, "C23..24N7O17P3S"),
    Rule(15, "malonyl-ACP loses CO2", CARBON_DIOXIDE, "C13N2O8PSR0.. | C2OS0..1R1.."),
    # One-carbon carriers.
    Rule(5, "SAM gives methyl", "C14N6O5S", METHYL),
    Rule(5, "SAM gives aminopropyl", "C11N5O3S", "C3N | C4NO2"),
    Rule(10, "SAM gives deoxyadenosyl", "C5NO2S", "C10N5O3"),
    Rule(5, "a folate gives one carbon", FOLATE, "CO0..1 | CN"),
    Rule(10, "methanopterin, methanofuran, coenzyme M", f"{PTERIN} | C34N4O14..15 | C2O3S2", "CO0..1"),
    Rule(20, "methionine, betaine and corrinoids give methyl", f"C4NO2S | C4NO2 | {CORRINOID}", METHYL),
    Rule(20, "serine gives hydroxymethyl", "C2NO2", "CO"),
    # Nitrogen and sulphur donors.
    Rule(5, "glutamate gives amino", "C5O5", AMINO),
    Rule(5, "glutamine gives its amide", "C5NO4", AMINO),
    Rule(20, "arginine gives amidino", "C5N2O2", "CN2"),
    Rule(20, "spermidine gives aminobutyl", "C3N2", "C4N"),
    Rule(20, "cysteine gives sulphur", "C3NO2", "S"),
    Rule(20, "glutathione gives glutamyl", "C5N2O3S", "C5NO3"),
    Rule(20, "O-acyl serine and homoserine give up their acid", "C2O2 | C4O4", "C3..4NO2"),
    Rule(20, "N-acetyl ornithine and glutamate give acetyl", "C5N2O2 | C5NO4", "C2O"),
    Rule(10, "histidine synthesis releases AICAR", "C9N4O8P", "C6NO7P"),
    # Decarboxylations that go with a condensation or an oxidation.
    Rule(15, "pyruvate and 2-oxoglutarate lose CO2", "CO2", "C2O | C4O3"),
    Rule(10, "glycine, alanine and serine lose CO2", "CO2", "CN | C2NO0..1"),
    Rule(20, "chorismate and isochorismate lose pyruvate", "C3O3", "C7O3"),
    # Groups that move between all kinds of molecule.
    Rule(15, "kinases and phosphotransferases", ORGANIC, f"{PHOSPHORYL} | O6P2"),
    Rule(15, "transaminases", "C2..N0..O2..P0..S0.. | C4..N0..O", AMINO),
    Rule(15, "CoA transferases", "C1..N0..O2..R0..", "C21N7O15P3S"),
    Rule(15, "nucleotidyl transferases", ORGANIC, NUCLEOTIDYL),
    Rule(15, "transketolase", SUGAR_PHOSPHATE, "C2O2"),
    Rule(20, "transaldolase", SUGAR_PHOSPHATE, "C3O3"),
    Rule(15, "phospholipids exchange head groups", "C2..3NO1..3 | C5NO | C3O3 | C6O6", "C3..O5..9PR0.."),
    Rule(25, "phosphocholine and its like", ORGANIC, "C5NO3P | C2NO3P | C3O5P | C6O8P"),
    Rule(25, "sulphotransferases", ORGANIC, "O3S"),
    Rule(30, "phosphoribosyl and ribosyl transferases", "C4..N1..O0..S0..", "C5O7P | C5O3..4"),
    Rule(35, "glycosyl transferases", ORGANIC, "C6O4..6 | C8NO5 | C11NO8..9"),
    Rule(45, "phosphatases and phosphorylases", f"{PHOSPHATE} | {DIPHOSPHATE}", ORGANIC),
    # Hints.
    Rule(55, "acyl transferases", ORGANIC, "C2..OR0.. | C4O3 | C0..1O0..1R1.."),
    Rule(58, "a small acid loses CO2", CARBON_DIOXIDE, "C1..10N0..1O0.."),
    Rule(60, "one-carbon groups", ORGANIC, f"{METHYL} | CO | CO2 | CNO | CN2"),
    Rule(60, "ammonia and sulphide", "N | S", ORGANIC),
)  # fmt: skip


@cache
def _compiled() -> tuple[list[Rule], Patterns, Patterns]:
    """List each rule once for each core and group that it allows, the cheapest first."""
    rows = [
        (rule, core, group)
        for rule in sorted(RULES)
        for core in alternatives(rule.core)
        for group in alternatives(rule.group)
    ]
    return [row[0] for row in rows], Patterns([row[1] for row in rows]), Patterns([row[2] for row in rows])


def rule_for(core: Piece, group: Piece) -> Rule | None:
    """Return the cheapest rule by which a molecule comes apart into these two.

    >>> rule_for(Piece(carbon=5, oxygen=5), Piece(nitrogen=1, oxygen=-1)).name
    'glutamate gives amino'
    """
    rules, cores, groups = _compiled()
    fitting = cores.matching(core) & groups.matching(group)
    return rules[(fitting & -fitting).bit_length() - 1] if fitting else None
