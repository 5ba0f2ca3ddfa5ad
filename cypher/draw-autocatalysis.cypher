// What do the autocatalytic cycles look like?
// Each is drawn with its reactions, and with all that they take and make.
// Topic: Pictures
//
// $network = "toy"     the stored network
// $state = "default"   its steady state
// $limit = 3           the most cycles to draw
MATCH (cycle:Path {network: $network, state: $state, autocatalytic: true})-[:CARRIES]->(reacton:Reacton)
WITH cycle ORDER BY reacton.index
WITH cycle.molecules AS molecules, collect(cycle)[0] AS cycle ORDER BY cycle.flow DESC, cycle.id LIMIT $limit
CALL (cycle) {
  MATCH path = (cycle)-[:STEP]->(:Molecule) RETURN path
  UNION
  MATCH (cycle)-[:USES]->(:PartialReaction)-[:PART_OF]->(reaction:Reaction)
  MATCH path = (reaction)-[:REACTANT_OF|PRODUCES]-(:Molecule) RETURN path
}
WITH path LIMIT 145
RETURN path
