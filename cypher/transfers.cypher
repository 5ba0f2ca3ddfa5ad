// In a reaction, which reactant gives what to which product, and on what evidence?
// Topic: Structure
//
// $network = "ecoli37"   the stored network
// $reaction = "R1"       a reaction's id
MATCH (giver:Molecule)-[:REACTANT_OF]->(:Reaction {network: $network, id: $reaction, reacton_explorer: true})
MATCH (giver)-[transfer:TRANSFER {reaction: $reaction}]->(taker:Molecule)
MATCH (reacton:Reacton {network: $network, id: transfer.reacton, reacton_explorer: true})
WITH giver, transfer, taker, reacton ORDER BY reacton.index, giver.index, taker.index
RETURN reacton.id AS reacton, reacton.name AS name, giver.id AS from, taker.id AS to,
       transfer.count AS count, transfer.evidence AS evidence
