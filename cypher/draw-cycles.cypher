// What do a reacton's largest cycles look like?
// Each cycle is joined to the molecules on it. Carrier cycles come last.
//
// $network = "ecoli37"   the stored network
// $state = "default"     its steady state
// $reacton = "carbon"    a reacton's id, name or formula
// $limit = 8             the most cycles to draw
MATCH (reacton:Reacton {network: $network, reacton_explorer: true})
WHERE $reacton IN [reacton.id, reacton.name, reacton.formula]
WITH reacton ORDER BY reacton.id <> $reacton, reacton.kind <> 'element', reacton.index LIMIT 1
MATCH (cycle:Cycle {state: $state})-[:CARRIES]->(reacton)
WITH cycle ORDER BY cycle.carrier, cycle.flow DESC, cycle.id LIMIT $limit
MATCH path = (cycle)-[:STEP]->(:Molecule)
WITH path LIMIT 140
RETURN path
