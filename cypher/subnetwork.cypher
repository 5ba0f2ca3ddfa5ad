// What is a reacton's sub-network?
// These are the entries of its reduced matrix that are not zero, with the order of each partial reaction.
//
// $network = "ecoli37"   the stored network
// $reacton = "carbon"    a reacton's id, name or formula
MATCH (reacton:Reacton {network: $network, reacton_explorer: true})
WHERE $reacton IN [reacton.id, reacton.name, reacton.formula]
WITH reacton ORDER BY reacton.id <> $reacton, reacton.kind <> 'element', reacton.index LIMIT 1
MATCH (reacton)<-[:MOVES]-(part:PartialReaction)-[side:GIVES|DELIVERS]-(molecule:Molecule)
WITH part, molecule, sum(CASE type(side) WHEN 'GIVES' THEN -side.count ELSE side.count END) AS change
WHERE change <> 0
MATCH (part)-[:PART_OF]->(reaction:Reaction)
WITH reaction, part, molecule, change ORDER BY reaction.index, change > 0, molecule.index
RETURN reaction.id AS reaction, part.order AS order, molecule.id AS molecule, change
