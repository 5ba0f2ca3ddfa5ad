// What does a program need to know of every molecule?
// One row holds a list of each molecule's id, name, formula, compartment and whether it is external.
// Topic: Program
//
// $network = "toy"   the stored network
MATCH (m:Molecule {network: $network, reacton_explorer: true})
WITH m ORDER BY m.index
RETURN collect([m.id, m.name, m.formula, m.compartment, m.external]) AS molecules
