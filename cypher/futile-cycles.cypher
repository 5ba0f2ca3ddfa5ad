// Which cycles are futile, and what do they spend?
// One turn of a futile cycle gives back its own molecules and converts no others that hold the reacton or carbon,
// carriers aside. Ask it of carbon, or of whichever reacton makes the molecules' skeletons.
// The candidates are the 400 largest of the stored cycles, carriers aside, and of the loops of up to four flows
// that pass no hub with more than 20 ways out, such as water.
// `spends` and `makes` are per turn, and `turns` is the most that the state's flows allow.
// Topic: Dynamics
//
// $network = "ecoli37"   the stored network
// $state = "default"     its steady state
// $reacton = "carbon"    a reacton's id, name or formula
// $limit = 25            the most rows
// Find the reacton by name. Cypher cannot raise an error, so the message goes to date(), which does.
CALL () {
  MATCH (r:Reacton {network: $network, reacton_explorer: true})
  WHERE r.id = $reacton OR toLower(trim($reacton)) IN coalesce(r.aliases, [toLower(r.id), toLower(r.name), toLower(r.formula)])
  WITH [r.id = $reacton, r.kind = 'element'] AS fit, collect(r) AS found ORDER BY fit DESC LIMIT 1
  UNWIND found AS r
  WITH collect(r) AS found, reduce(ids = '', id IN collect(r.id) | ids + ' ' + id) AS ids
  RETURN found[CASE size(found) WHEN 1 THEN 0 ELSE date(CASE ids WHEN '' THEN 'No reacton of ' + $network + ' is called ' + $reacton
    ELSE $reacton + ' could be any of' + ids END + '. The query reactons lists their ids.').day END] AS reacton
}
// The candidates, each with the least flow on it. A loop starts at its first molecule in the file.
CALL (reacton) {
  MATCH (reacton)<-[:CONTAINS]-(m:Molecule)-[:FLOW {state: $state, reacton: reacton.id}]->()
  WITH reacton, m, count(*) > 20 AS hub
  WITH reacton, collect(CASE WHEN hub THEN m END) AS hubs, collect(CASE WHEN NOT hub THEN m END) AS plain
  UNWIND plain AS first
  MATCH (first)((giver)-[flows:FLOW {state: $state, reacton: reacton.id}]->(taker)
                WHERE taker <> giver AND taker.index >= first.index AND NOT taker IN hubs){2,4}(first)
  WHERE NOT first IN giver[1..]
  RETURN giver AS molecules, [f IN flows | f.reaction] AS reactions,
         reduce(least = flows[0].flow, f IN flows | CASE WHEN f.flow < least THEN f.flow ELSE least END) AS flow
  UNION ALL
  MATCH (reacton)<-[:CARRIES]-(cycle:Cycle {state: $state, carrier: false}) WHERE size(cycle.molecules) > 1
  RETURN COLLECT { MATCH (cycle)-[step:STEP]->(m) RETURN m ORDER BY step.index } AS molecules,
         cycle.reactions AS reactions, cycle.flow AS flow
}
WITH * ORDER BY flow DESC LIMIT 400
// The rate of each reaction at which it moves one reacton on; negative where it runs backwards.
CALL (reacton, molecules, reactions) {
  UNWIND range(0, size(reactions) - 1) AS i
  MATCH (reaction:Reaction {network: $network, id: reactions[i], reacton_explorer: true})
  MATCH (reaction)<-[runs:RUNS]-(:State {id: $state})
  WITH reaction, sign(runs.flux) AS direction, [molecules[i], molecules[(i + 1) % size(molecules)]] AS ends
  WITH reaction, direction, CASE direction WHEN 1 THEN ends ELSE reverse(ends) END AS ends
  WITH reaction, direction, ends[0] AS giver, ends[1] AS taker
  MATCH (giver)-[transfer:TRANSFER {reacton: reacton.id, reaction: reaction.id}]->(taker)
  RETURN collect({reaction: reaction, rate: direction / toFloat(transfer.count)}) AS steps, min(transfer.count) AS moved
}
WITH * WHERE none(step IN steps WHERE step.reaction.open)
// The net reaction of one turn.
CALL (steps, moved) {
  UNWIND steps AS step
  WITH step.reaction AS reaction, step.rate * moved AS rate
  MATCH (reaction)-[side:REACTANT_OF|PRODUCES]-(m:Molecule)
  WITH m, round(sum(rate * side.coefficient * CASE type(side) WHEN 'PRODUCES' THEN 1 ELSE -1 END), 9) AS n
  WHERE n <> 0
  WITH m, n ORDER BY m.index
  RETURN collect({molecule: m, n: n}) AS net
}
WITH * WHERE any(term IN net WHERE term.n < 0) AND none(term IN net WHERE term.molecule IN molecules)
// What else changes, and holds the reacton or carbon, must be carriers: those that go round, or that the outside renews.
WITH *, [term IN net WHERE EXISTS {
       WITH term.molecule AS m MATCH (m)-[:CONTAINS]->(held) WHERE held = reacton OR held.id = 'C'
     } | term.molecule] AS others
WHERE all(m IN others WHERE EXISTS { (m)<-[:STEP]-(:Cycle {state: $state, carrier: true}) })
   OR all(m IN others WHERE m.external AND NOT EXISTS {
        (m)-[t:TRANSFER {reacton: reacton.id}]-(on) WHERE on IN molecules AND t.reaction IN reactions })
// The same reactions may form several loops, of which the largest is kept.
WITH COLLECT { UNWIND reactions AS reaction RETURN DISTINCT reaction ORDER BY reaction } AS set,
     molecules, reactions, net, flow, flow / toFloat(moved) AS turns ORDER BY flow DESC, molecules[0].index
WITH set, collect({molecules: molecules, reactions: reactions, net: net, turns: turns})[0] AS cycle
RETURN [m IN cycle.molecules | m.id] AS molecules, cycle.reactions AS reactions, cycle.turns AS turns,
       [term IN cycle.net WHERE term.n < 0 | replace(-term.n + ' ', '.0 ', ' ') + term.molecule.id] AS spends,
       [term IN cycle.net WHERE term.n > 0 | replace(term.n + ' ', '.0 ', ' ') + term.molecule.id] AS makes
ORDER BY turns DESC, reactions LIMIT $limit
