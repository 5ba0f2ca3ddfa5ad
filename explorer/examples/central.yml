# The central metabolism of a bacterium that grows on glucose, as the textbooks give it, in cobrapy's YAML.
# It is for trying things, and predicts nothing: the biomass and the bounds are round numbers, and a complex
# lists only some of its genes. Molecules have BiGG's ids, and genes have their names in E. coli.
# Fluxes are in mmol per gram and hour. Oxygen is limited, so some acetate overflows.
id: central
compartments: {c: cytosol, e: outside}

metabolites:
- {id: g6p_c, name: D-Glucose 6-phosphate, formula: C6H11O9P, charge: -2, compartment: c}
- {id: f6p_c, name: D-Fructose 6-phosphate, formula: C6H11O9P, charge: -2, compartment: c}
- {id: fdp_c, name: "D-Fructose 1,6-bisphosphate", formula: C6H10O12P2, charge: -4, compartment: c}
- {id: dhap_c, name: Dihydroxyacetone phosphate, formula: C3H5O6P, charge: -2, compartment: c}
- {id: g3p_c, name: Glyceraldehyde 3-phosphate, formula: C3H5O6P, charge: -2, compartment: c}
- {id: 13dpg_c, name: "1,3-Bisphosphoglycerate", formula: C3H4O10P2, charge: -4, compartment: c}
- {id: 3pg_c, name: 3-Phosphoglycerate, formula: C3H4O7P, charge: -3, compartment: c}
- {id: 2pg_c, name: 2-Phosphoglycerate, formula: C3H4O7P, charge: -3, compartment: c}
- {id: pep_c, name: Phosphoenolpyruvate, formula: C3H2O6P, charge: -3, compartment: c}
- {id: pyr_c, name: Pyruvate, formula: C3H3O3, charge: -1, compartment: c}
- {id: 6pgl_c, name: 6-Phosphogluconolactone, formula: C6H9O9P, charge: -2, compartment: c}
- {id: 6pgc_c, name: 6-Phosphogluconate, formula: C6H10O10P, charge: -3, compartment: c}
- {id: ru5p__D_c, name: D-Ribulose 5-phosphate, formula: C5H9O8P, charge: -2, compartment: c}
- {id: r5p_c, name: D-Ribose 5-phosphate, formula: C5H9O8P, charge: -2, compartment: c}
- {id: xu5p__D_c, name: D-Xylulose 5-phosphate, formula: C5H9O8P, charge: -2, compartment: c}
- {id: s7p_c, name: Sedoheptulose 7-phosphate, formula: C7H13O10P, charge: -2, compartment: c}
- {id: e4p_c, name: D-Erythrose 4-phosphate, formula: C4H7O7P, charge: -2, compartment: c}
- {id: accoa_c, name: Acetyl-CoA, formula: C23H34N7O17P3S, charge: -4, compartment: c}
- {id: cit_c, name: Citrate, formula: C6H5O7, charge: -3, compartment: c}
- {id: icit_c, name: Isocitrate, formula: C6H5O7, charge: -3, compartment: c}
- {id: akg_c, name: 2-Oxoglutarate, formula: C5H4O5, charge: -2, compartment: c}
- {id: succoa_c, name: Succinyl-CoA, formula: C25H35N7O19P3S, charge: -5, compartment: c}
- {id: succ_c, name: Succinate, formula: C4H4O4, charge: -2, compartment: c}
- {id: fum_c, name: Fumarate, formula: C4H2O4, charge: -2, compartment: c}
- {id: mal__L_c, name: L-Malate, formula: C4H4O5, charge: -2, compartment: c}
- {id: oaa_c, name: Oxaloacetate, formula: C4H2O5, charge: -2, compartment: c}
- {id: lac__D_c, name: D-Lactate, formula: C3H5O3, charge: -1, compartment: c}
- {id: for_c, name: Formate, formula: CHO2, charge: -1, compartment: c}
- {id: actp_c, name: Acetyl phosphate, formula: C2H3O5P, charge: -2, compartment: c}
- {id: ac_c, name: Acetate, formula: C2H3O2, charge: -1, compartment: c}
- {id: acald_c, name: Acetaldehyde, formula: C2H4O, charge: 0, compartment: c}
- {id: etoh_c, name: Ethanol, formula: C2H6O, charge: 0, compartment: c}
- {id: glu__L_c, name: L-Glutamate, formula: C5H8NO4, charge: -1, compartment: c}
- {id: gln__L_c, name: L-Glutamine, formula: C5H10N2O3, charge: 0, compartment: c}
- {id: ala__L_c, name: L-Alanine, formula: C3H7NO2, charge: 0, compartment: c}
- {id: asp__L_c, name: L-Aspartate, formula: C4H6NO4, charge: -1, compartment: c}
- {id: 3php_c, name: 3-Phosphohydroxypyruvate, formula: C3H2O7P, charge: -3, compartment: c}
- {id: pser__L_c, name: O-Phospho-L-serine, formula: C3H6NO6P, charge: -2, compartment: c}
- {id: ser__L_c, name: L-Serine, formula: C3H7NO3, charge: 0, compartment: c}
- {id: atp_c, name: ATP, formula: C10H12N5O13P3, charge: -4, compartment: c}
- {id: adp_c, name: ADP, formula: C10H12N5O10P2, charge: -3, compartment: c}
- {id: nad_c, name: NAD+, formula: C21H26N7O14P2, charge: -1, compartment: c}
- {id: nadh_c, name: NADH, formula: C21H27N7O14P2, charge: -2, compartment: c}
- {id: nadp_c, name: NADP+, formula: C21H25N7O17P3, charge: -3, compartment: c}
- {id: nadph_c, name: NADPH, formula: C21H26N7O17P3, charge: -4, compartment: c}
- {id: coa_c, name: Coenzyme A, formula: C21H32N7O16P3S, charge: -4, compartment: c}
- {id: q8_c, name: Ubiquinone-8, formula: C49H74O4, charge: 0, compartment: c}
- {id: q8h2_c, name: Ubiquinol-8, formula: C49H76O4, charge: 0, compartment: c}
- {id: co2_c, name: Carbon dioxide, formula: CO2, charge: 0, compartment: c}
- {id: o2_c, name: Oxygen, formula: O2, charge: 0, compartment: c}
- {id: nh4_c, name: Ammonium, formula: H4N, charge: 1, compartment: c}
- {id: pi_c, name: Phosphate, formula: HO4P, charge: -2, compartment: c}
- {id: h2o_c, name: Water, formula: H2O, charge: 0, compartment: c}
- {id: h_c, name: Proton, formula: H, charge: 1, compartment: c}
- {id: glc__D_e, name: D-Glucose, formula: C6H12O6, charge: 0, compartment: e}
- {id: lac__D_e, name: D-Lactate, formula: C3H5O3, charge: -1, compartment: e}
- {id: for_e, name: Formate, formula: CHO2, charge: -1, compartment: e}
- {id: ac_e, name: Acetate, formula: C2H3O2, charge: -1, compartment: e}
- {id: etoh_e, name: Ethanol, formula: C2H6O, charge: 0, compartment: e}
- {id: co2_e, name: Carbon dioxide, formula: CO2, charge: 0, compartment: e}
- {id: o2_e, name: Oxygen, formula: O2, charge: 0, compartment: e}
- {id: nh4_e, name: Ammonium, formula: H4N, charge: 1, compartment: e}
- {id: pi_e, name: Phosphate, formula: HO4P, charge: -2, compartment: e}
- {id: h2o_e, name: Water, formula: H2O, charge: 0, compartment: e}
- {id: h_e, name: Proton, formula: H, charge: 1, compartment: e}

