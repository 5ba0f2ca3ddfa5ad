// Which molecules hold a reacton?
//
// $network = "ecoli37"   the stored network
// $reacton = "carbon"    a reacton's id, name or formula
MATCH (reacton:Reacton {network: $network, reacton_explorer: true})
WHERE $reacton IN [reacton.id, reacton.name, reacton.formula]
WITH reacton ORDER BY reacton.id <> $reacton, reacton.kind <> 'element', reacton.index LIMIT 1
MATCH (molecule:Molecule)-[holds:CONTAINS]->(reacton)
RETURN molecule.id AS molecule, molecule.name AS name, molecule.formula AS formula, holds.count AS count
ORDER BY count DESC, molecule
