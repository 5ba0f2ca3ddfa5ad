// What is a molecule made of?
// The groups add up to the molecule. The elements count its atoms once more.
//
// $network = "ecoli37"   the stored network
// $molecule = "ACCOA"    a molecule's id
MATCH (:Molecule {network: $network, id: $molecule, reacton_explorer: true})-[holds:CONTAINS]->(reacton:Reacton)
RETURN reacton.id AS reacton, reacton.name AS name, reacton.kind AS kind, reacton.formula AS formula,
       holds.count AS count
ORDER BY kind = 'element', count DESC, reacton
