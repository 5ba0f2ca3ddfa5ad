// How does a reaction fall into partial reactions, as a picture?
// Topic: Pictures
//
// $network = "toy"   the stored network
// $reaction = "R2"   a reaction's id
// $limit = 90        the most molecules and partial reactions to join
MATCH (reaction:Reaction {network: $network, id: $reaction, reacton_explorer: true})
MATCH path = (reaction)<-[:PART_OF]-(part:PartialReaction)-[side:GIVES|DELIVERS]-(:Molecule)
WHERE NOT (part)-[:MOVES]->(:Reacton {kind: 'element'})
WITH path ORDER BY part.order DESC, part.id, side.count DESC LIMIT $limit
RETURN path
