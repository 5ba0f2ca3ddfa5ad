// Along which transfers can a reacton move, whatever the state?
// With no state, `reactons trace` looks for the shortest routes in the lists of this one row.
// Topic: Program
//
// $network = "toy"    the stored network
// $reacton = "CH2O"   a reacton's id, name or formula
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
RETURN COLLECT {
         MATCH (reacton)<-[:CONTAINS]-(a:Molecule)-[t:TRANSFER {reacton: reacton.id}]->(b:Molecule)
         RETURN [t.reaction, a.id, b.id, t.count, t.evidence]
       } AS transfers,
       COLLECT {
         MATCH (r:Reaction {network: $network, reacton_explorer: true})
         RETURN [r.id, [(m)-[:REACTANT_OF]->(r) | m.id], [(r)-[:PRODUCES]->(m) | m.id], r.lower, r.upper]
       } AS reactions
