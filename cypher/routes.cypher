// By which routes does a reacton go from one molecule to another?
// The routes are pieces of the stored linear fluxes. `reactons trace` cuts its routes from the traced flow instead,
// so the two may differ where other sources feed the same molecules.
//
// $network = "ecoli37"   the stored network
// $state = "default"     its steady state
// $reacton = "carbon"    a reacton's id, name or formula
// $source = "GLC"        a molecule's id
// $target = "CO2"        a molecule's id
// $limit = 10            the most rows
MATCH (reacton:Reacton {network: $network, reacton_explorer: true})
WHERE $reacton IN [reacton.id, reacton.name, reacton.formula]
WITH reacton ORDER BY reacton.id <> $reacton, reacton.kind <> 'element', reacton.index LIMIT 1
MATCH (path:LinearFlux {state: $state})-[:CARRIES]->(reacton)
WHERE $source IN path.molecules AND $target IN path.molecules
WITH path, [i IN range(0, size(path.molecules) - 1) WHERE path.molecules[i] = $source][0] AS first,
           [i IN range(0, size(path.molecules) - 1) WHERE path.molecules[i] = $target][0] AS last
WHERE first < last
WITH path.molecules[first..last + 1] AS molecules, path.reactions[first..last] AS reactions,
     sum(toFloat(path.flow)) AS flow
RETURN flow, molecules, reactions
ORDER BY flow DESC, reactions LIMIT $limit
