// How is a path coupled to others, as a picture?
// The paths meet at the reactions that they share. Elements are left out where a group is followed, and the reverse.
// Topic: Pictures
//
// $network = "toy"     the stored network
// $state = "default"   its steady state
// $reacton = "CH2O"    a reacton's id, name or formula
// $path = null         a path's id; with none, the reacton's largest cycle or else flux, carriers last
// $limit = 6           the most coupled paths to draw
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
MATCH (own)-[:USES]->(:PartialReaction)-[:PART_OF]->(reaction:Reaction)
WITH DISTINCT reacton, own, reaction
MATCH (reaction)<-[:PART_OF]-(part:PartialReaction)-[:MOVES]->(:Reacton {kind: reacton.kind})
MATCH (part)<-[:USES]-(other:Path {state: $state})
WITH own, other, collect(DISTINCT part) AS parts ORDER BY other <> own, other.flow DESC, other.id LIMIT $limit + 1
UNWIND parts AS part
MATCH path = (other)-[:USES]->(part)-[:PART_OF]->(:Reaction)
WITH path LIMIT 95
RETURN path
