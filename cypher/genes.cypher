// Which genes carry a reacton from one molecule to another?
// A row is a gene in one reaction. `flow` is what passes there on its way from the source to the target, and `share` is
// that as a part of all that arrives; a cycle counts at each turn. Isozymes each show the reaction's whole flow, and
// `needed` says that the reaction stops without that gene. A reaction with no gene has one row, with none.
// Topic: Genes
//
// $network = "central"   the stored network
// $state = "default"     its steady state
// $reacton = "carbon"    a reacton's id, name or formula
// $source = "glucose"    a molecule's id, name or formula
// $target = "acetate"    a molecule's id, name or formula
// $limit = 50            the most rows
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
// Find the source by name: where the reacton enters, or else in its busiest compartment.
CALL (reacton) {
  MATCH (m:Molecule {network: $network, reacton_explorer: true})
  WHERE m.id = $source OR toLower(trim($source)) IN coalesce(m.aliases + m.shared_aliases, [toLower(m.id), toLower(m.name)])
  OPTIONAL MATCH (m)<-[turns:TURNS_OVER]-(state:State {id: $state})
  WITH m, turns, [m.id = $source, EXISTS { (state)-[:SUPPLIES {reacton: reacton.id}]->(m) }, turns IS NOT NULL] AS fit
  ORDER BY turns.order DESC, m.index
  WITH fit, collect(coalesce(turns.solvent, m.id)) AS ids, count(DISTINCT coalesce(m.substance, m.name)) AS n ORDER BY fit DESC LIMIT 1
  WITH head(collect(ids)) AS ids, sum(n) AS n
  RETURN CASE WHEN n = 1 THEN ids[0] ELSE toString(date(CASE n WHEN 0 THEN 'No molecule of ' + $network + ' is called ' + $source
    ELSE $source + reduce(text = ' could be any of', id IN ids | text + ' ' + id) END + '. The query find-molecule gives ids.'
    + CASE WHEN EXISTS { (:Network {id: $network, version: '1.0.0'}) } THEN ' To add the other names, reactons load its file again.' ELSE '' END)) END AS source_id
}
// Find the target by name: where the reacton leaves, or else in its busiest compartment.
CALL (reacton) {
  MATCH (m:Molecule {network: $network, reacton_explorer: true})
  WHERE m.id = $target OR toLower(trim($target)) IN coalesce(m.aliases + m.shared_aliases, [toLower(m.id), toLower(m.name)])
  OPTIONAL MATCH (m)<-[turns:TURNS_OVER]-(state:State {id: $state})
  WITH m, turns, [m.id = $target, EXISTS { (m)-[:LEAVES {reacton: reacton.id}]->(state) }, turns IS NOT NULL] AS fit
  ORDER BY turns.order DESC, m.index
  WITH fit, collect(m.id) AS ids, count(DISTINCT coalesce(m.substance, m.name)) AS n ORDER BY fit DESC LIMIT 1
  WITH head(collect(ids)) AS ids, sum(n) AS n
  RETURN CASE WHEN n = 1 THEN ids[0] ELSE toString(date(CASE n WHEN 0 THEN 'No molecule of ' + $network + ' is called ' + $target
    ELSE $target + reduce(text = ' could be any of', id IN ids | text + ' ' + id) END + '. The query find-molecule gives ids.'
    + CASE WHEN EXISTS { (:Network {id: $network, version: '1.0.0'}) } THEN ' To add the other names, reactons load its file again.' ELSE '' END)) END AS target_id
}
// List the steps by the places of their molecules in `ids`. Atoms stop at the target, and in a solvent.
MATCH (state:State {network: $network, id: $state, reacton_explorer: true})
MATCH (:Molecule {network: $network, id: source_id})-[outcome:OUTCOME {state: $state, kind: 'fates'}]->(reacton)
WITH reacton, source_id, target_id, outcome.flow AS whole, coalesce(state.solvents, []) AS solvents, state.solvent_of AS faces
WITH *, coalesce([i IN range(0, size(solvents) - 1) WHERE solvents[i] = target_id | faces[i]][0], target_id) AS last
MATCH (reacton)<-[:CONTAINS]-(giver:Molecule)-[edge:FLOW {state: $state, reacton: reacton.id}]->(taker:Molecule)
WITH *, [i IN range(0, size(solvents) - 1) WHERE solvents[i] = giver.id | faces[i]][0] AS left,
        [i IN range(0, size(solvents) - 1) WHERE solvents[i] = taker.id | faces[i]][0] AS entered
WHERE (left IS NULL OR (left = source_id AND entered IS NULL)) AND giver.id <> coalesce(last, '')
WITH source_id, last, whole, collect({from: coalesce(left, giver.id), reaction: edge.reaction,
  to: CASE WHEN entered IS NULL THEN taker.id WHEN entered = last THEN last ELSE '' END,
  share: CASE WHEN left IS NULL THEN edge.share ELSE edge.flow / whole END}) AS steps
WITH *, COLLECT { UNWIND [source_id] + [s IN steps | s.from] + [s IN steps | s.to] AS id RETURN DISTINCT id } AS ids
WITH *, range(0, size(ids) - 1) AS places
WITH whole, last, ids, places, [s IN steps | s {.*, i: [i IN places WHERE ids[i] = s.from][0], j: [i IN places WHERE ids[i] = s.to][0]}] AS steps
WITH *, [n IN places | [s IN steps WHERE s.j = n]] AS ins, [n IN places | [s IN steps WHERE s.i = n]] AS outs
// Walk until no atom is left: `visits` counts them at each molecule, and `hope` is its chance to reach the target.
WITH *, reduce(w = {left: 1.0, here: [n IN places | toFloat(1 - sign(n))], visits: [n IN places | 0.0], hope: [n IN places | 0.0]},
  k IN range(1, 20000) | CASE WHEN w.left < 1e-9 THEN w ELSE {
    left: reduce(sum = 0.0, x IN w.here | sum + x),
    here: [some IN ins | reduce(sum = 0.0, s IN some | sum + w.here[s.i] * s.share)],
    visits: [n IN places | w.visits[n] + w.here[n]],
    hope: [n IN places | CASE WHEN last IS NULL OR ids[n] = last THEN 1.0 ELSE reduce(sum = 0.0, s IN outs[n] | sum + s.share * w.hope[s.j]) END]
  } END) AS w
WITH *, CASE WHEN w.left < 1e-4 THEN w.hope[0] ELSE date('The atoms circle for too long to follow here. Ask reactons trace.').day END AS arrives
WHERE arrives > 0
UNWIND steps AS s
WITH whole, arrives, s.reaction AS id, sum(w.visits[s.i] * s.share * w.hope[s.j]) AS part WHERE part > 1e-9 * arrives
MATCH (reaction:Reaction {network: $network, id: id, reacton_explorer: true})
OPTIONAL MATCH (gene:Gene)-[enables:ENABLES]->(reaction)
RETURN gene.id AS gene, gene.name AS name, reaction.id AS reaction, enables.needed AS needed,
       part * whole AS flow, part / arrives AS share
ORDER BY round(share, 6) DESC, reaction, gene LIMIT $limit
