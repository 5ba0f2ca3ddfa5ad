// Which molecules are made of which reactons, as a picture?
// In a large network, the molecules that take part in the most reactions are kept.
// Topic: Pictures
//
// $network = "toy"   the stored network
// $limit = 100       the most edges to draw
MATCH (molecule:Molecule {network: $network, reacton_explorer: true})
WITH molecule ORDER BY COUNT { (molecule)-[:REACTANT_OF|PRODUCES]-() } DESC, molecule.index LIMIT $limit
MATCH path = (molecule)-[:CONTAINS]->(reacton:Reacton) WHERE reacton.kind <> 'element'
WITH path LIMIT $limit
RETURN path
