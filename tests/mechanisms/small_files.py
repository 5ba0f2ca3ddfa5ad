"""A small file of each format of mechanisms and flux analysis, written for these tests."""

KPP = """{ a comment
  over two lines }
#INCLUDE atoms.kpp
#DEFVAR
O = O; O1D = O; O3 = 3O; NO = N + O; NO2 = N + 2O;
PAR = IGNORE; ONIT = N + ignore;
#DEFFIX
O2 = 2O; M = IGNORE;
#INLINE F90_RATES
  IF (x) { y = 1 ; } # not = KPP : at all ;
#ENDINLINE
#EQUATIONS
<J1> O2 + hv = 2O : 1.0e-11*SUN ;
<K2> O + o2 + M = O3 : 1.5e-16 ; // M stands on one side
{3.} O3 + hv = .9O1D + 0.1 O +
     O2 : 1.0e-3*SUN ;
<K2> NO2 + PAR = ONIT - 0.11 PAR : k(1:2) ;
<D> O3 = PROD : v_d ;
#INITVALUES
NO = 1.0;
"""

FACSIMILE = """* Smith, 1997; Jones, 2003 ;
VARIABLE
O O3 NO NO2 NA ;
PARAMETER O2 5.0D18 ;
KX = 1.0D-12*EXP(-100/TEMP)
  *2 ;
% 6.0D-34*M : O + O2 = O3 ;
% KX % KY : NO + O3 = NO2 ;
% J<4> : NO2 = 0.5 NO +
  0.5 NA + O ;
% 8.0D-12 : O + O3 = ;
"""

KROME = """# the default fields
1,H,E,,H+,E,E,,NONE,NONE,1d-10*max(Tgas, 1d0)
@format:idx,R,R,P,P,Tmin,Tmax,rate
@var:invT=1d0/Tgas
/* not read
9,H,H,H2,,NONE,NONE,1d0
*/
2,h+,e,H,g,NONE,.LE.5d3,3d-13
2,HE+,{[13C]O},He,[13C]O+,NONE,NONE,3d-13
@ice:CO,freezeout,krate_stickSi(n(:),idx_CO,Tdust)
"""

UCLCHEM = """H,H,H2FORM,H2,NAN,NAN,NAN,1,0,0,,,
! ice
#H,#13CO,LHDES,H13CO,,,,1,0,2500,,,
@SIO,BULKSWAP,NAN,#SIO,NAN,NAN,NAN,1,0,0,,,
"""

CATRENET = """# a reaction system
r#1: a + a [ab, b] {c} -> aa
r'2: 2 aa b [a&b] <=> aaaab
r3: 01 [a] <- 0 + 1
Food: a, b
"""

ANTIMONY = """// two steps, of which one is a submodel
model step(s, p)
  J: s => 2 p; k*s
  k = 2
end
model *chain()
  species A, B
  feed: $X -> A; 0.5*X
  first: step(A, B)
  X = 1; A = 0; B = 0
end
"""

COMP = """<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1"
 xmlns:comp="http://www.sbml.org/sbml/level3/version1/comp/version1" comp:required="true"
 xmlns:fbc="http://www.sbml.org/sbml/level3/version1/fbc/version2" fbc:required="false">
<model id="whole" fbc:strict="false">
<comp:listOfSubmodels><comp:submodel comp:id="one" comp:modelRef="part"/></comp:listOfSubmodels>
</model>
<comp:listOfModelDefinitions><comp:modelDefinition id="part" fbc:strict="false">
<listOfCompartments><compartment id="c" constant="true"/></listOfCompartments>
<listOfSpecies>
<species id="A" compartment="c" fbc:chemicalFormula="N2O4" SETTINGS/>
<species id="B" compartment="c" fbc:chemicalFormula="NO2" SETTINGS/>
</listOfSpecies>
<listOfReactions><reaction id="cut" reversible="false" fast="false">
<listOfReactants><speciesReference species="A" stoichiometry="1" constant="true"/></listOfReactants>
<listOfProducts><speciesReference species="B" stoichiometry="2" constant="true"/></listOfProducts>
</reaction></listOfReactions>
</comp:modelDefinition></comp:listOfModelDefinitions>
</sbml>
""".replace("SETTINGS", 'hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"')

