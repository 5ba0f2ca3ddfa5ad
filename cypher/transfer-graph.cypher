// Along which transfers can a reacton move, whatever the state?
// With no state, `reactons trace` looks for the shortest routes in the lists of this one row.
//
// $network = "toy"    the stored network
// $reacton = "CH2O"   a reacton's id, name or formula
MATCH (reacton:Reacton {network: $network, reacton_explorer: true})
WHERE $reacton IN [reacton.id, reacton.name, reacton.formula]
WITH reacton ORDER BY reacton.id <> $reacton, reacton.kind <> 'element', reacton.index LIMIT 1
RETURN COLLECT {
         MATCH (reacton)<-[:CONTAINS]-(a:Molecule)-[t:TRANSFER {reacton: reacton.id}]->(b:Molecule)
         RETURN [t.reaction, a.id, b.id, t.count, t.evidence]
       } AS transfers,
       COLLECT {
         MATCH (r:Reaction {network: $network, reacton_explorer: true})
         RETURN [r.id, [(m)-[:REACTANT_OF]->(r) | m.id], [(r)-[:PRODUCES]->(m) | m.id], r.lower, r.upper]
       } AS reactions
