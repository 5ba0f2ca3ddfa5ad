// Which reactions compete for a molecule or a carrier, and with what shares?
// The shares are of all that the state uses of it, with what the outside takes away.
//
// $network = "ecoli37"   the stored network
// $state = "default"     its steady state
// $molecule = "ATP"      a molecule's id
MATCH (molecule:Molecule {network: $network, id: $molecule, reacton_explorer: true})
MATCH (state:State {network: $network, id: $state, reacton_explorer: true})
CALL (molecule, state) {
  MATCH (molecule)-[side:REACTANT_OF|PRODUCES]-(reaction:Reaction)<-[runs:RUNS]-(state)
  WITH reaction, sum(toFloat(runs.flux) * side.coefficient * CASE type(side) WHEN 'PRODUCES' THEN -1 ELSE 1 END) AS flow
  RETURN reaction.id AS reaction, reaction.name AS name, flow
  UNION ALL
  MATCH (state)-[turns:TURNS_OVER]->(molecule)
  RETURN null AS reaction, 'the outside' AS name, -toFloat(turns.external) AS flow
}
WITH reaction, name, flow WHERE flow > 0
WITH collect({reaction: reaction, name: name, flow: flow}) AS uses, sum(flow) AS total
UNWIND uses AS use
RETURN use.reaction AS reaction, use.name AS name, use.flow AS flow, use.flow / total AS share
ORDER BY flow DESC, reaction
