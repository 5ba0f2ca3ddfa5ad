"""One small file of each kind, made up for the tests, with the traps that real ones have."""

import numpy as np
import scipy.sparse

from tests.formats.writers import cells, matlab, xlsx

TEXT = """# Burning hydrogen
burn: H2 + 0.5 O2 -> H2O
split: H2O <-> H+ + OH-
@external H2 O2
@formula OH- HO -1
@name H2O eau distillée
"""

SBML = """<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1"
      xmlns:fbc="http://www.sbml.org/sbml/level3/version1/fbc/version2">
<model>
<listOfSpecies>
<species id="M_ac__91__e__93__" name="acétate" compartment="e" fbc:chemicalFormula="C2H3O2" fbc:charge="-1"/>
<species id="M_co2_c" name="CO2 CO2" compartment="c" fbc:chemicalFormula="CO2" boundaryCondition="true"/>
</listOfSpecies>
<listOfParameters><parameter id="low" value="-INF"/><parameter id="n" value="10"/></listOfParameters>
<listOfInitialAssignments><initialAssignment symbol="two"><math xmlns="http://www.w3.org/1998/Math/MathML">
<apply><divide/><ci>n</ci><cn type="e-notation">0.5<sep/>1</cn></apply>
</math></initialAssignment></listOfInitialAssignments>
<listOfReactions>
<reaction id="R_burn" reversible="false" fbc:lowerFluxBound="low" fbc:upperFluxBound="n">
<listOfReactants><speciesReference species="M_ac__91__e__93__"/></listOfReactants>
<listOfProducts><speciesReference id="two" species="M_co2_c"/></listOfProducts>
</reaction>
</listOfReactions>
<fbc:listOfObjectives fbc:activeObjective="least">
<fbc:objective fbc:id="other" fbc:type="maximize"/>
<fbc:objective fbc:id="least" fbc:type="minimize"><fbc:listOfFluxObjectives>
<fbc:fluxObjective fbc:reaction="R_burn" fbc:coefficient="2"/>
</fbc:listOfFluxObjectives></fbc:objective>
</fbc:listOfObjectives>
</model>
</sbml>
"""

JSON = """{"metabolites": [{"id": "a", "name": "é", "formula": "CH4", "charge": "-2", "annotation": "{}"},
{"id": "b", "formula": null}],
"reactions": [{"id": "r", "metabolites": {"a": "-2e-06", "b": 0.1}, "lower_bound": -Infinity,
"upper_bound": "1000", "objective_coefficient": 1}]}
"""

YAML = """!!omap
- metaData:
    id: "tiny"
- metabolites:
  - !!omap
    - id: NO
    - formula: NO
    - charge: 0
  - !!omap
    - id: "1e3"
    - name: é
- reactions:
  - !!omap
    - id: off
    - metabolites: !!omap
      - NO: -1e-06
      - 1e3: 2
    - lower_bound: -.inf
    - upper_bound: 5
"""

TABLE = """abbreviation,name,equation,lower bound,upper bound,objective
OX,"oxydase, côté c",[c] : (0.5) o2 + (2) h <==> h2o,-12.5,1000,1
O2t,transport,o2[e] --> o2[c],0,1000,0
EX_o2(e),exchange,[e] : o2 <==>,-20,0,0
"""

MATRIX = ",v1,v2,v3\nA,-1,0,0.5\nB,1,-2,0\n"

CANTERA = """phases:
- name: gas
  species: [H, O2, HO2, NO, N2, NO+, E]
  kinetics: gas
species:
- {name: H, composition: {H: 1}}
- {name: O2, composition: {O: 2}}
- {name: HO2, composition: {H: 1, O: 2}}
- {name: NO, composition: &no {N: 1, O: 1}}
- {name: N2, composition: {N: 2}}
- {name: NO+, composition: {<<: *no, E: -1}}
- {name: E, composition: {E: 1}}
reactions:
- equation: H + O2 (+ N2) <=>
    HO2 (+N2)
  rate-constant: {A: 1.0, b: 0, Ea: 0}
- equation: NO+ + E + M => NO + M
- equation: NO = 0.5 N2 + 0.5 O2
  id: last
"""


def thermo(name, composition):
    """A NASA record with seven coefficients."""
    fields = "".join(f"{symbol:<2}{count:>3}" for symbol, count in composition.items())
    numbers = "".join(f"{' 1.00000000E+00' * 5}    {n}\n" for n in (2, 3, 4))
    return f"{name:<18}TEST  {fields:<20}G   200.000  3500.000  1000.000    1\n{numbers}"


COMPOSITIONS = {
    "H": {"H": 1},
    "CO": {"C": 1, "O": 1},
    "HCO+": {"C": 1, "H": 1, "O": 1, "E": -1},
    "E-": {"E": 1},
    "N2": {"N": 2},
    "C2H3": {"C": 2, "H": 3},
    "C2H4": {"C": 2, "H": 4},
    "CH2(S)": {"C": 1, "H": 2},
}
THERMO = "THERMO ALL\n   300.000  1000.000  5000.000\n"
THERMO += "".join(thermo(*entry) for entry in COMPOSITIONS.items()) + "END\n"
CHEMKIN = f"""! Ions and colliders, à la carte
ELEMENTS C H O N E END
SPECIES H CO HCO+ E- N2
C2H3 C2H4 CH2(S)
END
{THERMO}REACTIONS KCAL/MOLE
HCO++E-=>CO+H                 7.4E18 -0.68 0.0
C2H3+H(+N2)<=>C2H4(+N2)       6.0E12 0.27 .28 ! was A=B
   LOW / 1.4E30 -3.86 3.3 /
   TROE/ 0.78 207.5 2663 6095 /
2CH2(S)+M=C2H4+M              1.0E13 0 0
N2/0.7/ CO/1.5/
DUPLICATE
END
"""

