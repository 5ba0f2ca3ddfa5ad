// Which cycles does a reacton go round?
// On a carrier cycle, a whole cofactor goes round. Those come last.
//
// $network = "ecoli37"   the stored network
// $state = "default"     its steady state
// $reacton = "carbon"    a reacton's id, name or formula
// $limit = 25            the most rows
MATCH (reacton:Reacton {network: $network, reacton_explorer: true})
WHERE $reacton IN [reacton.id, reacton.name, reacton.formula]
WITH reacton ORDER BY reacton.id <> $reacton, reacton.kind <> 'element', reacton.index LIMIT 1
MATCH (cycle:Cycle {state: $state})-[:CARRIES]->(reacton)
RETURN cycle.id AS path, cycle.flow AS flow, cycle.molecules AS molecules, cycle.reactions AS reactions,
       cycle.carrier AS carrier, cycle.autocatalytic AS autocatalytic
ORDER BY carrier, flow DESC, path LIMIT $limit
