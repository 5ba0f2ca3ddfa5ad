// How fast is each molecule turned over in a state?
// The external column is what the outside supplies, or takes away where it is negative.
// Topic: Flow
//
// $network = "toy"     the stored network
// $state = "default"   its steady state
MATCH (:State {network: $network, id: $state, reacton_explorer: true})-[turns:TURNS_OVER]->(molecule:Molecule)
WITH molecule, turns ORDER BY turns.order DESC, molecule.index
RETURN molecule.id AS molecule, molecule.name AS name, turns.order AS order, turns.external AS external