UMIST = """1:AD:C-:C:C2:e-:::1:5.00e-10:0.00:0.0:10:41000:L:C:"10.1/x":"A: b":
2:PH:SiO:PHOTON:Si:O:::2:1.6e-9:0.0:2.3:10:100:L:C:"open:"":1.0e-9:0.0:2.3:101:3000:L:C:"":"":
3:CR:c-C3H2:CRPHOT:C3:H:H::1:1.3e-17:0.0:250.0:10:41000:L:C:::
"""


def kida(id, reactants, products):
    names = "".join(f"{name:<11}" for name in reactants).ljust(34)
    names += "".join(f"{name:<11}" for name in products).ljust(56)
    return (
        f"{names} 5.000e+00 -5.000e-01  0.000e+00 1.25e+00 0.00e+00 logn  1  -9999   9999  1 {id:>5} 1  1\n"
    )


KIDA = (
    "! Reactants, products\n"
    + kida(1, ["l-C3H", "CR"], ["C3", "H+", "e-"])
    + 2 * kida(2, ["GRAIN-", "H+"], ["GRAIN0", "H"])
    + "! More\n"
    + kida(3, ["XH", "XH"], ["H2", "Photon"])
)

METATOOL = """-ENZREV
Adh
-ENZIRREV
Ox
-METINT
NAD+ NADH 2PG
-METEXT
EtOH O2
-CAT
Adh : EtOH + NAD+ = 2PG + NADH .
Ox : 2 NADH + O2 =
  2 NAD+ .
"""

BIONETGEN = """# Created by hand
begin parameters
    1 k 1.0
end parameters
begin species
    1 A(b,s~0) 100
    2 A(b!1,s~0).A(b!1,s~0) 0
    3 $Src() 1
end species
begin reactions
    1 1,1 2 0.5*k #_R1
    2 3 1,3 k
    3 2 0 k
end reactions
"""

SMILES = "C=O.OC=CO>>O=C[C@@H](O)CO\nO=CCO.[OH-]>>OC=CO.[OH-]\nC#N.O>>NC=O\n"


def raven():
    reactions = [
        ["#", "ID", "NAME", "EQUATION", "LOWER BOUND", "UPPER BOUND", "OBJECTIVE"],
        [None, "r1", "synthase", "2 UDP glucose[c] => (1->3)-glucan [n + 1][ce]", None, None, 1],
        ["#", "r9", "dropped", "a[c] => b[c]"],
        [None, "r2", None, "UDP glucose[b] <=> UDP glucose[c]", None, 1.234],
    ]
    molecules = [
        ["#", "ID", "NAME", "UNCONSTRAINED", "COMPOSITION", "COMPARTMENT", "REPLACEMENT ID", "CHARGE"],
        [None, "UDP glucose[c]", "UDP glucose", None, "C15H22N2O17P2", "c", "s1", -2],
        [None, "s2", "(1->3)-glucan [n + 1]", None, "(C6H10O5)n", "ce"],
        [None, "s3", "UDP glucose", True, "C15H22N2O17P2", "b", None, -2],
    ]
    model = [["#", "ID", "DEFAULT LOWER", "DEFAULT UPPER"], [None, "tiny", -500, 500]]
    return xlsx({"METS": molecules, "RXNS": reactions, "MODEL": model})


def mat_model():
    return {
        "S": scipy.sparse.csc_matrix([[-1, 0], [1 / 3, -1e-4]]),
        "mets": cells("a[c]", "b[e]"),
        "metNames": cells("é", ""),
        "metFormulas": cells("C3H6", "C9H18"),
        "metCharge": np.array([np.nan, -1]),
        "rxns": cells("r1", "r2"),
        "lb": np.array([-np.inf, 0]),
        "ub": np.array([10, 20], dtype=np.uint8),
        "c": scipy.sparse.csc_matrix([[0], [1.0]]),
        "osenseStr": "min",
    }


TEXTS = {
    "text": TEXT,
    "sbml": SBML,
    "cobra-json": JSON,
    "cobra-yaml": YAML,
    "table": TABLE,
    "matrix": MATRIX,
    "cantera": CANTERA,
    "chemkin": CHEMKIN,
    "umist": UMIST,
    "kida": KIDA,
    "metatool": METATOOL,
    "bionetgen": BIONETGEN,
    "smiles": SMILES,
}
"""The formats that are text, by their names."""

ALL = {name: text.encode for name, text in TEXTS.items()}
ALL |= {"raven": raven, "mat": lambda: matlab({"iXY1": mat_model()})}
"""Functions that return each sample's bytes."""
