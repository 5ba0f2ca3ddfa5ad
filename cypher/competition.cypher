// Which reactions compete for a molecule or a carrier, and with what shares?
// The shares are of all that the state uses of it, with what the outside takes away.
// Topic: Dynamics
//
// $network = "ecoli37"   the stored network
// $state = "default"     its steady state
// $molecule = "ATP"      a molecule's id, name or formula
// Find the molecule by name: in its busiest compartment.
CALL () {
  MATCH (m:Molecule {network: $network, reacton_explorer: true})
  WHERE m.id = $molecule OR toLower(trim($molecule)) IN coalesce(m.aliases + m.shared_aliases, [toLower(m.id), toLower(m.name)])
  OPTIONAL MATCH (m)<-[turns:TURNS_OVER]-(state:State {id: $state})
  WITH m, turns, [m.id = $molecule, turns IS NOT NULL] AS fit
  ORDER BY turns.order DESC, m.index
  WITH fit, collect(m.id) AS ids, count(DISTINCT coalesce(m.substance, m.name)) AS n ORDER BY fit DESC LIMIT 1
  WITH head(collect(ids)) AS ids, sum(n) AS n
  RETURN CASE WHEN n = 1 THEN ids[0] ELSE toString(date(CASE n WHEN 0 THEN 'No molecule of ' + $network + ' is called ' + $molecule
    ELSE $molecule + reduce(text = ' could be any of', id IN ids | text + ' ' + id) END + '. The query find-molecule gives ids.'
    + CASE WHEN EXISTS { (:Network {id: $network, version: '1.0.0'}) } THEN ' To add the other names, reactons load its file again.' ELSE '' END)) END AS molecule_id
}
MATCH (molecule:Molecule {network: $network, id: molecule_id, reacton_explorer: true})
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