reactions:
- {id: GLCpts, name: Glucose phosphotransferase system, subsystem: Glycolysis,
   metabolites: {glc__D_e: -1, pep_c: -1, g6p_c: 1, pyr_c: 1},
   lower_bound: 0, upper_bound: 1000, gene_reaction_rule: ptsG and ptsH and ptsI and crr}
- {id: PGI, name: Glucose-6-phosphate isomerase, subsystem: Glycolysis,
   metabolites: {g6p_c: -1, f6p_c: 1},
   lower_bound: -1000, upper_bound: 1000, gene_reaction_rule: pgi}
- {id: PFK, name: Phosphofructokinase, subsystem: Glycolysis,
   metabolites: {f6p_c: -1, atp_c: -1, fdp_c: 1, adp_c: 1, h_c: 1},
   lower_bound: 0, upper_bound: 1000, gene_reaction_rule: pfkA or pfkB}
- {id: FBA, name: Fructose-bisphosphate aldolase, subsystem: Glycolysis,
   metabolites: {fdp_c: -1, dhap_c: 1, g3p_c: 1},
   lower_bound: -1000, upper_bound: 1000, gene_reaction_rule: fbaA}
- {id: TPI, name: Triose-phosphate isomerase, subsystem: Glycolysis,
   metabolites: {dhap_c: -1, g3p_c: 1},
   lower_bound: -1000, upper_bound: 1000, gene_reaction_rule: tpiA}
