// What do the routes of a reacton from one molecule to another look like?
//
// $network = "ecoli37"   the stored network
// $state = "default"     its steady state
// $reacton = "carbon"    a reacton's id, name or formula
// $source = "GLC"        a molecule's id
// $target = "CO2"        a molecule's id
// $limit = 140           the most steps to draw
MATCH (reacton:Reacton {network: $network, reacton_explorer: true})
WHERE $reacton IN [reacton.id, reacton.name, reacton.formula]
WITH reacton ORDER BY reacton.id <> $reacton, reacton.kind <> 'element', reacton.index LIMIT 1
MATCH (route:LinearFlux {state: $state})-[:CARRIES]->(reacton)
WHERE $source IN route.molecules AND $target IN route.molecules
WITH reacton, route, [i IN range(0, size(route.molecules) - 1) WHERE route.molecules[i] = $source][0] AS first,
                     [i IN range(0, size(route.molecules) - 1) WHERE route.molecules[i] = $target][0] AS last
WHERE first < last
WITH reacton, route, first, last ORDER BY route.flow DESC, route.id LIMIT 10
UNWIND range(first, last - 1) AS i
WITH DISTINCT reacton, route.molecules[i] AS from, route.reactions[i] AS reaction, route.molecules[i + 1] AS to
LIMIT $limit
MATCH (giver:Molecule {network: $network, id: from, reacton_explorer: true})
MATCH path = (giver)-[:FLOW {state: $state, reacton: reacton.id, reaction: reaction}]->(:Molecule {id: to})
RETURN path
