// What does a reacton's sub-network look like?
// In a large network, the transfers that carry the most in the state are kept, carriers last.
//
// $network = "ecoli37"   the stored network
// $state = "default"     its steady state, if it has one
// $reacton = "carbon"    a reacton's id, name or formula
// $limit = 100           the most transfers to draw
MATCH (reacton:Reacton {network: $network, reacton_explorer: true})
WHERE $reacton IN [reacton.id, reacton.name, reacton.formula]
WITH reacton ORDER BY reacton.id <> $reacton, reacton.kind <> 'element', reacton.index LIMIT 1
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
