// What does a reacton's sub-network look like?
// In a large network, the transfers that carry the most in the state are kept, carriers last.
// Topic: Pictures
//
// $network = "ecoli37"   the stored network
// $state = "default"     its steady state, if it has one
// $reacton = "carbon"    a reacton's id, name or formula
// $limit = 100           the most transfers to draw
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
CALL (reacton) {
  MATCH (reacton)<-[:CONTAINS]-(giver:Molecule)-[edge:TRANSFER|FLOW {reacton: reacton.id}]->(taker:Molecule)
  WHERE type(edge) = 'TRANSFER' OR edge.state = $state
  // A transfer and its flow have the same ends, though the flow may run backwards.
  RETURN edge.reaction AS id, CASE WHEN giver.index < taker.index THEN [giver, taker] ELSE [taker, giver] END AS ends,
         sum(toFloat(edge.flow)) AS flow, collect(CASE type(edge) WHEN 'TRANSFER' THEN edge END) AS transfers
}
MATCH (reaction:Reaction {network: $network, id: id, reacton_explorer: true})
OPTIONAL MATCH (reaction)<-[runs:RUNS]-(:State {id: $state})
UNWIND transfers AS transfer
WITH transfer ORDER BY flow DESC, abs(coalesce(runs.flux, 0)) DESC, reaction.index LIMIT $limit
MATCH path = ()-[transfer]->()
RETURN path