- {id: GAPD, name: Glyceraldehyde-3-phosphate dehydrogenase, subsystem: Glycolysis,
   metabolites: {g3p_c: -1, nad_c: -1, pi_c: -1, 13dpg_c: 1, nadh_c: 1, h_c: 1},
   lower_bound: -1000, upper_bound: 1000, gene_reaction_rule: gapA}
- {id: PGK, name: Phosphoglycerate kinase, subsystem: Glycolysis,
   metabolites: {13dpg_c: -1, adp_c: -1, 3pg_c: 1, atp_c: 1},
   lower_bound: -1000, upper_bound: 1000, gene_reaction_rule: pgk}
- {id: PGM, name: Phosphoglycerate mutase, subsystem: Glycolysis,
   metabolites: {3pg_c: -1, 2pg_c: 1},
   lower_bound: -1000, upper_bound: 1000, gene_reaction_rule: gpmA or gpmM}
- {id: ENO, name: Enolase, subsystem: Glycolysis,
   metabolites: {2pg_c: -1, pep_c: 1, h2o_c: 1},
   lower_bound: -1000, upper_bound: 1000, gene_reaction_rule: eno}
- {id: PYK, name: Pyruvate kinase, subsystem: Glycolysis,
   metabolites: {pep_c: -1, adp_c: -1, h_c: -1, pyr_c: 1, atp_c: 1},
   lower_bound: 0, upper_bound: 1000, gene_reaction_rule: pykA or pykF}

- {id: G6PDH, name: Glucose-6-phosphate dehydrogenase, subsystem: Pentose phosphate pathway,
   metabolites: {g6p_c: -1, nadp_c: -1, 6pgl_c: 1, nadph_c: 1, h_c: 1},
   lower_bound: 0, upper_bound: 1000, gene_reaction_rule: zwf}
- {id: PGL, name: 6-Phosphogluconolactonase, subsystem: Pentose phosphate pathway,
   metabolites: {6pgl_c: -1, h2o_c: -1, 6pgc_c: 1, h_c: 1},
   lower_bound: 0, upper_bound: 1000, gene_reaction_rule: pgl}
- {id: GND, name: 6-Phosphogluconate dehydrogenase, subsystem: Pentose phosphate pathway,
   metabolites: {6pgc_c: -1, nadp_c: -1, ru5p__D_c: 1, co2_c: 1, nadph_c: 1},
   lower_bound: 0, upper_bound: 1000, gene_reaction_rule: gnd}
- {id: RPI, name: Ribose-5-phosphate isomerase, subsystem: Pentose phosphate pathway,
   metabolites: {ru5p__D_c: -1, r5p_c: 1},
   lower_bound: -1000, upper_bound: 1000, gene_reaction_rule: rpiA}
