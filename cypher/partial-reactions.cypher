// What are a reaction's partial reactions?
// There is one for each reacton that it moves. The order is how many of that reacton take part.
// Topic: Structure
//
// $network = "toy"   the stored network
// $reaction = "R2"   a reaction's id
MATCH (:Reaction {network: $network, id: $reaction, reacton_explorer: true})<-[:PART_OF]-(part:PartialReaction)
MATCH (part)-[:MOVES]->(reacton:Reacton)
WITH reacton, part ORDER BY reacton.index
RETURN reacton.id AS reacton, reacton.name AS name, part.order AS order,
       COLLECT { MATCH (m)-[e:GIVES]->(part) RETURN toString(e.count) + ' ' + m.id ORDER BY m.index } AS reactants,
       COLLECT { MATCH (part)-[e:DELIVERS]->(m) RETURN toString(e.count) + ' ' + m.id ORDER BY m.index } AS products
