// Which cycles does a reacton go round?
// On a carrier cycle, a whole cofactor goes round.
//
// $network = "ecoli37"   the stored network
// $state = "default"     its steady state
// $reacton = "carbon"    a reacton's id or name
// $limit = 25            the most rows
MATCH (reacton:Reacton {network: $network, reacton_explorer: true}) WHERE $reacton IN [reacton.id, reacton.name]
WITH reacton ORDER BY reacton.id <> $reacton, reacton.kind <> 'element', reacton.index LIMIT 1
MATCH (cycle:Cycle {state: $state})-[:CARRIES]->(reacton)
RETURN cycle.id AS path, cycle.flow AS flow, cycle.molecules AS molecules, cycle.reactions AS reactions,
       cycle.carrier AS carrier, cycle.autocatalytic AS autocatalytic
ORDER BY flow DESC, path LIMIT $limit