- {id: RPE, name: Ribulose-5-phosphate epimerase, subsystem: Pentose phosphate pathway,
   metabolites: {ru5p__D_c: -1, xu5p__D_c: 1},
   lower_bound: -1000, upper_bound: 1000, gene_reaction_rule: rpe}
- {id: TKT1, name: "Transketolase, on ribose 5-phosphate", subsystem: Pentose phosphate pathway,
   metabolites: {xu5p__D_c: -1, r5p_c: -1, g3p_c: 1, s7p_c: 1},
   lower_bound: -1000, upper_bound: 1000, gene_reaction_rule: tktA or tktB}
- {id: TALA, name: Transaldolase, subsystem: Pentose phosphate pathway,
   metabolites: {s7p_c: -1, g3p_c: -1, e4p_c: 1, f6p_c: 1},
   lower_bound: -1000, upper_bound: 1000, gene_reaction_rule: talA or talB}
- {id: TKT2, name: "Transketolase, on erythrose 4-phosphate", subsystem: Pentose phosphate pathway,
   metabolites: {xu5p__D_c: -1, e4p_c: -1, g3p_c: 1, f6p_c: 1},
   lower_bound: -1000, upper_bound: 1000, gene_reaction_rule: tktA or tktB}

- {id: PDH, name: Pyruvate dehydrogenase, subsystem: Citric acid cycle,
   metabolites: {pyr_c: -1, coa_c: -1, nad_c: -1, accoa_c: 1, co2_c: 1, nadh_c: 1},
   lower_bound: 0, upper_bound: 1000, gene_reaction_rule: aceE and aceF and lpd}
- {id: PPC, name: Phosphoenolpyruvate carboxylase, subsystem: Citric acid cycle,
   metabolites: {pep_c: -1, co2_c: -1, h2o_c: -1, oaa_c: 1, pi_c: 1, h_c: 1},
   lower_bound: 0, upper_bound: 1000, gene_reaction_rule: ppc}
- {id: CS, name: Citrate synthase, subsystem: Citric acid cycle,
   metabolites: {accoa_c: -1, oaa_c: -1, h2o_c: -1, cit_c: 1, coa_c: 1, h_c: 1},
   lower_bound: 0, upper_bound: 1000, gene_reaction_rule: gltA}
- {id: ACONT, name: Aconitase, subsystem: Citric acid cycle,
   metabolites: {cit_c: -1, icit_c: 1},
   lower_bound: -1000, upper_bound: 1000, gene_reaction_rule: acnA or acnB}
- {id: ICDH, name: Isocitrate dehydrogenase, subsystem: Citric acid cycle,
   metabolites: {icit_c: -1, nadp_c: -1, akg_c: 1, co2_c: 1, nadph_c: 1},
   lower_bound: 0, upper_bound: 1000, gene_reaction_rule: icd}
- {id: AKGDH, name: 2-Oxoglutarate dehydrogenase, subsystem: Citric acid cycle,
   metabolites: {akg_c: -1, coa_c: -1, nad_c: -1, succoa_c: 1, co2_c: 1, nadh_c: 1},
   lower_bound: 0, upper_bound: 1000, gene_reaction_rule: sucA and sucB and lpd}
- {id: SUCOAS, name: Succinyl-CoA synthetase, subsystem: Citric acid cycle,
   metabolites: {succoa_c: -1, adp_c: -1, pi_c: -1, succ_c: 1, coa_c: 1, atp_c: 1},
   lower_bound: -1000, upper_bound: 1000, gene_reaction_rule: sucC and sucD}
- {id: SUCD, name: Succinate dehydrogenase, subsystem: Citric acid cycle,
   metabolites: {succ_c: -1, q8_c: -1, fum_c: 1, q8h2_c: 1},
   lower_bound: 0, upper_bound: 1000, gene_reaction_rule: sdhA and sdhB}
