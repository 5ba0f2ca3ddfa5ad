// To which paths is a path coupled?
// Two paths are coupled where they share a reaction, so that neither runs without the other.
// Paths of the same reacton come first.
// Topic: Flow
//
// $network = "toy"     the stored network
// $state = "default"   its steady state
// $reacton = "CH2O"    a reacton's id, name or formula
// $path = null         a path's id; with none, the reacton's largest cycle or else flux, carriers last
// $limit = 25          the most rows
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
MATCH (own:Path {state: $state})-[:CARRIES]->(reacton) WHERE $path IS NULL OR own.id = $path
WITH reacton, own ORDER BY own.carrier, own.kind, own.flow DESC, own.id LIMIT 1
MATCH (own)-[uses:USES]->(:PartialReaction)-[:PART_OF]->(reaction:Reaction)
WITH reacton, own, reaction, min(uses.index) AS place ORDER BY place
MATCH (reaction)<-[:PART_OF]-(:PartialReaction)<-[:USES]-(other:Path {state: $state}) WHERE other <> own
WITH reacton, own, other, collect(DISTINCT reaction.id) AS reactions
MATCH (other)-[:CARRIES]->(carried:Reacton)
WITH * ORDER BY carried <> reacton, carried.kind <> reacton.kind, other.flow DESC, other.id LIMIT $limit
RETURN own.id AS path, other.id AS coupled_to, other.name AS name, other.kind AS kind, carried.name AS reacton,
       other.flow AS flow, reactions
