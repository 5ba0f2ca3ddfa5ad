// What is a reacton's sub-network?
// These are the entries of its reduced matrix that are not zero, with the order of each partial reaction.
// Topic: Structure
//
// $network = "ecoli37"   the stored network
// $reacton = "carbon"    a reacton's id, name or formula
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
MATCH (reacton)<-[:MOVES]-(part:PartialReaction)-[side:GIVES|DELIVERS]-(molecule:Molecule)
WITH part, molecule, sum(CASE type(side) WHEN 'GIVES' THEN -side.count ELSE side.count END) AS change
WHERE change <> 0
MATCH (part)-[:PART_OF]->(reaction:Reaction)
WITH reaction, part, molecule, change ORDER BY reaction.index, change > 0, molecule.index
RETURN reaction.id AS reaction, part.order AS order, molecule.id AS molecule, change