- {id: FUM, name: Fumarase, subsystem: Citric acid cycle,
   metabolites: {fum_c: -1, h2o_c: -1, mal__L_c: 1},
   lower_bound: -1000, upper_bound: 1000, gene_reaction_rule: fumA or fumC}
- {id: MDH, name: Malate dehydrogenase, subsystem: Citric acid cycle,
   metabolites: {mal__L_c: -1, nad_c: -1, oaa_c: 1, nadh_c: 1, h_c: 1},
   lower_bound: -1000, upper_bound: 1000, gene_reaction_rule: mdh}

- {id: PFL, name: Pyruvate formate-lyase, subsystem: Fermentation,
   metabolites: {pyr_c: -1, coa_c: -1, accoa_c: 1, for_c: 1},
   lower_bound: 0, upper_bound: 1000, gene_reaction_rule: pflB}
- {id: LDH_D, name: D-Lactate dehydrogenase, subsystem: Fermentation,
   metabolites: {pyr_c: -1, nadh_c: -1, h_c: -1, lac__D_c: 1, nad_c: 1},
   lower_bound: 0, upper_bound: 1000, gene_reaction_rule: ldhA}
- {id: PTA, name: Phosphate acetyltransferase, subsystem: Fermentation,
   metabolites: {accoa_c: -1, pi_c: -1, actp_c: 1, coa_c: 1},
   lower_bound: 0, upper_bound: 1000, gene_reaction_rule: pta}
- {id: ACK, name: Acetate kinase, subsystem: Fermentation,
   metabolites: {actp_c: -1, adp_c: -1, ac_c: 1, atp_c: 1},
   lower_bound: 0, upper_bound: 1000, gene_reaction_rule: ackA}
- {id: ACALD, name: Acetaldehyde dehydrogenase, subsystem: Fermentation,
   metabolites: {accoa_c: -1, nadh_c: -1, h_c: -1, acald_c: 1, coa_c: 1, nad_c: 1},
   lower_bound: 0, upper_bound: 1000, gene_reaction_rule: adhE}
- {id: ADH, name: Alcohol dehydrogenase, subsystem: Fermentation,
   metabolites: {acald_c: -1, nadh_c: -1, h_c: -1, etoh_c: 1, nad_c: 1},
   lower_bound: 0, upper_bound: 1000, gene_reaction_rule: adhE}

- {id: NADH16, name: NADH dehydrogenase, subsystem: Respiration,
   metabolites: {nadh_c: -1, q8_c: -1, h_c: -5, nad_c: 1, q8h2_c: 1, h_e: 4},
   lower_bound: 0, upper_bound: 1000, gene_reaction_rule: nuoF and nuoG}
- {id: CYTBD, name: Quinol oxidase, subsystem: Respiration,
   metabolites: {q8h2_c: -1, o2_c: -0.5, h_c: -2, q8_c: 1, h2o_c: 1, h_e: 2},
   lower_bound: 0, upper_bound: 1000, gene_reaction_rule: cydA and cydB}
- {id: ATPS, name: ATP synthase, subsystem: Respiration,
   metabolites: {adp_c: -1, pi_c: -1, h_e: -4, atp_c: 1, h2o_c: 1, h_c: 3},
   lower_bound: -1000, upper_bound: 1000, gene_reaction_rule: atpA and atpD}
- {id: NADTRHD, name: Soluble transhydrogenase, subsystem: Respiration,
   metabolites: {nadph_c: -1, nad_c: -1, nadp_c: 1, nadh_c: 1},
   lower_bound: 0, upper_bound: 1000, gene_reaction_rule: sthA}

- {id: GLUD, name: Glutamate dehydrogenase, subsystem: Amino acids,
   metabolites: {akg_c: -1, nh4_c: -1, nadph_c: -1, h_c: -1, glu__L_c: 1, nadp_c: 1,
                 h2o_c: 1},
   lower_bound: 0, upper_bound: 1000, gene_reaction_rule: gdhA}
