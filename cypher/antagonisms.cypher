// For which molecules and carriers do reactions compete the most?
// The contested flow is what all but the largest user take. `competition` lists every user of one molecule.
// Topic: Dynamics
//
// $network = "ecoli37"   the stored network
// $state = "default"     its steady state
// $limit = 25            the most rows
MATCH (:State {network: $network, id: $state, reacton_explorer: true})-[runs:RUNS]->(reaction:Reaction)
MATCH (reaction)-[side:REACTANT_OF|PRODUCES]-(molecule:Molecule)
WITH molecule, reaction,
     sum(toFloat(runs.flux) * side.coefficient * CASE type(side) WHEN 'PRODUCES' THEN -1 ELSE 1 END) AS flow
WHERE flow > 0
WITH molecule, reaction, flow ORDER BY flow DESC, reaction.index
WITH molecule, collect(reaction.id) AS users, collect(flow) AS flows, sum(flow) AS total WHERE size(users) > 1
WITH * ORDER BY total - flows[0] DESC, molecule.index LIMIT $limit
RETURN molecule.id AS molecule, EXISTS { (molecule)<-[:STEP]-(:Cycle {state: $state, carrier: true}) } AS carrier,
       total - flows[0] AS contested, size(users) AS users, users[..5] AS largest, [flow IN flows[..5] | flow / total] AS shares
