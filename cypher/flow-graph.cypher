// What is a reacton's whole flow in a state?
// `reactons trace` follows the lists in this one row. Carriers are set aside, and at each molecule in equals out.
// Topic: Program
//
// $network = "toy"     the stored network
// $state = "default"   its steady state
// $reacton = "CH2O"    a reacton's id, name or formula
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
OPTIONAL MATCH (state:State {network: $network, id: $state, reacton_explorer: true})
RETURN reacton.id IN state.reactons AS followed, state.external AS external,
       [(m:Molecule)-[holds:CONTAINS]->(reacton) | [m.id, holds.count]] AS counts,
       COLLECT {
         MATCH (reacton)<-[:CONTAINS]-(a:Molecule)-[f:FLOW {state: $state, reacton: reacton.id}]->(b:Molecule)
         RETURN [a.id, b.id, f.reaction, f.flow, f.evidence] ORDER BY f.index
       } AS flows,
       COLLECT {
         MATCH (state)-[f:SUPPLIES {reacton: reacton.id}]->(m:Molecule) RETURN [m.id, f.reaction, f.flow] ORDER BY f.index
       } AS entries,
       COLLECT {
         MATCH (m:Molecule)-[f:LEAVES {reacton: reacton.id}]->(state) RETURN [m.id, f.reaction, f.flow] ORDER BY f.index
       } AS exits