- {id: GLNS, name: Glutamine synthetase, subsystem: Amino acids,
   metabolites: {glu__L_c: -1, nh4_c: -1, atp_c: -1, gln__L_c: 1, adp_c: 1, pi_c: 1,
                 h_c: 1},
   lower_bound: 0, upper_bound: 1000, gene_reaction_rule: glnA}
- {id: ALATA, name: Alanine transaminase, subsystem: Amino acids,
   metabolites: {pyr_c: -1, glu__L_c: -1, ala__L_c: 1, akg_c: 1},
   lower_bound: -1000, upper_bound: 1000, gene_reaction_rule: alaA or alaC}
- {id: ASPTA, name: Aspartate transaminase, subsystem: Amino acids,
   metabolites: {oaa_c: -1, glu__L_c: -1, asp__L_c: 1, akg_c: 1},
   lower_bound: -1000, upper_bound: 1000, gene_reaction_rule: aspC}
- {id: PGCD, name: Phosphoglycerate dehydrogenase, subsystem: Amino acids,
   metabolites: {3pg_c: -1, nad_c: -1, 3php_c: 1, nadh_c: 1, h_c: 1},
   lower_bound: 0, upper_bound: 1000, gene_reaction_rule: serA}
- {id: PSERT, name: Phosphoserine transaminase, subsystem: Amino acids,
   metabolites: {3php_c: -1, glu__L_c: -1, pser__L_c: 1, akg_c: 1},
   lower_bound: 0, upper_bound: 1000, gene_reaction_rule: serC}
- {id: PSP, name: Phosphoserine phosphatase, subsystem: Amino acids,
   metabolites: {pser__L_c: -1, h2o_c: -1, ser__L_c: 1, pi_c: 1},
   lower_bound: 0, upper_bound: 1000, gene_reaction_rule: serB}

- {id: ATPM, name: Maintenance, subsystem: Growth,
   metabolites: {atp_c: -1, h2o_c: -1, adp_c: 1, pi_c: 1, h_c: 1},
   lower_bound: 5, upper_bound: 1000}
- {id: BIOMASS, name: Biomass, subsystem: Growth,
   metabolites: {g6p_c: -0.3, r5p_c: -0.9, e4p_c: -0.4, dhap_c: -0.1, pep_c: -0.7, accoa_c: -3,
                 ala__L_c: -2.5, asp__L_c: -1.8, glu__L_c: -0.8, gln__L_c: -0.3, ser__L_c: -1.5, nadph_c: -10,
                 atp_c: -45, h2o_c: -45, coa_c: 3, nadp_c: 10, adp_c: 45, pi_c: 45,
                 h_c: 38},
   lower_bound: 0, upper_bound: 1000, objective_coefficient: 1}

- {id: O2t, name: Oxygen diffusion, subsystem: Transport,
   metabolites: {o2_e: -1, o2_c: 1},
   lower_bound: 0, upper_bound: 1000}
- {id: CO2t, name: Carbon dioxide diffusion, subsystem: Transport,
   metabolites: {co2_c: -1, co2_e: 1},
   lower_bound: -1000, upper_bound: 1000}
- {id: H2Ot, name: Water diffusion, subsystem: Transport,
   metabolites: {h2o_c: -1, h2o_e: 1},
   lower_bound: -1000, upper_bound: 1000}
- {id: NH4t, name: Ammonium channel, subsystem: Transport,
   metabolites: {nh4_e: -1, nh4_c: 1},
   lower_bound: 0, upper_bound: 1000}
- {id: PIt, name: Phosphate symport, subsystem: Transport,
   metabolites: {pi_e: -1, h_e: -1, pi_c: 1, h_c: 1},
   lower_bound: 0, upper_bound: 1000}
- {id: ACt, name: Acetate symport, subsystem: Transport,
   metabolites: {ac_c: -1, h_c: -1, ac_e: 1, h_e: 1},
   lower_bound: 0, upper_bound: 1000}