CTI = """units(length='cm', quantity='mol', act_energy='cal/mol')
flat = NASA([200, 3000], [3.5, 0, 0, 0, 0, 1e3, 2])
ideal_gas(name='gas', elements='H O', species='H H2 O2 HO2', reactions='all',
          initial_state=state(temperature=300, pressure=OneAtm))
species(name=u'H', atoms='H:1', thermo=flat)
species('H2', 'H:2', thermo=flat)
species(name='O2', atoms='O:2', thermo=flat)
species(name='HO2', atoms='H:1, O:2', thermo=flat)
three_body_reaction('2 H + M <=> H2 + M', [1e18, -1, 0], efficiencies='H2:2.5')
falloff_reaction('H + O2 (+ M) <=> HO2 (+ M)', kf=[4e12, 0.4, 0], kf0=[2 * 3e20, -1.7, (2, 'kJ/mol')],
                 falloff=Troe(A=0.8, T3=100, T1=2000))
pdep_arrhenius('H2 + O2 => HO2 + H', [(0.1, 'atm'), 1e12, 0, 9e3], [(10, 'atm'), 5e12, 0, 9e3])
reaction('H + HO2 => H2 + O2', Arrhenius(A=1e13, b=0.1, E=800), order='H:0.5', id='last')
chebyshev_reaction('HO2 (+ M) => H + O2 (+ M)', Tmin=290, Tmax=3000, Pmin=(0.01, 'atm'), Pmax=(100, 'atm'),
                   coeffs=[[1.0, 0.1], [0.5, 0.2]])
"""

INCA = """model,rxn_id,rxn_eqn
m,R1,A.ext (abcd) -> 0.5*3B (abcd) + 0.5*3B (dcba)
m,R2,3B (C1:a C2:b C3:c C4:d N1:e) + ATP <-> C (C1:b C2:a) + C (C1:c C2:d N1:e)
m,R3,0.2 C -> Biomass
"""

FREEFLUX = """#reaction_ID\treactant_IDs(atom)\tproduct_IDs(atom)\treversibility
#first
v1\tA(abcd)+2NADPH\tSuc(abcd,dcba)\t0
v2\tSuc(abcd;dcba)\t3PG(abc)+CO2(d)+NADPH\t1
v3\t3PG+NADPH\t1.5Biomass\t0
"""

INFLUX = """### uptake
upt:\tGlc (ABab) ->> Suc (ABab+baBA)
### further
cut:\tSuc (ABab) + 2.0*ATP () <->> Ac (AB) + Ac (ab) # an exchange flux may remain
out:\tAc (AB) ->> Out (AB)
"""

FLUXML = """<fluxml xmlns="http://www.13cflux.net/fluxml"><reactionnetwork>
<metabolitepools><pool id="A" atoms="2"/><pool id="B" atoms="2"/><pool id="C" atoms="1"/></metabolitepools>
<reaction id="in1 in2" bidirectional="false"><reduct id="A" cfg="ab"/>
 <rproduct id="B"><variant cfg="ab" ratio="0.75"/><variant cfg="ba" ratio="0.25"/></rproduct></reaction>
<reaction id="cut"><reduct id="B" cfg="C#1@1 C#2@1"/>
 <rproduct id="C" cfg="C#2@1"/><rproduct id="C" cfg="C#1@1"/></reaction>
<reaction id="outB"><reduct id="B" cfg="ab"/></reaction>
<reaction id="outC"><reduct id="C" cfg="a"/></reaction>
</reactionnetwork>
<constraints><net><textual>cut/3 = outB;
 in1 &gt;= 1</textual></net></constraints>
<configuration name="default"><input pool="A"/><simulation><variables>
<fluxvalue flux="in1" type="net">6</fluxvalue><fluxvalue flux="cut" type="xch">0.5</fluxvalue>
</variables></simulation></configuration>
<configuration name="other"><input pool="A"/></configuration></fluxml>
"""

ALL = {
    "kpp": KPP,
    "facsimile": FACSIMILE,
    "krome": KROME,
    "uclchem": UCLCHEM,
    "catrenet": CATRENET,
    "antimony": ANTIMONY,
    "sbml": COMP,
    "cti": CTI,
    "inca": INCA,
    "freeflux": FREEFLUX,
    "influx": INFLUX,
    "fluxml": FLUXML,
}
