// What does a reacton's sub-network look like?
// In a large network, the transfers that carry the most in the state are kept. With no state, the first are.
//
// $network = "ecoli37"   the stored network
// $state = "default"     its steady state, if it has one
// $reacton = "carbon"    a reacton's id or name
// $limit = 100           the most transfers to draw
MATCH (reacton:Reacton {network: $network, reacton_explorer: true}) WHERE $reacton IN [reacton.id, reacton.name]
WITH reacton ORDER BY reacton.id <> $reacton, reacton.kind <> 'element', reacton.index LIMIT 1
MATCH (reacton)<-[:MOVES]-(part:PartialReaction)-[:PART_OF]->(reaction:Reaction)
WITH reacton, part, reaction, abs(coalesce([(:State {id: $state})-[runs:RUNS]->(reaction) | runs.flux][0], 0.0)) AS flux
ORDER BY flux * toFloat(part.order) DESC, reaction.index LIMIT $limit
WITH reacton, collect(reaction.id) AS reactions, collect(flux) AS fluxes
MATCH path = (giver:Molecule)-[transfer:TRANSFER {reacton: reacton.id}]->(:Molecule), (giver)-[:CONTAINS]->(reacton)
WHERE transfer.reaction IN reactions
WITH path, toFloat(transfer.count) * fluxes[[i IN range(0, size(reactions) - 1) WHERE reactions[i] = transfer.reaction][0]] AS flow
ORDER BY flow DESC LIMIT $limit
RETURN path
