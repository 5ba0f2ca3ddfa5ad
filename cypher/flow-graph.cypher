// What is a reacton's whole flow in a state?
// `reactons trace` follows the lists in this one row. Carriers are set aside, and at each molecule in equals out.
//
// $network = "toy"     the stored network
// $state = "default"   its steady state
// $reacton = "CH2O"    a reacton's id, name or formula
MATCH (reacton:Reacton {network: $network, reacton_explorer: true})
WHERE $reacton IN [reacton.id, reacton.name, reacton.formula]
WITH reacton ORDER BY reacton.id <> $reacton, reacton.kind <> 'element', reacton.index LIMIT 1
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
