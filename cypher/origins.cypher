// Where does the reacton in a molecule come from?
// The molecule may be an exit or an inner one. An inner molecule's smallest origins are summed in a last row.
//
// $network = "ecoli37"   the stored network
// $state = "default"     its steady state
// $reacton = "carbon"    a reacton's id, name or formula
// $target = "CIT"        a molecule's id
MATCH (reacton:Reacton {network: $network, reacton_explorer: true})
WHERE $reacton IN [reacton.id, reacton.name, reacton.formula]
WITH reacton ORDER BY reacton.id <> $reacton, reacton.kind <> 'element', reacton.index LIMIT 1
MATCH (:Molecule {network: $network, id: $target})-[outcome:OUTCOME {state: $state, kind: 'origins'}]->(reacton)
WITH outcome, outcome.shares + [rest IN [outcome.rest] WHERE rest > 0] AS shares
UNWIND range(0, size(shares) - 1) AS i
OPTIONAL MATCH (source:Molecule {network: $network, id: outcome.molecules[i], reacton_explorer: true})
WITH outcome, source, i, shares[i] AS share ORDER BY i
RETURN source.id AS molecule, coalesce(source.name, 'all others') AS name, nullIf(outcome.reactions[i], '') AS reaction,
       share * outcome.flow AS flow, share
