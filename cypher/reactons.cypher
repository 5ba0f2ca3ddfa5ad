// Which reactons does a network have?
// A closed one never enters or leaves the network. The total is its count summed over all molecules.
// Topic: Structure
//
// $network = "ecoli37"   the stored network
MATCH (reacton:Reacton {network: $network, reacton_explorer: true})
OPTIONAL MATCH (:Molecule)-[holds:CONTAINS]->(reacton)
WITH reacton, count(holds) AS molecules, sum(toFloat(holds.count)) AS total
RETURN reacton.id AS id, reacton.name AS name, reacton.kind AS kind, reacton.formula AS formula,
       reacton.closed AS closed, molecules, total
ORDER BY reacton.index
