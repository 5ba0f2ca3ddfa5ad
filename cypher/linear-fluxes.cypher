// Which linear fluxes carry a reacton through the network?
// Topic: Flow
//
// $network = "ecoli37"   the stored network
// $state = "default"     its steady state
// $reacton = "carbon"    a reacton's id, name or formula
// $limit = 25            the most rows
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
MATCH (path:LinearFlux {state: $state})-[:CARRIES]->(reacton)
RETURN path.id AS path, path.flow AS flow, path.molecules AS molecules, path.reactions AS reactions
ORDER BY flow DESC, path LIMIT $limit
