// Which linear fluxes carry a reacton through the network?
//
// $network = "ecoli37"   the stored network
// $state = "default"     its steady state
// $reacton = "carbon"    a reacton's id, name or formula
// $limit = 25            the most rows
MATCH (reacton:Reacton {network: $network, reacton_explorer: true})
WHERE $reacton IN [reacton.id, reacton.name, reacton.formula]
WITH reacton ORDER BY reacton.id <> $reacton, reacton.kind <> 'element', reacton.index LIMIT 1
MATCH (path:LinearFlux {state: $state})-[:CARRIES]->(reacton)
RETURN path.id AS path, path.flow AS flow, path.molecules AS molecules, path.reactions AS reactions
ORDER BY flow DESC, path LIMIT $limit
