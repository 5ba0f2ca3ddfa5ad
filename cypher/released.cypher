// In which reactions is a reacton from a molecule released?
// Each row is the reaction that last made the substance that leaves, transport aside.
//
// $network = "ecoli37"   the stored network
// $state = "default"     its steady state
// $reacton = "carbon"    a reacton's id, name or formula
// $source = "GLC"        a molecule's id
MATCH (reacton:Reacton {network: $network, reacton_explorer: true})
WHERE $reacton IN [reacton.id, reacton.name, reacton.formula]
WITH reacton ORDER BY reacton.id <> $reacton, reacton.kind <> 'element', reacton.index LIMIT 1
MATCH (:Molecule {network: $network, id: $source})-[outcome:OUTCOME {state: $state, kind: 'released'}]->(reacton)
WITH outcome, outcome.shares + [rest IN [outcome.rest] WHERE rest > 0] AS shares
UNWIND range(0, size(shares) - 1) AS i
OPTIONAL MATCH (exit:Molecule {network: $network, id: outcome.molecules[i], reacton_explorer: true})
WITH outcome, exit, i, shares[i] AS share ORDER BY i
RETURN exit.id AS molecule, coalesce(exit.name, 'all others') AS name, nullIf(outcome.reactions[i], '') AS reaction,
       share * outcome.flow AS flow, share
