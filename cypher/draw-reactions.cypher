// What do some given reactions look like, with all that they take and make?
// `reactons pathways --open` and `reactons cores --open` draw an answer that is not saved with this.
// Topic: Program
//
// $network = "toy"                the stored network
// $reactions = ["R1","R2","R3"]   their ids
UNWIND $reactions AS id
MATCH path = (:Reaction {network: $network, id: id, reacton_explorer: true})-[:REACTANT_OF|PRODUCES]-(:Molecule)
WITH path LIMIT 145
RETURN path
