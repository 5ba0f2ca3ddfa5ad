// How do the fates of a reacton from a source differ between two networks?
// Exits are matched by id. `reactons query` looks the reacton and the source up in each network, unless it is given both.
//
// $network = "ecoli37"        the stored network
// $state = "default"          its steady state
// $reacton = "carbon"         a reacton's id, name or formula
// $source = "GLC"             a source's id
// $other_network = "toy"      the network to compare it with
// $other_state = "default"    its steady state
// $other_reacton = "carbon"   the reacton there
// $other_source = "X1"        the source there
UNWIND [[0, $network, $state, $reacton, $source], [1, $other_network, $other_state, $other_reacton, $other_source]] AS side
CALL (side) {
  MATCH (reacton:Reacton {network: side[1], reacton_explorer: true}) WHERE side[3] IN [reacton.id, reacton.name, reacton.formula]
  RETURN reacton ORDER BY reacton.id <> side[3], reacton.kind <> 'element', reacton.index LIMIT 1
}
MATCH (source:Molecule {network: side[1], id: side[4], reacton_explorer: true})
MATCH (source)-[fate:FATE {state: side[2], reacton: reacton.id}]->(exit:Molecule)
WITH exit.id AS molecule, min(exit.name) AS name,
     sum(fate.flow * (1 - side[0])) AS flow, sum(fate.flow * side[0]) AS other_flow,
     sum(fate.share * (1 - side[0])) AS share, sum(fate.share * side[0]) AS other_share
RETURN molecule, name, flow, other_flow, share, other_share, other_share - share AS change
ORDER BY abs(change) DESC, molecule
