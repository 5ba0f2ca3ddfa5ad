// What does a program need to know of every reacton?
// One row holds a list of each reacton's id, name, kind, formula and count in each molecule.
// Topic: Program
//
// $network = "toy"   the stored network
// $counts = true     whether to give the counts
MATCH (r:Reacton {network: $network, reacton_explorer: true})
WITH r ORDER BY r.index
RETURN collect([r.id, r.name, r.kind, r.formula,
                CASE WHEN $counts THEN [(m:Molecule)-[holds:CONTAINS]->(r) | [m.id, holds.count]] ELSE [] END]) AS reactons