- {id: FORt, name: Formate channel, subsystem: Transport,
   metabolites: {for_c: -1, for_e: 1},
   lower_bound: 0, upper_bound: 1000}
- {id: LACt, name: D-Lactate symport, subsystem: Transport,
   metabolites: {lac__D_c: -1, h_c: -1, lac__D_e: 1, h_e: 1},
   lower_bound: 0, upper_bound: 1000}
- {id: ETOHt, name: Ethanol diffusion, subsystem: Transport,
   metabolites: {etoh_c: -1, etoh_e: 1},
   lower_bound: 0, upper_bound: 1000}

- {id: EX_glc__D_e, name: D-Glucose exchange, subsystem: Exchange,
   metabolites: {glc__D_e: -1},
   lower_bound: -10, upper_bound: 1000}
- {id: EX_o2_e, name: Oxygen exchange, subsystem: Exchange,
   metabolites: {o2_e: -1},
   lower_bound: -15, upper_bound: 1000}
- {id: EX_nh4_e, name: Ammonium exchange, subsystem: Exchange,
   metabolites: {nh4_e: -1},
   lower_bound: -1000, upper_bound: 1000}
- {id: EX_pi_e, name: Phosphate exchange, subsystem: Exchange,
   metabolites: {pi_e: -1},
   lower_bound: -1000, upper_bound: 1000}
- {id: EX_h2o_e, name: Water exchange, subsystem: Exchange,
   metabolites: {h2o_e: -1},
   lower_bound: -1000, upper_bound: 1000}
- {id: EX_h_e, name: Proton exchange, subsystem: Exchange,
   metabolites: {h_e: -1},
   lower_bound: -1000, upper_bound: 1000}
- {id: EX_co2_e, name: Carbon dioxide exchange, subsystem: Exchange,
   metabolites: {co2_e: -1},
   lower_bound: -1000, upper_bound: 1000}
- {id: EX_ac_e, name: Acetate exchange, subsystem: Exchange,
   metabolites: {ac_e: -1},
   lower_bound: 0, upper_bound: 1000}
- {id: EX_for_e, name: Formate exchange, subsystem: Exchange,
   metabolites: {for_e: -1},
   lower_bound: 0, upper_bound: 1000}
- {id: EX_lac__D_e, name: D-Lactate exchange, subsystem: Exchange,
   metabolites: {lac__D_e: -1},
   lower_bound: 0, upper_bound: 1000}
- {id: EX_etoh_e, name: Ethanol exchange, subsystem: Exchange,
   metabolites: {etoh_e: -1},
   lower_bound: 0, upper_bound: 1000}

genes: [
  {id: ptsG}, {id: ptsH}, {id: ptsI}, {id: crr}, {id: pgi}, {id: pfkA}, {id: pfkB}, {id: fbaA},
  {id: tpiA}, {id: gapA}, {id: pgk}, {id: gpmA}, {id: gpmM}, {id: eno}, {id: pykA}, {id: pykF},
  {id: zwf}, {id: pgl}, {id: gnd}, {id: rpiA}, {id: rpe}, {id: tktA}, {id: tktB}, {id: talA},
  {id: talB}, {id: aceE}, {id: aceF}, {id: lpd}, {id: ppc}, {id: gltA}, {id: acnA}, {id: acnB},
  {id: icd}, {id: sucA}, {id: sucB}, {id: sucC}, {id: sucD}, {id: sdhA}, {id: sdhB}, {id: fumA},
  {id: fumC}, {id: mdh}, {id: pflB}, {id: ldhA}, {id: pta}, {id: ackA}, {id: adhE}, {id: nuoF},
  {id: nuoG}, {id: cydA}, {id: cydB}, {id: atpA}, {id: atpD}, {id: sthA}, {id: gdhA}, {id: glnA},
  {id: alaA}, {id: alaC}, {id: aspC}, {id: serA}, {id: serC}, {id: serB},
]
