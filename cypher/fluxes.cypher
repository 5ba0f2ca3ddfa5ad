// Which reactions run in a state, and how fast?
// A negative flux runs backwards.
// Topic: Flow
//
// $network = "toy"     the stored network
// $state = "default"   its steady state
MATCH (:State {network: $network, id: $state, reacton_explorer: true})-[runs:RUNS]->(reaction:Reaction)
WITH reaction, runs.flux AS flux ORDER BY abs(flux) DESC, reaction.index
RETURN reaction.id AS reaction, reaction.equation AS equation, flux
