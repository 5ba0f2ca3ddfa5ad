// Which cycles are autocatalytic, and what proves it?
// The reactions of the proof add up to the net reaction, which makes more of every molecule on the cycle.
// A cycle that several reactons go round is listed once.
// Topic: Dynamics
//
// $network = "toy"     the stored network
// $state = "default"   its steady state
// $limit = 25          the most rows
MATCH (cycle:Path {network: $network, state: $state, autocatalytic: true})-[:CARRIES]->(reacton:Reacton)
WITH cycle, reacton ORDER BY reacton.index
WITH cycle.molecules AS molecules, cycle.reactions AS reactions, collect(cycle)[0] AS cycle,
     collect(reacton.name) AS reactons
RETURN cycle.id AS path, reactons, cycle.flow AS flow, molecules, reactions,
       cycle.net_reaction AS net_reaction, cycle.proof AS proof
ORDER BY flow DESC, path LIMIT $limit
