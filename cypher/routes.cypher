// Which pieces of a reacton's linear fluxes lead from one molecule to another?
// These are pieces of the stored linear fluxes: one split of all sources' flow, among several that add up.
// For the routes and shares that `reactons trace` shows, ask `likeliest-routes`.
// Topic: Flow
//
// $network = "ecoli37"   the stored network
// $state = "default"     its steady state
// $reacton = "carbon"    a reacton's id, name or formula
// $source = "GLC"        a molecule's id, name or formula
// $target = "CO2"        a molecule's id, name or formula
// $limit = 10            the most rows
// Find the reacton by name. Cypher cannot raise an error, so the message goes to date(), which does.
CALL () {
  MATCH (r:Reacton {network: $network, reacton_explorer: true})
  WHERE r.id = $reacton OR toLower(trim($reacton)) IN coalesce(r.aliases, [toLower(r.id), toLower(r.name), toLower(r.formula)])
  WITH [r.id = $reacton, r.kind = 'element'] AS fit, collect(r) AS found ORDER BY fit DESC LIMIT 1
  UNWIND found AS r
  WITH collect(r) AS found, reduce(ids = '', id IN collect(r.id) | ids + ' ' + id) AS ids
  RETURN found[CASE size(found) WHEN 1 THEN 0 ELSE date(CASE ids WHEN '' THEN 'No reacton of ' + $network + ' is called ' + $reacton
    ELSE $reacton + ' could be any of' + ids END + '. The query reactons lists their ids.').day END] AS reacton
}
// Find the source by name: where the reacton enters, or else in its busiest compartment.
CALL (reacton) {
  MATCH (m:Molecule {network: $network, reacton_explorer: true})
  WHERE m.id = $source OR toLower(trim($source)) IN coalesce(m.aliases + m.shared_aliases, [toLower(m.id), toLower(m.name)])
  OPTIONAL MATCH (m)<-[turns:TURNS_OVER]-(state:State {id: $state})
  WITH m, turns, [m.id = $source, EXISTS { (state)-[:SUPPLIES {reacton: reacton.id}]->(m) }, turns IS NOT NULL] AS fit
  ORDER BY turns.order DESC, m.index
  WITH fit, collect(m.id) AS ids, count(DISTINCT coalesce(m.substance, m.name)) AS n ORDER BY fit DESC LIMIT 1
  WITH head(collect(ids)) AS ids, sum(n) AS n
  RETURN CASE WHEN n = 1 THEN ids[0] ELSE toString(date(CASE n WHEN 0 THEN 'No molecule of ' + $network + ' is called ' + $source
    ELSE $source + reduce(text = ' could be any of', id IN ids | text + ' ' + id) END + '. The query find-molecule gives ids.'
    + CASE WHEN EXISTS { (:Network {id: $network, version: '1.0.0'}) } THEN ' To add the other names, reactons load its file again.' ELSE '' END)) END AS source_id
}
// Find the target by name: where the reacton leaves, or else in its busiest compartment.
CALL (reacton) {
  MATCH (m:Molecule {network: $network, reacton_explorer: true})
  WHERE m.id = $target OR toLower(trim($target)) IN coalesce(m.aliases + m.shared_aliases, [toLower(m.id), toLower(m.name)])
  OPTIONAL MATCH (m)<-[turns:TURNS_OVER]-(state:State {id: $state})
  WITH m, turns, [m.id = $target, EXISTS { (m)-[:LEAVES {reacton: reacton.id}]->(state) }, turns IS NOT NULL] AS fit
  ORDER BY turns.order DESC, m.index
  WITH fit, collect(m.id) AS ids, count(DISTINCT coalesce(m.substance, m.name)) AS n ORDER BY fit DESC LIMIT 1
  WITH head(collect(ids)) AS ids, sum(n) AS n
  RETURN CASE WHEN n = 1 THEN ids[0] ELSE toString(date(CASE n WHEN 0 THEN 'No molecule of ' + $network + ' is called ' + $target
    ELSE $target + reduce(text = ' could be any of', id IN ids | text + ' ' + id) END + '. The query find-molecule gives ids.'
    + CASE WHEN EXISTS { (:Network {id: $network, version: '1.0.0'}) } THEN ' To add the other names, reactons load its file again.' ELSE '' END)) END AS target_id
}
MATCH (path:LinearFlux {state: $state})-[:CARRIES]->(reacton)
WHERE source_id IN path.molecules AND target_id IN path.molecules
WITH path, [i IN range(0, size(path.molecules) - 1) WHERE path.molecules[i] = source_id][0] AS first,
           [i IN range(0, size(path.molecules) - 1) WHERE path.molecules[i] = target_id][0] AS last
WHERE first < last
WITH path.molecules[first..last + 1] AS molecules, path.reactions[first..last] AS reactions,
     sum(toFloat(path.flow)) AS flow
RETURN flow, molecules, reactions
ORDER BY flow DESC, reactions LIMIT $limit
