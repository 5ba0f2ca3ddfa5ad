// Which autocatalytic cores does a network have, and what proves each?
// It reads what `reactons cores --save` has stored. In a state, a core outgrows its losses if its gain is over 1.
// Topic: Dynamics
//
// $network = "toy"     the stored network
// $state = "default"   its steady state, if it has one
// $limit = 25          the most rows
MATCH (core:Core {network: $network, reacton_explorer: true}) WHERE coalesce(core.state, '') = coalesce($state, '')
WITH core ORDER BY core.index LIMIT $limit
WITH collect(core) AS saved
// Cypher cannot raise an error, so the message goes to date(), which does.
UNWIND CASE WHEN size(saved) > 0 OR $limit = 0 THEN saved ELSE saved[date('This answer is not stored. `reactons cores --network ' + $network
  + coalesce(' --state ' + $state, '') + ' --save` stores the cores, if there are any.').day..] END AS core
RETURN core.name AS core, core.rate AS rate, core.gain AS gain, core.molecules AS molecules, core.proof AS proof,
       core.net_reaction AS net_reaction, core.needs AS needs,
       COLLECT { MATCH (core)-[:INVOLVES {how: 'round'}]->(r:Reacton) RETURN r.name ORDER BY r.index } AS round
