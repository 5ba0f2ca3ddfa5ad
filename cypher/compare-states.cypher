// How do the fates of a reacton from a source differ between two states?
// A source is a molecule at which the reacton enters. For an inner molecule, ask `fates` of each state.
//
// $network = "ecoli37"       the stored network
// $state = "default"         its steady state
// $other_state = "default"   the state to compare it with
// $reacton = "carbon"        a reacton's id, name or formula
// $source = "GLC"            a source's id
MATCH (reacton:Reacton {network: $network, reacton_explorer: true})
WHERE $reacton IN [reacton.id, reacton.name, reacton.formula]
WITH reacton ORDER BY reacton.id <> $reacton, reacton.kind <> 'element', reacton.index LIMIT 1
MATCH (:Molecule {network: $network, id: $source})-[fate:FATE {reacton: reacton.id}]->(exit:Molecule)
WHERE fate.state IN [$state, $other_state]
WITH exit,
     sum(CASE fate.state WHEN $state THEN fate.flow ELSE 0.0 END) AS flow,
     sum(CASE fate.state WHEN $other_state THEN fate.flow ELSE 0.0 END) AS other_flow,
     sum(CASE fate.state WHEN $state THEN fate.share ELSE 0.0 END) AS share,
     sum(CASE fate.state WHEN $other_state THEN fate.share ELSE 0.0 END) AS other_share
RETURN exit.id AS molecule, exit.name AS name, flow, other_flow, share, other_share, other_share - share AS change
ORDER BY abs(change) DESC, molecule
